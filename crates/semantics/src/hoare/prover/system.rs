//! A conjunction of constraints, kept tight: `2x ≥ 1` is stored as `x ≥ 1`, and with `x ≤ 1` as `x = 1`.

use super::condition::{Constraint, Property};
use super::polynomial::{Monomial, Polynomial};
use crate::arithmetic::divide_down;
use dashu_int::IBig;
use dashu_int::ops::Gcd;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default)]
pub struct System {
    /// A key has no constant, no common factor, and a positive leading coefficient.
    ranges: BTreeMap<Polynomial, Range>,
    /// The constraints about multiples.
    congruences: BTreeSet<Constraint>,
    is_contradictory: bool,
}

/// The integers between two bounds, both included.
#[derive(Clone, Debug, Default)]
pub struct Range {
    pub low: Option<IBig>,
    pub high: Option<IBig>,
}

impl Range {
    /// Keeps the `x` for which `coefficient * x + constant` is not negative.
    pub fn restrict(&mut self, coefficient: &IBig, constant: IBig) {
        if *coefficient > IBig::ZERO {
            self.low = self.low.take().max(Some(-divide_down(constant, coefficient).0));
        } else {
            let high = divide_down(constant, &-coefficient).0;
            self.high = self.high.take().into_iter().chain([high]).min();
        }
    }

    /// The distance between its ends, which is negative if it is empty.
    pub fn width(&self) -> Option<IBig> {
        Some(self.high.as_ref()? - self.low.as_ref()?)
    }

    pub fn is_point(&self) -> bool {
        self.low.is_some() && self.low == self.high
    }

    pub fn nearest_to_zero(self) -> IBig {
        let raised = self.low.unwrap_or_default().max(IBig::ZERO);
        self.high.into_iter().fold(raised, IBig::min)
    }

    fn lies_within(&self, other: &Range) -> bool {
        let is_below = |high: &IBig| self.high.as_ref().is_some_and(|own| own <= high);
        self.low >= other.low && other.high.as_ref().is_none_or(is_below)
    }

    fn constraints(&self, polynomial: &Polynomial) -> impl Iterator<Item = Constraint> + use<> {
        let above = self.low.as_ref().map(|low| polynomial.plus(-low));
        if self.is_point() {
            return above.map(Constraint::zero).into_iter().chain(None);
        }
        let below = self.high.as_ref().map(|high| -&polynomial.plus(-high));
        above.map(Constraint::non_negative).into_iter().chain(below.map(Constraint::non_negative))
    }
}

impl System {
    pub fn add(&mut self, constraint: &Constraint) {
        match &constraint.is {
            Property::Multiple(modulus) | Property::NoMultiple(modulus) => {
                self.add_congruence(
                    constraint.about(constraint.polynomial.map(|n| divide_down(n.clone(), modulus).1)),
                );
            }
            Property::Zero | Property::NonNegative => self.add_bound(constraint),
        }
    }

    pub fn with(&self, constraints: impl IntoIterator<Item = Constraint>) -> System {
        let mut system = self.clone();
        constraints.into_iter().for_each(|constraint| system.add(&constraint));
        system
    }

    fn add_congruence(&mut self, constraint: Constraint) {
        match constraint.polynomial.as_number() {
            Some(value) => self.is_contradictory |= !constraint.is.holds(value),
            None => drop(self.congruences.insert(constraint)),
        }
    }

    fn add_bound(&mut self, Constraint { polynomial, is }: &Constraint) {
        let Some((_, leading)) = polynomial.leading() else {
            self.is_contradictory |= !is.holds(&polynomial.constant);
            return;
        };
        let common =
            polynomial.terms().iter().fold(leading.clone(), |common, (_, next)| common.gcd(next).into());
        let factor = common * leading.signum();
        let mut key = polynomial.map(|coefficient| coefficient / &factor);
        key.constant = IBig::ZERO;
        let range = self.ranges.entry(key).or_default();
        range.restrict(&factor, polynomial.constant.clone());
        if *is == Property::Zero {
            range.restrict(&-factor, -&polynomial.constant);
        }
        self.is_contradictory |= range.width().is_some_and(|width| width < IBig::ZERO);
    }

    /// Whether two of its constraints plainly clash. If not, it may still have no solution.
    pub fn is_contradictory(&self) -> bool {
        self.is_contradictory
    }

    pub fn size(&self) -> usize {
        1 + self.ranges.len() + self.congruences.len()
    }

    /// Whether it plainly says all that `other` says.
    pub fn entails(&self, other: &System) -> bool {
        let has = |(key, wide)| self.ranges.get(key).is_some_and(|narrow| narrow.lies_within(wide));
        !other.is_contradictory
            && other.ranges.iter().rev().all(has)
            && other.congruences.is_subset(&self.congruences)
    }

    /// Weakens it until `other` entails it too.
    pub fn join(&mut self, other: &System) {
        self.ranges.retain(|key, range| {
            let more = other.ranges.get(key).cloned().unwrap_or_default();
            range.low = range.low.take().min(more.low);
            range.high = range.high.take().zip(more.high).map(|(own, more)| own.max(more));
            range.low.is_some() || range.high.is_some()
        });
        self.congruences.retain(|congruence| other.congruences.contains(congruence));
    }

    pub fn ranges(&self) -> impl Iterator<Item = (&Polynomial, &Range)> {
        self.ranges.iter()
    }

    /// The polynomials that it makes zero.
    pub fn equations(&self) -> impl Iterator<Item = Polynomial> {
        let points = self.ranges().filter(|(_, range)| range.is_point());
        points.flat_map(|(key, range)| range.constraints(key)).map(|equation| equation.polynomial)
    }

    pub fn constraints(&self) -> impl Iterator<Item = Constraint> {
        let contradiction = self.is_contradictory.then(|| Constraint::zero(Polynomial::number(1)));
        let bounds = self.ranges().flat_map(|(key, range)| range.constraints(key));
        bounds.chain(self.congruences.iter().cloned()).chain(contradiction)
    }

    /// With repeats.
    pub fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        let congruent = self.congruences.iter().map(|constraint| &constraint.polynomial);
        self.ranges.keys().chain(congruent).flat_map(Polynomial::monomials)
    }

    /// Removes the equations and inequalities that mention `unknown`.
    pub fn take_bounds(&mut self, unknown: &Monomial) -> Vec<Constraint> {
        let mut taken = Vec::new();
        self.ranges.retain(|key, range| {
            let stays = key.coefficient(unknown).is_none();
            if !stays {
                taken.extend(range.constraints(key));
            }
            stays
        });
        taken
    }

    /// Removes the congruences that mention a monomial that is `wanted`.
    pub fn take_congruences(&mut self, wanted: impl Fn(&Monomial) -> bool) -> BTreeSet<Constraint> {
        let all = std::mem::take(&mut self.congruences).into_iter();
        let (taken, kept) = all.partition(|constraint| constraint.polynomial.monomials().any(&wanted));
        self.congruences = kept;
        taken
    }
}
