//! Views: a result opened up, as plain data. Each renderer is written once, for all languages.

use semlab_syntax::{Diagnostic, Text};

#[derive(Clone, Debug)]
pub enum View {
    Lines(Vec<Text>),
    Table(Table),
    /// Side by side, where they fit.
    Trees(Vec<Tree>),
    Proof(Proof),
    Steps(Steps),
    /// One below the other.
    Parts(Vec<View>),
    Titled(String, Box<View>),
    /// Not shown: what `:export` writes to a file with this extension.
    Attachment {
        extension: &'static str,
        content: String,
    },
    /// Not drawn: the faults that reached the result, which are reported below the view.
    Faults(Vec<Diagnostic>),
}

impl View {
    pub fn line(text: impl Into<Text>) -> View {
        View::Lines(vec![text.into()])
    }

    pub fn lines(lines: impl IntoIterator<Item = impl Into<Text>>) -> View {
        View::Lines(lines.into_iter().map(Into::into).collect())
    }

    pub fn titled(self, title: impl Into<String>) -> View {
        View::Titled(title.into(), Box::new(self))
    }

    /// What is to be reported once the view has been shown.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        match self {
            View::Steps(Steps { diagnostics, .. }) | View::Faults(diagnostics) => diagnostics.clone(),
            View::Parts(parts) => parts.iter().flat_map(View::diagnostics).collect(),
            View::Titled(_, inner) => inner.diagnostics(),
            _ => vec![],
        }
    }
}

/// Drawn as aligned columns, with no borders.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// May be empty.
    pub header: Vec<String>,
    pub rows: Vec<Vec<Text>>,
}

#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub label: Text,
    /// Written on the edge from its parent. Mostly empty.
    pub edge: Text,
    pub children: Vec<Tree>,
}

impl Tree {
    pub fn new(label: impl Into<Text>, children: Vec<Tree>) -> Tree {
        Tree { label: label.into(), edge: Text::new(), children }
    }

    pub fn leaf(label: impl Into<Text>) -> Tree {
        Tree::new(label, vec![])
    }

    /// A leaf has depth 0.
    pub fn depth(&self) -> usize {
        self.children.iter().map(|child| 1 + child.depth()).max().unwrap_or(0)
    }

    /// Every label after those of its children.
    pub fn reverse_polish(&self) -> Text {
        let (mut labels, mut pending) = (Vec::new(), vec![self]);
        while let Some(tree) = pending.pop() {
            labels.push(&tree.label);
            pending.extend(&tree.children);
        }
        Text::join_first(labels.into_iter().rev().cloned(), " ")
    }
}

/// Premises over a bar, the rule beside it, the conclusion below. With no rule it is a bare side condition.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    pub premises: Vec<Proof>,
    pub rule: String,
    pub conclusion: Text,
}

/// A run as a tree of terms. A term with several successors is where the run branches.
#[derive(Clone, Debug, Default)]
pub struct Steps {
    /// The start comes first, and every step after its parent.
    pub steps: Vec<Step>,
    /// What a plain run prints.
    pub result: Vec<String>,
    /// Why it stops short, if it does, and the faults that reached the result.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Default)]
pub struct Step {
    /// `None` for the start.
    pub parent: Option<usize>,
    /// The rule that led here.
    pub rule: String,
    /// The next redex is focused.
    pub term: Text,
    /// The store and what the effects hold: `{x = 1}`, `Count: 2`.
    pub state: Vec<String>,
    /// A line of its own below the step: `step 1 repeats step 0`, `this branch fails`.
    pub note: Option<String>,
}

/// A step that is not the strategy's, which a student may pick or make by mistake.
#[derive(Clone, Debug)]
pub struct Detour {
    pub kind: DetourKind,
    pub rule: String,
    /// The term before, with the redex focused.
    pub from: Text,
    pub to: Text,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DetourKind {
    /// A sound step, at another redex.
    OtherRedex,
    /// A substitution that captured this variable.
    Capture(String),
}
