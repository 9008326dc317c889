//! The operations of effects, each with all of its arguments.

use super::builder::Destination::{self, Into, Return};
use super::primitive::Site;
use super::{Compiler, intern};
use crate::effects::{Operation, io, reader, state};
use crate::languages::lambda::eval::code::{Instruction, Register};
use crate::value::{Constructor, Value};
use semlab_syntax::lambda::ast::Expr;
use semlab_syntax::{Result, Span};

impl Compiler<'_> {
    pub(super) fn operation(
        &mut self,
        operation: &'static Operation,
        arguments: &[Expr],
        site: Site,
        destination: Destination,
    ) -> Result<()> {
        let (at, span) = (self.workplace(destination), site.whole);
        let built_in = if operation.is_higher_order() { operation.name } else { "" };
        match (built_in, arguments) {
            ("amb", [first, second]) => {
                let is_delimited = self.setting.stack.delimits(operation);
                let inside = if is_delimited || destination != Return { Into(at) } else { Return };
                let (to_second, past) = self.enter(operation, at, span);
                self.body(operation, is_delimited, inside, |this| this.evaluate(first, inside))?;
                let done = self.jump_unless_returned(inside);
                self.builder.land(to_second);
                self.body(operation, is_delimited, inside, |this| this.evaluate(second, inside))?;
                self.builder.land_all(done.into_iter().chain([past]));
            }
            ("catch", [body, handler]) => {
                let (to_handler, past) = self.enter(operation, at, span);
                self.body(operation, true, Into(at), |this| this.evaluate(body, Into(at)))?;
                let done = self.jump_unless_returned(Into(at));
                self.builder.land(to_handler);
                self.call_handler(operation, handler, at, destination)?;
                self.builder.land_all(done.into_iter().chain([past]));
            }
            ("callcc", [function]) => {
                self.evaluate(function, Into(at))?;
                let continuation = self.builder.register();
                let (unused, past) = self.enter(operation, continuation, span);
                self.builder.land(unused);
                self.apply_registers(at, 1, self.is_counting(), false, span);
                self.body(operation, self.setting.stack.delimits(operation), Into(at), |_| Ok(()))?;
                let done = self.jump_unless_returned(Into(at));
                self.builder.land(past);
                self.deliver(continuation, Into(at));
                self.builder.land_all(done);
            }
            // These start by reading. Where they cannot, the error is to name them and not that read.
            ("local", _) if !self.setting.stack.takes(&reader::ASK) => self.request(operation, at, span),
            ("modify", _) if !self.setting.stack.takes(&state::GET) => self.request(operation, at, span),
            ("local", [change, body]) => {
                self.changed(change, &reader::ASK, self.is_counting(), at, span)?;
                let (unused, past) = self.enter(operation, at, span);
                self.builder.land(unused);
                self.body(operation, true, Into(at), |this| this.evaluate(body, Into(at)))?;
                self.builder.land(past);
            }
            ("modify", [change]) => {
                self.changed(change, &state::GET, false, at, span)?;
                self.request(&state::PUT, at, span);
            }
            _ => self.first_order(operation, arguments, at, site)?,
        }
        self.deliver(at, destination);
        Ok(())
    }

    fn first_order(
        &mut self,
        operation: &'static Operation,
        arguments: &[Expr],
        at: Register,
        site: Site,
    ) -> Result<()> {
        self.builder.free_from(at);
        for argument in arguments {
            let register = self.evaluated(argument)?;
            self.deepen(register)?;
        }
        match arguments.len() {
            0 => self.constant(Value::Unit, at),
            1 if matches!(operation.name, "out" | "print" | "throw") => {
                _ = self.emit(Instruction::Refine { at }, site.name)
            }
            1 => {}
            count => {
                let constructor = intern(&mut self.image.constructors, Constructor::tuple(count));
                self.emit(Instruction::Construct { at, constructor }, site.whole);
            }
        }
        self.request(operation, at, site.whole);
        if operation == &io::READ_LN {
            self.emit(Instruction::Refine { at }, site.name);
        }
        Ok(())
    }

    fn request(&mut self, operation: &'static Operation, at: Register, span: Span) {
        self.image.uses_terminal |= io::uses_terminal(operation);
        let operation = intern(&mut self.image.operations, operation);
        self.emit(Instruction::Request { at, operation }, span);
    }

    /// Gives the jump to the second body, and the jump past the whole operation.
    fn enter(&mut self, operation: &'static Operation, at: Register, span: Span) -> (usize, usize) {
        let operation = intern(&mut self.image.operations, operation);
        (
            self.emit(Instruction::Enter { at, operation, skip: 0 }, span),
            self.emit(Instruction::Jump { skip: 0 }, span),
        )
    }

    fn body(
        &mut self,
        operation: &'static Operation,
        reports_end: bool,
        destination: Destination,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        write(self)?;
        if let (true, Into(at)) = (reports_end, destination) {
            // An effect of the user's looks at the value in its own code.
            if self.setting.stack.delimits(operation) {
                self.deepen(at)?;
            }
            let operation = intern(&mut self.image.operations, operation);
            self.emit(Instruction::Leave { at, operation }, Span::NOWHERE);
        }
        Ok(())
    }

    /// What was thrown is in `at`.
    fn call_handler(
        &mut self,
        catch: &'static Operation,
        handler: &Expr,
        at: Register,
        destination: Destination,
    ) -> Result<()> {
        let is_delimited = self.setting.stack.delimits(catch);
        let function = self.evaluated(handler)?;
        self.copy_all(&[at]);
        self.apply_registers(
            function,
            1,
            self.is_counting(),
            destination == Return && !is_delimited,
            handler.span,
        );
        self.deliver(function, Into(at));
        self.builder.free_from(function);
        self.body(catch, is_delimited, Into(at), |_| Ok(()))
    }

    /// Leaves in `at` what `change` makes of the result of `read`.
    fn changed(
        &mut self,
        change: &Expr,
        read: &'static Operation,
        counted: bool,
        at: Register,
        span: Span,
    ) -> Result<()> {
        self.evaluate(change, Into(at))?;
        let old = self.builder.register();
        self.constant(Value::Unit, old);
        self.request(read, old, span);
        self.apply_registers(at, 1, counted, false, span);
        self.deepen(at)
    }
}
