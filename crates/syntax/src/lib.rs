//! Text to tree and back: a module per language, over lexing and parsing that all of them share.
//!
//! This crate is a part of the `semlab` program and has no public API: what it exports is for that program alone.

#![doc(hidden)]

pub mod diagnostic;
pub mod entries;
pub mod lexing;
pub mod limits;
pub mod parsing;
pub mod source;
pub mod text;

pub mod arith;
pub mod grammar;
pub mod lambda;
pub mod prolog;
pub mod pure;
pub mod stack;
pub mod while_;

pub use diagnostic::{Diagnostic, Result};
pub use source::{Name, Snippet, Span};
pub use text::{Role, Text};
