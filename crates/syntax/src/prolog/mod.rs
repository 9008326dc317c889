//! The syntax of `prolog`.
