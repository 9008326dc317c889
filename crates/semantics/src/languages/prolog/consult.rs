//! What an entry does: it adds a clause, runs a directive, or asks a query.

use super::database::{Database, Keys, Module, Status};
use super::errors::brief;
use super::eval::{Found, Machine, Outcome, compile};
use super::files;
use super::terms::{Cell, Scope};
use crate::context::{self, Context};
use crate::definitions::Origin;
use rustc_hash::FxHashMap;
use semlab_syntax::diagnostic::{listed, nearest};
use semlab_syntax::prolog::{Sentence, Term, parse_sentence, split};
use semlab_syntax::{Diagnostic, Name, Result, Snippet};

#[derive(Clone, Copy)]
pub enum Entry<'a> {
    Clause,
    Directive(&'a Term),
    Query(&'a Term),
}

impl<'a> Entry<'a> {
    pub fn of(term: &'a Term, in_file: bool) -> Self {
        match term.parts() {
            Some((":-", [goal])) => Entry::Directive(goal),
            Some(("?-", [goal])) => Entry::Query(goal),
            Some((":-" | "-->", [_, _])) => Entry::Clause,
            _ if in_file => Entry::Clause,
            _ => Entry::Query(term),
        }
    }
}

/// An entry may hold several sentences.
pub fn enter(database: &mut Database, entry: Snippet, context: &mut Context) -> Result<context::Outcome> {
    let (mut defined, mut to_load, mut has_answered) = (Vec::new(), Vec::new(), false);
    for text in split(entry) {
        let sentence = parse_sentence(text, &database.notation)?;
        let kind = Entry::of(&sentence.term, context.in_file);
        if let Entry::Directive(goal) | Entry::Query(goal) = kind
            && let Some(paths) = files::requested(goal, database, context.in_file)
        {
            to_load.extend(paths);
            continue;
        }
        let mut machine = Machine::new(database, context.host, context.origin, context.settings.occurs_check);
        match kind {
            Entry::Clause => {
                // What is typed may leave its last full stop out.
                if context.origin == Origin::Loaded {
                    sentence.require_full_stop()?;
                }
                defined.push(machine.add_clause(Module::User, &sentence)?);
                singleton_warning(&sentence).into_iter().for_each(|warning| context.host.report(warning));
            }
            Entry::Directive(goal) if context.runs_programs || is_declaration(goal) => {
                machine.run_directive(goal)?
            }
            Entry::Query(goal) if context.runs_programs => {
                has_answered = true;
                let has_halted = machine.answer_query(goal)?;
                if has_halted && goal.is_atom("halt") && !context.in_file {
                    context.host.report(
                        Diagnostic::warning("`halt` ends only the query").hint("`:quit` leaves semlab"),
                    );
                }
            }
            Entry::Directive(_) | Entry::Query(_) => {}
        }
    }
    defined.dedup();
    Ok(match (to_load.is_empty(), has_answered) {
        (false, _) => context::Outcome::Load(to_load),
        (true, true) => context::Outcome::Written,
        (true, false) => context::Outcome::Defined(defined),
    })
}

/// Whether a directive bears on how the rest of its file is read, so that it runs even when programs do not.
fn is_declaration(directive: &Term) -> bool {
    let declares = |goal: &Term| {
        matches!(goal.parts(), Some(("op" | "dynamic" | "table" | "module" | "set_prolog_flag", _)))
    };
    directive.operands(",").into_iter().all(declares)
}

impl Machine<'_> {
    /// Gives the name and arity of its predicate.
    pub fn add_clause(&mut self, module: Module, sentence: &Sentence) -> Result<String> {
        let added = self
            .as_rule(&sentence.term)
            .and_then(|term| self.add(module, term, sentence).map_err(|error| self.diagnostic(error)));
        Ok(self.database.indicator(added.map_err(|error| error.at(sentence.span, "in this clause"))?))
    }

    fn add(&mut self, module: Module, term: Term, sentence: &Sentence) -> Outcome<Cell> {
        let mut scope = Scope::default();
        let clause = self.heap.import(&term, &mut self.database.atoms, &mut scope)?;
        let (head, body) = self.head_and_body(clause);
        let functor = self.callable(head)?;
        let id =
            if module == Module::User { self.definable(head)? } else { self.database.link(module, functor) };
        let mut clause = compile(self, module, head, body)?;
        (clause.span, clause.source) = (sentence.span, (!scope.variables.is_empty()).then_some(term));
        self.database.add(id, clause, Keys::of(&self.heap, self.heap.arguments(head)), false);
        if self.database[id].status == Status::Undefined {
            self.database
                .set_status(id, if self.origin == Origin::Loaded { Status::Static } else { Status::Typed });
        }
        Ok(functor)
    }

    /// A fact or a grammar rule, as `Head :- Body`.
    pub fn as_rule(&mut self, clause: &Term) -> Result<Term> {
        match clause.parts() {
            Some(("-->", [_, _])) => self.translate_grammar_rule(clause),
            Some(("=>", [_, _])) => {
                Err(Diagnostic::error("there are no `=>` rules here").hint("write `head :- guard, !, body.`"))
            }
            Some((":-", [_, _])) => Ok(clause.clone()),
            _ => Ok(Term::compound(":-", [clause.clone(), Term::atom("true")])),
        }
    }

    fn translate_grammar_rule(&mut self, rule: &Term) -> Result<Term> {
        let translation = Term::compound("dcg_translate_rule", [rule.clone(), Term::Variable("".into())]);
        let mut query = self.open(&translation)?;
        self.next_answer(&mut query)?;
        let mut bindings = self.bindings(&query);
        let (_, clause) = bindings.pop().unwrap_or_default();
        let mut names: FxHashMap<Cell, Name> =
            bindings.into_iter().map(|(name, variable)| (variable, name)).collect();
        let taken: Vec<Name> = names.values().cloned().collect();
        let mut lists =
            (0..).map(|number| Name::from(format!("S{number}"))).filter(|name| !taken.contains(name));
        self.export().named(clause, &mut |variable| {
            names.entry(variable).or_insert_with(|| lists.next().unwrap_or_default()).clone()
        })
    }

    /// Runs `goal` to its first answer.
    fn run_directive(&mut self, goal: &Term) -> Result<()> {
        let mut query = self.open(goal)?;
        let found = self.next_answer(&mut query);
        self.console.end_line(".")?;
        if found? == Found::NoMore {
            let message = format!("the directive `{}` failed", brief(goal, &self.database.notation));
            self.console.host.report(Diagnostic::warning(message));
        }
        Ok(())
    }
}

/// A variable that occurs once in a clause is most often a misspelling.
fn singleton_warning(clause: &Sentence) -> Option<Diagnostic> {
    const MOST_NAMED: usize = 10;
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    clause.variables.iter().for_each(|(name, _)| *counts.entry(name).or_default() += 1);
    let is_singleton = |name: &str| counts[name] == 1 && !name.starts_with('_');
    let singletons: Vec<_> =
        clause.variables.iter().filter(|(name, _)| is_singleton(name)).take(MOST_NAMED).collect();
    let (first, _) = singletons.first()?;
    let names: Vec<String> = singletons.iter().map(|(name, _)| format!("`{name}`")).collect();
    let plural = if names.len() == 1 { "" } else { "s" };
    let warning = Diagnostic::warning(format!("singleton variable{plural} {}", listed(&names, "and")));
    let warning =
        singletons.iter().fold(warning, |warning, (_, span)| warning.at(*span, "it occurs only here"));
    Some(warning.hint(match nearest(first, counts.keys()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("write `_{first}` or `_` if its value does not matter"),
    }))
}
