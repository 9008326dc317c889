//! The λ-calculus with integers, grown into the Haskell of the slides.
//!
//! Text becomes a tree in three passes: `lexer` sorts the tokens, `layout` turns indentation into braces, and
//! `parser` reads the result.

pub mod ast;
pub mod desugar;
mod fixity;
mod layout;
mod lexer;
mod parser;
pub mod print;
pub mod views;

pub use fixity::Fixities;
pub use lexer::DIALECT;
pub use parser::{is_incomplete, parse_algebra, parse_entry, parse_expression, parse_type, split};
