//! The terms of a clause. One is matched against what is there, and built only where a variable stands.

use crate::languages::prolog::terms::{Cell, Heap, Stored};

/// The number of a variable of the running clause.
pub type Slot = usize;

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Leaf {
    /// The first occurrence of a variable, whose slot holds nothing yet.
    First(Slot),
    Later(Slot),
    Constant(Cell),
}

#[repr(u8)]
pub enum Pattern {
    Leaf(Leaf),
    /// A structure of two leaves, such as `[H|T]`. It is common enough to be spared loops and calls.
    Pair(Cell, [Leaf; 2]),
    Structure(Cell, Box<[Pattern]>),
    /// A term too large to recurse over, stored as `[Term, Variables...]`, with a leaf for each variable.
    Large(Stored, Box<[Leaf]>),
}

impl Leaf {
    #[inline(always)]
    fn matches(self, term: Cell, heap: &mut Heap, slots: &mut [Cell]) -> bool {
        match self {
            Leaf::First(slot) => {
                slots[slot] = term;
                true
            }
            Leaf::Later(slot) => heap.unify(slots[slot], term),
            Leaf::Constant(constant) => {
                let term = heap.resolve(term);
                term == constant || (term.is_variable() && heap.bind(term, constant))
            }
        }
    }

    /// What to put in the cell at `address`. A new variable simply is that cell.
    #[inline(always)]
    fn cell_at(self, address: usize, slots: &mut [Cell]) -> Cell {
        match self {
            Leaf::First(slot) => {
                slots[slot] = Cell::reference(address);
                slots[slot]
            }
            Leaf::Later(slot) => slots[slot],
            Leaf::Constant(constant) => constant,
        }
    }
}

impl Pattern {
    pub fn structure(functor: Cell, arguments: Box<[Pattern]>) -> Pattern {
        match *arguments {
            [Pattern::Leaf(left), Pattern::Leaf(right)] => Pattern::Pair(functor, [left, right]),
            _ => Pattern::Structure(functor, arguments),
        }
    }

    #[inline(always)]
    pub fn matches(&self, term: Cell, heap: &mut Heap, slots: &mut [Cell]) -> bool {
        match self {
            Pattern::Leaf(leaf) => leaf.matches(term, heap, slots),
            Pattern::Pair(functor, leaves) => {
                let term = heap.resolve(term);
                if term.is_variable() {
                    let built = build_pair(*functor, leaves, heap, slots);
                    return heap.bind(term, built);
                }
                heap.pair(term, *functor).is_some_and(|[left, right]| {
                    leaves[0].matches(left, heap, slots) && leaves[1].matches(right, heap, slots)
                })
            }
            _ => self.matches_nested(heap.resolve(term), heap, slots),
        }
    }

    fn matches_nested(&self, term: Cell, heap: &mut Heap, slots: &mut [Cell]) -> bool {
        match self {
            Pattern::Structure(functor, parts) if !term.is_variable() => {
                let mut arguments = parts.iter().zip(term.index() + 1..);
                heap.key(term) == *functor
                    && arguments.all(|(part, address)| part.matches(heap.cells[address], heap, slots))
            }
            _ => {
                let built = self.build_nested(heap, slots);
                heap.unify(term, built)
            }
        }
    }

    #[inline(always)]
    pub fn build(&self, heap: &mut Heap, slots: &mut [Cell]) -> Cell {
        match self {
            Pattern::Leaf(Leaf::Later(slot)) => slots[*slot],
            Pattern::Leaf(Leaf::Constant(constant)) => *constant,
            _ => self.build_nested(heap, slots),
        }
    }

    #[inline(never)]
    fn build_nested(&self, heap: &mut Heap, slots: &mut [Cell]) -> Cell {
        match self {
            Pattern::Leaf(leaf) => leaf.cell_at(heap.variable().index(), slots),
            Pattern::Pair(functor, leaves) => build_pair(*functor, leaves, heap, slots),
            Pattern::Structure(functor, parts) => {
                let start = heap.cells.len();
                heap.cells.resize(start + 1 + parts.len(), *functor);
                for (part, address) in parts.iter().zip(start + 1..) {
                    heap.cells[address] = match part {
                        Pattern::Leaf(leaf) => leaf.cell_at(address, slots),
                        _ => part.build_nested(heap, slots),
                    };
                }
                Cell::structure(start)
            }
            Pattern::Large(stored, leaves) => {
                let copy = heap.fetch(stored);
                let (parts, _) = heap.elements(copy);
                for (leaf, variable) in leaves.iter().zip(&parts[1..]) {
                    heap.cells[variable.index()] = leaf.cell_at(variable.index(), slots);
                }
                parts[0]
            }
        }
    }
}

#[inline(always)]
fn build_pair(functor: Cell, [left, right]: &[Leaf; 2], heap: &mut Heap, slots: &mut [Cell]) -> Cell {
    let start = heap.cells.len();
    heap.cells.extend([functor, left.cell_at(start + 1, slots), right.cell_at(start + 2, slots)]);
    Cell::structure(start)
}
