//! All the parse trees of a word, with their common parts shared, so that they are counted without being listed.
//!
//! A node stands for the trees of a nonterminal over a stretch of the word, or of the first few symbols of a
//! production. Each of its links is one way to make it.

use super::levels::Plain;
use super::tree::{ParseTree, TreeBuilder};
use crate::{Result, limits};
use dashu_int::UBig;
use std::cmp::Reverse;
use std::collections::VecDeque;
use std::num::NonZeroU32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Count {
    Finite(UBig),
    /// A nonterminal derives itself over the same stretch of the word.
    Infinite,
}

impl std::fmt::Display for Count {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Count::Finite(count) => write!(out, "{count}"),
            Count::Infinite => out.write_str("infinitely many"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct NodeId(NonZeroU32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// Some symbols of a production: the `last` of them, and all those `before` it.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub production: u32,
    pub before: Option<NodeId>,
    pub last: Child,
}

#[derive(Clone, Copy)]
pub(super) enum Child {
    /// The body is empty.
    Nothing,
    Token,
    Node(NodeId),
}

impl Link {
    fn parts(&self) -> impl Iterator<Item = NodeId> + use<> {
        self.before.into_iter().chain(if let Child::Node(node) = self.last { Some(node) } else { None })
    }
}

#[derive(Default)]
pub(super) struct Forest {
    /// For each node, where its newest link is.
    newest: Vec<Option<u32>>,
    /// Each with the place of the previous link of the same node.
    links: Vec<(Link, Option<u32>)>,
}

impl Forest {
    pub fn size(&self) -> usize {
        self.newest.len()
    }

    pub fn add_node(&mut self) -> NodeId {
        self.newest.push(None);
        NodeId(NonZeroU32::MIN.saturating_add(self.newest.len() as u32 - 1))
    }

    pub fn link(&mut self, node: NodeId, link: Link) {
        let previous = self.newest[node.index()].replace(self.links.len() as u32);
        self.links.push((link, previous));
    }

    fn links(&self, node: NodeId) -> impl Iterator<Item = &Link> {
        let at = |place: Option<u32>| place.map(|place| &self.links[place as usize]);
        std::iter::successors(at(self.newest[node.index()]), move |(_, previous)| at(*previous))
            .map(|(link, _)| link)
    }

    pub fn parts(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.links(node).flat_map(Link::parts)
    }

    /// How many trees there are, and up to `wanted` of them.
    pub fn harvest(&self, root: NodeId, plain: &Plain, wanted: usize) -> Result<(Count, Vec<ParseTree>)> {
        let (order, is_cyclic) = self.bottom_up(root)?;
        let (count, sizes) = match is_cyclic {
            true => (Count::Infinite, self.smallest_sizes(&order)?),
            false => (Count::Finite(self.count(&order, root)?), vec![]),
        };
        Ok((count, Picker { forest: self, plain, sizes }.first_trees(root, wanted)?))
    }

    /// The nodes below `root`, each after its parts, and whether a cycle made that impossible.
    fn bottom_up(&self, root: NodeId) -> Result<(Vec<NodeId>, bool)> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            NotYet,
            Inside,
            Done,
        }
        let mut visits = vec![Visit::NotYet; self.size()];
        let (mut order, mut is_cyclic) = (Vec::new(), false);
        let mut pending = vec![(root, false)];
        while let Some((node, is_leaving)) = pending.pop() {
            limits::poll()?;
            match visits[node.index()] {
                Visit::NotYet => {
                    visits[node.index()] = Visit::Inside;
                    pending.push((node, true));
                    let unfinished = self.parts(node).filter(|part| visits[part.index()] != Visit::Done);
                    pending.extend(unfinished.map(|part| (part, false)));
                }
                Visit::Inside if is_leaving => {
                    visits[node.index()] = Visit::Done;
                    order.push(node);
                }
                Visit::Inside => is_cyclic = true,
                Visit::Done => {}
            }
        }
        Ok((order, is_cyclic))
    }

    fn count(&self, order: &[NodeId], root: NodeId) -> Result<UBig> {
        let mut counts = vec![UBig::ZERO; self.size()];
        for node in order {
            for link in self.links(*node) {
                limits::poll()?;
                let ways = link.parts().fold(UBig::ONE, |ways, part| ways * &counts[part.index()]);
                counts[node.index()] += ways;
            }
        }
        Ok(counts.swap_remove(root.index()))
    }

    /// The size of the smallest tree of each node. Following the smallest never goes round a cycle.
    fn smallest_sizes(&self, order: &[NodeId]) -> Result<Vec<u64>> {
        let mut sizes = vec![u64::MAX; self.size()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for node in order {
                limits::poll()?;
                let smallest = self.links(*node).map(|link| size_by(link, &sizes)).min().unwrap_or(u64::MAX);
                has_changed |= smallest < std::mem::replace(&mut sizes[node.index()], smallest);
            }
        }
        Ok(sizes)
    }
}

fn size_by(link: &Link, sizes: &[u64]) -> u64 {
    link.parts().fold(1, |size, part| size.saturating_add(sizes.get(part.index()).copied().unwrap_or(0)))
}

/// Takes single trees out of a forest. A tree is named by the choices made where a node has several links.
struct Picker<'a> {
    forest: &'a Forest,
    plain: &'a Plain,
    /// Empty unless the forest has a cycle.
    sizes: Vec<u64>,
}

/// The choices to make, and after them always the first link.
struct Choices {
    made: Vec<usize>,
    /// How many links there were at each choice so far.
    offered: Vec<usize>,
}

impl Picker<'_> {
    fn first_trees(&self, root: NodeId, wanted: usize) -> Result<Vec<ParseTree>> {
        let mut trees = Vec::new();
        let mut queue = VecDeque::from([vec![]]);
        while let Some(made) = queue.pop_front().filter(|_| trees.len() < wanted) {
            let mut choices = Choices { made, offered: vec![] };
            trees.push(self.tree(root, &mut choices)?);
            // Every other tree that starts with these choices departs from this one at a first place.
            let places = choices.offered.iter().enumerate().skip(choices.made.len());
            let departures = places.flat_map(|(place, links)| (1..*links).map(move |link| (place, link)));
            for (place, link) in departures.take(wanted) {
                let mut made = choices.made.clone();
                made.resize(place, 0);
                made.push(link);
                queue.push_back(made);
            }
        }
        Ok(trees)
    }

    fn choose(&self, node: NodeId, choices: &mut Choices) -> Option<Link> {
        if self.forest.links(node).nth(1).is_none() {
            return self.forest.links(node).next().copied();
        }
        let mut links: Vec<&Link> = self.forest.links(node).collect();
        // A later node ends later in the word, so this puts trees that lean to the left first.
        let size = |link| if self.sizes.is_empty() { 0 } else { size_by(link, &self.sizes) };
        links.sort_by_key(|link| (size(link), link.production, Reverse(link.before)));
        let choice = choices.made.get(choices.offered.len()).copied().unwrap_or(0);
        choices.offered.push(links.len());
        links.get(choice).map(|link| **link)
    }

    fn tree(&self, root: NodeId, choices: &mut Choices) -> Result<ParseTree> {
        enum Task {
            Add { child: Child, in_repeat: bool },
            Close,
        }
        let mut tree = TreeBuilder::default();
        let mut tasks = vec![Task::Add { child: Child::Node(root), in_repeat: false }];
        while let Some(task) = tasks.pop() {
            limits::poll()?;
            match task {
                Task::Close => tree.close(),
                Task::Add { child: Child::Nothing, .. } => {}
                Task::Add { child: Child::Token, .. } => tree.token(),
                Task::Add { child: Child::Node(node), in_repeat } => {
                    let mut next = self.choose(node, choices);
                    let Some(production) = next.map(|link| link.production as usize) else { continue };
                    let grammar = &self.plain.grammar;
                    let is_repeat = grammar.repeat_of(&grammar.productions[production]).is_some();
                    // All the items of a repetition hang from one node.
                    if !(is_repeat && in_repeat) {
                        tree.open(self.plain.sources[production]);
                        tasks.push(Task::Close);
                    }
                    while let Some(link) = next {
                        tasks.push(Task::Add { child: link.last, in_repeat: is_repeat });
                        next = link.before.and_then(|before| self.choose(before, choices));
                    }
                }
            }
        }
        Ok(tree.finish())
    }
}
