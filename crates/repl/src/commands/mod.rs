//! The commands. One table says what each is and does, for running, help, completion and the manual.

mod files;
mod settings;
mod switch;
mod table;
mod views;

pub use table::{COMMANDS, GROUPS};

use crate::session::{Session, State};
use semlab_semantics::language::ViewKind;
use semlab_syntax::diagnostic::{listed, shortened};
use semlab_syntax::{Diagnostic, Result, Snippet};

pub struct Command {
    pub name: &'static str,
    pub argument: Argument,
    pub summary: &'static str,
    /// An entry a line.
    pub example: &'static str,
    action: Action,
}

#[derive(Clone, Copy)]
enum Action {
    Run(fn(&mut Session, Snippet) -> Result<()>),
    /// It bears on how the rest of a file is read, so it runs even when the file's programs do not.
    Always(fn(&mut Session, Snippet) -> Result<()>),
    /// The current language makes the view.
    View(ViewKind),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Argument {
    Nothing,
    Language,
    Effect,
    Strategy,
    Setting,
    /// A file or a shipped example.
    Script,
    File,
    OptionalFile,
    Topic,
    Name,
    Text,
    Count,
    /// With none, the last program.
    Program,
    /// Code of a kind that only this command takes, as it is written in a usage line.
    Code(&'static str),
}

impl Argument {
    fn usage(self) -> &'static str {
        match self {
            Argument::Nothing => "",
            Argument::Language | Argument::Effect | Argument::Strategy => "[NAME]",
            Argument::Setting => "[NAME VALUE]",
            Argument::Script | Argument::File => "FILE",
            Argument::OptionalFile => "[FILE]",
            Argument::Topic => "[TOPIC]",
            Argument::Name => "NAME",
            Argument::Text => "TEXT",
            Argument::Count => "[N]",
            Argument::Program => "[PROGRAM]",
            Argument::Code(usage) => usage,
        }
    }

    fn is_required(self) -> bool {
        !matches!(self, Argument::Nothing | Argument::Text) && !self.usage().starts_with('[')
    }

    pub fn is_code(self) -> bool {
        matches!(self, Argument::Program | Argument::Code(_))
    }
}

impl Command {
    pub fn usage(&self) -> String {
        format!(":{} {}", self.name, self.argument.usage()).trim_end().to_owned()
    }
}

/// As in GHCi.
const SHORT_FORMS: [(&str, &str); 7] = [
    ("l", "load"),
    ("r", "reload"),
    ("t", "type"),
    ("q", "quit"),
    ("e", "edit"),
    ("i", "info"),
    ("h", "help"),
];

pub fn is_command(line: &str) -> bool {
    line.strip_prefix(':').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '?'))
}

/// Splits a command into its name, with the colon, and its argument.
pub fn parts(entry: Snippet<'_>) -> Option<(Snippet<'_>, Snippet<'_>)> {
    let entry = Some(entry.trim()).filter(|entry| is_command(entry.text))?;
    let letters = entry.text[1..].find(|c: char| !c.is_alphanumeric()).unwrap_or(entry.text.len() - 1);
    let end = 1 + letters.max(1);
    Some((entry.slice(0..end), entry.slice(end..entry.text.len()).trim()))
}

/// The command that `entry` starts with, and its argument.
pub fn recognise(entry: &str) -> Option<(&'static Command, &str)> {
    let (name, argument) = parts(Snippet::unplaced(entry))?;
    Some((named(&name.text[1..]).ok()?, argument.text))
}

/// By its name, its short form, or a start that no other command has.
pub fn named(written: &str) -> Result<&'static Command> {
    let lowercase = written.to_lowercase().replace('?', "help");
    let name =
        SHORT_FORMS.iter().find(|(short, _)| *short == lowercase).map_or(&*lowercase, |(_, name)| name);
    if let Some(exact) = COMMANDS.iter().find(|command| command.name == name) {
        return Ok(exact);
    }
    let candidates: Vec<&Command> =
        COMMANDS.iter().copied().filter(|command| command.name.starts_with(name)).collect();
    let written = format!(":{}", shortened(written, 40));
    match candidates[..] {
        [only] => Ok(only),
        [] => Err(Diagnostic::syntax(format!("there is no command `{written}`"))
            .suggest(&written, COMMANDS.iter().map(|command| format!(":{}", command.name)))
            .hint("`:help` lists the commands")),
        _ => {
            let names: Vec<String> =
                candidates.iter().map(|command| format!("`:{}`", command.name)).collect();
            Err(Diagnostic::syntax(format!("`{written}` could be {}", listed(&names, "or"))))
        }
    }
}

pub fn takes_code(entry: &str) -> bool {
    recognise(entry).is_some_and(|(command, _)| command.argument.is_code())
}

pub fn is_load(line: &str) -> bool {
    is_command(line) && recognise(line).is_some_and(|(command, _)| command.name == "load")
}

/// Whether the code after a command needs another line.
pub fn is_incomplete(entry: &str, state: &State) -> bool {
    let (Some((command, code)), Ok(language)) = (recognise(entry), state.current()) else { return false };
    command.argument.is_code() && !code.is_empty() && language.is_incomplete(code, &state.library)
}

pub fn run(session: &mut Session, entry: Snippet) -> Result<()> {
    let Some((name, argument)) = parts(entry) else { return Ok(()) };
    let command = named(&name.text[1..]).map_err(|unknown| unknown.at(name.span(), "not known"))?;
    if !session.manner.runs_programs && !matches!(command.action, Action::Always(_)) {
        return Ok(());
    }
    let argument = checked_argument(command, argument)?;
    match command.action {
        Action::Run(action) | Action::Always(action) => action(session, argument),
        Action::View(kind) => views::of_language(session, command, kind, argument),
    }
}

fn checked_argument<'a>(command: &Command, mut argument: Snippet<'a>) -> Result<Snippet<'a>> {
    if !command.argument.is_code() && command.argument != Argument::Text {
        let is_comment = |(at, _): &(usize, &str)| {
            let (before, after) = (&argument.text[..*at], &argument.text[at + 2..]);
            before.chars().last().is_none_or(char::is_whitespace)
                && after.chars().next().is_none_or(char::is_whitespace)
        };
        let end =
            argument.text.match_indices("--").find(is_comment).map_or(argument.text.len(), |(at, _)| at);
        argument = argument.slice(0..end).trim();
    }
    if argument.text.is_empty() && command.argument.is_required() {
        let example = command
            .example
            .lines()
            .rfind(|line| recognise(line).is_some_and(|(c, _)| c.name == command.name));
        return Err(Diagnostic::error(format!("expected an argument: `{}`", command.usage()))
            .hint(format!("for example `{}`", example.unwrap_or_default())));
    }
    if !argument.text.is_empty() && command.argument == Argument::Nothing {
        return Err(Diagnostic::error(format!("`:{}` takes no argument", command.name))
            .at(argument.span(), "leave this out"));
    }
    Ok(argument)
}
