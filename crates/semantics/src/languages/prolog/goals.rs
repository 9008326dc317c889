//! The terms that the rules work on: trees with numbered variables, which a substitution copies.

use crate::unification;
use rustc_hash::FxHashMap;
use semlab_syntax::prolog::Term;
use semlab_syntax::{Diagnostic, Name, Result, limits};

/// Its function symbols are atoms, numbers and strings.
pub type Formula = unification::Term<Term>;
pub type Substitution = unification::Substitution<Term>;

/// A view gives up on goals of more parts.
pub const MOST_PARTS: usize = 20_000;

pub fn too_large() -> Diagnostic {
    Diagnostic::error("the terms have grown too large to show").hint("a plain query has no such limit")
}

pub fn atom(name: &str) -> Formula {
    Formula::apply(Term::atom(name), [])
}

/// The name and the arguments of an atom or a compound term.
pub fn parts(formula: &Formula) -> Option<(&str, &[Formula])> {
    match formula {
        Formula::Apply(Term::Atom(name), arguments) => Some((name, arguments)),
        _ => None,
    }
}

/// Every occurrence of a variable, from left to right.
pub fn occurrences<'a>(formulas: impl DoubleEndedIterator<Item = &'a Formula>) -> Result<Vec<usize>> {
    let (mut found, mut pending) = (Vec::new(), formulas.rev().collect::<Vec<_>>());
    for _ in 0..MOST_PARTS {
        match pending.pop() {
            Some(Formula::Variable(variable)) => found.push(*variable),
            Some(Formula::Apply(_, arguments)) => pending.extend(arguments.iter().rev()),
            None => return Ok(found),
        }
    }
    Err(too_large())
}

/// The conjunction of `goals`, which is `true` if there are none.
pub fn conjunction(goals: impl DoubleEndedIterator<Item = Term>) -> Term {
    goals.rev().reduce(|rest, goal| Term::compound(",", [goal, rest])).unwrap_or_else(|| Term::atom("true"))
}

/// The name of each variable, by its number.
#[derive(Default)]
pub struct Variables {
    names: Vec<Name>,
}

/// The variables of one clause or query.
pub type Renaming = FxHashMap<Name, usize>;

impl Variables {
    /// A variable that `renaming` lacks is new, and is called by its name and `suffix`.
    pub fn read(&mut self, term: &Term, renaming: &mut Renaming, suffix: &str) -> Result<Formula> {
        limits::poll()?;
        Ok(match term {
            Term::Variable(name) if &**name == "_" => Formula::Variable(self.fresh("_")),
            Term::Variable(name) => Formula::Variable(
                *renaming.entry(name.clone()).or_insert_with(|| self.fresh(&format!("{name}{suffix}"))),
            ),
            Term::Compound(compound) => {
                let arguments =
                    compound.arguments.iter().map(|argument| self.read(argument, renaming, suffix));
                Formula::Apply(Term::Atom(compound.name.clone()), arguments.collect::<Result<_>>()?)
            }
            _ => Formula::apply(term.clone(), []),
        })
    }

    pub fn fresh(&mut self, name: &str) -> usize {
        self.names.push(name.into());
        self.names.len() - 1
    }

    pub fn is_anonymous(&self, variable: usize) -> bool {
        &*self.names[variable] == "_"
    }

    pub fn name(&self, variable: usize) -> Name {
        if self.is_anonymous(variable) {
            format!("_G{variable}").into()
        } else {
            self.names[variable].clone()
        }
    }

    pub fn term(&self, formula: &Formula) -> Term {
        write(formula, &|variable| self.name(variable))
    }
}

/// What comes after the most parts that a view shows is `...`.
pub fn write(formula: &Formula, name: &dyn Fn(usize) -> Name) -> Term {
    fn within(formula: &Formula, name: &dyn Fn(usize) -> Name, parts: &mut usize) -> Term {
        *parts += 1;
        match formula {
            _ if *parts > MOST_PARTS => Term::atom("..."),
            Formula::Variable(variable) => Term::Variable(name(*variable)),
            Formula::Apply(Term::Atom(functor), arguments) => Term::compound(
                functor.clone(),
                arguments.iter().map(|argument| within(argument, name, parts)).collect::<Vec<_>>(),
            ),
            Formula::Apply(constant, _) => constant.clone(),
        }
    }
    within(formula, name, &mut 0)
}

/// The same for all goals that differ only in the names of their variables.
pub fn canonical(goals: &[&Formula]) -> Result<Term> {
    let mut numbers = FxHashMap::default();
    for variable in occurrences(goals.iter().copied())? {
        let next = numbers.len();
        numbers.entry(variable).or_insert(next);
    }
    Ok(conjunction(
        goals.iter().map(|goal| write(goal, &|variable| format!("V{}", numbers[&variable]).into())),
    ))
}
