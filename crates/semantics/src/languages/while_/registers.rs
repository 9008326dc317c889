//! The code of a plain run. Every variable, constant and intermediate value has a register, so an instruction
//! names its operands and nothing is looked up by name.

use super::remarks::Test;
use crate::arithmetic::Comparison;
use crate::effects::Operation;
use crate::value::{Opaque, Value};
use rustc_hash::FxHashMap;
use semlab_syntax::Name;
use semlab_syntax::Span;
use semlab_syntax::while_::{Operator, Unary};

pub type Register = u32;
pub type Address = u32;

#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// The place in the source of each instruction.
    pub spans: Vec<Span>,
    pub calls: Vec<Call>,
    pub globals: FxHashMap<Register, Name>,
    /// What the registers hold at the start.
    pub initial: Vec<Value>,
}

/// In the register of a global that has no value yet.
pub struct Unset;

impl Opaque for Unset {}

#[derive(Clone, Copy)]
pub enum Instruction {
    Move {
        to: Register,
        from: Register,
    },
    /// A move from a global that may be [`Unset`]. No other instruction is given such a register to read.
    Fetch {
        to: Register,
        from: Register,
    },
    // The usual operators have an instruction each, which saves a second dispatch.
    Add(Operands),
    Subtract(Operands),
    Multiply(Operands),
    Divide(Operands),
    Modulo(Operands),
    Binary(Operator, Operands),
    Unary {
        operator: Unary,
        to: Register,
        from: Register,
    },
    /// If the left operand settles a logical operator, gives its result and skips the right one.
    Settle {
        operator: Operator,
        to: Register,
        from: Register,
        end: Address,
    },
    Truth {
        to: Register,
        from: Register,
    },
    Jump(Address),
    Test {
        test: Test,
        from: Register,
        targets: Targets,
    },
    /// A comparison and a test in one, for small integers. For other values it does nothing, and the
    /// instructions after it do the same the long way.
    Decide {
        comparison: Comparison,
        left: Register,
        right: Register,
        targets: Targets,
    },
    /// The second branch starts at `second`. An effect may instead give the value of the whole choice.
    Choose {
        to: Register,
        second: Address,
        end: Address,
    },
    /// Ends a branch of an expression, whose value is in the register, or of a command.
    Leave(Option<Register>),
    Print(Register),
    /// Makes the request with this index in [`Code::calls`].
    Call(u32),
    /// Ends the program, with the value in the register or else with the globals.
    Finish(Option<Register>),
}

#[derive(Clone, Copy)]
pub struct Operands {
    pub to: Register,
    pub left: Register,
    pub right: Register,
}

#[derive(Clone, Copy)]
pub struct Targets {
    pub yes: Address,
    pub no: Address,
}

pub struct Call {
    pub operation: &'static Operation,
    pub arguments: Vec<Register>,
    pub to: Register,
}

impl Instruction {
    pub fn binary(operator: Operator, operands: Operands) -> Instruction {
        match operator {
            Operator::Add => Self::Add(operands),
            Operator::Subtract => Self::Subtract(operands),
            Operator::Multiply => Self::Multiply(operands),
            Operator::Divide => Self::Divide(operands),
            Operator::Modulo => Self::Modulo(operands),
            _ => Self::Binary(operator, operands),
        }
    }

    pub fn addresses_mut(&mut self) -> Vec<&mut Address> {
        match self {
            Self::Jump(target) | Self::Settle { end: target, .. } => vec![target],
            Self::Test { targets, .. } | Self::Decide { targets, .. } => {
                vec![&mut targets.yes, &mut targets.no]
            }
            Self::Choose { second, end, .. } => vec![second, end],
            _ => vec![],
        }
    }
}

impl Targets {
    #[inline(always)]
    pub fn pick(self, passes: bool) -> usize {
        if passes {
            self.yes as usize
        } else {
            // Keeps this a branch that the processor can predict, and not a choice that it must wait for.
            std::hint::black_box(());
            self.no as usize
        }
    }
}
