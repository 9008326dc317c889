//! What the chumsky parsers share: their input, their smallest parts, and the wording of a syntax error.

use crate::diagnostic::{Diagnostic, Kind, Result, listed, shortened};
use crate::lexing::{Lexeme, Token};
use crate::{Name, Snippet, Span, limits};
use chumsky::error::{RichPattern, RichReason};
use chumsky::input::MappedInput;
use chumsky::prelude::*;
use std::fmt::Display;
use std::ops::Range;

pub type Tokens<'t, T = Token> = MappedInput<'t, T, Span, &'t [(T, Span)]>;
pub type Extra<'t, T = Token> = extra::Err<Rich<'t, T, Span>>;
/// Parsers are passed around boxed, which keeps their types small and builds quick.
pub type Rule<'t, O, T = Token> = Boxed<'t, 't, Tokens<'t, T>, O, Extra<'t, T>>;

impl chumsky::span::Span for Span {
    type Context = ();
    type Offset = u32;

    fn new((): (), range: Range<u32>) -> Self {
        Span { start: range.start, end: range.end.max(range.start) }
    }

    fn context(&self) {}

    fn start(&self) -> u32 {
        self.start
    }

    fn end(&self) -> u32 {
        self.end
    }
}

/// A keyword or a symbol. An alarm makes every one fail, which ends the parse.
pub fn symbol<'t>(spelling: &'static str) -> Rule<'t, Span> {
    select_ref! { token = extra if Token::is(token, spelling) && limits::poll().is_ok() => extra.span() }
        .labelled(Quoted(spelling))
        .boxed()
}

pub fn name<'t>() -> Rule<'t, Name> {
    select_ref! { Token::Name(name) => name.clone() }.labelled("a name").boxed()
}

#[derive(Clone)]
struct Quoted(&'static str);

impl<T> From<Quoted> for RichPattern<'_, T> {
    fn from(Quoted(spelling): Quoted) -> Self {
        RichPattern::Identifier(spelling.to_owned())
    }
}

/// Readies lexemes for a parser, refusing those nested past the limit. `separators` end an item of a flat list.
pub fn tokens(lexemes: Vec<Lexeme>, separators: &[&str]) -> Result<Vec<(Token, Span)>> {
    check_nesting(
        lexemes.iter().map(|lexeme| (lexeme.token.spelling().unwrap_or(""), lexeme.span)),
        separators,
    )?;
    Ok(lexemes.into_iter().map(|lexeme| (lexeme.token, lexeme.span)).collect())
}

/// Bounds the depth of a tree before it is built, from the spellings of its tokens.
///
/// Brackets are counted exactly. Operators and keywords nest too, so a run of tokens with no separator is
/// bounded as well, generously enough for any construct to reach the limit.
pub fn check_nesting<'a>(tokens: impl Iterator<Item = (&'a str, Span)>, separators: &[&str]) -> Result<()> {
    const TOKENS_PER_LEVEL: usize = 10;
    #[derive(Default)]
    struct Level {
        run: usize,
        deepest_inside: usize,
        deepest_item: usize,
    }
    let limit = limits::current().nesting;
    let (mut level, mut outer) = (Level::default(), Vec::new());
    for (spelling, span) in tokens {
        let depth = level.deepest_item.max(level.run + level.deepest_inside);
        match spelling {
            "(" | "[" | "{" => outer.push(std::mem::take(&mut level)),
            ")" | "]" | "}" => {
                level = outer.pop().unwrap_or_default();
                level.run += 1;
                level.deepest_inside = level.deepest_inside.max(depth);
            }
            _ if separators.contains(&spelling) => level = Level { deepest_item: depth, ..Level::default() },
            _ => level.run += 1,
        }
        if outer.len() > limit || depth > limit.saturating_mul(TOKENS_PER_LEVEL) {
            return Err(limits::too_deep(span));
        }
    }
    Ok(())
}

/// Runs `rule` on all of `tokens`, which were read from `source`.
pub fn parse<'t, O, T>(rule: &Rule<'t, O, T>, tokens: &'t [(T, Span)], source: Snippet) -> Result<O>
where
    T: Clone + Display + PartialEq + 't,
{
    let end = tokens.last().map_or(source.span(), |(_, span)| *span).end;
    let parsed = rule.parse(tokens.split_token_span(Span { start: end, end })).into_result();
    limits::poll()?;
    parsed.map_err(|errors| match errors.first() {
        Some(error) => syntax_error(error, tokens),
        None => Diagnostic::syntax("this cannot be read"),
    })
}

fn syntax_error<T: Display>(error: &Rich<T, Span>, tokens: &[(T, Span)]) -> Diagnostic {
    let span = *error.span();
    let (expected, found) = match error.reason() {
        RichReason::Custom(message) => return Diagnostic::syntax(message).at(span, "here"),
        RichReason::ExpectedFound { expected, found } => (expectation(expected), found),
    };
    let Some(found) = found else {
        let last = tokens.last().map_or(span, |(_, span)| *span);
        let report = Diagnostic::new(Kind::Incomplete, format!("expected {expected}, but the entry ends"))
            .at(last, "more must follow this");
        return match unclosed(tokens).filter(|opening| *opening != last) {
            Some(opening) => report.at(opening, "this bracket is still open"),
            None => report,
        };
    };
    let found = shortened(&found.to_string(), 40);
    Diagnostic::syntax(format!("expected {expected}, found `{found}`")).at(span, "this cannot come here")
}

fn expectation<T: Display>(patterns: &[RichPattern<T>]) -> String {
    let mut words = Vec::new();
    for pattern in patterns {
        let word = match pattern {
            RichPattern::Token(token) => format!("`{}`", **token),
            RichPattern::Identifier(spelling) => format!("`{spelling}`"),
            RichPattern::Label(label) => label.to_string(),
            RichPattern::EndOfInput => "the end of the entry".to_owned(),
            _ => continue,
        };
        if !words.contains(&word) {
            words.push(word);
        }
    }
    if words.is_empty() { "something else".to_owned() } else { listed(&words, "or") }
}

fn unclosed<T: Display>(tokens: &[(T, Span)]) -> Option<Span> {
    let mut open = Vec::new();
    for (token, span) in tokens {
        match token.to_string().as_str() {
            "(" | "[" | "{" => open.push(*span),
            ")" | "]" | "}" => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}
