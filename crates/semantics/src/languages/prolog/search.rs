//! The tree that the rules grow, and their calls to the fast engine for what is built in.

use super::database::{Cursor, Keys, Module, Predicate};
use super::errors::clause_text;
use super::eval::{Clause, Found, Machine, Query};
use super::goals::{self, Formula, MOST_PARTS, Renaming, Substitution, Variables, conjunction, parts};
use super::library;
use super::rules::{Branch, Flow, Resolvent, body, cyclic_term};
use super::terms::{Cell, Export, Scope};
use rustc_hash::FxHashMap;
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::prolog::{NIL, Style, Term, highlight, print};
use semlab_syntax::{Name, Result, Text, limits};
use std::rc::Rc;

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
    /// How many answers and calls of built-ins came before it.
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
    pub occurs_check: bool,
    pub variables: Variables,
    /// In the order in which they were reached.
    pub nodes: Vec<Node>,
    pub last_cut: usize,
    /// The query's, in order.
    names: Vec<Name>,
    steps: usize,
    events: usize,
}

impl<'a> Search<'a> {
    pub fn new(machine: Machine<'a>, occurs_check: bool) -> Self {
        Search {
            machine,
            occurs_check,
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
            Ok(Flow::Stop) => self.machine.console.line(" ;").map(drop),
            Ok(_) => self.machine.end_answers(),
            Err(error) => self.machine.console.line(" ;").and(Err(error)),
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

    pub fn clause_text(&self, clause: &Formula) -> String {
        let clause = goals::write(clause, &|variable| {
            if self.variables.is_anonymous(variable) { "_".into() } else { self.variables.name(variable) }
        });
        shortened(&clause_text(&clause, &self.machine.database.notation), 100)
    }

    pub fn record(&mut self, parent: Option<usize>, branch: &Branch, resolvent: &Resolvent) -> Result<usize> {
        if self.steps > limits::current().steps {
            return Err(limits::too_many_steps());
        }
        self.steps += 1;
        self.add(parent, branch, resolvent)
    }

    pub fn prune(&mut self, parent: usize, branch: &Branch, resolvent: &Resolvent) -> Result<()> {
        let node = self.add(Some(parent), branch, resolvent)?;
        self.nodes[node].end = Some(End::Pruned(self.last_cut));
        Ok(())
    }

    fn add(&mut self, parent: Option<usize>, branch: &Branch, resolvent: &Resolvent) -> Result<usize> {
        let formulas: Vec<&Formula> = resolvent.goals.iter().map(|goal| &goal.formula).collect();
        if let Some(parent) = parent {
            self.nodes[parent].end = None;
        }
        self.nodes.push(Node {
            parent,
            depth: parent.map_or(0, |parent| self.nodes[parent].depth + 1),
            rule: branch.rule.clone(),
            unifier: self.unifier_text(&branch.unifier)?,
            goals: self.goals_text(&formulas)?,
            end: Some(End::Failure(self.why_not(formulas.first().copied()))),
            repeats: None,
            canonical: goals::canonical(&formulas)?,
            events: self.events,
        });
        Ok(self.nodes.len() - 1)
    }

    /// What to say of `goal` if no step follows it.
    fn why_not(&self, goal: Option<&Formula>) -> String {
        match goal {
            Some(goal) if matches!(parts(goal), Some(("=", [_, _]))) => "the terms do not unify",
            Some(goal)
                if self
                    .predicate(goal)
                    .is_some_and(|known| library::shows_clauses(self.machine.database, known)) =>
            {
                "no clause matches"
            }
            _ => "the goal is false",
        }
        .to_owned()
    }

    fn goals_text(&self, formulas: &[&Formula]) -> Result<Text> {
        const MOST_SHOWN: usize = 30;
        let occurrences = goals::occurrences(formulas.iter().copied())?;
        let is_alone = |variable| {
            self.variables.is_anonymous(variable)
                && occurrences.iter().filter(|other| **other == variable).count() == 1
        };
        let name = |variable| if is_alone(variable) { "_".into() } else { self.variables.name(variable) };
        let style = Style::BRIEF.at(999);
        let show = |goal| {
            print(&goals::write(goal, &name), &self.machine.database.notation, style)
                .map(|text| highlight(&text))
        };
        let Some((first, rest)) = formulas.split_first() else { return Ok(highlight("true")) };
        let (first, mut text) = (show(first)?, Text::new());
        text.focus(|text| _ = text.append(first));
        for goal in rest.iter().take(MOST_SHOWN) {
            text.plain(", ").append(show(goal)?);
        }
        Ok(text.then(if rest.len() > MOST_SHOWN { ", ..." } else { "" }))
    }

    fn unifier_text(&self, unifier: &Substitution) -> Result<String> {
        let mut bindings = Vec::new();
        for (variable, value) in
            unifier.iter().filter(|(variable, _)| !self.variables.is_anonymous(*variable))
        {
            let value =
                print(&self.variables.term(value), &self.machine.database.notation, Style::BRIEF.at(699))?;
            bindings.push(format!("{} = {value}", self.variables.name(*variable)));
        }
        Ok(if bindings.is_empty() {
            String::new()
        } else {
            format!("{{{}}}", shortened(&bindings.join(", "), 200))
        })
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
        if is_endless {
            self.nodes[node].end = None;
        }
        is_endless
    }

    /// A cut goes no further up than its own node.
    pub fn leave(&self, node: usize, flow: Flow) -> Flow {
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

    fn predicate(&self, goal: &Formula) -> Option<&Predicate> {
        let (name, arguments) = parts(goal)?;
        self.machine.database.meaning(Cell::functor(self.machine.database.atoms.find(name)?, arguments.len()))
    }

    pub fn is_built_in(&self, goal: &Formula) -> bool {
        self.predicate(goal).is_some_and(|predicate| predicate.module == Module::Library)
    }

    /// `None` unless the rules resolve with them. Of a large table, only those that the index lets through.
    pub fn clauses(&mut self, goal: &Formula) -> Result<Option<Vec<Rc<Clause>>>> {
        const LARGE: usize = 100;
        let term = self.machine.heap.import(
            &self.variables.term(goal),
            &mut self.machine.database.atoms,
            &mut Scope::default(),
        )?;
        let Some(predicate) =
            self.predicate(goal).filter(|known| library::shows_clauses(self.machine.database, known))
        else {
            return Ok(None);
        };
        let heap = &self.machine.heap;
        let keys = if predicate.clauses.count() > LARGE {
            Keys::of(heap, heap.arguments(term))
        } else {
            Keys::default()
        };
        let (mut clauses, mut cursor) = (Vec::new(), Cursor::start(self.machine.database.generation));
        while let Some((entry, _)) = predicate.clauses.select(&keys, cursor) {
            limits::poll()?;
            clauses.push(entry.clause.clone());
            cursor.from = entry.position + 1;
        }
        Ok(Some(clauses))
    }

    /// A built-in is one step, with a branch for each of its answers.
    pub fn ask_engine(&mut self, node: usize, resolvent: &Resolvent) -> Result<Flow> {
        let goal = &resolvent.goals[0].formula;
        let rule =
            parts(goal).map(|(name, arguments)| format!("{name}/{}", arguments.len())).unwrap_or_default();
        let mut query = self.open(goal)?;
        let mut flow = Flow::Backtrack;
        while flow == Flow::Backtrack {
            self.events += 1;
            let found = self.machine.next_answer(&mut query);
            if matches!(found, Err(_) | Ok(Found::Halted)) {
                self.nodes[node].end = None;
            }
            flow = match found? {
                Found::Answer => {
                    let unifier = self.answer_substitution(&query)?;
                    self.follow(node, resolvent, Branch { rule: rule.clone(), unifier, goals: vec![] })?
                }
                Found::NoMore => break,
                Found::Halted => Flow::Stop,
            };
        }
        Ok(self.leave(node, flow))
    }

    /// `lists` are the arguments of `phrase` after the first.
    pub fn grammar_goal(&mut self, grammar: &Formula, lists: &[Formula]) -> Result<Formula> {
        let (goal, nil) = (Formula::Variable(self.variables.fresh("_")), goals::atom(NIL));
        let lists = lists.iter().chain((lists.len() == 1).then_some(&nil));
        let arguments = [grammar].into_iter().chain(lists).chain([&goal]).cloned();
        let mut query = self.open(&Formula::apply(Term::atom("dcg_translate_body"), arguments))?;
        self.machine.next_answer(&mut query)?;
        goal.substitute(&self.answer_substitution(&query)?)
    }

    /// The engine knows each variable by its number.
    fn open(&mut self, goal: &Formula) -> Result<Query> {
        self.machine.open(&goals::write(goal, &|variable| variable.to_string().into()))
    }

    fn answer_substitution(&mut self, query: &Query) -> Result<Substitution> {
        let bindings = self.machine.bindings(query);
        let mut renaming: Renaming =
            bindings.iter().filter_map(|(name, _)| Some((name.clone(), name.parse().ok()?))).collect();
        let mut names: FxHashMap<Cell, Name> =
            bindings.iter().rev().map(|(name, value)| (*value, name.clone())).collect();
        let mut substitution = Vec::new();
        for (name, value) in &bindings {
            let mut is_cyclic = false;
            let export = Export { most_parts: 2 * MOST_PARTS, ..self.machine.export() };
            let value = export.named(*value, &mut |cell| {
                is_cyclic |= cell.is_structure();
                let fresh = || {
                    let variable = self.variables.fresh("_");
                    renaming.insert(variable.to_string().into(), variable);
                    variable.to_string().into()
                };
                names.entry(cell).or_insert_with(fresh).clone()
            })?;
            if is_cyclic {
                return Err(cyclic_term());
            }
            if value != Term::Variable(name.clone()) {
                substitution.push((renaming[name], self.variables.read(&value, &mut renaming, "")?));
            }
        }
        Ok(substitution)
    }
}
