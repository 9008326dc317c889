//! A triple as the logic sees it. Whatever has no rule here is refused on the way in.

use super::logic::{Formula, Term};
use super::meaning::{self, Claim, Meaning};
use semlab_syntax::while_::{self, CommandKind, Expr, ExprKind, Literal};
use semlab_syntax::{Diagnostic, Name, Result, Span, limits};
use std::collections::BTreeSet;
use std::rc::Rc;

pub struct Triple {
    pub precondition: Assertion,
    pub command: Command,
    pub postcondition: Assertion,
}

pub struct Assertion {
    pub claims: Vec<Claim>,
    /// All of them together.
    pub formula: Formula,
    pub span: Span,
}

pub struct Command {
    pub action: Action,
    pub source: Rc<while_::Command>,
}

pub enum Action {
    Skip,
    Assign(Name, Meaning<Term>),
    /// It changes no variable, but what it prints must have a value.
    Print(Vec<Claim>),
    Read(Name),
    /// `fail` and `throw e`: the run has no final state.
    Abort(Vec<Claim>),
    Sequence(Vec<Command>),
    If(Meaning<Formula>, Box<[Command; 2]>),
    Choice(Box<[Command; 2]>),
    Declare(Name, Meaning<Term>, Box<Command>),
    While(Box<Loop>),
}

pub struct Loop {
    pub test: Meaning<Formula>,
    pub invariant: Assertion,
    pub variant: Option<Meaning<Term>>,
    pub body: Command,
    /// What is known about any other variable stays true throughout the loop.
    pub changes: BTreeSet<Name>,
}

/// Tells one `or` or `read` from another.
pub type Site = *const while_::Command;

impl Triple {
    pub fn new(triple: &while_::Triple) -> Result<Triple> {
        Ok(Triple {
            precondition: Assertion::new(&triple.precondition)?,
            command: Command::new(&triple.command)?,
            postcondition: Assertion::new(&triple.postcondition)?,
        })
    }

    /// The variables whose values at the start matter.
    pub fn inputs(&self) -> Result<BTreeSet<Name>> {
        let mut needed = self.postcondition.formula.variables();
        self.command.needs(&mut needed)?;
        needed.extend(self.precondition.formula.variables());
        Ok(needed)
    }
}

impl Assertion {
    pub fn new(expr: &Expr) -> Result<Assertion> {
        let claims = meaning::assertion(expr)?;
        Ok(Assertion { formula: meaning::conjunction(&claims), claims, span: expr.span })
    }
}

impl Command {
    pub fn new(source: &Rc<while_::Command>) -> Result<Command> {
        limits::poll()?;
        let both = |first, second| Ok(Box::new([Command::new(first)?, Command::new(second)?]));
        let skip = CommandKind::Skip.at(Span::NOWHERE);
        let action = match &source.kind {
            CommandKind::Skip => Action::Skip,
            CommandKind::Assign(name, value) => Action::Assign(name.clone(), meaning::number(value)?),
            CommandKind::Print(value) => Action::Print(checks_of_message(value)?),
            CommandKind::Read(name) => Action::Read(name.clone()),
            CommandKind::Fail => Action::Abort(vec![]),
            CommandKind::Throw(value) => Action::Abort(checks_of_message(value)?),
            // No other operation has a rule, and reading the call says so.
            CommandKind::Perform(call) => Action::Print(meaning::number(call)?.checks),
            CommandKind::Sequence(commands) => {
                Action::Sequence(commands.iter().map(Command::new).collect::<Result<_>>()?)
            }
            CommandKind::If(test, then, otherwise) => {
                Action::If(meaning::if_test(test)?, both(then, otherwise.as_ref().unwrap_or(&skip))?)
            }
            CommandKind::Choice(first, second) => Action::Choice(both(first, second)?),
            CommandKind::Declare(name, value, body) => {
                Action::Declare(name.clone(), meaning::number(value)?, Box::new(Command::new(body)?))
            }
            CommandKind::While(repeat) => Action::While(Box::new(Loop::new(repeat, source.span)?)),
        };
        Ok(Command { action, source: source.clone() })
    }

    pub fn site(&self) -> Site {
        Rc::as_ptr(&self.source)
    }

    /// The variables outside it that it may assign.
    fn changes(&self) -> BTreeSet<Name> {
        match &self.action {
            Action::Skip | Action::Print(_) | Action::Abort(_) => BTreeSet::new(),
            Action::Assign(name, _) | Action::Read(name) => BTreeSet::from([name.clone()]),
            Action::Sequence(parts) => parts.iter().flat_map(Command::changes).collect(),
            Action::If(_, parts) | Action::Choice(parts) => parts.iter().flat_map(Command::changes).collect(),
            Action::Declare(name, _, body) => {
                body.changes().into_iter().filter(|other| other != name).collect()
            }
            Action::While(repeat) => repeat.changes.clone(),
        }
    }

    /// Turns the variables that are `needed` after it into those that are needed before it.
    fn needs(&self, needed: &mut BTreeSet<Name>) -> Result<()> {
        limits::poll()?;
        match &self.action {
            Action::Skip | Action::Print(_) | Action::Abort(_) => {}
            Action::Assign(name, _) | Action::Read(name) => drop(needed.remove(name)),
            Action::Sequence(parts) => parts.iter().rev().try_for_each(|part| part.needs(needed))?,
            Action::If(_, branches) | Action::Choice(branches) => {
                let mut other = needed.clone();
                branches[0].needs(needed)?;
                branches[1].needs(&mut other)?;
                needed.extend(other);
            }
            Action::Declare(name, _, body) => {
                let outer = needed.take(name);
                body.needs(needed)?;
                needed.remove(name);
                needed.extend(outer);
            }
            Action::While(repeat) => {
                let mut inside = BTreeSet::new();
                repeat.body.needs(&mut inside)?;
                needed.extend(inside.into_iter().chain(repeat.invariant.formula.variables()));
                needed.extend(repeat.variant.iter().flat_map(|variant| variant.value.variables()));
            }
        }
        needed.extend(self.source.expression().into_iter().flat_map(|expr| expr.variables()).cloned());
        Ok(())
    }
}

impl Loop {
    fn new(repeat: &while_::Loop, span: Span) -> Result<Loop> {
        let test = meaning::loop_test(&repeat.test)?;
        let Some(invariant) = &repeat.invariant else {
            return Err(Diagnostic::error("this loop has no invariant")
                .at(Span { end: test.span.end, ..span }, "expected `invariant {...}` after the test")
                .hint(
                    "say what holds each time the test is reached: `while i < n invariant {i <= n} do ...`",
                ));
        };
        let invariant = Assertion::new(invariant)?;
        let variant = repeat.variant.as_deref().map(meaning::number).transpose()?;
        let body = Command::new(&repeat.body)?;
        Ok(Loop { test, invariant, variant, changes: body.changes(), body })
    }
}

/// A message in quotes never reaches a variable, so it can be allowed.
fn checks_of_message(expr: &Expr) -> Result<Vec<Claim>> {
    let is_quoted = matches!(expr.kind, ExprKind::Literal(Literal::String(_)));
    Ok(if is_quoted { vec![] } else { meaning::number(expr)?.checks })
}
