//! A run, a step a line: the term, the rule and the state, in aligned columns.

use super::outline::{Entry, Outline};
use super::table::{add_row, squeeze, wanted_widths};
use super::{Drawing, Mark, Room};
use crate::render::{Style, prepare};
use semlab_semantics::view::{Step, Steps};
use semlab_syntax::{Role, Text};
use unicode_width::UnicodeWidthStr;

/// The index of each step, a branch at a time.
pub fn in_order(run: &Steps, most_levels: usize) -> Vec<Entry<usize>> {
    if run.steps.is_empty() {
        return vec![];
    }
    let successors = successors(run);
    let outline = Outline { padding: "", indents_only_child: false, most_levels };
    outline.entries(0, |index| successors[*index].clone())
}

pub fn draw(run: &Steps, style: &Style) -> Drawing {
    let room = Room::of(style);
    let arrow = Text::of(Role::Comment, prepare::words("→ ", style));
    let entries = in_order(run, room.width / 8);
    let indent = |entry: &Entry<usize>| entry.guide.width() + if entry.node > 0 { arrow.width() } else { 0 };
    let rows: Vec<[Text; 3]> = entries.iter().map(|entry| cells(&run.steps[entry.node])).collect();
    let row_widths = entries
        .iter()
        .zip(&rows)
        .map(|(entry, [term, rule, state])| [indent(entry) + term.width(), rule.width(), state.width()]);
    let widths = squeeze(wanted_widths(row_widths, room), room);

    let mut drawing = Drawing::default();
    for (entry, cells) in entries.iter().zip(&rows) {
        let top = drawing.height();
        add_row(&mut drawing, indent(entry), cells, &widths, room, Mark::Label);
        if let Some(note) = &run.steps[entry.node].note {
            let column = entry.guide.width() + arrow.width();
            let lines = room.lines(&Text::of(Role::Comment, note), room.width.saturating_sub(column));
            drawing.put_lines(drawing.height(), column, lines);
        }
        if entry.node > 0 {
            drawing.put(top, entry.guide.width(), Mark::Label(arrow.clone()));
        }
        drawing.put_guides(top, entry);
    }
    drawing.append(Drawing::of_lines(run.result.iter().map(|line| line.as_str().into())), 0);
    drawing
}

/// The term, the rule and the state.
pub fn cells(step: &Step) -> [Text; 3] {
    [step.term.clone(), Text::of(Role::Keyword, &step.rule), step.state.join(", ").into()]
}

/// For each step, the indices of those that follow it.
pub fn successors(run: &Steps) -> Vec<Vec<usize>> {
    let mut successors = vec![Vec::new(); run.steps.len()];
    for (index, step) in run.steps.iter().enumerate() {
        if let Some(parent) = step.parent.filter(|parent| *parent < index) {
            successors[parent].push(index);
        }
    }
    successors
}
