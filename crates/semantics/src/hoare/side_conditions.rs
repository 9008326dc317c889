//! The implications that a derivation rests on.
//!
//! `:verify` keeps what is known about the variables that a loop leaves alone. A derivation has to say so:
//! such facts are the loop's *frame*, which holds before, during and after it.

use super::findings::Findings;
use super::logic::Formula;
use super::program::Triple;
use super::prover::Budget;
use super::simplify::simplify;
use super::verdict::{Judge, Verdict, plainly_follows};
use semlab_syntax::while_::Command;
use semlab_syntax::{Name, Result};
use std::collections::BTreeSet;

pub struct SideCondition {
    pub premise: Formula,
    pub conclusion: Formula,
    /// `None` while the loop around it may still add a frame.
    pub verdict: Option<Verdict>,
}

pub struct SideConditions<'j> {
    list: Vec<SideCondition>,
    judge: &'j mut Judge,
    /// The conjuncts of the precondition that no command can affect.
    constants: Vec<Formula>,
    /// Whether the triple has been proved, so that some frame is sure to be enough.
    is_valid: bool,
    /// Whether some frame was picked for being short, and may ask for more than the loop needs.
    has_guessed_frame: bool,
    abbreviations: usize,
}

impl SideCondition {
    pub fn formula(&self) -> Formula {
        self.premise.clone().implies(self.conclusion.clone())
    }
}

impl<'j> SideConditions<'j> {
    /// For a command with no precondition.
    pub fn new(judge: &'j mut Judge) -> Self {
        let (list, constants) = (vec![], vec![]);
        SideConditions { list, judge, constants, is_valid: false, has_guessed_frame: false, abbreviations: 0 }
    }

    pub fn of_triple(judge: &'j mut Judge, triple: &Triple, findings: &Findings) -> Self {
        let commands = triple.command.source.subcommands();
        let targets: BTreeSet<Name> = commands.filter_map(Command::target).cloned().collect();
        let given = triple.precondition.formula.conjuncts().iter();
        let constants = given.filter(|fact| fact.variables().is_disjoint(&targets)).cloned().collect();
        SideConditions { constants, is_valid: findings.is_valid(), ..SideConditions::new(judge) }
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    pub fn add(&mut self, premise: Formula, conclusion: Formula) -> usize {
        self.list.push(SideCondition { premise, conclusion, verdict: None });
        self.list.len() - 1
    }

    pub fn note_abbreviation(&mut self) {
        self.abbreviations += 1;
    }

    /// Settles the conditions of a loop, those from `first` on, and gives the frame that they need.
    pub fn frame(&mut self, first: usize, changes: &BTreeSet<Name>) -> Result<Formula> {
        let mut frame: Vec<Formula> = Vec::new();
        for index in first..self.list.len() {
            let SideCondition { premise, conclusion, verdict: None } = &self.list[index] else { continue };
            let (premise, conclusion) = (premise.clone(), conclusion.clone());
            let (help, verdict) = self.settle(&premise, &conclusion, changes)?;
            for fact in help.conjuncts() {
                frame.extend((!frame.contains(fact)).then(|| fact.clone()));
            }
            self.list[index] =
                SideCondition { premise: help.and(premise), conclusion, verdict: Some(verdict) };
        }
        Ok(Formula::all(frame))
    }

    /// The least help that proves the implication, of those that do not mention `changes`.
    fn settle(
        &mut self,
        premise: &Formula,
        conclusion: &Formula,
        changes: &BTreeSet<Name>,
    ) -> Result<(Formula, Verdict)> {
        let alone = self.decide(premise, conclusion)?;
        if alone.is_proved() || (self.is_too_long() && !self.is_valid) {
            return Ok((Formula::TRUE, alone));
        }
        let unchanged = conclusion.conjuncts().iter().filter(|part| part.variables().is_disjoint(changes));
        let mut facts: Vec<Formula> = unchanged.chain(&self.constants).cloned().collect();
        let helped = |facts: &[Formula]| Formula::all(facts.iter().chain([premise]).cloned());
        let verdict =
            if facts.is_empty() { alone.clone() } else { self.decide(&helped(&facts), conclusion)? };
        if verdict.is_proved() {
            let mut budget = Budget::FULL;
            for index in (0..facts.len()).rev() {
                let fact = facts.remove(index);
                if !plainly_follows(&helped(&facts), conclusion, &mut budget)? {
                    facts.insert(index, fact);
                }
            }
            self.has_guessed_frame |= facts.iter().any(|fact| !self.constants.contains(fact));
            return Ok((Formula::all(facts), verdict));
        }
        if !self.is_valid {
            return Ok((Formula::TRUE, alone));
        }
        // The weakest frame of all: that the implication holds whatever the loop does.
        let implication = premise.clone().implies(conclusion.clone());
        let changed = &implication.variables() & changes;
        let always = changed.into_iter().rev().fold(implication, |body, name| Formula::for_all(name, body));
        let mut budget = Budget::SMALL;
        Ok((simplify(&always, &mut budget)?, Verdict::Proved(None)))
    }

    /// Written out, each abbreviation may be many times longer than the one before.
    fn is_too_long(&self) -> bool {
        self.abbreviations > 3
    }

    fn decide(&mut self, premise: &Formula, conclusion: &Formula) -> Result<Verdict> {
        if self.is_too_long() {
            return Ok(Verdict::Unknown("it is too long to be decided on its own".to_owned()));
        }
        self.judge.decide(premise, conclusion)
    }

    /// With a verdict for each.
    pub fn finish(mut self) -> Result<Vec<SideCondition>> {
        for index in 0..self.list.len() {
            let SideCondition { premise, conclusion, verdict: None } = &self.list[index] else { continue };
            // What is left says that the precondition implies the weakest one, as `:verify` has proved.
            let is_known = self.is_too_long() && self.is_valid && !self.has_guessed_frame;
            let verdict = if is_known {
                Verdict::Proved(None)
            } else {
                self.decide(&premise.clone(), &conclusion.clone())?
            };
            self.list[index].verdict = Some(verdict);
        }
        Ok(self.list)
    }
}
