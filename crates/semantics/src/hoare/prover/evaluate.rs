//! The value of a formula in a state. Every counterexample passes through here before it is shown.

use super::budget::{Attempt, Budget, Obstacle};
use super::polynomial::MOST_BITS;
use super::powers::raise;
use super::satisfy;
use super::system::Range;
use crate::arithmetic::divide_down;
use crate::hoare::logic::{Comparison, Formula, Operator, Quantifier, State, Term, mirrored};
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use semlab_syntax::Name;

/// A variable that `state` leaves out is 0.
pub fn value(term: &Term, state: &State, budget: &mut Budget) -> Attempt<IBig> {
    budget.spend(1)?;
    let result = match term {
        Term::Number(number) => number.clone(),
        Term::Variable(name) => state.get(name).cloned().unwrap_or_default(),
        Term::Negate(operand) => -value(operand, state, budget)?,
        Term::Truth(formula) => holds(formula, state, budget)?.into(),
        Term::Binary(operator, left, right) => {
            let (left, right) = (value(left, state, budget)?, value(right, state, budget)?);
            match operator {
                Operator::Add => left + right,
                Operator::Subtract => left - right,
                Operator::Multiply => left * right,
                Operator::Divide if right.is_zero() => IBig::ZERO,
                Operator::Modulo if right.is_zero() => left,
                Operator::Divide => divide_down(left, &right).0,
                Operator::Modulo => divide_down(left, &right).1,
                Operator::Power => raise(&left, &right).ok_or(Obstacle::Size)?,
            }
        }
    };
    if result.bit_len() > MOST_BITS {
        return Err(Obstacle::Size.into());
    }
    budget.spend(result.bit_len() / 256)?;
    Ok(result)
}

pub fn holds(formula: &Formula, state: &State, budget: &mut Budget) -> Attempt<bool> {
    budget.spend(1)?;
    Ok(match formula {
        Formula::Constant(truth) => *truth,
        Formula::Compare(comparison, left, right) => {
            comparison.holds(value(left, state, budget)?.cmp(&value(right, state, budget)?))
        }
        Formula::Not(inner) => !holds(inner, state, budget)?,
        Formula::And(parts) => !has_part(parts, false, state, budget)?,
        Formula::Or(parts) => has_part(parts, true, state, budget)?,
        Formula::Implies(premise, conclusion) => {
            !holds(premise, state, budget)? || holds(conclusion, state, budget)?
        }
        Formula::Quantified(Quantifier::Exists, name, body) => witness(name, body, state, budget)?.is_some(),
        Formula::Quantified(Quantifier::Forall, name, body) => {
            witness(name, &body.negated(), state, budget)?.is_none()
        }
        Formula::Named(abbreviation, substitution) => {
            let mut inner = state.clone();
            for (name, term) in substitution.iter() {
                inner.insert(name.clone(), value(term, state, budget)?);
            }
            holds(&abbreviation.formula, &inner, budget)?
        }
    })
}

fn has_part(parts: &[Formula], truth: bool, state: &State, budget: &mut Budget) -> Attempt<bool> {
    for part in parts {
        if holds(part, state, budget)? == truth {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A value of `name` for which `body` holds. A short range is tried in full; any other is the prover's job.
pub fn witness(name: &Name, body: &Formula, state: &State, budget: &mut Budget) -> Attempt<Option<IBig>> {
    const SHORT: i32 = 10_000;
    let mut others = body.variables();
    others.remove(name);
    budget.spend(10 + body.size())?;
    let mut inner: State = others
        .into_iter()
        .map(|other| (other.clone(), state.get(&other).cloned().unwrap_or_default()))
        .collect();
    let mut range = Range::default();
    narrow(&mut range, name, body, true, state, budget)?;
    let (Some(mut candidate), Some(high)) =
        (range.low.clone().filter(|_| range.width() < Some(SHORT.into())), range.high)
    else {
        let known = inner.into_iter().map(|(other, value)| Term::Variable(other).equals(Term::Number(value)));
        let solution = satisfy(&Formula::all(known.chain([body.clone()])), budget)?;
        return Ok(solution.map(|mut state| state.remove(name).unwrap_or_default()));
    };
    while candidate <= high {
        inner.insert(name.clone(), candidate.clone());
        if holds(body, &inner, budget)? {
            return Ok(Some(candidate));
        }
        candidate += 1;
    }
    Ok(None)
}

/// Narrows `range` by the bounds such as `k < n` that `name` must keep for `formula` to have the value `truth`.
fn narrow(
    range: &mut Range,
    name: &Name,
    formula: &Formula,
    truth: bool,
    state: &State,
    budget: &mut Budget,
) -> Attempt<()> {
    let (comparison, bound) = match (formula, truth) {
        (Formula::Not(inner), _) => return narrow(range, name, inner, !truth, state, budget),
        (Formula::And(parts), true) | (Formula::Or(parts), false) => {
            return parts.iter().try_for_each(|part| narrow(range, name, part, truth, state, budget));
        }
        (Formula::Implies(premise, _), false) => return narrow(range, name, premise, true, state, budget),
        (Formula::Compare(comparison, Term::Variable(left), bound), true) if left == name => {
            (*comparison, bound)
        }
        (Formula::Compare(comparison, bound, Term::Variable(right)), true) if right == name => {
            (mirrored(*comparison), bound)
        }
        _ => return Ok(()),
    };
    if !bound.variables().contains(name) {
        let bound = value(bound, state, budget)?;
        match comparison {
            Comparison::Less | Comparison::AtMost => range.restrict(&IBig::NEG_ONE, bound),
            Comparison::Greater | Comparison::AtLeast => range.restrict(&IBig::ONE, -bound),
            Comparison::Equal | Comparison::Unequal => {}
        }
    }
    Ok(())
}
