//! Simultaneous substitution that captures no variable: `Q[x := e]`.

use super::{Formula, Term};
use semlab_syntax::{Name, Result, limits};
use std::collections::BTreeMap;
use std::rc::Rc;

pub type Substitution = BTreeMap<Name, Term>;

/// The first of `x1`, `x2`... that is not taken.
pub fn unused_name(stem: &str, is_taken: impl Fn(&str) -> bool) -> Name {
    (1u64..).map(|number| format!("{stem}{number}")).find(|name| !is_taken(name)).unwrap_or_default().into()
}

impl Term {
    pub fn substitute(&self, substitution: &Substitution) -> Result<Term> {
        limits::poll()?;
        Ok(match self {
            Term::Number(_) => self.clone(),
            Term::Variable(name) => substitution.get(name).unwrap_or(self).clone(),
            Term::Negate(operand) => Term::Negate(Rc::new(operand.substitute(substitution)?)),
            Term::Binary(operator, left, right) => {
                Term::binary(*operator, left.substitute(substitution)?, right.substitute(substitution)?)
            }
            Term::Truth(formula) => Term::Truth(Rc::new(formula.substitute(substitution)?)),
        })
    }
}

impl Formula {
    /// `self[name := term]`
    pub fn with(&self, name: &Name, term: Term) -> Result<Formula> {
        self.substitute(&Substitution::from([(name.clone(), term)]))
    }

    pub fn substitute(&self, substitution: &Substitution) -> Result<Formula> {
        limits::poll()?;
        let inside = |formula: &Formula| formula.substitute(substitution);
        Ok(match self {
            Formula::Constant(_) => self.clone(),
            Formula::Compare(comparison, left, right) => {
                left.substitute(substitution)?.is(*comparison, right.substitute(substitution)?)
            }
            Formula::Not(formula) => Formula::Not(Rc::new(inside(formula)?)),
            Formula::And(parts) => Formula::And(parts.iter().map(inside).collect::<Result<_>>()?),
            Formula::Or(parts) => Formula::Or(parts.iter().map(inside).collect::<Result<_>>()?),
            Formula::Implies(premise, conclusion) => inside(premise)?.implies(inside(conclusion)?),
            Formula::Quantified(quantifier, bound, body) => {
                let mut inner = Substitution::new();
                for name in self.variables() {
                    inner.insert(name.clone(), Term::Variable(name).substitute(substitution)?);
                }
                let incoming: Vec<Name> = inner.values().flat_map(Term::variables).collect();
                let is_taken = |name: &str| incoming.iter().any(|other| **other == *name);
                let renamed = if is_taken(bound) { unused_name(bound, is_taken) } else { bound.clone() };
                inner.insert(bound.clone(), Term::variable(&renamed));
                Formula::Quantified(*quantifier, renamed, Rc::new(body.substitute(&inner)?))
            }
            Formula::Named(abbreviation, earlier) => {
                let mut composed = Substitution::new();
                for name in earlier.keys().chain(substitution.keys()) {
                    let unchanged = Term::variable(name);
                    let term = unchanged.substitute(earlier)?.substitute(substitution)?;
                    if term != unchanged && abbreviation.variables.contains(name) {
                        composed.insert(name.clone(), term);
                    }
                }
                Formula::Named(abbreviation.clone(), Rc::new(composed))
            }
        })
    }
}
