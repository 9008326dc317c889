//! The small steps: a strategy picks a redex, and a rule contracts it.

use super::scope::{Scope, church_numeral};
use super::substitution::{Names, Renaming, check_size, free_variables, make_room, rename, replace};
use crate::context::Strategy;
use crate::view::{Detour, DetourKind};
use semlab_syntax::pure::{Kind, Term, Turn, print};
use semlab_syntax::{Diagnostic, Name, Result};

/// The four strategies, as the answers to three questions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Order {
    /// Are a function and its argument reduced before the call?
    pub is_strict: bool,
    pub enters_lambdas: bool,
    pub enters_arguments: bool,
}

impl Order {
    pub const NORMAL: Order = Order { is_strict: false, enters_lambdas: true, enters_arguments: true };
    pub const APPLICATIVE: Order = Order { is_strict: true, enters_lambdas: true, enters_arguments: true };
    pub const NAME: Order = Order { is_strict: false, enters_lambdas: false, enters_arguments: false };
    pub const VALUE: Order = Order { is_strict: true, enters_lambdas: false, enters_arguments: true };

    pub fn of(strategy: Strategy) -> Order {
        match strategy {
            Strategy::Normal | Strategy::Need => Order::NORMAL,
            Strategy::Applicative => Order::APPLICATIVE,
            Strategy::Name => Order::NAME,
            Strategy::Value => Order::VALUE,
        }
    }
}

pub type Path = Vec<Turn>;

/// The first `most` redexes that `order` allows, in the order in which it would take them.
pub fn redexes(term: &Term, order: Order, scope: &Scope, bound: &[Name], most: usize) -> Vec<Path> {
    let mut search = Search { order, scope, most, bound: bound.to_vec(), path: vec![], found: vec![] };
    search.visit(term);
    search.found
}

struct Search<'a> {
    order: Order,
    scope: &'a Scope,
    most: usize,
    bound: Vec<Name>,
    path: Path,
    found: Vec<Path>,
}

impl Search<'_> {
    fn visit(&mut self, term: &Term) {
        match term.kind() {
            Kind::Var(name) => self.note(self.scope.defines(name) && !self.bound.contains(name)),
            Kind::Numeral(_) => self.note(true),
            //     e → e'
            // ──────────────
            // λx. e → λx. e'
            Kind::Lambda(parameter, body) if self.order.enters_lambdas => {
                self.bound.push(parameter.clone());
                self.enter(Turn::Body, body);
                self.bound.pop();
            }
            Kind::Lambda(..) => {}
            //    f → f'         a → a'
            // ──────────     ──────────
            // f a → f' a     f a → f a'
            Kind::Apply(function, argument) => {
                let is_redex = matches!(function.kind(), Kind::Lambda(..));
                self.note(is_redex && !self.order.is_strict);
                self.enter(Turn::Function, function);
                if self.order.enters_arguments {
                    self.enter(Turn::Argument, argument);
                }
                self.note(is_redex && self.order.is_strict);
            }
        }
    }

    fn enter(&mut self, turn: Turn, part: &Term) {
        if self.found.len() < self.most {
            self.path.push(turn);
            self.visit(part);
            self.path.pop();
        }
    }

    fn note(&mut self, is_redex: bool) {
        if is_redex && self.found.len() < self.most {
            self.found.push(self.path.clone());
        }
    }
}

/// One step at the redex that `path` leads to: its rule, and the term after it.
pub fn step(term: &Term, path: &[Turn], scope: &Scope) -> Result<(String, Term)> {
    let (roomy, renamed) = alpha(term, path, scope)?;
    if renamed.is_empty() {
        return contract(term, path, scope);
    }
    let mut changes: Vec<String> = renamed.iter().map(|(old, new)| format!("{old} to {new}")).collect();
    changes.dedup();
    changes.truncate(3);
    Ok((format!("alpha ({})", changes.join(", ")), roomy))
}

/// `λx. e → λx'. e[x'/x]`, for each binder that would capture a variable when the redex is contracted.
fn alpha(term: &Term, path: &[Turn], scope: &Scope) -> Result<(Term, Vec<Renaming>)> {
    let mut renamed = Vec::new();
    let redex = part(term, path);
    let roomy = match redex.kind() {
        Kind::Apply(function, argument) => {
            let (parameter, body) = as_lambda(function)?;
            let body = make_room(body, parameter, &free_variables(argument), &mut renamed)?;
            let function = function.with(Kind::Lambda(parameter.clone(), body));
            with_part(term, path, redex.with(Kind::Apply(function, argument.clone())))
        }
        Kind::Var(name) => {
            let incoming = scope.definition(name).map(|term| free_variables(&term)).unwrap_or_default();
            rename_along(term, path, &incoming, &mut renamed)
        }
        Kind::Numeral(_) | Kind::Lambda(..) => term.clone(),
    };
    Ok((roomy, renamed))
}

/// Captures, unless [`alpha`] has made room.
fn contract(term: &Term, path: &[Turn], scope: &Scope) -> Result<(String, Term)> {
    let (rule, result) = match part(term, path).kind() {
        // (λx. e) a → e[a/x]
        Kind::Apply(function, argument) => {
            let (parameter, body) = as_lambda(function)?;
            ("beta".to_owned(), replace(body, parameter, argument))
        }
        // name → e, where name = e
        Kind::Var(name) => (format!("unfold {name}"), scope.definition(name).ok_or_else(no_redex)?),
        // n → λf. λx. f (f ... x)
        Kind::Numeral(number) => (format!("unfold {number}"), church_numeral(*number)?),
        Kind::Lambda(..) => return Err(no_redex()),
    };
    let next = with_part(term, path, result);
    check_size(next.size())?;
    Ok((rule, next))
}

/// Every redex that `order` passes over, and every substitution that captures.
pub fn detours(term: &Term, order: Order, scope: &Scope) -> Result<Vec<Detour>> {
    const MOST: usize = 100;
    let chosen = redexes(term, order, scope, &[], 1).pop();
    let mut detours = Vec::new();
    for path in redexes(term, Order::NORMAL, scope, &[], MOST) {
        let (roomy, renamed) = alpha(term, &path, scope)?;
        // A step that is too large to show is not offered.
        let mut add = |kind, before: &Term| {
            if let Ok((rule, to)) = contract(before, &path, scope) {
                detours.push(Detour {
                    kind,
                    rule,
                    from: print::term_focused(term, &path),
                    to: print::term(&to),
                });
            }
        };
        // Where the strategy renames first, a student may rename and contract in one step.
        if chosen.as_ref() != Some(&path) || !renamed.is_empty() {
            add(DetourKind::OtherRedex, &roomy);
        }
        if let Some((captured, _)) = renamed.first() {
            add(DetourKind::Capture(captured.to_string()), term);
        }
    }
    Ok(detours)
}

fn as_lambda(term: &Term) -> Result<(&Name, &Term)> {
    if let Kind::Lambda(parameter, body) = term.kind() { Ok((parameter, body)) } else { Err(no_redex()) }
}

fn no_redex() -> Diagnostic {
    Diagnostic::error("there is no redex here")
}

fn part<'a>(term: &'a Term, path: &[Turn]) -> &'a Term {
    path.iter().fold(term, |term, turn| match (term.kind(), turn) {
        (Kind::Lambda(_, part), _) | (Kind::Apply(part, _), Turn::Function) | (Kind::Apply(_, part), _) => {
            part
        }
        (Kind::Var(_) | Kind::Numeral(_), _) => term,
    })
}

fn with_part(term: &Term, path: &[Turn], new: Term) -> Term {
    let Some((turn, rest)) = path.split_first() else { return new };
    map_part(term, *turn, |part| with_part(part, rest, new))
}

/// Renames the binders on `path` that are among `incoming`.
fn rename_along(term: &Term, path: &[Turn], incoming: &Names, renamed: &mut Vec<Renaming>) -> Term {
    let Some((turn, rest)) = path.split_first() else { return term.clone() };
    let mut term = term.clone();
    if let Kind::Lambda(parameter, body) = term.kind()
        && incoming.contains(parameter)
    {
        let (new, body) = rename(parameter, body, incoming);
        renamed.push((parameter.clone(), new.clone()));
        term = term.with(Kind::Lambda(new, body));
    }
    map_part(&term, *turn, |part| rename_along(part, rest, incoming, renamed))
}

fn map_part(term: &Term, turn: Turn, change: impl FnOnce(&Term) -> Term) -> Term {
    term.with(match (term.kind(), turn) {
        (Kind::Lambda(parameter, body), _) => Kind::Lambda(parameter.clone(), change(body)),
        (Kind::Apply(function, argument), Turn::Function) => Kind::Apply(change(function), argument.clone()),
        (Kind::Apply(function, argument), _) => Kind::Apply(function.clone(), change(argument)),
        (leaf, _) => leaf.clone(),
    })
}
