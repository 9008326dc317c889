//! The lines that join a branch to its parent, in an indented outline.

use super::{Drawing, Mark};

/// A node in its place in an outline.
pub struct Entry<N> {
    pub node: N,
    /// What stands before its first line.
    pub guide: String,
    /// What stands before its other lines.
    pub below: String,
}

pub struct Outline {
    /// What follows each stroke.
    pub padding: &'static str,
    /// If not, an only child stands straight below its parent, as a step does.
    pub indents_only_child: bool,
    /// After this many levels the indentation starts again from the left, behind the number of levels left out.
    pub most_levels: usize,
}

impl Outline {
    /// Every node before its children.
    pub fn entries<N>(&self, root: N, children: impl Fn(&N) -> Vec<N>) -> Vec<Entry<N>> {
        let mut entries = Vec::new();
        // For each level of indentation, whether another branch is to come.
        let mut open: Vec<bool> = Vec::new();
        let mut pending = vec![(root, 0, None)];
        while let Some((node, levels, has_next)) = pending.pop() {
            open.truncate(levels);
            open.extend(has_next);
            let next = children(&node);
            let (count, forks) = (next.len(), next.len() > 1 || self.indents_only_child);
            let place = |(index, child)| (child, open.len(), forks.then_some(index + 1 < count));
            pending.extend(next.into_iter().enumerate().rev().map(place));
            entries.push(Entry {
                node,
                guide: self.guide(&open, has_next.is_some()),
                below: self.guide(&open, false),
            });
        }
        entries
    }

    fn guide(&self, open: &[bool], starts_branch: bool) -> String {
        let left_out = open.len().saturating_sub(1) / self.most_levels * self.most_levels;
        let mut guide = if left_out > 0 { format!("+{left_out} ") } else { String::new() };
        for (level, has_next) in open.iter().enumerate().skip(left_out) {
            guide += match (starts_branch && level + 1 == open.len(), has_next) {
                (true, true) => "├─",
                (true, false) => "└─",
                (false, true) => "│ ",
                (false, false) => "  ",
            };
            guide += self.padding;
        }
        guide
    }
}

impl Drawing {
    /// Before every row from `top` down.
    pub(super) fn put_guides<N>(&mut self, top: usize, entry: &Entry<N>) {
        for row in top..self.height() {
            let guide = if row == top { &entry.guide } else { &entry.below };
            self.put(row, 0, Mark::Guide(guide.clone()));
        }
    }
}
