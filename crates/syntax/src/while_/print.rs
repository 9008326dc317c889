//! Commands to text, on one line, with braces only where they are needed to parse back to the same tree.

use super::ast::{Command, CommandKind, Loop, Program, Triple};
use crate::arith::Expr;
use crate::arith::print::Printer;
pub use crate::arith::print::expression;
use crate::{Role, Text};
use std::fmt;

pub fn command(command: &Command) -> Text {
    Printer::whole().with(|printer| printer.command(command))
}

pub fn program(program: &Program) -> Text {
    match program {
        Program::Command(whole) => command(whole),
        Program::Expression(whole) => expression(whole),
    }
}

pub fn triple(triple: &Triple) -> Text {
    Printer::whole().with(|printer| {
        printer.assertion(&triple.precondition).plain(" ").command(&triple.command);
        printer.plain(" ").assertion(&triple.postcondition);
    })
}

impl fmt::Display for Command {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        command(self).fmt(out)
    }
}

impl Printer<'_> {
    pub fn command(&mut self, command: &Command) {
        self.node(command, |printer| match &command.kind {
            CommandKind::Skip => drop(printer.push(Role::Keyword, "skip")),
            CommandKind::Fail => drop(printer.push(Role::Keyword, "fail")),
            CommandKind::Assign(name, value) => {
                printer.push(Role::Name, name).push(Role::Operator, " := ").expression(value);
            }
            CommandKind::Sequence(commands) => printer.sequence(commands.iter().map(AsRef::as_ref)),
            CommandKind::If(test, then, None) => {
                printer.push(Role::Keyword, "if ").expression(test);
                printer.push(Role::Keyword, " then ").body(then, false);
            }
            CommandKind::If(test, then, Some(otherwise)) => {
                printer.push(Role::Keyword, "if ").expression(test);
                printer.push(Role::Keyword, " then ").body(then, would_take_else(then));
                printer.push(Role::Keyword, " else ").body(otherwise, false);
            }
            CommandKind::While(repeat) => printer.repeat(repeat),
            CommandKind::Declare(name, value, body) => {
                printer.push(Role::Keyword, "declare ").push(Role::Name, name);
                printer.push(Role::Operator, " = ").expression(value);
                printer.push(Role::Keyword, " in ").body(body, false);
            }
            CommandKind::Print(value) => printer.push(Role::Keyword, "print ").expression(value),
            CommandKind::Read(name) => drop(printer.push(Role::Keyword, "read ").push(Role::Name, name)),
            CommandKind::Choice(first, second) => {
                printer.body(first, last_body(first).is_some());
                printer.push(Role::Keyword, " or ").body(second, false);
            }
            CommandKind::Throw(value) => printer.push(Role::Keyword, "throw ").expression(value),
            CommandKind::Perform(call) => printer.expression(call),
        });
    }

    pub fn sequence<'c>(&mut self, commands: impl IntoIterator<Item = &'c Command>) {
        for (index, command) in commands.into_iter().enumerate() {
            if self.is_full() {
                break;
            }
            self.plain(if index == 0 { "" } else { "; " }).body(command, false);
        }
    }

    fn repeat(&mut self, Loop { test, invariant, variant, body }: &Loop) {
        self.push(Role::Keyword, "while ").expression(test);
        for (keyword, annotation) in [(" invariant ", invariant), (" variant ", variant)] {
            if let Some(annotation) = annotation {
                self.push(Role::Keyword, keyword).assertion(annotation);
            }
        }
        self.push(Role::Keyword, " do ").body(body, false);
    }

    fn body(&mut self, body: &Command, is_ambiguous: bool) {
        let is_bare = !is_ambiguous && !matches!(body.kind, CommandKind::Sequence(_));
        let (open, close) = if is_bare { ("", "") } else { ("{ ", " }") };
        self.plain(open).command(body);
        self.plain(close);
    }

    fn assertion(&mut self, assertion: &Expr) -> &mut Self {
        self.plain("{").expression(assertion);
        self.plain("}")
    }
}

/// The command inside it that reaches to its end, and so would take in an `or` that follows.
fn last_body(command: &Command) -> Option<&Command> {
    match command.kind {
        CommandKind::Sequence(_) => None,
        _ => command.parts().pop().map(AsRef::as_ref),
    }
}

/// Whether it ends in an `if` that has no `else` of its own.
fn would_take_else(command: &Command) -> bool {
    std::iter::successors(Some(command), |outer| last_body(outer))
        .any(|last| matches!(last.kind, CommandKind::If(_, _, None)))
}
