//! The values that all languages and effects share.

mod compare;
mod data;
mod function;
mod read;
mod show;

pub use compare::compare;
pub use data::{Constructor, Data, Notation};
pub use function::{Closure, Suspension, Thunk};
pub use read::read;
pub use show::show_float;

use crate::fault::Fault;
use crate::heap;
use dashu_int::IBig;
use semlab_syntax::lambda::ast::Literal;
use std::any::Any;
use std::rc::Rc;

/// Two words. What fits in one needs no allocation.
#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Unit,
    Int(i64),
    Float(f64),
    Bool(bool),
    Char(char),
    Nil,
    /// An empty list that is known to be a string.
    EmptyString,
    /// Never one that fits in an `Int`.
    Big(Rc<IBig>),
    Cons(Rc<Cons>),
    /// A tuple, or a value of a `data` type.
    Data(Rc<Data>),
    /// `<wrong>`: a fault that no effect took.
    Wrong(Rc<Fault>),
    Function(Rc<Closure>),
    /// Only inside the evaluator of `lambda`. Requests and answers hold none.
    Thunk(Rc<Thunk>),
    Opaque(Rc<Box<dyn Opaque>>),
}

pub struct Cons {
    pub head: Value,
    pub tail: Value,
}

impl Drop for Cons {
    #[inline]
    fn drop(&mut self) {
        if self.head.owns_parts() || self.tail.owns_parts() {
            heap::release((self.head.take(), self.tail.take()));
        }
    }
}

/// A value that only its maker can look into: a store, a continuation.
pub trait Opaque: Any {
    fn show(&self) -> String {
        "<function>".to_owned()
    }

    /// Whether two that are shown alike are equal.
    fn is_data(&self) -> bool {
        false
    }
}

impl Value {
    pub fn cons(head: Value, tail: Value) -> Value {
        Value::Cons(Rc::new(Cons { head, tail }))
    }

    pub fn list(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
        items.into_iter().rfold(Value::Nil, |tail, head| Value::cons(head, tail))
    }

    /// A list of characters.
    pub fn string(text: &str) -> Value {
        text.chars().rfold(Value::EmptyString, |tail, c| Value::cons(Value::Char(c), tail))
    }

    pub fn data(constructor: Rc<Constructor>, fields: impl Into<Box<[Value]>>) -> Value {
        Value::Data(Rc::new(Data { constructor, fields: fields.into() }))
    }

    pub fn tuple(fields: impl Into<Box<[Value]>>) -> Value {
        let fields = fields.into();
        Value::data(Constructor::tuple(fields.len()), fields)
    }

    pub fn opaque(inside: impl Opaque) -> Value {
        Value::Opaque(Rc::new(Box::new(inside)))
    }

    pub fn as_opaque<T: Opaque>(&self) -> Option<&T> {
        let Value::Opaque(inside) = self else { return None };
        (&***inside as &dyn Any).downcast_ref()
    }

    pub fn as_integer(&self) -> Option<IBig> {
        match self {
            Value::Int(small) => Some(IBig::from(*small)),
            Value::Big(big) => Some(IBig::clone(big)),
            _ => None,
        }
    }

    pub fn as_float(&self) -> Option<f64> {
        match self {
            Value::Int(small) => Some(*small as f64),
            Value::Big(big) => Some(big.to_f64().value()),
            Value::Float(float) => Some(*float),
            _ => None,
        }
    }

    /// The text of a list of characters.
    pub fn as_string(&self) -> Option<String> {
        let (mut text, mut rest) = (String::new(), self);
        while let Value::Cons(cell) = rest {
            let Value::Char(c) = cell.head else { return None };
            text.push(c);
            rest = &cell.tail;
        }
        rest.is_nil().then_some(text)
    }

    /// The elements of a list; none of anything else.
    pub fn elements(&self) -> impl Iterator<Item = &Value> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Value::Cons(cell) = rest else { return None };
            rest = &cell.tail;
            Some(&cell.head)
        })
    }

    /// The fields of a tuple or a constructor; none of anything else.
    pub fn fields(&self) -> &[Value] {
        if let Value::Data(data) = self { &data.fields } else { &[] }
    }

    pub fn is_nil(&self) -> bool {
        matches!(self, Value::Nil | Value::EmptyString)
    }

    pub fn is_list(&self) -> bool {
        self.is_nil() || matches!(self, Value::Cons(_))
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Value::Int(_) | Value::Big(_) | Value::Float(_))
    }

    /// Whether dropping it has any work to do.
    #[inline(always)]
    pub fn owns_parts(&self) -> bool {
        use Value::*;
        !matches!(self, Unit | Int(_) | Float(_) | Bool(_) | Char(_) | Nil | EmptyString)
    }

    #[inline(always)]
    pub fn take(&mut self) -> Value {
        std::mem::take(self)
    }

    /// `*self = value`, without the call to drop in the usual case. For the inner loops of evaluators.
    #[inline(always)]
    pub fn set(&mut self, value: Value) {
        if self.owns_parts() {
            drop(std::mem::replace(self, value));
        } else {
            std::mem::forget(std::mem::replace(self, value));
        }
    }

    #[inline(always)]
    pub fn set_integer(&mut self, integer: i64) {
        match self {
            Value::Int(old) => *old = integer,
            _ => self.set(Value::Int(integer)),
        }
    }

    /// `*self = other.clone()`
    #[inline(always)]
    pub fn assign(&mut self, other: &Value) {
        match other {
            Value::Int(small) => self.set_integer(*small),
            Value::Unit => self.set(Value::Unit),
            _ => self.set(other.clone()),
        }
    }

    /// Lets go of its parts, if it has any.
    #[inline(always)]
    pub fn clear(&mut self) {
        if self.owns_parts() {
            drop(self.take());
        }
    }

    /// `clone`, with integers first. For the inner loops of evaluators.
    #[inline(always)]
    pub fn copy(&self) -> Value {
        if let Value::Int(small) = self { Value::Int(*small) } else { self.clone() }
    }

    /// The fault behind the first `<wrong>` in it.
    pub fn fault(&self) -> Option<&Rc<Fault>> {
        let mut pending = if self.owns_parts() { vec![self] } else { vec![] };
        while let Some(value) = pending.pop() {
            match value {
                Value::Wrong(fault) => return Some(fault),
                Value::Cons(cell) => pending.extend([&cell.tail, &cell.head]),
                Value::Data(data) if !semlab_syntax::limits::alarmed() => {
                    pending.extend(data.fields.iter().rev())
                }
                _ => {}
            }
        }
        None
    }
}

impl From<IBig> for Value {
    fn from(number: IBig) -> Value {
        i64::try_from(&number).map_or_else(|_| Value::Big(Rc::new(number)), Value::Int)
    }
}

impl From<&Literal> for Value {
    fn from(literal: &Literal) -> Value {
        match literal {
            Literal::Integer(integer) => integer.clone().into(),
            Literal::Float(float) => Value::Float(*float),
            Literal::Char(c) => Value::Char(*c),
            Literal::String(text) => Value::string(text),
        }
    }
}

impl From<usize> for Value {
    fn from(number: usize) -> Value {
        i64::try_from(number).map_or_else(|_| IBig::from(number).into(), Value::Int)
    }
}

impl std::fmt::Debug for Value {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.brief())
    }
}
