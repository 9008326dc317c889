//! The syntax of `stack`: code for the stack machine and the accumulator machine.

pub mod ast;
pub mod parser;
pub mod print;

pub use ast::{Code, Instruction, Jump};
pub use parser::{DIALECT, parse_code, roles};
