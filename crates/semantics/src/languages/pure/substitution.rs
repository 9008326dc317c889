//! Substitution in two halves: rename the binders that would capture (α), then replace.

use rustc_hash::FxHashSet;
use semlab_syntax::pure::{Kind, Term};
use semlab_syntax::{Diagnostic, Name, Result, limits};

pub type Names = FxHashSet<Name>;

/// The most nodes that a view works on. A few steps can make a term of any size.
pub const LARGEST_TERM: usize = 200_000;

pub fn check_size(size: usize) -> Result<()> {
    if size <= LARGEST_TERM {
        return limits::poll();
    }
    Err(Diagnostic::error(format!("the term grows past {LARGEST_TERM} symbols, which is too large to show"))
        .hint("a plain run has no such bound"))
}

pub fn free_variables(term: &Term) -> Names {
    fn collect(term: &Term, bound: &mut Names, free: &mut Names) {
        match term.kind() {
            Kind::Var(name) if !bound.contains(name) => _ = free.insert(name.clone()),
            Kind::Var(_) | Kind::Numeral(_) => {}
            Kind::Lambda(parameter, body) => {
                let is_new = bound.insert(parameter.clone());
                collect(body, bound, free);
                if is_new {
                    bound.remove(parameter);
                }
            }
            Kind::Apply(function, argument) => {
                collect(function, bound, free);
                collect(argument, bound, free);
            }
        }
    }
    let mut free = Names::default();
    collect(term, &mut Names::default(), &mut free);
    free
}

pub fn is_free_in(name: &str, term: &Term) -> bool {
    match term.kind() {
        Kind::Var(other) => **other == *name,
        Kind::Numeral(_) => false,
        Kind::Lambda(parameter, body) => **parameter != *name && is_free_in(name, body),
        Kind::Apply(function, argument) => is_free_in(name, function) || is_free_in(name, argument),
    }
}

fn mentions(term: &Term, name: &str) -> bool {
    match term.kind() {
        Kind::Var(other) => **other == *name,
        Kind::Numeral(_) => false,
        Kind::Lambda(parameter, body) => **parameter == *name || mentions(body, name),
        Kind::Apply(function, argument) => mentions(function, name) || mentions(argument, name),
    }
}

/// `x'`, `x''`, `x1`, `x2`...: the first that is not taken.
pub fn fresh(name: &str, is_taken: impl Fn(&str) -> bool) -> Name {
    let stem = name.trim_end_matches('\'');
    let primed = ["'", "''"].into_iter().map(|primes| format!("{stem}{primes}"));
    let mut candidates = primed.chain((1..).map(|number: u64| format!("{stem}{number}")));
    candidates.find(|candidate| !is_taken(candidate)).unwrap_or_default().into()
}

/// `λx. e =α λx'. e[x'/x]`, where `x'` is new to `e` and not among `avoided`.
pub fn rename(parameter: &Name, body: &Term, avoided: &Names) -> (Name, Term) {
    let new = fresh(parameter, |new| new == &**parameter || avoided.contains(new) || mentions(body, new));
    let body = replace(body, parameter, &Term::var(new.clone()));
    (new, body)
}

/// `term[argument/name]`, with no thought of capture.
pub fn replace(term: &Term, name: &str, argument: &Term) -> Term {
    match term.kind() {
        Kind::Var(other) if **other == *name => argument.clone(),
        Kind::Lambda(parameter, body) if **parameter != *name => {
            term.with(Kind::Lambda(parameter.clone(), replace(body, name, argument)))
        }
        Kind::Apply(left, right) => {
            term.with(Kind::Apply(replace(left, name, argument), replace(right, name, argument)))
        }
        Kind::Var(_) | Kind::Numeral(_) | Kind::Lambda(..) => term.clone(),
    }
}

/// A binder's old name and its new one.
pub type Renaming = (Name, Name);

/// Renames each binder of `term` that would capture one of `incoming` if they were put in for `name`.
pub fn make_room(term: &Term, name: &str, incoming: &Names, renamed: &mut Vec<Renaming>) -> Result<Term> {
    limits::poll()?;
    Ok(match term.kind() {
        Kind::Lambda(parameter, body) if **parameter != *name => {
            let (mut parameter, mut body) = (parameter.clone(), body.clone());
            if incoming.contains(&parameter) && is_free_in(name, &body) {
                let old = parameter;
                (parameter, body) = rename(&old, &body, incoming);
                renamed.push((old, parameter.clone()));
            }
            term.with(Kind::Lambda(parameter, make_room(&body, name, incoming, renamed)?))
        }
        Kind::Apply(left, right) => term.with(Kind::Apply(
            make_room(left, name, incoming, renamed)?,
            make_room(right, name, incoming, renamed)?,
        )),
        Kind::Var(_) | Kind::Numeral(_) | Kind::Lambda(..) => term.clone(),
    })
}

/// `term[argument/name]`, avoiding capture.
pub fn substitute(term: &Term, name: &str, argument: &Term) -> Result<Term> {
    let roomy = make_room(term, name, &free_variables(argument), &mut vec![])?;
    let result = replace(&roomy, name, argument);
    check_size(result.size())?;
    Ok(result)
}
