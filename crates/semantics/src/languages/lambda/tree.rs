//! A program as a tree: `:tree`, `:rpn` and `:depth`.

use crate::view::Tree;
use semlab_syntax::lambda::ast::*;
use semlab_syntax::lambda::{Fixities, print};
use semlab_syntax::{Result, Role, Text, limits};

pub fn tree(program: &Expr) -> Result<Tree> {
    let tree = outline(program);
    // An alarm leaves it unfinished.
    limits::poll().map(|()| tree)
}

fn node(label: impl Into<Text>, children: impl IntoIterator<Item = Tree>) -> Tree {
    Tree::new(label, children.into_iter().collect())
}

fn keyword(word: &str) -> Text {
    Text::of(Role::Keyword, word)
}

fn sign(symbol: &str) -> Text {
    Text::of(Role::Operator, symbol)
}

/// A pattern is a label, not a subtree.
fn pattern(pattern: &Pattern) -> Text {
    print::pattern(pattern, &Fixities::default())
}

fn parameter(parameter: &Pattern) -> Text {
    match &*parameter.kind {
        PatternKind::Con(_, parts) if !parts.is_empty() => Text::from("(").then(pattern(parameter)).then(")"),
        _ => pattern(parameter),
    }
}

fn operator(operator: &Expr) -> Text {
    match &*operator.kind {
        ExprKind::Var(name) | ExprKind::Builtin(name) | ExprKind::Con(name) => sign(name),
        _ => print::expr(operator, &Fixities::default()),
    }
}

/// Applications and functions take one argument at a time, as in the λ-calculus.
fn outline(expr: &Expr) -> Tree {
    let gap = || node("_", []);
    match &*expr.kind {
        _ if limits::alarmed() => node(Text::new(), []),
        ExprKind::Var(name) | ExprKind::Builtin(name) | ExprKind::Con(name) => node(print::name(name), []),
        ExprKind::Literal(literal) => node(print::literal(literal), []),
        ExprKind::Apply(function, arguments) => {
            arguments.iter().fold(outline(function), |function, argument| {
                node(keyword("apply"), [function, outline(argument)])
            })
        }
        ExprKind::Binary(name, left, right) => node(operator(name), [left, right].map(outline)),
        ExprKind::Lambda(parameters, body) => parameters
            .iter()
            .rfold(outline(body), |body, each| node(keyword("λ").then(parameter(each)), [body])),
        ExprKind::Let(bindings, body) => {
            node(keyword("let"), equations(bindings).into_iter().chain([outline(body)]))
        }
        ExprKind::If(test, yes, no) => node(keyword("if"), [test, yes, no].map(outline)),
        ExprKind::Case(subject, alternatives) => {
            let alternative =
                |each: &Clause| clause(Text::join(each.patterns.iter().map(pattern), " "), "->", each);
            node(keyword("case"), [outline(subject)].into_iter().chain(alternatives.iter().map(alternative)))
        }
        ExprKind::Tuple(parts) => node(keyword("tuple"), parts.iter().map(outline)),
        ExprKind::List(items) => node(keyword("list"), items.iter().map(outline)),
        ExprKind::Record(record, fields) => {
            let fields =
                fields.iter().map(|(name, value)| node(print::name(name).then(sign(" =")), [outline(value)]));
            node(keyword("record"), [outline(record)].into_iter().chain(fields))
        }
        ExprKind::Negate(operand) => node(sign("-"), [outline(operand)]),
        ExprKind::LeftSection(left, name) => node(operator(name), [outline(left), gap()]),
        ExprKind::RightSection(name, right) => node(operator(name), [gap(), outline(right)]),
        ExprKind::Do(statements, last) => {
            node(keyword("do"), statements.iter().map(statement).chain([outline(last)]))
        }
        ExprKind::Comprehension(element, qualifiers) => node(
            keyword("comprehension"),
            [outline(element)].into_iter().chain(qualifiers.iter().map(statement)),
        ),
        ExprKind::Range { from, then, to } => {
            let end = to.as_ref().map_or_else(gap, outline);
            node(sign(".."), [from].into_iter().chain(then).map(outline).chain([end]))
        }
        ExprKind::Annotated(inner, type_) => node(sign(":: ").then(print::type_(type_)), [outline(inner)]),
    }
}

fn equations(bindings: &[Binding]) -> Vec<Tree> {
    let each = |binding: &Binding| match binding {
        Binding::Function(Function { name, clauses, .. }) => {
            let head = |each: &Clause| {
                Text::join([print::name(name)].into_iter().chain(each.patterns.iter().map(parameter)), " ")
            };
            clauses.iter().map(|each| clause(head(each), "=", each)).collect()
        }
        Binding::Pattern(left, right) => vec![clause(pattern(left), "=", right)],
        Binding::Signature(..) => vec![],
    };
    bindings.iter().flat_map(each).collect()
}

fn clause(head: Text, symbol: &str, clause: &Clause) -> Tree {
    let bodies = clause.bodies.iter().map(|Guarded { guard, body }| match guard.is_empty() {
        true => outline(body),
        false => node(sign("|"), guard.iter().map(statement).chain([outline(body)])),
    });
    let locals = (!clause.locals.is_empty()).then(|| node(keyword("where"), equations(&clause.locals)));
    node(head.then(" ").then(sign(symbol)), bodies.chain(locals))
}

fn statement(statement: &Statement) -> Tree {
    match statement {
        Statement::Bind(left, value) => node(pattern(left).then(sign(" <-")), [outline(value)]),
        Statement::Let(bindings) => node(keyword("let"), equations(bindings)),
        Statement::Expr(expr) => outline(expr),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use semlab_syntax::Snippet;
    use semlab_syntax::lambda::parse_expression;

    #[test]
    fn a_function_is_labelled_with_its_parameter() {
        let source = Snippet::unplaced(r"(\x. x + x) (10 + 11)");
        let program = parse_expression(source, &Fixities::default()).unwrap();
        assert_eq!(tree(&program).unwrap().children[0].label.to_string(), "λx");
    }
}
