//! The views: a term as tokens and as a tree, a search as steps and as its SLD tree, and unification.

use super::errors::brief;
use super::goals::{self, Formula, Renaming, Variables};
use super::search::{End, Node};
use crate::unification::{solved_text, unify};
use crate::view::{Step, Tree, View};
use semlab_syntax::diagnostic::listed;
use semlab_syntax::prolog::{Notation, Style, Term, Token, highlight, lex, print};
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text, limits};

pub fn tokens(source: Snippet) -> Result<View> {
    let show = |token: &Token| match token {
        Token::Atom(name) | Token::QuotedAtom(name) => format!("Atom {name:?}"),
        Token::Variable(name) => format!("Var {name:?}"),
        Token::Integer(integer) => format!("Number {integer}"),
        Token::Float(float) => format!("Number {float:?}"),
        Token::String(text) => format!("String {text:?}"),
        Token::Codes(text) => format!("Codes {text:?}"),
        Token::Punctuation('(') => "Lpar".to_owned(),
        Token::Punctuation(')') => "Rpar".to_owned(),
        Token::Punctuation(',') => "Comma".to_owned(),
        Token::Punctuation(mark) => format!("Symbol \"{mark}\""),
        Token::FullStop | Token::Comment => "Stop".to_owned(),
    };
    let tokens = lex(source)?.into_iter().map(|lexeme| Text::of(lexeme.token.role(), show(&lexeme.token)));
    Ok(View::line(Text::list(tokens)))
}

/// The term with every operator written as the functor that it is.
pub fn ast(term: &Term, notation: &Notation) -> Result<View> {
    Ok(View::line(
        highlight(&print(term, notation, Style { operators: false, ..Style::SOURCE })?).cut_short(),
    ))
}

pub fn tree(term: &Term, notation: &Notation, depth: usize) -> Result<Tree> {
    limits::poll()?;
    if depth > limits::current().nesting {
        return Err(limits::too_deep(Default::default()));
    }
    let Term::Compound(compound) = term else { return Ok(Tree::leaf(highlight(&brief(term, notation)))) };
    let children = compound.arguments.iter().map(|argument| tree(argument, notation, depth + 1));
    Ok(Tree::new(
        highlight(&brief(&Term::Atom(compound.name.clone()), notation)),
        children.collect::<Result<_>>()?,
    ))
}

/// The pruned branches are no steps. The cut's own step names them.
pub fn steps(nodes: &[Node]) -> Vec<Step> {
    let (mut steps, mut step_of) = (Vec::new(), Vec::new());
    let mut pruned = vec![Vec::new(); nodes.len()];
    for node in nodes {
        if let Some(End::Pruned(cut)) = node.end {
            pruned[cut].push(format!("`{}`", node.rule));
        }
    }
    for (node, pruned) in nodes.iter().zip(pruned) {
        step_of.push(steps.len());
        let end = match &node.end {
            Some(End::Pruned(_)) => continue,
            Some(End::Answer(answer)) => Some(format!("answer: {answer}")),
            Some(End::Failure(reason)) => Some(format!("fails: {reason}, so backtrack")),
            None => None,
        };
        let cut = (!pruned.is_empty()).then(|| format!("the cut prunes {}", listed(&pruned, "and")));
        let notes: Vec<String> = [repeat(node), cut, end].into_iter().flatten().collect();
        steps.push(Step {
            parent: node.parent.map(|parent| step_of[parent]),
            rule: node.rule.clone(),
            term: node.goals.clone(),
            state: Vec::from_iter(Some(node.unifier.clone()).filter(|unifier| !unifier.is_empty())),
            note: (!notes.is_empty()).then(|| notes.join("; ")),
        });
    }
    steps
}

fn repeat(node: &Node) -> Option<String> {
    node.repeats.map(|earlier| format!("step {} repeats step {earlier}", node.depth))
}

/// Goals at the nodes, and unifiers on the edges.
pub fn sld_tree(nodes: &[Node]) -> Vec<Tree> {
    let mut children: Vec<Vec<Tree>> = vec![Vec::new(); nodes.len()];
    let mut roots = Vec::new();
    for (index, node) in nodes.iter().enumerate().rev() {
        let mut goals = node.goals.clone();
        goals.pieces.iter_mut().for_each(|piece| piece.focused = false);
        let label = match (&node.end, repeat(node)) {
            (Some(End::Answer(answer)), _) if answer == "true" => Text::of(Role::Good, "true"),
            (Some(End::Answer(answer)), _) => Text::of(Role::Good, format!("true: {answer}")),
            (Some(End::Failure(_)), _) => goals.with(Role::Bad, " (fails)"),
            (Some(End::Pruned(_)), _) => Text::of(Role::Comment, format!("{goals} (pruned by the cut)")),
            (None, Some(repeat)) => goals.with(Role::Comment, format!(" ({repeat})")),
            (None, None) => goals,
        };
        let own = children[index].drain(..).rev().collect();
        let tree = Tree { label, edge: Text::of(Role::Comment, &node.unifier), children: own };
        node.parent.map_or(&mut roots, |parent| &mut children[parent]).push(tree);
    }
    roots
}

/// `equations` is `s = t`, or several of those with commas between.
pub fn unification(equations: &Term, notation: &Notation) -> Result<View> {
    let (mut variables, mut renaming) = (Variables::default(), Renaming::default());
    let mut pairs = Vec::new();
    for equation in equations.operands(",") {
        let Some(("=", [left, right])) = equation.parts() else {
            let message = format!("expected an equation, found `{}`", brief(equation, notation));
            return Err(Diagnostic::syntax(message).hint("as in `:unify f(X, b) = f(a, Y)`"));
        };
        pairs.push((variables.read(left, &mut renaming, "")?, variables.read(right, &mut renaming, "")?));
    }
    goals::occurrences(pairs.iter().flat_map(|(left, right)| [left, right]))?;
    let show = |formula: &Formula| {
        highlight(&print(&variables.term(formula), notation, Style::BRIEF.at(699)).unwrap_or_default())
    };
    let unification = unify(pairs)?;
    let verdict = match unification.outcome.clone() {
        Ok(mut unifier) => {
            unifier.retain(|(variable, _)| !variables.is_anonymous(*variable));
            unifier.sort_by_key(|(variable, _)| *variable);
            if unifier.is_empty() { Text::of(Role::Good, "true") } else { solved_text(&unifier, &show) }
                .then(".")
        }
        Err(failure) => Text::of(Role::Bad, "false").then(". % ").then(failure.text(&show)),
    };
    Ok(View::Parts(vec![unification.table(&show), View::line(verdict)]))
}
