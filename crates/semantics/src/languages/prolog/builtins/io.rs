//! Writing to the terminal and reading from it.

use super::format::format;
use super::text::Form;
use super::{Builtin, fixed, replaceable};
use crate::languages::prolog::eval::{Machine, Outcome};
use crate::languages::prolog::terms::Cell;
use semlab_syntax::Snippet;
use semlab_syntax::prolog::{Style, Token, lex, listing, split};

pub const TABLE: &[Builtin] = &[
    fixed("write", 1, |machine, [term, ..]| write(machine, term, Style::WRITE)),
    fixed("writeq", 1, |machine, [term, ..]| write(machine, term, Style::QUOTED)),
    fixed("write_canonical", 1, |machine, [term, ..]| {
        emit(machine, &machine.lettered_text(term, Style { operators: false, ..Style::QUOTED })?)
    }),
    replaceable("$write", 4, |machine, [term, quoted, ignores_operators, spaced, ..]| {
        let [quoted, ignores_operators, spaced] =
            [quoted, ignores_operators, spaced].map(|flag| flag == Cell::TRUE);
        write(machine, term, Style { quoted, spaced, operators: !ignores_operators, ..Style::WRITE })
    }),
    fixed("nl", 0, |machine, _| emit(machine, "\n")),
    fixed("put_char", 1, |machine, [character, ..]| {
        let character = machine.character(character)?;
        emit(machine, &character.to_string())
    }),
    replaceable("format", 2, |machine, [template, arguments, ..]| {
        format(machine, template, arguments).map(|()| true)
    }),
    replaceable("portray_clause", 1, |machine, [clause, ..]| {
        let clause = machine.export().readable(clause, "")?;
        emit(machine, &listing(&clause, &machine.database.notation)?)
    }),
    replaceable("$capture", 0, |machine, _| {
        machine.console.captures.push(String::new());
        Ok(true)
    }),
    replaceable("$captured", 1, |machine, [string, ..]| {
        let text = machine.console.captures.pop().unwrap_or_default();
        machine.unify_text(string, &text, Form::String)
    }),
    replaceable("read", 1, read),
    replaceable("get_code", 1, |machine, [code, ..]| next_code(machine, code, 1)),
    replaceable("peek_code", 1, |machine, [code, ..]| next_code(machine, code, 0)),
];

fn emit(machine: &mut Machine, text: &str) -> Outcome {
    machine.console.write(text).map(|()| true)
}

fn write(machine: &mut Machine, term: Cell, style: Style) -> Outcome {
    emit(machine, &machine.written(term, style)?)
}

/// Reads up to a full stop.
fn read(machine: &mut Machine, [term, ..]: [Cell; 5]) -> Outcome {
    let mut has_ended = false;
    loop {
        let input: String = machine.console.input.iter().collect();
        let first = split(Snippet::new(&input, 1)).into_iter().next();
        let is_whole = |text| {
            lex(text).is_ok_and(|tokens| tokens.last().is_some_and(|last| last.token == Token::FullStop))
        };
        match first {
            Some(sentence) if has_ended || is_whole(sentence) => {
                let end = sentence.span().end as usize - 1;
                let used = if input[end..].trim().is_empty() { &input } else { &input[..end] };
                machine.console.input.drain(..used.chars().count());
                return machine.unify_text(term, sentence.text, Form::Term);
            }
            None if has_ended => return machine.unify_text(term, "end_of_file", Form::Atom),
            _ => has_ended = !machine.console.read_line()?,
        }
    }
}

/// At the end of the input it is -1.
fn next_code(machine: &mut Machine, code: Cell, taken: usize) -> Outcome {
    if machine.console.input.is_empty() && !machine.console.read_line()? {
        return machine.unify(code, Cell::small(-1).unwrap_or_default());
    }
    let next = machine.console.input[0];
    machine.console.input.drain(..taken);
    machine.unify(code, Cell::count(next as usize))
}
