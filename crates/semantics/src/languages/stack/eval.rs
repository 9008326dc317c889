//! A plain run: the transitions, one after the other.

use super::assemble::Program;
use super::rules::{Flow, Machine, Use};
use crate::computation::{Evaluator, Reply, Signal};
use crate::languages::arith::ticks::Counting;
use semlab_syntax::{Result, limits};
use std::rc::Rc;

pub struct Run {
    program: Rc<Program>,
    machine: Machine,
    reply_use: Use,
}

impl Run {
    pub fn new(program: Rc<Program>) -> Run {
        Run { machine: Machine::new(&program), program, reply_use: Use::Ignore }
    }
}

impl Evaluator for Run {
    fn resume(&mut self, reply: Reply) -> Result<Signal> {
        let mut flow = self.machine.receive(reply, self.reply_use, &self.program);
        loop {
            limits::poll()?;
            match flow {
                Flow::Next => flow = self.machine.step(&self.program)?,
                Flow::Ask(request, reply_use) => {
                    self.reply_use = reply_use;
                    return Ok(Signal::Request(request));
                }
                Flow::Done(value) => return self.program.remarks.answer(value).map(Signal::done),
            }
        }
    }
}

impl Counting for Run {
    fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.machine.ticks)
    }
}

impl Clone for Run {
    fn clone(&self) -> Self {
        Run { program: self.program.clone(), machine: self.machine.clone(), reply_use: self.reply_use }
    }

    fn clone_from(&mut self, saved: &Self) {
        self.machine.clone_from(&saved.machine);
        self.reply_use = saved.reply_use;
    }
}
