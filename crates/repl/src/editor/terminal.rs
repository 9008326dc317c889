//! rustyline, and the history that it keeps.

use super::{complete, highlight};
use crate::console::screen;
use crate::session::State;
use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Context, Editor};
use semlab_syntax::limits::{self, Alarm};
use semlab_syntax::{Result, Text};
use std::borrow::Cow;
use std::cell::Cell;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::{env, fs};

const HISTORY_LENGTH: usize = 2000;
/// In bytes. A longer paste is not worth recalling, and would slow every start.
const LONGEST_REMEMBERED: usize = 20_000;

pub enum Typed {
    Line(String),
    /// Ctrl-C.
    Cancelled,
    /// Ctrl-D.
    End,
    Failed(ReadlineError),
}

/// The one reader of lines at a terminal, so that nothing typed ahead is lost between two of them.
#[derive(Default)]
pub struct Terminal {
    editor: Option<Editor<Assistant, FileHistory>>,
}

impl Terminal {
    pub(super) fn read_entry_line(&mut self, prompt: &Text, assistant: Assistant) -> Typed {
        let painted = highlight::painted(prompt, assistant.has_color);
        self.read(&prompt.to_string(), &painted, Some(assistant))
    }

    /// What the program has written on this line so far is its prompt.
    pub fn read_for_program(&mut self) -> Result<Option<String>> {
        let prompt = if io::stdout().is_terminal() { screen::take_unfinished_line() } else { String::new() };
        match self.read(&prompt, &prompt, None) {
            Typed::Line(line) => Ok(Some(line)),
            Typed::End | Typed::Failed(_) => Ok(None),
            Typed::Cancelled => {
                limits::raise(Alarm::Interrupt);
                limits::poll().map(|()| None)
            }
        }
    }

    fn read(&mut self, prompt: &str, painted: &str, assistant: Option<Assistant>) -> Typed {
        screen::flush();
        limits::clear_alarm();
        let editor = match self.editor.take().map_or_else(open, Ok) {
            Ok(editor) => self.editor.insert(editor),
            Err(error) => return Typed::Failed(error),
        };
        editor.set_helper(assistant);
        let line = editor.readline(&(prompt, painted));
        editor.set_helper(None);
        match line {
            Ok(line) => Typed::Line(line),
            Err(ReadlineError::Interrupted) => Typed::Cancelled,
            Err(ReadlineError::Eof) => Typed::End,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                screen::print_error("Error: the terminal sent text that is not UTF-8\n");
                Typed::Cancelled
            }
            Err(error) => Typed::Failed(error),
        }
    }

    /// Each entry is added to the file at once, under a lock, so sessions can share it and a crash loses nothing.
    pub(super) fn remember(&mut self, entry: &str) {
        let Some(editor) = &mut self.editor else { return };
        if entry.len() <= LONGEST_REMEMBERED
            && editor.add_history_entry(entry).is_ok_and(|is_new| is_new)
            && let Some(path) = history_path()
        {
            // Where the file cannot be written, the history lasts as long as the session.
            let _ = path.parent().map(fs::create_dir_all);
            let _ = editor.append_history(&path);
        }
    }
}

fn open() -> rustyline::Result<Editor<Assistant, FileHistory>> {
    // With the output in a pipe, as for `semlab | tee notes`, the prompt still belongs on the terminal.
    let behavior = if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
    let config = Config::builder()
        .max_history_size(HISTORY_LENGTH)?
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true)
        .color_mode(ColorMode::Forced)
        .behavior(behavior)
        .build();
    let mut editor = Editor::with_config(config)?;
    // There is none at the first start.
    let _ = history_path().map(|path| editor.load_history(&path));
    Ok(editor)
}

fn history_path() -> Option<PathBuf> {
    match env::var_os("SEMLAB_HISTORY") {
        Some(chosen) => (!chosen.is_empty()).then(|| chosen.into()),
        None => Some(env::home_dir()?.join(".semlab_history")),
    }
}

/// Completes and highlights, from a copy of what the session knows.
pub struct Assistant {
    state: State,
    has_color: bool,
    /// False once the line is entered, when no bracket should stay marked.
    marks_brackets: Cell<bool>,
}

impl Assistant {
    pub fn new(state: State, has_color: bool) -> Assistant {
        Assistant { state, has_color, marks_brackets: Cell::new(true) }
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(complete::candidates(&line[..cursor], &self.state))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if !self.has_color {
            return line.into();
        }
        let cursor = self.marks_brackets.get().then_some(cursor);
        highlight::painted(&highlight::highlighted(line, &self.state, cursor), true).into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.marks_brackets.set(kind != CmdKind::ForcedRefresh);
        self.has_color && line.len() <= highlight::LONGEST_HIGHLIGHTED
    }
}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl rustyline::validate::Validator for Assistant {}

impl rustyline::Helper for Assistant {}
