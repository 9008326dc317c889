//! Equations and `case`: patterns, guards and `where`, tried in order.

use super::builder::{Destination, Holds, Local};
use super::call::simple_constructor;
use super::{Compiler, Passing, intern};
use crate::languages::lambda::eval::code::{Instruction, Mistake, Register};
use crate::value::{Constructor, Value};
use semlab_syntax::lambda::ast::*;
use semlab_syntax::lambda::desugar::projections;
use semlab_syntax::{Diagnostic, Name, Result, Span, limits};

/// A register to match, and what it holds.
pub type Subject = (Register, Holds);

pub fn is_variable(pattern: &Pattern) -> bool {
    matches!(*pattern.kind, PatternKind::Var(_) | PatternKind::Wildcard)
}

/// Whether matching it starts by evaluating its subject.
pub fn is_strict(pattern: &Pattern) -> bool {
    match &*pattern.kind {
        PatternKind::As(_, inner) => is_strict(inner),
        PatternKind::Var(_) | PatternKind::Wildcard | PatternKind::Lazy(_) => false,
        _ => true,
    }
}

impl Compiler<'_> {
    /// The body of a routine whose arguments are in the registers from 1.
    pub(super) fn equations(&mut self, function: &Function, passing: &[Passing]) -> Result<()> {
        let holds =
            |passing: &Passing| if *passing == Passing::ByName { Holds::Action } else { self.passed() };
        let subjects: Vec<Subject> = (1..).zip(passing.iter().map(holds)).collect();
        self.clauses(&function.clauses, &subjects, Some(&function.name), function.span, Destination::Return)
    }

    /// What an argument or a field holds.
    pub(super) fn passed(&self) -> Holds {
        if self.is_lazy() { Holds::Thunk } else { Holds::Value }
    }

    /// The subject of a `case` is passed like an argument, unless the first pattern wants its value at once.
    pub(super) fn subject(&mut self, subject: &Expr, clauses: &[Clause]) -> Result<Subject> {
        let first = clauses.first().and_then(|clause| clause.patterns.first());
        if first.is_none_or(|pattern| is_strict(pattern) && !self.is_newtype(pattern)) {
            return Ok((self.operand(subject)?, Holds::Value));
        }
        let register = self.builder.register();
        Ok((register, self.pass(subject, register)?))
    }

    /// `name` is the function's, for the fault when no clause matches.
    pub(super) fn clauses(
        &mut self,
        clauses: &[Clause],
        subjects: &[Subject],
        name: Option<&Name>,
        span: Span,
        destination: Destination,
    ) -> Result<()> {
        let mut subjects = subjects.to_vec();
        let mut done = Vec::new();
        let mut may_fail = true;
        for clause in clauses {
            let mark = self.builder.mark();
            let mut failures = Vec::new();
            for (pattern, subject) in clause.patterns.iter().zip(&mut subjects) {
                let is_always_reached = failures.is_empty();
                let holds = self.pattern(pattern, *subject, &mut failures)?;
                if is_always_reached {
                    subject.1 = holds;
                }
            }
            self.bindings(&clause.locals)?;
            let guards_may_fail = self.bodies(&clause.bodies, destination, &mut done)?;
            may_fail = guards_may_fail || !failures.is_empty();
            self.builder.land_all(failures);
            self.builder.restore(mark);
            if !may_fail {
                break;
            }
        }
        if may_fail {
            let (at, count) = (self.builder.register(), subjects.len() as u32);
            self.builder.free_from(at);
            self.copy_all(&subjects.iter().map(|(register, _)| *register).collect::<Vec<_>>());
            let mistake = intern(&mut self.image.mistakes, Mistake::NoMatch(name.cloned()));
            self.emit(Instruction::Fault { at, mistake, count }, span);
            self.deliver(at, destination);
            self.builder.free_from(at);
        }
        self.builder.land_all(done);
        Ok(())
    }

    /// Gives whether all the guards may fail, and then the code goes on to the next clause.
    fn bodies(
        &mut self,
        bodies: &[Guarded],
        destination: Destination,
        done: &mut Vec<usize>,
    ) -> Result<bool> {
        for Guarded { guard, body } in bodies {
            let mark = self.builder.mark();
            let (mut tests, mut failures) = (Vec::new(), Vec::new());
            for part in guard {
                match part {
                    Statement::Expr(test) => tests.push(self.test(test)?),
                    Statement::Let(bindings) => self.bindings(bindings)?,
                    Statement::Bind(pattern, subject) => {
                        let register = self.builder.register();
                        let holds = self.pass(subject, register)?;
                        self.pattern(pattern, (register, holds), &mut failures)?;
                    }
                }
            }
            self.evaluate_above(body, destination)?;
            done.extend(self.jump_unless_returned(destination));
            let may_fail = !tests.is_empty() || !failures.is_empty();
            while let Some(test) = tests.pop() {
                done.extend(self.test_failed(test, destination));
                if !tests.is_empty() {
                    failures.push(self.emit(Instruction::Jump { skip: 0 }, Span::NOWHERE));
                }
            }
            self.builder.land_all(failures);
            self.builder.restore(mark);
            if !may_fail {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Binds the pattern's variables, and adds the jumps taken when it does not match.
    /// Gives what the subject's register holds afterwards.
    fn pattern(
        &mut self,
        pattern: &Pattern,
        (subject, mut holds): Subject,
        failures: &mut Vec<usize>,
    ) -> Result<Holds> {
        limits::poll()?;
        let span = pattern.span;
        if holds != Holds::Value && self.is_newtype(pattern) {
            return self.lazy_pattern(pattern, (subject, holds));
        }
        if holds != Holds::Value && is_strict(pattern) {
            self.force(subject, false, span);
            holds = Holds::Value;
        }
        match &*pattern.kind {
            PatternKind::Wildcard => {}
            PatternKind::Var(name) => self.builder.bind(name, Local::Variable(subject, holds)),
            PatternKind::As(name, inner) => {
                self.builder.bind(name, Local::Variable(subject, holds));
                self.pattern(inner, (subject, holds), failures)?;
            }
            PatternKind::Lazy(inner) if !is_variable(inner) => {
                _ = self.lazy_pattern(inner, (subject, holds))?
            }
            PatternKind::Lazy(inner) | PatternKind::Strict(inner) => {
                _ = self.pattern(inner, (subject, holds), failures)?
            }
            PatternKind::Literal(Literal::String(text)) if self.is_lazy() => {
                let characters =
                    text.chars().map(|c| Pattern::new(PatternKind::Literal(Literal::Char(c)), span));
                self.list_pattern(&characters.collect::<Vec<_>>(), subject, failures)?;
            }
            PatternKind::Literal(literal) => {
                failures.push(self.match_constant(subject, Value::from(literal)))
            }
            PatternKind::List(elements) => self.list_pattern(elements, subject, failures)?,
            PatternKind::Tuple(parts) => {
                self.data_pattern(&Constructor::tuple(parts.len()), parts, subject, failures)?
            }
            PatternKind::Record(name, fields) => {
                let parts = self.image.data_types.positional(name, fields, span)?;
                self.pattern(
                    &Pattern::new(PatternKind::Con(name.clone(), parts), span),
                    (subject, holds),
                    failures,
                )?;
            }
            PatternKind::Con(name, parts) => match (simple_constructor(name), &**name, &parts[..]) {
                (Some(value), _, []) => failures.push(self.match_constant(subject, value)),
                (Some(_), ..) => {
                    return Err(
                        Diagnostic::error(format!("`{name}` takes no arguments")).at(span, "in this pattern")
                    );
                }
                (_, ":", [head, tail]) => {
                    let rest = self.cons_pattern(head, subject, failures)?;
                    self.pattern(tail, (rest, self.passed()), failures)?;
                }
                _ => self.data_pattern(
                    &*self.image.data_types.matched(name, parts.len(), span)?,
                    parts,
                    subject,
                    failures,
                )?,
            },
        }
        Ok(holds)
    }

    /// As in Haskell, matching the constructor of a `newtype` evaluates nothing.
    pub(super) fn is_newtype(&self, pattern: &Pattern) -> bool {
        let PatternKind::Con(name, parts) = &*pattern.kind else { return false };
        let family = self.image.data_types.family_of(name);
        self.is_lazy()
            && !parts.iter().any(is_strict)
            && family.is_some_and(|(family, _)| family.declaration.is_newtype)
    }

    /// Each variable matches the whole when it is used.
    fn lazy_pattern(&mut self, pattern: &Pattern, (subject, holds): Subject) -> Result<Holds> {
        let whole: Name = "#whole".into();
        self.builder.bind(&whole, Local::Variable(subject, holds));
        let strict = Pattern::new(PatternKind::Strict(pattern.clone()), pattern.span);
        self.bindings(&projections(&strict, &Expr::new(ExprKind::Var(whole), pattern.span)))?;
        Ok(holds)
    }

    fn match_constant(&mut self, subject: Register, value: Value) -> usize {
        let instruction = match value {
            Value::Nil | Value::EmptyString => Instruction::MatchNil { subject, skip: 0 },
            value => Instruction::MatchConstant {
                subject,
                constant: intern(&mut self.image.constants, value),
                skip: 0,
            },
        };
        self.emit(instruction, Span::NOWHERE)
    }

    /// Gives the register of the tail.
    fn cons_pattern(
        &mut self,
        head: &Pattern,
        subject: Register,
        failures: &mut Vec<usize>,
    ) -> Result<Register> {
        let parts = self.builder.registers(2);
        failures.push(self.emit(Instruction::MatchCons { subject, parts, skip: 0 }, Span::NOWHERE));
        self.pattern(head, (parts, self.passed()), failures)?;
        Ok(parts + 1)
    }

    fn list_pattern(
        &mut self,
        elements: &[Pattern],
        mut rest: Register,
        failures: &mut Vec<usize>,
    ) -> Result<()> {
        for element in elements {
            rest = self.cons_pattern(element, rest, failures)?;
            if self.is_lazy() {
                self.force(rest, false, element.span);
            }
        }
        failures.push(self.match_constant(rest, Value::Nil));
        Ok(())
    }

    fn data_pattern(
        &mut self,
        constructor: &Constructor,
        parts: &[Pattern],
        subject: Register,
        failures: &mut Vec<usize>,
    ) -> Result<()> {
        failures.push(
            self.emit(Instruction::MatchData { subject, key: constructor.key, skip: 0 }, Span::NOWHERE),
        );
        let (first, count) = (self.builder.registers(parts.len() as u32), parts.len() as u32);
        if count > 0 {
            self.emit(Instruction::Unpack { subject, parts: first, count }, Span::NOWHERE);
        }
        for (register, part) in (first..).zip(parts) {
            self.pattern(part, (register, self.passed()), failures)?;
        }
        Ok(())
    }
}
