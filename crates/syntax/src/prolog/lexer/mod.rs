//! Prolog's tokens. Its comments, quotes and symbols are unlike those of the other languages.

mod literals;

use super::errors::with_runaway_quote;
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::lexing::slides;
use crate::{Name, Role, Snippet, Span, Text, limits};
use dashu_int::IBig;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// A word in lower case, a run of symbols, `!` or `;`.
    Atom(Name),
    QuotedAtom(Name),
    Variable(Name),
    Integer(IBig),
    Float(f64),
    String(Name),
    /// Text in back quotes.
    Codes(Name),
    /// One of `()[]{},|`.
    Punctuation(char),
    FullStop,
    Comment,
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
    pub bytes: Range<usize>,
    /// Whether nothing separates it from the token before: `f(a)` is not `f (a)`, nor `-1` `- 1`.
    pub touches: bool,
}

pub(super) const ESCAPES: [(char, char); 7] =
    [('n', '\n'), ('t', '\t'), ('r', '\r'), ('a', '\x07'), ('b', '\x08'), ('f', '\x0C'), ('v', '\x0B')];

pub(super) fn is_symbol(c: char) -> bool {
    r"+-*/\^<>=~:.?@#&$".contains(c) || slides::is_dash(c)
}

pub(super) fn is_alphanumeric(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// What a symbol pasted from a slide stands for.
fn slide_token(c: char) -> Option<Token> {
    let spelling = match c {
        '∧' => return Some(Token::Punctuation(',')),
        '←' | '⟵' => ":-",
        '→' => "->",
        '⟶' => "-->",
        '≤' | '⩽' => "=<",
        '≥' | '⩾' => ">=",
        '≠' => r"\=",
        '∨' => ";",
        '¬' => r"\+",
        '□' | '⊤' => "true",
        '⊥' => "false",
        '×' | '·' | '⋅' | '∗' | '÷' | '≡' => slides::spelling(c)?,
        _ => return None,
    };
    Some(Token::Atom(spelling.into()))
}

impl Token {
    pub fn role(&self) -> Role {
        match self {
            Token::Atom(name) if matches!(&**name, ":-" | "?-" | "-->" | "!" | "is") => Role::Keyword,
            Token::Atom(name) if name.starts_with(is_alphanumeric) => Role::Name,
            Token::Atom(_) => Role::Operator,
            Token::Variable(_) => Role::Constructor,
            Token::Integer(_) | Token::Float(_) => Role::Number,
            Token::QuotedAtom(_) | Token::String(_) | Token::Codes(_) => Role::Quoted,
            Token::Punctuation(_) | Token::FullStop => Role::Plain,
            Token::Comment => Role::Comment,
        }
    }
}

/// The tokens of `source`, without its comments.
pub fn lex(source: Snippet) -> Result<Vec<Lexeme>> {
    let mut lexemes = Vec::new();
    for lexeme in Lexer::new(source) {
        let lexeme = lexeme.map_err(|error| with_runaway_quote(error, source, &lexemes))?;
        if lexeme.token != Token::Comment {
            lexemes.push(lexeme);
        }
    }
    Ok(lexemes)
}

/// The roles of as much of `text` as can be read.
pub fn roles(text: &str) -> Vec<(Range<usize>, Role)> {
    let lexemes = Lexer::new(Snippet::unplaced(text)).map_while(Result::ok);
    lexemes.map(|lexeme| (lexeme.bytes, lexeme.token.role())).collect()
}

pub fn highlight(code: &str) -> Text {
    let (mut text, mut done) = (Text::new(), 0);
    for (bytes, role) in roles(code) {
        text.plain(&code[done..bytes.start]).push(role, &code[bytes.clone()]);
        done = bytes.end;
    }
    text.then(&code[done..])
}

/// Cuts `source` after each full stop. Unreadable text stays in its sentence, whose parser reports it.
pub fn split(source: Snippet) -> Vec<Snippet> {
    let (mut sentences, mut first, mut end) = (Vec::new(), None, 0);
    let mut lexer = Lexer::new(source);
    while let Some(lexeme) = lexer.next() {
        let token = lexeme.ok().map(|lexeme| lexeme.token);
        if token != Some(Token::Comment) {
            end = lexer.offset;
            first.get_or_insert(lexer.start);
        }
        if token == Some(Token::FullStop) {
            sentences.extend(first.take().map(|first| source.slice(first..end)));
        }
    }
    sentences.extend(first.map(|first| source.slice(first..end)));
    sentences
}

struct Lexer<'a> {
    source: Snippet<'a>,
    /// Of the latest token.
    start: usize,
    offset: usize,
}

impl Iterator for Lexer<'_> {
    type Item = Result<Lexeme>;

    fn next(&mut self) -> Option<Result<Lexeme>> {
        // `¬(a ∧ b)` negates one goal, where `\+(a, b)` would have two arguments.
        let follows_negation = &self.source.text[self.start..self.offset] == "¬";
        let touches = self.take_while(slides::is_space).is_empty() && !follows_negation;
        self.start = self.offset;
        let first = self.take_char()?;
        if let Err(alarm) = limits::poll() {
            self.offset = self.source.text.len();
            return Some(Err(alarm));
        }
        Some(self.token(first).map(|token| Lexeme {
            token,
            span: self.span(),
            bytes: self.start..self.offset,
            touches,
        }))
    }
}

impl<'a> Lexer<'a> {
    fn new(source: Snippet<'a>) -> Self {
        Lexer { source, start: 0, offset: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.source.text[self.offset..]
    }

    fn span(&self) -> Span {
        self.source.span_of(self.start..self.offset)
    }

    fn take_char(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.offset += c.len_utf8())
    }

    fn take(&mut self, prefix: &str) -> bool {
        self.take_before(prefix, |_| true)
    }

    /// Takes `prefix` if the text after it is as `wanted`.
    fn take_before(&mut self, prefix: &str, wanted: impl Fn(&str) -> bool) -> bool {
        let found = self.rest().strip_prefix(prefix).is_some_and(wanted);
        self.offset += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    /// The token so far, and the `wanted` characters after it.
    fn run(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take_while(wanted);
        &self.source.text[self.start..self.offset]
    }

    fn token(&mut self, first: char) -> Result<Token> {
        Ok(match first {
            '%' => {
                self.take_while(|c| c != '\n');
                Token::Comment
            }
            // The first line of a script.
            '#' if self.start == 0 && self.take("!/") => {
                self.take_while(|c| c != '\n');
                Token::Comment
            }
            '/' if self.take("*") => self.block_comment()?,
            '.' if self.rest().chars().next().is_none_or(|c| slides::is_space(c) || c == '%') => {
                Token::FullStop
            }
            '0'..='9' => self.number(first)?,
            '\'' => Token::QuotedAtom(self.quoted(&['\''])?),
            '‘' | '’' => Token::QuotedAtom(self.quoted(&['’', '‘', '\''])?),
            '"' => Token::String(self.quoted(&['"'])?),
            '“' | '”' | '„' => Token::String(self.quoted(&['”', '“', '"'])?),
            '`' => Token::Codes(self.quoted(&['`'])?),
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => Token::Punctuation(first),
            _ if first == '_' || first.is_uppercase() => Token::Variable(self.run(is_alphanumeric).into()),
            _ if first.is_alphabetic() => Token::Atom(self.run(is_alphanumeric).into()),
            // A word processor turns `--` into one long dash.
            '—' if self.take(">") => Token::Atom("-->".into()),
            _ if is_symbol(first) => Token::Atom(self.run(is_symbol).replace(slides::is_dash, "-").into()),
            _ if first.is_control() || first == char::REPLACEMENT_CHARACTER => {
                let message = format!("expected a term, found the character `{}`", first.escape_debug());
                return Err(Diagnostic::syntax(message).at(self.span(), "this means nothing in Prolog"));
            }
            _ => slide_token(first).unwrap_or_else(|| Token::Atom(first.to_string().into())),
        })
    }

    fn block_comment(&mut self) -> Result<Token> {
        let (opening, length) = (self.span(), self.rest().find("*/"));
        self.offset += length.map_or(self.rest().len(), |length| length + 2);
        let unclosed = || Diagnostic::new(Kind::Incomplete, "expected `*/` to end this comment");
        length.map(|_| Token::Comment).ok_or_else(|| unclosed().at(opening, "opened here"))
    }
}
