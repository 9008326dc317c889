//! Patterns, equations and types.

use super::{Printer, Slot};
use crate::Role;
use crate::lambda::ast::Associativity::{Left, Right};
use crate::lambda::ast::*;
use crate::lambda::lexer::is_symbolic;

const ARROW: Fixity = Fixity { associativity: Right, precedence: 0 };

impl Printer<'_> {
    pub(super) fn pattern(&mut self, pattern: &Pattern, slot: Slot) {
        let free = |printer: &mut Self, part: &Pattern| printer.pattern(part, Slot::FREE);
        self.descend(|printer| match &*pattern.kind {
            PatternKind::Wildcard => printer.plain("_"),
            PatternKind::Var(name) => printer.name(name),
            PatternKind::Literal(literal) => {
                printer.bracketed_if(!slot.fits_literal(literal), |printer| printer.literal(literal));
            }
            PatternKind::Con(name, parts) => printer.constructor_pattern(name, parts, slot),
            PatternKind::Tuple(parts) => printer.list("(", parts, ")", free),
            PatternKind::List(items) => printer.list("[", items, "]", free),
            PatternKind::Record(name, fields) => {
                printer.name(name);
                printer.list(" { ", fields, " }", |printer, (field, part)| {
                    printer.name(field);
                    printer.sign("=");
                    free(printer, part);
                });
            }
            PatternKind::As(name, inner) => {
                printer.name(name);
                printer.marked("@", inner);
            }
            PatternKind::Lazy(inner) => printer.marked("~", inner),
            PatternKind::Strict(inner) => printer.marked("!", inner),
        });
    }

    fn marked(&mut self, mark: &str, inner: &Pattern) {
        self.push(Role::Operator, mark);
        // Two marks side by side would be one operator.
        let has_mark = matches!(*inner.kind, PatternKind::Lazy(_) | PatternKind::Strict(_));
        self.bracketed_if(has_mark, |printer| printer.pattern(inner, Slot::ARGUMENT));
    }

    fn constructor_pattern(&mut self, name: &str, parts: &[Pattern], slot: Slot) {
        match parts {
            [left, right] if is_symbolic(name) => {
                let fixity = self.fixities.get(name);
                self.bracketed_if(!slot.fits(fixity), |printer| {
                    printer.pattern(left, Slot::beside(fixity, Left, false));
                    printer.sign(name);
                    printer.pattern(right, Slot::beside(fixity, Right, false));
                });
            }
            _ => self.bracketed_if(!parts.is_empty() && !slot.fits_application(), |printer| {
                printer.name(name);
                printer.arguments(parts, Self::pattern);
            }),
        }
    }

    pub(super) fn bindings(&mut self, bindings: &[Binding]) {
        self.between("{ ", " }", |printer| printer.separated(bindings, "; ", Self::binding));
    }

    pub(super) fn binding(&mut self, binding: &Binding) {
        match binding {
            Binding::Function(Function { name, clauses, .. }) => {
                self.separated(clauses, "; ", |printer, clause| printer.equation(name, clause));
            }
            Binding::Pattern(pattern, clause) => {
                self.pattern(pattern, Slot::FREE);
                self.right_side("=", clause);
            }
            Binding::Signature(names, type_) => {
                self.separated(names, ", ", |printer, name| printer.name(name));
                self.sign("::");
                self.type_(type_, Slot::FREE);
            }
        }
    }

    pub(super) fn equation(&mut self, name: &str, clause: &Clause) {
        match &clause.patterns[..] {
            [left, right] if is_symbolic(name) => {
                self.pattern(left, Slot::FUNCTION);
                self.sign(name);
                self.pattern(right, Slot::FUNCTION);
            }
            patterns => {
                self.name(name);
                self.arguments(patterns, Self::pattern);
            }
        }
        self.right_side("=", clause);
    }

    pub(super) fn alternative(&mut self, clause: &Clause) {
        self.separated(&clause.patterns, " ", |printer, pattern| printer.pattern(pattern, Slot::FREE));
        self.right_side("->", clause);
    }

    fn right_side(&mut self, sign: &str, clause: &Clause) {
        self.separated(&clause.bodies, "", |printer, Guarded { guard, body }| {
            if !guard.is_empty() {
                printer.sign("|");
                printer.separated(guard, ", ", Self::statement);
            }
            printer.sign(sign);
            printer.expr(body, Slot::FREE);
        });
        if !clause.locals.is_empty() {
            self.spaced(Role::Keyword, "where");
            self.bindings(&clause.locals);
        }
    }

    pub(super) fn type_(&mut self, type_: &Type, slot: Slot) {
        let free = |printer: &mut Self, part: &Type| printer.type_(part, Slot::FREE);
        self.descend(|printer| match &*type_.kind {
            TypeKind::Var(name, arguments) | TypeKind::Con(name, arguments) => {
                printer.bracketed_if(!arguments.is_empty() && !slot.fits_application(), |printer| {
                    printer.name(name);
                    printer.arguments(arguments, Self::type_);
                });
            }
            TypeKind::Function(from, to) => printer.bracketed_if(!slot.fits(ARROW), |printer| {
                printer.type_(from, Slot::FUNCTION);
                printer.sign("->");
                free(printer, to);
            }),
            TypeKind::List(element) => printer.between("[", "]", |printer| free(printer, element)),
            TypeKind::Tuple(parts) => printer.list("(", parts, ")", free),
        });
    }

    pub(super) fn data_type(&mut self, data: &DataType) {
        self.keyword(if data.is_newtype { "newtype" } else { "data" });
        self.name(&data.name);
        self.arguments(&data.parameters, |printer, parameter, _| printer.name(parameter));
        if !data.variants.is_empty() {
            self.sign("=");
            self.separated(&data.variants, " | ", Self::variant);
        }
    }

    fn variant(&mut self, variant: &Variant) {
        if let ([left, right], true) = (&variant.fields[..], variant.is_infix) {
            self.type_(left, Slot::FUNCTION);
            self.between(" ", " ", |printer| printer.infix_name(&variant.name));
            return self.type_(right, Slot::FUNCTION);
        }
        self.name(&variant.name);
        if variant.field_names.is_empty() {
            return self.arguments(&variant.fields, Self::type_);
        }
        let fields: Vec<_> = variant.field_names.iter().zip(&variant.fields).collect();
        self.list(" { ", &fields, " }", |printer, (name, type_)| {
            printer.name(name);
            printer.sign("::");
            printer.type_(type_, Slot::FREE);
        });
    }
}
