//! What each role looks like on a terminal. Only the basic colours are used, so that any theme suits them.

use super::Style;
use colored::{ColoredString, Colorize};
use semlab_syntax::{Role, Text};

pub fn painted(text: &Text, style: &Style) -> String {
    if !style.color {
        return text.to_string();
    }
    let runs = text.pieces.chunk_by(|left, right| (left.role, left.focused) == (right.role, right.focused));
    runs.map(|run| {
        let words: String = run.iter().map(|piece| piece.text.as_str()).collect();
        let colored = in_role(&words, run[0].role);
        escaped(if run[0].focused { colored.bold().underline() } else { colored })
    })
    .collect()
}

pub fn heading(words: &str, style: &Style) -> String {
    if style.color { escaped(words.bold()) } else { words.to_owned() }
}

fn in_role(words: &str, role: Role) -> ColoredString {
    match role {
        Role::Plain | Role::Name => words.normal(),
        Role::Keyword => words.magenta(),
        Role::Constructor => words.blue(),
        Role::Number => words.cyan(),
        Role::Quoted | Role::Good => words.green(),
        Role::Operator => words.yellow(),
        Role::Comment => words.dimmed(),
        Role::Bad => words.red(),
    }
}

fn escaped(words: ColoredString) -> String {
    // The style has decided on colour already. `colored` would decide again, by looking at standard output.
    colored::control::set_override(true);
    words.to_string()
}
