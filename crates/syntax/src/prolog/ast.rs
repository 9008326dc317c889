//! Terms. Clauses, goals and data are all terms.

use crate::{Name, Span};
use dashu_int::IBig;
use std::rc::Rc;

/// `[H|T]` is `'[|]'(H, T)`.
pub const CONS: &str = "[|]";
pub const NIL: &str = "[]";

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// Each `_` is a variable of its own.
    Variable(Name),
    Atom(Name),
    Integer(IBig),
    Float(f64),
    String(Name),
    Compound(Rc<Compound>),
}

#[derive(Debug, PartialEq)]
pub struct Compound {
    pub name: Name,
    pub arguments: Vec<Term>,
}

/// A long list is a deep term, so its parts are dropped in a loop.
impl Drop for Compound {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.arguments);
        while let Some(term) = pending.pop() {
            if let Term::Compound(mut compound) = term
                && let Some(unshared) = Rc::get_mut(&mut compound)
            {
                pending.append(&mut unshared.arguments);
            }
        }
    }
}

impl Term {
    pub fn atom(name: &str) -> Term {
        Term::Atom(name.into())
    }

    /// An atom, if there are no arguments.
    pub fn compound(name: impl Into<Name>, arguments: impl Into<Vec<Term>>) -> Term {
        let (name, arguments) = (name.into(), arguments.into());
        if arguments.is_empty() {
            Term::Atom(name)
        } else {
            Term::Compound(Rc::new(Compound { name, arguments }))
        }
    }

    pub fn list(items: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>, tail: Term) -> Term {
        let cons = Name::from(CONS);
        items.into_iter().rfold(tail, |tail, head| Term::compound(cons.clone(), [head, tail]))
    }

    /// The name and the arguments of an atom or a compound term.
    pub fn parts(&self) -> Option<(&str, &[Term])> {
        match self {
            Term::Atom(name) => Some((name, &[])),
            Term::Compound(compound) => Some((&compound.name, &compound.arguments)),
            _ => None,
        }
    }

    pub fn is_atom(&self, name: &str) -> bool {
        matches!(self, Term::Atom(own) if &**own == name)
    }

    /// The `a`, `b` and `c` of `a, b, c`, when `operator` is the comma.
    pub fn operands(&self, operator: &str) -> Vec<&Term> {
        let (mut operands, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            match term.parts() {
                Some((name, [left, right])) if name == operator => pending.extend([right, left]),
                _ => operands.push(term),
            }
        }
        operands
    }
}

/// A term as it was written, up to its full stop.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub term: Term,
    pub span: Span,
    /// Every occurrence of a variable, in order.
    pub variables: Vec<(Name, Span)>,
    /// The place of the last token, if no full stop follows it.
    pub unfinished: Option<Span>,
}
