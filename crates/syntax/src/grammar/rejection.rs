//! The wording of a word's rejection: what was found, and what could have come.

use super::model::TerminalKind;
use super::scan::Token;
use super::sets::TerminalSet;
use super::word::WordParser;
use crate::diagnostic::{Kind, listed, shortened};
use crate::{Diagnostic, Snippet};

impl WordParser {
    pub(super) fn rejection(
        &self,
        word: Snippet,
        tokens: &[Token],
        position: usize,
        expected: &TerminalSet,
    ) -> Diagnostic {
        let wanted = self.expectation(expected);
        let report = match (tokens.get(position), tokens.last()) {
            (Some(token), _) => {
                let found = &word.text[token.bytes.clone()];
                let label =
                    if token.symbol.is_some() { "this cannot come here" } else { "this is no terminal" };
                let shown = shortened(found, 40).replace(char::is_control, "\u{FFFD}");
                let report = Diagnostic::syntax(format!("expected {wanted}, found `{shown}`"));
                self.with_token_hints(
                    report.at(word.span_of(token.bytes.clone()), label),
                    token,
                    found,
                    expected,
                )
            }
            (None, Some(last)) => {
                Diagnostic::new(Kind::Incomplete, format!("expected {wanted}, but the word ends"))
                    .at(word.span_of(last.bytes.clone()), "more must follow this")
            }
            (None, None) => Diagnostic::syntax(format!("expected {wanted}, but the word is empty"))
                .at(word.span(), "the language does not have the empty word"),
        };
        match self.literals(expected).find(|text| self.looks_like_nonterminal(text)) {
            Some(text) => report.hint(format!("`{text}` is read as a terminal; is its rule missing?")),
            None => report,
        }
    }

    fn literals(&self, set: &TerminalSet) -> impl Iterator<Item = &str> {
        let terminals = set.iter().filter_map(|terminal| self.grammar.terminals.get(terminal));
        terminals.filter(|terminal| terminal.kind == TerminalKind::Literal).map(|terminal| &*terminal.text)
    }

    fn with_token_hints(
        &self,
        report: Diagnostic,
        token: &Token,
        found: &str,
        expected: &TerminalSet,
    ) -> Diagnostic {
        match self.literals(expected).find(|literal| token.symbol.is_some() && found.starts_with(literal)) {
            Some(literal) => {
                report.hint(format!("the longest terminal is taken, so put a space after `{literal}`"))
            }
            None => report.suggest(found, self.literals(expected)),
        }
    }

    /// Whether a terminal is written with a capital, as all the nonterminals are and few terminals.
    fn looks_like_nonterminal(&self, text: &str) -> bool {
        let names = &self.grammar.nonterminals;
        let is_capitalised = |name: &str| {
            name.starts_with(char::is_uppercase) && !name.chars().skip(1).any(char::is_uppercase)
        };
        let capitals =
            self.grammar.terminals.iter().filter(|terminal| is_capitalised(&terminal.text)).count();
        is_capitalised(text)
            && capitals <= 2
            && names.iter().all(|one| one.name.starts_with(char::is_uppercase))
    }

    fn expectation(&self, expected: &TerminalSet) -> String {
        const MOST_LISTED: usize = 12;
        let mut literals: Vec<&str> = self.literals(expected).collect();
        literals.sort_unstable();
        let follows = |low: &&str, high: &&str| match (low.parse::<char>(), high.parse::<char>()) {
            (Ok(low), Ok(high)) => {
                low.is_alphanumeric() && high.is_alphanumeric() && low as u32 + 1 == high as u32
            }
            _ => false,
        };
        let mut words = Vec::new();
        for run in literals.chunk_by(follows) {
            match run {
                [first, _, _, .., last] => words.push(format!("`{first}` to `{last}`")),
                _ => words.extend(run.iter().map(|literal| format!("`{literal}`"))),
            }
        }
        let unlisted = words.len().saturating_sub(MOST_LISTED);
        if unlisted > 1 {
            words.truncate(MOST_LISTED);
            words.push(format!("one of {unlisted} others"));
        }
        for terminal in expected.iter() {
            match self.grammar.terminals.get(terminal).map(|terminal| terminal.kind) {
                Some(TerminalKind::Literal) => {}
                Some(TerminalKind::Number) => words.push("a number".to_owned()),
                Some(TerminalKind::Identifier) => words.push("an identifier".to_owned()),
                None => words.push("the end of the word".to_owned()),
            }
        }
        listed(&words, "or")
    }
}
