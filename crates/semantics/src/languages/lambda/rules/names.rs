//! What a name stands for.

use super::callee::{Callee, Equations, Local};
use super::clauses::clause_term;
use super::reduce::{Acted, Rules};
use super::source::{lambda, variable};
use super::substitution::{Meaning, Substitution};
use super::term::{Cell, Form, Shape, Site, Term};
use crate::languages::lambda::errors;
use crate::languages::lambda::library::Global;
use crate::value::Value;
use semlab_syntax::lambda::ast::ExprKind;
use semlab_syntax::{Name, Result, Span};
use std::rc::Rc;

impl Rules<'_, '_> {
    /// What a variable or a constant stands for, where that takes no step. It needs no cell.
    pub fn without_indirection(&self, term: &Term) -> Result<Term> {
        let Form::Code(expr, substitution) = term.form() else { return Ok(term.clone()) };
        let site = Site { name: expr.span, ..Site::new(expr.span, false) };
        let direct = match &*expr.kind {
            ExprKind::Var(name) => match self.variable(name, substitution, site)? {
                Some(term) => Some(self.without_indirection(&term)?),
                None => None,
            },
            ExprKind::Con(name) => self.constructor(name),
            ExprKind::Literal(literal) => Some(Term::value(Value::from(literal))),
            ExprKind::Lambda(patterns, body) => Some(lambda(patterns.clone(), body.clone(), substitution)),
            _ => None,
        };
        Ok(direct.unwrap_or_else(|| term.clone()))
    }

    pub fn variable(&self, name: &Name, substitution: &Substitution, site: Site) -> Result<Option<Term>> {
        if let Some(term) = local_variable(name, substitution) {
            return Ok(Some(term));
        }
        Ok(self.global(name, substitution, site.span)?.map(|callee| match callee.arity() {
            0 => Term::new(Form::Call(callee, site), vec![]),
            _ => Term::function(callee, vec![]),
        }))
    }

    pub fn global(&self, name: &Name, substitution: &Substitution, span: Span) -> Result<Option<Callee>> {
        Ok(Some(match self.program.resolve(name, substitution.scope)? {
            None => return Ok(None),
            Some(Global::Function(definition)) => Callee::Equations(Equations::Global(definition), 0),
            Some(Global::Operation(operation)) => Callee::Operation(operation),
            Some(Global::Primitive(_)) if &**name == ">>" && self.has_own_bind(substitution)? => {
                Callee::Then(Term::code(&variable(">>=", span), substitution))
            }
            Some(Global::Primitive(primitive)) => Callee::Primitive(primitive, substitution.scope),
        }))
    }

    pub fn has_own_bind(&self, substitution: &Substitution) -> Result<bool> {
        let global = self.program.resolve(&">>=".into(), substitution.scope)?;
        Ok(substitution.get(">>=").is_some() || matches!(global, Some(Global::Function(_))))
    }

    pub fn constructor(&self, name: &str) -> Option<Term> {
        let shape = match name {
            "True" | "False" => return Some(Term::value(Value::Bool(name == "True"))),
            "()" => return Some(Term::value(Value::Unit)),
            "[]" => return Some(Term::value(Value::Nil)),
            ":" => Shape::Cons,
            _ => Shape::Data(self.program.library.data_types().constructor(name)?),
        };
        Some(if shape.arity() == 0 {
            Term::data(shape, vec![])
        } else {
            Term::function(Callee::Constructor(shape), vec![])
        })
    }

    pub fn unbound(&mut self, name: &str, substitution: &Substitution, span: Span) -> Acted {
        self.fault(errors::unbound(name, substitution.names().into_iter(), &self.program.library), span)
    }
}

/// What the substitution puts for a variable.
pub fn local_variable(name: &str, substitution: &Substitution) -> Option<Term> {
    Some(match substitution.get(name)? {
        Meaning::Term(term) => term,
        Meaning::Recursive(local) if local.definition.arity() > 0 => {
            Term::function(Callee::Equations(Equations::Local(local), 0), vec![])
        }
        Meaning::Recursive(local) => {
            let (id, name, is_shown) = (local.id, local.definition.name.clone(), local.is_shown);
            Term::new(
                Form::Shared(Rc::new(Cell { id, name, start: right_side(local), is_shown, is_let: true })),
                vec![],
            )
        }
    })
}

/// Of a definition with no parameters.
pub fn right_side(local: Local) -> Term {
    let site = Site::new(local.definition.span, false);
    let substitution = local.substitution.clone();
    clause_term(&Equations::Local(local), 0, &[], substitution, site)
}
