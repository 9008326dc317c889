//! Functions as values outside any run, so that the rules and the effects can hand them to each other.

use super::{Block, Setting, start};
use crate::computation::{Computation, FAULT, Reply, Signal, TICK};
use crate::effects::Operation;
use crate::value::Value;
use semlab_syntax::lambda::ast::{Expr, ExprKind};
use semlab_syntax::{Diagnostic, Result, Span};

static GIVEN: Operation = Operation::internal("given'");

/// The value of a closed term with no sugar that makes no request, such as a λ.
pub fn value_of(term: &Expr, setting: Setting) -> Result<Value> {
    run_purely(start(term, setting)?, vec![])
}

/// Applies a function that makes no request.
pub fn call(function: &Value, argument: &Value, setting: Setting) -> Result<Value> {
    let given = Expr::new(ExprKind::Var(GIVEN.name.into()), Span::NOWHERE);
    let program = Expr::new(ExprKind::Apply(given.clone(), vec![given]), Span::NOWHERE);
    let block = Block::default().with_operation(&GIVEN);
    let setting = Setting { block: Some(&block), strategy: crate::context::Strategy::Value, ..setting };
    run_purely(start(&program, setting)?, vec![argument.clone(), function.clone()])
}

/// `given` holds the replies to `GIVEN`, the first one last.
fn run_purely(mut computation: Box<dyn Computation>, mut given: Vec<Value>) -> Result<Value> {
    let mut reply = Value::Unit;
    loop {
        reply = match computation.resume(Reply::Value(reply))? {
            Signal::Done(mut answer) => return Ok(answer.values.pop().unwrap_or_default()),
            Signal::Request(request) if request.operation == &GIVEN => given.pop().unwrap_or_default(),
            Signal::Request(request) if [&TICK, &FAULT].contains(&request.operation) => request.argument,
            Signal::Request(request) => {
                let message =
                    format!("`{}` cannot be used in a function that an effect holds", request.operation.name);
                return Err(Diagnostic::error(message).at(request.span, "requested here"));
            }
        };
    }
}
