//! The program: its predicates and its operators, with the library behind them.

mod clauses;

pub use clauses::{Cursor, Entry, Keys, Position};

use super::builtins::Builtin;
use super::eval::Clause;
use super::terms::{Atoms, Cell};
use crate::definitions::Origin;
use clauses::Clauses;
use rustc_hash::{FxHashMap, FxHashSet};
use semlab_syntax::prolog::Notation;
use std::rc::Rc;

/// A clock that ticks at each change of a clause.
pub type Generation = i64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PredicateId(u32);

/// The library's clauses call only the library's predicates, so a user's `append/3` breaks none of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Module {
    Library,
    User,
}

#[derive(Clone)]
pub struct Predicate {
    pub functor: Cell,
    pub module: Module,
    pub clauses: Clauses,
    pub status: Status,
    pub builtin: Option<&'static Builtin>,
    /// The library's predicate of this name, which serves while the user has none.
    pub fallback: Option<PredicateId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Undefined,
    /// Only its file can change it.
    Static,
    /// Made at the prompt, where it can be changed.
    Typed,
    Dynamic(Origin),
    Tabled(Origin),
}

/// What `set_prolog_flag/2` changes, but for the notation.
#[derive(Clone, Copy, Default)]
pub struct Flags {
    pub occurs_check: bool,
    pub unknown_fails: bool,
}

#[derive(Clone, Default)]
pub struct Database {
    pub atoms: Atoms,
    pub notation: Rc<Notation>,
    pub flags: Flags,
    /// The two without what the last `:load` did to them.
    typed_notation: Rc<Notation>,
    typed_flags: Flags,
    /// The files that the last `:load` has asked for.
    pub consulted: FxHashSet<String>,
    pub generation: Generation,
    predicates: Vec<Predicate>,
    by_functor: FxHashMap<(Module, Cell), PredicateId>,
    /// The generation at which the current entry began.
    entry_start: Generation,
    /// The predicates that the current entry has changed, each with its status before.
    changed: FxHashMap<PredicateId, Status>,
}

impl std::ops::Index<PredicateId> for Database {
    type Output = Predicate;

    #[inline(always)]
    fn index(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.0 as usize]
    }
}

impl Database {
    pub fn find(&self, module: Module, functor: Cell) -> Option<PredicateId> {
        self.by_functor.get(&(module, functor)).copied()
    }

    /// A predicate can be named before it is defined.
    pub fn link(&mut self, module: Module, functor: Cell) -> PredicateId {
        self.find(module, functor).unwrap_or_else(|| {
            let id = PredicateId(self.predicates.len() as u32);
            let is_helper = self.atoms.name(functor.name()).starts_with('$');
            let fallback = self.find(Module::Library, functor).filter(|_| !is_helper);
            let (clauses, status) = (Clauses::default(), Status::Undefined);
            self.predicates.push(Predicate { functor, module, clauses, status, builtin: None, fallback });
            self.by_functor.insert((module, functor), id);
            id
        })
    }

    /// The predicate that a user's goal with this functor calls.
    pub fn meaning(&self, functor: Cell) -> Option<&Predicate> {
        let candidates =
            [Module::User, Module::Library].into_iter().filter_map(|module| self.find(module, functor));
        candidates.map(|id| &self[id]).find(|predicate| predicate.is_defined())
    }

    /// Those that are defined, but for the library's helpers, whose names start with `$`.
    pub fn visible(&self) -> impl Iterator<Item = &Predicate> {
        self.predicates
            .iter()
            .filter(|predicate| predicate.is_defined() && !self.name(predicate).starts_with('$'))
    }

    /// In the order of their first clauses.
    pub fn user_predicates(&self) -> Vec<&Predicate> {
        let mut own: Vec<_> = self.visible().filter(|predicate| predicate.module == Module::User).collect();
        own.sort_by_key(|predicate| predicate.clauses.iter().next().map(|entry| entry.position.abs()));
        own
    }

    pub fn name(&self, predicate: &Predicate) -> &str {
        self.atoms.name(predicate.functor.name())
    }

    /// `append/3`.
    pub fn indicator(&self, functor: Cell) -> String {
        format!("{}/{}", self.atoms.name(functor.name()), functor.arity())
    }

    pub fn add_builtin(&mut self, builtin: &'static Builtin) {
        let functor = Cell::functor(self.atoms.intern(builtin.name), builtin.arity);
        let id = self.link(Module::Library, functor);
        self.predicates[id.0 as usize].builtin = Some(builtin);
    }

    fn change(&mut self, id: PredicateId) -> &mut Predicate {
        let predicate = &mut self.predicates[id.0 as usize];
        self.changed.entry(id).or_insert(predicate.status);
        predicate
    }

    pub fn set_status(&mut self, id: PredicateId, status: Status) {
        self.change(id).status = status;
    }

    pub fn add(&mut self, id: PredicateId, clause: Clause, keys: Keys, is_first: bool) {
        self.generation += 1;
        let position = if is_first { -self.generation } else { self.generation };
        self.change(id).clauses.insert(Entry { position, keys, clause: Rc::new(clause) });
    }

    pub fn erase(&mut self, id: PredicateId, position: Position) {
        self.generation += 1;
        let now = self.generation;
        self.change(id).clauses.erase(position, now);
    }

    /// Drops the erased clauses that neither a rollback nor a call can need, and counts those that stay.
    /// `latest_calls` has, for each predicate, when its newest unfinished call began.
    pub fn sweep(&mut self, latest_calls: &FxHashMap<PredicateId, Generation>) -> usize {
        let sweep = |id: &PredicateId| {
            let needed = latest_calls.get(id).copied().unwrap_or(self.entry_start);
            self.predicates[id.0 as usize].clauses.forget_erased_after(needed)
        };
        self.changed.keys().map(sweep).sum()
    }

    pub fn change_notation(&mut self, origin: Origin, change: impl Fn(&mut Notation)) {
        change(Rc::make_mut(&mut self.notation));
        if origin == Origin::Typed {
            change(Rc::make_mut(&mut self.typed_notation));
        }
    }

    pub fn change_flags(&mut self, origin: Origin, change: impl Fn(&mut Flags)) {
        change(&mut self.flags);
        if origin == Origin::Typed {
            change(&mut self.typed_flags);
        }
    }

    /// Undoes all that `entry` did, if it fails.
    pub fn transaction<T, E>(&mut self, entry: impl FnOnce(&mut Database) -> Result<T, E>) -> Result<T, E> {
        let (start, atoms, predicates) = (self.generation, self.atoms.count(), self.predicates.len());
        let settings = (self.notation.clone(), self.typed_notation.clone(), self.flags, self.typed_flags);
        self.entry_start = start;
        let outcome = entry(self);
        for (id, status) in std::mem::take(&mut self.changed) {
            let predicate = &mut self.predicates[id.0 as usize];
            if outcome.is_ok() {
                predicate.clauses.forget_erased_after(0);
            } else {
                predicate.clauses.rebuild(|entry| entry.position.abs() <= start);
                predicate.status = status;
            }
        }
        if outcome.is_err() {
            for predicate in self.predicates.drain(predicates..) {
                self.by_functor.remove(&(predicate.module, predicate.functor));
            }
            self.atoms.truncate(atoms);
            (self.notation, self.typed_notation, self.flags, self.typed_flags) = settings;
        }
        outcome
    }

    pub fn forget_loaded(&mut self) {
        self.consulted.clear();
        (self.notation, self.flags) = (self.typed_notation.clone(), self.typed_flags);
        for predicate in self.predicates.iter_mut().filter(|predicate| predicate.module == Module::User) {
            predicate.clauses.rebuild(|entry| entry.clause.origin == Origin::Typed);
            if !matches!(predicate.status, Status::Dynamic(Origin::Typed) | Status::Tabled(Origin::Typed)) {
                predicate.status =
                    if predicate.clauses.count() == 0 { Status::Undefined } else { Status::Typed };
            }
        }
    }
}

impl Predicate {
    /// The directive that gave it its status, if one did.
    pub fn declaration(&self) -> Option<&'static str> {
        match self.status {
            Status::Dynamic(_) => Some("dynamic"),
            Status::Tabled(_) => Some("table"),
            Status::Undefined | Status::Static | Status::Typed => None,
        }
    }

    pub fn is_defined(&self) -> bool {
        self.status != Status::Undefined || self.builtin.is_some()
    }
}
