//! Looking into source, one level at a time. A reader sees nothing change, so these are no steps.

use super::callee::{Callee, Equations, Lambda};
use super::reduce::{Acted, Action, Rules};
use super::substitution::Substitution;
use super::term::{Form, Rule, Shape, Site, Style, Term};
use crate::languages::lambda::library::Scope;
use crate::languages::lambda::primitives::NEGATE;
use crate::value::{Constructor, Value};
use semlab_syntax::lambda::ast::{Expr, ExprKind, Pattern, PatternKind, Statement};
use semlab_syntax::lambda::desugar;
use semlab_syntax::{Result, Span};
use std::rc::Rc;

impl Rules<'_, '_> {
    pub fn open(&mut self, expr: &Expr, substitution: &Substitution) -> Acted {
        let span = expr.span;
        let code = |part: &Expr| Term::code(part, substitution);
        let site = Site::new(span, substitution.scope == Scope::User);
        let apply = |function, arguments: &[&Expr]| {
            arguments.iter().fold(function, |function, argument| Term::apply(function, code(argument), site))
        };
        let section = |operator, operand, is_left| {
            apply(Term::function(Callee::Section { operator: code(operator), is_left }, vec![]), &[operand])
        };
        let constructor = |shape| Term::function(Callee::Constructor(shape), vec![]);
        Ok(Action::Silent(match &*expr.kind {
            ExprKind::Var(name) => match self.variable(name, substitution, Site { name: span, ..site })? {
                Some(term) => term,
                None => return self.unbound(name, substitution, span),
            },
            ExprKind::Builtin(name) => Term::code(
                &Expr::new(ExprKind::Var(name.clone()), span),
                &Substitution::empty(Scope::Prelude),
            ),
            ExprKind::Con(name) => match self.constructor(name) {
                Some(term) => term,
                None => return self.unbound(name, substitution, span),
            },
            ExprKind::Literal(literal) => Term::value(Value::from(literal)),
            ExprKind::Annotated(inner, _) => code(inner),
            ExprKind::Lambda(patterns, body) => lambda(patterns.clone(), body.clone(), substitution),
            ExprKind::Apply(..) | ExprKind::Binary(..) => self.open_application(expr, substitution)?,
            ExprKind::Negate(operand) => Term::new(
                Form::Call(Callee::Primitive(&NEGATE, substitution.scope), site.styled(Style::Infix)),
                vec![code(operand)],
            ),
            ExprKind::LeftSection(left, operator) => section(operator, left, true),
            ExprKind::RightSection(operator, right) => section(operator, right, false),
            ExprKind::Tuple(parts) => {
                apply(constructor(Shape::Data(Constructor::tuple(parts.len()))), &Vec::from_iter(parts))
            }
            ExprKind::List(items) => {
                let cons = constructor(Shape::Cons);
                items.iter().rfold(Term::value(Value::Nil), |tail, item| {
                    Term::infix(cons.clone(), code(item), tail, site.styled(Style::Infix))
                })
            }
            ExprKind::If(test, yes, no) => {
                let (yes, no, substitution) = (yes.clone(), no.clone(), substitution.clone());
                Term::new(Form::If { yes, no, substitution, span: test.span }, vec![code(test)])
            }
            // The alternatives are the equations of a function, whose call is not counted.
            ExprKind::Case(subject, _) => {
                let alternatives = Callee::Equations(Equations::Case(expr.clone(), substitution.clone()), 0);
                Term::apply(Term::function(alternatives, vec![]), code(subject), Site::new(span, false))
            }
            ExprKind::Let(bindings, body) => return self.open_let(bindings, body, substitution),
            ExprKind::Do(statements, last) => self.open_do(statements, last, substitution, site)?,
            // [a, b .. c] is enumFromThenTo a b c
            ExprKind::Range { from, then, to } => {
                let name =
                    ["enumFrom", then.as_ref().map_or("", |_| "Then"), to.as_ref().map_or("", |_| "To")]
                        .concat();
                let bounds: Vec<&Expr> = [from].into_iter().chain(then).chain(to).collect();
                apply(code(&Expr::new(ExprKind::Builtin(name.into()), span)), &bounds)
            }
            ExprKind::Comprehension(..) => {
                return self.step_over(
                    &code(expr),
                    code(&desugar::expr(expr)?),
                    Rule::named("comprehension"),
                    span,
                );
            }
            ExprKind::Record(record, fields) => {
                let plain = code(&self.program.library.data_types().without_record(record, fields, span)?);
                if !matches!(*record.kind, ExprKind::Con(_)) {
                    return self.step_over(&code(expr), plain, Rule::named("update"), span);
                }
                plain
            }
        }))
    }

    /// `f a b` is `(f a) b`. Only what is called by its own name takes an action: as a value it is a function
    /// like any other.
    fn open_application(&self, whole: &Expr, substitution: &Substitution) -> Result<Term> {
        let (mut head, mut arguments) = (whole, Vec::new());
        loop {
            match &*head.kind {
                ExprKind::Apply(function, own) => {
                    arguments.extend(own.iter().rev().map(|argument| (argument, Style::Prefix)));
                    head = function;
                }
                ExprKind::Binary(operator, left, right) => {
                    arguments.extend([(right, Style::Infix), (left, Style::Prefix)]);
                    head = operator;
                }
                _ => break,
            }
        }
        let named = match &*head.kind {
            ExprKind::Var(name) if substitution.get(name).is_none() => {
                self.global(name, substitution, head.span)?
            }
            _ => None,
        };
        let named = named
            .filter(|callee| matches!(callee, Callee::Equations(..)) || callee.arity() <= arguments.len());
        let site = Site { name: head.span, ..Site::new(head.span, substitution.scope == Scope::User) };
        let applied = arguments.iter().rev().enumerate().fold(
            (Term::code(head, substitution), head.span),
            |(function, span), (index, (argument, style))| {
                let passes_action = named
                    .as_ref()
                    .is_some_and(|callee| index < callee.arity() && callee.takes_by_name(index));
                let site = Site { span: span.to(argument.span), style: *style, passes_action, ..site };
                (Term::apply(function, Term::code(argument, substitution), site), site.span)
            },
        );
        Ok(applied.0)
    }

    fn open_do(
        &self,
        statements: &[Statement],
        last: &Expr,
        substitution: &Substitution,
        site: Site,
    ) -> Result<Term> {
        let Some((first, others)) = statements.split_first() else {
            return Ok(Term::code(last, substitution));
        };
        let rest = match others {
            [] => last.clone(),
            _ => Expr::new(ExprKind::Do(others.to_vec(), last.clone()), site.span),
        };
        let (pattern, action) = match first {
            // do { let x = e; M } is let x = e in do { M }
            Statement::Let(bindings) => {
                return Ok(Term::code(
                    &Expr::new(ExprKind::Let(bindings.clone(), rest), site.span),
                    substitution,
                ));
            }
            // do { x <- m; M } is m >>= λx. do { M }
            Statement::Bind(pattern, action) => (pattern.clone(), action),
            Statement::Expr(action) => (wildcard(), action),
        };
        let passes_action = !self.has_own_bind(substitution)?;
        let site = Site { span: pattern.span.to(action.span), style: Style::Do, passes_action, ..site };
        let bind = Term::code(&variable(">>=", action.span), substitution);
        Ok(Term::infix(
            bind,
            Term::code(action, substitution),
            lambda(vec![pattern], rest, substitution),
            site,
        ))
    }
}

pub fn lambda(patterns: Vec<Pattern>, body: Expr, substitution: &Substitution) -> Term {
    Term::function(
        Callee::Lambda(Rc::new(Lambda { patterns, body, substitution: substitution.clone() })),
        vec![],
    )
}

pub fn variable(name: &str, span: Span) -> Expr {
    Expr::new(ExprKind::Var(name.into()), span)
}

pub fn wildcard() -> Pattern {
    Pattern::new(PatternKind::Wildcard, Span::NOWHERE)
}

/// Source that stands for `term`. The name starts with `#`, so that no program can write it.
pub fn embed(name: &str, term: Term, substitution: Substitution) -> (Expr, Substitution) {
    (variable(name, Span::NOWHERE), substitution.with(name.into(), term))
}
