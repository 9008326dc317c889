//! What a finished computation shows. Each effect of a stack wraps the answer of those inside it.

use crate::value::Value;
use semlab_syntax::{Diagnostic, Result};

#[derive(Clone, Debug, Default)]
pub struct Answer {
    pub lines: Vec<String>,
    /// Whether the text has a label, such as `Count:`, and so needs parentheses inside another.
    pub labelled: bool,
    /// The value of each way in which the program came to its end.
    pub values: Vec<Value>,
    /// The faults that reached the result, and the limits that cut it short.
    pub diagnostics: Vec<Diagnostic>,
}

impl Answer {
    pub fn of(value: Value) -> Result<Answer> {
        Ok(Answer::shown_as(value.show()?, value))
    }

    pub fn shown_as(text: String, value: Value) -> Answer {
        let diagnostics = value.fault().map(|fault| fault.diagnostic()).into_iter().collect();
        Answer { lines: vec![text], labelled: false, values: vec![value], diagnostics }
    }

    /// Its text as a part of another's.
    pub fn inside(&self) -> String {
        let text = self.one_line();
        if self.labelled { format!("({text})") } else { text }
    }

    pub fn one_line(&self) -> String {
        self.lines.join(", ")
    }

    pub fn plain(self, text: String) -> Answer {
        Answer { lines: vec![text], labelled: false, ..self }
    }

    pub fn labelled(self, text: String) -> Answer {
        Answer { lines: vec![text], labelled: true, ..self }
    }

    /// Takes in the values and diagnostics of `part`. A fault that many branches meet is reported once.
    pub fn absorb(&mut self, part: &Answer) {
        self.values.extend(part.values.iter().cloned());
        part.diagnostics.iter().for_each(|report| self.report(report.clone()));
    }

    /// What was written is a part of the result too, so a `<wrong>` in it is explained.
    pub fn report_fault_in(&mut self, written: &Value) {
        if let Some(fault) = written.fault() {
            self.report(fault.diagnostic());
        }
    }

    pub fn report(&mut self, report: Diagnostic) {
        const MOST_REPORTS: usize = 5;
        let is_new = self.diagnostics.iter().all(|known| known.labels != report.labels);
        if is_new && self.diagnostics.len() < MOST_REPORTS {
            self.diagnostics.push(report);
        }
    }
}
