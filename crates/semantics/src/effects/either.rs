//! `type M a = Either Value a`
//!
//! A throw drops its continuation. `catch` keeps a copy of its own, to resume with the handler.

use super::layer::{Inner, Interpreter, Next};
use super::list::FAIL;
use super::{Effect, Operation};
use crate::answer::Answer;
use crate::computation::{FAULT, Reply, Request, Rewind};
use crate::value::Value;
use semlab_syntax::Result;

pub static THROW: Operation = Operation::new("throw", &["v"], "e -> a");
pub static CATCH: Operation = Operation::new("catch", &["e", "h"], "a -> (e -> a) -> a");

pub static EFFECT: Effect = Effect {
    name: "either",
    summary: "errors that say what went wrong",
    example: r"catch (1 + throw 5) (\e. e * 2)",
    operations: &[&FAIL, &THROW, &CATCH],
    also_takes: &[&FAULT],
    last_resort: &[&FAIL],
    wrap: |layer, _| layer.with(Either),
};

#[derive(Clone)]
struct Either;

impl Interpreter for Either {
    fn request(&mut self, request: Request, inner: &mut Inner) -> Result<Next> {
        let error = match (request.operation.name, &request.argument) {
            ("catch", _) => return Ok(catch(request, inner)),
            ("fail", _) => Value::string("fail"),
            ("wrong", Value::Wrong(fault)) => Value::string(&fault.message),
            (_, thrown) => thrown.clone(),
        };
        if let Some(handled) = recover(&error, inner) {
            return Ok(handled);
        }
        Ok(Next::finish(uncaught(&request).labelled(format!("Error: {}", error.show_verbatim()?))))
    }

    fn finish(&mut self, answer: Answer, _: &mut Inner) -> Result<Next> {
        let text = format!("Success: {}", answer.inside());
        Ok(Next::finish(answer.labelled(text)))
    }
}

pub(super) fn catch(request: Request, inner: &mut Inner) -> Next {
    if request.is_leaving() {
        inner.scopes().handlers.pop();
        return Next::value(request.argument);
    }
    let handler = inner.fork();
    inner.scopes().handlers.push(handler.into());
    Next::Resume(Reply::Enter(Value::Unit))
}

/// Goes back to the nearest `catch`, if there is one.
pub(super) fn recover(error: &Value, inner: &mut Inner) -> Option<Next> {
    let handler = inner.scopes().handlers.top()?.clone();
    inner.rewind(&*handler, Rewind::Catch);
    Some(Next::Resume(Reply::Recover(error.clone())))
}

/// An answer with no value, which reports the fault if one caused it.
pub(super) fn uncaught(request: &Request) -> Answer {
    let diagnostics = request.argument.fault().map(|fault| fault.diagnostic()).into_iter().collect();
    Answer { diagnostics, ..Answer::default() }
}
