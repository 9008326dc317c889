//! The fence around each piece of work: the watchdog outside, and a catch for panics as the last defence.

use super::{Halt, Session, TimeLimit};
use crate::console::screen;
use crate::watchdog::{self, Allowance};
use semlab_semantics::heap;
use semlab_syntax::limits::{self, Alarm};
use semlab_syntax::{Diagnostic, Result};
use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::time::Instant;

thread_local! {
    static LAST_PANIC: RefCell<String> = const { RefCell::new(String::new()) };
}

impl Session {
    /// Work inside other work, such as an entry of a loaded file, gets time and memory of its own.
    pub fn guarded<T>(&mut self, work: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
        let was_busy = screen::set_busy(true);
        let outer = watchdog::enforce(None);
        // What an alarm left behind is freed only now, so that the prompt came back at once.
        heap::sweep();
        watchdog::enforce(Some(Allowance::until(self.deadline())));
        let result = limits::poll().and_then(|()| self.catching_panics(work));
        watchdog::enforce(None);
        if let Some(alarm) = limits::alarm() {
            limits::clear_alarm();
            match (alarm, self.time_limit) {
                (Alarm::Interrupt, _) => self.halt = Some(Halt::Interrupted),
                (Alarm::Timeout, TimeLimit::Until(_)) => self.halt = Some(Halt::TimedOut),
                _ => {}
            }
        }
        watchdog::enforce(outer.map(|_| Allowance::until(self.deadline())));
        screen::set_busy(was_busy);
        result
    }

    fn deadline(&self) -> Option<Instant> {
        match self.time_limit {
            TimeLimit::None => None,
            TimeLimit::PerEntry(time) => Instant::now().checked_add(time),
            TimeLimit::Until(deadline) => Some(deadline),
        }
    }

    pub fn catching_panics<T>(&mut self, work: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            panic::set_hook(Box::new(|panic| LAST_PANIC.set(panic.to_string().replace('\n', " "))));
        });
        let (manner, files_being_read, was_muted) =
            (self.manner, self.reading.len(), self.console.muted.is_some());
        panic::catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|_| {
            self.manner = manner;
            self.reading.truncate(files_being_read);
            self.console.muted.take_if(|_| !was_muted);
            Err(Diagnostic::error(format!("internal error: {}", LAST_PANIC.take()))
                .hint("this is a bug in semlab, not in your program; the session goes on"))
        })
    }
}
