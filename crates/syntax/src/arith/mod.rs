//! The syntax of `arith`. Its expressions are also those of `while`, which adds a few forms.

pub mod ast;
pub(crate) mod hints;
pub mod parser;
pub mod print;
pub mod tokens;

pub use ast::{Entry, Expr, ExprKind, Literal, Operator, Quantifier, Unary};
pub use parser::{DIALECT, parse_entry, parse_expression};
