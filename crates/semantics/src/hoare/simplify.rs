//! Making a formula easier to read, with the same meaning: `y + 1 > 5 && y > 0` becomes `y > 4`.

use super::logic::{Comparison, Formula, Operator, State, Term, mirrored};
use super::prover::{self, Budget, answered};
use super::verdict::plainly_follows;
use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};
use semlab_syntax::{Result, limits};
use std::rc::Rc;

/// It asks the prover for as long as `budget` lasts.
pub fn simplify(formula: &Formula, budget: &mut Budget) -> Result<Formula> {
    Simplifier { budget }.formula(formula, &Formula::TRUE)
}

struct Simplifier<'a> {
    budget: &'a mut Budget,
}

impl Simplifier<'_> {
    /// What is `known` comes from its left only, so that a test such as `y != 0` stays before `x / y`.
    fn formula(&mut self, formula: &Formula, known: &Formula) -> Result<Formula> {
        limits::poll()?;
        let simpler = match formula {
            Formula::Constant(_) => return Ok(formula.clone()),
            Formula::Named(abbreviation, substitution) => {
                let terms =
                    substitution.iter().map(|(name, term)| Ok((name.clone(), self.sum(term)?.into_term())));
                return Ok(Formula::Named(abbreviation.clone(), Rc::new(terms.collect::<Result<_>>()?)));
            }
            Formula::Compare(comparison, left, right) => {
                compare(*comparison, self.sum(left)?, self.sum(right)?)
            }
            Formula::Not(inner) => return Ok(self.formula(inner, known)?.negated()),
            Formula::And(parts) => self.junction(parts, true, known)?,
            Formula::Or(parts) => self.junction(parts, false, known)?,
            Formula::Implies(premise, conclusion) => {
                let premise = self.formula(premise, known)?;
                let conclusion = self.formula(conclusion, &self.also(known, &premise))?;
                match (premise, conclusion) {
                    (Formula::Constant(false), _) | (_, Formula::Constant(true)) => Formula::TRUE,
                    (Formula::Constant(true), conclusion) => conclusion,
                    (premise, Formula::Constant(false)) => premise.negated(),
                    (premise, conclusion) => premise.implies(conclusion),
                }
            }
            Formula::Quantified(quantifier, name, body) => {
                let about_others = known.conjuncts().iter().filter(|fact| !fact.variables().contains(name));
                let body = self.formula(body, &Formula::all(about_others.cloned()))?;
                let is_used = body.variables().contains(name);
                if is_used { Formula::Quantified(*quantifier, name.clone(), Rc::new(body)) } else { body }
            }
        };
        for (truth, claim) in [(true, simpler.clone()), (false, simpler.negated())] {
            if self.follows(known, &claim)? {
                return Ok(Formula::Constant(truth));
            }
        }
        Ok(simpler)
    }

    /// A conjunction if `is_and`, else a disjunction: each part matters only where the others do not decide.
    fn junction(&mut self, parts: &[Formula], is_and: bool, known: &Formula) -> Result<Formula> {
        let undecisive = |part: &Formula| if is_and { part.clone() } else { part.negated() };
        let (mut kept, mut reached) = (Vec::new(), known.clone());
        for part in parts {
            let part = self.formula(part, &reached)?;
            if part == Formula::Constant(!is_and) {
                return Ok(part);
            }
            reached = self.also(&reached, &undecisive(&part));
            kept.extend_from_slice(if is_and { part.conjuncts() } else { part.disjuncts() });
        }
        let mut index = 0;
        while index + 1 < kept.len() && !self.budget.is_spent() {
            let later = &kept[index + 1..];
            let others = known.clone().and(Formula::all(kept[..index].iter().chain(later).map(undecisive)));
            if !later.iter().any(can_fault) && self.follows(&others, &undecisive(&kept[index]))? {
                kept.remove(index);
            } else {
                index += 1;
            }
        }
        Ok(if is_and { Formula::all(kept) } else { Formula::any(kept) })
    }

    fn also(&self, known: &Formula, more: &Formula) -> Formula {
        if self.budget.is_spent() { Formula::TRUE } else { known.clone().and(more.clone()) }
    }

    fn follows(&mut self, known: &Formula, claim: &Formula) -> Result<bool> {
        const EFFORT: usize = 20_000;
        if self.budget.is_spent() {
            return Ok(false);
        }
        Ok(self.budget.lend(EFFORT, |budget| Ok(plainly_follows(known, claim, budget)?))? == Some(true))
    }

    fn sum(&mut self, term: &Term) -> Result<Sum> {
        limits::poll()?;
        Ok(match term {
            Term::Number(value) => Sum::number(value.clone()),
            Term::Variable(_) => Sum::single(term.clone()),
            Term::Negate(operand) => self.sum(operand)?.times(&IBig::NEG_ONE),
            Term::Truth(formula) => match self.formula(formula, &Formula::TRUE)? {
                Formula::Constant(truth) => Sum::number(truth.into()),
                formula => Sum::single(Term::Truth(Rc::new(formula))),
            },
            Term::Binary(operator, left, right) => match (operator, self.sum(left)?, self.sum(right)?) {
                (Operator::Add, left, right) => left.plus(right),
                (Operator::Subtract, left, right) => left.plus(right.times(&IBig::NEG_ONE)),
                (Operator::Multiply, factor, sum) | (Operator::Multiply, sum, factor)
                    if factor.is_small_number() =>
                {
                    sum.times(&factor.constant)
                }
                (_, left, right) => {
                    let is_closed = left.is_small_number() && right.is_small_number();
                    let term = Term::binary(*operator, left.into_term(), right.into_term());
                    let mut budget = Budget::SMALL;
                    let value = if is_closed {
                        answered(prover::value(&term, &State::new(), &mut budget))?
                    } else {
                        None
                    };
                    value.map(Sum::number).filter(Sum::is_small_number).unwrap_or_else(|| Sum::single(term))
                }
            },
        })
    }
}

/// Whether it has an operation that something before it may be guarding.
fn can_fault(formula: &Formula) -> bool {
    fn in_term(term: &Term) -> bool {
        match term {
            Term::Number(_) | Term::Variable(_) => false,
            Term::Negate(operand) => in_term(operand),
            Term::Truth(formula) => can_fault(formula),
            Term::Binary(operator, left, right) => {
                operator.danger(right).is_some() || in_term(left) || in_term(right)
            }
        }
    }
    match formula {
        Formula::Constant(_) => false,
        Formula::Compare(_, left, right) => in_term(left) || in_term(right),
        Formula::Not(body) | Formula::Quantified(_, _, body) => can_fault(body),
        Formula::And(parts) | Formula::Or(parts) => parts.iter().any(can_fault),
        Formula::Implies(premise, conclusion) => can_fault(premise) || can_fault(conclusion),
        Formula::Named(..) => true,
    }
}

/// What both sides have cancels, a common factor too, and the numbers go to the right.
fn compare(comparison: Comparison, left: Sum, right: Sum) -> Formula {
    let difference = left.plus(right.times(&IBig::NEG_ONE)).without_common_factor();
    let (added, subtracted): (Vec<_>, Vec<_>) =
        difference.parts.into_iter().partition(|(_, count)| *count > IBig::ZERO);
    let left = Sum { parts: added, constant: IBig::ZERO };
    let right = Sum { parts: subtracted, constant: difference.constant }.times(&IBig::NEG_ONE);
    match (left.parts.is_empty(), right.parts.is_empty()) {
        (true, true) => Formula::Constant(comparison.holds(IBig::ZERO.cmp(&right.constant))),
        (true, false) => compare(mirrored(comparison), right, left),
        (false, _) => left.into_term().is(comparison, right.into_term()),
    }
}

/// Multiples of terms, in the order in which they were written, and a number.
struct Sum {
    parts: Vec<(Term, IBig)>,
    constant: IBig,
}

impl Sum {
    fn number(constant: IBig) -> Sum {
        Sum { parts: vec![], constant }
    }

    fn single(term: Term) -> Sum {
        Sum { parts: vec![(term, IBig::ONE)], constant: IBig::ZERO }
    }

    /// `2 ^ 1000` is easier to read than its digits.
    fn is_small_number(&self) -> bool {
        self.parts.is_empty() && self.constant.bit_len() <= 64
    }

    fn plus(mut self, other: Sum) -> Sum {
        for (term, count) in other.parts {
            match self.parts.iter_mut().find(|(known, _)| *known == term) {
                Some((_, total)) => *total += count,
                None => self.parts.push((term, count)),
            }
        }
        self.parts.retain(|(_, count)| !count.is_zero());
        Sum { constant: self.constant + other.constant, ..self }
    }

    fn times(self, factor: &IBig) -> Sum {
        let parts =
            self.parts.into_iter().filter(|_| !factor.is_zero()).map(|(term, count)| (term, count * factor));
        Sum { parts: parts.collect(), constant: self.constant * factor }
    }

    /// It keeps its sign.
    fn without_common_factor(mut self) -> Sum {
        if let Some((_, first)) = self.parts.first() {
            let counts = self.parts.iter().map(|(_, count)| count).chain([&self.constant]);
            let common = counts.fold(first.clone(), |common, count| common.gcd(count).into());
            self.parts.iter_mut().for_each(|(_, count)| *count /= &common);
            self.constant /= common;
        }
        self
    }

    fn into_term(self) -> Term {
        let mut parts: Vec<(Option<Term>, IBig)> =
            self.parts.into_iter().map(|(term, count)| (Some(term), count)).collect();
        parts.extend((!self.constant.is_zero()).then_some((None, self.constant)));
        // `5 - x` reads better than `-x + 5`.
        if let Some(first_added) = parts.iter().position(|(_, count)| *count > IBig::ZERO) {
            parts[..=first_added].rotate_right(1);
        }
        let total = parts.into_iter().fold(None, |total, (term, count)| {
            Some(match total {
                None => multiple(count, term),
                Some(total) if count < IBig::ZERO => {
                    Term::binary(Operator::Subtract, total, multiple(-count, term))
                }
                Some(total) => Term::binary(Operator::Add, total, multiple(count, term)),
            })
        });
        total.unwrap_or(Term::Number(IBig::ZERO))
    }
}

/// `count * term`, or with no term the number itself.
fn multiple(count: IBig, term: Option<Term>) -> Term {
    match term {
        None => Term::Number(count),
        Some(term) if count == IBig::ONE => term,
        Some(term) if count == IBig::NEG_ONE => Term::Negate(Rc::new(term)),
        Some(term) => Term::binary(Operator::Multiply, Term::Number(count), term),
    }
}
