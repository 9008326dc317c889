//! The abstract syntax of commands. An assertion is an expression that may also have `==>` and quantifiers.

use crate::arith::Expr;
use crate::{Name, Span};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Program {
    Command(Rc<Command>),
    Expression(Rc<Expr>),
}

/// `{P} c {Q}`
#[derive(Clone, Debug)]
pub struct Triple {
    pub precondition: Rc<Expr>,
    pub command: Rc<Command>,
    pub postcondition: Rc<Expr>,
}

#[derive(Clone, Debug)]
pub struct Command {
    pub kind: CommandKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum CommandKind {
    Skip,
    Assign(Name, Rc<Expr>),
    /// Two or more. The list is flat, so that a long program is not a deep one.
    Sequence(Vec<Rc<Command>>),
    If(Rc<Expr>, Rc<Command>, Option<Rc<Command>>),
    While(Loop),
    /// `declare x = e in c`
    Declare(Name, Rc<Expr>, Rc<Command>),
    Print(Rc<Expr>),
    Read(Name),
    /// `c or c`
    Choice(Rc<Command>, Rc<Command>),
    Fail,
    Throw(Rc<Expr>),
    /// A call that is made for its effect alone: `put(1)`.
    Perform(Rc<Expr>),
}

/// `while test invariant {I} variant {e} do body`. The annotations play no part in a run.
#[derive(Clone, Debug)]
pub struct Loop {
    pub test: Rc<Expr>,
    pub invariant: Option<Rc<Expr>>,
    pub variant: Option<Rc<Expr>>,
    pub body: Rc<Command>,
}

impl CommandKind {
    pub fn at(self, span: Span) -> Rc<Command> {
        Rc::new(Command { kind: self, span })
    }
}

impl Command {
    /// The commands one after the other: `skip` for none, and itself for one.
    pub fn sequence(commands: Vec<Rc<Command>>, span: Span) -> Rc<Command> {
        match commands.as_slice() {
            [] => CommandKind::Skip.at(span),
            [only] => only.clone(),
            _ => CommandKind::Sequence(commands).at(span),
        }
    }

    /// The expression that it evaluates first.
    pub fn expression(&self) -> Option<&Rc<Expr>> {
        use CommandKind::*;
        match &self.kind {
            Assign(_, expr) | If(expr, ..) | Declare(_, expr, _) | Print(expr) | Throw(expr) => Some(expr),
            While(Loop { test: expr, .. }) | Perform(expr) => Some(expr),
            Skip | Sequence(_) | Read(_) | Choice(..) | Fail => None,
        }
    }

    /// A copy with `expr` in place of [`Command::expression`].
    pub fn with_expression(&self, expr: Rc<Expr>) -> Rc<Command> {
        use CommandKind::*;
        let mut kind = self.kind.clone();
        match &mut kind {
            Assign(_, old) | If(old, ..) | Declare(_, old, _) | Print(old) | Throw(old) => *old = expr,
            While(Loop { test: old, .. }) | Perform(old) => *old = expr,
            Skip | Sequence(_) | Read(_) | Choice(..) | Fail => {}
        }
        kind.at(self.span)
    }

    /// The commands directly inside it.
    pub fn parts(&self) -> Vec<&Rc<Command>> {
        use CommandKind::*;
        match &self.kind {
            Sequence(commands) => commands.iter().collect(),
            If(_, then, otherwise) => [then].into_iter().chain(otherwise).collect(),
            While(Loop { body, .. }) | Declare(.., body) => vec![body],
            Choice(first, second) => vec![first, second],
            Skip | Assign(..) | Print(_) | Read(_) | Fail | Throw(_) | Perform(_) => vec![],
        }
    }

    /// Itself and every command inside it, in the order of the text.
    pub fn subcommands(&self) -> impl Iterator<Item = &Command> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts().into_iter().rev().map(Rc::as_ref));
            Some(next)
        })
    }

    /// The variable that it assigns, reads into or declares.
    pub fn target(&self) -> Option<&Name> {
        match &self.kind {
            CommandKind::Assign(name, _) | CommandKind::Read(name) | CommandKind::Declare(name, ..) => {
                Some(name)
            }
            _ => None,
        }
    }
}

impl Program {
    pub fn commands(&self) -> impl Iterator<Item = &Command> {
        let whole = if let Program::Command(command) = self { Some(command) } else { None };
        whole.into_iter().flat_map(|command| command.subcommands())
    }

    /// The outermost expressions that a run may evaluate.
    pub fn expressions(&self) -> impl Iterator<Item = &Rc<Expr>> {
        let whole = if let Program::Expression(expr) = self { Some(expr) } else { None };
        whole.into_iter().chain(self.commands().filter_map(Command::expression))
    }
}
