//! The meaning of `pure`, the untyped λ-calculus.

mod eval;
mod nameless;
mod recognise;
mod reduction;
mod rules;
mod scope;
mod ski;
mod substitution;
mod typing;
mod views;
mod warnings;

use crate::answer::Answer;
use crate::context::{Context, Outcome, Strategy};
use crate::effects::Stack;
use crate::language::{About, Language, ViewKind};
use crate::languages::lambda::{Library, types};
use crate::stepping;
use crate::value::Value;
use crate::view::{Detour, Steps, View};
use eval::Normaliser;
use reduction::Reduction;
use rules::Order;
use scope::{Scope, without_sugar};
use semlab_syntax::pure::{DIALECT, Entry, Term, parse_entry, parse_term, print};
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text, diagnostic, entries, lexing, limits};
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Pure {
    scope: Rc<Scope>,
}

impl Language for Pure {
    fn about(&self) -> About<'_> {
        use ViewKind::*;
        About {
            name: "pure",
            summary: "the untyped λ-calculus, with Church encodings",
            example: "twice = \\f x. f (f x)\ntwice succ 1",
            extensions: &["lam", "lc"],
            strategies: &[Strategy::Normal, Strategy::Applicative, Strategy::Name, Strategy::Value],
            views: &[Tokens, Ast, Tree, Desugar, Rpn, Depth, Steps, Derive, Type, Infer, Ski, DeBruijn],
            has_effects: false,
        }
    }

    fn fork(&self) -> Box<dyn Language> {
        Box::new(self.clone())
    }

    fn split<'a>(&mut self, file: Snippet<'a>, _: &mut Library) -> Vec<Snippet<'a>> {
        entries::split(file, &DIALECT, is_incomplete)
    }

    fn is_incomplete(&self, entry: &str, _: &Library) -> bool {
        is_incomplete(Snippet::unplaced(entry))
    }

    fn enter(&mut self, entry: Snippet, context: &mut Context) -> Result<Outcome> {
        match parse_entry(entry)? {
            Entry::Definitions(definitions) => {
                let mut names = Vec::new();
                for (name, term) in &definitions {
                    names.push(name.to_string());
                    Rc::make_mut(&mut self.scope).define(name.clone(), term.clone(), context.origin);
                }
                // In a file, what a definition lacks may yet follow.
                if !context.in_file {
                    definitions.iter().for_each(|(_, term)| self.warn(term, context));
                }
                Ok(Outcome::Defined(names))
            }
            _ if !context.runs_programs => Ok(Outcome::Defined(vec![])),
            program => {
                terms(program.clone())?.iter().for_each(|term| self.warn(term, context));
                self.answer(program, context).map(Outcome::Answered)
            }
        }
    }

    fn run(&self, program: Snippet, context: &mut Context) -> Result<Answer> {
        self.answer(parse_entry(program)?, context)
    }

    fn view(&self, kind: ViewKind, argument: Snippet, context: &mut Context) -> Result<View> {
        if kind == ViewKind::Tokens {
            return views::tokens(argument).map(View::line);
        }
        match &terms(parse_entry(argument)?)?[..] {
            [term] => self.view_term(kind, term, context),
            sides => {
                let titled =
                    |(term, title): (&Term, &str)| Ok(self.view_term(kind, term, context)?.titled(title));
                sides
                    .iter()
                    .zip(["left side", "right side"])
                    .map(titled)
                    .collect::<Result<_>>()
                    .map(View::Parts)
            }
        }
    }

    fn steps(&self, program: Snippet, context: &mut Context) -> Result<Steps> {
        self.reduce(&parse_term(program)?, context, stepping::steps)
    }

    fn normalise(&self, term: Snippet, _: &Library) -> Result<String> {
        views::fingerprint(&parse_term(term)?)
    }

    fn detours(&self, term: Snippet, context: &mut Context) -> Result<Vec<Detour>> {
        rules::detours(&parse_term(term)?, Order::of(context.strategy), &self.scope)
    }

    fn forget_loaded(&mut self) {
        Rc::make_mut(&mut self.scope).own.forget_loaded();
    }

    fn definitions(&self, _: &Library) -> Vec<Text> {
        self.scope.own.iter().map(|(name, term)| equation(name, term)).collect()
    }

    fn describe(&self, name: &str, _: &Context) -> Option<Vec<Text>> {
        let origin = if self.scope.own.get(name).is_some() { "" } else { " -- in the prelude" };
        Some(vec![equation(name, &self.scope.definition(name)?).with(Role::Comment, origin)])
    }

    fn names(&self, _: &Library) -> Vec<String> {
        let keywords = DIALECT.keywords.iter().map(|keyword| (*keyword).to_owned());
        self.scope.names().iter().map(|name| name.to_string()).chain(keywords).collect()
    }

    fn roles(&self, text: &str) -> Vec<(Range<usize>, Role)> {
        lexing::roles(text, &DIALECT)
    }
}

impl Pure {
    fn warn(&self, term: &Term, context: &mut Context) {
        warnings::warning(term, &self.scope).into_iter().for_each(|warning| context.host.report(warning));
    }

    fn answer(&self, program: Entry, context: &Context) -> Result<Answer> {
        match program {
            Entry::Program(term) => answer(&term, Order::of(context.strategy), &self.scope),
            // Normal order finds a normal form whenever there is one, so the strategy has no say here.
            Entry::Comparison(left, right) => {
                let mut normaliser = Normaliser::new(&self.scope);
                let left = normaliser.normalise(&left, Order::NORMAL)?;
                let right = normaliser.normalise(&right, Order::NORMAL)?;
                Answer::of(Value::Bool(nameless::are_alike(&left, &right)))
            }
            Entry::Definitions(_) => Err(not_a_term()),
        }
    }

    fn view_term(&self, kind: ViewKind, term: &Term, context: &mut Context) -> Result<View> {
        let written_out = || without_sugar(&self.scope.expand(term)?);
        Ok(match kind {
            ViewKind::Ast => View::line(print::constructors(term)),
            ViewKind::Tree => View::Trees(vec![views::tree(term)?]),
            ViewKind::Rpn => View::line(views::tree(term)?.reverse_polish()),
            ViewKind::Depth => View::line(views::tree(term)?.depth().to_string()),
            ViewKind::Desugar => View::line(print::term(&written_out()?)),
            ViewKind::Ski => View::line(print::term(&ski::translate(&written_out()?)?)),
            ViewKind::DeBruijn => View::line(views::de_bruijn(&written_out()?)?),
            ViewKind::Type => {
                let type_ = types::type_of_open(&typing::translate(term, &self.scope)?, context)?;
                View::line(print::term(term).with(Role::Operator, " :: ").then(type_))
            }
            ViewKind::Infer => types::infer_view_open(&typing::translate(term, &self.scope)?, context)?,
            ViewKind::Steps => View::Steps(self.reduce(term, context, stepping::steps)?),
            ViewKind::Derive => self.reduce(term, context, stepping::derive)?,
            _ => return Err(self.lacks("such view")),
        })
    }

    /// Runs a driver with no effect, whichever the session has.
    fn reduce<T>(
        &self,
        term: &Term,
        context: &mut Context,
        driver: fn(Reduction, &mut Context) -> Result<T>,
    ) -> Result<T> {
        let reduction = Reduction::new(term.clone(), Order::of(context.strategy), self.scope.clone());
        let stack = Stack::new("identity", context.library)?;
        driver(reduction, &mut Context::new(stack, context.settings, context.library, context.host))
    }
}

/// The term at which `order` stops, then in a comment what it is known as.
fn answer(term: &Term, order: Order, scope: &Scope) -> Result<Answer> {
    /// For a look past the λ at which a weak strategy stops.
    const FUEL: usize = 100_000;
    let mut normaliser = Normaliser::new(scope);
    let result = normaliser.normalise(term, order).map_err(explain_divergence)?;
    let mut line = print::term(&nameless::with_names(&result, &normaliser.symbols)).to_string();
    let further = (!order.enters_lambdas)
        .then(|| normaliser.normalise_within(term, Order::NORMAL, FUEL).ok())
        .flatten();
    limits::poll()?;
    let normal_form = further.as_ref().unwrap_or(&result);
    let names = recognise::known_as(normal_form, scope, &mut normaliser)?.join(", ");
    if !names.is_empty() {
        let verb = if nameless::are_alike(normal_form, &result) { "" } else { "reduces to " };
        line += &format!(" -- {verb}{names}");
    } else if result.len() > print::LARGEST_SHOWN {
        line += &format!(" -- {} symbols in all", result.len());
    }
    Ok(Answer { lines: vec![line], ..Answer::default() })
}

fn explain_divergence(mut error: Diagnostic) -> Diagnostic {
    if error.kind == diagnostic::Kind::Limit("memory") {
        error.hints.truncate(1);
        return error.hint("this strategy may never reach a normal form; `:steps` shows how the term grows");
    }
    error
}

/// The term of a program, or the two sides of a comparison.
fn terms(entry: Entry) -> Result<Vec<Term>> {
    match entry {
        Entry::Program(term) => Ok(vec![term]),
        Entry::Comparison(left, right) => Ok(vec![left, right]),
        Entry::Definitions(_) => Err(not_a_term()),
    }
}

fn not_a_term() -> Diagnostic {
    Diagnostic::error("expected a term").hint("enter a definition by itself, then use its name")
}

fn is_incomplete(entry: Snippet) -> bool {
    parse_entry(entry).is_err_and(|error| error.is_incomplete())
}

fn equation(name: &str, term: &Term) -> Text {
    Text::of(Role::Name, name).with(Role::Operator, " = ").then(print::term(term))
}
