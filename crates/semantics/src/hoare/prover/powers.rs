//! The laws of `b ^ e`, for an exponent that is not a number.

use super::budget::{Attempt, Budget};
use super::condition::Constraint;
use super::polynomial::{MOST_BITS, MOST_DEGREE, Point, Polynomial, Variable};
use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

/// `value = base ^ exponent`
#[derive(Clone, Debug)]
pub struct Power {
    pub value: Polynomial,
    pub base: Polynomial,
    pub exponent: Polynomial,
}

pub struct Law {
    pub premises: Vec<Constraint>,
    pub conclusion: Constraint,
}

/// `base ^ exponent` as the logic has it, unless that is too large.
pub fn raise(base: &IBig, exponent: &IBig) -> Option<IBig> {
    if *exponent < IBig::ZERO {
        return Some(IBig::ZERO);
    }
    if base.unsigned_abs() <= 1u8.into() && !exponent.is_zero() {
        return Some(base.pow(2 + usize::from(exponent.bit(0))));
    }
    let exponent = usize::try_from(exponent).ok()?;
    (exponent.checked_mul(base.bit_len())? <= MOST_BITS).then(|| base.pow(exponent))
}

fn equal(left: &Polynomial, right: &Polynomial) -> Constraint {
    Constraint::zero(left - right)
}

fn at_least(polynomial: &Polynomial, bound: i32) -> Constraint {
    Constraint::non_negative(polynomial.plus(-bound))
}

fn law<const N: usize>(premises: [Constraint; N], conclusion: Constraint) -> Law {
    Law { premises: premises.into(), conclusion }
}

impl Power {
    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.value.variables().chain(self.base.variables()).chain(self.exponent.variables())
    }

    pub fn holds(&self, point: &Point) -> bool {
        raise(&point.exact(&self.base), &point.exact(&self.exponent)) == Some(point.exact(&self.value))
    }

    pub fn substitute(&self, variable: Variable, value: &Polynomial, budget: &mut Budget) -> Attempt<Power> {
        Ok(Power {
            value: self.value.substitute(variable, value, budget)?,
            base: self.base.substitute(variable, value, budget)?,
            exponent: self.exponent.substitute(variable, value, budget)?,
        })
    }

    /// Its value as a polynomial, once the exponent is known.
    pub fn expanded(&self, budget: &mut Budget) -> Attempt<Option<Polynomial>> {
        let Some(exponent) = self.exponent.as_number() else { return Ok(None) };
        match (self.base.as_number(), usize::try_from(exponent)) {
            (Some(base), _) => Ok(raise(base, exponent).map(Polynomial::number)),
            _ if *exponent < IBig::ZERO => Ok(Some(Polynomial::default())),
            (_, Ok(small)) if small <= MOST_DEGREE => self.base.power(small, budget).map(Some),
            _ => Ok(None),
        }
    }

    fn laws_alone(&self) -> [Law; 7] {
        let Power { value, base, exponent } = self;
        let (zero, one) = (&Polynomial::number(0), &Polynomial::number(1));
        [
            law([Constraint::negative(exponent)], equal(value, zero)),
            law([equal(exponent, zero)], equal(value, one)),
            law([equal(base, zero), at_least(exponent, 1)], equal(value, zero)),
            law([equal(base, one), at_least(exponent, 0)], equal(value, one)),
            law([at_least(base, 0)], at_least(value, 0)),
            law([at_least(base, 1), at_least(exponent, 0)], at_least(value, 1)),
            law([at_least(base, 2), at_least(exponent, 0)], at_least(&(value - exponent), 1)),
        ]
    }

    /// What `self` is in terms of a `lower` power.
    fn laws_with(&self, lower: &Power, budget: &mut Budget) -> Attempt<Vec<Law>> {
        let same_base = || equal(&self.base, &lower.base);
        let is_natural = || at_least(&lower.exponent, 0);
        let gap = &self.exponent - &lower.exponent;
        let step = gap
            .as_number()
            .and_then(|gap| u8::try_from(gap).ok())
            .filter(|gap| (1..8).contains(gap))
            .unwrap_or(1);
        let stepped = lower.value.times(&self.base.power(step.into(), budget)?, budget)?;
        let once_more = lower.value.times(&self.base, budget)?;
        let squared_base = equal(&self.base.power(2, budget)?, &lower.base);
        let odd_part = &gap - &lower.exponent;
        Ok(vec![
            // b ^ e = b ^ e
            law([same_base(), Constraint::zero(gap.clone())], equal(&self.value, &lower.value)),
            // b ^ (e + 1) = b * b ^ e
            law(
                [same_base(), Constraint::zero(gap.plus(-i32::from(step))), is_natural()],
                equal(&self.value, &stepped),
            ),
            // b ^ (2 * e) = (b * b) ^ e
            law([squared_base.clone(), Constraint::zero(odd_part.clone())], equal(&self.value, &lower.value)),
            // b ^ (2 * e + 1) = b * (b * b) ^ e
            law([squared_base, Constraint::zero(odd_part.plus(-1))], equal(&self.value, &once_more)),
            // b ^ (e + more) ≥ b * b ^ e
            law(
                [same_base(), at_least(&self.base, 1), at_least(&gap, 1)],
                at_least(&(&self.value - &once_more), 0),
            ),
        ])
    }

    /// `b ^ (d + e) = b ^ d * b ^ e`
    fn law_of_sum(&self, left: &Power, right: &Power, budget: &mut Budget) -> Attempt<Law> {
        let premises = [
            equal(&self.base, &left.base),
            equal(&self.base, &right.base),
            equal(&self.exponent, &(&left.exponent + &right.exponent)),
            at_least(&left.exponent, 0),
            at_least(&right.exponent, 0),
        ];
        Ok(law(premises, equal(&self.value, &left.value.times(&right.value, budget)?)))
    }
}

pub fn laws(powers: &[Power], budget: &mut Budget) -> Attempt<Vec<Law>> {
    let mut laws = Vec::new();
    for (index, power) in powers.iter().enumerate() {
        let others: Vec<&Power> = powers[..index].iter().chain(&powers[index + 1..]).collect();
        for (position, left) in others.iter().enumerate() {
            laws.extend(power.laws_with(left, budget)?);
            for right in &others[position..] {
                budget.spend(1)?;
                if power.exponent == &left.exponent + &right.exponent {
                    laws.push(power.law_of_sum(left, right, budget)?);
                }
            }
        }
    }
    laws.extend(powers.iter().flat_map(Power::laws_alone));
    Ok(laws)
}
