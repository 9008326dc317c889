//! Which register holds what, while a program is being lowered.

use super::registers::{Register, Unset};
use crate::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};
use semlab_syntax::Name;

#[derive(Default)]
pub struct Allocator {
    /// What each register holds at the start.
    pub initial: Vec<Value>,
    pub globals: FxHashMap<Name, Register>,
    integers: FxHashMap<i64, Register>,
    /// For declared variables and intermediate values. They are taken and given back as on a stack.
    temporaries: Vec<Register>,
    in_use: usize,
    /// The globals that have a value on every path to this point, as a set and in the order of their coming.
    assigned: FxHashSet<Register>,
    assigned_order: Vec<Register>,
}

/// A point to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    in_use: usize,
    assigned: usize,
}

impl Allocator {
    pub fn new(globals: &[(Name, Value)]) -> Allocator {
        let mut allocator = Allocator::default();
        for (name, value) in globals {
            let register = allocator.fresh(value.clone());
            allocator.globals.insert(name.clone(), register);
            allocator.note_assigned(register);
        }
        allocator
    }

    fn fresh(&mut self, value: Value) -> Register {
        self.initial.push(value);
        (self.initial.len() - 1) as Register
    }

    pub fn constant(&mut self, value: Value) -> Register {
        let Value::Int(small) = value else { return self.fresh(value) };
        let register = self.integers.get(&small).copied().unwrap_or_else(|| self.fresh(value));
        *self.integers.entry(small).or_insert(register)
    }

    pub fn global(&mut self, name: &Name) -> Register {
        let register = self.globals.get(name).copied().unwrap_or_else(|| self.fresh(Value::opaque(Unset)));
        *self.globals.entry(name.clone()).or_insert(register)
    }

    pub fn temporary(&mut self) -> Register {
        if self.in_use == self.temporaries.len() {
            let register = self.fresh(Value::Unit);
            self.temporaries.push(register);
        }
        self.in_use += 1;
        self.temporaries[self.in_use - 1]
    }

    pub fn note_assigned(&mut self, global: Register) {
        if self.assigned.insert(global) {
            self.assigned_order.push(global);
        }
    }

    pub fn is_assigned(&self, global: Register) -> bool {
        self.assigned.contains(&global)
    }

    pub fn mark(&self) -> Mark {
        Mark { in_use: self.in_use, assigned: self.assigned_order.len() }
    }

    /// Gives back the temporaries that were taken since `mark`.
    pub fn release(&mut self, mark: Mark) {
        self.in_use = mark.in_use;
    }

    /// For when the code since `mark` may not run.
    pub fn forget_assignments(&mut self, mark: Mark) {
        for global in self.assigned_order.drain(mark.assigned..) {
            self.assigned.remove(&global);
        }
    }
}
