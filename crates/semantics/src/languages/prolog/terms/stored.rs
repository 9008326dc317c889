//! Terms off the heap, where backtracking cannot reach them: clauses, solutions of `findall/3`, thrown balls.

use super::{Cell, Heap};
use semlab_syntax::{Result, limits};

/// A little heap of its own, whose first cell is the term.
pub struct Stored(Box<[Cell]>);

impl Heap {
    /// Copies breadth first. Each original is marked with the place of its copy, which keeps sharing and cycles.
    pub fn store(&mut self, term: Cell) -> Result<Stored> {
        let (mut copy, mut originals) = (vec![term], Vec::new());
        let mut next = 0;
        while next < copy.len() && !limits::alarmed() {
            let cell = self.resolve(copy[next]);
            copy[next] = if cell.is_moved() {
                Cell::reference(cell.index())
            } else if cell.is_pointer() {
                let (address, original) = (cell.index(), self.cells[cell.index()]);
                if !original.is_moved() {
                    originals.push((address, original));
                    self.cells[address] = Cell::moved(if cell.is_variable() { next } else { copy.len() });
                    if cell.is_structure() {
                        copy.push(original);
                        copy.extend_from_slice(&self.cells[address + 1..=address + original.arity()]);
                    }
                }
                cell.relocated(|address| self.cells[address].index())
            } else {
                cell
            };
            next += 1;
        }
        for (address, original) in originals {
            self.cells[address] = original;
        }
        limits::poll().map(|()| Stored(copy.into()))
    }

    /// A copy with fresh variables.
    pub fn fetch(&mut self, stored: &Stored) -> Cell {
        let base = self.cells.len();
        self.cells.extend(stored.0.iter().map(|cell| cell.relocated(|address| base + address)));
        self.cells[base]
    }
}
