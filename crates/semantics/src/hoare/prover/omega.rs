//! Pugh's Omega test: eliminating integer unknowns from a system of linear constraints.
//!
//! What is left when some unknowns are gone is the system's *shadow*: the values of the other unknowns for
//! which it has a solution. With all of them gone, that says whether it has a solution at all.
//! Every monomial counts as an unknown of its own here.

use super::budget::{Attempt, Budget};
use super::condition::{Constraint, Property};
use super::polynomial::{Monomial, Point, Polynomial, Variable};
use super::system::{Range, System};
use crate::arithmetic::divide_down;
use crate::chain::Chain;
use dashu_int::IBig;
use dashu_int::ops::{Abs, UnsignedAbs};
use std::collections::BTreeMap;

/// Variables from here on are made up during an elimination, and always eliminated.
const AUXILIARY: Variable = Variable(usize::MAX / 2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// The shadow itself, as a union of systems.
    Exact,
    /// One system, in which the unknowns that are costly to eliminate remain.
    Partial,
    /// One system that contains the shadow, and perhaps more.
    Loose,
}

/// A solution with small values, if there is any.
pub fn solve(system: &System, budget: &mut Budget) -> Attempt<Option<Point>> {
    let mut omega = Omega { goes: &|_| true, precision: Precision::Exact, most: 1, shadows: vec![], budget };
    omega.eliminate(system.clone(), Chain::default())?;
    Ok(omega.shadows.pop().map(|(_, trail)| retrace(&trail)))
}

/// Eliminates the unknowns for which `goes` is true.
pub fn project(
    system: System,
    goes: &dyn Fn(&Monomial) -> bool,
    precision: Precision,
    budget: &mut Budget,
) -> Attempt<Vec<System>> {
    let goes = &|unknown: &Monomial| unknown.factors().last() >= Some(&AUXILIARY) || goes(unknown);
    let mut omega = Omega { goes, precision, most: usize::MAX, shadows: vec![], budget };
    omega.eliminate(system, Chain::default())?;
    Ok(omega.shadows.into_iter().map(|(shadow, _)| shadow).collect())
}

/// What was done to an unknown, so that it can be given a value afterwards.
enum Step {
    /// It went, with these constraints.
    Removed(Monomial, Vec<Constraint>),
    /// It was replaced by itself plus this.
    Shifted(Monomial, Polynomial),
}

fn retrace(trail: &Chain<Step>) -> Point {
    let mut point = Point::default();
    for step in trail.iter() {
        match step {
            Step::Shifted(unknown, shift) => {
                point.set(unknown.clone(), point.guessed(&unknown.clone().into()) + point.guessed(shift));
            }
            Step::Removed(unknown, constraints) => {
                let mut range = Range::default();
                for Constraint { polynomial, is } in constraints {
                    let (factor, rest) = (coefficient(polynomial, unknown), point.guessed(polynomial));
                    if *is == Property::Zero {
                        range.restrict(&-&factor, -&rest);
                    }
                    range.restrict(&factor, rest);
                }
                point.set(unknown.clone(), range.nearest_to_zero());
            }
        }
    }
    point
}

fn coefficient(polynomial: &Polynomial, unknown: &Monomial) -> IBig {
    polynomial.coefficient(unknown).cloned().unwrap_or_default()
}

/// The inequalities on an unknown: from below, and from above.
#[derive(Default)]
struct Bounds {
    counts: [usize; 2],
    /// Those with a coefficient other than 1 or -1, whose bound can be a fraction.
    fractions: [usize; 2],
    /// Whether two of those come from a range that is sure to hold an integer, as in `0 ≤ x - 2q ≤ 1`.
    has_wide_range: bool,
}

impl Bounds {
    /// Whether there is an integer between them wherever there is a real number.
    fn are_exact(&self) -> bool {
        self.fractions.contains(&0) || (self.fractions == [1, 1] && self.has_wide_range)
    }

    /// How many more constraints there are after pairing them.
    fn growth(&self) -> isize {
        let [below, above] = self.counts;
        (below * above) as isize - (below + above) as isize
    }
}

struct Omega<'a> {
    goes: &'a dyn Fn(&Monomial) -> bool,
    precision: Precision,
    /// It stops when it has this many shadows.
    most: usize,
    shadows: Vec<(System, Chain<Step>)>,
    budget: &'a mut Budget,
}

impl Omega<'_> {
    fn eliminate(&mut self, mut system: System, mut trail: Chain<Step>) -> Attempt<()> {
        self.open_congruences(&mut system);
        while !system.is_contradictory() && self.shadows.len() < self.most {
            self.budget.spend(system.size())?;
            if let Some(equation) = self.easiest_equation(&system) {
                self.use_equation(equation, &mut system, &mut trail)?;
            } else if let Some((unknown, is_exact)) = self.easiest_unknown(&system) {
                if !is_exact && self.precision == Precision::Exact {
                    return self.split(&unknown, system, trail);
                }
                let bounds = system.take_bounds(&unknown);
                self.pair_bounds(&unknown, &bounds, false, &mut system)?;
                trail.push(Step::Removed(unknown, bounds));
            } else {
                self.shadows.push((system, trail));
                break;
            }
        }
        Ok(())
    }

    /// "`p` is a multiple of `m`" becomes `p - m·k = 0`, and its denial `0 < p - m·k < m`, for a new `k`.
    fn open_congruences(&self, system: &mut System) {
        let congruences = system.take_congruences(self.goes);
        let highest =
            system.monomials().flat_map(Monomial::factors).fold(AUXILIARY, |top, next| top.max(*next));
        for (Constraint { polynomial, is }, number) in congruences.into_iter().zip(highest.0 + 1..) {
            let (Property::Multiple(modulus) | Property::NoMultiple(modulus)) = &is else { continue };
            let remainder = &polynomial - &(&Polynomial::from(Variable(number)) * modulus);
            if matches!(is, Property::Multiple(_)) {
                system.add(&Constraint::zero(remainder));
            } else {
                system.add(&Constraint::positive(&remainder));
                system.add(&Constraint::negative(&remainder.plus(-modulus)));
            }
        }
    }

    /// Of the unknowns to go, the last with the smallest coefficient.
    fn pivot<'p>(&self, equation: &'p Polynomial) -> Option<&'p (Monomial, IBig)> {
        let candidates = equation.terms().iter().rev().filter(|(unknown, _)| (self.goes)(unknown));
        candidates.min_by_key(|(_, coefficient)| coefficient.unsigned_abs())
    }

    fn easiest_equation(&self, system: &System) -> Option<Polynomial> {
        let equations = system.ranges().filter(|(_, range)| range.is_point());
        let rated = equations
            .filter_map(|(key, range)| Some((self.pivot(key)?.1.clone().abs(), key, range.low.as_ref()?)));
        rated
            .min_by_key(|(size, key, _)| (size.clone(), key.terms().len()))
            .map(|(_, key, value)| key.plus(-value))
    }

    /// Euclid's algorithm on the coefficients, until the equation is `a·x + p = 0` and `a` is ±1 or `p` stays.
    /// Then `x` is `-p / a` everywhere, provided that `a` divides `p`.
    fn use_equation(
        &mut self,
        mut equation: Polynomial,
        system: &mut System,
        trail: &mut Chain<Step>,
    ) -> Attempt<()> {
        while let Some((unknown, factor)) = self.pivot(&equation).cloned() {
            let size = factor.clone().abs();
            let others = equation.terms().iter().filter(|(other, _)| *other != unknown && (self.goes)(other));
            let quotients =
                others.map(|(other, large)| (other.clone(), -divide_down(large.clone(), &factor).0));
            let shift = Polynomial::sum(quotients, IBig::ZERO);
            if size.is_one() || shift.as_number().is_some() {
                self.rewrite(&unknown, system, |old, own| {
                    &(old * &size) - &(&equation * &(own * factor.signum()))
                })?;
                if self.precision != Precision::Loose {
                    system.add(&Constraint { polynomial: equation.clone(), is: Property::Multiple(size) });
                }
                trail.push(Step::Removed(unknown, vec![Constraint::zero(equation)]));
                break;
            }
            self.rewrite(&unknown, system, |old, own| old + &(&shift * own))?;
            equation = &equation + &(&shift * &factor);
            trail.push(Step::Shifted(unknown, shift));
        }
        Ok(())
    }

    /// Changes each constraint on `unknown`, given its polynomial and the coefficient of `unknown` in that.
    fn rewrite(
        &mut self,
        unknown: &Monomial,
        system: &mut System,
        change: impl Fn(&Polynomial, &IBig) -> Polynomial,
    ) -> Attempt<()> {
        for old in system.take_bounds(unknown) {
            let changed = change(&old.polynomial, &coefficient(&old.polynomial, unknown));
            system.add(&old.about(changed.charged(self.budget)?));
        }
        Ok(())
    }

    /// The unknown whose bounds make the fewest pairs, and whether pairing them is exact.
    fn easiest_unknown(&self, system: &System) -> Option<(Monomial, bool)> {
        let mut all: BTreeMap<&Monomial, Bounds> = BTreeMap::new();
        for (key, range) in system.ranges() {
            for (unknown, factor) in key.terms().iter().filter(|(unknown, _)| (self.goes)(unknown)) {
                let (bounds, size) = (all.entry(unknown).or_default(), factor.abs());
                let ends =
                    if *factor > IBig::ZERO { [&range.low, &range.high] } else { [&range.high, &range.low] };
                for side in (0..2).filter(|side| ends[*side].is_some()) {
                    bounds.counts[side] += 1;
                    bounds.fractions[side] += usize::from(!size.is_one());
                }
                bounds.has_wide_range |= !size.is_one() && range.width() >= Some(size - 1);
            }
        }
        let (unknown, bounds) =
            all.into_iter().rev().min_by_key(|(_, bounds)| (!bounds.are_exact(), bounds.growth()))?;
        let is_cheap = bounds.are_exact() && bounds.growth() <= 2;
        (is_cheap || self.precision != Precision::Partial).then(|| (unknown.clone(), bounds.are_exact()))
    }

    /// From `p ≤ a·x` and `b·x ≤ q` follows `a·q - b·p ≥ 0`: the real shadow. The dark shadow asks for
    /// `a·q - b·p ≥ (a - 1)(b - 1)`, a gap so wide that an integer `x` must lie in it.
    fn pair_bounds(
        &mut self,
        unknown: &Monomial,
        bounds: &[Constraint],
        is_dark: bool,
        system: &mut System,
    ) -> Attempt<()> {
        let (lower, upper): (Vec<_>, Vec<_>) = bounds
            .iter()
            .map(|bound| (&bound.polynomial, coefficient(&bound.polynomial, unknown)))
            .partition(|(_, factor)| *factor > IBig::ZERO);
        for (low, a) in &lower {
            for (high, minus_b) in &upper {
                let margin = if is_dark { (a - IBig::ONE) * (-minus_b - IBig::ONE) } else { IBig::ZERO };
                let gap = &(*high * a) - &(*low * minus_b);
                system.add(&Constraint::non_negative(gap.plus(-margin).charged(self.budget)?));
            }
        }
        Ok(())
    }

    /// A solution lies in the dark shadow, or on a *splinter*: a plane just inside one of the bounds.
    fn split(&mut self, unknown: &Monomial, system: System, trail: Chain<Step>) -> Attempt<()> {
        let mut dark = system.clone();
        let bounds = dark.take_bounds(unknown);
        let mut real = dark.clone();
        self.pair_bounds(unknown, &bounds, true, &mut dark)?;
        let mut dark_trail = trail.clone();
        dark_trail.push(Step::Removed(unknown.clone(), bounds.clone()));
        self.eliminate(dark, dark_trail)?;
        if self.shadows.len() >= self.most {
            return Ok(());
        }
        self.pair_bounds(unknown, &bounds, false, &mut real)?;
        if project(real, &|_| true, Precision::Loose, self.budget)?.is_empty() {
            return Ok(());
        }
        for (bound, count) in self.splinters(unknown, &bounds, &system) {
            let mut distance = IBig::ZERO;
            while distance < count && self.shadows.len() < self.most {
                self.budget.spend(system.size())?;
                self.eliminate(system.with([Constraint::zero(bound.plus(-&distance))]), trail.clone())?;
                distance += 1;
            }
        }
        Ok(())
    }

    /// Bounds, each with the number of planes to try inside it: those from below, those from above, or all
    /// of one narrow range, whichever are fewest.
    fn splinters(
        &self,
        unknown: &Monomial,
        bounds: &[Constraint],
        system: &System,
    ) -> Vec<(Polynomial, IBig)> {
        let sides = [IBig::ONE, IBig::NEG_ONE].map(|sign| {
            let factor = |bound: &Constraint| coefficient(&bound.polynomial, unknown) * &sign;
            let opposite = bounds.iter().map(|bound| -factor(bound)).fold(IBig::ONE, IBig::max);
            let planes = |own: IBig| divide_down(&own * &opposite - own - &opposite, &opposite).0 + IBig::ONE;
            let side = bounds.iter().filter(|bound| factor(bound) > IBig::ZERO);
            side.map(|bound| (bound.polynomial.clone(), planes(factor(bound)))).collect::<Vec<_>>()
        });
        let ranges = system.ranges().filter(|(key, _)| key.monomials().any(self.goes));
        let narrow = ranges
            .filter_map(|(key, range)| Some(vec![(key.plus(-range.low.as_ref()?), range.width()? + 1)]));
        let total = |planes: &Vec<(Polynomial, IBig)>| planes.iter().map(|(_, count)| count).sum::<IBig>();
        narrow.chain(sides).min_by_key(total).unwrap_or_default()
    }
}
