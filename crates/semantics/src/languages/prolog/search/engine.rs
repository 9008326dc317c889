//! What the rules ask of the fast engine: the clauses of a predicate, and the answers of a built-in.

use super::Search;
use crate::languages::prolog::database::{Cursor, Keys, Module, Predicate, Status};
use crate::languages::prolog::eval::{Clause, Found, Query};
use crate::languages::prolog::goals::{self, Formula, MOST_PARTS, Renaming, Substitution, parts};
use crate::languages::prolog::library;
use crate::languages::prolog::rules::{Branch, Flow, Resolvent, cyclic_term};
use crate::languages::prolog::terms::{Cell, Export, Scope};
use rustc_hash::FxHashMap;
use semlab_syntax::prolog::{NIL, Term};
use semlab_syntax::{Name, Result, limits};
use std::rc::Rc;

impl Search<'_> {
    fn predicate(&self, goal: &Formula) -> Option<&Predicate> {
        let (name, arguments) = parts(goal)?;
        self.machine.database.meaning(Cell::functor(self.machine.database.atoms.find(name)?, arguments.len()))
    }

    /// Its predicate, if the rules resolve with the clauses of that.
    pub(super) fn opened_up(&self, goal: &Formula) -> Option<&Predicate> {
        let predicate = self.predicate(goal).filter(|known| !matches!(known.status, Status::Tabled(_)))?;
        library::shows_clauses(self.machine.database, predicate).then_some(predicate)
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
        let Some(predicate) = self.opened_up(goal) else {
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
            flow = match self.machine.next_answer(&mut query)? {
                Found::Answer => {
                    let unifier = self.answer_substitution(&query)?;
                    self.follow(node, resolvent, Branch { rule: rule.clone(), unifier, goals: vec![] })?
                }
                Found::NoMore => break,
                Found::Halted => Flow::Stop,
            };
        }
        if matches!(flow, Flow::Cut(_)) && query.may_have_more() {
            self.prune(node, resolvent, &Branch { rule, unifier: vec![], goals: vec![] })?;
        }
        Ok(self.leave(node, resolvent, flow))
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
