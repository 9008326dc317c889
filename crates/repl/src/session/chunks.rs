//! Finding the commands in a text. What lies between them is for the current language to cut into entries.

use super::State;
use crate::commands;
use semlab_syntax::{Role, Snippet};

/// Blocks that belong to one language, but may stand in any.
const BLOCKS: [(&str, &str); 2] = [("effect", "lambda"), ("algebra", "grammar")];
const COMMENT_BRACKETS: [(&str, &str); 2] = [("{-", "-}"), ("/*", "*/")];

pub enum Chunk<'a> {
    Command(Snippet<'a>),
    /// Any number of entries, with the name of their language.
    Code(Snippet<'a>, String),
}

/// Takes the first chunk off `text`. Where the next one ends depends on what this one does.
pub fn take<'a>(text: &mut Snippet<'a>, state: &State) -> Option<Chunk<'a>> {
    let (start, first) = lines(text.text).find(|(_, line)| !line.trim().is_empty() && !is_fence(line))?;
    let rest = text.slice(start..text.text.len());
    let (length, chunk) = if commands::is_command(first.trim_start()) {
        let length = command_length(rest.text, state);
        (length, Chunk::Command(rest.slice(0..length).trim()))
    } else {
        let (length, language) = match foreign_block(first, state) {
            Some(owner) => (indented_length(rest.text), owner),
            None => (code_length(rest.text, state), state.language.as_str()),
        };
        (length, Chunk::Code(rest.slice(0..length), language.to_owned()))
    };
    *text = rest.slice(length..rest.text.len());
    Some(chunk)
}

/// Whether `text` ends in the middle of an entry. After a command the language may be another, so only a
/// text of one chunk can tell.
pub fn is_incomplete(text: &str, state: &State) -> bool {
    let mut rest = Snippet::unplaced(text);
    match take(&mut rest, state).filter(|_| rest.text.trim().is_empty()) {
        None => false,
        Some(Chunk::Command(command)) => commands::is_incomplete(command.text, state),
        Some(Chunk::Code(code, language)) => state.languages.named(&language).is_ok_and(|language| {
            let mut library = state.library.clone();
            let entries = language.fork().split(code, &mut library);
            entries.last().is_some_and(|last| language.is_incomplete(last.text, &library))
        }),
    }
}

/// `:{` and `:}`, which hold lines together at the prompt.
fn is_fence(line: &str) -> bool {
    matches!(line.trim(), ":{" | ":}")
}

/// The language that must read the block that starts with `line`, if that is not the current one.
fn foreign_block(line: &str, state: &State) -> Option<&'static str> {
    let (keyword, owner) = BLOCKS.iter().find(|(keyword, _)| line.starts_with(keyword))?;
    let words: Vec<&str> = line.split_whitespace().take(3).collect();
    (matches!(words[..], [first, _, "where"] if first == *keyword) && *owner != state.language)
        .then_some(owner)
}

/// Each line with its end, and where it starts.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split_inclusive('\n').scan(0, |next, line| Some((std::mem::replace(next, *next + line.len()), line)))
}

fn indented_length(text: &str) -> usize {
    let ends_block = |line: &str| !line.starts_with(char::is_whitespace) && !line.starts_with("--");
    lines(text).skip(1).find(|(_, line)| ends_block(line)).map_or(text.len(), |(start, _)| start)
}

fn code_length(text: &str, state: &State) -> usize {
    let mut roles = None;
    let mut is_in_comment = |byte: usize| {
        // Counting is cheap, and mostly spares the language from reading the whole rest of the file.
        let count = |mark| text[..byte].matches(mark).count();
        if roles.is_none() && COMMENT_BRACKETS.iter().all(|(open, close)| count(open) <= count(close)) {
            return false;
        }
        let roles = roles
            .get_or_insert_with(|| state.current().map(|language| language.roles(text)).unwrap_or_default());
        let around = roles.get(roles.partition_point(|(bytes, _)| bytes.end <= byte));
        around.is_some_and(|(bytes, role)| *role == Role::Comment && bytes.start < byte)
    };
    let interrupts =
        |line| commands::is_command(line) || is_fence(line) || foreign_block(line, state).is_some();
    let next = lines(text).skip(1).find(|(start, line)| interrupts(line) && !is_in_comment(*start));
    next.map_or(text.len(), |(start, _)| start)
}

/// A command that takes a program runs on over lines as an entry does. Any other is one line.
fn command_length(text: &str, state: &State) -> usize {
    let first_line = text.split_inclusive('\n').next().unwrap_or(text);
    if !commands::takes_code(first_line) {
        return first_line.len();
    }
    let ends_before = |start: usize, line: &str| {
        let is_indented = line.starts_with(char::is_whitespace);
        commands::is_command(line)
            || is_fence(line)
            || !(is_indented || only_continues(line) || commands::is_incomplete(&text[..start], state))
    };
    lines(text).skip(1).find(|(start, line)| ends_before(*start, line)).map_or(text.len(), |(start, _)| start)
}

fn only_continues(line: &str) -> bool {
    let word = line.split_whitespace().next().unwrap_or_default();
    ["in", "then", "else", "where", "=>", "⇒", "|"].contains(&word) || word.starts_with([')', ']', '}'])
}
