//! Cutting a word into the longest terminals that match. A literal wins a tie, and spaces only separate.

use super::model::{Grammar, Symbol, TerminalKind};
use super::symbols::{is_epsilon, is_epsilon_alone};
use crate::lexing::{is_name_start, slides};
use crate::{Result, limits};
use rustc_hash::FxHashMap;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Token {
    /// `None` for text that the grammar does not know. No token follows it.
    pub symbol: Option<Symbol>,
    pub bytes: Range<usize>,
}

pub struct Scanner {
    /// A trie of the literals. State 0 is its root.
    edges: FxHashMap<(usize, char), usize>,
    ends: Vec<Option<Symbol>>,
    number: Option<Symbol>,
    identifier: Option<Symbol>,
    /// Whether unknown text is better quoted as a whole word than as a character.
    has_keywords: bool,
}

impl Scanner {
    pub fn for_words(grammar: &Grammar) -> Scanner {
        let has_keywords = grammar.terminals.iter().any(|terminal| identifier_length(&terminal.text) > 1);
        let mut scanner = Scanner {
            edges: FxHashMap::default(),
            ends: vec![None],
            number: None,
            identifier: None,
            has_keywords,
        };
        for (index, terminal) in grammar.terminals.iter().enumerate() {
            let symbol = Symbol::Terminal(index);
            match terminal.kind {
                TerminalKind::Literal => scanner.add(&terminal.text, symbol),
                TerminalKind::Number => scanner.number = Some(symbol),
                TerminalKind::Identifier => scanner.identifier = Some(symbol),
            }
        }
        scanner
    }

    /// For the lines of a derivation, which hold nonterminals too.
    pub fn for_forms(grammar: &Grammar) -> Scanner {
        let mut scanner = Scanner::for_words(grammar);
        for (name, class) in [("nat", scanner.number), ("id", scanner.identifier)] {
            class.into_iter().for_each(|symbol| scanner.add(name, symbol));
        }
        for (index, nonterminal) in grammar.nonterminals.iter().enumerate() {
            scanner.add(&nonterminal.name, Symbol::Nonterminal(index));
            scanner.add(&nonterminal.name.replace('<', "⟨").replace('>', "⟩"), Symbol::Nonterminal(index));
        }
        scanner
    }

    fn add(&mut self, literal: &str, symbol: Symbol) {
        let mut state = 0;
        for c in in_ascii(literal).chars() {
            state = *self.edges.entry((state, c)).or_insert_with(|| {
                self.ends.push(None);
                self.ends.len() - 1
            });
        }
        self.ends[state] = Some(symbol);
    }

    /// `text` has lost its comments. `ε` alone is the empty word.
    pub fn scan(&self, text: &str) -> Result<Vec<Token>> {
        let mut tokens = Vec::new();
        let mut rest = text.trim_start_matches(slides::is_space);
        while let Some(first) = rest.chars().next() {
            limits::poll()?;
            let start = text.len() - rest.len();
            let Some((length, symbol)) = self.longest(rest) else {
                if tokens.is_empty() && spells_empty_word(rest.trim_end()) {
                    break;
                }
                let word =
                    if self.has_keywords { number_length(rest).max(identifier_length(rest)) } else { 0 };
                let length = word.max(first.len_utf8());
                tokens.push(Token { symbol: None, bytes: start..start + length });
                break;
            };
            tokens.push(Token { symbol: Some(symbol), bytes: start..start + length });
            rest = rest[length..].trim_start_matches(slides::is_space);
        }
        Ok(tokens)
    }

    fn longest(&self, text: &str) -> Option<(usize, Symbol)> {
        let number = self.number.map(|symbol| (number_length(text), symbol));
        let identifier = self.identifier.map(|symbol| (identifier_length(text), symbol));
        // Of equal ones, `max_by_key` takes the last.
        let matches = [number, identifier, self.longest_literal(text)].into_iter().flatten();
        matches.filter(|(length, _)| *length > 0).max_by_key(|(length, _)| *length)
    }

    fn longest_literal(&self, text: &str) -> Option<(usize, Symbol)> {
        let (mut state, mut longest) = (0, None);
        for (index, c) in text.char_indices() {
            let next = ascii_of(c).try_fold(state, |state, c| self.edges.get(&(state, c)).copied());
            let Some(next) = next else { break };
            state = next;
            longest = self.ends[state].map(|symbol| (index + c.len_utf8(), symbol)).or(longest);
        }
        longest
    }
}

fn spells_empty_word(text: &str) -> bool {
    is_epsilon(text) || is_epsilon_alone(text) || text == "\"\""
}

fn number_length(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

fn identifier_length(text: &str) -> usize {
    if !text.starts_with(|c: char| is_name_start(c) && !is_epsilon(c.encode_utf8(&mut [0; 4]))) {
        return 0;
    }
    text.find(|c: char| !is_name_start(c) && !c.is_numeric()).unwrap_or(text.len())
}

fn ascii_of(c: char) -> impl Iterator<Item = char> {
    let spelling = if matches!(c, '’' | '′') { Some("'") } else { slides::spelling(c) };
    spelling.unwrap_or("").chars().chain(spelling.is_none().then_some(c))
}

/// The spelling by which terminals are compared, so that `×` and `*` are the same one.
pub fn in_ascii(text: &str) -> String {
    text.chars().flat_map(ascii_of).collect()
}
