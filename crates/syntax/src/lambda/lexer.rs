//! The shared lexer's tokens, sorted into Haskell's kinds.

use super::Fixities;
use super::ast::{Associativity, Fixity, Literal};
use crate::lexing::{self, Dialect, Lexeme, Token as Raw};
use crate::{Name, Result, Snippet, Span};
use std::fmt;

pub const DIALECT: Dialect = Dialect {
    keywords: &[
        "case", "class", "data", "deriving", "do", "else", "if", "import", "in", "infix", "infixl", "infixr",
        "instance", "let", "module", "newtype", "of", "then", "type", "where",
    ],
    operators: None,
    spaced_comments: false,
};

const RESERVED_SYMBOLS: [&str; 18] =
    ["(", ")", "[", "]", "{", "}", ",", ";", "`", "=", "|", "\\", "->", "<-", "::", "..", "@", "=>"];

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Variable(Name),
    Constructor(Name),
    /// The `sort` of `List.sort`, which is the prelude's whatever the user has redefined.
    Standard(Name),
    /// A symbol, or a name in backticks. It carries its fixity, so that one parser serves every session.
    Operator(Name, Fixity),
    Literal(Literal),
    Reserved(&'static str),
    /// The `{`, `;` and `}` that indentation stands for.
    Open,
    Next,
    Close,
}

/// A token in its place.
#[derive(Clone, Debug)]
pub struct Word {
    pub token: Token,
    pub span: Span,
    pub line: u32,
    pub column: u32,
}

impl Token {
    /// The text of a reserved word or symbol, else nothing.
    pub fn reserved(&self) -> &'static str {
        if let Token::Reserved(spelling) = self { spelling } else { "" }
    }

    pub fn is_layout(&self) -> bool {
        matches!(self, Token::Open | Token::Next | Token::Close)
    }

    /// Whether an expression can end with it.
    pub fn can_end(&self) -> bool {
        !matches!(self, Token::Operator(..)) && matches!(self.reserved(), "" | ")" | "]" | "}")
    }

    pub fn is_operator(&self, spelling: &str) -> bool {
        matches!(self, Token::Operator(name, _) if &**name == spelling)
    }
}

pub fn is_symbolic(name: &str) -> bool {
    name.starts_with(lexing::is_operator_char)
}

pub fn is_constructor(name: &str) -> bool {
    name.starts_with(|first: char| first == ':' || first.is_uppercase())
}

/// The tokens of `source`. A fixity that it declares holds in all of it.
pub fn words(source: Snippet, fixities: &Fixities) -> Result<Vec<Word>> {
    let lexemes = lexing::lex(source, &DIALECT)?;
    let mut fixities = fixities.clone();
    note_fixities(lexemes.iter().map(|lexeme| &lexeme.token), &mut fixities);
    let mut sorter = Sorter { fixities, words: Vec::with_capacity(lexemes.len()), in_parameters: false };
    let mut index = 0;
    while let Some(lexeme) = lexemes.get(index) {
        index += sorter.sort(lexemes[..index].last(), lexeme, &lexemes[index + 1..]);
    }
    Ok(sorter.words)
}

/// Declares every `infixl 6 +, -` among `tokens`. The parser reports those that are malformed.
pub fn note_fixities<'a>(tokens: impl Iterator<Item = &'a Raw>, fixities: &mut Fixities) {
    let mut declaring = None;
    let mut wants_operator = false;
    for token in tokens {
        match (token, &mut declaring) {
            (Raw::Keyword(keyword), _) => {
                declaring =
                    associativity(keyword).map(|associativity| Fixity { associativity, precedence: 9 });
                wants_operator = true;
            }
            (_, None) => {}
            (Raw::Integer(level), Some(fixity)) => fixity.precedence = level.try_into().unwrap_or(9).min(9),
            _ if token.is("`") => {}
            _ if token.is(",") => wants_operator = true,
            (Raw::Symbol(operator) | Raw::Name(operator), Some(fixity)) if wants_operator => {
                fixities.declare(operator.clone(), *fixity);
                wants_operator = false;
            }
            _ => declaring = None,
        }
    }
}

pub fn associativity(keyword: &str) -> Option<Associativity> {
    match keyword {
        "infixl" => Some(Associativity::Left),
        "infixr" => Some(Associativity::Right),
        "infix" => Some(Associativity::None),
        _ => None,
    }
}

struct Sorter {
    fixities: Fixities,
    words: Vec<Word>,
    /// Between a `\` and its `.` or `->`.
    in_parameters: bool,
}

impl Sorter {
    /// Takes `lexeme` and perhaps some of those after it, and says how many that made.
    fn sort(&mut self, before: Option<&Lexeme>, lexeme: &Lexeme, after: &[Lexeme]) -> usize {
        let taken =
            if self.in_parameters { self.end_of_parameters(lexeme) } else { self.compound(lexeme, after) };
        if let Some(taken) = taken {
            return taken;
        }
        let token = match &lexeme.token {
            Raw::Name(name) => name_token(name),
            Raw::Symbol(symbol)
                if matches!(&**symbol, "!" | "~") && is_prefix(before, lexeme, after.first()) =>
            {
                Token::Reserved(if &**symbol == "!" { "!" } else { "~" })
            }
            Raw::Symbol(symbol) => self.symbol_token(symbol),
            Raw::Keyword(keyword) => Token::Reserved(keyword),
            Raw::Integer(number) => Token::Literal(Literal::Integer(number.clone())),
            Raw::Float(number) => Token::Literal(Literal::Float(*number)),
            Raw::Char(character) => Token::Literal(Literal::Char(*character)),
            Raw::String(text) => Token::Literal(Literal::String(text.clone())),
            Raw::Comment => return 1,
        };
        self.push(token, lexeme, lexeme);
        1
    }

    /// The first `.` or `->` after a `\`. In `\f.\x.-x`, the shared lexer saw the operators `.\` and `.-`.
    fn end_of_parameters(&mut self, lexeme: &Lexeme) -> Option<usize> {
        let symbol = lexeme.token.spelling()?;
        let (mark, rest) =
            [".", "->"].into_iter().find_map(|mark| Some((mark, symbol.strip_prefix(mark)?)))?;
        self.in_parameters = false;
        self.push(Token::Reserved(mark), lexeme, lexeme);
        if !rest.is_empty() {
            self.push(self.symbol_token(&rest.into()), lexeme, lexeme);
        }
        Some(1)
    }

    /// A qualified name, or a name in backticks.
    fn compound(&mut self, first: &Lexeme, after: &[Lexeme]) -> Option<usize> {
        if first.token.is("`") {
            let (quoted, rest) = after.split_first()?;
            let (last, skipped) = unqualified(quoted, rest);
            let (Raw::Name(name), closing) = (&last.token, rest.get(skipped)?) else { return None };
            closing.token.is("`").then(|| self.push(self.operator(name), first, closing))?;
            return Some(skipped + 3);
        }
        let (last, skipped) = unqualified(first, after);
        let Raw::Name(name) = &last.token else { return None };
        let module = skipped.checked_sub(3).map_or(first, |place| &after[place]);
        let token = match (&module.token, name_token(name)) {
            (Raw::Name(module), Token::Variable(name)) if skipped > 0 => qualified(module, name),
            (_, token) => token,
        };
        self.push(token, first, last);
        Some(skipped + 1)
    }

    fn symbol_token(&self, symbol: &Name) -> Token {
        match RESERVED_SYMBOLS.iter().find(|reserved| **reserved == &**symbol) {
            Some(reserved) => Token::Reserved(reserved),
            None if is_symbolic(symbol) => self.operator(symbol),
            // `¬` and `∀` are spelt as words.
            None => Token::Variable(symbol.clone()),
        }
    }

    fn operator(&self, name: &Name) -> Token {
        Token::Operator(name.clone(), self.fixities.get(name))
    }

    fn push(&mut self, token: Token, first: &Lexeme, last: &Lexeme) {
        self.in_parameters |= token.reserved() == "\\";
        self.words.push(Word {
            token,
            span: first.span.to(last.span),
            line: first.line,
            column: first.column,
        });
    }
}

fn name_token(name: &Name) -> Token {
    match &**name {
        "_" => Token::Reserved("_"),
        _ if is_constructor(name) => Token::Constructor(name.clone()),
        _ => Token::Variable(name.clone()),
    }
}

/// A file is one module, so most qualifiers say nothing.
fn qualified(module: &str, name: Name) -> Token {
    match module {
        "Prelude" | "P" | "List" | "L" | "Char" => Token::Standard(name),
        // There are no maps or sets, and `Map.insert` must not pass for the `insert` of lists.
        "Map" | "M" | "Set" => Token::Variable(format!("{module}.{name}").into()),
        _ => Token::Variable(name),
    }
}

fn touches(left: &Lexeme, right: &Lexeme) -> bool {
    left.bytes.end == right.bytes.start
}

/// The `sort` of `Data.List.sort`, and how many of `after` lead up to it.
fn unqualified<'a>(mut name: &'a Lexeme, after: &'a [Lexeme]) -> (&'a Lexeme, usize) {
    // Whoever writes `Just.f` means composition.
    let is_module = |name: &str| is_constructor(name) && !matches!(name, "Just" | "Left" | "Right");
    let mut skipped = 0;
    while let [dot, next @ Lexeme { token: Raw::Name(_), .. }, ..] = &after[skipped..]
        && matches!(&name.token, Raw::Name(module) if is_module(module))
        && dot.token.is(".")
        && touches(name, dot)
        && touches(dot, next)
    {
        (name, skipped) = (next, skipped + 2);
    }
    (name, skipped)
}

/// As in GHC, the `!` of `f !x` marks a pattern, and those of `a ! i` and `a!i` are operators.
fn is_prefix(before: Option<&Lexeme>, mark: &Lexeme, after: Option<&Lexeme>) -> bool {
    let opens = |lexeme: &Lexeme| matches!(lexeme.token.spelling(), Some("(" | "[" | "{" | "," | ";" | "\\"));
    before.is_none_or(|before| opens(before) || !touches(before, mark))
        && after.is_some_and(|after| touches(mark, after) && !after.token.is(")") && !after.token.is(","))
}

impl fmt::Display for Token {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Token::Variable(name)
            | Token::Constructor(name)
            | Token::Standard(name)
            | Token::Operator(name, _) => out.write_str(name),
            Token::Literal(literal) => write!(out, "{}", super::print::literal(literal)),
            Token::Reserved(spelling) => out.write_str(spelling),
            Token::Open => out.write_str("{"),
            Token::Next => out.write_str(";"),
            Token::Close => out.write_str("}"),
        }
    }
}
