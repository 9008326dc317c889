//! The prompt: reading entries at a terminal, until the user leaves.

mod complete;
mod highlight;
mod lines;
mod terminal;

pub use highlight::{highlighted, prompt};
pub use terminal::Terminal;

use crate::console::input::Input;
use crate::console::screen;
use crate::render;
use crate::session::Session;
use lines::Draft;
use semlab_semantics::context::Host;
use semlab_syntax::{Role, Text, limits};
use terminal::{Assistant, Typed};

/// Returns whether the terminal lasted to the end.
pub fn converse(session: &mut Session) -> bool {
    greet(session);
    while !session.has_ended() {
        session.console.fresh_line();
        let typed = session.catching_panics(|session| Ok(read_entry(session))).unwrap_or_else(|bug| {
            session.console.report(bug);
            Typed::Cancelled
        });
        match typed {
            Typed::Line(entry) => {
                // A Ctrl-C that came too late for the last entry is not meant for this one.
                limits::clear_alarm();
                session.console.measure();
                session.console.asks_for_more = true;
                session.submit(&entry);
            }
            Typed::Cancelled => {}
            Typed::End => break,
            Typed::Failed(error) => {
                screen::print_error(&format!("Error: cannot read the terminal: {error}\n"));
                return false;
            }
        }
    }
    true
}

fn greet(session: &mut Session) {
    if !session.console.at_terminal {
        return;
    }
    let code = |text: &str| highlighted(text, &session.state, None);
    let banner = [
        Text::of(Role::Keyword, "semlab").then(format!(" {}: what programs mean", env!("CARGO_PKG_VERSION"))),
        Text::from("Try  ")
            .then(code(r"(\x. x + x) (10 + 11)"))
            .then("  then  ")
            .then(code(":effect state"))
            .then("  and run it again."),
        code(":demo first-steps")
            .then(" is a tour, ")
            .then(code(":help"))
            .then(" lists the commands, Ctrl-D leaves."),
    ];
    screen::fresh_line();
    banner.iter().for_each(|line| screen::print(&(render::text(line, &session.console.style) + "\n")));
}

fn read_entry(session: &mut Session) -> Typed {
    let mut draft = Draft::default();
    loop {
        let prompt = prompt(&session.state, if draft.is_empty() { '>' } else { '|' });
        let assistant = Assistant::new(session.state.clone(), session.console.style.color);
        let Input::Terminal(terminal) = &mut session.console.input else { return Typed::End };
        match terminal.read_entry_line(&prompt, assistant) {
            Typed::Line(line) if draft.add(&line, session) => break,
            Typed::Line(_) => {}
            Typed::End if !draft.is_empty() => break,
            other => return other,
        }
    }
    let entry = draft.finish();
    if let Input::Terminal(terminal) = &mut session.console.input {
        terminal.remember(&entry);
    }
    Typed::Line(entry)
}
