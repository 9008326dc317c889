//! Views for a class that every language gets from its plain runs and its small steps.

mod compare;
mod exercise;
mod justify;
mod run;
mod strategies;
mod trial;

pub use compare::compare;
pub use exercise::{Exercise, Verdict};
pub use justify::justify;
pub use run::Run;
pub use strategies::strategies;
