//! The views that wait for the user: `:step` and `:quiz`.

mod input;
mod quiz;
mod screen;
mod step;
mod walk;

pub use input::announcing_input;
pub use quiz::quiz;
pub use step::step;
