//! The machine's registers and frames.
//!
//! Cloning a deep stack would cost its depth at every choice. So before a clone, all below the running routine
//! is frozen and shared, and frames are copied back one at a time as calls return.

use crate::heap;
use crate::languages::lambda::eval::code::Register;
use crate::value::Value;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

/// A stack of no more registers is quicker to copy than to freeze.
const SMALL: usize = 32;

#[derive(Clone, Copy)]
pub struct Frame {
    pub return_address: u32,
    /// The caller's register at which the callee's window starts.
    pub at: Register,
}

pub struct Stack {
    pub values: Vec<Value>,
    pub frames: Vec<Frame>,
    /// Where the window of the running routine starts.
    pub base: usize,
    frozen: Option<Frozen>,
}

/// The first so many values and frames of a segment.
#[derive(Clone)]
struct Frozen {
    segment: Rc<Segment>,
    values: usize,
    frames: usize,
}

struct Segment {
    values: Vec<Value>,
    frames: Vec<Frame>,
    below: Option<Frozen>,
}

impl Drop for Segment {
    fn drop(&mut self) {
        heap::release((std::mem::take(&mut self.values), self.below.take()));
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        if self.values.len() > SMALL {
            heap::release(std::mem::take(&mut self.values));
        }
    }
}

impl Stack {
    pub fn new(registers: u32) -> Stack {
        Stack { values: vec![Value::Unit; registers as usize], frames: vec![], base: 0, frozen: None }
    }

    pub fn window(&mut self) -> &mut [Value] {
        &mut self.values[self.base..]
    }

    /// Makes sure that the running routine has this many registers.
    pub fn reserve(&mut self, registers: u32) {
        const LARGEST_GROWTH: usize = 1 << 16;
        let needed = self.base + registers as usize;
        if needed > self.values.len() {
            let spare = if needed > SMALL { needed.min(LARGEST_GROWTH) } else { 0 };
            self.values.resize_with(needed + spare, Value::default);
        }
    }

    pub fn push_frame(&mut self, return_address: usize, at: Register) {
        self.frames.push(Frame { return_address: return_address as u32, at });
        self.base += at as usize;
    }

    /// Goes back to the caller, and gives its return address. The callee has left its result in register 0.
    pub fn pop_frame(&mut self) -> Option<usize> {
        if self.frames.is_empty() {
            self.thaw();
        }
        let frame = self.frames.pop()?;
        self.base -= frame.at as usize;
        Some(frame.return_address as usize)
    }

    fn thaw(&mut self) {
        let Some(Frozen { segment, values, frames }) = self.frozen.take() else { return };
        let frame = segment.frames[frames - 1];
        let rest = values - frame.at as usize;
        let result = self.values[0].take();
        self.values.clear();
        self.values.extend(segment.values[rest..values].iter().cloned().chain([result]));
        self.frames.push(frame);
        self.base = frame.at as usize;
        self.frozen = if frames > 1 {
            Some(Frozen { segment, values: rest, frames: frames - 1 })
        } else {
            segment.below.clone()
        };
    }

    /// `registers` is the size of the running routine's window.
    #[inline]
    pub fn share(&mut self, registers: u32) {
        if self.values.len() > SMALL {
            self.freeze(registers);
        }
    }

    fn freeze(&mut self, registers: u32) {
        self.values.truncate(self.base + registers as usize);
        if !self.frames.is_empty() {
            let window = self.values.split_off(std::mem::take(&mut self.base));
            let (mut values, frames) =
                (std::mem::replace(&mut self.values, window), std::mem::take(&mut self.frames));
            values.shrink_to_fit();
            let (value_count, frame_count) = (values.len(), frames.len());
            let segment = Rc::new(Segment { values, frames, below: self.frozen.take() });
            self.frozen = Some(Frozen { segment, values: value_count, frames: frame_count });
        }
    }

    /// The nearest first.
    pub fn return_addresses(&self) -> impl Iterator<Item = usize> {
        let frozen = std::iter::successors(self.frozen.as_ref(), |frozen| frozen.segment.below.as_ref());
        let older = frozen.flat_map(|frozen| frozen.segment.frames[..frozen.frames].iter().rev());
        self.frames.iter().rev().chain(older).map(|frame| frame.return_address as usize)
    }
}

impl Clone for Stack {
    fn clone(&self) -> Self {
        Stack {
            values: self.values.clone(),
            frames: self.frames.clone(),
            base: self.base,
            frozen: self.frozen.clone(),
        }
    }

    #[inline]
    fn clone_from(&mut self, saved: &Self) {
        if self.values.len() != saved.values.len() {
            self.values.resize_with(saved.values.len(), Value::default);
        }
        for (own, saved) in self.values.iter_mut().zip(&saved.values) {
            own.assign(saved);
        }
        self.frames.clear();
        saved.frames.iter().for_each(|frame| self.frames.push(*frame));
        self.base = saved.base;
        if self.frozen.is_some() || saved.frozen.is_some() {
            self.frozen.clone_from(&saved.frozen);
        }
    }
}

impl Index<Register> for Stack {
    type Output = Value;

    fn index(&self, register: Register) -> &Value {
        &self.values[self.base + register as usize]
    }
}

impl IndexMut<Register> for Stack {
    fn index_mut(&mut self, register: Register) -> &mut Value {
        &mut self.values[self.base + register as usize]
    }
}
