//! Sound steps that the left-to-right order does not take, so that a student who makes one can be told so.

use crate::definitions::Definitions;
use crate::languages::arith::detours as expressions;
use crate::languages::arith::rules::is_value;
use crate::languages::arith::scope::Meaning;
use crate::value::Value;
use crate::view::Detour;
use semlab_syntax::Result;
use semlab_syntax::arith::print::Printer;
use semlab_syntax::while_::{Command, CommandKind, Expr, Program};
use std::rc::Rc;

pub fn detours(program: &Program, globals: &Definitions<Value>) -> Result<Vec<Detour>> {
    match program {
        Program::Command(command) => of_command(command),
        Program::Expression(expr) => {
            expressions::of_program(expr, &|name| globals.get(name).cloned().map(Meaning::Value))
        }
    }
}

/// Those of the expression that runs next. The store is not known, so they leave variables alone.
fn of_command(whole: &Rc<Command>) -> Result<Vec<Detour>> {
    let inwards = std::iter::successors(Some(whole), |outer| first_inside(outer));
    let next = inwards.last().filter(|next| !matches!(next.kind, CommandKind::While(_)));
    let Some(expr) = next.and_then(|next| next.expression()) else { return Ok(vec![]) };
    expressions::detours(expr, &|_| None, |expr, focus| {
        Printer::brief(Some(focus)).with(|printer| printer.command(&with_next_expression(whole, expr)))
    })
}

fn first_inside(command: &Command) -> Option<&Rc<Command>> {
    match &command.kind {
        CommandKind::Sequence(commands) => commands.first(),
        CommandKind::Declare(_, initial, body) if is_value(initial) => Some(body),
        _ => None,
    }
}

fn with_next_expression(command: &Command, expr: &Rc<Expr>) -> Rc<Command> {
    let Some(inside) = first_inside(command) else { return command.with_expression(expr.clone()) };
    let mut kind = command.kind.clone();
    match &mut kind {
        CommandKind::Sequence(commands) => commands[0] = with_next_expression(inside, expr),
        CommandKind::Declare(.., body) => *body = with_next_expression(inside, expr),
        _ => {}
    }
    kind.at(command.span)
}
