//! A substitution that has been put off: `e[a/x]` is the source `e` beside a list that says `x` is `a`.
//! So a step costs the same whatever the size of the term, and the source keeps its sugar for display.

use super::callee::Local;
use super::term::{Term, fresh_ids};
use crate::chain::Chain;
use crate::languages::lambda::library::Scope;
use semlab_syntax::Name;
use semlab_syntax::lambda::ast::Function;
use std::rc::Rc;

/// What the free variables of a piece of source stand for. Those that it lacks are global.
#[derive(Clone)]
pub struct Substitution {
    pub scope: Scope,
    entries: Chain<Entry>,
}

enum Entry {
    Term(Name, Term),
    /// Functions and values that see each other. They have the ids from `first_id` on.
    Recursive {
        definitions: Vec<Rc<Function>>,
        first_id: u64,
        is_shown: bool,
    },
}

/// What a variable stands for.
pub enum Meaning {
    Term(Term),
    Recursive(Local),
}

impl Substitution {
    pub fn empty(scope: Scope) -> Substitution {
        Substitution { scope, entries: Chain::default() }
    }

    /// With `[term/name]` added.
    pub fn with(mut self, name: Name, term: Term) -> Substitution {
        self.entries.push(Entry::Term(name, term));
        self
    }

    pub fn with_recursive(mut self, definitions: Vec<Rc<Function>>, is_shown: bool) -> Substitution {
        let first_id = fresh_ids(definitions.len());
        self.entries.push(Entry::Recursive { definitions, first_id, is_shown });
        self
    }

    pub fn get(&self, name: &str) -> Option<Meaning> {
        self.entries.iter().enumerate().find_map(|(depth, entry)| match entry {
            Entry::Term(known, term) => (**known == *name).then(|| Meaning::Term(term.clone())),
            Entry::Recursive { definitions, first_id, is_shown } => {
                let index = definitions.iter().position(|definition| *definition.name == *name)?;
                let mut substitution = self.clone();
                (0..depth).for_each(|_| substitution.entries.pop());
                let (id, definition) = (first_id + index as u64, definitions[index].clone());
                Some(Meaning::Recursive(Local { id, definition, substitution, is_shown: *is_shown }))
            }
        })
    }

    pub fn names(&self) -> Vec<Name> {
        let names_of = |entry: &Entry| match entry {
            Entry::Term(name, _) => vec![name.clone()],
            Entry::Recursive { definitions, .. } => {
                definitions.iter().map(|known| known.name.clone()).collect()
            }
        };
        self.entries.iter().flat_map(names_of).collect()
    }
}
