//! Which symbols the pieces of a rule stand for: `aSb` is three, but `then` is one.

use super::ast::{Piece, PieceKind, Repeat, Rule};
use crate::Name;
use rustc_hash::FxHashSet;

/// The letters that textbooks use as symbols. A run of only these is no keyword.
const TEXTBOOK_LETTERS: &str = "abcdefgxyz01";

/// A longer name is found only where it stands alone.
const LONGEST_SHORT_NAME: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Written {
    Nonterminal(Name, Option<Repeat>),
    Literal(Name),
    Number,
    Identifier,
}

/// What a set of rules shows about the way in which it is written.
pub(super) struct Style {
    pub has_brackets: bool,
    heads: FxHashSet<Name>,
    /// The names of one letter, perhaps with digits or primes.
    short_names: FxHashSet<Name>,
    /// The letters that are symbols on their own somewhere.
    alphabet: FxHashSet<char>,
    uses_identifiers: bool,
}

impl Style {
    pub fn of(rules: &[&Rule]) -> Style {
        let has_brackets = rules.iter().any(|rule| rule.has_brackets());
        let heads: FxHashSet<Name> = rules.iter().map(|rule| rule.head.text.clone()).collect();
        let short_names = heads.iter().filter(|name| !has_brackets && is_short(name)).cloned().collect();
        let runs = || {
            let pieces = rules.iter().flat_map(|rule| rule.pieces());
            pieces.filter(|piece| piece.kind == PieceKind::Letters).map(|piece| &*piece.text)
        };
        let alphabet = runs().filter(|run| !has_word_shape(run)).flat_map(str::chars).collect();
        let uses_identifiers = runs().any(|run| run == "id");
        Style { has_brackets, heads, short_names, alphabet, uses_identifiers }
    }

    pub fn is_bare_name(&self, text: &str) -> bool {
        !self.has_brackets && self.heads.contains(text)
    }

    /// `is_alone` if the piece is a whole alternative.
    pub fn read(&self, piece: &Piece, is_alone: bool) -> Vec<Written> {
        let text = &piece.text;
        match piece.kind {
            PieceKind::Bracketed(None) if !self.heads.contains(text) => {
                vec![class(text).unwrap_or_else(|| Written::Nonterminal(text.clone(), None))]
            }
            PieceKind::Bracketed(repeat) => vec![Written::Nonterminal(text.clone(), repeat)],
            PieceKind::Quoted => text.split_whitespace().map(|word| Written::Literal(word.into())).collect(),
            _ if self.is_bare_name(text) => vec![Written::Nonterminal(text.clone(), None)],
            _ if is_epsilon(text) || (is_alone && is_epsilon_alone(text)) => vec![],
            PieceKind::Letters if class(text).is_none() && self.is_several(text) => self.cut(text),
            PieceKind::Letters | PieceKind::Signs => {
                vec![class(text).unwrap_or_else(|| Written::Literal(text.clone()))]
            }
        }
    }

    /// The class of terminals that `name` stands for, unless a rule defines it.
    pub fn class_named(&self, name: &str) -> Option<Written> {
        class(name).filter(|_| !self.heads.contains(name))
    }

    fn short_name_at(&self, text: &str) -> Option<&Name> {
        let ends = text.char_indices().take(LONGEST_SHORT_NAME).map(|(index, c)| index + c.len_utf8());
        ends.filter_map(|end| self.short_names.get(&text[..end])).last()
    }

    /// Whether a run of letters is several symbols.
    fn is_several(&self, run: &str) -> bool {
        if self.short_names.is_empty() {
            return false;
        }
        let is_name = |(index, _): &(usize, char)| self.short_name_at(&run[*index..]).is_some();
        let is_known =
            |c: char| self.alphabet.contains(&c) || TEXTBOOK_LETTERS.contains(c.to_ascii_lowercase());
        let strange = run.char_indices().filter(|letter| !is_name(letter) && !is_known(letter.1)).count();
        if run.char_indices().any(|letter| is_name(&letter)) {
            // `Sp` is two symbols, but `IF` and `True` are keywords even beside the names `F` and `T`.
            let needed = if run.chars().all(char::is_uppercase) { 1 } else { 2 };
            return !has_word_shape(run) || strange < needed;
        }
        let all_names_short = self.short_names.len() == self.heads.len();
        all_names_short && !self.uses_identifiers && (strange == 0 || !has_word_shape(run))
    }

    fn cut(&self, run: &str) -> Vec<Written> {
        let mut symbols = Vec::new();
        let mut rest = run;
        while let Some(first) = rest.chars().next() {
            let whole = ["nat", "id"].into_iter().find(|name| rest.starts_with(name));
            let (symbol, length) = match (whole, self.short_name_at(rest)) {
                (Some(name), _) => (class(name), name.len()),
                (_, Some(name)) => (Some(Written::Nonterminal(name.clone(), None)), name.len()),
                _ => (Some(Written::Literal(first.to_string().into())), first.len_utf8()),
            };
            symbols.extend(symbol.filter(|_| !is_epsilon(&rest[..length])));
            rest = &rest[length..];
        }
        symbols
    }
}

fn class(name: &str) -> Option<Written> {
    match name {
        "nat" => Some(Written::Number),
        "id" => Some(Written::Identifier),
        _ => None,
    }
}

pub(super) fn is_epsilon(text: &str) -> bool {
    matches!(text, "ε" | "ϵ" | "𝜀" | "𝜖" | "ɛ")
}

/// Other names of ε, which beside other symbols are terminals.
pub(super) fn is_epsilon_alone(text: &str) -> bool {
    matches!(text, "λ" | "eps" | "epsilon")
}

/// `S`, `E'` or `A1`.
fn is_short(name: &str) -> bool {
    name.chars().skip(1).all(|c| c.is_numeric() || c == '\'')
}

/// `then`, `Then`, `THEN` or `25`, but not `aSb`, `0S1` or `pq`.
fn has_word_shape(run: &str) -> bool {
    let tail = || run.chars().skip(1);
    let has_one_case = tail().all(|c| c.is_lowercase() || c == '_') || run.chars().all(char::is_uppercase);
    let has_vowel = run.contains(|c: char| "aeiou".contains(c.to_ascii_lowercase()) || !c.is_ascii());
    let is_word = run.starts_with(char::is_alphabetic) && has_one_case && has_vowel;
    tail().next().is_some() && (is_word || run.chars().all(|c| c.is_ascii_digit()))
}
