//! Proof trees: premises over a bar, the rule beside it, the conclusion below.
//!
//! A premise that makes its rule too wide is given a name, and drawn further down.

use super::{Drawing, Mark, Room, runs_that_fit};
use semlab_semantics::view::Proof;
use semlab_syntax::{Role, Text};
use std::collections::VecDeque;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

const BETWEEN_PREMISES: usize = 3;
/// A taller subtree would not fit on a page.
const TALLEST: usize = 60;
/// Names are numbered from the root, and so after their room has been set aside.
const NAME_WIDTH: usize = 5;

pub fn draw(proof: &Proof, room: Room) -> Drawing {
    let parts = parts(proof, room);
    let mut all = Drawing::default();
    for (name, figure) in &parts {
        let mut drawing = Drawing::default();
        if let Some(name) = name {
            drawing.put(0, 0, Mark::Heading(format!("where {name} is")));
        }
        let top = drawing.height();
        figure.put(&mut drawing, top, 0);
        all.append(drawing, 1);
    }
    // The root may have scrolled out of sight, and every view ends in its result.
    if parts.len() > 1 {
        all.append(Drawing::of_lines(room.lines(&proof.conclusion, room.width)), 1);
    }
    all
}

/// The proof itself, and then the subtrees that had to be named.
pub fn parts(proof: &Proof, room: Room) -> Vec<(Option<String>, Figure)> {
    let (mut parts, mut names) = (Vec::new(), 0);
    let text_width = room.width.saturating_sub(widest_rule(proof)).max(room.width / 2);
    let mut pending = VecDeque::from([(None, Figure::of(proof, room, text_width))]);
    while let Some((name, mut figure)) = pending.pop_front() {
        figure.take_named(&mut |subtree| {
            names += 1;
            pending.push_back((Some(format!("D{names}")), subtree));
            format!("D{names}")
        });
        parts.push((name, figure));
    }
    parts
}

/// A proof in a box. Rows and columns count from its top left corner.
#[derive(Default)]
pub struct Figure {
    premises: Vec<Figure>,
    pub rule: String,
    pub conclusion: Vec<Text>,
    /// The subtree whose name is to stand here.
    named: Option<Box<Figure>>,
    /// The row and column of this box within its parent's.
    corner: (usize, usize),
    width: usize,
    height: usize,
    bar: Range<usize>,
    /// The columns of the conclusion.
    base: Range<usize>,
}

impl Figure {
    pub fn has_bar(&self) -> bool {
        !self.rule.is_empty() || !self.premises.is_empty()
    }

    /// There are several rows only if no premise has a bar of its own.
    pub fn premise_rows(&self) -> impl Iterator<Item = &[Figure]> {
        self.premises.chunk_by(|left, right| left.corner.0 + left.height == right.corner.0 + right.height)
    }

    fn of(proof: &Proof, room: Room, text_width: usize) -> Figure {
        let premise = |premise| match Figure::of(premise, room, text_width) {
            tall if tall.height > TALLEST && tall.has_bar() => tall.into_named(),
            figure => figure,
        };
        let mut figure = Figure {
            premises: proof.premises.iter().map(premise).collect(),
            rule: proof.rule.clone(),
            conclusion: room.lines(&proof.conclusion, text_width),
            ..Figure::default()
        };
        let allowed = room.width.max(figure.conclusion_width() + rule_width(&proof.rule));
        figure.name_premises(allowed);
        figure
    }

    fn into_named(self) -> Figure {
        Figure {
            named: Some(Box::new(self)),
            width: NAME_WIDTH,
            height: 1,
            base: 0..NAME_WIDTH,
            ..Figure::default()
        }
    }

    /// Names the widest premises until the rest fit in one row. If that is not enough, they take several.
    fn name_premises(&mut self, allowed: usize) {
        let mut by_width: Vec<usize> = (0..self.premises.len()).collect();
        by_width.retain(|index| self.premises[*index].has_bar() && self.premises[*index].width > NAME_WIDTH);
        by_width.sort_by_key(|index| self.premises[*index].width);
        let mut row_width = row_width(&self.premises);
        loop {
            if row_width <= allowed && self.arrange(usize::MAX) <= allowed {
                return;
            }
            let Some(widest) = by_width.pop() else { break };
            let subtree = std::mem::take(&mut self.premises[widest]);
            row_width -= subtree.width - NAME_WIDTH;
            self.premises[widest] = subtree.into_named();
        }
        self.arrange(allowed.saturating_sub(rule_width(&self.rule)));
    }

    /// Places the premises in rows of at most `room`, and centres the conclusion below them. Gives the width.
    fn arrange(&mut self, room: usize) -> usize {
        let (mut top, mut start, mut end) = (0, usize::MAX, 0);
        for row in runs_that_fit(self.premises.iter_mut().collect(), |it| it.width, BETWEEN_PREMISES, room) {
            let (height, mut left) = (row.iter().map(|premise| premise.height).max().unwrap_or(0), 0);
            for premise in row {
                premise.corner = (top + height - premise.height, left);
                (start, end) = (start.min(left + premise.base.start), end.max(left + premise.base.end));
                left += premise.width + BETWEEN_PREMISES;
            }
            top += height;
        }
        let (start, own) = (start.min(end), self.conclusion_width());
        let length = own.max(end - start);
        let overhang = (length - (end - start)) / 2;
        let shift = overhang.saturating_sub(start);
        self.premises.iter_mut().for_each(|premise| premise.corner.1 += shift);

        let bar_start = start + shift - overhang;
        let base_start = bar_start + (length - own) / 2;
        (self.bar, self.base) = (bar_start..bar_start + length, base_start..base_start + own);
        let premise_ends = self.premises.iter().map(|premise| premise.corner.1 + premise.width);
        self.width = premise_ends.fold(self.bar.end + rule_width(&self.rule), usize::max);
        self.height = top + usize::from(self.has_bar()) + self.conclusion.len();
        self.width
    }

    fn conclusion_width(&self) -> usize {
        self.conclusion.iter().map(Text::width).max().unwrap_or(0)
    }

    /// Hands each named subtree to `name`, and puts the name that it gives in the subtree's place.
    fn take_named(&mut self, name: &mut impl FnMut(Figure) -> String) {
        if let Some(subtree) = self.named.take() {
            let name = name(*subtree);
            self.base.start = NAME_WIDTH.saturating_sub(name.len()) / 2;
            self.conclusion = vec![Text::of(Role::Constructor, name)];
        }
        self.premises.iter_mut().for_each(|premise| premise.take_named(name));
    }

    fn put(&self, drawing: &mut Drawing, top: usize, left: usize) {
        for premise in &self.premises {
            premise.put(drawing, top + premise.corner.0, left + premise.corner.1);
        }
        let base_row = top + self.height - self.conclusion.len();
        if self.has_bar() {
            let bar = Mark::Bar { length: self.bar.len(), rule: self.rule.clone() };
            drawing.put(base_row - 1, left + self.bar.start, bar);
        }
        drawing.put_lines(base_row, left + self.base.start, self.conclusion.clone());
    }
}

fn rule_width(rule: &str) -> usize {
    if rule.is_empty() { 0 } else { 1 + rule.width() }
}

fn widest_rule(proof: &Proof) -> usize {
    proof.premises.iter().map(widest_rule).fold(rule_width(&proof.rule), usize::max)
}

fn row_width(premises: &[Figure]) -> usize {
    let with_gaps: usize = premises.iter().map(|premise| premise.width + BETWEEN_PREMISES).sum();
    with_gaps.saturating_sub(BETWEEN_PREMISES)
}
