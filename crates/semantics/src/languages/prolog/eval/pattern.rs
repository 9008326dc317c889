//! The terms of a clause. One is matched against what is there, and built only where a variable stands.

use crate::languages::prolog::terms::{Cell, Heap, Stored};

/// The number of a variable of the running clause.
pub type Slot = usize;

pub enum Pattern {
    /// The first occurrence of a variable, whose slot holds nothing yet.
    First(Slot),
    Later(Slot),
    Constant(Cell),
    /// A structure of two arguments, such as a list. It is common enough to be spared the loops.
    Pair(Cell, Box<[Pattern; 2]>),
    Structure(Cell, Box<[Pattern]>),
    /// A term too large to recurse over, stored as `[Term, Variables...]`, with a pattern for each variable.
    Large(Box<(Stored, Vec<Pattern>)>),
}

impl Pattern {
    #[inline(always)]
    pub fn matches(&self, term: Cell, heap: &mut Heap, slots: &mut [Cell]) -> bool {
        match self {
            Pattern::First(slot) => {
                slots[*slot] = term;
                true
            }
            Pattern::Later(slot) => heap.unify(slots[*slot], term),
            _ => self.matches_nonvariable(heap.resolve(term), heap, slots),
        }
    }

    fn matches_nonvariable(&self, term: Cell, heap: &mut Heap, slots: &mut [Cell]) -> bool {
        if term.is_variable() {
            let built = self.build_nonvariable(heap, slots);
            return heap.bind(term, built);
        }
        let argument = |heap: &Heap, position: usize| heap.cells[term.index() + 1 + position];
        match self {
            Pattern::Constant(constant) => *constant == term,
            Pattern::Pair(functor, parts) => {
                heap.key(term) == *functor
                    && parts[0].matches(argument(heap, 0), heap, slots)
                    && parts[1].matches(argument(heap, 1), heap, slots)
            }
            Pattern::Structure(functor, parts) => {
                heap.key(term) == *functor
                    && parts
                        .iter()
                        .enumerate()
                        .all(|(position, part)| part.matches(argument(heap, position), heap, slots))
            }
            _ => {
                let built = self.build(heap, slots);
                heap.unify(term, built)
            }
        }
    }

    #[inline(always)]
    pub fn build(&self, heap: &mut Heap, slots: &mut [Cell]) -> Cell {
        match self {
            Pattern::Later(slot) => slots[*slot],
            Pattern::First(slot) => {
                slots[*slot] = heap.variable();
                slots[*slot]
            }
            Pattern::Constant(constant) => *constant,
            _ => self.build_nested(heap, slots),
        }
    }

    fn build_nested(&self, heap: &mut Heap, slots: &mut [Cell]) -> Cell {
        self.build_nonvariable(heap, slots)
    }

    #[inline(always)]
    fn build_nonvariable(&self, heap: &mut Heap, slots: &mut [Cell]) -> Cell {
        let address = heap.cells.len();
        match self {
            Pattern::Pair(functor, parts) => {
                heap.cells.extend_from_slice(&[
                    *functor,
                    Cell::reference(address + 1),
                    Cell::reference(address + 2),
                ]);
                parts[0].fill(address + 1, heap, slots);
                parts[1].fill(address + 2, heap, slots);
            }
            Pattern::Structure(functor, parts) => {
                heap.cells.push(*functor);
                heap.cells.extend((address + 1..=address + parts.len()).map(Cell::reference));
                parts.iter().zip(address + 1..).for_each(|(part, hole)| part.fill(hole, heap, slots));
            }
            Pattern::Large(large) => return build_large(&large.0, &large.1, heap, slots),
            _ => return self.build(heap, slots),
        }
        Cell::structure(address)
    }

    /// The cell at `hole` is an unbound variable, which a new variable can simply be.
    #[inline(always)]
    fn fill(&self, hole: usize, heap: &mut Heap, slots: &mut [Cell]) {
        match self {
            Pattern::First(slot) => slots[*slot] = Cell::reference(hole),
            _ => heap.cells[hole] = self.build(heap, slots),
        }
    }
}

#[cold]
fn build_large(stored: &Stored, variables: &[Pattern], heap: &mut Heap, slots: &mut [Cell]) -> Cell {
    let copy = heap.fetch(stored);
    let (parts, _) = heap.elements(copy);
    variables
        .iter()
        .zip(&parts[1..])
        .for_each(|(pattern, variable)| pattern.fill(variable.index(), heap, slots));
    parts[0]
}
