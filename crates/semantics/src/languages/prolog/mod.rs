//! The meaning of `prolog`: Horn clauses, with the everyday built-ins of SWI-Prolog.
//!
//! `rules` is resolution as a slide has it: it grows the tree of `search`, which the views draw. `eval` is the engine
//! that answers queries, with its `terms`, its `database` of clauses, `builtins` in Rust and a `library` in Prolog.

mod answers;
mod builtins;
mod console;
mod consult;
mod database;
mod errors;
mod eval;
mod files;
mod goals;
mod library;
mod rules;
mod search;
mod terms;
mod views;

use crate::context::{Context, Outcome, Recorder};
use crate::definitions::Origin;
use crate::language::{About, Language, ViewKind};
use crate::languages::lambda::Library;
use crate::view::{Steps, View};
use consult::Entry;
use database::{Database, Module, Predicate};
use eval::Machine;
use search::{Node, Search};
use semlab_syntax::diagnostic::Kind;
use semlab_syntax::prolog::{self, Notation, Style, Term, highlight, parse_sentence, parse_term};
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text};
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Prolog {
    /// `None` until the first entry, so that starting up reads no library.
    database: Option<Rc<Database>>,
}

impl Language for Prolog {
    fn about(&self) -> About<'_> {
        use ViewKind::{Ast, Derive, Desugar, Steps, Tokens, Tree, Unify};
        About {
            name: "prolog",
            summary: "Horn clauses and resolution, with SWI-Prolog's syntax",
            example: ":add parent(ann, bob).\n:add parent(bob, eve).\ngrandparent(X, Z) :- parent(X, Y), parent(Y, Z).\ngrandparent(ann, Who).",
            extensions: &["pl"],
            strategies: &[],
            views: &[Tokens, Ast, Tree, Desugar, Steps, Derive, Unify],
            has_effects: false,
        }
    }

    fn fork(&self) -> Box<dyn Language> {
        Box::new(self.clone())
    }

    fn split<'a>(&mut self, file: Snippet<'a>, _: &mut Library) -> Vec<Snippet<'a>> {
        let mut entries = prolog::split(file);
        let waits_for_the_rest = |entry: &Snippet| {
            entry.text.strip_prefix(":-").is_some_and(|goal| goal.trim_start().starts_with("initialization"))
        };
        entries.sort_by_key(waits_for_the_rest);
        entries
    }

    fn is_incomplete(&self, entry: &str, _: &Library) -> bool {
        let last = prolog::split(Snippet::unplaced(entry)).pop();
        last.is_some_and(|last| parse_term(last, &self.notation()).is_err_and(|error| error.is_incomplete()))
    }

    fn enter(&mut self, entry: Snippet, context: &mut Context) -> Result<Outcome> {
        let database = self.database()?;
        Rc::make_mut(self.database.insert(database))
            .transaction(|database| consult::enter(database, entry, context))
    }

    fn view(&self, kind: ViewKind, argument: Snippet, context: &mut Context) -> Result<View> {
        let notation = self.notation();
        let term = || parse_term(argument, &notation);
        match kind {
            ViewKind::Tokens => views::tokens(argument),
            ViewKind::Ast => views::ast(&term()?, &notation),
            ViewKind::Tree => Ok(View::Trees(vec![views::tree(&term()?, &notation, 0)?])),
            ViewKind::Desugar => {
                let clause = self.on_a_copy(|machine| machine.as_rule(&term()?))?;
                Ok(View::lines(prolog::listing(&clause, &notation)?.lines().map(highlight)))
            }
            ViewKind::Unify => views::unification(&self.query(argument)?, &notation),
            ViewKind::Steps => self.steps(argument, context).map(View::Steps),
            ViewKind::Derive => {
                let (nodes, Steps { result, diagnostics, .. }) = self.search(argument, context)?;
                diagnostics.into_iter().for_each(|diagnostic| context.host.report(diagnostic));
                Ok(View::Parts(vec![View::Trees(views::sld_tree(&nodes)), View::lines(result)]))
            }
            _ => Err(self.lacks("such view")),
        }
    }

    fn steps(&self, program: Snippet, context: &mut Context) -> Result<Steps> {
        self.search(program, context).map(|(_, steps)| steps)
    }

    fn normalise(&self, term: Snippet, _: &Library) -> Result<String> {
        let query = goals::Variables::default().read(&self.query(term)?, &mut Default::default(), "")?;
        let resolvent = rules::body(&query, 0);
        let canonical = goals::canonical(&resolvent.iter().map(|goal| &goal.formula).collect::<Vec<_>>())?;
        prolog::print(&canonical, &self.notation(), Style::QUOTED)
    }

    fn forget_loaded(&mut self) {
        if let Some(database) = &mut self.database {
            Rc::make_mut(database).forget_loaded();
        }
    }

    fn definitions(&self, _: &Library) -> Vec<Text> {
        let own = self.database.iter().flat_map(|database| database.user_predicates());
        own.flat_map(|predicate| self.definition(predicate)).collect()
    }

    fn describe(&self, name: &str, _: &Context) -> Option<Vec<Text>> {
        let database = self.database().ok()?;
        let is_meant =
            |known: &&Predicate| database.name(known) == name || database.indicator(known.functor) == name;
        let is_in_force = |known: &&Predicate| {
            database.meaning(known.functor).is_some_and(|meaning| meaning.module == known.module)
        };
        let operators = database.notation.operators().filter(|(operator, _)| &***operator == name);
        let mut lines: Vec<Text> = operators
            .map(|(_, used)| highlight(&format!(":- op({}, {}, {name}).", used.priority, used.shape)))
            .collect();
        for predicate in database.visible().filter(is_meant).filter(is_in_force) {
            if predicate.module == Module::Library {
                lines.push(Text::of(
                    Role::Comment,
                    format!("% {} is built in", database.indicator(predicate.functor)),
                ));
            }
            if library::shows_clauses(&database, predicate) {
                lines.extend(self.definition(predicate));
            }
        }
        (!lines.is_empty()).then_some(lines)
    }

    fn names(&self, _: &Library) -> Vec<String> {
        let Ok(database) = self.database() else { return vec![] };
        let names = database.visible().map(|predicate| database.name(predicate));
        names.filter(|name| name.starts_with(char::is_alphabetic)).map(str::to_owned).collect()
    }

    fn roles(&self, text: &str) -> Vec<(Range<usize>, Role)> {
        prolog::roles(text)
    }
}

impl Prolog {
    fn database(&self) -> Result<Rc<Database>> {
        self.database.clone().map_or_else(|| library::load().map(Rc::new), Ok)
    }

    fn notation(&self) -> Rc<Notation> {
        self.database.as_ref().map(|database| database.notation.clone()).unwrap_or_default()
    }

    fn on_a_copy<T>(&self, work: impl FnOnce(&mut Machine) -> Result<T>) -> Result<T> {
        let (mut database, mut host) = (Rc::unwrap_or_clone(self.database()?), Recorder::default());
        work(&mut Machine::new(&mut database, &mut host, Origin::Typed, false))
    }

    fn query(&self, text: Snippet) -> Result<Term> {
        let sentence = parse_sentence(text, &self.notation())?;
        match Entry::of(&sentence.term, false) {
            Entry::Query(goal) | Entry::Directive(goal) => Ok(goal.clone()),
            Entry::Clause => Err(Diagnostic::error("expected a query, found a clause")
                .at(sentence.span, "this has a head and a body")),
        }
    }

    /// Resolves by the rules, on a copy of the program. A search that stops short keeps the nodes that it made.
    fn search(&self, query: Snippet, context: &Context) -> Result<(Vec<Node>, Steps)> {
        let (query, occurs_check) = (self.query(query)?, context.settings.occurs_check);
        let (mut database, mut host) = (Rc::unwrap_or_clone(self.database()?), Recorder::default());
        let mut search = Search::new(Machine::new(&mut database, &mut host, Origin::Typed, occurs_check));
        let diagnostics = match search.run(&query) {
            Err(error) if error.kind == Kind::Interrupted || search.nodes.is_empty() => return Err(error),
            outcome => Vec::from_iter(outcome.err()),
        };
        let nodes = std::mem::take(&mut search.nodes);
        let steps = Steps {
            steps: views::steps(&nodes),
            result: host.output.lines().map(str::to_owned).collect(),
            diagnostics,
        };
        Ok((nodes, steps))
    }

    /// Its declaration and its clauses, a line each.
    fn definition(&self, predicate: &Predicate) -> Vec<Text> {
        let Ok(database) = self.database() else { return vec![] };
        let declaration = predicate
            .declaration()
            .map(|kind| format!(":- {kind} {}", database.indicator(predicate.functor)));
        let clauses = predicate.clauses.iter().map_while(|entry| entry.clause.source(&database.atoms).ok());
        let clauses = clauses.map(|clause| errors::clause_text(&clause, &database.notation));
        declaration.into_iter().chain(clauses).map(|line| highlight(&(line + "."))).collect()
    }
}
