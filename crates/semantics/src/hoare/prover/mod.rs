//! The built-in prover. A formula is valid when its denial has no solution, so the one question that it
//! answers is [`satisfy`].
//!
//! | file | job |
//! | --- | --- |
//! | `polynomial`, `condition`, `system` | the data: constraints on polynomials, with and without "or" |
//! | `translate`, `division` | a formula becomes constraints on polynomials, with no quantifier |
//! | `cases` | disjunctions are taken apart |
//! | `omega` | each case is decided, if it is linear |
//! | `nonlinear`, `products`, `powers` | if not, true facts are added until linear reasoning is enough |
//! | `evaluate` | a solution is checked |
//! | `budget` | the work is counted, so that every question comes to an end |

mod budget;
mod cases;
mod condition;
mod division;
mod evaluate;
mod nonlinear;
mod omega;
mod polynomial;
mod powers;
mod products;
mod system;
mod translate;

pub use budget::{Attempt, Budget, Stop, answered};
pub use evaluate::{holds, value};

use super::logic::{Formula, State};
use budget::Obstacle;
use condition::Condition;
use dashu_int::IBig;
use polynomial::{Point, Polynomial};
use translate::{Translation, Universal};

/// A state in which `formula` holds, or `None` when it is proved that there is none.
pub fn satisfy(formula: &Formula, budget: &mut Budget) -> Attempt<Option<State>> {
    const MOST_INSTANCES: usize = 12;
    let mut translation = Translation::default();
    let mut condition = translation.assume(formula, budget)?;
    for _ in 0..MOST_INSTANCES {
        let Some(solution) = cases::solve(&condition, &translation.powers, budget)? else { return Ok(None) };
        let state = translation.state(&solution);
        let mut instances = Vec::new();
        for universal in translation.universals.clone() {
            if let Some(value) = exception(&universal, &translation, &solution, budget)? {
                instances.push(translation.instance(&universal, value, budget)?);
            }
        }
        if instances.is_empty() {
            return if holds(formula, &state, budget)? {
                Ok(Some(state))
            } else {
                Err(Obstacle::Quantifier.into())
            };
        }
        condition = Condition::all(instances.into_iter().chain([condition]));
    }
    Err(Obstacle::Quantifier.into())
}

/// A value for which `solution` breaks a `forall` that it assumes. One that is made of variables is best,
/// since its instance rules out many solutions at once.
fn exception(
    universal: &Universal,
    translation: &Translation,
    solution: &Point,
    budget: &mut Budget,
) -> Attempt<Option<Polynomial>> {
    if solution.exact(&universal.switch.into()) <= IBig::ZERO {
        return Ok(None);
    }
    let mut state: State =
        universal.around.iter().map(|(name, value)| (name.clone(), solution.exact(value))).collect();
    let witnesses: Vec<Polynomial> = translation.witnesses.iter().map(|witness| (*witness).into()).collect();
    let near = |value: &Polynomial| [value.clone(), value.plus(1), value.plus(-1), -value];
    let mut candidates: Vec<Polynomial> = witnesses.iter().flat_map(near).collect();
    for (index, left) in witnesses.iter().enumerate() {
        budget.spend(index)?;
        candidates
            .extend(witnesses[..index].iter().flat_map(|right| [left + right, left - right, right - left]));
    }
    candidates.extend(translation.free_values().flat_map(near));
    for candidate in candidates {
        state.insert(universal.name.clone(), solution.exact(&candidate));
        if !holds(&universal.body, &state, budget)? {
            return Ok(Some(candidate));
        }
    }
    Ok(evaluate::witness(&universal.name, &universal.body.negated(), &state, budget)?.map(Polynomial::number))
}
