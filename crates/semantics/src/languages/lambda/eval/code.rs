//! Compiled programs.
//!
//! A routine's registers are a window on one stack. A call at register `at` moves the window there: the callee
//! finds its arguments from register 1, then what it captured, and leaves its result in register 0.

use crate::arithmetic::{Arithmetic, Comparison};
use crate::context::Strategy;
use crate::effects::Operation;
use crate::fault::Fault;
use crate::languages::lambda::library::DataTypes;
use crate::languages::lambda::primitives::Apply;
use crate::languages::lambda::types::Annotations;
use crate::value::{Constructor, Value};
use semlab_syntax::{Name, Span};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub type Register = u32;
/// How many instructions to skip. Code only jumps forward: a loop is a tail call.
pub type Skip = u32;
/// Into one of the tables of an [`Image`].
pub type Index = u32;

/// `cost` is what an instruction adds to the count when it succeeds.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Integer {
        to: Register,
        value: i64,
    },
    Constant {
        to: Register,
        constant: Index,
    },
    Copy {
        to: Register,
        from: Register,
    },
    /// Follows a `Force`, to move its result.
    Take {
        to: Register,
        from: Register,
    },
    /// Empties the registers of this mask, which are not read again, so that a stream's past can be freed.
    Forget {
        dead: u64,
    },
    Tick,

    Add {
        cost: u8,
        to: Register,
        left: Register,
        right: Register,
    },
    Multiply {
        cost: u8,
        to: Register,
        left: Register,
        right: Register,
    },
    AddInteger {
        cost: u8,
        to: Register,
        left: Register,
        right: i32,
    },
    SubtractInteger {
        cost: u8,
        to: Register,
        left: Register,
        right: i32,
    },
    Calculate {
        cost: u8,
        operator: Arithmetic,
        to: Register,
        left: Register,
        right: Register,
    },
    Compare {
        cost: u8,
        operator: Comparison,
        to: Register,
        left: Register,
        right: Register,
    },
    Negate {
        cost: u8,
        at: Register,
    },
    Primitive {
        arity: u8,
        at: Register,
        primitive: Index,
    },
    /// Does small arithmetic on operands that are already values, and then skips the making of its thunk.
    Speculate {
        operator: Arithmetic,
        at: Register,
        skip: Skip,
    },

    Jump {
        skip: Skip,
    },
    /// Goes on for `True`. For what is no boolean it goes to the fault that stands `WRONG_TEST` before `skip`.
    Branch {
        test: Register,
        skip: Skip,
    },
    /// A comparison and a branch in one. For all but two small integers, the `general` instructions after it do both.
    Shortcut {
        cost: u8,
        operator: Comparison,
        general: u8,
        left: Register,
        right: Register,
        skip: Skip,
    },
    ShortcutInteger {
        cost: u8,
        operator: Comparison,
        general: u8,
        left: Register,
        right: i32,
        skip: Skip,
    },
    /// Skips unless both `at` and the next register have parts.
    UnlessCompound {
        at: Register,
        skip: Skip,
    },

    /// Each skips if the value does not match. The parts go to the registers from `parts`.
    MatchConstant {
        subject: Register,
        constant: Index,
        skip: Skip,
    },
    MatchNil {
        subject: Register,
        skip: Skip,
    },
    MatchCons {
        subject: Register,
        parts: Register,
        skip: Skip,
    },
    MatchData {
        subject: Register,
        key: u32,
        skip: Skip,
    },
    Unpack {
        subject: Register,
        parts: Register,
        count: u32,
    },

    /// Each takes its parts from the registers that start at `at`, and leaves its result there.
    Cons {
        at: Register,
    },
    Construct {
        at: Register,
        constructor: Index,
    },
    Closure {
        at: Register,
        routine: Index,
        count: u32,
    },
    Suspend {
        at: Register,
        routine: Index,
        count: u32,
    },
    /// A thunk that `Tie` fills in later, so that what it captures can refer to it.
    Knot {
        to: Register,
    },
    Tie {
        knot: Register,
        from: Register,
    },

    Call {
        cost: u8,
        at: Register,
        routine: Index,
    },
    TailCall {
        cost: u8,
        at: Register,
        routine: Index,
        used: u32,
    },
    /// Passes the function in `at` as many of the `count` arguments as it takes. One of these follows for each
    /// further argument; those of the arguments that it passed are skipped.
    Apply {
        counted: bool,
        is_tail: bool,
        at: Register,
        arguments: Register,
        count: u32,
    },
    /// Calls a continuation, or a function of another image, on the next register.
    ApplyOutside {
        at: Register,
    },
    /// Replaces a thunk by its value. It may use the registers from `free`.
    Force {
        is_tail: bool,
        at: Register,
        free: Register,
    },
    /// Empties the first `used` registers.
    Return {
        from: Register,
        used: u32,
    },
    /// The start and the end of a top-level definition with no arguments.
    Recall {
        definition: Index,
        skip: Skip,
    },
    Remember {
        definition: Index,
        from: Register,
    },
    /// Where a thunk's routine and a function of another image return to.
    Update,
    SwitchBack,

    Request {
        at: Register,
        operation: Index,
    },
    /// Goes on into the first body, or skips to the second. A `Jump` past them both follows it.
    Enter {
        at: Register,
        operation: Index,
        skip: Skip,
    },
    Leave {
        at: Register,
        operation: Index,
    },
    /// The values to blame are in the `count` registers from `at`.
    Fault {
        at: Register,
        mistake: Index,
        count: u32,
    },
    /// Looks at what the built-in `>>=` has bound, for the sake of a hint.
    NoteBound {
        at: Register,
    },
    /// Gives `at` the types that inference found here, as far as they change how it prints.
    Refine {
        at: Register,
    },
    Finish {
        at: Register,
    },
}

/// A failed test copies its value, faults, and leaves: three instructions.
pub const WRONG_TEST: usize = 3;

pub const STUB_REGISTERS: u32 = 4;
pub const UPDATE: usize = 0;
pub const SWITCH_BACK: usize = 2;
/// Every image starts with these.
pub const STUBS: [Instruction; 4] = [
    Instruction::Update,
    Instruction::Return { from: 2, used: 3 },
    Instruction::SwitchBack,
    Instruction::Return { from: 1, used: 2 },
];

#[derive(Clone, Copy, Debug, Default)]
pub struct Routine {
    pub entry: u32,
    pub registers: u32,
    pub arity: u32,
    pub captured: u32,
    /// Passing it arguments counts nothing.
    pub is_free: bool,
    /// For a thunk: whether its value is kept.
    pub is_remembered: bool,
}

pub enum Mistake {
    Known(Fault),
    NotBoolean,
    NoMatch(Option<Name>),
    /// Ends the run.
    Endless,
}

/// A program with all that it uses, compiled for one run.
#[derive(Default)]
pub struct Image {
    pub strategy: Strategy,
    pub code: Vec<Instruction>,
    /// One for each instruction.
    pub spans: Vec<Span>,
    /// For each instruction, how many registers its routine has.
    pub windows: Vec<u32>,
    /// The first is the program.
    pub routines: Vec<Routine>,
    pub constants: Vec<Value>,
    pub constructors: Vec<Rc<Constructor>>,
    pub operations: Vec<&'static Operation>,
    pub primitives: Vec<Apply>,
    pub mistakes: Vec<Mistake>,
    pub definitions: Vec<TopLevel>,
    pub data_types: Rc<DataTypes>,
    pub annotations: Annotations,
    pub uses_terminal: bool,
    /// The routines through which calls leave and enter this image, with values that hold no thunk.
    pub call_outside: Index,
    pub answer_outside: Index,
}

/// A top-level definition with no arguments.
#[derive(Default)]
pub struct TopLevel {
    pub name: Name,
    /// The number of requests when its evaluation began, while that goes on.
    pub entered: Cell<Option<u64>>,
    pub value: RefCell<Option<Value>>,
}
