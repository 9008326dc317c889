//! SVG: the terminal's layout, with real lines for bars, edges and branches.

use super::markup::{INK, REDEX, STROKE, escape, stretches, tint};
use super::page;
use crate::render::layout::{self, Mark};
use semlab_semantics::view::View;
use semlab_syntax::text::Piece;
use semlab_syntax::{Role, Text};
use unicode_width::UnicodeWidthStr;

const COLUMNS: usize = 140;
/// Each of these fonts is 0.6 of its size wide, and so one cell.
const FONTS: &str = "'DejaVu Sans Mono', Menlo, 'Liberation Mono', 'Courier New', monospace";
const FONT_SIZE: f64 = 15.0;
const CELL: f64 = 9.0;
const LINE: f64 = 22.0;
const MARGIN: f64 = 18.0;

pub fn document(view: &View) -> String {
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", picture(view))
}

/// The `svg` element. Its classes let a page give it other colours.
pub fn picture(view: &View) -> String {
    let drawing = layout::view(view, &page(COLUMNS));
    let mut canvas = Canvas { top: MARGIN, ..Canvas::default() };
    for marks in drawing.rows() {
        let heights = marks.iter().map(|(_, mark)| height(mark));
        canvas.row_height = heights.reduce(f64::max).unwrap_or(LINE);
        marks.iter().for_each(|(column, mark)| canvas.draw(MARGIN + cells(*column), mark));
        canvas.top += canvas.row_height;
    }
    let (width, height) = (cells(drawing.width()) + 2.0 * MARGIN, canvas.top + MARGIN);
    let Canvas { strokes, elements, .. } = canvas;
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"
  font-family="{FONTS}" font-size="{FONT_SIZE}" fill="#{INK}">
<rect class="paper" width="{width}" height="{height}" rx="6" fill="white"/>
<path class="strokes" fill="none" stroke="#{STROKE}" stroke-width="1.2" d="{strokes}"/>
{elements}</svg>
"##
    )
}

fn cells(count: usize) -> f64 {
    count as f64 * CELL
}

fn height(mark: &Mark) -> f64 {
    match mark {
        Mark::Bar { .. } => 10.0,
        Mark::Fork { children, .. } if children.len() == 1 => 14.0,
        // Edges that reach far would be nearly flat.
        Mark::Fork { .. } => (cells(mark.width()) / 8.0).clamp(LINE, 3.0 * LINE).round(),
        Mark::Label(_) | Mark::Node(_) | Mark::Heading(_) | Mark::Guide(_) => LINE,
    }
}

#[derive(Default)]
struct Canvas {
    /// All the lines, as the data of one path.
    strokes: String,
    elements: String,
    /// Of the row being drawn.
    top: f64,
    row_height: f64,
}

impl Canvas {
    fn draw(&mut self, left: f64, mark: &Mark) {
        let (top, middle, bottom) = (self.top, self.middle(), self.top + self.row_height);
        let centre = |column: usize| left + cells(column) + CELL / 2.0;
        match mark {
            Mark::Label(text) => self.text(left, text, ""),
            Mark::Node(text) if text.width().is_multiple_of(2) => self.text(left - CELL / 2.0, text, ""),
            Mark::Node(text) => self.text(left, text, ""),
            Mark::Heading(words) => self.text(left, &words.as_str().into(), r#" font-weight="bold""#),
            Mark::Bar { length, rule } => {
                self.line((left, middle), (left + cells(*length), middle));
                let name = Text::of(Role::Keyword, rule);
                self.text(left + cells(*length) + CELL / 2.0, &name, r#" font-style="italic""#);
            }
            Mark::Fork { parent, children } => {
                children.iter().for_each(|child| self.line((centre(*parent), top), (centre(*child), bottom)));
            }
            Mark::Guide(guide) => {
                guide.chars().enumerate().for_each(|(column, stroke)| self.guide(centre(column), stroke));
            }
        }
    }

    fn middle(&self) -> f64 {
        self.top + self.row_height / 2.0
    }

    fn guide(&mut self, centre: f64, stroke: char) {
        let (middle, left, right) = (self.middle(), centre - CELL / 2.0, centre + CELL / 2.0);
        match stroke {
            ' ' => {}
            '─' => self.line((left, middle), (right, middle)),
            '│' | '├' | '└' => {
                let end = if stroke == '└' { middle } else { self.top + self.row_height };
                self.line((centre, self.top), (centre, end));
                if stroke != '│' {
                    self.line((centre, middle), (right, middle));
                }
            }
            _ => self.text(left, &Text::of(Role::Comment, stroke.to_string()), ""),
        }
    }

    fn line(&mut self, from: (f64, f64), to: (f64, f64)) {
        self.strokes += &format!("M{} {}L{} {}", from.0, from.1, to.0, to.1);
    }

    fn text(&mut self, left: f64, text: &Text, attributes: &str) {
        if text.width() == 0 {
            return;
        }
        let (mut start, top) = (left, self.middle() - LINE / 2.0 + 1.0);
        for (is_focused, pieces) in stretches(text) {
            let width = cells(pieces.iter().map(|piece| piece.text.width()).sum());
            if is_focused {
                let place = format!(r#"x="{start}" y="{top}" width="{width}" height="{}""#, LINE - 2.0);
                self.elements += &format!("<rect class=\"redex\" {place} rx=\"3\" fill=\"#{REDEX}\"/>\n");
            }
            start += width;
        }
        let (baseline, length) = (self.middle() + FONT_SIZE / 3.0, start - left);
        let spans: String = text.pieces.iter().map(span).collect();
        let place = format!(r#"x="{left}" y="{baseline}" textLength="{length}""#);
        self.elements += &format!("<text {place} xml:space=\"preserve\"{attributes}>{spans}</text>\n");
    }
}

fn span(piece: &Piece) -> String {
    let words = escape(&piece.text);
    match tint(piece.role) {
        Some(tint) => format!(r##"<tspan class="{}" fill="#{}">{words}</tspan>"##, tint.name, tint.on_light),
        None => words,
    }
}
