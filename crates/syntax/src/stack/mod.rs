//! The syntax of `stack`.
