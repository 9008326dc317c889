//! The views of a word: its verdict, its tokens, its trees and its term.

use super::term::Term;
use super::{derivation, reports, trace};
use crate::context::Host;
use crate::language::ViewKind;
use crate::view::{Tree, View};
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::grammar::{Parse, Symbol, WordParser, print};
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text, limits};

pub const ALL: &[ViewKind] = {
    use ViewKind::*;
    &[Tokens, Ast, Tree, Rpn, Depth, Steps, Derive, Grammar, Table, Signature, Unleft, Words]
};

/// How many of the trees of an ambiguous word are drawn.
const TREES_SHOWN: usize = 3;

pub fn view(kind: ViewKind, parser: &WordParser, argument: Snippet, host: &mut dyn Host) -> Result<View> {
    match kind {
        ViewKind::Grammar => reports::report(&parser.grammar),
        ViewKind::Signature => Ok(reports::signature(&parser.grammar)),
        ViewKind::Unleft => reports::unleft(&parser.grammar),
        ViewKind::Words => reports::words(parser, argument, host),
        ViewKind::Table => trace::table(parser),
        ViewKind::Tokens => tokens(parser, argument),
        _ => of_word(kind, parser, &parser.parse(argument, TREES_SHOWN)?, host),
    }
}

fn of_word(kind: ViewKind, parser: &WordParser, parse: &Parse, host: &mut dyn Host) -> Result<View> {
    let term = Term::of(&parser.grammar, parse);
    if parse.is_ambiguous() {
        let shown = match kind {
            ViewKind::Tree | ViewKind::Ast => None,
            _ => Some("this is the view of the first; `:tree` draws them"),
        };
        let mut warning =
            Diagnostic::warning(ambiguity(parse)).at(ambiguous_part(parse), "this has several trees");
        warning.hints.extend(shown.map(str::to_owned));
        host.report(warning);
    }
    Ok(match kind {
        ViewKind::Ast => View::lines(term.readings().map(|term| term.show(0, limits::most_in_a_line()))),
        ViewKind::Rpn => View::line(term.postfix(limits::most_in_a_line())),
        ViewKind::Depth => View::line(Text::of(Role::Number, term.depth()?.to_string())),
        ViewKind::Steps => trace::trace(parser, term, host)?,
        ViewKind::Derive => derivation::view(&parser.grammar, parse, host)?,
        _ => trees(term),
    })
}

/// `accepted` or `ambiguous`, and the trees.
pub fn verdict(parser: &WordParser, word: Snippet) -> Result<View> {
    let parse = parser.parse(word, TREES_SHOWN)?;
    let heading = if parse.is_ambiguous() {
        Text::of(Role::Bad, ambiguity(&parse))
    } else {
        Text::of(Role::Good, "accepted")
    };
    Ok(View::Parts(vec![View::line(heading), trees(Term::of(&parser.grammar, &parse))]))
}

pub fn ambiguity(parse: &Parse) -> String {
    format!("ambiguous: {} parse trees", parse.count)
}

/// Where the first two trees differ.
pub fn ambiguous_part(parse: &Parse) -> semlab_syntax::Span {
    let node = parse.others.first().map_or(0, |other| parse.tree.first_difference(other));
    parse.span(parse.tree.tokens(node))
}

fn tokens(parser: &WordParser, word: Snippet) -> Result<View> {
    let tokens = parser.known_tokens(word)?;
    let shown = tokens.iter().map(|token| {
        let text = &word.text[token.bytes.clone()];
        match token.symbol.filter(|symbol| parser.grammar.is_argument(*symbol)) {
            Some(class) => print::symbol(&parser.grammar, class).then(format!("({text})")),
            None => text.into(),
        }
    });
    Ok(View::line(if tokens.is_empty() { print::empty_word() } else { Text::join_first(shown, " ") }))
}

fn trees(term: Term) -> View {
    let most = limits::current().steps;
    let drawn = View::Trees(term.readings().map(|term| draw(term, 0, &top_of(term, most))).collect());
    match term.readings().map(|term| term.tree.size()).max().filter(|size| *size > most) {
        None => drawn,
        Some(size) => {
            let note = format!(
                "-- only the top of {size} nodes is drawn; `:set steps {}` draws more",
                size.min(most.saturating_mul(10))
            );
            View::Parts(vec![drawn, View::line(Text::of(Role::Comment, note))])
        }
    }
}

/// Which nodes are shown, when the tree is taken level by level until there are `most`.
pub fn top_of(term: Term, most: usize) -> Vec<bool> {
    // A deep, narrow tree would fill many screens, so the levels are bounded too.
    const NODES_PER_LEVEL: usize = 16;
    let size = term.tree.size();
    let mut is_shown = vec![size <= most; size];
    let (mut level, mut room) = (vec![0], most.max(1));
    for _ in 0..(most / NODES_PER_LEVEL).max(NODES_PER_LEVEL).min(size) {
        level.truncate(room);
        room -= level.len();
        level.iter().for_each(|node| is_shown[*node] = true);
        level = level.iter().flat_map(|node| term.tree.children(*node)).take(room).collect();
    }
    is_shown
}

fn draw(term: Term, node: usize, is_shown: &[bool]) -> Tree {
    let leaf = |node| Tree::leaf(shortened(term.text(node), 40));
    let Some(production) = term.tree.production(node) else { return leaf(node) };
    let is_drawn = |child: &usize| is_shown[*child] && limits::poll().is_ok();
    let mut children: Vec<Tree> =
        term.tree.children(node).take_while(is_drawn).map(|child| draw(term, child, is_shown)).collect();
    if term.tree.children(node).nth(children.len()).is_some() {
        children.push(Tree::leaf(Text::of(Role::Comment, "…")));
    } else if children.is_empty() {
        children.push(Tree::leaf(print::empty_word()));
    }
    let head = Symbol::Nonterminal(term.grammar.productions[production].head);
    Tree::new(print::symbol(term.grammar, head), children)
}
