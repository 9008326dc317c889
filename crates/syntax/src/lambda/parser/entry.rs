//! Whole entries: declarations, or a program.

use super::binding::{Parts, bindings, fixity, gather};
use super::input::*;
use super::types::type_declaration;
use crate::lambda::ast::*;
use crate::lambda::lexer::Token;
use chumsky::prelude::*;

pub fn entry(parts: &Parts) -> Rule<Entry> {
    let locals = parts.locals();
    let binding = parts.binding(variable(), locals.clone());
    let declaration = choice([
        named_block("effect", locals.clone()).map(Declaration::Effect).boxed(),
        binding.map(Declaration::Binding).boxed(),
        type_declaration(parts.type_.clone()),
        fixity(),
    ]);
    let import = quiet("import").then(upper_name().or(lower_name()).labelled(Wanted::Phrase("a module")));
    let import = import
        .then(any_token_but(|token| matches!(token, Token::Next | Token::Close | Token::Reserved(";"))));
    let item = declaration.map(Some).or(import.to(None)).labelled(Wanted::Unsaid).boxed();

    let header = quiet("module").then(any_token_but(|token| token.reserved() == "where")).then(word("where"));
    let module =
        header.ignore_then(block(item.clone(), "a definition", 0).or_not()).map(Option::unwrap_or_default);
    let declarations = module.or(items(item)).then_ignore(end()).map_with(|items, matched| {
        let mut gathered = Vec::new();
        for declaration in items.into_iter().flatten() {
            let separate = match (gathered.last_mut(), declaration) {
                (Some(Declaration::Binding(previous)), Declaration::Binding(binding)) => {
                    gather(Some(previous), binding, matched).map(Declaration::Binding)
                }
                (_, declaration) => Some(declaration),
            };
            gathered.extend(separate);
        }
        gathered
    });
    // As in GHCi, a `let` with no `in` defines its names.
    let let_ = quiet("let").ignore_then(locals).then_ignore(end());
    let let_ = let_.map(|bindings| bindings.into_iter().map(Declaration::Binding).collect());
    declarations.or(let_).map(Entry::Declarations).or(program(parts).map(Entry::Program)).boxed()
}

/// An expression, perhaps with a `where` of its own.
pub fn program(parts: &Parts) -> Rule<Expr> {
    (parts.expr.clone().then(quiet("where").ignore_then(parts.locals()).or_not()))
        .map_with(|(body, locals), matched| match locals {
            Some(locals) => Expr::new(ExprKind::Let(locals, body), place(matched)),
            None => body,
        })
        .then_ignore(quiet(";").or_not())
        .boxed()
}

/// `algebra NAME where`. Its equations are named after labels, which may begin with a capital.
pub fn algebra(parts: &Parts) -> Rule<Block> {
    let equation = parts.binding(variable().or(upper_name()).boxed(), parts.locals());
    named_block("algebra", bindings(equation))
}

fn named_block(keyword: &'static str, bindings: Rule<Vec<Binding>>) -> Rule<Block> {
    let name = lower_name().or(upper_name()).labelled(Wanted::Phrase("a name"));
    (soft_keyword(keyword).labelled(Wanted::Token(keyword)))
        .ignore_then(name.map_with(|name, matched| (name, place(matched))))
        .then_ignore(word("where"))
        .then(bindings)
        .map(|((name, span), bindings)| Block { name, bindings, span })
        .boxed()
}

fn any_token_but(stops: fn(&Token) -> bool) -> Rule<()> {
    token(move |token| (!stops(&token)).then_some(())).repeated().boxed()
}
