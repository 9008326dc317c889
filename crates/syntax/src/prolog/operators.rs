//! What a program can change about its own syntax: the operators, and the meaning of double quotes.

use crate::Name;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    /// From 1, the tightest, to 1200.
    pub priority: u16,
    /// `f` is the operator, `y` an operand of at most its priority, and `x` one of less.
    pub shape: &'static str,
}

impl Operator {
    pub fn new(priority: u16, shape: &str) -> Option<Operator> {
        let shape =
            ["xfx", "xfy", "yfx", "fy", "fx", "xf", "yf"].into_iter().find(|known| *known == shape)?;
        Some(Operator { priority, shape })
    }

    pub fn fixity(self) -> Fixity {
        match self.shape {
            "fy" | "fx" => Fixity::Prefix,
            "xf" | "yf" => Fixity::Postfix,
            _ => Fixity::Infix,
        }
    }

    /// The highest priority that its left operand may have.
    pub fn left(self) -> u16 {
        self.priority - u16::from(self.shape.starts_with('x'))
    }

    pub fn right(self) -> u16 {
        self.priority - u16::from(self.shape.ends_with('x'))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DoubleQuotes {
    #[default]
    String,
    Codes,
    Chars,
    Atom,
}

const STANDARD: &[(u16, &str, &str)] = &[
    (1200, "xfx", ":- --> =>"),
    (1200, "fx", ":- ?-"),
    (1150, "fx", "dynamic discontiguous initialization meta_predicate multifile public table"),
    (1105, "xfy", "|"),
    (1100, "xfy", ";"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", r"\+"),
    (800, "xfx", ":="),
    (700, "xfx", r"= \= == \== @< @> @=< @>= =.. is =:= =\= < > =< >= =@= \=@= as"),
    (600, "xfy", ":"),
    (500, "yfx", r"+ - /\ \/"),
    (400, "yfx", "* / // mod rem div xor << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", r"- + \"),
];

#[derive(Clone, Debug)]
pub struct Notation {
    /// By fixity.
    operators: BTreeMap<Name, [Option<Operator>; 3]>,
    pub double_quotes: DoubleQuotes,
}

impl Default for Notation {
    fn default() -> Self {
        let mut notation = Notation { operators: BTreeMap::new(), double_quotes: DoubleQuotes::default() };
        for &(priority, shape, names) in STANDARD {
            names.split(' ').for_each(|name| notation.define(name.into(), Operator { priority, shape }));
        }
        notation
    }
}

impl Notation {
    /// Priority 0 takes the operator away.
    pub fn define(&mut self, name: Name, operator: Operator) {
        self.operators.entry(name).or_default()[operator.fixity() as usize] =
            Some(operator).filter(|operator| operator.priority > 0);
    }

    pub fn operator(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        self.operators.get(name)?[fixity as usize]
    }

    pub fn is_operator(&self, name: &str) -> bool {
        self.operators.get(name).is_some_and(|uses| uses.iter().any(Option::is_some))
    }

    pub fn operators(&self) -> impl Iterator<Item = (&Name, Operator)> {
        self.operators.iter().flat_map(|(name, uses)| uses.iter().flatten().map(move |used| (name, *used)))
    }
}
