//! The judge of `:justify` and `:quiz`: it follows a student through a run, a term at a time.

use super::Run;
use crate::context::{Context, Recorder, Strategy};
use crate::language::Language;
use crate::view::{Detour, DetourKind, Step};
use rustc_hash::{FxHashMap, FxHashSet};
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::limits::{self, Limits};
use semlab_syntax::{Result, Role, Snippet, Text};

/// How the name of a rule starts that only writes a definition out. On paper that is seldom a step of its own.
const UNFOLD: &str = "unfold";

pub enum Verdict {
    /// By the rule of this name.
    Right(String),
    /// The same term, with other names for its bound variables.
    Renamed,
    Wrong(String),
}

pub struct Exercise<'a> {
    language: &'a dyn Language,
    run: Run<'a>,
    /// The steps that the student may be at: several, if two branches look alike. Never empty.
    places: Vec<usize>,
    /// The present term in the student's own names, on which a capture depends.
    written: String,
    /// The rule that leads from what the student wrote to the present term, if they stopped halfway.
    rest_of_step: Option<String>,
    /// For each step looked at, its term up to layout and renaming.
    forms: FxHashMap<usize, String>,
}

impl<'a> Exercise<'a> {
    pub fn new(language: &'a dyn Language, start: Snippet, context: &mut Context) -> Result<Self> {
        let run = Run::new(language, start, context)?;
        Ok(Exercise {
            language,
            run,
            places: vec![0],
            written: start.text.to_owned(),
            rest_of_step: None,
            forms: FxHashMap::default(),
        })
    }

    pub fn run(&self) -> &Run<'a> {
        &self.run
    }

    pub fn present(&self) -> &Step {
        self.run.step(self.places[0])
    }

    /// Whether the present term repeats an earlier one, so that the run would never end.
    pub fn has_come_round(&self) -> bool {
        self.run.is_circle_at(self.places[0])
    }

    /// The right answers. There are none at the end of the run.
    pub fn expected(&mut self, context: &mut Context) -> Result<Vec<Step>> {
        let next = self.moves(self.places.clone(), context)?;
        Ok(next.into_iter().map(|index| self.run.step(index).clone()).collect())
    }

    /// Makes the next step for the student.
    pub fn skip(&mut self, context: &mut Context) -> Result<()> {
        if let Some(next) = self.moves(self.places.clone(), context)?.first() {
            self.places = vec![*next];
            (self.written, self.rest_of_step) = (self.present().term.to_string(), None);
        }
        Ok(())
    }

    /// Moves on to `term`, unless it is wrong. Fails if it cannot be read.
    pub fn attempt(&mut self, term: Snippet, context: &mut Context) -> Result<Verdict> {
        let form = self.language.normalise(term, context.library)?;
        let starts = self.with_optional_steps(context)?;
        let is_present = self.form(self.places[0], context) == form;
        let verdict = if let Some(rule) = self.rest_of_step.take_if(|_| is_present) {
            Verdict::Right(rule)
        } else if let Some(rule) = self.move_to(&form, &starts, context)? {
            self.rest_of_step = None;
            Verdict::Right(rule)
        } else if !is_present {
            if let Some(tidied) = self.tidied(term, context)
                && let Some(rule) =
                    self.move_to(&form_of(self.language, &tidied.term, context), &starts, context)?
            {
                self.rest_of_step = Some(tidied.rule);
                Verdict::Right(rule)
            } else {
                return self.mistake(&form, &starts, context).map(Verdict::Wrong);
            }
        } else if names(term.text).eq(names(&self.written)) {
            return Ok(Verdict::Wrong("this is the same term, so no step was made".to_owned()));
        } else {
            Verdict::Renamed
        };
        self.written = term.text.to_owned();
        Ok(verdict)
    }

    /// Takes the steps from `starts` that lead to `form`, and names the rule of the first.
    fn move_to(&mut self, form: &str, starts: &[usize], context: &mut Context) -> Result<Option<String>> {
        let mut reached = self.moves(starts.to_vec(), context)?;
        reached.retain(|index| self.form(*index, context) == form);
        let Some(first) = reached.first() else { return Ok(None) };
        let rule = self.run.step(*first).rule.clone();
        self.places = reached;
        Ok(Some(rule))
    }

    /// The first step of `term`, if it only tidies up. The rules make `skip; c → c`, and by need
    /// `let x = v in e → e[v/x]`, a part of the step before; many textbooks do not.
    fn tidied(&self, term: Snippet, context: &mut Context) -> Option<Step> {
        let (usual, mut host) = (limits::current(), Recorder::default());
        limits::set(Limits { steps: 1, ..usual });
        let run = self.language.steps(term, &mut context.with_host(&mut host));
        limits::set(usual);
        let first = run.ok()?.steps.into_iter().nth(1)?;
        (first.rule == "skip" || (first.rule == "let" && context.strategy == Strategy::Need)).then_some(first)
    }

    /// The present places, and those that are reached by steps that a student may leave out.
    fn with_optional_steps(&mut self, context: &mut Context) -> Result<Vec<usize>> {
        let (mut all, mut latest) = (self.places.clone(), self.places.clone());
        while !latest.is_empty() && all.len() <= limits::current().steps {
            latest = self.moves(latest, context)?;
            latest.retain(|next| self.is_optional(*next) && !all.contains(next));
            all.extend(&latest);
        }
        Ok(all)
    }

    /// Whether the step only writes a definition out, or leaves the term looking as it did: `-(6) → -6`.
    fn is_optional(&self, index: usize) -> bool {
        let step = self.run.step(index);
        let looks_the_same = |parent| self.run.step(parent).term.to_string() == step.term.to_string();
        step.rule.starts_with(UNFOLD) || step.parent.is_some_and(looks_the_same)
    }

    /// The steps that follow `places`. One that only renames is passed over, as a student may do.
    fn moves(&mut self, mut places: Vec<usize>, context: &mut Context) -> Result<Vec<usize>> {
        let (mut moves, mut passed) = (Vec::new(), FxHashSet::default());
        while let Some(place) = places.pop() {
            limits::poll()?;
            self.run.explore(place, context)?;
            for next in self.run.successors(place).to_vec() {
                if self.only_renames(place, next, context) && passed.insert(next) {
                    places.push(next);
                } else {
                    moves.push(next);
                }
            }
        }
        moves.sort_unstable();
        moves.dedup();
        Ok(moves)
    }

    fn only_renames(&mut self, from: usize, to: usize, context: &Context) -> bool {
        let [before, after] = [from, to].map(|index| self.run.step(index).term.to_string());
        !self.run.is_circle_at(to)
            && !names(&before).eq(names(&after))
            && self.form(from, context) == self.form(to, context)
    }

    fn form(&mut self, index: usize, context: &Context) -> String {
        let (language, term) = (self.language, &self.run.step(index).term);
        self.forms.entry(index).or_insert_with(|| form_of(language, term, context)).clone()
    }

    fn mistake(&mut self, form: &str, starts: &[usize], context: &mut Context) -> Result<String> {
        if self.moves(self.places.clone(), context)?.is_empty() {
            return Ok(format!("`{}` has no step left to make", brief(&self.present().term.to_string())));
        }
        for start in starts {
            let step = self.run.step(*start);
            let term = if self.places.contains(start) { self.written.clone() } else { step.term.to_string() };
            let detours = self.language.detours(Snippet::unplaced(&term), context).unwrap_or_default();
            if let Some(detour) = detours.iter().find(|it| form_of(self.language, &it.to, context) == form) {
                return Ok(self.explain(detour, step, context));
            }
        }
        Ok(match self.distance(form, context)? {
            Some(2) => "this is two steps at once".to_owned(),
            Some(steps) => format!("this is {steps} steps at once"),
            None if self.run.is_derivation() => "no production gives this".to_owned(),
            None => match redex(&self.present().term) {
                Some(redex) => format!("this is not what reducing `{redex}` gives"),
                None => "no rule gives this term".to_owned(),
            },
        })
    }

    fn explain(&self, detour: &Detour, from: &Step, context: &Context) -> String {
        if let DetourKind::Capture(name) = &detour.kind {
            return format!("the free variable `{name}` is captured; rename the bound `{name}` first");
        }
        let order = match self.language.about().strategies {
            [] | [_] => "the rules take".to_owned(),
            _ => format!("the strategy `{}` takes", context.strategy.name()),
        };
        let due = redex(&from.term).map_or("another".to_owned(), |due| format!("`{due}`"));
        let taken = redex(&detour.from).map_or("this".to_owned(), |taken| format!("`{taken}`"));
        format!("{taken} is the wrong redex; {order} {due} first")
    }

    /// How many steps ahead the run reaches `form`. The search is no larger than a view.
    fn distance(&mut self, form: &str, context: &mut Context) -> Result<Option<usize>> {
        let (mut frontier, mut seen) = (self.places.clone(), FxHashSet::default());
        for distance in 1..=limits::current().steps {
            let may_explore = self.run.steps().steps.len() < limits::current().steps;
            frontier.retain(|place| seen.insert(*place) && (may_explore || !self.run.is_unexplored(*place)));
            frontier = self.moves(frontier, context)?;
            if frontier.iter().any(|place| self.form(*place, context) == form) {
                return Ok(Some(distance));
            } else if frontier.is_empty() {
                break;
            }
        }
        Ok(None)
    }
}

impl Verdict {
    pub fn text(&self) -> Text {
        match self {
            Verdict::Right(rule) => Text::of(Role::Good, rule),
            Verdict::Renamed => Text::of(Role::Good, "alpha"),
            Verdict::Wrong(reason) => Text::of(Role::Bad, "wrong").then(": ").then(reason.as_str()),
        }
    }
}

/// A term that was cut short cannot be read, and so stands for itself.
fn form_of(language: &dyn Language, term: &Text, context: &Context) -> String {
    let text = term.to_string();
    language.normalise(Snippet::unplaced(&text), context.library).unwrap_or(text)
}

fn names(term: &str) -> impl Iterator<Item = &str> {
    term.split(|c: char| c == 'λ' || !(c.is_alphanumeric() || c == '_' || c == '\''))
        .filter(|name| !name.is_empty())
}

fn redex(term: &Text) -> Option<String> {
    let focused: String =
        term.pieces.iter().filter(|piece| piece.focused).map(|piece| &*piece.text).collect();
    (!focused.is_empty()).then(|| brief(&focused))
}

fn brief(term: &str) -> String {
    shortened(term, 60)
}
