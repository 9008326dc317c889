//! Places in what the user wrote.

use std::ops::Range;
use std::rc::Rc;

/// An identifier or an operator.
pub type Name = Rc<str>;

/// A range of bytes. The shell lays all the sources of a session end to end, so a span also tells its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of anything that the user did not write. No source starts at 0.
    pub const NOWHERE: Span = Span { start: 0, end: 0 };

    pub fn is_nowhere(self) -> bool {
        self.start == 0
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        match (self.is_nowhere(), other.is_nowhere()) {
            (true, _) => other,
            (_, true) => self,
            _ => Span { start: self.start.min(other.start), end: self.end.max(other.end) },
        }
    }
}

/// A piece of a source: a file, an entry, or a command's argument.
#[derive(Clone, Copy, Debug)]
pub struct Snippet<'a> {
    pub text: &'a str,
    /// Where `text` starts among the session's sources, or 0 for text that is in none.
    pub start: u32,
}

impl<'a> Snippet<'a> {
    pub fn new(text: &'a str, start: u32) -> Self {
        Snippet { text, start }
    }

    /// Text that semlab made itself, such as a prelude. All its spans are nowhere.
    pub fn unplaced(text: &'a str) -> Self {
        Snippet { text, start: 0 }
    }

    pub fn span(self) -> Span {
        self.span_of(0..self.text.len())
    }

    pub fn span_of(self, bytes: Range<usize>) -> Span {
        if self.start == 0 {
            return Span::NOWHERE;
        }
        Span { start: self.start + bytes.start as u32, end: self.start + bytes.end as u32 }
    }

    /// `bytes` must lie on character boundaries of the text.
    pub fn slice(self, bytes: Range<usize>) -> Self {
        Snippet { start: self.span_of(bytes.clone()).start, text: &self.text[bytes] }
    }

    pub fn trim(self) -> Self {
        let start = self.text.len() - self.text.trim_start().len();
        self.slice(start..start + self.text.trim().len())
    }
}
