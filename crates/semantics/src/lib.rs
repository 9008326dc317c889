//! What trees mean: values, effects, a module per language, and the views that open a result up.
//!
//! This crate is a part of the `semlab` program and has no public API: what it exports is for that program alone.

#![doc(hidden)]

pub mod answer;
mod arithmetic;
mod chain;
pub mod classroom;
mod computation;
pub mod context;
pub mod definitions;
pub mod effects;
mod fault;
pub mod heap;
pub mod hoare;
pub mod language;
pub mod languages;
pub mod laws;
mod stepping;
mod unification;
pub mod value;
pub mod view;
