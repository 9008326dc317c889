//! What names stand for. In `arith` a definition is a computation, which is run again at each use.

use super::calls;
use crate::computation::Request;
use crate::definitions::{Definitions, Origin};
use crate::effects::Stack;
use crate::value::Value;
use rustc_hash::FxHashMap;
use semlab_syntax::arith::{Expr, ExprKind};
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::{Diagnostic, Name, Result, Span, Text, limits};
use std::rc::Rc;

/// What the rules for expressions need to know of the language around them.
pub trait Scope: Clone + 'static {
    fn meaning(&self, name: &Name, span: Span, stack: &Stack) -> Meaning;

    /// What stands beside a step.
    fn store(&self) -> Vec<String> {
        vec![]
    }

    /// What stands before `⇓` in a judgement about `term`.
    fn subject(&self, term: Text) -> Text {
        term
    }
}

pub enum Meaning {
    Value(Value),
    Definition(Rc<Expr>),
    /// The effects know: it is an operation, or a fault.
    Request(Request),
}

/// The definitions of `arith`. Copies share them.
#[derive(Clone, Default)]
pub struct Defined(Rc<Definitions<Rc<Expr>>>);

impl std::ops::Deref for Defined {
    type Target = Definitions<Rc<Expr>>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl Scope for Defined {
    fn meaning(&self, name: &Name, span: Span, stack: &Stack) -> Meaning {
        match self.get(name) {
            Some(body) => Meaning::Definition(body.clone()),
            None => Meaning::Request(calls::free_name(name, span, stack, self.names())),
        }
    }
}

impl Defined {
    pub fn define(&mut self, name: Name, body: Rc<Expr>, origin: Origin) {
        Rc::make_mut(&mut self.0).define(name, body, origin);
    }

    pub fn forget_loaded(&mut self) {
        Rc::make_mut(&mut self.0).forget_loaded();
    }

    /// `expr` with every defined name replaced by its body, and every call checked.
    pub fn expand(&self, expr: &Rc<Expr>, stack: &Stack) -> Result<Rc<Expr>> {
        Expansion { defined: self, stack, bodies: FxHashMap::default(), path: vec![] }.expand(expr)
    }
}

struct Expansion<'a> {
    defined: &'a Defined,
    stack: &'a Stack,
    /// Each body is expanded once and then shared. It is `None` while that goes on.
    bodies: FxHashMap<Name, Option<Rc<Expr>>>,
    /// The definitions being expanded, the outermost first.
    path: Vec<Name>,
}

impl Expansion<'_> {
    fn expand(&mut self, expr: &Rc<Expr>) -> Result<Rc<Expr>> {
        limits::poll()?;
        calls::check(expr, self.stack)?;
        let kind = match &expr.kind {
            ExprKind::Variable(name) => {
                return Ok(self.body(name, expr.span)?.unwrap_or_else(|| expr.clone()));
            }
            ExprKind::Unary(operator, operand) => ExprKind::Unary(*operator, self.expand(operand)?),
            ExprKind::Binary(operator, left, right) => {
                ExprKind::Binary(*operator, self.expand(left)?, self.expand(right)?)
            }
            ExprKind::Call(name, arguments) => {
                let arguments = arguments.iter().map(|argument| self.expand(argument));
                ExprKind::Call(name.clone(), arguments.collect::<Result<_>>()?)
            }
            _ => return Ok(expr.clone()),
        };
        Ok(kind.at(expr.span))
    }

    fn body(&mut self, name: &Name, span: Span) -> Result<Option<Rc<Expr>>> {
        let Some(body) = self.defined.get(name) else { return Ok(None) };
        match self.bodies.get(name) {
            Some(None) => return Err(self.needs_itself(name, span)),
            Some(expanded) => return Ok(expanded.clone()),
            None => self.bodies.insert(name.clone(), None),
        };
        self.path.push(name.clone());
        let expanded = Some(self.expand(body)?);
        self.path.pop();
        self.bodies.insert(name.clone(), expanded.clone());
        Ok(expanded)
    }

    fn needs_itself(&self, name: &Name, span: Span) -> Diagnostic {
        let circle: Vec<&str> =
            self.path.iter().skip_while(|outer| *outer != name).chain([name]).map(|n| &**n).collect();
        Diagnostic::error(format!("the definition of `{name}` needs itself"))
            .at(span, shortened(&circle.join(" needs "), 200))
            .hint(format!("a definition is run at each use; to update a variable, write `{name} := ...` in `:lang while`"))
    }
}
