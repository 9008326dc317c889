//! What the built-ins share: reading an argument of an expected type, and making a result.

use crate::languages::prolog::database::Module;
use crate::languages::prolog::eval::{Machine, Next, Outcome};
use crate::languages::prolog::terms::{Cell, Export, Shape};
use semlab_syntax::{Name, limits};

impl Machine<'_> {
    pub fn atom(&mut self, name: &str) -> Cell {
        Cell::atom(self.database.atoms.intern(name))
    }

    pub fn term(&mut self, name: &str, arguments: &[Cell]) -> Cell {
        self.heap.compound(self.database.atoms.intern(name), arguments)
    }

    /// `name/arity`.
    pub fn indicator(&mut self, functor: Cell) -> Cell {
        self.term("/", &[Cell::atom(functor.name()), Cell::count(functor.arity())])
    }

    /// The name and the arguments. What has no name gets an empty one.
    pub fn parts(&self, term: Cell) -> (Name, Vec<Cell>) {
        match self.heap.functor(term) {
            Some(functor) => {
                (self.database.atoms.name(functor.name()).clone(), self.heap.arguments(term).collect())
            }
            None => Default::default(),
        }
    }

    pub fn export(&self) -> Export<'_> {
        Export::whole(&self.heap, &self.database.atoms)
    }

    pub fn library_call(&mut self, name: &str, arguments: &[Cell]) -> Next {
        let functor = Cell::functor(self.database.atoms.intern(name), arguments.len());
        self.arguments.clear();
        self.arguments.extend(arguments);
        Next::Call(self.database.link(Module::Library, functor))
    }

    /// The functor of a goal or a head.
    pub fn callable(&mut self, term: Cell) -> Outcome<Cell> {
        self.heap.functor(term).ok_or_else(|| self.type_error("callable", term))
    }

    pub(super) fn unify(&mut self, left: Cell, right: Cell) -> Outcome {
        Ok(self.heap.unify(left, right))
    }

    pub(super) fn unify_list(&mut self, list: Cell, items: &[Cell]) -> Outcome {
        let made = self.heap.list(items);
        self.unify(list, made)
    }

    pub(super) fn has_shape(&self, term: Cell, shapes: &[Shape]) -> Outcome {
        Ok(shapes.contains(&self.heap.shape(term)))
    }

    pub(super) fn name(&mut self, term: Cell) -> Outcome<Name> {
        let name = term.as_atom().map(|atom| self.database.atoms.name(atom).clone());
        name.ok_or_else(|| self.type_error("atom", term))
    }

    pub(super) fn integer(&mut self, term: Cell) -> Outcome<i64> {
        term.as_small().ok_or_else(|| match self.heap.shape(term) {
            Shape::Integer => limits::out_of_memory().into(),
            _ => self.type_error("integer", term),
        })
    }

    /// A number of things to make, which must fit in memory.
    pub(super) fn count(&mut self, term: Cell) -> Outcome<usize> {
        let count = usize::try_from(self.integer(term)?)
            .map_err(|_| self.domain_error("not_less_than_zero", term))?;
        limits::reserve(count.saturating_mul(size_of::<Cell>()))?;
        Ok(count)
    }

    pub(super) fn list(&mut self, term: Cell) -> Outcome<Vec<Cell>> {
        match self.heap.elements(term) {
            (elements, Cell::NIL) => Ok(elements),
            (_, tail) if tail.is_variable() => Err(self.unbound()),
            _ => Err(self.type_error("list", term)),
        }
    }
}
