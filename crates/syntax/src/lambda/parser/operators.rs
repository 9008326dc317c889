//! From a flat chain of operands and operators to a tree.
//!
//! Users declare fixities, so each chain gets a Pratt parser with a table of just its own operators.

use super::input::Operator;
use super::mistakes;
use crate::lambda::ast::{Associativity, Fixity};
use crate::{Diagnostic, Result, Span, limits};
use chumsky::pratt::{infix, left, prefix, right};
use chumsky::prelude::*;

pub enum Link<T> {
    Operand(T),
    Infix(Operator),
    /// A leading minus, and the precedence of the operator before it.
    Minus(Span, u8),
}

/// An expression or a pattern.
pub trait Operand: Clone {
    fn joined(left: Self, operator: &Operator, right: Self) -> Self;
    fn negated(self, minus: Span) -> Self;
}

/// A tree, and the operator at its root unless brackets hide it.
type Rooted<'a, T> = Result<(T, Option<&'a Operator>)>;

pub fn resolve<T: Operand>(chain: &[Link<T>]) -> Result<T> {
    let mut fixities = Vec::new();
    for link in chain {
        if let Link::Infix(Operator { fixity, .. }) = link
            && !fixities.contains(fixity)
        {
            fixities.push(*fixity);
        }
    }
    let infixes = fixities.into_iter().map(|fixity| {
        let groups = if fixity.associativity == Associativity::Right { right } else { left };
        let operator = select_ref! { Link::Infix(operator) if operator.fixity == fixity => operator };
        infix(groups(fixity.precedence.into()), operator, |left, operator, right, _| {
            join(left, operator, right)
        })
    });
    // `-a * b` is `-(a * b)`, but `a / -b * c` is `(a / (-b)) * c`.
    let minus = |after_product: bool| {
        let negation = Fixity::NEGATION.precedence;
        let sign =
            select_ref! { Link::Minus(span, before) if (*before > negation) == after_product => *span };
        prefix(u16::from(negation) + 1 + u16::from(after_product), sign, |span, operand: Rooted<T>, _| {
            Ok((operand?.0.negated(span), None))
        })
    };
    let operand = select_ref! { Link::Operand(tree) if limits::poll().is_ok() => Ok((T::clone(tree), None)) };
    let parser = operand.pratt((minus(false), minus(true), infixes.collect::<Vec<_>>()));
    let parsed = Parser::<_, _, extra::Default>::parse(&parser, chain).into_output();
    limits::poll()?;
    Ok(parsed.ok_or_else(|| Diagnostic::syntax("expected an operand"))??.0)
}

fn join<'a, T: Operand>(left: Rooted<'a, T>, operator: &'a Operator, right: Rooted<'a, T>) -> Rooted<'a, T> {
    let ((left, before), (right, after)) = (left?, right?);
    let neighbours =
        before.map(|before| (before, operator)).into_iter().chain(after.map(|after| (operator, after)));
    for (first, second) in neighbours {
        let chains = first.fixity == second.fixity && first.fixity.associativity != Associativity::None;
        if first.fixity.precedence == second.fixity.precedence && !chains {
            return Err(mistakes::mixed_operators(first, second));
        }
    }
    Ok((T::joined(left, operator, right), Some(operator)))
}
