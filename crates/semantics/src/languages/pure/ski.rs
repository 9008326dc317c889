//! `:ski`: bracket abstraction, which trades every λ for the combinators S, K and I.

use super::substitution::{check_size, is_free_in};
use semlab_syntax::Result;
use semlab_syntax::pure::{Kind, Term};

pub fn translate(term: &Term) -> Result<Term> {
    Ok(unmark(&eliminate(term)?))
}

fn eliminate(term: &Term) -> Result<Term> {
    let translated = match term.kind() {
        Kind::Var(_) | Kind::Numeral(_) => term.clone(),
        Kind::Lambda(parameter, body) => bracket(parameter, &eliminate(body)?)?,
        Kind::Apply(function, argument) => Term::apply(eliminate(function)?, eliminate(argument)?),
    };
    check_size(translated.size())?;
    Ok(translated)
}

/// `[x] e`: a term with no `x` that, applied to `x`, gives `e`.
fn bracket(variable: &str, term: &Term) -> Result<Term> {
    check_size(term.size())?;
    // [x] e = K e, if x is not free in e
    if !is_free_in(variable, term) {
        return Ok(Term::apply(combinator("K"), term.clone()));
    }
    Ok(match term.kind() {
        // [x] f x = f, if x is not free in f
        Kind::Apply(function, argument) if argument.size() == 1 && !is_free_in(variable, function) => {
            function.clone()
        }
        // [x] f a = S ([x] f) ([x] a)
        Kind::Apply(function, argument) => Term::apply(
            Term::apply(combinator("S"), bracket(variable, function)?),
            bracket(variable, argument)?,
        ),
        // [x] x = I
        _ => combinator("I"),
    })
}

/// No name starts with this, so a parameter called `K` is not mistaken for the combinator.
const MARK: char = '#';

fn combinator(name: &str) -> Term {
    Term::var(format!("{MARK}{name}"))
}

fn unmark(term: &Term) -> Term {
    match term.kind() {
        Kind::Var(name) => Term::var(name.trim_start_matches(MARK)),
        Kind::Apply(function, argument) => Term::apply(unmark(function), unmark(argument)),
        Kind::Numeral(_) | Kind::Lambda(..) => term.clone(),
    }
}
