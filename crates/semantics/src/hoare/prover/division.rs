//! What it means to be a quotient, said with products alone.

use super::budget::{Attempt, Budget};
use super::condition::Condition;
use super::polynomial::Polynomial;
use crate::arithmetic::Comparison::{self, AtLeast, AtMost, Equal, Greater, Less};
use std::collections::BTreeSet;

/// Rounding down means that the remainder has the sign of the divisor, and is smaller.
pub fn definition(
    quotient: &Polynomial,
    dividend: &Polynomial,
    divisor: &Polynomial,
    budget: &mut Budget,
) -> Attempt<Condition> {
    let remainder = dividend - &quotient.times(divisor, budget)?;
    if is_exact(dividend, divisor, budget)? {
        return Ok(Condition::sign(&remainder, Equal));
    }
    let excess = &remainder - divisor;
    let case = |signs: &[(&Polynomial, Comparison)]| {
        Condition::all(signs.iter().map(|(polynomial, sign)| Condition::sign(polynomial, *sign)))
    };
    Ok(Condition::any([
        case(&[(divisor, Greater), (&remainder, AtLeast), (&excess, Less)]),
        case(&[(divisor, Less), (&remainder, AtMost), (&excess, Greater)]),
        case(&[(divisor, Equal), (quotient, Equal)]),
    ]))
}

/// Whether it is like `n(n + 1) / 2`, which leaves no remainder for a reason that linear reasoning cannot see.
fn is_exact(dividend: &Polynomial, divisor: &Polynomial, budget: &mut Budget) -> Attempt<bool> {
    const MOST_VARIABLES: usize = 2;
    let is_worth_a_try =
        dividend.degree() > 1 && BTreeSet::from_iter(dividend.variables()).len() <= MOST_VARIABLES;
    match divisor.as_number() {
        Some(number) if is_worth_a_try && !number.is_zero() => dividend.is_always_multiple_of(number, budget),
        _ => Ok(false),
    }
}
