//! Precedence levels, compiled away into a plain grammar that has only the wanted trees.
//!
//! In `a + b * c` two operators compete for `b`, and the tighter one must get it. So an operand becomes a copy
//! of its nonterminal that admits, at the edge where it meets the operator, only what is tighter. An operator
//! that is closed on that side competes for nothing, which is why `2 ^ - 3` is still a word.

use super::analysis;
use super::ast::Associativity;
use super::model::{Grammar, Production, Symbol};
use crate::{Result, limits};
use rustc_hash::FxHashMap;

/// A grammar with no levels and no dead ends. Its terminals are those of the written one.
pub(super) struct Plain {
    pub grammar: Grammar,
    /// For each production, the written one of which it is a copy.
    pub sources: Vec<usize>,
}

/// A copy of a nonterminal. At each edge of its trees, the productions open to that side are below a level.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Operand {
    nonterminal: usize,
    left_below: usize,
    right_below: usize,
}

pub(super) fn compile(written: &Grammar) -> Result<Plain> {
    let productive = analysis::productive(written);
    let mut copier = Copier {
        written,
        by_head: written.productions_by_head(),
        operands: vec![],
        numbers: FxHashMap::default(),
    };
    copier.number(free(written.start));
    let (mut productions, mut sources) = (Vec::new(), Vec::new());
    let mut head = 0;
    while let Some(&operand) = copier.operands.get(head) {
        for source in copier.by_head[operand.nonterminal].clone() {
            limits::poll()?;
            let production = &written.productions[source];
            if admits(operand, production) && production.nonterminals().all(|part| productive[part]) {
                let body = copier.body(production, operand);
                productions.push(Production {
                    head,
                    body,
                    level: 0,
                    associativity: None,
                    ..production.clone()
                });
                sources.push(source);
            }
        }
        head += 1;
    }
    let nonterminals = copier.operands.iter().map(|copy| written.nonterminals[copy.nonterminal].clone());
    let grammar = Grammar {
        start: 0,
        nonterminals: nonterminals.collect(),
        terminals: written.terminals.clone(),
        productions,
        arrow: written.arrow,
    };
    Ok(Plain { grammar, sources })
}

fn free(nonterminal: usize) -> Operand {
    Operand { nonterminal, left_below: usize::MAX, right_below: usize::MAX }
}

/// Whether it has an operand on its left, and on its right.
fn open_sides(production: &Production) -> (bool, bool) {
    let is_operand = |symbol: &Symbol| *symbol == Symbol::Nonterminal(production.head);
    match &production.body[..] {
        [first, .., last] => (is_operand(first), is_operand(last)),
        _ => (false, false),
    }
}

fn admits(operand: Operand, production: &Production) -> bool {
    let (left, right) = open_sides(production);
    (!left || production.level < operand.left_below) && (!right || production.level < operand.right_below)
}

struct Copier<'a> {
    written: &'a Grammar,
    by_head: Vec<Vec<usize>>,
    operands: Vec<Operand>,
    numbers: FxHashMap<Operand, usize>,
}

impl Copier<'_> {
    fn body(&mut self, production: &Production, whole: Operand) -> Vec<Symbol> {
        let (is_left_open, is_right_open) = open_sides(production);
        // An operand may hold operators of the same level, unless the associativity forbids it on that side.
        let below = |side| production.level + usize::from(production.associativity.is_none_or(|a| a == side));
        let last = production.body.len().saturating_sub(1);
        let copy = |(index, symbol): (usize, &Symbol)| {
            let Symbol::Nonterminal(part) = *symbol else { return *symbol };
            Symbol::Nonterminal(self.number(match index {
                0 if is_left_open => Operand { right_below: below(Associativity::Left), ..whole },
                _ if is_right_open && index == last => {
                    Operand { left_below: below(Associativity::Right), ..whole }
                }
                _ => free(part),
            }))
        };
        production.body.iter().enumerate().map(copy).collect()
    }

    /// Bounds are lowered as far as they admit the same productions, so that few copies are needed.
    fn number(&mut self, operand: Operand) -> usize {
        if let Some(&known) = self.numbers.get(&operand) {
            return known;
        }
        let mut least = Operand { left_below: 0, right_below: 0, ..operand };
        let productions = self.by_head[operand.nonterminal].iter().map(|one| &self.written.productions[*one]);
        for production in productions.filter(|production| admits(operand, production)) {
            let (left, right) = open_sides(production);
            least.left_below = least.left_below.max(if left { production.level + 1 } else { 0 });
            least.right_below = least.right_below.max(if right { production.level + 1 } else { 0 });
        }
        let number = *self.numbers.entry(least).or_insert_with(|| {
            self.operands.push(least);
            self.operands.len() - 1
        });
        self.numbers.insert(operand, number);
        number
    }
}
