//! The primitives on numbers.

use crate::arithmetic::{Computed, negate};
use crate::fault::Fault;
use crate::value::Value;
use dashu_int::IBig;
use semlab_syntax::Result;

pub fn negated(operand: &Value) -> Computed {
    negate(operand).ok_or_else(|| Fault::expected("number", &[operand]))
}

pub fn float(value: &Value) -> Result<f64, Fault> {
    value.as_float().ok_or_else(|| Fault::expected("number", &[value]))
}

pub fn on_float(arguments: &[Value], function: fn(f64) -> f64) -> Result<Computed> {
    Ok(float(&arguments[0]).map(|x| Value::Float(function(x))))
}

pub fn atan2(y: &Value, x: &Value) -> Computed {
    Ok(Value::Float(float(y)?.atan2(float(x)?)))
}

pub fn rounded(number: &Value, round: fn(f64) -> f64) -> Computed {
    match number {
        Value::Int(_) | Value::Big(_) => Ok(number.clone()),
        _ => IBig::try_from(round(float(number)?))
            .map(Value::from)
            .map_err(|_| Fault::expected("finite number", &[number])),
    }
}

pub fn bitwise(arguments: &[Value], operator: fn(IBig, IBig) -> IBig) -> Computed {
    let (left, right) = (&arguments[0], &arguments[1]);
    let both = left.as_integer().zip(right.as_integer());
    both.map(|(a, b)| operator(a, b).into()).ok_or_else(|| Fault::expected("integers", &[left, right]))
}
