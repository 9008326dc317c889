//! The syntax of `pure`.
