//! A run for one row of a table. Its output is kept, and it is stopped if it takes too long.

use crate::context::{Context, Host};
use crate::language::Language;
use semlab_syntax::diagnostic::{Kind, shortened};
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text, limits};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(2);
const LONGEST_ROW: usize = 1000;

pub(super) enum Ending {
    Result(String),
    /// It asked for this operation, which the effect lacks.
    Lacks(String, Diagnostic),
    Error(Diagnostic),
    OutOfTime(Duration),
    OutOfMemory,
}

impl Ending {
    pub(super) fn text(&self) -> Text {
        match self {
            Ending::Result(result) => shortened(result, LONGEST_ROW).into(),
            Ending::Lacks(_, error) | Ending::Error(error) => Text::of(Role::Bad, &error.message),
            Ending::OutOfTime(time) => {
                Text::of(Role::Bad, format!("does not end within {} s", time.as_secs_f32()))
            }
            Ending::OutOfMemory => Text::of(Role::Bad, "does not end within the `memory` limit"),
        }
    }

    pub(super) fn error(&self) -> Option<&Diagnostic> {
        match self {
            Ending::Lacks(_, error) | Ending::Error(error) => Some(error),
            _ => None,
        }
    }
}

/// One program, to be run in many ways.
pub(super) struct Trials<'a> {
    language: &'a dyn Language,
    program: Snippet<'a>,
    patience: Duration,
    /// What each row gets once one has not ended.
    later_patience: Duration,
}

impl<'a> Trials<'a> {
    pub(super) fn new(language: &'a dyn Language, program: Snippet<'a>, later_patience: Duration) -> Self {
        Trials { language, program, patience: PATIENCE, later_patience }
    }

    /// Fails only for what would spoil every row: text that cannot be read, and Ctrl-C.
    pub(super) fn run(&mut self, context: &mut Context) -> Result<Ending> {
        let (mut host, started) = (Muted::default(), Instant::now());
        let outcome = limits::within(self.patience, || {
            self.language.run(self.program, &mut context.with_host(&mut host))
        });
        limits::poll()?;
        let Some(outcome) = outcome else {
            let patience = std::mem::replace(&mut self.patience, self.later_patience);
            return Ok(if started.elapsed() < patience {
                Ending::OutOfMemory
            } else {
                Ending::OutOfTime(patience)
            });
        };
        // The program is slow, not endless.
        if started.elapsed() > self.later_patience / 2 {
            self.later_patience = PATIENCE;
        }
        match outcome {
            Ok(answer) => {
                let lines: Vec<&str> =
                    host.output.lines().chain(answer.lines.iter().map(String::as_str)).collect();
                Ok(Ending::Result(lines.join(", ")))
            }
            Err(error) if error.is_syntax() => Err(error),
            Err(error) => Ok(match &error.kind {
                Kind::Lacks(operation) => Ending::Lacks(operation.clone(), error),
                _ => Ending::Error(error),
            }),
        }
    }
}

/// A world with no keyboard, which keeps as much output as a row can show.
#[derive(Default)]
pub(super) struct Muted {
    output: String,
}

impl Host for Muted {
    fn write(&mut self, text: &str) -> Result<()> {
        if self.output.len() <= LONGEST_ROW * size_of::<char>() {
            self.output.push_str(text);
        }
        Ok(())
    }

    fn read_line(&mut self) -> Result<Option<String>> {
        Err(Diagnostic::error("this reads input, and so can only be run on its own"))
    }

    fn report(&mut self, _: Diagnostic) {}
}
