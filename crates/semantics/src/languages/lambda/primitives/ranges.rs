//! The primitives behind ranges, `succ` and `pred`.

use super::numbers::{float, rounded};
use crate::arithmetic::{Arithmetic, Computed, divide_down};
use crate::fault::Fault;
use crate::languages::lambda::library::DataTypes;
use crate::value::Value;
use dashu_int::IBig;
use semlab_syntax::Result;

/// A number itself; the index of anything else that can be enumerated.
pub fn position(value: &Value) -> Computed {
    match value {
        Value::Char(c) => Ok(Value::Int(i64::from(u32::from(*c)))),
        Value::Bool(truth) => Ok(Value::Int(i64::from(*truth))),
        Value::Data(data) if data.fields.is_empty() => Ok(data.constructor.index.into()),
        _ if value.is_number() => Ok(value.clone()),
        _ => Err(Fault::expected("something that can be enumerated", &[value])),
    }
}

/// The value of the same type as `like` at this index.
fn at_position(like: &Value, index: usize, types: &DataTypes) -> Option<Value> {
    match like {
        Value::Char(_) => char::from_u32(u32::try_from(index).ok()?).map(Value::Char),
        Value::Bool(_) => (index < 2).then_some(Value::Bool(index == 1)),
        Value::Data(data) => {
            let constructor = types.family_of(&data.constructor.name)?.0.constructors.get(index)?.clone();
            (constructor.arity == 0).then(|| Value::data(constructor, []))
        }
        _ => None,
    }
}

pub fn advance(from: &Value, by: &Value, types: &DataTypes) -> Result<Computed> {
    if from.is_number() {
        return Arithmetic::Add.apply(from, by);
    }
    Ok(position(from).and_then(|start| {
        let index =
            start.as_integer().zip(by.as_integer()).and_then(|(start, by)| usize::try_from(start + by).ok());
        let found = index.and_then(|index| at_position(from, index, types));
        found.ok_or_else(|| {
            Fault::about(format!("no value lies {} after {}", by.brief(), from.brief()), &[by])
        })
    }))
}

/// Where a range that starts at `from` must end. Numbers have no end.
pub fn last_of(from: &Value, step: &Value, types: &DataTypes) -> Option<Value> {
    let last = match from {
        _ if step.as_float()? < 0.0 => 0,
        Value::Char(_) => 0xD7FF,
        Value::Data(data) => types.family_of(&data.constructor.name)?.0.constructors.len() - 1,
        _ => 1,
    };
    at_position(from, last, types)
}

/// How many elements a range has, or -1 if it has no end.
pub fn range_length(from: &Value, step: &Value, to: &Value) -> Computed {
    let (from, to) = (position(from)?, position(to)?);
    if float(step)? == 0.0 {
        return Ok(Value::Int(if float(&from)? <= float(&to)? { -1 } else { 0 }));
    }
    let steps = match (from.as_integer(), step.as_integer(), to.as_integer()) {
        (Some(from), Some(step), Some(to)) => divide_down(to - from, &step).0,
        _ => {
            let steps = Value::Float((float(&to)? - float(&from)?) / float(step)? + 0.5);
            rounded(&steps, f64::floor)?.as_integer().unwrap_or_default()
        }
    };
    Ok((steps + IBig::ONE).max(IBig::ZERO).into())
}
