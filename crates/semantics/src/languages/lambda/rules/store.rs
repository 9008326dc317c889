//! What a run remembers. It belongs to the continuation, so a branch or a handler starts from the store
//! that its `amb` or `catch` saw.

use super::term::Term;
use rustc_hash::FxHashMap;
use semlab_syntax::Name;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Store {
    pub cells: Trie<Progress>,
    definitions: Rc<FxHashMap<Name, Progress>>,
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
    pub fn definition(&self, name: &str) -> Progress {
        self.definitions.get(name).cloned().unwrap_or_default()
    }

    pub fn set_definition(&mut self, name: &Name, progress: Progress) {
        Rc::make_mut(&mut self.definitions).insert(name.clone(), progress);
    }
}

/// A map whose copies share their nodes. Each level down looks at one more bit of the key.
#[derive(Clone, Default)]
pub struct Trie<T>(Option<Rc<Branch<T>>>);

#[derive(Clone)]
struct Branch<T> {
    key: u64,
    item: T,
    below: [Trie<T>; 2],
}

impl<T: Clone + Default> Trie<T> {
    pub fn get(&self, key: u64) -> T {
        let (mut trie, mut bits) = (self, key);
        while let Some(branch) = &trie.0 {
            if branch.key == key {
                return branch.item.clone();
            }
            (trie, bits) = (&branch.below[bits as usize & 1], bits >> 1);
        }
        T::default()
    }

    pub fn set(&mut self, key: u64, item: T) {
        let (mut trie, mut bits) = (self, key);
        loop {
            let new = || Rc::new(Branch { key, item: T::default(), below: Default::default() });
            let branch = Rc::make_mut(trie.0.get_or_insert_with(new));
            if branch.key == key {
                branch.item = item;
                return;
            }
            (trie, bits) = (&mut branch.below[bits as usize & 1], bits >> 1);
        }
    }
}
