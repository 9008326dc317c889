//! One lexer for the languages of expressions, which differ only in a [`Dialect`].

mod quoted;
pub mod slides;
mod token;

pub use quoted::{quote_char, quote_string};
pub use token::{Lexeme, Token};

use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::{Role, Snippet, limits};
use dashu_int::IBig;
use std::ops::Range;

pub struct Dialect {
    pub keywords: &'static [&'static str],
    /// The longest that matches is taken. With `None`, any run of symbols is one operator, as in Haskell.
    pub operators: Option<&'static [&'static str]>,
    /// Whether `--` and `{-` start a comment only before a space.
    pub spaced_comments: bool,
}

const PUNCTUATION: &str = "()[]{},;`";
const TAB_STOP: u32 = 8;

pub fn is_operator_char(c: char) -> bool {
    "!#$%&*+./<=>?@\\^|-~:".contains(c)
}

pub fn is_name_start(c: char) -> bool {
    (c.is_alphabetic() && c != 'λ') || c == '_'
}

pub fn is_name_char(c: char) -> bool {
    is_name_start(c) || c.is_numeric() || c == '\''
}

/// The tokens of `source`, without its comments.
pub fn lex(source: Snippet, dialect: &Dialect) -> Result<Vec<Lexeme>> {
    Lexer::new(source, dialect)
        .filter(|lexeme| !matches!(lexeme, Ok(Lexeme { token: Token::Comment, .. })))
        .collect()
}

/// The roles of as much of `text` as can be read, for highlighting.
pub fn roles(text: &str, dialect: &Dialect) -> Vec<(Range<usize>, Role)> {
    Lexer::new(Snippet::unplaced(text), dialect)
        .map_while(Result::ok)
        .map(|lexeme| (lexeme.bytes, lexeme.token.role()))
        .collect()
}

/// Yields comments too, and goes on after an error.
pub struct Lexer<'a> {
    source: Snippet<'a>,
    dialect: &'a Dialect,
    offset: usize,
    line: u32,
    column: u32,
}

impl Iterator for Lexer<'_> {
    type Item = Result<Lexeme>;

    fn next(&mut self) -> Option<Result<Lexeme>> {
        self.take_while(slides::is_space);
        let first = self.rest().chars().next()?;
        if let Err(alarm) = limits::poll() {
            self.offset = self.source.text.len();
            return Some(Err(alarm));
        }
        let (start, line, column) = (self.offset, self.line, self.column);
        Some(self.token(first).map(|token| {
            let bytes = start..self.offset;
            Lexeme { token, span: self.source.span_of(bytes.clone()), bytes, line, column }
        }))
    }
}

impl<'a> Lexer<'a> {
    pub fn new(source: Snippet<'a>, dialect: &'a Dialect) -> Self {
        Lexer { source, dialect, offset: 0, line: 0, column: 0 }
    }

    /// How many bytes have been read.
    pub fn offset(&self) -> usize {
        self.offset
    }

    fn rest(&self) -> &'a str {
        &self.source.text[self.offset..]
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let taken = &self.rest()[..bytes];
        for c in taken.chars() {
            match c {
                '\n' => (self.line, self.column) = (self.line + 1, 0),
                '\t' => self.column += TAB_STOP - self.column % TAB_STOP,
                _ => self.column += u32::from(!slides::is_invisible(c)),
            }
        }
        self.offset += bytes;
        taken
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(prefix_length(self.rest(), wanted))
    }

    fn error(&self, start: usize, message: impl Into<String>, label: &str) -> Diagnostic {
        Diagnostic::syntax(message).at(self.source.span_of(start..self.offset), label)
    }

    fn token(&mut self, first: char) -> Result<Token> {
        if self.at_line_comment() {
            self.take_while(|c| c != '\n');
            return Ok(Token::Comment);
        }
        if self.rest().strip_prefix("{-").is_some_and(|after| self.may_start_comment(after)) {
            return self.block_comment();
        }
        match first {
            '0'..='9' => self.number(),
            '"' | '“' | '”' | '„' => self.string(),
            '\'' | '‘' | '’' => self.character(),
            _ if is_name_start(first) => Ok(self.word()),
            _ => self.symbol(first),
        }
    }

    fn may_start_comment(&self, after: &str) -> bool {
        !self.dialect.spaced_comments || after.chars().next().is_none_or(slides::is_space)
    }

    fn at_line_comment(&self) -> bool {
        let (dashes, after) = self.rest().split_at(prefix_length(self.rest(), slides::is_dash));
        // A word processor turns `--` into one long dash.
        let long_enough = dashes.chars().nth(1).is_some() || dashes == "—";
        let is_operator = self.dialect.operators.is_none() && after.starts_with(is_operator_char);
        long_enough && !is_operator && self.may_start_comment(after)
    }

    fn block_comment(&mut self) -> Result<Token> {
        let opening = self.source.span_of(self.offset..self.offset + 2);
        let mut depth = 0usize;
        while let Some(c) = self.rest().chars().next() {
            let (opens, closes) = (self.rest().starts_with("{-"), self.rest().starts_with("-}"));
            self.take(if opens || closes { 2 } else { c.len_utf8() });
            depth = depth + usize::from(opens) - usize::from(closes);
            if depth == 0 {
                return Ok(Token::Comment);
            }
        }
        Err(Diagnostic::new(Kind::Incomplete, "expected `-}` to end this comment").at(opening, "opened here"))
    }

    fn word(&mut self) -> Token {
        let word = self.take_while(|c| is_name_char(c) || c == '’' || c == '′').replace(['’', '′'], "'");
        match self.dialect.keywords.iter().find(|keyword| **keyword == word) {
            Some(keyword) => Token::Keyword(keyword),
            None => Token::Name(word.into()),
        }
    }

    fn number(&mut self) -> Result<Token> {
        let (start, rest) = (self.offset, self.rest());
        for (prefix, radix) in [("0x", 16), ("0X", 16), ("0o", 8), ("0b", 2)] {
            if rest.strip_prefix(prefix).is_some_and(|after| after.starts_with(|c: char| c.is_digit(radix))) {
                self.take(prefix.len());
                return integer(self.take_while(|c| c.is_digit(radix)), radix).map(Token::Integer);
            }
        }
        self.take_while(|c| c.is_ascii_digit());
        while self.digits_after(&["_"]) {}
        let fraction = self.digits_after(&["."]);
        let exponent = self.digits_after(&["e", "E", "e-", "E-", "e+", "E+"]);
        let digits = self.source.text[start..self.offset].replace('_', "");
        if !fraction && !exponent {
            return integer(&digits, 10).map(Token::Integer);
        }
        digits.parse().map(Token::Float).map_err(|_| self.error(start, "expected a number", "this is none"))
    }

    fn digits_after(&mut self, marks: &[&str]) -> bool {
        let digit = |c: char| c.is_ascii_digit();
        let follows = |mark: &&&str| self.rest().strip_prefix(**mark).is_some_and(|s| s.starts_with(digit));
        let Some(mark) = marks.iter().find(follows) else { return false };
        self.take(mark.len());
        self.take_while(digit);
        true
    }

    fn symbol(&mut self, first: char) -> Result<Token> {
        let start = self.offset;
        if PUNCTUATION.contains(first) {
            return Ok(Token::Symbol(self.take(1).into()));
        }
        let is_symbol = |c: char| is_operator_char(c) || slides::is_dash(c);
        let operator = match (slides::spelling(first), self.dialect.operators) {
            (Some(spelling), _) if !is_symbol(first) => {
                self.take(first.len_utf8());
                return Ok(Token::Symbol(spelling.into()));
            }
            (_, None) => self.rest()[..prefix_length(self.rest(), is_symbol)].chars().count(),
            (_, Some(operators)) => {
                let undashed = || self.rest().chars().map(slides::undashed);
                let matches = |op: &&&str| op.chars().eq(undashed().take(op.len()));
                operators.iter().filter(matches).map(|op| op.len()).max().unwrap_or(0)
            }
        };
        let bytes = self.rest().chars().take(operator.max(1)).map(char::len_utf8).sum();
        let symbol: String = self.take(bytes).chars().map(slides::undashed).collect();
        if operator == 0 {
            let message = format!("unexpected character `{}`", first.escape_debug()).replace("\\\\", "\\");
            return Err(self.error(start, message, "this means nothing in this language"));
        }
        Ok(Token::Symbol(symbol.into()))
    }
}

fn prefix_length(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

/// The number with these digits.
pub fn integer(digits: &str, radix: u32) -> Result<IBig> {
    const QUICK: usize = 50_000;
    let number = if digits.len() <= QUICK {
        IBig::from_str_radix(digits, radix)
    } else {
        let digits = digits.to_owned();
        limits::aside(move || IBig::from_str_radix(&digits, radix))?
    };
    number.map_err(|_| Diagnostic::syntax("expected a number"))
}
