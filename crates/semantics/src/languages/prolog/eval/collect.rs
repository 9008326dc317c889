//! The garbage collector. It slides the live cells down in order, so a choice can still cut the heap short.

use super::Machine;
use crate::languages::prolog::terms::{Cell, Heap};
use semlab_syntax::{Result, limits};

/// In cells.
pub(super) const LEAST_GARBAGE: usize = 1 << 16;

impl Machine<'_> {
    /// Only at a call, where nothing but the arguments, the continuation and the choices holds a term.
    #[cold]
    pub(super) fn collect_garbage(&mut self) -> Result<()> {
        let mut marks = Marks { words: vec![0; self.heap.cells.len() / 64 + 1], before: vec![] };
        let mut pending: Vec<Cell> = Vec::new();
        let waiting = self.choices.iter().map(|choice| &choice.continuation);
        for root in self.arguments.iter().chain(&self.saved).chain(waiting).chain([&self.continuation]) {
            pending.push(*root);
            marks.mark(&self.heap, &mut pending)?;
        }
        marks.count();
        self.compact_trail(&marks);

        let moved = |cell: Cell| cell.relocated(|address| marks.new_address(address));
        let mut length = 0;
        for (index, mut word) in marks.words.iter().copied().enumerate() {
            limits::poll()?;
            while word != 0 {
                self.heap.cells[length] = moved(self.heap.cells[index * 64 + word.trailing_zeros() as usize]);
                length += 1;
                word &= word - 1;
            }
        }
        self.heap.cells.truncate(length);
        for root in self.arguments.iter_mut().chain(&mut self.saved).chain([&mut self.continuation]) {
            *root = moved(*root);
        }
        for choice in &mut self.choices {
            (choice.continuation, choice.moment.heap_length) =
                (moved(choice.continuation), marks.new_address(choice.moment.heap_length));
        }
        self.heap.boundary = marks.new_address(self.heap.boundary);
        // The next collection waits for more garbage than this one had work.
        self.collect_at = 3 * length + self.saved.len() + self.choices.len() + LEAST_GARBAGE;
        Ok(())
    }

    /// Keeps the entries for the live cells that are older than the choice that would undo them.
    fn compact_trail(&mut self, marks: &Marks) {
        let (trail, mut length) = (&mut self.heap.trail, 0);
        for index in 0..self.choices.len() {
            let end = self.choices.get(index + 1).map_or(trail.len(), |newer| newer.moment.trail_length);
            let choice = &mut self.choices[index];
            for entry in std::mem::replace(&mut choice.moment.trail_length, length)..end {
                if trail[entry] < choice.moment.heap_length && marks.has(trail[entry]) {
                    trail[length] = marks.new_address(trail[entry]);
                    length += 1;
                }
            }
        }
        trail.truncate(length);
    }
}

/// A bit for each cell.
struct Marks {
    words: Vec<u64>,
    /// For each word, how many bits are set in those before it.
    before: Vec<usize>,
}

impl Marks {
    fn has(&self, address: usize) -> bool {
        self.words[address / 64] >> (address % 64) & 1 == 1
    }

    /// Marks all that the `pending` cells reach.
    fn mark(&mut self, heap: &Heap, pending: &mut Vec<Cell>) -> Result<()> {
        while let Some(cell) = pending.pop() {
            if limits::alarmed() {
                return limits::poll();
            }
            if !cell.is_pointer() || self.has(cell.index()) {
                continue;
            }
            let arity = if cell.is_structure() { heap.key(cell).arity() } else { 0 };
            for address in (cell.index()..cell.index() + arity + 1).rev() {
                self.words[address / 64] |= 1 << (address % 64);
                if heap.cells[address].is_pointer() {
                    pending.push(heap.cells[address]);
                }
            }
            if cell.is_variable() {
                pending.extend(heap.watcher(cell.index()));
            }
        }
        Ok(())
    }

    fn count(&mut self) {
        let mut total = 0;
        for word in &self.words {
            self.before.push(total);
            total += word.count_ones() as usize;
        }
    }

    /// The number of live cells below `address`.
    fn new_address(&self, address: usize) -> usize {
        let lower_bits = self.words[address / 64] & ((1 << (address % 64)) - 1);
        self.before[address / 64] + lower_bits.count_ones() as usize
    }
}
