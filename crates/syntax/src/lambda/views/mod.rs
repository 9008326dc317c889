//! The stages of reading, made visible: tokens and abstract syntax.

mod constructors;

pub use constructors::ast;

use super::ast::Literal;
use super::lexer::{self, Token};
use super::{DIALECT, Fixities, layout, print};
use crate::lexing::quote_string;
use crate::{Result, Role, Snippet, Text};

/// The tokens as a Haskell list. `Begin`, `Next` and `End` are those that the layout rule puts in.
pub fn tokens(source: Snippet) -> Result<Text> {
    let words = layout::resolve(&lexer::words(source, &Fixities::default())?)?;
    Ok(Text::list(words.iter().map(|word| token(&word.token))))
}

fn token(token: &Token) -> Text {
    let constant = |name: &str| Text::of(Role::Constructor, name);
    let holding = |name: &str, text: &str| constant(name).then(" ").then(quoted(text));
    match token {
        Token::Variable(name) | Token::Standard(name) | Token::Constructor(name) => holding("Name", name),
        Token::Operator(name, _) => symbol_name(name).map_or_else(|| holding("Operator", name), constant),
        Token::Literal(literal) => {
            let kind = match literal {
                Literal::Integer(_) | Literal::Float(_) => "Number",
                Literal::Char(_) => "Char",
                Literal::String(_) => "String",
            };
            constant(kind).then(" ").then(print::literal(literal))
        }
        Token::Reserved(keyword) if DIALECT.keywords.contains(keyword) => {
            let (first, rest) = keyword.split_at(1);
            constant(&(first.to_uppercase() + rest))
        }
        Token::Reserved(symbol) => symbol_name(symbol).map_or_else(|| holding("Symbol", symbol), constant),
        Token::Open => constant("Begin"),
        Token::Next => constant("Next"),
        Token::Close => constant("End"),
    }
}

fn symbol_name(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "(" => "Lpar",
        ")" => "Rpar",
        "[" => "Lbracket",
        "]" => "Rbracket",
        "{" => "Lbrace",
        "}" => "Rbrace",
        "+" => "Plus",
        "-" => "Minus",
        "*" => "Star",
        "/" => "Slash",
        "\\" => "Lambda",
        "." => "Dot",
        "->" => "Arrow",
        "<-" => "LeftArrow",
        "=" => "Equals",
        "|" => "Bar",
        "," => "Comma",
        ";" => "Semicolon",
        "_" => "Underscore",
        _ => return None,
    })
}

fn quoted(text: &str) -> Text {
    Text::of(Role::Quoted, quote_string(text.chars()))
}
