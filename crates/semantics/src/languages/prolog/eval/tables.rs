//! The answer tables of the predicates that are declared with `:- table`. They last for one query.
//!
//! A call that meets a variant of itself takes the answers found so far, and goes no deeper. The oldest call
//! of such a loop then runs its clauses again, round after round, until a round finds nothing new.

use crate::languages::prolog::terms::Stored;
use rustc_hash::{FxHashMap, FxHashSet};

pub type TableId = usize;
/// Counts the rounds that have begun, so an older round has a lower number.
type RoundNumber = usize;

#[derive(Default)]
pub struct Tables {
    tables: Vec<Table>,
    /// By the text of the call, with its variables lettered.
    by_call: FxHashMap<String, TableId>,
    /// Those under way, the oldest first.
    rounds: Vec<Round>,
    /// The tables whose round has ended, but which are complete only when an older one is.
    waiting: Vec<TableId>,
    rounds_begun: RoundNumber,
    answers_found: usize,
}

#[derive(Default)]
struct Table {
    answers: Vec<Stored>,
    texts: FxHashSet<String>,
    state: State,
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    NeedsRound,
    /// This round may yet add to it.
    DependsOn(RoundNumber),
    Complete,
}

struct Round {
    table: TableId,
    number: RoundNumber,
    /// The oldest round whose unfinished answers it has used.
    oldest_used: Option<RoundNumber>,
    answers_before: usize,
    waiting_before: usize,
    choices_before: usize,
}

impl Tables {
    /// One that belongs to no call.
    pub fn create(&mut self) -> TableId {
        self.tables.push(Table::default());
        self.tables.len() - 1
    }

    pub fn for_call(&mut self, text: String) -> TableId {
        self.by_call.get(&text).copied().unwrap_or_else(|| {
            let table = self.create();
            self.by_call.insert(text, table);
            table
        })
    }

    pub fn answers(&self, table: TableId) -> &[Stored] {
        &self.tables[table].answers
    }

    /// Says whether it is new.
    pub fn add_answer(&mut self, table: TableId, text: String, answer: Stored) -> bool {
        let is_new = self.tables[table].texts.insert(text);
        if is_new {
            self.tables[table].answers.push(answer);
            self.answers_found += usize::from(self.rounds.last().is_some_and(|round| round.table == table));
        }
        is_new
    }

    /// Says whether the clauses must be run.
    pub fn begin_round(&mut self, table: TableId, choices: usize) -> bool {
        match self.tables[table].state {
            State::Complete => return false,
            State::DependsOn(round) => {
                self.note_use_of(round);
                return false;
            }
            State::NeedsRound => {}
        }
        self.rounds_begun += 1;
        self.tables[table].state = State::DependsOn(self.rounds_begun);
        self.rounds.push(Round {
            table,
            number: self.rounds_begun,
            oldest_used: None,
            answers_before: self.answers_found,
            waiting_before: self.waiting.len(),
            choices_before: choices,
        });
        true
    }

    /// Says whether another round must follow.
    pub fn end_round(&mut self) -> bool {
        let Some(round) = self.rounds.pop() else { return false };
        if let Some(older) = round.oldest_used.filter(|used| *used < round.number) {
            self.waiting.push(round.table);
            self.note_use_of(older);
            return false;
        }
        let goes_on = round.oldest_used.is_some() && self.answers_found > round.answers_before;
        self.settle(&round, if goes_on { State::NeedsRound } else { State::Complete });
        goes_on
    }

    /// After an exception, which has left only this many choices.
    pub fn abandon_rounds(&mut self, choices: usize) {
        while let Some(round) = self.rounds.pop_if(|round| round.choices_before > choices) {
            self.settle(&round, State::NeedsRound);
        }
    }

    fn note_use_of(&mut self, used: RoundNumber) {
        if let Some(round) = self.rounds.last_mut() {
            round.oldest_used = Some(round.oldest_used.map_or(used, |oldest| oldest.min(used)));
        }
    }

    /// Of the round's table, and of those that waited for it.
    fn settle(&mut self, round: &Round, state: State) {
        for table in self.waiting.drain(round.waiting_before..).chain([round.table]) {
            self.tables[table].state = state;
        }
    }
}
