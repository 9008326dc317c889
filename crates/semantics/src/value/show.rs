//! Values as Haskell's derived `Show` prints them.

use super::{Data, Notation, Value};
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::lexing::{is_operator_char, quote_char, quote_string};
use semlab_syntax::{Result, limits};

const NEGATION: u8 = 6;
const APPLICATION: u8 = 10;

/// What is still to be written. Keeping it in a list lets values be of any depth.
enum Part<'v> {
    /// With the precedence of what surrounds it.
    Value(&'v Value, u8),
    Text(&'v str),
    RestOfList(&'v Value),
}

impl Value {
    pub fn show(&self) -> Result<String> {
        self.show_at_most(usize::MAX)
    }

    /// Short enough for a message.
    pub fn brief(&self) -> String {
        const MOST: usize = 200;
        shortened(&self.show_at_most(4 * MOST).unwrap_or_default(), MOST)
    }

    /// Like `show`, but a string is its bare text.
    pub fn show_verbatim(&self) -> Result<String> {
        match self.as_string() {
            Some(text) if !matches!(self, Value::Nil) => Ok(text),
            _ => self.show(),
        }
    }

    /// How tightly its text holds together: a surrounding of any higher precedence puts it in brackets.
    pub fn precedence(&self) -> u8 {
        match self {
            Value::Data(data) => match data.constructor.notation {
                Notation::Infix(precedence) => precedence,
                Notation::Prefix | Notation::Record(_) if !data.fields.is_empty() => APPLICATION,
                _ => u8::MAX,
            },
            _ if self.as_float().is_some_and(|number| number.is_sign_negative() && !number.is_nan()) => {
                NEGATION
            }
            _ => u8::MAX,
        }
    }

    fn show_at_most(&self, bytes: usize) -> Result<String> {
        let mut out = String::new();
        let mut pending = vec![Part::Value(self, 0)];
        while let Some(part) = pending.pop().filter(|_| out.len() <= bytes) {
            limits::poll()?;
            match part {
                Part::Text(text) => out.push_str(text),
                Part::Value(Value::Big(big), _) if big.bit_len() / 64 > bytes => out.push_str("..."),
                Part::Value(value, precedence) => write(value, precedence, &mut out, &mut pending)?,
                Part::RestOfList(Value::Cons(cell)) => {
                    out.push(',');
                    pending.extend([Part::RestOfList(&cell.tail), Part::Value(&cell.head, 0)]);
                }
                Part::RestOfList(end) if end.is_nil() => out.push(']'),
                Part::RestOfList(improper) => {
                    out.push_str("] ++ ");
                    pending.push(Part::Value(improper, APPLICATION));
                }
            }
        }
        Ok(out)
    }
}

fn write<'v>(value: &'v Value, precedence: u8, out: &mut String, pending: &mut Vec<Part<'v>>) -> Result<()> {
    let text = match value {
        Value::Int(small) => small.to_string(),
        Value::Big(big) => show_big(big)?,
        Value::Float(float) => show_float(*float),
        Value::Bool(truth) => if *truth { "True" } else { "False" }.to_owned(),
        Value::Char(c) => quote_char(*c),
        Value::Unit => "()".to_owned(),
        Value::Nil => "[]".to_owned(),
        Value::EmptyString => "\"\"".to_owned(),
        Value::Wrong(_) => "<wrong>".to_owned(),
        Value::Function(_) => "<function>".to_owned(),
        Value::Thunk(_) => "_".to_owned(),
        Value::Opaque(inside) => inside.show(),
        Value::Cons(cell) => match characters(value) {
            (text, end) if end.is_nil() => quote_string(text.chars()),
            (_, Value::Cons(_)) => {
                pending.extend([Part::RestOfList(&cell.tail), Part::Value(&cell.head, 0)]);
                "[".to_owned()
            }
            (text, improper) => {
                pending.push(Part::Value(improper, APPLICATION));
                quote_string(text.chars()) + " ++ "
            }
        },
        Value::Data(data) => {
            let (open, close) = if precedence > value.precedence() { ("(", ")") } else { ("", "") };
            out.push_str(open);
            pending.push(Part::Text(close));
            pending.extend(parts(data).into_iter().rev());
            return Ok(());
        }
    };
    if precedence > NEGATION && precedence > value.precedence() {
        out.extend(["(", &text, ")"]);
    } else {
        out.push_str(&text);
    }
    Ok(())
}

/// Those that a list starts with, and the rest of it.
fn characters(mut list: &Value) -> (String, &Value) {
    let mut text = String::new();
    while let Value::Cons(cell) = list
        && let Value::Char(c) = cell.head
    {
        text.push(c);
        list = &cell.tail;
    }
    (text, list)
}

fn parts(data: &Data) -> Vec<Part<'_>> {
    let (name, fields) = (&*data.constructor.name, &*data.fields);
    let mut parts = Vec::new();
    match (&data.constructor.notation, fields) {
        (Notation::Tuple, _) => {
            for (index, field) in fields.iter().enumerate() {
                parts.extend([Part::Text(if index == 0 { "(" } else { "," }), Part::Value(field, 0)]);
            }
            parts.push(Part::Text(")"));
        }
        (Notation::Infix(precedence), [left, right]) => {
            let (before, after) = if name.starts_with(':') { (" ", " ") } else { (" `", "` ") };
            parts.push(Part::Value(left, precedence + 1));
            parts.extend([before, name, after].map(Part::Text));
            parts.push(Part::Value(right, precedence + 1));
        }
        (Notation::Record(names), [_, ..]) => {
            parts.extend(prefix(name));
            for (index, (name, field)) in names.iter().zip(fields).enumerate() {
                parts.push(Part::Text(if index == 0 { " {" } else { ", " }));
                parts.extend(prefix(name));
                parts.extend([Part::Text(" = "), Part::Value(field, 0)]);
            }
            parts.push(Part::Text("}"));
        }
        _ => {
            parts.extend(prefix(name));
            parts.extend(
                fields.iter().flat_map(|field| [Part::Text(" "), Part::Value(field, APPLICATION + 1)]),
            );
        }
    }
    parts
}

fn prefix(name: &str) -> [Part<'_>; 3] {
    if name.starts_with(is_operator_char) { ["(", name, ")"] } else { ["", name, ""] }.map(Part::Text)
}

fn show_big(number: &IBig) -> Result<String> {
    const QUICK_BITS: usize = 200_000;
    if number.bit_len() <= QUICK_BITS {
        return Ok(number.to_string());
    }
    limits::reserve(number.bit_len())?;
    let number = number.clone();
    limits::aside(move || number.to_string())
}

/// Plain from 0.1 up to ten million, and with an exponent elsewhere.
pub fn show_float(number: f64) -> String {
    let with_point =
        |digits: &str| if digits.contains('.') { digits.to_owned() } else { format!("{digits}.0") };
    if number.is_nan() {
        "NaN".to_owned()
    } else if number.is_infinite() {
        if number > 0.0 { "Infinity" } else { "-Infinity" }.to_owned()
    } else if number == 0.0 || (0.1..1e7).contains(&number.abs()) {
        with_point(&number.to_string())
    } else {
        let scientific = format!("{number:e}");
        let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
        format!("{}e{exponent}", with_point(digits))
    }
}
