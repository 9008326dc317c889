//! Code made ready to run: its labels found, and its calls checked.

use crate::effects::list::AMB;
use crate::effects::{Operation, Stack};
use crate::languages::arith::calls;
use crate::languages::while_::Remarks;
use rustc_hash::FxHashMap;
use semlab_syntax::stack::ast::has_accumulator;
use semlab_syntax::stack::{Code, Instruction, Jump};
use semlab_syntax::{Diagnostic, Name, Result, Span, limits};

/// What stays the same throughout a run.
pub struct Program {
    pub code: Code,
    pub has_accumulator: bool,
    /// For the jump at each address, the address of its label.
    pub targets: Vec<usize>,
    /// For the `AMB` or `FORK` at an address, the address after its `JOIN`.
    pub joins: FxHashMap<usize, usize>,
    pub effects: Stack,
    pub delimits_branches: bool,
    pub remarks: Remarks,
}

pub fn assemble(code: Code, effects: &Stack) -> Result<Program> {
    let (labels, has_accumulator) = (labels(&code)?, has_accumulator(&code));
    let (mut targets, mut joins, mut choices) = (vec![0; code.len()], FxHashMap::default(), Vec::new());
    for (address, (instruction, span)) in code.iter().enumerate() {
        limits::poll()?;
        match instruction {
            Instruction::Jump(jump, label) => {
                targets[address] = *labels.get(label).ok_or_else(|| no_label(label, *span, &labels))?;
                choices.extend(matches!(jump, Jump::Amb | Jump::Fork).then_some(address));
            }
            Instruction::Join => joins.extend(choices.pop().map(|choice| (choice, address + 1))),
            Instruction::Call(name, count) => drop(callee(name, *count, *span, effects)?),
            Instruction::Push(_) if has_accumulator => {
                return Err(Diagnostic::syntax(
                    "expected a bare `PUSH`: code with a `LOAD` is for the accumulator machine",
                )
                .at(*span, "this is for the stack machine")
                .hint("there a value is pushed by `LOAD 1, PUSH`"));
            }
            Instruction::PushAccumulator if !has_accumulator => {
                return Err(Diagnostic::syntax("expected a value after `PUSH`")
                    .at(*span, "in this instruction")
                    .hint("a bare `PUSH` is for the accumulator machine, whose code has a `LOAD`"));
            }
            _ => {}
        }
    }
    let (effects, delimits_branches) = (effects.clone(), effects.delimits(&AMB));
    Ok(Program {
        code,
        has_accumulator,
        targets,
        joins,
        effects,
        delimits_branches,
        remarks: Remarks::default(),
    })
}

/// The operation of a `CALL`, and how many arguments it takes from the machine.
pub fn callee(
    name: &str,
    count: Option<usize>,
    span: Span,
    effects: &Stack,
) -> Result<(&'static Operation, usize)> {
    if calls::is_choice(name) {
        return Err(Diagnostic::error("`amb` chooses between two pieces of code, so it cannot be called")
            .at(span, "called here")
            .hint("write `AMB right, PUSH 1, JUMP end, right: PUSH 2, end: JOIN`"));
    }
    let count = count.or_else(|| Some(effects.operation(name)?.arity())).unwrap_or(0);
    Ok((calls::operation(name, count, span, effects)?, count))
}

fn labels(code: &Code) -> Result<FxHashMap<&Name, usize>> {
    let mut labels = FxHashMap::default();
    for (address, (instruction, span)) in code.iter().enumerate() {
        if let Instruction::Label(label) = instruction
            && let Some(earlier) = labels.insert(label, address)
        {
            return Err(Diagnostic::syntax(format!("the label `{label}` is there twice"))
                .at(*span, "here")
                .at(code[earlier].1, "and here"));
        }
    }
    Ok(labels)
}

fn no_label(label: &str, span: Span, labels: &FxHashMap<&Name, usize>) -> Diagnostic {
    Diagnostic::syntax(format!("there is no label `{label}`"))
        .at(span, "this jumps to it")
        .suggest(label, labels.keys())
        .hint(format!("write `{label}:` before the instruction to go on at"))
}
