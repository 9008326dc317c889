//! One routine being written: its code, its registers and the variables in scope.

use super::{Home, Known};
use crate::languages::lambda::eval::code::{Instruction, Register, Skip};
use rustc_hash::FxHashMap;
use semlab_syntax::{Name, Span};
use std::rc::Rc;

#[derive(Clone)]
pub enum Local {
    Variable(Register, Holds),
    /// A local function. A call passes it the registers that it captured.
    Function(Known, Rc<[Register]>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holds {
    Value,
    /// A value, or a thunk of the strategy's kind.
    Thunk,
    /// A value, or a thunk that is evaluated at each use whatever the strategy.
    Action,
}

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Destination {
    /// Always the highest register in use.
    Into(Register),
    Return,
}

/// The scope and the registers in use at some point, to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    bound: usize,
    next: Register,
}

pub struct Builder {
    pub home: Home,
    /// Whether it makes a function of a built-in.
    pub is_wrapper: bool,
    code: Vec<Instruction>,
    spans: Vec<Span>,
    /// Registers are handed out as a stack.
    next: Register,
    most: Register,
    locals: FxHashMap<Name, Vec<Local>>,
    bound: Vec<Name>,
}

impl Builder {
    pub fn new(home: Home) -> Self {
        Builder {
            home,
            is_wrapper: false,
            code: vec![],
            spans: vec![],
            next: 0,
            most: 0,
            locals: FxHashMap::default(),
            bound: vec![],
        }
    }

    /// The code, its spans and how many registers it needs.
    pub fn finish(self) -> (Vec<Instruction>, Vec<Span>, u32) {
        // An instruction that starts a call may write its argument just past the last register.
        (self.code, self.spans, self.most + 1)
    }

    pub fn emit(&mut self, instruction: Instruction, span: Span) -> usize {
        self.code.push(instruction);
        self.spans.push(span);
        self.code.len() - 1
    }

    /// Makes the jump at `from` go to the next instruction.
    pub fn land(&mut self, from: usize) {
        let distance = (self.code.len() - from - 1) as Skip;
        if let Some(skip) = skip_of(&mut self.code[from]) {
            *skip = distance;
        }
    }

    pub fn land_all(&mut self, jumps: impl IntoIterator<Item = usize>) {
        jumps.into_iter().for_each(|jump| self.land(jump));
    }

    /// Tells the shortcut at `from` that its general instructions end here.
    pub fn end_general(&mut self, from: usize) {
        let length = (self.code.len() - from - 1) as u8;
        if let Instruction::Shortcut { general, .. } | Instruction::ShortcutInteger { general, .. } =
            &mut self.code[from]
        {
            *general = length;
        }
    }

    pub fn register(&mut self) -> Register {
        self.registers(1)
    }

    /// The first of `count` neighbouring registers.
    pub fn registers(&mut self, count: u32) -> Register {
        self.next += count;
        self.most = self.most.max(self.next);
        self.next - count
    }

    pub fn first_free(&self) -> Register {
        self.next
    }

    pub fn free_from(&mut self, register: Register) {
        self.next = register;
    }

    /// How many registers may hold something by now.
    pub fn used(&self) -> u32 {
        self.most
    }

    pub fn bind(&mut self, name: &Name, local: Local) {
        self.locals.entry(name.clone()).or_default().push(local);
        self.bound.push(name.clone());
    }

    pub fn local(&self, name: &str) -> Option<Local> {
        self.locals.get(name)?.last().cloned()
    }

    pub fn local_names(&self) -> impl Iterator<Item = Name> {
        self.bound.iter().cloned()
    }

    pub fn mark(&self) -> Mark {
        Mark { bound: self.bound.len(), next: self.next }
    }

    pub fn restore(&mut self, mark: Mark) {
        for name in self.bound.split_off(mark.bound) {
            self.locals.entry(name).or_default().pop();
        }
        self.next = mark.next;
    }
}

pub fn skip_of(instruction: &mut Instruction) -> Option<&mut Skip> {
    use Instruction::*;
    match instruction {
        Jump { skip }
        | Speculate { skip, .. }
        | Branch { skip, .. }
        | Shortcut { skip, .. }
        | ShortcutInteger { skip, .. }
        | UnlessCompound { skip, .. }
        | MatchConstant { skip, .. }
        | MatchNil { skip, .. }
        | MatchCons { skip, .. }
        | MatchData { skip, .. }
        | Recall { skip, .. }
        | Enter { skip, .. } => Some(skip),
        _ => None,
    }
}
