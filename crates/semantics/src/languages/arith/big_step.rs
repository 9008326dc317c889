//! The big steps of an expression, `e ⇓ v`.

use super::calls;
use super::operators::value_of;
use super::rules::{Ruled, Term, apply, perform, settles};
use super::scope::{Meaning, Scope};
use crate::answer::Answer;
use crate::computation::Reply;
use crate::effects::list::AMB;
use crate::stepping::{BigStep, Conclusion, Effects, Stop};
use crate::value::Value;
use semlab_syntax::arith::print::Printer;
use semlab_syntax::arith::{Expr, ExprKind};
use semlab_syntax::{Role, Text};

impl<S: Scope> BigStep for Term<S> {
    fn evaluate(&self, effects: &mut Effects) -> Result<Answer, Stop> {
        Ok(Answer::of(evaluate(&self.expr, &self.scope, effects)?)?)
    }
}

/// Proves `expr ⇓ v`.
pub fn evaluate(expr: &Expr, scope: &impl Scope, effects: &mut Effects) -> Result<Value, Stop> {
    let term = Printer::brief(None).with(|printer| printer.expression(expr));
    let subject = if expr.variables().next().is_some() { scope.subject(term) } else { term };
    effects.judge(subject, |effects| {
        let (rule, result) = rule(expr, scope, effects)?;
        Ok(Conclusion { rule: rule.to_owned(), shown: shown(&result), result })
    })
}

fn rule(expr: &Expr, scope: &impl Scope, effects: &mut Effects) -> Ruled<Value> {
    match &expr.kind {
        // ─────
        // n ⇓ n
        ExprKind::Literal(literal) => {
            let value = value_of(literal, expr.span);
            Ok((if value.is_number() { "num" } else { "const" }, value))
        }
        ExprKind::Variable(name) => match scope.meaning(name, expr.span, effects.stack) {
            // e ⇓ v
            // ─────  where x = e
            // x ⇓ v
            Meaning::Definition(body) => Ok(("unfold", evaluate(&body, scope, effects)?)),
            // ─────────────
            // ⟨x, σ⟩ ⇓ σ(x)
            Meaning::Value(value) => Ok(("var", value)),
            Meaning::Request(request) => perform(request, effects),
        },
        //     a ⇓ v            b ⇓ v
        // ─────────────    ─────────────
        // amb(a, b) ⇓ v    amb(a, b) ⇓ v
        ExprKind::Call(name, branches) if calls::is_choice(name) => {
            let (rule, branch) = match effects.ask(calls::choose(expr.span))? {
                Reply::Branch(0) => ("amb-left", &branches[0]),
                Reply::Branch(_) => ("amb-right", &branches[1]),
                whole => return Ok(("amb", whole.into_value())),
            };
            let mut value = evaluate(branch, scope, effects)?;
            if effects.stack.delimits(&AMB) {
                value = effects.perform(calls::leave(Some(value), expr.span))?;
            }
            Ok((rule, value))
        }
        // a ⇓ m    b ⇓ n        a ⇓ 0
        // ──────────────    ────────────
        // a + b ⇓ m + n      a && b ⇓ 0
        _ => {
            let mut operands: Vec<Value> = Vec::new();
            for part in expr.parts() {
                operands.push(evaluate(part, scope, effects)?);
                if matches!(expr.kind, ExprKind::Binary(operator, ..) if settles(operator, &operands[0])) {
                    break;
                }
            }
            apply(expr, operands, effects)
        }
    }
}

/// A value, as it stands in a view.
pub fn shown(value: &Value) -> Text {
    let role = match value {
        Value::Wrong(_) => Role::Bad,
        _ if value.is_number() => Role::Number,
        _ if value.as_string().is_some() => Role::Quoted,
        _ => Role::Plain,
    };
    Text::of(role, value.brief())
}
