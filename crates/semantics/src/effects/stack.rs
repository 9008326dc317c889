//! A stack of effects: who takes which request, and the run from start to answer.

use super::layer::{Layer, Takes};
use super::user::UserEffect;
use super::{EFFECTS, Effect, Initial, Operation, io};
use crate::answer::Answer;
use crate::computation::{Computation, FAULT, PAUSE, Reply, Request, Signal, TICK};
use crate::context::Host;
use crate::fault::Fault;
use crate::languages::lambda::Library;
use semlab_syntax::diagnostic::{Kind, listed};
use semlab_syntax::{Diagnostic, Result};
use std::rc::Rc;

/// The first effect is the outermost transformer, and so the first to see a request.
#[derive(Clone)]
pub struct Stack {
    members: Rc<[(Member, Takes)]>,
    /// Every effect that the user has defined. Their operations have names under any stack.
    defined: Rc<[Rc<UserEffect>]>,
}

#[derive(Clone)]
enum Member {
    BuiltIn(&'static Effect),
    User(Rc<UserEffect>),
}

impl Member {
    fn name(&self) -> &str {
        match self {
            Member::BuiltIn(effect) => effect.name,
            Member::User(effect) => &effect.name,
        }
    }

    fn operations(&self) -> &[&'static Operation] {
        match self {
            Member::BuiltIn(effect) => effect.operations,
            Member::User(effect) => &effect.operations,
        }
    }

    fn last_resort(&self) -> &[&'static Operation] {
        match self {
            Member::BuiltIn(effect) => effect.last_resort,
            Member::User(effect) => &effect.last_resort,
        }
    }

    fn first_choice(&self) -> impl Iterator<Item = &'static Operation> {
        let also_takes = match self {
            Member::BuiltIn(effect) => effect.also_takes,
            Member::User(effect) => &effect.also_takes,
        };
        self.operations().iter().chain(also_takes).copied().filter(|op| !self.last_resort().contains(op))
    }
}

impl Stack {
    /// From its name, such as `state+list`.
    pub fn new(name: &str, library: &Library) -> Result<Stack> {
        let mut stack = Stack { members: Rc::new([]), defined: library.effects().into() };
        let mut members: Vec<Member> = Vec::new();
        for name in name.split('+').map(str::trim) {
            let Some(member) = stack.known().find(|member| member.name() == name) else {
                let names = stack.known_names(|_| true);
                return Err(Diagnostic::error(format!("there is no effect named `{name}`"))
                    .suggest(name, &names)
                    .hint(format!("the effects are {}", listed(&names, "and"))));
            };
            if members.iter().any(|earlier| earlier.name() == name) {
                return Err(Diagnostic::error(format!("`{name}` is in the stack twice")));
            }
            if let Some(last) = members.last().filter(|m| m.name() == "io" || matches!(m, Member::User(_))) {
                return Err(Diagnostic::error(format!("`{}` can only be last in a stack", last.name())));
            }
            members.push(member);
        }
        stack.members = route(members);
        Ok(stack)
    }

    pub fn name(&self) -> String {
        self.members.iter().map(|(member, _)| member.name()).collect::<Vec<_>>().join("+")
    }

    /// Whether some effect takes this request. Where none takes [`TICK`], a language need not count.
    pub fn takes(&self, operation: &'static Operation) -> bool {
        self.members.iter().any(|(_, takes)| takes.contains(&operation))
    }

    /// Whether a language must say when a body of `amb` or `callcc` ends. A user's effect gets each body as a
    /// computation of its own; a built-in one does not care, so there the body is a tail call.
    pub fn delimits(&self, operation: &'static Operation) -> bool {
        self.members
            .iter()
            .any(|(member, takes)| matches!(member, Member::User(_)) && takes.contains(&operation))
    }

    /// The operation that a program means by `name`, even if this stack lacks it.
    pub fn operation(&self, name: &str) -> Option<&'static Operation> {
        self.operations().find(|operation| operation.name == name)
    }

    /// All that a program can name, with repeats. Those of this stack come first.
    pub fn operations(&self) -> impl Iterator<Item = &'static Operation> {
        let own = self.members.iter().flat_map(|(member, _)| member.operations()).copied();
        own.chain(super::operations()).chain(self.defined.iter().flat_map(|e| e.operations.iter().copied()))
    }

    /// The names of the effects that have the operation of this name.
    pub fn effects_with(&self, operation: &str) -> Vec<String> {
        self.known_names(|member| member.operations().iter().any(|known| known.name == operation))
    }

    /// The last effect, if the user wrote it.
    pub fn user_effect(&self) -> Option<&UserEffect> {
        if let (Member::User(effect), _) = self.members.last()? { Some(effect) } else { None }
    }

    fn is_only(&self, member: &Member) -> bool {
        self.members.iter().all(|(other, _)| [member.name(), "identity"].contains(&other.name()))
    }

    fn known(&self) -> impl Iterator<Item = Member> {
        let built_in = EFFECTS.iter().map(|effect| Member::BuiltIn(effect));
        built_in.chain(self.defined.iter().cloned().map(Member::User))
    }

    fn known_names(&self, wanted: impl Fn(&Member) -> bool) -> Vec<String> {
        self.known().filter(wanted).map(|member| member.name().to_owned()).collect()
    }

    pub fn wrap(
        &self,
        program: Box<dyn Computation>,
        initial: &Initial,
        library: &Library,
    ) -> Result<Box<dyn Computation>> {
        self.members.iter().try_fold(program, |inner, (member, takes)| {
            let layer = Layer { inner, takes: takes.clone() };
            match member {
                Member::BuiltIn(effect) => Ok((effect.wrap)(layer, initial)),
                Member::User(effect) => effect.wrap(layer, self.is_only(member), self, library),
            }
        })
    }

    /// Runs a wrapped computation to its end, serving the requests that pass through every effect.
    pub fn run(&self, mut computation: Box<dyn Computation>, host: &mut dyn Host) -> Result<Answer> {
        let (mut reply, mut wrote, mut written) = (Reply::UNIT, false, Answer::default());
        let mut first_fault = None;
        loop {
            let signal =
                computation.resume(reply).map_err(|error| after_fault(error, first_fault.as_deref()));
            let request = match signal? {
                Signal::Request(request) => request,
                Signal::Done(mut answer) => {
                    if wrote && answer.lines == ["()"] {
                        answer.lines.clear();
                    }
                    answer.absorb(&written);
                    return Ok(*answer);
                }
            };
            let operation = request.operation;
            wrote |= io::writes(operation);
            reply = if operation == &PAUSE {
                let mut status = Vec::new();
                computation.status(&mut status);
                host.paused(status);
                Reply::UNIT
            } else if operation == &TICK || operation == &FAULT {
                first_fault = first_fault.or_else(|| request.argument.fault().cloned());
                Reply::Value(request.argument)
            } else if io::writes(operation) || (io::uses_terminal(operation) && self.takes(operation)) {
                let reply = io::serve(&request, host)?;
                // Else the run would go on without a word of the output that is missing.
                match &reply {
                    Reply::Fault(wrong) if !self.takes(&FAULT) => written.report_fault_in(wrong),
                    _ => written.report_fault_in(&request.argument),
                }
                reply
            } else {
                return Err(self.lacks(&request));
            };
        }
    }

    fn lacks(&self, request: &Request) -> Diagnostic {
        let (name, stack) = (request.operation.name, self.name());
        let effects = self.effects_with(name);
        let quoted: Vec<String> = effects.iter().map(|effect| format!("`{effect}`")).collect();
        let message =
            format!("`{name}` needs the effect {}, but the effect is `{stack}`", listed(&quoted, "or"));
        let report =
            Diagnostic::new(Kind::Lacks(name.to_owned()), message).at(request.span, "requested here");
        match effects.first() {
            Some(effect) if stack == "identity" => report.hint(format!("switch with `:effect {effect}`")),
            Some(effect) => {
                let has_last = effect == "io" || super::named(effect).is_none();
                let both = if has_last { format!("{stack}+{effect}") } else { format!("{effect}+{stack}") };
                report.hint(format!("switch with `:effect {effect}`, or have both with `:effect {both}`"))
            }
            None => report,
        }
    }
}

/// A `<wrong>` matches no base case, so a run that meets a limit may be the late sign of a fault.
fn after_fault(error: Diagnostic, fault: Option<&Fault>) -> Diagnostic {
    match (fault, &error.kind) {
        (Some(fault), Kind::Limit(_) | Kind::Interrupted) => error
            .at(fault.span, "this went wrong first")
            .hint(format!("the run had gone on with `<wrong>` after a fault: {}", fault.message)),
        _ => error,
    }
}

/// The first effect that has an operation takes it; failing that, the first that has it as a last resort.
fn route(members: Vec<Member>) -> Rc<[(Member, Takes)]> {
    let taker = |operation: &'static Operation| {
        let first = members.iter().position(|member| member.first_choice().any(|known| known == operation));
        first.or_else(|| members.iter().position(|member| member.last_resort().contains(&operation)))
    };
    let with_share = |(index, member): (usize, &Member)| {
        let offered = member.first_choice().chain(member.last_resort().iter().copied());
        (member.clone(), offered.filter(|operation| taker(operation) == Some(index)).collect())
    };
    members.iter().enumerate().map(with_share).collect()
}
