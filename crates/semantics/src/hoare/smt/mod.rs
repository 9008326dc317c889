//! Other solvers: SMT-LIB, the language that they read, and running them.

mod external;
mod script;

pub use external::{External, Reply, installed_solvers};
pub use script::Script;
