//! A run that is watched, an instruction a line: `:exec` and `:steps`.

use super::assemble::Program;
use super::rules::{Flow, Machine};
use crate::stepping::{Effects, SmallStep, Stop, Transition};
use crate::value::Value;
use semlab_syntax::stack::{Instruction, Jump, print};
use semlab_syntax::{Role, Text};
use std::rc::Rc;

/// How much of the stack, and of the code that is left, a line shows.
const VALUES_SHOWN: usize = 20;
const INSTRUCTIONS_SHOWN: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shown {
    /// The instruction that has just run, with its address.
    Instruction,
    /// The code that is left, as in a configuration (stack, code).
    Rest,
}

#[derive(Clone)]
pub struct Trace {
    program: Rc<Program>,
    shown: Shown,
    machine: Machine,
    /// The address of the instruction that has just run.
    latest: Option<usize>,
}

impl Trace {
    pub fn new(program: Rc<Program>, shown: Shown) -> Trace {
        Trace { machine: Machine::new(&program), program, shown, latest: None }
    }

    fn rest(&self) -> Text {
        let rest = self.program.code.get(self.machine.next..).unwrap_or_default();
        let Some((next, later)) = rest.split_at_checked(1) else { return "[]".into() };
        let later = &later[..later.len().min(INSTRUCTIONS_SHOWN)];
        let mut text = Text::from("[");
        text.focus(|text| {
            text.append(print::instructions(next));
        });
        if !later.is_empty() {
            text.plain(if self.is_at_label() { " " } else { ", " }).append(print::instructions(later));
        }
        text.then(if rest.len() > later.len() + 1 { ", ...]" } else { "]" })
    }

    fn instruction(&self, address: usize) -> Text {
        let width = self.program.code.len().to_string().len();
        let instruction = &self.program.code[address].0;
        let text =
            Text::of(Role::Comment, format!("{address:>width$}  ")).then(print::instruction(instruction));
        let may_jump = matches!(instruction, Instruction::Jump(jump, _) if *jump != Jump::Always);
        if may_jump && self.machine.next != address + 1 { text.with(Role::Comment, " (taken)") } else { text }
    }

    fn is_at_label(&self) -> bool {
        matches!(self.program.code.get(self.machine.next), Some((Instruction::Label(_), _)))
    }
}

impl SmallStep for Trace {
    fn term(&self) -> Text {
        match (self.shown, self.latest) {
            (Shown::Rest, _) => self.rest(),
            (Shown::Instruction, Some(address)) => self.instruction(address),
            (Shown::Instruction, None) => Text::of(Role::Comment, "start"),
        }
    }

    fn store(&self) -> Vec<String> {
        let Machine { stack, accumulator, memory, .. } = &self.machine;
        let mut values: Vec<String> = stack.iter().rev().take(VALUES_SHOWN).map(Value::brief).collect();
        values.extend((stack.len() > VALUES_SHOWN).then(|| "...".to_owned()));
        let accumulator = accumulator.iter().map(|value| format!("Acc: {}", value.brief()));
        accumulator.chain([format!("[{}]", values.join(","))]).chain(memory.parts()).collect()
    }

    fn step(&self, effects: &mut Effects) -> Result<Transition<Self>, Stop> {
        let mut after = Trace { latest: Some(self.machine.next), ..self.clone() };
        let mut flow = after.machine.step(&self.program)?;
        (0..std::mem::take(&mut after.machine.ticks)).for_each(|_| effects.tick());
        if let Flow::Ask(request, reply_use) = flow {
            flow = after.machine.receive(effects.ask(request)?, reply_use, &self.program);
        }
        Ok(match (flow, self.shown) {
            (Flow::Done(value), _) => Transition::Done(self.program.remarks.answer(value)?),
            _ if self.is_at_label() => Transition::Hidden(after),
            (_, Shown::Instruction) => Transition::Rule(String::new(), after),
            (_, Shown::Rest) => Transition::Rule(
                print::instruction(&self.program.code[self.machine.next].0).to_string(),
                after,
            ),
        })
    }
}
