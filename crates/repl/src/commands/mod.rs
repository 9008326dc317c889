//! The commands. One table says what each is and does, for running, help, completion and the manual.

mod files;
mod help;
mod inspect;
#[cfg(test)]
mod manual;
mod settings;
mod switch;
mod table;
mod views;

pub use help::topics;
pub use settings::SETTINGS;

use crate::session::{Session, State};
use semlab_semantics::language::{About, ViewKind};
use semlab_semantics::view::{Table, View};
use semlab_syntax::diagnostic::{listed, shortened};
use semlab_syntax::{Diagnostic, Result, Snippet, Text};
use table::GROUPS;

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
    /// A view that is made in one way for all the languages that have what it needs.
    Classroom(fn(&About) -> bool, fn(&mut Session, Snippet) -> Result<View>),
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
    OptionalScript,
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
            Argument::OptionalScript => "[FILE]",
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

    /// The languages that have it, unless it is the same in all.
    fn languages(&self, state: &State) -> Option<Vec<String>> {
        match self.action {
            Action::Run(_) | Action::Always(_) => None,
            Action::View(kind) => Some(state.languages.names_where(|about| about.views.contains(&kind))),
            Action::Classroom(suits, _) => Some(state.languages.names_where(suits)),
        }
    }

    /// The entry of its example that uses it.
    fn example_line(&self) -> &'static str {
        let uses_it = |line: &&str| recognise(line).is_some_and(|(command, _)| command.name == self.name);
        self.example.lines().find(uses_it).unwrap_or_default()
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

pub fn all() -> impl Iterator<Item = &'static Command> {
    GROUPS.iter().flat_map(|group| group.commands)
}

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
    if let Some(exact) = all().find(|command| command.name == name) {
        return Ok(exact);
    }
    let candidates: Vec<&Command> = all().filter(|command| command.name.starts_with(name)).collect();
    let written = format!(":{}", shortened(written, 40));
    match candidates[..] {
        [only] => Ok(only),
        [] => Err(Diagnostic::syntax(format!("there is no command `{written}`"))
            .suggest(&written, all().map(|command| format!(":{}", command.name)))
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
    is_command(line) && recognise(line).is_some_and(|(command, _)| matches!(command.name, "load" | "demo"))
}

fn needs_a_person(entry: &str) -> bool {
    recognise(entry).is_some_and(|(command, _)| matches!(command.name, "edit" | "quiz"))
}

/// Whether the code after a command needs another line.
pub fn is_incomplete(entry: &str, state: &State) -> bool {
    let (Some((command, code)), Ok(language)) = (recognise(entry), state.current()) else { return false };
    match (command.argument, command.action) {
        _ if code.is_empty() => false,
        (Argument::Code(_), Action::View(kind)) => views::is_incomplete(language, kind, code, state),
        (Argument::Code(_), Action::Classroom(..)) => {
            ["=>", "⇒", "→"].iter().any(|arrow| code.ends_with(arrow))
        }
        (argument, _) => argument.is_code() && language.is_incomplete(code, &state.library),
    }
}

pub fn run(session: &mut Session, entry: Snippet) -> Result<()> {
    let Some((name, argument)) = parts(entry) else { return Ok(()) };
    let command = named(&name.text[1..]).map_err(|unknown| unknown.at(name.span(), "not known"))?;
    if !session.manner.runs_programs && !matches!(command.action, Action::Always(_)) {
        return Ok(());
    }
    let (text, start) = in_its_columns(entry, checked_argument(command, argument)?);
    let argument = Snippet::new(&text, start);
    match command.action {
        Action::Run(action) | Action::Always(action) => action(session, argument),
        Action::Classroom(_, make) => views::show(session, command, argument, make),
        Action::View(kind) => views::show(session, command, argument, |session, argument| {
            views::of_language(session, kind, argument)
        }),
    }
}

/// The text and start of `part` of `whole`. Layout counts columns, so if it has several lines, the first gets
/// spaces for what stands before it.
fn in_its_columns(whole: Snippet, part: Snippet) -> (String, u32) {
    if !part.text.contains('\n') {
        return (part.text.to_owned(), part.start);
    }
    let before = whole.text.get(..part.start.saturating_sub(whole.start) as usize).unwrap_or_default();
    let indent = before.rsplit('\n').next().unwrap_or_default().replace(|c| c != '\t', " ");
    (format!("{indent}{}", part.text), part.start - indent.len() as u32)
}

/// Shows rows of choices. They are no view for `:export`.
fn list(session: &mut Session, rows: Vec<Vec<Text>>) -> Result<()> {
    session.console.view(&View::Table(Table { header: vec![], rows }))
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
        return Err(Diagnostic::error(format!("expected an argument: `{}`", command.usage()))
            .hint(format!("for example `{}`", command.example_line())));
    }
    if !argument.text.is_empty() && command.argument == Argument::Nothing {
        return Err(Diagnostic::error(format!("`:{}` takes no argument", command.name))
            .at(argument.span(), "leave this out"));
    }
    Ok(argument)
}
