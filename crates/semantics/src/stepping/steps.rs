//! `:steps`: a small-step semantics, run under the current effect and recorded as a tree.

use super::{
    Effects, Stop, abrupt_end, is_cut_short, is_landing, most_hidden_steps, run_backstage,
    too_many_hidden_steps,
};
use crate::answer::Answer;
use crate::computation::{Evaluator, PAUSE, Reply, Request, Signal, TICK, computation};
use crate::context::Context;
use crate::effects::Stack;
use crate::value::Value;
use crate::view::{Step, Steps};
use semlab_syntax::diagnostic::Kind;
use semlab_syntax::{Diagnostic, Result, Span, Text, limits};
use std::cell::RefCell;
use std::rc::Rc;

/// A configuration of a language: a term, with its store if it has one.
pub trait SmallStep: Clone + 'static {
    /// With the next redex focused.
    fn term(&self) -> Text;

    fn store(&self) -> Vec<String> {
        vec![]
    }

    fn step(&self, effects: &mut Effects) -> Result<Transition<Self>, Stop>;
}

pub enum Transition<S> {
    /// A step by the rule of this name.
    Rule(String, S),
    /// A step that the view leaves out.
    Hidden(S),
    Done(Answer),
}

/// A run that stops short, at a limit or an error, keeps the steps that it made.
pub fn steps(start: impl SmallStep, context: &mut Context) -> Result<Steps> {
    let trace = Rc::new(RefCell::new(Trace::default()));
    let stepper = Stepper {
        configuration: start,
        stack: context.stack.clone(),
        trace: trace.clone(),
        at: None,
        quiet_steps: 0,
        asked: None,
        replies: vec![],
    };
    let (result, answer) =
        run_backstage(computation(stepper), context, |status| trace.borrow_mut().annotate(status));
    let Trace { steps, is_endless, .. } = trace.take();
    let diagnostics = match answer {
        Ok(answer) => answer.diagnostics,
        Err(_) if is_endless => vec![],
        Err(error) if error.kind == Kind::Interrupted => return Err(error),
        Err(error) => vec![error],
    };
    Ok(Steps { steps, result, diagnostics })
}

/// What all the branches of a run write to.
#[derive(Default)]
struct Trace {
    steps: Vec<Step>,
    /// The step from which the latest request was made.
    latest: Option<usize>,
    hidden: usize,
    is_endless: bool,
}

impl Trace {
    /// The steps that led to the last one, the nearest first.
    fn ancestors(&self) -> impl Iterator<Item = &Step> {
        let parent = |step: &&Step| step.parent.map(|index| &self.steps[index]);
        std::iter::successors(self.steps.last(), parent).skip(1)
    }

    /// Notes a repeat of the last step among its `within` nearest ancestors. `parts` of their state must agree.
    fn note_repeat(&mut self, within: usize, parts: usize) -> bool {
        let Some(last) = self.steps.last().filter(|last| is_shown_whole(last)) else { return false };
        let is_same = |step: &Step| {
            step.term == last.term && step.state.iter().take(parts).eq(last.state.iter().take(parts))
        };
        let Some(distance) = self.ancestors().take(within).position(is_same) else { return false };
        let number = self.ancestors().count();
        self.note(
            Some(self.steps.len() - 1),
            Some(format!("step {number} repeats step {}", number - distance - 1)),
        );
        true
    }

    fn annotate(&mut self, status: Vec<String>) {
        if let Some(last) = self.steps.last_mut() {
            last.state.extend(status);
        }
        if !self.is_endless
            && !self.ancestors().any(|step| step.note.as_ref().is_some_and(|n| n.starts_with("step ")))
        {
            self.note_repeat(usize::MAX, usize::MAX);
        }
    }

    fn note(&mut self, step: Option<usize>, note: Option<String>) {
        if let Some(step) = step {
            self.steps[step].note = note;
        }
    }
}

fn is_shown_whole(step: &Step) -> bool {
    let mut texts = step.term.pieces.iter().map(|piece| &piece.text).chain(&step.state);
    !texts.any(|text| is_cut_short(text))
}

#[derive(Clone)]
struct Stepper<S> {
    configuration: S,
    stack: Stack,
    trace: Rc<RefCell<Trace>>,
    /// The step that shows `configuration`.
    at: Option<usize>,
    /// How many steps ago the effects were last asked. A repeat among those steps never ends.
    quiet_steps: usize,
    asked: Option<Request>,
    replies: Vec<Reply>,
}

impl<S: SmallStep> Evaluator for Stepper<S> {
    fn resume(&mut self, reply: Reply) -> Result<Signal> {
        if self.trace.borrow().is_endless {
            return Err(Diagnostic::error("this never ends"));
        }
        if self.at.is_none() {
            return self.record(String::new());
        }
        if let Some(request) = self.asked.take() {
            self.receive(&request, reply);
        }
        loop {
            limits::poll()?;
            let mut effects = Effects::new(&self.stack, &self.replies);
            let transition = self.configuration.step(&mut effects);
            match transition.and_then(|transition| effects.send_ticks().map(|()| transition)) {
                Ok(Transition::Done(answer)) => return Ok(Signal::done(answer)),
                Ok(Transition::Rule(rule, next)) => {
                    self.advance(next);
                    return self.record(rule);
                }
                Ok(Transition::Hidden(next)) => {
                    self.advance(next);
                    self.count_hidden()?;
                }
                Err(Stop::Asking(request)) => return Ok(self.send(request)),
                Err(Stop::Error(error)) => return Err(error),
            }
        }
    }
}

impl<S: SmallStep> Stepper<S> {
    fn advance(&mut self, next: S) {
        self.configuration = next;
        self.replies.clear();
    }

    fn count_hidden(&self) -> Result<()> {
        let mut trace = self.trace.borrow_mut();
        trace.hidden += 1;
        if trace.hidden > most_hidden_steps() { Err(too_many_hidden_steps()) } else { Ok(()) }
    }

    fn record(&mut self, rule: String) -> Result<Signal> {
        let mut trace = self.trace.borrow_mut();
        if trace.steps.len() > limits::current().steps {
            return Err(limits::too_many_steps());
        }
        let (term, state) = (self.configuration.term(), self.configuration.store());
        let store_parts = state.len();
        trace.steps.push(Step { parent: self.at, rule, term, state, note: None });
        trace.is_endless = trace.note_repeat(self.quiet_steps, store_parts);
        self.at = Some(trace.steps.len() - 1);
        self.quiet_steps += 1;
        Ok(Signal::Request(Request::new(&PAUSE, Value::Unit, Span::NOWHERE)))
    }

    fn send(&mut self, request: Request) -> Signal {
        let mut trace = self.trace.borrow_mut();
        trace.latest = self.at;
        if let Some(end) = abrupt_end(&request) {
            trace.note(self.at, Some(format!("{end}: what was left to do is discarded")));
        }
        if request.operation != &TICK {
            self.quiet_steps = 0;
        }
        self.asked = Some(request.clone());
        Signal::Request(request)
    }

    fn receive(&mut self, request: &Request, reply: Reply) {
        let mut trace = self.trace.borrow_mut();
        if is_landing(request, &reply) {
            self.at = trace.latest;
        } else if abrupt_end(request).is_some() {
            trace.note(self.at, None);
        }
        self.replies.push(reply);
    }
}
