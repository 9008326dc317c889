//! Guards and `where`, in terms of `if`, `case` and `let`.

use super::callee::{Callee, Equations};
use super::source::{embed, variable, wildcard};
use super::substitution::Substitution;
use super::term::{Form, Site, Term};
use semlab_syntax::lambda::ast::{Clause, Expr, ExprKind, Guarded, PatternKind, Statement};
use semlab_syntax::lambda::desugar::{simple_binding, simple_clause};

/// No program can write this name. A `let` of it is not recursive, and is never evaluated early.
pub const LATER_GUARDS: &str = "#later";

/// The right side of the equation at `index`, whose patterns have matched `arguments`.
pub fn clause_term(
    equations: &Equations,
    index: usize,
    arguments: &[Term],
    substitution: Substitution,
    site: Site,
) -> Term {
    let later =
        Term::new(Form::Call(Callee::Equations(equations.clone(), index + 1), site), arguments.to_vec());
    let Some(clause) = equations.clauses().get(index) else { return later };
    let (body, substitution) = match &clause.bodies[..] {
        [Guarded { guard, body }] if guard.is_empty() => (body.clone(), substitution),
        bodies => {
            let (later, substitution) = embed("#equations", later, substitution);
            (bodies.iter().rfold(later, |later, guarded| guarded_body(guarded, later)), substitution)
        }
    };
    match &clause.locals[..] {
        [] => Term::code(&body, &substitution),
        // e where x = a is let x = a in e
        locals => Term::code(&Expr::new(ExprKind::Let(locals.to_vec(), body), clause.span), &substitution),
    }
}

/// Whether the equation is `f (C x) = x`.
pub fn is_selector(clause: &Clause) -> bool {
    let ([pattern], [Guarded { guard, body }]) = (&clause.patterns[..], &clause.bodies[..]) else {
        return false;
    };
    let (PatternKind::Con(..), ExprKind::Var(result)) = (&*pattern.kind, &*body.kind) else { return false };
    guard.is_empty() && clause.locals.is_empty() && pattern.variables().contains(result)
}

fn guarded_body(guarded: &Guarded, later: Expr) -> Expr {
    let binds = |part: &Statement| !matches!(part, Statement::Expr(_));
    if guarded.guard.len() < 2 || !guarded.guard.iter().any(binds) {
        return guard_chain(guarded, &later);
    }
    // What a guard binds must not reach the later guards, so those are named outside it.
    let span = later.span;
    let chain = guard_chain(guarded, &variable(LATER_GUARDS, span));
    Expr::new(ExprKind::Let(vec![simple_binding(LATER_GUARDS.into(), later)], chain), span)
}

fn guard_chain(guarded: &Guarded, later: &Expr) -> Expr {
    guarded.guard.iter().rfold(guarded.body.clone(), |body, part| {
        let span = body.span;
        let kind = match part {
            Statement::Expr(test) if matches!(&*test.kind, ExprKind::Var(name) if &**name == "otherwise") => {
                return body;
            }
            // | b = e is if b then e else what comes later
            Statement::Expr(test) => ExprKind::If(test.clone(), body, later.clone()),
            Statement::Let(bindings) => ExprKind::Let(bindings.clone(), body),
            Statement::Bind(pattern, subject) => {
                let otherwise = simple_clause(vec![wildcard()], later.clone());
                ExprKind::Case(subject.clone(), vec![simple_clause(vec![pattern.clone()], body), otherwise])
            }
        };
        Expr::new(kind, span)
    })
}
