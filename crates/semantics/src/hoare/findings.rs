//! All that `:verify` finds out about a triple, before any of it is put into words.

use super::logic::{State, Substitution, Term};
use super::obligations::{self, Landmark, Obligation, Obligations};
use super::program::Triple;
use super::prover::{self, Budget, answered};
use super::trial::{self, End, Lapse, Lead, Trial};
use super::verdict::{Judge, Verdict};
use semlab_syntax::Result;

pub struct Findings {
    pub checked: Vec<(Obligation, Verdict)>,
    /// A run that breaks the triple, or else one of its annotations.
    pub trial: Option<Trial>,
}

impl Findings {
    pub fn of(triple: &Triple, judge: &mut Judge) -> Result<Findings> {
        const MOST_LEADS: usize = 4;
        let Obligations { list, start, decisions } = obligations::generate(triple)?;
        let (mut checked, mut leads) = (Vec::new(), Vec::new());
        for obligation in list {
            let verdict = judge.decide(&obligation.facts(), &obligation.goal())?;
            if let Verdict::Refuted(solution) = &verdict
                && leads.len() < MOST_LEADS
            {
                // The state at a loop's test is often a good one to start in, too.
                let later = last_landmark(&obligation, solution)?.map(|landmark| &landmark.store);
                for store in [&start].into_iter().chain(later.filter(|store| **store != start)) {
                    let decided = decisions
                        .iter()
                        .filter_map(|(site, name)| Some((*site, solution.get(name)?.clone())));
                    leads.push(Lead { start: values(store, solution), decisions: decided.collect() });
                }
            }
            checked.push((obligation, verdict));
        }
        let mut findings = Findings { checked, trial: None };
        if !findings.is_valid() {
            findings.trial = trial::search(triple, leads)?;
        }
        Ok(findings)
    }

    pub fn is_valid(&self) -> bool {
        self.checked.iter().all(|(_, verdict)| verdict.is_proved())
    }

    pub fn refuted(&self) -> impl Iterator<Item = (&Obligation, &State)> {
        self.checked.iter().filter_map(|(obligation, verdict)| match verdict {
            Verdict::Refuted(solution) => Some((obligation, solution)),
            _ => None,
        })
    }

    /// What the trial shows to be false.
    pub fn lapse(&self) -> Option<&Lapse> {
        self.trial.as_ref().and_then(|trial| match &trial.end {
            End::Broken(lapse) => Some(lapse),
            End::Harmless | End::Unfinished => trial.lapse.as_ref(),
        })
    }
}

/// The last landmark that the counterexample passes on its way to the obligation.
pub fn last_landmark<'a>(obligation: &'a Obligation, solution: &State) -> Result<Option<&'a Landmark>> {
    let mut budget = Budget::FULL;
    'landmarks: for landmark in obligation.landmarks.iter() {
        for turn in landmark.turns.iter() {
            if answered(prover::holds(turn, solution, &mut budget))? != Some(true) {
                continue 'landmarks;
            }
        }
        return Ok(Some(landmark));
    }
    Ok(None)
}

/// The values that a counterexample gives to the versions in `store`. The others play no part in it.
pub fn values(store: &Substitution, solution: &State) -> State {
    let known = store.iter().filter_map(|(name, version)| match version {
        Term::Variable(version) => Some((name.clone(), solution.get(version)?.clone())),
        _ => None,
    });
    known.collect()
}
