//! Parsing a word with a grammar.

use super::earley::{self, Tables, Verdict};
use super::entries;
use super::forest::Count;
use super::levels::{self, Plain};
use super::model::{Grammar, Symbol};
use super::scan::{Scanner, Token};
use super::sets::TerminalSet;
use super::tree::ParseTree;
use crate::{Result, Snippet, Span};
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
        grammar.check_usable()?;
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
}
