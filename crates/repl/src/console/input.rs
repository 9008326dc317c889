//! What a running program reads. Ctrl-C ends every wait.

use super::screen;
use crate::editor::Terminal;
use crate::watchdog::{self, Allowance};
use crate::{decode, files};
use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use crossterm::terminal;
use semlab_syntax::{Result, limits};
use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// The lines of a script that stand for the user's choice to go on, and to stop.
pub const GO_ON: &str = ";";
pub const STOP: &str = ".";

const LOOK_EVERY: Duration = Duration::from_millis(20);

pub enum Input {
    Terminal(Box<Terminal>),
    /// Once a line has been asked for, a thread of its own waits for them.
    Pipe(Option<Receiver<Vec<u8>>>),
    /// Given beforehand, by a transcript.
    Script(VecDeque<String>),
}

/// What a key is asked for.
#[derive(Clone, Copy)]
pub enum Keys {
    /// As in SWI-Prolog: `;` or space for another, Enter or `.` for no more.
    Answers,
    /// Enter or space for the next entry, `q` to leave.
    Demo,
}

impl Keys {
    fn meaning(self, key: KeyEvent) -> Option<bool> {
        let code = match (key.modifiers.contains(KeyModifiers::CONTROL), key.code) {
            (true, KeyCode::Char('c' | 'd')) => KeyCode::Esc,
            // An Enter that was typed ahead.
            (true, KeyCode::Char('j')) => KeyCode::Enter,
            (_, code) => code,
        };
        match (self, code) {
            (_, KeyCode::Char(' ') | KeyCode::Char('n') | KeyCode::Tab) => Some(true),
            (_, KeyCode::Char('q') | KeyCode::Esc) => Some(false),
            (Keys::Answers, KeyCode::Char(';')) => Some(true),
            (Keys::Answers, KeyCode::Char('.') | KeyCode::Enter) => Some(false),
            // A presenter's remote control sends the last two.
            (Keys::Demo, KeyCode::Enter | KeyCode::Right | KeyCode::PageDown) => Some(true),
            _ => None,
        }
    }
}

impl Input {
    pub fn standard() -> Input {
        if io::stdin().is_terminal() { Input::Terminal(Box::default()) } else { Input::Pipe(None) }
    }

    pub fn read_line(&mut self) -> Result<Option<String>> {
        match self {
            Input::Terminal(terminal) => waiting_for_user(|| terminal.read_for_program()),
            Input::Pipe(lines) => next_piped_line(lines.get_or_insert_with(start_reading)),
            Input::Script(lines) => Ok(lines.pop_front()),
        }
    }

    /// Whether to go on. Where nobody is asked, the answer is yes.
    pub fn confirms(&mut self, keys: Keys, asks: bool) -> bool {
        match self {
            Input::Terminal(_) if asks => waiting_for_user(|| read_choice(keys)).unwrap_or(false),
            Input::Script(lines) if lines.front().is_some_and(|line| line == GO_ON || line == STOP) => {
                lines.pop_front().is_some_and(|line| line == GO_ON)
            }
            _ => true,
        }
    }
}

/// The user's time is not the entry's: no progress is shown, and the timeout waits.
pub fn waiting_for_user<T>(wait: impl FnOnce() -> T) -> T {
    screen::flush();
    let was_busy = screen::set_busy(false);
    let (allowance, started) = (watchdog::enforce(Some(Allowance::until(None))), Instant::now());
    let result = wait();
    watchdog::enforce(allowance.map(|allowance| allowance.extended_by(started.elapsed())));
    screen::set_busy(was_busy);
    result
}

fn read_choice(keys: Keys) -> io::Result<bool> {
    terminal::enable_raw_mode()?;
    let choice = wait_for_choice(keys);
    terminal::disable_raw_mode().and(choice)
}

fn wait_for_choice(keys: Keys) -> io::Result<bool> {
    while !limits::alarmed() {
        if event::poll(LOOK_EVERY)?
            && let Event::Key(key) = event::read()?
            && !key.is_release()
            && let Some(choice) = keys.meaning(key)
        {
            return Ok(choice);
        }
    }
    Ok(false)
}

fn next_piped_line(lines: &Receiver<Vec<u8>>) -> Result<Option<String>> {
    screen::flush();
    loop {
        match lines.recv_timeout(LOOK_EVERY) {
            Ok(line) if line.len() > limits::current().source => return Err(limits::too_long()),
            Ok(line) => return Ok(Some(decode::characters(&line).trim_end_matches(['\n', '\r']).to_owned())),
            Err(RecvTimeoutError::Timeout) => limits::poll()?,
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
        }
    }
}

fn start_reading() -> Receiver<Vec<u8>> {
    const LINES_AHEAD: usize = 16;
    let (sender, receiver) = mpsc::sync_channel(LINES_AHEAD);
    let most = (limits::current().source as u64).saturating_add(1);
    let read_all = move || {
        loop {
            let mut line = Vec::new();
            let length = io::stdin().lock().take(most).read_until(b'\n', &mut line).unwrap_or(0);
            if length == 0 || sender.send(line).is_err() {
                break;
            }
        }
    };
    // Without the thread, the input just ends.
    drop(thread::Builder::new().spawn(read_all));
    receiver
}

/// All of standard input, as text.
pub fn read_to_end(name: &str) -> Result<String> {
    screen::flush();
    let limit = limits::current().source;
    let bytes = limits::aside(move || decode::read_bounded(io::stdin(), limit))?;
    decode::text(&bytes.map_err(|error| files::failure("read", name.as_ref(), &error))?, name)
}
