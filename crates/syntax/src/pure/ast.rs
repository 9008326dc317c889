//! The trees of `pure`.

use crate::{Name, Span};
use std::rc::Rc;

/// Cheap to clone, so that terms can share their parts.
#[derive(Clone, Debug)]
pub struct Term(Rc<Node>);

#[derive(Debug)]
struct Node {
    kind: Kind,
    size: usize,
    span: Span,
    /// `let x = a in b` is the redex `(λx. b) a`, which remembers how it was written.
    is_let: bool,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// Bound, defined or free.
    Var(Name),
    Numeral(usize),
    Lambda(Name, Term),
    Apply(Term, Term),
}

/// A path of these leads from a term to one of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Body,
    Function,
    Argument,
}

#[derive(Clone, Debug)]
pub enum Entry {
    /// None for a comment; several where `;` separates them.
    Definitions(Vec<(Name, Term)>),
    Program(Term),
    /// `a == b`
    Comparison(Term, Term),
}

impl Term {
    pub fn new(kind: Kind, span: Span) -> Term {
        Term::build(kind, span, false)
    }

    fn build(kind: Kind, span: Span, is_let: bool) -> Term {
        let parts = match &kind {
            Kind::Var(_) | Kind::Numeral(_) => 0,
            Kind::Lambda(_, body) => body.size(),
            Kind::Apply(function, argument) => function.size().saturating_add(argument.size()),
        };
        Term(Rc::new(Node { kind, size: parts.saturating_add(1), span, is_let }))
    }

    pub fn var(name: impl Into<Name>) -> Term {
        Term::new(Kind::Var(name.into()), Span::NOWHERE)
    }

    pub fn lambda(parameter: impl Into<Name>, body: Term) -> Term {
        Term::new(Kind::Lambda(parameter.into(), body), Span::NOWHERE)
    }

    pub fn apply(function: Term, argument: Term) -> Term {
        let span = function.span().to(argument.span());
        Term::new(Kind::Apply(function, argument), span)
    }

    pub fn let_in(name: Name, bound: Term, body: Term) -> Term {
        let span = bound.span().to(body.span());
        Term::build(Kind::Apply(Term::lambda(name, body), bound), span, true)
    }

    /// The same node with other parts.
    pub fn with(&self, kind: Kind) -> Term {
        Term::build(kind, self.0.span, self.0.is_let)
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// The number of its nodes.
    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The name, what is bound to it and the body, if this was written as a `let`.
    pub fn as_let(&self) -> Option<(&Name, &Term, &Term)> {
        let Kind::Apply(function, bound) = self.kind() else { return None };
        let Kind::Lambda(name, body) = function.kind() else { return None };
        self.0.is_let.then_some((name, bound, body))
    }
}
