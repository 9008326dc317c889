//! Code that evaluates an expression, and code that delays one.

use super::builder::{Destination, Holds, Local};
use super::liveness::forget_below;
use super::primitive::Site;
use super::{Compiler, Home, intern};
use crate::context::Strategy;
use crate::languages::lambda::errors;
use crate::languages::lambda::eval::code::{Instruction, Mistake, Register, STUB_REGISTERS};
use crate::languages::lambda::primitives::{NEGATE, negated};
use crate::value::{Constructor, Value};
use Destination::{Into, Return};
use semlab_syntax::lambda::ast::{Expr, ExprKind, Literal};
use semlab_syntax::lambda::desugar::simple_clause;
use semlab_syntax::{Name, Result, Span, limits};

impl Compiler<'_> {
    /// Evaluates `expr` to its outermost constructor. The registers in use are the same afterwards.
    pub(super) fn evaluate(&mut self, expr: &Expr, destination: Destination) -> Result<()> {
        limits::poll()?;
        let mark = self.builder.mark();
        match (&*expr.kind, destination) {
            (ExprKind::Annotated(inner, _), _) => self.evaluate(inner, destination)?,
            (
                ExprKind::Apply(..)
                | ExprKind::Binary(..)
                | ExprKind::Var(_)
                | ExprKind::Builtin(_)
                | ExprKind::Con(_),
                _,
            ) => {
                self.application(expr, &[], destination)?;
            }
            (ExprKind::If(test, yes, no), _) => self.conditional(test, yes, no, destination)?,
            (ExprKind::Let(bindings, body), _) => {
                self.bindings(bindings)?;
                self.evaluate_above(body, destination)?;
            }
            (ExprKind::Case(subject, clauses), _) => {
                let subject = self.subject(subject, clauses)?;
                self.clauses(clauses, &[subject], None, expr.span, destination)?;
            }
            (ExprKind::Record(record, fields), _) => {
                let plain = self.image.data_types.without_record(record, fields, expr.span)?;
                self.evaluate(&plain, destination)?;
            }
            (_, Return) => {
                let from = self.evaluated(expr)?;
                self.deliver(from, Return);
            }
            (_, Into(to)) => self.build(expr, to)?,
        }
        self.builder.restore(mark);
        Ok(())
    }

    fn build(&mut self, expr: &Expr, to: Register) -> Result<()> {
        if let Some(value) = literal_value(expr) {
            self.constant(value, to);
            return Ok(());
        }
        match &*expr.kind {
            ExprKind::Negate(operand) => self.primitive(
                &NEGATE,
                std::slice::from_ref(operand),
                Site { name: expr.span, whole: expr.span },
                Into(to),
            ),
            ExprKind::Lambda(patterns, body) => {
                self.lambda(&simple_clause(patterns.clone(), body.clone()), expr.span, to)
            }
            ExprKind::Tuple(parts) => self.construct(Constructor::tuple(parts.len()), parts, to),
            ExprKind::List(elements) => {
                self.pass_all(elements, to)?;
                let end = to + elements.len() as u32;
                self.builder.free_from(end);
                self.builder.register();
                self.constant(Value::Nil, end);
                for at in (to..end).rev() {
                    self.emit(Instruction::Cons { at }, Span::NOWHERE);
                }
                Ok(())
            }
            _ => self.evaluate(&semlab_syntax::lambda::desugar::expr(expr)?, Into(to)),
        }
    }

    /// Evaluates `expr` into a new register.
    pub(super) fn evaluated(&mut self, expr: &Expr) -> Result<Register> {
        let to = self.builder.register();
        self.evaluate(expr, Into(to))?;
        Ok(to)
    }

    /// A register with the value of `expr`: a variable's own, or a new one.
    pub(super) fn operand(&mut self, expr: &Expr) -> Result<Register> {
        match self.variable(expr) {
            Some((register, Holds::Value)) => Ok(register),
            _ => self.evaluated(expr),
        }
    }

    pub(super) fn variable(&self, expr: &Expr) -> Option<(Register, Holds)> {
        let ExprKind::Var(name) = &*expr.kind else { return None };
        let Local::Variable(register, holds) = self.builder.local(name)? else { return None };
        Some((register, holds))
    }

    /// Like `evaluate`, where registers above the destination are in use.
    pub(super) fn evaluate_above(&mut self, expr: &Expr, destination: Destination) -> Result<()> {
        match destination {
            Into(to) if to + 1 != self.builder.first_free() => {
                let from = self.operand(expr)?;
                self.deliver(from, destination);
                Ok(())
            }
            _ => self.evaluate(expr, destination),
        }
    }

    pub(super) fn deliver(&mut self, from: Register, destination: Destination) {
        let instruction = match destination {
            Into(to) if to == from => return,
            Into(to) => Instruction::Copy { to, from },
            Return => Instruction::Return { from, used: self.builder.used() },
        };
        self.emit(instruction, Span::NOWHERE);
    }

    /// The register in which to work out a value for `destination`, with none in use above it.
    pub(super) fn workplace(&mut self, destination: Destination) -> Register {
        match destination {
            Into(to) if to + 1 == self.builder.first_free() => to,
            _ => self.builder.register(),
        }
    }

    pub(super) fn constant(&mut self, value: Value, to: Register) {
        let instruction = match value {
            Value::Int(value) => Instruction::Integer { to, value },
            value => Instruction::Constant { to, constant: intern(&mut self.image.constants, value) },
        };
        self.emit(instruction, Span::NOWHERE);
    }

    pub(super) fn conditional(
        &mut self,
        test: &Expr,
        yes: &Expr,
        no: &Expr,
        destination: Destination,
    ) -> Result<()> {
        let test = self.test(test)?;
        self.evaluate(yes, destination)?;
        let done = self.jump_unless_returned(destination);
        let wrong = self.test_failed(test, destination);
        self.evaluate(no, destination)?;
        self.builder.land_all(done.into_iter().chain(wrong));
        Ok(())
    }

    pub(super) fn jump_unless_returned(&mut self, destination: Destination) -> Option<usize> {
        (destination != Return).then(|| self.emit(Instruction::Jump { skip: 0 }, Span::NOWHERE))
    }

    /// Writes what a test that is no boolean leads to, and lands the jumps of a false one after that.
    /// Gives the jump that the fault leaves by.
    pub(super) fn test_failed(&mut self, test: Test, destination: Destination) -> Option<usize> {
        let at = if let Into(to) = destination { to } else { test.register };
        let mistake = intern(&mut self.image.mistakes, Mistake::NotBoolean);
        self.emit(Instruction::Copy { to: at, from: test.register }, Span::NOWHERE);
        self.emit(Instruction::Fault { at, mistake, count: 1 }, test.span);
        self.deliver(at, destination);
        let leave = self.jump_unless_returned(destination);
        self.builder.land_all(test.if_false);
        leave
    }

    /// Puts `expr` in `to` as the strategy passes it: evaluated, or as a thunk.
    pub(super) fn pass(&mut self, expr: &Expr, to: Register) -> Result<Holds> {
        match (self.setting.strategy, self.variable(expr)) {
            (Strategy::Value, _) => self.evaluate(expr, Into(to)).map(|()| Holds::Value),
            (Strategy::Need, Some((_, Holds::Action))) => self.suspend(expr, true, to).map(|()| Holds::Thunk),
            (strategy, _) => self.delay(expr, strategy == Strategy::Need, to),
        }
    }

    /// Into the registers from `first`, which is in use already.
    pub(super) fn pass_all(&mut self, arguments: &[Expr], first: Register) -> Result<()> {
        for (index, argument) in arguments.iter().enumerate() {
            let to = if index == 0 { first } else { self.builder.register() };
            self.pass(argument, to)?;
        }
        Ok(())
    }

    /// Puts `expr` in `to` without evaluating it. What is a value already needs no thunk.
    pub(super) fn delay(&mut self, expr: &Expr, is_remembered: bool, to: Register) -> Result<Holds> {
        if let Some((from, holds)) = self.variable(expr) {
            self.emit(Instruction::Copy { to, from }, Span::NOWHERE);
            return Ok(holds);
        }
        // By name, the fields of a constructor are evaluated at each use, like the whole.
        let fields_are_delayed = self.is_lazy() && is_remembered == (self.setting.strategy == Strategy::Need);
        if self.is_value(expr)? || (fields_are_delayed && self.is_construction(expr)) {
            return self.evaluate(expr, Into(to)).map(|()| Holds::Value);
        }
        let speculation = self.speculate(expr, to)?;
        self.suspend(expr, is_remembered, to)?;
        self.builder.land_all(speculation);
        Ok(Holds::Thunk)
    }

    /// Whether evaluating it does nothing that can be noticed.
    pub(super) fn is_value(&mut self, expr: &Expr) -> Result<bool> {
        Ok(match &*expr.kind {
            ExprKind::Lambda(..) => true,
            ExprKind::Con(name) => self.constructor_arity(name).is_some(),
            ExprKind::Var(name) => match self.builder.local(name) {
                Some(Local::Variable(_, holds)) => holds == Holds::Value,
                Some(Local::Function(..)) => true,
                None => self.resolve(name, self.builder.home)?.is_some_and(|resolved| resolved.arity() > 0),
            },
            ExprKind::Literal(_) => true,
            _ => literal_value(expr).is_some(),
        })
    }

    fn is_construction(&self, expr: &Expr) -> bool {
        let takes = |head: &Expr, count| matches!(&*head.kind, ExprKind::Con(name) if self.constructor_arity(name) == Some(count));
        match &*expr.kind {
            ExprKind::Tuple(_) | ExprKind::List(_) => true,
            ExprKind::Binary(head, ..) => takes(head, 2),
            ExprKind::Apply(head, arguments) => takes(head, arguments.len()),
            _ => false,
        }
    }

    /// Replaces a thunk in `at` by its value.
    pub(super) fn force(&mut self, at: Register, is_tail: bool, span: Span) {
        let free = self.builder.first_free();
        self.builder.registers(STUB_REGISTERS);
        self.builder.free_from(free);
        self.forget_before_call(free);
        self.emit(Instruction::Force { is_tail, at, free }, span);
        self.emit(Instruction::Take { to: at, from: free }, Span::NOWHERE);
    }

    pub(super) fn forget_before_call(&mut self, at: Register) {
        if self.setting.strategy == Strategy::Need {
            self.emit(forget_below(at), Span::NOWHERE);
        }
    }

    /// Evaluates all through the value in `at`, the highest register in use.
    pub(super) fn deepen(&mut self, at: Register) -> Result<()> {
        if self.is_lazy() { self.call_prelude("deep", at, 1) } else { Ok(()) }
    }

    /// Calls a function of the prelude on the registers from `at`, and leaves the result in `at`.
    pub(super) fn call_prelude(&mut self, name: &str, at: Register, count: u32) -> Result<()> {
        if let Some(super::Resolved::Routine(known)) = self.resolve(name, Home::Prelude)? {
            self.builder.free_from(at);
            self.builder.registers(count + 1);
            for from in (at..at + count).rev() {
                self.emit(Instruction::Copy { to: from + 1, from }, Span::NOWHERE);
            }
            self.emit(Instruction::Call { cost: 0, at, routine: known.routine }, Span::NOWHERE);
            self.builder.free_from(at + 1);
        }
        Ok(())
    }

    pub(super) fn unbound(&mut self, name: &Name, span: Span, at: Register) {
        /// Looking for a near name reads every name, so only the first few unbound ones get a hint.
        const MOST_HINTS: usize = 20;
        if self.unbound.len() < MOST_HINTS && !self.unbound.contains_key(name) {
            self.unbound.insert(
                name.clone(),
                errors::unbound(name, self.builder.local_names(), self.setting.library),
            );
        }
        let fault =
            self.unbound.get(name).cloned().unwrap_or_else(|| crate::fault::Fault::unbound(name, [""; 0]));
        let mistake = intern(&mut self.image.mistakes, Mistake::Known(fault));
        self.emit(Instruction::Fault { at, mistake, count: 0 }, span);
    }
}

/// A compiled condition, whose code goes on when it holds.
pub struct Test {
    pub register: Register,
    pub if_false: Vec<usize>,
    pub span: Span,
}

/// `-1` is a literal too.
pub fn literal_value(expr: &Expr) -> Option<Value> {
    match &*expr.kind {
        ExprKind::Literal(literal) => Some(Value::from(literal)),
        ExprKind::Negate(operand) => match &*operand.kind {
            ExprKind::Literal(number @ (Literal::Integer(_) | Literal::Float(_))) => {
                negated(&Value::from(number)).ok()
            }
            _ => None,
        },
        _ => None,
    }
}
