//! A parse tree seen as a term over the labels: an element of the initial algebra.
//!
//! The literal terminals are left out, since the label tells them. A repetition is a list.

use semlab_syntax::grammar::ast::Repeat;
use semlab_syntax::grammar::{Grammar, Parse, ParseTree, TerminalKind};
use semlab_syntax::{Result, Role, Text, limits};

#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub grammar: &'a Grammar,
    pub parse: &'a Parse<'a>,
    pub tree: &'a ParseTree,
}

/// What a node of the tree is in the term.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    /// By the number of its production.
    Operation(usize),
    Repetition(Repeat),
    Number(&'a str),
    Identifier(&'a str),
}

impl<'a> Term<'a> {
    pub fn of(grammar: &'a Grammar, parse: &'a Parse<'a>) -> Self {
        Term { grammar, parse, tree: &parse.tree }
    }

    /// One for each tree that the parse has kept.
    pub fn readings(self) -> impl Iterator<Item = Term<'a>> {
        [self].into_iter().chain(self.parse.others.iter().map(move |tree| Term { tree, ..self }))
    }

    /// The part of the word that a node derives.
    pub fn text(&self, node: usize) -> &'a str {
        self.parse.text(self.tree.tokens(node))
    }

    /// `None` for a literal terminal.
    pub fn node(&self, node: usize) -> Option<Node<'a>> {
        if let Some(production) = self.tree.production(node) {
            let repeat = self.grammar.repeat_of(&self.grammar.productions[production]);
            return Some(repeat.map_or(Node::Operation(production), Node::Repetition));
        }
        let terminal = self.parse.tokens[self.tree.tokens(node).start].symbol?.terminal()?;
        match self.grammar.terminals[terminal].kind {
            TerminalKind::Literal => None,
            TerminalKind::Number => Some(Node::Number(self.text(node))),
            TerminalKind::Identifier => Some(Node::Identifier(self.text(node))),
        }
    }

    pub fn arguments(&self, node: usize) -> impl Iterator<Item = usize> {
        self.tree.children(node).filter(|child| self.node(*child).is_some())
    }

    /// The one homomorphism from the term at `root` into the algebra whose operations `apply` performs.
    pub fn fold<T>(
        &self,
        root: usize,
        mut apply: impl FnMut(usize, Node<'a>, Vec<T>) -> Result<T>,
    ) -> Result<Option<T>> {
        // Going backwards through the preorder, the arguments of a node are the last meanings made.
        let mut meanings = Vec::new();
        for index in self.tree.subtree(root).rev() {
            limits::poll()?;
            let Some(node) = self.node(index) else { continue };
            let first = meanings.len() - self.arguments(index).count();
            let arguments = meanings.drain(first..).rev().collect();
            meanings.push(apply(index, node, arguments)?);
        }
        Ok(meanings.pop())
    }

    /// A constant has depth 0.
    pub fn depth(&self) -> Result<usize> {
        let depth =
            self.fold(0, |_, _, depths| Ok(depths.into_iter().max().map_or(0, |deepest| deepest + 1)))?;
        Ok(depth.unwrap_or(0))
    }

    pub fn name(&self, node: Node) -> Text {
        match node {
            Node::Operation(production) => Text::of(Role::Name, &self.grammar.productions[production].label),
            Node::Repetition(_) => Text::new(),
            Node::Number(digits) => Text::of(Role::Number, digits),
            Node::Identifier(name) => Text::of(Role::Quoted, format!("\"{name}\"")),
        }
    }

    /// `p2(p1(c2), c5)`. After `most` nodes the rest is `…`.
    pub fn show(&self, root: usize, most: usize) -> Text {
        let (mut text, mut shown) = (Text::new(), 0);
        // For each open bracket, the arguments that are still to come and the mark that closes it.
        let mut open: Vec<(std::vec::IntoIter<usize>, &str)> = Vec::new();
        let mut next = Some(root);
        loop {
            if let Some((index, node)) = next.take().and_then(|index| Some((index, self.node(index)?))) {
                shown += 1;
                if shown > most {
                    text.push(Role::Comment, "…");
                    open.last_mut().into_iter().for_each(|(rest, _)| *rest = Default::default());
                    continue;
                }
                let mut arguments = self.arguments(index).collect::<Vec<_>>().into_iter();
                next = arguments.next();
                let is_list = matches!(node, Node::Repetition(_));
                text.append(self.name(node));
                if is_list || next.is_some() {
                    text.plain(if is_list { "[" } else { "(" });
                    open.push((arguments, if is_list { "]" } else { ")" }));
                }
                continue;
            }
            let Some((rest, closing)) = open.last_mut() else { return text };
            next = rest.next();
            text.plain(if next.is_some() { ", " } else { closing });
            if next.is_none() {
                open.pop();
            }
        }
    }

    /// An operation with no label of its own goes by its terminals. Brackets that only group have no name.
    fn postfix_name(&self, index: usize) -> Option<Text> {
        let node = self.node(index)?;
        if !matches!(node, Node::Operation(production) if !self.grammar.productions[production].is_labelled) {
            return Some(if let Node::Identifier(name) = node {
                Text::of(Role::Name, name)
            } else {
                self.name(node)
            });
        }
        let literals = self.tree.children(index).filter(|child| self.node(*child).is_none());
        let literals: Vec<&str> = literals.map(|child| self.text(child)).collect();
        let only_groups = literals == ["(", ")"] && self.arguments(index).count() == 1;
        (!only_groups).then(|| Text::of(Role::Operator, literals.join("_")))
    }

    /// Every operation after its arguments, up to `most` of them.
    pub fn postfix(&self, most: usize) -> Text {
        let mut nodes: Vec<usize> = (0..self.tree.size()).collect();
        nodes.sort_by_key(|node| (self.tree.subtree(*node).end, std::cmp::Reverse(*node)));
        let mut names =
            nodes.into_iter().filter_map(|node| self.postfix_name(node)).filter(|name| !name.is_empty());
        let text = Text::join(names.by_ref().take(most), " ");
        if names.next().is_some() { text.with(Role::Comment, " …") } else { text }
    }
}
