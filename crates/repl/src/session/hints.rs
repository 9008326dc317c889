//! Hints that only the shell can give, because it knows every language and command.

use super::state::WRITTEN_IN_RUST;
use super::{Manner, Session};
use semlab_semantics::context::Outcome;
use semlab_syntax::{Diagnostic, Snippet};

/// In bytes. A longer entry is not worth reading in every language.
const LONGEST_TRIED: usize = 4000;

impl Session {
    pub(super) fn with_hints(&mut self, failure: Diagnostic, entry: Snippet, language: &str) -> Diagnostic {
        let worth_trying =
            failure.is_syntax() && self.manner.runs_programs && entry.text.len() <= LONGEST_TRIED;
        let mut others = WRITTEN_IN_RUST.into_iter().filter(|other| worth_trying && *other != language);
        match others.find(|other| self.reads(other, entry)) {
            Some(other) if !failure.hints.iter().any(|hint| hint.contains(":lang")) => failure.hint(format!(
                "the language is `{language}`, but this reads as `{other}`: `:lang {other}` switches"
            )),
            _ => for_bare_command(failure, entry),
        }
    }

    fn reads(&mut self, language: &str, entry: Snippet) -> bool {
        let mut outcome = None;
        self.on_a_copy(|session| {
            let only_reading = Manner { runs_programs: false, ..session.manner };
            outcome = session.in_manner(only_reading, |session| {
                session.with_language(language, |language, context| language.enter(entry, context)).ok()
            });
        });
        match outcome {
            // Any text at all is a word for some grammar.
            Some(Outcome::Defined(names)) => language != "grammar" || !names.is_empty(),
            other => other.is_some(),
        }
    }
}

/// For a newcomer who types `help` or `exit`.
pub(super) fn for_bare_command(failure: Diagnostic, entry: Snippet) -> Diagnostic {
    match entry.text.split_whitespace().next() {
        Some("quit" | "exit") => failure.hint("`:quit` or Ctrl-D leaves semlab"),
        Some(word @ ("help" | "load" | "lang" | "effect" | "examples")) if !entry.text.contains('=') => {
            failure.hint(format!("a command starts with a colon: `:{word}`"))
        }
        _ => failure,
    }
}
