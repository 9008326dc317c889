//! One parse tree. It is a flat list, so that a tree of any depth is walked and dropped without recursion.

use std::ops::Range;

/// Its nodes are numbered in preorder: the root is 0, and a node comes before all that is below it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ParseTree {
    nodes: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Node {
    /// `None` for a token.
    production: Option<u32>,
    /// The first node that is not below this one.
    end: u32,
    tokens: Range<u32>,
}

impl ParseTree {
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// `None` for a token.
    pub fn production(&self, node: usize) -> Option<usize> {
        self.nodes[node].production.map(|production| production as usize)
    }

    /// The part of the word that a node derives.
    pub fn tokens(&self, node: usize) -> Range<usize> {
        let tokens = &self.nodes[node].tokens;
        tokens.start as usize..tokens.end as usize
    }

    /// A node and all that is below it.
    pub fn subtree(&self, node: usize) -> Range<usize> {
        node..self.nodes[node].end as usize
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let end = self.subtree(node).end;
        let inside = move |child: usize| (child < end).then_some(child);
        std::iter::successors(inside(node + 1), move |child| inside(self.subtree(*child).end))
    }

    /// The highest node at which it differs from another tree of the same word.
    pub fn first_difference(&self, other: &ParseTree) -> usize {
        let parts =
            |tree: &ParseTree, node| tree.children(node).map(|child| tree.tokens(child)).collect::<Vec<_>>();
        let differs = |node: &usize| {
            self.production(*node) != other.production(*node) || parts(self, *node) != parts(other, *node)
        };
        (0..self.size().min(other.size())).find(differs).unwrap_or(0)
    }
}

#[derive(Default)]
pub(super) struct TreeBuilder {
    nodes: Vec<Node>,
    open: Vec<usize>,
    tokens: u32,
}

impl TreeBuilder {
    pub fn open(&mut self, production: usize) {
        self.open.push(self.nodes.len());
        self.nodes.push(Node {
            production: Some(production as u32),
            end: 0,
            tokens: self.tokens..self.tokens,
        });
    }

    pub fn token(&mut self) {
        let end = self.nodes.len() as u32 + 1;
        self.nodes.push(Node { production: None, end, tokens: self.tokens..self.tokens + 1 });
        self.tokens += 1;
    }

    pub fn close(&mut self) {
        if let Some(node) = self.open.pop() {
            self.nodes[node].end = self.nodes.len() as u32;
            self.nodes[node].tokens.end = self.tokens;
        }
    }

    pub fn finish(self) -> ParseTree {
        ParseTree { nodes: self.nodes }
    }
}
