//! The rules entered so far, and the grammar that they now make.
//!
//! Rules come in batches: a batch ends when the grammar is used. Within a batch the rules of a nonterminal add
//! up. A later batch replaces them, and if it opens with a name that the start does not reach, it begins a new
//! grammar. Nothing is thrown away: an earlier rule is in force as long as the newer ones need it.

use crate::context::Context;
use crate::definitions::Origin;
use rustc_hash::{FxHashMap, FxHashSet};
use semlab_syntax::grammar::ast::{Alternative, Rule};
use semlab_syntax::grammar::{Grammar, WordParser, mentions, resolve, scan};
use semlab_syntax::{Name, Result, limits};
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

    fn note(&mut self, name: Name, change: Change, opens_batch: bool, context: &Context) -> Result<()> {
        let (alternatives, mut may_clash) = match &change {
            Change::Rule(rule) => {
                let labels = rule.labels().into_iter().flatten();
                (
                    &rule.alternatives[..],
                    labels.filter(|label| !self.labels.insert(label.name.clone())).count() > 0,
                )
            }
            Change::More(alternatives) => (&alternatives[..], true),
            Change::Start => (&[][..], true),
        };
        may_clash |= !context.in_file;
        let pieces = alternatives.iter().flat_map(|alternative| &alternative.pieces);
        self.signs.extend(pieces.map(|piece| scan::in_ascii(&piece.text)));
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

/// The rules that no later one has replaced.
#[derive(Default)]
struct Pool<'a> {
    /// By nonterminal, in the order in which those first came.
    rules: Vec<Vec<(Rc<Rule>, &'a Note)>>,
    places: FxHashMap<Name, usize>,
    /// The notes that may move the start, and whether each surely does.
    openings: Vec<(&'a Note, bool)>,
}

impl<'a> Pool<'a> {
    fn of(notes: &'a [Note]) -> Result<Pool<'a>> {
        let mut pool = Pool::default();
        let mut previous: Option<&Note> = None;
        for note in notes {
            limits::poll()?;
            let place = pool.places.get(&note.name).copied();
            match (&note.change, place) {
                (Change::Rule(rule), _) => {
                    if previous.is_none_or(|previous| previous.batch != note.batch) {
                        pool.openings
                            .push((note, previous.is_none_or(|previous| is_loaded_over(note, previous))));
                    }
                    pool.add(rule, note);
                    previous = Some(note);
                }
                (Change::More(more), Some(place)) => {
                    if let Some((rule, _)) = pool.rules[place].last_mut() {
                        Rc::make_mut(rule).alternatives.extend(more.iter().cloned());
                    }
                }
                (Change::Start, Some(_)) => pool.openings.push((note, true)),
                // It was typed about a rule of a file that is no longer loaded.
                (_, None) => {}
            }
        }
        Ok(pool)
    }

    fn add(&mut self, rule: &Rc<Rule>, note: &'a Note) {
        let place = *self.places.entry(note.name.clone()).or_insert_with(|| {
            self.rules.push(vec![]);
            self.rules.len() - 1
        });
        let earlier = &mut self.rules[place];
        let is_replaced = |(old, old_note): &(Rc<Rule>, &Note)| {
            let both_labelled = label_of(rule).is_some() && label_of(old).is_some();
            old_note.batch != note.batch && (!both_labelled || is_loaded_over(note, old_note))
        };
        if earlier.last().is_some_and(is_replaced) {
            earlier.clear();
        }
        let has_only_siblings =
            note.in_file && earlier.first().is_some_and(|(_, old)| old.batch == note.batch);
        let twin =
            || earlier.iter().position(|(old, old_note)| is_retyped(rule, old, old_note.batch == note.batch));
        match if has_only_siblings { None } else { twin() } {
            Some(twin) => earlier[twin] = (rule.clone(), note),
            None => earlier.push((rule.clone(), note)),
        }
    }

    /// The start and the rules of the newest grammar.
    fn in_force(&self) -> Result<(Option<Name>, Vec<&Rule>)> {
        let all: Vec<&Rule> = self.rules.iter().flatten().map(|(rule, _)| &**rule).collect();
        if self.openings.len() <= 1 {
            return Ok((None, all));
        }
        let mut mentioned = vec![vec![]; self.rules.len()];
        for (rule, names) in all.iter().zip(mentions(&all)) {
            mentioned[self.places[&rule.head.text]]
                .extend(names.iter().filter_map(|name| self.places.get(name)));
        }
        let (mut start, mut since, mut reached) = (None, 0, FxHashSet::default());
        for (note, is_sure) in &self.openings {
            limits::poll()?;
            let place = self.places[&note.name];
            if matches!(note.change, Change::Start) {
                since = since.min(self.rules[place].first().map_or(since, |(_, rule)| rule.batch));
            } else if *is_sure || !reached.contains(&place) || start.as_ref() == Some(&note.name) {
                since = note.batch;
            } else {
                continue;
            }
            (start, reached) = (Some(note.name.clone()), reach(&mentioned, vec![place]));
        }
        let is_recent = |place: &usize| self.rules[*place].iter().any(|(_, note)| note.batch >= since);
        let needed = reach(&mentioned, (0..self.rules.len()).filter(is_recent).collect());
        Ok((start, all.into_iter().filter(|rule| needed.contains(&self.places[&rule.head.text])).collect()))
    }
}

/// A file does not add to what was typed before it, but takes its place.
fn is_loaded_over(note: &Note, earlier: &Note) -> bool {
    note.origin == Origin::Loaded && earlier.origin == Origin::Typed
}

fn label_of(rule: &Rule) -> Option<&Name> {
    rule.alternatives.first()?.shared_label.as_ref().map(|label| &label.name)
}

/// Whether `new` is `old` typed again, with a change.
fn is_retyped(new: &Rule, old: &Rule, in_one_batch: bool) -> bool {
    let shares_alternative = || {
        let spellings: FxHashSet<String> = old.alternatives.iter().map(Alternative::spelling).collect();
        new.alternatives.iter().any(|alternative| spellings.contains(&alternative.spelling()))
    };
    match (label_of(new), label_of(old)) {
        (Some(new), Some(old)) => new == old && (!in_one_batch || shares_alternative()),
        _ => shares_alternative(),
    }
}

fn reach(edges: &[Vec<usize>], mut pending: Vec<usize>) -> FxHashSet<usize> {
    let mut reached = FxHashSet::default();
    while let Some(node) = pending.pop() {
        if reached.insert(node) {
            pending.extend(&edges[node]);
        }
    }
    reached
}
