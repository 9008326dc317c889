//! The syntax of `arith`.
