//! The choices that are left to try: backtracking to them, cutting them, and throwing past them.

use super::{Found, Machine, Next, Outcome};
use crate::languages::prolog::database::{Cursor, Keys, Position, PredicateId};
use crate::languages::prolog::terms::{Cell, Heap, Stored};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub moment: Moment,
    /// Where its arguments start among the saved ones.
    pub arguments: usize,
    pub continuation: Cell,
    pub alternative: Alternative,
}

/// What the heap can be put back to.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub heap_length: usize,
    pub trail_length: usize,
}

impl Moment {
    #[inline(always)]
    pub fn of(heap: &Heap) -> Moment {
        Moment { heap_length: heap.cells.len(), trail_length: heap.trail.len() }
    }

    #[inline(always)]
    pub fn restore(self, heap: &mut Heap) {
        heap.undo_to(self.trail_length);
        heap.cells.truncate(self.heap_length);
    }
}

#[derive(Clone, Copy)]
pub enum Alternative {
    Clauses(PredicateId, Cursor, Purpose),
    /// The next answer of a built-in.
    Retry(fn(&mut Machine) -> Outcome<Next>),
    /// The other side of a `;`, which waits in the continuation.
    Branch,
    /// Its arguments are those of `catch/3`, and a variable that is bound while its goal is not running.
    Catch,
    Dropped,
    /// The bottom of a query. Its arguments are the goal and its variables.
    Query,
}

/// Why a predicate's clauses are being gone through. For the last two, the arguments are a head and a body.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Run,
    Inspect,
    Retract,
}

impl Machine<'_> {
    pub fn choice_count(&self) -> usize {
        self.choices.len()
    }

    #[inline]
    pub fn push_choice(&mut self, alternative: Alternative) {
        self.push_choice_from(Moment::of(&self.heap), alternative);
    }

    #[inline(always)]
    pub(super) fn push_choice_from(&mut self, moment: Moment, alternative: Alternative) {
        let (arguments, continuation) = (self.saved.len(), self.continuation);
        self.choices.push(Choice { moment, arguments, continuation, alternative });
        self.saved.extend(self.arguments.iter().copied());
        self.heap.boundary = moment.heap_length;
    }

    /// Keeps the oldest `count` choices.
    #[inline]
    pub fn cut_to(&mut self, count: usize) {
        if let Some(oldest_cut) = self.choices.get(count) {
            self.saved.truncate(oldest_cut.arguments);
            self.choices.truncate(count);
            self.heap.boundary = self.choices.last().map_or(0, |choice| choice.moment.heap_length);
        }
    }

    /// Drops one choice and keeps the newer ones.
    pub fn drop_choice(&mut self, index: usize) {
        if index + 1 == self.choices.len() {
            self.cut_to(index);
        } else if let Some(choice) = self.choices.get_mut(index) {
            choice.alternative = Alternative::Dropped;
        }
    }

    /// Puts everything back as it was at the newest choice, and takes that off the stack.
    #[inline(always)]
    fn pop_choice(&mut self) -> Option<Alternative> {
        let choice =
            *self.choices.last().filter(|choice| !matches!(choice.alternative, Alternative::Query))?;
        choice.moment.restore(&mut self.heap);
        self.arguments.clear();
        self.arguments.extend(self.saved[choice.arguments..].iter().copied());
        self.continuation = choice.continuation;
        self.cut_to(self.choices.len() - 1);
        Some(choice.alternative)
    }

    pub(super) fn backtrack(&mut self) -> Outcome<Next> {
        match self.pop_choice() {
            Some(Alternative::Clauses(predicate, cursor, Purpose::Run)) => self.resolve(predicate, cursor),
            Some(Alternative::Clauses(predicate, cursor, purpose)) => {
                self.inspect(predicate, cursor, purpose)
            }
            Some(Alternative::Retry(builtin)) => builtin(self),
            Some(Alternative::Branch) => Ok(Next::Proceed),
            Some(Alternative::Catch | Alternative::Dropped) => Ok(Next::Backtrack),
            Some(Alternative::Query) | None => Ok(Next::Stop(Found::NoMore)),
        }
    }

    /// Unwinds to the innermost running `catch/3` that takes `ball`, and gives its recovery goal.
    pub(super) fn unwind(&mut self, ball: &Stored) -> Option<Cell> {
        loop {
            let choice = self.choices.last()?;
            let is_running = matches!(choice.alternative, Alternative::Catch)
                && self.heap.resolve(self.saved[choice.arguments + 3]).is_variable();
            if is_running {
                self.pop_choice();
                let (ball, catcher) = (self.heap.fetch(ball), self.arguments[1]);
                if self.heap.unify(catcher, ball) && self.heap.constraints_hold() {
                    self.tables.abandon_rounds(self.choices.len());
                    return Some(self.arguments[2]);
                }
            } else if matches!(choice.alternative, Alternative::Query) {
                return None;
            } else {
                self.cut_to(self.choices.len() - 1);
            }
        }
    }

    /// A step of `clause/2` or `retract/1`.
    pub fn inspect(&mut self, predicate: PredicateId, cursor: Cursor, purpose: Purpose) -> Outcome<Next> {
        let (head, body) = (self.heap.resolve(self.arguments[0]), self.arguments[1]);
        let keys = Keys::of(&self.heap, self.heap.arguments(head));
        let Some((entry, following)) = self.database[predicate].clauses.select(&keys, cursor) else {
            return Ok(Next::Backtrack);
        };
        let entry = entry.clone();
        if let Some(from) = following {
            self.push_choice(Alternative::Clauses(predicate, Cursor { from, ..cursor }, purpose));
        }
        let clause = self.heap.fetch(&entry.clause.term);
        let [own_head, own_body] = [0, 1].map(|position| self.heap.argument(clause, position));
        if !(self.heap.unify(own_head, head)
            && self.heap.unify(own_body, body)
            && self.heap.constraints_hold())
        {
            return Ok(Next::Backtrack);
        }
        if purpose == Purpose::Retract {
            self.erase(predicate, entry.position)?;
        }
        Ok(Next::Proceed)
    }

    fn erase(&mut self, predicate: PredicateId, position: Position) -> Outcome<()> {
        const LEAST_SWEPT: usize = 256;
        self.console.confirm()?;
        self.database.erase(predicate, position);
        if self.erasures_until_sweep == 0 {
            let calls = self.choices.iter().filter_map(|choice| match choice.alternative {
                Alternative::Clauses(predicate, cursor, _) => Some((predicate, cursor.generation)),
                _ => None,
            });
            let kept = self.database.sweep(&calls.collect::<FxHashMap<_, _>>());
            self.erasures_until_sweep = LEAST_SWEPT + kept + self.choices.len();
        }
        self.erasures_until_sweep -= 1;
        Ok(())
    }
}
