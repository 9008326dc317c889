//! Dropping structures of any depth, without overflowing the stack or delaying Ctrl-C.

use semlab_syntax::limits;
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

const DEEPEST_DROP: u32 = 100;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static WAITING: Cell<bool> = const { Cell::new(false) };
    // Never dropped: what is left at exit goes with the process.
    static PUT_OFF: ManuallyDrop<RefCell<Vec<Box<dyn Any>>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// Drops `parts`. The `Drop` of a recursive type moves its children here.
#[inline]
pub fn release<T: 'static>(parts: T) {
    let depth = DEPTH.get();
    if depth >= DEEPEST_DROP || limits::alarmed() {
        return put_off(Box::new(parts));
    }
    DEPTH.set(depth + 1);
    drop(parts);
    DEPTH.set(depth);
    if depth == 0 && WAITING.get() {
        sweep();
    }
}

#[cold]
fn put_off(parts: Box<dyn Any>) {
    WAITING.set(true);
    PUT_OFF.with(|queue| queue.borrow_mut().push(parts));
}

/// Drops what was put off. An alarm stops it, so the shell calls it again before the next entry.
pub fn sweep() {
    let depth = DEPTH.replace(1);
    while !limits::alarmed() {
        let Some(parts) = PUT_OFF.with(|queue| queue.borrow_mut().pop()) else {
            WAITING.set(false);
            break;
        };
        drop(parts);
    }
    DEPTH.set(depth);
}
