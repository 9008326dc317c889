//! What a run remembers. It belongs to the continuation, so a branch or a handler starts from the store
//! that its `amb` or `catch` saw.

use super::term::Term;
use rpds::HashTrieMap;
use semlab_syntax::Name;

#[derive(Clone, Default)]
pub struct Store {
    cells: HashTrieMap<u64, Progress>,
    definitions: HashTrieMap<Name, Progress>,
    /// How many requests have been made, and how many of them used the terminal.
    pub requests: u64,
    pub terminal_uses: u64,
    /// Whether the built-in `>>=` was given a `Just` or the like, which explains a later fault.
    pub has_bound_container: bool,
}

#[derive(Clone, Default)]
pub enum Progress {
    #[default]
    Waiting,
    /// Since this many requests had been made.
    Running(u64),
    Evaluated(Term),
}

impl Store {
    pub fn cell(&self, id: u64) -> Progress {
        self.cells.get(&id).cloned().unwrap_or_default()
    }

    pub fn set_cell(&mut self, id: u64, progress: Progress) {
        self.cells.insert_mut(id, progress);
    }

    pub fn definition(&self, name: &str) -> Progress {
        self.definitions.get(name).cloned().unwrap_or_default()
    }

    pub fn set_definition(&mut self, name: &Name, progress: Progress) {
        self.definitions.insert_mut(name.clone(), progress);
    }
}
