//! Making terms and taking them apart.
//!
//! Floats, big integers and strings are structures of small integers under a private name, so unification,
//! copying and the collector need no case for them.

use super::{Atom, Cell};
use crate::value::Value;
use dashu_int::IBig;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Heap {
    pub cells: Vec<Cell>,
    /// The addresses of the variables that backtracking must unbind.
    pub trail: Vec<usize>,
    /// The cells from here on are newer than the latest choice, so their bindings need no trail.
    pub boundary: usize,
    /// The lists of constraints on the watched variables that were just bound.
    pub woken: Vec<Cell>,
    pub(super) occurs_check: bool,
    /// Whether a binding may need the occurs check, or wake a constraint.
    pub(super) is_careful: bool,
    pub(super) unsolved: Vec<(Cell, Cell)>,
}

/// In the standard order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Variable,
    Integer,
    Float,
    String,
    Atom,
    Compound,
}

const BYTES_PER_CELL: usize = 7;

impl Heap {
    pub fn new(occurs_check: bool) -> Heap {
        Heap { occurs_check, is_careful: occurs_check, ..Heap::default() }
    }

    pub fn checks_occurrences(&self) -> bool {
        self.occurs_check
    }

    pub fn set_occurs_check(&mut self, is_on: bool) {
        self.occurs_check = is_on;
        self.is_careful |= is_on;
    }

    /// Follows bound variables. Every method that gives a term does this, and those that take one expect it.
    #[inline(always)]
    pub fn resolve(&self, mut cell: Cell) -> Cell {
        while cell.is_variable() {
            let target = self.cells[cell.index()];
            if target == cell {
                break;
            }
            cell = target;
        }
        cell
    }

    #[inline(always)]
    pub fn variable(&mut self) -> Cell {
        let variable = Cell::reference(self.cells.len());
        self.cells.push(variable);
        variable
    }

    /// An atom, if there are no arguments.
    pub fn compound(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        if arguments.is_empty() {
            return Cell::atom(name);
        }
        let structure = Cell::structure(self.cells.len());
        self.cells.push(Cell::functor(name, arguments.len()));
        self.cells.extend_from_slice(arguments);
        structure
    }

    pub fn list(&mut self, items: &[Cell]) -> Cell {
        items.iter().rfold(Cell::NIL, |tail, head| self.compound(Atom::CONS, &[*head, tail]))
    }

    /// What must be equal in two terms that are no variables, for them to unify.
    #[inline(always)]
    pub fn key(&self, term: Cell) -> Cell {
        if term.is_structure() { self.cells[term.index()] } else { term }
    }

    pub fn shape(&self, term: Cell) -> Shape {
        match self.key(term) {
            _ if term.is_variable() => Shape::Variable,
            _ if term.as_small().is_some() => Shape::Integer,
            _ if !term.is_structure() => Shape::Atom,
            functor if functor.name() == Atom::BIG => Shape::Integer,
            functor if functor.name() == Atom::FLOAT => Shape::Float,
            functor if functor.name() == Atom::STRING => Shape::String,
            _ => Shape::Compound,
        }
    }

    /// The name and the arity of an atom or a compound term.
    pub fn functor(&self, term: Cell) -> Option<Cell> {
        match self.shape(term) {
            Shape::Atom => Some(Cell::functor(term.name(), 0)),
            Shape::Compound => Some(self.key(term)),
            _ => None,
        }
    }

    /// Counts from 0.
    #[inline(always)]
    pub fn argument(&self, structure: Cell, position: usize) -> Cell {
        self.resolve(self.cells[structure.index() + 1 + position])
    }

    pub fn arguments(&self, term: Cell) -> impl DoubleEndedIterator<Item = Cell> + ExactSizeIterator {
        let arity = if term.is_structure() { self.key(term).arity() } else { 0 };
        (0..arity).map(move |position| self.argument(term, position))
    }

    /// The two arguments of `term`, unresolved, if it has this functor.
    #[inline(always)]
    pub fn pair(&self, term: Cell, functor: Cell) -> Option<[Cell; 2]> {
        match self.cells.get(term.index()..term.index() + 3) {
            Some(&[own, left, right]) if term.is_structure() && own == functor => Some([left, right]),
            _ => None,
        }
    }

    /// Like [`Heap::elements`], but it only counts them.
    pub fn skip_list(&self, mut list: Cell) -> (usize, Cell) {
        let mut count = 0;
        while let Some([_, tail]) = self.pair(list, Cell::CONS).filter(|_| count < self.cells.len()) {
            (count, list) = (count + 1, self.resolve(tail));
        }
        (count, list)
    }

    /// The elements of a list, and what ends it: `[]` if it is proper. A cyclic list is cut off somewhere.
    pub fn elements(&self, mut list: Cell) -> (Vec<Cell>, Cell) {
        let mut elements = Vec::new();
        while self.key(list) == Cell::CONS && elements.len() < self.cells.len() {
            elements.push(self.argument(list, 0));
            list = self.argument(list, 1);
        }
        (elements, list)
    }

    /// Each once, from left to right.
    pub fn variables(&self, term: Cell) -> Vec<Cell> {
        let (mut variables, mut found) = (Vec::new(), FxHashSet::default());
        let (mut pending, mut visits) = (vec![term], Visits::new(self));
        while let Some(term) = pending.pop() {
            if term.is_variable() && found.insert(term) {
                variables.push(term);
            } else if term.is_structure() && visits.is_new(term, term) {
                pending.extend(self.arguments(term).rev());
            }
        }
        variables
    }

    /// `number` is an integer or a float.
    pub fn number(&mut self, number: &Value) -> Cell {
        if let Value::Int(integer) = number
            && let Some(small) = Cell::small(*integer)
        {
            return small;
        }
        match number {
            Value::Float(float) => {
                let halves = [float.to_bits() >> 32, float.to_bits() & u64::from(u32::MAX)];
                self.compound(Atom::FLOAT, &halves.map(|half| Cell::count(half as usize)))
            }
            _ => self.pack(Atom::BIG, &number.as_integer().unwrap_or_default().to_le_bytes()),
        }
    }

    pub fn as_number(&self, term: Cell) -> Option<Value> {
        match self.shape(term) {
            Shape::Integer => {
                let big = || IBig::from_le_bytes(&self.unpack(term)).into();
                Some(term.as_small().map_or_else(big, Value::Int))
            }
            Shape::Float => {
                let [high, low] = [0, 1].map(|position| self.argument(term, position).index() as u64);
                Some(Value::Float(f64::from_bits(high << 32 | low)))
            }
            _ => None,
        }
    }

    pub fn string(&mut self, text: &str) -> Cell {
        self.pack(Atom::STRING, text.as_bytes())
    }

    pub fn as_string(&self, term: Cell) -> Option<String> {
        (self.shape(term) == Shape::String).then(|| String::from_utf8(self.unpack(term)).ok())?
    }

    /// The first argument is the number of bytes.
    fn pack(&mut self, name: Atom, bytes: &[u8]) -> Cell {
        let structure = Cell::structure(self.cells.len());
        let word =
            |chunk: &[u8]| Cell::count(chunk.iter().rfold(0, |word, byte| word << 8 | usize::from(*byte)));
        let words = bytes.chunks(BYTES_PER_CELL).map(word);
        self.cells.extend([Cell::functor(name, 1 + words.len()), Cell::count(bytes.len())]);
        self.cells.extend(words);
        structure
    }

    fn unpack(&self, packed: Cell) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.key(packed).arity() * BYTES_PER_CELL);
        for word in self.arguments(packed).skip(1) {
            bytes.extend_from_slice(&word.index().to_le_bytes()[..BYTES_PER_CELL]);
        }
        bytes.truncate(self.argument(packed, 0).index());
        bytes
    }
}

/// Ends a walk over terms that are cyclic or share their parts. Remembering is slow, so it starts only once the
/// walk has made more visits than the heap has cells.
pub(super) struct Visits {
    unrecorded: usize,
    seen: FxHashSet<(Cell, Cell)>,
}

impl Visits {
    pub fn new(heap: &Heap) -> Visits {
        Visits { unrecorded: heap.cells.len(), seen: FxHashSet::default() }
    }

    pub fn is_new(&mut self, left: Cell, right: Cell) -> bool {
        self.unrecorded = self.unrecorded.saturating_sub(1);
        self.unrecorded > 0 || self.seen.insert((left, right))
    }
}
