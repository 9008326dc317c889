//! What each instruction does where the inner loop leaves off.

use super::fast::leave;
use super::{Machine, data};
use crate::answer::Answer;
use crate::arithmetic::{Arithmetic, Computed};
use crate::computation::{Manner, Request, Signal};
use crate::effects::reader::LOCAL;
use crate::fault::Fault;
use crate::languages::lambda::errors;
use crate::languages::lambda::eval::code::{Index, Instruction, Mistake, Register, WRONG_TEST};
use crate::languages::lambda::primitives::negated;
use crate::value::{Closure, Value};
use semlab_syntax::Result;
use std::cmp::Ordering;
use std::rc::Rc;

impl Machine {
    /// Gives a signal if the machine stops.
    #[inline(never)]
    pub(super) fn execute(&mut self, instruction: Instruction) -> Result<Option<Signal>> {
        use Instruction::*;
        match instruction {
            Add { cost, to, left, right } => {
                return self.calculate(Arithmetic::Add, left, self.stack[right].copy(), to, cost);
            }
            Multiply { cost, to, left, right } => {
                return self.calculate(Arithmetic::Multiply, left, self.stack[right].copy(), to, cost);
            }
            AddInteger { cost, to, left, right } => {
                return self.calculate(Arithmetic::Add, left, Value::Int(right.into()), to, cost);
            }
            SubtractInteger { cost, to, left, right } => {
                return self.calculate(Arithmetic::Subtract, left, Value::Int(right.into()), to, cost);
            }
            Calculate { cost, operator, to, left, right } => {
                return self.calculate(operator, left, self.stack[right].copy(), to, cost);
            }
            Compare { cost, operator, to, left, right } => {
                let result = operator.apply(&self.stack[left], &self.stack[right])?;
                return Ok(self.produce(result, to, cost));
            }
            Negate { cost, at } => return Ok(self.produce(negated(&self.stack[at]), at, cost)),
            Primitive { arity, at, primitive } => {
                let arguments = &mut self.stack.window()[at as usize..][..arity.into()];
                let result = self.image.primitives[primitive as usize](arguments, &self.image.data_types)?;
                arguments.iter_mut().for_each(Value::clear);
                return Ok(self.produce(result, at, 0));
            }

            Branch { skip, .. } => self.next += skip as usize - WRONG_TEST,
            MatchConstant { subject, constant, skip } => {
                let order =
                    crate::value::compare(&self.stack[subject], &self.image.constants[constant as usize])?;
                if order != Some(Ordering::Equal) {
                    self.next += skip as usize;
                }
            }

            Closure { at, routine, count } => {
                let held = self.take_all(at, count);
                self.stack[at] = self.closure(routine, held);
            }
            Suspend { at, routine, count } => self.suspend(at, routine, count),
            Knot { to } => self.stack[to] = self.run.knot(),
            Tie { knot, from } => self.tie(knot, from),

            Call { cost, at, routine } => return self.call_known(routine, at, cost, None),
            TailCall { cost, at, routine, used } => return self.call_known(routine, at, cost, Some(used)),
            Apply { counted, is_tail, at, arguments, count } => {
                return self.apply(at, arguments, count, counted, is_tail);
            }
            ApplyOutside { at } => return Ok(self.apply_outside(at)),
            Force { is_tail, at, free } => self.force(at, free, is_tail)?,
            Return { from, used } => {
                leave(self.stack.window(), from, used);
                self.next = self.stack.pop_frame().unwrap_or(self.next);
                self.stack.reserve(self.image.windows[self.next]);
            }
            Recall { definition, skip } => self.recall(definition, skip)?,
            Remember { definition, from } => self.remember(definition, from),
            Update => self.update(),
            SwitchBack => self.switch_back(),

            Leave { at, operation } => {
                let manner =
                    if self.remembered.is_empty() { Manner::LeavingNoTrace } else { Manner::Leaving };
                let request = crate::computation::Request::new(
                    self.image.operations[operation as usize],
                    self.stack[at].take(),
                    self.place(),
                );
                return Ok(Some(self.ask(request.with(manner), at)));
            }
            Fault { at, mistake, count } => {
                let fault = self.blame(mistake, at, count)?;
                return Ok(Some(self.fault(fault, at)));
            }
            NoteBound { at } => self.has_bound_container |= errors::is_container(&self.stack[at]),
            Refine { at } => {
                self.stack[at] =
                    self.image.annotations.refine(self.image.spans[self.next - 1], self.stack[at].take())?;
            }
            Finish { at } => {
                let answer = Answer::of(self.stack[at].take())?;
                return Ok(Some(self.after_ticks(Signal::done(answer))));
            }

            // These never get this far.
            Integer { .. }
            | Copy { .. }
            | Take { .. }
            | Forget { .. }
            | Tick
            | Jump { .. }
            | Shortcut { .. }
            | ShortcutInteger { .. } => {}
            MatchNil { .. } | MatchCons { .. } | MatchData { .. } | Request { .. } | Enter { .. } => {}
            Constant { .. }
            | Cons { .. }
            | Construct { .. }
            | Unpack { .. }
            | UnlessCompound { .. }
            | Speculate { .. } => {}
        }
        Ok(None)
    }

    #[inline(always)]
    pub(super) fn request(&mut self, at: Register, operation: Index) -> Signal {
        let operation = self.image.operations[operation as usize];
        let has_argument = operation.arity() > 0 && (operation == &LOCAL || !operation.is_higher_order());
        let argument = if has_argument { self.stack[at].take() } else { Value::Unit };
        let span = self.image.spans[self.next - 1];
        self.ask(Request::new(operation, argument, if span.is_nowhere() { self.place() } else { span }), at)
    }

    pub(super) fn take_all(&mut self, first: Register, count: u32) -> Box<[Value]> {
        data::take_all(self.stack.window(), first, count)
    }

    pub(super) fn closure(&self, routine: Index, held: Box<[Value]>) -> Value {
        Value::Function(Rc::new(Closure { image: self.image.clone(), routine, held }))
    }

    fn calculate(
        &mut self,
        operator: Arithmetic,
        left: Register,
        right: Value,
        to: Register,
        cost: u8,
    ) -> Result<Option<Signal>> {
        let result = operator.apply(&self.stack[left], &right)?;
        Ok(self.produce(result, to, cost))
    }

    fn produce(&mut self, result: Computed, to: Register, cost: u8) -> Option<Signal> {
        match result {
            Ok(value) => self.stack[to].set(value),
            Err(fault) => return Some(self.fault(fault, to)),
        }
        self.ticks += u64::from(cost);
        None
    }

    fn blame(&mut self, mistake: Index, at: Register, count: u32) -> Result<Fault> {
        let values: Vec<Value> =
            self.take_all(at, count).iter().map(|value| self.as_far_as_known(value, &mut 100)).collect();
        let values: Vec<&Value> = values.iter().collect();
        Ok(match &self.image.mistakes[mistake as usize] {
            Mistake::Known(fault) => fault.clone(),
            Mistake::NotBoolean => Fault::expected("boolean", &values),
            Mistake::NoMatch(function) => errors::no_match(function.as_deref(), &values),
            Mistake::Endless => {
                let what: String = values.iter().filter_map(|what| what.as_string()).collect();
                return Err(errors::endless(&what, self.place()));
            }
        })
    }
}
