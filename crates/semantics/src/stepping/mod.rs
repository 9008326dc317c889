//! The drivers of a reference semantics, under the same effects as plain running.
//!
//! A rule makes a request by a plain call, `effects.ask(request)?`. If the reply is not known yet, the `?`
//! stops the rule; when it comes, the rule is run again from its start with the replies so far. So the rules
//! read as on a slide, and their continuation is just a list of replies, which is cheap to clone.

mod derive;
mod steps;

pub use derive::{BigStep, Conclusion, derive};
pub use steps::{SmallStep, Transition, steps};

use crate::answer::Answer;
use crate::computation::{Computation, Reply, Request, TICK};
use crate::context::{Context, Host};
use crate::effects::Stack;
use crate::fault::Fault;
use crate::value::Value;
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::{Diagnostic, Result, limits};

/// Why a rule did not come to its end.
#[derive(Debug)]
pub enum Stop {
    Asking(Request),
    Error(Diagnostic),
}

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Stop {
        Stop::Error(error)
    }
}

/// The effects, as a rule sees them. A rule must do the same each time it gets the same replies.
pub struct Effects<'a> {
    pub stack: &'a Stack,
    replies: &'a [Reply],
    used: usize,
    ticks: u64,
    proofs: derive::Proofs<'a>,
}

impl<'a> Effects<'a> {
    fn new(stack: &'a Stack, replies: &'a [Reply]) -> Self {
        Effects { stack, replies, used: 0, ticks: 0, proofs: derive::Proofs::default() }
    }

    pub fn ask(&mut self, request: Request) -> Result<Reply, Stop> {
        self.send_ticks()?;
        self.reply_to(request)
    }

    /// For a request whose reply is a value.
    pub fn perform(&mut self, request: Request) -> Result<Value, Stop> {
        self.ask(request).map(Reply::into_value)
    }

    /// Gives `<wrong>`, unless an effect takes the fault.
    pub fn fault(&mut self, fault: Fault) -> Result<Value, Stop> {
        self.perform(Request::fault(fault))
    }

    pub fn tick(&mut self) {
        self.ticks += 1;
    }

    fn send_ticks(&mut self) -> Result<(), Stop> {
        match std::mem::take(&mut self.ticks) {
            ticks if ticks > 0 && self.stack.takes(&TICK) => self.reply_to(Request::ticks(ticks)).map(drop),
            _ => Ok(()),
        }
    }

    fn reply_to(&mut self, request: Request) -> Result<Reply, Stop> {
        let reply = self.replies.get(self.used).ok_or(Stop::Asking(request))?;
        self.proofs.note_reply(self.used);
        self.used += 1;
        Ok(reply.clone())
    }
}

/// What a request that may not come back does to the run.
fn abrupt_end(request: &Request) -> Option<String> {
    match (request.operation.name, &request.argument) {
        ("fail", _) | ("guard", Value::Bool(false)) | ("choose", Value::Nil) => Some("fail".to_owned()),
        ("throw", thrown) => Some(format!("throw {}", thrown.brief())),
        ("wrong", Value::Wrong(fault)) => Some(fault.message.clone()),
        ("jump", both) => both.fields().last().map(|value| format!("jump with {}", value.brief())),
        _ => None,
    }
}

/// Whether `reply` comes from elsewhere in the run: from a throw to its `catch`, or a jump to its `callcc`.
fn is_landing(request: &Request, reply: &Reply) -> bool {
    let is_callcc = request.operation.name == "callcc" && !request.is_leaving();
    matches!(reply, Reply::Recover(_)) || (is_callcc && matches!(reply, Reply::Value(_)))
}

/// Two texts that were cut short may look alike and not be.
fn is_cut_short(text: &str) -> bool {
    text.contains("...") || text.contains('…')
}

/// How many hidden steps a view may take, which is in proportion to those that it may show.
pub fn most_hidden_steps() -> usize {
    const HIDDEN_PER_SHOWN: usize = 250;
    limits::current().steps.saturating_mul(HIDDEN_PER_SHOWN)
}

pub fn too_many_hidden_steps() -> Diagnostic {
    limits::too_many_steps().hint("the work that is done out of sight, within one step, counts too")
}

/// Holds a run's output back, so that it comes after the view and not in the middle of it.
struct Backstage<'a, F> {
    host: &'a mut dyn Host,
    output: String,
    /// How much of the output `on_pause` has seen.
    seen: usize,
    on_pause: F,
}

impl<F: FnMut(Vec<String>)> Host for Backstage<'_, F> {
    fn write(&mut self, text: &str) -> Result<()> {
        self.output.push_str(text);
        Ok(())
    }

    fn read_line(&mut self) -> Result<Option<String>> {
        self.host.read_line()
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.host.report(diagnostic);
    }

    fn paused(&mut self, mut status: Vec<String>) {
        let written = &self.output[std::mem::replace(&mut self.seen, self.output.len())..];
        if !written.is_empty() {
            let line = written.strip_suffix('\n').unwrap_or(written);
            status.push(format!("writes {}", shortened(line, 40).replace('\n', "\\n")));
        }
        (self.on_pause)(status);
    }
}

/// Runs `program`, and gives the lines that a plain run would print, with its answer.
fn run_backstage(
    program: Box<dyn Computation>,
    context: &mut Context,
    on_pause: impl FnMut(Vec<String>),
) -> (Vec<String>, Result<Answer>) {
    let _bounds_numbers = limits::InAView::begin();
    let wrapped = context.stack.wrap(program, &context.settings.initial, context.library);
    let mut host = Backstage { host: context.host, output: String::new(), seen: 0, on_pause };
    let answer = wrapped.and_then(|wrapped| context.stack.run(wrapped, &mut host));
    let mut lines: Vec<String> = host.output.lines().map(str::to_owned).collect();
    lines.extend(answer.iter().flat_map(|answer| answer.lines.clone()));
    (lines, answer)
}
