//! The languages. Each has a folder, and a line in [`built_in`].

pub mod arith;
pub mod grammar;
pub mod lambda;
pub mod prolog;
pub mod pure;
pub mod stack;
pub mod while_;

use crate::language::Language;

/// The first is the one that semlab starts in.
pub fn built_in() -> Vec<Box<dyn Language>> {
    [
        lambda::languages,
        arith::languages,
        while_::languages,
        stack::languages,
        pure::languages,
        prolog::languages,
        grammar::languages,
    ]
    .iter()
    .flat_map(|family| family())
    .collect()
}
