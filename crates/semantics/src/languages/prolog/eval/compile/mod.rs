//! From a clause on the heap to its code. Control, unification and arithmetic are compiled in line.

mod terms;

use super::code::{Clause, Instruction, Resumption};
use super::pattern::{Pattern, Slot};
use super::{Machine, Outcome};
use crate::languages::prolog::builtins::{self, Action, Builtin};
use crate::languages::prolog::database::Module;
use crate::languages::prolog::terms::{Atom, Cell};
use rustc_hash::FxHashMap;
use semlab_syntax::{Span, limits};
use std::collections::BTreeSet;

pub fn compile(machine: &mut Machine, module: Module, head: Cell, body: Cell) -> Outcome<Clause> {
    let mut compiler = Compiler {
        machine,
        module,
        code: vec![],
        resumptions: vec![],
        slots: FxHashMap::default(),
        last_use: vec![],
        made: BTreeSet::new(),
        parts: 0,
    };
    let mut head_patterns = compiler.clause(head, body)?;
    // A first pass learns where each variable is last used, so that the second can keep the frames small.
    if body != Cell::TRUE {
        head_patterns = compiler.clause(head, body)?;
    }
    let Compiler { machine, code, resumptions, last_use, .. } = compiler;
    let term = machine.heap.compound(Atom::NECK, &[head, body]);
    Ok(Clause {
        head: head_patterns,
        body: code.into(),
        resumptions: resumptions.into(),
        slots: last_use.len(),
        term: machine.heap.store(term)?,
        source: None,
        span: Span::NOWHERE,
        origin: machine.origin,
        number: Default::default(),
    })
}

/// What a slot holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Tenant {
    Variable(Cell),
    /// At this position, of any goal.
    Argument(usize),
    /// Of the condition that starts at this instruction.
    Mark(usize),
}

struct Compiler<'a, 'm> {
    machine: &'a mut Machine<'m>,
    module: Module,
    code: Vec<Instruction>,
    resumptions: Vec<Resumption>,
    slots: FxHashMap<Tenant, Slot>,
    /// For each slot, the last instruction that mentions it. In the head, none does yet.
    last_use: Vec<usize>,
    /// The slots that hold something when the run gets here.
    made: BTreeSet<Slot>,
    parts: usize,
}

impl Compiler<'_, '_> {
    /// Gives the patterns of the head.
    fn clause(&mut self, head: Cell, body: Cell) -> Outcome<Box<[Pattern]>> {
        (self.code, self.resumptions, self.made, self.parts) = Default::default();
        let patterns = self.arguments(head, 0)?;
        self.body(body, true).map(|()| patterns)
    }

    /// The code of a body that `is_last` leaves the clause. Otherwise it runs on into what follows.
    fn body(&mut self, body: Cell, is_last: bool) -> Outcome<()> {
        limits::poll()?;
        let (name, arguments) = self.machine.parts(body);
        let instruction = match (&*name, &arguments[..]) {
            (",", &[first, rest]) => return self.body(first, false).and_then(|()| self.body(rest, is_last)),
            (";" | "|", &[left, right]) => return self.choice(left, right, is_last),
            ("->" | "*->", [_, _]) => {
                let fail = self.machine.atom("fail");
                return self.choice(body, fail, is_last);
            }
            ("\\+", &[goal]) => {
                let fail = self.machine.atom("fail");
                let refutation = self.machine.term("->", &[goal, fail]);
                return self.choice(refutation, Cell::TRUE, is_last);
            }
            ("true", []) => None,
            ("!", []) => Some(Instruction::Cut),
            ("fail" | "false", []) => Some(Instruction::Fail),
            ("=", &[left, right]) => {
                let is_made = |term| self.made_slot(term).is_some();
                let is_reversed = is_made(right) || (left.is_variable() && !is_made(left));
                let (built, matched) = if is_reversed { (right, left) } else { (left, right) };
                Some(Instruction::Unify {
                    built: self.pattern(built, 0)?,
                    matched: self.pattern(matched, 0)?,
                })
            }
            ("is", &[result, value]) => Some(Instruction::Is {
                value: Box::new(self.formula(value)?),
                result: self.pattern(result, 0)?,
            }),
            (name, arguments) => match (builtins::comparison(name), arguments, self.inline_builtin(body)) {
                (Some(comparison), &[left, right], _) => {
                    let sides = Box::new([self.formula(left)?, self.formula(right)?]);
                    Some(Instruction::Compare { comparison, sides, otherwise: None })
                }
                (_, _, Some(builtin)) => Some(Instruction::Builtin {
                    builtin,
                    arguments: self.goal_arguments(body)?,
                    otherwise: None,
                }),
                _ => return self.call(body, is_last),
            },
        };
        self.code.extend(instruction);
        self.code.extend(is_last.then_some(Instruction::Proceed));
        Ok(())
    }

    fn call(&mut self, goal: Cell, is_last: bool) -> Outcome<()> {
        let goal = if goal.is_variable() { self.machine.term("call", &[goal]) } else { goal };
        let functor = self.machine.callable(goal)?;
        let predicate = self.machine.database.link(self.module, functor);
        let arguments = self.goal_arguments(goal)?;
        let resumption = (!is_last).then(|| self.resumption(self.code.len() + 1));
        self.code.push(Instruction::Call { predicate, arguments, resumption });
        Ok(())
    }

    /// `left ; right`, where `left` may be `Condition -> Then`.
    fn choice(&mut self, left: Cell, right: Cell, is_last: bool) -> Outcome<()> {
        let (name, arguments) = self.machine.parts(left);
        let (start, made_before) = (self.code.len(), self.made.clone());
        let (then, resumption) = match (&*name, &arguments[..]) {
            ("->", &[condition, then]) if self.is_test(condition)? => {
                self.body(condition, false)?;
                (then, None)
            }
            ("->", &[condition, then]) => (then, Some(self.condition(condition, Instruction::CutTo)?)),
            ("*->", &[condition, then]) => (then, Some(self.condition(condition, Instruction::SoftCut)?)),
            _ => (left, Some(self.try_first())),
        };
        let tests = start..self.code.len();
        self.body(then, is_last)?;
        let left_end = self.end_branch(is_last);
        let right_start = self.code.len();
        match resumption {
            Some(resumption) => {
                let Resumption { at, live } = &mut self.resumptions[resumption];
                *at = right_start;
                live.retain(|slot| self.last_use[*slot] >= right_start);
            }
            None => self.code[tests].iter_mut().for_each(|test| {
                if let Instruction::Compare { otherwise, .. } | Instruction::Builtin { otherwise, .. } = test
                {
                    *otherwise = Some(right_start);
                }
            }),
        }
        let made_left = std::mem::replace(&mut self.made, made_before);
        self.body(right, is_last)?;
        if let (Some(left_end), Some(right_end)) = (left_end, self.end_branch(is_last)) {
            let at = self.code.len();
            let join = |own: &BTreeSet<Slot>, other: &BTreeSet<Slot>| {
                let fresh = other.difference(own).copied().filter(|slot| self.last_use[*slot] >= at);
                Instruction::Join { fresh: fresh.collect(), at }
            };
            (self.code[left_end], self.code[right_end]) =
                (join(&made_left, &self.made), join(&self.made, &made_left));
            self.made.extend(made_left);
        }
        Ok(())
    }

    /// Keeps a place for the `Join`, if the branch needs one.
    fn end_branch(&mut self, is_last: bool) -> Option<usize> {
        self.code.extend((!is_last).then_some(Instruction::Fail));
        (!is_last).then(|| self.code.len() - 1)
    }

    /// Gives the resumption for the case that `condition` fails.
    fn condition(&mut self, condition: Cell, commit: fn(Slot) -> Instruction) -> Outcome<usize> {
        let tenant = Tenant::Mark(self.code.len());
        let mark = self.mention(tenant);
        self.code.push(Instruction::Mark(mark));
        let otherwise = self.try_first();
        self.made.insert(mark);
        // A cut in a condition is local to it.
        let condition =
            if self.has_cut(condition)? { self.machine.term("call", &[condition]) } else { condition };
        self.body(condition, false)?;
        self.mention(tenant);
        self.code.push(commit(mark));
        Ok(otherwise)
    }

    fn try_first(&mut self) -> usize {
        let resumption = self.resumption(0);
        self.code.push(Instruction::Try(resumption));
        resumption
    }

    fn resumption(&mut self, at: usize) -> usize {
        self.made.retain(|slot| self.last_use[*slot] > self.code.len());
        self.resumptions.push(Resumption { at, live: self.made.iter().copied().collect() });
        self.resumptions.len() - 1
    }

    /// Whether `goal` binds nothing and has at most one answer, so that it needs no choice to fail to.
    fn is_test(&self, goal: Cell) -> Outcome<bool> {
        limits::poll()?;
        let (name, arguments) = self.machine.parts(goal);
        Ok(match (&*name, &arguments[..]) {
            (",", &[first, rest]) => self.is_test(first)? && self.is_test(rest)?,
            _ => self.inline_builtin(goal).is_some_and(|builtin| matches!(builtin.action, Action::Test(_))),
        })
    }

    fn has_cut(&self, goal: Cell) -> Outcome<bool> {
        limits::poll()?;
        let (name, arguments) = self.machine.parts(goal);
        Ok(match (&*name, &arguments[..]) {
            ("," | ";" | "|" | "->" | "*->", &[left, right]) => self.has_cut(left)? || self.has_cut(right)?,
            (name, arguments) => name == "!" && arguments.is_empty(),
        })
    }

    fn inline_builtin(&self, goal: Cell) -> Option<&'static Builtin> {
        let database = &self.machine.database;
        let builtin = database[database.find(Module::Library, self.machine.heap.functor(goal)?)?].builtin?;
        let stays = !builtin.is_replaceable || self.module == Module::Library;
        (stays && !matches!(builtin.action, Action::Control(_))).then_some(builtin)
    }
}
