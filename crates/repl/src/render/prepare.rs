//! Makes a view safe to measure and to show: no control characters, ASCII if asked, and of bounded size.

use super::{Style, ascii};
use semlab_semantics::view::{Proof, Step, Steps, Table, Tree, View};
use semlab_syntax::lexing::quote_char;
use semlab_syntax::text::Piece;
use semlab_syntax::{Role, Text, limits};

const MOST_DEPTH: usize = 500;
const MOST_NODES: usize = 10_000;

/// An alarm leaves it unfinished, so whoever shows it polls first.
pub fn view(view: &View, style: &Style) -> View {
    let all = |texts: &Vec<Text>| texts.iter().map(|text| line(text, style)).collect();
    match view {
        View::Lines(texts) => {
            View::Lines(until_alarm(texts).flat_map(split_lines).map(|text| line(&text, style)).collect())
        }
        View::Table(Table { header, rows }) => View::Table(Table {
            header: header.iter().map(|title| words(title, style)).collect(),
            rows: until_alarm(rows).map(all).collect(),
        }),
        View::Trees(trees) => View::Trees(Pruner::new(style).trees(trees, 0)),
        View::Proof(proof) => View::Proof(Pruner::new(style).proof(proof, 0)),
        View::Steps(run) => View::Steps(steps(run, style)),
        View::Parts(parts) => View::Parts(parts.iter().map(|part| self::view(part, style)).collect()),
        View::Titled(title, inner) => self::view(inner, style).titled(words(title, style)),
        View::Attachment { .. } | View::Faults(_) => View::Parts(vec![]),
    }
}

pub fn line(text: &Text, style: &Style) -> Text {
    let prepare = |piece: &Piece| {
        let text =
            if piece.role == Role::Quoted { visible(&piece.text, &[]) } else { words(&piece.text, style) };
        Piece { text, ..*piece }
    };
    Text { pieces: text.pieces.iter().map(prepare).collect() }
}

pub fn words(text: &str, style: &Style) -> String {
    let visible = visible(text, &[]);
    if style.ascii { ascii::fold_outside_quotes(&visible) } else { visible }
}

/// Spells control characters, but for those that are `kept`, as a string literal would.
pub fn visible(text: &str, kept: &[char]) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            _ if kept.contains(&c) => shown.push(c),
            '\t' => shown.push(' '),
            _ if c.is_control() => shown.push_str(quote_char(c).trim_matches('\'')),
            // These turn the direction of writing, or are not allowed in XML.
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}' => {
                shown.push_str(&format!("\\{}", u32::from(c)));
            }
            _ => shown.push(c),
        }
    }
    shown
}

fn until_alarm<T>(items: &[T]) -> impl Iterator<Item = &T> {
    items.iter().take_while(|_| !limits::alarmed())
}

fn split_lines(text: &Text) -> Vec<Text> {
    let (mut lines, mut current) = (Vec::new(), Text::new());
    for piece in until_alarm(&text.pieces) {
        for (index, part) in piece.text.split('\n').enumerate() {
            if index > 0 {
                lines.push(std::mem::take(&mut current));
            }
            current.pieces.push(Piece { text: part.to_owned(), ..*piece });
        }
    }
    lines.push(current);
    lines
}

fn steps(run: &Steps, style: &Style) -> Steps {
    let step = |step: &Step| Step {
        parent: step.parent,
        rule: words(&step.rule, style),
        term: line(&step.term, style),
        state: step.state.iter().map(|part| words(part, style)).collect(),
        note: step.note.as_ref().map(|note| words(note, style)),
    };
    Steps {
        steps: run.steps.iter().map(step).collect(),
        result: run.result.iter().flat_map(|text| text.split('\n')).map(|text| words(text, style)).collect(),
        diagnostics: run.diagnostics.clone(),
    }
}

/// Copies trees and proofs, as far as anyone could read them.
struct Pruner<'a> {
    style: &'a Style,
    nodes_left: usize,
}

impl<'a> Pruner<'a> {
    fn new(style: &'a Style) -> Self {
        Pruner { style, nodes_left: MOST_NODES }
    }

    fn trees(&mut self, trees: &[Tree], depth: usize) -> Vec<Tree> {
        self.siblings(trees, depth, Tree::leaf, |pruner, tree| Tree {
            label: line(&tree.label, pruner.style),
            edge: line(&tree.edge, pruner.style),
            children: pruner.trees(&tree.children, depth + 1),
        })
    }

    fn proof(&mut self, proof: &Proof, depth: usize) -> Proof {
        let mark = |conclusion| Proof { conclusion, ..Proof::default() };
        Proof {
            premises: self
                .siblings(&proof.premises, depth, mark, |pruner, next| pruner.proof(next, depth + 1)),
            rule: words(&proof.rule, self.style),
            conclusion: line(&proof.conclusion, self.style),
        }
    }

    fn siblings<T>(
        &mut self,
        nodes: &[T],
        depth: usize,
        mark: impl Fn(Text) -> T,
        copy: impl Fn(&mut Self, &T) -> T,
    ) -> Vec<T> {
        let mut kept = Vec::new();
        for node in nodes {
            if depth > MOST_DEPTH || self.nodes_left == 0 {
                let left_out = nodes.len() - kept.len();
                kept.push(mark(Text::of(Role::Comment, format!("... cut short: {left_out} more"))));
                break;
            }
            self.nodes_left -= 1;
            kept.push(copy(self, node));
        }
        kept
    }
}
