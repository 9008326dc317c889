//! Hints for the usual slips in an expression.

use crate::lexing::Token;
use crate::{Diagnostic, Span};

/// The tokens around the place of a syntax error.
pub struct Surroundings<'t> {
    /// All that came before, the nearest last.
    pub before: &'t [(Token, Span)],
    /// `None` at the end of the entry.
    pub found: Option<&'t Token>,
    pub next: Option<&'t Token>,
}

impl<'t> Surroundings<'t> {
    pub fn of(error: &Diagnostic, tokens: &'t [(Token, Span)]) -> Option<Self> {
        let (place, _) = error.labels.first().filter(|_| error.is_syntax())?;
        let index = if error.is_incomplete() {
            tokens.len()
        } else {
            tokens.iter().position(|(_, span)| span.start == place.start)?
        };
        let token = |index: usize| tokens.get(index).map(|(token, _)| token);
        Some(Surroundings { before: &tokens[..index], found: token(index), next: token(index + 1) })
    }

    /// The token this many places back, from 1.
    pub fn back(&self, places: usize) -> Option<&'t Token> {
        self.before.iter().rev().nth(places - 1).map(|(token, _)| token)
    }

    pub fn follows_operand(&self) -> bool {
        matches!(self.back(1), Some(Token::Name(_) | Token::Integer(_) | Token::Float(_) | Token::String(_)))
            || self.back(1).is_some_and(|token| [")", "true", "false"].iter().any(|end| token.is(end)))
    }
}

pub fn for_arith(mut error: Diagnostic, tokens: &[(Token, Span)]) -> Diagnostic {
    let hint =
        Surroundings::of(&error, tokens).and_then(|place| only_arith(&place).or_else(|| common(&place)));
    error.hints.extend(hint);
    error
}

fn only_arith(place: &Surroundings) -> Option<String> {
    let first = place.before.first().map(|(token, _)| token.to_string()).unwrap_or_default();
    let hint = match (place.found?, place.found?.spelling().unwrap_or("")) {
        _ if ["if", "while", "declare", "read"].contains(&&*first) => "commands belong to `:lang while`",
        (_, ":=") => "a definition is written `x = 1`; assignment belongs to `:lang while`",
        (Token::Float(_) | Token::String(_), _) => "`arith` has only whole numbers; `:lang while` has more",
        (_, "==" | "!=" | "/=" | "<" | "<=" | ">" | ">=" | "&&" | "||" | "!") => {
            "`arith` has no comparisons or logic; `:lang while` has"
        }
        (_, "=") => "only a name can be defined, in an entry of its own: `x = 1`",
        (_, ";") => "write one definition or expression a line",
        _ => return None,
    };
    Some(hint.to_owned())
}

/// For `arith` and `while` alike.
pub fn common(place: &Surroundings) -> Option<String> {
    let found = place.found?;
    let is_operand = matches!(found, Token::Name(_) | Token::Integer(_)) || found.is("(");
    let first = place.before.first().map_or(found, |(token, _)| token);
    let is_code = |token: &Token| ["PUSH", "LOAD"].contains(&&*token.to_string());
    let hint = match (&*found.to_string(), place.back(1)) {
        _ if is_code(first) || place.next.is_some_and(is_code) => "machine code belongs to `:lang stack`",
        ("\\", _) => "functions belong to `:lang lambda`",
        ("**", _) => "a power is written `2 ^ 10`",
        ("mod", _) => "the remainder is written `7 % 2`",
        ("div", _) => "division is written `7 / 2`, and rounds down",
        ("[", _) => "only round brackets group an expression",
        (_, Some(Token::Name(name))) if is_operand => {
            return Some(format!("an operation is called as `{name}(...)`, and a product needs its `*`"));
        }
        _ if is_operand && place.follows_operand() => "a product needs its `*`",
        _ => return None,
    };
    Some(hint.to_owned())
}
