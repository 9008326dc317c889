//! The terminal while `:step` has it: single keys in, and a frame that is drawn over the last one.

use crate::console::screen::{flush, set_busy};
use crossterm::cursor::{Hide, MoveToColumn, MoveUp, Show};
use crossterm::event::{self, Event, KeyEvent};
use crossterm::queue;
use crossterm::terminal::{self, Clear, ClearType, DisableLineWrap, EnableLineWrap};
use semlab_syntax::{Diagnostic, Result, limits};
use std::io::{self, Write};
use std::time::Duration;

/// Dropping it wipes the frame and leaves the terminal as it was found.
pub struct Screen {
    /// Of the frame now showing.
    rows: u16,
    was_busy: bool,
}

impl Screen {
    pub fn take() -> Result<Screen> {
        flush();
        terminal::enable_raw_mode().map_err(unusable)?;
        // Waiting for a key is not a long run, and so shows no progress.
        Ok(Screen { rows: 0, was_busy: set_busy(false) })
    }

    /// Columns and rows.
    pub fn size(&self) -> (usize, usize) {
        let known = terminal::size().ok().filter(|(columns, rows)| *columns > 0 && *rows > 0);
        known.map_or((80, 24), |(columns, rows)| (columns.into(), rows.into()))
    }

    /// Shows as many of the last lines as fit.
    pub fn draw(&mut self, lines: &[String]) -> Result<()> {
        self.replace_frame(&lines[lines.len().saturating_sub(self.size().1)..]).map_err(unusable)
    }

    /// `None` if something else happened that calls for a new frame, such as a change of size.
    pub fn key(&self) -> Result<Option<KeyEvent>> {
        while !event::poll(Duration::from_millis(50)).map_err(unusable)? {
            limits::poll()?;
        }
        match event::read().map_err(unusable)? {
            Event::Key(key) if !key.is_release() => Ok(Some(key)),
            _ => Ok(None),
        }
    }

    /// Gives the terminal back for a while, so that Ctrl-C works and a program can read a line.
    pub fn lend<T>(&mut self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.give_back().map_err(unusable)?;
        let result = work()?;
        set_busy(false);
        terminal::enable_raw_mode().map_err(unusable)?;
        Ok(result)
    }

    fn give_back(&mut self) -> io::Result<()> {
        let wiped = self.replace_frame(&[]);
        set_busy(self.was_busy);
        terminal::disable_raw_mode().and(wiped)
    }

    fn replace_frame(&mut self, lines: &[String]) -> io::Result<()> {
        let mut frame = Vec::new();
        if self.rows > 1 {
            queue!(frame, MoveUp(self.rows - 1))?;
        }
        // A line that wrapped would put the count of rows out.
        queue!(frame, Hide, MoveToColumn(0), Clear(ClearType::UntilNewLine), DisableLineWrap)?;
        queue!(frame, MoveToColumn(1), Clear(ClearType::FromCursorDown), MoveToColumn(0))?;
        frame.extend(lines.join("\r\n").bytes());
        queue!(frame, EnableLineWrap, Show)?;
        self.rows = u16::try_from(lines.len()).unwrap_or(u16::MAX);
        let mut output = io::stdout().lock();
        output.write_all(&frame).and_then(|()| output.flush())
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // If the terminal has gone, there is nothing to restore.
        let _ = self.give_back();
    }
}

fn unusable(error: io::Error) -> Diagnostic {
    Diagnostic::error(format!("the terminal cannot be used for `:step`: {error}"))
        .hint("`:steps` shows all the steps")
}
