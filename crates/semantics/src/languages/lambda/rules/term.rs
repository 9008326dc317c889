//! The terms that the rules rewrite. They are always closed.

use super::callee::{Callee, Partial};
use super::substitution::Substitution;
use crate::effects::Operation;
use crate::heap;
use crate::value::{Constructor, Opaque, Value};
use semlab_syntax::lambda::ast::{Expr, Pattern};
use semlab_syntax::{Name, Span};
use std::rc::Rc;

#[derive(Clone)]
pub struct Term(Rc<Node>);

struct Node {
    form: Form,
    /// The subterms that may have to be evaluated in place.
    parts: Vec<Term>,
}

impl Drop for Node {
    fn drop(&mut self) {
        heap::release((std::mem::replace(&mut self.form, Form::Focus), std::mem::take(&mut self.parts)));
    }
}

/// Each comment shows the parts in brackets.
#[derive(Clone)]
pub enum Form {
    /// Evaluated all through. A function is an opaque [`Partial`].
    Value(Value),
    /// `C [a] [b]`, with some field still to evaluate.
    Data(Shape),
    /// Source that no rule has looked into yet.
    Code(Expr, Substitution),
    /// `[f] [a]`
    Apply(Site),
    /// `f [a] [b]`, with all the arguments that `f` takes.
    Call(Callee, Site),
    /// `if [test] then yes else no`
    If { yes: Expr, no: Expr, substitution: Substitution, span: Span },
    /// `let pattern = [a] in body`, where `a` does not use the pattern's variables.
    Let { pattern: Pattern, body: Expr, substitution: Substitution },
    /// `[b]`, once the recursive bindings `[a]`... have their values. The body comes first.
    AfterBindings,
    /// A use of a term that is written once and named.
    Shared(Rc<Cell>),
    /// The cell's `[term]`, being evaluated since the terminal had been used this often.
    Forcing(Rc<Cell>, u64),
    /// The `[body]` of a definition, being evaluated since this many requests had been made.
    Unfolding(Name, u64),
    /// `[work]` that is shown as the term it came from, and as one step.
    SteppedOver { shown: Term, rule: Rule, span: Span },
    /// `local (const [r]) [e]`
    Local(Span),
    /// The `[body]` of an operation that must hear of its end, with the `[handler]` or `[environment]`.
    Inside(&'static Operation, Span),
    /// Marks `[the redex]` for display.
    Focus,
}

#[derive(Clone)]
pub struct Rule {
    pub name: &'static str,
    /// The function or definition that it is about.
    subject: Option<Name>,
}

impl Rule {
    pub fn named(name: &'static str) -> Rule {
        Rule { name, subject: None }
    }

    pub fn about(name: &'static str, subject: &str) -> Rule {
        Rule { name, subject: Some(subject.into()) }
    }
}

impl std::fmt::Display for Rule {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.name)?;
        self.subject.iter().try_for_each(|subject| write!(out, " {subject}"))
    }
}

#[derive(Clone)]
pub enum Shape {
    Cons,
    Data(Rc<Constructor>),
}

/// Where an application is written, and how.
#[derive(Clone, Copy)]
pub struct Site {
    pub span: Span,
    /// Whether what happens here adds to `Count`.
    pub counts: bool,
    pub style: Style,
    /// Whether the argument is an action, which no strategy evaluates or shares.
    pub passes_action: bool,
    /// Where the function's name is. Types are known by it.
    pub name: Span,
}

impl Site {
    pub fn new(span: Span, counts: bool) -> Site {
        Site { span, counts, style: Style::Prefix, passes_action: false, name: Span::NOWHERE }
    }

    /// For an application that a rule makes.
    pub fn plain(self) -> Site {
        Site::new(self.span, self.counts)
    }

    pub fn styled(self, style: Style) -> Site {
        Site { style, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Prefix,
    Infix,
    /// `m >>= λx. e`, written `do { x <- m; e }`.
    Do,
}

/// A term that several places share. Its value, once known, is in the store.
pub struct Cell {
    pub id: u64,
    pub name: Name,
    pub start: Term,
    /// Whether it was made in plain sight. Then its steps are shown even if the prelude asks for them.
    pub is_shown: bool,
    /// Whether the user named it with `let`.
    pub is_let: bool,
}

/// Stands in a [`Value`] for a term that is not evaluated all through.
struct Unevaluated(Term);

impl Opaque for Unevaluated {
    fn show(&self) -> String {
        "_".to_owned()
    }
}

impl Term {
    pub fn new(form: Form, parts: Vec<Term>) -> Term {
        Term(Rc::new(Node { form, parts }))
    }

    pub fn value(value: Value) -> Term {
        match value.as_opaque() {
            Some(Unevaluated(term)) => term.clone(),
            None => Term::new(Form::Value(value), vec![]),
        }
    }

    pub fn code(expr: &Expr, substitution: &Substitution) -> Term {
        Term::new(Form::Code(expr.clone(), substitution.clone()), vec![])
    }

    pub fn apply(function: Term, argument: Term, site: Site) -> Term {
        Term::new(Form::Apply(site), vec![function, argument])
    }

    /// `left op right`, in the style of `site`.
    pub fn infix(operator: Term, left: Term, right: Term, site: Site) -> Term {
        Term::apply(Term::apply(operator, left, site.styled(Style::Prefix)), right, site)
    }

    pub fn function(callee: Callee, arguments: Vec<Term>) -> Term {
        Term::value(Value::opaque(Partial { callee, arguments }))
    }

    pub fn data(shape: Shape, fields: Vec<Term>) -> Term {
        match fields.iter().map(|field| field.as_value().cloned()).collect() {
            Some(values) => Term::value(shape.with(values)),
            None => Term::new(Form::Data(shape), fields),
        }
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    pub fn parts(&self) -> &[Term] {
        &self.0.parts
    }

    pub fn as_value(&self) -> Option<&Value> {
        if let Form::Value(value) = self.form() { Some(value) } else { None }
    }

    /// Whether it is evaluated at the top.
    pub fn is_evaluated(&self) -> bool {
        matches!(self.form(), Form::Value(_) | Form::Data(_))
    }

    /// The constructor and the fields of a list cell, a tuple or a value of a `data` type.
    pub fn as_data(&self) -> Option<(Shape, Vec<Term>)> {
        let terms = |values: &[Value]| values.iter().cloned().map(Term::value).collect();
        match self.form() {
            Form::Data(shape) => Some((shape.clone(), self.parts().to_vec())),
            Form::Value(Value::Cons(cell)) => {
                Some((Shape::Cons, terms(&[cell.head.clone(), cell.tail.clone()])))
            }
            Form::Value(Value::Data(data)) => {
                Some((Shape::Data(data.constructor.clone()), terms(&data.fields)))
            }
            _ => None,
        }
    }

    /// As a value that [`Term::value`] turns back into this term.
    pub fn packed(&self) -> Value {
        self.as_value().cloned().unwrap_or_else(|| Value::opaque(Unevaluated(self.clone())))
    }

    /// As a value of which only the outermost constructor can be relied on.
    pub fn outermost(&self) -> Value {
        match self.form() {
            Form::Data(shape) => shape.with(self.parts().iter().map(Term::packed).collect()),
            _ => self.packed(),
        }
    }

    pub fn part_at(&self, path: &[usize]) -> &Term {
        path.iter().fold(self, |term, index| &term.parts()[*index])
    }

    pub fn with_part_at(&self, path: &[usize], new: Term) -> Term {
        let Some((index, rest)) = path.split_first() else { return new };
        let mut parts = self.parts().to_vec();
        parts[*index] = parts[*index].with_part_at(rest, new);
        match self.form() {
            Form::Data(shape) => Term::data(shape.clone(), parts),
            form => Term::new(form.clone(), parts),
        }
    }
}

impl Shape {
    pub fn arity(&self) -> usize {
        match self {
            Shape::Cons => 2,
            Shape::Data(constructor) => constructor.arity,
        }
    }

    pub fn with(&self, mut fields: Vec<Value>) -> Value {
        match (self, &mut fields[..]) {
            (Shape::Data(constructor), _) => Value::data(constructor.clone(), fields),
            (Shape::Cons, [head, tail]) => Value::cons(head.take(), tail.take()),
            (Shape::Cons, _) => Value::Nil,
        }
    }
}

/// The first of `count` numbers that no cell has had, in any branch of any run.
pub fn fresh_ids(count: usize) -> u64 {
    thread_local!(static NEXT: std::cell::Cell<u64> = const { std::cell::Cell::new(0) });
    NEXT.replace(NEXT.get() + count as u64)
}
