//! `is/2` and the comparisons, over the arithmetic that all languages share.

use super::{Builtin, fixed, test};
use crate::arithmetic::{Arithmetic, Comparison, negate};
use crate::languages::prolog::eval::{Exception, Machine, Outcome};
use crate::languages::prolog::terms::{Cell, Shape};
use crate::value::Value;
use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};
use semlab_syntax::limits;
use std::f64::consts;
use std::time::{SystemTime, UNIX_EPOCH};

pub const TABLE: &[Builtin] = &[
    fixed("is", 2, |machine, [result, formula, ..]| {
        let value = machine.evaluate(formula)?;
        let value = machine.heap.number(&value);
        machine.unify(result, value)
    }),
    test("<", 2, |machine, sides| machine.compares(Comparison::Less, sides)),
    test("=<", 2, |machine, sides| machine.compares(Comparison::AtMost, sides)),
    test("=:=", 2, |machine, sides| machine.compares(Comparison::Equal, sides)),
    test("=\\=", 2, |machine, sides| machine.compares(Comparison::Unequal, sides)),
    test(">=", 2, |machine, sides| machine.compares(Comparison::AtLeast, sides)),
    test(">", 2, |machine, sides| machine.compares(Comparison::Greater, sides)),
];

const COMPARISONS: [(&str, Comparison); 6] = [
    ("<", Comparison::Less),
    ("=<", Comparison::AtMost),
    ("=:=", Comparison::Equal),
    ("=\\=", Comparison::Unequal),
    (">=", Comparison::AtLeast),
    (">", Comparison::Greater),
];

pub fn comparison(name: &str) -> Option<Comparison> {
    COMPARISONS.iter().find(|(known, _)| *known == name).map(|(_, comparison)| *comparison)
}

pub fn comparison_name(comparison: Comparison) -> &'static str {
    COMPARISONS.iter().find(|(_, known)| *known == comparison).map_or("", |(name, _)| name)
}

pub fn holds(comparison: Comparison, left: &Value, right: &Value) -> Outcome {
    Ok(matches!(comparison.apply(left, right)?, Ok(Value::Bool(true))))
}

/// The functions that, on two integers, are just an operation of the shared arithmetic.
pub fn operation(name: &str) -> Option<Arithmetic> {
    Some(match name {
        "+" => Arithmetic::Add,
        "-" => Arithmetic::Subtract,
        "*" => Arithmetic::Multiply,
        "//" => Arithmetic::Quotient,
        "rem" => Arithmetic::Remainder,
        "div" => Arithmetic::Divide,
        "mod" => Arithmetic::Modulo,
        _ => return None,
    })
}

fn real_function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "exp" => f64::exp,
        "log" => |x| if x == 0.0 { f64::NAN } else { x.ln() },
        "log2" => f64::log2,
        "log10" => f64::log10,
        "float" => |x| x,
        "float_integer_part" => f64::trunc,
        "float_fractional_part" => f64::fract,
        _ => return None,
    })
}

fn rounding(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "integer" | "round" => f64::round,
        "truncate" | "trunc" => f64::trunc,
        "floor" => f64::floor,
        "ceiling" | "ceil" => f64::ceil,
        _ => return None,
    })
}

fn constant(name: &str) -> Option<Value> {
    let now = || SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
    Some(match name {
        "pi" => Value::Float(consts::PI),
        "e" => Value::Float(consts::E),
        "inf" | "infinite" => Value::Float(f64::INFINITY),
        "nan" => Value::Float(f64::NAN),
        "epsilon" => Value::Float(f64::EPSILON),
        "max_integer" => Value::Int(i64::MAX),
        "min_integer" => Value::Int(i64::MIN),
        "random_float" => Value::Float(fastrand::f64()),
        "cputime" => Value::Float(now().as_secs_f64()),
        "realtime" => Value::Int(now().as_secs() as i64),
        _ => return None,
    })
}

fn real(number: &Value) -> f64 {
    number.as_float().unwrap_or(f64::NAN)
}

impl Machine<'_> {
    fn compares(&mut self, comparison: Comparison, [left, right, ..]: [Cell; 5]) -> Outcome {
        holds(comparison, &self.evaluate(left)?, &self.evaluate(right)?)
    }

    pub fn evaluate(&mut self, formula: Cell) -> Outcome<Value> {
        self.value_within(formula, self.heap.cells.len())
    }

    /// Only a cyclic term is deeper than the heap is long.
    fn value_within(&mut self, formula: Cell, depth: usize) -> Outcome<Value> {
        if let Some(number) = self.heap.as_number(formula) {
            return Ok(number);
        }
        limits::poll()?;
        let Some(functor) = self.heap.functor(formula).filter(|_| depth > 0) else {
            return self.character_value(formula);
        };
        let name = self.database.atoms.name(functor.name()).clone();
        let mut operand = |position| self.value_within(self.heap.argument(formula, position), depth - 1);
        let value = match functor.arity() {
            0 => constant(&name),
            1 => operand(0).and_then(|only| self.unary(&name, only))?,
            2 if functor == Cell::CONS => return self.character_value(formula),
            2 => {
                let (left, right) = (operand(0)?, operand(1)?);
                self.binary(&name, left, right)?
            }
            _ => None,
        };
        value.ok_or_else(|| {
            let indicator = self.indicator(functor);
            self.type_error("evaluable", indicator)
        })
    }

    /// `"a"`, `[a]` and `[97]` are 97.
    fn character_value(&mut self, formula: Cell) -> Outcome<Value> {
        let is_text = self.heap.shape(formula) == Shape::String || self.heap.key(formula) == Cell::CONS;
        let text = if is_text { self.text(formula).unwrap_or_default() } else { String::new() };
        match text.parse::<char>() {
            Ok(character) => Ok(Value::Int(u32::from(character).into())),
            Err(_) => Err(self.type_error("evaluable", formula)),
        }
    }

    fn unary(&mut self, name: &str, number: Value) -> Outcome<Option<Value>> {
        let is_float = matches!(number, Value::Float(_));
        Ok(Some(match (name, real_function(name), rounding(name)) {
            (_, Some(function), _) => self.finite(function(real(&number)), &[&number])?,
            (_, _, Some(round)) if is_float => {
                IBig::try_from(round(real(&number))).map_err(|_| self.undefined())?.into()
            }
            ("-", ..) => return Ok(negate(&number)),
            ("abs", ..) if real(&number).is_sign_negative() => return Ok(negate(&number)),
            ("+" | "abs", ..) | (_, _, Some(_)) => number,
            ("sign", ..) if real(&number) == 0.0 => number,
            ("sign", ..) if is_float => Value::Float(real(&number).signum()),
            ("sign", ..) => Value::Int(real(&number).signum() as i64),
            ("succ", ..) => (self.whole(&number)? + IBig::ONE).into(),
            ("\\", ..) => (!self.whole(&number)?).into(),
            ("msb", ..) if real(&number) > 0.0 => Value::Int(self.whole(&number)?.bit_len() as i64 - 1),
            ("random", ..) => match i64::try_from(self.whole(&number)?) {
                Ok(bound @ 1..) => Value::Int(fastrand::i64(0..bound)),
                _ => return Err(self.undefined()),
            },
            ("msb", ..) => return Err(self.undefined()),
            _ => return Ok(None),
        }))
    }

    fn binary(&mut self, name: &str, left: Value, right: Value) -> Outcome<Option<Value>> {
        let are_integers = !matches!(left, Value::Float(_)) && !matches!(right, Value::Float(_));
        if matches!(name, "//" | "rem" | "div" | "mod" | "<<" | ">>") && !are_integers {
            self.whole(&left).and_then(|_| self.whole(&right))?;
        }
        if let Some(operation) = operation(name) {
            return self.operate(operation, &left, &right).map(Some);
        }
        Ok(Some(match name {
            "/" if are_integers && real(&self.operate(Arithmetic::Remainder, &left, &right)?) == 0.0 => {
                self.operate(Arithmetic::Quotient, &left, &right)?
            }
            "/" if real(&left) == 0.0 && real(&right) == 0.0 => return Err(self.undefined()),
            "/" => self.operate(Arithmetic::Divide, &Value::Float(real(&left)), &right)?,
            "**" | "^" if are_integers && real(&right) >= 0.0 => {
                self.operate(Arithmetic::Power, &left, &right)?
            }
            "**" | "^" if real(&left) == 0.0 && real(&right) < 0.0 => return Err(self.zero_divisor()),
            "**" | "^" if are_integers && real(&left).abs() == 1.0 => {
                return self.binary(name, left, negate(&right).unwrap_or(right));
            }
            "**" | "^" => self.finite(real(&left).powf(real(&right)), &[&left, &right])?,
            "min" | "max" if holds(Comparison::Less, &left, &right)? == (name == "max") => right,
            "min" | "max" => left,
            "<<" | ">>" => {
                let places = self.unary("abs", right.clone())?.unwrap_or_default();
                let factor = self.operate(Arithmetic::Power, &Value::Int(2), &places)?;
                let is_up = (name == "<<") == (real(&right) >= 0.0);
                self.operate(if is_up { Arithmetic::Multiply } else { Arithmetic::Divide }, &left, &factor)?
            }
            "/\\" => (self.whole(&left)? & self.whole(&right)?).into(),
            "\\/" => (self.whole(&left)? | self.whole(&right)?).into(),
            "xor" => (self.whole(&left)? ^ self.whole(&right)?).into(),
            "gcd" => match (self.whole(&left)?, self.whole(&right)?) {
                (left, right) if left.is_zero() && right.is_zero() => Value::Int(0),
                (left, right) if left.bit_len().min(right.bit_len()) < 20_000 => {
                    IBig::from(left.gcd(right)).into()
                }
                (left, right) => IBig::from(limits::aside(move || left.gcd(right))?).into(),
            },
            "atan" | "atan2" => Value::Float(real(&left).atan2(real(&right))),
            "log" => self.finite(real(&right).ln() / real(&left).ln(), &[&left, &right])?,
            "copysign" => Value::Float(real(&left).copysign(real(&right))),
            _ => return Ok(None),
        }))
    }

    fn operate(&mut self, operation: Arithmetic, left: &Value, right: &Value) -> Outcome<Value> {
        match operation.apply(left, right)? {
            Ok(Value::Float(float)) => self.finite(float, &[left, right]),
            Ok(integer) => Ok(integer),
            Err(_) => Err(self.zero_divisor()),
        }
    }

    /// Only operands that are not finite may give a result that is not.
    fn finite(&mut self, result: f64, operands: &[&Value]) -> Outcome<Value> {
        if result.is_finite()
            || operands.iter().any(|operand| matches!(operand, Value::Float(float) if !float.is_finite()))
        {
            return Ok(Value::Float(result));
        }
        Err(if result.is_nan() {
            self.undefined()
        } else {
            self.error("evaluation_error", &["float_overflow"], &[])
        })
    }

    fn whole(&mut self, number: &Value) -> Outcome<IBig> {
        number.as_integer().ok_or_else(|| {
            let culprit = self.heap.number(number);
            self.type_error("integer", culprit)
        })
    }

    fn undefined(&mut self) -> Exception {
        self.error("evaluation_error", &["undefined"], &[])
    }

    fn zero_divisor(&mut self) -> Exception {
        self.error("evaluation_error", &["zero_divisor"], &[])
    }
}
