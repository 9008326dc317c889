//! The homomorphism from terms into an algebra:  ⟦p(t₁, …, tₙ)⟧ = p ⟦t₁⟧ … ⟦tₙ⟧.

use super::equations::{Algebra, Operation};
use crate::answer::Answer;
use crate::context::{Context, Recorder};
use crate::languages::grammar::term::{Node, Term};
use crate::languages::grammar::views::top_of;
use crate::languages::lambda::interpret;
use crate::view::{Proof, View};
use semlab_syntax::diagnostic::{Kind, shortened};
use semlab_syntax::grammar::ast::Repeat;
use semlab_syntax::grammar::print;
use semlab_syntax::lambda::ast::{Expr, ExprKind, Literal};
use semlab_syntax::{Diagnostic, Result, Role, Text, lexing, limits};
use std::time::Duration;

/// The meaning of the term at `root`, under the current effect.
pub fn meaning(algebra: &Algebra, term: Term, root: usize, context: &mut Context) -> Result<Answer> {
    let mut parts = Parts(Vec::new());
    let program = term.fold(root, |index, node, arguments| {
        let expr = operation(algebra, term, index, node, arguments)?;
        parts.0.push(expr.clone());
        Ok(expr)
    })?;
    let program = program.ok_or_else(|| Diagnostic::error("a terminal has no meaning"))?;
    let answer = interpret(&algebra.equations, &program, context);
    drop(program);
    answer
}

/// Every part of a program, each after its own parts. Letting go of them in reverse needs no recursion.
struct Parts(Vec<Expr>);

impl Drop for Parts {
    fn drop(&mut self) {
        while self.0.pop().is_some() {}
    }
}

fn operation(
    algebra: &Algebra,
    term: Term,
    index: usize,
    node: Node,
    mut arguments: Vec<Expr>,
) -> Result<Expr> {
    let span = term.parse.span(term.tree.tokens(index));
    let expr = |kind| Expr::new(kind, span);
    let call = |function: ExprKind, arguments: Vec<Expr>| match arguments.len() {
        0 => expr(function),
        _ => expr(ExprKind::Apply(expr(function), arguments)),
    };
    Ok(match node {
        Node::Number(digits) => expr(ExprKind::Literal(Literal::Integer(lexing::integer(digits, 10)?))),
        Node::Identifier(name) => expr(ExprKind::Literal(Literal::String(name.into()))),
        Node::Repetition(Repeat::AtMostOnce) => {
            call(ExprKind::Con(if arguments.is_empty() { "Nothing" } else { "Just" }.into()), arguments)
        }
        Node::Repetition(_) if arguments.is_empty() => expr(ExprKind::Con("[]".into())),
        Node::Repetition(_) => expr(ExprKind::List(arguments)),
        Node::Operation(production) => match &algebra.operations[production] {
            Operation::Equation(name) => call(ExprKind::Var(name.clone()), arguments),
            Operation::Number(number) => expr(ExprKind::Literal(Literal::Integer(number.clone()))),
            Operation::PassOn => arguments.swap_remove(0),
            Operation::Missing => return Err(algebra.missing(production, span)),
        },
    })
}

/// `:derive`: each node's part of the word with its meaning, below those of its arguments.
pub fn derive(algebra: &Algebra, term: Term, context: &mut Context) -> Result<View> {
    let whole = meaning(algebra, term, 0, context)?;
    whole.diagnostics.iter().for_each(|fault| context.host.report(fault.clone()));
    let is_shown = top_of(term, limits::current().steps);
    if is_shown.contains(&false) {
        context.host.report(limits::too_many_steps());
    }
    let mut prover = Prover { algebra, term, is_shown, context };
    prover.proof(0, whole.one_line().into()).map(View::Proof)
}

struct Prover<'a, 'b> {
    algebra: &'a Algebra,
    term: Term<'a>,
    is_shown: Vec<bool>,
    context: &'a mut Context<'b>,
}

impl Prover<'_, '_> {
    fn proof(&mut self, node: usize, meaning: Text) -> Result<Proof> {
        const LONGEST: usize = 60;
        limits::poll()?;
        let term = self.term;
        let mut premises = Vec::new();
        // A number or an identifier means itself.
        for argument in term.arguments(node).filter(|argument| term.tree.production(*argument).is_some()) {
            if !self.is_shown[argument] {
                premises.push(Proof { conclusion: Text::of(Role::Comment, "…"), ..Proof::default() });
                break;
            }
            let meaning = self.meaning_of_part(argument)?;
            premises.push(self.proof(argument, meaning)?);
        }
        let words: Vec<&str> = term.text(node).split_whitespace().take(LONGEST).collect();
        let subject =
            if words.is_empty() { print::empty_word() } else { shortened(&words.join(" "), LONGEST).into() };
        let rule = match term.node(node) {
            Some(operation @ Node::Operation(_)) => term.name(operation).to_string(),
            _ => "repeat".to_owned(),
        };
        Ok(Proof { premises, rule, conclusion: subject.with(Role::Operator, " ⇓ ").then(meaning) })
    }

    /// A part is run on its own. It may fail or loop where the whole, which passes it by name, does not.
    fn meaning_of_part(&mut self, node: usize) -> Result<Text> {
        const PATIENCE: Duration = Duration::from_secs(1);
        const LONGEST: usize = 80;
        let mut host = Recorder::default();
        let mut context = self.context.with_host(&mut host);
        let outcome = limits::within(PATIENCE, || meaning(self.algebra, self.term, node, &mut context));
        limits::poll()?;
        Ok(match outcome {
            Some(Ok(answer)) => {
                let lines = host.output.lines().chain(answer.lines.iter().map(String::as_str));
                Text::of(Role::Number, shortened(&lines.collect::<Vec<_>>().join(", "), LONGEST))
            }
            Some(Err(error)) => Text::of(
                Role::Bad,
                match &error.kind {
                    Kind::Lacks(operation) => format!("needs `{operation}`"),
                    _ => shortened(&error.message, LONGEST),
                },
            ),
            None => Text::of(Role::Bad, "⊥"),
        })
    }
}
