//! Breaks a text into lines.

use semlab_syntax::text::Piece;
use semlab_syntax::{Role, Text};
use unicode_width::UnicodeWidthChar;

type Letter<'a> = (char, &'a Piece);

/// At spaces where it can, and at least one line.
pub fn wrap(text: &Text, width: usize) -> Vec<Text> {
    if text.width() <= width {
        return vec![text.clone()];
    }
    let letters: Vec<Letter> =
        text.pieces.iter().flat_map(|piece| piece.text.chars().map(move |c| (c, piece))).collect();
    let (mut lines, mut rest) = (Vec::new(), letters.as_slice());
    while !rest.is_empty() {
        let (line, after) = rest.split_at(line_end(rest, width));
        lines.push(joined(line));
        rest = &after[after.iter().take_while(|letter| is_space(letter)).count()..];
    }
    lines
}

fn line_end(letters: &[Letter], width: usize) -> usize {
    let mut used = 0;
    let Some(overflow) = letters.iter().position(|(c, _)| {
        used += c.width().unwrap_or(0);
        used > width
    }) else {
        return letters.len();
    };
    let at_space = letters[..=overflow].iter().rposition(is_space);
    let after_comma = letters[..overflow].iter().rposition(|(c, _)| *c == ',').map(|comma| comma + 1);
    at_space.filter(|end| *end > overflow / 3).or(after_comma).unwrap_or(overflow).max(1)
}

fn is_space((c, piece): &Letter) -> bool {
    *c == ' ' && piece.role != Role::Quoted
}

fn joined(letters: &[Letter]) -> Text {
    let piece = |run: &[Letter]| Piece { text: run.iter().map(|(c, _)| c).collect(), ..*run[0].1 };
    Text { pieces: letters.chunk_by(|left, right| std::ptr::eq(left.1, right.1)).map(piece).collect() }
}
