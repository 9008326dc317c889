//! Expressions to text, with as few brackets as will parse back to the same tree.

use super::ast::{Expr, ExprKind, Literal, Operator, Precedence, Unary};
use crate::lexing::quote_string;
use crate::{Role, Text};
use std::any::Any;
use std::fmt;

pub fn expression(expr: &Expr) -> Text {
    Printer::whole().with(|printer| printer.expression(expr))
}

impl fmt::Display for Expr {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        expression(self).fmt(out)
    }
}

pub struct Printer<'a> {
    text: Text,
    /// The node to highlight, known by its address.
    focus: Option<&'a dyn Any>,
    /// How many pieces may be written before the rest is left out.
    room: usize,
    /// Whether to bracket every compound operand, even where precedence makes that needless.
    is_explicit: bool,
}

impl<'a> Printer<'a> {
    pub fn whole() -> Self {
        Printer { text: Text::new(), focus: None, room: usize::MAX, is_explicit: false }
    }

    /// For a line of a view: a huge term ends in `...`.
    pub fn brief(focus: Option<&'a dyn Any>) -> Self {
        Printer { focus, room: 1000, ..Printer::whole() }
    }

    /// Shows how the operators group.
    pub fn explicit() -> Self {
        Printer { is_explicit: true, ..Printer::whole() }
    }

    /// The text that `write` makes.
    pub fn with(mut self, write: impl FnOnce(&mut Self)) -> Text {
        write(&mut self);
        if self.is_full() { self.text.with(Role::Comment, " ...") } else { self.text }
    }

    pub(crate) fn is_full(&self) -> bool {
        self.text.pieces.len() >= self.room
    }

    pub(crate) fn push(&mut self, role: Role, text: &str) -> &mut Self {
        if !self.is_full() {
            self.text.push(role, text);
        }
        self
    }

    pub(crate) fn plain(&mut self, text: &str) -> &mut Self {
        self.push(Role::Plain, text)
    }

    /// Writes `node` with `write`. A shared node may come up twice, and the first is the one in focus.
    pub(crate) fn node(&mut self, node: &dyn Any, write: impl FnOnce(&mut Self)) {
        let is_focus = self.focus.take_if(|focus| std::ptr::addr_eq(*focus, node)).is_some();
        let start = self.text.pieces.len();
        if !self.is_full() {
            write(self);
        }
        if is_focus {
            self.text.pieces[start..].iter_mut().for_each(|piece| piece.focused = true);
        }
    }

    pub fn expression(&mut self, expr: &Expr) {
        self.node(expr, |printer| match &expr.kind {
            ExprKind::Literal(literal) => drop(printer.push(literal.role(), &literal.to_string())),
            ExprKind::Variable(name) => drop(printer.push(Role::Name, name)),
            ExprKind::Unary(operator, operand) => printer.unary(*operator, operand),
            ExprKind::Binary(operator, left, right) => printer.binary(*operator, left, right),
            ExprKind::Call(name, arguments) => {
                printer.push(Role::Name, name).plain("(");
                for (index, argument) in arguments.iter().enumerate() {
                    printer.plain(if index == 0 { "" } else { ", " }).expression(argument);
                }
                printer.plain(")");
            }
            ExprKind::Quantified(quantifier, name, body) => {
                printer.push(Role::Keyword, quantifier.keyword()).plain(" ").push(Role::Name, name);
                printer.plain(". ").expression(body);
            }
            ExprKind::Chosen(branch) => printer.expression(branch),
        });
    }

    fn unary(&mut self, operator: Unary, operand: &Expr) {
        // The negation of 3 is `-(3)`, one step away from the number `-3`.
        let is_bare = match operator {
            Unary::Negate => operand.precedence() > Precedence::Negation && !is_number(operand),
            Unary::Not => matches!(operand.precedence(), Precedence::Atom | Precedence::Not),
        };
        self.push(Role::Operator, operator.symbol()).operand(operand, is_bare);
    }

    fn binary(&mut self, operator: Operator, left: &Expr, right: &Expr) {
        let level = operator.precedence();
        let groups_right = matches!(operator, Operator::Power | Operator::Implies);
        let groups_left = !groups_right && !operator.is_comparison();
        self.operand(left, left.precedence() > level || (groups_left && left.precedence() == level));
        self.plain(" ").push(Role::Operator, operator.symbol()).plain(" ");
        self.operand(right, right.precedence() > level || (groups_right && right.precedence() == level));
    }

    fn operand(&mut self, operand: &Expr, is_bare: bool) {
        let is_compound = matches!(operand.kind, ExprKind::Unary(..) | ExprKind::Binary(..));
        let (open, close) = if is_bare && !(self.is_explicit && is_compound) { ("", "") } else { ("(", ")") };
        self.plain(open).expression(operand);
        self.plain(close);
    }
}

fn is_number(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(literal) => literal.role() == Role::Number,
        ExprKind::Chosen(branch) => is_number(branch),
        _ => false,
    }
}

impl Expr {
    fn precedence(&self) -> Precedence {
        match &self.kind {
            ExprKind::Literal(literal) if literal.is_negative() => Precedence::Negation,
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Call(..) => Precedence::Atom,
            ExprKind::Unary(Unary::Negate, _) => Precedence::Negation,
            ExprKind::Unary(Unary::Not, _) => Precedence::Not,
            ExprKind::Binary(operator, ..) => operator.precedence(),
            ExprKind::Quantified(..) => Precedence::Quantifier,
            ExprKind::Chosen(branch) => branch.precedence(),
        }
    }
}

impl Literal {
    pub fn is_negative(&self) -> bool {
        match self {
            Literal::Integer(number) => *number < 0.into(),
            Literal::Float(number) => number.is_sign_negative(),
            Literal::Computed { shown, .. } => shown.starts_with('-'),
            _ => false,
        }
    }

    pub fn role(&self) -> Role {
        match self {
            Literal::Integer(_) | Literal::Float(_) => Role::Number,
            Literal::String(_) => Role::Quoted,
            Literal::Bool(_) => Role::Keyword,
            Literal::Unit => Role::Plain,
            Literal::Wrong => Role::Bad,
            Literal::Computed { shown, .. } => match shown.chars().next() {
                Some('0'..='9' | '-') => Role::Number,
                Some('"') => Role::Quoted,
                _ if &**shown == "<wrong>" => Role::Bad,
                _ => Role::Plain,
            },
        }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Literal::Integer(number) => write!(out, "{number}"),
            // No literal is spelt `inf`, but one that is too large reads as infinite.
            Literal::Float(number) if number.is_infinite() => write!(out, "{}e999", number.signum()),
            Literal::Float(number) => write!(out, "{number:?}"),
            Literal::String(text) => out.write_str(&quote_string(text.chars())),
            Literal::Bool(truth) => write!(out, "{truth}"),
            Literal::Unit => out.write_str("()"),
            Literal::Wrong => out.write_str("<wrong>"),
            Literal::Computed { shown, .. } => out.write_str(shown),
        }
    }
}
