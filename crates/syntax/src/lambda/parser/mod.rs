//! The grammar of `lambda`, a file for each kind of phrase.

mod binding;
mod entry;
mod expression;
mod hints;
mod input;
mod mistakes;
mod operators;
mod pattern;
mod report;
mod types;

use super::ast::{Block, Entry, Expr, Type};
use super::lexer::{self, DIALECT, Token, Word};
use super::{Fixities, layout};
use crate::lexing::Lexer;
use crate::{Result, Snippet, entries, limits, parsing};
use binding::Parts;
use chumsky::Parser;
use chumsky::input::Stream;
use chumsky::inspector::SimpleState;
use input::{Reading, Rule};
use std::cell::Cell;

// Each is built when it is first needed, and then kept.
thread_local! {
    static PARTS: Parts = {
        let (patterns, type_) = (pattern::patterns(), types::whole_type());
        Parts { expr: expression::expression(patterns.clone(), type_.clone()), patterns, type_ }
    };
    static ENTRY: Rule<Entry> = PARTS.with(entry::entry);
    static PROGRAM: Rule<Expr> = PARTS.with(entry::program);
    static ALGEBRA: Rule<Block> = PARTS.with(entry::algebra);
}

pub fn parse_entry(source: Snippet, fixities: &Fixities) -> Result<Entry> {
    let words = lexer::words(source, fixities)?;
    let entry = ENTRY.with(|rule| parse(rule, &words))?;
    // An empty block is legal, but seldom the end of what the user has to say.
    match (&words[..], words.last().map(|last| last.token.reserved())) {
        ([first, ..], _) if first.token.reserved() == "module" => Ok(entry),
        ([.., last], Some("let" | "where")) => Err(mistakes::empty_block(last)),
        ([first, ..], _) if first.token.reserved() == "let" && matches!(entry, Entry::Declarations(_)) => {
            mistakes::check_let_without_in(&words).map(|()| entry)
        }
        _ => Ok(entry),
    }
}

pub fn parse_expression(source: Snippet, fixities: &Fixities) -> Result<Expr> {
    PROGRAM.with(|rule| parse(rule, &lexer::words(source, fixities)?))
}

pub fn parse_type(source: Snippet) -> Result<Type> {
    PARTS.with(|parts| parse(&parts.type_, &lexer::words(source, &Fixities::default())?))
}

/// `algebra NAME where`, with an equation for each label of a grammar.
pub fn parse_algebra(source: Snippet, fixities: &Fixities) -> Result<Block> {
    let mut words = lexer::words(source, fixities)?;
    // A production may well be labelled `if` or `let`.
    let column = words.get(3).map(|first| first.column);
    for word in words.iter_mut().skip(3).filter(|word| Some(word.column) == column) {
        if DIALECT.keywords.contains(&word.token.reserved()) {
            word.token = Token::Variable(word.token.reserved().into());
        }
    }
    ALGEBRA.with(|rule| parse(rule, &words))
}

/// Whether more lines could mend `text`.
pub fn is_incomplete(text: &str, fixities: &Fixities) -> bool {
    parse_entry(Snippet::unplaced(text), fixities).is_err_and(|error| error.is_incomplete())
}

/// The entries of a file. Its fixity declarations hold from its first line, so they are noted at once.
pub fn split<'a>(file: Snippet<'a>, fixities: &mut Fixities) -> Vec<Snippet<'a>> {
    const SHORT_ENTRY: usize = 2000;
    if file.text.contains("infix") {
        let tokens = Lexer::new(file, &DIALECT).filter_map(|lexeme| Some(lexeme.ok()?.token));
        lexer::note_fixities(tokens.collect::<Vec<_>>().iter(), fixities);
    }
    // To stay linear, a long entry that is still incomplete is read again only once it has doubled.
    let incomplete_length = Cell::new(0);
    entries::split(file, &DIALECT, |entry| {
        let known = incomplete_length.get();
        if known > SHORT_ENTRY && entry.text.len() < 2 * known {
            return true;
        }
        let incomplete = !is_plainly_whole(entry, fixities) && is_incomplete(entry.text, fixities);
        incomplete_length.set(if incomplete { entry.text.len() } else { 0 });
        incomplete
    })
}

/// Spares most entries of a file a second parse: their brackets match, and nothing else in them waits for more.
fn is_plainly_whole(entry: Snippet, fixities: &Fixities) -> bool {
    let is_plain = |word: &Word| {
        matches!(word.token.reserved(), "" | "(" | ")" | "[" | "]" | "," | "=" | "_" | "::" | "->")
    };
    lexer::words(entry, fixities).is_ok_and(|words| {
        words.iter().all(is_plain) && words.last().is_some_and(|last| last.token.can_end())
    })
}

fn parse<O>(rule: &Rule<O>, words: &[Word]) -> Result<O> {
    let words = layout::resolve(words)?;
    parsing::check_nesting(
        words.iter().map(|word| (nesting_mark(&word.token), word.span)),
        &[",", ";", "|"],
    )?;
    let mut reading = SimpleState(Reading {
        spans: words.iter().map(|word| word.span).collect(),
        written: words.iter().rposition(|word| !word.token.is_layout()).map_or(0, |last| last + 1),
        mistake: None,
    });
    let tokens: Vec<Token> = words.iter().map(|word| word.token.clone()).collect();
    let parsed = rule.parse_with_state(Stream::from_iter(tokens), &mut reading).into_result();
    limits::poll()?;
    match (parsed.map_err(|stuck| report::syntax_error(stuck.first(), &words)), reading.0.mistake) {
        // A misplaced line can make a sound block look wrong, so the syntax error comes first.
        (Err(error), _) if !error.is_incomplete() => Err(error),
        (_, Some(mistake)) => Err(mistake),
        (parsed, None) => parsed,
    }
}

fn nesting_mark(token: &Token) -> &'static str {
    match token {
        Token::Open => "{",
        Token::Next => ";",
        Token::Close => "}",
        _ => token.reserved(),
    }
}
