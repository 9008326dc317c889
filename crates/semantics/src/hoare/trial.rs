//! A failed obligation does not say whose fault it is. Runs do: one may break the triple itself, or only
//! an annotation. If none does, the invariant is likely to be too weak.

use super::logic::{Formula, State, Term};
use super::meaning::{Claim, Meaning};
use super::obligations::{Kind, descent};
use super::program::{Action, Command, Loop, Site, Triple};
use super::prover::{self, Attempt, Budget, Stop, answered};
use dashu_int::IBig;
use fastrand::Rng;
use rustc_hash::FxHashMap;
use semlab_syntax::{Name, Result, Span};
use std::collections::BTreeSet;

/// Where to start, and what to do at each `or` and `read`. What it leaves open is left to chance.
#[derive(Default)]
pub struct Lead {
    pub start: State,
    pub decisions: FxHashMap<Site, IBig>,
}

pub struct Trial {
    pub start: State,
    pub decisions: Vec<Decision>,
    pub end: End,
    /// The first invariant or variant that proved false on the way.
    pub lapse: Option<Lapse>,
}

#[derive(Clone, Debug)]
pub enum Decision {
    /// 0 for the left side of an `or`, and 1 for the right.
    Side(usize),
    Input(IBig),
}

pub enum End {
    /// It met the postcondition, or has no final state.
    Harmless,
    /// It was still going when the work allowed ran out.
    Unfinished,
    /// It faulted, or missed the postcondition.
    Broken(Lapse),
}

/// An obligation that was false in a state that a run reached.
pub struct Lapse {
    pub kind: Kind,
    pub span: Span,
    pub state: State,
}

/// The most telling run that is found from the `leads`, then from many small states, then from a few large ones.
pub fn search(triple: &Triple, leads: Vec<Lead>) -> Result<Option<Trial>> {
    const LEAD_EFFORT: usize = 400_000;
    // For each run, how large its random values may be and how much work it may take.
    let short_runs = (0..60).map(|round| (2 + round * round / 100, 5000));
    let long_runs = [50, 75, 100, 150, 200, 300, 500, 1000, 2000].map(|reach| (reach, 50_000));
    let (inputs, mut chance, mut budget) = (triple.inputs()?, Rng::with_seed(0), Budget::SMALL);
    let (mut leads, mut best) = (leads.into_iter(), None);
    for (reach, effort) in short_runs.chain(long_runs) {
        let (lead, effort) = match leads.next() {
            Some(lead) => (lead, LEAD_EFFORT),
            None if budget.is_spent() => break,
            None => {
                let start = guess(triple, &inputs, reach, &mut chance, &mut budget)?;
                (Lead { start, ..Lead::default() }, effort)
            }
        };
        let mut allowance = Budget::of(effort);
        let state =
            inputs.iter().map(|name| (name.clone(), lead.start.get(name).cloned().unwrap_or_default()));
        let runner = Runner {
            state: state.collect(),
            lead,
            reach,
            chance: &mut chance,
            decisions: vec![],
            lapse: None,
            budget: &mut allowance,
        };
        match answered(runner.run(triple))?.flatten() {
            Some(trial) if matches!(trial.end, End::Broken(_)) => return Ok(Some(trial)),
            Some(trial) if trial.lapse.is_some() => best = best.or(Some(trial)),
            _ => {}
        }
    }
    Ok(best)
}

/// A state that meets the precondition, in which as many inputs as it allows have random values.
fn guess(
    triple: &Triple,
    inputs: &BTreeSet<Name>,
    reach: i64,
    chance: &mut Rng,
    budget: &mut Budget,
) -> Result<State> {
    // Loops mostly count up to their inputs, so large positive values tell the most.
    let mut value =
        || if chance.bool() { chance.i64(reach / 2..=reach) } else { chance.i64(-reach / 2..=reach) };
    let mut wishes: Vec<Formula> =
        inputs.iter().map(|name| Term::variable(name).equals(Term::number(value()))).collect();
    chance.shuffle(&mut wishes);
    loop {
        let wanted = Formula::all(wishes.clone()).and(triple.precondition.formula.clone());
        match answered(prover::satisfy(&wanted, budget))?.flatten() {
            Some(state) => return Ok(state),
            None if wishes.is_empty() => return Ok(State::new()),
            None => wishes.truncate(wishes.len() * 3 / 4),
        }
    }
}

/// Why a run does not go on.
enum Halt {
    Aborted,
    Faulted(Lapse),
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}

/// A run that also watches the annotations.
struct Runner<'a> {
    state: State,
    lead: Lead,
    /// How large a random input may be.
    reach: i64,
    chance: &'a mut Rng,
    decisions: Vec<Decision>,
    lapse: Option<Lapse>,
    budget: &'a mut Budget,
}

impl Runner<'_> {
    /// `None` if the start does not meet the precondition.
    fn run(mut self, triple: &Triple) -> Attempt<Option<Trial>> {
        if !self.holds(&triple.precondition.formula)? {
            return Ok(None);
        }
        let start = self.state.clone();
        let end = match self.command(&triple.command) {
            Ok(()) if self.holds(&triple.postcondition.formula)? => End::Harmless,
            Ok(()) => End::Broken(self.lapse(Kind::Postcondition, triple.postcondition.span)),
            Err(Halt::Aborted) => End::Harmless,
            Err(Halt::Faulted(lapse)) => End::Broken(lapse),
            Err(Halt::Stopped(Stop::GaveUp(_))) => End::Unfinished,
            Err(Halt::Stopped(alarm)) => return Err(alarm),
        };
        Ok(Some(Trial { start, decisions: self.decisions, end, lapse: self.lapse }))
    }

    fn command(&mut self, command: &Command) -> Result<(), Halt> {
        self.budget.spend(1)?;
        match &command.action {
            Action::Skip => {}
            Action::Assign(name, value) => drop(self.assign(name, value)?),
            Action::Print(checks) => self.check(checks)?,
            Action::Read(name) => {
                let input = self.decide(command, -self.reach..=self.reach);
                self.decisions.push(Decision::Input(input.clone()));
                self.state.insert(name.clone(), input);
            }
            Action::Abort(checks) => return self.check(checks).and(Err(Halt::Aborted)),
            Action::Sequence(parts) => parts.iter().try_for_each(|part| self.command(part))?,
            Action::If(test, branches) => {
                let side = usize::from(!self.test(test)?);
                self.command(&branches[side])?;
            }
            Action::Choice(branches) => {
                let side = usize::from(self.decide(command, 0..=1) > IBig::ZERO);
                self.decisions.push(Decision::Side(side));
                self.command(&branches[side])?;
            }
            Action::Declare(name, value, body) => {
                let outer = self.assign(name, value)?;
                self.command(body)?;
                self.state.remove(name);
                self.state.extend(outer.map(|value| (name.clone(), value)));
            }
            Action::While(repeat) => self.repeat(repeat)?,
        }
        Ok(())
    }

    fn repeat(&mut self, Loop { test, invariant, variant, body, .. }: &Loop) -> Result<(), Halt> {
        self.watch(Kind::Entry, invariant.span, &invariant.formula)?;
        while self.test(test)? {
            let before = variant
                .as_ref()
                .map(|variant| prover::value(&variant.value, &self.state, self.budget))
                .transpose()?;
            self.command(body)?;
            self.watch(Kind::Preserved, invariant.span, &invariant.formula)?;
            if let Some((variant, before)) = variant.as_ref().zip(before) {
                self.watch(Kind::Decreases, variant.span, &descent(&Term::Number(before), &variant.value))?;
            }
        }
        Ok(())
    }

    fn watch(&mut self, kind: Kind, span: Span, formula: &Formula) -> Attempt<()> {
        const EFFORT: usize = 2000;
        if self.lapse.is_none()
            && self.budget.lend(EFFORT, |budget| prover::holds(formula, &self.state, budget))? == Some(false)
        {
            self.lapse = Some(self.lapse(kind, span));
        }
        Ok(())
    }

    fn decide(&mut self, command: &Command, range: std::ops::RangeInclusive<i64>) -> IBig {
        self.lead.decisions.get(&command.site()).cloned().unwrap_or_else(|| self.chance.i64(range).into())
    }

    /// Gives the value that it replaces.
    fn assign(&mut self, name: &Name, value: &Meaning<Term>) -> Result<Option<IBig>, Halt> {
        self.check(&value.checks)?;
        let value = prover::value(&value.value, &self.state, self.budget)?;
        Ok(self.state.insert(name.clone(), value))
    }

    fn test(&mut self, test: &Meaning<Formula>) -> Result<bool, Halt> {
        self.check(&test.checks)?;
        Ok(self.holds(&test.value)?)
    }

    fn check(&mut self, checks: &[Claim]) -> Result<(), Halt> {
        for Claim { formula, span, danger } in checks {
            if let (false, Some(danger)) = (self.holds(formula)?, danger) {
                return Err(Halt::Faulted(self.lapse(Kind::Avoids(*danger), *span)));
            }
        }
        Ok(())
    }

    fn holds(&mut self, formula: &Formula) -> Attempt<bool> {
        prover::holds(formula, &self.state, self.budget)
    }

    fn lapse(&self, kind: Kind, span: Span) -> Lapse {
        Lapse { kind, span, state: self.state.clone() }
    }
}
