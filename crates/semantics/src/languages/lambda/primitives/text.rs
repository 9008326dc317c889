//! The primitives on characters, and those between values and their text.

use crate::arithmetic::Computed;
use crate::fault::Fault;
use crate::languages::lambda::library::DataTypes;
use crate::value::{self, Opaque, Value};
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use semlab_syntax::{Result, limits};

pub fn on_char(arguments: &[Value], function: fn(char) -> Value) -> Result<Computed> {
    Ok(match &arguments[0] {
        Value::Char(c) => Ok(function(*c)),
        other => Err(Fault::expected("character", &[other])),
    })
}

/// `ß` has no single capital, and stays.
pub fn single(original: char, mut changed: impl ExactSizeIterator<Item = char>) -> Value {
    Value::Char(if changed.len() == 1 { changed.next().unwrap_or(original) } else { original })
}

/// The text of `<wrong>` would hide its fault, so it stays `<wrong>`.
pub fn show(value: &Value) -> Result<Computed> {
    Ok(Ok(if let Value::Wrong(_) = value { value.clone() } else { Value::string(&value.show()?) }))
}

/// With this many decimal places, or with all that it has if that is negative. As in GHC, what is rounded is the
/// decimal that `show` gives, and a tie goes to the even digit.
pub fn in_decimals(places: &Value, number: &Value) -> Result<Computed> {
    let (&Value::Int(places), Some(number)) = (places, number.as_float()) else {
        return Ok(Err(Fault::expected("numbers", &[places, number])));
    };
    let plain = number.abs().to_string();
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, "0"));
    let places = usize::try_from(places).unwrap_or(fraction.len());
    limits::reserve(places.saturating_mul(64))?;
    let (kept, dropped) = fraction.split_at(places.min(fraction.len()));
    let Ok(digits) = format!("{whole}{kept}").parse::<IBig>() else {
        return Ok(Ok(Value::string(&value::show_float(number))));
    };
    let rounds_up = dropped > "5" || dropped == "5" && digits.bit(0);
    let digits = format!("{:0>1$}", (digits + u8::from(rounds_up)).to_string(), kept.len() + 1);
    let (whole, kept) = digits.split_at(digits.len() - kept.len());
    let (sign, point) = (if number < 0.0 { "-" } else { "" }, if places > 0 { "." } else { "" });
    Ok(Ok(Value::string(&[sign, whole, point, kept, &"0".repeat(places - kept.len())].concat())))
}

pub fn read(text: &Value, types: &DataTypes) -> Computed {
    let value = text.as_string().and_then(|text| value::read(&text, &|name| types.constructor(name)));
    value.ok_or_else(|| Fault::about(format!("read: no parse of {}", text.brief()), &[text]))
}

pub fn reads(text: &Value, types: &DataTypes) -> Value {
    let text = text.as_string().unwrap_or_default();
    let parse = Value::read_prefix(&text, &|name| types.constructor(name));
    Value::list(parse.map(|(value, rest)| Value::tuple([value, Value::string(rest)])))
}

pub fn read_maybe(text: &Value, types: &DataTypes) -> Computed {
    let (name, fields) = read(text, types).map_or(("Nothing", vec![]), |value| ("Just", vec![value]));
    let constructor = types.constructor(name).filter(|constructor| constructor.arity == fields.len());
    constructor
        .map(|constructor| Value::data(constructor, fields))
        .ok_or_else(|| Fault::new("readMaybe needs the prelude's Maybe"))
}

/// A value that is shown as this text.
pub fn verbatim(text: &Value) -> Computed {
    struct Verbatim(String);
    impl Opaque for Verbatim {
        fn show(&self) -> String {
            self.0.clone()
        }
    }
    match (text.as_string(), text.fault()) {
        (Some(text), _) => Ok(Value::opaque(Verbatim(text))),
        (None, Some(fault)) => Ok(Value::Wrong(fault.clone())),
        (None, None) => Err(Fault::expected("string", &[text])),
    }
}
