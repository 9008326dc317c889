//! Parsing a word with a grammar, and the wording of a word's rejection.

use super::earley::{self, Tables, Verdict};
use super::forest::Count;
use super::levels::{self, Plain};
use super::model::{Grammar, Symbol, TerminalKind};
use super::scan::{Scanner, Token};
use super::sets::TerminalSet;
use super::tree::ParseTree;
use super::{analysis, entries};
use crate::diagnostic::{Kind, listed, shortened};
use crate::{Diagnostic, Result, Snippet, Span};
use std::ops::Range;
use std::rc::Rc;

/// A grammar, made ready to parse with.
pub struct WordParser {
    pub grammar: Rc<Grammar>,
    pub(super) plain: Plain,
    tables: Tables,
    scanner: Scanner,
}

/// A word of the language.
pub struct Parse<'a> {
    pub source: Snippet<'a>,
    pub tokens: Vec<Token>,
    pub count: Count,
    pub tree: ParseTree,
    /// Some of the other trees.
    pub others: Vec<ParseTree>,
}

impl Parse<'_> {
    pub fn is_ambiguous(&self) -> bool {
        !self.others.is_empty()
    }

    pub fn text(&self, tokens: Range<usize>) -> &str {
        &self.source.text[self.bytes(tokens)]
    }

    pub fn span(&self, tokens: Range<usize>) -> Span {
        self.source.span_of(self.bytes(tokens))
    }

    fn bytes(&self, tokens: Range<usize>) -> Range<usize> {
        let tokens = &self.tokens[tokens];
        tokens.first().zip(tokens.last()).map_or(0..0, |(first, last)| first.bytes.start..last.bytes.end)
    }
}

impl WordParser {
    /// Fails if a nonterminal has no rule, or if the language has no word.
    pub fn new(grammar: Rc<Grammar>) -> Result<WordParser> {
        grammar.check_defined()?;
        check_not_empty(&grammar)?;
        let plain = levels::compile(&grammar)?;
        Ok(WordParser {
            tables: Tables::of(&plain.grammar)?,
            scanner: Scanner::for_words(&grammar),
            plain,
            grammar,
        })
    }

    pub fn tokens(&self, word: Snippet) -> Result<Vec<Token>> {
        self.scanner.scan(&entries::without_comments(word)?)
    }

    /// The same, but fails on text that is no terminal.
    pub fn known_tokens(&self, word: Snippet) -> Result<Vec<Token>> {
        let tokens = self.tokens(word)?;
        if tokens.last().is_none_or(|token| token.symbol.is_some()) {
            return Ok(tokens);
        }
        let mut all = TerminalSet::default();
        (0..self.grammar.terminals.len()).for_each(|terminal| all.insert(terminal));
        Err(self.rejection(word, &tokens, tokens.len() - 1, &all))
    }

    /// Gives up to `wanted` trees, and at least two if there are two.
    pub fn parse<'a>(&self, word: Snippet<'a>, wanted: usize) -> Result<Parse<'a>> {
        let tokens = self.tokens(word)?;
        let unknown = self.grammar.end_marker() + 1;
        let terminal = |token: &Token| token.symbol.and_then(Symbol::terminal).unwrap_or(unknown);
        let terminals: Vec<usize> = tokens.iter().map(terminal).collect();
        match earley::parse(&self.plain.grammar, &self.tables, &terminals)? {
            Verdict::Accepted(forest, root) => {
                let (count, trees) = forest.harvest(root, &self.plain, wanted.max(2))?;
                let mut trees = trees.into_iter();
                let tree = trees.next().unwrap_or_default();
                Ok(Parse { source: word, tokens, count, tree, others: trees.collect() })
            }
            Verdict::Stuck { position, expected } => Err(self.rejection(word, &tokens, position, &expected)),
        }
    }

    fn rejection(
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

fn check_not_empty(grammar: &Grammar) -> Result<()> {
    let productive = analysis::productive(grammar);
    if productive[grammar.start] {
        return Ok(());
    }
    let start = &grammar.nonterminals[grammar.start];
    // Following dead nonterminals down from the start ends at one that needs itself.
    let by_head = grammar.productions_by_head();
    let (mut culprit, mut seen) = (grammar.start, vec![false; by_head.len()]);
    while !std::mem::replace(&mut seen[culprit], true) {
        let parts = by_head[culprit].iter().flat_map(|index| grammar.productions[*index].nonterminals());
        culprit = parts.filter(|part| !productive[*part]).min_by_key(|part| seen[*part]).unwrap_or(culprit);
    }
    let culprit = &grammar.nonterminals[culprit];
    Err(Diagnostic::error(format!("the language is empty: `{}` derives no word", start.name))
        .at(culprit.span, "no derivation from this ever ends")
        .hint(format!("give `{}` an alternative that is not recursive", culprit.name)))
}
