//! Writing code for either machine. A compiler that goes through this needs to know nothing of their difference.

use crate::context::MachineKind;
use semlab_syntax::arith::Literal;
use semlab_syntax::stack::ast::has_accumulator;
use semlab_syntax::stack::{Code, Instruction, Jump};
use semlab_syntax::{Name, Span};

pub struct Emitter {
    code: Code,
    has_accumulator: bool,
    /// How many constructs have taken labels.
    constructs: usize,
}

impl Emitter {
    pub fn new(machine: MachineKind) -> Emitter {
        Emitter { code: vec![], has_accumulator: machine == MachineKind::Accumulator, constructs: 0 }
    }

    pub fn emit(&mut self, instruction: Instruction, span: Span) {
        self.code.push((instruction, span));
    }

    pub fn constant(&mut self, value: Literal, span: Span) {
        let value = if let Literal::Bool(truth) = value { Literal::Integer(truth.into()) } else { value };
        self.emit(
            if self.has_accumulator { Instruction::Load(value) } else { Instruction::Push(value) },
            span,
        );
    }

    /// Saves the latest value while the next operand is computed.
    pub fn keep_operand(&mut self, span: Span) {
        if self.has_accumulator {
            self.emit(Instruction::PushAccumulator, span);
        }
    }

    pub fn discard(&mut self, span: Span) {
        if !self.has_accumulator {
            self.emit(Instruction::Pop, span);
        }
    }

    /// Fresh labels for one construct, all with the same number: `loop1`, `end1`.
    pub fn labels<const N: usize>(&mut self, stems: [&str; N]) -> [Name; N] {
        self.constructs += 1;
        stems.map(|stem| format!("{stem}{}", self.constructs).into())
    }

    pub fn place(&mut self, label: Name) {
        self.emit(Instruction::Label(label), Span::NOWHERE);
    }

    pub fn jump(&mut self, jump: Jump, label: &Name, span: Span) {
        self.emit(Instruction::Jump(jump, label.clone()), span);
    }

    pub fn finish(mut self) -> Code {
        // Only a `LOAD` says which machine the code is for, and a program with no constant has none.
        if self.has_accumulator && !has_accumulator(&self.code) {
            self.code.insert(0, (Instruction::Load(Literal::Integer(0.into())), Span::NOWHERE));
        }
        self.code
    }
}
