//! What can be computed about a grammar without a word. Each answer has an element for each nonterminal.

use super::model::{Grammar, Production, Symbol};
use super::sets::{Inclusions, TerminalSet};
use crate::{Result, limits};
use std::collections::BTreeMap;

/// A ⇒* ε
pub fn nullable(grammar: &Grammar) -> Vec<bool> {
    derives_by(grammar, |production| production.body.iter().all(|symbol| symbol.terminal().is_none()))
}

/// A ⇒* w, for some word w
pub fn productive(grammar: &Grammar) -> Vec<bool> {
    derives_by(grammar, |_| true)
}

/// The nonterminals that can be rewritten by `usable` productions until no nonterminal is left.
fn derives_by(grammar: &Grammar, usable: impl Fn(&Production) -> bool) -> Vec<bool> {
    let productions: Vec<&Production> = grammar.productions.iter().filter(|one| usable(one)).collect();
    let mut unknown: Vec<usize> = productions.iter().map(|one| one.nonterminals().count()).collect();
    let mut uses = vec![vec![]; grammar.nonterminals.len()];
    for (index, production) in productions.iter().enumerate() {
        production.nonterminals().for_each(|nonterminal| uses[nonterminal].push(index));
    }
    let mut derives = vec![false; grammar.nonterminals.len()];
    let mut ready: Vec<usize> = (0..productions.len()).filter(|index| unknown[*index] == 0).collect();
    while let Some(index) = ready.pop() {
        let head = productions[index].head;
        derives[head] = true;
        for user in std::mem::take(&mut uses[head]) {
            unknown[user] -= 1;
            if unknown[user] == 0 {
                ready.push(user);
            }
        }
    }
    derives
}

/// S ⇒* α A β
pub fn reachable(grammar: &Grammar) -> Vec<bool> {
    let mut mentioned = vec![vec![]; grammar.nonterminals.len()];
    for production in &grammar.productions {
        mentioned[production.head].extend(production.nonterminals());
    }
    let mut reached = vec![false; mentioned.len()];
    let mut pending = vec![grammar.start];
    while let Some(nonterminal) = pending.pop() {
        reached[nonterminal] = true;
        pending.append(&mut mentioned[nonterminal]);
    }
    reached
}

/// The grammar without the productions that can never lead to a word.
pub fn without_dead_ends(grammar: &Grammar) -> Grammar {
    let productive = productive(grammar);
    let mut pruned = grammar.clone();
    pruned.productions.retain(|production| production.nonterminals().all(|part| productive[part]));
    pruned
}

/// The symbols of `body` that can come first: those that only nullable ones precede.
fn leftmost<'a>(body: &'a [Symbol], nullable: &[bool]) -> &'a [Symbol] {
    let solid = body.iter().position(|symbol| symbol.nonterminal().is_none_or(|part| !nullable[part]));
    solid.map_or(body, |index| &body[..=index])
}

/// For each A with A ⇒+ A α, a number that it shares with the others of the same recursion.
pub fn left_recursion(grammar: &Grammar) -> Result<Vec<Option<usize>>> {
    let nullable = nullable(grammar);
    let mut edges = vec![vec![]; grammar.nonterminals.len()];
    for production in &grammar.productions {
        let leftmost = leftmost(&production.body, &nullable);
        edges[production.head].extend(leftmost.iter().filter_map(|symbol| symbol.nonterminal()));
    }
    cycles(&edges)
}

/// For each node on a cycle, the number of its strongly connected component (Kosaraju's algorithm).
pub(super) fn cycles(edges: &[Vec<usize>]) -> Result<Vec<Option<usize>>> {
    let mut reversed = vec![vec![]; edges.len()];
    let (mut finished, mut seen) = (Vec::new(), vec![false; edges.len()]);
    let mut pending: Vec<(usize, bool)> = (0..edges.len()).map(|node| (node, false)).collect();
    while let Some((node, is_leaving)) = pending.pop() {
        limits::poll()?;
        if is_leaving {
            finished.push(node);
        } else if !std::mem::replace(&mut seen[node], true) {
            pending.push((node, true));
            pending.extend(edges[node].iter().map(|next| (*next, false)));
            edges[node].iter().for_each(|next| reversed[*next].push(node));
        }
    }
    let mut component = vec![None; edges.len()];
    for &root in finished.iter().rev() {
        let mut members = vec![root];
        while let Some(node) = members.pop() {
            component[node].get_or_insert(root);
            members.append(&mut reversed[node]);
        }
    }
    let on_cycle = |node: usize| edges[node].iter().any(|next| component[*next] == component[node]);
    Ok((0..edges.len()).map(|node| component[node].filter(|_| on_cycle(node))).collect())
}

/// What one token of lookahead can tell.
pub struct Lookahead {
    pub nullable: Vec<bool>,
    pub first: Vec<TerminalSet>,
    /// With [`Grammar::end_marker`] for the end of the word.
    pub follow: Vec<TerminalSet>,
}

/// Productions of one nonterminal between which a token of lookahead does not decide.
pub struct Conflict {
    pub productions: Vec<usize>,
    pub terminals: Vec<usize>,
}

impl Lookahead {
    pub fn of(grammar: &Grammar) -> Result<Lookahead> {
        let nullable = nullable(grammar);
        let mut first = Inclusions::new(grammar.nonterminals.len());
        for production in &grammar.productions {
            for symbol in leftmost(&production.body, &nullable) {
                match *symbol {
                    Symbol::Terminal(terminal) => first.sets[production.head].insert(terminal),
                    Symbol::Nonterminal(part) => first.require_subset(part, production.head),
                }
            }
        }
        let mut lookahead = Lookahead { nullable, first: first.solve()?, follow: vec![] };
        lookahead.follow = lookahead.follow_sets(grammar)?;
        Ok(lookahead)
    }

    // For A → α B β:  FIRST(β) ⊆ FOLLOW(B),  and if β ⇒* ε,  FOLLOW(A) ⊆ FOLLOW(B).
    fn follow_sets(&self, grammar: &Grammar) -> Result<Vec<TerminalSet>> {
        let reachable = reachable(grammar);
        let mut follow = Inclusions::new(grammar.nonterminals.len());
        follow.sets[grammar.start].insert(grammar.end_marker());
        for production in grammar.productions.iter().filter(|production| reachable[production.head]) {
            for (index, symbol) in production.body.iter().enumerate() {
                limits::poll()?;
                let Symbol::Nonterminal(part) = *symbol else { continue };
                let after = &production.body[index + 1..];
                follow.sets[part].include(&self.first_of(after));
                if self.is_nullable(after) {
                    follow.require_subset(production.head, part);
                }
            }
        }
        follow.solve()
    }

    fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| symbol.nonterminal().is_some_and(|part| self.nullable[part]))
    }

    fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let mut first = TerminalSet::default();
        for symbol in leftmost(symbols, &self.nullable) {
            match *symbol {
                Symbol::Terminal(terminal) => first.insert(terminal),
                Symbol::Nonterminal(part) => drop(first.include(&self.first[part])),
            }
        }
        first
    }

    /// Whether `next` can be the next token where `rest` remains of a production of `head`.
    pub fn allows(&self, head: usize, rest: &[Symbol], next: usize) -> bool {
        for symbol in rest {
            match *symbol {
                Symbol::Terminal(terminal) => return terminal == next,
                Symbol::Nonterminal(part) if self.first[part].contains(next) => return true,
                Symbol::Nonterminal(part) if !self.nullable[part] => return false,
                Symbol::Nonterminal(_) => {}
            }
        }
        self.follow[head].contains(next)
    }

    /// A grammar with none is LL(1).
    pub fn conflicts(&self, grammar: &Grammar) -> Result<Vec<Conflict>> {
        let mut conflicts: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
        for (head, productions) in grammar.productions_by_head().into_iter().enumerate() {
            let mut row: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            for production in productions {
                limits::poll()?;
                let body = &grammar.productions[production].body;
                let mut selectors = self.first_of(body);
                if self.is_nullable(body) {
                    selectors.include(&self.follow[head]);
                }
                selectors.iter().for_each(|terminal| row.entry(terminal).or_default().push(production));
            }
            for (terminal, rivals) in row.into_iter().filter(|(_, rivals)| rivals.len() > 1) {
                conflicts.entry(rivals).or_default().push(terminal);
            }
        }
        Ok(conflicts
            .into_iter()
            .map(|(productions, terminals)| Conflict { productions, terminals })
            .collect())
    }
}
