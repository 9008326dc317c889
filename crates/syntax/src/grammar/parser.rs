//! The notation of rules. All text given to this file has lost its comments.

use super::ast::{Alternative, Associativity, Label, Piece, PieceKind, Repeat, Rule};
use super::ranges;
use crate::lexing::slides::{is_dash, is_space};
use crate::lexing::{is_name_char, is_name_start, is_operator_char};
use crate::{Name, Result, Role, Snippet, limits};
use std::ops::Range;

/// Each way to write the arrow, and the way in which it is then printed.
const ARROWS: [(&str, &str); 12] = [
    ("::=", "::="),
    ("∷=", "::="),
    ("⩴", "::="),
    ("≝", "::="),
    ("def=", "::="),
    ("=def", "::="),
    ("-->", "→"),
    ("->", "→"),
    ("−>", "→"),
    ("−→", "→"),
    ("→", "→"),
    ("⟶", "→"),
];

const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

/// A bracketed name or a quoted terminal is no longer than this, which keeps the search for its end short.
const LONGEST_PIECE: usize = 200;

/// `[label] head ::= alternatives`, or `None` if the entry does not open like that.
pub fn rule(entry: Snippet) -> Result<Option<Rule>> {
    let mut reader = Reader::new(entry);
    let Some((label, head, arrow)) = reader.opening() else { return Ok(None) };
    let alternatives = reader.alternatives(Alternative { shared_label: label, ..Alternative::default() })?;
    Ok(Some(Rule { head, arrow, alternatives }))
}

/// `| alternatives` or `> alternatives`, which go on with an earlier rule.
pub fn continuation(entry: Snippet) -> Result<Option<Vec<Alternative>>> {
    let mut reader = Reader::new(entry);
    reader.line_opening().map(|first| reader.alternatives(first)).transpose()
}

/// The name in `start NAME`.
pub fn start(entry: Snippet) -> Option<Name> {
    let mut reader = Reader::new(entry);
    reader.letters().filter(|keyword| &*keyword.text == "start")?;
    reader.skip_spaces();
    let name = reader.bracketed().or_else(|| reader.letters())?;
    reader.rest().is_empty().then_some(name.text)
}

/// The arrow of a line that opens a rule.
pub fn arrow_of(line: &str) -> Option<&'static str> {
    Reader::new(Snippet::unplaced(line)).opening().map(|(_, _, arrow)| arrow)
}

/// Whether a line opens with `|` or `>` and a space. With no space it could be a word, such as `|x|`.
pub(super) fn is_spaced_continuation(line: &str) -> bool {
    let mut reader = Reader::new(Snippet::unplaced(line));
    reader.line_opening().is_some() && reader.at_space()
}

pub(super) fn roles(text: &str) -> Vec<(Range<usize>, Role)> {
    let mut reader = Reader::new(Snippet::unplaced(text));
    if reader.opening().is_some() || is_spaced_continuation(text) {
        // A rule that cannot be read is still coloured as far as it goes.
        drop(reader.alternatives(Alternative::default()));
        return reader.roles;
    }
    vec![]
}

struct Reader<'a> {
    source: Snippet<'a>,
    offset: usize,
    roles: Vec<(Range<usize>, Role)>,
}

impl<'a> Reader<'a> {
    fn new(source: Snippet<'a>) -> Self {
        Reader { source, offset: 0, roles: vec![] }
    }

    fn rest(&self) -> &'a str {
        &self.source.text[self.offset..]
    }

    fn at_space(&self) -> bool {
        self.rest().chars().next().is_none_or(is_space)
    }

    /// Tells whether a line ended.
    fn skip_spaces(&mut self) -> bool {
        let spaces = &self.rest()[..length_while(self.rest(), is_space)];
        self.offset += spaces.len();
        spaces.contains('\n')
    }

    fn take(&mut self, length: usize, role: Role) -> Range<usize> {
        let bytes = self.offset..self.offset + length;
        self.roles.push((bytes.clone(), role));
        self.offset = bytes.end;
        bytes
    }

    fn take_piece(&mut self, length: usize, kind: PieceKind, text: &str) -> Piece {
        let role = match kind {
            PieceKind::Bracketed(_) => Role::Constructor,
            PieceKind::Letters if text.starts_with(char::is_uppercase) => Role::Constructor,
            PieceKind::Quoted => Role::Quoted,
            PieceKind::Letters | PieceKind::Signs => Role::Plain,
        };
        let text = if kind == PieceKind::Quoted { text.into() } else { with_plain_primes(text) };
        Piece { kind, text, span: self.source.span_of(self.take(length, role)) }
    }

    /// Reads with `read`, and goes back if that finds nothing.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (offset, roles) = (self.offset, self.roles.len());
        let found = read(self);
        if found.is_none() {
            self.offset = offset;
            self.roles.truncate(roles);
        }
        found
    }

    fn opening(&mut self) -> Option<(Option<Label>, Piece, &'static str)> {
        self.attempt(|reader| {
            reader.skip_spaces();
            let label = reader.label();
            reader.skip_spaces();
            let head = reader.bracketed().or_else(|| reader.letters())?;
            let is_name = matches!(head.kind, PieceKind::Letters | PieceKind::Bracketed(None));
            reader.skip_spaces();
            let (written, arrow) = ARROWS.iter().find(|(written, _)| reader.rest().starts_with(written))?;
            reader.take(written.len(), Role::Keyword);
            (is_name && head.text.starts_with(is_name_start)).then_some((label, head, *arrow))
        })
    }

    /// `|` or `>`, perhaps after a label.
    fn line_opening(&mut self) -> Option<Alternative> {
        self.attempt(|reader| {
            reader.skip_spaces();
            let shared_label = reader.label();
            reader.skip_spaces();
            let opens_level = reader.rest().starts_with('>');
            let length = if opens_level { 1 } else { reader.bar()? };
            reader.take(length, Role::Keyword);
            Some(Alternative { shared_label, opens_level, ..Alternative::default() })
        })
    }

    /// The length of the bar that comes next. `||` is a terminal.
    fn bar(&self) -> Option<usize> {
        let after = self.rest().strip_prefix(['|', '∣'])?;
        (!after.starts_with('|')).then_some(self.rest().len() - after.len())
    }

    fn label(&mut self) -> Option<Label> {
        let inside = self.rest().strip_prefix('[')?;
        let (name, after) = inside.split_at(length_while(inside, is_name_char));
        (name.starts_with(is_name_start) && after.starts_with(']')).then(|| Label {
            name: name.into(),
            span: self.source.span_of(self.take(name.len() + 2, Role::Name)),
        })
    }

    /// A label after the arrow or a bar. `[a]`, `[nat] T` and a lone `[item]` are symbols in square brackets.
    fn own_label(&mut self) -> Option<Label> {
        self.attempt(|reader| {
            let label = reader.label().filter(|label| label.name.chars().count() > 1 && reader.at_space())?;
            let is_last = reader.skip_spaces() || reader.rest().is_empty() || reader.bar().is_some();
            let is_class = matches!(&*label.name, "nat" | "id") && !reader.rest().starts_with(&*label.name);
            (!is_last && !is_class).then_some(label)
        })
    }

    fn alternatives(&mut self, first: Alternative) -> Result<Vec<Alternative>> {
        let mut alternatives = Vec::new();
        let mut current = Alternative { span: self.span_of_last(), ..first };
        loop {
            limits::poll()?;
            let may_open_line = self.skip_spaces() || current.associativity.is_some();
            if self.rest().is_empty() {
                alternatives.push(current);
                return ranges::expand(alternatives);
            }
            if (may_open_line || self.bar().is_some())
                && let Some(next) = self.line_opening()
            {
                let next = Alternative { span: self.span_of_last(), ..next };
                alternatives.push(std::mem::replace(&mut current, next));
            } else {
                self.extend(&mut current);
            }
        }
    }

    fn span_of_last(&self) -> crate::Span {
        self.source.span_of(self.roles.last().map_or(0..0, |(bytes, _)| bytes.clone()))
    }

    fn extend(&mut self, alternative: &mut Alternative) {
        let is_fresh = alternative.pieces.is_empty();
        if is_fresh
            && alternative.own_label.is_none()
            && let Some(label) = self.own_label()
        {
            alternative.own_label = Some(label);
        } else if !is_fresh && let Some(associativity) = self.associativity() {
            alternative.associativity = Some(associativity);
        } else {
            let piece = self.piece();
            alternative.span = if is_fresh { piece.span } else { alternative.span.to(piece.span) };
            alternative.pieces.push(piece);
        }
    }

    fn associativity(&mut self) -> Option<Associativity> {
        let found = Associativity::ALL.into_iter().find(|side| self.rest().starts_with(side.spelling()))?;
        self.take(found.spelling().len(), Role::Keyword);
        Some(found)
    }

    fn piece(&mut self) -> Piece {
        self.bracketed().or_else(|| self.quoted()).or_else(|| self.letters()).unwrap_or_else(|| self.signs())
    }

    fn bracketed(&mut self) -> Option<Piece> {
        let (name, after) = bracketed_name(self.rest())?;
        let mut signs = after.chars();
        let (sign, is_spaced) = (signs.next(), signs.clone().next().is_none_or(is_space));
        let repeat = match sign {
            Some('⁺') => Some(Repeat::AtLeastOnce),
            Some('+') if is_spaced => Some(Repeat::AtLeastOnce),
            Some('*' | '∗') if is_spaced => Some(Repeat::AnyNumber),
            Some('?') if is_spaced => Some(Repeat::AtMostOnce),
            _ => None,
        };
        let after = if repeat.is_some() { signs.as_str() } else { after };
        Some(self.take_piece(self.rest().len() - after.len(), PieceKind::Bracketed(repeat), name))
    }

    fn quoted(&mut self) -> Option<Piece> {
        let (inside, length) = quoted_text(self.rest())?;
        Some(self.take_piece(length, PieceKind::Quoted, inside))
    }

    fn letters(&mut self) -> Option<Piece> {
        let rest = self.rest();
        let length = length_while(rest, |c| is_name_char(c) || is_prime(c));
        (length > 0 && !rest.starts_with(is_prime))
            .then(|| self.take_piece(length, PieceKind::Letters, &rest[..length]))
    }

    fn signs(&mut self) -> Piece {
        let rest = self.rest();
        let joins = |c: char| (is_operator_char(c) || is_dash(c)) && c != '|';
        let length = if rest.starts_with("||") {
            2
        } else {
            let ends = |(index, c): &(usize, char)| {
                *index > 0
                    && (!rest.starts_with(joins) || !joins(*c) || bracketed_name(&rest[*index..]).is_some())
            };
            rest.char_indices().find(ends).map_or(rest.len(), |(index, _)| index)
        };
        self.take_piece(length, PieceKind::Signs, &rest[..length])
    }
}

fn length_while(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′')
}

fn with_plain_primes(text: &str) -> Name {
    text.replace(is_prime, "'").into()
}

/// The name in the `<name>` that `text` starts with, and the text after it.
fn bracketed_name(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(['<', '⟨', '\u{2329}', '\u{3008}', '‹'])?;
    let belongs = |c: char| is_name_char(c) || is_prime(c) || c == '-' || c == ' ';
    let (length, _) = inside.char_indices().take(LONGEST_PIECE).find(|(_, c)| !belongs(*c))?;
    let (name, after) = inside.split_at(length);
    let after = after.strip_prefix(['>', '⟩', '\u{232A}', '\u{3009}', '›'])?;
    // Spaces inside angle brackets come from pasting, but inside `<` and `>` they show two comparisons.
    let name = if text.starts_with('<') { name } else { name.trim() };
    (name.starts_with(is_name_start) && !name.ends_with([' ', '-'])).then_some((name, after))
}

/// What the quotes that `text` starts with hold, and the length of it all. Any other quote is a terminal.
fn quoted_text(text: &str) -> Option<(&str, usize)> {
    let (open, close) = QUOTES.iter().find(|(open, _)| text.starts_with(*open))?;
    let rest = &text[open.len_utf8()..];
    let (length, end) = rest.char_indices().take(LONGEST_PIECE).find(|(_, c)| c == close || *c == '\n')?;
    let inside = &rest[..length];
    let is_padded = inside.starts_with(is_space) && inside != " ";
    (end == *close && !is_padded).then_some((inside, open.len_utf8() + length + close.len_utf8()))
}
