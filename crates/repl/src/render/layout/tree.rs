//! Trees from the top down, side by side where they fit. One that is too wide becomes an outline.

use super::outline::Outline;
use super::{Drawing, Mark, Room, runs_that_fit};
use crate::render::{Style, prepare};
use semlab_semantics::view::Tree;
use semlab_syntax::{Role, Text};
use unicode_width::UnicodeWidthStr;

const BETWEEN_SIBLINGS: usize = 2;
const BETWEEN_TREES: usize = 6;

pub fn draw(trees: &[Tree], style: &Style) -> Drawing {
    let room = Room::of(style);
    let shapes = trees.iter().map(Shape::of).collect();
    let mut all = Drawing::default();
    for run in runs_that_fit(shapes, |shape| shape.width, BETWEEN_TREES, room.width) {
        let (mut drawing, mut left) = (Drawing::default(), 0);
        for shape in run {
            if shape.width > room.width {
                drawing = outline(shape.tree, style);
            } else {
                shape.put(&mut drawing, 0, left);
                left += shape.width + BETWEEN_TREES;
            }
        }
        all.append(drawing, 1);
    }
    all
}

/// The width of `tree` drawn from the top down.
pub fn width(tree: &Tree) -> usize {
    Shape::of(tree).width
}

/// A tree in a box of its own, so that the leaves read from left to right.
struct Shape<'a> {
    tree: &'a Tree,
    width: usize,
    /// The column of the middle of the root.
    root: usize,
    /// With the column at which each starts.
    children: Vec<(usize, Shape<'a>)>,
}

impl<'a> Shape<'a> {
    fn of(tree: &'a Tree) -> Shape<'a> {
        let mut children: Vec<(usize, Shape)> = Vec::new();
        for child in tree.children.iter().map(Shape::of) {
            let left = children.last().map_or(0, |(left, last)| left + last.width + BETWEEN_SIBLINGS);
            children.push((left, child));
        }
        let root_of = |child: Option<&(usize, Shape)>| child.map_or(0, |(left, child)| left + child.root);
        let middle = root_of(children.first()).midpoint(root_of(children.last()));
        // A root that is nearly over its middle child is put right over it.
        let roots = children.iter().map(|child| root_of(Some(child)));
        let mut inner = roots.take(children.len().saturating_sub(1)).skip(1);
        let over = inner.find(|root| root.abs_diff(middle) <= 2).unwrap_or(middle);

        let own_width = tree.label.width().max(tree.edge.width()).max(1);
        let root = over.max(half(own_width));
        children.iter_mut().for_each(|(left, _)| *left += root - over);
        let children_end = children.last().map_or(0, |(left, last)| left + last.width);
        Shape { tree, width: children_end.max(root - half(own_width) + own_width), root, children }
    }

    fn put(&self, drawing: &mut Drawing, mut row: usize, left: usize) {
        let root = left + self.root;
        let centred = |drawing: &mut Drawing, row, text: &Text| {
            drawing.put(row, root - half(text.width()), Mark::Node(text.clone()));
        };
        if !self.tree.edge.is_empty() {
            centred(drawing, row, &self.tree.edge);
            drawing.put(row + 1, root, Mark::Fork { parent: 0, children: vec![0] });
            row += 2;
        }
        centred(drawing, row, &self.tree.label);
        let roots = self.children.iter().map(|(start, child)| left + start + child.root);
        let Some(first) = roots.clone().next() else { return };
        let children = roots.map(|column| column - first).collect();
        drawing.put(row + 1, first, Mark::Fork { parent: root - first, children });
        for (start, child) in &self.children {
            child.put(drawing, row + 2, left + start);
        }
    }
}

/// How much of a text lies to the left of its middle column.
fn half(width: usize) -> usize {
    width.saturating_sub(1) / 2
}

pub fn outline(tree: &Tree, style: &Style) -> Drawing {
    let room = Room::of(style);
    let outline = Outline { padding: " ", indents_only_child: true, most_levels: room.width / 5 };
    let mut drawing = Drawing::default();
    for entry in outline.entries(tree, |tree| tree.children.iter().collect()) {
        let mut text = entry.node.edge.clone();
        if !text.is_empty() {
            text.push(Role::Comment, prepare::words(" → ", style));
        }
        text.append(entry.node.label.clone());
        let (top, indent) = (drawing.height(), entry.guide.width());
        drawing.put_lines(top, indent, room.lines(&text, room.width.saturating_sub(indent)));
        drawing.put_guides(top, &entry);
    }
    drawing
}
