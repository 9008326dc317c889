//! Patterns.

use super::input::*;
use super::operators::{Link, Operand, resolve};
use crate::Span;
use crate::lambda::ast::{Literal, Pattern, PatternKind};
use crate::lambda::lexer::{Token, is_constructor};
use chumsky::prelude::*;

#[derive(Clone)]
pub struct Patterns {
    pub whole: Rule<Pattern>,
    /// One that can be a parameter with no more brackets.
    pub atom: Rule<Pattern>,
}

const A_PATTERN: Wanted = Wanted::Phrase("a pattern");

pub fn patterns() -> Patterns {
    let whole = recursive(|whole| chain(atom(whole.boxed()))).boxed();
    Patterns { atom: atom(whole.clone()), whole }
}

fn placed(kind: PatternKind, matched: &mut Matched) -> Pattern {
    Pattern::new(kind, place(matched))
}

fn atom(whole: Rule<Pattern>) -> Rule<Pattern> {
    recursive(|atom| {
        let named =
            variable().then(quiet("@").ignore_then(atom.clone()).or_not()).map(|(name, inner)| match inner {
                Some(inner) => PatternKind::As(name, inner),
                None => PatternKind::Var(name),
            });
        let field = variable().then(word("=").ignore_then(whole.clone()).or_not()).map_with(
            |(name, value), matched| {
                (name.clone(), value.unwrap_or_else(|| placed(PatternKind::Var(name), matched)))
            },
        );
        let fields = with_commas(field.boxed()).delimited_by(quiet("{"), word("}"));
        let constant = constructor().then(fields.or_not()).map(|(name, fields)| match fields {
            Some(fields) => PatternKind::Record(name, fields),
            None => PatternKind::Con(name, vec![]),
        });
        let parts = with_commas(whole);
        let round = parts.clone().delimited_by(quiet("("), word(")")).map(|parts| match &parts[..] {
            [] => PatternKind::Con("()".into(), vec![]),
            [only] => (*only.kind).clone(),
            _ => PatternKind::Tuple(parts),
        });
        let square = parts.delimited_by(quiet("["), word("]")).map(|parts| match &parts[..] {
            [] => PatternKind::Con("[]".into(), vec![]),
            _ => PatternKind::List(parts),
        });
        choice((
            named.boxed(),
            constant.boxed(),
            quiet("_").to(PatternKind::Wildcard),
            literal().map(PatternKind::Literal),
            round.boxed(),
            square.boxed(),
            quiet("~").ignore_then(atom.clone()).map(PatternKind::Lazy),
            quiet("!").ignore_then(atom).map(PatternKind::Strict),
        ))
        .map_with(placed)
        .labelled(A_PATTERN)
    })
    .boxed()
}

fn chain(atom: Rule<Pattern>) -> Rule<Pattern> {
    let negative = sign("-").ignore_then(token(|token| match token {
        Token::Literal(number) => negative(&number).map(PatternKind::Literal),
        _ => None,
    }));
    let arguments = atom.clone().labelled(Wanted::Unsaid).repeated().at_least(1).collect();
    let applied = constructor().then(arguments).map(|(name, arguments)| PatternKind::Con(name, arguments));
    let operand = negative.or(applied).map_with(placed).or(atom).labelled(A_PATTERN).boxed();
    let rest = operator(is_constructor).then(operand.clone()).repeated().collect::<Vec<_>>();
    let joined = operand.then(rest).map_with(|(first, rest), matched| {
        if rest.is_empty() {
            return first;
        }
        let rest =
            rest.into_iter().flat_map(|(operator, operand)| [Link::Infix(operator), Link::Operand(operand)]);
        let links: Vec<_> = [Link::Operand(first.clone())].into_iter().chain(rest).collect();
        resolve(&links).map_err(|mistake| note(matched, Err(mistake))).unwrap_or(first)
    });
    joined.boxed()
}

/// The number with the other sign.
pub fn negative(literal: &Literal) -> Option<Literal> {
    match literal {
        Literal::Integer(number) => Some(Literal::Integer(-number)),
        Literal::Float(number) => Some(Literal::Float(-number)),
        Literal::Char(_) | Literal::String(_) => None,
    }
}

impl Operand for Pattern {
    fn joined(left: Self, operator: &Operator, right: Self) -> Self {
        let span = left.span.to(right.span);
        Pattern::new(PatternKind::Con(operator.name.clone(), vec![left, right]), span)
    }

    /// In a pattern a minus is a part of its literal.
    fn negated(self, _: Span) -> Self {
        self
    }
}
