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
    let successors = run.successors();
    let outline = Outline { padding: "", indents_only_child: false, most_levels };
    outline.entries(0, |index| successors[*index].clone())
}

pub fn draw(run: &Steps, style: &Style) -> Drawing {
    let room = Room::of(style);
    let arrow = Text::of(Role::Comment, prepare::words("→ ", style));
    let entries = in_order(run, room.width / 8);
    let widths = column_widths(run, &entries, arrow.width(), room);
    let mut drawing = Drawing::default();
    for entry in &entries {
        let top = drawing.height();
        add_row(
            &mut drawing,
            indent(entry, arrow.width()),
            &cells(&run.steps[entry.node]),
            &widths,
            room,
            Mark::Label,
        );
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

pub fn column_widths(run: &Steps, entries: &[Entry<usize>], arrow_width: usize, room: Room) -> Vec<usize> {
    let row_widths = entries.iter().map(|entry| {
        let [term, rule, state] = cells(&run.steps[entry.node]).map(|cell| cell.width());
        [indent(entry, arrow_width) + term, rule, state]
    });
    squeeze(wanted_widths(row_widths, room), room)
}

/// The column at which a step's term starts.
pub fn indent(entry: &Entry<usize>, arrow_width: usize) -> usize {
    entry.guide.width() + if entry.node > 0 { arrow_width } else { 0 }
}

/// The term, the rule and the state.
pub fn cells(step: &Step) -> [Text; 3] {
    [step.term.clone(), Text::of(Role::Keyword, &step.rule), step.state.join(", ").into()]
}
