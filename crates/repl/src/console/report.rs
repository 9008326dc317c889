//! Diagnostics as ariadne reports, which quote no more of a source than a person can read.

use crate::render::layout::wrap;
use crate::render::{self, Style};
use crate::sources::{Source, Sources};
use ariadne::{CharSet, Color, Config, FnCache, Label, Report, ReportKind};
use semlab_syntax::Diagnostic;
use semlab_syntax::diagnostic::{Kind, shortened};
use std::ops::Range;

const LONGEST_MESSAGE: usize = 1000;
const MOST_LABELS: usize = 8;
const MOST_LINES: usize = 12;
/// In bytes. A longer line is shown through a window of this many characters on each side of the place.
const LONGEST_LINE: usize = 200;
const WINDOW: usize = 40;
const CUT: &str = "...";

/// The part of a source that a report quotes.
struct Excerpt<'a> {
    source: &'a Source,
    bytes: Range<usize>,
}

impl<'a> Excerpt<'a> {
    fn around(source: &'a Source, place: &Range<usize>) -> Self {
        let line = source.line_around(place.start);
        let all_lines = Excerpt { source, bytes: line.start..source.line_around(place.end).end };
        if all_lines.is_readable() {
            return all_lines;
        }
        if line.len() <= LONGEST_LINE {
            return Excerpt { source, bytes: line };
        }
        let before = source.text[line.start..place.start].chars().rev().take(WINDOW);
        let after = source.text[place.start..line.end].chars().take(WINDOW);
        let start = place.start - before.map(char::len_utf8).sum::<usize>();
        Excerpt { source, bytes: start..place.start + after.map(char::len_utf8).sum::<usize>() }
    }

    fn is_readable(&self) -> bool {
        let text = &self.source.text[self.bytes.clone()];
        text.len() <= MOST_LINES * LONGEST_LINE
            && text.lines().count() <= MOST_LINES
            && text.lines().all(|line| line.len() <= LONGEST_LINE)
    }

    /// Grows to hold `other`, if it stays readable.
    fn absorb(&mut self, other: &Excerpt, place: &Range<usize>) -> bool {
        if !std::ptr::eq(self.source, other.source) {
            return false;
        }
        let bytes = self.bytes.start.min(other.bytes.start)..self.bytes.end.max(other.bytes.end);
        let both = Excerpt { source: self.source, bytes };
        let fits = both.is_readable();
        if fits {
            *self = both;
        }
        fits || self.bytes.contains(&place.start)
    }

    fn opening(&self) -> &str {
        if self.source.line_around(self.bytes.start).start < self.bytes.start { CUT } else { "" }
    }

    fn lines_above(&self) -> usize {
        self.source.line_number(self.bytes.start) - 1
    }

    /// The characters of [`Excerpt::text`] that `place` covers: at least one.
    fn characters(&self, place: &Range<usize>) -> Range<usize> {
        let index = |byte: usize| {
            let before = self.source.text[self.bytes.start..byte.min(self.bytes.end)].chars().count();
            self.lines_above() + self.opening().len() + before
        };
        index(place.start)..index(place.end).max(index(place.start) + 1)
    }

    fn text(&self) -> ariadne::Source {
        let closing = if self.bytes.end < self.source.line_around(self.bytes.end).end { CUT } else { " " };
        // ariadne numbers the lines in its margin from 1, so those above are there, but empty.
        let above = "\n".repeat(self.lines_above());
        [&above, self.opening(), &harmless(&self.source.text[self.bytes.clone()]), closing].concat().into()
    }
}

/// Without the characters that would steer the terminal.
fn harmless(text: &str) -> String {
    let steers = |c: char| (c.is_control() && c != '\n' && c != '\t') || c == '\u{2028}' || c == '\u{2029}';
    text.replace(steers, "?")
}

/// An excerpt, as ariadne knows it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct ExcerptId(usize, String);

impl std::fmt::Display for ExcerptId {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.1)
    }
}

/// A label, with the excerpt that shows it.
struct Mark<'a> {
    excerpt: usize,
    place: Range<usize>,
    label: &'a str,
}

fn lay_out<'a>(diagnostic: &'a Diagnostic, sources: &'a Sources) -> (Vec<Excerpt<'a>>, Vec<Mark<'a>>) {
    let (mut excerpts, mut marks) = (Vec::<Excerpt>::new(), Vec::new());
    for (span, label) in diagnostic.labels.iter().take(MOST_LABELS) {
        let Some(source) = sources.holding(*span) else { continue };
        let place = source.bytes(*span);
        let own = Excerpt::around(source, &place);
        let excerpt = excerpts.iter_mut().position(|known| known.absorb(&own, &place)).unwrap_or_else(|| {
            excerpts.push(own);
            excerpts.len() - 1
        });
        marks.push(Mark { excerpt, place, label: if label.is_empty() { "here" } else { label } });
    }
    (excerpts, marks)
}

pub fn render(diagnostic: &Diagnostic, sources: &Sources, style: &Style) -> String {
    let words = |text: &str| render::plain(&harmless(&shortened(text, LONGEST_MESSAGE)), style);
    let (kind, color) = match diagnostic.kind {
        Kind::Warning => (ReportKind::Warning, Color::Yellow),
        _ => (ReportKind::Error, Color::Red),
    };
    let (excerpts, marks) = lay_out(diagnostic, sources);
    let Some(main) = marks.first() else {
        let hints: String =
            diagnostic.hints.iter().map(|hint| format!("  Help: {}\n", words(hint))).collect();
        return format!("{kind}: {}\n{hints}", words(&diagnostic.message));
    };
    let span = |mark: &Mark| {
        let excerpt = &excerpts[mark.excerpt];
        (ExcerptId(mark.excerpt, harmless(&excerpt.source.name)), excerpt.characters(&mark.place))
    };
    let char_set = if style.ascii { CharSet::Ascii } else { CharSet::Unicode };
    let mut report = Report::build(kind, span(main))
        .with_config(Config::new().with_color(style.color).with_char_set(char_set))
        .with_message(words(&diagnostic.message));
    // In any other order, ariadne quotes the source anew for each.
    let mut in_order: Vec<_> = marks.iter().enumerate().collect();
    in_order
        .sort_by_key(|(_, mark)| (mark.excerpt, excerpts[mark.excerpt].source.line_number(mark.place.start)));
    for (index, mark) in in_order {
        let color = if index == 0 { color } else { Color::Blue };
        report.add_label(Label::new(span(mark)).with_message(words(mark.label)).with_color(color));
    }
    report.with_helps(diagnostic.hints.iter().map(|hint| wrapped(&words(hint), style)));
    let mut written = Vec::new();
    let cache = FnCache::new(|id: &ExcerptId| Err::<String, _>(id.clone()))
        .with_sources(marks.iter().map(|mark| (span(mark).0, excerpts[mark.excerpt].text())).collect());
    // Writing to memory cannot fail.
    let _ = report.finish().write(cache, &mut written);
    with_true_column(&String::from_utf8_lossy(&written), &excerpts[main.excerpt], &main.place)
}

fn wrapped(hint: &str, style: &Style) -> String {
    /// That of `  123 │ Help 1: `.
    const MARGIN: usize = 16;
    let width = style.width.saturating_sub(MARGIN).max(MARGIN);
    let lines = hint.lines().flat_map(|line| wrap(&line.into(), width));
    lines.map(|line| line.to_string()).collect::<Vec<_>>().join("\n")
}

/// One line, for when there are more errors than anyone will read.
pub fn brief(diagnostic: &Diagnostic, sources: &Sources, style: &Style) -> String {
    let place = diagnostic.labels.first().and_then(|(span, _)| {
        let source = sources.holding(*span)?;
        Some(format!("{}:{}: ", source.name, source.line_number(source.bytes(*span).start)))
    });
    let words = format!("{}{}", place.unwrap_or_default(), shortened(&diagnostic.message, LONGEST_MESSAGE));
    format!("Error: {}\n", render::plain(&harmless(&words), style))
}

/// ariadne counts columns from the start of the window.
fn with_true_column(report: &str, excerpt: &Excerpt, place: &Range<usize>) -> String {
    if excerpt.opening().is_empty() {
        return report.to_owned();
    }
    let position = excerpt.source.position(place.start);
    let heading = |column| format!("{}:{}:{column}", excerpt.source.name, position.line);
    report.replacen(
        &heading(excerpt.characters(place).start - excerpt.lines_above() + 1),
        &heading(position.column),
        1,
    )
}
