//! The primitives with which the prelude takes any value apart.

use crate::value::Value;

pub fn has_type(value: &Value, name: &Value) -> Value {
    Value::Bool(
        matches!(value, Value::Data(data) if name.as_string().as_deref() == Some(&data.constructor.type_name)),
    )
}

pub fn parts_to_compare(left: &Value, right: &Value) -> Value {
    Value::list(left.fields_to_compare(right).map(|(a, b)| Value::tuple([a.clone(), b.clone()])))
}

pub fn with_parts(like: &Value, parts: &Value) -> Value {
    let Value::Data(data) = like else { return like.clone() };
    Value::data(data.constructor.clone(), parts.elements().cloned().collect::<Vec<_>>())
}
