//! Sending saved-up ticks, so that an evaluator's inner loop only has to count them.

use crate::answer::Answer;
use crate::computation::{Computation, Evaluator, Reply, Request, Signal, TICK, computation};
use crate::effects::Stack;
use semlab_syntax::Result;

pub trait Counting: Evaluator {
    /// The operations that succeeded since it was last asked.
    fn take_ticks(&mut self) -> u64;
}

/// `evaluator`, with its ticks sent ahead of each of its requests and of its end, if an effect counts them.
pub fn counted(evaluator: impl Counting, stack: &Stack) -> Box<dyn Computation> {
    if stack.takes(&TICK) { computation(Counted { evaluator, held: None }) } else { computation(evaluator) }
}

struct Counted<E> {
    evaluator: E,
    /// What waits until the ticks have been taken.
    held: Option<Held>,
}

#[derive(Clone)]
enum Held {
    Request(Request),
    Done(Box<Answer>),
}

impl<E: Counting> Evaluator for Counted<E> {
    fn resume(&mut self, reply: Reply) -> Result<Signal> {
        let signal = match self.held.take() {
            Some(Held::Request(request)) => return Ok(Signal::Request(request)),
            Some(Held::Done(answer)) => return Ok(Signal::Done(answer)),
            None => self.evaluator.resume(reply)?,
        };
        let ticks = self.evaluator.take_ticks();
        if ticks == 0 {
            return Ok(signal);
        }
        self.held = Some(match signal {
            Signal::Request(request) => Held::Request(request),
            Signal::Done(answer) => Held::Done(answer),
        });
        Ok(Signal::Request(Request::ticks(ticks)))
    }
}

impl<E: Clone> Clone for Counted<E> {
    fn clone(&self) -> Self {
        Counted { evaluator: self.evaluator.clone(), held: self.held.clone() }
    }

    fn clone_from(&mut self, saved: &Self) {
        self.evaluator.clone_from(&saved.evaluator);
        self.held.clone_from(&saved.held);
    }
}
