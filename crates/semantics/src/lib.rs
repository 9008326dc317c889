//! What trees mean: values, effects, a module per language, and the views that open a result up.
//!
//! This crate is a part of the `semlab` program and has no stable API of its own.

pub mod answer;
pub mod arithmetic;
pub mod chain;
pub mod classroom;
pub mod computation;
pub mod context;
pub mod definitions;
pub mod effects;
pub mod fault;
pub mod heap;
pub mod hoare;
pub mod language;
pub mod languages;
pub mod laws;
pub mod stepping;
pub mod unification;
pub mod value;
pub mod view;
