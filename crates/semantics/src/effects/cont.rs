//! `type M a = (a -> Answer) -> Answer`
//!
//! `callcc` hands the program a copy of its continuation. Calling that drops the current one.

use super::layer::{Inner, Interpreter, Next};
use super::{Effect, Operation};
use crate::computation::{Reply, Request, Rewind};
use crate::fault::Fault;
use crate::heap;
use crate::value::{Opaque, Value};
use semlab_syntax::Result;

pub static CALLCC: Operation = Operation::new("callcc", &["f"], "((a -> b) -> a) -> a");
/// Calls a continuation that `callcc` gave.
pub static JUMP: Operation = Operation::new("jump", &["k", "v"], "");

pub static EFFECT: Effect = Effect {
    name: "cont",
    summary: "continuations as values",
    example: r"1 + callcc (\k. 2 + k 4)",
    operations: &[&CALLCC],
    also_takes: &[&JUMP],
    last_resort: &[],
    wrap: |layer, _| layer.with(Cont),
};

#[derive(Clone)]
struct Cont;

struct Continuation(Option<Inner>);

impl Opaque for Continuation {}

impl Drop for Continuation {
    fn drop(&mut self) {
        heap::release(self.0.take());
    }
}

impl Interpreter for Cont {
    fn request(&mut self, request: Request, inner: &mut Inner) -> Result<Next> {
        Ok(match (request.operation.name, request.argument.fields()) {
            ("jump", [target, value]) => match target.as_opaque() {
                Some(Continuation(Some(saved))) => {
                    inner.rewind(&**saved, Rewind::Jump);
                    Next::value(value.clone())
                }
                _ => Next::fault(Fault::expected("continuation", &[target]), &request),
            },
            _ if request.is_leaving() => Next::value(request.argument),
            _ => Next::Resume(Reply::Enter(Value::opaque(Continuation(Some(inner.fork()))))),
        })
    }
}
