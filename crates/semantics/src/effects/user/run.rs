//! Two computations take turns: the monad asks for the program to be resumed, and the program runs to its next request.

use super::glue::{BRANCH, ENTER, RECOVER, RESUME, RETURN};
use crate::answer::Answer;
use crate::computation::{Computation, FAULT, Manner, Reply, Request, Rewind, Signal, TICK};
use crate::effects::layer::{Inner, Layer, Takes};
use crate::effects::{Scopes, cont, list};
use crate::fault::Fault;
use crate::heap;
use crate::value::{Opaque, Value};
use semlab_syntax::{Diagnostic, Name, Result};
use std::rc::Rc;

pub fn interpret(name: Name, monad: Inner, layer: Layer, is_alone: bool) -> Box<dyn Computation> {
    let Layer { inner: program, takes } = layer;
    Box::new(Interpreted {
        name,
        takes,
        is_alone,
        monad,
        program,
        level: 0,
        is_program_running: false,
        ends: Answer::default(),
        faults: vec![],
    })
}

#[derive(Clone)]
struct Interpreted {
    name: Name,
    takes: Takes,
    is_alone: bool,
    monad: Inner,
    /// The copy of the program that ran last.
    program: Inner,
    /// How many bodies of operations the monad has entered to get this copy.
    level: usize,
    is_program_running: bool,
    /// The values and faults of all the ways in which the program ended.
    ends: Answer,
    /// The first few that went to `wrong`.
    faults: Vec<Rc<Fault>>,
}

/// The program, as the monad holds it.
struct Paused {
    program: Option<Inner>,
    level: usize,
    waits: Waits,
}

enum Waits {
    /// For the reply to a request.
    ForReply(&'static str),
    /// At the end of a body, with its value. It stands in for that value, since the body may have changed more.
    AfterBody(Value),
    /// A throw, or the end of the program, took it out of a body before this signal.
    Escaped(Signal),
}

impl Opaque for Paused {
    fn show(&self) -> String {
        if let Waits::AfterBody(value) = &self.waits { value.brief() } else { "<computation>".to_owned() }
    }
}

impl Drop for Paused {
    fn drop(&mut self) {
        heap::release(self.program.take());
    }
}

/// What the effects inside made of a result.
struct Inside(String);

impl Opaque for Inside {
    fn show(&self) -> String {
        self.0.clone()
    }

    fn is_data(&self) -> bool {
        true
    }
}

/// The monad's own continuation, which the program may only jump to.
struct Escape(Value);

impl Opaque for Escape {}

impl Computation for Interpreted {
    fn resume(&mut self, mut reply: Reply) -> Result<Signal> {
        loop {
            let signal = if self.is_program_running {
                self.program.resume(reply)?
            } else {
                match self.monad.resume(reply)? {
                    Signal::Done(text) => return self.answer(&text).map(Signal::done),
                    Signal::Request(request) if request.operation == &RESUME => {
                        self.resume_program(request.argument.fields())?
                    }
                    Signal::Request(request) if request.operation == &TICK => {
                        reply = Reply::UNIT;
                        continue;
                    }
                    Signal::Request(request) => return Err(self.broken(&request)),
                }
            };
            self.is_program_running = true;
            reply = match signal {
                Signal::Request(request) if !self.takes.contains(&request.operation) => {
                    return Ok(Signal::Request(request));
                }
                Signal::Request(request) => match list::misuse(&request) {
                    Some(fault) => Reply::Fault(fault.at(request.span).into()),
                    None => self.hand_over(Signal::Request(request)),
                },
                done => self.hand_over(done),
            };
        }
    }

    fn share(&mut self) {
        self.monad.share();
        self.program.share();
    }

    fn copy(&self) -> Box<dyn Computation> {
        Box::new(self.clone())
    }

    fn rewind(&mut self, saved: &dyn Computation, _: Rewind) {
        if let Some(saved) = (saved as &dyn std::any::Any).downcast_ref::<Self>() {
            self.clone_from(saved);
        }
    }

    fn scopes(&mut self) -> &mut Scopes {
        self.program.scopes()
    }

    fn status(&mut self, parts: &mut Vec<String>) {
        self.program.status(parts);
    }
}

impl Interpreted {
    fn resume_program(&mut self, arguments: &[Value]) -> Result<Signal> {
        let [paused, Value::Int(how), value] = arguments else { return self.program.resume(Reply::UNIT) };
        let after_body =
            value.as_opaque::<Paused>().filter(|paused| !matches!(paused.waits, Waits::ForReply(_)));
        let Some(Paused { program: Some(program), level, waits }) = after_body.or(paused.as_opaque()) else {
            return self.program.resume(Reply::UNIT);
        };
        (self.program, self.level) = (program.copy(), *level);
        let reply = match (waits, *how, value.clone()) {
            (Waits::Escaped(signal), ..) => return Ok(signal.clone()),
            (Waits::AfterBody(value), ..) => return self.program.resume(Reply::Value(value.clone())),
            (_, BRANCH, branch) => Reply::Branch(usize::from(!matches!(branch, Value::Int(0)))),
            (Waits::ForReply("callcc"), ENTER, continuation) => {
                Reply::Enter(Value::opaque(Escape(continuation)))
            }
            (_, ENTER, _) => Reply::Enter(Value::Unit),
            (_, RECOVER, thrown) => Reply::Recover(thrown),
            (_, _, value) => return self.program.resume(Reply::Value(value)),
        };
        self.level += 1;
        self.program.scopes().depth = self.level;
        self.program.resume(reply)
    }

    /// Gives the reply for whichever of the two goes on.
    fn hand_over(&mut self, signal: Signal) -> Reply {
        let depth = self.program.scopes().depth;
        let (number, argument, continuation) = match signal {
            Signal::Done(answer) if self.level == 0 => (RETURN, self.result(&answer), Value::Unit),
            Signal::Request(request) if request.is_leaving() && depth >= self.level => {
                self.program.scopes().depth = depth.saturating_sub(1);
                if depth > self.level || depth == 0 {
                    // An effect inside has gone back into a body that the monad is done with.
                    return Reply::Value(request.argument);
                }
                let is_all = self.is_alone && request.manner == Manner::LeavingNoTrace;
                (
                    RETURN,
                    if is_all {
                        request.argument
                    } else {
                        self.pause(Waits::AfterBody(request.argument), depth - 1)
                    },
                    Value::Unit,
                )
            }
            Signal::Request(request) if depth >= self.level => {
                let number = self.takes.iter().take_while(|taken| **taken != request.operation).count();
                (
                    number as i64,
                    self.argument(&request),
                    self.pause(Waits::ForReply(request.operation.name), self.level),
                )
            }
            escaped => (RETURN, self.pause(Waits::Escaped(escaped), self.level - 1), Value::Unit),
        };
        self.is_program_running = false;
        Reply::Value(Value::tuple([Value::Int(number), argument, continuation]))
    }

    fn pause(&mut self, waits: Waits, level: usize) -> Value {
        Value::opaque(Paused { program: Some(self.program.fork()), level, waits })
    }

    fn argument(&mut self, request: &Request) -> Value {
        const MOST_FAULTS: usize = 100;
        if request.operation != &FAULT {
            self.ends.report_fault_in(&request.argument);
        }
        match (&request.argument, request.argument.fields()) {
            (Value::Wrong(fault), _) if request.operation == &FAULT => {
                self.faults.extend((self.faults.len() < MOST_FAULTS).then(|| fault.clone()));
                Value::string(&fault.message)
            }
            (_, [target, value]) if request.operation == &cont::JUMP => {
                Value::tuple([target.as_opaque().map_or(target, |Escape(own)| own).clone(), value.clone()])
            }
            (text, _) if request.manner == Manner::Verbatim && !text.is_number() => {
                text.as_string().map_or_else(|| text.clone(), |bare| Value::opaque(Inside(bare)))
            }
            (argument, _) => argument.clone(),
        }
    }

    fn result(&mut self, answer: &Answer) -> Value {
        self.ends.absorb(answer);
        match &answer.values[..] {
            [value] if self.is_alone => value.clone(),
            _ => Value::opaque(Inside(answer.inside())),
        }
    }

    fn answer(&mut self, shown: &Answer) -> Result<Answer> {
        let text = shown.values.iter().map(Value::show_verbatim).collect::<Result<String>>()?;
        let mut answer = std::mem::take(&mut self.ends);
        // Only the text can tell whether a fault reached the result.
        for fault in self.faults.iter().filter(|fault| text.contains(&fault.message)) {
            answer.report(fault.diagnostic());
        }
        Ok(Answer { lines: text.lines().map(str::to_owned).collect(), labelled: false, ..answer })
    }

    fn broken(&self, request: &Request) -> Diagnostic {
        match &request.argument {
            Value::Wrong(fault) if request.operation == &FAULT => {
                let mut report = fault.diagnostic();
                report.message = format!("in the effect `{}`: {}", self.name, report.message);
                report.hint("`return`, `>>=` and every operation must give a value of the monad, and `showM` a string")
            }
            _ => Diagnostic::error(format!(
                "the effect `{}` cannot use `{}` in its own equations",
                self.name, request.operation.name
            ))
            .at(request.span, "requested here")
            .hint("the equations of an effect, and the functions that they call, must be pure"),
        }
    }
}
