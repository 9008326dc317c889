//! Delayed evaluation, and what is remembered of it.
//!
//! Branches share their thunks, but `amb 1 2` must not be remembered as 1 in the branch where it is 2. So a thunk
//! is overwritten only if no other branch can see it or if its evaluation asked the effects nothing. Otherwise its
//! value goes into a map that is cloned with the machine.

use super::Machine;
use crate::context::Strategy;
use crate::heap;
use crate::languages::lambda::errors;
use crate::languages::lambda::eval::code::{Image, Index, Register, Skip, UPDATE};
use crate::value::{Suspension, Thunk, Value};
use rpds::HashTrieMap;
use semlab_syntax::{Result, limits};
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

/// What all branches of a run share.
pub struct Run {
    image: Rc<Image>,
    /// Also rises with each use of a value that holds for one branch only.
    requests: Cell<u64>,
    ticks_sent: Cell<u64>,
    /// Rises whenever the thunks made so far may come to be seen by another branch.
    epoch: Cell<u64>,
    knots: RefCell<Vec<Weak<Thunk>>>,
}

impl Run {
    pub fn new(image: Rc<Image>) -> Run {
        Run { image, requests: 0.into(), ticks_sent: 0.into(), epoch: 0.into(), knots: RefCell::default() }
    }

    #[inline(always)]
    pub fn note_request(&self) {
        self.requests.update(|requests| requests + 1);
    }

    pub fn note_ticks(&self, ticks: u64) {
        self.ticks_sent.update(|sent| sent + ticks);
    }

    #[inline(always)]
    pub fn new_epoch(&self) {
        self.epoch.update(|epoch| epoch + 1);
    }

    /// A value that other branches can see may hold new thunks.
    fn publish(&self) {
        if self.epoch.get() > 0 {
            self.new_epoch();
        }
    }

    fn thunk(&self, state: Suspension) -> Rc<Thunk> {
        Rc::new(Thunk { state: state.into(), epoch: self.epoch.get() })
    }

    pub fn knot(&self) -> Value {
        let (knot, mut knots) = (self.thunk(Suspension::Running), self.knots.borrow_mut());
        if knots.len() == knots.capacity() {
            knots.retain(|knot| knot.strong_count() > 0);
            let alive = knots.len();
            knots.reserve(alive);
        }
        knots.push(Rc::downgrade(&knot));
        Value::Thunk(knot)
    }
}

/// Recursive bindings and remembered definitions form cycles, which counting references would never free.
impl Drop for Run {
    fn drop(&mut self) {
        for knot in self.knots.take().iter().filter_map(Weak::upgrade) {
            heap::release(knot.state.replace(Suspension::Running));
        }
        self.image.definitions.iter().for_each(|definition| heap::release(definition.value.take()));
    }
}

/// The values that thunks have in this branch. Each keeps its thunk, so that the address stays its own.
#[derive(Clone, Default)]
pub struct Remembered(Option<Rc<ByAddress>>);

type ByAddress = HashTrieMap<*const Thunk, (Rc<Thunk>, Value)>;

impl Remembered {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    fn get(&self, thunk: &Rc<Thunk>) -> Option<Value> {
        self.0.as_ref()?.get(&Rc::as_ptr(thunk)).map(|(_, value)| value.clone())
    }

    fn insert(&mut self, thunk: Rc<Thunk>, value: Value) {
        Rc::make_mut(self.0.get_or_insert_default()).insert_mut(Rc::as_ptr(&thunk), (thunk, value));
    }
}

impl Machine {
    /// Moves on with every request and every tick.
    pub(super) fn now(&self) -> u64 {
        self.run.requests.get() + self.run.ticks_sent.get() + self.ticks
    }

    pub(super) fn suspend(&mut self, at: Register, routine: Index, count: u32) {
        let captured = self.take_all(at, count);
        self.stack[at] = Value::Thunk(self.run.thunk(Suspension::Waiting { routine, captured }));
    }

    pub(super) fn tie(&mut self, knot: Register, from: Register) {
        if let (Value::Thunk(made), Value::Thunk(knot)) = (self.stack[from].take(), &self.stack[knot]) {
            knot.state.swap(&made.state);
        }
    }

    fn known_value(&self, thunk: &Rc<Thunk>) -> Option<Value> {
        if let Suspension::Evaluated(value) = &*thunk.state.borrow() {
            return Some(value.copy());
        }
        self.remembered.get(thunk).inspect(|_| self.run.note_request())
    }

    /// The next instruction takes the result from `free`, and is skipped if there is nothing to run.
    pub(super) fn force(&mut self, at: Register, free: Register, is_tail: bool) -> Result<()> {
        let Value::Thunk(thunk) = self.stack[at].take() else { return Ok(()) };
        if let Some(value) = self.known_value(&thunk) {
            self.stack[at].set(value);
            self.next += 1;
            return Ok(());
        }
        limits::poll()?;
        let mut state = thunk.state.borrow_mut();
        let Suspension::Waiting { routine, captured } = &*state else {
            return Err(errors::binding_needs_itself(self.place(), self.image.strategy == Strategy::Value));
        };
        let (routine, is_remembered) = (*routine, self.image.routines[*routine as usize].is_remembered);
        // The frame of an update holds the thunk and the time, below the thunk's own.
        let own = if is_remembered { free + 2 } else { free };
        let end = own + 1 + captured.len() as u32;
        self.stack.reserve(end);
        self.stack.window()[own as usize + 1..]
            .iter_mut()
            .zip(captured)
            .for_each(|(register, value)| register.assign(value));
        if !is_remembered {
            self.call(routine, free, is_tail.then_some(end));
            return Ok(());
        }
        // What it captured can be freed while it runs, unless it may have to run again.
        let may_run_again = self.image.uses_terminal && self.image.strategy == Strategy::Need;
        if thunk.epoch == self.run.epoch.get() && !may_run_again {
            *state = Suspension::Running;
        }
        drop(state);
        self.stack.push_frame(self.next, free);
        (self.stack[0], self.stack[1], self.next) =
            (Value::Thunk(thunk), Value::Int(self.now() as i64), UPDATE);
        self.call(routine, 2, None);
        Ok(())
    }

    pub(super) fn update(&mut self) {
        let (Value::Thunk(thunk), &Value::Int(began)) = (self.stack[0].take(), &self.stack[1]) else {
            return;
        };
        if self.used_terminal > began as u64 && self.image.strategy == Strategy::Need {
            return;
        }
        let value = self.stack[2].copy();
        if thunk.epoch == self.run.epoch.get() {
            thunk.state.replace(Suspension::Evaluated(value));
        } else if self.now() == began as u64 {
            thunk.state.replace(Suspension::Evaluated(value));
            self.run.publish();
        } else {
            self.remembered.insert(thunk, value);
        }
    }

    /// A definition that is entered again with no request in between would be entered for ever.
    pub(super) fn recall(&mut self, definition: Index, skip: Skip) -> Result<()> {
        let (definition, requests) = (&self.image.definitions[definition as usize], self.run.requests.get());
        if let Some(value) = &*definition.value.borrow() {
            self.stack[2] = value.clone();
            self.next += skip as usize;
        } else if definition.entered.replace(Some(requests)) == Some(requests) {
            return Err(errors::needs_itself(
                &definition.name,
                self.place(),
                self.image.strategy == Strategy::Value,
            ));
        }
        self.stack[1] = Value::Int(requests as i64);
        Ok(())
    }

    pub(super) fn remember(&mut self, definition: Index, from: Register) {
        let definition = &self.image.definitions[definition as usize];
        definition.entered.set(None);
        let made_no_request =
            matches!(self.stack[1], Value::Int(requests) if requests as u64 == self.run.requests.get());
        if self.image.strategy == Strategy::Need && made_no_request {
            definition.value.replace(Some(self.stack[from].clone()));
            self.run.publish();
        }
    }

    /// For a message: the value with the thunks that have been evaluated filled in, up to `budget` parts.
    pub(super) fn as_far_as_known(&self, value: &Value, budget: &mut u32) -> Value {
        let Some(left) = budget.checked_sub(1) else { return value.clone() };
        *budget = left;
        match value {
            Value::Thunk(thunk) => self
                .known_value(thunk)
                .map_or_else(|| value.clone(), |known| self.as_far_as_known(&known, budget)),
            Value::Cons(cell) => Value::cons(
                self.as_far_as_known(&cell.head, budget),
                self.as_far_as_known(&cell.tail, budget),
            ),
            Value::Data(data) => {
                let fields: Vec<Value> =
                    data.fields.iter().map(|field| self.as_far_as_known(field, budget)).collect();
                Value::data(data.constructor.clone(), fields)
            }
            _ => value.clone(),
        }
    }
}
