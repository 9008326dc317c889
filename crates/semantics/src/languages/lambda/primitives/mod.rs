//! The built-in names that cannot be written in `lambda` itself.

mod numbers;
mod parts;
mod ranges;
mod text;

pub use numbers::negated;

use super::library::DataTypes;
use crate::arithmetic::{Arithmetic, Comparison, Computed};
use crate::fault::Fault;
use crate::value::Value;
use numbers::{atan2, bitwise, on_float, rounded};
use parts::{has_type, parts_to_compare, with_parts};
use ranges::{advance, last_of, position, range_length};
use semlab_syntax::Result;
use std::cmp::Ordering;
use text::{in_decimals, on_char, read, read_maybe, reads, show, single, verbatim};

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
    &public(".&.", "Int -> Int -> Int", 2, Meaning::Shallow(|x, _| Ok(bitwise(x, |a, b| a & b)))),
    &public(".|.", "Int -> Int -> Int", 2, Meaning::Shallow(|x, _| Ok(bitwise(x, |a, b| a | b)))),
    &public("xor", "Int -> Int -> Int", 2, Meaning::Shallow(|x, _| Ok(bitwise(x, |a, b| a ^ b)))),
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
    &public(
        "reads",
        "String -> [(a, String)]",
        1,
        Meaning::Deep(|text, types| Ok(Ok(reads(&text[0], types)))),
    ),
    &private(
        "precedenceOf",
        "a -> Int",
        1,
        Meaning::Shallow(|x, _| Ok(Ok(Value::Int(x[0].precedence().into())))),
    ),
    &private("inDecimals", "Int -> Float -> String", 2, Meaning::Shallow(|x, _| in_decimals(&x[0], &x[1]))),
    &private("notAList", "a -> b", 1, Meaning::Shallow(|x, _| Ok(Err(Fault::expected("list", &[&x[0]]))))),
    &private("hasType", "a -> String -> Bool", 2, Meaning::Shallow(|x, _| Ok(Ok(has_type(&x[0], &x[1]))))),
    &private("verbatim", "String -> a", 1, Meaning::Deep(|text, _| Ok(verbatim(&text[0])))),
    &private(
        "partsToCompare",
        "a -> a -> [(b, b)]",
        2,
        Meaning::Shallow(|x, _| Ok(Ok(parts_to_compare(&x[0], &x[1])))),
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
