//! Pieces of the source, for a view.

use semlab_syntax::diagnostic::shortened;
use semlab_syntax::{Role, Snippet, Span, Text};
use std::ops::Range;

fn bytes(source: Snippet, span: Span) -> Option<Range<usize>> {
    let offset = |position: u32| position.checked_sub(source.start).map(|offset| offset as usize);
    let bytes = offset(span.start)?..offset(span.end)?;
    (!span.is_nowhere() && source.text.get(bytes.clone()).is_some()).then_some(bytes)
}

/// The text at `span`, on one short line.
pub fn quote(source: Snippet, span: Span) -> String {
    const WORDS: usize = 50;
    let text = bytes(source, span).map_or("", |bytes| &source.text[bytes]);
    shortened(&text.split_whitespace().take(WORDS).collect::<Vec<_>>().join(" "), WORDS)
}

/// The line that `span` is on, and below it a mark with the `label`.
pub fn underlined(source: Snippet, span: Span, label: &str) -> Vec<Text> {
    const BEFORE: usize = 44;
    const MARKED: usize = 40;
    const AFTER: usize = 20;
    let Some(bytes) = bytes(source, span) else { return vec![format!("  {label}").into()] };
    let visible = |text: &str| text.replace(char::is_control, " ");
    let line_start = source.text[..bytes.start].rsplit('\n').next().unwrap_or_default().trim_start();
    let too_early = line_start.char_indices().rev().nth(BEFORE);
    let cut = too_early.map_or(0, |(index, _)| index + line_start[index..].find(' ').unwrap_or(0));
    let before = Text::from(format!("  {}{}", if cut > 0 { "..." } else { "" }, visible(&line_start[cut..])));
    let line_end = source.text[bytes.start..].lines().next().unwrap_or_default();
    let (marked, after) = line_end.split_at(bytes.len().min(line_end.len()));
    let marked = Text::of(Role::Bad, visible(&shortened(marked, MARKED)));
    let mark = Text::from(" ".repeat(before.width())).with(Role::Bad, "^".repeat(marked.width()));
    vec![
        before.then(marked).then(visible(&shortened(after.trim_end(), AFTER))),
        mark.then(format!(" {label}")),
    ]
}

/// At most about `columns` of `text`.
pub fn cut_short(mut text: Text, columns: usize) -> Text {
    let mut used = 0;
    let fits = text.pieces.iter().take_while(|piece| {
        used += piece.text.len();
        used <= columns
    });
    let kept = fits.count();
    if kept < text.pieces.len() {
        text.pieces.truncate(kept);
        text.push(Role::Comment, " ...");
    }
    text
}
