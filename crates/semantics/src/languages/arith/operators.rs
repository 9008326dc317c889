//! What literals and operators mean. Every evaluator of `arith`, `while` and `stack` gets it from here.

use crate::arithmetic::{Arithmetic, Comparison, Computed, negate};
use crate::fault::Fault;
use crate::value::Value;
use semlab_syntax::arith::{Literal, Operator, Unary};
use semlab_syntax::{Diagnostic, Result, Span};
use std::rc::Rc;

pub fn value_of(literal: &Literal, span: Span) -> Value {
    match literal {
        Literal::Integer(number) => number.clone().into(),
        Literal::Float(number) => Value::Float(*number),
        Literal::String(text) => Value::string(text),
        Literal::Bool(truth) => number(*truth),
        Literal::Unit => Value::Unit,
        Literal::Wrong => Fault::new("the program has `<wrong>` in it").at(span).into(),
        Literal::Computed { value, .. } => value.downcast_ref().cloned().unwrap_or_default(),
    }
}

/// A value as a part of a term, with the text that stands for it.
pub fn literal_of(value: Value, shown: &str) -> Literal {
    Literal::Computed { shown: shown.into(), value: Rc::new(value) }
}

/// True is 1 and false is 0.
pub fn number(truth: bool) -> Value {
    Value::Int(truth.into())
}

/// What an operator does, in the terms of [`crate::arithmetic`].
pub enum Action {
    Compute(Arithmetic),
    Compare(Comparison),
    Connect,
}

pub fn action(operator: Operator) -> Action {
    match operator {
        Operator::Add => Action::Compute(Arithmetic::Add),
        Operator::Subtract => Action::Compute(Arithmetic::Subtract),
        Operator::Multiply => Action::Compute(Arithmetic::Multiply),
        Operator::Divide => Action::Compute(Arithmetic::Divide),
        Operator::Modulo => Action::Compute(Arithmetic::Modulo),
        Operator::Power => Action::Compute(Arithmetic::Power),
        Operator::Equal => Action::Compare(Comparison::Equal),
        Operator::Unequal => Action::Compare(Comparison::Unequal),
        Operator::Less => Action::Compare(Comparison::Less),
        Operator::AtMost => Action::Compare(Comparison::AtMost),
        Operator::Greater => Action::Compare(Comparison::Greater),
        Operator::AtLeast => Action::Compare(Comparison::AtLeast),
        Operator::And | Operator::Or | Operator::Implies => Action::Connect,
    }
}

pub fn is_logical(operator: Operator) -> bool {
    matches!(action(operator), Action::Connect)
}

/// Adds to `ticks` if it is arithmetic or a comparison, and succeeds.
pub fn binary(
    operator: Operator,
    left: &Value,
    right: &Value,
    span: Span,
    ticks: &mut u64,
) -> Result<Computed> {
    let computed = match action(operator) {
        Action::Compute(arithmetic) => arithmetic.apply(left, right)?,
        Action::Compare(comparison) => {
            comparison.apply(left, right)?.map(|holds| number(matches!(holds, Value::Bool(true))))
        }
        Action::Connect => return Ok(settled(operator, left, span).unwrap_or_else(|| truth(right, span))),
    };
    *ticks += u64::from(computed.is_ok());
    Ok(computed.map_err(|fault| fault.at(span)))
}

/// Adds to `ticks` if it is a negation, and succeeds.
pub fn unary(operator: Unary, operand: &Value, span: Span, ticks: &mut u64) -> Computed {
    match operator {
        Unary::Negate => negate(operand)
            .inspect(|_| *ticks += 1)
            .ok_or_else(|| Fault::expected("number", &[operand]).at(span)),
        Unary::Not => truth(operand, span).map(|truth| match truth {
            Value::Int(bit) => number(bit == 0),
            wrong => wrong,
        }),
    }
}

/// 0 for zero and 1 for any other number. `<wrong>` stays as it is.
pub fn truth(value: &Value, span: Span) -> Computed {
    match value {
        Value::Int(small) => Ok(number(*small != 0)),
        Value::Big(_) => Ok(number(true)),
        Value::Float(float) => Ok(number(*float != 0.0)),
        Value::Wrong(_) => Ok(value.clone()),
        _ => Err(Fault::expected("boolean", &[value]).at(span)),
    }
}

/// The result of a logical operator, if its left operand settles it.
pub fn settled(operator: Operator, left: &Value, span: Span) -> Option<Computed> {
    match (operator, truth(left, span)) {
        (Operator::And | Operator::Implies, Ok(Value::Int(1))) | (Operator::Or, Ok(Value::Int(0))) => None,
        (Operator::Implies, Ok(Value::Int(_))) => Some(Ok(number(true))),
        (_, result) => Some(result),
    }
}

/// The parser lets a quantifier stand only in an assertion, which is never run.
pub fn cannot_run(span: Span) -> Diagnostic {
    Diagnostic::error("an assertion cannot be run").at(span, "this is one")
}
