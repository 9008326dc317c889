//! The record of a session, from which `:save` writes a transcript that replays anywhere.

use super::{ANYTHING, INPUT_FILE, mark};
use crate::console::input::{GO_ON, STOP};
use crate::sources::Source;
use semlab_syntax::Diagnostic;
use semlab_syntax::diagnostic::Kind;
use std::collections::HashMap;
use std::rc::Rc;

/// In bytes, for one entry. Any more is saved as `...`.
const MOST_OUTPUT: usize = 64 << 10;
const MOST_DIAGNOSTICS: usize = 20;
const LONGEST_DIAGNOSTIC: usize = 200;

#[derive(Default)]
pub struct Journal {
    records: Vec<Record>,
    current: Record,
    /// An entry inside another, as in a loaded file, is a part of that one's record.
    depth: usize,
}

#[derive(Default)]
struct Record {
    entry: String,
    files: Vec<Rc<Source>>,
    input: Vec<String>,
    /// Whether the replay needs `input`. Going on at every choice is what it does anyway.
    needs_input: bool,
    output: String,
    is_cut: bool,
    diagnostics: Vec<String>,
    /// Entries that print nothing and leave the session as this one did, if it cannot be repeated itself.
    stand_ins: Option<Vec<String>>,
}

impl Journal {
    pub fn begin(&mut self, entry: &str) {
        if self.depth == 0 {
            self.current = Record { entry: entry.to_owned(), ..Record::default() };
        }
        self.depth += 1;
    }

    pub fn end(&mut self) {
        self.depth -= 1;
        if self.depth == 0 {
            self.records.push(std::mem::take(&mut self.current));
        }
    }

    pub fn add_silent(&mut self, entry: &str) {
        self.begin(entry);
        self.end();
    }

    /// Saves the running entry as another, which does and prints the same.
    pub fn reword(&mut self, entry: String) {
        if self.depth == 1 {
            self.current.entry = entry;
        }
    }

    /// Forgets what the running entry has done so far, and saves the rest as `entry`.
    pub fn start_over(&mut self, entry: &str) {
        self.current = Record { entry: entry.to_owned(), ..Record::default() };
    }

    /// Saves silent entries in place of the running one. With none, it is left out.
    pub fn replace(&mut self, stand_ins: Vec<String>) {
        if self.depth == 1 {
            self.current.stand_ins = Some(stand_ins);
        }
    }

    /// From here on, the running entry prints something else when no terminal is there.
    pub fn stop_output(&mut self) {
        self.current.is_cut = true;
    }

    pub fn add_file(&mut self, file: &Rc<Source>) {
        self.current.files.push(file.clone());
    }

    pub fn add_output(&mut self, text: &str) {
        self.current.is_cut |= self.current.output.len() + text.len() > MOST_OUTPUT;
        if !self.current.is_cut {
            self.current.output.push_str(text);
        }
    }

    pub fn fresh_line(&mut self) {
        if self.current.output.ends_with(|last| last != '\n') {
            self.add_output("\n");
        }
    }

    pub fn add_input(&mut self, line: &str) {
        self.current.input.push(line.to_owned());
        self.current.needs_input = true;
    }

    pub fn add_choice(&mut self, goes_on: bool) {
        self.current.input.push(if goes_on { GO_ON } else { STOP }.to_owned());
        self.current.needs_input |= !goes_on;
    }

    pub fn add_diagnostic(&mut self, diagnostic: &Diagnostic) {
        // An interrupted entry has changed nothing, and a replay would never end it.
        if diagnostic.kind == Kind::Interrupted {
            self.current.stand_ins.get_or_insert_default();
        }
        if self.current.diagnostics.len() < MOST_DIAGNOSTICS {
            let words = diagnostic.message.chars().take_while(|c| !c.is_control()).take(LONGEST_DIAGNOSTIC);
            self.current.diagnostics.push(words.collect());
        }
    }

    pub fn was_interrupted(&self) -> bool {
        self.current.stand_ins.is_some()
    }

    /// All of the session, as one case.
    pub fn transcript(&self, title: &str) -> String {
        let mut lines = vec![format!("{}{title}", mark::TITLE)];
        let mut saved_files: HashMap<&str, &str> = HashMap::new();
        for record in &self.records {
            for file in record
                .files
                .iter()
                .filter(|_| record.stand_ins.as_ref().is_none_or(|entries| !entries.is_empty()))
            {
                if saved_files.insert(&file.name, &file.text) != Some(&file.text) {
                    lines
                        .extend(block(mark::FILE, [file.name.as_str()].into_iter().chain(file.text.lines())));
                }
            }
            match &record.stand_ins {
                Some(entries) => {
                    lines.extend(entries.iter().flat_map(|entry| block(mark::ENTRY, entry.lines())))
                }
                None => lines.extend(record.lines()),
            }
        }
        lines.join("\n") + "\n"
    }
}

impl Record {
    fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if self.needs_input {
            lines.extend(block(
                mark::FILE,
                [INPUT_FILE].into_iter().chain(self.input.iter().map(String::as_str)),
            ));
        }
        lines.extend(block(mark::ENTRY, self.entry.lines()));
        let whole_lines =
            if self.is_cut { self.output.trim_end_matches(|c| c != '\n') } else { &self.output };
        lines.extend(whole_lines.lines().map(escaped));
        lines.extend(self.is_cut.then(|| ANYTHING.to_owned()));
        lines.extend(self.diagnostics.iter().map(|words| format!("{}{words}", mark::DIAGNOSTIC)));
        lines
    }
}

fn block<'a>(first_mark: &'a str, lines: impl Iterator<Item = &'a str>) -> impl Iterator<Item = String> {
    let marks = [first_mark].into_iter().chain(std::iter::repeat(mark::MORE));
    marks.zip(lines).map(
        |(mark, line)| if line.is_empty() { mark.trim_end().to_owned() } else { format!("{mark}{line}") },
    )
}

fn escaped(line: &str) -> String {
    // A lone carriage return would be read back as the end of a line.
    let line = line.replace('\r', " ");
    let first_word = line.split_whitespace().next();
    let looks_marked = mark::ALL.iter().any(|mark| Some(mark.trim_end()) == first_word);
    if line.contains('\0') {
        ANYTHING.to_owned()
    } else if looks_marked || line.contains(ANYTHING) {
        format!("{}{line}", mark::LITERAL)
    } else {
        line
    }
}
