//! What fits the grammar and is wrong all the same.

use super::input::Operator;
use crate::diagnostic::{Kind, counted};
use crate::lambda::ast::{Binding, DataType, Function, Pattern, PatternKind, Statement};
use crate::lambda::lexer::{Token, Word, is_constructor};
use crate::{Diagnostic, Name, Result, Span};
use std::collections::HashMap;

/// The first name that comes twice, with both its places.
fn repeated(names: impl IntoIterator<Item = (Name, Span)>) -> Option<(Name, Span, Span)> {
    let mut seen = HashMap::new();
    names
        .into_iter()
        .find_map(|(name, span)| seen.insert(name.clone(), span).map(|first| (name, first, span)))
}

pub fn check_variables(patterns: &[Pattern]) -> Result<()> {
    if matches!(patterns, [only] if matches!(*only.kind, PatternKind::Var(_))) {
        return Ok(());
    }
    let variables =
        patterns.iter().flat_map(|pattern| pattern.variables().into_iter().map(|name| (name, pattern.span)));
    let Some((name, first, second)) = repeated(variables) else { return Ok(()) };
    let report = Diagnostic::syntax(format!("the variable `{name}` is bound twice"));
    let report = match first == second {
        true => report.at(first, "twice in this pattern"),
        false => report.at(second, "again here").at(first, "first here"),
    };
    Err(report
        .hint(format!("give each its own name; to ask for equal values, add a guard: `| {name} == {name}'`")))
}

pub fn check_definitions(bindings: &[Binding]) -> Result<()> {
    let names = bindings.iter().flat_map(|binding| {
        let span = match binding {
            Binding::Function(function) => function.span,
            Binding::Pattern(pattern, _) => pattern.span,
            Binding::Signature(_, type_) => type_.span,
        };
        binding.names().into_iter().map(move |name| (name, span))
    });
    let Some((name, first, second)) = repeated(names) else { return Ok(()) };
    Err(Diagnostic::syntax(format!("`{name}` is defined twice in one block"))
        .at(second, "again here")
        .at(first, "first here")
        .hint("a name has one meaning in a block, and the equations of a function stand together"))
}

pub fn check_constructors(data: &DataType) -> Result<()> {
    if let Some(variant) = data.variants.iter().find(|variant| !is_constructor(&variant.name)) {
        return Err(Diagnostic::syntax(format!("expected a constructor, found `{}`", variant.name))
            .at(variant.span, "a constructor starts with a capital")
            .hint("`type` gives a new name to a type that exists"));
    }
    let names = data.variants.iter().map(|variant| (variant.name.clone(), variant.span));
    let Some((name, first, second)) = repeated(names) else { return Ok(()) };
    Err(Diagnostic::syntax(format!("the constructor `{name}` is declared twice"))
        .at(second, "again here")
        .at(first, "first here"))
}

pub fn check_arity(function: &Function, next: &Function) -> Result<()> {
    if function.arity() == next.arity() {
        return Ok(());
    }
    let has = |function: &Function| format!("this has {}", counted(function.arity(), "argument"));
    Err(Diagnostic::syntax(format!("the equations of `{}` have different numbers of arguments", next.name))
        .at(next.span, has(next))
        .at(function.clauses.first().map_or(function.span, |first| first.span), has(function))
        .hint("a pattern with parts needs brackets, as in `(x:xs)` and `(Just x)`"))
}

pub fn mixed_operators(first: &Operator, second: &Operator) -> Diagnostic {
    let (one, other) = (&first.name, &second.name);
    let is_comparison = |name: &str| matches!(name, "==" | "/=" | "<" | "<=" | ">" | ">=");
    let report =
        Diagnostic::syntax(format!("expected brackets to say whether `{one}` or `{other}` comes first"))
            .at(second.span, format!("this is `{}`", second.fixity))
            .at(first.span, format!("this is `{}`", first.fixity));
    match is_comparison(one) && is_comparison(other) {
        true => report.hint(format!("comparisons do not chain: write `a {one} b && b {other} c`")),
        false => report.hint("operators of one precedence can be mixed only if they group to the same side"),
    }
}

pub fn do_without_result(last: Option<&Statement>, block: Span, may_go_on: bool) -> Diagnostic {
    let kind = if may_go_on { Kind::Incomplete } else { Kind::Syntax };
    let report = Diagnostic::new(kind, "expected an expression as the last statement of this `do`");
    let report = match last {
        Some(Statement::Bind(pattern, value)) => {
            report.at(pattern.span.to(value.span), "it ends with this `<-`")
        }
        _ => report.at(block, "this has no result"),
    };
    report.hint("end with a result such as `return x`, with the same indentation as the other statements")
}

pub fn empty_block(keyword: &Word) -> Diagnostic {
    Diagnostic::new(
        Kind::Incomplete,
        format!("expected a definition after `{}`, but the entry ends", keyword.token),
    )
    .at(keyword.span, "more must follow this")
}

/// `let x = 1 x + 2` fits the grammar as a definition, but it applies a literal.
pub fn check_let_without_in(words: &[Word]) -> Result<()> {
    for window in words.windows(3) {
        let (before, literal, next) = (&window[0], &window[1], &window[2]);
        if (before.token.reserved() == "=" || matches!(before.token, Token::Operator(..)))
            && matches!(literal.token, Token::Literal(_))
            && (matches!(next.token, Token::Variable(_)) || next.token.reserved() == "(")
            && next.line == literal.line
        {
            return Err(Diagnostic::syntax(format!("expected `in`, found `{}`", next.token))
                .at(next.span, "this cannot come here")
                .at(words[0].span, "this `let` has no `in` yet")
                .hint("the form is `let x = 1 in x + x`"));
        }
    }
    Ok(())
}

pub fn malformed_range(span: Span) -> Diagnostic {
    Diagnostic::syntax("expected one or two values before `..`")
        .at(span, "in this range")
        .hint("a range is `[1 .. 9]`, or `[1, 3 .. 9]` with a step")
}

pub fn malformed_comprehension(span: Span) -> Diagnostic {
    Diagnostic::syntax("expected one expression before `|`")
        .at(span, "in this comprehension")
        .hint("a pair needs brackets, as in `[(x, y) | x <- xs, y <- ys]`; the first element and the rest are `x : xs`")
}

pub fn type_takes_no_arguments(span: Span) -> Diagnostic {
    Diagnostic::syntax("expected `->` after this type").at(span, "this takes no arguments")
}
