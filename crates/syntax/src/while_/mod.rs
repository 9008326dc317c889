//! The syntax of `while`: commands over the expressions of `arith`, and Hoare triples.

pub mod ast;
mod hints;
pub mod parser;
pub mod print;

pub use crate::arith::{Expr, ExprKind, Literal, Operator, Quantifier, Unary};
pub use ast::{Command, CommandKind, Loop, Program, Triple};
pub use parser::{DIALECT, is_triple, parse_assertion, parse_goal, parse_program, parse_triple};
