//! The terms of a clause become patterns and formulas, and its variables get slots.

use super::{Compiler, Tenant};
use crate::languages::prolog::builtins;
use crate::languages::prolog::eval::Outcome;
use crate::languages::prolog::eval::code::{Arguments, Formula, Quick};
use crate::languages::prolog::eval::pattern::{Leaf, Pattern, Slot};
use crate::languages::prolog::terms::Cell;

/// A term that is deeper, or comes after more parts, is copied whole.
const DEEPEST_PATTERN: usize = 32;
const MOST_PARTS: usize = 10_000;

impl Compiler<'_, '_> {
    pub(super) fn formula(&mut self, term: Cell) -> Outcome<Formula> {
        Ok(Formula { quick: self.quick(term, 0), term: self.pattern(term, 0)? })
    }

    fn quick(&mut self, term: Cell, depth: usize) -> Quick {
        self.parts += 1;
        if let Some(slot) = self.made_slot(term) {
            return Quick::Variable(slot);
        }
        let (name, arguments) = self.machine.parts(term);
        match builtins::small_function(&name, arguments.len()) {
            Some(function) if depth < DEEPEST_PATTERN && self.parts < MOST_PARTS => {
                let operands = [arguments[0], arguments.get(1).copied().unwrap_or(Cell::count(0))];
                Quick::Operation(function, Box::new(operands.map(|operand| self.quick(operand, depth + 1))))
            }
            _ => term.as_small().map_or(Quick::Never, Quick::Constant),
        }
    }

    pub(super) fn goal_arguments(&mut self, goal: Cell) -> Outcome<Arguments> {
        let mut arguments = Arguments { to_build: vec![], slots: vec![] };
        for (position, pattern) in self.arguments(goal, 0)?.into_iter().enumerate() {
            if let Pattern::Leaf(Leaf::Later(slot)) = pattern {
                arguments.slots.push(slot);
            } else {
                let spare = self.mention(Tenant::Argument(position));
                arguments.slots.push(spare);
                arguments.to_build.push((spare, pattern));
            }
        }
        Ok(arguments)
    }

    pub(super) fn arguments(&mut self, term: Cell, depth: usize) -> Outcome<Box<[Pattern]>> {
        let arguments: Vec<Cell> = self.machine.heap.arguments(term).collect();
        arguments.into_iter().map(|argument| self.pattern(argument, depth)).collect()
    }

    pub(super) fn pattern(&mut self, term: Cell, depth: usize) -> Outcome<Pattern> {
        self.parts += 1;
        if term.is_variable() {
            return Ok(Pattern::Leaf(self.variable(term)));
        }
        if !term.is_structure() {
            return Ok(Pattern::Leaf(Leaf::Constant(term)));
        }
        if depth >= DEEPEST_PATTERN || self.parts >= MOST_PARTS {
            let heap = &mut self.machine.heap;
            let variables = heap.variables(term);
            let parts = heap.list(&[&[term], &variables[..]].concat());
            let stored = heap.store(parts)?;
            let leaves = variables.into_iter().map(|variable| self.variable(variable));
            return Ok(Pattern::Large(stored, leaves.collect()));
        }
        Ok(Pattern::structure(self.machine.heap.key(term), self.arguments(term, depth + 1)?))
    }

    pub(super) fn made_slot(&self, term: Cell) -> Option<Slot> {
        self.slots.get(&Tenant::Variable(term)).copied().filter(|slot| self.made.contains(slot))
    }

    fn variable(&mut self, variable: Cell) -> Leaf {
        let slot = self.mention(Tenant::Variable(variable));
        if self.made.insert(slot) { Leaf::First(slot) } else { Leaf::Later(slot) }
    }

    /// The slot of `tenant`, which the next instruction uses.
    pub(super) fn mention(&mut self, tenant: Tenant) -> Slot {
        let slot = *self.slots.entry(tenant).or_insert_with(|| {
            self.last_use.push(0);
            self.last_use.len() - 1
        });
        self.last_use[slot] = self.last_use[slot].max(self.code.len());
        slot
    }
}
