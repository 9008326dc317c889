//! The syntax of `prolog`, which is SWI-Prolog's.

mod ast;
mod errors;
mod lexer;
mod listing;
mod operators;
mod parser;
mod print;

pub use ast::{CONS, NIL, Sentence, Term};
pub use lexer::{Lexeme, Token, highlight, lex, roles, split};
pub use listing::listing;
pub use operators::{DoubleQuotes, Fixity, Notation, Operator};
pub use parser::{parse_sentence, parse_term};
pub use print::{Style, print};
