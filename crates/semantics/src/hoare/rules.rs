//! The rules of Hoare logic, applied backwards from the postcondition.

use super::logic::{Abbreviation, Formula, Substitution, Term, unused_name};
use super::meaning::conjunction;
use super::obligations::descent;
use super::program::{Action, Command, Loop};
use super::prover::Budget;
use super::side_conditions::SideConditions;
use super::simplify::simplify;
use semlab_syntax::{Name, Result, limits};
use std::collections::BTreeSet;
use std::rc::Rc;

pub const CONSEQUENCE: &str = "conseq";

/// A proof of `{pre} command {post}`.
pub struct Derivation<'a> {
    pub rule: &'static str,
    pub pre: Formula,
    pub command: &'a Command,
    pub post: Formula,
    pub premises: Vec<Premise<'a>>,
}

pub enum Premise<'a> {
    Triple(Derivation<'a>),
    /// An implication, by its place among the side conditions.
    Side(usize),
}

impl Derivation<'_> {
    /// Its side conditions, in the order of the program.
    pub fn sides(&self) -> Vec<usize> {
        let (mut found, mut pending) = (Vec::new(), Vec::from_iter(self.premises.iter().rev()));
        while let Some(premise) = pending.pop() {
            match premise {
                Premise::Side(index) => found.push(*index),
                Premise::Triple(inner) => pending.extend(inner.premises.iter().rev()),
            }
        }
        found
    }
}

pub struct Rules<'j> {
    pub sides: SideConditions<'j>,
    pub abbreviations: Vec<Rc<Abbreviation>>,
    /// The names that a new one must differ from.
    taken: BTreeSet<Name>,
    /// With a budget, a long assertion is simplified before it is given a name.
    simplifying: Option<Budget>,
}

impl<'j> Rules<'j> {
    pub fn new(sides: SideConditions<'j>, taken: BTreeSet<Name>) -> Self {
        Rules { sides, abbreviations: vec![], taken, simplifying: None }
    }

    /// For `:wp`, which shows only the result. In a proof tree, each assertion must be what its rule makes it.
    pub fn simplifying(self) -> Self {
        Rules { simplifying: Some(Budget::MEDIUM), ..self }
    }

    /// The precondition simplified, and written out if it is a mere name.
    pub fn for_reading(&mut self, pre: &Formula) -> Result<Formula> {
        let mut budget = Budget::MEDIUM;
        match pre {
            Formula::Named(named, pending) if pending.is_empty() => {
                self.abbreviations.pop_if(|last| last == named);
                simplify(&named.formula, &mut budget)
            }
            _ => simplify(pre, &mut budget),
        }
    }

    /// Derives `{pre} command {post}`.
    pub fn between<'a>(
        &mut self,
        pre: Formula,
        command: &'a Command,
        post: Formula,
    ) -> Result<Derivation<'a>> {
        limits::poll()?;
        let (rule, premises) = match &command.action {
            // {P} c1 {R}   {R} c2 {Q}  ⊢  {P} c1; c2 {Q}
            Action::Sequence(parts) if !parts.is_empty() => {
                let (middle, rest) = self.sequence(&parts[1..], post.clone())?;
                let first = self.between(pre.clone(), &parts[0], middle)?;
                ("seq", [Premise::Triple(first)].into_iter().chain(rest).collect())
            }
            // {P && b} c1 {Q}   {P && !b} c2 {Q}  ⊢  {P} if b then c1 else c2 {Q}
            Action::If(test, branches) => {
                let known = self.shortened(pre.clone())?;
                let mut premises = Vec::from_iter(self.side(&known, conjunction(&test.checks)));
                for (turn, branch) in [test.value.clone(), test.value.negated()].into_iter().zip(&**branches)
                {
                    premises.push(Premise::Triple(self.between(
                        known.clone().and(turn),
                        branch,
                        post.clone(),
                    )?));
                }
                ("if", premises)
            }
            // {P} c1 {Q}   {P} c2 {Q}  ⊢  {P} c1 or c2 {Q}
            Action::Choice(branches) => {
                let both = branches
                    .iter()
                    .map(|branch| self.between(pre.clone(), branch, post.clone()).map(Premise::Triple));
                ("or", both.collect::<Result<_>>()?)
            }
            _ => {
                let weakest = self.before(command, post)?;
                return Ok(self.strengthened(pre, weakest));
            }
        };
        Ok(Derivation { rule, pre, command, post, premises })
    }

    /// Derives `{P} command {post}` for the weakest `P` that the invariants allow.
    pub fn before<'a>(&mut self, command: &'a Command, post: Formula) -> Result<Derivation<'a>> {
        limits::poll()?;
        let (rule, pre, premises) = match &command.action {
            // {Q} skip {Q}
            Action::Skip => ("skip", post.clone(), vec![]),
            // {Q[x := e]} x := e {Q}
            Action::Assign(name, value) => {
                ("assign", conjunction(&value.checks).and(post.with(name, value.value.clone())?), vec![])
            }
            // {Q} print e {Q}
            Action::Print(checks) => ("print", conjunction(checks).and(post.clone()), vec![]),
            // {forall x. Q} read x {Q}
            Action::Read(name) => ("read", Formula::for_all(name.clone(), post.clone()), vec![]),
            // {true} fail {Q}
            Action::Abort(checks) => ("abort", conjunction(checks), vec![]),
            // {P} c1 {R}   {R} c2 {Q}  ⊢  {P} c1; c2 {Q}
            Action::Sequence(parts) => {
                let (pre, premises) = self.sequence(parts, post.clone())?;
                ("seq", pre, premises)
            }
            // {P1} c1 {Q}   {P2} c2 {Q}  ⊢  {(b ==> P1) && (!b ==> P2)} if b then c1 else c2 {Q}
            Action::If(test, branches) => {
                let ([then, otherwise], premises) = self.branches(branches, &post)?;
                let cases = [test.value.clone().implies(then), test.value.negated().implies(otherwise)];
                ("if", conjunction(&test.checks).and(Formula::all(cases)), premises)
            }
            // {P1} c1 {Q}   {P2} c2 {Q}  ⊢  {P1 && P2} c1 or c2 {Q}
            Action::Choice(branches) => {
                let (both, premises) = self.branches(branches, &post)?;
                ("or", Formula::all(both), premises)
            }
            // {P} c {Q[x := x1]}  ⊢  {P[x := e, x1 := x]} declare x = e in c {Q}, where x1 is new
            Action::Declare(name, value, body) => {
                let outer = self.new_name(name);
                let inside = self.before(body, post.with(name, Term::variable(&outer))?)?;
                let entering =
                    Substitution::from([(name.clone(), value.value.clone()), (outer, Term::variable(name))]);
                let pre = self.shortened(inside.pre.clone())?.substitute(&entering)?;
                ("declare", conjunction(&value.checks).and(pre), vec![Premise::Triple(inside)])
            }
            Action::While(repeat) => return self.repeat(command, repeat, post),
        };
        Ok(Derivation { rule, pre, command, post, premises })
    }

    // {I && b} c {I}  ⊢  {I} while b do c {I && !b}
    // {I && b && e = v} c {I && v >= 0 && e < v}  ⊢  the same, and the loop ends
    fn repeat<'a>(
        &mut self,
        command: &'a Command,
        repeat: &'a Loop,
        post: Formula,
    ) -> Result<Derivation<'a>> {
        let Loop { test, invariant, variant, body, changes } = repeat;
        let (invariant, mut changes) = (&invariant.formula, changes.clone());
        let first_side = self.sides.count();
        let mut premises = Vec::from_iter(self.side(invariant, conjunction(&test.checks)));
        let (mut start, mut end) = (invariant.clone().and(test.value.clone()), invariant.clone());
        if let Some(variant) = variant {
            let (old, is_defined) = (self.new_name("v"), conjunction(&variant.checks));
            premises.extend(self.side(&start, is_defined.clone()));
            start = start.and(variant.value.clone().equals(Term::variable(&old)));
            end = Formula::all([end, is_defined, descent(&Term::variable(&old), &variant.value)]);
            changes.insert(old);
        }
        premises.push(Premise::Triple(self.between(start, body, end)?));
        let exit = invariant.clone().and(test.value.negated());
        let weakening = self.side(&exit, post.clone());
        let frame = self.sides.frame(first_side, &changes)?;
        let rule = if frame == Formula::TRUE { "while" } else { "while, frame" };
        let pre = frame.clone().and(invariant.clone());
        let whole = Derivation { rule, pre: pre.clone(), command, post: frame.and(exit), premises };
        if whole.post == post {
            return Ok(whole);
        }
        let premises = [Premise::Triple(whole)].into_iter().chain(weakening).collect();
        Ok(Derivation { rule: CONSEQUENCE, pre, command, post, premises })
    }

    // P ==> P'   {P'} c {Q'}   Q' ==> Q  ⊢  {P} c {Q}
    fn strengthened<'a>(&mut self, pre: Formula, mut proof: Derivation<'a>) -> Derivation<'a> {
        if pre == proof.pre {
            return proof;
        }
        let side = Premise::Side(self.sides.add(pre.clone(), proof.pre.clone()));
        if proof.rule == CONSEQUENCE {
            proof.premises.insert(0, side);
            return Derivation { pre, ..proof };
        }
        let (command, post) = (proof.command, proof.post.clone());
        Derivation { rule: CONSEQUENCE, pre, command, post, premises: vec![side, Premise::Triple(proof)] }
    }

    fn sequence<'a>(
        &mut self,
        parts: &'a [Command],
        mut post: Formula,
    ) -> Result<(Formula, Vec<Premise<'a>>)> {
        let mut premises = Vec::new();
        for part in parts.iter().rev() {
            let proof = self.before(part, post)?;
            post = self.shortened(proof.pre.clone())?;
            premises.push(Premise::Triple(Derivation { pre: post.clone(), ..proof }));
        }
        premises.reverse();
        Ok((post, premises))
    }

    fn branches<'a>(
        &mut self,
        [left, right]: &'a [Command; 2],
        post: &Formula,
    ) -> Result<([Formula; 2], Vec<Premise<'a>>)> {
        let proofs = [self.before(left, post.clone())?, self.before(right, post.clone())?];
        Ok((proofs.each_ref().map(|proof| proof.pre.clone()), proofs.map(Premise::Triple).into()))
    }

    fn side<'a>(&mut self, premise: &Formula, conclusion: Formula) -> Option<Premise<'a>> {
        let is_needed = conclusion != Formula::TRUE && conclusion != *premise;
        is_needed.then(|| Premise::Side(self.sides.add(premise.clone(), conclusion)))
    }

    /// Each `if` doubles its postcondition, so a long one is given a name.
    fn shortened(&mut self, mut formula: Formula) -> Result<Formula> {
        const LONG: usize = 90;
        if let Some(budget) = self.simplifying.as_mut().filter(|_| formula.size() > LONG) {
            formula = simplify(&formula, budget)?;
        }
        if formula.size() <= LONG {
            return Ok(formula);
        }
        let abbreviation =
            Rc::new(Abbreviation { name: self.new_name("A"), variables: formula.variables(), formula });
        self.abbreviations.push(abbreviation.clone());
        self.sides.note_abbreviation();
        Ok(Formula::Named(abbreviation, Rc::default()))
    }

    fn new_name(&mut self, stem: &str) -> Name {
        let name = unused_name(stem, |name| self.taken.contains(name));
        self.taken.insert(name.clone());
        name
    }
}
