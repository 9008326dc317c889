//! Small steps: a term is its redex in a context, and the context is a stack of frames.

use super::bindings::FLOAT;
use super::display::{Bindings, Picture};
use super::program::Program;
use super::reduce::{Access, Action, Demand, Rules, Sight};
use super::store::Store;
use super::term::{Form, Rule, Term};
use crate::chain::Chain;
use crate::stepping::{Effects, SmallStep, Stop, Transition};
use rustc_hash::FxHashMap;
use semlab_syntax::{Text, limits};
use std::rc::Rc;

/// How many moves make one hidden step.
pub const MOVES_PER_HIDDEN_STEP: usize = 32;
/// How many moves a look for the next redex may take.
const LONGEST_LOOK: usize = 50_000;
/// How many levels around the redex are shown.
const DEEPEST_CONTEXT: usize = 120;

#[derive(Clone)]
pub struct Machine {
    program: Rc<Program>,
    pub store: Store,
    pub focus: Term,
    demand: Demand,
    sight: Sight,
    context: Chain<Frame>,
}

/// A term with a hole at `path`, and how it was being evaluated.
struct Frame {
    parent: Term,
    path: Vec<usize>,
    demand: Demand,
    sight: Sight,
}

pub enum Move {
    Unseen,
    Step(Rule),
    Finished,
}

impl Machine {
    pub fn new(program: Rc<Program>, store: Store, focus: Term, demand: Demand, sight: Sight) -> Machine {
        Machine { program, store, focus, demand, sight, context: Chain::default() }
    }

    /// Also says whether the move adds to `Count`. One that is stopped changes nothing.
    pub fn advance(&mut self, access: Access) -> Result<(Move, bool), Stop> {
        limits::poll()?;
        let mut rules =
            Rules { program: &self.program, store: &mut self.store, access, sight: self.sight, ticks: false };
        let action = rules.action(&self.focus, self.demand)?;
        let ticks = rules.ticks;
        let made = match action {
            Action::Done => self.ascend(),
            Action::Need(path, demand) => self.descend(path, demand),
            Action::Silent(next) => {
                self.focus = next;
                Move::Unseen
            }
            Action::Step(rule, next) => {
                let is_seen = self.is_seen();
                self.focus = next;
                if is_seen { Move::Step(rule) } else { Move::Unseen }
            }
        };
        Ok((made, ticks))
    }

    fn descend(&mut self, path: Vec<usize>, demand: Demand) -> Move {
        let part = self.focus.part_at(&path).clone();
        let parent = std::mem::replace(&mut self.focus, part);
        let sight = self.sight.within(&parent);
        self.context.push(Frame { parent, path, demand: self.demand, sight: self.sight });
        (self.demand, self.sight) = (demand, sight);
        Move::Unseen
    }

    fn ascend(&mut self) -> Move {
        let Some(Frame { parent, path, demand, sight }) = self.context.top() else { return Move::Finished };
        (self.focus, self.demand, self.sight) =
            (parent.with_part_at(path, self.focus.clone()), *demand, *sight);
        self.context.pop();
        Move::Unseen
    }

    fn is_seen(&self) -> bool {
        // What one function of the prelude asks of another is a part of its own step.
        let is_for_prelude = matches!(self.focus.form(), Form::SteppedOver { .. })
            && self.context.top().is_some_and(|frame| frame.sight != Sight::Shown);
        self.sight == Sight::Shown && !is_for_prelude
    }

    /// Whether the step from `before` left the text as it was, and yet is no loop: a `let` floated that was
    /// at the top already, or the prelude asked for something that is not in the picture.
    fn is_idle_step(&self, rule: &Rule, before: &Machine) -> bool {
        let may_be_idle = rule.name == FLOAT || self.context.iter().any(|frame| frame.sight != Sight::Shown);
        may_be_idle && self.term().to_string() == before.term().to_string()
    }

    /// The machine just before its next step or request, and whether it has any left to make.
    pub fn look_ahead(&self) -> (Machine, bool) {
        self.look_within(LONGEST_LOOK)
    }

    fn look_within(&self, moves: usize) -> (Machine, bool) {
        let mut machine = self.clone();
        for _ in 0..moves {
            let before = machine.clone();
            match machine.advance(Access::Imagined) {
                Ok((Move::Finished, _)) => return (machine, false),
                Ok((Move::Unseen, _)) if machine.sight == Sight::Shown => {}
                _ => return (before, true),
            }
        }
        (machine, true)
    }

    /// Whether the focus is the whole term, or the function that it applies.
    pub fn is_at_head(&self) -> bool {
        self.context.iter().all(|frame| matches!(frame.parent.form(), Form::Apply(_)) && frame.path == [0])
    }

    /// A term that is too large to tell at a glance is taken to have some.
    pub fn has_work(&self) -> bool {
        self.look_within(LONGEST_LOOK / 20).1
    }

    /// The whole term, with the focus marked: or, if that is out of sight, the call that hides it.
    pub fn picture(&self, marks_focus: bool) -> Picture<'_> {
        let (mut term, mut sight, mut is_marked) = (self.focus.clone(), self.sight, !marks_focus);
        let (mut contents, mut frames, mut levels) = (FxHashMap::default(), self.context.iter(), 0);
        loop {
            if let (Form::Forcing(cell, _), [content]) = (term.form(), term.parts()) {
                contents.insert(cell.id, content.clone());
            }
            if !is_marked && sight == Sight::Shown {
                (term, is_marked) = (Term::new(Form::Focus, vec![term]), true);
            }
            levels += usize::from(is_marked);
            if levels > DEEPEST_CONTEXT || limits::alarmed() {
                break;
            }
            let Some(frame) = frames.next() else { break };
            (term, sight) = (frame.parent.with_part_at(&frame.path, term), frame.sight);
        }
        Picture {
            term,
            is_excerpt: frames.next().is_some(),
            contents,
            store: &self.store,
            library: &self.program.library,
        }
    }
}

impl SmallStep for Machine {
    fn term(&self) -> Text {
        let (ahead, goes_on) = self.look_ahead();
        ahead.picture(goes_on).text(Bindings::All)
    }

    /// Only the first move may make a request, so that running the step again repeats no other work.
    fn step(&self, effects: &mut Effects) -> Result<Transition<Self>, Stop> {
        let mut machine = self.clone();
        for index in 0..MOVES_PER_HIDDEN_STEP {
            let (made, ticks) =
                match machine.advance(if index == 0 { Access::Live(effects) } else { Access::Withheld }) {
                    Err(Stop::Asking(_)) if index > 0 => break,
                    moved => moved?,
                };
            if ticks {
                effects.tick();
            }
            match made {
                Move::Unseen => {}
                Move::Step(rule) if machine.is_idle_step(&rule, self) => break,
                Move::Step(rule) => return Ok(Transition::Rule(rule.to_string(), machine)),
                Move::Finished => return Ok(Transition::Done(self.program.answer(&machine.focus)?)),
            }
        }
        Ok(Transition::Hidden(machine))
    }
}
