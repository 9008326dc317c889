//! `type M a = Stack -> (a, Stack, String)`

use super::io::{PRINT, PUT_STR, PUT_STR_LN};
use super::layer::{Inner, Interpreter, Next};
use super::log::Log;
use super::writer::{OUT, TELL, write};
use super::{Effect, Operation, Scopes};
use crate::answer::Answer;
use crate::computation::{Request, Rewind};
use crate::fault::Fault;
use crate::value::Value;
use semlab_syntax::Result;
use semlab_syntax::lexing::quote_string;

pub static PUSH: Operation = Operation::new("push", &["v"], "a -> ()");
pub static POP: Operation = Operation::new("pop", &[], "a");
/// The value this many places below the top. With [`WRITE`], it keeps the declared variables of `while`.
pub static GET_FROM: Operation = Operation::new("getfrom", &["place"], "");
pub static WRITE: Operation = Operation::new("write", &["place", "v"], "");

pub static EFFECT: Effect = Effect {
    name: "stout",
    summary: "a stack and an output",
    example: "do { push 1; push 2; x <- pop; out x }",
    operations: &[&OUT, &TELL, &PUSH, &POP],
    also_takes: &[&PRINT, &PUT_STR, &PUT_STR_LN, &GET_FROM, &WRITE],
    last_resort: &[],
    wrap: |layer, _| layer.with(Stout { stack: Value::Nil, output: Log::default() }),
};

#[derive(Clone)]
struct Stout {
    /// A list, the top first.
    stack: Value,
    output: Log,
}

impl Interpreter for Stout {
    fn request(&mut self, request: Request, _: &mut Inner) -> Result<Next> {
        let result = match (request.operation.name, &request.argument, request.argument.fields()) {
            ("push", value, _) => Some(self.push(value.clone())),
            ("pop", ..) => self.pop(),
            ("getfrom", Value::Int(place), _) => self.stack.elements().nth(*place as usize).cloned(),
            ("write", _, [Value::Int(place), value]) => self.replace(*place, value.clone()),
            _ => return write(&mut self.output, request, ""),
        };
        Ok(result.map_or_else(|| Next::fault(Fault::new("the stack is empty"), &request), Next::value))
    }

    fn finish(&mut self, mut answer: Answer, _: &mut Inner) -> Result<Next> {
        answer.report_fault_in(&self.output.spoiled);
        let output = quote_string(self.output.text().chars());
        let text = format!("({},{},{output})", answer.inside(), self.stack.show()?);
        Ok(Next::finish(answer.plain(text)))
    }

    fn status(&self, _: &Scopes, parts: &mut Vec<String>) {
        parts.push(format!("Stack: {}", self.stack.brief()));
        parts.push(format!("Output: {}", quote_string(self.output.tail().chars())));
    }

    /// The stack behaves as `state` does, and the output as `writer`.
    fn rewind(&mut self, saved: &Self, why: Rewind) {
        self.output.clone_from(&saved.output);
        if why != Rewind::Jump {
            self.stack = saved.stack.clone();
        }
    }
}

impl Stout {
    fn push(&mut self, value: Value) -> Value {
        self.stack = Value::cons(value, self.stack.take());
        Value::Unit
    }

    fn pop(&mut self) -> Option<Value> {
        let Value::Cons(top) = self.stack.clone() else { return None };
        self.stack = top.tail.clone();
        Some(top.head.clone())
    }

    fn replace(&mut self, place: i64, value: Value) -> Option<Value> {
        let above = (0..place).map(|_| self.pop()).collect::<Option<Vec<_>>>()?;
        self.pop()?;
        for value in [value].into_iter().chain(above.into_iter().rev()) {
            self.push(value);
        }
        Some(Value::Unit)
    }
}
