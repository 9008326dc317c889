//! Cutting a file into entries.

use crate::Snippet;
use crate::lexing::{Dialect, Lexer, Token, is_operator_char};

/// An entry starts in the first column. It runs on over indented lines, and over any lines while it is
/// incomplete or the next line can only continue it.
pub fn split<'a>(
    file: Snippet<'a>,
    dialect: &Dialect,
    is_incomplete: impl Fn(Snippet) -> bool,
) -> Vec<Snippet<'a>> {
    let mut entries = Vec::new();
    let mut entry: Option<(usize, usize)> = None;
    let mut open_brackets = 0usize;
    let mut lexer = Lexer::new(file, dialect);
    loop {
        let before = lexer.offset();
        let Some(lexeme) = lexer.next() else { break };
        // Unreadable text stays in its entry, whose parser reports it.
        let skipped = file.text[before..].len() - file.text[before..].trim_start().len();
        let start = lexeme.as_ref().map_or((before + skipped).min(lexer.offset()), |l| l.bytes.start);
        let token = lexeme.ok().map(|lexeme| lexeme.token);
        if token == Some(Token::Comment) {
            continue;
        }
        let in_first_column = file.text[..start].ends_with('\n');
        if let Some((first, end)) = entry
            && in_first_column
            && open_brackets == 0
            && !token.as_ref().is_some_and(only_continues)
            && !is_incomplete(file.slice(first..end))
        {
            entries.push(file.slice(first..end));
            entry = None;
        }
        match token.as_ref().and_then(Token::spelling) {
            Some("(" | "[" | "{") => open_brackets += 1,
            Some(")" | "]" | "}") => open_brackets = open_brackets.saturating_sub(1),
            _ => {}
        }
        // Layout counts columns, so an entry keeps the indentation of its first line.
        let line_start = || file.text[..start].trim_end_matches([' ', '\t']).len();
        entry = Some((entry.map_or_else(line_start, |(first, _)| first), lexer.offset()));
    }
    entries.extend(entry.map(|(first, end)| file.slice(first..end)));
    entries
}

fn only_continues(token: &Token) -> bool {
    match token.spelling() {
        Some("-" | "\\" | "!") | None => false,
        Some("in" | "then" | "else" | "of" | "where" | "deriving" | ")" | "]" | "}" | "," | "`") => true,
        Some(symbol) => symbol.starts_with(is_operator_char),
    }
}
