//! Calls: of known routines, of function values, and out of the image.

use super::Machine;
use super::fast::{must_pause, slide};
use crate::computation::{Request, Signal};
use crate::effects::cont::JUMP;
use crate::fault::Fault;
use crate::languages::lambda::eval::code::{Image, Index, Register, SWITCH_BACK};
use crate::value::{Closure, Value};
use semlab_syntax::{Result, limits};
use std::rc::Rc;

impl Machine {
    /// Starts a routine whose arguments are in the registers after `at`.
    /// For a tail call, `replaces` is how many registers the caller has used.
    pub(super) fn call(&mut self, routine: Index, at: Register, replaces: Option<u32>) {
        let routine = self.image.routines[routine as usize];
        match replaces {
            Some(used) => slide(self.stack.window(), at, routine.arity + routine.captured, used),
            None => self.stack.push_frame(self.next, at),
        }
        self.stack.reserve(routine.registers);
        self.next = routine.entry as usize;
    }

    pub(super) fn call_known(
        &mut self,
        routine: Index,
        at: Register,
        cost: u8,
        replaces: Option<u32>,
    ) -> Result<Option<Signal>> {
        self.ticks += u64::from(cost);
        self.call(routine, at, replaces);
        self.pause()
    }

    /// Every loop passes through a call, so this is where a run can be stopped.
    fn pause(&mut self) -> Result<Option<Signal>> {
        if !must_pause(self.ticks) {
            return Ok(None);
        }
        limits::poll()?;
        Ok(Some(self.send_ticks()))
    }

    pub(super) fn apply(
        &mut self,
        at: Register,
        arguments: Register,
        count: u32,
        counted: bool,
        is_tail: bool,
    ) -> Result<Option<Signal>> {
        let function = self.stack[at].take();
        match &function {
            Value::Function(closure)
                if std::ptr::addr_eq(Rc::as_ptr(&closure.image), Rc::as_ptr(&self.image)) =>
            {
                let passed = self.apply_closure(closure, at, arguments..arguments + count, is_tail);
                if counted && !self.image.routines[closure.routine as usize].is_free {
                    self.ticks += u64::from(passed);
                }
            }
            Value::Function(_) | Value::Opaque(_) if !matches!(&function, Value::Opaque(inside) if inside.is_data()) =>
            {
                self.ticks += u64::from(counted);
                self.stack.reserve(at + 3);
                self.stack[at + 2] = self.stack[arguments].take();
                self.stack[at + 1] = function;
                self.call(self.image.call_outside, at, None);
            }
            _ => {
                let fault = Fault::expected("function", &[&self.as_far_as_known(&function, &mut 100)]);
                return Ok(Some(self.fault(fault, at)));
            }
        }
        self.pause()
    }

    /// Gives how many of the arguments it took.
    fn apply_closure(
        &mut self,
        closure: &Closure,
        at: Register,
        arguments: std::ops::Range<Register>,
        is_tail: bool,
    ) -> u32 {
        let routine = self.image.routines[closure.routine as usize];
        let (captured, earlier) = closure.held.split_at(routine.captured as usize);
        let (missing, offered) = (routine.arity - earlier.len() as u32, arguments.len() as u32);
        let passed = missing.min(offered);
        self.next += passed as usize - 1;
        if passed < missing {
            let new = self.stack.window()[arguments.start as usize..arguments.end as usize]
                .iter_mut()
                .map(Value::take);
            let held = closure.held.iter().cloned().chain(new).collect();
            self.stack[at] = self.closure(closure.routine, held);
            return passed;
        }
        let end = at + 1 + routine.arity + routine.captured;
        self.stack.reserve(end);
        for index in 0..passed {
            let argument = self.stack[arguments.start + index].take();
            self.stack[at + 1 + earlier.len() as u32 + index].set(argument);
        }
        let (parameters, rest) = self.stack.window()[at as usize + 1..].split_at_mut(routine.arity as usize);
        parameters
            .iter_mut()
            .zip(earlier)
            .chain(rest.iter_mut().zip(captured))
            .for_each(|(register, value)| register.assign(value));
        self.call(closure.routine, at, (is_tail && passed == offered).then_some(end));
        passed
    }

    /// A function of another image runs there, above a frame that switches back. Anything else is a continuation.
    pub(super) fn apply_outside(&mut self, at: Register) -> Option<Signal> {
        let (function, argument) = (self.stack[at].take(), self.stack[at + 1].take());
        let other = match &function {
            Value::Function(closure) => closure.image.clone().downcast::<Image>().ok(),
            _ => None,
        };
        let Some(other) = other else {
            return Some(self.ask(Request::new(&JUMP, Value::tuple([function, argument]), self.place()), at));
        };
        self.outer_images.push(std::mem::replace(&mut self.image, other));
        self.stack.push_frame(self.next, at);
        self.stack.reserve(4);
        (self.stack[2], self.stack[3], self.next) = (function, argument, SWITCH_BACK);
        self.call(self.image.answer_outside, 1, None);
        None
    }

    pub(super) fn switch_back(&mut self) {
        if let Some(outer) = self.outer_images.top() {
            self.image = outer.clone();
        }
        self.outer_images.pop();
    }
}
