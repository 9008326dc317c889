//! Instructions, and their mnemonics.

use crate::arith::{Literal, Operator, Unary};
use crate::{Name, Span};

/// Compiled code has the places of its source, so that a fault points there.
pub type Code = Vec<(Instruction, Span)>;

#[derive(Clone, Debug)]
pub enum Instruction {
    Push(Literal),
    Load(Literal),
    /// A bare `PUSH`.
    PushAccumulator,
    Pop,
    Dup,
    Swap,
    Unary(Unary),
    Binary(Operator),
    /// Any number but 0 becomes 1.
    Bool,
    Fetch(Name),
    Store(Name),
    Declare(Name),
    Undeclare,
    Globals,
    Label(Name),
    Jump(Jump, Name),
    /// Where the branches of the nearest `AMB` or `FORK` meet.
    Join,
    Halt,
    Print,
    Read,
    Fail,
    Throw,
    /// An operation of an effect, with the number of its arguments if that can vary.
    Call(Name, Option<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Always,
    /// The test of `while`.
    IfZero,
    UnlessZero,
    /// The test of `if`.
    UnlessOne,
    /// Skips the right operand of `&&`.
    AndThen,
    /// Skips the right operand of `||`.
    OrElse,
    /// Goes both ways, between two expressions.
    Amb,
    /// Goes both ways, between two commands.
    Fork,
}

/// What follows a mnemonic, and the instruction that the two make.
#[derive(Clone, Copy)]
pub enum Form {
    Bare(fn() -> Instruction),
    Value(fn(Literal) -> Instruction),
    Variable(fn(Name) -> Instruction),
    Label(Jump),
    Operation,
}

/// Each mnemonic with its form and what it does.
#[rustfmt::skip]
pub const MNEMONICS: &[(&str, Form, &str)] = {
    use {Instruction::*, Operator::*, self::Jump::*, self::Unary::*};
    &[
        ("PUSH", Form::Value(Push), "pushes a value; on the accumulator machine, a bare PUSH pushes the accumulator"),
        ("LOAD", Form::Value(Load), "sets the accumulator"),
        ("POP", Form::Bare(|| Pop), "pops the stack, into the accumulator if there is one"),
        ("DUP", Form::Bare(|| Dup), "pushes a copy of the top"),
        ("SWAP", Form::Bare(|| Swap), "exchanges the top with the value under it"),
        ("ADD", Form::Bare(|| Binary(Add)), "a + b, where b is the top"),
        ("SUB", Form::Bare(|| Binary(Subtract)), "a - b, where b is the top"),
        ("MUL", Form::Bare(|| Binary(Multiply)), "a * b, where b is the top"),
        ("DIV", Form::Bare(|| Binary(Divide)), "a / b, rounded down, where b is the top"),
        ("MOD", Form::Bare(|| Binary(Modulo)), "a % b, where b is the top"),
        ("POW", Form::Bare(|| Binary(Power)), "a ^ b, where b is the top"),
        ("NEG", Form::Bare(|| Unary(Negate)), "negates the top"),
        ("EQ", Form::Bare(|| Binary(Equal)), "1 if a = b, else 0"),
        ("NE", Form::Bare(|| Binary(Unequal)), "1 if a != b, else 0"),
        ("LT", Form::Bare(|| Binary(Less)), "1 if a < b, else 0, where b is the top"),
        ("LE", Form::Bare(|| Binary(AtMost)), "1 if a <= b, else 0, where b is the top"),
        ("GT", Form::Bare(|| Binary(Greater)), "1 if a > b, else 0, where b is the top"),
        ("GE", Form::Bare(|| Binary(AtLeast)), "1 if a >= b, else 0, where b is the top"),
        ("AND", Form::Bare(|| Binary(And)), "1 if neither a nor b is 0, else 0"),
        ("OR", Form::Bare(|| Binary(Or)), "0 if both a and b are 0, else 1"),
        ("NOT", Form::Bare(|| Unary(Not)), "1 if the top is 0, else 0"),
        ("BOOL", Form::Bare(|| Bool), "0 if the top is 0, else 1"),
        ("FETCH", Form::Variable(Fetch), "gives the value of a variable"),
        ("STORE", Form::Variable(Store), "takes the top into a variable"),
        ("DECLARE", Form::Variable(Declare), "takes the top into a new local variable"),
        ("UNDECLARE", Form::Bare(|| Undeclare), "ends the newest local variable"),
        ("GLOBALS", Form::Bare(|| Globals), "gives the global variables as one value"),
        ("JUMP", Form::Label(Always), "goes on at a label"),
        ("JUMPZ", Form::Label(IfZero), "takes the top, and jumps if it is 0"),
        ("JUMPNZ", Form::Label(UnlessZero), "takes the top, and jumps unless it is 0"),
        ("JUMPF", Form::Label(UnlessOne), "takes the top, and jumps unless it is 1"),
        ("ANDTHEN", Form::Label(AndThen), "jumps with 0 if the top is 0; otherwise takes it"),
        ("ORELSE", Form::Label(OrElse), "jumps with 1 if the top is not 0; otherwise takes it"),
        ("AMB", Form::Label(Amb), "chooses a value: from the code that follows, or from the code at a label"),
        ("FORK", Form::Label(Fork), "chooses a command: the code that follows, or the code at a label"),
        ("JOIN", Form::Bare(|| Join), "marks where the branches of an AMB or a FORK meet"),
        ("HALT", Form::Bare(|| Halt), "ends the program"),
        ("PRINT", Form::Bare(|| Print), "takes the top and prints it"),
        ("READ", Form::Bare(|| Read), "gives a value from a line of input"),
        ("FAIL", Form::Bare(|| Fail), "fails"),
        ("THROW", Form::Bare(|| Throw), "takes the top and throws it"),
        ("CALL", Form::Operation, "takes the arguments of an effect's operation, and gives its result"),
    ]
};

impl Instruction {
    /// Empty for a label.
    pub fn mnemonic(&self) -> &'static str {
        use Instruction::*;
        let is_same = |other: Instruction| match (self, &other) {
            (Unary(own), Unary(other)) => own == other,
            (Binary(own), Binary(other)) => own == other,
            _ => std::mem::discriminant(self) == std::mem::discriminant(&other),
        };
        let makes_this = |form: &Form| match (form, self) {
            (Form::Bare(make), _) => is_same(make()),
            (Form::Value(make), PushAccumulator) => matches!(make(Literal::Unit), Push(_)),
            (Form::Value(make), _) => is_same(make(Literal::Unit)),
            (Form::Variable(make), Fetch(name) | Store(name) | Declare(name)) => is_same(make(name.clone())),
            (Form::Label(jump), Jump(own, _)) => jump == own,
            (Form::Operation, Call(..)) => true,
            _ => false,
        };
        MNEMONICS.iter().find(|(_, form, _)| makes_this(form)).map_or("", |(mnemonic, ..)| mnemonic)
    }
}

impl Form {
    /// What stands for its operand in a manual.
    pub fn operand(self) -> &'static str {
        match self {
            Form::Bare(_) => "",
            Form::Value(_) => " 1",
            Form::Variable(_) => " x",
            Form::Label(_) => " label",
            Form::Operation => " out",
        }
    }
}

/// In any letter case.
pub fn mnemonic(word: &str) -> Option<&'static (&'static str, Form, &'static str)> {
    MNEMONICS.iter().find(|(mnemonic, ..)| mnemonic.eq_ignore_ascii_case(word))
}

/// Code with a `LOAD` is for the accumulator machine.
pub fn has_accumulator(code: &Code) -> bool {
    code.iter().any(|(instruction, _)| matches!(instruction, Instruction::Load(_)))
}
