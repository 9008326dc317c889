//! Text to expressions, by precedence climbing.
//!
//! ```text
//! entry ::= name = e | e
//! e     ::= e + e | e - e | e * e | e / e | e % e | -e | e ^ e | number | name | name(e, ...) | (e)
//! ```

use super::ast::{Entry, Expr, ExprKind, Literal, Operator, Precedence, Quantifier, Unary};
use super::hints;
use crate::lexing::{Dialect, Token, lex};
use crate::parsing::{self, Rule, name, symbol};
use crate::{Name, Result, Snippet, Span};
use chumsky::input::MapExtra;
use chumsky::pratt::{self, Operator as _, infix, prefix};
use chumsky::prelude::*;
use std::cell::RefCell;
use std::collections::HashSet;
use std::rc::Rc;

/// More than `arith` has, so that the parser, which gives better hints than the lexer, refuses the others.
pub(crate) const SYMBOLS: &[&str] = &[
    "+", "-", "*", "/", "%", "^", "=", "==", "!=", "/=", "<>", "<", "<=", ">", ">=", "&&", "||", "!", ":=",
    "==>", "=>", "->", ".", "<wrong>", "\\", "**", "&", "|", ":", "+=", "-=", "*=",
];

pub const DIALECT: Dialect = Dialect { keywords: &[], operators: Some(SYMBOLS), spaced_comments: true };

/// Which forms an expression may have. Each level adds to the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Arith,
    While,
    Assertion,
}

pub fn parse_entry(source: Snippet) -> Result<Entry> {
    let tokens = parsing::tokens(lex(source, &DIALECT)?, &[])?;
    let entry = name().then_ignore(symbol("=")).or_not().then(expression(Level::Arith));
    let entry = entry.labelled("an expression").map(|parts| match parts {
        (Some(name), body) => Entry::Definition(name, body),
        (None, program) => Entry::Program(program),
    });
    parsing::parse(&entry.boxed(), &tokens, source).map_err(|error| hints::for_arith(error, &tokens))
}

pub fn parse_expression(source: Snippet) -> Result<Rc<Expr>> {
    let tokens = parsing::tokens(lex(source, &DIALECT)?, &[])?;
    parsing::parse(&expression(Level::Arith), &tokens, source)
        .map_err(|error| hints::for_arith(error, &tokens))
}

pub(crate) fn expression<'t>(level: Level) -> Rule<'t, Rc<Expr>> {
    use Operator::*;
    let binary = |associativity: fn(u16) -> pratt::Associativity, operators: &'static [Operator]| {
        let join = |left, operator, right, extra: &mut MapExtra<'t, '_, _, _>| {
            ExprKind::Binary(operator, left, right).at(extra.span())
        };
        infix(associativity(operators[0].precedence() as u16), any_of(operators), join).boxed()
    };
    let unary = |precedence: Precedence, sign: Rule<'t, Span>, operator: Unary| {
        let apply = move |_, operand, extra: &mut MapExtra<'t, '_, _, _>| {
            ExprKind::Unary(operator, operand).at(extra.span())
        };
        prefix(precedence as u16, sign, apply).boxed()
    };

    let minus = symbol("-").and_is(negative_number(level).not()).labelled("an expression").boxed();
    let mut operators = vec![
        binary(pratt::right, &[Power]),
        unary(Precedence::Negation, minus, Unary::Negate),
        binary(pratt::left, &[Multiply, Divide, Modulo]),
        binary(pratt::left, &[Add, Subtract]),
    ];
    if level >= Level::While {
        let not = symbol("!").or(symbol("not")).labelled("an expression").boxed();
        operators.extend([
            binary(pratt::none, &[Equal, Unequal, Less, AtMost, Greater, AtLeast]),
            unary(Precedence::Not, not, Unary::Not),
            binary(pratt::left, &[And]),
            binary(pratt::left, &[Or]),
        ]);
    }
    if level >= Level::Assertion {
        let quantify =
            |binders, body, extra: &mut MapExtra<'t, '_, _, _>| quantified(binders, body, extra.span());
        operators.push(binary(pratt::right, &[Implies]));
        operators.push(prefix(Precedence::Quantifier as u16, binders(), quantify).boxed());
    }
    recursive(|whole| atom(level, whole.boxed()).pratt(operators).boxed()).boxed()
}

fn any_of<'t>(operators: &'static [Operator]) -> Rule<'t, Operator> {
    let spelt = move |token: &Token| {
        let spelling = token.spelling()?;
        operators.iter().copied().find(|operator| operator.spellings().contains(&spelling))
    };
    chumsky::primitive::select_ref(move |token, _| spelt(token)).labelled("an operator").boxed()
}

fn atom<'t>(level: Level, whole: Rule<'t, Rc<Expr>>) -> Rule<'t, Rc<Expr>> {
    // In `while` these two are keywords, and in an expression they are operations like any other.
    let keyword = |word: &'static str| symbol(word).to(Name::from(word));
    let arguments = whole.clone().separated_by(symbol(",")).collect().delimited_by(symbol("("), symbol(")"));
    let arguments = arguments.map(Some).or(symbol("(").not().to(None));
    let named = choice((name(), keyword("fail"), keyword("throw")))
        .then(arguments.labelled("an operator"))
        .map(|parts| match parts {
            (name, Some(arguments)) => ExprKind::Call(name, arguments),
            (name, None) => ExprKind::Variable(name),
        });
    let constant = negative_number(level).or(literal(level)).map(ExprKind::Literal);
    let simple = constant.or(named).map_with(|kind, extra| kind.at(extra.span()));
    let bracketed = whole.delimited_by(symbol("("), symbol(")"));
    tried_once(simple.or(bracketed).boxed()).labelled("an expression").boxed()
}

pub(crate) fn literal<'t>(level: Level) -> Rule<'t, Literal> {
    let is_while = level >= Level::While;
    let single = select_ref! {
        Token::Integer(number) => Literal::Integer(number.clone()),
        Token::Float(number) if is_while => Literal::Float(*number),
        Token::String(text) if is_while => Literal::String(text.clone()),
        Token::Keyword("true") => Literal::Bool(true),
        Token::Keyword("false") => Literal::Bool(false),
        token if Token::is(token, "<wrong>") => Literal::Wrong,
    };
    single.or(symbol("(").then(symbol(")").labelled("an expression")).to(Literal::Unit)).boxed()
}

/// `-2` is a number, but not in `-2 ^ 2`, where the power comes first.
pub(crate) fn negative_number<'t>(level: Level) -> Rule<'t, Literal> {
    let negated = select_ref! {
        Token::Integer(number) => Literal::Integer(-number.clone()),
        Token::Float(number) if level >= Level::While => Literal::Float(-*number),
    };
    symbol("-").ignore_then(negated.labelled("an expression")).then_ignore(symbol("^").not()).boxed()
}

/// `forall x y.`
fn binders<'t>() -> Rule<'t, (Quantifier, Vec<Name>)> {
    let quantifier = symbol("forall").to(Quantifier::Forall).or(symbol("exists").to(Quantifier::Exists));
    let names = name().then_ignore(symbol(",").or_not()).repeated().at_least(1).collect();
    quantifier.labelled("an expression").then(names).then_ignore(symbol(".")).boxed()
}

fn quantified((quantifier, names): (Quantifier, Vec<Name>), body: Rc<Expr>, span: Span) -> Rc<Expr> {
    names.into_iter().rfold(body, |body, name| ExprKind::Quantified(quantifier, name, body).at(span))
}

/// `rule`, but never a second time from a token at which it has failed. When an operand is wrong, every looser
/// operator tries it again, which would take exponential time in nested brackets.
fn tried_once<'t, O: 't>(rule: Rule<'t, O>) -> Rule<'t, O> {
    let failures = Rc::new(RefCell::new(HashSet::new()));
    let known = failures.clone();
    let untried =
        select_ref! { token if !known.borrow().contains(&std::ptr::from_ref::<Token>(token)) => () };
    let give_up = chumsky::primitive::select_ref(move |token: &Token, _| {
        failures.borrow_mut().insert(std::ptr::from_ref(token));
        None
    });
    untried.rewind().ignore_then(rule).or(give_up).boxed()
}
