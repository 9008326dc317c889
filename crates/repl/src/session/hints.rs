//! Hints that only the shell can give, because it knows every language and command.

use super::{Manner, Session};
use semlab_semantics::context::Outcome;
use semlab_semantics::languages;
use semlab_syntax::{Diagnostic, Role, Snippet};

/// In bytes. A longer entry is not worth reading in every language.
const LONGEST_TRIED: usize = 4000;

impl Session {
    pub(super) fn with_hints(&mut self, failure: Diagnostic, entry: Snippet, language: &str) -> Diagnostic {
        if let Some(hint) = for_mistaken_command(entry.text.trim()) {
            return failure.hint(hint);
        }
        if entry.text.len() > LONGEST_TRIED || failure.hints.iter().any(|hint| hint.contains(":lang")) {
            return failure;
        }
        let built_in = languages::built_in();
        let mut others = built_in.iter().map(|other| other.about().name).filter(|other| *other != language);
        match others
            .find(|other| self.may_be_meant(other, &failure, entry, language) && self.reads(other, entry))
        {
            Some(other) => failure.hint(format!(
                "the language is `{language}`; if this is `{other}` code, switch with `:lang {other}`"
            )),
            None => failure,
        }
    }

    fn may_be_meant(&self, other: &str, failure: &Diagnostic, entry: Snippet, language: &str) -> bool {
        let Some((place, _)) = failure.labels.first().filter(|_| self.manner.runs_programs) else {
            return false;
        };
        if failure.is_syntax() {
            // Nearly any row of words in a language of the user's also reads as `lambda`.
            return languages::named(language).is_some() || place.start == entry.trim().start;
        }
        // An unknown name here, such as `while`, that is a part of the syntax there.
        let roles =
            || self.state.languages.named(other).map(|other| other.roles(entry.text)).unwrap_or_default();
        let is_syntax_there =
            |(bytes, role)| entry.span_of(bytes) == *place && matches!(role, Role::Keyword | Role::Operator);
        failure.hints.is_empty()
            && failure.message.starts_with("unbound")
            && roles().into_iter().any(is_syntax_there)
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
            Some(Outcome::Defined(_)) if language == "grammar" => {
                let left_sides = ["::=", "->", "→"].map(|arrow| entry.text.split_once(arrow));
                left_sides.into_iter().flatten().any(|(left, _)| !left.contains(['=', '\\', 'λ', '\n']))
            }
            // And most rows of operators are a term.
            Some(_) if language == "prolog" => {
                entry.text.trim_end().ends_with('.') || entry.text.contains(['(', '?'])
            }
            other => other.is_some(),
        }
    }
}

/// For a newcomer who types `help`, `exit` or `: load`.
fn for_mistaken_command(entry: &str) -> Option<String> {
    match entry.split([' ', '(', '.']).next()? {
        "quit" | "exit" => Some("`:quit` or Ctrl-D leaves semlab".to_owned()),
        word @ ("help" | "load" | "lang" | "effect" | "examples")
            if !entry.contains(['=', '\n']) && !entry.ends_with("where") =>
        {
            Some(format!("a command starts with a colon: `:{word}`"))
        }
        word if word.starts_with(':') && !word.starts_with(":-") => {
            Some("a command is a colon and then at once its name; `:help` lists them".to_owned())
        }
        _ => None,
    }
}
