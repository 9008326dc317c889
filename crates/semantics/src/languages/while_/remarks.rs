//! What a run tells the user besides its result: a doubtful test, or a fault that was stored.

use super::memory::Store;
use crate::answer::Answer;
use crate::arithmetic::Computed;

use crate::context::Context;

use crate::fault::Fault;
use crate::languages::arith::operators::truth;
use crate::value::Value;
use semlab_syntax::{Diagnostic, Result, Span};
use std::cell::RefCell;
use std::rc::Rc;

const MOST_REMARKS: usize = 10;

/// All the branches of a run share one, so that each place is remarked on once.
#[derive(Default)]
pub struct Remarks {
    made: RefCell<Vec<(Span, Diagnostic)>>,
    /// The faults that earlier entries left in the globals. They have been reported.
    known: Vec<Rc<Fault>>,
}

impl Remarks {
    pub fn knowing<'a>(globals: impl Iterator<Item = &'a Value>) -> Remarks {
        Remarks { known: globals.filter_map(Value::fault).cloned().collect(), ..Remarks::default() }
    }

    fn add(&self, place: Span, remark: impl FnOnce() -> Diagnostic) {
        let mut made = self.made.borrow_mut();
        if made.len() < MOST_REMARKS && made.iter().all(|(earlier, _)| *earlier != place) {
            made.push((place, remark()));
        }
    }

    /// Reports what `run` has remarked on, however it ends.
    pub fn reported<T>(&self, context: &mut Context, run: impl FnOnce(&mut Context) -> T) -> T {
        let result = run(context);
        self.made.take().into_iter().for_each(|(_, remark)| context.host.report(remark));
        result
    }

    /// The answer of a run that ends in `value`, which may be a store.
    pub fn answer(&self, value: Value) -> Result<Answer> {
        let Some(store) = value.as_opaque::<Store>() else { return Answer::of(value) };
        let mut answer = Answer::shown_as(store.text()?, value.clone());
        let is_new = |fault: &&Rc<Fault>| !self.known.iter().any(|known| Rc::ptr_eq(known, fault));
        for fault in store.0.iter().filter_map(|(_, value)| value.fault()).filter(is_new).take(MOST_REMARKS) {
            answer.report(fault.diagnostic());
        }
        Ok(answer)
    }
}

/// The two commands that test a number read it differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// Takes `then` only on 1.
    If,
    /// Runs until 0.
    While,
}

impl Test {
    /// `Err` if the test is no number, with the `<wrong>` or the fault that the program then ends in.
    pub fn passes(self, value: &Value, span: Span, remarks: &Remarks) -> Result<bool, Computed> {
        let is_nonzero = match truth(value, span) {
            Ok(Value::Int(bit)) => bit == 1,
            ending => return Err(ending),
        };
        if self == Test::While || !is_nonzero || value.as_float() == Some(1.0) {
            return Ok(is_nonzero);
        }
        remarks.add(span, || {
            Diagnostic::warning(format!("the test is {}, and `if` takes `then` only on 1", value.brief()))
                .at(span, "this is neither 0 nor 1")
                .hint("to take `then` on any number but 0, compare it: `if e != 0 then ...`")
        });
        Ok(false)
    }
}
