//! The instructions that build values and take them apart. They need nothing of the machine but its registers.

use crate::languages::lambda::eval::code::{Image, Instruction, Instruction::*, Register};
use crate::value::{Suspension, Value};

/// Gives how many instructions to skip, or `None`, with nothing done, if the machine is needed after all.
#[inline(never)]
pub fn shape(instruction: &Instruction, window: &mut [Value], image: &Image) -> Option<u32> {
    match *instruction {
        Constant { to, constant } => window[to as usize].assign(&image.constants[constant as usize]),
        Cons { at } => {
            let cell = Value::cons(window[at as usize].take(), window[at as usize + 1].take());
            window[at as usize].set(cell);
        }
        Construct { at, constructor } => {
            let constructor = &image.constructors[constructor as usize];
            let fields = take_all(window, at, constructor.arity as u32);
            window[at as usize].set(Value::data(constructor.clone(), fields));
        }
        Unpack { subject, parts, .. } => {
            let Value::Data(data) = window[subject as usize].clone() else { return Some(0) };
            window[parts as usize..]
                .iter_mut()
                .zip(&data.fields)
                .for_each(|(part, field)| part.assign(field));
        }
        UnlessCompound { at, skip } => {
            let is_compound = |value: &Value| matches!(value, Value::Cons(_)) || !value.fields().is_empty();
            return Some(if window[at as usize..][..2].iter().all(is_compound) { 0 } else { skip });
        }
        Force { at, .. } => {
            let value = evaluated(&window[at as usize])?;
            window[at as usize].set(value);
            return Some(1);
        }
        Speculate { operator, at, skip } => {
            let small = |value| if let Value::Int(small) = evaluated(value)? { Some(small) } else { None };
            let operands = small(&window[at as usize]).zip(small(&window[at as usize + 1]));
            window[at as usize + 1].clear();
            if let Some(result) = operands.and_then(|(left, right)| operator.small(left, right)) {
                window[at as usize].set_integer(result);
                return Some(skip);
            }
        }
        _ => return None,
    }
    Some(0)
}

/// The value itself, or that which its thunk has for every branch.
#[inline(always)]
fn evaluated(value: &Value) -> Option<Value> {
    let Value::Thunk(thunk) = value else { return Some(value.copy()) };
    if let Suspension::Evaluated(value) = &*thunk.state.borrow() { Some(value.copy()) } else { None }
}

#[inline(always)]
pub fn take_all(window: &mut [Value], first: Register, count: u32) -> Box<[Value]> {
    window[first as usize..][..count as usize].iter_mut().map(Value::take).collect()
}
