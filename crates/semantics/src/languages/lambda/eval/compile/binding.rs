//! `let`, and the routines that stand inside others: local functions, λs and thunks.

use super::builder::{Destination, Holds, Local};
use super::pattern::is_strict;
use super::{Compiler, Known, Passing, with_parameters};
use crate::context::Strategy;
use crate::languages::lambda::eval::code::{Index, Instruction, Register, Routine};
use crate::languages::lambda::library::{Group, groups, right_side};
use semlab_syntax::lambda::ast::{Binding, Clause, Expr, Function, PatternKind};
use semlab_syntax::lambda::desugar::Names;
use semlab_syntax::{Name, Result, Span};
use std::rc::Rc;

/// What a routine takes from the one around it.
#[derive(Default)]
struct Captures {
    /// In the routine around, in the order in which they are passed.
    registers: Vec<Register>,
    /// The registers here are places in that list.
    locals: Vec<(Name, Local)>,
}

impl Captures {
    fn place(&mut self, register: Register) -> Register {
        let known = self.registers.iter().position(|known| *known == register);
        known.unwrap_or_else(|| {
            self.registers.push(register);
            self.registers.len() - 1
        }) as Register
    }
}

/// The leading `!` parameters are evaluated before anything else happens.
pub fn passing(function: &Function) -> Vec<Passing> {
    let mut passing = vec![Passing::ByStrategy; function.arity()];
    for (passing, pattern) in
        passing.iter_mut().zip(function.clauses.iter().take(1).flat_map(|clause| &clause.patterns))
    {
        match &*pattern.kind {
            PatternKind::Strict(inner) if !is_strict(inner) => *passing = Passing::Evaluated,
            _ if is_strict(pattern) => break,
            _ => {}
        }
    }
    passing
}

impl Compiler<'_> {
    /// Brings `bindings` into scope.
    pub(super) fn bindings(&mut self, bindings: &[Binding]) -> Result<()> {
        for Group { functions, is_recursive } in groups(bindings, &mut self.free)? {
            let (functions, values): (Vec<_>, Vec<_>) =
                functions.iter().map(with_parameters).partition(|f| f.arity() > 0);
            match &values[..] {
                [value] if !is_recursive => {
                    let register = self.builder.register();
                    let holds = self.pass(&right_side(&value.clauses[0]), register)?;
                    self.builder.bind(&value.name, Local::Variable(register, holds));
                }
                _ => self.recursive(&functions, &values)?,
            }
        }
        Ok(())
    }

    fn recursive(&mut self, functions: &[Function], values: &[Function]) -> Result<()> {
        let first = self.builder.registers(values.len() as u32);
        for (to, value) in (first..).zip(values) {
            self.emit(Instruction::Knot { to }, Span::NOWHERE);
            self.builder.bind(&value.name, Local::Variable(to, Holds::Thunk));
        }
        self.local_functions(functions)?;
        for (knot, value) in (first..).zip(values) {
            let from = self.builder.register();
            self.suspend(&right_side(&value.clauses[0]), self.setting.strategy != Strategy::Name, from)?;
            self.emit(Instruction::Tie { knot, from }, Span::NOWHERE);
            self.builder.free_from(from);
        }
        if !self.is_lazy() {
            (first..).zip(values).for_each(|(knot, value)| self.force(knot, false, value.span));
        }
        Ok(())
    }

    /// Functions that call each other all capture the same, so none needs to capture another.
    fn local_functions(&mut self, functions: &[Function]) -> Result<()> {
        let mut free = Names::new();
        for function in functions {
            free.extend(self.free.of_clauses(&function.clauses)?);
        }
        functions.iter().for_each(|function| _ = free.remove(&function.name));
        let mut captures = self.captures(&free);
        let everything: Rc<[Register]> = (0..captures.registers.len() as Register).collect();
        let mut all_known = Vec::new();
        for function in functions {
            let known =
                Known { routine: self.reserve_routine(), passing: passing(function).into(), is_free: false };
            captures.locals.push((function.name.clone(), Local::Function(known.clone(), everything.clone())));
            self.builder
                .bind(&function.name, Local::Function(known.clone(), captures.registers.as_slice().into()));
            all_known.push(known);
        }
        for (function, known) in functions.iter().zip(all_known) {
            let shape = Routine { arity: function.arity() as u32, ..Routine::default() };
            self.inner_routine(known.routine, shape, &captures, |this| {
                this.equations(function, &known.passing)
            })?;
        }
        Ok(())
    }

    pub(super) fn lambda(&mut self, clause: &Clause, span: Span, at: Register) -> Result<()> {
        let is_free = self.setting.block.is_some_and(|block| block.has_free_calls);
        self.closure(clause, Routine { is_free, ..Routine::default() }, false, span, at)
    }

    /// A built-in as a function. `clause` applies it to the arguments, which the caller has counted already.
    pub(super) fn wrapper(&mut self, clause: &Clause, is_free: bool, at: Register) -> Result<()> {
        self.closure(clause, Routine { is_free, ..Routine::default() }, true, Span::NOWHERE, at)
    }

    fn closure(
        &mut self,
        clause: &Clause,
        shape: Routine,
        is_wrapper: bool,
        span: Span,
        at: Register,
    ) -> Result<()> {
        let (clauses, arity) = (std::slice::from_ref(clause), clause.patterns.len() as u32);
        let free = self.free.of_clauses(clauses)?;
        let (routine, count) = self.nested(&free, Routine { arity, ..shape }, at, |this| {
            this.builder.is_wrapper = is_wrapper;
            let subjects: Vec<_> = (1..=arity).map(|register| (register, this.passed())).collect();
            this.clauses(clauses, &subjects, None, span, Destination::Return)
        })?;
        self.emit(Instruction::Closure { at, routine, count }, Span::NOWHERE);
        self.calls_values = true;
        Ok(())
    }

    pub(super) fn suspend(&mut self, expr: &Expr, is_remembered: bool, at: Register) -> Result<()> {
        let (free, shape) = (self.free.of(expr)?, Routine { is_remembered, ..Routine::default() });
        let (routine, count) =
            self.nested(&free, shape, at, |this| this.evaluate(expr, Destination::Return))?;
        self.emit(Instruction::Suspend { at, routine, count }, Span::NOWHERE);
        Ok(())
    }

    /// Writes a routine, and code that copies what it captures to the registers from `at`. Gives how many.
    fn nested(
        &mut self,
        free: &Names,
        shape: Routine,
        at: Register,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<(Index, u32)> {
        let (routine, captures) = (self.reserve_routine(), self.captures(free));
        self.inner_routine(routine, shape, &captures, body)?;
        self.builder.free_from(at);
        self.copy_all(&captures.registers);
        self.builder.free_from(at + 1);
        Ok((routine, captures.registers.len() as u32))
    }

    fn captures(&self, free: &Names) -> Captures {
        let mut captures = Captures::default();
        for name in free {
            let local = match self.builder.local(name) {
                None => continue,
                Some(Local::Variable(register, holds)) => Local::Variable(captures.place(register), holds),
                Some(Local::Function(known, own)) => {
                    Local::Function(known, own.iter().map(|own| captures.place(*own)).collect())
                }
            };
            captures.locals.push((name.clone(), local));
        }
        captures
    }

    fn inner_routine(
        &mut self,
        index: Index,
        shape: Routine,
        captures: &Captures,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let first = 1 + shape.arity;
        self.routine(
            index,
            self.builder.home,
            Routine { captured: captures.registers.len() as u32, ..shape },
            |this| {
                for (name, local) in &captures.locals {
                    let moved = match local {
                        Local::Variable(place, holds) => Local::Variable(first + place, *holds),
                        Local::Function(known, places) => {
                            Local::Function(known.clone(), places.iter().map(|place| first + place).collect())
                        }
                    };
                    this.builder.bind(name, moved);
                }
                body(this)
            },
        )
    }
}
