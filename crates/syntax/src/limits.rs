//! The stated limits, and the alarm by which the shell stops any work.
//!
//! Every loop or recursion whose length the user controls calls [`poll`].

use crate::Span;
use crate::diagnostic::{Diagnostic, Kind, Result};
use std::cell::Cell;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// In bytes.
    pub memory: usize,
    pub answers: usize,
    pub steps: usize,
    /// In bytes.
    pub source: usize,
    pub nesting: usize,
}

impl Limits {
    pub const DEFAULT: Limits =
        Limits { memory: 1 << 30, answers: 1000, steps: 200, source: 16 << 20, nesting: 10_000 };
}

thread_local! {
    static LIMITS: Cell<Limits> = const { Cell::new(Limits::DEFAULT) };
    static STACK_FLOOR: Cell<usize> = const { Cell::new(0) };
    static IN_A_VIEW: Cell<bool> = const { Cell::new(false) };
}

/// The limits in force on this thread.
pub fn current() -> Limits {
    LIMITS.get()
}

pub fn set(limits: Limits) {
    LIMITS.set(limits);
}

/// A line holds far more than a drawing, so a term is cut later than a tree.
pub fn most_in_a_line() -> usize {
    current().steps.saturating_mul(50)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alarm {
    Interrupt = 1,
    Timeout,
    Memory,
    Stack,
    /// The time given by [`within`] has run out.
    Share,
}

static ALARM: AtomicU8 = AtomicU8::new(0);

/// Makes every [`poll`] fail until [`clear_alarm`]. Any thread may call it.
pub fn raise(alarm: Alarm) {
    ALARM.store(alarm as u8, Relaxed);
}

pub fn clear_alarm() {
    ALARM.store(0, Relaxed);
}

/// One load, for the inner loops of evaluators. When it is true, [`poll`] has the reason.
#[inline(always)]
pub fn alarmed() -> bool {
    ALARM.load(Relaxed) != 0
}

pub fn alarm() -> Option<Alarm> {
    let raised = ALARM.load(Relaxed);
    [Alarm::Interrupt, Alarm::Timeout, Alarm::Memory, Alarm::Stack, Alarm::Share]
        .into_iter()
        .find(|a| *a as u8 == raised)
}

/// Lets this thread recurse `bytes` deeper than the caller before [`poll`] fails.
pub fn guard_stack(bytes: usize) {
    STACK_FLOOR.set(stack_position().saturating_sub(bytes));
}

#[inline(always)]
fn stack_position() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

/// Fails on Ctrl-C, at the timeout, past the memory limit, and before the native stack runs out.
#[inline]
pub fn poll() -> Result<()> {
    if stack_position() < STACK_FLOOR.get() {
        raise(Alarm::Stack);
    }
    if alarmed() { Err(alarm_report()) } else { Ok(()) }
}

#[cold]
fn alarm_report() -> Diagnostic {
    match alarm() {
        Some(Alarm::Memory) => out_of_memory()
            .hint("the usual cause is a recursion with no base case, or an endless list used whole"),
        Some(Alarm::Stack) => Diagnostic::new(Kind::Limit("nesting"), "the nesting is too deep to handle"),
        Some(Alarm::Timeout | Alarm::Share) => {
            Diagnostic::new(Kind::Interrupted, "timeout: the time allowed ran out")
        }
        Some(Alarm::Interrupt) | None => Diagnostic::new(Kind::Interrupted, "interrupted"),
    }
}

/// Runs work that cannot poll, such as one product of huge numbers, on a thread that an alarm abandons.
pub fn aside<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || drop(sender.send(work()))).map_err(|_| out_of_memory())?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(5)) {
            Ok(result) => return Ok(result),
            Err(mpsc::RecvTimeoutError::Timeout) => poll()?,
            Err(mpsc::RecvTimeoutError::Disconnected) => return Err(out_of_memory()),
        }
    }
}

/// Gives `work` a share of time. `None` if that or the memory ran out; other alarms stay raised.
pub fn within<T>(time: Duration, work: impl FnOnce() -> T) -> Option<T> {
    let (finished, waiting) = mpsc::channel::<()>();
    let timer = thread::Builder::new().spawn(move || {
        if waiting.recv_timeout(time) == Err(mpsc::RecvTimeoutError::Timeout) {
            replace_alarm(0, Alarm::Share as u8);
        }
    });
    let result = work();
    drop(finished);
    drop(timer.map(thread::JoinHandle::join));
    let ran_out = [Alarm::Share, Alarm::Memory].into_iter().any(|alarm| replace_alarm(alarm as u8, 0));
    (!ran_out).then_some(result)
}

fn replace_alarm(old: u8, new: u8) -> bool {
    ALARM.compare_exchange(old, new, Relaxed, Relaxed).is_ok()
}

/// Refuses, before it is made, a single thing that could not fit in memory.
pub fn reserve(bytes: usize) -> Result<()> {
    if bytes > current().memory { Err(out_of_memory()) } else { Ok(()) }
}

/// The same for a number. In a view the `steps` limit bounds it too, since each step can double its length.
pub fn reserve_number(bytes: usize) -> Result<()> {
    const BYTES_PER_STEP: usize = 256;
    if IN_A_VIEW.get() && bytes > current().steps.saturating_mul(BYTES_PER_STEP) {
        let mut refusal = too_many_steps();
        refusal.message += " by a number too long for a view";
        return Err(refusal);
    }
    reserve(bytes)
}

/// While it lives, the work of this thread is for a view.
pub struct InAView {
    was: bool,
}

impl InAView {
    pub fn begin() -> InAView {
        InAView { was: IN_A_VIEW.replace(true) }
    }
}

impl Drop for InAView {
    fn drop(&mut self) {
        IN_A_VIEW.set(self.was);
    }
}

fn reached(name: &'static str, limit: String, higher: String) -> Diagnostic {
    Diagnostic::new(Kind::Limit(name), format!("the `{name}` limit of {limit} was reached"))
        .hint(format!("`:set {name} {higher}` lifts it"))
}

pub fn out_of_memory() -> Diagnostic {
    let memory = current().memory;
    reached("memory", size(memory), size(memory.saturating_mul(4)))
}

pub fn too_long() -> Diagnostic {
    let source = current().source;
    reached("source", size(source), size(source.saturating_mul(4)))
}

pub fn too_many_answers() -> Diagnostic {
    count_reached("answers", current().answers)
}

pub fn too_many_steps() -> Diagnostic {
    count_reached("steps", current().steps)
}

pub fn too_deep(span: Span) -> Diagnostic {
    count_reached("nesting", current().nesting).at(span, "nested too deeply here")
}

fn count_reached(name: &'static str, limit: usize) -> Diagnostic {
    reached(name, limit.to_string(), limit.saturating_mul(10).to_string())
}

/// A number of bytes in the largest unit that divides it.
pub fn size(bytes: usize) -> String {
    [(30, "GiB"), (20, "MiB"), (10, "KiB")]
        .into_iter()
        .find(|(shift, _)| bytes.is_multiple_of(1 << shift))
        .map_or_else(|| format!("{bytes} B"), |(shift, unit)| format!("{} {unit}", bytes >> shift))
}
