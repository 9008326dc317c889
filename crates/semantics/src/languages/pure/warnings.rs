//! Any name is a valid free variable, so a slip makes no error. These catch the usual ones.

use super::scope::Scope;
use super::substitution::{free_variables, is_free_in};
use semlab_syntax::diagnostic::nearest;
use semlab_syntax::pure::print::LARGEST_SHOWN;
use semlab_syntax::pure::{Kind, Term};
use semlab_syntax::{Diagnostic, Name};

/// A shorter name is close to too many others.
const SHORTEST_MISSPELT: usize = 4;

/// The first likely slip in `term`.
pub fn warning(term: &Term, scope: &Scope) -> Option<Diagnostic> {
    let has_free_variable = || free_variables(term).iter().any(|name| !scope.defines(name));
    (term.size() <= LARGEST_SHOWN && has_free_variable()).then(|| search(term, scope, &mut vec![]))?
}

fn search(term: &Term, scope: &Scope, bound: &mut Vec<Name>) -> Option<Diagnostic> {
    match term.kind() {
        Kind::Var(name) if bound.contains(name) || scope.defines(name) => None,
        Kind::Var(name) => {
            let report = Diagnostic::warning(format!("`{name}` is a free variable"))
                .at(term.span(), "nothing defines this");
            if matches!(&**name, "then" | "else") {
                return Some(report.hint("`if` is a function here: write `if test a b`"));
            }
            if name.chars().all(|letter| bound.contains(&letter.to_string().into())) {
                return Some(report.hint(format!("an application needs spaces: `{}`", spaced(name))));
            }
            let known = (name.len() >= SHORTEST_MISSPELT).then(|| scope.familiar_names())?;
            Some(report.hint(format!("did you mean `{}`?", nearest(name, known)?)))
        }
        Kind::Numeral(_) => None,
        Kind::Lambda(parameter, body) => {
            let is_loose = |letter: char| {
                let letter: Name = letter.to_string().into();
                is_free_in(&letter, body) && !bound.contains(&letter) && !scope.defines(&letter)
            };
            let is_letters = parameter.len() <= 3 && parameter.chars().all(char::is_alphabetic);
            if is_letters && !is_free_in(parameter, body) && parameter.chars().any(is_loose) {
                let report = Diagnostic::warning(format!("`{parameter}` is one parameter"))
                    .at(term.span(), "it is never used");
                return Some(report.hint(format!("for several, write `λ{}.`", spaced(parameter))));
            }
            bound.push(parameter.clone());
            let found = search(body, scope, bound);
            bound.pop();
            found
        }
        Kind::Apply(function, argument) => {
            search(function, scope, bound).or_else(|| search(argument, scope, bound))
        }
    }
}

fn spaced(letters: &str) -> String {
    letters.chars().map(String::from).collect::<Vec<_>>().join(" ")
}
