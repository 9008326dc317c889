//! Formulas to text, by way of the expressions that they can be typed back in as.

use super::{Comparison, Formula, Operator, Term};
use semlab_syntax::while_::{self, Expr, ExprKind, Literal, Unary, print};
use semlab_syntax::{Span, Text};
use std::rc::Rc;

impl Formula {
    pub fn text(&self) -> Text {
        print::expression(&self.expression())
    }

    fn expression(&self) -> Rc<Expr> {
        let joined = |operator, parts: &[Formula]| {
            let whole =
                parts.iter().map(Formula::expression).reduce(|left, right| binary(operator, left, right));
            whole.unwrap_or_else(|| Formula::Constant(operator == while_::Operator::And).expression())
        };
        match self {
            Formula::Constant(truth) => node(ExprKind::Literal(Literal::Bool(*truth))),
            Formula::Compare(comparison, left, right) => {
                binary(relation(*comparison), left.expression(), right.expression())
            }
            Formula::Not(inner) => node(ExprKind::Unary(Unary::Not, inner.expression())),
            Formula::And(parts) => joined(while_::Operator::And, parts),
            Formula::Or(parts) => joined(while_::Operator::Or, parts),
            Formula::Implies(premise, conclusion) => {
                binary(while_::Operator::Implies, premise.expression(), conclusion.expression())
            }
            Formula::Quantified(quantifier, name, body) => {
                node(ExprKind::Quantified(*quantifier, name.clone(), body.expression()))
            }
            Formula::Named(abbreviation, substitution) => {
                let pairs: Vec<String> =
                    substitution.iter().map(|(name, term)| format!("{name} := {}", term.text())).collect();
                let pending =
                    if pairs.is_empty() { String::new() } else { format!("[{}]", pairs.join(", ")) };
                node(ExprKind::Variable(format!("{}{pending}", abbreviation.name).into()))
            }
        }
    }
}

impl Term {
    pub fn text(&self) -> Text {
        print::expression(&self.expression())
    }

    fn expression(&self) -> Rc<Expr> {
        match self {
            Term::Number(number) => node(ExprKind::Literal(Literal::Integer(number.clone()))),
            Term::Variable(name) => node(ExprKind::Variable(name.clone())),
            Term::Negate(operand) => node(ExprKind::Unary(Unary::Negate, operand.expression())),
            Term::Binary(operator, left, right) => {
                binary(operation(*operator), left.expression(), right.expression())
            }
            Term::Truth(formula) => formula.expression(),
        }
    }
}

fn node(kind: ExprKind) -> Rc<Expr> {
    kind.at(Span::NOWHERE)
}

fn binary(operator: while_::Operator, left: Rc<Expr>, right: Rc<Expr>) -> Rc<Expr> {
    node(ExprKind::Binary(operator, left, right))
}

fn operation(operator: Operator) -> while_::Operator {
    match operator {
        Operator::Add => while_::Operator::Add,
        Operator::Subtract => while_::Operator::Subtract,
        Operator::Multiply => while_::Operator::Multiply,
        Operator::Divide => while_::Operator::Divide,
        Operator::Modulo => while_::Operator::Modulo,
        Operator::Power => while_::Operator::Power,
    }
}

fn relation(comparison: Comparison) -> while_::Operator {
    match comparison {
        Comparison::Less => while_::Operator::Less,
        Comparison::AtMost => while_::Operator::AtMost,
        Comparison::Equal => while_::Operator::Equal,
        Comparison::Unequal => while_::Operator::Unequal,
        Comparison::AtLeast => while_::Operator::AtLeast,
        Comparison::Greater => while_::Operator::Greater,
    }
}
