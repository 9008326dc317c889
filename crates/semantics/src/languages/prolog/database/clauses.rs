//! The clauses of one predicate, in order, and indexed on their first arguments.
//!
//! A call sees the clauses that there were when it began, whatever is asserted or retracted while it runs.

use super::Generation;
use crate::heap;
use crate::languages::prolog::eval::Clause;
use crate::languages::prolog::terms::{Cell, Heap};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

const INDEXED_ARGUMENTS: usize = 4;
/// Up to this many clauses, looking at each is quicker than an index.
const FEW: usize = 12;

/// The functor or constant of each of the first arguments.
#[derive(Clone, Copy, Default)]
pub struct Keys([Cell; INDEXED_ARGUMENTS]);

/// The key of a variable.
const ANY: Cell = Cell::reference(0);

impl Keys {
    #[inline(always)]
    pub fn of(heap: &Heap, arguments: impl Iterator<Item = Cell>) -> Keys {
        let mut keys = Keys::default();
        for (key, argument) in keys.0.iter_mut().zip(arguments) {
            let argument = heap.resolve(argument);
            if !argument.is_variable() {
                *key = heap.key(argument);
            }
        }
        keys
    }

    #[inline(always)]
    fn may_unify(&self, other: &Keys) -> bool {
        self.0.iter().zip(&other.0).all(|(this, that)| this == that || *this == ANY || *that == ANY)
    }
}

/// The generation in which a clause was added, negated if it was put first. Clauses are tried by rising position.
pub type Position = i64;

#[derive(Clone)]
pub struct Entry {
    pub position: Position,
    pub keys: Keys,
    pub clause: Rc<Clause>,
}

/// How far a call has come through the clauses.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub from: Position,
    /// When the call began.
    pub generation: Generation,
}

impl Cursor {
    pub fn start(generation: Generation) -> Cursor {
        Cursor { from: -generation, generation }
    }
}

#[derive(Clone, Default)]
pub struct Clauses {
    few: Vec<Entry>,
    /// In place of `few`.
    many: Option<Box<Index>>,
    /// With the generation of their erasure. Older calls still see them, and a rollback brings them back.
    erased: BTreeMap<Position, (Entry, Generation)>,
    last_erasure: Generation,
}

impl Clauses {
    pub fn iter(&self) -> impl Iterator<Item = &Entry> {
        self.few.iter().chain(self.many.iter().flat_map(|index| index.entries.values()))
    }

    pub fn count(&self) -> usize {
        self.many.as_ref().map_or(self.few.len(), |index| index.entries.len())
    }

    /// For a new call: the clause that may match its first argument, if just one of a few may.
    #[inline(always)]
    pub fn only_candidate(&self, heap: &Heap, argument: Cell) -> Option<&Rc<Clause>> {
        if argument.is_variable() {
            return None;
        }
        let key = heap.key(argument);
        let mut candidates = self.few.iter().filter(|entry| entry.keys.0[0] == key || entry.keys.0[0] == ANY);
        candidates.next().filter(|_| candidates.next().is_none()).map(|entry| &entry.clause)
    }

    /// The next clause that may match, and the position of the one after it.
    #[inline(always)]
    pub fn select(&self, keys: &Keys, cursor: Cursor) -> Option<(&Entry, Option<Position>)> {
        if self.many.is_some() || self.last_erasure > cursor.generation {
            let first = self.search(keys, cursor)?;
            let second = self.search(keys, Cursor { from: first.position + 1, ..cursor });
            return Some((first, second.map(|entry| entry.position)));
        }
        let mut candidates = self.scan(keys, cursor);
        Some((candidates.next()?, candidates.next().map(|entry| entry.position)))
    }

    #[inline(always)]
    fn scan(&self, keys: &Keys, cursor: Cursor) -> impl Iterator<Item = &Entry> {
        let visible = cursor.from..=cursor.generation;
        self.few.iter().filter(move |entry| entry.keys.may_unify(keys) && visible.contains(&entry.position))
    }

    fn search(&self, keys: &Keys, cursor: Cursor) -> Option<&Entry> {
        let living = match &self.many {
            Some(index) => {
                index.search(keys, cursor.from).filter(|entry| entry.position <= cursor.generation)
            }
            None => self.scan(keys, cursor).next(),
        };
        if self.last_erasure <= cursor.generation {
            return living;
        }
        let last = living.map_or(cursor.generation, |entry| entry.position);
        let mut erased = self.erased.range(cursor.from..).take_while(|(position, _)| **position <= last);
        let erased =
            erased.find(|(_, (entry, erasure))| *erasure > cursor.generation && entry.keys.may_unify(keys));
        erased.map(|(_, (entry, _))| entry).or(living)
    }

    pub fn insert(&mut self, entry: Entry) {
        if self.many.is_none() && self.few.len() < FEW {
            return self.few.insert(self.few.partition_point(|other| other.position < entry.position), entry);
        }
        let index = self.many.get_or_insert_default();
        self.few.drain(..).chain([entry]).for_each(|entry| index.insert(entry));
    }

    pub fn erase(&mut self, position: Position, now: Generation) {
        let entry = match &mut self.many {
            Some(index) => index.remove(position),
            None => self.few.extract_if(.., |entry| entry.position == position).next(),
        };
        self.erased.extend(entry.map(|entry| (position, (entry, now))));
        self.last_erasure = now;
    }

    /// Drops the erased clauses that were added after `generation`, and counts those that stay.
    pub fn forget_erased_after(&mut self, generation: Generation) -> usize {
        self.erased.retain(|position, _| position.abs() <= generation);
        self.erased.len()
    }

    /// Keeps, of the living and the erased, those that are `wanted`.
    pub fn rebuild(&mut self, wanted: impl Fn(&Entry) -> bool) {
        let old = std::mem::take(self);
        let entries = old.iter().chain(old.erased.values().map(|(entry, _)| entry));
        entries.filter(|entry| wanted(entry)).for_each(|entry| self.insert(entry.clone()));
        heap::release(old);
    }
}

#[derive(Clone, Default)]
struct Index {
    entries: BTreeMap<Position, Entry>,
    by_key: [BTreeSet<(Cell, Position)>; INDEXED_ARGUMENTS],
}

impl Index {
    fn insert(&mut self, entry: Entry) {
        for (index, key) in self.by_key.iter_mut().zip(entry.keys.0).take(entry.clause.head.len()) {
            index.insert((key, entry.position));
        }
        self.entries.insert(entry.position, entry);
    }

    fn remove(&mut self, position: Position) -> Option<Entry> {
        let entry = self.entries.remove(&position)?;
        for (index, key) in self.by_key.iter_mut().zip(entry.keys.0) {
            index.remove(&(key, position));
        }
        Some(entry)
    }

    /// Each bound argument in turn skips to its next candidate, until all agree on one.
    fn search(&self, keys: &Keys, mut from: Position) -> Option<&Entry> {
        loop {
            for (index, key) in self.by_key.iter().zip(keys.0).filter(|(_, key)| *key != ANY) {
                let next = |key| index.range((key, from)..).next().filter(|(found, _)| *found == key);
                from = next(key).into_iter().chain(next(ANY)).map(|(_, position)| *position).min()?;
            }
            let (position, entry) = self.entries.range(from..).next()?;
            if entry.keys.may_unify(keys) {
                return Some(entry);
            }
            from = position + 1;
        }
    }
}
