//! `type M a = Maybe a`
//!
//! Like `either`, but an error keeps nothing: a handler gets `()`.

use super::Effect;
use super::either::{CATCH, THROW, catch, recover, uncaught};
use super::layer::{Inner, Interpreter, Next};
use super::list::FAIL;
use crate::computation::{FAULT, Request};
use crate::value::Value;
use semlab_syntax::Result;

pub static EFFECT: Effect = Effect {
    name: "maybe",
    summary: "a result, or none",
    example: r"catch (1 `div` 0) (\e. 7)",
    operations: &[&FAIL, &THROW, &CATCH],
    also_takes: &[&FAULT],
    last_resort: &[&FAIL],
    wrap: |layer, _| layer.with(Maybe),
};

#[derive(Clone)]
struct Maybe;

impl Interpreter for Maybe {
    fn request(&mut self, request: Request, inner: &mut Inner) -> Result<Next> {
        if request.operation == &CATCH {
            return Ok(catch(request, inner));
        }
        let nothing = || Next::finish(uncaught(&request).plain("<wrong>".to_owned()));
        Ok(recover(&Value::Unit, inner).unwrap_or_else(nothing))
    }
}
