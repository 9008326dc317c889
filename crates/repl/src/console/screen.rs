//! Standard output and standard error, kept in order, with a line of progress while an entry runs.

use crate::watchdog;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

const REFRESH_EVERY: Duration = Duration::from_millis(25);
const PROGRESS_AFTER: Duration = Duration::from_secs(1);
/// In bytes.
const LONGEST_PROMPT: usize = 70;

struct Screen {
    output: BufWriter<Stdout>,
    /// Why the output cannot be written any more.
    broken: Option<io::Error>,
    /// The last line written, if it has no end yet. Of a long one, only the start is kept.
    unfinished: String,
    busy_since: Option<Instant>,
    /// What the line of progress says now.
    progress: String,
}

static SCREEN: LazyLock<Mutex<Screen>> = LazyLock::new(|| {
    let output = BufWriter::with_capacity(16 << 10, io::stdout());
    Mutex::new(Screen {
        output,
        broken: None,
        unfinished: String::new(),
        busy_since: None,
        progress: String::new(),
    })
});
static GOT_BUSY: Condvar = Condvar::new();

pub fn print(text: &str) {
    let mut screen = lock();
    screen.show_progress(String::new());
    let last_line = text.rsplit('\n').next().unwrap_or(text);
    if last_line.len() < text.len() {
        screen.unfinished.clear();
    }
    if screen.unfinished.len() <= LONGEST_PROMPT {
        screen.unfinished.push_str(last_line);
    }
    screen.attempt(|output| output.write_all(text.as_bytes()));
}

pub fn print_error(text: &str) {
    flush();
    // With standard error gone, there is nowhere to say so.
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn flush() {
    let mut screen = lock();
    screen.show_progress(String::new());
    screen.attempt(Write::flush);
}

pub fn fresh_line() {
    if !lock().unfinished.is_empty() {
        print("\n");
    }
}

/// For the line editor, which will write it again as its prompt and end the line.
pub fn take_unfinished_line() -> String {
    if lock().unfinished.len() > LONGEST_PROMPT {
        fresh_line();
    }
    std::mem::take(&mut lock().unfinished)
}

pub fn is_broken() -> bool {
    lock().broken.is_some()
}

/// What went wrong with the output. That its reader has seen enough is no failure.
pub fn failure() -> Option<String> {
    lock().broken.as_ref().filter(|error| error.kind() != io::ErrorKind::BrokenPipe).map(ToString::to_string)
}

/// While semlab is busy, output shows up promptly and a terminal shows progress. Returns the former state.
pub fn set_busy(busy: bool) -> bool {
    static REFRESHER: Once = Once::new();
    REFRESHER.call_once(|| drop(thread::Builder::new().spawn(keep_fresh)));
    let mut screen = lock();
    let was_busy = screen.busy_since.is_some();
    screen.busy_since = busy.then(|| screen.busy_since.unwrap_or_else(Instant::now));
    screen.show_progress(String::new());
    if busy && !was_busy {
        GOT_BUSY.notify_one();
    }
    was_busy
}

fn keep_fresh() {
    let shows_progress = io::stderr().is_terminal() && io::stdout().is_terminal();
    loop {
        drop(GOT_BUSY.wait_while(lock(), |screen| screen.busy_since.is_none()));
        thread::sleep(REFRESH_EVERY);
        let mut screen = lock();
        screen.attempt(Write::flush);
        let running = screen.busy_since.map(|since| since.elapsed()).unwrap_or_default();
        if shows_progress && running >= PROGRESS_AFTER && screen.unfinished.is_empty() {
            let (seconds, memory) = (running.as_secs(), watchdog::memory_in_use() >> 20);
            screen.show_progress(format!("running: {seconds} s, {memory} MiB (Ctrl-C stops it)"));
        }
    }
}

impl Screen {
    fn attempt(&mut self, write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) {
        if self.broken.is_none() {
            self.broken = write(&mut self.output).err();
        }
    }

    fn show_progress(&mut self, progress: String) {
        if progress != self.progress {
            // Two more, for the `^C` that the terminal may have echoed.
            let blank = " ".repeat(self.progress.len() + 2);
            let _ = io::stderr().write_all(format!("\r{blank}\r{progress}").as_bytes());
            self.progress = progress;
        }
    }
}

fn lock() -> MutexGuard<'static, Screen> {
    SCREEN.lock().unwrap_or_else(PoisonError::into_inner)
}
