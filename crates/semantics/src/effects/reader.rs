//! `type M a = Value -> a`

use super::layer::{Inner, Interpreter, Next};
use super::{Effect, Operation, Scopes};
use crate::computation::{Reply, Request};
use crate::value::Value;
use semlab_syntax::Result;

pub static ASK: Operation = Operation::new("ask", &[], "r");
/// A language asks, applies `f`, and sends the new environment as the argument.
pub static LOCAL: Operation = Operation::new("local", &["f", "e"], "(r -> r) -> a -> a");

pub static EFFECT: Effect = Effect {
    name: "reader",
    summary: "an environment that can be read, and changed for a part",
    example: r"ask + local (\r. r + 10) ask",
    operations: &[&ASK, &LOCAL],
    also_takes: &[],
    last_resort: &[],
    wrap: |layer, initial| layer.with(Reader { outermost: initial.reader.clone() }),
};

#[derive(Clone)]
struct Reader {
    outermost: Value,
}

impl Reader {
    fn environment<'a>(&'a self, scopes: &'a Scopes) -> &'a Value {
        scopes.environments.top().unwrap_or(&self.outermost)
    }
}

impl Interpreter for Reader {
    fn request(&mut self, request: Request, inner: &mut Inner) -> Result<Next> {
        let scopes = inner.scopes();
        Ok(if request.operation == &ASK {
            Next::value(self.environment(scopes).clone())
        } else if request.is_leaving() {
            scopes.environments.pop();
            Next::value(request.argument)
        } else {
            scopes.environments.push(request.argument);
            Next::Resume(Reply::Enter(Value::Unit))
        })
    }

    fn status(&self, scopes: &Scopes, parts: &mut Vec<String>) {
        parts.push(format!("Env: {}", self.environment(scopes).brief()));
    }
}
