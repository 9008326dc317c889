//! Text to commands.
//!
//! ```text
//! program ::= e | c; ...; c
//! c       ::= x := e | skip | if e then c else c | while e do c | declare x = e in c | print e | read x
//!           | c or c | fail | throw e | name(e, ...) | { c; ...; c }
//! ```

use super::ast::{Command, CommandKind, Loop, Program, Triple};
use super::hints;
use crate::arith::parser::{Level, SYMBOLS, expression};
use crate::arith::{Expr, ExprKind};
use crate::lexing::{Dialect, Lexer, Token, lex};
use crate::parsing::{self, Rule, name, symbol};
use crate::{Result, Snippet, Span};
use chumsky::prelude::*;
use std::rc::Rc;

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "skip", "if", "then", "else", "while", "do", "declare", "in", "print", "read", "or", "fail", "throw",
    "and", "not", "true", "false", "invariant", "variant", "forall", "exists",
];

pub const DIALECT: Dialect = Dialect { keywords: KEYWORDS, operators: Some(SYMBOLS), spaced_comments: true };

pub fn parse_program(source: Snippet) -> Result<Program> {
    parse(source, |tokens| {
        let bare = expression(Level::While).then_ignore(end()).map(Program::Expression);
        let program = bare.or(sequence(command()).map(Program::Command));
        parsing::parse(&program.labelled("a command or an expression").boxed(), tokens, source)
    })
    .map_err(|error| if parse_triple(source).is_ok() { hints::for_triple(error) } else { error })
}

/// `{P} c {Q}`
pub fn parse_triple(source: Snippet) -> Result<Triple> {
    parse(source, |tokens| {
        let triple = group((condition("a precondition"), sequence(command()), condition("a postcondition")))
            .map(|(precondition, command, postcondition)| Triple { precondition, command, postcondition });
        parsing::parse(&triple.boxed(), tokens, source)
    })
}

/// `c {Q}`
pub fn parse_goal(source: Snippet) -> Result<(Rc<Command>, Rc<Expr>)> {
    parse(source, |tokens| {
        parsing::parse(&sequence(command()).then(condition("a postcondition")).boxed(), tokens, source)
    })
}

/// With no braces around it.
pub fn parse_assertion(source: Snippet) -> Result<Rc<Expr>> {
    parse(source, |tokens| parsing::parse(&expression(Level::Assertion), tokens, source))
}

/// Whether `source` starts with an assertion in braces, as a triple does and no program can.
pub fn is_triple(source: Snippet) -> bool {
    let lexemes = Lexer::new(source, &DIALECT).map_while(Result::ok);
    let mut lexemes = lexemes.filter(|lexeme| lexeme.token != Token::Comment);
    let Some(open) = lexemes.next().filter(|lexeme| lexeme.token.is("{")) else { return false };
    let Some(close) = lexemes.find(|lexeme| lexeme.token.is("}")) else { return false };
    parse_assertion(source.slice(open.bytes.end..close.bytes.start)).is_ok() && parse_program(source).is_err()
}

fn parse<O>(source: Snippet, run: impl FnOnce(&[(Token, Span)]) -> Result<O>) -> Result<O> {
    let tokens = parsing::tokens(lex(source, &DIALECT)?, &[";"])?;
    run(&tokens).map_err(|error| hints::for_while(error, &tokens))
}

fn condition<'t>(label: &'static str) -> Rule<'t, Rc<Expr>> {
    let open = symbol("{").labelled(format!("{label} in braces"));
    expression(Level::Assertion).delimited_by(open, symbol("}")).boxed()
}

fn sequence<'t>(command: Rule<'t, Rc<Command>>) -> Rule<'t, Rc<Command>> {
    let commands = command.separated_by(symbol(";")).allow_trailing().at_least(1).collect();
    commands.map_with(|commands, extra| Command::sequence(commands, extra.span())).boxed()
}

fn command<'t>() -> Rule<'t, Rc<Command>> {
    recursive(|command| {
        let commands = sequence(command.clone().boxed());
        let block = choice((
            symbol("{").then(symbol("}")).map_with(|_, extra| CommandKind::Skip.at(extra.span())),
            commands.clone().delimited_by(symbol("{"), symbol("}")),
            commands.delimited_by(symbol("("), symbol(")")),
        ));
        let simple = form(command.clone().boxed()).map_with(|kind, extra| kind.at(extra.span()));
        // Once `or` is there, the other branch must be: to go on without it would only fail again later.
        let other_branch = symbol("or").ignore_then(command).map(Some).or(symbol("or").not().to(None));
        let either = simple.or(block).labelled("a command").then(other_branch);
        either
            .map_with(|branches, extra| match branches {
                (first, Some(second)) => CommandKind::Choice(first, second).at(extra.span()),
                (only, None) => only,
            })
            .boxed()
    })
    .boxed()
}

fn form<'t>(body: Rule<'t, Rc<Command>>) -> Rule<'t, CommandKind> {
    let expr = expression(Level::While);
    let after = |keyword| symbol(keyword).ignore_then(expr.clone());
    let body_after = |keyword| symbol(keyword).ignore_then(body.clone());

    let assign = name().then(after(":=")).map(|(name, value)| CommandKind::Assign(name, value));
    let otherwise = body_after("else").map(Some).or(symbol("else").not().to(None));
    let conditional = group((after("if"), body_after("then"), otherwise))
        .map(|(test, then, otherwise)| CommandKind::If(test, then, otherwise));
    let invariant = symbol("invariant").ignore_then(condition("an invariant")).or_not();
    let variant = symbol("variant").ignore_then(condition("a variant")).or_not();
    let repeat = group((after("while"), invariant, variant, body_after("do")))
        .map(|(test, invariant, variant, body)| CommandKind::While(Loop { test, invariant, variant, body }));
    let initial = symbol("=").or(symbol(":=")).ignore_then(expr.clone());
    let declare = group((symbol("declare").ignore_then(name()), initial, body_after("in")))
        .map(|(name, value, body)| CommandKind::Declare(name, value, body));
    let arguments = expr.clone().separated_by(symbol(",")).collect().delimited_by(symbol("("), symbol(")"));
    let perform = name().then(arguments.labelled("`:=`")).map_with(|(name, arguments), extra| {
        CommandKind::Perform(ExprKind::Call(name, arguments).at(extra.span()))
    });
    let variable = name().or(name().delimited_by(symbol("("), symbol(")"))).labelled("a name");

    choice((
        assign.boxed(),
        symbol("skip").to(CommandKind::Skip).boxed(),
        conditional.boxed(),
        repeat.boxed(),
        declare.boxed(),
        after("print").map(CommandKind::Print).boxed(),
        symbol("read").ignore_then(variable).map(CommandKind::Read).boxed(),
        symbol("fail").to(CommandKind::Fail).boxed(),
        after("throw").map(CommandKind::Throw).boxed(),
        perform.boxed(),
    ))
    .boxed()
}
