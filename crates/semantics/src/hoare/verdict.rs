//! Deciding a formula: first the built-in prover, then an external solver, and never an unchecked counterexample.

use super::logic::{Comparison, Formula, State, Term};
use super::prover::{self, Budget, Stop, answered};
use super::smt::{External, Reply};
use crate::context::Solver;
use dashu_int::IBig;
use semlab_syntax::Result;

#[derive(Clone, Debug)]
pub enum Verdict {
    /// By the built-in prover, or by the solver that is named.
    Proved(Option<&'static str>),
    /// False in this state.
    Refuted(State),
    Unknown(String),
}

impl Verdict {
    pub fn is_proved(&self) -> bool {
        matches!(self, Verdict::Proved(_))
    }
}

pub struct Judge {
    setting: Solver,
    external: Option<External>,
}

impl Judge {
    pub fn new(setting: Solver) -> Judge {
        Judge { setting, external: External::chosen(setting) }
    }

    /// Whether `goal` holds wherever `facts` does.
    pub fn decide(&mut self, facts: &Formula, goal: &Formula) -> Result<Verdict> {
        let denial = denial(facts, goal);
        let mut budget = Budget::FULL;
        let obstacle = match prover::satisfy(&denial, &mut budget) {
            Ok(None) => return Ok(Verdict::Proved(None)),
            Ok(Some(state)) => return Ok(Verdict::Refuted(smaller(&denial, Some(&state))?.unwrap_or(state))),
            Err(Stop::Alarm(alarm)) => return Err(alarm),
            Err(Stop::GaveUp(obstacle)) => obstacle.reason(),
        };
        if let Some(state) = smaller(&denial, None)? {
            return Ok(Verdict::Refuted(state));
        }
        let Some(external) = &mut self.external else {
            let remedy =
                if self.setting == Solver::Auto { ", and neither z3 nor cvc5 is on the PATH" } else { "" };
            return Ok(Verdict::Unknown(format!("{obstacle}{remedy}")));
        };
        let mut budget = Budget::FULL;
        let failure = match external.satisfy(&denial)? {
            Reply::NoSolution => return Ok(Verdict::Proved(Some(external.name))),
            Reply::Solution(state) => match answered(prover::holds(&denial, &state, &mut budget))? {
                Some(true) => return Ok(Verdict::Refuted(state)),
                Some(false) => "gave a counterexample that is none".to_owned(),
                None => "gave a counterexample that could not be checked".to_owned(),
            },
            Reply::Failure(failure) => failure,
        };
        Ok(Verdict::Unknown(format!("{obstacle}, and {} {failure}", external.name)))
    }
}

/// What a counterexample satisfies.
pub fn denial(facts: &Formula, goal: &Formula) -> Formula {
    facts.clone().and(goal.negated())
}

/// Whether the built-in prover soon finds that `goal` follows from `facts`.
pub fn plainly_follows(facts: &Formula, goal: &Formula, budget: &mut Budget) -> Result<bool> {
    Ok(matches!(answered(prover::satisfy(&denial(facts, goal), budget))?, Some(None)))
}

/// A solution that is easier to follow than the `known` one, if one is soon found.
fn smaller(formula: &Formula, known: Option<&State>) -> Result<Option<State>> {
    let mut budget = Budget::SMALL;
    for (low, high) in [(0, 3), (-3, 3), (-10, 10), (-100, 100)] {
        let range = IBig::from(low)..=IBig::from(high);
        if known.is_some_and(|state| state.values().all(|value| range.contains(value))) {
            break;
        }
        let bounds = formula.variables().into_iter().flat_map(|name| {
            let variable = Term::Variable(name);
            let above = variable.clone().is(Comparison::AtLeast, Term::number(low));
            [above, variable.is(Comparison::AtMost, Term::number(high))]
        });
        let bounded = formula.clone().and(Formula::all(bounds));
        if let Some(Some(state)) = answered(prover::satisfy(&bounded, &mut budget))? {
            return Ok(Some(state));
        }
    }
    Ok(None)
}
