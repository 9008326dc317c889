//! The small steps of an expression, `e → e'`. Operands are evaluated from left to right.

use super::calls;
use super::operators::{self, cannot_run, is_logical, literal_of, settled, value_of};
use super::scope::{Meaning, Scope};
use crate::answer::Answer;
use crate::arithmetic::Computed;
use crate::computation::{Reply, Request};
use crate::effects::list::AMB;
use crate::effects::stout::GET_FROM;
use crate::stepping::{Effects, SmallStep, Stop, Transition};
use crate::value::Value;
use semlab_syntax::arith::print::Printer;
use semlab_syntax::arith::{Expr, ExprKind, Operator, Unary};
use semlab_syntax::{Result, Span, Text, limits};
use std::rc::Rc;

/// An expression as a whole program.
#[derive(Clone)]
pub struct Term<S> {
    pub expr: Rc<Expr>,
    pub scope: S,
}

impl<S: Scope> SmallStep for Term<S> {
    fn term(&self) -> Text {
        Printer::brief(redex(&self.expr).map(|redex| redex as _))
            .with(|printer| printer.expression(&self.expr))
    }

    fn store(&self) -> Vec<String> {
        self.scope.store()
    }

    fn step(&self, effects: &mut Effects) -> Result<Transition<Self>, Stop> {
        if let Some(value) = value(&self.expr) {
            return Ok(Transition::Done(Answer::of(value)?));
        }
        let (rule, expr) = step(&self.expr, &self.scope, effects)?;
        Ok(Transition::Rule(rule.to_owned(), Term { expr, scope: self.scope.clone() }))
    }
}

/// The name of a rule, and what it led to.
pub type Ruled<T> = Result<(&'static str, T), Stop>;

/// One step of an expression that is not a value.
pub fn step(expr: &Expr, scope: &impl Scope, effects: &mut Effects) -> Ruled<Rc<Expr>> {
    limits::poll()?;
    //     e → e'
    // ─────────────
    // E[e] → E[e']
    if let Some((index, part)) = unfinished_part(expr) {
        let (rule, next) = step(part, scope, effects)?;
        let is_branch = matches!(expr.kind, ExprKind::Chosen(_));
        return Ok((rule, if is_branch { in_branch(next, effects)? } else { expr.with_part(index, next) }));
    }
    let (rule, result) = match &expr.kind {
        ExprKind::Variable(name) => match scope.meaning(name, expr.span, effects.stack) {
            // x → e, where x = e
            Meaning::Definition(body) => return Ok(("unfold", body)),
            // x → σ(x)
            Meaning::Value(value) => ("var", value),
            Meaning::Request(request) => perform(request, effects)?,
        },
        // amb(a, b) → a    amb(a, b) → b
        ExprKind::Call(name, branches) if calls::is_choice(name) => {
            match effects.ask(calls::choose(expr.span))? {
                Reply::Branch(0) => return Ok(("amb-left", in_branch(branches[0].clone(), effects)?)),
                Reply::Branch(_) => return Ok(("amb-right", in_branch(branches[1].clone(), effects)?)),
                whole => ("amb", whole.into_value()),
            }
        }
        _ => apply(expr, expr.parts().into_iter().map_while(|part| value(part)).collect(), effects)?,
    };
    Ok((rule, term(result, expr.span)))
}

/// The axioms: what an operator or a call gives once its operands are values.
pub fn apply(expr: &Expr, operands: Vec<Value>, effects: &mut Effects) -> Ruled<Value> {
    if let ExprKind::Call(name, _) = &expr.kind {
        // out(v) → the effect's reply
        let operation = calls::operation(name, operands.len(), expr.span, effects.stack)?;
        return perform(calls::request(operation, operands, expr.span), effects);
    }
    let mut ticks = 0;
    let (rule, computed) = compute(expr, &operands, &mut ticks)?.ok_or_else(|| cannot_run(expr.span))?;
    (0..ticks).for_each(|_| effects.tick());
    match computed {
        Ok(value) => Ok((rule, value)),
        // 1 / 0 → <wrong>, unless an effect takes the fault
        Err(fault) => perform(Request::fault(fault), effects),
    }
}

/// `None` if no axiom of an operator applies.
pub(super) fn compute(
    expr: &Expr,
    operands: &[Value],
    ticks: &mut u64,
) -> Result<Option<(&'static str, Computed)>> {
    Ok(match (&expr.kind, operands) {
        // -(n) → -n    !0 → 1
        (ExprKind::Unary(operator, _), [operand]) => {
            let rule = if *operator == Unary::Negate { "neg" } else { "not" };
            Some((rule, operators::unary(*operator, operand, expr.span, ticks)))
        }
        // m + n → the sum of m and n
        (ExprKind::Binary(operator, ..), [left, right]) => {
            Some((rule_name(*operator), operators::binary(*operator, left, right, expr.span, ticks)?))
        }
        // 0 && e → 0    1 || e → 1
        (ExprKind::Binary(operator, ..), [left]) if is_logical(*operator) => {
            settled(*operator, left, expr.span).map(|result| (rule_name(*operator), result))
        }
        _ => None,
    })
}

pub fn perform(request: Request, effects: &mut Effects) -> Ruled<Value> {
    let rule = if request.operation == &GET_FROM { "var" } else { request.operation.name };
    Ok((rule, effects.perform(request)?))
}

fn rule_name(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "add",
        Operator::Subtract => "sub",
        Operator::Multiply => "mul",
        Operator::Divide => "div",
        Operator::Modulo => "mod",
        Operator::Power => "pow",
        Operator::And => "and",
        Operator::Or => "or",
        Operator::Implies => "implies",
        _ => "compare",
    }
}

/// For an effect that must be told when a branch ends, the branch stays marked until it is a value.
fn in_branch(branch: Rc<Expr>, effects: &mut Effects) -> Result<Rc<Expr>, Stop> {
    let span = branch.span;
    Ok(match value(&branch) {
        _ if !effects.stack.delimits(&AMB) => branch,
        Some(result) => term(effects.perform(calls::leave(Some(result), span))?, span),
        None => ExprKind::Chosen(branch).at(span),
    })
}

/// The evaluation contexts: the part of `expr` that has to be evaluated before a rule applies to the whole.
fn unfinished_part(expr: &Expr) -> Option<(usize, &Rc<Expr>)> {
    match &expr.kind {
        ExprKind::Call(name, _) if calls::is_choice(name) => None,
        ExprKind::Binary(operator, left, _) if value(left).is_some_and(|left| settles(*operator, &left)) => {
            None
        }
        _ => expr.parts().into_iter().enumerate().find(|(_, part)| !is_value(part)),
    }
}

pub fn settles(operator: Operator, left: &Value) -> bool {
    is_logical(operator) && settled(operator, left, Span::NOWHERE).is_some()
}

/// The part that the next step rewrites.
pub fn redex(expr: &Expr) -> Option<&Expr> {
    let inwards = std::iter::successors(Some(expr), |outer| unfinished_part(outer).map(|(_, part)| &**part));
    inwards.last().filter(|innermost| !is_value(innermost))
}

pub fn is_value(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Literal(_))
}

pub fn value(expr: &Expr) -> Option<Value> {
    if let ExprKind::Literal(literal) = &expr.kind { Some(value_of(literal, expr.span)) } else { None }
}

pub fn term(value: Value, span: Span) -> Rc<Expr> {
    let shown = value.brief();
    ExprKind::Literal(literal_of(value, &shown)).at(span)
}
