//! Which of the rules in a notebook are in force.

use super::{Change, Note};
use crate::definitions::Origin;
use rustc_hash::{FxHashMap, FxHashSet};
use semlab_syntax::grammar::ast::{Alternative, Rule};
use semlab_syntax::grammar::mentions;
use semlab_syntax::{Name, Result, limits};
use std::rc::Rc;

/// The rules that no later one has replaced.
#[derive(Default)]
pub struct Pool<'a> {
    /// By nonterminal, in the order in which those first came.
    rules: Vec<Vec<(Rc<Rule>, &'a Note)>>,
    places: FxHashMap<Name, usize>,
    /// The notes that may move the start, and whether each surely does.
    openings: Vec<(&'a Note, bool)>,
}

impl<'a> Pool<'a> {
    pub(super) fn of(notes: &'a [Note]) -> Result<Pool<'a>> {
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
    pub fn in_force(&self) -> Result<(Option<Name>, Vec<&Rule>)> {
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
