//! One word of a term: three bits of tag, and an address, an atom or an integer.

use super::Atom;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cell(u64);

const TAG_BITS: u32 = 3;
/// Points to a cell. An unbound variable points to itself.
const REFERENCE: u64 = 0;
/// Points to a functor, which its arguments follow.
const STRUCTURE: u64 = 1;
const ATOM: u64 = 2;
const SMALL: u64 = 3;
/// A name and an arity.
const FUNCTOR: u64 = 4;
/// Only while a term is being copied: where this cell went.
const MOVED: u64 = 5;

impl Cell {
    pub const NIL: Cell = Cell::atom(Atom::NIL);
    pub const TRUE: Cell = Cell::atom(Atom::TRUE);
    pub const CONS: Cell = Cell::functor(Atom::CONS, 2);
    pub const MOST_ARGUMENTS: usize = (1 << (32 - TAG_BITS)) - 1;

    const fn new(tag: u64, payload: u64) -> Cell {
        Cell(payload << TAG_BITS | tag)
    }

    pub const fn reference(address: usize) -> Cell {
        Cell::new(REFERENCE, address as u64)
    }

    pub const fn structure(address: usize) -> Cell {
        Cell::new(STRUCTURE, address as u64)
    }

    pub const fn moved(address: usize) -> Cell {
        Cell::new(MOVED, address as u64)
    }

    pub const fn atom(atom: Atom) -> Cell {
        Cell((atom.0 as u64) << 32 | ATOM)
    }

    pub const fn functor(name: Atom, arity: usize) -> Cell {
        Cell((name.0 as u64) << 32 | Cell::new(FUNCTOR, arity as u64).0)
    }

    /// `None` if it needs more than 61 bits.
    pub fn small(integer: i64) -> Option<Cell> {
        Some(Cell::new(SMALL, integer as u64)).filter(|cell| cell.as_small() == Some(integer))
    }

    /// A length, a position or a character code.
    pub const fn count(count: usize) -> Cell {
        Cell::new(SMALL, count as u64)
    }

    const fn tag(self) -> u64 {
        self.0 & ((1 << TAG_BITS) - 1)
    }

    pub fn is_variable(self) -> bool {
        self.tag() == REFERENCE
    }

    pub fn is_structure(self) -> bool {
        self.tag() == STRUCTURE
    }

    pub fn is_pointer(self) -> bool {
        self.tag() <= STRUCTURE
    }

    pub fn is_moved(self) -> bool {
        self.tag() == MOVED
    }

    pub fn as_atom(self) -> Option<Atom> {
        (self.tag() == ATOM).then(|| self.name())
    }

    pub fn as_small(self) -> Option<i64> {
        (self.tag() == SMALL).then_some(self.0 as i64 >> TAG_BITS)
    }

    /// Of a pointer, or what was given to [`Cell::count`].
    pub fn index(self) -> usize {
        (self.0 >> TAG_BITS) as usize
    }

    /// Of an atom or a functor.
    pub fn name(self) -> Atom {
        Atom((self.0 >> 32) as u32)
    }

    /// Of an atom or a functor.
    pub fn arity(self) -> usize {
        (self.0 as u32 >> TAG_BITS) as usize
    }

    /// The same cell, in a term whose addresses have changed.
    pub fn relocated(self, new_address: impl FnOnce(usize) -> usize) -> Cell {
        if self.is_pointer() { Cell::new(self.tag(), new_address(self.index()) as u64) } else { self }
    }
}
