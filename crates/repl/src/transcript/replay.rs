//! Running one case, in a session of its own.

use super::INPUT_FILE;
use super::compare::{output_matches, report_contains, squeezed};
use super::read::{Case, Entry};
use crate::console::input::Input;
use crate::console::{Console, Format};
use crate::files::Files;
use crate::session::{Halt, Session, TimeLimit};
use semlab_syntax::diagnostic::Kind;
use std::path::Path;
use std::time::{Duration, Instant};

/// An entry that did not do what its transcript says.
pub struct Difference<'a> {
    pub entry: &'a Entry,
    pub reason: Reason<'a>,
    pub output: Vec<String>,
    pub report: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason<'a> {
    Output,
    MissingDiagnostic(&'a str),
    UnexpectedError,
    Timeout,
}

/// Files that the case does not hold are looked for in `folder`.
pub fn differences<'a>(case: &'a Case, folder: &Path, timeout: Duration) -> Vec<Difference<'a>> {
    let mut session = Session::new(Console::new(Format::Captured), Files::in_memory(Some(folder)));
    session.time_limit = Instant::now().checked_add(timeout).map_or(TimeLimit::None, TimeLimit::Until);
    let mut differences = Vec::new();
    for entry in &case.entries {
        differences.extend(replay(entry, &mut session));
        if session.halt == Some(Halt::TimedOut) {
            break;
        }
    }
    differences
}

fn replay<'a>(entry: &'a Entry, session: &mut Session) -> Option<Difference<'a>> {
    for (name, text) in &entry.files {
        if name == INPUT_FILE {
            session.console.input = Input::Script(text.lines().map(str::to_owned).collect());
        } else {
            session.files.provide(name.as_ref(), text);
        }
    }
    session.submit(&entry.text);
    let capture = std::mem::take(&mut session.console.capture);
    let output = squeezed(capture.output.lines());
    let report: String = capture.diagnostics.iter().map(|each| session.console.rendered(each)).collect();
    let has_error = capture.diagnostics.iter().any(|each| each.kind != Kind::Warning);
    let reason = if session.halt == Some(Halt::TimedOut) {
        Reason::Timeout
    } else if !output_matches(&entry.output, &output) {
        Reason::Output
    } else if let Some(missing) = entry.diagnostics.iter().find(|words| !report_contains(&report, words)) {
        Reason::MissingDiagnostic(missing)
    } else if has_error && output.is_empty() && entry.diagnostics.is_empty() {
        Reason::UnexpectedError
    } else {
        return None;
    };
    Some(Difference { entry, reason, output, report })
}
