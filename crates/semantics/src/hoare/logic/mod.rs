//! The language of assertions: first-order formulas about integers.
//!
//! Every operator is total here: `a / 0` is 0, `a % 0` is `a`, and a negative exponent gives 0. What a user
//! writes never depends on that, because [`super::meaning`] adds the conditions under which it has a value.

mod print;
mod substitute;

pub use substitute::{Substitution, unused_name};

pub use crate::arithmetic::Comparison;
use dashu_int::IBig;
use semlab_syntax::Name;
pub use semlab_syntax::while_::Quantifier;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The values of variables.
pub type State = BTreeMap<Name, IBig>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Number(IBig),
    Variable(Name),
    Negate(Rc<Term>),
    Binary(Operator, Rc<Term>, Rc<Term>),
    /// 1 where the formula holds, and 0 elsewhere.
    Truth(Rc<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    Constant(bool),
    Compare(Comparison, Term, Term),
    Not(Rc<Formula>),
    And(Rc<[Formula]>),
    Or(Rc<[Formula]>),
    Implies(Rc<Formula>, Rc<Formula>),
    Quantified(Quantifier, Name, Rc<Formula>),
    /// `A1[x := x + 1]`: a long formula by its name, with a substitution that has yet to be made in it.
    Named(Rc<Abbreviation>, Rc<Substitution>),
}

#[derive(Debug, Eq)]
pub struct Abbreviation {
    pub name: Name,
    pub formula: Formula,
    pub variables: BTreeSet<Name>,
}

/// By name, since written out they can be exponentially long.
impl PartialEq for Abbreviation {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// The ways in which arithmetic on integers can go wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Danger {
    DivisionByZero,
    NegativeExponent,
}

impl Operator {
    /// How it could go wrong with this right operand, and the condition under which it does not.
    pub fn danger(self, right: &Term) -> Option<(Danger, Formula)> {
        let (danger, comparison) = match self {
            Operator::Divide | Operator::Modulo => (Danger::DivisionByZero, Comparison::Unequal),
            Operator::Power => (Danger::NegativeExponent, Comparison::AtLeast),
            Operator::Add | Operator::Subtract | Operator::Multiply => return None,
        };
        let is_safe = matches!(right, Term::Number(number) if comparison.holds(number.cmp(&IBig::ZERO)));
        (!is_safe).then(|| (danger, right.clone().is(comparison, Term::number(0))))
    }
}

/// The comparison that holds exactly where `comparison` does not.
pub fn opposite(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::AtLeast,
        Comparison::AtMost => Comparison::Greater,
        Comparison::Equal => Comparison::Unequal,
        Comparison::Unequal => Comparison::Equal,
        Comparison::AtLeast => Comparison::Less,
        Comparison::Greater => Comparison::AtMost,
    }
}

/// The comparison that says the same with its sides swapped.
pub fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::AtMost => Comparison::AtLeast,
        Comparison::AtLeast => Comparison::AtMost,
        Comparison::Greater => Comparison::Less,
        Comparison::Equal | Comparison::Unequal => comparison,
    }
}

impl Term {
    pub fn number(value: impl Into<IBig>) -> Term {
        Term::Number(value.into())
    }

    pub fn variable(name: &Name) -> Term {
        Term::Variable(name.clone())
    }

    pub fn binary(operator: Operator, left: Term, right: Term) -> Term {
        Term::Binary(operator, Rc::new(left), Rc::new(right))
    }

    pub fn is(self, comparison: Comparison, other: Term) -> Formula {
        Formula::Compare(comparison, self, other)
    }

    pub fn equals(self, other: Term) -> Formula {
        self.is(Comparison::Equal, other)
    }

    pub fn variables(&self) -> BTreeSet<Name> {
        let mut names = BTreeSet::new();
        self.collect_variables(&mut names);
        names
    }

    fn collect_variables(&self, names: &mut BTreeSet<Name>) {
        match self {
            Term::Number(_) => {}
            Term::Variable(name) => drop(names.insert(name.clone())),
            Term::Negate(operand) => operand.collect_variables(names),
            Term::Binary(_, left, right) => {
                [left, right].iter().for_each(|side| side.collect_variables(names))
            }
            Term::Truth(formula) => formula.collect_variables(names),
        }
    }

    fn size(&self) -> usize {
        match self {
            Term::Number(_) | Term::Variable(_) => 1,
            Term::Negate(operand) => 1 + operand.size(),
            Term::Binary(_, left, right) => 1 + left.size() + right.size(),
            Term::Truth(formula) => formula.size(),
        }
    }
}

impl Formula {
    pub const TRUE: Formula = Formula::Constant(true);
    pub const FALSE: Formula = Formula::Constant(false);

    /// The conjunction, flattened and without the parts that are `true`.
    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat = Vec::new();
        parts.into_iter().for_each(|part| flat.extend_from_slice(part.conjuncts()));
        if flat.len() > 1 { Formula::And(flat.into()) } else { flat.pop().unwrap_or(Formula::TRUE) }
    }

    /// The disjunction, flattened and without the parts that are `false`.
    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat = Vec::new();
        parts.into_iter().for_each(|part| flat.extend_from_slice(part.disjuncts()));
        if flat.len() > 1 { Formula::Or(flat.into()) } else { flat.pop().unwrap_or(Formula::FALSE) }
    }

    pub fn and(self, other: Formula) -> Formula {
        Formula::all([self, other])
    }

    pub fn implies(self, conclusion: Formula) -> Formula {
        Formula::Implies(Rc::new(self), Rc::new(conclusion))
    }

    pub fn negated(&self) -> Formula {
        match self {
            Formula::Constant(truth) => Formula::Constant(!truth),
            Formula::Compare(comparison, left, right) => {
                left.clone().is(opposite(*comparison), right.clone())
            }
            Formula::Not(formula) => Formula::clone(formula),
            _ => Formula::Not(Rc::new(self.clone())),
        }
    }

    pub fn for_all(name: Name, body: Formula) -> Formula {
        Formula::Quantified(Quantifier::Forall, name, Rc::new(body))
    }

    pub fn conjuncts(&self) -> &[Formula] {
        match self {
            Formula::Constant(true) => &[],
            Formula::And(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn disjuncts(&self) -> &[Formula] {
        match self {
            Formula::Constant(false) => &[],
            Formula::Or(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The free ones.
    pub fn variables(&self) -> BTreeSet<Name> {
        let mut names = BTreeSet::new();
        self.collect_variables(&mut names);
        names
    }

    fn collect_variables(&self, names: &mut BTreeSet<Name>) {
        match self {
            Formula::Constant(_) => {}
            Formula::Compare(_, left, right) => {
                [left, right].iter().for_each(|side| side.collect_variables(names))
            }
            Formula::Not(formula) => formula.collect_variables(names),
            Formula::And(parts) | Formula::Or(parts) => {
                parts.iter().for_each(|part| part.collect_variables(names))
            }
            Formula::Implies(premise, conclusion) => {
                [premise, conclusion].iter().for_each(|side| side.collect_variables(names));
            }
            Formula::Quantified(_, bound, body) => {
                let is_free_elsewhere = names.contains(bound);
                body.collect_variables(names);
                if !is_free_elsewhere {
                    names.remove(bound);
                }
            }
            Formula::Named(abbreviation, substitution) => {
                names.extend(
                    abbreviation.variables.iter().filter(|name| !substitution.contains_key(*name)).cloned(),
                );
                substitution.values().for_each(|term| term.collect_variables(names));
            }
        }
    }

    /// About the number of symbols that it takes to write.
    pub fn size(&self) -> usize {
        1 + match self {
            Formula::Constant(_) => 0,
            Formula::Compare(_, left, right) => left.size() + right.size(),
            Formula::Not(body) | Formula::Quantified(_, _, body) => body.size(),
            Formula::And(parts) | Formula::Or(parts) => parts.iter().map(Formula::size).sum(),
            Formula::Implies(premise, conclusion) => premise.size() + conclusion.size(),
            Formula::Named(_, substitution) => substitution.values().map(|term| 2 + term.size()).sum(),
        }
    }
}
