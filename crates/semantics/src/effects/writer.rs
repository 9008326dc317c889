//! `type M a = (a, String)`

use super::io::{PRINT, PUT_STR, PUT_STR_LN, text_of};
use super::layer::{Inner, Interpreter, Next};
use super::log::Log;
use super::{Effect, Operation, Scopes};
use crate::answer::Answer;
use crate::computation::Request;
use crate::value::Value;
use semlab_syntax::Result;

pub static OUT: Operation = Operation::new("out", &["v"], "a -> a");
pub static TELL: Operation = Operation::new("tell", &["s"], "String -> ()");

pub static EFFECT: Effect = Effect {
    name: "writer",
    summary: "a log beside the value",
    example: r"(\x. x + x) (out 10 + out 11)",
    operations: &[&OUT, &TELL],
    also_takes: &[&PRINT, &PUT_STR, &PUT_STR_LN],
    last_resort: &[],
    wrap: |layer, _| layer.with(Writer(Log::default())),
};

#[derive(Clone)]
struct Writer(Log);

impl Interpreter for Writer {
    fn request(&mut self, request: Request, _: &mut Inner) -> Result<Next> {
        write(&mut self.0, request, "; ")
    }

    fn finish(&mut self, mut answer: Answer, _: &mut Inner) -> Result<Next> {
        answer.report_fault_in(&self.0.spoiled);
        let text = format!("Output: {}Value: {}", self.0.text(), answer.inside());
        Ok(Next::finish(answer.labelled(text)))
    }

    fn status(&self, _: &Scopes, parts: &mut Vec<String>) {
        parts.push(format!("Output: {}", self.0.tail().replace('\n', "\\n")).trim_end().to_owned());
    }
}

/// Serves the operations that write. `separator` follows each value.
pub(super) fn write(log: &mut Log, request: Request, separator: &str) -> Result<Next> {
    if request.argument.fault().is_some() && log.spoiled.fault().is_none() {
        log.spoiled = request.argument.clone();
    }
    if matches!(request.operation.name, "out" | "print") {
        log.write(&request.shown()?);
        log.write(separator);
    } else {
        match text_of(&request) {
            Ok(text) => log.write(&text),
            Err(fault) => return Ok(Next::fault(fault, &request)),
        }
    }
    Ok(Next::value(if request.operation == &OUT { request.argument } else { Value::Unit }))
}
