//! `:compare`: one program under every effect that can run it.
//!
//! What a program needs is found by running it: each operation that is lacking names the effects to try.

use super::trial::{Ending, Muted, Trials};
use crate::context::Context;
use crate::effects::{EFFECTS, Stack};
use crate::language::Language;
use crate::view::{Table, View};
use semlab_syntax::{Result, Role, Snippet, Text};
use std::time::Duration;

const MOST_ROWS: usize = 48;
/// A program that does not end under one effect seldom does under another.
const LATER_PATIENCE: Duration = Duration::from_millis(100);

pub fn compare(language: &dyn Language, program: Snippet, context: &mut Context) -> Result<View> {
    if !language.about().has_effects {
        return Err(language.lacks("effects to compare"));
    }
    let built_in = EFFECTS.iter().map(|effect| effect.name.to_owned());
    let effects =
        built_in.chain(context.library.effects().into_iter().map(|own| own.name.to_string())).collect();
    let mut host = Muted::default();
    let context = context.with_host(&mut host);
    Comparison { trials: Trials::new(language, program, LATER_PATIENCE), context, effects, rows: vec![] }
        .table()
}

/// Effects, by their places among all the effects, in rising order.
type Set = Vec<usize>;

struct Comparison<'a> {
    trials: Trials<'a>,
    context: Context<'a>,
    effects: Vec<String>,
    rows: Vec<(String, Ending)>,
}

impl Comparison<'_> {
    /// Tries each effect alone, then two together, and so on, until the program lacks nothing.
    fn table(mut self) -> Result<View> {
        let mut sets: Vec<Set> = (0..self.effects.len()).map(|effect| vec![effect]).collect();
        let mut refusal = None;
        while self.rows.is_empty() && !sets.is_empty() {
            let mut larger = Vec::new();
            for set in sets {
                if let Some(Ending::Lacks(operation, error)) = self.try_orders(&set)? {
                    larger.extend(self.with_operation(&set, &operation));
                    refusal = Some(error);
                }
            }
            larger.sort();
            larger.dedup();
            sets = larger;
        }
        if self.rows.iter().all(|(_, ending)| ending.error().is_some())
            && let Some(error) = self.rows.first().and_then(|(_, ending)| ending.error().cloned()).or(refusal)
        {
            return Err(error);
        }
        let row = |(stack, ending): &(String, Ending)| vec![Text::of(Role::Keyword, stack), ending.text()];
        let mut rows: Vec<Vec<Text>> = self.rows.iter().take(MOST_ROWS).map(row).collect();
        if self.rows.len() > MOST_ROWS {
            rows.push(vec!["...".into(), Text::of(Role::Comment, "more orders are left out")]);
        }
        Ok(View::Table(Table { header: vec!["effect".to_owned(), "result".to_owned()], rows }))
    }

    /// Adds a row for each order of `set`, unless one of them lacks an operation: then that ending is given.
    fn try_orders(&mut self, set: &Set) -> Result<Option<Ending>> {
        for order in orders(set.clone()) {
            let name =
                order.iter().map(|effect| self.effects[*effect].as_str()).collect::<Vec<_>>().join("+");
            // Some effects can only be last.
            let Ok(stack) = Stack::new(&name, self.context.library) else { continue };
            if self.rows.len() > MOST_ROWS {
                break;
            }
            self.context.stack = stack;
            match self.trials.run(&mut self.context)? {
                lacking @ Ending::Lacks(..) => return Ok(Some(lacking)),
                ending => self.rows.push((name, ending)),
            }
        }
        Ok(None)
    }

    /// `set` with each of the effects that have `operation`.
    fn with_operation(&self, set: &Set, operation: &str) -> Vec<Set> {
        let names = self.context.stack.effects_with(operation);
        let has_it = |effect: &usize| names.contains(&self.effects[*effect]) && !set.contains(effect);
        let add = |effect| {
            let mut larger = set.clone();
            larger.insert(set.partition_point(|member| *member < effect), effect);
            larger
        };
        (0..self.effects.len()).filter(has_it).map(add).collect()
    }
}

/// The permutations of `set`, made as they are needed.
fn orders(set: Set) -> Box<dyn Iterator<Item = Vec<usize>>> {
    if set.is_empty() {
        return Box::new(std::iter::once(set));
    }
    Box::new((0..set.len()).flat_map(move |index| {
        let mut others = set.clone();
        let first = others.remove(index);
        orders(others).map(move |rest| [vec![first], rest].concat())
    }))
}
