//! Breaks a text into lines.

use semlab_syntax::text::Piece;
use semlab_syntax::{Role, Text};
use unicode_width::UnicodeWidthChar;

type Letter<'a> = (char, &'a Piece);

/// At least one line.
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

/// The same, with the later lines indented further than the first.
pub fn wrap_hanging(text: &Text, width: usize) -> Vec<Text> {
    if text.width() <= width {
        return vec![text.clone()];
    }
    let margin = text.pieces.iter().flat_map(|piece| piece.text.chars()).take_while(|c| *c == ' ').count();
    let indent = " ".repeat((margin + 2).min(width / 2));
    let mut lines = wrap(text, width - indent.len());
    lines.iter_mut().skip(1).for_each(|line| *line = Text::from(indent.as_str()).then(std::mem::take(line)));
    lines
}

/// Between two phrases if that leaves the line half full; else at a space, after a comma, or anywhere.
fn line_end(letters: &[Letter], width: usize) -> usize {
    let mut used = 0;
    let Some(overflow) = letters.iter().position(|(c, _)| {
        used += c.width().unwrap_or(0);
        used > width
    }) else {
        return letters.len();
    };
    let spaces = (overflow / 3 + 1..=overflow).rev().filter(|at| is_space(&letters[*at]));
    let between_phrases = spaces.clone().find(|at| *at > overflow / 2 && ends_phrase(letters, *at));
    let after_comma = letters[..overflow].iter().rposition(|(c, _)| *c == ',').map(|comma| comma + 1);
    between_phrases.or(spaces.clone().next()).or(after_comma).unwrap_or(overflow).max(1)
}

/// Whether the space at this index follows a `;`, or comes before a keyword.
fn ends_phrase(letters: &[Letter], space: usize) -> bool {
    letters[space - 1].0 == ';'
        || letters.get(space + 1).is_some_and(|(_, piece)| piece.role == Role::Keyword)
}

fn is_space((c, piece): &Letter) -> bool {
    *c == ' ' && piece.role != Role::Quoted
}

fn joined(letters: &[Letter]) -> Text {
    let piece = |run: &[Letter]| Piece { text: run.iter().map(|(c, _)| c).collect(), ..*run[0].1 };
    Text { pieces: letters.chunk_by(|left, right| std::ptr::eq(left.1, right.1)).map(piece).collect() }
}
