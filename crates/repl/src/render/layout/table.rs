//! Aligned columns with no borders.

use super::{Drawing, Mark, Room, runs_that_fit};
use semlab_semantics::view::Table;
use semlab_syntax::Text;

const GAP: usize = 2;
/// A column is not squeezed to less than this.
const NARROWEST: usize = 12;
/// Where nothing wraps, a cell wider than this sticks out, and does not widen its column.
const WIDEST_ALIGNED: usize = 72;

pub fn draw(table: &Table, room: Room) -> Drawing {
    let mut all = Drawing::default();
    for Band { rows, widths } in bands(table, room) {
        let mut drawing = Drawing::default();
        for (index, row) in rows.iter().enumerate() {
            let is_header = index == 0 && !table.header.is_empty();
            let mark = if is_header { |line: Text| Mark::Heading(line.to_string()) } else { Mark::Label };
            add_row(&mut drawing, 0, row, &widths, room, mark);
        }
        all.append(drawing, 1);
    }
    all
}

/// As many columns of a table as fit side by side. The header is its first row.
pub struct Band {
    pub rows: Vec<Vec<Text>>,
    pub widths: Vec<usize>,
}

/// Most tables are one band. Each band starts with the table's first column.
pub fn bands(table: &Table, room: Room) -> Vec<Band> {
    let header: Vec<Text> = table.header.iter().map(|title| title.as_str().into()).collect();
    let rows = [&header].into_iter().filter(|header| !header.is_empty()).chain(&table.rows);
    let wanted = wanted_widths(rows.clone().map(|row| row.iter().map(Text::width)), room);
    let least = |column: &usize| wanted.get(*column).map_or(0, |width| NARROWEST.min(*width));
    let beside_first = if room.wraps { room.width.saturating_sub(least(&0) + GAP) } else { usize::MAX };
    let mut groups = runs_that_fit((1..wanted.len()).collect(), least, GAP, beside_first);
    if wanted.len() == 1 {
        groups.push(vec![]);
    }
    let band = |group: Vec<usize>| {
        let columns = [vec![0], group].concat();
        let cells = |row: &Vec<Text>| columns.iter().map_while(|column| row.get(*column).cloned()).collect();
        let widths = squeeze(columns.iter().map(|column| wanted[*column]).collect(), room);
        Band { rows: rows.clone().map(cells).collect(), widths }
    };
    groups.into_iter().map(band).collect()
}

/// The width of each column, from those of the cells of each row.
pub(super) fn wanted_widths(
    rows: impl Iterator<Item = impl IntoIterator<Item = usize>>,
    room: Room,
) -> Vec<usize> {
    let mut widths = Vec::new();
    for (column, width) in rows.flat_map(|row| row.into_iter().enumerate()) {
        widths.resize(widths.len().max(column + 1), 0);
        if room.wraps || width <= WIDEST_ALIGNED {
            widths[column] = width.max(widths[column]);
        }
    }
    widths
}

/// Takes from the widest columns until all fit.
pub(super) fn squeeze(wanted: Vec<usize>, room: Room) -> Vec<usize> {
    let capped = |cap: usize| wanted.iter().map(move |width| cap.min(*width));
    let fits = |cap: &usize| capped(*cap).map(with_gap).sum::<usize>() <= room.width + GAP;
    let cap = if room.wraps { (1..=room.width).rev().find(fits).unwrap_or(1) } else { usize::MAX };
    capped(cap).collect()
}

/// Adds a row at the bottom. Its first cell starts `indent` into its column.
pub(super) fn add_row(
    drawing: &mut Drawing,
    indent: usize,
    cells: &[Text],
    widths: &[usize],
    room: Room,
    mark: fn(Text) -> Mark,
) {
    let (top, mut aligned, mut start) = (drawing.height(), 0, indent);
    drawing.put(top, 0, Mark::Label(Text::new()));
    for (cell, width) in cells.iter().zip(widths) {
        let lines = room.lines(cell, (aligned + width).saturating_sub(start));
        let used = lines.iter().map(Text::width).max().unwrap_or(0);
        for (index, line) in lines.into_iter().enumerate() {
            drawing.put(top + index, start, mark(line));
        }
        aligned += with_gap(*width);
        start = aligned.max(start + with_gap(used));
    }
}

/// An empty column takes no room at all.
fn with_gap(width: usize) -> usize {
    if width == 0 { 0 } else { width + GAP }
}
