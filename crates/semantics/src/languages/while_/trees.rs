//! A program as a tree: `:ast`, `:tree`, `:desugar`, `:rpn` and `:depth`.

use crate::language::ViewKind;
use crate::languages::arith::operators::is_logical;
use crate::languages::arith::trees::{self as expressions, Vocabulary, as_haskell, node, quoted};
use crate::view::{Tree, View};
use semlab_syntax::arith::print::Printer;
use semlab_syntax::while_::{Command, CommandKind, Expr, ExprKind, Literal, Loop, Program, Unary};
use semlab_syntax::{Result, Role, Text, limits};
use std::rc::Rc;

const WHILE: Vocabulary = Vocabulary {
    constant: "Constant",
    variable: "Variable",
    arithmetic: ["Plus", "Minus", "Times", "Divide", "Modulo", "Power"],
};

pub fn view(kind: ViewKind, program: &Program) -> Result<View> {
    Ok(match (kind, program) {
        (ViewKind::Desugar, _) => {
            let core = desugar(program)?;
            View::line(Printer::explicit().with(|printer| match &core {
                Program::Command(command) => printer.command(command),
                Program::Expression(expr) => printer.expression(expr),
            }))
        }
        (ViewKind::Ast, Program::Expression(expr)) => as_haskell(&expressions::constructors(expr, &WHILE)?)?,
        (ViewKind::Ast, Program::Command(command)) => as_haskell(&tree(command, Labels::Constructors)?)?,
        (_, Program::Expression(expr)) => expressions::view(kind, expressions::tree(expr)?),
        (_, Program::Command(command)) => expressions::view(kind, tree(command, Labels::Keywords)?),
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Labels {
    Constructors,
    Keywords,
}

/// Here a sequence has two parts and a conditional three, as in the `data` declaration of the language.
fn tree(command: &Command, labels: Labels) -> Result<Tree> {
    limits::poll()?;
    let make = |command: &CommandKind, children| match (labels, names(command)) {
        (Labels::Constructors, (constructor, _)) => node(constructor, children),
        (Labels::Keywords, (_, keyword)) => Tree::new(Text::of(Role::Keyword, keyword), children),
    };
    let mut children = Vec::new();
    children.extend(command.target().map(|name| match labels {
        Labels::Constructors => quoted(name),
        Labels::Keywords => Tree::leaf(Text::of(Role::Name, name)),
    }));
    children.extend(match (command.expression(), labels) {
        (Some(expr), Labels::Constructors) => Some(expressions::constructors(expr, &WHILE)?),
        (Some(expr), Labels::Keywords) => Some(expressions::tree(expr)?),
        (None, _) => None,
    });
    for part in command.parts() {
        children.push(tree(part, labels)?);
    }
    if let CommandKind::If(_, _, None) = command.kind {
        children.push(make(&CommandKind::Skip, vec![]));
    }
    Ok(match command.kind {
        CommandKind::Sequence(_) => {
            let pair = |rest, first| make(&command.kind, vec![first, rest]);
            children.into_iter().rev().reduce(pair).unwrap_or_default()
        }
        _ => make(&command.kind, children),
    })
}

fn names(command: &CommandKind) -> (&'static str, &'static str) {
    match command {
        CommandKind::Skip => ("Skip", "skip"),
        CommandKind::Assign(..) => ("Assign", ":="),
        CommandKind::Sequence(_) => ("Seq", ";"),
        CommandKind::If(..) => ("Cond", "if"),
        CommandKind::While(_) => ("While", "while"),
        CommandKind::Declare(..) => ("Declare", "declare"),
        CommandKind::Print(_) => ("Print", "print"),
        CommandKind::Read(_) => ("Read", "read"),
        CommandKind::Choice(..) => ("Choice", "or"),
        CommandKind::Fail => ("Fail", "fail"),
        CommandKind::Throw(_) => ("Throw", "throw"),
        CommandKind::Perform(_) => ("Perform", "call"),
    }
}

/// With an `else` for every `if`, numbers for `true` and `false`, no annotations, and no braces inside a sequence.
pub fn desugar(program: &Program) -> Result<Program> {
    Ok(match program {
        Program::Command(command) => Program::Command(plain_command(command)?),
        Program::Expression(expr) => Program::Expression(plain_expression(expr)?),
    })
}

fn plain_command(command: &Command) -> Result<Rc<Command>> {
    use CommandKind::*;
    limits::poll()?;
    let kind = match &command.kind {
        Sequence(commands) => {
            let mut flat = Vec::new();
            for part in commands {
                let part = plain_command(part)?;
                if let Sequence(inner) = &part.kind { flat.extend_from_slice(inner) } else { flat.push(part) }
            }
            Sequence(flat)
        }
        If(test, then, otherwise) => {
            let otherwise = otherwise.as_deref().map_or_else(|| Ok(Skip.at(command.span)), plain_command)?;
            If(test.clone(), plain_command(then)?, Some(otherwise))
        }
        While(Loop { test, body, .. }) => {
            While(Loop { test: test.clone(), invariant: None, variant: None, body: plain_command(body)? })
        }
        Declare(name, initial, body) => Declare(name.clone(), initial.clone(), plain_command(body)?),
        Choice(first, second) => Choice(plain_command(first)?, plain_command(second)?),
        simple => simple.clone(),
    };
    let plain = kind.at(command.span);
    Ok(match command.expression() {
        Some(expr) => plain.with_expression(plain_expression(expr)?),
        None => plain,
    })
}

fn plain_expression(expr: &Rc<Expr>) -> Result<Rc<Expr>> {
    limits::poll()?;
    if let ExprKind::Literal(Literal::Bool(truth)) = expr.kind {
        return Ok(ExprKind::Literal(Literal::Integer(truth.into())).at(expr.span));
    }
    let mut parts = expr.parts().into_iter().enumerate();
    parts.try_fold(expr.clone(), |plain, (index, part)| Ok(plain.with_part(index, plain_expression(part)?)))
}

/// Whether its form shows that its value is 0 or 1, unless it goes wrong.
pub fn is_boolean(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(Literal::Integer(number)) => number.is_zero() || number.is_one(),
        ExprKind::Literal(Literal::Bool(_)) | ExprKind::Unary(Unary::Not, _) => true,
        ExprKind::Binary(operator, ..) => operator.is_comparison() || is_logical(*operator),
        _ => false,
    }
}
