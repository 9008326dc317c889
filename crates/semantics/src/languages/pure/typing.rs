//! A term as one of `lambda`, whose type inference then serves both.

use super::scope::{Scope, church_numeral};
use super::substitution::{check_size, free_variables, is_free_in, rename};
use semlab_syntax::lambda::ast::{Expr, ExprKind, Pattern, PatternKind};
use semlab_syntax::lambda::desugar::simple_binding;
use semlab_syntax::pure::{Kind, Term};
use semlab_syntax::{Diagnostic, Result, Span};

/// Definitions are written out, so each use has a type of its own.
pub fn translate(term: &Term, scope: &Scope) -> Result<Expr> {
    let expanded = scope.expand(term)?;
    match free_variables(&expanded).into_iter().filter(|name| scope.defines(name)).min() {
        Some(name) => Err(Diagnostic::error(format!("`{name}` is recursive, so it has no simple type"))),
        None => expr(&expanded, term.span(), &mut 0),
    }
}

/// What the prelude or a numeral brings in has no place, and takes that of the term `around` it.
fn expr(term: &Term, around: Span, size: &mut usize) -> Result<Expr> {
    *size += 1;
    check_size(*size)?;
    let span = if term.span().is_nowhere() { around } else { term.span() };
    let kind = match (term.as_let(), term.kind()) {
        // The `let` of `lambda` is recursive, and this one is not.
        (Some((name, bound, body)), _) => {
            let (name, body) = match is_free_in(name, bound) {
                true => rename(name, body, &free_variables(bound)),
                false => (name.clone(), body.clone()),
            };
            ExprKind::Let(vec![simple_binding(name, expr(bound, span, size)?)], expr(&body, span, size)?)
        }
        (_, Kind::Var(name)) => ExprKind::Var(name.clone()),
        (_, Kind::Numeral(number)) => return expr(&church_numeral(*number)?, span, size),
        (_, Kind::Lambda(parameter, body)) => ExprKind::Lambda(
            vec![Pattern::new(PatternKind::Var(parameter.clone()), span)],
            expr(body, span, size)?,
        ),
        (_, Kind::Apply(function, argument)) => {
            ExprKind::Apply(expr(function, span, size)?, vec![expr(argument, span, size)?])
        }
    };
    Ok(Expr::new(kind, span))
}
