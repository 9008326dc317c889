//! A grammar whose symbols are known, and numbered.

use super::ast::{Associativity, Repeat};
use crate::{Name, Span};

#[derive(Clone, Debug)]
pub struct Grammar {
    pub start: usize,
    pub nonterminals: Vec<Nonterminal>,
    pub terminals: Vec<Terminal>,
    pub productions: Vec<Production>,
    pub arrow: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(usize),
    Nonterminal(usize),
}

impl Symbol {
    pub fn nonterminal(self) -> Option<usize> {
        match self {
            Symbol::Nonterminal(nonterminal) => Some(nonterminal),
            Symbol::Terminal(_) => None,
        }
    }

    pub fn terminal(self) -> Option<usize> {
        match self {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// As it is printed: `E`, `<digit>`, `<digit>+`.
    pub name: Name,
    /// A repetition is a nonterminal whose productions are made for it.
    pub repeat: Option<Repeat>,
    /// Its first rule, or its first use if it has none.
    pub span: Span,
}

impl Nonterminal {
    /// Without brackets or a sign.
    pub fn bare_name(&self) -> &str {
        self.name.trim_matches(['<', '>', '+', '*', '?'])
    }
}

#[derive(Clone, Debug)]
pub struct Terminal {
    pub kind: TerminalKind,
    pub text: Name,
    /// Whether it would be read as something else in a rule.
    pub needs_quotes: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TerminalKind {
    Literal,
    /// `nat`
    Number,
    /// `id`
    Identifier,
}

#[derive(Clone, Debug, Default)]
pub struct Production {
    pub head: usize,
    pub body: Vec<Symbol>,
    /// Made from the name of the head, if none was written.
    pub label: Name,
    pub is_labelled: bool,
    /// Its precedence among the productions of its head. 0 is the tightest.
    pub level: usize,
    pub associativity: Option<Associativity>,
    pub span: Span,
}

impl Production {
    pub fn nonterminals(&self) -> impl Iterator<Item = usize> {
        self.body.iter().filter_map(|symbol| symbol.nonterminal())
    }
}

impl Grammar {
    /// In a set of terminals, the number that stands for the end of the word.
    pub fn end_marker(&self) -> usize {
        self.terminals.len()
    }

    /// The numbers of the productions of each nonterminal.
    pub fn productions_by_head(&self) -> Vec<Vec<usize>> {
        let mut by_head = vec![vec![]; self.nonterminals.len()];
        for (index, production) in self.productions.iter().enumerate() {
            by_head[production.head].push(index);
        }
        by_head
    }

    /// The repetition that a production was made for.
    pub fn repeat_of(&self, production: &Production) -> Option<Repeat> {
        self.nonterminals[production.head].repeat
    }

    /// The operations of the signature: all productions but those made for repetitions.
    pub fn operations(&self) -> impl Iterator<Item = &Production> {
        self.productions.iter().filter(|production| self.repeat_of(production).is_none())
    }

    /// Whether a symbol has a meaning to pass on, as all but the literal terminals have.
    pub fn is_argument(&self, symbol: Symbol) -> bool {
        symbol.terminal().is_none_or(|terminal| self.terminals[terminal].kind != TerminalKind::Literal)
    }

    pub fn arguments(&self, production: &Production) -> Vec<Symbol> {
        production.body.iter().copied().filter(|symbol| self.is_argument(*symbol)).collect()
    }

    pub fn has_precedence(&self) -> bool {
        self.productions.iter().any(|production| production.level > 0 || production.associativity.is_some())
    }

    /// The nonterminals that are used but have no rule.
    pub fn undefined(&self) -> Vec<usize> {
        let by_head = self.productions_by_head();
        (0..by_head.len()).filter(|nonterminal| by_head[*nonterminal].is_empty()).collect()
    }
}
