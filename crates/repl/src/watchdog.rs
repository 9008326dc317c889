//! Stops an entry from outside: at Ctrl-C, at the timeout, and at the memory limit.

use cap::Cap;
use semlab_syntax::limits::{self, Alarm};
use std::alloc::System;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// It only counts: a refused allocation would end the process.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

const LOOK_EVERY: Duration = Duration::from_millis(4);
const IDLE_LOOK_EVERY: Duration = Duration::from_secs(1);

/// What the running entry is allowed.
#[derive(Clone, Copy)]
pub struct Allowance {
    deadline: Option<Instant>,
    memory_ceiling: usize,
}

struct Watch {
    allowance: Option<Allowance>,
    /// Waking the watchdog takes a call to the system, which a run of short entries should not pay for.
    is_resting: bool,
}

static WATCH: Mutex<Watch> = Mutex::new(Watch { allowance: None, is_resting: false });
static CHANGED: Condvar = Condvar::new();

impl Allowance {
    /// The memory limit counts from what is held now, so that large definitions never lock the session.
    pub fn until(deadline: Option<Instant>) -> Allowance {
        Allowance { deadline, memory_ceiling: memory_in_use().saturating_add(limits::current().memory) }
    }

    pub fn extended_by(self, time: Duration) -> Allowance {
        Allowance { deadline: self.deadline.and_then(|deadline| deadline.checked_add(time)), ..self }
    }

    fn exceeded(self) -> Option<Alarm> {
        if memory_in_use() > self.memory_ceiling {
            return Some(Alarm::Memory);
        }
        self.deadline.filter(|deadline| Instant::now() >= *deadline).map(|_| Alarm::Timeout)
    }
}

pub fn memory_in_use() -> usize {
    ALLOCATOR.allocated()
}

/// Puts `allowance` in force, and returns the one that was. With `None`, nothing is watched.
pub fn enforce(allowance: Option<Allowance>) -> Option<Allowance> {
    let mut watch = lock();
    if std::mem::take(&mut watch.is_resting) {
        CHANGED.notify_one();
    }
    std::mem::replace(&mut watch.allowance, allowance)
}

pub fn catch_interrupts() {
    // Where no handler can be set, Ctrl-C keeps its usual meaning.
    let _ = ctrlc::set_handler(|| limits::raise(Alarm::Interrupt));
}

/// Returns only if `worker` dies.
pub fn watch<T>(worker: &JoinHandle<T>) {
    while !worker.is_finished() {
        thread::sleep(LOOK_EVERY);
        let mut watch = lock();
        if watch.allowance.is_none() {
            watch.is_resting = true;
            drop(CHANGED.wait_timeout(watch, IDLE_LOOK_EVERY));
        } else if let Some(alarm) =
            watch.allowance.and_then(Allowance::exceeded).filter(|_| !limits::alarmed())
        {
            limits::raise(alarm);
        }
    }
}

fn lock() -> MutexGuard<'static, Watch> {
    WATCH.lock().unwrap_or_else(PoisonError::into_inner)
}
