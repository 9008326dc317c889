//! A query's input and output, with its answers among them.
//!
//! An answer ends in ` ;` if another follows and in `.` if none does, which is known only after more search.
//! What that search writes is held back until then. The user is asked whether to go on as late as can be:
//! before the search shows or changes anything, or when it takes long.

use super::eval::{Exception, Outcome};
use crate::context::Host;
use semlab_syntax::Result;
use std::collections::VecDeque;

/// A search that writes more is taken to be heading for another answer.
const MOST_HELD: usize = 1 << 16;

pub struct Console<'a> {
    pub host: &'a mut dyn Host,
    /// The rest of the line that is being read.
    pub input: VecDeque<char>,
    /// The text so far of each `with_output_to/2` that is under way.
    pub captures: Vec<String>,
    /// While an answer waits for its end: what has been written since.
    held: Option<String>,
    must_ask: bool,
    column: usize,
}

impl<'a> Console<'a> {
    pub fn new(host: &'a mut dyn Host) -> Self {
        Console { host, input: VecDeque::new(), captures: vec![], held: None, must_ask: false, column: 0 }
    }

    pub fn column(&self) -> usize {
        self.captures.last().map_or(self.column, |captured| column_after(0, captured))
    }

    /// Halts if the user wants no more answers.
    pub fn confirm(&mut self) -> Outcome<()> {
        if std::mem::take(&mut self.must_ask) && !self.host.wants_more() {
            Err(Exception::Halt)
        } else {
            Ok(())
        }
    }

    pub fn write(&mut self, text: &str) -> Outcome<()> {
        if let Some(captured) = self.captures.last_mut() {
            captured.push_str(text);
            return Ok(());
        }
        self.confirm()?;
        self.column = column_after(self.column, text);
        match &mut self.held {
            Some(held) if held.len() < MOST_HELD => held.push_str(text),
            _ => self.end_answer(" ;").and_then(|_| self.host.write(text))?,
        }
        Ok(())
    }

    /// Adds a line to `input`, unless the input has ended.
    pub fn read_line(&mut self) -> Outcome {
        self.confirm()?;
        self.end_answer(" ;")?;
        let Some(line) = self.host.read_line()? else { return Ok(false) };
        self.input.extend(line.chars().chain(['\n']));
        Ok(true)
    }

    /// Writes an answer, without its end.
    pub fn answer(&mut self, text: &str) -> Result<()> {
        self.end_line(" ;")?;
        (self.held, self.must_ask) = (Some(String::new()), true);
        self.host.write(text)
    }

    /// Ends the answer that waits, if one does, with `end`. Says whether one did.
    fn end_answer(&mut self, end: &str) -> Result<bool> {
        let Some(held) = self.held.take() else { return Ok(false) };
        self.host.write(&format!("{end}\n{held}")).map(|()| true)
    }

    /// The same, and then makes sure that the next text starts a line.
    pub fn end_line(&mut self, end: &str) -> Result<bool> {
        let had_answer = self.end_answer(end)?;
        if std::mem::take(&mut self.column) > 0 {
            self.host.write("\n")?;
        }
        Ok(had_answer)
    }
}

fn column_after(column: usize, text: &str) -> usize {
    text.rsplit_once('\n').map_or_else(|| column + text.chars().count(), |(_, last)| last.chars().count())
}
