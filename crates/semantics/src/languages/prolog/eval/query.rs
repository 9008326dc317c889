//! Asking the machine for the answers of a goal, one at a time.

use super::{Alternative, CALLS_AHEAD, Exception, Machine, Next};
use crate::languages::prolog::terms::{Cell, Scope};
use semlab_syntax::diagnostic::Kind;
use semlab_syntax::prolog::Term;
use semlab_syntax::{Diagnostic, Name, Result, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    Answer,
    NoMore,
    Halted,
}

/// Queries nest: going on with one abandons those opened since.
pub struct Query {
    names: Vec<Name>,
    /// Where the goal and then its variables are saved.
    saved_at: usize,
    /// How many choices there were at its start, and at its last answer.
    first_choices: usize,
    choices: usize,
    is_started: bool,
}

impl Query {
    pub fn may_have_more(&self) -> bool {
        self.choices > self.first_choices
    }
}

impl Machine<'_> {
    pub fn open(&mut self, goal: &Term) -> Result<Query> {
        let mut scope = Scope::default();
        let goal = self.heap.import(goal, &mut self.database.atoms, &mut scope)?;
        let (names, variables): (Vec<_>, Vec<_>) = scope.variables.into_iter().unzip();
        self.arguments = [vec![goal], variables].concat();
        let saved_at = self.saved.len();
        self.push_choice(Alternative::Query);
        let choices = self.choices.len();
        Ok(Query { names, saved_at, first_choices: choices, choices, is_started: false })
    }

    pub fn next_answer(&mut self, query: &mut Query) -> Result<Found> {
        self.cut_to(query.choices);
        (self.calls_until_asking, self.place) = (CALLS_AHEAD, Span::NOWHERE);
        let mut next = Next::Backtrack;
        if !std::mem::replace(&mut query.is_started, true) {
            self.continuation = Cell::NIL;
            next = self.library_call("call", &[self.saved[query.saved_at]]);
        }
        loop {
            match self.run(next) {
                Ok(found) => {
                    query.choices = self.choices.len();
                    return Ok(found);
                }
                Err(Exception::Halt) => return Ok(Found::Halted),
                Err(Exception::Stop(limit)) if limit.kind == Kind::Limit("memory") => {
                    return Err(limit.at(self.place, "this clause was running"));
                }
                Err(Exception::Stop(diagnostic)) => return Err(diagnostic),
                Err(Exception::Ball(ball) | Exception::Error(ball)) => {
                    self.place = self.blamed_clause();
                    let ball = self.heap.store(ball)?;
                    let Some(recovery) = self.unwind(&ball) else {
                        let ball = self.heap.fetch(&ball);
                        return Err(self.diagnostic(Exception::Ball(ball)));
                    };
                    next = self.library_call("call", &[recovery]);
                }
            }
        }
    }

    /// The values of its variables at its latest answer.
    pub fn bindings(&self, query: &Query) -> Vec<(Name, Cell)> {
        let values = self.saved[query.saved_at + 1..].iter().map(|variable| self.heap.resolve(*variable));
        query.names.iter().cloned().zip(values).collect()
    }

    /// What the user is told of an exception that nothing caught.
    pub fn diagnostic(&mut self, exception: Exception) -> Diagnostic {
        match self.signed(exception, "$consult", 1) {
            Exception::Ball(ball) | Exception::Error(ball) => match self.uncaught(ball) {
                Ok(report) => report.at(self.place, "in this clause"),
                Err(limit) => limit,
            },
            Exception::Stop(diagnostic) => diagnostic,
            Exception::Halt => Diagnostic::error("halted"),
        }
    }
}
