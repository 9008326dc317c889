//! Text tagged by role. Only a renderer knows what a role looks like.

use crate::limits;
use std::fmt;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Plain,
    Keyword,
    Name,
    /// A constructor, a type or a nonterminal.
    Constructor,
    Number,
    /// A string or a character. Its contents are the user's, so `--ascii` leaves them alone.
    Quoted,
    Operator,
    Comment,
    Good,
    Bad,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Piece {
    pub text: String,
    pub role: Role,
    /// Part of what happens next, such as the redex.
    pub focused: bool,
}

/// One line of text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Text {
    pub pieces: Vec<Piece>,
}

impl Text {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn of(role: Role, text: impl AsRef<str>) -> Self {
        Text::new().with(role, text)
    }

    pub fn push(&mut self, role: Role, text: impl AsRef<str>) -> &mut Self {
        let text = text.as_ref();
        if !text.is_empty() {
            self.pieces.push(Piece { text: text.to_owned(), role, focused: false });
        }
        self
    }

    pub fn plain(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.push(Role::Plain, text)
    }

    pub fn append(&mut self, other: Text) -> &mut Self {
        self.pieces.extend(other.pieces);
        self
    }

    pub fn with(mut self, role: Role, text: impl AsRef<str>) -> Self {
        self.push(role, text);
        self
    }

    pub fn then(mut self, other: impl Into<Text>) -> Self {
        self.append(other.into());
        self
    }

    /// Focuses whatever `write` adds.
    pub fn focus(&mut self, write: impl FnOnce(&mut Text)) {
        let start = self.pieces.len();
        write(self);
        self.pieces[start..].iter_mut().for_each(|piece| piece.focused = true);
    }

    pub fn join(parts: impl IntoIterator<Item = Text>, separator: &str) -> Text {
        let mut joined = Text::new();
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                joined.plain(separator);
            }
            joined.append(part);
        }
        joined
    }

    /// Joins as many parts as a view shows in a line, and marks that there are more.
    pub fn join_first(parts: impl IntoIterator<Item = Text>, separator: &str) -> Text {
        let mut parts = parts.into_iter();
        let mut shown: Vec<Text> = parts.by_ref().take(limits::most_in_a_line()).collect();
        shown.extend(parts.next().map(|_| Text::of(Role::Comment, "…")));
        Text::join(shown, separator)
    }

    /// `[a,b,c]`, cut short in the same way.
    pub fn list(items: impl IntoIterator<Item = Text>) -> Text {
        Text::from("[").then(Text::join_first(items, ",")).then("]")
    }

    /// Whether [`Text::cut_short`] would drop all that is added from now on.
    pub fn is_overlong(&self) -> bool {
        self.pieces.len() > most_pieces()
    }

    pub fn cut_short(mut self) -> Text {
        if self.is_overlong() {
            self.pieces.truncate(most_pieces());
            self.push(Role::Comment, "…");
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// In terminal columns.
    pub fn width(&self) -> usize {
        self.pieces.iter().map(|piece| piece.text.width()).sum()
    }
}

fn most_pieces() -> usize {
    const PIECES_PER_NODE: usize = 5;
    limits::most_in_a_line().saturating_mul(PIECES_PER_NODE)
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Text::of(Role::Plain, text)
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Text::of(Role::Plain, text)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.pieces.iter().try_for_each(|piece| out.write_str(&piece.text))
    }
}
