//! Applications: of variables, known functions and constructors.

use super::builder::{Destination, Holds, Local};
use super::primitive::Site;
use super::{Compiler, Home, Known, Passing, Resolved, intern};
use crate::languages::lambda::eval::code::{Instruction, Register};
use crate::languages::lambda::primitives::{Control, Meaning};
use crate::value::{Constructor, Value};
use Destination::{Into, Return};
use semlab_syntax::lambda::ast::{Expr, ExprKind, Pattern, PatternKind};
use semlab_syntax::lambda::desugar::simple_clause;
use semlab_syntax::{Name, Result, Span, limits};
use std::rc::Rc;

impl Resolved {
    pub(super) fn arity(&self) -> usize {
        match self {
            Resolved::Routine(known) => known.passing.len(),
            Resolved::Primitive(primitive) => primitive.arity,
            Resolved::Operation(operation) => operation.arity(),
        }
    }
}

/// A primitive, an operation or a constructor.
struct BuiltIn<'e> {
    name: &'e Expr,
    arity: usize,
    /// Passing it arguments counts nothing.
    is_free: bool,
}

impl Compiler<'_> {
    /// `function` applied to `arguments`, of which there may be none.
    pub(super) fn application(
        &mut self,
        function: &Expr,
        arguments: &[Expr],
        destination: Destination,
    ) -> Result<()> {
        let span = arguments.iter().fold(function.span, |span, argument| span.to(argument.span));
        self.applied(function, arguments, span, destination)
    }

    fn applied(
        &mut self,
        function: &Expr,
        arguments: &[Expr],
        span: Span,
        destination: Destination,
    ) -> Result<()> {
        limits::poll()?;
        let (name, home) = match &*function.kind {
            ExprKind::Apply(inner, first) => {
                return self.applied(inner, &[first, arguments].concat(), span, destination);
            }
            ExprKind::Binary(operator, left, right) => {
                return self.applied(
                    operator,
                    &[&[left.clone(), right.clone()], arguments].concat(),
                    span,
                    destination,
                );
            }
            ExprKind::Con(name) => return self.constructor(function, name, arguments, span, destination),
            ExprKind::Builtin(name) => (name, Home::Prelude),
            ExprKind::Var(name) => match self.builder.local(name) {
                None => (name, self.builder.home),
                Some(Local::Function(known, captured)) => {
                    return self.call(&known, &captured, arguments, span, destination);
                }
                Some(Local::Variable(from, Holds::Value)) if arguments.is_empty() => {
                    self.deliver(from, destination);
                    return Ok(());
                }
                Some(Local::Variable(from, holds)) => {
                    let at = self.workplace(destination);
                    self.emit(Instruction::Copy { to: at, from }, Span::NOWHERE);
                    if holds != Holds::Value {
                        self.force(at, arguments.is_empty() && destination == Return, function.span);
                    }
                    return self.apply(at, arguments, span, destination);
                }
            },
            _ => {
                let at = self.workplace(destination);
                self.evaluate(function, Into(at))?;
                return self.apply(at, arguments, span, destination);
            }
        };
        let site = Site { name: function.span, whole: span };
        match self.resolve(name, home)? {
            Some(Resolved::Routine(known)) => self.call(&known, &[], arguments, span, destination),
            Some(Resolved::Primitive(primitive))
                if matches!(primitive.meaning, Meaning::Control(Control::Dollar)) && arguments.len() >= 2 =>
            {
                self.applied(&arguments[0], &arguments[1..], span, destination)
            }
            Some(Resolved::Primitive(primitive)) => {
                let is_free = !matches!(primitive.meaning, Meaning::Shallow(_) | Meaning::Deep(_));
                let built_in = BuiltIn { name: function, arity: primitive.arity, is_free };
                self.saturated(built_in, arguments, span, destination, |this, own, to| {
                    this.primitive(primitive, own, site, to)
                })
            }
            Some(Resolved::Operation(operation)) => {
                let built_in = BuiltIn { name: function, arity: operation.arity(), is_free: true };
                self.saturated(built_in, arguments, span, destination, |this, own, to| {
                    this.operation(operation, own, site, to)
                })
            }
            None => {
                let at = self.workplace(destination);
                self.unbound(name, function.span, at);
                self.apply(at, arguments, span, destination)
            }
        }
    }

    /// Something built in is compiled in place when it has all its arguments, and otherwise becomes a function.
    fn saturated(
        &mut self,
        BuiltIn { name: built_in, arity, is_free }: BuiltIn,
        arguments: &[Expr],
        span: Span,
        destination: Destination,
        in_place: impl FnOnce(&mut Self, &[Expr], Destination) -> Result<()>,
    ) -> Result<()> {
        if arguments.len() == arity {
            return in_place(self, arguments, destination);
        }
        let at = self.workplace(destination);
        if let Some((own, further)) = arguments.split_at_checked(arity) {
            in_place(self, own, Into(at))?;
            self.builder.free_from(at + 1);
            return self.apply(at, further, span, destination);
        }
        let names: Vec<Name> = (0..arity).map(|index| format!("#{index}").into()).collect();
        let patterns = names.iter().map(|name| Pattern::new(PatternKind::Var(name.clone()), Span::NOWHERE));
        let variables = names.iter().map(|name| Expr::new(ExprKind::Var(name.clone()), Span::NOWHERE));
        let body = Expr::new(ExprKind::Apply(built_in.clone(), variables.collect()), built_in.span);
        self.wrapper(&simple_clause(patterns.collect(), body), is_free, at)?;
        self.apply(at, arguments, span, destination)
    }

    pub(super) fn constructor_arity(&self, name: &str) -> Option<usize> {
        match name {
            ":" => Some(2),
            _ if simple_constructor(name).is_some() => Some(0),
            _ => self.image.data_types.constructor(name).map(|constructor| constructor.arity),
        }
    }

    fn constructor(
        &mut self,
        head: &Expr,
        name: &Name,
        arguments: &[Expr],
        span: Span,
        destination: Destination,
    ) -> Result<()> {
        let Some(arity) = self.constructor_arity(name) else {
            let at = self.workplace(destination);
            self.unbound(name, head.span, at);
            return self.apply(at, arguments, span, destination);
        };
        self.saturated(
            BuiltIn { name: head, arity, is_free: true },
            arguments,
            span,
            destination,
            |this, fields, destination| {
                let at = this.workplace(destination);
                match (simple_constructor(name), this.image.data_types.constructor(name)) {
                    (Some(value), _) => this.constant(value, at),
                    (_, Some(constructor)) => this.construct(constructor, fields, at)?,
                    _ => {
                        this.pass_all(fields, at)?;
                        this.emit(Instruction::Cons { at }, Span::NOWHERE);
                    }
                }
                this.deliver(at, destination);
                Ok(())
            },
        )
    }

    pub(super) fn construct(
        &mut self,
        constructor: Rc<Constructor>,
        fields: &[Expr],
        at: Register,
    ) -> Result<()> {
        if fields.is_empty() {
            self.constant(Value::data(constructor, []), at);
        } else {
            self.pass_all(fields, at)?;
            let constructor = intern(&mut self.image.constructors, constructor);
            self.emit(Instruction::Construct { at, constructor }, Span::NOWHERE);
        }
        Ok(())
    }

    /// A function whose code is known: called directly if it has all its arguments.
    fn call(
        &mut self,
        known: &Known,
        captured: &[Register],
        arguments: &[Expr],
        span: Span,
        destination: Destination,
    ) -> Result<()> {
        let (at, routine) = (self.workplace(destination), known.routine);
        let Some((own, further)) = arguments.split_at_checked(known.passing.len()) else {
            self.builder.free_from(at);
            self.copy_all(captured);
            let cost = self.arguments(known, arguments, false)?;
            (0..cost).for_each(|_| _ = self.emit(Instruction::Tick, Span::NOWHERE));
            self.emit(
                Instruction::Closure { at, routine, count: (captured.len() + arguments.len()) as u32 },
                span,
            );
            self.calls_values = true;
            self.deliver(at, destination);
            return Ok(());
        };
        let cost = self.arguments(known, own, true)?;
        self.copy_all(captured);
        if further.is_empty() && destination == Return {
            self.emit(Instruction::TailCall { cost, at, routine, used: self.builder.used() }, span);
            return Ok(());
        }
        self.forget_before_call(at);
        self.emit(Instruction::Call { cost, at, routine }, span);
        self.builder.free_from(at + 1);
        self.apply(at, further, span, destination)
    }

    /// Passes each into a new register. Gives the ticks that are still owed for them.
    fn arguments(&mut self, known: &Known, arguments: &[Expr], is_called_now: bool) -> Result<u8> {
        let counts = self.is_counting() && !known.is_free;
        let mut owed = 0;
        for (argument, passing) in arguments.iter().zip(known.passing.iter()) {
            // An argument that does some work could read the count, or never come back.
            if owed == u8::MAX || (owed > 0 && !self.is_lazy() && !self.is_value(argument)?) {
                (0..std::mem::take(&mut owed)).for_each(|_| _ = self.emit(Instruction::Tick, Span::NOWHERE));
            }
            let to = self.builder.register();
            match passing {
                Passing::ByName => self.delay(argument, false, to).map(drop)?,
                Passing::Evaluated if is_called_now && !counts => self.evaluate(argument, Into(to))?,
                _ => self.pass(argument, to).map(drop)?,
            }
            owed += u8::from(counts);
        }
        Ok(owed)
    }

    pub(super) fn copy_all(&mut self, registers: &[Register]) {
        for &from in registers {
            let to = self.builder.register();
            self.emit(Instruction::Copy { to, from }, Span::NOWHERE);
        }
    }

    /// Applies the value in `at`, the highest register in use.
    pub(super) fn apply(
        &mut self,
        at: Register,
        arguments: &[Expr],
        span: Span,
        destination: Destination,
    ) -> Result<()> {
        let mut rest = arguments;
        while let [_, later @ ..] = rest {
            // By value, an argument with work to do must wait until the function has had those before it.
            let mut count = 1;
            while count <= later.len() && (self.is_lazy() || self.is_value(&later[count - 1])?) {
                count += 1;
            }
            let group;
            (group, rest) = rest.split_at(count);
            let first = self.builder.register();
            self.pass_all(group, first)?;
            self.apply_registers(
                at,
                count as u32,
                self.is_counting(),
                rest.is_empty() && destination == Return,
                span,
            );
        }
        self.deliver(at, destination);
        Ok(())
    }

    /// Applies the value in `function` to the `count` registers after it, and leaves the result in its place.
    pub(super) fn apply_registers(
        &mut self,
        function: Register,
        count: u32,
        counted: bool,
        is_tail: bool,
        span: Span,
    ) {
        // A function may take fewer than there are, so the others wait below its frame.
        let at = if count == 1 { function } else { self.builder.registers(1 + count) };
        self.deliver(function, Into(at));
        self.forget_before_call(at);
        for passed in 0..count {
            let (arguments, count) = (function + 1 + passed, count - passed);
            self.emit(Instruction::Apply { counted, is_tail, at, arguments, count }, span);
        }
        self.deliver(at, Into(function));
        self.builder.free_from(function + 1);
        self.calls_values = true;
    }
}

/// The constructors with no fields that have a form of their own.
pub fn simple_constructor(name: &str) -> Option<Value> {
    match name {
        "True" | "False" => Some(Value::Bool(name == "True")),
        "()" => Some(Value::Unit),
        "[]" => Some(Value::Nil),
        _ => None,
    }
}
