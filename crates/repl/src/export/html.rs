//! HTML: one page that needs no other file. Its steps go forward and back by key.

use super::markup::{TINTS, escape, stretches, tint};
use super::svg;
use crate::render::layout::steps::{cells, in_order};
use semlab_semantics::view::{Steps, Table, View};
use semlab_syntax::Text;
use semlab_syntax::text::Piece;

const MOST_LEVELS: usize = 24;

pub fn document(view: &View) -> String {
    let tints = TINTS.map(|tint| {
        format!(".{} {{ color: light-dark(#{}, #{}); }}\n", tint.name, tint.on_light, tint.on_dark)
    });
    let (style, script) = (include_str!("page.css").to_owned() + &tints.concat(), include_str!("page.js"));
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>semlab</title>
<style>
{style}</style>
</head>
<body>
<main>
{}</main>
<nav hidden>
<button id="back">← Back</button> <button id="forward">Forward →</button> <button id="all">All</button>
<output></output> <span class="comment">Keys: ← → Home End</span>
</nav>
<script>
{script}</script>
</body>
</html>
"#,
        body(view)
    )
}

fn body(view: &View) -> String {
    match view {
        View::Lines(lines) => {
            format!("<pre>{}</pre>\n", lines.iter().map(text).collect::<Vec<_>>().join("\n"))
        }
        View::Table(rows) => table(rows),
        View::Trees(_) | View::Proof(_) => format!("<figure>\n{}</figure>\n", svg::picture(view)),
        View::Steps(run) => steps(run),
        View::Parts(parts) => parts.iter().map(body).collect(),
        View::Titled(title, inner) => format!("<h2>{}</h2>\n{}", escape(title), body(inner)),
        View::Attachment { .. } | View::Faults(_) => String::new(),
    }
}

fn table(table: &Table) -> String {
    let header: String = table.header.iter().map(|title| format!("<th>{}</th>", escape(title))).collect();
    let rows: String = table.rows.iter().map(|cells| format!("<tr>{}</tr>\n", data(cells))).collect();
    format!("<table>\n<tr>{header}</tr>\n{rows}</table>\n")
}

fn data(cells: &[Text]) -> String {
    cells.iter().map(|cell| format!("<td>{}</td>", text(cell))).collect()
}

/// The script shows the elements of the class `step` one after the other.
fn steps(run: &Steps) -> String {
    let mut html = "<table>\n".to_owned();
    for entry in in_order(run, MOST_LEVELS) {
        let step = &run.steps[entry.node];
        let [term, rule_and_state @ ..] = cells(step);
        let arrow = if entry.node > 0 { "<span class=\"arrow comment\">→ </span>" } else { "" };
        let note = step.note.as_ref().map(|note| format!("<div class=\"comment\">{}</div>", escape(note)));
        let term =
            format!("{}{arrow}<div>{}{}</div>", guide(&entry.guide), text(&term), note.unwrap_or_default());
        html += &format!(
            "<tr class=\"step\"><td><div class=\"term\">{term}</div></td>{}</tr>\n",
            data(&rule_and_state)
        );
    }
    html += "</table>\n";
    if !run.result.is_empty() {
        html += &format!("<pre class=\"step result\">{}</pre>\n", escape(&run.result.join("\n")));
    }
    html
}

/// The style sheet draws the strokes, so that they join up however tall a row is.
fn guide(guide: &str) -> String {
    let cell = |stroke| match stroke {
        '│' => "<i class=\"down\"></i>".to_owned(),
        '├' => "<i class=\"down turn\"></i>".to_owned(),
        '└' => "<i class=\"turn\"></i>".to_owned(),
        '─' => "<i class=\"across\"></i>".to_owned(),
        _ => format!("<i>{stroke}</i>"),
    };
    guide.chars().map(cell).collect()
}

fn text(text: &Text) -> String {
    let stretch = |(is_focused, pieces): (bool, &[Piece])| {
        let spans: String = pieces.iter().map(span).collect();
        if is_focused { format!("<mark>{spans}</mark>") } else { spans }
    };
    stretches(text).map(stretch).collect()
}

fn span(piece: &Piece) -> String {
    match tint(piece.role) {
        Some(tint) => format!("<span class=\"{}\">{}</span>", tint.name, escape(&piece.text)),
        None => escape(&piece.text),
    }
}
