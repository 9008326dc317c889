//! Instructions to text.

use super::ast::{Instruction, Jump};
use crate::{Role, Span, Text};

pub fn instruction(instruction: &Instruction) -> Text {
    use Instruction::*;
    let mnemonic = Text::of(Role::Keyword, instruction.mnemonic());
    match instruction {
        Label(label) => Text::of(Role::Name, label).then(":"),
        Push(value) | Load(value) => mnemonic.then(" ").with(value.role(), value.to_string()),
        Fetch(name) | Store(name) | Declare(name) | Jump(_, name) | Call(name, None) => {
            mnemonic.then(" ").with(Role::Name, name)
        }
        Call(name, Some(count)) => {
            mnemonic.then(" ").with(Role::Name, name).then(" ").with(Role::Number, count.to_string())
        }
        _ => mnemonic,
    }
}

/// `PUSH 1, again: JUMP again`
pub fn instructions(code: &[(Instruction, Span)]) -> Text {
    let mut text = Text::new();
    let mut separator = "";
    for (next, _) in code {
        text.plain(separator).append(instruction(next));
        separator = if is_label(next) { " " } else { ", " };
    }
    text
}

/// A list in brackets. Code with labels takes a line for each command, with the labels in a column of their own.
pub fn listing(code: &[(Instruction, Span)]) -> Vec<Text> {
    let labels = code.iter().filter(|(next, _)| is_label(next));
    let Some(margin) = labels.map(|(label, _)| instruction(label).width() + 1).max() else {
        return vec![Text::from("[").then(instructions(code)).then("]")];
    };
    let mut lines = Vec::new();
    for line in code.chunk_by(|(this, _), (next, _)| !ends_line(this) && !is_label(next)) {
        let (label, rest) = match line {
            [(label @ Instruction::Label(_), _), rest @ ..] => (instruction(label), rest),
            _ => (Text::new(), line),
        };
        let padding = if rest.is_empty() { 0 } else { margin - label.width() };
        let opening = Text::from(if lines.is_empty() { "[" } else { " " });
        lines.push(opening.then(label).then(" ".repeat(padding)).then(instructions(rest)));
    }
    if let Some(last) = lines.last_mut() {
        last.plain("]");
    }
    lines
}

fn is_label(instruction: &Instruction) -> bool {
    matches!(instruction, Instruction::Label(_))
}

fn ends_line(instruction: &Instruction) -> bool {
    use Instruction::{Declare, Fail, Pop, Print, Store, Throw, Undeclare};
    match instruction {
        Instruction::Jump(jump, _) => !matches!(jump, Jump::AndThen | Jump::OrElse),
        _ => matches!(instruction, Store(_) | Declare(_) | Undeclare | Pop | Print | Fail | Throw),
    }
}
