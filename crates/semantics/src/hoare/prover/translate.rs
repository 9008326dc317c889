//! From a formula to a condition on polynomials.
//!
//! What is no polynomial becomes a new variable with a definition: `x / 2` is the `q` with `0 ≤ x - 2q < 2`.

use super::budget::{Attempt, Budget, Obstacle, Stop};
use super::condition::Condition;
use super::polynomial::{Point, Polynomial, Variable};
use super::powers::Power;
use super::{cases, division};
use crate::arithmetic::divide_down;
use crate::hoare::logic::{Comparison, Formula, Operator, Quantifier, State, Term, opposite};
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use semlab_syntax::Name;

#[derive(Default)]
pub struct Translation {
    free: FxHashMap<Name, Polynomial>,
    /// The innermost comes last.
    bound: Vec<(Name, Polynomial)>,
    /// One for each quantifier that is being eliminated.
    scopes: Vec<Scope>,
    outermost: Scope,
    /// For each variable, the number of scopes around it.
    levels: Vec<usize>,
    /// The variables that stand for "some value": those of an assumed `exists` or a denied `forall`.
    pub witnesses: Vec<Variable>,
    pub powers: Vec<Power>,
    pub universals: Vec<Universal>,
}

#[derive(Default)]
struct Scope {
    variables: Vec<Variable>,
    definitions: Vec<Condition>,
    quotients: FxHashMap<(Polynomial, Polynomial), Variable>,
}

/// A `forall` that could not be eliminated. It can still be used for one value at a time.
#[derive(Clone)]
pub struct Universal {
    /// It stands in for the quantifier, and is positive where that is assumed.
    pub switch: Variable,
    pub name: Name,
    pub body: Formula,
    /// The meaning of the body's other variables.
    pub around: Vec<(Name, Polynomial)>,
}

impl Translation {
    /// A condition that has a solution if `formula` has. Unless there are `universals`, also only then.
    pub fn assume(&mut self, formula: &Formula, budget: &mut Budget) -> Attempt<Condition> {
        let mut parts = Vec::new();
        for conjunct in formula.conjuncts() {
            if !self.takes_as_definition(conjunct, budget)? {
                parts.push(self.assumed(conjunct, true, budget)?);
            }
        }
        Ok(self.after_definitions(parts))
    }

    /// That `universal`, where it is assumed, holds of `value`.
    pub fn instance(
        &mut self,
        universal: &Universal,
        value: Polynomial,
        budget: &mut Budget,
    ) -> Attempt<Condition> {
        let names = universal.around.iter().cloned().chain([(universal.name.clone(), value)]);
        let body = self.binding(names, |this| this.assumed(&universal.body, true, budget))?;
        let is_off = Condition::sign(&universal.switch.into(), Comparison::AtMost);
        Ok(self.after_definitions(vec![Condition::any([is_off, body])]))
    }

    /// The values of the formula's own variables.
    pub fn state(&self, solution: &Point) -> State {
        self.free.iter().map(|(name, value)| (name.clone(), solution.exact(value))).collect()
    }

    pub fn free_values(&self) -> impl Iterator<Item = &Polynomial> {
        self.free.values()
    }

    fn after_definitions(&mut self, parts: Vec<Condition>) -> Condition {
        Condition::all(self.outermost.definitions.drain(..).chain(parts))
    }

    /// An assignment gives `x = e` for an `x` not met before, and then `x` needs no variable of its own.
    fn takes_as_definition(&mut self, conjunct: &Formula, budget: &mut Budget) -> Attempt<bool> {
        let Formula::Compare(Comparison::Equal, Term::Variable(name), term) = conjunct else {
            return Ok(false);
        };
        let value = self.term(term, budget)?;
        let is_small = value.terms().len() <= 32 && value.degree() <= 8;
        if is_small && !self.free.contains_key(name) {
            self.free.insert(name.clone(), value);
        } else {
            let difference = &self.meaning(name) - &value;
            self.outermost.definitions.push(Condition::sign(&difference, Comparison::Equal));
        }
        Ok(true)
    }

    /// That `formula` has the value `truth`, where we are free to choose what an `exists` speaks of.
    fn assumed(&mut self, formula: &Formula, truth: bool, budget: &mut Budget) -> Attempt<Condition> {
        budget.spend(1)?;
        let join = |is_all: bool, parts| if is_all { Condition::all(parts) } else { Condition::any(parts) };
        match formula {
            Formula::Not(inner) => self.assumed(inner, !truth, budget),
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts
                    .iter()
                    .map(|part| self.assumed(part, truth, budget))
                    .collect::<Attempt<Vec<_>>>()?;
                Ok(join(matches!(formula, Formula::And(_)) == truth, parts))
            }
            Formula::Implies(premise, conclusion) => Ok(join(
                !truth,
                vec![self.assumed(premise, !truth, budget)?, self.assumed(conclusion, truth, budget)?],
            )),
            Formula::Quantified(quantifier, name, body) if (*quantifier == Quantifier::Exists) == truth => {
                let witness = self.fresh(0);
                self.witnesses.push(witness);
                self.binding([(name.clone(), witness.into())], |this| this.assumed(body, truth, budget))
            }
            Formula::Quantified(_, name, body) => match self.exists(name, body, !truth, budget) {
                Err(Stop::GaveUp(Obstacle::Quantifier)) => {
                    let body = if truth { Formula::clone(body) } else { body.negated() };
                    let around = formula
                        .variables()
                        .into_iter()
                        .map(|name| (name.clone(), self.meaning(&name)))
                        .collect();
                    let switch = self.fresh(0);
                    self.universals.push(Universal { switch, name: name.clone(), body, around });
                    Ok(Condition::sign(&switch.into(), Comparison::Greater))
                }
                exception => Ok(exception?.negated()),
            },
            _ => self.exactly(formula, truth, budget),
        }
    }

    /// That `formula` has the value `truth`, in a form that can be negated.
    fn exactly(&mut self, formula: &Formula, truth: bool, budget: &mut Budget) -> Attempt<Condition> {
        budget.spend(1)?;
        let mut each = |parts: &[Formula]| -> Attempt<Vec<Condition>> {
            parts.iter().map(|part| self.exactly(part, true, budget)).collect()
        };
        let condition = match formula {
            Formula::Constant(truth) => Condition::constant(*truth),
            Formula::And(parts) => Condition::all(each(parts)?),
            Formula::Or(parts) => Condition::any(each(parts)?),
            Formula::Not(inner) => return self.exactly(inner, !truth, budget),
            Formula::Implies(premise, conclusion) => Condition::any([
                self.exactly(premise, false, budget)?,
                self.exactly(conclusion, true, budget)?,
            ]),
            Formula::Compare(comparison, left, right) => {
                let comparison = if truth { *comparison } else { opposite(*comparison) };
                return Ok(Condition::sign(
                    &(&self.term(left, budget)? - &self.term(right, budget)?),
                    comparison,
                ));
            }
            Formula::Quantified(Quantifier::Exists, name, body) => self.exists(name, body, true, budget)?,
            Formula::Quantified(Quantifier::Forall, name, body) => {
                let exception = self.exists(name, body, false, budget)?;
                return Ok(if truth { exception.negated() } else { exception });
            }
            Formula::Named(abbreviation, substitution) => {
                let values =
                    substitution.iter().map(|(name, term)| Ok((name.clone(), self.term(term, budget)?)));
                let values = values.collect::<Attempt<Vec<_>>>()?;
                return self.binding(values, |this| this.exactly(&abbreviation.formula, truth, budget));
            }
        };
        Ok(if truth { condition } else { condition.negated() })
    }

    /// That `body` has the value `truth` for some value of `name`, said without a quantifier.
    fn exists(
        &mut self,
        name: &Name,
        body: &Formula,
        truth: bool,
        budget: &mut Budget,
    ) -> Attempt<Condition> {
        self.scopes.push(Scope::default());
        let variable = self.fresh(self.scopes.len());
        let body = self.binding([(name.clone(), variable.into())], |this| this.exactly(body, truth, budget));
        let Scope { variables, definitions, .. } = self.scopes.pop().unwrap_or_default();
        cases::eliminate(&variables, &Condition::all(definitions.into_iter().chain([body?])), budget)
    }

    fn term(&mut self, term: &Term, budget: &mut Budget) -> Attempt<Polynomial> {
        budget.spend(1)?;
        let polynomial = match term {
            Term::Number(value) => Polynomial::number(value.clone()),
            Term::Variable(name) => self.meaning(name),
            Term::Negate(operand) => -&self.term(operand, budget)?,
            Term::Truth(formula) => {
                let holds = self.exactly(formula, true, budget)?;
                self.indicator(holds)
            }
            Term::Binary(operator, left, right) => {
                let (left, right) = (self.term(left, budget)?, self.term(right, budget)?);
                match operator {
                    Operator::Add => &left + &right,
                    Operator::Subtract => &left - &right,
                    Operator::Multiply => left.times(&right, budget)?,
                    Operator::Divide => self.quotient(&left, &right, budget)?,
                    Operator::Modulo => {
                        &left - &self.quotient(&left, &right, budget)?.times(&right, budget)?
                    }
                    Operator::Power => self.power(left, right, budget)?,
                }
            }
        };
        polynomial.charged(budget)
    }

    fn indicator(&mut self, holds: Condition) -> Polynomial {
        let level = self.level_of(holds.polynomials());
        let value = Polynomial::from(self.fresh(level));
        let is = |number: i32| Condition::sign(&value.plus(-number), Comparison::Equal);
        let cases = [Condition::all([holds.negated(), is(0)]), Condition::all([holds, is(1)])];
        self.scope(level).definitions.push(Condition::any(cases));
        value
    }

    fn quotient(
        &mut self,
        dividend: &Polynomial,
        divisor: &Polynomial,
        budget: &mut Budget,
    ) -> Attempt<Polynomial> {
        if let (Some(dividend), Some(divisor)) =
            (dividend.as_number(), divisor.as_number().filter(|n| !n.is_zero()))
        {
            return Ok(Polynomial::number(divide_down(dividend.clone(), divisor).0));
        }
        let (level, key) = (self.level_of([dividend, divisor]), (dividend.clone(), divisor.clone()));
        if let Some(known) = self.scope(level).quotients.get(&key) {
            return Ok((*known).into());
        }
        let variable = self.fresh(level);
        let quotient = Polynomial::from(variable);
        let definition = division::definition(&quotient, dividend, divisor, budget)?;
        self.scope(level).definitions.push(definition);
        self.scope(level).quotients.insert(key, variable);
        Ok(quotient)
    }

    fn power(&mut self, base: Polynomial, exponent: Polynomial, budget: &mut Budget) -> Attempt<Polynomial> {
        let mut power = Power { value: Polynomial::number(IBig::ZERO), base, exponent };
        if let Some(value) = power.expanded(budget)? {
            return Ok(value);
        }
        if self.level_of([&power.base, &power.exponent]) > 0 {
            return Err(Obstacle::Quantifier.into());
        }
        if let Some(known) =
            self.powers.iter().find(|known| known.base == power.base && known.exponent == power.exponent)
        {
            return Ok(known.value.clone());
        }
        power.value = self.fresh(0).into();
        self.powers.push(power.clone());
        Ok(power.value)
    }

    fn meaning(&mut self, name: &Name) -> Polynomial {
        let bound = self.bound.iter().rev().find(|(other, _)| other == name).map(|(_, value)| value);
        bound.or(self.free.get(name)).cloned().unwrap_or_else(|| {
            let value = Polynomial::from(self.fresh(0));
            self.free.insert(name.clone(), value.clone());
            value
        })
    }

    fn binding<T>(
        &mut self,
        names: impl IntoIterator<Item = (Name, Polynomial)>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outside = self.bound.len();
        self.bound.extend(names);
        let outcome = work(self);
        self.bound.truncate(outside);
        outcome
    }

    fn fresh(&mut self, level: usize) -> Variable {
        let variable = Variable(self.levels.len());
        self.levels.push(level);
        self.scope(level).variables.push(variable);
        variable
    }

    /// A definition belongs to the innermost quantifier that it depends on.
    fn level_of<'p>(&self, polynomials: impl IntoIterator<Item = &'p Polynomial>) -> usize {
        let variables = polynomials.into_iter().flat_map(Polynomial::variables);
        variables.map(|variable| self.levels[variable.0]).max().unwrap_or(0)
    }

    fn scope(&mut self, level: usize) -> &mut Scope {
        level.checked_sub(1).map_or(&mut self.outermost, |index| &mut self.scopes[index])
    }
}
