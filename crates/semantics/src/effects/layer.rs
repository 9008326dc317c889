//! One effect wrapped around a computation: it answers the requests that it takes and passes on the rest.

use super::{Operation, Scopes};
use crate::answer::Answer;
use crate::computation::{Computation, Reply, Request, Rewind, Signal};
use crate::fault::Fault;
use crate::value::Value;
use semlab_syntax::Result;
use std::any::Any;
use std::rc::Rc;

/// The computation inside an effect. While it waits for a reply, it is the request's continuation.
pub type Inner = Box<dyn Computation>;

/// The requests that the stack gives to one effect.
pub type Takes = Rc<[&'static Operation]>;

pub trait Interpreter: Clone + 'static {
    fn request(&mut self, request: Request, inner: &mut Inner) -> Result<Next>;

    fn finish(&mut self, answer: Answer, _inner: &mut Inner) -> Result<Next> {
        Ok(Next::finish(answer))
    }

    fn status(&self, _scopes: &Scopes, _parts: &mut Vec<String>) {}

    /// An effect further out goes back to `saved`.
    fn rewind(&mut self, saved: &Self, _why: Rewind) {
        self.clone_from(saved);
    }
}

pub enum Next {
    Resume(Reply),
    Finish(Box<Answer>),
}

impl Next {
    pub fn value(value: Value) -> Next {
        Next::Resume(Reply::Value(value))
    }

    pub fn fault(fault: Fault, request: &Request) -> Next {
        Next::Resume(Reply::Fault(fault.at(request.span).into()))
    }

    pub fn finish(answer: Answer) -> Next {
        Next::Finish(Box::new(answer))
    }
}

/// A place in a stack, waiting for its effect.
#[derive(Clone)]
pub struct Layer {
    pub(super) inner: Inner,
    pub(super) takes: Takes,
}

impl Layer {
    pub fn with(self, interpreter: impl Interpreter) -> Box<dyn Computation> {
        Box::new(Interpreted { interpreter, layer: self })
    }
}

#[derive(Clone)]
struct Interpreted<I> {
    interpreter: I,
    layer: Layer,
}

impl<I: Interpreter> Computation for Interpreted<I> {
    fn resume(&mut self, mut reply: Reply) -> Result<Signal> {
        let Layer { inner, takes } = &mut self.layer;
        loop {
            let next = match inner.resume(reply)? {
                Signal::Done(answer) => self.interpreter.finish(*answer, inner)?,
                Signal::Request(request) if takes.contains(&request.operation) => {
                    self.interpreter.request(request, inner)?
                }
                for_another => return Ok(for_another),
            };
            match next {
                Next::Resume(next) => reply = next,
                Next::Finish(answer) => return Ok(Signal::Done(answer)),
            }
        }
    }

    fn share(&mut self) {
        self.layer.inner.share();
    }

    fn copy(&self) -> Box<dyn Computation> {
        Box::new(self.clone())
    }

    fn rewind(&mut self, saved: &dyn Computation, why: Rewind) {
        if let Some(saved) = (saved as &dyn Any).downcast_ref::<Self>() {
            self.interpreter.rewind(&saved.interpreter, why);
            self.layer.inner.rewind(&*saved.layer.inner, why);
        }
    }

    fn scopes(&mut self) -> &mut Scopes {
        self.layer.inner.scopes()
    }

    fn status(&mut self, parts: &mut Vec<String>) {
        self.layer.inner.status(parts);
        self.interpreter.status(self.layer.inner.scopes(), parts);
    }
}
