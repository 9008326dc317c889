//! The functions and constants of arithmetic, by name.

use crate::arithmetic::Arithmetic;
use crate::value::Value;
use std::f64::consts;
use std::sync::LazyLock;
use std::time::{Instant, SystemTime, UNIX_EPOCH};

/// On small integers. `None` leaves the answer to the general case. A unary one ignores its second argument.
pub type SmallFunction = fn(i64, i64) -> Option<i64>;

pub fn small_function(name: &str, arity: usize) -> Option<SmallFunction> {
    Some(match (name, arity) {
        ("+", 2) => i64::checked_add,
        ("-", 2) => i64::checked_sub,
        ("*", 2) => i64::checked_mul,
        ("//", 2) => i64::checked_div,
        ("rem", 2) => i64::checked_rem,
        ("div", 2) => |a, b| Arithmetic::Divide.small(a, b),
        ("mod", 2) => |a, b| Arithmetic::Modulo.small(a, b),
        ("**" | "^", 2) => |a, b| Arithmetic::Power.small(a, b),
        ("/", 2) => |a, b| (a.checked_rem(b)? == 0).then(|| a / b),
        ("min", 2) => |a, b| Some(a.min(b)),
        ("max", 2) => |a, b| Some(a.max(b)),
        ("/\\", 2) => |a, b| Some(a & b),
        ("\\/", 2) => |a, b| Some(a | b),
        (">>", 2) => |a, b| a.checked_shr(u32::try_from(b).ok()?),
        ("-", 1) => |a, _| a.checked_neg(),
        ("abs", 1) => |a, _| a.checked_abs(),
        _ => return None,
    })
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

pub fn real_function(name: &str) -> Option<fn(f64) -> f64> {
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
        "asinh" => f64::asinh,
        "acosh" => f64::acosh,
        "atanh" => f64::atanh,
        "cot" => |x| x.tan().recip(),
        "exp" => f64::exp,
        "log" => f64::ln,
        "log2" => f64::log2,
        "log10" => f64::log10,
        "float" => |x| x,
        "float_integer_part" => f64::trunc,
        "float_fractional_part" => f64::fract,
        _ => return None,
    })
}

pub fn rounding(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "integer" | "round" => f64::round,
        "truncate" | "trunc" => f64::trunc,
        "floor" => f64::floor,
        "ceiling" | "ceil" => f64::ceil,
        _ => return None,
    })
}

pub fn constant(name: &str) -> Option<Value> {
    static FIRST_ASKED: LazyLock<Instant> = LazyLock::new(Instant::now);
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
        "cputime" => Value::Float(FIRST_ASKED.elapsed().as_secs_f64()),
        "realtime" => Value::Int(now().as_secs() as i64),
        _ => return None,
    })
}
