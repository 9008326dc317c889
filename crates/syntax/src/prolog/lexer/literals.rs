//! Numbers, character codes, and quoted text with its escapes.

use super::{ESCAPES, Lexer, Token};
use crate::lexing::{integer, slides};
use crate::{Diagnostic, Name, Result};

impl Lexer<'_> {
    pub(super) fn number(&mut self, first: char) -> Result<Token> {
        let digit_in = |radix| move |after: &str| after.starts_with(|c: char| c.is_digit(radix));
        if first == '0' && self.take("'") {
            return self.character_code();
        }
        for (prefix, radix) in [("x", 16), ("o", 8), ("b", 2)] {
            if first == '0' && self.take_before(prefix, digit_in(radix)) {
                return integer(self.take_while(|c| c.is_digit(radix)), radix).map(Token::Integer);
            }
        }
        let mut whole = self.run(|c| c.is_ascii_digit());
        if let Ok(radix @ 2..=36) = whole.parse()
            && self.take_before("'", digit_in(radix))
        {
            return integer(self.take_while(|c| c.is_digit(radix)), radix).map(Token::Integer);
        }
        while self.take_before("_", digit_in(10)) {
            whole = self.run(|c| c.is_ascii_digit());
        }
        for marks in [&["."][..], &["e", "E", "e-", "E-", "e+", "E+"]] {
            if marks.iter().any(|mark| self.take_before(mark, digit_in(10))) {
                self.take_while(|c| c.is_ascii_digit());
            }
        }
        let written = self.run(|_| false);
        match written.replace('_', "").parse::<f64>() {
            _ if written == whole => integer(&whole.replace('_', ""), 10).map(Token::Integer),
            _ if written == "1.0" && self.take("Inf") => Ok(Token::Float(f64::INFINITY)),
            _ if written == "1.5" && self.take("NaN") => Ok(Token::Float(f64::NAN)),
            Ok(float) if float.is_finite() => Ok(Token::Float(float)),
            _ => Err(Diagnostic::syntax("expected a number that fits a float").at(self.span(), "too large")),
        }
    }

    /// What follows `0'`.
    fn character_code(&mut self) -> Result<Token> {
        let character = match self.take_char() {
            Some('\\') => self.escape()?,
            Some('\'') if self.take("'") => Some('\''),
            other => other,
        };
        let code = character.map(|c| Token::Integer(u32::from(c).into()));
        code.ok_or_else(|| Diagnostic::syntax("expected a character after `0'`").at(self.span(), "here"))
    }

    pub(super) fn quoted(&mut self, closers: &[char]) -> Result<Name> {
        let (opening, mut text, mut mistake) = (self.span(), String::new(), None);
        while let Some(c) = self.take_char() {
            match c {
                '\\' => match self.escape() {
                    Ok(escaped) => text.extend(escaped),
                    Err(error) => mistake = mistake.or(Some(error)),
                },
                _ if !closers.contains(&c) || self.take(c.encode_utf8(&mut [0; 4])) => text.push(c),
                _ => return mistake.map_or(Ok(text.into()), Err),
            }
        }
        Err(Diagnostic::syntax("expected a closing quote").at(opening, "this quote is still open"))
    }

    /// What follows a backslash. A line end stands for nothing.
    fn escape(&mut self) -> Result<Option<char>> {
        let start = self.offset - 1;
        let is_octal = self.rest().starts_with(|c: char| c.is_digit(8));
        let character = match if is_octal { Some('0') } else { self.take_char() } {
            Some('\n') => return Ok(None),
            Some('c') => {
                self.take_while(slides::is_space);
                return Ok(None);
            }
            Some(mark @ ('0' | 'x')) => {
                let radix = if mark == 'x' { 16 } else { 8 };
                let digits = self.take_while(|c| c.is_digit(radix));
                self.take("\\");
                u32::from_str_radix(digits, radix).ok().and_then(char::from_u32)
            }
            Some(mark @ ('u' | 'U')) => {
                let digits = self.rest().get(..if mark == 'u' { 4 } else { 8 }).unwrap_or("");
                let code = u32::from_str_radix(digits, 16).ok().inspect(|_| self.offset += digits.len());
                code.and_then(char::from_u32)
            }
            Some('e') => Some('\x1B'),
            Some('s') => Some(' '),
            Some(c @ ('\\' | '\'' | '"' | '`')) => Some(c),
            letter => ESCAPES.iter().find(|(short, _)| Some(*short) == letter).map(|(_, long)| *long),
        };
        character.map(Some).ok_or_else(|| {
            Diagnostic::syntax("expected an escape such as `\\n`")
                .at(self.source.span_of(start..self.offset), "this is none")
                .hint("`\\\\` is a backslash")
        })
    }
}
