//! Aligned columns with no borders.

use super::{Drawing, Mark, Room, runs_that_fit};
use semlab_semantics::view::Table;
use semlab_syntax::Text;

pub const GAP: usize = 2;
/// A column is not squeezed to less than this.
const NARROWEST: usize = 12;
/// Where nothing wraps, a cell wider than this sticks out, and does not widen its column.
const WIDEST_ALIGNED: usize = 72;

/// A table with too many columns is drawn in bands, each of which repeats the first column.
pub fn draw(table: &Table, room: Room) -> Drawing {
    let header: Vec<Text> = table.header.iter().map(|title| title.as_str().into()).collect();
    let rows: Vec<&Vec<Text>> =
        [&header].into_iter().filter(|row| !row.is_empty()).chain(&table.rows).collect();
    let wanted = wanted_widths(rows.iter().map(|row| row.iter().map(Text::width)), room);
    let least = |column: &usize| wanted.get(*column).map_or(0, |width| NARROWEST.min(*width));
    let beside_first = if room.wraps { room.width.saturating_sub(least(&0) + GAP) } else { usize::MAX };
    let mut bands = runs_that_fit((1..wanted.len()).collect(), least, GAP, beside_first);
    if wanted.len() == 1 {
        bands.push(vec![]);
    }
    let mut all = Drawing::default();
    for band in bands {
        let columns = [vec![0], band].concat();
        let widths = squeeze(columns.iter().map(|column| wanted[*column]).collect(), room);
        let mut drawing = Drawing::default();
        for (index, row) in rows.iter().enumerate() {
            let cells = columns.iter().map_while(|column| row.get(*column));
            let is_header = index == 0 && !header.is_empty();
            let mark = if is_header { |line: Text| Mark::Heading(line.to_string()) } else { Mark::Label };
            add_row(&mut drawing, 0, cells, &widths, room, mark);
        }
        all.append(drawing, 1);
    }
    all
}

/// The width of each column, from those of the cells of each row.
pub fn wanted_widths(rows: impl Iterator<Item = impl IntoIterator<Item = usize>>, room: Room) -> Vec<usize> {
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
pub fn squeeze(wanted: Vec<usize>, room: Room) -> Vec<usize> {
    let capped = |cap: usize| wanted.iter().map(move |width| cap.min(*width));
    let fits = |cap: &usize| capped(*cap).map(with_gap).sum::<usize>() <= room.width + GAP;
    let cap = if room.wraps { (1..=room.width).rev().find(fits).unwrap_or(1) } else { usize::MAX };
    capped(cap).collect()
}

/// Adds a row at the bottom. Its first cell starts `indent` into its column.
pub fn add_row<'a>(
    drawing: &mut Drawing,
    indent: usize,
    cells: impl IntoIterator<Item = &'a Text>,
    widths: &[usize],
    room: Room,
    mark: fn(Text) -> Mark,
) {
    let (top, mut aligned, mut start) = (drawing.height(), 0, indent);
    drawing.put(top, 0, Mark::Label(Text::new()));
    for (cell, width) in cells.into_iter().zip(widths) {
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
