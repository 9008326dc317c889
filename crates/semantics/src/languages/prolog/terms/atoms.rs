//! Names as numbers, so that comparing two costs one instruction.

use crate::heap;
use rustc_hash::FxHashMap;
use semlab_syntax::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Atom(pub(super) u32);

macro_rules! known_atoms {
    ($($constant:ident = $name:literal,)*) => {
        const KNOWN: &[&str] = &[$($name),*];
        known_atoms!(@number 0, $($constant)*);
    };
    (@number $next:expr, $constant:ident $($rest:ident)*) => {
        impl Atom {
            pub const $constant: Atom = Atom($next);
        }
        known_atoms!(@number $next + 1, $($rest)*);
    };
    (@number $next:expr,) => {};
}

known_atoms! {
    FLOAT = "$float",
    BIG = "$big",
    STRING = "$string",
    FRAME = "$frame",
    WATCHED = "$watched",
    NIL = "[]",
    CONS = "[|]",
    TRUE = "true",
    NECK = ":-",
    COLON = ":",
}

/// The atoms before this one mark the engine's own structures. No program can spell them.
const FIRST_PUBLIC: Atom = Atom::NIL;

#[derive(Clone)]
pub struct Atoms {
    names: Vec<Name>,
    by_name: FxHashMap<Name, Atom>,
}

impl Default for Atoms {
    fn default() -> Self {
        Atoms::from_names(KNOWN.iter().map(|name| Name::from(*name)).collect())
    }
}

impl Atoms {
    fn from_names(names: Vec<Name>) -> Atoms {
        let by_name = names.iter().cloned().zip((0..).map(Atom)).skip(FIRST_PUBLIC.0 as usize).collect();
        Atoms { names, by_name }
    }

    pub fn intern(&mut self, name: &str) -> Atom {
        self.find(name).unwrap_or_else(|| {
            let (name, atom) = (Name::from(name), Atom(self.names.len() as u32));
            self.names.push(name.clone());
            self.by_name.insert(name, atom);
            atom
        })
    }

    pub fn find(&self, name: &str) -> Option<Atom> {
        self.by_name.get(name).copied()
    }

    pub fn name(&self, atom: Atom) -> &Name {
        &self.names[atom.0 as usize]
    }

    pub fn count(&self) -> usize {
        self.names.len()
    }

    /// Forgets all but the oldest `count`.
    pub fn truncate(&mut self, count: usize) {
        if count < self.count() {
            let kept = Atoms::from_names(self.names[..count].to_vec());
            heap::release(std::mem::replace(self, kept));
        }
    }
}
