//! The small steps of a command, `⟨c, σ⟩ → ⟨c', σ'⟩`.
//!
//! A term is kept in two parts: the command that runs next, and the context around it.

use super::remarks::Test;
use super::setting::State;
use super::trees::is_boolean;
use crate::computation::{Reply, Request};
use crate::effects::either::THROW;
use crate::effects::io::READ_LN;
use crate::effects::list::{AMB, FAIL};
use crate::effects::stout::PUSH;
use crate::languages::arith::calls;
use crate::languages::arith::rules::{self as expressions, redex, term, value};
use crate::languages::arith::scope::Scope;
use crate::stepping::{Effects, SmallStep, Stop, Transition};
use crate::value::Value;
use semlab_syntax::arith::print::Printer;
use semlab_syntax::while_::{Command, CommandKind, Expr, ExprKind, Loop, Unary};
use semlab_syntax::{Result, Span, Text};
use std::any::Any;
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

/// More commands than fit in a line of a view.
const COMMANDS_SHOWN: usize = 600;

#[derive(Clone)]
pub struct Configuration {
    current: Rc<Command>,
    /// The innermost is last.
    context: Vec<Frame>,
    state: State,
}

#[derive(Clone)]
enum Frame {
    /// `□; c`: the commands from this index on.
    Then(Rc<[Rc<Command>]>, usize),
    /// `declare x = v in □`. The memory has the `x` and the `v`.
    Declared(Span),
    /// A branch of `or`, under an effect that must be told when it ends.
    Branch(Span),
}

impl SmallStep for Configuration {
    fn term(&self) -> Text {
        let focus: Option<&dyn Any> = match (&self.current.kind, self.current.expression()) {
            (CommandKind::Skip, _) if self.context.is_empty() => None,
            (CommandKind::While(_), _) | (_, None) => Some(&*self.current),
            (_, Some(expr)) => Some(redex(expr).map_or(&*self.current as &dyn Any, |redex| redex)),
        };
        Printer::brief(focus).with(|printer| printer.command(&self.whole()))
    }

    fn store(&self) -> Vec<String> {
        self.state.store()
    }

    fn step(&self, effects: &mut Effects) -> Result<Transition<Self>, Stop> {
        let mut next = self.clone();
        Ok(match next.rule(effects)? {
            Continue(rule) => Transition::Rule(rule.to_owned(), next),
            Break(result) => Transition::Done(self.state.setting.remarks.answer(result)?),
        })
    }
}

impl Configuration {
    pub fn new(command: Rc<Command>, state: State) -> Self {
        let mut start = Configuration { current: command.clone(), context: vec![], state };
        start.enter(command);
        start
    }

    /// Makes a step and names its rule. Or the program ends, in a value.
    fn rule(&mut self, effects: &mut Effects) -> Result<ControlFlow<Value, &'static str>, Stop> {
        let command = self.current.clone();
        let operand = match (&command.kind, command.expression()) {
            (CommandKind::While(_), _) | (_, None) => Value::Unit,
            (_, Some(expr)) => match value(expr) {
                Some(operand) => operand,
                //        ⟨e, σ⟩ → e'
                // ──────────────────────────    and so for the other commands that have an expression
                // ⟨x := e, σ⟩ → ⟨x := e', σ⟩
                None => return self.step_inside(expr, effects).map(Continue),
            },
        };
        let (rule, next) = match &command.kind {
            CommandKind::Skip => match self.context.last() {
                None => return Ok(Break(self.state.memory.globals())),
                // ⟨declare x = v in skip, σ⟩ → σ
                Some(&Frame::Declared(span)) => {
                    self.context.pop();
                    send(self.state.memory.undeclare(span), effects)?;
                    ("undeclare", None)
                }
                // ⟨skip; c, σ⟩ → ⟨c, σ⟩
                Some(_) => ("skip", None),
            },
            // ⟨if 1 then a else b, σ⟩ → ⟨a, σ⟩    ⟨if 0 then a else b, σ⟩ → ⟨b, σ⟩
            CommandKind::If(test, then, otherwise) => {
                match passes(Test::If, &operand, test.span, &self.state, effects)? {
                    Continue(true) => ("if-true", Some(then.clone())),
                    Continue(false) => (
                        "if-false",
                        Some(otherwise.clone().unwrap_or_else(|| CommandKind::Skip.at(command.span))),
                    ),
                    Break(wrong) => return Ok(Break(wrong)),
                }
            }
            // ⟨while b do c, σ⟩ → ⟨if b then (c; while b do c) else skip, σ⟩
            CommandKind::While(repeat) => ("while", Some(unfolded(repeat, &command))),
            // ⟨declare x = v in c, σ⟩ pushes v, where the variables live on a stack
            CommandKind::Declare(name, _, body) => {
                send(self.state.memory.declare(name, operand, command.span), effects)?;
                self.context.push(Frame::Declared(command.span));
                ("declare", Some(body.clone()))
            }
            // ⟨a or b, σ⟩ → ⟨a, σ⟩    ⟨a or b, σ⟩ → ⟨b, σ⟩
            CommandKind::Choice(first, second) => {
                let is_first = matches!(effects.ask(calls::choose(command.span))?, Reply::Branch(0));
                self.context.extend(effects.stack.delimits(&AMB).then_some(Frame::Branch(command.span)));
                if is_first { ("or-left", Some(first.clone())) } else { ("or-right", Some(second.clone())) }
            }
            _ => (simple(&command, operand, &mut self.state, effects)?, None),
        };
        match next {
            Some(next) => self.enter(next),
            None => self.finish(effects)?,
        }
        Ok(Continue(rule))
    }

    fn step_inside(&mut self, expr: &Expr, effects: &mut Effects) -> Result<&'static str, Stop> {
        let (rule, next) = expressions::step(expr, &self.state, effects)?;
        if matches!(self.current.kind, CommandKind::Perform(_)) && value(&next).is_some() {
            self.finish(effects)?;
        } else {
            self.enter(self.current.with_expression(next));
        }
        Ok(rule)
    }

    //     ⟨a, σ⟩ → ⟨a', σ'⟩                    ⟨c, σ[x ↦ v]⟩ → ⟨c', σ'[x ↦ v']⟩
    // ────────────────────────    ───────────────────────────────────────────────────────
    // ⟨a; b, σ⟩ → ⟨a'; b, σ'⟩     ⟨declare x = v in c, σ⟩ → ⟨declare x = v' in c', σ'⟩
    fn enter(&mut self, command: Rc<Command>) {
        let has_stack = self.state.setting.effects.takes(&PUSH);
        match (&command.kind, command.expression().and_then(|expr| value(expr))) {
            (CommandKind::Sequence(commands), _) => {
                self.context.push(Frame::Then(commands.as_slice().into(), 1));
                self.enter(commands[0].clone());
            }
            (CommandKind::Declare(name, _, body), Some(initial)) if !has_stack => {
                self.state.memory.declare(name, initial, command.span);
                self.context.push(Frame::Declared(command.span));
                self.enter(body.clone());
            }
            _ => self.current = command,
        }
    }

    //      ⟨a, σ⟩ → σ'
    // ─────────────────────
    // ⟨a; b, σ⟩ → ⟨b, σ'⟩
    fn finish(&mut self, effects: &mut Effects) -> Result<(), Stop> {
        match self.context.pop_if(|frame| !matches!(frame, Frame::Declared(_))) {
            Some(Frame::Then(commands, index)) => {
                let next = commands[index].clone();
                self.context.extend((index + 1 < commands.len()).then_some(Frame::Then(commands, index + 1)));
                self.enter(next);
            }
            Some(Frame::Branch(span)) => {
                effects.ask(calls::leave(None, span))?;
                self.finish(effects)?;
            }
            _ => self.current = CommandKind::Skip.at(Span::NOWHERE),
        }
        Ok(())
    }

    /// The current command, put back in its context.
    fn whole(&self) -> Rc<Command> {
        let mut locals = self.state.memory.locals().iter().rev();
        let mut commands = vec![self.current.clone()];
        for frame in self.context.iter().rev() {
            match frame {
                Frame::Then(rest, index) => {
                    let room = COMMANDS_SHOWN.saturating_sub(commands.len());
                    commands.extend(rest[*index..].iter().take(room).cloned());
                }
                Frame::Declared(span) => {
                    let Some((name, value)) = locals.next() else { continue };
                    let body = Command::sequence(commands, *span);
                    commands =
                        vec![CommandKind::Declare(name.clone(), term(value.clone(), *span), body).at(*span)];
                }
                Frame::Branch(_) => {}
            }
        }
        Command::sequence(commands, Span::NOWHERE)
    }
}

/// The commands that take one step once their expression is a value, `operand`. Small and big steps share them.
pub fn simple(
    command: &Command,
    operand: Value,
    state: &mut State,
    effects: &mut Effects,
) -> Result<&'static str, Stop> {
    let span = command.span;
    let (rule, request) = match &command.kind {
        // ⟨x := v, σ⟩ → σ[x ↦ v]
        CommandKind::Assign(name, _) => ("assign", state.memory.assign(name, operand, span)),
        // ⟨read x, σ⟩ → σ[x ↦ v], where v is the next input
        CommandKind::Read(name) => {
            let input = effects.perform(Request::new(&READ_LN, Value::Unit, span))?;
            ("read", state.memory.assign(name, input, span))
        }
        // ⟨print v, σ⟩ → σ, and v is the next output
        CommandKind::Print(_) => ("print", Some(Request::print(operand, span))),
        CommandKind::Fail => ("fail", Some(Request::new(&FAIL, Value::Unit, span))),
        CommandKind::Throw(_) => ("throw", Some(Request::new(&THROW, operand, span))),
        CommandKind::Perform(_) => ("call", None),
        // ⟨skip, σ⟩ → σ
        _ => ("skip", None),
    };
    send(request, effects).map(|()| rule)
}

pub fn send(request: Option<Request>, effects: &mut Effects) -> Result<(), Stop> {
    request.map_or(Ok(()), |request| effects.ask(request).map(drop))
}

/// Breaks off at a test that is no number, with the value in which the program then ends.
pub fn passes(
    test: Test,
    value: &Value,
    span: Span,
    state: &State,
    effects: &mut Effects,
) -> Result<ControlFlow<Value, bool>, Stop> {
    Ok(match test.passes(value, span, &state.setting.remarks) {
        Ok(passes) => Continue(passes),
        Err(Ok(wrong)) => Break(wrong),
        Err(Err(fault)) => Break(effects.fault(fault)?),
    })
}

/// A loop runs on any number but 0, and `if` takes `then` only on 1. So a test that may be 2 is asked as `!b`.
fn unfolded(Loop { test, body, .. }: &Loop, whole: &Rc<Command>) -> Rc<Command> {
    let mut commands =
        if let CommandKind::Sequence(commands) = &body.kind { commands.clone() } else { vec![body.clone()] };
    commands.push(whole.clone());
    let (again, skip) = (Command::sequence(commands, whole.span), CommandKind::Skip.at(whole.span));
    if is_boolean(test) {
        CommandKind::If(test.clone(), again, Some(skip)).at(whole.span)
    } else {
        CommandKind::If(ExprKind::Unary(Unary::Not, test.clone()).at(test.span), skip, Some(again))
            .at(whole.span)
    }
}
