//! `semlab check`: a verdict for each file, in words or as JSON.

use super::mark;
use super::read::{self, Case};
use super::replay::{self, Difference, Reason};
use crate::console::screen;
use crate::files::{self, Files};
use crate::render::{self, Style};
use semlab_syntax::diagnostic::{counted, shortened};
use semlab_syntax::limits::{self, Limits};
use semlab_syntax::{Role, Text};
use serde_json::{Value, json};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);
const EXTENSIONS: [&str; 2] = ["txt", "transcript"];
/// How much of a wrong output is quoted.
const MOST_LINES: usize = 40;
const LONGEST_LINE: usize = 400;

/// Returns whether there was a case, and all went well.
pub fn check(paths: &[PathBuf], timeout: Option<Duration>, as_json: bool, style: &Style) -> bool {
    let (mut passed, mut total, mut unreadable) = (0, 0, 0);
    for path in paths.iter().flat_map(|path| transcripts_at(path)) {
        let cases = cases_of(&path);
        let timeout = timeout.unwrap_or(DEFAULT_TIMEOUT);
        let replay = |case| (case, replay::differences(case, files::folder_of(&path), timeout));
        let verdict = Verdict {
            path: &path,
            error: cases.as_ref().err(),
            cases: cases.iter().flatten().map(replay).collect(),
        };
        screen::print(&if as_json { format!("{}\n", verdict.json()) } else { verdict.words(style) });
        screen::flush();
        if screen::is_broken() {
            return false;
        }
        passed += verdict.passed();
        total += verdict.cases.len();
        unreadable += usize::from(cases.is_err());
    }
    if total + unreadable == 0 {
        screen::print_error(
            "Error: there is no case to check\n  Help: a Markdown file needs a block marked `semlab`\n",
        );
    } else if !as_json {
        let rest = if unreadable > 0 {
            format!("; {} could not be read", counted(unreadable, "file"))
        } else {
            String::new()
        };
        screen::print(&format!("{passed} of {total} cases pass{rest}\n"));
    }
    total > 0 && passed == total && unreadable == 0
}

/// The file itself, or the transcripts anywhere below the folder, in order.
fn transcripts_at(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else { return vec![path.to_owned()] };
    let mut entries: Vec<_> =
        entries.flatten().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')).collect();
    entries.sort_by_key(fs::DirEntry::file_name);
    let below = |entry: &fs::DirEntry| {
        let (path, extension) = (entry.path(), files::extension(&entry.path()));
        // A link to a folder is not followed, since it may lead in a circle.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            return transcripts_at(&path);
        }
        let is_transcript =
            path.is_file() && (files::is_markdown(&path) || EXTENSIONS.contains(&&*extension));
        is_transcript.then_some(path).into_iter().collect()
    };
    entries.iter().flat_map(below).collect()
}

fn cases_of(path: &Path) -> Result<Vec<Case>, String> {
    // The last case may have changed them.
    limits::set(Limits::DEFAULT);
    let text = Files::Disk.read(path).map_err(|failure| failure.message.clone())?;
    if files::is_markdown(path) {
        return read::markdown(&text);
    }
    Some(read::transcript(&text)?)
        .filter(|cases| !cases.is_empty())
        .ok_or("it has no entry, such as `> 1 + 1`".to_owned())
}

struct Verdict<'a> {
    path: &'a Path,
    /// Why the file could not be read as a transcript.
    error: Option<&'a String>,
    cases: Vec<(&'a Case, Vec<Difference<'a>>)>,
}

impl Verdict<'_> {
    fn passed(&self) -> usize {
        self.cases.iter().filter(|(_, differences)| differences.is_empty()).count()
    }

    fn name(&self) -> &'static str {
        match self.error {
            Some(_) => "error",
            None if self.cases.is_empty() => "empty",
            None if self.passed() == self.cases.len() => "pass",
            None => "fail",
        }
    }

    fn differences(&self) -> impl Iterator<Item = (&str, &Difference<'_>)> {
        self.cases
            .iter()
            .flat_map(|(case, differences)| differences.iter().map(|each| (case.title.as_str(), each)))
    }

    fn json(&self) -> Value {
        let difference = |(title, difference): (&str, &Difference)| {
            json!({
                "case": title,
                "line": difference.entry.line,
                "entry": difference.entry.text,
                "reason": describe(difference.reason).0,
                "expected": expected(difference),
                "actual": quoted(difference.output.iter().map(String::as_str)),
                "diagnostics": difference.report,
            })
        };
        json!({
            "file": self.path.to_string_lossy(),
            "verdict": self.name(),
            "ok": self.name() == "pass",
            "cases": self.cases.len(),
            "passed": self.passed(),
            "error": self.error,
            "failures": self.differences().map(difference).collect::<Vec<_>>(),
        })
    }

    fn words(&self, style: &Style) -> String {
        let file = self.path.display();
        let mut lines: Vec<Text> = Vec::new();
        for (title, difference) in self.differences() {
            let heading = format!(" {file}:{}: {title}", difference.entry.line);
            lines.push(Text::of(Role::Bad, "FAIL").then(heading.trim_end_matches([':', ' '])));
            lines.extend(explanation(difference));
        }
        let role = if self.name() == "pass" { Role::Good } else { Role::Bad };
        lines.push(match self.error {
            Some(error) => Text::from(format!("{file}: ")).with(role, "error").then(format!(": {error}")),
            None if self.cases.is_empty() => format!("{file}: no cases").into(),
            None => Text::from(format!("{file}: ")).with(role, self.name()).then(format!(
                " ({} of {})",
                self.passed(),
                self.cases.len()
            )),
        });
        lines.iter().map(|line| render::text(line, style) + "\n").collect()
    }
}

/// Its name in JSON, and its words.
fn describe(reason: Reason) -> (&'static str, String) {
    match reason {
        Reason::Output => ("output", "the output differs".to_owned()),
        Reason::MissingDiagnostic(words) => ("diagnostic", format!("no diagnostic says: {words}")),
        Reason::UnexpectedError => ("error", "an error that the transcript does not expect".to_owned()),
        Reason::Timeout => ("timeout", "timeout: the case ran out of time here".to_owned()),
    }
}

fn expected(difference: &Difference) -> Vec<String> {
    let diagnostics = difference.entry.diagnostics.iter().map(|words| format!("{}{words}", mark::DIAGNOSTIC));
    difference.entry.output.iter().cloned().chain(diagnostics).collect()
}

fn explanation(difference: &Difference) -> Vec<Text> {
    let marks = [mark::ENTRY].into_iter().chain(std::iter::repeat(mark::MORE));
    let entry = quoted(difference.entry.text.lines());
    let mut lines: Vec<Text> =
        marks.zip(entry).map(|(mark, line)| format!("  {mark}{line}").into()).collect();
    lines.push(format!("  {}", describe(difference.reason).1).into());
    let actual = difference.output.iter().map(String::as_str);
    let sections = [
        ("expected:", Role::Good, quoted(expected(difference).iter().map(String::as_str))),
        ("got:", Role::Bad, [quoted(actual), quoted(difference.report.lines())].concat()),
    ];
    for (heading, role, section) in sections {
        lines.push(format!("  {heading}{}", if section.is_empty() { " nothing" } else { "" }).into());
        lines.extend(section.iter().map(|line| Text::of(role, format!("    {line}"))));
    }
    lines.push(Text::new());
    lines
}

fn quoted<'a>(mut lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut quoted: Vec<String> =
        lines.by_ref().take(MOST_LINES).map(|line| shortened(line, LONGEST_LINE)).collect();
    match lines.count() {
        0 => {}
        rest => quoted.push(format!("(and {})", counted(rest, "more line"))),
    }
    quoted
}
