//! The predicates that are written in Rust, a table to a file. The others are in `library/`.

mod arguments;
mod arithmetic;
mod control;
mod database;
mod format;
mod functions;
mod io;
mod lists;
mod tabling;
mod terms;
mod text;

pub use arithmetic::{comparison, comparison_name, holds};
pub use functions::{SmallFunction, small_function};

use super::eval::{Machine, Next, Outcome};
use super::terms::Cell;

pub struct Builtin {
    pub name: &'static str,
    pub arity: usize,
    pub action: Action,
    /// Whether a program may define a predicate of this name and arity for itself.
    pub is_replaceable: bool,
}

/// It gets its arguments, and `[]` for those that it does not have.
type Run = fn(&mut Machine, [Cell; 5]) -> Outcome;

#[derive(Clone, Copy)]
pub enum Action {
    /// Binds nothing.
    Test(Run),
    /// Has at most one answer.
    Once(Run),
    /// Says what the machine does next.
    Control(fn(&mut Machine) -> Outcome<Next>),
}

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    [
        control::TABLE,
        terms::TABLE,
        arithmetic::TABLE,
        database::TABLE,
        text::TABLE,
        io::TABLE,
        lists::TABLE,
        tabling::TABLE,
    ]
    .into_iter()
    .flatten()
}

/// No program can replace it, and it binds nothing.
const fn test(name: &'static str, arity: usize, run: Run) -> Builtin {
    Builtin { name, arity, action: Action::Test(run), is_replaceable: false }
}

/// No program can replace it.
const fn fixed(name: &'static str, arity: usize, run: Run) -> Builtin {
    Builtin { name, arity, action: Action::Once(run), is_replaceable: false }
}

/// One whose name starts with `$` is only for the library.
const fn replaceable(name: &'static str, arity: usize, run: Run) -> Builtin {
    Builtin { name, arity, action: Action::Once(run), is_replaceable: true }
}

const fn control(name: &'static str, arity: usize, run: fn(&mut Machine) -> Outcome<Next>) -> Builtin {
    Builtin { name, arity, action: Action::Control(run), is_replaceable: false }
}
