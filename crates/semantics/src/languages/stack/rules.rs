//! The transition of each instruction, on both machines.
//!
//! The accumulator machine is the stack machine with the top of its stack in a register. So the rules say `take`
//! and `give`, which pop and push on one machine, and read and set the accumulator on the other.

use super::assemble::{Program, callee};
use crate::arithmetic::Computed;
use crate::computation::{Reply, Request};
use crate::effects::either::THROW;
use crate::effects::io::READ_LN;
use crate::effects::list::FAIL;
use crate::fault::Fault;
use crate::languages::arith::calls;
use crate::languages::arith::operators::{self, settled, truth, value_of};
use crate::languages::arith::scope::Meaning;
use crate::languages::while_::{Memory, Test};
use crate::value::Value;
use semlab_syntax::arith::Operator;
use semlab_syntax::diagnostic::counted;
use semlab_syntax::stack::{Instruction, Jump};
use semlab_syntax::{Result, Span};

pub struct Machine {
    /// The address of the next instruction.
    pub next: usize,
    /// The top is last.
    pub stack: Vec<Value>,
    pub accumulator: Option<Value>,
    pub memory: Memory,
    pub ticks: u64,
    /// The choices that the run is inside, for an effect that must be told when a branch ends.
    choices: Vec<Jump>,
}

pub enum Flow {
    Next,
    Ask(Request, Use),
    Done(Value),
}

/// What becomes of the reply to a request.
#[derive(Clone, Copy)]
pub enum Use {
    Give,
    Ignore,
    /// It picks a branch of the choice at this address.
    Choose(Jump, usize),
    /// It is the value of the program.
    End,
}

impl Machine {
    pub fn new(program: &Program) -> Machine {
        let (accumulator, memory) =
            (program.has_accumulator.then_some(Value::Int(0)), Memory::new(&program.effects));
        Machine { next: 0, stack: vec![], accumulator, memory, ticks: 0, choices: vec![] }
    }

    pub fn step(&mut self, program: &Program) -> Result<Flow> {
        let address = self.next;
        let Some(&(ref instruction, span)) = program.code.get(address) else {
            return Ok(Flow::Done(self.take()));
        };
        self.next += 1;
        let (needed, found) = (operands(instruction, self, program)?, self.stack.len());
        if found < needed {
            return Ok(underflow(instruction, needed, found, span));
        }
        let ask = |operation, argument, reply| Flow::Ask(Request::new(operation, argument, span), reply);
        let tell =
            |request: Option<Request>| request.map_or(Flow::Next, |request| Flow::Ask(request, Use::Ignore));
        Ok(match instruction {
            // (s, PUSH v : c) → (v : s, c)
            Instruction::Push(value) | Instruction::Load(value) => self.give(value_of(value, span)),
            // (a, s, PUSH : c) → (a, a : s, c)
            Instruction::PushAccumulator | Instruction::Dup => {
                self.stack.extend(self.accumulator.as_ref().or(self.stack.last()).cloned());
                Flow::Next
            }
            Instruction::Pop => {
                let popped = self.stack.pop();
                self.accumulator = self.accumulator.take().and(popped);
                Flow::Next
            }
            Instruction::Swap => {
                let (top, under) = (self.take(), self.pop());
                self.stack.push(top);
                self.give(under)
            }
            // (b : a : s, ADD : c) → (a + b : s, c)
            Instruction::Binary(operator) => {
                let (right, left) = (self.take(), self.pop());
                let computed = operators::binary(*operator, &left, &right, span, &mut self.ticks)?;
                self.result(computed)
            }
            Instruction::Unary(operator) => {
                let computed = operators::unary(*operator, &self.take(), span, &mut self.ticks);
                self.result(computed)
            }
            Instruction::Bool => {
                let computed = truth(&self.take(), span);
                self.result(computed)
            }
            Instruction::Fetch(name) => match self.memory.fetch(name, span) {
                Some(Meaning::Value(value)) => self.give(value),
                Some(Meaning::Request(request)) => Flow::Ask(request, Use::Give),
                _ => Flow::Ask(calls::unbound(name, span, &program.effects, self.memory.names()), Use::Give),
            },
            Instruction::Store(name) => {
                let value = self.take();
                tell(self.memory.assign(name, value, span))
            }
            Instruction::Declare(name) => {
                let value = self.take();
                tell(self.memory.declare(name, value, span))
            }
            Instruction::Undeclare if self.memory.locals().is_empty() => {
                Flow::Ask(Request::fault(Fault::new("UNDECLARE has no variable to end").at(span)), Use::End)
            }
            Instruction::Undeclare => tell(self.memory.undeclare(span)),
            Instruction::Globals => self.give(self.memory.globals()),
            Instruction::Label(_) => Flow::Next,
            Instruction::Jump(jump, _) => self.jump(*jump, address, span, program),
            Instruction::Join => match self.choices.pop() {
                Some(Jump::Amb) => Flow::Ask(calls::leave(Some(self.take()), span), Use::Give),
                Some(_) => Flow::Ask(calls::leave(None, span), Use::Ignore),
                None => Flow::Next,
            },
            Instruction::Halt => {
                self.next = program.code.len();
                Flow::Next
            }
            Instruction::Print => Flow::Ask(Request::print(self.take(), span), Use::Ignore),
            Instruction::Read => ask(&READ_LN, Value::Unit, Use::Give),
            Instruction::Fail => ask(&FAIL, Value::Unit, Use::Ignore),
            Instruction::Throw => ask(&THROW, self.take(), Use::Ignore),
            Instruction::Call(name, count) => {
                let (operation, count) = callee(name, *count, span, &program.effects)?;
                let last = (count > 0).then(|| self.take());
                let mut arguments = self.stack.split_off(self.stack.len() - count.saturating_sub(1));
                arguments.extend(last);
                Flow::Ask(calls::request(operation, arguments, span), Use::Give)
            }
        })
    }

    fn jump(&mut self, jump: Jump, address: usize, span: Span, program: &Program) -> Flow {
        let target = program.targets[address];
        let (test, jumps_on) = match jump {
            Jump::Always => {
                self.next = target;
                return Flow::Next;
            }
            Jump::Amb | Jump::Fork => return Flow::Ask(calls::choose(span), Use::Choose(jump, address)),
            Jump::AndThen | Jump::OrElse => {
                let operator = if jump == Jump::AndThen { Operator::And } else { Operator::Or };
                let Some(result) = settled(operator, &self.take(), span) else { return Flow::Next };
                self.next = target;
                return self.result(result);
            }
            Jump::IfZero => (Test::While, false),
            Jump::UnlessZero => (Test::While, true),
            Jump::UnlessOne => (Test::If, false),
        };
        match test.passes(&self.take(), span, &program.remarks) {
            Ok(passes) if passes == jumps_on => self.next = target,
            Ok(_) => {}
            Err(Ok(wrong)) => return Flow::Done(wrong),
            Err(Err(fault)) => return Flow::Ask(Request::fault(fault), Use::End),
        }
        Flow::Next
    }

    pub fn receive(&mut self, reply: Reply, reply_use: Use, program: &Program) -> Flow {
        match (reply_use, reply) {
            (Use::Choose(jump, address), Reply::Branch(index)) => {
                self.choices.extend(program.delimits_branches.then_some(jump));
                self.next = if index == 0 { address + 1 } else { program.targets[address] };
                Flow::Next
            }
            (Use::Choose(_, address), whole) => {
                self.next = program.joins.get(&address).copied().unwrap_or(program.code.len());
                self.give(whole.into_value())
            }
            (Use::Give, reply) => self.give(reply.into_value()),
            (Use::Ignore, _) => Flow::Next,
            (Use::End, reply) => Flow::Done(reply.into_value()),
        }
    }

    fn take(&mut self) -> Value {
        self.accumulator.clone().unwrap_or_else(|| self.pop())
    }

    fn give(&mut self, value: Value) -> Flow {
        match &mut self.accumulator {
            Some(accumulator) => accumulator.set(value),
            None => self.stack.push(value),
        }
        Flow::Next
    }

    fn pop(&mut self) -> Value {
        self.stack.pop().unwrap_or_default()
    }

    fn result(&mut self, computed: Computed) -> Flow {
        computed.map_or_else(|fault| Flow::Ask(Request::fault(fault), Use::Give), |value| self.give(value))
    }
}

/// How many values `instruction` needs on the stack.
fn operands(instruction: &Instruction, machine: &Machine, program: &Program) -> Result<usize> {
    use Instruction::*;
    let all = match instruction {
        Pop => return Ok(1),
        Binary(_) | Swap => 2,
        Jump(self::Jump::Always | self::Jump::Amb | self::Jump::Fork, _) => 0,
        Unary(_) | Bool | Dup | Store(_) | Declare(_) | Jump(..) | Print | Throw => 1,
        Call(name, count) => callee(name, *count, Span::NOWHERE, &program.effects)?.1,
        _ => 0,
    };
    Ok(all.saturating_sub(usize::from(machine.accumulator.is_some())))
}

/// No value could stand in for the missing ones, so this fault ends the program.
#[cold]
fn underflow(instruction: &Instruction, needed: usize, found: usize, span: Span) -> Flow {
    let (mnemonic, needed) = (instruction.mnemonic(), counted(needed, "value"));
    let fault = Fault::new(format!("stack underflow: {mnemonic} needs {needed}, but the stack has {found}"));
    Flow::Ask(Request::fault(fault.at(span)), Use::End)
}

impl Clone for Machine {
    fn clone(&self) -> Self {
        let (stack, accumulator, choices) =
            (self.stack.clone(), self.accumulator.clone(), self.choices.clone());
        Machine { stack, accumulator, choices, memory: self.memory.clone(), ..*self }
    }

    fn clone_from(&mut self, saved: &Self) {
        (self.next, self.ticks) = (saved.next, saved.ticks);
        self.stack.clone_from(&saved.stack);
        self.accumulator.clone_from(&saved.accumulator);
        self.memory.clone_from(&saved.memory);
        self.choices.clone_from(&saved.choices);
    }
}
