//! Big steps, from the same rules. Each part that a rule needs is a premise, and so is the term it steps to:
//!
//! ```text
//! f ⇓ λx. e    a ⇓ v    e[v/x] ⇓ r
//! ──────────────────────────────── beta
//!             f a ⇓ r
//! ```

use super::bindings::FLOAT;
use super::display::Bindings;
use super::machine::{MOVES_PER_HIDDEN_STEP, Machine, Move};
use super::program::Program;
use super::reduce::{Access, Action, Demand, Rules, Sight};
use super::store::Store;
use super::term::{Form, Rule, Shape, Style, Term};
use crate::answer::Answer;
use crate::stepping::{BigStep, Conclusion, Effects, Stop, most_hidden_steps, too_many_hidden_steps};
use semlab_syntax::{Text, limits};
use std::rc::Rc;

pub struct Derivation {
    pub program: Rc<Program>,
    pub term: Term,
}

impl BigStep for Derivation {
    fn evaluate(&self, effects: &mut Effects) -> Result<Answer, Stop> {
        let hidden_moves = most_hidden_steps().saturating_mul(MOVES_PER_HIDDEN_STEP);
        let mut prover = Prover { program: self.program.clone(), store: Store::default(), hidden_moves };
        let result = prover.judge(&self.term, Demand::Full, effects)?;
        Ok(self.program.answer(&result)?)
    }
}

struct Prover {
    program: Rc<Program>,
    store: Store,
    /// How many more may be made.
    hidden_moves: usize,
}

/// A term whose premises are proved.
enum Ready {
    Value(Term),
    Steps { from: Term, rule: Rule, to: Term },
}

impl Prover {
    /// Proves `term ⇓ v`.
    fn judge(&mut self, term: &Term, demand: Demand, effects: &mut Effects) -> Result<Term, Stop> {
        effects.judge(self.text(term), |effects| match self.prepare(term.clone(), demand, effects)? {
            Ready::Value(value) => Ok(self.conclusion("value", value)),
            Ready::Steps { rule, to, .. } => self.conclude(&rule, &to, demand, effects),
        })
    }

    fn conclude(
        &mut self,
        rule: &Rule,
        to: &Term,
        demand: Demand,
        effects: &mut Effects,
    ) -> Result<Conclusion<Term>, Stop> {
        let value = self.premise(to, demand, effects)?;
        Ok(self.conclusion(&if rule.name == FLOAT { "let".to_owned() } else { rule.to_string() }, value))
    }

    fn conclusion(&self, rule: &str, value: Term) -> Conclusion<Term> {
        Conclusion { rule: rule.to_owned(), shown: self.text(&value), result: value }
    }

    /// Leaves out `v ⇓ v`, which says nothing.
    fn premise(&mut self, term: &Term, demand: Demand, effects: &mut Effects) -> Result<Term, Stop> {
        let is_wrapper = matches!(
            (term.form(), term.parts()),
            (Form::Unfolding(..) | Form::AfterBindings, _) | (Form::Inside(..), [_])
        );
        if !is_wrapper && self.machine(term, demand, Sight::Shown).has_work() {
            self.judge(term, demand, effects)
        } else {
            self.merge(term, demand, effects)
        }
    }

    /// Adds the premises of `term` to the open judgement. It gets one of its own only if it takes a step.
    fn merge(&mut self, term: &Term, demand: Demand, effects: &mut Effects) -> Result<Term, Stop> {
        match self.prepare(term.clone(), demand, effects)? {
            Ready::Value(value) => Ok(value),
            Ready::Steps { from, rule, to } => {
                effects.judge(self.text(&from), |effects| self.conclude(&rule, &to, demand, effects))
            }
        }
    }

    fn prepare(&mut self, mut term: Term, demand: Demand, effects: &mut Effects) -> Result<Ready, Stop> {
        loop {
            limits::poll()?;
            let access = Access::Live(effects);
            let mut rules = Rules {
                program: &self.program,
                store: &mut self.store,
                access,
                sight: Sight::Shown,
                ticks: false,
            };
            let action = rules.action(&term, demand)?;
            if rules.ticks {
                effects.tick();
            }
            term = match action {
                Action::Done => return Ok(Ready::Value(term)),
                Action::Step(rule, to) => return Ok(Ready::Steps { from: term, rule, to }),
                Action::Silent(next) => next,
                Action::Need(path, demand) => {
                    let part = term.part_at(&path);
                    let value = match Sight::Shown.within(&term) {
                        Sight::Shown if is_spine(&term, &path) => self.merge(part, demand, effects)?,
                        Sight::Shown => self.premise(part, demand, effects)?,
                        hidden => self.run_unseen(part, demand, hidden, effects)?,
                    };
                    term.with_part_at(&path, value)
                }
            };
        }
    }

    fn run_unseen(
        &mut self,
        term: &Term,
        demand: Demand,
        sight: Sight,
        effects: &mut Effects,
    ) -> Result<Term, Stop> {
        let mut machine = self.machine(term, demand, sight);
        loop {
            self.hidden_moves = self.hidden_moves.checked_sub(1).ok_or_else(too_many_hidden_steps)?;
            let (made, ticks) = machine.advance(Access::Live(effects))?;
            if ticks {
                effects.tick();
            }
            if let Move::Finished = made {
                self.store = machine.store;
                return Ok(machine.focus);
            }
        }
    }

    fn machine(&self, term: &Term, demand: Demand, sight: Sight) -> Machine {
        Machine::new(self.program.clone(), self.store.clone(), term.clone(), demand, sight)
    }

    fn text(&self, term: &Term) -> Text {
        self.machine(term, Demand::Top, Sight::Shown).picture(false).text(Bindings::OfValues)
    }
}

/// Whether a reader takes the part as belonging to `parent` itself: `f a` in `f a b`, the rest of a list
/// that is written out, or the cell that a variable stands for.
fn is_spine(parent: &Term, path: &[usize]) -> bool {
    match (parent.form(), parent.part_at(path).form()) {
        (_, Form::Shared(_)) => true,
        (Form::Apply(_), Form::Apply(site)) => path == [0] || site.style == Style::Infix,
        (Form::Data(Shape::Cons), Form::Apply(_) | Form::Data(_)) => path == [1],
        _ => false,
    }
}
