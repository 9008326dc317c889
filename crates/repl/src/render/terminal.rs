//! Paints a drawing with characters.

use super::layout::{Drawing, Mark};
use super::{Style, ascii, colors};
use semlab_syntax::{Role, Text};

pub fn paint(drawing: &Drawing, style: &Style) -> Vec<String> {
    drawing.rows().map(|marks| paint_row(marks, style)).collect()
}

fn paint_row(marks: &[(usize, Mark)], style: &Style) -> String {
    let mut marks: Vec<_> = marks.iter().filter(|(_, mark)| mark.width() > 0).collect();
    marks.sort_by_key(|(column, _)| *column);
    let (mut line, mut reached) = (String::new(), 0);
    for (column, mark) in marks {
        line.push_str(&" ".repeat(column.saturating_sub(reached)));
        line.push_str(&paint_mark(mark, style));
        reached = column + mark.width();
    }
    line.truncate(line.trim_end_matches(' ').len());
    line
}

fn paint_mark(mark: &Mark, style: &Style) -> String {
    let strokes = |strokes: &str| {
        Text::of(Role::Comment, if style.ascii { ascii::fold(strokes) } else { strokes.to_owned() })
    };
    match mark {
        Mark::Label(text) | Mark::Node(text) => colors::painted(text, style),
        Mark::Heading(words) => colors::heading(words, style),
        Mark::Guide(guide) => colors::painted(&strokes(guide), style),
        Mark::Fork { parent, children } => colors::painted(&strokes(&fork(*parent, children)), style),
        Mark::Bar { length, rule } if rule.is_empty() => {
            colors::painted(&strokes(&"─".repeat(*length)), style)
        }
        Mark::Bar { length, rule } => {
            colors::painted(&strokes(&"─".repeat(*length)).then(" ").with(Role::Keyword, rule), style)
        }
    }
}

/// `┌──┴─┬──┐`
fn fork(parent: usize, children: &[usize]) -> String {
    let last = children.last().copied().unwrap_or(0);
    let stroke = |column| match (column == parent, children.binary_search(&column).is_ok()) {
        _ if last == 0 => '│',
        _ if column == 0 => '┌',
        _ if column == last => '┐',
        (true, true) => '┼',
        (true, false) => '┴',
        (false, true) => '┬',
        (false, false) => '─',
    };
    (0..=last).map(stroke).collect()
}
