//! The built-in names that cannot be written in `lambda` itself.

use super::library::DataTypes;
use crate::arithmetic::{Arithmetic, Comparison, Computed, divide_down, negate};
use crate::fault::Fault;
use crate::value::{self, Value};
use dashu_int::IBig;
use semlab_syntax::Result;
use std::cmp::Ordering;

pub struct Primitive {
    pub name: &'static str,
    /// `n` is any number.
    pub signature: &'static str,
    pub arity: usize,
    pub meaning: Meaning,
    /// Only the prelude can name it.
    pub is_private: bool,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    /// This and the next two count once when they succeed.
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    Negate,
    /// Counts its arguments, as a function of the prelude does. They come evaluated at the top.
    Shallow(Apply),
    /// The same, with arguments that are evaluated all through.
    Deep(Apply),
    /// Counts nothing, and decides for itself what is evaluated.
    Control(Control),
}

pub type Apply = fn(&[Value], &DataTypes) -> Result<Computed>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// `m >>= k` evaluates `m`, and passes its value to `k` without counting the call.
    Bind,
    /// `m >> n` is `m >>= λ_. n`, with the `>>=` in scope.
    Then,
    /// `return e` is `e`.
    Return,
    /// `a && b` is `if a then b else False`.
    And,
    /// `a || b` is `if a then True else b`.
    Or,
    /// `seq a b` evaluates `a`, and is `b`.
    Seq,
    /// `f $ x` is `f x`, also where `f` takes an action by name.
    Dollar,
    /// `endless "name"` is `()`, but by value it stops the run with [`super::errors::endless`].
    Endless,
}

const fn public(name: &'static str, signature: &'static str, arity: usize, meaning: Meaning) -> Primitive {
    Primitive { name, signature, arity, meaning, is_private: false }
}

const fn private(name: &'static str, signature: &'static str, arity: usize, meaning: Meaning) -> Primitive {
    Primitive { name, signature, arity, meaning, is_private: true }
}

const fn arithmetic(name: &'static str, signature: &'static str, operator: Arithmetic) -> Primitive {
    public(name, signature, 2, Meaning::Arithmetic(operator))
}

const fn comparison(name: &'static str, operator: Comparison) -> Primitive {
    public(name, "a -> a -> Bool", 2, Meaning::Comparison(operator))
}

const fn control(name: &'static str, signature: &'static str, arity: usize, form: Control) -> Primitive {
    public(name, signature, arity, Meaning::Control(form))
}

const fn unary(name: &'static str, signature: &'static str, apply: Apply) -> Primitive {
    public(name, signature, 1, Meaning::Shallow(apply))
}

pub static NEGATE: Primitive = public("negate", "n -> n", 1, Meaning::Negate);

static PRIMITIVES: &[&Primitive] = &[
    &arithmetic("+", "n -> n -> n", Arithmetic::Add),
    &arithmetic("-", "n -> n -> n", Arithmetic::Subtract),
    &arithmetic("*", "n -> n -> n", Arithmetic::Multiply),
    &arithmetic("/", "Float -> Float -> Float", Arithmetic::Ratio),
    &arithmetic("^", "n -> Int -> n", Arithmetic::Power),
    &arithmetic("div", "Int -> Int -> Int", Arithmetic::Divide),
    &arithmetic("mod", "Int -> Int -> Int", Arithmetic::Modulo),
    &arithmetic("quot", "Int -> Int -> Int", Arithmetic::Quotient),
    &arithmetic("rem", "Int -> Int -> Int", Arithmetic::Remainder),
    &NEGATE,
    &comparison("==", Comparison::Equal),
    &comparison("/=", Comparison::Unequal),
    &comparison("<", Comparison::Less),
    &comparison("<=", Comparison::AtMost),
    &comparison(">", Comparison::Greater),
    &comparison(">=", Comparison::AtLeast),
    &control(">>=", "a -> (a -> b) -> b", 2, Control::Bind),
    &control(">>", "a -> b -> b", 2, Control::Then),
    &control("return", "a -> a", 1, Control::Return),
    &control("pure", "a -> a", 1, Control::Return),
    &control("&&", "Bool -> Bool -> Bool", 2, Control::And),
    &control("||", "Bool -> Bool -> Bool", 2, Control::Or),
    &control("seq", "a -> b -> b", 2, Control::Seq),
    &control("$", "(a -> b) -> a -> b", 2, Control::Dollar),
    &unary("sqrt", "Float -> Float", |x, _| on_float(x, f64::sqrt)),
    &unary("exp", "Float -> Float", |x, _| on_float(x, f64::exp)),
    &unary("log", "Float -> Float", |x, _| on_float(x, f64::ln)),
    &unary("sin", "Float -> Float", |x, _| on_float(x, f64::sin)),
    &unary("cos", "Float -> Float", |x, _| on_float(x, f64::cos)),
    &unary("tan", "Float -> Float", |x, _| on_float(x, f64::tan)),
    &unary("asin", "Float -> Float", |x, _| on_float(x, f64::asin)),
    &unary("acos", "Float -> Float", |x, _| on_float(x, f64::acos)),
    &unary("atan", "Float -> Float", |x, _| on_float(x, f64::atan)),
    &unary("sinh", "Float -> Float", |x, _| on_float(x, f64::sinh)),
    &unary("cosh", "Float -> Float", |x, _| on_float(x, f64::cosh)),
    &unary("tanh", "Float -> Float", |x, _| on_float(x, f64::tanh)),
    &public("atan2", "Float -> Float -> Float", 2, Meaning::Shallow(|yx, _| Ok(atan2(&yx[0], &yx[1])))),
    &unary("floor", "Float -> Int", |x, _| Ok(rounded(&x[0], f64::floor))),
    &unary("ceiling", "Float -> Int", |x, _| Ok(rounded(&x[0], f64::ceil))),
    &unary("round", "Float -> Int", |x, _| Ok(rounded(&x[0], f64::round_ties_even))),
    &unary("truncate", "Float -> Int", |x, _| Ok(rounded(&x[0], f64::trunc))),
    &unary("ord", "Char -> Int", |c, _| on_char(c, |c| Value::Int(i64::from(u32::from(c))))),
    &unary("chr", "Int -> Char", |code, types| advance(&Value::Char('\0'), &code[0], types)),
    &unary("toUpper", "Char -> Char", |c, _| on_char(c, |c| single(c, c.to_uppercase()))),
    &unary("toLower", "Char -> Char", |c, _| on_char(c, |c| single(c, c.to_lowercase()))),
    &unary("isUpper", "Char -> Bool", |c, _| on_char(c, |c| Value::Bool(c.is_uppercase()))),
    &unary("isLower", "Char -> Bool", |c, _| on_char(c, |c| Value::Bool(c.is_lowercase()))),
    &unary("isAlpha", "Char -> Bool", |c, _| on_char(c, |c| Value::Bool(c.is_alphabetic()))),
    &unary("isNumber", "Char -> Bool", |c, _| on_char(c, |c| Value::Bool(c.is_numeric()))),
    &unary("isSpace", "Char -> Bool", |c, _| on_char(c, |c| Value::Bool(c.is_whitespace()))),
    &unary("isControl", "Char -> Bool", |c, _| on_char(c, |c| Value::Bool(c.is_control()))),
    &unary("fromEnum", "a -> Int", |x, _| Ok(position(&x[0]).and_then(|x| rounded(&x, f64::trunc)))),
    &public("show", "a -> String", 1, Meaning::Deep(|x, _| show(&x[0]))),
    &public("read", "String -> a", 1, Meaning::Deep(|text, types| Ok(read(&text[0], types)))),
    &public(
        "readMaybe",
        "String -> Maybe a",
        1,
        Meaning::Deep(|text, types| Ok(read_maybe(&text[0], types))),
    ),
    &public(
        "error",
        "String -> a",
        1,
        Meaning::Deep(|text, _| Ok(Err(Fault::about(text[0].show_verbatim()?, &[&text[0]])))),
    ),
    &private("endless", "String -> ()", 1, Meaning::Control(Control::Endless)),
    &private("position", "a -> n", 1, Meaning::Shallow(|x, _| Ok(position(&x[0])))),
    &private("advance", "a -> n -> a", 2, Meaning::Shallow(|x, types| advance(&x[0], &x[1], types))),
    &private(
        "lastOf",
        "a -> n -> [a]",
        2,
        Meaning::Shallow(|x, types| Ok(Ok(Value::list(last_of(&x[0], &x[1], types))))),
    ),
    &private(
        "rangeLength",
        "a -> n -> a -> Int",
        3,
        Meaning::Shallow(|x, _| Ok(range_length(&x[0], &x[1], &x[2]))),
    ),
    &private(
        "partsOf",
        "a -> [b]",
        1,
        Meaning::Shallow(|x, _| Ok(Ok(Value::list(x[0].fields().iter().cloned())))),
    ),
    &private("withParts", "a -> [b] -> a", 2, Meaning::Shallow(|x, _| Ok(Ok(with_parts(&x[0], &x[1]))))),
    &private(
        "alike",
        "a -> a -> Bool",
        2,
        Meaning::Shallow(|x, _| Ok(Ok(Value::Bool(x[0].compare_outermost(&x[1]) == Some(Ordering::Equal))))),
    ),
];

pub fn named(name: &str) -> Option<&'static Primitive> {
    PRIMITIVES.iter().copied().find(|primitive| primitive.name == name)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    PRIMITIVES.iter().filter(|primitive| !primitive.is_private).map(|primitive| primitive.name)
}

pub fn negated(operand: &Value) -> Computed {
    negate(operand).ok_or_else(|| Fault::expected("number", &[operand]))
}

fn float(value: &Value) -> Result<f64, Fault> {
    value.as_float().ok_or_else(|| Fault::expected("number", &[value]))
}

fn on_float(arguments: &[Value], function: fn(f64) -> f64) -> Result<Computed> {
    Ok(float(&arguments[0]).map(|x| Value::Float(function(x))))
}

fn atan2(y: &Value, x: &Value) -> Computed {
    Ok(Value::Float(float(y)?.atan2(float(x)?)))
}

fn rounded(number: &Value, round: fn(f64) -> f64) -> Computed {
    match number {
        Value::Int(_) | Value::Big(_) => Ok(number.clone()),
        _ => IBig::try_from(round(float(number)?))
            .map(Value::from)
            .map_err(|_| Fault::expected("finite number", &[number])),
    }
}

fn on_char(arguments: &[Value], function: fn(char) -> Value) -> Result<Computed> {
    Ok(match &arguments[0] {
        Value::Char(c) => Ok(function(*c)),
        other => Err(Fault::expected("character", &[other])),
    })
}

/// `ß` has no single capital, and stays.
fn single(original: char, mut changed: impl ExactSizeIterator<Item = char>) -> Value {
    Value::Char(if changed.len() == 1 { changed.next().unwrap_or(original) } else { original })
}

/// The text of `<wrong>` would hide its fault, so it stays `<wrong>`.
fn show(value: &Value) -> Result<Computed> {
    Ok(Ok(if let Value::Wrong(_) = value { value.clone() } else { Value::string(&value.show()?) }))
}

fn read(text: &Value, types: &DataTypes) -> Computed {
    let value = text.as_string().and_then(|text| value::read(&text, &|name| types.constructor(name)));
    value.ok_or_else(|| Fault::about(format!("read: no parse of {}", text.brief()), &[text]))
}

fn read_maybe(text: &Value, types: &DataTypes) -> Computed {
    let (name, fields) = read(text, types).map_or(("Nothing", vec![]), |value| ("Just", vec![value]));
    let constructor = types.constructor(name).filter(|constructor| constructor.arity == fields.len());
    constructor
        .map(|constructor| Value::data(constructor, fields))
        .ok_or_else(|| Fault::new("readMaybe needs the prelude's Maybe"))
}

/// A number itself; the index of anything else that can be enumerated.
fn position(value: &Value) -> Computed {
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

fn advance(from: &Value, by: &Value, types: &DataTypes) -> Result<Computed> {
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
fn last_of(from: &Value, step: &Value, types: &DataTypes) -> Option<Value> {
    let last = match from {
        _ if step.as_float()? < 0.0 => 0,
        Value::Char(_) => 0xD7FF,
        Value::Data(data) => types.family_of(&data.constructor.name)?.0.constructors.len() - 1,
        _ => 1,
    };
    at_position(from, last, types)
}

/// How many elements a range has, or -1 if it has no end.
fn range_length(from: &Value, step: &Value, to: &Value) -> Computed {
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

fn with_parts(like: &Value, parts: &Value) -> Value {
    let Value::Data(data) = like else { return like.clone() };
    Value::data(data.constructor.clone(), parts.elements().cloned().collect::<Vec<_>>())
}
