//! Strings and characters with Haskell's escapes, read and written.

use super::{Lexer, Token, prefix_length, slides};
use crate::Result;

const SHORT_ESCAPES: [(char, char); 7] =
    [('n', '\n'), ('t', '\t'), ('r', '\r'), ('a', '\x07'), ('b', '\x08'), ('f', '\x0C'), ('v', '\x0B')];

const CONTROL_NAMES: [&str; 32] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI",
    "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS",
    "US",
];

impl Lexer<'_> {
    pub(super) fn string(&mut self) -> Result<Token> {
        let start = self.offset;
        let closers: &[char] = if self.next_char() == Some('"') { &['"'] } else { &['”', '“', '"'] };
        let mut text = String::new();
        loop {
            match self.next_char() {
                Some(c) if closers.contains(&c) => return Ok(Token::String(text.into())),
                Some('\\') => text.extend(self.escape()?),
                Some(c) => text.push(c),
                None => {
                    return Err(self.error(start, "expected `\"` to end this string", "it is still open"));
                }
            }
        }
    }

    pub(super) fn character(&mut self) -> Result<Token> {
        let start = self.offset;
        self.next_char();
        let character = match self.next_char() {
            Some('\\') => self.escape()?,
            other => other,
        };
        match (character, self.next_char()) {
            (Some(c), Some('\'' | '’')) => Ok(Token::Char(c)),
            _ => Err(self
                .error(start, "expected one character between single quotes", "no closing `'` follows")
                .hint("a string takes double quotes, and an infix function backticks: \"abc\", x `div` y")),
        }
    }

    /// The next character of this line.
    fn next_char(&mut self) -> Option<char> {
        let c = self.rest().chars().next().filter(|c| *c != '\n')?;
        self.take(c.len_utf8());
        Some(c)
    }

    /// What follows a backslash. `\&` and a gap of white space stand for nothing.
    fn escape(&mut self) -> Result<Option<char>> {
        let (start, rest) = (self.offset - 1, self.rest());
        let gap = prefix_length(rest, slides::is_space);
        if rest.starts_with('&') || (gap > 0 && rest[gap..].starts_with('\\')) {
            self.take(gap + 1);
            return Ok(None);
        }
        let named = CONTROL_NAMES.into_iter().zip(0u8..).chain([("SP", 32), ("DEL", 127)]);
        let named = named.filter(|(name, _)| rest.starts_with(name)).max_by_key(|(name, _)| name.len());
        let character = if let Some((name, code)) = named {
            self.take(name.len());
            Some(char::from(code))
        } else if rest.starts_with(|c: char| c.is_ascii_digit()) {
            self.code_point(10)
        } else {
            match self.next_char() {
                Some('^') => {
                    self.next_char().filter(|c| ('@'..='_').contains(c)).map(|c| char::from(c as u8 - b'@'))
                }
                Some('x') => self.code_point(16),
                Some('o') => self.code_point(8),
                Some(c @ ('\\' | '"' | '\'')) => Some(c),
                letter => SHORT_ESCAPES.iter().find(|(short, _)| Some(*short) == letter).map(|(_, c)| *c),
            }
        };
        character.map(Some).ok_or_else(|| {
            self.error(start, "expected an escape such as `\\n`", "this is none")
                .hint("`\\\\` is a backslash")
        })
    }

    fn code_point(&mut self, radix: u32) -> Option<char> {
        char::from_u32(u32::from_str_radix(self.take_while(|c| c.is_digit(radix)), radix).ok()?)
    }
}

/// As Haskell's `show` writes a character.
pub fn quote_char(c: char) -> String {
    let mut quoted = String::from("'");
    escape_into(&mut quoted, c, '\'');
    quoted + "'"
}

/// As Haskell's `show` writes a string.
pub fn quote_string(text: impl IntoIterator<Item = char>) -> String {
    let mut quoted = String::from("\"");
    let mut previous = ' ';
    for c in text {
        // Without `\&` the escape before would swallow this character.
        if (!previous.is_ascii() && c.is_ascii_digit()) || (previous == '\x0E' && c == 'H') {
            quoted.push_str("\\&");
        }
        escape_into(&mut quoted, c, '"');
        previous = c;
    }
    quoted + "\""
}

fn escape_into(out: &mut String, c: char, quote: char) {
    if c != quote && c != '\\' && (' '..='~').contains(&c) {
        return out.push(c);
    }
    out.push('\\');
    match (SHORT_ESCAPES.iter().find(|(_, long)| *long == c), CONTROL_NAMES.get(c as usize)) {
        (Some((short, _)), _) => out.push(*short),
        (_, Some(name)) => out.push_str(name),
        _ if c == '\x7F' => out.push_str("DEL"),
        _ if c.is_ascii() => out.push(c),
        _ => out.push_str(&u32::from(c).to_string()),
    }
}
