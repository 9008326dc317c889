//! Expressions. The first token or two pick each rule, so nothing large is ever read twice.

use super::binding::Parts;
use super::input::*;
use super::mistakes;
use super::operators::{Link, Operand, resolve};
use super::pattern::{Patterns, negative};
use crate::Span;
use crate::lambda::ast::*;
use crate::lambda::lexer::{Token, is_constructor};
use chumsky::prelude::*;

const AN_EXPRESSION: Wanted = Wanted::Phrase("an expression");

pub fn expression(patterns: Patterns, type_: Rule<Type>) -> Rule<Expr> {
    recursive(|expr| {
        let parts = Parts { expr: expr.boxed(), patterns, type_ };
        let locals = parts.locals();
        let operand = application(atom(&parts, locals.clone()), open_ended(&parts, locals));
        chain(operand).then(quiet("::").ignore_then(parts.type_).or_not()).map_with(
            |(expr, type_), matched| match type_ {
                Some(type_) => placed(ExprKind::Annotated(expr, type_), matched),
                None => expr,
            },
        )
    })
    .boxed()
}

fn placed(kind: ExprKind, matched: &mut Matched) -> Expr {
    Expr::new(kind, place(matched))
}

/// `a + -b * c`
fn chain(operand: Rule<Expr>) -> Rule<Expr> {
    let minus = sign("-").map_with(|(), matched| place(matched));
    let signed = minus.or_not().then(operand).labelled(AN_EXPRESSION).boxed();
    let rest = operator(|_| true).then(signed.clone()).repeated().collect::<Vec<_>>();
    // An operator left over ends a section. Otherwise its operand is wrong, and no outer chain may try it again.
    let ends = operator(|_| true).then(quiet(")").not()).not();
    (signed.then(rest).then_ignore(ends))
        .map_with(|((minus, first), rest), matched| {
            if minus.is_none() && rest.is_empty() {
                return first;
            }
            let mut links = Vec::from_iter(minus.map(|span| Link::Minus(span, 0)));
            links.push(Link::Operand(first.clone()));
            for (operator, (minus, operand)) in rest {
                let minus = minus.map(|span| Link::Minus(span, operator.fixity.precedence));
                links.extend(
                    [Some(Link::Infix(operator)), minus, Some(Link::Operand(operand))].into_iter().flatten(),
                );
            }
            resolve(&links).map_err(|mistake| note(matched, Err(mistake))).unwrap_or(first)
        })
        .boxed()
}

/// `f a b`. The last argument may go without brackets, as in `f λx. x`.
fn application(atom: Rule<Expr>, open_ended: Rule<Expr>) -> Rule<Expr> {
    let arguments = atom.clone().labelled(Wanted::Unsaid).repeated().collect::<Vec<_>>();
    let last = quiet("\\").or(quiet("do")).rewind().ignore_then(open_ended.clone());
    let applied =
        atom.then(arguments).then(last.or_not()).map_with(|((function, mut arguments), last), matched| {
            arguments.extend(last);
            if arguments.is_empty() {
                function
            } else {
                placed(ExprKind::Apply(function, arguments), matched)
            }
        });
    applied.or(open_ended).boxed()
}

/// The forms that reach as far to the right as they can.
fn open_ended(parts: &Parts, locals: Rule<Vec<Binding>>) -> Rule<Expr> {
    let expr = || parts.expr.clone();
    let parameters =
        parts.patterns.atom.clone().labelled(Wanted::Phrase("a parameter")).repeated().at_least(1);
    let arrow = word(".").or(word("->"));
    let lambda = quiet("\\").ignore_then(parameters.collect::<Vec<_>>()).then_ignore(arrow).then(expr());
    let lambda = lambda.map_with(|(parameters, body), matched| {
        note(matched, mistakes::check_variables(&parameters));
        ExprKind::Lambda(parameters, body)
    });
    let let_ = quiet("let").ignore_then(locals.clone()).then_ignore(word("in")).then(expr());
    let branch =
        |keyword| quiet(";").then(quiet(keyword)).ignored().or(word(keyword)).ignore_then(expr()).boxed();
    let if_ = quiet("if").ignore_then(expr()).then(branch("then")).then(branch("else"));
    let alternatives = block(parts.alternative(locals.clone()), "a pattern", 1);
    let case = quiet("case").ignore_then(expr()).then_ignore(word("of")).then(alternatives);
    let do_ = quiet("do").ignore_then(block(parts.statement(locals), "a statement", 1));
    choice([
        lambda.boxed(),
        let_.map(|(bindings, body)| ExprKind::Let(bindings, body)).boxed(),
        if_.map(|((test, yes), no)| ExprKind::If(test, yes, no)).boxed(),
        case.map(|(subject, alternatives)| ExprKind::Case(subject, alternatives)).boxed(),
        do_.map_with(do_block).boxed(),
    ])
    .map_with(placed)
    .boxed()
}

fn do_block(mut statements: Vec<Statement>, matched: &mut Matched) -> ExprKind {
    match statements.pop() {
        Some(Statement::Expr(last)) => ExprKind::Do(statements, last),
        last => {
            let may_go_on = matched.span().end > matched.state().written;
            let mistake = mistakes::do_without_result(last.as_ref(), place(matched), may_go_on);
            note(matched, Err(mistake));
            ExprKind::Con("()".into())
        }
    }
}

fn atom(parts: &Parts, locals: Rule<Vec<Binding>>) -> Rule<Expr> {
    let plain = choice([
        variable().map(ExprKind::Var).boxed(),
        literal().map(ExprKind::Literal).boxed(),
        constructor().map(ExprKind::Con).boxed(),
        round(parts.expr.clone()),
        square(parts.expr.clone(), parts.statement(locals)),
        token(|token| if let Token::Standard(name) = token { Some(ExprKind::Builtin(name)) } else { None }),
    ]);
    let field =
        variable().labelled(Wanted::Phrase("a field")).then_ignore(word("=")).then(parts.expr.clone());
    let fields = with_commas(field.boxed()).delimited_by(quiet("{"), word("}"));
    (plain.map_with(placed))
        .foldl_with(fields.repeated(), |record, fields, matched| {
            placed(ExprKind::Record(record, fields), matched)
        })
        .boxed()
}

/// `()`, `(e)`, a tuple or a section.
fn round(expr: Rule<Expr>) -> Rule<ExprKind> {
    let right_section = (operator(|name| name != "-").then(expr.clone()))
        .map(|(operator, operand)| ExprKind::RightSection(named(&operator), operand));
    let others = quiet(",").ignore_then(expr.clone()).repeated().collect::<Vec<_>>();
    let ending = operator(|_| true).map(Ok).or(others.map(Err));
    let starts_with_operand = expr.then(ending).map(|(first, ending)| match ending {
        Ok(operator) => ExprKind::LeftSection(first, named(&operator)),
        Err(others) if others.is_empty() => (*first.kind).clone(),
        Err(others) => ExprKind::Tuple([vec![first], others].concat()),
    });
    let inside = right_section.or(starts_with_operand).or_not();
    inside
        .delimited_by(quiet("("), word(")"))
        .map(|kind| kind.unwrap_or_else(|| ExprKind::Con("()".into())))
        .boxed()
}

/// A list, a range or a comprehension.
fn square(expr: Rule<Expr>, statement: Rule<Statement>) -> Rule<ExprKind> {
    enum Ending {
        Range(Option<Expr>),
        Qualifiers(Vec<Statement>),
    }
    let range = quiet("..").ignore_then(expr.clone().or_not()).map(Ending::Range);
    let qualifiers = quiet("|").ignore_then(statement.separated_by(word(",")).at_least(1).collect());
    (with_commas(expr).then(range.or(qualifiers.map(Ending::Qualifiers)).or_not()))
        .delimited_by(quiet("["), word("]"))
        .map_with(|(items, ending), matched| match (&items[..], ending) {
            ([], None) => ExprKind::Con("[]".into()),
            (_, None) => ExprKind::List(items),
            ([from] | [from, _], Some(Ending::Range(to))) => {
                ExprKind::Range { from: from.clone(), then: items.get(1).cloned(), to }
            }
            ([element], Some(Ending::Qualifiers(qualifiers))) => {
                ExprKind::Comprehension(element.clone(), qualifiers)
            }
            (_, Some(ending)) => {
                let mistake = match ending {
                    Ending::Range(_) => mistakes::malformed_range(place(matched)),
                    Ending::Qualifiers(_) => mistakes::malformed_comprehension(place(matched)),
                };
                note(matched, Err(mistake));
                ExprKind::List(items)
            }
        })
        .boxed()
}

fn named(operator: &Operator) -> Expr {
    let kind = if is_constructor(&operator.name) { ExprKind::Con } else { ExprKind::Var };
    Expr::new(kind(operator.name.clone()), operator.span)
}

impl Operand for Expr {
    fn joined(left: Self, operator: &Operator, right: Self) -> Self {
        let span = left.span.to(right.span);
        Expr::new(ExprKind::Binary(named(operator), left, right), span)
    }

    /// `-3` is a number, with no step left to take.
    fn negated(self, minus: Span) -> Self {
        let span = minus.to(self.span);
        let number = if let ExprKind::Literal(literal) = &*self.kind { negative(literal) } else { None };
        Expr::new(number.map_or(ExprKind::Negate(self), ExprKind::Literal), span)
    }
}
