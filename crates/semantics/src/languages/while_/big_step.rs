//! The big steps of a command, `⟨c, σ⟩ ⇓ σ'`.

use super::remarks::Test;
use super::rules::{passes, send, simple};
use super::setting::State;
use crate::answer::Answer;
use crate::computation::Reply;
use crate::effects::list::AMB;
use crate::languages::arith::big_step::{evaluate, shown};
use crate::languages::arith::calls;
use crate::languages::arith::rules::Ruled;
use crate::languages::arith::scope::Scope;
use crate::stepping::{BigStep, Conclusion, Effects, Stop};
use crate::value::Value;
use semlab_syntax::Text;
use semlab_syntax::arith::print::Printer;
use semlab_syntax::while_::{Command, CommandKind, Loop};
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

pub struct Start {
    pub command: Rc<Command>,
    pub state: State,
}

/// It breaks off at a test that is no number, with the value in which the program then ends.
type Ending = ControlFlow<Value>;

impl BigStep for Start {
    fn evaluate(&self, effects: &mut Effects) -> Result<Answer, Stop> {
        let mut state = self.state.clone();
        let ending = execute(&self.command, &mut state, effects)?;
        Ok(state.setting.remarks.answer(ending.break_value().unwrap_or_else(|| state.memory.globals()))?)
    }
}

/// Proves `⟨command, σ⟩ ⇓ σ'`, and makes `state` σ'.
fn execute(command: &Command, state: &mut State, effects: &mut Effects) -> Result<Ending, Stop> {
    let term = Printer::brief(None).with(|printer| printer.command(command));
    judge(term, state, effects, |state, effects| rule(command, state, effects))
}

fn judge(
    term: Text,
    state: &mut State,
    effects: &mut Effects,
    rule: impl FnOnce(&mut State, &mut Effects) -> Ruled<Ending>,
) -> Result<Ending, Stop> {
    effects.judge(state.subject(term), |effects| {
        let (rule, result) = rule(state, effects)?;
        let shown = match &result {
            Continue(()) => state.memory.shown_in_scope().into(),
            Break(wrong) => shown(wrong),
        };
        Ok(Conclusion { rule: rule.to_owned(), shown, result })
    })
}

fn rule(command: &Command, state: &mut State, effects: &mut Effects) -> Ruled<Ending> {
    let operand = command.expression().map_or(Ok(Value::Unit), |expr| evaluate(expr, state, effects))?;
    Ok(match &command.kind {
        CommandKind::Sequence(commands) => sequence(commands, state, effects)?,
        // ⟨e, σ⟩ ⇓ 1    ⟨a, σ⟩ ⇓ σ'       ⟨e, σ⟩ ⇓ 0    ⟨b, σ⟩ ⇓ σ'
        // ────────────────────────────    ────────────────────────────
        // ⟨if e then a else b, σ⟩ ⇓ σ'    ⟨if e then a else b, σ⟩ ⇓ σ'
        CommandKind::If(test, then, otherwise) => {
            match (passes(Test::If, &operand, test.span, state, effects)?, otherwise) {
                (Continue(true), _) => ("if-true", execute(then, state, effects)?),
                (Continue(false), Some(otherwise)) => ("if-false", execute(otherwise, state, effects)?),
                (Continue(false), None) => ("if-false", Continue(())),
                (Break(wrong), _) => ("wrong", Break(wrong)),
            }
        }
        //       ⟨e, σ⟩ ⇓ 0         ⟨e, σ⟩ ⇓ n ≠ 0    ⟨c, σ⟩ ⇓ σ'    ⟨while e do c, σ'⟩ ⇓ σ''
        // ─────────────────────    ─────────────────────────────────────────────────────────
        // ⟨while e do c, σ⟩ ⇓ σ                    ⟨while e do c, σ⟩ ⇓ σ''
        CommandKind::While(Loop { test, body, .. }) => {
            match passes(Test::While, &operand, test.span, state, effects)? {
                Continue(false) => ("while-false", Continue(())),
                Continue(true) => match execute(body, state, effects)? {
                    Continue(()) => ("while-true", execute(command, state, effects)?),
                    ended => ("while-true", ended),
                },
                Break(wrong) => ("wrong", Break(wrong)),
            }
        }
        // ⟨e, σ⟩ ⇓ v    ⟨c, σ[x ↦ v]⟩ ⇓ σ'
        // ───────────────────────────────────────
        // ⟨declare x = e in c, σ⟩ ⇓ σ'[x ↦ σ(x)]
        CommandKind::Declare(name, _, body) => {
            send(state.memory.declare(name, operand, command.span), effects)?;
            let ending = execute(body, state, effects)?;
            if ending.is_continue() {
                send(state.memory.undeclare(command.span), effects)?;
            }
            ("declare", ending)
        }
        //   ⟨a, σ⟩ ⇓ σ'         ⟨b, σ⟩ ⇓ σ'
        // ────────────────    ────────────────
        // ⟨a or b, σ⟩ ⇓ σ'    ⟨a or b, σ⟩ ⇓ σ'
        CommandKind::Choice(first, second) => {
            let is_first = matches!(effects.ask(calls::choose(command.span))?, Reply::Branch(0));
            let ending = execute(if is_first { first } else { second }, state, effects)?;
            if ending.is_continue() && effects.stack.delimits(&AMB) {
                effects.ask(calls::leave(None, command.span))?;
            }
            (if is_first { "or-left" } else { "or-right" }, ending)
        }
        //       ⟨e, σ⟩ ⇓ v
        // ──────────────────────    and so for the other simple commands
        // ⟨x := e, σ⟩ ⇓ σ[x ↦ v]
        _ => (simple(command, operand, state, effects)?, Continue(())),
    })
}

// ⟨a, σ⟩ ⇓ σ'    ⟨b, σ'⟩ ⇓ σ''
// ────────────────────────────
//       ⟨a; b, σ⟩ ⇓ σ''
fn sequence(commands: &[Rc<Command>], state: &mut State, effects: &mut Effects) -> Ruled<Ending> {
    let Some((first, rest)) = commands.split_first() else { return Ok(("skip", Continue(()))) };
    let ending = match (execute(first, state, effects)?, rest) {
        (Break(wrong), _) => Break(wrong),
        (Continue(()), [last]) => execute(last, state, effects)?,
        (Continue(()), _) => {
            let term = Printer::brief(None).with(|printer| printer.sequence(rest.iter().map(Rc::as_ref)));
            judge(term, state, effects, |state, effects| sequence(rest, state, effects))?
        }
    };
    Ok(("seq", ending))
}
