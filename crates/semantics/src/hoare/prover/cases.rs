//! Deciding a condition that has "or" in it, one disjunction at a time.
//!
//! Thirty `if`s make a billion paths, so paths are not followed one by one. After each disjunction the
//! variables that no later one mentions are eliminated, and a case that another covers is dropped.

use super::budget::{Attempt, Budget, Obstacle, Stop};
use super::condition::{Condition, Constraint};
use super::nonlinear;
use super::omega::{self, Precision};
use super::polynomial::{Monomial, Point, Variable};
use super::powers::Power;
use super::system::System;
use crate::chain::Chain;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// A solution, if there is any. Rough and narrow searches come first, since they are quick and often enough.
pub fn solve(condition: &Condition, powers: &[Power], budget: &mut Budget) -> Attempt<Option<Point>> {
    use Precision::{Loose, Partial};
    const SEARCHES: [(usize, Precision); 6] =
        [(1, Loose), (12, Partial), (12, Loose), (100, Partial), (100, Loose), (1000, Partial)];
    const EFFORT_A_CASE: usize = 100_000;
    let mut pinned = condition.nonlinear_variables();
    pinned.extend(powers.iter().flat_map(Power::variables));
    for (width, precision) in SEARCHES {
        for backwards in [true, false] {
            let stays = &|variable| precision == Partial && pinned.contains(&variable);
            let effort = EFFORT_A_CASE * width;
            let Some((cases, is_complete)) = budget.lend(effort, |budget| {
                let mut search = Search::new(Plan { width, precision, backwards }, stays, budget);
                Ok((search.assume(vec![Case::default()], condition)?, search.is_complete))
            })?
            else {
                continue;
            };
            // A loose search can show that there is no solution, but not that there is one.
            if precision == Loose && !cases.is_empty() {
                continue;
            }
            let paths = cases.iter().map(|case| System::default().with(case.path.iter().cloned()));
            match nonlinear::solve_any(paths.collect(), powers, is_complete, budget) {
                Ok(None) | Err(Stop::GaveUp(_)) if !is_complete => {}
                outcome => return outcome,
            }
        }
    }
    Err(Obstacle::Cases.into())
}

/// A condition without the `bound` variables, that holds where some values of them satisfy `condition`.
pub fn eliminate(bound: &[Variable], condition: &Condition, budget: &mut Budget) -> Attempt<Condition> {
    if condition.nonlinear_variables().iter().any(|variable| bound.contains(variable)) {
        return Err(Obstacle::Quantifier.into());
    }
    let stays = &|variable| !bound.contains(&variable);
    let mut search =
        Search::new(Plan { width: 1000, precision: Precision::Partial, backwards: true }, stays, budget);
    let cases = search.assume(vec![Case::default()], condition)?;
    search.plan.precision = Precision::Exact;
    let cases = search.tidy(cases)?;
    if !search.is_complete {
        return Err(Obstacle::Cases.into());
    }
    Ok(Condition::any(cases.iter().map(|case| Condition::all(case.system.constraints().map(Into::into)))))
}

#[derive(Clone, Default)]
struct Case {
    /// Everything that was assumed on the way here.
    path: Chain<Constraint>,
    /// What that says about the variables that still matter.
    system: System,
}

struct Plan {
    /// The most cases to keep. A loose search joins the rest into one, and any other drops them.
    width: usize,
    precision: Precision,
    /// Whether to start at the goal, and work towards the precondition.
    backwards: bool,
}

struct Search<'a> {
    plan: Plan,
    /// The variables never to eliminate.
    stays: &'a dyn Fn(Variable) -> bool,
    /// How many of the disjunctions still to come mention each variable.
    awaited: FxHashMap<Variable, usize>,
    /// False once a case was dropped for lack of room. The others can still give a solution, but no proof.
    is_complete: bool,
    budget: &'a mut Budget,
}

impl<'a> Search<'a> {
    fn new(plan: Plan, stays: &'a dyn Fn(Variable) -> bool, budget: &'a mut Budget) -> Self {
        Search { plan, stays, awaited: FxHashMap::default(), is_complete: true, budget }
    }

    fn assume(&mut self, mut cases: Vec<Case>, condition: &Condition) -> Attempt<Vec<Case>> {
        self.budget.spend(1 + cases.len())?;
        match condition {
            Condition::Single(constraint) => {
                for case in &mut cases {
                    case.system.add(constraint);
                    case.path.push(constraint.clone());
                }
                cases.retain(|case| !case.system.is_contradictory());
                Ok(cases)
            }
            Condition::Any(alternatives) => {
                let mut outcomes = Vec::new();
                for alternative in alternatives {
                    self.budget.spend(cases.iter().map(|case| case.system.size()).sum())?;
                    outcomes.extend(self.assume(cases.clone(), alternative)?);
                }
                self.tidy(outcomes)
            }
            Condition::All(parts) => self.assume_all(cases, parts),
        }
    }

    fn assume_all(&mut self, mut cases: Vec<Case>, parts: &[Condition]) -> Attempt<Vec<Case>> {
        let mut disjunctions = Vec::new();
        for part in parts {
            match part {
                Condition::Single(_) => cases = self.assume(cases, part)?,
                _ => disjunctions.push((part, part.variables())),
            }
        }
        for variable in disjunctions.iter().flat_map(|(_, variables)| variables) {
            *self.awaited.entry(*variable).or_default() += 1;
        }
        if self.plan.backwards {
            disjunctions.reverse();
        }
        let start = if self.plan.backwards { parts.last() } else { parts.first() };
        let mut met: FxHashSet<Variable> = start.into_iter().flat_map(Condition::variables).collect();
        while let Some(next) = self.cheapest(&disjunctions, &met)? {
            let (disjunction, variables) = disjunctions.remove(next);
            for variable in &variables {
                self.awaited.entry(*variable).and_modify(|count| *count -= 1);
            }
            met.extend(variables);
            cases = self.assume(cases, disjunction)?;
        }
        Ok(cases)
    }

    /// Of the next few disjunctions, the one that leaves the fewest variables to keep track of.
    fn cheapest(
        &mut self,
        waiting: &[(&Condition, BTreeSet<Variable>)],
        met: &FxHashSet<Variable>,
    ) -> Attempt<Option<usize>> {
        const LOOKAHEAD: usize = 200;
        self.budget.spend(waiting.len().min(LOOKAHEAD))?;
        let change = |variable: &Variable| {
            isize::from(self.awaited.get(variable) > Some(&1)) - isize::from(met.contains(variable))
        };
        Ok((0..waiting.len().min(LOOKAHEAD))
            .min_by_key(|index| waiting[*index].1.iter().map(change).sum::<isize>()))
    }

    /// Forgets the variables that no longer matter, and the cases that are impossible or covered by another.
    fn tidy(&mut self, cases: Vec<Case>) -> Attempt<Vec<Case>> {
        let is_done = |variable: &Variable| {
            !(self.stays)(*variable) && self.awaited.get(variable).is_none_or(|count| *count == 0)
        };
        let goes = |unknown: &Monomial| unknown.factors().iter().any(is_done);
        let mut kept: Vec<Case> = Vec::new();
        for Case { path, system } in cases {
            for system in omega::project(system, &goes, self.plan.precision, self.budget)? {
                self.budget.spend(2 * kept.len())?;
                if kept.iter().any(|other| system.entails(&other.system))
                    || is_impossible(&system, self.budget)?
                {
                    continue;
                }
                kept.retain(|other| !other.system.entails(&system));
                kept.push(Case { path: path.clone(), system });
            }
        }
        let surplus = kept.split_off(self.plan.width.min(kept.len()));
        match kept.last_mut() {
            Some(last) if self.plan.precision == Precision::Loose => {
                surplus.iter().for_each(|case| last.system.join(&case.system));
            }
            _ => self.is_complete &= surplus.is_empty(),
        }
        Ok(kept)
    }
}

/// A quick test: a case that slips through is only more work later.
fn is_impossible(system: &System, budget: &mut Budget) -> Attempt<bool> {
    let effort = 2000 + 4 * system.size().pow(2);
    Ok(matches!(budget.lend(effort, |budget| omega::solve(system, budget))?, Some(None)))
}
