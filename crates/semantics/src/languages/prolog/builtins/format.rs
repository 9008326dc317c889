//! `format/2`: directives such as `~w` and `~2f`, and columns.

use crate::languages::prolog::eval::{Exception, Machine, Outcome};
use crate::languages::prolog::terms::{Cell, Shape};
use crate::value::Value;
use semlab_syntax::limits;
use semlab_syntax::prolog::Style;
use std::iter::Peekable;
use std::str::Chars;

/// Rust formats no more decimals than this, and a float has no more that count.
const MOST_DECIMALS: usize = 2000;

pub fn format(machine: &mut Machine, template: Cell, arguments: Cell) -> Outcome<()> {
    let template = machine.list_text(template)?;
    let arguments = match machine.heap.elements(arguments) {
        (elements, Cell::NIL) => elements,
        _ => vec![arguments],
    };
    let indent = machine.console.column();
    let mut formatter = Formatter {
        machine,
        arguments: arguments.into_iter(),
        out: String::new(),
        indent,
        stop: None,
        fills: vec![],
    };
    let outcome = formatter.run(&mut template.chars().peekable());
    formatter.machine.console.write(&formatter.out).and(outcome)
}

struct Formatter<'a, 'm> {
    machine: &'a mut Machine<'m>,
    arguments: std::vec::IntoIter<Cell>,
    out: String,
    /// The column at which `out` starts.
    indent: usize,
    /// The last column stop on this line.
    stop: Option<usize>,
    /// Where in `out` each `~t` since then stands, with its character.
    fills: Vec<(usize, char)>,
}

impl Formatter<'_, '_> {
    fn run(&mut self, template: &mut Peekable<Chars>) -> Outcome<()> {
        while let Some(c) = template.next() {
            limits::poll()?;
            let text = if c == '~' {
                let number = self.number(template)?;
                let letter = template.next().ok_or_else(|| self.mistake("the text ends in `~`"))?;
                self.directive(letter, number)?
            } else {
                c.to_string()
            };
            self.out += &text;
            if text.contains('\n') {
                (self.stop, self.fills) = (None, vec![]);
            }
        }
        if self.arguments.len() == 0 { Ok(()) } else { Err(self.mistake("too many arguments")) }
    }

    /// What stands between `~` and the letter.
    fn number(&mut self, template: &mut Peekable<Chars>) -> Outcome<Option<usize>> {
        if template.next_if_eq(&'*').is_some() {
            let argument = self.argument()?;
            return self.machine.count(argument).map(Some);
        }
        if template.next_if_eq(&'`').is_some() {
            return Ok(template.next().map(|c| c as usize));
        }
        let digits: String = std::iter::from_fn(|| template.next_if(char::is_ascii_digit)).collect();
        let number = (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
        limits::reserve(number.unwrap_or(0))?;
        Ok(number)
    }

    fn directive(&mut self, letter: char, number: Option<usize>) -> Outcome<String> {
        match letter {
            'n' => return Ok("\n".repeat(number.unwrap_or(1))),
            'N' if self.column() > 0 => return Ok("\n".to_owned()),
            'N' => {}
            '~' => return Ok("~".to_owned()),
            't' => self
                .fills
                .push((self.out.len(), number.and_then(|code| char::from_u32(code as u32)).unwrap_or(' '))),
            '|' => self.pad_to(number.unwrap_or(self.column())),
            '+' => self.pad_to(
                self.stop.unwrap_or(if self.out.contains('\n') { 0 } else { self.indent })
                    + number.unwrap_or(8),
            ),
            'w' | 'p' | 'q' | 'k' | 'a' | 's' | 'c' | 'd' | 'D' | 'f' | 'e' | 'g' | 'r' | 'R' | 'i' => {
                let argument = self.argument()?;
                return self.show(letter, number, argument);
            }
            _ => return Err(self.mistake(&format!("there is no directive `~{letter}`"))),
        }
        Ok(String::new())
    }

    fn show(&mut self, letter: char, number: Option<usize>, mut argument: Cell) -> Outcome<String> {
        let machine = &mut *self.machine;
        if matches!(letter, 'd' | 'D') && machine.heap.shape(argument) == Shape::Compound {
            let value = machine.evaluate(argument)?;
            argument = machine.heap.number(&value);
        }
        let decimals = number.unwrap_or(6).min(MOST_DECIMALS);
        Ok(match letter {
            'w' => machine.written(argument, Style::WRITE)?,
            'p' | 'q' => machine.written(argument, Style::QUOTED)?,
            'k' => machine.lettered_text(argument, Style { operators: false, ..Style::QUOTED })?,
            'a' => machine.text(argument)?,
            's' => machine.list_text(argument)?,
            'c' => machine.character(argument)?.to_string().repeat(number.unwrap_or(1)),
            'd' | 'D' | 'r' | 'R' if machine.heap.shape(argument) != Shape::Integer => {
                return Err(machine.type_error("integer", argument));
            }
            'd' | 'D' => with_point(&machine.text(argument)?, number.unwrap_or(0), letter == 'D'),
            'r' | 'R' => match (number, machine.evaluate(argument)?.as_integer()) {
                (Some(radix @ 2..=36), Some(integer)) if letter == 'r' => {
                    integer.in_radix(radix as _).to_string()
                }
                (Some(radix @ 2..=36), Some(integer)) => format!("{:#}", integer.in_radix(radix as _)),
                _ => return Err(self.mistake("`~r` needs a radix from 2 to 36")),
            },
            'f' => match machine.evaluate(argument)? {
                Value::Float(float) => format!("{float:.decimals$}"),
                integer => {
                    let integer = machine.heap.number(&integer);
                    with_point(&(machine.text(integer)? + &"0".repeat(decimals)), decimals, false)
                }
            },
            'e' => scientific(machine.evaluate(argument)?.as_float().unwrap_or_default(), decimals),
            'g' => general(machine.evaluate(argument)?.as_float().unwrap_or_default(), decimals),
            _ => String::new(),
        })
    }

    fn argument(&mut self) -> Outcome<Cell> {
        self.arguments.next().ok_or_else(|| self.mistake("not enough arguments"))
    }

    fn mistake(&mut self, message: &str) -> Exception {
        self.machine.error("format", &[message], &[])
    }

    fn column(&self) -> usize {
        self.out
            .rsplit_once('\n')
            .map_or_else(|| self.indent + self.out.chars().count(), |(_, line)| line.chars().count())
    }

    /// Shares the room out among the fills. With none, the text stays on the left.
    fn pad_to(&mut self, column: usize) {
        let room = column.saturating_sub(self.column());
        let mut fills = std::mem::take(&mut self.fills);
        if fills.is_empty() {
            fills.push((self.out.len(), ' '));
        }
        for (from_last, (at, fill)) in fills.iter().rev().enumerate() {
            let share = room / fills.len() + usize::from(from_last < room % fills.len());
            self.out.insert_str(*at, &fill.to_string().repeat(share));
        }
        self.stop = Some(column);
    }
}

/// C's `%e`.
fn scientific(float: f64, decimals: usize) -> String {
    let text = format!("{float:.decimals$e}");
    let signed =
        |(digits, exponent): (&str, &str)| Some(format!("{digits}e{:+03}", exponent.parse::<i32>().ok()?));
    text.split_once('e').and_then(signed).unwrap_or(text)
}

/// C's `%g`: this many significant digits, with an exponent only for a very large or small number.
fn general(float: f64, digits: usize) -> String {
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
    };
    let decimals = digits.saturating_sub(1);
    let text = scientific(float, decimals);
    let Some((mantissa, exponent)) = text.split_once('e') else { return text };
    let power = exponent.parse::<isize>().unwrap_or_default();
    match decimals.checked_add_signed(-power) {
        Some(decimals) if power >= -4 => trimmed(&format!("{float:.decimals$}")),
        _ => format!("{}e{exponent}", trimmed(mantissa)),
    }
}

/// An integer with a point before its last `decimals` digits.
fn with_point(integer: &str, decimals: usize, is_grouped: bool) -> String {
    let (sign, digits) = integer.split_at(usize::from(integer.starts_with('-')));
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut text = sign.to_owned();
    for (index, digit) in whole.chars().enumerate() {
        if is_grouped && index > 0 && (whole.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    if decimals == 0 { text } else { format!("{text}.{fraction}") }
}
