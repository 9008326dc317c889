//! Unification in place, the trail that undoes it, and `dif/2`.

use super::heap::Visits;
use super::{Atom, Cell, Heap};

/// `'$watched'(Variable, Constraints)` holds a variable on which a `dif/2` waits.
const WATCHED: Cell = Cell::functor(Atom::WATCHED, 2);

impl Heap {
    /// Fails only at the occurs check.
    #[inline(always)]
    pub fn bind(&mut self, variable: Cell, value: Cell) -> bool {
        if self.is_careful && !self.may_bind(variable, value) {
            return false;
        }
        self.assign(variable, value);
        true
    }

    #[inline(always)]
    fn assign(&mut self, variable: Cell, value: Cell) {
        self.cells[variable.index()] = value;
        if variable.index() < self.boundary {
            self.trail.push(variable.index());
        }
    }

    #[cold]
    fn may_bind(&mut self, variable: Cell, value: Cell) -> bool {
        self.woken.extend(self.watcher(variable.index()).map(|watcher| self.argument(watcher, 1)));
        !(self.occurs_check && value.is_structure() && self.variables(value).contains(&variable))
    }

    #[inline(always)]
    pub fn undo_to(&mut self, trail_length: usize) {
        for &address in &self.trail[trail_length..] {
            self.cells[address] = Cell::reference(address);
        }
        self.trail.truncate(trail_length);
        self.woken.clear();
    }

    /// A failure may leave bindings, for backtracking to undo.
    #[inline]
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (self.resolve(left), self.resolve(right));
        if left.is_structure() && right.is_structure() {
            self.unify_structures(left, right)
        } else {
            self.unify_leaves(left, right)
        }
    }

    /// With the occurs check, whatever the setting.
    pub fn unify_finitely(&mut self, left: Cell, right: Cell) -> bool {
        let settings = (self.occurs_check, self.is_careful);
        (self.occurs_check, self.is_careful) = (true, true);
        let unifies = self.unify(left, right);
        (self.occurs_check, self.is_careful) = settings;
        unifies
    }

    #[inline(always)]
    fn unify_leaves(&mut self, left: Cell, right: Cell) -> bool {
        match (left.is_variable(), right.is_variable()) {
            _ if left == right => true,
            // The newer of two variables is less likely to need the trail.
            (true, true) => self.bind(left.max(right), left.min(right)),
            (true, false) => self.bind(left, right),
            (false, true) => self.bind(right, left),
            (false, false) => false,
        }
    }

    fn unify_structures(&mut self, left: Cell, right: Cell) -> bool {
        let mut visits = Visits::new(self);
        self.unsolved.clear();
        self.unsolved.push((left, right));
        while let Some((left, right)) = self.unsolved.pop() {
            if self.key(left) != self.key(right) {
                return false;
            }
            if left == right || !visits.is_new(left, right) {
                continue;
            }
            for position in (0..self.key(left).arity()).rev() {
                let (left, right) = (self.argument(left, position), self.argument(right, position));
                if left.is_structure() && right.is_structure() {
                    self.unsolved.push((left, right));
                } else if !self.unify_leaves(left, right) {
                    return false;
                }
            }
        }
        true
    }

    /// Binds nothing.
    pub fn are_unifiable(&mut self, left: Cell, right: Cell) -> bool {
        self.tentatively(|heap, _| heap.unify(left, right) && heap.constraints_hold())
    }

    /// Undoes the bindings that `attempt` makes. It is told where they start on the trail.
    fn tentatively<T>(&mut self, attempt: impl FnOnce(&mut Heap, usize) -> T) -> T {
        let (boundary, start) = (std::mem::replace(&mut self.boundary, usize::MAX), self.trail.len());
        let woken = std::mem::take(&mut self.woken);
        let outcome = attempt(self, start);
        self.undo_to(start);
        (self.boundary, self.woken) = (boundary, woken);
        outcome
    }

    /// `dif/2`: fails if the terms are the same, and waits if they may yet become so.
    pub fn keep_different(&mut self, left: Cell, right: Cell) -> bool {
        let first_binding = self.tentatively(|heap, start| {
            let unifies = heap.unify(left, right);
            unifies.then(|| {
                heap.trail.get(start).map(|&address| [Cell::reference(address), heap.cells[address]])
            })
        });
        match first_binding {
            None => true,
            Some(None) => false,
            // They stay different until one side of this binding is bound.
            Some(Some(sides)) => {
                let is_spent = self.variable();
                let constraint = self.compound(Atom::WATCHED, &[left, right, is_spent]);
                sides
                    .into_iter()
                    .filter(|side| side.is_variable())
                    .for_each(|side| self.watch(side, constraint));
                true
            }
        }
    }

    fn watch(&mut self, variable: Cell, constraint: Cell) {
        let others = self.watcher(variable.index()).map_or(Cell::NIL, |watcher| self.argument(watcher, 1));
        let constraints = self.compound(Atom::CONS, &[constraint, others]);
        let watched = Cell::reference(self.cells.len() + 1);
        self.compound(Atom::WATCHED, &[watched, constraints]);
        self.assign(variable, watched);
        self.is_careful = true;
    }

    /// The structure that holds the variable at `address`, if it is watched.
    pub fn watcher(&self, address: usize) -> Option<Cell> {
        let before = address.checked_sub(1)?;
        (self.cells[before] == WATCHED).then_some(Cell::structure(before))
    }

    /// Whether every `dif/2` survives the bindings just made.
    #[inline(always)]
    pub fn constraints_hold(&mut self) -> bool {
        self.woken.is_empty() || self.check_woken()
    }

    #[cold]
    fn check_woken(&mut self) -> bool {
        while let Some(constraints) = self.woken.pop() {
            for constraint in self.elements(constraints).0 {
                let [left, right, is_spent] = [0, 1, 2].map(|position| self.argument(constraint, position));
                if is_spent.is_variable() {
                    self.assign(is_spent, Cell::TRUE);
                    if !self.keep_different(left, right) {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// The two sides of each `dif/2` that waits on a variable of `term`, the oldest first.
    pub fn waiting_differences(&self, term: Cell) -> Vec<[Cell; 2]> {
        if !self.is_careful {
            return vec![];
        }
        let watchers = self.variables(term).into_iter().filter_map(|variable| self.watcher(variable.index()));
        let mut constraints: Vec<Cell> =
            watchers.flat_map(|watcher| self.elements(self.argument(watcher, 1)).0).collect();
        constraints.retain(|constraint| self.argument(*constraint, 2).is_variable());
        constraints.sort();
        constraints.dedup();
        constraints.into_iter().map(|constraint| [0, 1].map(|side| self.argument(constraint, side))).collect()
    }
}
