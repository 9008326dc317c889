//! LaTeX: a whole document for pdflatex. Proofs use `ebproof`, trees `forest`, and tables `longtable`.

use super::markup::{REDEX, TINTS};
use super::page;
use super::tex_text::{code, escape};
use crate::render;
use crate::render::layout::proof::{Figure, parts};
use crate::render::layout::{self, Room, steps, wrap};
use semlab_semantics::view::{Proof, Steps, Table, Tree, View};
use semlab_syntax::{Role, Text};

/// What fits across the page in its typewriter font.
const COLUMNS: usize = 96;
const ROOM: Room = Room { width: COLUMNS, wraps: true };
/// A larger tree would be shrunk too much to read, and so is set as an outline.
const WIDEST_TREE: usize = 2 * COLUMNS;
const DEEPEST_TREE: usize = 30;
const ARROW: &str = "→ ";

pub fn document(view: &View) -> String {
    let tints =
        TINTS.map(|tint| format!("\\definecolor{{{}}}{{HTML}}{{{}}}\n", tint.name, tint.on_light)).concat();
    format!(
        "{}\\definecolor{{redex}}{{HTML}}{{{REDEX}}}\n{tints}\n\\begin{{document}}\n\\small\n\n{}\\end{{document}}\n",
        include_str!("preamble.tex"),
        Some(body(view)).filter(|body| !body.is_empty()).unwrap_or_else(|| "\\null\n".to_owned())
    )
}

fn body(view: &View) -> String {
    match view {
        View::Lines(texts) => lines(texts),
        View::Table(rows) => table(rows),
        View::Trees(trees) => trees.iter().map(tree).collect(),
        View::Proof(root) => proof(root),
        View::Steps(run) => run_table(run),
        View::Parts(parts) => parts.iter().map(body).collect(),
        View::Titled(title, inner) => heading(title) + &body(inner),
        View::Attachment { .. } | View::Faults(_) => String::new(),
    }
}

fn heading(title: &str) -> String {
    format!("\\subsubsection*{{{}}}\n", escape(title))
}

fn lines(texts: &[Text]) -> String {
    let line = |line: Text| format!("\\strut{}\\par\n", code(&line));
    texts.iter().flat_map(|text| wrap(text, COLUMNS)).map(line).collect::<String>() + "\\medskip\n\n"
}

fn table(table: &Table) -> String {
    let band = |band: layout::table::Band| {
        let wrapped = |cells: &Vec<Text>| {
            cells.iter().zip(&band.widths).map(|(cell, width)| wrap(cell, *width)).collect()
        };
        let mut rows: Vec<String> = band.rows.iter().map(|cells| row(wrapped(cells))).collect();
        if let Some(header) = rows.first_mut().filter(|_| !table.header.is_empty()) {
            header.push_str("\\hline\n");
        }
        long_table(band.widths.len(), &rows.concat())
    };
    layout::table::bands(table, ROOM).into_iter().map(band).collect()
}

fn run_table(run: &Steps) -> String {
    let arrow_width = ARROW.chars().count();
    let entries = steps::in_order(run, COLUMNS / 8);
    let widths = steps::column_widths(run, &entries, arrow_width, ROOM);
    let mut rows = String::new();
    for entry in &entries {
        let step = &run.steps[entry.node];
        let [term, rule, state] = steps::cells(step);
        let room = widths[0].saturating_sub(steps::indent(entry, arrow_width));
        let (arrow, no_arrow) = if entry.node > 0 { (ARROW, "  ") } else { ("", "") };
        let guided = |(index, line)| match index {
            0 => Text::of(Role::Comment, entry.guide.clone() + arrow).then(line),
            _ => Text::of(Role::Comment, entry.below.clone() + no_arrow).then(line),
        };
        let term = wrap(&term, room).into_iter().enumerate().map(guided).collect();
        rows += &row(vec![term, wrap(&rule, widths[1]), wrap(&state, widths[2])]);
        for line in step.note.iter().flat_map(|note| wrap(&Text::of(Role::Comment, note), COLUMNS * 2 / 3)) {
            let note = code(&Text::of(Role::Comment, entry.below.clone() + "  ").then(line));
            rows += &format!("\\multicolumn{{3}}{{@{{}}l}}{{{note}}} \\\\\n");
        }
    }
    long_table(3, &rows) + &lines(&run.result.iter().map(|line| line.as_str().into()).collect::<Vec<_>>())
}

/// Each line of the cells is a row of its own, so that a page may end between any two.
fn row(cells: Vec<Vec<Text>>) -> String {
    let line = |index| {
        let parts: Vec<String> =
            cells.iter().map(|lines| lines.get(index).map(code).unwrap_or_default()).collect();
        parts.join(" & ") + " \\\\\n"
    };
    (0..cells.iter().map(Vec::len).max().unwrap_or(1)).map(line).collect()
}

fn long_table(columns: usize, rows: &str) -> String {
    format!("\\begin{{longtable}}[l]{{@{{}}{}@{{}}}}\n{rows}\\end{{longtable}}\n\n", "l".repeat(columns))
}

fn tree(tree: &Tree) -> String {
    if layout::tree::width(tree) > WIDEST_TREE || tree.depth() > DEEPEST_TREE {
        let outline = layout::tree::outline(tree, &page(COLUMNS));
        return lines(
            &render::paint(&outline, &page(COLUMNS)).into_iter().map(Text::from).collect::<Vec<_>>(),
        );
    }
    fitted(&format!("\\begin{{forest}}\n{}\\end{{forest}}", node(tree, 0)))
}

fn node(tree: &Tree, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let label = if tree.edge.is_empty() {
        code(&tree.label)
    } else {
        stacked('c', &[code(&tree.edge), code(&tree.label)])
    };
    let children: String = tree.children.iter().map(|child| node(child, depth + 1)).collect();
    if children.is_empty() {
        format!("{indent}[{{{label}}}]\n")
    } else {
        format!("{indent}[{{{label}}}\n{children}{indent}]\n")
    }
}

fn proof(proof: &Proof) -> String {
    let part = |(name, figure): (Option<String>, Figure)| {
        let name = name.map(|name| heading(&format!("where {name} is"))).unwrap_or_default();
        name + &fitted(&format!("\\begin{{prooftree}}\n{}\\end{{prooftree}}", inferences(&figure)))
    };
    parts(proof, ROOM).into_iter().map(part).collect()
}

/// `ebproof` takes the premises first, then the rule with their number.
fn inferences(figure: &Figure) -> String {
    let statement = |figure: &Figure| stacked('l', &figure.conclusion.iter().map(code).collect::<Vec<_>>());
    if !figure.has_bar() {
        return format!("  \\hypo{{{}}}\n", statement(figure));
    }
    let (premises, count) = match figure.premise_rows().collect::<Vec<_>>().as_slice() {
        [] => (String::new(), 0),
        [only] => (only.iter().map(inferences).collect(), only.len()),
        rows => {
            let row = |row: &&[Figure]| row.iter().map(statement).collect::<Vec<_>>().join("\\quad");
            (format!("  \\hypo{{{}}}\n", stacked('c', &rows.iter().map(row).collect::<Vec<_>>())), 1)
        }
    };
    let rule = code(&Text::of(Role::Keyword, &figure.rule));
    format!("{premises}  \\infer{count}[{{{rule}}}]{{{}}}\n", statement(figure))
}

fn stacked(alignment: char, lines: &[String]) -> String {
    match lines {
        [only] => only.clone(),
        _ => {
            format!("\\begin{{tabular}}[b]{{@{{}}{alignment}@{{}}}}{}\\end{{tabular}}", lines.join("\\\\\n"))
        }
    }
}

fn fitted(picture: &str) -> String {
    format!("\\begin{{fitted}}\n{picture}\n\\end{{fitted}}\n\n")
}
