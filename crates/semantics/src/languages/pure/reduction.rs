//! A term on its way to a normal form, as `:steps` and `:derive` see it.

use super::rules::{self, Order, Path};
use super::scope::{Scope, church_numeral};
use super::substitution::{Names, rename, substitute};
use crate::answer::Answer;
use crate::stepping::{BigStep, Conclusion, Effects, SmallStep, Stop, Transition};
use semlab_syntax::pure::{Kind, Term, print};
use semlab_syntax::{Name, Text};
use std::rc::Rc;

#[derive(Clone)]
pub struct Reduction {
    start: Term,
    term: Term,
    order: Order,
    scope: Rc<Scope>,
}

impl Reduction {
    pub fn new(term: Term, order: Order, scope: Rc<Scope>) -> Reduction {
        Reduction { start: term.clone(), term, order, scope }
    }

    fn redex(&self) -> Option<Path> {
        rules::redexes(&self.term, self.order, &self.scope, &[], 1).pop()
    }

    /// From a plain run, which gives back any name that an α-step changed and that is free again.
    fn answer(&self) -> Result<Answer, Stop> {
        Ok(super::answer(&self.start, self.order, &self.scope)?)
    }
}

impl SmallStep for Reduction {
    fn term(&self) -> Text {
        self.redex().map_or_else(|| print::term(&self.term), |path| print::term_focused(&self.term, &path))
    }

    fn step(&self, _: &mut Effects) -> Result<Transition<Self>, Stop> {
        let Some(path) = self.redex() else { return self.answer().map(Transition::Done) };
        let (rule, term) = rules::step(&self.term, &path, &self.scope)?;
        Ok(Transition::Rule(rule, Reduction { term, ..self.clone() }))
    }
}

impl BigStep for Reduction {
    fn evaluate(&self, effects: &mut Effects) -> Result<Answer, Stop> {
        let unfolded = self.scope.reachable_names(&self.term);
        Prover { scope: &self.scope, unfolded, bound: vec![] }.prove(&self.term, self.order, effects)?;
        self.answer()
    }
}

struct Prover<'a> {
    scope: &'a Scope,
    /// The names that an unfolding can bring in, and that a binder therefore must not have.
    unfolded: Names,
    bound: Vec<Name>,
}

impl Prover<'_> {
    fn prove(&mut self, term: &Term, order: Order, effects: &mut Effects) -> Result<Term, Stop> {
        effects.judge(print::term(term), |effects| {
            let (rule, result) = self.rule(term, order, effects)?;
            Ok(Conclusion { rule: rule.to_owned(), shown: print::term(&result), result })
        })
    }

    fn is_done(&self, term: &Term, order: Order) -> bool {
        rules::redexes(term, order, self.scope, &self.bound, 1).is_empty()
    }

    fn rule(
        &mut self,
        term: &Term,
        order: Order,
        effects: &mut Effects,
    ) -> Result<(&'static str, Term), Stop> {
        // v ⇓ v
        if self.is_done(term, order) {
            return Ok((if self.is_done(term, Order::NORMAL) { "normal" } else { "weak" }, term.clone()));
        }
        Ok(match term.kind() {
            // name = e    e ⇓ v  ⟹  name ⇓ v
            Kind::Var(name) => {
                let definition = self.scope.definition(name).unwrap_or_else(|| term.clone());
                ("unfold", self.prove_unless_done(&definition, order, effects)?)
            }
            Kind::Numeral(number) => ("unfold", church_numeral(*number)?),
            // e ⇓ v  ⟹  λx. e ⇓ λx. v
            Kind::Lambda(parameter, body) => {
                let (parameter, body) = match self.unfolded.contains(parameter) {
                    true => rename(parameter, body, &self.unfolded),
                    false => (parameter.clone(), body.clone()),
                };
                self.bound.push(parameter.clone());
                let body = self.prove(&body, order, effects);
                self.bound.pop();
                ("lambda", Term::lambda(parameter, body?))
            }
            Kind::Apply(function, argument) => self.application(function, argument, order, effects)?,
        })
    }

    fn application(
        &mut self,
        function: &Term,
        argument: &Term,
        order: Order,
        effects: &mut Effects,
    ) -> Result<(&'static str, Term), Stop> {
        // Normal order looks no further than the function's first λ.
        let head_order = if order.is_strict { order } else { Order::NAME };
        let mut function = self.prove_unless_done(function, head_order, effects)?;
        let mut argument = argument.clone();
        if order.is_strict {
            argument = self.prove_unless_done(&argument, order, effects)?;
        }
        // f ⇓ λx. e    e[a/x] ⇓ v  ⟹  f a ⇓ v
        if let Kind::Lambda(parameter, body) = function.kind() {
            return Ok(("beta", self.prove(&substitute(body, parameter, &argument)?, order, effects)?));
        }
        // f ⇓ x v₁ ... vₙ    a ⇓ v  ⟹  f a ⇓ x v₁ ... vₙ v
        if order == Order::NORMAL {
            function = self.prove_unless_done(&function, order, effects)?;
            argument = self.prove_unless_done(&argument, order, effects)?;
        }
        Ok(("apply", Term::apply(function, argument)))
    }

    /// Leaves out a premise `v ⇓ v`, which says nothing.
    fn prove_unless_done(&mut self, term: &Term, order: Order, effects: &mut Effects) -> Result<Term, Stop> {
        if self.is_done(term, order) { Ok(term.clone()) } else { self.prove(term, order, effects) }
    }
}
