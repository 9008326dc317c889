//! From the parser's terms to the heap, and back for the printer.

use super::{Atoms, Cell, Heap, Shape};
use crate::heap;
use crate::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};
use semlab_syntax::prolog::Term;
use semlab_syntax::{Name, Result, limits};

/// The named variables of a term.
#[derive(Default)]
pub struct Scope {
    /// In the order in which they first occur.
    pub variables: Vec<(Name, Cell)>,
    by_name: FxHashMap<Name, Cell>,
}

impl Heap {
    pub fn import(&mut self, term: &Term, atoms: &mut Atoms, scope: &mut Scope) -> Result<Cell> {
        let root = self.variable();
        let mut holes = vec![(root, term)];
        while let Some((hole, term)) = holes.pop() {
            limits::poll()?;
            let cell = match term {
                Term::Variable(name) if &**name == "_" => hole,
                Term::Variable(name) => *scope.by_name.entry(name.clone()).or_insert_with(|| {
                    scope.variables.push((name.clone(), hole));
                    hole
                }),
                Term::Atom(name) => Cell::atom(atoms.intern(name)),
                Term::Integer(integer) => self.number(&integer.clone().into()),
                Term::Float(float) => self.number(&Value::Float(*float)),
                Term::String(text) => self.string(text),
                Term::Compound(compound) => {
                    let structure = Cell::structure(self.cells.len());
                    self.cells.push(Cell::functor(atoms.intern(&compound.name), compound.arguments.len()));
                    let first = holes.len();
                    holes.extend(compound.arguments.iter().map(|argument| (self.variable(), argument)));
                    holes[first..].reverse();
                    structure
                }
            };
            self.cells[hole.index()] = cell;
        }
        Ok(self.resolve(root))
    }
}

/// How much of a term to take off the heap. What is left out becomes `...`.
#[derive(Clone, Copy)]
pub struct Export<'a> {
    pub heap: &'a Heap,
    pub atoms: &'a Atoms,
    pub longest_list: usize,
    pub most_parts: usize,
    /// Whether `'$VAR'(1)` is the variable `B`.
    pub names_numbered: bool,
}

enum Task {
    /// With the number of list elements before it.
    Enter(Cell, usize),
    Finish(Cell),
}

impl<'a> Export<'a> {
    pub fn whole(heap: &'a Heap, atoms: &'a Atoms) -> Self {
        Export { heap, atoms, longest_list: usize::MAX, most_parts: usize::MAX, names_numbered: false }
    }

    /// Variables are named by their addresses.
    pub fn term(self, term: Cell) -> Result<Term> {
        self.named(term, &mut |cell| {
            if cell.is_variable() { format!("_{}", cell.index()).into() } else { "...".into() }
        })
    }

    /// Variables that occur once are `_`, and the others are `A`, `B` and so on, after `prefix`.
    pub fn readable(self, term: Cell, prefix: &str) -> Result<Term> {
        Ok(self.lettered(&[term], prefix, FxHashMap::default())?.swap_remove(0))
    }

    /// The same for several terms, some of whose variables have names already.
    pub fn lettered(
        self,
        terms: &[Cell],
        prefix: &str,
        mut known: FxHashMap<Cell, Name>,
    ) -> Result<Vec<Term>> {
        let (mut met, mut repeated) = (FxHashSet::default(), FxHashSet::default());
        for term in terms {
            self.named(*term, &mut |cell| {
                if !met.insert(cell) {
                    repeated.insert(cell);
                }
                "_".into()
            })?;
        }
        let taken: FxHashSet<Name> = known.values().cloned().collect();
        let mut unused = (0..)
            .map(|number| format!("{prefix}{}", letter(number)).into())
            .filter(|name| !taken.contains(name));
        let mut name = |cell: Cell| {
            let new_name = || match cell.is_variable() {
                true if repeated.contains(&cell) => unused.next().unwrap_or_default(),
                true => "_".into(),
                false => "...".into(),
            };
            known.entry(cell).or_insert_with(new_name).clone()
        };
        terms.iter().map(|term| self.named(*term, &mut name)).collect()
    }

    /// `name` names each variable, and each structure where it occurs inside itself.
    pub fn named(self, term: Cell, name: &mut dyn FnMut(Cell) -> Name) -> Result<Term> {
        let (mut tasks, mut done, mut open) = (vec![Task::Enter(term, 0)], Vec::new(), FxHashSet::default());
        let mut parts = 0;
        while let Some(task) = tasks.pop() {
            if let Err(alarm) = limits::poll() {
                heap::release(done);
                return Err(alarm);
            }
            parts += 1;
            match task {
                Task::Enter(term, before) => {
                    let is_list = self.heap.key(term) == Cell::CONS;
                    if term.is_variable() || open.contains(&term) {
                        done.push(Term::Variable(name(term)));
                    } else if let Some(leaf) = self.leaf(term) {
                        done.push(leaf);
                    } else if parts > self.most_parts || (is_list && before >= self.longest_list) {
                        done.push(Term::atom("..."));
                    } else {
                        open.insert(term);
                        tasks.push(Task::Finish(term));
                        for (position, argument) in self.heap.arguments(term).enumerate().rev() {
                            tasks.push(Task::Enter(
                                argument,
                                if is_list && position == 1 { before + 1 } else { 0 },
                            ));
                        }
                    }
                }
                Task::Finish(term) => {
                    open.remove(&term);
                    let functor = self.heap.key(term);
                    let arguments = done.split_off(done.len() - functor.arity());
                    done.push(Term::compound(self.atoms.name(functor.name()).clone(), arguments));
                }
            }
        }
        Ok(done.swap_remove(0))
    }

    fn leaf(self, term: Cell) -> Option<Term> {
        let key = self.heap.key(term);
        match self.heap.shape(term) {
            Shape::Atom => Some(Term::Atom(self.atoms.name(key.name()).clone())),
            Shape::Integer => self.heap.as_number(term)?.as_integer().map(Term::Integer),
            Shape::Float => self.heap.as_number(term)?.as_float().map(Term::Float),
            Shape::String => self.heap.as_string(term).map(|text| Term::String(text.into())),
            Shape::Compound
                if self.names_numbered && key.arity() == 1 && &**self.atoms.name(key.name()) == "$VAR" =>
            {
                let number = usize::try_from(self.heap.argument(term, 0).as_small()?).ok()?;
                Some(Term::Variable(letter(number).into()))
            }
            Shape::Compound | Shape::Variable => None,
        }
    }
}

/// `A` to `Z`, then `A1`.
fn letter(number: usize) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) }
}
