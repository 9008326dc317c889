//! The ways in which a program can go wrong, and their words.

use crate::value::Value;
use semlab_syntax::{Diagnostic, Span};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Fault {
    pub message: String,
    pub span: Span,
    pub hint: Option<String>,
    /// The earlier fault whose `<wrong>` led to this one. That is the one to mend.
    cause: Option<Rc<Fault>>,
}

impl Fault {
    pub fn new(message: impl Into<String>) -> Fault {
        Fault { message: message.into(), span: Span::NOWHERE, hint: None, cause: None }
    }

    /// A fault that `values` are to blame for.
    pub fn about(message: impl Into<String>, values: &[&Value]) -> Fault {
        let cause = values.iter().find_map(|value| match value {
            Value::Wrong(fault) => Some(fault.cause.clone().unwrap_or_else(|| fault.clone())),
            _ => None,
        });
        Fault { cause, ..Fault::new(message) }
    }

    /// `Expected numbers: 1, True`
    pub fn expected(what: &str, values: &[&Value]) -> Fault {
        let shown: Vec<String> = values.iter().map(|value| value.brief()).collect();
        Fault::about(format!("Expected {what}: {}", shown.join(", ")), values)
    }

    pub fn unbound(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Fault {
        let hint =
            semlab_syntax::diagnostic::nearest(name, known).map(|near| format!("did you mean `{near}`?"));
        Fault { hint, ..Fault::new(format!("unbound variable {name}")) }
    }

    pub fn division_by_zero() -> Fault {
        Fault::new("division by zero")
    }

    pub fn at(self, span: Span) -> Fault {
        Fault { span, ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Fault {
        Fault { hint: Some(hint.into()), ..self }
    }

    pub fn diagnostic(&self) -> Diagnostic {
        let root = self.cause.as_deref().unwrap_or(self);
        let mut report = Diagnostic::error(&root.message).at(root.span, "the run went wrong here");
        report
            .hints
            .extend(root.hint.iter().chain(self.hint.iter().filter(|_| self.hint != root.hint)).cloned());
        report
    }
}

impl From<Fault> for Value {
    fn from(fault: Fault) -> Value {
        Value::Wrong(Rc::new(fault))
    }
}
