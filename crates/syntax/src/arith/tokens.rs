//! Tokens under the names that a lexer in Haskell would give them.

use crate::lexing::{Dialect, Token, lex};
use crate::{Result, Role, Snippet, Text};

/// `[Lpar,Number 1,Plus,Number 2,Rpar]`
pub fn token_list(source: Snippet, dialect: &Dialect) -> Result<Text> {
    let tokens = lex(source, dialect)?.into_iter().map(|lexeme| named(&lexeme.token));
    Ok(Text::list(tokens))
}

fn named(token: &Token) -> Text {
    let with_field = |constructor, role, field: String| {
        Text::of(Role::Constructor, constructor).then(" ").with(role, field)
    };
    match token {
        Token::Integer(_) | Token::Float(_) => with_field("Number", Role::Number, token.to_string()),
        Token::String(_) | Token::Char(_) => with_field("Quoted", Role::Quoted, token.to_string()),
        Token::Name(name) => with_field("Name", Role::Quoted, format!("\"{name}\"")),
        Token::Keyword(word) => Text::of(Role::Constructor, word[..1].to_uppercase() + &word[1..]),
        Token::Symbol(_) | Token::Comment => match token.spelling().and_then(symbol_name) {
            Some(name) => Text::of(Role::Constructor, name),
            None => with_field("Symbol", Role::Quoted, format!("{:?}", token.to_string())),
        },
    }
}

fn symbol_name(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "(" => "Lpar",
        ")" => "Rpar",
        "{" => "Lbrace",
        "}" => "Rbrace",
        "[" => "Lbracket",
        "]" => "Rbracket",
        "+" => "Plus",
        "-" => "Minus",
        "*" => "Star",
        "/" => "Slash",
        "%" => "Percent",
        "^" => "Caret",
        "," => "Comma",
        ";" => "Semicolon",
        ":" => "Colon",
        ":=" => "Becomes",
        "=" | "==" => "Equals",
        "!=" | "/=" | "<>" => "Unequal",
        "<" => "Less",
        "<=" => "AtMost",
        ">" => "Greater",
        ">=" => "AtLeast",
        "&&" => "And",
        "||" => "Bars",
        "!" | "not" => "Not",
        _ => return None,
    })
}
