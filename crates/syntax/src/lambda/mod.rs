//! The λ-calculus with integers, grown into the Haskell of the slides.

pub mod ast;
pub mod desugar;
