//! Hindley-Milner inference.
