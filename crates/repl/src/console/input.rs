//! What a running program reads. Ctrl-C ends every wait.

use crate::decode;
use semlab_syntax::{Result, limits};
use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// The lines of standard input, where that is no terminal. A thread of its own waits for them.
#[derive(Default)]
pub struct PipedLines {
    lines: Option<Receiver<Vec<u8>>>,
}

impl PipedLines {
    pub fn next(&mut self) -> Result<Option<String>> {
        let lines = self.lines.get_or_insert_with(start_reading);
        loop {
            match lines.recv_timeout(Duration::from_millis(10)) {
                Ok(line) if line.len() > limits::current().source => return Err(limits::too_long()),
                Ok(line) => {
                    return Ok(Some(decode::characters(&line).trim_end_matches(['\n', '\r']).to_owned()));
                }
                Err(RecvTimeoutError::Timeout) => limits::poll()?,
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
            }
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
    let limit = limits::current().source;
    let bytes = limits::aside(move || decode::read_bounded(io::stdin(), limit))?;
    decode::text(&bytes.map_err(|error| crate::files::failure("read", name.as_ref(), &error))?, name)
}
