//! Terms with de Bruijn indices, laid out flat in prefix order. One that is millions deep is built,
//! compared and dropped with no recursion.

use super::substitution::{Names, fresh};
use rustc_hash::FxHashMap;
use semlab_syntax::pure::print::{ELLIPSIS, LARGEST_SHOWN, SHOWN_WHEN_CUT};
use semlab_syntax::pure::{Kind, Term};
use semlab_syntax::{Name, Result, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// How many λs stand between the variable and its binder.
    Bound(u32),
    /// A free or defined name, or a numeral.
    Named(Symbol),
    /// Its body follows. The name is the user's, kept for printing.
    Lambda(Symbol),
    /// Its function follows, and its argument starts this many nodes on.
    Apply(u32),
}

/// A name's place among the [`Symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

#[derive(Default)]
pub struct Symbols {
    names: Vec<Name>,
    places: FxHashMap<Name, Symbol>,
}

impl Symbols {
    pub fn symbol(&mut self, name: &Name) -> Symbol {
        *self.places.entry(name.clone()).or_insert_with(|| {
            self.names.push(name.clone());
            Symbol(self.names.len() as u32 - 1)
        })
    }

    pub fn name(&self, symbol: Symbol) -> &Name {
        &self.names[symbol.0 as usize]
    }
}

/// Adds `term` to the end of `nodes`.
pub fn flatten(term: &Term, symbols: &mut Symbols, nodes: &mut Vec<Node>) -> Result<()> {
    Flattener { symbols, nodes, levels: FxHashMap::default() }.add(term, 0)
}

struct Flattener<'a> {
    symbols: &'a mut Symbols,
    nodes: &'a mut Vec<Node>,
    /// How many λs stand outside each name's binder.
    levels: FxHashMap<Name, u32>,
}

impl Flattener<'_> {
    fn add(&mut self, term: &Term, depth: u32) -> Result<()> {
        limits::poll()?;
        match term.kind() {
            Kind::Var(name) => self.nodes.push(match self.levels.get(name) {
                Some(level) => Node::Bound(depth - level - 1),
                None => Node::Named(self.symbols.symbol(name)),
            }),
            Kind::Numeral(number) => {
                self.nodes.push(Node::Named(self.symbols.symbol(&number.to_string().into())))
            }
            Kind::Lambda(parameter, body) => {
                self.nodes.push(Node::Lambda(self.symbols.symbol(parameter)));
                let hidden = self.levels.insert(parameter.clone(), depth);
                self.add(body, depth + 1)?;
                match hidden {
                    Some(level) => self.levels.insert(parameter.clone(), level),
                    None => self.levels.remove(parameter),
                };
            }
            Kind::Apply(function, argument) => {
                self.nodes.push(Node::Apply(1 + function.size() as u32));
                self.add(function, depth)?;
                self.add(argument, depth)?;
            }
        }
        Ok(())
    }
}

/// Whether two terms differ only in the names of bound variables.
pub fn are_alike(left: &[Node], right: &[Node]) -> bool {
    let agree = |pair: (&Node, &Node)| matches!(pair, (Node::Lambda(_), Node::Lambda(_))) || pair.0 == pair.1;
    left.len() == right.len() && left.iter().zip(right).all(agree)
}

/// The function and the argument of an application.
pub fn as_application(nodes: &[Node]) -> Option<(&[Node], &[Node])> {
    let (Node::Apply(distance), parts) = nodes.split_first()? else { return None };
    parts.split_at_checked(*distance as usize - 1)
}

/// With the user's names, except where one would capture. A long term is cut short.
pub fn with_names(nodes: &[Node], symbols: &Symbols) -> Term {
    Namer::new(nodes, symbols, false).term(nodes)
}

/// As `λ. λ. 1 0`.
pub fn with_indices(nodes: &[Node], symbols: &Symbols) -> Term {
    Namer::new(nodes, symbols, true).term(nodes)
}

struct Namer<'a> {
    symbols: &'a Symbols,
    shows_indices: bool,
    /// The names given to the enclosing λs, outermost first.
    binders: Vec<Name>,
    room: usize,
}

impl<'a> Namer<'a> {
    fn new(nodes: &[Node], symbols: &'a Symbols, shows_indices: bool) -> Self {
        let room = if nodes.len() > LARGEST_SHOWN { SHOWN_WHEN_CUT } else { usize::MAX };
        Namer { symbols, shows_indices, binders: vec![], room }
    }

    fn term(&mut self, mut nodes: &[Node]) -> Term {
        let mut arguments = Vec::new();
        while let Some((function, argument)) = as_application(nodes) {
            arguments.push(argument);
            nodes = function;
        }
        let mut term = self.head(nodes);
        for argument in arguments.into_iter().rev() {
            if self.room == 0 {
                return Term::apply(term, Term::var(ELLIPSIS));
            }
            term = Term::apply(term, self.term(argument));
        }
        term
    }

    fn head(&mut self, nodes: &[Node]) -> Term {
        let has_room = self.room > 0;
        self.room = self.room.saturating_sub(1);
        match nodes.split_first().filter(|_| has_room) {
            Some((Node::Bound(index), _)) if self.shows_indices => Term::var(index.to_string()),
            Some((Node::Bound(index), _)) => Term::var(self.binder(*index).clone()),
            Some((Node::Named(symbol), _)) => Term::var(self.symbols.name(*symbol).clone()),
            Some((Node::Lambda(_), body)) if self.shows_indices => Term::lambda("", self.term(body)),
            Some((Node::Lambda(symbol), body)) => {
                let (wanted, taken) = (self.symbols.name(*symbol), self.free_names(body));
                let name = if taken.contains(wanted) {
                    fresh(wanted, |new| taken.contains(new))
                } else {
                    wanted.clone()
                };
                self.binders.push(name.clone());
                let body = self.term(body);
                self.binders.pop();
                Term::lambda(name, body)
            }
            Some((Node::Apply(_), _)) | None => Term::var(ELLIPSIS),
        }
    }

    fn binder(&self, index: u32) -> &Name {
        &self.binders[self.binders.len() - 1 - index as usize]
    }

    /// What the body of the next λ uses from outside that λ.
    fn free_names(&self, body: &[Node]) -> Names {
        let mut names = Names::default();
        // For each argument still to come, how many λs it stands under.
        let (mut depth, mut depths) = (1, Vec::new());
        for node in body {
            match *node {
                Node::Lambda(_) => depth += 1,
                Node::Apply(_) => depths.push(depth),
                Node::Bound(index) if index >= depth => _ = names.insert(self.binder(index - depth).clone()),
                Node::Named(symbol) => _ = names.insert(self.symbols.name(symbol).clone()),
                Node::Bound(_) => {}
            }
            if matches!(node, Node::Bound(_) | Node::Named(_)) {
                depth = depths.pop().unwrap_or(depth);
            }
        }
        names
    }
}
