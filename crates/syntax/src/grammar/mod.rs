//! Context-free grammars: their notation, what can be computed about them, and a parser for any of them.
//!
//! Rules go through [`parser`] and [`resolve`] to become a [`Grammar`]. A [`WordParser`] then takes a word
//! through `scan`, `earley` and `forest` to its [`ParseTree`]s.

pub mod analysis;
pub mod ast;
mod checks;
mod earley;
pub mod entries;
mod forest;
mod levels;
mod model;
pub mod parser;
pub mod precedence;
pub mod print;
mod ranges;
mod rejection;
mod resolve;
pub mod scan;
mod sets;
mod symbols;
mod tree;
mod unleft;
mod word;
mod words;

pub use forest::Count;
pub use model::{Grammar, Nonterminal, Production, Symbol, Terminal, TerminalKind};
pub use resolve::{mentions, resolve};
pub use sets::TerminalSet;
pub use tree::ParseTree;
pub use unleft::unleft;
pub use word::{Parse, WordParser};
pub use words::shortest_words;
