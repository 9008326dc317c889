//! The views that wait for the user: `:step` and `:quiz`.

mod quiz;
mod screen;
mod step;
mod walk;

pub use quiz::quiz;
pub use step::step;
