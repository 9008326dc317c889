//! Graphviz: a node for each node of a tree, judgement of a proof, or term of a run.

use super::page;
use crate::render::{self, layout::wrap};
use semlab_semantics::view::{Proof, Steps, Tree, View};
use semlab_syntax::Text;

const NODE_COLUMNS: usize = 60;
const TEXT_COLUMNS: usize = 100;

pub fn document(view: &View) -> String {
    let mut graph = Graph::default();
    graph.view(view);
    format!(
        r#"digraph semlab {{
  graph [ordering=out, nodesep=0.3, ranksep=0.35, fontname="monospace", labeljust=l];
  node [shape=box, style=rounded, width=0.3, height=0.3, fontname="monospace"];
  edge [fontname="monospace", fontsize=11];
{}}}
"#,
        graph.statements
    )
}

#[derive(Default)]
struct Graph {
    statements: String,
    /// How many nodes and clusters have been given a number.
    named: usize,
    /// The nodes of the part being written, each with its row, counted downwards.
    rows: Vec<(isize, String)>,
    /// The lowest node of the part before.
    bottom: Option<String>,
}

impl Graph {
    fn view(&mut self, view: &View) {
        match view {
            View::Lines(_) | View::Table(_) => drop(self.block(view, 0)),
            View::Trees(trees) => trees.iter().for_each(|tree| _ = self.tree(tree, 0)),
            View::Proof(proof) => _ = self.proof(proof, 0),
            View::Steps(run) => self.steps(run),
            View::Parts(parts) => parts.iter().for_each(|part| self.view(part)),
            View::Titled(title, inner) => {
                let cluster = self.fresh();
                self.add(format!(
                    "subgraph cluster_{cluster} {{ color=gray; label={}",
                    centred(&[title.as_str().into()])
                ));
                self.view(inner);
                self.add("}".to_owned());
            }
            View::Attachment { .. } | View::Faults(_) => {}
        }
        self.end_part();
    }

    /// Hangs the nodes just written below those of the part before.
    fn end_part(&mut self) {
        let mut rows = std::mem::take(&mut self.rows);
        rows.sort_by_key(|(row, _)| *row);
        let Some(((top, _), (_, lowest))) = rows.first().zip(rows.last()) else { return };
        let Some(above) = self.bottom.replace(lowest.clone()) else { return };
        for (_, name) in rows.iter().take_while(|(row, _)| row == top) {
            self.edge(&above, name, "", ", style=invis");
        }
    }

    /// What is no graph goes in one node, as the terminal shows it.
    fn block(&mut self, view: &View, row: isize) -> String {
        let lines: Vec<Text> = render::view(view, &page(TEXT_COLUMNS)).into_iter().map(Text::from).collect();
        self.node(&label(&lines, TEXT_COLUMNS, r"\l"), ", shape=plaintext", row)
    }

    fn tree(&mut self, tree: &Tree, row: isize) -> String {
        let parent = self.node(&centred(std::slice::from_ref(&tree.label)), "", row);
        for child in &tree.children {
            let name = self.tree(child, row + 1);
            self.edge(&parent, &name, &child.edge.to_string(), ", dir=none");
        }
        parent
    }

    /// Premises point down to their conclusion, which has its rule above it.
    fn proof(&mut self, proof: &Proof, row: isize) -> String {
        let rule = (!proof.rule.is_empty()).then(|| Text::from(format!("[{}]", proof.rule)));
        let lines: Vec<Text> = rule.into_iter().chain([proof.conclusion.clone()]).collect();
        let conclusion = self.node(&centred(&lines), "", row);
        let premises: Vec<String> =
            proof.premises.iter().map(|premise| self.proof(premise, row - 1)).collect();
        premises.iter().for_each(|premise| self.edge(premise, &conclusion, "", ""));
        if premises.len() > 1 {
            // Keeps them in order, which `ordering=in` does not do within a cluster.
            self.add(format!("{{ rank=same; {} [style=invis]; }}", premises.join(" -> ")));
        }
        conclusion
    }

    fn steps(&mut self, run: &Steps) {
        let mut names: Vec<String> = Vec::new();
        for step in &run.steps {
            let below = step.state.iter().chain(&step.note).map(|line| Text::from(line.as_str()));
            let lines: Vec<Text> = [step.term.clone()].into_iter().chain(below).collect();
            let row = step.parent.and_then(|parent| self.rows.get(parent)).map_or(0, |(row, _)| row + 1);
            let name = self.node(&centred(&lines), "", row);
            if let Some(parent) = step.parent.and_then(|parent| names.get(parent)) {
                self.edge(parent, &name, &step.rule, "");
            }
            names.push(name);
        }
        if !run.result.is_empty() {
            let result = self.block(&View::lines(run.result.iter().map(String::as_str)), isize::MAX);
            for (name, _) in names.iter().zip(run.successors()).filter(|(_, next)| next.is_empty()) {
                self.edge(name, &result, "", ", style=invis");
            }
        }
    }

    fn node(&mut self, label: &str, attributes: &str, row: isize) -> String {
        let name = self.fresh();
        self.rows.push((row, name.clone()));
        self.add(format!("{name} [label={label}{attributes}];"));
        name
    }

    fn edge(&mut self, from: &str, to: &str, words: &str, attributes: &str) {
        let label = if words.is_empty() { "\"\"".to_owned() } else { centred(&[format!(" {words}").into()]) };
        self.add(format!("{from} -> {to} [label={label}{attributes}];"));
    }

    fn fresh(&mut self) -> String {
        self.named += 1;
        format!("n{}", self.named)
    }

    fn add(&mut self, statement: String) {
        self.statements += &format!("  {statement}\n");
    }
}

fn centred(lines: &[Text]) -> String {
    label(lines, NODE_COLUMNS, r"\n")
}

/// A string for each line, since Graphviz limits the length of one. It reads entities even in strings.
fn label(lines: &[Text], width: usize, line_end: &str) -> String {
    let quote = |line: Text| {
        let escaped = line.to_string().replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
        format!("\"{escaped}{line_end}\"")
    };
    let strings: Vec<String> = lines.iter().flat_map(|line| wrap(line, width)).map(quote).collect();
    if strings.is_empty() { "\"\"".to_owned() } else { strings.join(" + ") }
}
