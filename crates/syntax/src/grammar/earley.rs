//! Earley's algorithm, which parses with any context-free grammar and builds a shared forest.
//!
//! An item `A → α • β, i` in set `j` says that `α` derives the tokens from `i` to `j`. Two refinements make long
//! words linear: an item that the next token rules out is never made, and Leo's shortcut goes up a chain of
//! right recursion in one step.

use super::analysis::Lookahead;
use super::forest::{Child, Forest, Link, NodeId};
use super::model::{Grammar, Symbol};
use super::sets::TerminalSet;
use crate::{Result, limits};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// What the algorithm needs to know about a grammar, worked out once.
pub(super) struct Tables {
    by_head: Vec<Vec<usize>>,
    lookahead: Lookahead,
}

impl Tables {
    pub fn of(grammar: &Grammar) -> Result<Tables> {
        Ok(Tables { by_head: grammar.productions_by_head(), lookahead: Lookahead::of(grammar)? })
    }
}

pub(super) enum Verdict {
    Accepted(Forest, NodeId),
    /// The token at `position`, or the end of the word, is none of `expected`.
    Stuck {
        position: usize,
        expected: TerminalSet,
    },
}

pub(super) fn parse(grammar: &Grammar, tables: &Tables, word: &[usize]) -> Result<Verdict> {
    let mut chart = Chart {
        grammar,
        tables,
        forest: Forest::default(),
        waiters: vec![],
        set_ends: vec![],
        shortcuts: FxHashMap::default(),
        set: OpenSet::default(),
    };
    let mut scanned = Vec::new();
    let whole = Goal { nonterminal: grammar.start as u32, origin: 0 };
    loop {
        let position = chart.set_ends.len();
        chart.fill(&scanned, Some(word.get(position).copied().unwrap_or(grammar.end_marker())))?;
        if position == word.len()
            && let Some(&root) = chart.set.completed.get(&whole)
        {
            chart.retrace_shortcuts(root)?;
            return Ok(Verdict::Accepted(chart.forest, root));
        }
        if chart.set.scanning.is_empty() {
            // With no token to rule items out, the set shows all that could have come.
            chart.fill(&scanned, None)?;
            let mut expected = TerminalSet::default();
            let terminals = chart.set.scanning.iter().filter_map(|item| chart.rest(item).first()?.terminal());
            terminals.for_each(|terminal| expected.insert(terminal));
            if chart.set.completed.contains_key(&whole) {
                expected.insert(grammar.end_marker());
            }
            return Ok(Verdict::Stuck { position, expected });
        }
        std::mem::swap(&mut scanned, &mut chart.set.scanning);
        chart.close_set();
    }
}

#[derive(Clone, Copy)]
struct Item {
    production: u32,
    dot: u32,
    origin: u32,
    /// The trees of what stands before the dot.
    before: Option<NodeId>,
}

/// A nonterminal that is looked for from a position on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    nonterminal: u32,
    origin: u32,
}

/// An item with a nonterminal after its dot.
struct Waiter {
    item: Item,
    wants: u32,
    /// Where the chain that starts with this item ends, once that is known.
    top: Option<Goal>,
}

enum Task {
    Item(Item),
    Completed(Goal, NodeId),
}

#[derive(Default)]
struct OpenSet {
    next_token: Option<usize>,
    agenda: Vec<Task>,
    /// By production, dot and origin.
    items: FxHashMap<(u32, u32, u32), NodeId>,
    completed: FxHashMap<Goal, NodeId>,
    scanning: Vec<Item>,
    waiting: Vec<Waiter>,
    /// For each nonterminal predicted here, the last item that waits for it.
    last_waiting: FxHashMap<u32, usize>,
    /// For each waiting item, the one before it that wants the same.
    earlier_waiting: Vec<Option<usize>>,
    /// The nonterminals that were completed here with no token.
    empty: FxHashMap<u32, NodeId>,
}

struct Chart<'a> {
    grammar: &'a Grammar,
    tables: &'a Tables,
    forest: Forest,
    /// All that is kept of the closed sets. Within a set they are sorted by what they want.
    waiters: Vec<Waiter>,
    set_ends: Vec<usize>,
    /// For the top of a chain, the completions at its bottom.
    shortcuts: FxHashMap<NodeId, Vec<(Goal, NodeId)>>,
    set: OpenSet,
}

impl<'a> Chart<'a> {
    fn position(&self) -> u32 {
        self.set_ends.len() as u32
    }

    fn rest(&self, item: &Item) -> &'a [Symbol] {
        &self.grammar.productions[item.production as usize].body[item.dot as usize..]
    }

    fn goal_of(&self, item: &Item) -> Goal {
        Goal {
            nonterminal: self.grammar.productions[item.production as usize].head as u32,
            origin: item.origin,
        }
    }

    /// Makes the current set, from the items that the last token moved on.
    fn fill(&mut self, scanned: &[Item], next_token: Option<usize>) -> Result<()> {
        self.set.reset(next_token);
        if self.position() == 0 {
            self.predict(self.grammar.start as u32);
        }
        scanned.iter().for_each(|item| self.advance(*item, Child::Token));
        while let Some(task) = self.set.agenda.pop() {
            limits::poll()?;
            match task {
                Task::Item(item) => match self.rest(&item).first() {
                    Some(Symbol::Nonterminal(wanted)) => self.wait(item, *wanted as u32),
                    _ => self.set.scanning.push(item),
                },
                Task::Completed(goal, node) => self.complete(goal, node),
            }
        }
        Ok(())
    }

    fn wait(&mut self, item: Item, wants: u32) {
        let earlier = self.set.last_waiting.insert(wants, self.set.waiting.len());
        self.set.earlier_waiting.push(earlier);
        self.set.waiting.push(Waiter { item, wants, top: None });
        let is_start = self.position() == 0 && wants as usize == self.grammar.start;
        if earlier.is_none() && !is_start {
            self.predict(wants);
        }
        if let Some(&empty) = self.set.empty.get(&wants) {
            self.advance(item, Child::Node(empty));
        }
    }

    // A → α • B β, i  in set j    gives    B → • γ, j  in set j
    fn predict(&mut self, nonterminal: u32) {
        for &production in &self.tables.by_head[nonterminal as usize] {
            let item = Item { production: production as u32, dot: 0, origin: self.position(), before: None };
            if !self.is_viable(&item) {
                continue;
            }
            if self.rest(&item).is_empty() {
                let node = self.completed_node(self.goal_of(&item));
                self.forest.link(node, link(&item, Child::Nothing));
            } else {
                self.set.agenda.push(Task::Item(item));
            }
        }
    }

    // B → γ •, k  in set j   and   A → α • B β, i  in set k    give    A → α B • β, i  in set j
    fn complete(&mut self, goal: Goal, node: NodeId) {
        if goal.origin == self.position() {
            self.set.empty.insert(goal.nonterminal, node);
            let mut next = self.set.last_waiting.get(&goal.nonterminal).copied();
            while let Some(index) = next {
                self.advance(self.set.waiting[index].item, Child::Node(node));
                next = self.set.earlier_waiting[index];
            }
        } else if let Some(top) = self.top_of_chain(goal) {
            let top = self.completed_node(top);
            self.shortcuts.entry(top).or_default().push((goal, node));
        } else {
            for index in self.waiters_for(goal) {
                self.advance(self.waiters[index].item, Child::Node(node));
            }
        }
    }

    /// Moves the dot over one symbol, whose trees are `child`.
    fn advance(&mut self, item: Item, child: Child) {
        let moved = Item { dot: item.dot + 1, ..item };
        if !self.is_viable(&moved) {
            return;
        }
        let node = if self.rest(&moved).is_empty() {
            self.completed_node(self.goal_of(&item))
        } else {
            *self.set.items.entry((moved.production, moved.dot, moved.origin)).or_insert_with(|| {
                let node = self.forest.add_node();
                self.set.agenda.push(Task::Item(Item { before: Some(node), ..moved }));
                node
            })
        };
        self.forest.link(node, link(&item, child));
    }

    fn is_viable(&self, item: &Item) -> bool {
        let head = self.goal_of(item).nonterminal as usize;
        self.set.next_token.is_none_or(|next| self.tables.lookahead.allows(head, self.rest(item), next))
    }

    fn completed_node(&mut self, goal: Goal) -> NodeId {
        *self.set.completed.entry(goal).or_insert_with(|| {
            let node = self.forest.add_node();
            self.set.agenda.push(Task::Completed(goal, node));
            node
        })
    }

    fn close_set(&mut self) {
        self.set.waiting.sort_unstable_by_key(|waiter| waiter.wants);
        self.waiters.append(&mut self.set.waiting);
        self.set_ends.push(self.waiters.len());
    }

    fn waiters_for(&self, goal: Goal) -> Range<usize> {
        let origin = goal.origin as usize;
        let start = origin.checked_sub(1).map_or(0, |previous| self.set_ends[previous]);
        let set = &self.waiters[start..self.set_ends[origin]];
        start + set.partition_point(|waiter| waiter.wants < goal.nonterminal)
            ..start + set.partition_point(|waiter| waiter.wants <= goal.nonterminal)
    }

    /// A link of a chain: the only item that waits for `goal`, if that would complete it.
    fn sole_waiter(&self, goal: Goal) -> Option<usize> {
        let waiters = self.waiters_for(goal);
        let is_whole_word = goal.origin == 0 && goal.nonterminal as usize == self.grammar.start;
        let is_link = waiters.len() == 1 && self.rest(&self.waiters[waiters.start].item).len() == 1;
        (is_link && !is_whole_word).then_some(waiters.start)
    }

    /// What completing `bottom` must complete in the end, if that is two or more links away.
    fn top_of_chain(&mut self, bottom: Goal) -> Option<Goal> {
        let parent = self.goal_of(&self.waiters[self.sole_waiter(bottom)?].item);
        let (mut top, mut passed) = (parent, Vec::new());
        while let Some(index) = self.sole_waiter(top) {
            if let Some(known) = self.waiters[index].top {
                top = known;
                break;
            }
            passed.push(index);
            top = self.goal_of(&self.waiters[index].item);
        }
        passed.into_iter().for_each(|index| self.waiters[index].top = Some(top));
        (top != parent).then_some(top)
    }

    /// Makes the nodes that the shortcuts left out, but only those in a tree of the whole word.
    fn retrace_shortcuts(&mut self, root: NodeId) -> Result<()> {
        let mut seen = Vec::new();
        let mut pending = vec![root];
        while let Some(node) = pending.pop().filter(|_| !self.shortcuts.is_empty()) {
            limits::poll()?;
            seen.resize(self.forest.size(), false);
            if !std::mem::replace(&mut seen[node.index()], true) {
                self.retrace_chains(node)?;
                pending.extend(self.forest.parts(node));
            }
        }
        Ok(())
    }

    fn retrace_chains(&mut self, top: NodeId) -> Result<()> {
        let mut made: FxHashMap<Goal, NodeId> = FxHashMap::default();
        for (mut goal, mut node) in self.shortcuts.remove(&top).unwrap_or_default() {
            while let Some(index) = self.sole_waiter(goal) {
                limits::poll()?;
                let item = self.waiters[index].item;
                goal = self.goal_of(&item);
                let known =
                    if self.sole_waiter(goal).is_some() { made.get(&goal).copied() } else { Some(top) };
                let parent = known.unwrap_or_else(|| self.forest.add_node());
                self.forest.link(parent, link(&item, Child::Node(node)));
                if known.is_some() {
                    break;
                }
                made.insert(goal, parent);
                node = parent;
            }
        }
        Ok(())
    }
}

fn link(item: &Item, last: Child) -> Link {
    Link { production: item.production, before: item.before, last }
}

impl OpenSet {
    fn reset(&mut self, next_token: Option<usize>) {
        self.next_token = next_token;
        self.items.clear();
        self.completed.clear();
        self.scanning.clear();
        self.waiting.clear();
        self.last_waiting.clear();
        self.earlier_waiting.clear();
        self.empty.clear();
    }
}
