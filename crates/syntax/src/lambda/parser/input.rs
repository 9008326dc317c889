//! What the parsers read, what they report, and their smallest parts.
//!
//! The input owns its tokens, so the grammar borrows nothing and is built once.

use crate::lambda::ast::{Fixity, Literal};
use crate::lambda::lexer::{Token, is_constructor};
use crate::{Diagnostic, Name, Result, Span, limits};
use chumsky::DefaultExpected;
use chumsky::error::LabelError;
use chumsky::input::{MapExtra, Stream};
use chumsky::inspector::SimpleState;
use chumsky::prelude::*;
use chumsky::util::MaybeRef;

pub type Tokens = Stream<std::vec::IntoIter<Token>>;
pub type Extra = extra::Full<Stuck, SimpleState<Reading>, ()>;
pub type Rule<O> = Boxed<'static, 'static, Tokens, O, Extra>;
/// What a rule has just matched.
pub type Matched<'a> = MapExtra<'static, 'a, Tokens, Extra>;

pub struct Reading {
    /// The place of each token.
    pub spans: Vec<Span>,
    /// How many tokens come before the braces that the end of the text stands for.
    pub written: usize,
    /// The first thing that fitted the grammar and is wrong all the same.
    pub mistake: Option<Diagnostic>,
}

pub fn place(matched: &mut Matched) -> Span {
    let tokens = matched.span().into_range();
    match matched.state().spans.get(tokens) {
        Some([first, .., last]) => first.to(*last),
        Some([only]) => *only,
        _ => Span::NOWHERE,
    }
}

/// Records a mistake, which the parse will end in.
pub fn note(matched: &mut Matched, checked: Result<()>) {
    if let Err(mistake) = checked {
        matched.state().mistake.get_or_insert(mistake);
    }
}

/// What would have let a parse go on.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Token(&'static str),
    Phrase(&'static str),
    /// Something that can always follow, such as one more argument, and is not worth naming.
    Unsaid,
}

/// The token at which no rule could go on.
pub struct Stuck {
    pub index: usize,
    pub wanted: Vec<Wanted>,
}

impl chumsky::error::Error<'static, Tokens> for Stuck {
    fn merge(mut self, mut other: Self) -> Self {
        self.wanted.append(&mut other.wanted);
        self.index = self.index.max(other.index);
        self
    }
}

impl LabelError<'static, Tokens, DefaultExpected<'static, Token>> for Stuck {
    fn expected_found<E>(_: E, _: Option<MaybeRef<'static, Token>>, span: SimpleSpan) -> Self {
        Stuck { index: span.start, wanted: Vec::new() }
    }
}

impl LabelError<'static, Tokens, Wanted> for Stuck {
    fn expected_found<E>(wanted: E, _: Option<MaybeRef<'static, Token>>, span: SimpleSpan) -> Self
    where
        E: IntoIterator<Item = Wanted>,
    {
        Stuck { index: span.start, wanted: wanted.into_iter().collect() }
    }

    fn label_with(&mut self, label: Wanted) {
        self.wanted.clear();
        if label != Wanted::Unsaid {
            self.wanted.push(label);
        }
    }
}

/// One token that `accept` takes. An alarm makes every one fail, which ends the parse.
pub fn token<O: 'static>(accept: impl Fn(Token) -> Option<O> + 'static) -> Rule<O> {
    chumsky::primitive::select(move |token, _| accept(token).filter(|_| limits::poll().is_ok())).boxed()
}

/// A reserved word or symbol, which an error does not mention.
pub fn quiet(spelling: &'static str) -> Rule<()> {
    token(move |token| (token.reserved() == spelling).then_some(()))
}

/// A reserved word or symbol.
pub fn word(spelling: &'static str) -> Rule<()> {
    quiet(spelling).labelled(Wanted::Token(spelling)).boxed()
}

/// An operator that has a meaning of its own in some place.
pub fn sign(spelling: &'static str) -> Rule<()> {
    token(move |token| token.is_operator(spelling).then_some(()))
}

/// A name that is a keyword in one place only.
pub fn soft_keyword(spelling: &'static str) -> Rule<()> {
    token(move |token| matches!(token, Token::Variable(name) if &*name == spelling).then_some(()))
}

pub fn literal() -> Rule<Literal> {
    token(|token| if let Token::Literal(literal) = token { Some(literal) } else { None })
}

pub fn lower_name() -> Rule<Name> {
    token(|token| if let Token::Variable(name) = token { Some(name) } else { None })
}

pub fn upper_name() -> Rule<Name> {
    token(|token| if let Token::Constructor(name) = token { Some(name) } else { None })
}

#[derive(Clone)]
pub struct Operator {
    pub name: Name,
    pub fixity: Fixity,
    pub span: Span,
}

pub fn operator(accept: fn(&str) -> bool) -> Rule<Operator> {
    token(move |token| match token {
        Token::Operator(name, fixity) if accept(&name) => Some((name, fixity)),
        _ => None,
    })
    .map_with(|(name, fixity), matched| Operator { name, fixity, span: place(matched) })
    .boxed()
}

fn bracketed_operator(accept: fn(&str) -> bool) -> Rule<Name> {
    operator(accept).map(|operator| operator.name).delimited_by(quiet("("), quiet(")")).boxed()
}

/// `x` or `(+)`
pub fn variable() -> Rule<Name> {
    lower_name().or(bracketed_operator(|name| !is_constructor(name))).boxed()
}

/// `Just`, `(:)` or `(,)`
pub fn constructor() -> Rule<Name> {
    let commas = quiet(",").repeated().at_least(1).count().delimited_by(quiet("("), word(")"));
    let tuple = commas.map(|commas| format!("({})", ",".repeat(commas)).into());
    choice((upper_name(), bracketed_operator(is_constructor), tuple)).boxed()
}

pub fn with_commas<O: 'static>(item: Rule<O>) -> Rule<Vec<O>> {
    item.separated_by(word(",")).collect().boxed()
}

/// Items with semicolons or new lines between them.
pub fn items<O: 'static>(item: Rule<O>) -> Rule<Vec<O>> {
    let separator = token(|token| matches!(token, Token::Next | Token::Reserved(";")).then_some(()));
    let separators = separator.repeated().at_least(1);
    item.separated_by(separators).allow_leading().allow_trailing().collect().boxed()
}

/// At least `fewest` items, in braces or laid out.
pub fn block<O: 'static>(item: Rule<O>, what: &'static str, fewest: usize) -> Rule<Vec<O>> {
    let layout = |wanted: Token| token(move |token| (token == wanted).then_some(()));
    let is_end = |token: Token| matches!(token, Token::Close | Token::Reserved("}"));
    let is_not_empty = token(move |token| (fewest == 0 || !is_end(token)).then_some(())).rewind();
    let items = is_not_empty.ignore_then(items(item)).labelled(Wanted::Phrase(what)).boxed();
    let laid_out = items.clone().delimited_by(layout(Token::Open), layout(Token::Close));
    laid_out.or(items.delimited_by(quiet("{"), word("}"))).labelled(Wanted::Phrase(what)).boxed()
}
