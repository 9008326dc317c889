//! Terms as text, with as few brackets as will read back.

use super::{Kind, Term, Turn};
use crate::{Role, Text};

/// A term with more nodes than this is cut short.
pub const LARGEST_SHOWN: usize = 4000;
/// How many names and λs are shown of a term that is cut short.
pub const SHOWN_WHEN_CUT: usize = 24;
pub const ELLIPSIS: &str = "...";

pub fn term(term: &Term) -> Text {
    print(term, None)
}

/// With the part at the end of `path` focused.
pub fn term_focused(term: &Term, path: &[Turn]) -> Text {
    print(term, Some(path))
}

fn print(term: &Term, focus: Focus) -> Text {
    let room = if term.size() > LARGEST_SHOWN { SHOWN_WHEN_CUT } else { usize::MAX };
    let mut printer = Printer { text: Text::new(), room, is_cut: false };
    printer.term(term, focus);
    printer.text
}

/// The path to the focus, if that lies within the term at hand.
type Focus<'a> = Option<&'a [Turn]>;

fn turn(focus: Focus, turn: Turn) -> Focus {
    focus?.strip_prefix(&[turn])
}

struct Printer {
    text: Text,
    room: usize,
    is_cut: bool,
}

impl Printer {
    fn term(&mut self, term: &Term, focus: Focus) {
        let start = self.text.pieces.len();
        match (term.as_let(), term.kind()) {
            _ if self.room == 0 => {
                self.text.push(Role::Comment, ELLIPSIS);
                self.is_cut = true;
            }
            (Some((name, bound, body)), _) => {
                self.word(Role::Keyword, "let ").push(Role::Name, name).push(Role::Operator, " = ");
                self.term(bound, turn(focus, Turn::Argument));
                self.text.push(Role::Keyword, " in ");
                self.term(body, turn(turn(focus, Turn::Function), Turn::Body));
            }
            (_, Kind::Var(name)) => _ = self.word(Role::Name, name),
            (_, Kind::Numeral(number)) => _ = self.word(Role::Number, &number.to_string()),
            (_, Kind::Lambda(parameter, body)) => {
                self.word(Role::Keyword, "λ").push(Role::Name, parameter).plain(". ");
                self.term(body, turn(focus, Turn::Body));
            }
            (_, Kind::Apply(function, argument)) => {
                let is_open = function.as_let().is_some() || matches!(function.kind(), Kind::Lambda(..));
                self.bracketed(is_open, function, turn(focus, Turn::Function));
                if !self.is_cut {
                    self.text.plain(" ");
                    self.bracketed(argument.size() > 1, argument, turn(focus, Turn::Argument));
                }
            }
        }
        if focus.is_some_and(<[Turn]>::is_empty) {
            self.text.pieces[start..].iter_mut().for_each(|piece| piece.focused = true);
        }
    }

    fn word(&mut self, role: Role, word: &str) -> &mut Text {
        self.room -= 1;
        self.text.push(role, word)
    }

    fn bracketed(&mut self, needs_brackets: bool, term: &Term, focus: Focus) {
        let (open, close) = if needs_brackets { ("(", ")") } else { ("", "") };
        self.text.plain(open);
        self.term(term, focus);
        self.text.plain(close);
    }
}

/// With the constructors of the lectures: `Lam "x" (Var "x")`.
pub fn constructors(term: &Term) -> Text {
    let mut text = Text::new();
    write_constructors(term, &mut text);
    text.cut_short()
}

fn write_constructors(term: &Term, text: &mut Text) {
    if text.is_overlong() {
        return;
    }
    let (constructor, name, parts) = match (term.as_let(), term.kind()) {
        (Some((name, bound, body)), _) => ("Let", Some(name), vec![bound, body]),
        (_, Kind::Var(name)) => ("Var", Some(name), vec![]),
        (_, Kind::Numeral(_)) => ("Num", None, vec![]),
        (_, Kind::Lambda(parameter, body)) => ("Lam", Some(parameter), vec![body]),
        (_, Kind::Apply(function, argument)) => ("App", None, vec![function, argument]),
    };
    text.push(Role::Constructor, constructor);
    if let Some(name) = name {
        text.plain(" ").push(Role::Quoted, format!("\"{name}\""));
    }
    if let Kind::Numeral(number) = term.kind() {
        text.plain(" ").push(Role::Number, number.to_string());
    }
    for part in parts {
        text.plain(" (");
        write_constructors(part, text);
        text.plain(")");
    }
}
