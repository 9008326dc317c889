//! The register machine. `fast` and `data` run the usual case of the usual instructions, and `general` the rest.

mod calls;
mod data;
mod fast;
mod general;
mod stack;
mod thunks;

use super::code::{Image, Instruction, Register};
use crate::chain::Chain;
use crate::computation::{Evaluator, Reply, Request, Signal};
use crate::effects::io;
use crate::fault::Fault;
use crate::languages::lambda::errors::BOUND_A_CONTAINER;
use crate::value::Value;
use semlab_syntax::{Result, Span};
use stack::Stack;
use std::rc::Rc;
use thunks::{Remembered, Run};

pub struct Machine {
    run: Rc<Run>,
    /// The image of the running code, and those that calls have come from.
    image: Rc<Image>,
    outer_images: Chain<Rc<Image>>,
    stack: Stack,
    next: usize,
    /// Not sent yet.
    ticks: u64,
    /// Where the reply to the last request goes.
    awaiting: Option<Register>,
    /// What to signal once the ticks have been sent.
    held_back: Option<Signal>,
    remembered: Remembered,
    /// The time of the last use of the terminal, by `Machine::now`.
    used_terminal: u64,
    has_bound_container: bool,
}

impl Machine {
    pub fn new(image: Image) -> Machine {
        let (image, program) = (Rc::new(image), 0);
        let routine = image.routines[program];
        Machine {
            run: Rc::new(Run::new(image.clone())),
            image,
            outer_images: Chain::default(),
            stack: Stack::new(routine.registers),
            next: routine.entry as usize,
            ticks: 0,
            awaiting: None,
            held_back: None,
            remembered: Remembered::default(),
            used_terminal: 0,
            has_bound_container: false,
        }
    }

    /// Stops with `request`, whose reply goes to `at`.
    #[inline(always)]
    fn ask(&mut self, request: Request, at: Register) -> Signal {
        self.run.note_request();
        self.awaiting = Some(at);
        if self.image.uses_terminal && io::uses_terminal(request.operation) {
            self.used_terminal = self.now();
        }
        self.after_ticks(Signal::Request(request))
    }

    #[inline(always)]
    fn after_ticks(&mut self, signal: Signal) -> Signal {
        if self.ticks == 0 {
            return signal;
        }
        self.held_back = Some(signal);
        self.send_ticks()
    }

    fn send_ticks(&mut self) -> Signal {
        self.run.note_ticks(self.ticks);
        Signal::Request(Request::ticks(std::mem::take(&mut self.ticks)))
    }

    fn fault(&mut self, fault: Fault, at: Register) -> Signal {
        let fault = if self.has_bound_container && fault.hint.is_none() {
            fault.hint(BOUND_A_CONTAINER)
        } else {
            fault
        };
        self.ask(Request::fault(fault.at(self.place())), at)
    }

    /// The place of the last instruction; inside the prelude, that of the call which led there.
    fn place(&self) -> Span {
        const SEARCHED_FRAMES: usize = 1000;
        let addresses = [self.next].into_iter().chain(self.stack.return_addresses().take(SEARCHED_FRAMES));
        let mut spans =
            addresses.filter_map(|address| self.image.spans.get(address.checked_sub(1)?).copied());
        spans.find(|span| !span.is_nowhere()).unwrap_or_default()
    }

    #[inline(always)]
    fn receive(&mut self, at: Register, reply: Reply) {
        let second_body = || match self.image.code[self.next - 1] {
            Instruction::Enter { skip, .. } => skip as usize,
            _ => 0,
        };
        // The first body starts after the jump that a plain value takes.
        let (skip, value) = match reply {
            Reply::Value(value) | Reply::Fault(value) => (0, value),
            Reply::Enter(value) => (1, value),
            Reply::Branch(0) => (1, Value::Unit),
            Reply::Branch(_) => (second_body(), Value::Unit),
            Reply::Recover(thrown) => (second_body(), thrown),
        };
        self.next += skip;
        self.stack[at].set(value);
    }
}

impl Evaluator for Machine {
    #[inline]
    fn resume(&mut self, reply: Reply) -> Result<Signal> {
        if self.held_back.is_some()
            && let Some(signal) = self.held_back.take()
        {
            return Ok(signal);
        }
        if let Some(at) = self.awaiting.take() {
            self.receive(at, reply);
        }
        loop {
            let signal = match self.run_fast() {
                Instruction::Request { at, operation } => return Ok(self.request(at, operation)),
                Instruction::Enter { at, operation, .. } => return Ok(self.request(at, operation)),
                instruction => self.execute(instruction)?,
            };
            if let Some(signal) = signal {
                return Ok(signal);
            }
        }
    }

    #[inline]
    fn share(&mut self) {
        self.run.new_epoch();
        self.stack.share(self.image.windows[self.next.saturating_sub(1)]);
    }
}

impl Clone for Machine {
    fn clone(&self) -> Self {
        Machine {
            run: self.run.clone(),
            image: self.image.clone(),
            outer_images: self.outer_images.clone(),
            stack: self.stack.clone(),
            held_back: self.held_back.clone(),
            remembered: self.remembered.clone(),
            ..*self
        }
    }

    /// Backtracking calls this for every choice, so it touches only what differs.
    #[inline]
    fn clone_from(&mut self, saved: &Self) {
        let is_simple = |machine: &Machine| {
            machine.outer_images.is_empty() && machine.held_back.is_none() && machine.remembered.is_empty()
        };
        if !is_simple(self) || !is_simple(saved) {
            *self = saved.clone();
            return;
        }
        self.stack.clone_from(&saved.stack);
        (self.next, self.ticks, self.awaiting) = (saved.next, saved.ticks, saved.awaiting);
        (self.used_terminal, self.has_bound_container) = (saved.used_terminal, saved.has_bound_container);
    }
}
