//! The obligations of a triple, found by running it on symbols.
//!
//! Each assignment makes a new version of its variable, so `x := x + 1` is the fact `x@1 = x@0 + 1`. The two
//! branches of an `if` meet again in one fact, which keeps the formulas as small as the program.

use super::logic::{Comparison, Danger, Formula, Substitution, Term};
use super::meaning::{Claim, Meaning, conjunction};
use super::program::{Action, Assertion, Command, Loop, Site, Triple};
use crate::chain::Chain;
use semlab_syntax::{Name, Result, Span, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Entry,
    Preserved,
    Decreases,
    Postcondition,
    Avoids(Danger),
}

pub struct Obligation {
    pub kind: Kind,
    pub span: Span,
    /// The parts of what must hold.
    pub claims: Vec<Claim>,
    facts: Chain<Formula>,
    /// The version that each variable has here.
    pub store: Substitution,
    /// The version of the variant before the body and after it.
    pub variant: Option<[Term; 2]>,
    /// The latest comes first.
    pub landmarks: Chain<Landmark>,
}

/// A point from which nothing is known about the variables but an assertion.
pub struct Landmark {
    pub place: Place,
    pub store: Substitution,
    /// The branches that lead to it.
    pub turns: Chain<Formula>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Start,
    Test,
    Body,
    Exit,
}

pub struct Obligations {
    pub list: Vec<Obligation>,
    /// The versions that the inputs have at the start.
    pub start: Substitution,
    /// What each `read` gets, and whether each `or` goes left (0) or right.
    pub decisions: Vec<(Site, Name)>,
}

impl Obligation {
    pub fn facts(&self) -> Formula {
        Formula::all(self.facts.oldest_first().cloned())
    }

    pub fn goal(&self) -> Formula {
        conjunction(&self.claims)
    }
}

pub fn generate(triple: &Triple) -> Result<Obligations> {
    let mut run = SymbolicRun::default();
    for name in triple.inputs()? {
        run.store.insert(name.clone(), Term::Variable(format!("{name}@0").into()));
    }
    let start = run.store.clone();
    run.assume(&triple.precondition.formula)?;
    run.mark(Place::Start);
    run.command(&triple.command)?;
    run.assert(Kind::Postcondition, &triple.postcondition)?;
    Ok(Obligations { list: run.obligations, start, decisions: run.decisions })
}

#[derive(Default)]
struct SymbolicRun {
    store: Substitution,
    facts: Chain<Formula>,
    turns: Chain<Formula>,
    landmarks: Chain<Landmark>,
    versions: usize,
    obligations: Vec<Obligation>,
    decisions: Vec<(Site, Name)>,
}

impl SymbolicRun {
    fn command(&mut self, command: &Command) -> Result<()> {
        limits::poll()?;
        match &command.action {
            Action::Skip => {}
            Action::Assign(name, value) => self.assign(name, value)?,
            Action::Print(checks) => self.check(checks)?,
            Action::Read(name) => {
                let input = self.renew(name);
                self.decisions.push((command.site(), input));
            }
            Action::Abort(checks) => {
                self.check(checks)?;
                self.facts.push(Formula::FALSE);
            }
            Action::Sequence(parts) => parts.iter().try_for_each(|part| self.command(part))?,
            Action::If(test, branches) => {
                self.check(&test.checks)?;
                self.branch(test.value.substitute(&self.store)?, branches)?;
            }
            Action::Choice(branches) => {
                let side = self.version("or");
                self.decisions.push((command.site(), side.clone()));
                self.branch(Term::Variable(side).is(Comparison::AtMost, Term::number(0)), branches)?;
            }
            Action::Declare(name, value, body) => {
                let outer = self.store.get(name).cloned();
                self.assign(name, value)?;
                self.command(body)?;
                self.store.remove(name);
                self.store.extend(outer.map(|version| (name.clone(), version)));
            }
            Action::While(repeat) => self.repeat(repeat)?,
        }
        Ok(())
    }

    fn assign(&mut self, name: &Name, value: &Meaning<Term>) -> Result<()> {
        let value = self.evaluate(value)?;
        let version = self.renew(name);
        self.facts.push(Term::Variable(version).equals(value));
        Ok(())
    }

    fn branch(&mut self, test: Formula, [left, right]: &[Command; 2]) -> Result<()> {
        let (mut left_facts, left_store) = self.aside(test.clone(), |run| run.command(left))?;
        let (mut right_facts, right_store) = self.aside(test.negated(), |run| run.command(right))?;
        // A variable that only one branch has is not an input, so it is assigned again before any use.
        for (name, left) in left_store {
            if let Some(right) = right_store.get(&name).filter(|right| **right != left) {
                let joined = Term::Variable(self.renew(&name));
                left_facts.push(joined.clone().equals(left));
                right_facts.push(joined.equals(right.clone()));
            }
        }
        self.facts.push(Formula::any([Formula::all(left_facts), Formula::all(right_facts)]));
        Ok(())
    }

    /// One turn of the loop stands for all: it starts from any state that the invariant allows.
    fn repeat(&mut self, Loop { test, invariant, variant, body, changes }: &Loop) -> Result<()> {
        self.assert(Kind::Entry, invariant)?;
        changes.iter().for_each(|name| drop(self.renew(name)));
        self.assume(&invariant.formula)?;
        self.mark(Place::Test);
        self.check(&test.checks)?;
        let goes_on = test.value.substitute(&self.store)?;
        self.aside(goes_on.clone(), |run| {
            run.mark(Place::Body);
            let before = variant.as_ref().map(|variant| run.evaluate(variant)).transpose()?;
            run.command(body)?;
            run.assert(Kind::Preserved, invariant)?;
            variant.iter().zip(before).try_for_each(|(variant, before)| run.decreases(variant, before))
        })?;
        self.facts.push(goes_on.negated());
        self.mark(Place::Exit);
        Ok(())
    }

    fn decreases(&mut self, variant: &Meaning<Term>, before: Term) -> Result<()> {
        let after = self.evaluate(variant)?;
        let claim = Claim { formula: descent(&before, &after), span: variant.span, danger: None };
        self.oblige(Kind::Decreases, variant.span, vec![claim], Some([before, after]));
        Ok(())
    }

    /// Does `work` where `turn` holds, and comes back with the facts that it found and the store that it left.
    fn aside(
        &mut self,
        turn: Formula,
        work: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<(Vec<Formula>, Substitution)> {
        let (facts, store) = (self.facts.clone(), self.store.clone());
        self.facts.push(turn.clone());
        self.turns.push(turn);
        work(self)?;
        self.turns.pop();
        let mut found: Vec<Formula> =
            self.facts.iter().take(self.facts.len() - facts.len()).cloned().collect();
        found.reverse();
        self.facts = facts;
        Ok((found, std::mem::replace(&mut self.store, store)))
    }

    fn evaluate(&mut self, expression: &Meaning<Term>) -> Result<Term> {
        self.check(&expression.checks)?;
        expression.value.substitute(&self.store)
    }

    /// A run gets past a check only if it holds.
    fn check(&mut self, checks: &[Claim]) -> Result<()> {
        for check in checks {
            let claims = self.here(std::slice::from_ref(check))?;
            if let Some(danger) = check.danger {
                self.oblige(Kind::Avoids(danger), check.span, claims, None);
            }
            self.assume(&check.formula)?;
        }
        Ok(())
    }

    fn assert(&mut self, kind: Kind, assertion: &Assertion) -> Result<()> {
        self.oblige(kind, assertion.span, self.here(&assertion.claims)?, None);
        Ok(())
    }

    fn assume(&mut self, formula: &Formula) -> Result<()> {
        self.facts.push(formula.substitute(&self.store)?);
        Ok(())
    }

    fn here(&self, claims: &[Claim]) -> Result<Vec<Claim>> {
        claims
            .iter()
            .map(|claim| Ok(Claim { formula: claim.formula.substitute(&self.store)?, ..*claim }))
            .collect()
    }

    fn oblige(&mut self, kind: Kind, span: Span, claims: Vec<Claim>, variant: Option<[Term; 2]>) {
        let (facts, store, landmarks) = (self.facts.clone(), self.store.clone(), self.landmarks.clone());
        self.obligations.push(Obligation { kind, span, claims, facts, store, variant, landmarks });
    }

    fn mark(&mut self, place: Place) {
        self.landmarks.push(Landmark { place, store: self.store.clone(), turns: self.turns.clone() });
    }

    /// Gives `name` a new version, of which nothing is known.
    fn renew(&mut self, name: &Name) -> Name {
        let version = self.version(name);
        self.store.insert(name.clone(), Term::variable(&version));
        version
    }

    fn version(&mut self, name: &str) -> Name {
        self.versions += 1;
        format!("{name}@{}", self.versions).into()
    }
}

/// What a turn of the loop must do to its variant. No integer can do this for ever.
pub fn descent(before: &Term, after: &Term) -> Formula {
    let is_natural = before.clone().is(Comparison::AtLeast, Term::number(0));
    is_natural.and(after.clone().is(Comparison::Less, before.clone()))
}
