//! The standard order of terms: variables, then numbers, strings, `[]`, atoms and compound terms.

use super::heap::Visits;
use super::{Atoms, Cell, Heap, Shape};
use std::cmp::Ordering;

impl Heap {
    pub fn compare(&self, left: Cell, right: Cell, atoms: &Atoms) -> Ordering {
        if let (Some(left), Some(right)) = (left.as_small(), right.as_small()) {
            return left.cmp(&right);
        }
        let (mut pair, mut pending, mut visits) = (Some((left, right)), Vec::new(), Visits::new(self));
        while let Some((left, right)) = pair {
            if left != right {
                let order = self.compare_roots(left, right, atoms);
                if order.is_ne() {
                    return order;
                }
                if self.shape(left) == Shape::Compound && visits.is_new(left, right) {
                    pending.extend(self.arguments(left).zip(self.arguments(right)).rev());
                }
            }
            pair = pending.pop();
        }
        Ordering::Equal
    }

    fn compare_roots(&self, left: Cell, right: Cell, atoms: &Atoms) -> Ordering {
        if let (Some(left), Some(right)) = (left.as_small(), right.as_small()) {
            return left.cmp(&right);
        }
        let signature = |term| (self.key(term).arity(), term != Cell::NIL, atoms.name(self.key(term).name()));
        let integer = |term| self.as_number(term).and_then(|number| number.as_integer());
        let float = |term| self.as_number(term).and_then(|number| number.as_float()).unwrap_or_default();
        match (self.shape(left), self.shape(right)) {
            (Shape::Variable, Shape::Variable) => left.cmp(&right),
            (Shape::Integer, Shape::Integer) => integer(left).cmp(&integer(right)),
            // Of two numbers of one value, the float comes first.
            (this @ (Shape::Integer | Shape::Float), that @ (Shape::Integer | Shape::Float)) => {
                float(left).total_cmp(&float(right)).then((that as u8).cmp(&(this as u8)))
            }
            (Shape::String, Shape::String) => self.as_string(left).cmp(&self.as_string(right)),
            (Shape::Atom, Shape::Atom) | (Shape::Compound, Shape::Compound) => {
                signature(left).cmp(&signature(right))
            }
            (this, that) => (this as u8).cmp(&(that as u8)),
        }
    }
}
