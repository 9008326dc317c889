//! The syntax of `grammar`.
