//! Comments, and cutting a file into rules, algebras and words.
//!
//! The shared lexer is of no use here: in a grammar, any character may be a terminal.

use super::parser;
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::lexing::slides::{is_dash, is_space};
use crate::{Role, Snippet, limits};
use std::ops::Range;

/// Where the comments of `text` are. One that is never closed ends with the text, and is marked `false`.
fn comments(text: &str) -> Vec<(Range<usize>, bool)> {
    let ends_here = |rest: &str| rest.chars().next().is_none_or(is_space);
    let mut found = Vec::new();
    let mut offset = 0;
    while let Some(first) = text[offset..].chars().next() {
        let rest = &text[offset..];
        let mut length = first.len_utf8();
        if is_dash(first) {
            length = rest.find(|c| !is_dash(c)).unwrap_or(rest.len());
            if (length > first.len_utf8() || first == '—') && ends_here(&rest[length..]) {
                length = rest.find('\n').unwrap_or(rest.len());
                found.push((offset..offset + length, true));
            }
        } else if rest.strip_prefix("{-").is_some_and(ends_here) {
            let closed = block_comment_length(rest);
            length = closed.unwrap_or(rest.len());
            found.push((offset..offset + length, closed.is_some()));
        } else if first == '"'
            && let Some(end) = rest[1..].find(['"', '\n']).filter(|end| rest[1 + end..].starts_with('"'))
        {
            length = end + 2;
        }
        offset += length;
    }
    found
}

fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut offset) = (0usize, 0);
    while let Some(pair) = text.as_bytes().get(offset..offset + 2) {
        match pair {
            b"{-" => (depth, offset) = (depth + 1, offset + 2),
            b"-}" if depth == 1 => return Some(offset + 2),
            b"-}" => (depth, offset) = (depth - 1, offset + 2),
            _ => offset += 1,
        }
    }
    None
}

fn blanked(text: &str, comments: impl Iterator<Item = Range<usize>>) -> String {
    let mut kept = String::with_capacity(text.len());
    for comment in comments {
        kept.push_str(&text[kept.len()..comment.start]);
        kept.extend(text[comment].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    }
    kept.push_str(&text[kept.len()..]);
    kept
}

/// The text with spaces in place of its comments, so that everything else keeps its place.
pub fn without_comments(source: Snippet) -> Result<String> {
    let comments = comments(source.text);
    if let Some((open, false)) = comments.last() {
        return Err(Diagnostic::new(Kind::Incomplete, "expected `-}` to end this comment")
            .at(source.span_of(open.start..open.start + 2), "opened here"));
    }
    Ok(blanked(source.text, comments.into_iter().map(|(range, _)| range)))
}

/// Whether the entry opens with `algebra NAME where`.
pub fn is_algebra(entry: &str) -> bool {
    let mut words = entry.split(is_space).filter(|word| !word.is_empty());
    words.next() == Some("algebra") && words.take(2).any(|word| word.split('{').next() == Some("where"))
}

pub fn split(file: Snippet) -> Vec<Snippet> {
    ranges(file.text).into_iter().map(|entry| file.slice(entry)).collect()
}

/// An entry runs on over indented lines, and a rule also over lines that start with `|` or `>`.
pub fn ranges(file: &str) -> Vec<Range<usize>> {
    // An unclosed comment stays, for its entry to report.
    let closed = comments(file).into_iter().filter_map(|(range, is_closed)| is_closed.then_some(range));
    let text = blanked(file, closed);
    let mut entries: Vec<Range<usize>> = Vec::new();
    let mut open_arrow = None;
    let mut offset = 0;
    for line in text.split_inclusive('\n').take_while(|_| !limits::alarmed()) {
        let content = line.trim_matches(is_space);
        let start = offset + line.len() - line.trim_start_matches(is_space).len();
        let is_indented = file[offset..].starts_with(is_space);
        offset += line.len();
        if content.is_empty() {
            continue;
        }
        let arrow = parser::arrow_of(content);
        let continues = match open_arrow {
            Some(_) if arrow == open_arrow || is_algebra(content) => false,
            Some(_) => is_indented || parser::is_spaced_continuation(content),
            None => is_indented,
        };
        match entries.last_mut() {
            Some(entry) if continues => entry.end = start + content.len(),
            _ => {
                entries.push(start..start + content.len());
                open_arrow = arrow;
            }
        }
    }
    entries
}

/// For highlighting a rule or a word.
pub fn roles(text: &str) -> Vec<(Range<usize>, Role)> {
    let mut roles = comment_roles(text);
    let plain = blanked(text, roles.iter().map(|(range, _)| range.clone()));
    roles.extend(parser::roles(&plain));
    roles.sort_by_key(|(range, _)| range.start);
    roles
}

pub fn comment_roles(text: &str) -> Vec<(Range<usize>, Role)> {
    comments(text).into_iter().map(|(range, _)| (range, Role::Comment)).collect()
}
