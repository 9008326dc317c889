use super::{is_operator_char, quote_char, quote_string};
use crate::{Name, Role, Span};
use dashu_int::IBig;
use std::fmt;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Name(Name),
    Keyword(&'static str),
    /// An operator or a punctuation mark, in its ASCII spelling.
    Symbol(Name),
    Integer(IBig),
    Float(f64),
    Char(char),
    String(Name),
    Comment,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
    /// Within the text that was lexed.
    pub bytes: Range<usize>,
    /// Both count from 0.
    pub line: u32,
    pub column: u32,
}

impl Token {
    /// The text of a keyword or a symbol.
    pub fn spelling(&self) -> Option<&str> {
        match self {
            Token::Keyword(word) => Some(word),
            Token::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn is(&self, spelling: &str) -> bool {
        self.spelling() == Some(spelling)
    }

    pub fn role(&self) -> Role {
        match self {
            Token::Name(name) if name.starts_with(char::is_uppercase) => Role::Constructor,
            Token::Name(_) => Role::Name,
            Token::Keyword(_) => Role::Keyword,
            Token::Symbol(symbol) if symbol.starts_with(is_operator_char) => Role::Operator,
            Token::Symbol(_) => Role::Plain,
            Token::Integer(_) | Token::Float(_) => Role::Number,
            Token::Char(_) | Token::String(_) => Role::Quoted,
            Token::Comment => Role::Comment,
        }
    }
}

impl fmt::Display for Token {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Token::Name(text) | Token::Symbol(text) => out.write_str(text),
            Token::Keyword(word) => out.write_str(word),
            Token::Integer(number) => write!(out, "{number}"),
            Token::Float(number) => write!(out, "{number:?}"),
            Token::Char(c) => out.write_str(&quote_char(*c)),
            Token::String(text) => out.write_str(&quote_string(text.chars())),
            Token::Comment => out.write_str("--"),
        }
    }
}
