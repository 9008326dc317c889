//! The rules entered so far, and the grammar that they now make.
//!
//! Rules come in batches: a batch ends when the grammar is used. Within a batch the rules of a nonterminal add
//! up. A later batch replaces them, and if it opens with a name that the start does not reach, it begins a new
//! grammar. Nothing is thrown away: an earlier rule is in force as long as the newer ones need it.

mod pool;

use crate::context::Context;
use crate::definitions::Origin;
use pool::Pool;
use rustc_hash::FxHashSet;
use semlab_syntax::grammar::ast::{Alternative, Rule};
use semlab_syntax::grammar::{Grammar, WordParser, resolve, scan};
use semlab_syntax::{Name, Result};
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Notebook {
    notes: Vec<Note>,
    is_used: Cell<bool>,
    /// Every label and every sign ever written, to tell cheaply that one is new.
    labels: FxHashSet<Name>,
    signs: FxHashSet<String>,
    grammar: OnceCell<Rc<Grammar>>,
    parser: OnceCell<Rc<WordParser>>,
}

#[derive(Clone)]
struct Note {
    /// The nonterminal that it is about.
    name: Name,
    change: Change,
    batch: usize,
    origin: Origin,
    in_file: bool,
}

#[derive(Clone)]
enum Change {
    Rule(Rc<Rule>),
    /// Further alternatives for its last rule.
    More(Rc<[Alternative]>),
    Start,
}

impl Notebook {
    pub fn is_empty(&self) -> bool {
        self.notes.is_empty()
    }

    pub fn is_used(&self) -> bool {
        self.is_used.get()
    }

    pub fn mark_used(&self) {
        self.is_used.set(true);
    }

    pub fn defines(&self, name: &str) -> bool {
        self.notes.iter().any(|note| *note.name == *name)
    }

    /// The parser, if the grammar has this terminal.
    pub fn parser_with_terminal(&self, sign: &str) -> Option<Rc<WordParser>> {
        let parser = self.signs.contains(sign).then(|| self.parser().ok())??;
        parser
            .grammar
            .terminals
            .iter()
            .any(|terminal| scan::in_ascii(&terminal.text) == sign)
            .then_some(parser)
    }

    pub fn grammar(&self) -> Result<Rc<Grammar>> {
        remembered(&self.grammar, || {
            let pool = Pool::of(&self.notes)?;
            let (start, rules) = pool.in_force()?;
            resolve(&rules, start.as_deref())
        })
    }

    pub fn parser(&self) -> Result<Rc<WordParser>> {
        remembered(&self.parser, || WordParser::new(self.grammar()?))
    }

    /// Each change gives the words in which to tell the user of it.
    pub fn add_rule(&mut self, rule: Rule, context: &Context) -> Result<String> {
        let name = rule.head.text.clone();
        let is_new_place = |last: &Note| (last.origin, last.in_file) != (context.origin, context.in_file);
        let opens_batch = self.is_used() || self.notes.last().is_some_and(is_new_place);
        let before = if context.in_file { None } else { self.grammar().ok() };
        self.note(name.clone(), Change::Rule(Rc::new(rule)), opens_batch, context)?;
        self.is_used.set(false);
        let after = if context.in_file { None } else { self.grammar().ok() };
        Ok(format!(
            "{name}{}",
            before.zip(after).map_or("", |(before, after)| remark(&name, &before, &after))
        ))
    }

    pub fn extend_last_rule(&mut self, alternatives: Vec<Alternative>, context: &Context) -> Result<String> {
        let last = self.notes.iter().rfind(|note| !matches!(note.change, Change::Start));
        let name = last.map(|note| note.name.clone()).unwrap_or_default();
        self.note(name.clone(), Change::More(alternatives.into()), false, context)?;
        Ok(format!("more of {name}"))
    }

    pub fn set_start(&mut self, name: Name, context: &Context) -> Result<String> {
        self.note(name.clone(), Change::Start, false, context)?;
        Ok(format!("{name} as the start"))
    }

    pub fn forget_loaded(&mut self) {
        self.notes.retain(|note| note.origin == Origin::Typed);
        self.mark_used();
        self.forget_grammar();
    }

    fn forget_grammar(&mut self) {
        (self.grammar, self.parser) = Default::default();
    }

    /// Tells whether the change may give one label to two productions.
    fn remember_names(&mut self, change: &Change) -> bool {
        let alternatives = match change {
            Change::Rule(rule) => &rule.alternatives[..],
            Change::More(alternatives) => alternatives,
            Change::Start => &[],
        };
        let pieces = alternatives.iter().flat_map(|alternative| &alternative.pieces);
        self.signs.extend(pieces.map(|piece| scan::in_ascii(&piece.text)));
        let Change::Rule(rule) = change else { return true };
        let (labels, known) = (Vec::from_iter(rule.labels().into_iter().flatten()), self.labels.len());
        self.labels.extend(labels.iter().map(|label| label.name.clone()));
        self.labels.len() < known + labels.len()
    }

    fn note(&mut self, name: Name, change: Change, opens_batch: bool, context: &Context) -> Result<()> {
        let may_clash = self.remember_names(&change) || !context.in_file;
        let batch = self.notes.last().map_or(0, |last| last.batch + usize::from(opens_batch));
        self.notes.push(Note { name, change, batch, origin: context.origin, in_file: context.in_file });
        self.forget_grammar();
        // Making the grammar after every rule of a long file would take quadratic time.
        if may_clash && let Err(error) = self.grammar() {
            self.notes.pop();
            return Err(error);
        }
        Ok(())
    }
}

pub fn remembered<T>(cell: &OnceCell<Rc<T>>, make: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
    if let Some(known) = cell.get() {
        return Ok(known.clone());
    }
    let made = Rc::new(make()?);
    Ok(cell.get_or_init(|| made).clone())
}

/// What a rule for `name` did to the grammar, if it did more than add to it.
fn remark(name: &str, before: &Grammar, after: &Grammar) -> &'static str {
    let start = |grammar: &Grammar| grammar.nonterminals[grammar.start].bare_name().to_owned();
    let places = |grammar: &Grammar| -> FxHashSet<_> {
        let own = grammar.operations().filter(|one| grammar.nonterminals[one.head].bare_name() == name);
        own.map(|production| production.span).collect()
    };
    if start(before) != start(after) && start(after) == name {
        ", the start of a new grammar"
    } else if !places(before).is_subset(&places(after)) {
        " afresh"
    } else {
        ""
    }
}
