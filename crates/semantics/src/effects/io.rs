//! `type M a = IO a`
//!
//! The real world is outside every stack, so this serves the requests that no layer took.
//! Writing works under any effect; reading needs `io`.

use super::{Effect, Operation};
use crate::computation::{Reply, Request};
use crate::context::Host;
use crate::fault::Fault;
use crate::value::{self, Cons, Value};
use semlab_syntax::{Result, limits};

pub static GET_LINE: Operation = Operation::new("getLine", &[], "String");
pub static READ_LN: Operation = Operation::new("readLn", &[], "a");
pub static GET_CONTENTS: Operation = Operation::new("getContents", &[], "String");
pub static PUT_STR: Operation = Operation::new("putStr", &["s"], "String -> ()");
pub static PUT_STR_LN: Operation = Operation::new("putStrLn", &["s"], "String -> ()");
pub static PRINT: Operation = Operation::new("print", &["v"], "a -> ()");

pub static EFFECT: Effect = Effect {
    name: "io",
    summary: "real input and output",
    example: r#"do { putStrLn "six sevens:"; print (6 * 7) }"#,
    operations: &[&GET_LINE, &READ_LN, &PUT_STR, &PUT_STR_LN, &PRINT, &GET_CONTENTS],
    also_takes: &[],
    last_resort: &[],
    wrap: |layer, _| layer.inner,
};

pub fn writes(operation: &Operation) -> bool {
    [&PUT_STR, &PUT_STR_LN, &PRINT].contains(&operation)
}

pub fn uses_terminal(operation: &Operation) -> bool {
    EFFECT.operations.contains(&operation)
}

pub(super) fn serve(request: &Request, host: &mut dyn Host) -> Result<Reply> {
    let result = match request.operation.name {
        "getLine" => line(host)?.map(|line| Value::string(&line)),
        "readLn" => line(host)?.and_then(|line| {
            value::read(&line, &|_| None).ok_or_else(|| Fault::expected("a value", &[&Value::string(&line)]))
        }),
        "getContents" => Ok(Value::string(&all_lines(host)?)),
        "print" => Ok(write(host, &(request.shown()? + "\n"))?),
        _ => match text_of(request) {
            Ok(text) => Ok(write(host, &text)?),
            Err(fault) => Err(fault),
        },
    };
    Ok(result.map_or_else(|fault| Reply::Fault(fault.at(request.span).into()), Reply::Value))
}

fn line(host: &mut dyn Host) -> Result<Result<String, Fault>> {
    Ok(host.read_line()?.ok_or_else(|| Fault::new("end of input")))
}

fn all_lines(host: &mut dyn Host) -> Result<String> {
    let mut text = String::new();
    while let Some(line) = host.read_line()? {
        text += &(line + "\n");
        // As a list, each character takes a cell.
        limits::reserve(text.len().saturating_mul(size_of::<Cons>()))?;
    }
    Ok(text)
}

fn write(host: &mut dyn Host, text: &str) -> Result<Value> {
    host.write(text).map(|()| Value::Unit)
}

/// What `putStr`, `putStrLn` or `tell` writes.
pub(super) fn text_of(request: &Request) -> Result<String, Fault> {
    let text = request.argument.as_string().ok_or_else(|| Fault::expected("string", &[&request.argument]))?;
    Ok(if request.operation == &PUT_STR_LN { text + "\n" } else { text })
}
