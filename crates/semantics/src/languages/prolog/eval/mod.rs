//! The fast engine: depth-first search over compiled clauses.
//!
//! What is left to do is a chain of frames on the heap, each with the variables that the rest of its clause needs.
//! A last call makes no frame, and a finished frame is garbage like any term. What is left to try is a stack
//! of choices, each of which knows how long the heap and the trail were.

mod choice;
mod code;
mod collect;
mod compile;
mod execute;
mod outline;
mod pattern;
mod query;
mod resolve;
mod tables;

pub use choice::{Alternative, Purpose};
pub use code::Clause;
pub use compile::compile;
pub use query::{Found, Query};

use super::console::Console;
use super::database::{Database, PredicateId};
use super::terms::{Cell, Heap, Stored};
use crate::context::Host;
use crate::definitions::Origin;
use choice::Choice;
use outline::Outline;
use rustc_hash::FxHashMap;
use semlab_syntax::{Diagnostic, Span, limits};
use std::rc::Rc;
use tables::Tables;

/// After an answer, the next is looked for during this many calls before the user is asked whether to.
const CALLS_AHEAD: u32 = 10_000;

/// What ends a goal other than success and failure.
pub enum Exception {
    /// The `E` of an `error(E, Context)`, which the built-in that raised it has yet to sign.
    Error(Cell),
    Ball(Cell),
    /// The query ends here, with no error.
    Halt,
    /// A limit or Ctrl-C. No `catch/3` sees it.
    Stop(Diagnostic),
}

impl From<Diagnostic> for Exception {
    fn from(diagnostic: Diagnostic) -> Self {
        Exception::Stop(diagnostic)
    }
}

pub type Outcome<T = bool> = Result<T, Exception>;

/// What the machine does next.
#[derive(Clone, Copy)]
pub enum Next {
    /// With the arguments that are set.
    Call(PredicateId),
    /// The goal has succeeded.
    Proceed,
    Backtrack,
    Stop(Found),
}

impl Next {
    pub fn after(success: bool) -> Next {
        if success { Next::Proceed } else { Next::Backtrack }
    }
}

pub struct Machine<'a> {
    pub database: &'a mut Database,
    pub console: Console<'a>,
    pub heap: Heap,
    /// Of the clauses that it adds.
    pub origin: Origin,
    /// Of the goal that is being called.
    pub arguments: Vec<Cell>,
    /// The solutions so far of each `findall/3` that is under way.
    pub bags: Vec<Vec<Stored>>,
    pub tables: Tables,
    /// The variables of the running clause.
    slots: Vec<Cell>,
    /// The frame to go on with when the goal succeeds, or `[]` when that is an answer.
    continuation: Cell,
    choices: Vec<Choice>,
    /// The arguments of the choices, end to end.
    saved: Vec<Cell>,
    /// The clauses that frames refer to, kept even if they are retracted.
    numbered: Vec<Rc<Clause>>,
    outlines: FxHashMap<Outline, Rc<Clause>>,
    /// Of the running clause.
    place: Span,
    collect_at: usize,
    calls_until_asking: u32,
    erasures_until_sweep: usize,
}

impl<'a> Machine<'a> {
    pub fn new(
        database: &'a mut Database,
        host: &'a mut dyn Host,
        origin: Origin,
        occurs_check: bool,
    ) -> Self {
        let heap = Heap::new(occurs_check || database.flags.occurs_check);
        Machine {
            database,
            console: Console::new(host),
            heap,
            origin,
            arguments: vec![],
            bags: vec![],
            tables: Tables::default(),
            slots: vec![],
            continuation: Cell::NIL,
            choices: vec![],
            saved: vec![],
            numbered: vec![],
            outlines: FxHashMap::default(),
            place: Span::NOWHERE,
            collect_at: collect::LEAST_GARBAGE,
            calls_until_asking: CALLS_AHEAD,
            erasures_until_sweep: 0,
        }
    }

    /// Until an answer, the end of the search, or an exception.
    fn run(&mut self, mut next: Next) -> Outcome<Found> {
        loop {
            self.calls_until_asking -= 1;
            if limits::alarmed() || self.calls_until_asking == 0 {
                self.attend()?;
            }
            next = match next {
                Next::Call(predicate) => self.call(predicate)?,
                Next::Proceed if self.continuation == Cell::NIL => return Ok(Found::Answer),
                Next::Proceed => self.resume()?,
                Next::Backtrack => self.backtrack()?,
                Next::Stop(found) => return Ok(found),
            };
        }
    }

    #[cold]
    fn attend(&mut self) -> Outcome<()> {
        self.calls_until_asking = CALLS_AHEAD;
        limits::poll()?;
        self.console.confirm()
    }
}
