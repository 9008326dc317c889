//! `type M a = (Count, Cell) -> (a, (Count, Cell))`

use super::layer::{Inner, Interpreter, Next};
use super::{Effect, Operation, Scopes};
use crate::answer::Answer;
use crate::computation::{Request, Rewind, TICK};
use crate::value::Value;
use semlab_syntax::Result;

pub static COUNT: Operation = Operation::new("count", &[], "Int");
pub static GET: Operation = Operation::new("get", &[], "s");
pub static PUT: Operation = Operation::new("put", &["v"], "s -> ()");
/// A language gets, applies `f`, and puts.
pub static MODIFY: Operation = Operation::new("modify", &["f"], "(s -> s) -> ()");

pub static EFFECT: Effect = Effect {
    name: "state",
    summary: "a count of operations, and a cell that can be set",
    example: "do { put 20; x <- get; return (x + 1) }",
    operations: &[&COUNT, &GET, &PUT, &MODIFY],
    also_takes: &[&TICK],
    last_resort: &[],
    wrap: |layer, initial| layer.with(State { count: 0, cell: initial.state.clone(), was_set: false }),
};

#[derive(Clone)]
struct State {
    count: i64,
    cell: Value,
    was_set: bool,
}

impl Interpreter for State {
    fn request(&mut self, request: Request, _: &mut Inner) -> Result<Next> {
        match (request.operation.name, request.argument) {
            ("tick", Value::Int(ticks)) => self.count += ticks,
            ("count", _) => return Ok(Next::value(Value::Int(self.count))),
            ("get", _) => return Ok(Next::value(self.cell.clone())),
            (_, value) => (self.cell, self.was_set) = (value, true),
        }
        Ok(Next::value(Value::Unit))
    }

    fn finish(&mut self, mut answer: Answer, _: &mut Inner) -> Result<Next> {
        answer.lines.push(format!("Count: {}", self.count));
        if self.was_set {
            answer.lines.push(format!("State: {}", self.cell.show()?));
        }
        Ok(Next::finish(Answer { labelled: true, ..answer }))
    }

    fn status(&self, _: &Scopes, parts: &mut Vec<String>) {
        parts.push(format!("Count: {}", self.count));
        parts.extend(self.was_set.then(|| format!("State: {}", self.cell.brief())));
    }

    /// As with `StateT` in mtl, a jump takes the state along.
    fn rewind(&mut self, saved: &Self, why: Rewind) {
        if why != Rewind::Jump {
            self.clone_from(saved);
        }
    }
}
