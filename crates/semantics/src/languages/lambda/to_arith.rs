//! The part of `lambda` that is `arith`, and so has machine code.

use super::library::{Global, Scope};
use super::primitives::Meaning;
use crate::arithmetic::Arithmetic;
use crate::context::Context;
use crate::effects::list::AMB;
use semlab_syntax::arith::{self, Operator, Unary};
use semlab_syntax::lambda::ast::{Expr, ExprKind, Literal};
use semlab_syntax::{Diagnostic, Result, limits};
use std::rc::Rc;

pub fn to_arith(expr: &Expr, context: &Context) -> Result<Rc<arith::Expr>> {
    limits::poll()?;
    let kind = match &*expr.kind {
        ExprKind::Literal(Literal::Integer(number)) => {
            Some(arith::ExprKind::Literal(arith::Literal::Integer(number.clone())))
        }
        ExprKind::Negate(operand) => Some(arith::ExprKind::Unary(Unary::Negate, to_arith(operand, context)?)),
        ExprKind::Binary(operator, left, right) => {
            application(operator, &[left.clone(), right.clone()], context)?
        }
        ExprKind::Apply(function, arguments) => application(function, arguments, context)?,
        _ => application(expr, &[], context)?,
    };
    kind.map(|kind| kind.at(expr.span)).ok_or_else(|| {
        Diagnostic::error("only integer arithmetic and simple operations of `lambda` have machine code")
            .at(expr.span, "the machines have no instruction for this")
            .hint("all of `arith` and `while` compiles: try `:lang arith` or `:lang while`")
    })
}

fn application(function: &Expr, arguments: &[Expr], context: &Context) -> Result<Option<arith::ExprKind>> {
    let ExprKind::Var(name) = &*function.kind else { return Ok(None) };
    let operands =
        || arguments.iter().map(|argument| to_arith(argument, context)).collect::<Result<Vec<_>>>();
    Ok(match (context.library.resolve(name, Scope::User, &context.stack)?, arguments) {
        (Some(Global::Primitive(primitive)), [left, right]) => match operator(primitive.meaning) {
            Some(operator) => {
                Some(arith::ExprKind::Binary(operator, to_arith(left, context)?, to_arith(right, context)?))
            }
            None => None,
        },
        (Some(Global::Operation(operation)), _) if operation.arity() != arguments.len() => None,
        (Some(Global::Operation(_)), []) => Some(arith::ExprKind::Variable(name.clone())),
        (Some(Global::Operation(operation)), _) if operation == &AMB || !operation.is_higher_order() => {
            Some(arith::ExprKind::Call(name.clone(), operands()?))
        }
        _ => None,
    })
}

fn operator(meaning: Meaning) -> Option<Operator> {
    let Meaning::Arithmetic(arithmetic) = meaning else { return None };
    match arithmetic {
        Arithmetic::Add => Some(Operator::Add),
        Arithmetic::Subtract => Some(Operator::Subtract),
        Arithmetic::Multiply => Some(Operator::Multiply),
        Arithmetic::Divide => Some(Operator::Divide),
        Arithmetic::Modulo => Some(Operator::Modulo),
        Arithmetic::Power => Some(Operator::Power),
        Arithmetic::Quotient | Arithmetic::Remainder | Arithmetic::Ratio => None,
    }
}
