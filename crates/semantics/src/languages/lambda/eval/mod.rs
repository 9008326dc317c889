//! The fast evaluator: terms are compiled, with their names resolved, for a register machine whose frames
//! are on the heap. It must agree with `rules`, on these points above all:
//!
//! - **Order.** `f a b` is `(f a) b`: evaluate `f`, pass `a`, count, then `b`. The bindings of a `let` go in
//!   the order of their dependencies, else as written. `(a, b) = e` is a binding of `e` and a `case` for each
//!   variable. A pattern evaluates its argument in place, so later equations see the value.
//! - **Count.** The user's code counts each argument that it passes to a function, but not to a constructor,
//!   an operation, an arithmetic operator or a `Control`. The prelude's code counts nothing.
//! - **Need.** A value is remembered for its branch only, and not at all if it used the terminal. A top-level
//!   definition is remembered if it made no request.
//! - **Requests.** Arguments are evaluated all through. `local f e` is ask, call `f`, `LOCAL`; `modify f` is
//!   get, call `f` uncounted, put. The body of `catch` and `local` ends with a leaving request. Where the stack
//!   `delimits` the operation, so do the handler of `catch`, the branches of `amb` and the body of `callcc`;
//!   and a `Reply::Value` to the first request is then the value of the whole operation.

mod code;
mod compile;
mod machine;
mod outside;

pub use compile::Block;
pub use outside::{call, value_of};

use super::Library;
use super::types::Annotations;
use crate::computation::{Computation, computation};
use crate::context::{Context, Strategy};
use crate::effects::Stack;
use semlab_syntax::Result;
use semlab_syntax::lambda::ast::Expr;

/// What a program is compiled against.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub library: &'a Library,
    pub stack: &'a Stack,
    pub strategy: Strategy,
    /// The equations of an effect or an algebra, which the program sees before any other name.
    pub block: Option<&'a Block>,
}

impl<'a> Setting<'a> {
    pub fn of(context: &'a Context) -> Self {
        Setting { library: context.library, stack: &context.stack, strategy: context.strategy, block: None }
    }
}

/// `program` has no sugar.
pub fn start(program: &Expr, setting: Setting) -> Result<Box<dyn Computation>> {
    start_annotated(program, Annotations::default(), setting)
}

/// What is shown is shown as its type would have it: an empty `String` as `""`.
pub fn start_annotated(
    program: &Expr,
    annotations: Annotations,
    setting: Setting,
) -> Result<Box<dyn Computation>> {
    let image = code::Image { annotations, ..compile::image(program, setting)? };
    Ok(computation(machine::Machine::new(image)))
}
