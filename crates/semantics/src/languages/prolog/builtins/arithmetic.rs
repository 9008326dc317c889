//! `is/2` and the comparisons, over the arithmetic that all languages share.

use super::functions::{constant, operation, real_function, rounding};
use super::{Builtin, control, fixed, replaceable, test};
use crate::arithmetic::{Arithmetic, Comparison, negate};
use crate::languages::prolog::eval::{Alternative, Exception, Machine, Next, Outcome};
use crate::languages::prolog::terms::{Cell, Shape};
use crate::value::Value;
use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};
use semlab_syntax::limits;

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
    control("$count_up", 3, count_up),
    replaceable("$seed", 1, |machine, [seed, ..]| {
        fastrand::seed(machine.integer(seed)?.cast_unsigned());
        Ok(true)
    }),
];

/// `'$count_up'(Low, High, Number)` gives `Number` each value from `Low` on. It is the inside of `between/3`.
fn count_up(machine: &mut Machine) -> Outcome<Next> {
    let [low, high, number] = [0, 1, 2].map(|position| machine.heap.resolve(machine.arguments[position]));
    if machine.order(low, high).is_lt() {
        machine.arguments[0] = low.as_small().and_then(|small| Cell::small(small + 1)).unwrap_or_else(|| {
            let big = machine.heap.as_number(low).and_then(|big| big.as_integer()).unwrap_or_default();
            machine.heap.number(&(big + IBig::ONE).into())
        });
        machine.push_choice(Alternative::Retry(count_up));
    }
    Ok(Next::after(machine.heap.unify(number, low) && machine.heap.constraints_hold()))
}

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

fn real(number: &Value) -> f64 {
    number.as_float().unwrap_or(f64::NAN)
}

fn gcd(left: IBig, right: IBig) -> Outcome<IBig> {
    const QUICK_BITS: usize = 20_000;
    Ok(match left.bit_len().min(right.bit_len()) {
        _ if left.is_zero() && right.is_zero() => IBig::ZERO,
        ..QUICK_BITS => left.gcd(right).into(),
        _ => limits::aside(move || left.gcd(right))?.into(),
    })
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
        if real(&right) == 0.0 && matches!(name, "/" | "//" | "rem" | "div" | "mod") {
            let is_undefined = !are_integers && real(&left) == 0.0;
            return Err(if is_undefined { self.undefined() } else { self.zero_divisor(name) });
        }
        if let Some(operation) = operation(name) {
            return self.operate(operation, &left, &right).map(Some);
        }
        Ok(Some(match name {
            "/" if are_integers && real(&self.operate(Arithmetic::Remainder, &left, &right)?) == 0.0 => {
                self.operate(Arithmetic::Quotient, &left, &right)?
            }
            "/" => self.operate(Arithmetic::Divide, &Value::Float(real(&left)), &right)?,
            "**" | "^" if are_integers && real(&right) >= 0.0 => {
                self.operate(Arithmetic::Power, &left, &right)?
            }
            "**" | "^" if real(&left) == 0.0 && real(&right) < 0.0 => return Err(self.zero_divisor(name)),
            "**" | "^" if are_integers && real(&left).abs() == 1.0 => {
                return self.binary(name, left, negate(&right).unwrap_or(right));
            }
            "**" | "^" => self.finite(real(&left).powf(real(&right)), &[&left, &right])?,
            "min" | "max" if !are_integers && real(&left) == real(&right) => Value::Float(real(&left)),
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
            "gcd" => gcd(self.whole(&left)?, self.whole(&right)?)?.into(),
            "lcm" => {
                let common = gcd(self.whole(&left)?, self.whole(&right)?)?.max(IBig::ONE);
                let product = self.operate(Arithmetic::Multiply, &left, &right)?;
                let multiple = self.operate(Arithmetic::Quotient, &product, &common.into())?;
                return self.unary("abs", multiple);
            }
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
            Err(_) => Err(self.undefined()),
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

    /// The error names the function, and not the predicate that evaluated it.
    fn zero_divisor(&mut self, function: &str) -> Exception {
        let (cause, name) = (self.atom("zero_divisor"), self.atom(function).name());
        let (formal, place) =
            (self.term("evaluation_error", &[cause]), self.indicator(Cell::functor(name, 2)));
        self.error_in(formal, place)
    }
}
