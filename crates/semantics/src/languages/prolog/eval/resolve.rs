//! Calling a predicate: finding the clause whose head matches, and leaving a choice if another may.

use super::choice::Moment;
use super::code::Instruction;
use super::{Alternative, Clause, Machine, Next, Outcome, Purpose};
use crate::languages::prolog::builtins::Action;
use crate::languages::prolog::database::{Cursor, Keys, PredicateId, Status};
use crate::languages::prolog::terms::Cell;
use std::rc::Rc;

impl Machine<'_> {
    /// Mostly the first argument alone picks the clause. If its body is just one call, that follows at once.
    #[inline(never)]
    pub(super) fn call(&mut self, mut id: PredicateId) -> Outcome<Next> {
        const LONGEST_RUN: usize = 100;
        if self.heap.cells.len() > self.collect_at {
            self.collect_garbage()?;
        }
        for _ in 0..LONGEST_RUN {
            let predicate = &self.database[id];
            if matches!(predicate.status, Status::Undefined | Status::Tabled(_)) {
                return self.call_without_clauses(id);
            }
            let first = self.arguments.first().map_or(Cell::NIL, |argument| self.heap.resolve(*argument));
            let Some(clause) = predicate.clauses.only_candidate(&self.heap, first).cloned() else {
                return self.resolve(id, Cursor::start(self.database.generation));
            };
            if !self.head_matches(&clause) {
                return Ok(Next::Backtrack);
            }
            match &clause.body[..] {
                [Instruction::Call { predicate, arguments, resumption: None }] => {
                    self.place = clause.span;
                    self.set_arguments(arguments);
                    id = *predicate;
                }
                _ => return self.execute(&clause, 0, self.choices.len()),
            }
        }
        Ok(Next::Call(id))
    }

    #[inline(never)]
    fn call_without_clauses(&mut self, id: PredicateId) -> Outcome<Next> {
        let predicate = &self.database[id];
        match (predicate.builtin, predicate.fallback) {
            _ if predicate.status != Status::Undefined => {
                let goal = self.heap.compound(predicate.functor.name(), &self.arguments);
                Ok(self.library_call("$tabled", &[goal]))
            }
            (Some(builtin), _) => match builtin.action {
                Action::Control(control) => {
                    control(self).map_err(|error| self.signed(error, builtin.name, builtin.arity))
                }
                _ => Ok(Next::after(self.perform(builtin)?)),
            },
            (None, Some(library)) => Ok(Next::Call(library)),
            (None, None) if self.database.flags.unknown_fails => Ok(Next::Backtrack),
            (None, None) => Err(self.unknown_procedure(predicate.functor)),
        }
    }

    /// Runs the first clause from `cursor` on whose head matches. Those that do not match cost no choice.
    #[inline(never)]
    pub fn resolve(&mut self, predicate: PredicateId, mut cursor: Cursor) -> Outcome<Next> {
        let keys = Keys::of(&self.heap, self.arguments.iter().copied());
        let (start, barrier, boundary) = (Moment::of(&self.heap), self.choices.len(), self.heap.boundary);
        while let Some((entry, following)) = self.database[predicate].clauses.select(&keys, cursor) {
            let clause = entry.clause.clone();
            let Some(from) = following else { return self.run_only_clause(&clause) };
            (cursor.from, self.heap.boundary) = (from, start.heap_length);
            if self.head_matches(&clause) {
                self.push_choice_from(start, Alternative::Clauses(predicate, cursor, Purpose::Run));
                return self.execute(&clause, 0, barrier);
            }
            start.restore(&mut self.heap);
            self.heap.boundary = boundary;
        }
        Ok(Next::Backtrack)
    }

    /// For a clause that no other follows.
    pub(super) fn run_only_clause(&mut self, clause: &Rc<Clause>) -> Outcome<Next> {
        if self.head_matches(clause) {
            self.execute(clause, 0, self.choices.len())
        } else {
            Ok(Next::Backtrack)
        }
    }

    #[inline(always)]
    fn head_matches(&mut self, clause: &Clause) -> bool {
        if self.slots.len() < clause.slots {
            self.slots.resize(clause.slots, Cell::NIL);
        }
        let slots = &mut self.slots[..];
        for (pattern, argument) in clause.head.iter().zip(&self.arguments) {
            if !pattern.matches(*argument, &mut self.heap, slots) {
                return false;
            }
        }
        self.heap.constraints_hold()
    }
}
