//! The inner loop: small integers, matching, and calls of known routines.

use super::Machine;
use super::data::shape;
use super::stack::Frame;
use crate::languages::lambda::eval::code::{Instruction, Instruction::*, Register};
use crate::value::Value::{self, Bool, Char, Int};
use semlab_syntax::limits;

/// An effect of the user's may end a run by its ticks, so they are not saved up for ever.
pub const MOST_SAVED_TICKS: u64 = 1 << 16;

impl Machine {
    /// Runs up to an instruction that needs more than the usual, and gives it, as good as not begun.
    #[inline(always)]
    pub(super) fn run_fast(&mut self) -> Instruction {
        let (code, routines) = (&self.image.code[..], &self.image.routines[..]);
        let (values, frames) = (&mut self.stack.values[..], &mut self.stack.frames);
        let (mut next, mut base, mut ticks) = (self.next, self.stack.base, self.ticks);
        let mut window = &mut values[base..];

        // These keep each arm below down to its rule.
        macro_rules! register {
            ($register:expr) => {
                window[$register as usize]
            };
        }
        macro_rules! integer {
            ($register:expr) => {{
                let Int(small) = register![$register] else { break };
                small
            }};
        }
        macro_rules! calculate {
            ($to:expr, $cost:expr, $result:expr) => {{
                let Some(result) = $result else { break };
                register![$to].set_integer(result);
                ticks += u64::from($cost);
            }};
        }
        macro_rules! skip_unless {
            ($holds:expr, $skip:expr) => {
                if !$holds {
                    next += $skip as usize;
                }
            };
        }

        loop {
            let instruction = &code[next];
            next += 1;
            match *instruction {
                Integer { to, value } => register![to].set_integer(value),
                Copy { to, from } => match register![from] {
                    Int(small) => register![to].set_integer(small),
                    ref other => {
                        let value = other.clone();
                        register![to].set(value);
                    }
                },
                Take { to, from } => shift(window, to as usize, from as usize),
                Forget { mut dead } => {
                    while dead != 0 {
                        register![dead.trailing_zeros()].clear();
                        dead &= dead - 1;
                    }
                }
                Tick => ticks += 1,

                Add { cost, to, left, right } => {
                    calculate!(to, cost, integer!(left).checked_add(integer!(right)))
                }
                Multiply { cost, to, left, right } => {
                    calculate!(to, cost, integer!(left).checked_mul(integer!(right)))
                }
                AddInteger { cost, to, left, right } => {
                    calculate!(to, cost, integer!(left).checked_add(right.into()))
                }
                SubtractInteger { cost, to, left, right } => {
                    calculate!(to, cost, integer!(left).checked_sub(right.into()))
                }
                Calculate { cost, operator, to, left, right } => {
                    calculate!(to, cost, operator.small(integer!(left), integer!(right)))
                }

                Compare { cost, operator, to, left, right } => {
                    let truth = operator.holds_for(integer!(left), integer!(right));
                    register![to].set(Bool(truth));
                    ticks += u64::from(cost);
                }

                Jump { skip } => next += skip as usize,
                Branch { test, skip } => {
                    let Bool(truth) = register![test] else { break };
                    skip_unless!(truth, skip);
                }
                Shortcut { cost, operator, general, left, right, skip } => {
                    if let (&Int(left), &Int(right)) = (&register![left], &register![right]) {
                        ticks += u64::from(cost);
                        next += jump(operator.holds_for(left, right), general, skip);
                    }
                }
                ShortcutInteger { cost, operator, general, left, right, skip } => {
                    if let Int(left) = register![left] {
                        ticks += u64::from(cost);
                        next += jump(operator.holds_for(left, right.into()), general, skip);
                    }
                }

                MatchConstant { subject, constant, skip } => {
                    match (&register![subject], &self.image.constants[constant as usize]) {
                        (Int(given), Int(wanted)) => skip_unless!(given == wanted, skip),
                        (Char(given), Char(wanted)) => skip_unless!(given == wanted, skip),
                        _ => break,
                    }
                }
                MatchNil { subject, skip } => skip_unless!(register![subject].is_nil(), skip),
                MatchData { subject, key, skip } => {
                    skip_unless!(
                        matches!(&register![subject], Value::Data(data) if data.constructor.key == key),
                        skip
                    );
                }
                MatchCons { subject, parts, skip } => match &register![subject] {
                    Value::Cons(cell) => {
                        let (head, tail) = (cell.head.copy(), cell.tail.clone());
                        register![parts].set(head);
                        register![parts + 1].set(tail);
                    }
                    _ => next += skip as usize,
                },
                Force { at, .. } if !matches!(register![at], Value::Thunk(_)) => next += 1,
                NoteBound { at } if matches!(register![at], Int(_)) => {}

                Call { cost, at, routine } => {
                    let routine = &routines[routine as usize];
                    if (at + routine.registers) as usize > window.len() || must_pause(ticks) {
                        break;
                    }
                    frames.push(Frame { return_address: next as u32, at });
                    (next, base, ticks) =
                        (routine.entry as usize, base + at as usize, ticks + u64::from(cost));
                    window = &mut values[base..];
                }
                TailCall { cost, at, routine, used } => {
                    let routine = &routines[routine as usize];
                    if routine.registers as usize > window.len() || must_pause(ticks) {
                        break;
                    }
                    slide(window, at, routine.arity + routine.captured, used);
                    (next, ticks) = (routine.entry as usize, ticks + u64::from(cost));
                }
                Return { from, used } => {
                    let Some(frame) = frames.pop() else { break };
                    leave(window, from, used);
                    (next, base) = (frame.return_address as usize, base - frame.at as usize);
                    window = &mut values[base..];
                }
                _ => {
                    let Some(skip) = shape(instruction, window, &self.image) else { break };
                    next += skip as usize;
                }
            }
        }
        (self.next, self.stack.base, self.ticks) = (next, base, ticks);
        code[next - 1]
    }
}

#[inline(always)]
fn jump(holds: bool, if_true: u8, if_false: u32) -> usize {
    if holds {
        usize::from(if_true)
    } else {
        // Keeps this a branch that the processor can predict, and not a choice of values that it must wait for.
        std::hint::black_box(());
        if_false as usize
    }
}

#[inline(always)]
pub fn must_pause(ticks: u64) -> bool {
    limits::alarmed() || ticks >= MOST_SAVED_TICKS
}

#[inline(always)]
fn shift(window: &mut [Value], to: usize, from: usize) {
    if let Int(small) = window[from] {
        window[to].set_integer(small);
    } else {
        let value = window[from].take();
        window[to].set(value);
    }
}

/// Moves the `count` registers after `at` down to the start of the window, for a tail call.
#[inline(always)]
pub fn slide(window: &mut [Value], at: Register, count: u32, used: u32) {
    for register in 1..=count as usize {
        shift(window, register, at as usize + register);
    }
    window.iter_mut().take(used as usize).skip(1 + count as usize).for_each(Value::clear);
}

/// Empties the window but for the result.
#[inline(always)]
pub fn leave(window: &mut [Value], from: Register, used: u32) {
    shift(window, 0, from as usize);
    window[1..used as usize].iter_mut().for_each(Value::clear);
}
