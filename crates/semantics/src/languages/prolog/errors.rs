//! The standard error terms, and the words for one that nothing caught.

use super::database::{Database, Module};
use super::eval::{Exception, Machine};
use super::terms::{Cell, Export};
use semlab_syntax::diagnostic::{listed, nearest, shortened};
use semlab_syntax::prolog::{Notation, Style, Term, print};
use semlab_syntax::{Diagnostic, Result};

impl Machine<'_> {
    /// `kind(Words..., Culprits...)`.
    pub fn error(&mut self, kind: &str, words: &[&str], culprits: &[Cell]) -> Exception {
        let mut arguments: Vec<Cell> = words.iter().map(|word| self.atom(word)).collect();
        arguments.extend(culprits);
        Exception::Error(self.term(kind, &arguments))
    }

    pub fn unbound(&mut self) -> Exception {
        self.error("instantiation_error", &[], &[])
    }

    /// An instantiation error, if `culprit` is a variable.
    pub fn type_error(&mut self, expected: &str, culprit: Cell) -> Exception {
        if culprit.is_variable() { self.unbound() } else { self.error("type_error", &[expected], &[culprit]) }
    }

    pub fn domain_error(&mut self, domain: &str, culprit: Cell) -> Exception {
        self.error("domain_error", &[domain], &[culprit])
    }

    pub fn static_procedure(&mut self, functor: Cell) -> Exception {
        let indicator = self.indicator(functor);
        self.error("permission_error", &["modify", "static_procedure"], &[indicator])
    }

    pub fn unknown_procedure(&mut self, functor: Cell) -> Exception {
        let indicator = self.indicator(functor);
        let procedure = self.atom("procedure");
        let formal = self.term("existence_error", &[procedure, indicator]);
        Exception::Ball(self.term("error", &[formal, indicator]))
    }

    /// Says in an error which built-in raised it.
    #[cold]
    pub fn signed(&mut self, exception: Exception, name: &str, arity: usize) -> Exception {
        let Exception::Error(formal) = exception else { return exception };
        if name.starts_with('$') {
            let nowhere = self.heap.variable();
            return Exception::Ball(self.term("error", &[formal, nowhere]));
        }
        let (system, functor) = (self.atom("system"), Cell::functor(self.atom(name).name(), arity));
        let indicator = self.indicator(functor);
        let place = self.term(":", &[system, indicator]);
        self.error_in(formal, place)
    }

    /// `error(Formal, context(Place, _))`.
    pub fn error_in(&mut self, formal: Cell, place: Cell) -> Exception {
        let message = self.heap.variable();
        let context = self.term("context", &[place, message]);
        Exception::Ball(self.term("error", &[formal, context]))
    }

    pub fn uncaught(&self, ball: Cell) -> Result<Diagnostic> {
        let export = Export { longest_list: 10, most_parts: 200, ..self.export() };
        let ball = export.readable(ball, "_")?;
        let show = |term: &Term| brief(term, &self.database.notation);
        let Some(("error", [formal, context])) = ball.parts() else {
            let report = Diagnostic::error(format!("unhandled exception: `{}`", show(&ball)));
            return Ok(report.hint("`catch(Goal, Ball, Recovery)` catches what `throw/1` throws"));
        };
        let mut report = explain(formal, self.database);
        if let Some(("context", [place, _])) = context.parts()
            && let Some((":", [_, indicator])) = place.parts()
            && let Some(("/", [Term::Atom(name), arity])) = indicator.parts()
            && !matches!(formal.parts(), Some(("permission_error", _)))
        {
            report.message += &format!(", in `{name}/{}`", show(arity));
        }
        Ok(report)
    }
}

pub fn brief(term: &Term, notation: &Notation) -> String {
    print(term, notation, Style::BRIEF).unwrap_or_default()
}

/// On one line, without its full stop.
pub fn clause_text(clause: &Term, notation: &Notation) -> String {
    match clause.parts() {
        Some((":-", [head, body])) if body.is_atom("true") => brief(head, notation),
        _ => brief(clause, notation),
    }
}

fn explain(formal: &Term, database: &Database) -> Diagnostic {
    let show = |term: &Term| brief(term, &database.notation);
    let words = |term: &Term| show(term).replace('_', " ");
    match formal.parts().unwrap_or_default() {
        ("instantiation_error", []) => Diagnostic::error("arguments are not sufficiently instantiated")
            .hint("a variable has no value yet where one is needed; goals run from left to right"),
        ("type_error", [kind, indicator]) if kind.is_atom("evaluable") => {
            Diagnostic::error(format!("type error: `{}` is not evaluable as arithmetic", show(indicator)))
                .hint("`is` and the comparisons of numbers take numbers; `=` and `==` take any terms")
        }
        ("type_error", [kind, culprit]) => {
            Diagnostic::error(format!("type error: expected {}, found `{}`", words(kind), show(culprit)))
        }
        ("domain_error", [domain, culprit]) => {
            Diagnostic::error(format!("domain error: expected {}, found `{}`", words(domain), show(culprit)))
        }
        ("evaluation_error", [kind]) if kind.is_atom("zero_divisor") => Diagnostic::error("division by zero"),
        ("evaluation_error", [kind]) => Diagnostic::error(format!("arithmetic error: {}", words(kind))),
        ("existence_error", [kind, indicator]) if kind.is_atom("procedure") => {
            unknown_predicate(indicator, database)
        }
        ("existence_error", [kind, file]) if kind.is_atom("source_sink") => {
            Diagnostic::error(format!("`{}` cannot be loaded", show(file))).hint(match file.parts() {
                Some(("library", _)) => {
                    "there is no such library here; the usual predicates on lists and text are built in"
                }
                _ => "`consult/1` works only as a whole entry or directive",
            })
        }
        ("existence_error", [kind, culprit]) => {
            Diagnostic::error(format!("there is no {} `{}`", words(kind), show(culprit)))
        }
        ("permission_error", [_, kind, indicator]) if kind.is_atom("static_procedure") => {
            cannot_change(indicator, database)
        }
        ("permission_error", [action, kind, culprit]) => Diagnostic::error(format!(
            "no permission to {} the {} `{}`",
            words(action),
            words(kind),
            show(culprit)
        )),
        ("format" | "syntax_error", [Term::Atom(message)]) => {
            let kind = if matches!(formal.parts(), Some(("format", _))) { "format" } else { "syntax" };
            Diagnostic::error(format!(
                "{kind} error: {}",
                message.replace("illegal_number", "expected a number")
            ))
        }
        _ => Diagnostic::error(format!("unhandled error: `{}`", show(formal))),
    }
}

/// The name and the arity in `name/2`.
fn read_indicator(indicator: &Term) -> (&str, usize) {
    match indicator.parts() {
        Some(("/", [Term::Atom(name), Term::Integer(arity)])) => (name, arity.try_into().unwrap_or(0)),
        _ => ("", 0),
    }
}

fn unknown_predicate(indicator: &Term, database: &Database) -> Diagnostic {
    let (name, arity) = read_indicator(indicator);
    let report = Diagnostic::error(format!("unknown predicate `{}/{arity}`", shortened(name, 60)));
    let names = |module| {
        database.visible().filter(move |known| known.module == module).map(|known| database.name(known))
    };
    let meant = if database.visible().any(|known| database.name(known) == name) {
        Some(name.to_owned())
    } else {
        nearest(name, names(Module::User)).or_else(|| nearest(name, names(Module::Library)))
    };
    let mut arities: Vec<usize> = database
        .visible()
        .filter(|known| Some(database.name(known)) == meant.as_deref())
        .map(|known| known.functor.arity())
        .collect();
    arities.sort_by_key(|known| known.abs_diff(arity));
    arities.dedup();
    let guesses: Vec<String> = meant
        .iter()
        .flat_map(|meant| arities.iter().take(2).map(move |arity| format!("`{meant}/{arity}`")))
        .collect();
    match (name, arity) {
        ("+" | "-" | "*" | "/" | "**" | "^" | "mod", 2) => {
            report.hint("arithmetic is a goal only with `is`, as in `X is 1 + 2`")
        }
        ("=>", 2) => report.hint("`>=` is greater than or equal, and `->` is if-then"),
        ("open" | "close" | "see" | "seen" | "tell" | "told", _) => {
            report.hint("there are no files here: a program reads and writes only the terminal")
        }
        ("make", 0) => report.hint("`:reload` loads the file again"),
        _ if guesses.is_empty() => report
            .hint("`:add fact.` adds a fact, and `:- dynamic name/1.` declares a predicate with no clauses"),
        _ => report.hint(format!("did you mean {}?", listed(&guesses, "or"))),
    }
}

fn cannot_change(indicator: &Term, database: &Database) -> Diagnostic {
    let (name, arity) = read_indicator(indicator);
    let is_users = database
        .user_predicates()
        .iter()
        .any(|own| database.name(own) == name && own.functor.arity() == arity);
    let kind = if is_users { "static procedure" } else { "built-in" };
    Diagnostic::error(format!("no permission to modify the {kind} `{name}/{arity}`")).hint(match name {
        _ if is_users => format!("declare it with `:- dynamic {name}/{arity}.`"),
        "->" => "a rule is written `head :- body.`, and a grammar rule `head --> body.`".to_owned(),
        "," => "each fact ends in a full stop, and a rule has one head".to_owned(),
        _ => "in a file a term is a clause, and a query starts with `?-`; a predicate of your own needs another name".to_owned(),
    })
}
