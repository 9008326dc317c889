//! ```text
//! entry    ::= binding (; binding)*  |  term  |  term == term
//! binding  ::= name name* = term
//! term     ::= atom+ open?  |  open
//! open     ::= λ name+ . term  |  let binding (; binding)* in term
//! atom     ::= name  |  numeral  |  ( term )
//! ```

use super::{Entry, Kind, Term};
use crate::lexing::{Dialect, Lexeme, Token, lex};
use crate::parsing::{self, Rule, name, symbol};
use crate::{Diagnostic, Name, Result, Snippet, Span};
use chumsky::prelude::*;

pub const DIALECT: Dialect =
    Dialect { keywords: &["let", "in"], operators: Some(OPERATORS), spaced_comments: false };

/// Those after `==` mean nothing here. They are read so that the error can have a hint.
const OPERATORS: &[&str] = &["\\", ".", "->", "=", "==", ":=", "+", "-", "*", "^"];

pub fn parse_entry(source: Snippet) -> Result<Entry> {
    let tokens = tokens(source)?;
    let first_mark = tokens.iter().find(|(token, _)| !matches!(token, Token::Name(_)));
    let is_definition = tokens.is_empty() || first_mark.is_some_and(|(token, _)| token.is("="));
    let rule = if is_definition { definitions() } else { program() };
    parsing::parse(&rule, &tokens, source).map_err(|error| with_hint(error, &tokens))
}

pub fn parse_term(source: Snippet) -> Result<Term> {
    let tokens = tokens(source)?;
    parsing::parse(&term(), &tokens, source).map_err(|error| with_hint(error, &tokens))
}

fn tokens(source: Snippet) -> Result<Vec<(Token, Span)>> {
    let lexemes = lex(source, &DIALECT)?;
    let is_huge =
        |lexeme: &&Lexeme| matches!(&lexeme.token, Token::Integer(n) if usize::try_from(n).is_err());
    if let Some(huge) = lexemes.iter().find(is_huge) {
        return Err(crate::limits::out_of_memory().at(huge.span, "a Church numeral is as long as its value"));
    }
    parsing::tokens(lexemes, &[])
}

fn definitions<'t>() -> Rule<'t, Entry> {
    binding(term()).separated_by(symbol(";")).allow_trailing().collect().map(Entry::Definitions).boxed()
}

fn program<'t>() -> Rule<'t, Entry> {
    let term = term();
    term.clone()
        .then(symbol("==").ignore_then(term).or_not())
        .map(|(left, right)| match right {
            Some(right) => Entry::Comparison(left, right),
            None => Entry::Program(left),
        })
        .boxed()
}

fn binding<'t>(term: Rule<'t, Term>) -> Rule<'t, (Name, Term)> {
    name()
        .then(name().repeated().collect())
        .then_ignore(symbol("="))
        .then(term)
        .map_with(|((name, parameters), body), extra| (name, lambdas(parameters, body, extra.span())))
        .boxed()
}

fn term<'t>() -> Rule<'t, Term> {
    recursive(|term| {
        let term: Rule<Term> = term.boxed();
        let leaf = select_ref! {
            Token::Name(name) => Kind::Var(name.clone()),
            Token::Integer(number) => Kind::Numeral(number.try_into().unwrap_or(usize::MAX)),
        }
        .map_with(|kind, extra| Term::new(kind, extra.span()));
        let lambda = symbol("\\")
            .ignore_then(name().repeated().at_least(1).collect())
            .then_ignore(symbol(".").or(symbol("->")))
            .then(term.clone())
            .map_with(|(parameters, body), extra| lambdas(parameters, body, extra.span()));
        let bindings = binding(term.clone()).separated_by(symbol(";")).allow_trailing().at_least(1);
        let let_in = symbol("let")
            .ignore_then(bindings.collect::<Vec<_>>())
            .then_ignore(symbol("in"))
            .then(term.clone())
            .map(|(bindings, body)| {
                bindings.into_iter().rfold(body, |body, (name, bound)| Term::let_in(name, bound, body))
            });
        // A λ or a `let` reaches as far right as it can, so only the last part can be one.
        let part = choice((leaf, term.delimited_by(symbol("("), symbol(")")), lambda, let_in))
            .labelled("a term")
            .boxed();
        part.clone().foldl(part.repeated(), Term::apply)
    })
    .boxed()
}

fn lambdas(parameters: Vec<Name>, body: Term, span: Span) -> Term {
    parameters.into_iter().rfold(body, |body, parameter| Term::new(Kind::Lambda(parameter, body), span))
}

fn with_hint(error: Diagnostic, tokens: &[(Token, Span)]) -> Diagnostic {
    let place = error.labels.first().filter(|_| !error.is_incomplete()).map(|(span, _)| *span);
    let Some((culprit, _)) = tokens.iter().find(|(_, span)| Some(*span) == place) else { return error };
    error.hint(match (culprit, culprit.spelling()) {
        (_, Some("+" | "-" | "*" | "^")) => {
            "`pure` has no operators: use `plus`, `minus`, `mult` and `pow`, or `:lang lambda`"
        }
        (_, Some(":=")) => "a definition is written `name = term`",
        (_, Some("=")) => "a definition is written `name = term`, and a comparison `a == b`",
        (Token::Float(_) | Token::Char(_) | Token::String(_), _) => {
            "`pure` has only functions; `:lang lambda` has data"
        }
        _ => "a term is a name, a function `\\x. body` or an application `f a`",
    })
}
