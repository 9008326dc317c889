//! Every text of a session, laid end to end, so that a span tells its file.

use semlab_syntax::{Diagnostic, Result, Snippet, Span};
use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

/// The name of text that is in no file.
pub const TYPED: &str = "input";

pub struct Source {
    pub name: String,
    pub text: String,
    start: u32,
    line_starts: OnceCell<Vec<u32>>,
}

/// Both count from 1, and a column counts characters.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    pub fn snippet(&self) -> Snippet<'_> {
        Snippet::new(&self.text, self.start)
    }

    /// The bytes of this source that `span` covers, as whole characters.
    pub fn bytes(&self, span: Span) -> Range<usize> {
        let boundary = |offset: u32| {
            let byte = (offset.saturating_sub(self.start) as usize).min(self.text.len());
            (0..=byte).rfind(|byte| self.text.is_char_boundary(*byte)).unwrap_or(0)
        };
        boundary(span.start)..boundary(span.end.max(span.start))
    }

    pub fn position(&self, byte: usize) -> Position {
        let column = self.text[self.line_around(byte).start..byte].chars().count() + 1;
        Position { line: self.line_number(byte), column }
    }

    pub fn line_number(&self, byte: usize) -> usize {
        self.line_starts().partition_point(|start| *start as usize <= byte)
    }

    /// Without its line end.
    pub fn line_around(&self, byte: usize) -> Range<usize> {
        let (starts, number) = (self.line_starts(), self.line_number(byte));
        starts[number - 1] as usize..starts.get(number).map_or(self.text.len(), |next| *next as usize - 1)
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_line_ends = self.text.match_indices('\n').map(|(byte, _)| byte as u32 + 1);
            std::iter::once(0).chain(after_line_ends).collect()
        })
    }
}

#[derive(Default)]
pub struct Sources {
    all: Vec<Rc<Source>>,
}

impl Sources {
    pub fn add(&mut self, name: &str, text: String) -> Result<Rc<Source>> {
        // A file that is loaded again unchanged takes no more room.
        if name != TYPED
            && let Some(same) = self.all.iter().rfind(|source| source.name == name && source.text == text)
        {
            return Ok(same.clone());
        }
        // The gap of one keeps the end of a source apart from the start of the next.
        let start = self.all.last().map_or(0, |last| last.snippet().span().end) + 1;
        if text.len() >= (u32::MAX - start) as usize {
            return Err(Diagnostic::error("one session can read 4 GiB of text in all, and no more"));
        }
        let source = Rc::new(Source { name: name.to_owned(), text, start, line_starts: OnceCell::new() });
        self.all.push(source.clone());
        Ok(source)
    }

    pub fn holding(&self, span: Span) -> Option<&Rc<Source>> {
        self.all[..self.all.partition_point(|source| source.start <= span.start)].last()
    }
}
