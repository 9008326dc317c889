//! A program as register code.

use super::allocate::Allocator;
use super::registers::{Address, Call, Code, Instruction, Operands, Register, Targets};
use super::remarks::Test;
use super::setting::Setting;
use super::trees::is_boolean;
use crate::effects::Operation;
use crate::effects::either::THROW;
use crate::effects::io::READ_LN;
use crate::effects::list::{AMB, FAIL};
use crate::effects::stout::{GET_FROM, POP, PUSH, WRITE};
use crate::languages::arith::calls;
use crate::languages::arith::operators::{Action, action, cannot_run, is_logical, value_of};
use semlab_syntax::while_::{Command, CommandKind, Expr, ExprKind, Loop, Operator, Program, Unary};
use semlab_syntax::{Name, Result, Span, limits};

pub fn lower(setting: &Setting) -> Result<Code> {
    let (registers, has_stack) = (Allocator::new(&setting.globals), setting.effects.takes(&PUSH));
    let mut lowering =
        Lowering { setting, code: Code::default(), registers, locals: vec![], has_stack, labels: vec![] };
    let result = match &setting.program {
        Program::Command(command) => lowering.command(command).map(|()| None)?,
        Program::Expression(expr) => Some(lowering.operand(expr)?),
    };
    lowering.emit(Instruction::Finish(result), Span::NOWHERE);

    let Lowering { mut code, registers, labels, .. } = lowering;
    for label in code.instructions.iter_mut().flat_map(Instruction::addresses_mut) {
        *label = labels[*label as usize];
    }
    let globals = registers.globals.into_iter().map(|(name, register)| (register, name)).collect();
    Ok(Code { globals, initial: registers.initial, ..code })
}

struct Lowering<'a> {
    setting: &'a Setting,
    code: Code,
    registers: Allocator,
    /// The declared variables, the innermost last.
    locals: Vec<(Name, Register)>,
    /// Whether they live on an effect's stack instead of in their registers.
    has_stack: bool,
    /// Until the end, a jump holds an index into these.
    labels: Vec<Address>,
}

/// Where a variable lives.
enum Home {
    Local(Register),
    Global(Register),
    /// The register has its distance from the top.
    OnStack(Register),
}

impl Lowering<'_> {
    fn command(&mut self, command: &Command) -> Result<()> {
        limits::poll()?;
        let (span, mark) = (command.span, self.registers.mark());
        match &command.kind {
            CommandKind::Skip => {}
            CommandKind::Assign(name, value) => {
                self.assign(name, span, |this, to| this.expression(value, to))?
            }
            CommandKind::Read(name) => self.assign(name, span, |this, to| {
                this.call(&READ_LN, vec![], to, span);
                Ok(())
            })?,
            CommandKind::Sequence(commands) => commands.iter().try_for_each(|part| self.command(part))?,
            CommandKind::If(test, then, otherwise) => {
                let [yes, no, end] = self.labels();
                self.test(Test::If, test, Targets { yes, no })?;
                self.branch(yes, then)?;
                if let Some(otherwise) = otherwise {
                    self.emit(Instruction::Jump(end), span);
                    self.branch(no, otherwise)?;
                }
                self.place(if otherwise.is_some() { end } else { no });
            }
            // With the test after the body, a turn of the loop has one jump.
            CommandKind::While(Loop { test, body, .. }) => {
                let [yes, start, no] = self.labels();
                self.emit(Instruction::Jump(start), span);
                self.branch(yes, body)?;
                self.place(start);
                self.test(Test::While, test, Targets { yes, no })?;
                self.place(no);
            }
            CommandKind::Declare(name, initial, body) => {
                let local = self.registers.temporary();
                self.expression(initial, local)?;
                self.on_stack(&PUSH, vec![local], span);
                self.locals.push((name.clone(), local));
                self.command(body)?;
                self.locals.pop();
                self.on_stack(&POP, vec![], span);
            }
            CommandKind::Choice(first, second) => self.choice(None, span, |this, index| {
                let [start] = this.labels();
                this.branch(start, [first, second][index])
            })?,
            CommandKind::Print(value) => {
                let value = self.operand(value)?;
                self.emit(Instruction::Print(value), span);
            }
            CommandKind::Fail => self.tell(&FAIL, vec![], span),
            CommandKind::Throw(value) => {
                let value = self.operand(value)?;
                self.tell(&THROW, vec![value], span);
            }
            CommandKind::Perform(call) => drop(self.operand(call)?),
        }
        self.registers.release(mark);
        Ok(())
    }

    /// A command that may not run.
    fn branch(&mut self, label: Address, command: &Command) -> Result<()> {
        let mark = self.registers.mark();
        self.place(label);
        self.command(command)?;
        self.registers.forget_assignments(mark);
        Ok(())
    }

    fn assign(
        &mut self,
        name: &Name,
        span: Span,
        compute: impl FnOnce(&mut Self, Register) -> Result<()>,
    ) -> Result<()> {
        match self.home(name) {
            Home::Local(local) => compute(self, local)?,
            Home::Global(global) => {
                compute(self, global)?;
                self.registers.note_assigned(global);
            }
            Home::OnStack(place) => {
                let value = self.registers.temporary();
                compute(self, value)?;
                self.tell(&WRITE, vec![place, value], span);
            }
        }
        Ok(())
    }

    fn test(&mut self, test: Test, expr: &Expr, targets: Targets) -> Result<()> {
        let mark = self.registers.mark();
        match &expr.kind {
            ExprKind::Unary(Unary::Not, operand) if is_boolean(operand) => {
                self.test(Test::While, operand, Targets { yes: targets.no, no: targets.yes })?;
            }
            ExprKind::Binary(operator, left, right)
                if is_logical(*operator) && is_boolean(left) && is_boolean(right) =>
            {
                let [open] = self.labels();
                let first = if *operator == Operator::Or {
                    Targets { no: open, ..targets }
                } else {
                    Targets { yes: open, ..targets }
                };
                self.test(Test::While, left, first)?;
                self.place(open);
                self.test(Test::While, right, targets)?;
            }
            ExprKind::Binary(operator, left, right) if operator.is_comparison() => {
                let (left, right, to) =
                    (self.operand(left)?, self.operand(right)?, self.registers.temporary());
                if let Action::Compare(comparison) = action(*operator) {
                    self.emit(Instruction::Decide { comparison, left, right, targets }, expr.span);
                }
                self.emit(Instruction::Binary(*operator, Operands { to, left, right }), expr.span);
                self.emit(Instruction::Test { test, from: to, targets }, expr.span);
            }
            _ => {
                let from = self.operand(expr)?;
                self.emit(Instruction::Test { test, from, targets }, expr.span);
            }
        }
        self.registers.release(mark);
        Ok(())
    }

    /// A register with the value of `expr`. No expression assigns, so a variable's own register will do.
    fn operand(&mut self, expr: &Expr) -> Result<Register> {
        match &expr.kind {
            ExprKind::Literal(literal) => return Ok(self.registers.constant(value_of(literal, expr.span))),
            ExprKind::Variable(name) => match self.home(name) {
                Home::Local(local) => return Ok(local),
                Home::Global(global) if self.registers.is_assigned(global) => return Ok(global),
                _ => {}
            },
            _ => {}
        }
        let to = self.registers.temporary();
        self.expression(expr, to).map(|()| to)
    }

    /// `to` may be a variable that `expr` reads, so only the last instruction to run writes it.
    fn expression(&mut self, expr: &Expr, to: Register) -> Result<()> {
        limits::poll()?;
        let (span, mark) = (expr.span, self.registers.mark());
        match &expr.kind {
            ExprKind::Literal(_) => {
                let from = self.operand(expr)?;
                self.emit(Instruction::Move { to, from }, span);
            }
            ExprKind::Variable(name) => match self.home(name) {
                Home::Local(from) => self.emit(Instruction::Move { to, from }, span),
                Home::Global(from) => self.emit(Instruction::Fetch { to, from }, span),
                Home::OnStack(place) => self.call(&GET_FROM, vec![place], to, span),
            },
            &ExprKind::Unary(operator, ref operand) => {
                let from = self.operand(operand)?;
                self.emit(Instruction::Unary { operator, to, from }, span);
            }
            &ExprKind::Binary(operator, ref left, ref right) if is_logical(operator) => {
                let ([end], from) = (self.labels(), self.operand(left)?);
                self.emit(Instruction::Settle { operator, to, from, end }, span);
                let from = self.operand(right)?;
                self.emit(Instruction::Truth { to, from }, span);
                self.place(end);
            }
            ExprKind::Binary(operator, left, right) => {
                let operands = Operands { to, left: self.operand(left)?, right: self.operand(right)? };
                self.emit(Instruction::binary(*operator, operands), span);
            }
            ExprKind::Call(name, branches) if calls::is_choice(name) => {
                self.choice(Some(to), span, |this, index| this.expression(&branches[index], to))?;
            }
            ExprKind::Call(name, arguments) => {
                let operation = calls::operation(name, arguments.len(), span, &self.setting.effects)?;
                let arguments =
                    arguments.iter().map(|argument| self.operand(argument)).collect::<Result<_>>()?;
                self.call(operation, arguments, to, span);
            }
            ExprKind::Quantified(..) | ExprKind::Chosen(_) => return Err(cannot_run(span)),
        }
        self.registers.release(mark);
        Ok(())
    }

    fn choice(
        &mut self,
        result: Option<Register>,
        span: Span,
        branch: impl Fn(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        let [second, join, end] = self.labels();
        let to = result.unwrap_or_else(|| self.registers.temporary());
        self.emit(Instruction::Choose { to, second, end }, span);
        branch(self, 0)?;
        self.emit(Instruction::Jump(join), span);
        self.place(second);
        branch(self, 1)?;
        self.place(join);
        if self.setting.effects.delimits(&AMB) {
            self.emit(Instruction::Leave(result), span);
        }
        self.place(end);
        Ok(())
    }

    fn home(&mut self, name: &Name) -> Home {
        match self.locals.iter().rev().enumerate().find(|(_, (local, _))| local == name) {
            Some((place, _)) if self.has_stack => Home::OnStack(self.registers.constant(place.into())),
            Some((_, (_, local))) => Home::Local(*local),
            None => Home::Global(self.registers.global(name)),
        }
    }

    fn call(&mut self, operation: &'static Operation, arguments: Vec<Register>, to: Register, span: Span) {
        self.emit(Instruction::Call(self.code.calls.len() as u32), span);
        self.code.calls.push(Call { operation, arguments, to });
    }

    /// A call whose result is not wanted.
    fn tell(&mut self, operation: &'static Operation, arguments: Vec<Register>, span: Span) {
        let ignored = self.registers.temporary();
        self.call(operation, arguments, ignored, span);
    }

    fn on_stack(&mut self, operation: &'static Operation, arguments: Vec<Register>, span: Span) {
        if self.has_stack {
            self.tell(operation, arguments, span);
        }
    }

    fn emit(&mut self, instruction: Instruction, span: Span) {
        self.code.instructions.push(instruction);
        self.code.spans.push(span);
    }

    fn labels<const N: usize>(&mut self) -> [Address; N] {
        let first = self.labels.len();
        self.labels.resize(first + N, 0);
        std::array::from_fn(|index| (first + index) as Address)
    }

    fn place(&mut self, label: Address) {
        self.labels[label as usize] = self.code.instructions.len() as Address;
    }
}
