//! Systems in which variables are multiplied. No procedure decides them all, so this one may give up.
//!
//! The Omega test makes a guess in which `x·y` is one more unknown. With no guess there is no solution. A
//! guess that multiplies correctly is a solution. Any other is ruled out by a true fact, or by taking cases.

use super::budget::{Attempt, Budget, Obstacle, Stop, answered};
use super::condition::{Constraint, Property};
use super::omega;
use super::polynomial::{Monomial, Point, Polynomial, Variable};
use super::powers::{self, Law, Power};
use super::products::Products;
use super::system::System;
use dashu_int::IBig;
use dashu_int::ops::{Abs, SquareRoot, UnsignedAbs};

/// A solution of one of the systems, if there is any. Unless `is_thorough`, it gives up early.
pub fn solve_any(
    mut systems: Vec<System>,
    powers: &[Power],
    is_thorough: bool,
    budget: &mut Budget,
) -> Attempt<Option<Point>> {
    // How deep cases may be taken, and the work allowed for each system.
    const LEVELS: [(usize, usize); 5] =
        [(2, 40_000), (3, 100_000), (4, 200_000), (6, 400_000), (12, 600_000)];
    let is_linear = |system: &System| powers.is_empty() && !system.monomials().any(Monomial::is_nonlinear);
    for system in systems.extract_if(.., |system| is_linear(system)) {
        if let Some(solution) = omega::solve(&system, budget)? {
            return Ok(Some(solution));
        }
    }
    for (depth, effort) in LEVELS.into_iter().take(if is_thorough { LEVELS.len() } else { 1 }) {
        let mut undecided = Vec::new();
        for system in systems {
            let problem = Problem { system: system.clone(), powers: powers.to_vec(), taken: vec![], depth };
            match budget.lend(effort, |budget| problem.solve(budget))? {
                Some(Some(solution)) => return Ok(Some(solution)),
                Some(None) => {}
                None => undecided.push(system),
            }
        }
        systems = undecided;
    }
    if systems.is_empty() { Ok(None) } else { Err(Obstacle::Nonlinear.into()) }
}

/// `variable = numerator / denominator`, where the numerator lacks the variable and the denominator is positive.
struct Definition {
    variable: Variable,
    numerator: Polynomial,
    denominator: IBig,
}

impl Definition {
    /// The ways to solve `equation = 0`.
    fn all_in(equation: &Polynomial) -> impl Iterator<Item = Definition> {
        equation.terms().iter().rev().filter_map(|(monomial, coefficient)| {
            let &[variable] = monomial.factors() else { return None };
            let is_alone = equation.variables().filter(|other| *other == variable).count() == 1;
            is_alone.then(|| {
                let own = &Polynomial::from(variable) * coefficient;
                let numerator = &(&own - equation) * &coefficient.signum();
                Definition { variable, numerator, denominator: coefficient.abs() }
            })
        })
    }
}

#[derive(Clone)]
struct Problem {
    system: System,
    powers: Vec<Power>,
    /// The polynomials on which cases have been taken.
    taken: Vec<Polynomial>,
    /// How many more times cases may be taken.
    depth: usize,
}

impl Problem {
    fn solve(mut self, budget: &mut Budget) -> Attempt<Option<Point>> {
        const ROUNDS: usize = 6;
        self.expand_powers(budget)?;
        // Facts about products are not passed on to the cases, which would only be slower for them.
        let mut informed = self.system.clone();
        for round in 0.. {
            if self.system.is_contradictory() {
                break;
            }
            if let Some(definition) = self.definition() {
                return self.substitute(&definition, budget);
            }
            let Some(guess) = omega::solve(&informed, budget)? else { break };
            if self.is_solved_by(&guess) {
                return Ok(Some(guess));
            }
            if let Some(law) = self.broken_law(&guess, budget)? {
                return self.apply(law, budget);
            }
            let products = Products::of(&informed, budget)?;
            let objections = products.objections(&informed, &guess, budget)?;
            if objections.is_empty() || round == ROUNDS {
                return self.take_cases(&products, &guess, budget);
            }
            informed = informed.with(objections);
        }
        Ok(None)
    }

    fn is_solved_by(&self, point: &Point) -> bool {
        self.system.constraints().all(|Constraint { polynomial, is }| is.holds(&point.exact(&polynomial)))
            && self.powers.iter().all(|power| power.holds(point))
    }

    fn expand_powers(&mut self, budget: &mut Budget) -> Attempt<()> {
        for power in std::mem::take(&mut self.powers) {
            match power.expanded(budget)? {
                Some(value) => self.system.add(&Constraint::zero(&power.value - &value)),
                None => self.powers.push(power),
            }
        }
        Ok(())
    }

    /// The simplest definition. One with a denominator is used only to turn `q²` into a polynomial that
    /// can cancel, as for `q = n(n + 1) / 2`.
    fn definition(&self) -> Option<Definition> {
        let is_useful = |Definition { variable, numerator, denominator }: &Definition| {
            let is_multiplied =
                |monomial: &Monomial| monomial.is_nonlinear() && monomial.factors().contains(variable);
            denominator.is_one()
                || (numerator.degree() > 1
                    && self.powers.is_empty()
                    && self.system.monomials().any(is_multiplied))
        };
        let solved =
            self.system.equations().filter_map(|equation| Definition::all_in(&equation).find(is_useful));
        solved.min_by_key(|definition| (!definition.denominator.is_one(), definition.numerator.degree()))
    }

    fn substitute(self, definition: &Definition, budget: &mut Budget) -> Attempt<Option<Point>> {
        let Definition { variable, numerator, denominator } = definition;
        let mut system = System::default();
        system
            .add(&Constraint { polynomial: numerator.clone(), is: Property::Multiple(denominator.clone()) });
        for Constraint { polynomial, is } in self.system.constraints() {
            let is = is.scaled(&denominator.pow(polynomial.degree_in(*variable)));
            let polynomial = polynomial.substitute_fraction(*variable, numerator, denominator, budget)?;
            system.add(&Constraint { polynomial, is });
        }
        let powers = self.powers.iter().map(|power| power.substitute(*variable, numerator, budget));
        let powers = powers.collect::<Attempt<_>>()?;
        let mut solution = Problem { system, powers, ..self }.solve(budget)?;
        if let Some(point) = &mut solution {
            point.set(Monomial::of([*variable]), point.exact(numerator) / denominator);
        }
        Ok(solution)
    }

    /// A law whose premises `guess` meets, and whose conclusion is news. The fewer cases it takes, the better.
    fn broken_law(&self, guess: &Point, budget: &mut Budget) -> Attempt<Option<Law>> {
        let is_met = |constraint: &Constraint| constraint.is.holds(&guess.guessed(&constraint.polynomial));
        let is_known =
            |constraint: &Constraint| self.system.entails(&System::default().with([constraint.clone()]));
        let mut laws = powers::laws(&self.powers, budget)?;
        laws.retain(|law| {
            let is_definition = law.conclusion.is == Property::Zero;
            law.premises.iter().all(is_met)
                && !is_known(&law.conclusion)
                && (is_definition || !is_met(&law.conclusion))
        });
        Ok(laws
            .into_iter()
            .min_by_key(|law| law.premises.iter().filter(|premise| !is_known(premise)).count()))
    }

    /// Either a premise is false, or the conclusion is true.
    fn apply(&self, Law { premises, conclusion }: Law, budget: &mut Budget) -> Attempt<Option<Point>> {
        let mut cases = vec![self.system.with(premises.iter().cloned().chain([conclusion]))];
        for (index, premise) in premises.iter().enumerate() {
            let earlier = self.system.with(premises[..index].iter().cloned());
            cases.extend(premise.denials().into_iter().map(|denial| earlier.with([denial])));
        }
        self.solve_cases(cases, budget)
    }

    /// A doubtful polynomial is equal to some number, or more, or less. In the first case a variable goes.
    /// The number is 0 for a difference, and otherwise what `guess` suggests, directly or by its square.
    fn take_cases(
        mut self,
        products: &Products,
        guess: &Point,
        budget: &mut Budget,
    ) -> Attempt<Option<Point>> {
        self.depth = self.depth.checked_sub(1).ok_or(Obstacle::Nonlinear)?;
        let wrong = self.powers.iter().filter(|power| !power.holds(guess));
        let mut doubts: Vec<Polynomial> =
            wrong.flat_map(|power| [power.exponent.clone(), power.base.clone()]).collect();
        doubts.retain(|doubt| doubt.as_number().is_none());
        doubts.extend(products.doubts(&self.system, guess, budget)?);
        let times_taken = |doubt: &Polynomial| self.taken.iter().filter(|taken| *taken == doubt).count();
        let doubt = doubts.into_iter().min_by_key(times_taken).ok_or(Obstacle::Nonlinear)?;
        let (value, square) = (guess.guessed(&doubt), guess.guessed(&doubt.power(2, budget)?));
        let pivot = match (doubt.terms().len(), times_taken(&doubt)) {
            (2.., 0) if doubt.degree() == 1 => IBig::ZERO,
            (1, times) if square > value.pow(2) => {
                IBig::from(square.unsigned_abs().sqrt()) * (-1i32).pow(times as u32)
            }
            _ => value,
        };
        let offset = doubt.plus(-pivot);
        self.taken.push(doubt);
        let signs =
            [Constraint::zero(offset.clone()), Constraint::positive(&offset), Constraint::negative(&offset)];
        self.solve_cases(signs.map(|sign| self.system.with([sign])).into(), budget)
    }

    fn solve_cases(&self, cases: Vec<System>, budget: &mut Budget) -> Attempt<Option<Point>> {
        let mut outcome = Ok(None);
        for system in cases {
            budget.spend(system.size())?;
            let case =
                Problem { system, powers: self.powers.clone(), taken: self.taken.clone(), depth: self.depth };
            match answered(case.solve(budget))? {
                Some(Some(solution)) => return Ok(Some(solution)),
                Some(None) => {}
                None => outcome = Err(Stop::GaveUp(Obstacle::Nonlinear)),
            }
        }
        outcome
    }
}
