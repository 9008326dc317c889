//! Lays a prepared view out on a grid of character cells, for the terminal and for SVG.

pub mod outline;
pub mod proof;
pub mod steps;
pub mod table;
pub mod tree;
mod wrap;

pub use wrap::wrap;
use wrap::wrap_hanging;

use super::Style;
use semlab_semantics::view::View;
use semlab_syntax::Text;
use unicode_width::UnicodeWidthStr;

/// What trees and proofs are laid out for, where lines may be of any length.
const PAGE_WIDTH: usize = 100;
const NARROWEST: usize = 20;
const WIDEST_TERMINAL: usize = 10_000;

pub fn view(view: &View, style: &Style) -> Drawing {
    match view {
        View::Lines(lines) => {
            Drawing::of_lines(lines.iter().flat_map(|line| Room::of(style).paragraph(line)))
        }
        View::Table(rows) => table::draw(rows, Room::of(style)),
        View::Trees(trees) => tree::draw(trees, style),
        View::Proof(root) => proof::draw(root, Room::of(style)),
        View::Steps(run) => steps::draw(run, style),
        View::Parts(parts) => {
            let (mut all, mut after_lines) = (Drawing::default(), false);
            for part in parts {
                let is_lines = matches!(part, View::Lines(_));
                all.append(self::view(part, style), usize::from(!(is_lines && after_lines)));
                after_lines = is_lines;
            }
            all
        }
        View::Titled(title, inner) => {
            let mut all = Drawing::default();
            all.put(0, 0, Mark::Heading(title.clone()));
            all.append(self::view(inner, style), 0);
            all
        }
        View::Attachment { .. } | View::Faults(_) => Drawing::default(),
    }
}

/// The width to lay out for.
#[derive(Clone, Copy)]
pub struct Room {
    pub width: usize,
    /// Whether a text that is wider is broken into lines, or left to stick out.
    pub wraps: bool,
}

impl Room {
    fn of(style: &Style) -> Room {
        let wraps = style.width <= WIDEST_TERMINAL;
        Room { width: if wraps { style.width.max(NARROWEST) } else { PAGE_WIDTH }, wraps }
    }

    fn lines(self, text: &Text, width: usize) -> Vec<Text> {
        if self.wraps { wrap(text, width) } else { vec![text.clone()] }
    }

    fn paragraph(self, text: &Text) -> Vec<Text> {
        if self.wraps { wrap_hanging(text, self.width) } else { vec![text.clone()] }
    }
}

/// Something drawn within one row of the grid.
#[derive(Clone, Debug)]
pub enum Mark {
    Label(Text),
    /// The label of a node, whose middle column is where its edges meet.
    Node(Text),
    Heading(String),
    /// The lines to the left of an outline, as box-drawing characters.
    Guide(String),
    /// The edges from a node above to its children below. Columns count from the first child.
    Fork {
        parent: usize,
        children: Vec<usize>,
    },
    /// The bar of an inference, with the rule's name beside it.
    Bar {
        length: usize,
        rule: String,
    },
}

impl Mark {
    pub fn width(&self) -> usize {
        match self {
            Mark::Label(text) | Mark::Node(text) => text.width(),
            Mark::Heading(words) | Mark::Guide(words) => words.width(),
            Mark::Fork { children, .. } => children.last().map_or(0, |last| last + 1),
            Mark::Bar { length, rule } if rule.is_empty() => *length,
            Mark::Bar { length, rule } => length + 1 + rule.width(),
        }
    }
}

/// For each row, its marks with the columns at which they start.
#[derive(Debug, Default)]
pub struct Drawing {
    rows: Vec<Vec<(usize, Mark)>>,
}

impl Drawing {
    fn of_lines(lines: impl IntoIterator<Item = Text>) -> Drawing {
        Drawing { rows: lines.into_iter().map(|line| vec![(0, Mark::Label(line))]).collect() }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[(usize, Mark)]> {
        self.rows.iter().map(Vec::as_slice)
    }

    pub fn width(&self) -> usize {
        self.rows.iter().flatten().map(|(column, mark)| column + mark.width()).max().unwrap_or(0)
    }

    fn height(&self) -> usize {
        self.rows.len()
    }

    fn put(&mut self, row: usize, column: usize, mark: Mark) {
        if self.rows.len() <= row {
            self.rows.resize_with(row + 1, Vec::new);
        }
        self.rows[row].push((column, mark));
    }

    /// One below the other, from `row` down.
    fn put_lines(&mut self, row: usize, column: usize, lines: Vec<Text>) {
        for (index, line) in lines.into_iter().enumerate() {
            self.put(row + index, column, Mark::Label(line));
        }
    }

    /// Adds `other` at the bottom, after `gap` empty rows if there is something on both sides of them.
    fn append(&mut self, other: Drawing, gap: usize) {
        if !self.rows.is_empty() && !other.rows.is_empty() {
            self.rows.resize_with(self.rows.len() + gap, Vec::new);
        }
        self.rows.extend(other.rows);
    }
}

/// Cuts `items` into runs that fit in `room` side by side, `gap` apart. No run is empty.
fn runs_that_fit<T>(items: Vec<T>, width: impl Fn(&T) -> usize, gap: usize, room: usize) -> Vec<Vec<T>> {
    let (mut runs, mut used) = (Vec::<Vec<T>>::new(), 0);
    for item in items {
        used += gap + width(&item);
        match runs.last_mut() {
            Some(run) if used <= room => run.push(item),
            _ => {
                used = width(&item);
                runs.push(vec![item]);
            }
        }
    }
    runs
}
