//! The central idea. A computation runs until it ends or makes a request; what is left of it is its
//! continuation, which can be resumed, cloned or dropped.

use crate::answer::Answer;
use crate::effects::{Operation, Scopes, io};
use crate::fault::Fault;
use crate::value::Value;
use semlab_syntax::{Result, Span};
use std::any::Any;

/// Counts the argument's number of operations. A language saves ticks up, and sends them before any other
/// request and before it ends.
pub static TICK: Operation = Operation::internal("tick");
/// The argument is a `<wrong>`. If no effect takes it, it comes back as the reply.
pub static FAULT: Operation = Operation::internal("wrong");
/// No effect takes this one: it lets a view look at the state of the effects.
pub static PAUSE: Operation = Operation::internal("pause");

#[derive(Clone, Debug)]
pub struct Request {
    pub operation: &'static Operation,
    /// `()` for none, and a tuple for several.
    pub argument: Value,
    pub span: Span,
    pub manner: Manner,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    Plain,
    /// A string in the argument is to be written without quotes.
    Verbatim,
    /// A body of the operation has ended, and the argument is its value. The reply is the value to go on with.
    Leaving,
    /// The same, and the body changed nothing but gave its value: replying `Value` to the request that
    /// entered it would lead to the same place.
    LeavingNoTrace,
}

impl Request {
    pub fn new(operation: &'static Operation, argument: Value, span: Span) -> Request {
        Request { operation, argument, span, manner: Manner::Plain }
    }

    pub fn ticks(count: u64) -> Request {
        Request::new(&TICK, Value::Int(count as i64), Span::NOWHERE)
    }

    /// The `print` of `while`, which writes a string without quotes.
    pub fn print(value: Value, span: Span) -> Request {
        Request::new(&io::PRINT, value, span).with(Manner::Verbatim)
    }

    pub fn fault(fault: Fault) -> Request {
        let span = fault.span;
        Request::new(&FAULT, fault.into(), span)
    }

    pub fn with(self, manner: Manner) -> Request {
        Request { manner, ..self }
    }

    pub fn is_leaving(&self) -> bool {
        matches!(self.manner, Manner::Leaving | Manner::LeavingNoTrace)
    }

    /// The argument as `print` and `out` write it.
    pub fn shown(&self) -> Result<String> {
        if self.manner == Manner::Verbatim { self.argument.show_verbatim() } else { self.argument.show() }
    }
}

#[derive(Clone, Debug)]
pub enum Reply {
    /// The result of the whole operation.
    Value(Value),
    /// To `amb`: go on as its first (0) or second (1) argument.
    Branch(usize),
    /// To `catch`, `local` and `callcc`: run the body. For `callcc` the value is the continuation.
    Enter(Value),
    /// To `catch`, a second time: the body threw this, so run the handler.
    Recover(Value),
    /// The operation went wrong, with this `<wrong>`. It becomes a [`FAULT`] request; no language sees it.
    Fault(Value),
}

impl Reply {
    /// Starts a computation, and answers a request that has no result.
    pub const UNIT: Reply = Reply::Value(Value::Unit);

    pub fn into_value(self) -> Value {
        match self {
            Reply::Value(value) | Reply::Enter(value) | Reply::Recover(value) | Reply::Fault(value) => value,
            Reply::Branch(index) => index.into(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Signal {
    Request(Request),
    Done(Box<Answer>),
}

impl Signal {
    pub fn done(answer: Answer) -> Signal {
        Signal::Done(Box::new(answer))
    }
}

/// A language's part of a computation.
pub trait Evaluator: Clone + 'static {
    /// Goes on from the last request. An error ends the run, whatever the effect.
    fn resume(&mut self, reply: Reply) -> Result<Signal>;

    /// Called before it is cloned, to put what is large behind a shared pointer.
    fn share(&mut self) {}
}

/// Why a computation goes back to an earlier copy of itself. Some effects keep something on the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewind {
    Exactly,
    Catch,
    Jump,
}

/// An evaluator, inside any number of effects.
pub trait Computation: Any {
    fn resume(&mut self, reply: Reply) -> Result<Signal>;

    fn share(&mut self);

    /// A clone of one that was shared and has not run since.
    fn copy(&self) -> Box<dyn Computation>;

    /// Becomes `saved`, a copy from the same run.
    fn rewind(&mut self, saved: &dyn Computation, why: Rewind);

    fn scopes(&mut self) -> &mut Scopes;

    /// Adds what the effects hold, such as `Count: 2`, for a view of the steps.
    fn status(&mut self, parts: &mut Vec<String>);

    fn fork(&mut self) -> Box<dyn Computation> {
        self.share();
        self.copy()
    }
}

impl Clone for Box<dyn Computation> {
    fn clone(&self) -> Self {
        self.copy()
    }
}

pub fn computation(evaluator: impl Evaluator) -> Box<dyn Computation> {
    Box::new(Innermost { evaluator, scopes: Scopes::default() })
}

/// The scopes live beside the evaluator so that they are cloned and restored with it, in any stack.
#[derive(Clone)]
struct Innermost<E> {
    evaluator: E,
    scopes: Scopes,
}

impl<E: Evaluator> Computation for Innermost<E> {
    fn resume(&mut self, reply: Reply) -> Result<Signal> {
        match reply {
            Reply::Fault(wrong) => Ok(Signal::Request(Request::new(&FAULT, wrong, Span::NOWHERE))),
            reply => self.evaluator.resume(reply),
        }
    }

    fn share(&mut self) {
        self.evaluator.share();
    }

    fn copy(&self) -> Box<dyn Computation> {
        Box::new(self.clone())
    }

    fn rewind(&mut self, saved: &dyn Computation, _: Rewind) {
        if let Some(saved) = (saved as &dyn Any).downcast_ref::<Self>() {
            self.evaluator.clone_from(&saved.evaluator);
            self.scopes.clone_from(&saved.scopes);
        }
    }

    fn scopes(&mut self) -> &mut Scopes {
        &mut self.scopes
    }

    fn status(&mut self, _: &mut Vec<String>) {}
}
