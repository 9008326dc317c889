//! The untyped λ-calculus.

mod ast;
mod parser;
pub mod print;

pub use ast::{Entry, Kind, Term, Turn};
pub use parser::{DIALECT, parse_entry, parse_term};
