//! Why two types must agree, and the words for when they do not.

use super::inference::Environment;
use super::show::Naming;
use super::store::{Conflict, Store, Type};
use crate::languages::lambda::{self, Library};
use semlab_syntax::diagnostic::{counted, listed, shortened};
use semlab_syntax::{Diagnostic, Name, Span};

/// `expected = found`
#[derive(Clone, Copy)]
pub struct Constraint {
    pub expected: Type,
    pub found: Type,
    /// The phrase that gives rise to it.
    pub place: Span,
    pub reason: Reason,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    /// An argument has the type of its parameter.
    Argument {
        function: Span,
    },
    /// What is applied is a function from the type of its argument.
    Applied {
        function: Span,
    },
    Test,
    Branches,
    Elements,
    Negation,
    Pattern,
    Result,
    Signature,
    Sequence,
    Mapping,
}

impl Reason {
    pub fn text(self) -> &'static str {
        match self {
            Reason::Argument { .. } => "an argument fits its parameter",
            Reason::Applied { .. } => "what is applied is a function",
            Reason::Test => "a test is a Bool",
            Reason::Branches => "both branches of an if have one type",
            Reason::Elements => "all elements of a list have one type",
            Reason::Negation => "only a number has a negative",
            Reason::Pattern => "a pattern fits what it matches",
            Reason::Result => "a right side has the result's type",
            Reason::Signature => "a signature must hold",
            Reason::Sequence => ">> stands for the >>= in scope",
            Reason::Mapping => "a mapped function takes the elements of its container",
        }
    }
}

/// Words types for one report, in which a variable keeps its name.
struct Wording<'a> {
    store: &'a Store,
    naming: Naming,
}

impl Wording<'_> {
    fn of(&mut self, type_: Type) -> String {
        format!("`{}`", shortened(&self.naming.solved(self.store, type_).to_string(), 200))
    }
}

pub fn mismatch(
    store: &Store,
    constraint: Constraint,
    conflict: Conflict,
    sequences_effects: bool,
) -> Diagnostic {
    let mut words = Wording { store, naming: Naming::default() };
    let constraint = as_argument(store, constraint);
    let Constraint { expected, found, place, reason } = constraint;
    let (wanted, given) = match conflict {
        Conflict::Clash { expected, found } => (expected, found),
        Conflict::Infinite { variable, within } => return infinite(&mut words, constraint, variable, within),
    };
    let (whole_expected, whole_found) = (words.of(expected), words.of(found));
    if let Reason::Applied { function } = reason {
        let report = Diagnostic::error(format!("type mismatch: expected a function, found {whole_expected}"))
            .at(function, format!("this is {whole_expected}"))
            .at(place, "but it is given this argument")
            .hint("is there an argument too many, or an operator or a comma missing?");
        return also_at(report, store.origin(wanted), format!("{whole_expected} comes from here"));
    }
    let report = Diagnostic::error(format!("type mismatch: expected {whole_expected}, found {whole_found}"))
        .at(place, format!("this is {whole_found}"));
    let report =
        also_at(report, store.origin(wanted), format!("{} is expected because of this", words.of(wanted)));
    let report = also_at(report, store.origin(given), format!("{} comes from here", words.of(given)));
    let report = match reason {
        Reason::Argument { function } => also_at(report, function, format!("this takes {whole_expected}")),
        _ => report.hint(reason.text()),
    };
    advice(store, wanted, given, sequences_effects).into_iter().fold(report, Diagnostic::hint)
}

/// If what is applied has turned out to be a function, the fault lies with its argument.
fn as_argument(store: &Store, constraint: Constraint) -> Constraint {
    let parameter = |function| store.as_function(store.resolve(function)).map(|(parameter, _)| parameter);
    match (constraint.reason, parameter(constraint.expected), parameter(constraint.found)) {
        (Reason::Applied { function }, Some(expected), Some(found)) => {
            Constraint { expected, found, reason: Reason::Argument { function }, ..constraint }
        }
        _ => constraint,
    }
}

/// A further place, unless it overlaps one that the report has.
fn also_at(report: Diagnostic, span: Span, label: String) -> Diagnostic {
    let overlaps = |(other, _): &(Span, String)| span.start < other.end && other.start < span.end;
    if report.labels.iter().any(overlaps) { report } else { report.at(span, label) }
}

fn infinite(words: &mut Wording, constraint: Constraint, variable: Type, within: Type) -> Diagnostic {
    let (variable, within) = (words.of(variable), words.of(within));
    let report =
        Diagnostic::error(format!("this needs an infinite type: {variable} would have to equal {within}"));
    let (expected, found) = (words.of(constraint.expected), words.of(constraint.found));
    match constraint.reason {
        Reason::Applied { function } => report
            .at(function, format!("this is {expected}"))
            .at(constraint.place, format!("to take this argument, it must be {found}")),
        _ => report.at(constraint.place, format!("this is {found}, where {expected} is expected")),
    }
    .hint("no type can contain itself: this is the occurs check")
}

fn advice(store: &Store, expected: Type, found: Type, sequences_effects: bool) -> Option<&'static str> {
    let either = |names: &[&str]| {
        [expected, found].iter().any(|side| store.name(*side).is_some_and(|name| names.contains(&name)))
    };
    Some(if either(&["Int"]) && either(&["Float"]) {
        "`fromIntegral` makes a `Float` of an `Int`, `round` goes back, and `div` divides integers"
    } else if sequences_effects && either(&["Maybe", "Either"]) {
        "the built-in `return` is `a -> a`, and `>>=` is `a -> (a -> b) -> b`: define your own for this type"
    } else if store.name(found) == Some("->") {
        "a function is there in place of its result: is an argument missing?"
    } else if either(&["Char"]) && either(&["[]"]) {
        "'a' is a `Char` and \"a\" is a `String`; `:` adds an element to a list, and `++` joins two lists"
    } else {
        return None;
    })
}

/// The variable at `index` of a signature has become something more definite.
pub fn too_general(
    store: &Store,
    variables: &[(Name, Type)],
    index: usize,
    signature: Span,
    definition: Span,
) -> Diagnostic {
    let (name, variable) = &variables[index];
    let naming = Naming::keeping(store, variables);
    let actual = Wording { store, naming }.of(*variable);
    Diagnostic::error(format!("type mismatch: the signature is too general, since `{name}` must be {actual}"))
        .at(signature, format!("this promises any type `{name}`"))
        .at(definition, format!("this needs {actual}"))
}

pub fn in_definition(mut mistake: Diagnostic, names: &[Name]) -> Diagnostic {
    let names: Vec<String> = names.iter().take(3).map(|name| format!("`{name}`")).collect();
    mistake.message = format!("{}, in the definition of {}", mistake.message, listed(&names, "or"));
    mistake
}

pub fn unbound(name: &str, span: Span, environment: &Environment, library: &Library) -> Diagnostic {
    let locals = environment.entries.iter().map(|(local, _)| local.clone());
    let fault = lambda::errors::unbound(name, locals, library);
    fault
        .hint
        .into_iter()
        .fold(Diagnostic::error(fault.message).at(span, "nothing defines this"), Diagnostic::hint)
}

pub fn unknown_constructor(name: &str, span: Span, library: &Library) -> Diagnostic {
    let report = Diagnostic::error(format!("unknown constructor {name}"));
    if library.data_types().named(name).is_some() {
        return report
            .at(span, "this is a type, not a value")
            .hint(format!("`:info {name}` lists its constructors"));
    }
    report.at(span, "no `data` declares this").suggest(name, library.data_types().constructor_names())
}

pub fn pattern_arity(name: &str, takes: usize, given: usize, span: Span) -> Diagnostic {
    Diagnostic::error(format!(
        "`{name}` takes {}, but this pattern gives it {given}",
        counted(takes, "argument")
    ))
    .at(span, "in this pattern")
}

pub fn too_large() -> Diagnostic {
    Diagnostic::error("the types here are too large to work out").hint(
        "each `let` can double the size of a type; the program can still be run with `:set typecheck off`",
    )
}
