//! The order of Haskell's derived `Ord`.

use super::Value;
use semlab_syntax::{Result, limits};
use std::cmp::Ordering;

/// `None` for values that have no order: functions, `<wrong>`, two of different types.
/// Not-a-number is above everything; the comparison operators treat it apart.
pub fn compare(left: &Value, right: &Value) -> Result<Option<Ordering>> {
    let mut pending = Vec::new();
    let mut next = Some((left, right));
    while let Some((left, right)) = next {
        limits::poll()?;
        let order = left.compare_outermost(right);
        if order != Some(Ordering::Equal) {
            return Ok(order);
        }
        match (left, right) {
            (Value::Cons(a), Value::Cons(b)) => pending.extend([(&a.tail, &b.tail), (&a.head, &b.head)]),
            _ => pending.extend(left.fields_to_compare(right).rev()),
        }
        next = pending.pop();
    }
    Ok(Some(Ordering::Equal))
}

impl Value {
    /// Of two values with the same constructor. `Down` turns the order of what it holds around.
    pub fn fields_to_compare<'v>(
        &'v self,
        other: &'v Value,
    ) -> impl DoubleEndedIterator<Item = (&'v Value, &'v Value)> {
        let is_down = matches!(self, Value::Data(data) if &*data.constructor.type_name == "Down");
        let (left, right) = if is_down { (other, self) } else { (self, other) };
        left.fields().iter().zip(right.fields())
    }

    /// The order of the outermost constructors alone.
    pub fn compare_outermost(&self, other: &Value) -> Option<Ordering> {
        use Value::*;
        Some(match (self, other) {
            (Int(a), Int(b)) => a.cmp(b),
            (Int(_) | Big(_), Int(_) | Big(_)) => self.as_integer().cmp(&other.as_integer()),
            (Float(_), _) | (_, Float(_)) => {
                self.as_float()?.partial_cmp(&other.as_float()?).unwrap_or(Ordering::Greater)
            }
            (Bool(a), Bool(b)) => a.cmp(b),
            (Char(a), Char(b)) => a.cmp(b),
            (Unit, Unit) => Ordering::Equal,
            (a, b) if a.is_list() && b.is_list() => b.is_nil().cmp(&a.is_nil()),
            (Data(a), Data(b)) if a.constructor.key == b.constructor.key => Ordering::Equal,
            (Data(a), Data(b)) if a.constructor.type_name == b.constructor.type_name => {
                let (a, b) = (&a.constructor, &b.constructor);
                a.index.cmp(&b.index).then(a.key.cmp(&b.key))
            }
            (Opaque(a), Opaque(b)) if a.is_data() && b.is_data() => a.show().cmp(&b.show()),
            _ => return None,
        })
    }
}
