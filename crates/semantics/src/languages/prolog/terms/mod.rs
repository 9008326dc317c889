//! Terms as the fast engine keeps them: words on one vector, which backtracking cuts short.

mod atoms;
mod cell;
mod compare;
mod convert;
mod heap;
mod stored;
mod unify;

pub use atoms::{Atom, Atoms};
pub use cell::Cell;
pub use convert::{Export, Scope};
pub use heap::{Heap, Shape};
pub use stored::Stored;
