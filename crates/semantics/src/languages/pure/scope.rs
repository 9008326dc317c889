//! What names stand for: the user's definitions, over the prelude.

use super::substitution::{Names, check_size, free_variables, replace, substitute};
use crate::definitions::{Definitions, Origin};
use semlab_syntax::limits::Limits;
use semlab_syntax::pure::{Entry, Kind, Term, parse_entry};
use semlab_syntax::{Name, Result, Snippet, limits};
use std::cell::OnceCell;
use std::collections::VecDeque;
use std::rc::Rc;

/// How many of the user's latest definitions a result is compared with.
const RECENT: usize = 100;

thread_local! {
    static PRELUDE: OnceCell<Rc<Definitions<Term>>> = const { OnceCell::new() };
}

/// Read when first needed. Only an alarm can stop the reading, and that ends the entry too.
fn prelude() -> Rc<Definitions<Term>> {
    PRELUDE.with(|cell| match cell.get() {
        Some(prelude) => prelude.clone(),
        None => read_prelude().map(|read| cell.get_or_init(|| Rc::new(read)).clone()).unwrap_or_default(),
    })
}

fn read_prelude() -> Option<Definitions<Term>> {
    let lines: Vec<&str> = include_str!("prelude.pure").lines().filter(|line| line.contains('=')).collect();
    let users_limits = limits::current();
    limits::set(Limits::DEFAULT);
    let entry = parse_entry(Snippet::unplaced(&lines.join(";")));
    limits::set(users_limits);
    let Ok(Entry::Definitions(all)) = entry else { return None };
    let mut prelude = Definitions::default();
    all.into_iter().for_each(|(name, term)| prelude.define(name, term, Origin::Typed));
    Some(prelude)
}

/// The user's definitions see each other in any order. The prelude's see only the prelude.
#[derive(Clone, Default)]
pub struct Scope {
    pub own: Definitions<Term>,
    recent: VecDeque<Name>,
}

impl Scope {
    pub fn define(&mut self, name: Name, term: Term, origin: Origin) {
        self.recent.retain(|known| *known != name);
        self.recent.push_front(name.clone());
        self.recent.truncate(RECENT);
        self.own.define(name, term, origin);
    }

    pub fn defines(&self, name: &str) -> bool {
        self.own.get(name).is_some() || prelude().get(name).is_some()
    }

    pub fn definition(&self, name: &str) -> Option<Term> {
        self.own.get(name).cloned().or_else(|| self.prelude_definition(name))
    }

    /// A name that the user has taken over is written out, so the term means the same when typed back in.
    fn prelude_definition(&self, name: &str) -> Option<Term> {
        let mut term = prelude().get(name)?.clone();
        for used in free_variables(&term).into_iter().filter(|used| self.own.get(used).is_some()) {
            term = replace(&term, &used, &self.prelude_definition(&used)?);
        }
        Some(term)
    }

    pub fn names(&self) -> Vec<Name> {
        self.own.names().cloned().chain(self.prelude_names()).collect()
    }

    /// The names that a result may be known by: the user's latest, then the prelude's.
    pub fn familiar_names(&self) -> Vec<Name> {
        let recent = self.recent.iter().rev().filter(|name| self.own.get(name).is_some());
        recent.cloned().chain(self.prelude_names()).collect()
    }

    fn prelude_names(&self) -> Vec<Name> {
        let is_visible = |name: &Name| self.own.get(name).is_none();
        prelude().iter().map(|(name, _)| name.clone()).filter(is_visible).collect()
    }

    /// The free names of every definition that unfolding `term` can lead to.
    pub fn reachable_names(&self, term: &Term) -> Names {
        let (mut found, mut pending) = (Names::default(), Vec::from_iter(free_variables(term)));
        while let Some(name) = pending.pop() {
            let used = self.definition(&name).map(|term| free_variables(&term)).unwrap_or_default();
            pending.extend(used.into_iter().filter(|used| found.insert(used.clone())));
        }
        found
    }

    /// With every definition written out. A recursive one keeps its own name inside.
    pub fn expand(&self, term: &Term) -> Result<Term> {
        self.expand_within(term, &mut Names::default())
    }

    fn expand_within(&self, term: &Term, open: &mut Names) -> Result<Term> {
        let mut expanded = term.clone();
        let mut names = Vec::from_iter(free_variables(term));
        names.sort();
        for name in names {
            limits::poll()?;
            if let Some(definition) = self.definition(&name)
                && open.insert(name.clone())
            {
                expanded = substitute(&expanded, &name, &self.expand_within(&definition, open)?)?;
                open.remove(&name);
            }
        }
        Ok(expanded)
    }
}

/// `λf. λx. f (f ... x)`
pub fn church_numeral(number: usize) -> Result<Term> {
    check_size(number.saturating_mul(2))?;
    let function = Term::var("f");
    let body = (0..number).fold(Term::var("x"), |inner, _| Term::apply(function.clone(), inner));
    Ok(Term::lambda("f", Term::lambda("x", body)))
}

/// With only variables, λs and applications left.
pub fn without_sugar(term: &Term) -> Result<Term> {
    let plain = match term.kind() {
        Kind::Var(_) => term.clone(),
        Kind::Numeral(number) => church_numeral(*number)?,
        Kind::Lambda(parameter, body) => term.with(Kind::Lambda(parameter.clone(), without_sugar(body)?)),
        Kind::Apply(function, argument) => Term::apply(without_sugar(function)?, without_sugar(argument)?),
    };
    check_size(plain.size())?;
    Ok(plain)
}
