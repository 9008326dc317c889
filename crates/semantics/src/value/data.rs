//! Tuples and the values of `data` types.

use super::Value;
use crate::heap;
use rustc_hash::FxHashMap;
use semlab_syntax::Name;
use std::cell::RefCell;
use std::rc::Rc;

pub struct Data {
    pub constructor: Rc<Constructor>,
    pub fields: Box<[Value]>,
}

impl Drop for Data {
    fn drop(&mut self) {
        if self.fields.iter().any(Value::owns_parts) {
            heap::release(std::mem::take(&mut self.fields));
        }
    }
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Name,
    pub arity: usize,
    /// The same for the same name and arity, so a user's `Just` matches the prelude's.
    pub key: u32,
    pub type_name: Name,
    /// Its place in its type, which orders values.
    pub index: usize,
    pub notation: Notation,
}

/// How a constructor was declared, and so how it is shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notation {
    Prefix,
    /// With its precedence.
    Infix(u8),
    Record(Vec<Name>),
    Tuple,
}

thread_local! {
    static KEYS: RefCell<FxHashMap<(Name, usize), u32>> = RefCell::default();
    static TUPLES: RefCell<FxHashMap<usize, Rc<Constructor>>> = RefCell::default();
}

impl Constructor {
    pub fn new(name: Name, arity: usize, type_name: Name, index: usize, notation: Notation) -> Rc<Self> {
        let key = KEYS.with_borrow_mut(|keys| {
            let next = keys.len() as u32;
            *keys.entry((name.clone(), arity)).or_insert(next)
        });
        Rc::new(Constructor { name, arity, key, type_name, index, notation })
    }

    pub fn tuple(arity: usize) -> Rc<Self> {
        let make = || {
            let name: Name = format!("({})", ",".repeat(arity.saturating_sub(1))).into();
            Constructor::new(name.clone(), arity, name, 0, Notation::Tuple)
        };
        TUPLES.with_borrow_mut(|tuples| tuples.entry(arity).or_insert_with(make).clone())
    }

    pub fn field_index(&self, field: &str) -> Option<usize> {
        let Notation::Record(fields) = &self.notation else { return None };
        fields.iter().position(|name| **name == *field)
    }
}
