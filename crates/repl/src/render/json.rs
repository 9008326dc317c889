//! Views as data, for `--json`. Nothing is cut short here.

use semlab_semantics::view::{Proof, Step, Tree, View};
use semlab_syntax::Text;
use serde_json::{Value, json};

pub fn json(view: &View) -> Value {
    match view {
        View::Lines(lines) => json!({ "kind": "lines", "lines": texts(lines) }),
        View::Table(table) => {
            json!({ "kind": "table", "header": table.header, "rows": each(&table.rows, |row| texts(row)) })
        }
        View::Trees(trees) => with(json!({ "kind": "trees" }), "trees", each(trees, tree)),
        View::Proof(root) => with(json!({ "kind": "proof" }), "proof", proof(root)),
        View::Steps(run) => json!({ "kind": "steps", "steps": each(&run.steps, step), "result": run.result }),
        View::Parts(parts) => {
            let drawn: Vec<&View> = parts.iter().filter(|part| !matches!(part, View::Faults(_))).collect();
            match drawn[..] {
                [only] => json(only),
                _ => with(json!({ "kind": "parts" }), "parts", each(&drawn, |part| json(part))),
            }
        }
        View::Faults(_) => json(&View::Parts(vec![])),
        View::Titled(title, inner) => with(json!({ "kind": "titled", "title": title }), "view", json(inner)),
        View::Attachment { extension, content } => {
            json!({ "kind": "attachment", "extension": extension, "content": content })
        }
    }
}

fn tree(node: &Tree) -> Value {
    let fields = json!({ "label": node.label.to_string(), "edge": node.edge.to_string() });
    with(fields, "children", each(&node.children, tree))
}

fn proof(node: &Proof) -> Value {
    let fields = json!({ "conclusion": node.conclusion.to_string(), "rule": node.rule });
    with(fields, "premises", each(&node.premises, proof))
}

fn step(step: &Step) -> Value {
    json!({
        "parent": step.parent,
        "rule": step.rule,
        "term": step.term.to_string(),
        "redex": focus(&step.term),
        "state": step.state,
        "note": step.note,
    })
}

/// Where the focused part starts and ends, in characters.
fn focus(text: &Text) -> Option<[usize; 2]> {
    let first = text.pieces.iter().position(|piece| piece.focused)?;
    let last = text.pieces.iter().rposition(|piece| piece.focused)?;
    Some([first, last + 1].map(|end| text.pieces[..end].iter().map(|piece| piece.text.chars().count()).sum()))
}

fn texts(texts: &[Text]) -> Value {
    each(texts, |text| text.to_string().into())
}

fn each<T>(items: &[T], convert: impl Fn(&T) -> Value) -> Value {
    items.iter().map(convert).collect()
}

/// Moves a field in. `json!` would copy it, and so copy a deep tree once for each of its levels.
fn with(mut object: Value, name: &str, field: Value) -> Value {
    object[name] = field;
    object
}
