//! The tree that the rules grow.

mod engine;
mod words;

use super::eval::Machine;
use super::goals::{self, Formula, Renaming, Variables, conjunction};
use super::rules::{Branch, Flow, Resolvent, body};
use semlab_syntax::prolog::Term;
use semlab_syntax::{Name, Result, Text, limits};

pub struct Node {
    pub parent: Option<usize>,
    pub depth: usize,
    pub rule: String,
    pub unifier: String,
    /// The first is focused.
    pub goals: Text,
    pub end: Option<End>,
    /// The depth of an ancestor with the same goals.
    pub repeats: Option<usize>,
    canonical: Term,
    /// How many answers, constraints and calls of built-ins came before it.
    events: usize,
}

pub enum End {
    Answer(String),
    Failure(String),
    /// By the cut that led to this node.
    Pruned(usize),
}

pub struct Search<'a> {
    pub machine: Machine<'a>,
    pub variables: Variables,
    /// In the order in which they were reached.
    pub nodes: Vec<Node>,
    pub last_cut: usize,
    /// The query's, in order.
    names: Vec<Name>,
    steps: usize,
    pub events: usize,
}

impl<'a> Search<'a> {
    pub fn new(machine: Machine<'a>) -> Self {
        Search {
            machine,
            variables: Variables::default(),
            nodes: vec![],
            last_cut: 0,
            names: vec![],
            steps: 0,
            events: 0,
        }
    }

    /// Grows the tree, and writes the answers as a plain query does.
    pub fn run(&mut self, query: &Term) -> Result<()> {
        let query = self.variables.read(query, &mut Renaming::default(), "")?;
        let mut named = goals::occurrences([&query].into_iter())?;
        named.retain(|variable| !self.variables.is_anonymous(*variable));
        named.sort_unstable();
        named.dedup();
        self.names = named.iter().map(|variable| self.variables.name(*variable)).collect();
        let start = Resolvent {
            goals: body(&query, 0),
            answer: named.into_iter().map(Formula::Variable).collect(),
            different: vec![],
        };
        let root =
            self.record(None, &Branch { rule: String::new(), unifier: vec![], goals: vec![] }, &start)?;
        match self.solve(root, &start) {
            Ok(Flow::Stop) => self.machine.console.end_line(" ;").map(drop),
            Ok(_) => self.machine.end_answers(),
            Err(error) => self.machine.console.end_line(" ;").and(Err(error)),
        }
    }

    pub fn next_node(&self) -> usize {
        self.nodes.len()
    }

    /// What tells the variables of a clause chosen at `node` from all others on its branch.
    pub fn suffix(&self, node: usize) -> String {
        let mut suffix = format!("_{}", self.nodes[node].depth + 1);
        while self.names.iter().any(|name| name.ends_with(&suffix)) {
            suffix.push('a');
        }
        suffix
    }

    pub fn record(&mut self, parent: Option<usize>, branch: &Branch, resolvent: &Resolvent) -> Result<usize> {
        if self.steps > limits::current().steps {
            return Err(limits::too_many_steps());
        }
        self.steps += 1;
        self.add(parent, branch, resolvent)
    }

    pub fn prune(&mut self, parent: usize, resolvent: &Resolvent, branch: &Branch) -> Result<()> {
        let node = self.add(Some(parent), branch, &resolvent.after(branch)?)?;
        self.nodes[node].end = Some(End::Pruned(self.last_cut));
        Ok(())
    }

    fn add(&mut self, parent: Option<usize>, branch: &Branch, resolvent: &Resolvent) -> Result<usize> {
        let formulas: Vec<&Formula> = resolvent.goals.iter().map(|goal| &goal.formula).collect();
        self.nodes.push(Node {
            parent,
            depth: parent.map_or(0, |parent| self.nodes[parent].depth + 1),
            rule: branch.rule.clone(),
            unifier: self.unifier_text(&branch.unifier)?,
            goals: self.goals_text(&formulas)?,
            end: None,
            repeats: None,
            canonical: goals::canonical(&formulas)?,
            events: self.events,
        });
        Ok(self.nodes.len() - 1)
    }

    /// Notes a repeat, and says whether nothing happened in between, so that the search can only go round again.
    pub fn goes_round(&mut self, node: usize) -> bool {
        let ancestors = || {
            std::iter::successors(self.nodes[node].parent, |node| self.nodes[*node].parent)
                .map(|node| &self.nodes[node])
        };
        let Some(twin) = ancestors().find(|ancestor| ancestor.canonical == self.nodes[node].canonical) else {
            return false;
        };
        let is_endless = twin.events == self.events;
        if is_endless || ancestors().all(|ancestor| ancestor.repeats.is_none()) {
            self.nodes[node].repeats = Some(twin.depth);
        }
        is_endless
    }

    /// A node that no step has followed is a failure. A cut goes no further up than its own node.
    pub fn leave(&mut self, node: usize, resolvent: &Resolvent, flow: Flow) -> Flow {
        if flow != Flow::Stop && node + 1 == self.next_node() {
            self.nodes[node].end = Some(End::Failure(self.why_not(&resolvent.goals[0].formula)));
        }
        if flow == Flow::Cut(node) { Flow::Backtrack } else { flow }
    }

    pub fn succeed(&mut self, node: usize, resolvent: &Resolvent) -> Result<Flow> {
        let hidden = |formula| goals::write(formula, &|variable| format!("_#{variable}").into());
        let values = self
            .names
            .iter()
            .zip(&resolvent.answer)
            .map(|(name, value)| Term::compound("=", [Term::Variable(name.clone()), hidden(value)]));
        let constraints = resolvent
            .different
            .iter()
            .map(|[left, right]| Term::compound("dif", [hidden(left), hidden(right)]));
        let mut query = self.machine.open(&conjunction(values.chain(constraints)))?;
        self.machine.next_answer(&mut query)?;
        let bindings =
            self.machine.bindings(&query).into_iter().filter(|(name, _)| self.names.contains(name));
        let answer = self.machine.answer_text(bindings.collect())?;
        self.machine.console.answer(&answer)?;
        self.nodes[node].end = Some(End::Answer(answer));
        self.events += 1;
        Ok(Flow::Backtrack)
    }
}
