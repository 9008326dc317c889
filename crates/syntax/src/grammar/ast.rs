//! Rules as they were written. Which of their pieces are nonterminals depends on the other rules.

use crate::{Name, Span};

#[derive(Clone, Debug)]
pub struct Rule {
    /// `Bracketed` or `Letters`.
    pub head: Piece,
    pub arrow: &'static str,
    pub alternatives: Vec<Alternative>,
}

impl Rule {
    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.alternatives.iter().flat_map(|alternative| &alternative.pieces)
    }

    /// Whether it writes a nonterminal as `<name>`.
    pub fn has_brackets(&self) -> bool {
        self.pieces().chain([&self.head]).any(|piece| matches!(piece.kind, PieceKind::Bracketed(_)))
    }

    /// The label of each alternative. A label that stands before several is numbered: `c0`, `c1`...
    pub fn labels(&self) -> Vec<Option<Label>> {
        let mut labels = Vec::new();
        for group in self.alternatives.chunk_by(|_, next| next.shared_label.is_none()) {
            let sharers = group.iter().filter(|alternative| alternative.own_label.is_none()).count();
            for (index, alternative) in group.iter().enumerate() {
                let shared = group[0].shared_label.as_ref().map(|label| match sharers {
                    1 => label.clone(),
                    _ => Label { name: format!("{}{index}", label.name).into(), span: label.span },
                });
                labels.push(alternative.own_label.clone().or(shared));
            }
        }
        labels
    }
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    /// At the start of its line, and so also for the alternatives that follow.
    pub shared_label: Option<Label>,
    /// After the arrow or the bar.
    pub own_label: Option<Label>,
    /// Whether `>` stands before it.
    pub opens_level: bool,
    pub pieces: Vec<Piece>,
    pub associativity: Option<Associativity>,
    pub span: Span,
}

impl Alternative {
    /// The same for two alternatives that differ only in their spacing.
    pub fn spelling(&self) -> String {
        self.pieces.iter().map(|piece| &*piece.text).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Label {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub kind: PieceKind,
    /// Without brackets or quotes.
    pub text: Name,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    /// `<name>`, `<name>+`
    Bracketed(Option<Repeat>),
    /// A run of letters and digits: one symbol or several.
    Letters,
    /// A bracket, or a run of operator characters: one terminal.
    Signs,
    Quoted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    AtLeastOnce,
    AnyNumber,
    AtMostOnce,
}

impl Repeat {
    pub fn sign(self) -> char {
        match self {
            Repeat::AtLeastOnce => '+',
            Repeat::AnyNumber => '*',
            Repeat::AtMostOnce => '?',
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

impl Associativity {
    pub const ALL: [Associativity; 3] = [Associativity::Left, Associativity::Right, Associativity::None];

    pub fn spelling(self) -> &'static str {
        match self {
            Associativity::Left => "(left)",
            Associativity::Right => "(right)",
            Associativity::None => "(none)",
        }
    }
}
