//! What a node says: its goals, its clause, its unifier, and why it fails.

use super::Search;
use crate::languages::prolog::errors::clause_text;
use crate::languages::prolog::goals::{self, Formula, Substitution, parts};
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::prolog::{Style, highlight, print};
use semlab_syntax::{Result, Text};

impl Search<'_> {
    pub fn clause_text(&self, clause: &Formula) -> String {
        let clause = goals::write(clause, &|variable| {
            if self.variables.is_anonymous(variable) { "_".into() } else { self.variables.name(variable) }
        });
        shortened(&clause_text(&clause, &self.machine.database.notation), 100)
    }

    /// What to say of `goal` when no step follows it.
    pub(super) fn why_not(&self, goal: &Formula) -> String {
        match parts(goal) {
            Some(("=", [_, _])) => "the terms do not unify",
            _ if self.opened_up(goal).is_some() => "no clause matches",
            _ => "the goal is false",
        }
        .to_owned()
    }

    pub(super) fn goals_text(&self, formulas: &[&Formula]) -> Result<Text> {
        const MOST_SHOWN: usize = 30;
        let occurrences = goals::occurrences(formulas.iter().copied())?;
        let is_alone = |variable| {
            self.variables.is_anonymous(variable)
                && occurrences.iter().filter(|other| **other == variable).count() == 1
        };
        let name = |variable| if is_alone(variable) { "_".into() } else { self.variables.name(variable) };
        let style = Style::BRIEF.at(999);
        let show = |goal| {
            print(&goals::write(goal, &name), &self.machine.database.notation, style)
                .map(|text| highlight(&text))
        };
        let Some((first, rest)) = formulas.split_first() else { return Ok(highlight("true")) };
        let (first, mut text) = (show(first)?, Text::new());
        text.focus(|text| _ = text.append(first));
        for goal in rest.iter().take(MOST_SHOWN) {
            text.plain(", ").append(show(goal)?);
        }
        Ok(text.then(if rest.len() > MOST_SHOWN { ", ..." } else { "" }))
    }

    pub(super) fn unifier_text(&self, unifier: &Substitution) -> Result<String> {
        let mut bindings = Vec::new();
        for (variable, value) in
            unifier.iter().filter(|(variable, _)| !self.variables.is_anonymous(*variable))
        {
            let value =
                print(&self.variables.term(value), &self.machine.database.notation, Style::BRIEF.at(699))?;
            bindings.push(format!("{} = {value}", self.variables.name(*variable)));
        }
        Ok(if bindings.is_empty() {
            String::new()
        } else {
            format!("{{{}}}", shortened(&bindings.join(", "), 200))
        })
    }
}
