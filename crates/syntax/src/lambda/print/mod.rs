//! Trees as one line of text, with no more brackets than are needed to read them back.

mod declaration;
mod expression;

use super::Fixities;
use super::ast::*;
use super::lexer::{is_constructor, is_symbolic};
use crate::lexing::{quote_char, quote_string};
use crate::{Role, Text};
use dashu_int::ops::BitTest;

/// A term is cut short with `…` after this many bytes, and below this depth.
const LONGEST: usize = 10_000;
const DEEPEST: usize = 2_000;

pub fn expr(expr: &Expr, fixities: &Fixities) -> Text {
    Printer::print(fixities, None, |printer| printer.expr(expr, Slot::WHOLE))
}

/// Focuses the first part of `expr` that is `focus` itself, not merely equal to it.
pub fn expr_focused(expr: &Expr, focus: &Expr, fixities: &Fixities) -> Text {
    Printer::print(fixities, Some(focus), |printer| printer.expr(expr, Slot::WHOLE))
}

pub fn pattern(pattern: &Pattern, fixities: &Fixities) -> Text {
    Printer::print(fixities, None, |printer| printer.pattern(pattern, Slot::FREE))
}

/// A line for each equation.
pub fn binding(binding: &Binding, fixities: &Fixities) -> Vec<Text> {
    match binding {
        Binding::Function(Function { name, clauses, .. }) => {
            let equation = |clause| Printer::print(fixities, None, |printer| printer.equation(name, clause));
            clauses.iter().map(equation).collect()
        }
        _ => vec![Printer::print(fixities, None, |printer| printer.binding(binding))],
    }
}

pub fn data_type(data: &DataType) -> Text {
    Printer::print(&Fixities::default(), None, |printer| printer.data_type(data))
}

pub fn type_(type_: &Type) -> Text {
    Printer::print(&Fixities::default(), None, |printer| printer.type_(type_, Slot::FREE))
}

/// A name on its own, so an operator has brackets.
pub fn name(name: &str) -> Text {
    Printer::print(&Fixities::default(), None, |printer| printer.name(name))
}

pub fn literal(literal: &Literal) -> Text {
    match literal {
        Literal::Integer(number) if number.bit_len() > 3 * LONGEST => Text::of(Role::Number, "…"),
        Literal::Integer(number) => Text::of(Role::Number, number.to_string()),
        Literal::Float(number) if number.is_nan() => Text::of(Role::Number, "(0 / 0)"),
        Literal::Float(number) if number.is_infinite() => {
            Text::of(Role::Number, format!("({} / 0)", number.signum()))
        }
        Literal::Float(number) => Text::of(Role::Number, format!("{number:?}")),
        Literal::Char(character) => Text::of(Role::Quoted, quote_char(*character)),
        Literal::String(text) => {
            let shown = Text::of(Role::Quoted, quote_string(text.chars().take(LONGEST)));
            if text.chars().nth(LONGEST).is_some() { shown.then("…") } else { shown }
        }
    }
}

/// Where a phrase stands, which decides whether it needs brackets.
#[derive(Clone, Copy)]
struct Slot {
    /// An operator fits if it binds tighter than this, or as tightly and to the same side.
    fixity: Fixity,
    /// Whether no operator follows, so that a `λ` can reach to the end.
    is_last: bool,
    /// Whether `e :: t` fits.
    is_whole: bool,
}

impl Slot {
    const WHOLE: Slot = Slot { is_whole: true, ..Slot::FREE };
    const FREE: Slot = Slot { is_last: true, ..Slot::above(0) };
    const FUNCTION: Slot = Slot::above(10);
    const ARGUMENT: Slot = Slot::above(11);

    /// For whatever binds at `precedence` or tighter.
    const fn above(precedence: u8) -> Slot {
        let fixity = Fixity { associativity: Associativity::None, precedence };
        Slot { fixity, is_last: false, is_whole: false }
    }

    /// The operand on one `side` of an operator.
    fn beside(operator: Fixity, side: Associativity, is_last: bool) -> Slot {
        match operator.associativity == side {
            true => Slot { fixity: operator, is_last, is_whole: false },
            false => Slot { is_last, ..Slot::above(operator.precedence + 1) },
        }
    }

    fn fits(self, operator: Fixity) -> bool {
        let Fixity { precedence, associativity } = self.fixity;
        operator.precedence > precedence
            || operator.precedence == precedence
                && (associativity == Associativity::None || operator == self.fixity)
    }

    fn fits_application(self) -> bool {
        self.fixity.precedence <= Slot::FUNCTION.fixity.precedence
    }

    fn fits_literal(self, literal: &Literal) -> bool {
        let is_negative = match literal {
            Literal::Integer(number) => number.sign() == dashu_int::Sign::Negative,
            Literal::Float(number) => number.is_finite() && number.is_sign_negative(),
            Literal::Char(_) | Literal::String(_) => false,
        };
        !is_negative || self.fits(Fixity::NEGATION)
    }
}

struct Printer<'a> {
    fixities: &'a Fixities,
    focus: Option<&'a Expr>,
    text: Text,
    length: usize,
    depth: usize,
}

impl<'a> Printer<'a> {
    fn print(fixities: &'a Fixities, focus: Option<&'a Expr>, write: impl FnOnce(&mut Self)) -> Text {
        let mut printer = Printer { fixities, focus, text: Text::new(), length: 0, depth: 0 };
        write(&mut printer);
        if printer.is_full() { printer.text.then(" …") } else { printer.text }
    }

    fn is_full(&self) -> bool {
        self.length > LONGEST
    }

    fn push(&mut self, role: Role, text: &str) {
        if !self.is_full() {
            self.length += text.len();
            self.text.push(role, text);
        }
    }

    fn plain(&mut self, text: &str) {
        self.push(Role::Plain, text);
    }

    fn keyword(&mut self, keyword: &str) {
        self.push(Role::Keyword, keyword);
        self.plain(" ");
    }

    fn spaced(&mut self, role: Role, text: &str) {
        self.plain(" ");
        self.push(role, text);
        self.plain(" ");
    }

    fn sign(&mut self, sign: &str) {
        self.spaced(Role::Operator, sign);
    }

    fn literal(&mut self, value: &Literal) {
        literal(value).pieces.iter().for_each(|piece| self.push(piece.role, &piece.text));
    }

    fn bare_name(&mut self, name: &str) {
        let role = match name {
            _ if is_symbolic(name) => Role::Operator,
            _ if is_constructor(name) => Role::Constructor,
            _ if name.starts_with(['(', '[']) => Role::Plain,
            _ => Role::Name,
        };
        self.push(role, name);
    }

    fn name(&mut self, name: &str) {
        self.bracketed_if(is_symbolic(name), |printer| printer.bare_name(name));
    }

    fn infix_name(&mut self, name: &str) {
        let quote = if is_symbolic(name) { "" } else { "`" };
        self.between(quote, quote, |printer| printer.bare_name(name));
    }

    fn between(&mut self, open: &str, close: &str, write: impl FnOnce(&mut Self)) {
        self.plain(open);
        write(self);
        self.plain(close);
    }

    fn bracketed_if(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        if needed { self.between("(", ")", write) } else { write(self) }
    }

    fn separated<T>(&mut self, items: &[T], separator: &str, write: impl Fn(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            if self.is_full() {
                return;
            }
            self.plain(if index == 0 { "" } else { separator });
            write(self, item);
        }
    }

    fn list<T>(&mut self, open: &str, items: &[T], close: &str, write: impl Fn(&mut Self, &T)) {
        self.between(open, close, |printer| printer.separated(items, ", ", write));
    }

    /// Each with a space before it.
    fn arguments<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T, Slot)) {
        self.plain(if items.is_empty() { "" } else { " " });
        self.separated(items, " ", |printer, item| write(printer, item, Slot::ARGUMENT));
    }

    /// One level further down the tree, if there is room.
    fn descend(&mut self, write: impl FnOnce(&mut Self)) {
        if self.depth == DEEPEST || self.is_full() {
            return self.plain("…");
        }
        self.depth += 1;
        write(self);
        self.depth -= 1;
    }
}
