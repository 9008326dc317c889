//! Writing terms as SWI-Prolog does, with the fewest brackets and spaces that let them be read back.

use super::ast::{CONS, NIL, Term};
use super::lexer::{ESCAPES, is_alphanumeric, is_symbol};
use super::operators::{Fixity, Notation};
use crate::{Result, limits};
use dashu_int::ops::BitTest;

#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// Whether atoms and strings get the quotes that they need.
    pub quoted: bool,
    /// Whether a space follows each comma.
    pub spaced: bool,
    /// Whether spaces surround `:-`, `->` and `;`, as in a program.
    pub airy: bool,
    pub operators: bool,
    /// An operator of a higher priority needs brackets.
    pub priority: u16,
    /// After about this many bytes, the rest is `...`.
    pub longest: usize,
}

impl Style {
    pub const WRITE: Style = Style {
        quoted: false,
        spaced: false,
        airy: false,
        operators: true,
        priority: 1200,
        longest: usize::MAX,
    };
    pub const QUOTED: Style = Style { quoted: true, ..Style::WRITE };
    pub const SOURCE: Style = Style { spaced: true, ..Style::QUOTED };
    /// On the right of `X =`.
    pub const ANSWER: Style = Style { priority: 699, ..Style::SOURCE };
    /// In a message or a view.
    pub const BRIEF: Style = Style { airy: true, longest: 400, ..Style::SOURCE };

    pub fn at(self, priority: u16) -> Style {
        Style { priority, ..self }
    }
}

const ARGUMENT: u16 = 999;

pub fn print(term: &Term, notation: &Notation, style: Style) -> Result<String> {
    let first = Task::Operand(term, style.priority);
    let first = if style.priority < ARGUMENT { first } else { Task::Term(term, style.priority) };
    let mut printer = Printer { notation, style, out: String::new(), pending: vec![first], prefix: None };
    while let Some(task) = printer.pending.pop() {
        limits::poll()?;
        if printer.out.len() > style.longest {
            return Ok(printer.out + "...");
        }
        printer.perform(task)?;
    }
    Ok(printer.out)
}

/// What is still to be written. A run can build a term of any depth, so the printer keeps a stack of its own.
enum Task<'a> {
    Term(&'a Term, u16),
    /// The same, but an atom that is an operator needs brackets.
    Operand(&'a Term, u16),
    /// The rest of a list, after an element.
    Tail(&'a Term),
    Infix(&'a str),
    Atom(&'a str),
    Mark(&'static str),
}

struct Printer<'a> {
    notation: &'a Notation,
    style: Style,
    out: String,
    pending: Vec<Task<'a>>,
    /// The prefix operator that was written last, if nothing has followed it.
    prefix: Option<&'a str>,
}

impl<'a> Printer<'a> {
    fn perform(&mut self, task: Task<'a>) -> Result<()> {
        match task {
            Task::Operand(Term::Atom(name), _) if self.notation.is_operator(name) => {
                self.then([Task::Mark("("), Task::Atom(name), Task::Mark(")")]);
            }
            Task::Term(term, most) | Task::Operand(term, most) => self.term(term, most)?,
            Task::Tail(tail) => match tail.parts() {
                Some((NIL, [])) => {}
                Some((CONS, [head, tail])) => {
                    self.then([self.comma(), Task::Term(head, ARGUMENT), Task::Tail(tail)])
                }
                _ => self.then([Task::Mark("|"), Task::Term(tail, ARGUMENT)]),
            },
            Task::Infix(",") => self.then([self.comma()]),
            Task::Infix(name @ (":-" | "-->" | "->" | "*->" | ";" | "|")) if self.style.airy => {
                self.out += &format!(" {name} ");
            }
            Task::Infix("|") => self.then([Task::Mark(if self.style.spaced { "| " } else { "|" })]),
            Task::Infix(name) => {
                if self.atom(name) {
                    self.out.push(' ');
                }
            }
            Task::Atom(name) => _ = self.atom(name),
            Task::Mark(mark) => _ = self.token(mark),
        }
        Ok(())
    }

    fn then(&mut self, tasks: impl IntoIterator<Item = Task<'a>, IntoIter: DoubleEndedIterator>) {
        self.pending.extend(tasks.into_iter().rev());
    }

    fn comma(&self) -> Task<'a> {
        Task::Mark(if self.style.spaced { ", " } else { "," })
    }

    fn term(&mut self, term: &'a Term, most: u16) -> Result<()> {
        const QUICK_BITS: usize = 200_000;
        match term {
            Term::Variable(name) => _ = self.token(name),
            Term::Atom(name) => _ = self.atom(name),
            Term::Integer(integer) if integer.bit_len() > QUICK_BITS => {
                let integer = integer.clone();
                self.token(&limits::aside(move || integer.to_string())?);
            }
            Term::Integer(integer) => _ = self.token(&integer.to_string()),
            Term::Float(float) => _ = self.token(&float_text(*float)),
            Term::String(text) if self.style.quoted => _ = self.token(&quote(text, '"')),
            Term::String(text) => _ = self.token(text),
            Term::Compound(compound) => self.compound(&compound.name, &compound.arguments, most),
        }
        Ok(())
    }

    fn compound(&mut self, name: &'a str, arguments: &'a [Term], most: u16) {
        let find = |fixity| self.notation.operator(name, fixity).filter(|_| self.style.operators);
        let operator = match arguments {
            [_] => find(Fixity::Prefix).or(find(Fixity::Postfix)),
            [_, _] => find(Fixity::Infix),
            _ => None,
        };
        if operator.is_some_and(|operator| operator.priority > most) {
            self.token("(");
            self.then([Task::Mark(")")]);
        }
        match (name, arguments, operator) {
            (CONS, [head, tail], _) => {
                self.then([Task::Mark("["), Task::Term(head, ARGUMENT), Task::Tail(tail), Task::Mark("]")])
            }
            ("{}", [inside], _) => self.then([Task::Mark("{"), Task::Term(inside, 1200), Task::Mark("}")]),
            (_, [left, right], Some(infix)) => {
                self.then([
                    Task::Operand(left, infix.left()),
                    Task::Infix(name),
                    Task::Operand(right, infix.right()),
                ]);
            }
            (_, [operand], Some(operator)) if operator.fixity() == Fixity::Prefix => {
                self.atom(name);
                self.prefix = Some(name);
                if self.style.airy && name == "\\+" {
                    self.token(" ");
                }
                self.then([Task::Operand(operand, operator.right())]);
            }
            (_, [operand], Some(postfix)) => {
                self.then([Task::Operand(operand, postfix.left()), Task::Atom(name)])
            }
            _ => {
                self.atom(name);
                self.then([Task::Mark(")")]);
                for (index, argument) in arguments.iter().enumerate().rev() {
                    self.then([
                        if index == 0 { Task::Mark("(") } else { self.comma() },
                        Task::Term(argument, ARGUMENT),
                    ]);
                }
            }
        }
    }

    fn atom(&mut self, name: &str) -> bool {
        if self.style.quoted && needs_quotes(name) {
            self.token(&quote(name, '\''))
        } else {
            self.token(name)
        }
    }

    /// Says whether it took a space to keep `token` apart from the one before.
    fn token(&mut self, token: &str) -> bool {
        let (Some(last), Some(first)) = (self.out.chars().next_back(), token.chars().next()) else {
            self.out.push_str(token);
            return false;
        };
        let misleads = |prefix| matches!(first, '(' | '{') || (prefix == "-" && first.is_ascii_digit());
        let needs_space = self.prefix.take().is_some_and(misleads)
            || (is_alphanumeric(last) && is_alphanumeric(first))
            || (is_symbol(last) && is_symbol(first))
            || (first == '\'' && (last == '\'' || last.is_ascii_digit()));
        if needs_space {
            self.out.push(' ');
        }
        self.out.push_str(token);
        needs_space
    }
}

fn needs_quotes(name: &str) -> bool {
    let is_word = name.starts_with(|c: char| c.is_alphabetic() && !c.is_uppercase())
        && name.chars().all(is_alphanumeric);
    let is_symbolic = name.chars().all(|c| c.is_ascii() && is_symbol(c))
        && !matches!(name, "" | ".")
        && !name.starts_with("/*");
    !(is_word || is_symbolic || matches!(name, NIL | "{}" | "!" | ";"))
}

fn quote(text: &str, mark: char) -> String {
    let mut quoted = String::from(mark);
    for c in text.chars() {
        match ESCAPES.iter().find(|(_, long)| *long == c) {
            Some((short, _)) => quoted.extend(['\\', *short]),
            None if c == mark || c == '\\' => quoted.extend(['\\', c]),
            None if c.is_control() => quoted += &format!("\\x{:X}\\", u32::from(c)),
            None => quoted.push(c),
        }
    }
    quoted.push(mark);
    quoted
}

/// The shortest digits that read back as the same float, always with a point.
fn float_text(float: f64) -> String {
    if !float.is_finite() {
        return if float.is_nan() { "1.5NaN".to_owned() } else { format!("{:?}Inf", float.signum()) };
    }
    if float == 0.0 || (1e-4..1e15).contains(&float.abs()) {
        return format!("{float:?}");
    }
    let scientific = format!("{float:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let point = if digits.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    format!("{digits}{point}e{sign}{exponent}")
}
