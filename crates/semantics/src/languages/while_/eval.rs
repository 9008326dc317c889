//! The evaluator for plain runs. All that a run changes is its registers and the address of its next
//! instruction, so that is all there is to a continuation.

use super::memory::Store;
use super::registers::{Address, Code, Instruction, Operands, Register, Unset};
use super::setting::Setting;
use crate::arithmetic::{Arithmetic, Computed};
use crate::computation::{Evaluator, Reply, Request, Signal};
use crate::languages::arith::calls;
use crate::languages::arith::operators::{self, settled, truth};
use crate::languages::arith::ticks::Counting;
use crate::value::Value;
use semlab_syntax::while_::Operator;
use semlab_syntax::{Result, Span, limits};
use std::rc::Rc;

pub struct Machine {
    code: Rc<Code>,
    setting: Rc<Setting>,
    registers: Vec<Value>,
    next: usize,
    ticks: u64,
    reply_use: Use,
}

/// What becomes of the reply to the last request.
#[derive(Clone, Copy)]
enum Use {
    Ignore,
    Store(Register),
    Choose {
        to: Register,
        second: Address,
        end: Address,
    },
    /// It is the value of the program.
    End,
}

/// Runs instructions for as long as they meet only small integers, and gives the address of the first that does
/// not. This is the inner loop: it allocates nothing and calls nothing.
#[inline(never)]
fn sprint(code: &[Instruction], registers: &mut [Value], mut next: usize, total_ticks: &mut u64) -> usize {
    let mut ticks = 0;
    loop {
        macro_rules! small {
            ($register:expr) => {
                if let Some(Value::Int(small)) = registers.get($register as usize) { *small } else { break }
            };
        }
        macro_rules! store {
            ($register:expr, $small:expr) => {{
                let Some(Value::Int(old)) = registers.get_mut($register as usize) else { break };
                *old = $small;
                next += 1;
            }};
        }
        macro_rules! compute {
            ($arithmetic:expr, $operands:expr) => {{
                let Some(result) = $arithmetic.small(small!($operands.left), small!($operands.right)) else {
                    break;
                };
                store!($operands.to, result);
                ticks += 1;
            }};
        }
        let Some(instruction) = code.get(next) else { break };
        match instruction {
            Instruction::Move { to, from } | Instruction::Fetch { to, from } => {
                let value = small!(*from);
                store!(*to, value);
            }
            Instruction::Add(operands) => compute!(Arithmetic::Add, operands),
            Instruction::Subtract(operands) => compute!(Arithmetic::Subtract, operands),
            Instruction::Multiply(operands) => compute!(Arithmetic::Multiply, operands),
            Instruction::Divide(operands) => compute!(Arithmetic::Divide, operands),
            Instruction::Modulo(operands) => compute!(Arithmetic::Modulo, operands),
            // Every loop has a test, so only tests need to heed the alarm.
            Instruction::Decide { comparison, left, right, targets } if !limits::alarmed() => {
                next = targets.pick(comparison.holds(small!(*left).cmp(&small!(*right))));
                ticks += 1;
            }
            Instruction::Test { from, targets, .. } if !limits::alarmed() => match small!(*from) {
                bit @ (0 | 1) => next = targets.pick(bit == 1),
                _ => break,
            },
            Instruction::Jump(target) => next = *target as usize,
            _ => break,
        }
    }
    *total_ticks += ticks;
    next
}

impl Machine {
    pub fn new(mut code: Code, setting: Rc<Setting>) -> Machine {
        let registers = std::mem::take(&mut code.initial);
        Machine { code: Rc::new(code), setting, registers, next: 0, ticks: 0, reply_use: Use::Ignore }
    }

    /// Runs any one instruction, on any values.
    fn step(&mut self, code: &Code) -> Result<Option<Signal>> {
        let (instruction, span) = (code.instructions[self.next], code.spans[self.next]);
        self.next += 1;
        Ok(match instruction {
            Instruction::Fetch { to, from } if self.get(from).as_opaque::<Unset>().is_some() => {
                self.ask(self.setting.without_value(&code.globals[&from], span), Use::Store(to))
            }
            Instruction::Move { to, from } | Instruction::Fetch { to, from } => {
                self.store(to, Ok(self.get(from).clone()))
            }
            Instruction::Add(operands) => self.binary(Operator::Add, operands, span)?,
            Instruction::Subtract(operands) => self.binary(Operator::Subtract, operands, span)?,
            Instruction::Multiply(operands) => self.binary(Operator::Multiply, operands, span)?,
            Instruction::Divide(operands) => self.binary(Operator::Divide, operands, span)?,
            Instruction::Modulo(operands) => self.binary(Operator::Modulo, operands, span)?,
            Instruction::Binary(operator, operands) => self.binary(operator, operands, span)?,
            Instruction::Unary { operator, to, from } => {
                let computed =
                    operators::unary(operator, &self.registers[from as usize], span, &mut self.ticks);
                self.store(to, computed)
            }
            Instruction::Settle { operator, to, from, end } => settled(operator, self.get(from), span)
                .and_then(|result| {
                    self.next = end as usize;
                    self.store(to, result)
                }),
            Instruction::Truth { to, from } => self.store(to, truth(self.get(from), span)),
            Instruction::Jump(target) => self.jump(target as usize),
            Instruction::Decide { .. } => None,
            Instruction::Test { test, from, targets } => {
                match test.passes(self.get(from), span, &self.setting.remarks) {
                    Ok(passes) => self.jump(targets.pick(passes)),
                    Err(Ok(wrong)) => Some(self.finish(wrong)?),
                    Err(Err(fault)) => self.ask(Request::fault(fault), Use::End),
                }
            }
            Instruction::Choose { to, second, end } => {
                self.ask(calls::choose(span), Use::Choose { to, second, end })
            }
            Instruction::Leave(result) => {
                let value = result.map(|result| self.get(result).clone());
                self.ask(calls::leave(value, span), result.map_or(Use::Ignore, Use::Store))
            }
            Instruction::Print(from) => self.ask(Request::print(self.get(from).clone(), span), Use::Ignore),
            Instruction::Call(index) => {
                let call = &code.calls[index as usize];
                let arguments = call.arguments.iter().map(|argument| self.get(*argument).clone()).collect();
                self.ask(calls::request(call.operation, arguments, span), Use::Store(call.to))
            }
            Instruction::Finish(Some(result)) => Some(self.finish(self.get(result).clone())?),
            Instruction::Finish(None) => Some(self.finish(self.globals())?),
        })
    }

    fn get(&self, register: Register) -> &Value {
        &self.registers[register as usize]
    }

    fn binary(&mut self, operator: Operator, operands: Operands, span: Span) -> Result<Option<Signal>> {
        let (left, right) =
            (&self.registers[operands.left as usize], &self.registers[operands.right as usize]);
        let computed = operators::binary(operator, left, right, span, &mut self.ticks)?;
        Ok(self.store(operands.to, computed))
    }

    fn store(&mut self, to: Register, computed: Computed) -> Option<Signal> {
        match computed {
            Ok(value) => self.registers[to as usize].set(value),
            Err(fault) => return self.ask(Request::fault(fault), Use::Store(to)),
        }
        None
    }

    fn jump(&mut self, target: usize) -> Option<Signal> {
        self.next = target;
        None
    }

    fn ask(&mut self, request: Request, reply_use: Use) -> Option<Signal> {
        self.reply_use = reply_use;
        Some(Signal::Request(request))
    }

    fn finish(&self, value: Value) -> Result<Signal> {
        self.setting.remarks.answer(value).map(Signal::done)
    }

    fn globals(&self) -> Value {
        let all =
            self.code.globals.iter().map(|(register, name)| (name.clone(), self.get(*register).clone()));
        Store::value(all.filter(|(_, value)| value.as_opaque::<Unset>().is_none()).collect())
    }
}

impl Evaluator for Machine {
    fn resume(&mut self, reply: Reply) -> Result<Signal> {
        match (self.reply_use, reply) {
            (Use::Ignore, _) | (Use::Choose { .. }, Reply::Branch(0)) => {}
            (Use::Choose { second, .. }, Reply::Branch(_)) => self.next = second as usize,
            (Use::Choose { to, end, .. }, whole) => {
                self.registers[to as usize].set(whole.into_value());
                self.next = end as usize;
            }
            (Use::Store(to), reply) => self.registers[to as usize].set(reply.into_value()),
            (Use::End, reply) => return self.finish(reply.into_value()),
        }
        let code = self.code.clone();
        loop {
            self.next = sprint(&code.instructions, &mut self.registers, self.next, &mut self.ticks);
            limits::poll()?;
            if let Some(signal) = self.step(&code)? {
                return Ok(signal);
            }
        }
    }
}

impl Counting for Machine {
    fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.ticks)
    }
}

impl Clone for Machine {
    fn clone(&self) -> Self {
        let (code, setting) = (self.code.clone(), self.setting.clone());
        Machine { code, setting, registers: self.registers.clone(), ..*self }
    }

    /// Backtracking goes to a copy from the same run, and reuses the memory of this one.
    fn clone_from(&mut self, saved: &Self) {
        self.registers.clone_from(&saved.registers);
        (self.next, self.ticks, self.reply_use) = (saved.next, saved.ticks, saved.reply_use);
    }
}
