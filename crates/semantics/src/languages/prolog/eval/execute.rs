//! Running the body of a clause, and the frames in which it waits for a call.

use super::code::{Arguments, Clause, Formula, Instruction};
use super::pattern::Pattern;
use super::{Alternative, Machine, Next, Outcome};
use crate::arithmetic::Comparison;
use crate::languages::prolog::builtins::{self, Action, Builtin};
use crate::languages::prolog::terms::{Atom, Cell};
use crate::value::Value;
use semlab_syntax::Span;
use std::rc::Rc;

/// A frame is `'$frame'(Clause, Resumption, Barrier, Variables..., Parent)`.
const FRAME_HEADER: usize = 4;

impl Machine<'_> {
    /// From the instruction `at` to the next call. A cut leaves `barrier` choices.
    pub(super) fn execute(&mut self, clause: &Rc<Clause>, mut at: usize, barrier: usize) -> Outcome<Next> {
        self.place = clause.span;
        loop {
            let instruction = &clause.body[at];
            at += 1;
            let (holds, otherwise) = match instruction {
                Instruction::Call { predicate, arguments, resumption } => {
                    self.set_arguments(arguments);
                    if let Some(resumption) = resumption {
                        self.continuation = self.frame(clause, *resumption, barrier);
                    }
                    return Ok(Next::Call(*predicate));
                }
                Instruction::Proceed => return Ok(Next::Proceed),
                Instruction::Fail => return Ok(Next::Backtrack),
                Instruction::Builtin { builtin, arguments, otherwise } => {
                    self.set_arguments(arguments);
                    (self.perform(builtin)?, *otherwise)
                }
                Instruction::Unify { built, matched } => {
                    let term = built.build(&mut self.heap, &mut self.slots);
                    (self.matches(matched, term), None)
                }
                Instruction::Is { value, result } => {
                    let value = self.value(value)?;
                    (self.matches(result, value), None)
                }
                Instruction::Compare { comparison, sides, otherwise } => {
                    (self.compare(*comparison, sides)?, *otherwise)
                }
                Instruction::Join { fresh, at: meeting } => {
                    fresh.iter().for_each(|slot| self.slots[*slot] = self.heap.variable());
                    at = *meeting;
                    continue;
                }
                Instruction::Try(resumption) => {
                    let frame = self.frame(clause, *resumption, barrier);
                    self.push_branch(frame);
                    continue;
                }
                Instruction::Mark(slot) => {
                    self.slots[*slot] = Cell::count(self.choices.len());
                    continue;
                }
                Instruction::CutTo(slot) => {
                    self.cut_to(self.slots[*slot].index());
                    continue;
                }
                Instruction::SoftCut(slot) => {
                    self.drop_choice(self.slots[*slot].index());
                    continue;
                }
                Instruction::Cut => {
                    self.cut_to(barrier);
                    continue;
                }
            };
            match otherwise {
                _ if holds => {}
                Some(branch) => at = branch,
                None => return Ok(Next::Backtrack),
            }
        }
    }

    #[inline(always)]
    pub(super) fn set_arguments(&mut self, arguments: &Arguments) {
        let slots = &mut self.slots[..];
        for (spare, pattern) in &arguments.to_build {
            slots[*spare] = pattern.build(&mut self.heap, slots);
        }
        self.arguments.clear();
        self.arguments.extend(arguments.slots.iter().map(|slot| slots[*slot]));
    }

    #[inline(always)]
    fn matches(&mut self, pattern: &Pattern, term: Cell) -> bool {
        pattern.matches(term, &mut self.heap, &mut self.slots) && self.heap.constraints_hold()
    }

    /// Runs a built-in that has at most one answer.
    pub(super) fn perform(&mut self, builtin: &Builtin) -> Outcome {
        let (Action::Test(run) | Action::Once(run)) = builtin.action else { return Ok(false) };
        let argument =
            |position| self.arguments.get(position).map_or(Cell::NIL, |cell| self.heap.resolve(*cell));
        let arguments = std::array::from_fn(argument);
        match run(self, arguments) {
            Ok(holds) => Ok(holds && self.heap.constraints_hold()),
            Err(error) => Err(self.signed(error, builtin.name, builtin.arity)),
        }
    }

    #[inline(always)]
    fn value(&mut self, formula: &Formula) -> Outcome<Cell> {
        match formula.quick.value(&self.heap, &self.slots).and_then(Cell::small) {
            Some(small) => Ok(small),
            None => self.slow_value(formula, "is").map(|number| self.heap.number(&number)),
        }
    }

    #[inline(always)]
    fn compare(&mut self, comparison: Comparison, [left, right]: &[Formula; 2]) -> Outcome {
        if let Some(left) = left.quick.value(&self.heap, &self.slots)
            && let Some(right) = right.quick.value(&self.heap, &self.slots)
        {
            return Ok(comparison.holds(left.cmp(&right)));
        }
        let name = builtins::comparison_name(comparison);
        builtins::holds(comparison, &self.slow_value(left, name)?, &self.slow_value(right, name)?)
    }

    #[inline(never)]
    fn slow_value(&mut self, formula: &Formula, predicate: &str) -> Outcome<Value> {
        let term = formula.term.build(&mut self.heap, &mut self.slots);
        self.evaluate(self.heap.resolve(term)).map_err(|error| self.signed(error, predicate, 2))
    }

    fn frame(&mut self, clause: &Rc<Clause>, resumption: usize, barrier: usize) -> Cell {
        if !self.numbered.get(clause.number.get()).is_some_and(|numbered| Rc::ptr_eq(numbered, clause)) {
            clause.number.set(self.numbered.len());
            self.numbered.push(clause.clone());
        }
        let (live, cells) = (&clause.resumptions[resumption].live, &mut self.heap.cells);
        let frame = Cell::structure(cells.len());
        let [number, resumption, barrier] = [clause.number.get(), resumption, barrier].map(Cell::count);
        cells.extend_from_slice(&[
            Cell::functor(Atom::FRAME, FRAME_HEADER + live.len()),
            number,
            resumption,
            barrier,
        ]);
        cells.extend(live.iter().map(|slot| self.slots[*slot]));
        cells.push(self.continuation);
        frame
    }

    /// Goes on with the clause that waits in the newest frame.
    pub(super) fn resume(&mut self) -> Outcome<Next> {
        let (header, rest) = self.heap.cells[self.continuation.index()..].split_at(FRAME_HEADER);
        let (clause, barrier) = (self.numbered[header[1].index()].clone(), header[3].index());
        let resumption = &clause.resumptions[header[2].index()];
        for (slot, kept) in resumption.live.iter().zip(rest) {
            self.slots[*slot] = *kept;
        }
        self.continuation = rest[resumption.live.len()];
        self.execute(&clause, resumption.at, barrier)
    }

    /// The clause of the user's that is running, or else the nearest that waits for the library.
    pub(super) fn blamed_clause(&self) -> Span {
        const FURTHEST_FRAME: usize = 100;
        let parent = |frame: &Cell| self.heap.arguments(*frame).next_back();
        let frames = std::iter::successors(Some(self.continuation), parent).take(FURTHEST_FRAME);
        let numbers = frames.filter_map(|frame| self.heap.arguments(frame).next());
        let mut places = std::iter::once(self.place).chain(numbers.map(|it| self.numbered[it.index()].span));
        places.find(|place| !place.is_nowhere()).unwrap_or(Span::NOWHERE)
    }

    fn push_branch(&mut self, frame: Cell) {
        let continuation = std::mem::replace(&mut self.continuation, frame);
        self.arguments.clear();
        self.push_choice(Alternative::Branch);
        self.continuation = continuation;
    }
}
