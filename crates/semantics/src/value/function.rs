//! Code with the values that it captured.

use super::Value;
use crate::heap;
use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

pub struct Closure {
    /// The compiled program that it belongs to. An effect of the user's may call it from another.
    pub image: Rc<dyn Any>,
    pub routine: u32,
    /// What it captured, then the arguments that it has so far.
    pub held: Box<[Value]>,
}

impl Drop for Closure {
    fn drop(&mut self) {
        if self.held.iter().any(Value::owns_parts) {
            heap::release(std::mem::take(&mut self.held));
        }
    }
}

/// An expression that is evaluated when it is needed.
pub struct Thunk {
    pub state: RefCell<Suspension>,
    /// How often a computation had been cloned when this was made.
    pub epoch: u64,
}

pub enum Suspension {
    Waiting { routine: u32, captured: Box<[Value]> },
    Running,
    Evaluated(Value),
}

impl Drop for Thunk {
    fn drop(&mut self) {
        match std::mem::replace(self.state.get_mut(), Suspension::Running) {
            Suspension::Waiting { captured, .. } => heap::release(captured),
            Suspension::Evaluated(value) if value.owns_parts() => heap::release(value),
            _ => {}
        }
    }
}
