//! The reference semantics of `lambda`.
