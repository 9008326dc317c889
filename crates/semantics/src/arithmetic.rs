//! Arithmetic and comparison on unbounded integers and floats, for every language.

use crate::fault::Fault;
use crate::value::{Value, compare};
use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem, EstimatedLog2, UnsignedAbs};
use semlab_syntax::{Result, limits};
use std::cmp::Ordering;

/// A value, or the program's fault. The `Result` around it is for limits and Ctrl-C.
pub type Computed = std::result::Result<Value, Fault>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    /// Rounds integers down, and divides floats exactly.
    Divide,
    /// Has the sign of the divisor.
    Modulo,
    /// Rounds towards zero.
    Quotient,
    Remainder,
    /// Always gives a float.
    Ratio,
    Power,
}

impl Arithmetic {
    /// The usual case. `None` leaves the answer to [`Arithmetic::apply`].
    #[inline(always)]
    pub fn small(self, a: i64, b: i64) -> Option<i64> {
        let rounds_up = |remainder: i64| remainder != 0 && (remainder < 0) != (b < 0);
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => Some(a.checked_div(b)? - i64::from(rounds_up(a % b))),
            Self::Modulo => a.checked_rem(b).map(|rest| if rounds_up(rest) { rest + b } else { rest }),
            Self::Quotient => a.checked_div(b),
            Self::Remainder => a.checked_rem(b),
            Self::Power => a.checked_pow(u32::try_from(b).ok()?),
            Self::Ratio => None,
        }
    }

    pub fn apply(self, left: &Value, right: &Value) -> Result<Computed> {
        if let (Value::Int(a), Value::Int(b)) = (left, right)
            && let Some(small) = self.small(*a, *b)
        {
            return Ok(Ok(Value::Int(small)));
        }
        if self != Self::Ratio
            && let (Some(a), Some(b)) = (left.as_integer(), right.as_integer())
        {
            return self.on_integers(a, b);
        }
        Ok(match (left.as_float(), right.as_float()) {
            (Some(a), Some(b)) => self.on_floats(a, b, matches!(right, Value::Int(_))),
            _ => Err(Fault::expected("numbers", &[left, right])),
        })
    }

    fn divides(self) -> bool {
        matches!(self, Self::Divide | Self::Modulo | Self::Quotient | Self::Remainder | Self::Ratio)
    }

    fn on_floats(self, a: f64, b: f64, b_is_integer: bool) -> Computed {
        // As in Haskell, `x / 0.0` is infinite. Every other division by zero is a fault.
        if self.divides() && b == 0.0 && (self != Self::Ratio || b_is_integer) {
            return Err(Fault::division_by_zero());
        }
        Ok(Value::Float(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide | Self::Ratio => a / b,
            Self::Modulo => a - b * (a / b).floor(),
            Self::Quotient => (a / b).trunc(),
            Self::Remainder => a % b,
            Self::Power if b_is_integer && b.abs() < 1e9 => a.powi(b as i32),
            Self::Power => a.powf(b),
        }))
    }

    fn on_integers(self, a: IBig, b: IBig) -> Result<Computed> {
        /// Work on numbers of more bits can outlast the wait that Ctrl-C allows.
        const QUICK_BITS: usize = 500_000;
        if self.divides() && b.is_zero() {
            return Ok(Err(Fault::division_by_zero()));
        }
        let bits = match self {
            Self::Power if b < IBig::ZERO => return Ok(Err(Fault::new("negative exponent"))),
            Self::Power if (&a).unsigned_abs() <= 1u8.into() => 1,
            Self::Power => (f64::from(a.log2_bounds().1) * b.to_f64().value()) as usize,
            _ => a.bit_len() + b.bit_len(),
        };
        limits::reserve_number(bits / 8)?;
        let is_quick = bits <= QUICK_BITS || matches!(self, Self::Add | Self::Subtract);
        let result = if is_quick { self.exactly(a, b) } else { limits::aside(move || self.exactly(a, b))? };
        Ok(Ok(result.into()))
    }

    fn exactly(self, a: IBig, b: IBig) -> IBig {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Quotient | Self::Ratio => a / b,
            Self::Remainder => a % b,
            Self::Divide => divide_down(a, &b).0,
            Self::Modulo => divide_down(a, &b).1,
            // Only 0, 1 and -1 come here with a huge exponent, and for them its parity decides.
            Self::Power => a.pow(usize::try_from(&b).unwrap_or(2 + usize::from(b.bit(0)))),
        }
    }
}

/// The quotient, rounded down, and what is left. `divisor` is not zero.
pub fn divide_down(dividend: IBig, divisor: &IBig) -> (IBig, IBig) {
    let (quotient, remainder) = dividend.div_rem(divisor);
    if !remainder.is_zero() && remainder.sign() != divisor.sign() {
        (quotient - 1, remainder + divisor)
    } else {
        (quotient, remainder)
    }
}

/// `None` for what is no number.
pub fn negate(value: &Value) -> Option<Value> {
    match value {
        Value::Int(small) if *small != i64::MIN => Some(Value::Int(-small)),
        Value::Float(float) => Some(Value::Float(-float)),
        _ => value.as_integer().map(|integer| (-integer).into()),
    }
}

/// Each is the set of orders in which it holds: a bit for less, for equal and for greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Less = 0b001,
    Equal = 0b010,
    AtMost = 0b011,
    Greater = 0b100,
    Unequal = 0b101,
    AtLeast = 0b110,
}

impl Comparison {
    #[inline(always)]
    pub fn holds(self, order: Ordering) -> bool {
        (self as u8 >> (order as i8 + 1)) & 1 == 1
    }

    #[inline(always)]
    pub fn holds_for(self, a: i64, b: i64) -> bool {
        self.holds(a.cmp(&b))
    }

    /// Gives a `Bool`.
    pub fn apply(self, left: &Value, right: &Value) -> Result<Computed> {
        let is_nan = |value: &Value| matches!(value, Value::Float(float) if float.is_nan());
        Ok(match compare(left, right)? {
            Some(_) if is_nan(left) || is_nan(right) => Ok(Value::Bool(self == Self::Unequal)),
            Some(order) => Ok(Value::Bool(self.holds(order))),
            None => Err(Fault::expected("numbers", &[left, right])),
        })
    }
}
