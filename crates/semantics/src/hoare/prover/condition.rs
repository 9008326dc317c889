//! What the prover works on: constraints on polynomials, joined by "and" and "or" alone.

use super::polynomial::{Polynomial, Variable};
use crate::arithmetic::Comparison;
use dashu_int::IBig;
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Constraint {
    pub polynomial: Polynomial,
    pub is: Property,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Property {
    Zero,
    NonNegative,
    /// Of a positive number. It is what remains of `exists k. x = 2 * k`.
    Multiple(IBig),
    NoMultiple(IBig),
}

impl Property {
    pub fn holds(&self, value: &IBig) -> bool {
        match self {
            Property::Zero => value.is_zero(),
            Property::NonNegative => *value >= IBig::ZERO,
            Property::Multiple(modulus) => (value % modulus).is_zero(),
            Property::NoMultiple(modulus) => !(value % modulus).is_zero(),
        }
    }

    /// What it says of a number, said of that number times a positive `factor`.
    pub fn scaled(self, factor: &IBig) -> Property {
        match self {
            Property::Zero | Property::NonNegative => self,
            Property::Multiple(modulus) => Property::Multiple(modulus * factor),
            Property::NoMultiple(modulus) => Property::NoMultiple(modulus * factor),
        }
    }
}

impl Constraint {
    pub fn zero(polynomial: Polynomial) -> Constraint {
        Constraint { polynomial, is: Property::Zero }
    }

    pub fn non_negative(polynomial: Polynomial) -> Constraint {
        Constraint { polynomial, is: Property::NonNegative }
    }

    pub fn positive(polynomial: &Polynomial) -> Constraint {
        Constraint::non_negative(polynomial.plus(-1))
    }

    pub fn negative(polynomial: &Polynomial) -> Constraint {
        Constraint::positive(&-polynomial)
    }

    /// The same property of another polynomial.
    pub fn about(&self, polynomial: Polynomial) -> Constraint {
        Constraint { polynomial, is: self.is.clone() }
    }

    /// The ways in which it can be false.
    pub fn denials(&self) -> Vec<Constraint> {
        let polynomial = self.polynomial.clone();
        match &self.is {
            Property::Zero => vec![Constraint::positive(&polynomial), Constraint::negative(&polynomial)],
            Property::NonNegative => vec![Constraint::negative(&polynomial)],
            Property::Multiple(modulus) => {
                vec![Constraint { polynomial, is: Property::NoMultiple(modulus.clone()) }]
            }
            Property::NoMultiple(modulus) => {
                vec![Constraint { polynomial, is: Property::Multiple(modulus.clone()) }]
            }
        }
    }
}

#[derive(Clone, Debug)]
pub enum Condition {
    Single(Constraint),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    pub fn constant(truth: bool) -> Condition {
        if truth { Condition::All(vec![]) } else { Condition::Any(vec![]) }
    }

    /// That `difference` compares so with zero.
    pub fn sign(difference: &Polynomial, comparison: Comparison) -> Condition {
        match comparison {
            Comparison::Less => Constraint::negative(difference).into(),
            Comparison::AtMost => Constraint::non_negative(-difference).into(),
            Comparison::Equal => Constraint::zero(difference.clone()).into(),
            Comparison::Unequal => Condition::sign(difference, Comparison::Equal).negated(),
            Comparison::AtLeast => Constraint::non_negative(difference.clone()).into(),
            Comparison::Greater => Constraint::positive(difference).into(),
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Condition>) -> Condition {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Condition::All(inner) => flat.extend(inner),
                Condition::Any(ref inner) if inner.is_empty() => return part,
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Condition::All(flat) }
    }

    pub fn any(parts: impl IntoIterator<Item = Condition>) -> Condition {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Condition::Any(inner) => flat.extend(inner),
                Condition::All(ref inner) if inner.is_empty() => return part,
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Condition::Any(flat) }
    }

    pub fn negated(&self) -> Condition {
        match self {
            Condition::Single(constraint) => Condition::any(constraint.denials().into_iter().map(Into::into)),
            Condition::All(parts) => Condition::any(parts.iter().map(Condition::negated)),
            Condition::Any(parts) => Condition::all(parts.iter().map(Condition::negated)),
        }
    }

    pub fn polynomials(&self) -> Vec<&Polynomial> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(condition) = pending.pop() {
            match condition {
                Condition::Single(constraint) => found.push(&constraint.polynomial),
                Condition::All(parts) | Condition::Any(parts) => pending.extend(parts),
            }
        }
        found
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        self.polynomials().into_iter().flat_map(Polynomial::variables).collect()
    }

    /// The variables that are multiplied by a variable somewhere.
    pub fn nonlinear_variables(&self) -> BTreeSet<Variable> {
        let monomials = self.polynomials().into_iter().flat_map(Polynomial::monomials);
        monomials
            .filter(|monomial| monomial.is_nonlinear())
            .flat_map(|monomial| monomial.factors())
            .copied()
            .collect()
    }
}

impl From<Constraint> for Condition {
    fn from(constraint: Constraint) -> Condition {
        match constraint.polynomial.as_number() {
            Some(value) => Condition::constant(constraint.is.holds(value)),
            None => Condition::Single(constraint),
        }
    }
}
