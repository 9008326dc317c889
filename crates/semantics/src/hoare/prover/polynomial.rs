//! Polynomials over the integers, in a normal form: equal polynomials are equal as data.

use super::budget::{Attempt, Budget, Obstacle};
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

pub const MOST_DEGREE: usize = 64;
/// One operation on longer numbers could keep Ctrl-C waiting.
pub const MOST_BITS: usize = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub usize);

/// A product of variables, sorted: `x·x·y`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Monomial(Rc<[Variable]>);

impl Monomial {
    pub fn of(factors: impl IntoIterator<Item = Variable>) -> Monomial {
        let mut factors: Vec<Variable> = factors.into_iter().collect();
        factors.sort_unstable();
        Monomial(factors.into())
    }

    pub fn factors(&self) -> &[Variable] {
        &self.0
    }

    pub fn is_nonlinear(&self) -> bool {
        self.0.len() > 1
    }

    pub fn times(&self, other: &Monomial) -> Monomial {
        Monomial::of(self.0.iter().chain(other.factors()).copied())
    }

    /// The quotient, if there is one.
    pub fn over(&self, divisor: &[Variable]) -> Option<Monomial> {
        let mut rest = self.0.to_vec();
        for factor in divisor {
            rest.remove(rest.binary_search(factor).ok()?);
        }
        Some(Monomial(rest.into()))
    }
}

/// By degree first. Multiplying two monomials by a third keeps their order.
impl Ord for Monomial {
    fn cmp(&self, other: &Monomial) -> Ordering {
        self.0.len().cmp(&other.0.len()).then_with(|| self.0.cmp(&other.0))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Monomial) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial {
    /// In rising order, each with a coefficient that is not zero.
    terms: Vec<(Monomial, IBig)>,
    pub constant: IBig,
}

impl Polynomial {
    pub fn number(value: impl Into<IBig>) -> Polynomial {
        Polynomial { terms: vec![], constant: value.into() }
    }

    pub fn sum(terms: impl IntoIterator<Item = (Monomial, IBig)>, mut constant: IBig) -> Polynomial {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by(|left, right| left.0.cmp(&right.0));
        terms.dedup_by(|(later, more), (monomial, coefficient)| {
            let are_alike = later == monomial;
            if are_alike {
                *coefficient += &*more;
            }
            are_alike
        });
        if terms.first().is_some_and(|(monomial, _)| monomial.factors().is_empty()) {
            constant += terms.remove(0).1;
        }
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Polynomial { terms, constant }
    }

    pub fn terms(&self) -> &[(Monomial, IBig)] {
        &self.terms
    }

    pub fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.terms.iter().map(|(monomial, _)| monomial)
    }

    /// With repeats.
    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.monomials().flat_map(Monomial::factors).copied()
    }

    /// The term of the highest monomial.
    pub fn leading(&self) -> Option<&(Monomial, IBig)> {
        self.terms.last()
    }

    pub fn degree(&self) -> usize {
        self.leading().map_or(0, |(monomial, _)| monomial.factors().len())
    }

    pub fn degree_in(&self, variable: Variable) -> usize {
        let exponent =
            |monomial: &Monomial| monomial.factors().iter().filter(|one| **one == variable).count();
        self.monomials().map(exponent).max().unwrap_or(0)
    }

    pub fn as_number(&self) -> Option<&IBig> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Option<&IBig> {
        self.terms.iter().find(|(other, _)| other == monomial).map(|(_, coefficient)| coefficient)
    }

    pub fn plus(&self, number: impl Into<IBig>) -> Polynomial {
        Polynomial { terms: self.terms.clone(), constant: &self.constant + number.into() }
    }

    /// With `change` made to every coefficient, and to the constant.
    pub fn map(&self, change: impl Fn(&IBig) -> IBig) -> Polynomial {
        let changed =
            self.terms.iter().map(|(monomial, coefficient)| (monomial.clone(), change(coefficient)));
        let terms = changed.filter(|(_, coefficient)| !coefficient.is_zero()).collect();
        Polynomial { terms, constant: change(&self.constant) }
    }

    /// Charges for having made it, and refuses it if it is too large to work with.
    pub fn charged(self, budget: &mut Budget) -> Attempt<Polynomial> {
        let numbers = self.terms.iter().map(|(_, coefficient)| coefficient).chain([&self.constant]);
        let bits = numbers.map(BitTest::bit_len).max().unwrap_or(0);
        if bits > MOST_BITS || self.degree() > MOST_DEGREE {
            return Err(Obstacle::Size.into());
        }
        budget.spend((self.terms.len() + 4) * (1 + bits / 64))?;
        Ok(self)
    }

    pub fn times(&self, other: &Polynomial, budget: &mut Budget) -> Attempt<Polynomial> {
        const MOST_TERMS: usize = 10_000;
        if self.terms.len() * other.terms.len() > MOST_TERMS {
            return Err(Obstacle::Size.into());
        }
        let mut terms = Vec::new();
        for (monomial, coefficient) in &self.terms {
            budget.spend(other.terms.len())?;
            terms.extend(
                other.terms.iter().map(|(right, factor)| (monomial.times(right), coefficient * factor)),
            );
            terms.push((monomial.clone(), coefficient * &other.constant));
        }
        terms.extend((other * &self.constant).terms);
        Polynomial::sum(terms, &self.constant * &other.constant).charged(budget)
    }

    pub fn power(&self, exponent: usize, budget: &mut Budget) -> Attempt<Polynomial> {
        if exponent == 0 {
            return Ok(Polynomial::number(1));
        }
        let root = self.power(exponent / 2, budget)?;
        let square = root.times(&root, budget)?;
        if exponent % 2 == 1 { square.times(self, budget) } else { Ok(square) }
    }

    pub fn substitute(
        &self,
        variable: Variable,
        value: &Polynomial,
        budget: &mut Budget,
    ) -> Attempt<Polynomial> {
        self.substitute_fraction(variable, value, &IBig::ONE, budget)
    }

    /// With `numerator / denominator` for `variable`, and multiplied by the power of `denominator` that
    /// clears the fractions.
    pub fn substitute_fraction(
        &self,
        variable: Variable,
        numerator: &Polynomial,
        denominator: &IBig,
        budget: &mut Budget,
    ) -> Attempt<Polynomial> {
        let degree = self.degree_in(variable);
        let (affected, terms): (Vec<_>, Vec<_>) =
            self.terms.iter().cloned().partition(|(monomial, _)| monomial.factors().contains(&variable));
        let mut result = &Polynomial { terms, constant: self.constant.clone() } * &denominator.pow(degree);
        for (monomial, coefficient) in affected {
            let others =
                Monomial::of(monomial.factors().iter().copied().filter(|factor| *factor != variable));
            let exponent = monomial.factors().len() - others.factors().len();
            let rest =
                Polynomial::sum([(others, coefficient * denominator.pow(degree - exponent))], IBig::ZERO);
            result = &result + &numerator.power(exponent, budget)?.times(&rest, budget)?;
        }
        result.charged(budget)
    }

    /// As `x² + x` is of 2. It is enough to try one value more than the degree, for each variable.
    pub fn is_always_multiple_of(&self, modulus: &IBig, budget: &mut Budget) -> Attempt<bool> {
        let Some(variable) = self.variables().next() else { return Ok((&self.constant % modulus).is_zero()) };
        for value in 0..=self.degree_in(variable) {
            let rest = self.substitute(variable, &Polynomial::number(value), budget)?;
            if !rest.is_always_multiple_of(modulus, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl From<Monomial> for Polynomial {
    fn from(monomial: Monomial) -> Polynomial {
        Polynomial::sum([(monomial, IBig::ONE)], IBig::ZERO)
    }
}

impl From<Variable> for Polynomial {
    fn from(variable: Variable) -> Polynomial {
        Monomial::of([variable]).into()
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: &Polynomial) -> Polynomial {
        Polynomial::sum(self.terms.iter().chain(&other.terms).cloned(), &self.constant + &other.constant)
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: &Polynomial) -> Polynomial {
        self.add(&-other)
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        self.map(|coefficient| -coefficient)
    }
}

impl Mul<&IBig> for &Polynomial {
    type Output = Polynomial;

    fn mul(self, factor: &IBig) -> Polynomial {
        self.map(|coefficient| coefficient * factor)
    }
}

/// A value for every monomial: 0, where none was set. Linear reasoning takes `x·y` for one more unknown, so
/// its value here need not be that of `x` times that of `y`.
#[derive(Clone, Debug, Default)]
pub struct Point(FxHashMap<Monomial, IBig>);

impl Point {
    pub fn set(&mut self, monomial: Monomial, value: IBig) {
        self.0.insert(monomial, value);
    }

    fn get(&self, monomial: &Monomial) -> IBig {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    /// With the values that the monomials were given.
    pub fn guessed(&self, polynomial: &Polynomial) -> IBig {
        let terms = polynomial.terms.iter().map(|(monomial, coefficient)| coefficient * self.get(monomial));
        terms.sum::<IBig>() + &polynomial.constant
    }

    /// With the products really multiplied out.
    pub fn exact(&self, polynomial: &Polynomial) -> IBig {
        let value = |variable: &Variable| self.get(&Monomial::of([*variable]));
        let product = |monomial: &Monomial| monomial.factors().iter().map(value).product::<IBig>();
        let terms = polynomial.terms.iter().map(|(monomial, coefficient)| coefficient * product(monomial));
        terms.sum::<IBig>() + &polynomial.constant
    }
}
