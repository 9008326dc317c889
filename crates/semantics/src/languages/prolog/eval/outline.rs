//! A goal such as `(member(X, L), X > 1)` that is built at run time is compiled too, as `call/1` meets it.
//!
//! Its outline, `(member(_, _), _ > _)`, becomes the body of a clause whose head takes what the holes stand for.
//! That clause serves every goal with the same outline.

use super::{Clause, Machine, Next, Outcome, compile};
use crate::languages::prolog::builtins;
use crate::languages::prolog::database::Module;
use crate::languages::prolog::terms::{Atom, Cell, Shape};
use std::rc::Rc;

/// In prefix order: a functor, or `None` for a hole.
pub type Outline = Vec<Option<Cell>>;

/// Each frame keeps the holes that are still to come, so a longer goal is left to `library/control.pl`.
const LONGEST_OUTLINE: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Goal,
    Formula,
    Data,
}

impl Machine<'_> {
    /// `None`, if `goal` is no control construct or is too long.
    pub fn call_by_outline(&mut self, goal: Cell) -> Outcome<Option<Next>> {
        if !goal.is_structure() || self.arguments_of(self.heap.key(goal)) != Part::Goal {
            return Ok(None);
        }
        let (mut outline, mut holes, mut pending) = (Outline::new(), Vec::new(), vec![(goal, Part::Goal)]);
        while let Some((term, part)) = pending.pop() {
            let (functor, inner) = match (part, self.heap.shape(term)) {
                _ if outline.len() == LONGEST_OUTLINE => return Ok(None),
                (Part::Goal, Shape::Atom) => (self.heap.functor(term), Part::Data),
                (Part::Goal, Shape::Compound) => {
                    (self.heap.functor(term), self.arguments_of(self.heap.key(term)))
                }
                (Part::Goal, shape) if shape != Shape::Variable => {
                    return Err(self.type_error("callable", goal));
                }
                (Part::Formula, Shape::Compound) => (self.heap.functor(term), Part::Formula),
                _ => (None, Part::Data),
            };
            outline.push(functor);
            match functor {
                Some(_) => pending.extend(self.heap.arguments(term).rev().map(|argument| (argument, inner))),
                None => holes.push(term),
            }
        }
        let clause = self.clause_for(outline)?;
        self.arguments = holes;
        self.run_only_clause(&clause).map(Some)
    }

    /// What the arguments of a goal with this functor are.
    fn arguments_of(&self, functor: Cell) -> Part {
        match (&**self.database.atoms.name(functor.name()), functor.arity()) {
            ("," | ";" | "|" | "->" | "*->", 2) | ("\\+", 1) => Part::Goal,
            (name, 2) if name == "is" || builtins::comparison(name).is_some() => Part::Formula,
            _ => Part::Data,
        }
    }

    fn clause_for(&mut self, outline: Outline) -> Outcome<Rc<Clause>> {
        if let Some(clause) = self.outlines.get(&outline) {
            return Ok(clause.clone());
        }
        let holes: Vec<Cell> =
            outline.iter().filter(|part| part.is_none()).map(|_| self.heap.variable()).collect();
        let head = self.heap.compound(Atom::TRUE, &holes);
        let body = self.fill(&mut outline.iter().copied(), &mut holes.into_iter());
        let clause = Rc::new(compile(self, Module::User, head, body)?);
        self.outlines.insert(outline, clause.clone());
        Ok(clause)
    }

    fn fill(
        &mut self,
        outline: &mut impl Iterator<Item = Option<Cell>>,
        holes: &mut impl Iterator<Item = Cell>,
    ) -> Cell {
        let Some(functor) = outline.next().flatten() else { return holes.next().unwrap_or(Cell::NIL) };
        let arguments: Vec<Cell> = (0..functor.arity()).map(|_| self.fill(outline, holes)).collect();
        self.heap.compound(functor.name(), &arguments)
    }
}
