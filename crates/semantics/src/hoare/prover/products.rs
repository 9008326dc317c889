//! Facts about products that linear reasoning cannot see. Each follows from a system for all integers.

use super::budget::{Attempt, Budget};
use super::condition::{Constraint, Property};
use super::polynomial::{Monomial, Point, Polynomial, Variable};
use super::system::System;
use dashu_int::IBig;
use std::collections::{BTreeMap, BTreeSet};

/// The nonlinear monomials of a system, and all that divide them. A fact about any other is of no use.
pub struct Products(BTreeSet<Monomial>);

impl Products {
    pub fn of(system: &System, budget: &mut Budget) -> Attempt<Products> {
        let mut known = BTreeSet::new();
        let mut pending: Vec<Monomial> =
            system.monomials().filter(|monomial| monomial.is_nonlinear()).cloned().collect();
        // To compare `x²` with `y²` takes `x·y`.
        let squared: BTreeSet<Variable> = pending.iter().filter_map(root).collect();
        if squared.len() <= 3 {
            pending.extend(
                squared.iter().flat_map(|left| squared.iter().map(|right| Monomial::of([*left, *right]))),
            );
        }
        while let Some(monomial) = pending.pop() {
            budget.spend(monomial.factors().len())?;
            if !monomial.factors().is_empty() && known.insert(monomial.clone()) {
                pending.extend(monomial.factors().iter().filter_map(|factor| monomial.over(&[*factor])));
            }
        }
        Ok(Products(known))
    }

    fn covers(&self, polynomial: &Polynomial) -> bool {
        polynomial.monomials().all(|monomial| !monomial.is_nonlinear() || self.0.contains(monomial))
    }

    /// The simplest facts that `guess` breaks.
    pub fn objections(
        &self,
        system: &System,
        guess: &Point,
        budget: &mut Budget,
    ) -> Attempt<Vec<Constraint>> {
        const AT_ONCE: usize = 3;
        let is_broken = |fact: &Constraint| !fact.is.holds(&guess.guessed(&fact.polynomial));
        let mut facts = self.multiples_of_equations(system, budget)?;
        if facts.iter().any(is_broken) {
            return Ok(facts);
        }
        facts = self.squares(budget)?;
        facts.extend(self.products_of_bounds(system, budget)?);
        facts.retain(is_broken);
        if facts.is_empty() {
            facts.extend(self.remainders().filter(is_broken));
        }
        facts.sort_by_key(|fact| fact.polynomial.terms().len());
        facts.truncate(AT_ONCE);
        Ok(facts)
    }

    /// From `p = 0` follows `m·p = 0`. This is long division: `m` is chosen to cancel a monomial of the system.
    fn multiples_of_equations(&self, system: &System, budget: &mut Budget) -> Attempt<Vec<Constraint>> {
        let mut facts = Vec::new();
        for equation in system.equations() {
            budget.spend(self.0.len())?;
            let Some((leading, _)) = equation.leading() else { continue };
            for cofactor in self.0.iter().filter_map(|monomial| monomial.over(leading.factors())) {
                facts.push(Constraint::zero(equation.times(&cofactor.into(), budget)?));
            }
        }
        Ok(facts)
    }

    /// `m² ≥ m` and `m² ≥ -m`, for a monomial or for the sum or difference of two.
    fn squares(&self, budget: &mut Budget) -> Attempt<Vec<Constraint>> {
        let roots = self.0.iter().filter(|root| self.0.contains(&root.times(root)));
        let roots: Vec<Polynomial> = roots.map(|root| root.clone().into()).collect();
        let mut facts = Vec::new();
        for (index, root) in roots.iter().enumerate() {
            let mixed = roots[..index].iter().flat_map(|other| [root + other, root - other]);
            for base in mixed.chain([root.clone()]) {
                let square = base.power(2, budget)?;
                if self.covers(&square) {
                    facts.extend([&square - &base, &square + &base].map(Constraint::non_negative));
                }
            }
        }
        Ok(facts)
    }

    /// From `p ≥ 0` and `q ≥ 0` follows `p·q ≥ 0`.
    fn products_of_bounds(&self, system: &System, budget: &mut Budget) -> Attempt<Vec<Constraint>> {
        let mut bounds: Vec<Polynomial> = Vec::new();
        for Constraint { polynomial, is } in system.constraints() {
            match is {
                Property::NonNegative => bounds.push(polynomial),
                Property::Zero => bounds.extend([-&polynomial, polynomial]),
                Property::Multiple(_) | Property::NoMultiple(_) => {}
            }
        }
        bounds.retain(|bound| bound.monomials().all(|monomial| self.0.contains(monomial)));
        let mut facts = Vec::new();
        for (index, left) in bounds.iter().enumerate() {
            budget.spend(index)?;
            for right in &bounds[..=index] {
                let Some(((first, _), (second, _))) = left.leading().zip(right.leading()) else { continue };
                if self.0.contains(&first.times(second)) {
                    let product = left.times(right, budget)?;
                    facts.extend(self.covers(&product).then(|| Constraint::non_negative(product)));
                }
            }
        }
        Ok(facts)
    }

    /// `x² - x` is even, and `x³ - x` is a multiple of 3.
    fn remainders(&self) -> impl Iterator<Item = Constraint> {
        self.0.iter().flat_map(|monomial| {
            let variables: BTreeSet<Variable> = monomial.factors().iter().copied().collect();
            let pairs = variables.into_iter().flat_map(|variable| [(variable, 2), (variable, 3)]);
            pairs.filter_map(|(variable, prime)| {
                let lowered = monomial.over(&vec![variable; prime])?.times(&Monomial::of([variable]));
                let polynomial = &Polynomial::from(monomial.clone()) - &lowered.into();
                Some(Constraint { polynomial, is: Property::Multiple(prime.into()) })
            })
        })
    }

    /// Polynomials whose value it would help to know, because `guess` multiplies by them wrongly.
    pub fn doubts(&self, system: &System, guess: &Point, budget: &mut Budget) -> Attempt<Vec<Polynomial>> {
        let is_wrong = |polynomial: &Polynomial| guess.guessed(polynomial) != guess.exact(polynomial);
        let wrong = self.0.iter().filter(|monomial| is_wrong(&(*monomial).clone().into()));
        let factors: BTreeSet<Variable> = wrong.flat_map(Monomial::factors).copied().collect();
        let mut doubts = Vec::new();
        for (key, _) in system.ranges() {
            budget.spend(factors.len())?;
            // In `a·d - b·d`, the `a - b`.
            for factor in &factors {
                let multiples = key
                    .terms()
                    .iter()
                    .filter_map(|(monomial, count)| Some((monomial.over(&[*factor])?, count.clone())));
                let cofactor = Polynomial::sum(multiples, IBig::ZERO);
                doubts.extend((cofactor.terms().len() > 1 && cofactor.degree() == 1).then_some(cofactor));
            }
        }
        doubts.extend(self.differences(guess, budget)?);
        doubts.extend(factors.into_iter().map(Polynomial::from));
        Ok(doubts)
    }

    /// Each `x - y` for which `guess` does not make `x·m - y·m` equal to `(x - y)·m`.
    fn differences(&self, guess: &Point, budget: &mut Budget) -> Attempt<Vec<Polynomial>> {
        let mut by_cofactor: BTreeMap<Monomial, BTreeSet<Variable>> = BTreeMap::new();
        for monomial in self.0.iter().filter(|monomial| monomial.is_nonlinear()) {
            for (cofactor, factor) in
                monomial.factors().iter().filter_map(|factor| Some((monomial.over(&[*factor])?, *factor)))
            {
                by_cofactor.entry(cofactor).or_default().insert(factor);
            }
        }
        let mut differences = Vec::new();
        for (cofactor, factors) in by_cofactor {
            let cofactor = Polynomial::from(cofactor);
            for (left, right) in
                factors.iter().flat_map(|left| factors.range(..left).map(move |right| (left, right)))
            {
                let difference = &Polynomial::from(*left) - &Polynomial::from(*right);
                let product = difference.times(&cofactor, budget)?;
                if guess.guessed(&product) != guess.guessed(&difference) * guess.guessed(&cofactor) {
                    differences.push(difference);
                }
            }
        }
        Ok(differences)
    }
}

/// The `x` of `x²`.
fn root(monomial: &Monomial) -> Option<Variable> {
    match monomial.factors() {
        [first, second] if first == second => Some(*first),
        _ => None,
    }
}
