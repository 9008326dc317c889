//! The bodies of `catch` and `local` that a computation is inside.
//!
//! They belong to the continuation and not to the effect, so a body that is left by a jump, or entered again
//! by backtracking, has the right handler and environment.

use crate::chain::Chain;
use crate::computation::Computation;
use crate::value::Value;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Scopes {
    /// Each `catch`, stopped at its request.
    pub handlers: Chain<Rc<dyn Computation>>,
    pub environments: Chain<Value>,
    /// How many bodies of a user's operations it is inside.
    pub depth: usize,
}
