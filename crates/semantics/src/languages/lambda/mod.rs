//! The λ-calculus with integers, grown into the Haskell of the slides.

pub mod errors;
pub mod library;
pub mod primitives;
pub mod rules;
pub mod types;

pub use library::Library;

pub fn languages() -> Vec<Box<dyn crate::language::Language>> {
    vec![]
}
