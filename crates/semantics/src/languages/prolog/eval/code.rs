//! A clause, compiled: patterns for its head, and instructions for its body.

use super::pattern::{Pattern, Slot};
use crate::arithmetic::Comparison;
use crate::definitions::Origin;
use crate::languages::prolog::builtins::{Builtin, SmallFunction};
use crate::languages::prolog::database::PredicateId;
use crate::languages::prolog::terms::{Atoms, Cell, Export, Heap, Stored};
use semlab_syntax::prolog::Term;
use semlab_syntax::{Result, Span};

pub struct Clause {
    pub head: Box<[Pattern]>,
    pub body: Box<[Instruction]>,
    pub resumptions: Box<[Resumption]>,
    pub slots: usize,
    /// `Head :- Body`, for `clause/2` and `retract/1`.
    pub term: Stored,
    /// With the names of its variables, if it has any.
    pub source: Option<Term>,
    pub span: Span,
    pub origin: Origin,
    /// Where a machine last noted it among the clauses that its frames refer to.
    pub number: std::cell::Cell<usize>,
}

impl Clause {
    /// `Head :- Body` as it was written, or else with letters for variables.
    pub fn source(&self, atoms: &Atoms) -> Result<Term> {
        if let Some(source) = &self.source {
            return Ok(source.clone());
        }
        let mut heap = Heap::default();
        let term = heap.fetch(&self.term);
        Export::whole(&heap, atoms).readable(term, "")
    }
}

/// A place in the body at which a frame goes on.
pub struct Resumption {
    pub at: usize,
    /// The variables that the frame keeps.
    pub live: Vec<Slot>,
}

/// `otherwise` is where a test in the condition of an if-then-else jumps, in place of backtracking.
#[repr(u8)]
pub enum Instruction {
    /// A last call has no resumption, and so needs no frame.
    Call {
        predicate: PredicateId,
        arguments: Arguments,
        resumption: Option<usize>,
    },
    Builtin {
        builtin: &'static Builtin,
        arguments: Arguments,
        otherwise: Option<usize>,
    },
    Unify {
        built: Pattern,
        matched: Pattern,
    },
    Is {
        value: Box<Formula>,
        result: Pattern,
    },
    Compare {
        comparison: Comparison,
        sides: Box<[Formula; 2]>,
        otherwise: Option<usize>,
    },
    /// Leaves a choice that goes on at this resumption.
    Try(usize),
    /// Ends a branch: makes the variables that only the other branch has made, and goes to where the two meet.
    Join {
        fresh: Vec<Slot>,
        at: usize,
    },
    /// Notes how many choices there are, for `CutTo`.
    Mark(Slot),
    CutTo(Slot),
    /// Drops only the choice made just after the mark.
    SoftCut(Slot),
    Cut,
    Fail,
    Proceed,
}

/// The arguments of a goal. Most are in slots already, and the others are first built into spare ones.
pub struct Arguments {
    pub to_build: Vec<(Slot, Pattern)>,
    pub slots: Vec<Slot>,
}

pub struct Formula {
    pub quick: Quick,
    /// For when `quick` gives nothing.
    pub term: Pattern,
}

/// Arithmetic on small integers, which builds no term.
pub enum Quick {
    Constant(i64),
    Variable(Slot),
    Operation(SmallFunction, Box<[Quick; 2]>),
    Never,
}

impl Quick {
    #[inline(always)]
    pub fn value(&self, heap: &Heap, slots: &[Cell]) -> Option<i64> {
        match self {
            Quick::Constant(constant) => Some(*constant),
            Quick::Variable(slot) => heap.resolve(slots[*slot]).as_small(),
            Quick::Operation(operation, operands) => Quick::apply(*operation, operands, heap, slots),
            Quick::Never => None,
        }
    }

    fn apply(
        operation: SmallFunction,
        [left, right]: &[Quick; 2],
        heap: &Heap,
        slots: &[Cell],
    ) -> Option<i64> {
        operation(left.value(heap, slots)?, right.value(heap, slots)?)
    }
}
