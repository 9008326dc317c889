//! Which registers are not read again, for the `Forget` before each call.

use super::builder::skip_of;
use crate::languages::lambda::eval::code::{Instruction, Register, WRONG_TEST};

/// A set of the first 64 registers. Those above are never forgotten.
type Registers = u64;

fn below(register: Register) -> Registers {
    1u64.checked_shl(register).map_or(u64::MAX, |bit| bit - 1)
}

fn range(first: Register, count: u32) -> Registers {
    below(first + count) & !below(first)
}

fn one(register: Register) -> Registers {
    range(register, 1)
}

/// Code only jumps forward, so one pass from the end finds what is live everywhere.
pub fn mark_dead_registers(code: &mut [Instruction]) {
    let mut live = vec![0; code.len() + 1];
    for here in (0..code.len()).rev() {
        let target = skip_of(&mut code[here]).map(|skip| here + 1 + *skip as usize);
        let elsewhere = match (code[here], target) {
            (Instruction::Branch { .. }, Some(target)) => live[target] | live[target - WRONG_TEST],
            (Instruction::Enter { .. }, Some(target)) => live[target] | live[here + 2],
            (_, target) => target.map_or(0, |target| live[target]),
        };
        let next = live[here + 1];
        live[here] = live_before(code[here], next) | elsewhere;
        if let Instruction::Forget { dead } = &mut code[here] {
            *dead &= !next;
        }
    }
}

/// Where it is not clear how many registers an instruction reads from `at`, it is taken to read them all.
fn live_before(instruction: Instruction, after: Registers) -> Registers {
    use Instruction::*;
    let writes = |to: Register, reads: Registers| after & !one(to) | reads;
    match instruction {
        Integer { to, .. } | Constant { to, .. } | Knot { to } => writes(to, 0),
        Copy { to, from: left } | AddInteger { to, left, .. } | SubtractInteger { to, left, .. } => {
            writes(to, one(left))
        }
        Add { to, left, right, .. }
        | Multiply { to, left, right, .. }
        | Calculate { to, left, right, .. }
        | Compare { to, left, right, .. } => writes(to, one(left) | one(right)),
        Shortcut { left, right, .. } | Tie { knot: left, from: right } => after | one(left) | one(right),
        ShortcutInteger { left: read, .. }
        | Branch { test: read, .. }
        | MatchConstant { subject: read, .. }
        | MatchNil { subject: read, .. }
        | MatchData { subject: read, .. }
        | Negate { at: read, .. }
        | Force { at: read, .. }
        | Request { at: read, .. }
        | Enter { at: read, .. }
        | Leave { at: read, .. }
        | NoteBound { at: read }
        | Refine { at: read } => after | one(read),
        MatchCons { subject, parts, .. } => after & !range(parts, 2) | one(subject),
        Unpack { subject, parts, count } => after & !range(parts, count) | one(subject),
        Cons { at } | Speculate { at, .. } | UnlessCompound { at, .. } | ApplyOutside { at } => {
            after | range(at, 2)
        }
        Primitive { at, arity, .. } => after | range(at, arity.into()),
        Closure { at, count, .. } | Suspend { at, count, .. } | Fault { at, count, .. } => {
            writes(at, range(at, count))
        }
        Apply { at, arguments, count, .. } => after | one(at) | range(arguments, count),
        Construct { at, .. } | Call { at, .. } => after | !below(at),
        TailCall { at, .. } => !below(at),
        Remember { from, .. } => after | one(1) | one(from),
        Return { from, .. } | Finish { at: from } => one(from),
        Jump { .. } => 0,
        Take { .. } | Forget { .. } | Tick | Recall { .. } | Update | SwitchBack => after,
    }
}

/// For a call at `at`: every register below it, until the pass knows better.
pub fn forget_below(at: Register) -> Instruction {
    Instruction::Forget { dead: below(at) }
}
