//! The views of a term that need no run.

use super::nameless::{Node, Symbols, flatten, with_indices};
use crate::view::Tree;
use semlab_syntax::lexing::{Token, lex};
use semlab_syntax::pure::{DIALECT, Kind, Term, print};
use semlab_syntax::{Result, Role, Snippet, Text, limits};

pub fn tokens(source: Snippet) -> Result<Text> {
    let named = |token: &Token| match (token, token.spelling()) {
        (Token::Name(name), _) => format!("Ident \"{name}\""),
        (Token::Integer(number), _) => format!("Number {number}"),
        (_, Some("\\")) => "Lambda".to_owned(),
        (_, Some(".")) => "Dot".to_owned(),
        (_, Some("->")) => "Arrow".to_owned(),
        (_, Some("(")) => "Lpar".to_owned(),
        (_, Some(")")) => "Rpar".to_owned(),
        (_, Some("=")) => "Equals".to_owned(),
        (_, Some(";")) => "Semicolon".to_owned(),
        (_, Some("let")) => "Let".to_owned(),
        (_, Some("in")) => "In".to_owned(),
        _ => format!("Symbol {:?}", token.to_string()),
    };
    let tokens =
        lex(source, &DIALECT)?.into_iter().map(|lexeme| Text::of(lexeme.token.role(), named(&lexeme.token)));
    Ok(Text::list(tokens))
}

pub fn tree(term: &Term) -> Result<Tree> {
    limits::poll()?;
    let binder = |keyword, name| Text::of(Role::Keyword, keyword).with(Role::Name, name);
    Ok(match (term.as_let(), term.kind()) {
        (Some((name, bound, body)), _) => Tree::new(binder("let ", name), vec![tree(bound)?, tree(body)?]),
        (_, Kind::Var(_) | Kind::Numeral(_)) => Tree::leaf(print::term(term)),
        (_, Kind::Lambda(parameter, body)) => Tree::new(binder("λ", parameter), vec![tree(body)?]),
        (_, Kind::Apply(function, argument)) => {
            Tree::new(Text::of(Role::Operator, "@"), vec![tree(function)?, tree(argument)?])
        }
    })
}

pub fn de_bruijn(term: &Term) -> Result<Text> {
    let (mut symbols, mut nodes) = (Symbols::default(), Vec::new());
    flatten(term, &mut symbols, &mut nodes)?;
    Ok(print::term(&with_indices(&nodes, &symbols)))
}

/// The same for two terms that differ only in the names of bound variables.
pub fn fingerprint(term: &Term) -> Result<String> {
    let (mut symbols, mut nodes) = (Symbols::default(), Vec::new());
    flatten(term, &mut symbols, &mut nodes)?;
    let word = |node| match node {
        Node::Bound(index) => format!("#{index} "),
        Node::Named(symbol) => format!("{} ", symbols.name(symbol)),
        Node::Lambda(_) => "λ".to_owned(),
        Node::Apply(_) => "@".to_owned(),
    };
    Ok(nodes.into_iter().map(word).collect())
}
