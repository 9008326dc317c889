//! The syntax of `while`.
