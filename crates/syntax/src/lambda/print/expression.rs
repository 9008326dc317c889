//! Expressions and statements.

use super::{Printer, Slot};
use crate::Role;
use crate::lambda::ast::Associativity::{Left, Right};
use crate::lambda::ast::*;
use std::rc::Rc;

impl Printer<'_> {
    pub(super) fn expr(&mut self, expr: &Expr, slot: Slot) {
        let fits = self.fits(expr, slot);
        self.descend(|printer| {
            printer.bracketed_if(!fits, |printer| {
                printer.focused(expr, |printer| printer.unbracketed(expr, slot.is_last || !fits));
            });
        });
    }

    fn focused(&mut self, expr: &Expr, write: impl FnOnce(&mut Self)) {
        let is_focus = self.focus.take_if(|focus| Rc::ptr_eq(&focus.kind, &expr.kind)).is_some();
        let start = self.text.pieces.len();
        write(self);
        if is_focus {
            self.text.pieces[start..].iter_mut().for_each(|piece| piece.focused = true);
        }
    }

    fn fits(&self, expr: &Expr, slot: Slot) -> bool {
        match &*expr.kind {
            ExprKind::Literal(literal) => slot.fits_literal(literal),
            ExprKind::Apply(..) => slot.fits_application(),
            ExprKind::Binary(operator, ..) => match self.fixity(operator) {
                Some(fixity) => slot.fits(fixity),
                None => slot.fits_application(),
            },
            ExprKind::Negate(_) => slot.fits(Fixity::NEGATION),
            ExprKind::Lambda(..)
            | ExprKind::Let(..)
            | ExprKind::If(..)
            | ExprKind::Case(..)
            | ExprKind::Do(..) => slot.is_last,
            ExprKind::Annotated(..) => slot.is_whole,
            _ => true,
        }
    }

    /// None once a step has put a function in the operator's place.
    fn fixity(&self, operator: &Expr) -> Option<Fixity> {
        operator_name(operator).map(|name| self.fixities.get(name))
    }

    fn operator(&mut self, operator: &Expr) {
        self.focused(operator, |printer| printer.infix_name(operator_name(operator).unwrap_or_default()));
    }

    fn free(&mut self, expr: &Expr) {
        self.expr(expr, Slot::FREE);
    }

    fn application(&mut self, function: &Expr, arguments: &[Expr]) {
        self.expr(function, Slot::FUNCTION);
        self.arguments(arguments, Self::expr);
    }

    fn unbracketed(&mut self, expr: &Expr, is_last: bool) {
        match &*expr.kind {
            ExprKind::Var(name) | ExprKind::Builtin(name) | ExprKind::Con(name) => self.name(name),
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Apply(function, arguments) => self.application(function, arguments),
            ExprKind::Binary(operator, left, right) => self.binary(operator, left, right, is_last),
            ExprKind::Negate(operand) => {
                self.push(Role::Operator, "-");
                self.expr(operand, Slot::beside(Fixity::NEGATION, Right, false));
            }
            ExprKind::Lambda(parameters, body) => {
                self.push(Role::Keyword, "λ");
                self.separated(parameters, " ", |printer, parameter| {
                    printer.pattern(parameter, Slot::ARGUMENT)
                });
                self.plain(". ");
                self.free(body);
            }
            ExprKind::Let(bindings, body) => {
                self.keyword("let");
                self.let_bindings(bindings);
                self.spaced(Role::Keyword, "in");
                self.free(body);
            }
            ExprKind::If(test, yes, no) => {
                self.keyword("if");
                self.free(test);
                self.spaced(Role::Keyword, "then");
                self.free(yes);
                self.spaced(Role::Keyword, "else");
                self.free(no);
            }
            ExprKind::Case(subject, alternatives) => {
                self.keyword("case");
                self.free(subject);
                self.spaced(Role::Keyword, "of");
                self.between("{ ", " }", |printer| printer.separated(alternatives, "; ", Self::alternative));
            }
            ExprKind::Do(statements, last) => {
                self.keyword("do");
                self.between("{ ", " }", |printer| {
                    printer.separated(statements, "; ", Self::statement);
                    printer.plain(if statements.is_empty() { "" } else { "; " });
                    printer.free(last);
                });
            }
            ExprKind::Tuple(parts) => self.list("(", parts, ")", Self::free),
            ExprKind::List(items) => self.list("[", items, "]", Self::free),
            ExprKind::Record(record, fields) => {
                self.expr(record, Slot::ARGUMENT);
                self.list(" { ", fields, " }", |printer, (name, value)| {
                    printer.name(name);
                    printer.sign("=");
                    printer.free(value);
                });
            }
            ExprKind::LeftSection(left, operator) => self.section(Some(left), operator, None),
            ExprKind::RightSection(operator, right) => self.section(None, operator, Some(right)),
            ExprKind::Comprehension(element, qualifiers) => self.between("[", "]", |printer| {
                printer.free(element);
                printer.sign("|");
                printer.separated(qualifiers, ", ", Self::statement);
            }),
            ExprKind::Range { from, then, to } => self.range(from, then.as_ref(), to.as_ref()),
            ExprKind::Annotated(inner, type_) => {
                self.expr(inner, Slot::above(0));
                self.sign("::");
                self.type_(type_, Slot::FREE);
            }
        }
    }

    fn binary(&mut self, operator: &Expr, left: &Expr, right: &Expr, is_last: bool) {
        let Some(fixity) = self.fixity(operator) else {
            return self.application(operator, &[left.clone(), right.clone()]);
        };
        self.expr(left, Slot::beside(fixity, Left, false));
        self.between(" ", " ", |printer| printer.operator(operator));
        self.expr(right, Slot::beside(fixity, Right, is_last));
    }

    fn section(&mut self, left: Option<&Expr>, operator: &Expr, right: Option<&Expr>) {
        // `(- 1)` would be a number.
        let is_minus = right.is_some() && operator_name(operator) == Some("-");
        self.between("(", ")", |printer| {
            match (printer.fixity(operator).filter(|_| !is_minus), left, right) {
                (Some(fixity), Some(left), _) => {
                    printer.expr(left, Slot::beside(fixity, Left, false));
                    printer.plain(" ");
                    printer.operator(operator);
                }
                (Some(fixity), _, Some(right)) => {
                    printer.operator(operator);
                    printer.plain(" ");
                    printer.expr(right, Slot::beside(fixity, Right, true));
                }
                (_, _, Some(right)) => {
                    printer.name("flip");
                    printer.arguments(&[operator.clone(), right.clone()], Self::expr);
                }
                (_, left, None) => printer.application(operator, left.cloned().as_slice()),
            }
        });
    }

    fn range(&mut self, from: &Expr, then: Option<&Expr>, to: Option<&Expr>) {
        self.between("[", "]", |printer| {
            printer.free(from);
            if let Some(then) = then {
                printer.plain(", ");
                printer.free(then);
            }
            printer.plain(" ");
            printer.push(Role::Operator, "..");
            if let Some(to) = to {
                printer.plain(" ");
                printer.free(to);
            }
        });
    }

    /// One plain equation needs no braces before `in`.
    fn let_bindings(&mut self, bindings: &[Binding]) {
        let is_plain = |clause: &Clause| {
            clause.locals.is_empty() && clause.bodies.iter().all(|body| body.guard.is_empty())
        };
        match bindings {
            [only @ Binding::Function(function)] if matches!(&function.clauses[..], [clause] if is_plain(clause)) =>
            {
                self.binding(only);
            }
            [only @ Binding::Pattern(_, clause)] if is_plain(clause) => self.binding(only),
            _ => self.bindings(bindings),
        }
    }

    pub(super) fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Bind(pattern, value) => {
                self.pattern(pattern, Slot::FREE);
                self.sign("<-");
                self.free(value);
            }
            Statement::Let(bindings) => {
                self.keyword("let");
                self.bindings(bindings);
            }
            Statement::Expr(expr) => self.free(expr),
        }
    }
}

fn operator_name(operator: &Expr) -> Option<&str> {
    match &*operator.kind {
        ExprKind::Var(name) | ExprKind::Builtin(name) | ExprKind::Con(name)
            if !name.starts_with(['(', '[']) =>
        {
            Some(name)
        }
        _ => None,
    }
}
