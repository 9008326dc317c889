//! What an expression means in the logic: its value, and what must be so for it to have one.

use super::logic::{Comparison, Danger, Formula, Operator, Term};
use super::prover::Budget;
use super::verdict::plainly_follows;
use semlab_syntax::while_::{self, Expr, ExprKind, Literal, Unary};
use semlab_syntax::{Diagnostic, Result, Span, limits};
use std::rc::Rc;

/// A formula that has a place in the source.
#[derive(Clone, Debug)]
pub struct Claim {
    pub formula: Formula,
    pub span: Span,
    /// What it guards against, if the user did not write it.
    pub danger: Option<Danger>,
}

pub fn conjunction(claims: &[Claim]) -> Formula {
    Formula::all(claims.iter().map(|claim| claim.formula.clone()))
}

/// It has this `value` if the `checks` hold. If not, a run faults at the first that fails.
pub struct Meaning<T> {
    pub value: T,
    pub checks: Vec<Claim>,
    pub span: Span,
}

pub fn number(expr: &Expr) -> Result<Meaning<Term>> {
    Reader::read(expr, Reader::term)
}

/// `while` runs until its test is 0.
pub fn loop_test(expr: &Expr) -> Result<Meaning<Formula>> {
    Reader::read(expr, Reader::formula)
}

/// `if` takes `then` only on 1.
pub fn if_test(expr: &Expr) -> Result<Meaning<Formula>> {
    Reader::read(expr, |reader, expr| {
        Ok(match (&expr.kind, reader.term(expr)?) {
            (ExprKind::Literal(Literal::Bool(truth)), _) => Formula::Constant(*truth),
            (_, Term::Truth(formula)) => Rc::unwrap_or_clone(formula),
            (_, term) => term.equals(Term::number(1)),
        })
    })
}

/// The conjuncts of an assertion. It does not hold where it would divide by zero, so its checks are among them.
pub fn assertion(expr: &Expr) -> Result<Vec<Claim>> {
    let (mut claims, mut pending, mut budget) = (Vec::new(), vec![expr], Budget::SMALL);
    while let Some(conjunct) = pending.pop() {
        if let ExprKind::Binary(while_::Operator::And, left, right) = &conjunct.kind {
            pending.extend([&**right, left]);
            continue;
        }
        let Meaning { value, checks, span } = loop_test(conjunct)?;
        for check in checks {
            if budget.is_spent() || !plainly_follows(&conjunction(&claims), &check.formula, &mut budget)? {
                claims.push(check);
            }
        }
        claims.push(Claim { formula: value, span, danger: None });
    }
    Ok(claims)
}

#[derive(Default)]
struct Reader {
    /// What must be so for `&&`, `||` and `==>` to look at the operand that is being read.
    reached: Vec<Formula>,
    checks: Vec<Claim>,
}

impl Reader {
    fn read<T>(expr: &Expr, how: impl FnOnce(&mut Reader, &Expr) -> Result<T>) -> Result<Meaning<T>> {
        let mut reader = Reader::default();
        Ok(Meaning { value: how(&mut reader, expr)?, checks: reader.checks, span: expr.span })
    }

    fn term(&mut self, expr: &Expr) -> Result<Term> {
        limits::poll()?;
        Ok(match &expr.kind {
            ExprKind::Literal(Literal::Integer(number)) => Term::Number(number.clone()),
            ExprKind::Literal(Literal::Bool(truth)) => Term::number(*truth),
            ExprKind::Literal(literal) => return Err(no_integer(literal, expr.span)),
            ExprKind::Call(name, _) => return Err(no_call(name, expr.span)),
            ExprKind::Variable(name) if &**name == "fail" => return Err(no_call(name, expr.span)),
            ExprKind::Variable(name) => Term::variable(name),
            ExprKind::Chosen(inner) => self.term(inner)?,
            ExprKind::Unary(Unary::Negate, operand) => Term::Negate(Rc::new(self.term(operand)?)),
            ExprKind::Binary(operator, left, right) => match operation(*operator) {
                Some(operator) => self.arithmetic(operator, left, right, expr.span)?,
                None => Term::Truth(Rc::new(self.formula(expr)?)),
            },
            ExprKind::Unary(Unary::Not, _) | ExprKind::Quantified(..) => {
                Term::Truth(Rc::new(self.formula(expr)?))
            }
        })
    }

    fn arithmetic(&mut self, operator: Operator, left: &Expr, right: &Expr, span: Span) -> Result<Term> {
        let (left, right) = (self.term(left)?, self.term(right)?);
        if let Some((danger, safe)) = operator.danger(&right) {
            let is_certain = self.reached.is_empty();
            let formula = if is_certain { safe } else { Formula::all(self.reached.clone()).implies(safe) };
            self.checks.push(Claim { formula, span, danger: Some(danger) });
        }
        Ok(Term::binary(operator, left, right))
    }

    /// That `expr` is not 0.
    fn formula(&mut self, expr: &Expr) -> Result<Formula> {
        use while_::Operator::{And, Implies, Or};
        limits::poll()?;
        if let ExprKind::Binary(operator, left, right) = &expr.kind
            && let Some(comparison) = relation(*operator)
        {
            return Ok(self.term(left)?.is(comparison, self.term(right)?));
        }
        Ok(match &expr.kind {
            ExprKind::Literal(Literal::Bool(truth)) => Formula::Constant(*truth),
            ExprKind::Unary(Unary::Not, operand) => Formula::Not(Rc::new(self.formula(operand)?)),
            ExprKind::Quantified(quantifier, name, body) => {
                Formula::Quantified(*quantifier, name.clone(), Rc::new(conjunction(&assertion(body)?)))
            }
            ExprKind::Binary(operator @ (And | Or | Implies), left, right) => {
                let left = self.formula(left)?;
                self.reached.push(if *operator == Or { left.negated() } else { left.clone() });
                let right = self.formula(right)?;
                self.reached.pop();
                match operator {
                    And => left.and(right),
                    Or => Formula::any([left, right]),
                    _ => left.implies(right),
                }
            }
            _ => self.term(expr)?.is(Comparison::Unequal, Term::number(0)),
        })
    }
}

fn operation(operator: while_::Operator) -> Option<Operator> {
    Some(match operator {
        while_::Operator::Add => Operator::Add,
        while_::Operator::Subtract => Operator::Subtract,
        while_::Operator::Multiply => Operator::Multiply,
        while_::Operator::Divide => Operator::Divide,
        while_::Operator::Modulo => Operator::Modulo,
        while_::Operator::Power => Operator::Power,
        _ => return None,
    })
}

fn relation(operator: while_::Operator) -> Option<Comparison> {
    Some(match operator {
        while_::Operator::Less => Comparison::Less,
        while_::Operator::AtMost => Comparison::AtMost,
        while_::Operator::Equal => Comparison::Equal,
        while_::Operator::Unequal => Comparison::Unequal,
        while_::Operator::AtLeast => Comparison::AtLeast,
        while_::Operator::Greater => Comparison::Greater,
        _ => return None,
    })
}

fn no_integer(literal: &Literal, span: Span) -> Diagnostic {
    let what = match literal {
        Literal::Float(_) => "a float",
        Literal::String(_) => "a string",
        _ => "no number",
    };
    Diagnostic::error(format!("a triple can speak of integers only, and this is {what}"))
        .at(span, "expected an integer")
}

fn no_call(name: &str, span: Span) -> Diagnostic {
    let hint = match name {
        "amb" => "a choice is written between commands: `x := 1 or x := 2`",
        "fail" => "`fail` can stand as a command",
        "abs" | "min" | "max" => "say it by cases: `(x >= 0 ==> y = x) && (x < 0 ==> y = -x)`",
        _ => "assertions have `+ - * / % ^`, comparisons, `&& || ! ==>`, `forall` and `exists`",
    };
    Diagnostic::error(format!("Hoare logic has no rule for `{name}`"))
        .at(span, "expected arithmetic on integers")
        .hint(hint)
}
