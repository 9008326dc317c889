//! The steps of a program, found as far as they are walked: past the `steps` limit, or down whichever of a
//! language's free choices are taken.

use crate::context::{Context, Host};
use crate::language::Language;
use crate::view::{Step, Steps};
use rustc_hash::FxHashSet;
use semlab_syntax::diagnostic::Kind;
use semlab_syntax::limits::{self, Limits};
use semlab_syntax::{Diagnostic, Result, Snippet};
use std::time::Duration;

/// Branches are run one after the other, so a choice is only seen once its first branch has ended.
/// A run that reaches the limit is therefore taken this much further, if that is quick.
const LOOK_AHEAD: (usize, Duration) = (10, Duration::from_millis(500));

pub struct Run<'a> {
    language: &'a dyn Language,
    program: (String, u32),
    /// The lines that the program has read. It gets the same ones each time it is run again.
    input: Vec<Option<String>>,
    /// The `steps` limit under which it was last run.
    limit: Option<usize>,
    steps: Steps,
    successors: Vec<Vec<usize>>,
    unexplored: FxHashSet<usize>,
}

impl<'a> Run<'a> {
    pub fn new(language: &'a dyn Language, program: Snippet, context: &mut Context) -> Result<Run<'a>> {
        let start = Step { term: program.text.into(), ..Step::default() };
        let mut run = Run {
            language,
            program: (program.text.to_owned(), program.start),
            input: vec![],
            limit: None,
            steps: Steps { steps: vec![start], ..Steps::default() },
            successors: vec![vec![]],
            unexplored: FxHashSet::default(),
        };
        if let Some(choices) = language.choices(program, context)? {
            run.add_choices(0, choices);
            return Ok(run);
        }
        run.record(limits::current().steps, context)?;
        let (factor, time) = LOOK_AHEAD;
        if run.is_cut_short() && run.input.is_empty() {
            limits::within(time, || run.extend(factor, context));
            limits::poll()?;
        }
        Ok(run)
    }

    pub fn steps(&self) -> &Steps {
        &self.steps
    }

    /// The start is step 0. A step keeps its index when the run is taken further.
    pub fn step(&self, index: usize) -> &Step {
        &self.steps.steps[index]
    }

    pub fn successors(&self, index: usize) -> &[usize] {
        &self.successors[index]
    }

    /// Whether the user picks each rule, as in a grammar, so that nothing is run.
    pub fn is_derivation(&self) -> bool {
        self.limit.is_none()
    }

    pub fn is_cut_short(&self) -> bool {
        self.steps.diagnostics.iter().any(|report| report.kind == Kind::Limit("steps"))
    }

    /// Whether the successors of this step are unknown until [`Run::explore`] has found them.
    pub fn is_unexplored(&self, index: usize) -> bool {
        self.unexplored.contains(&index)
    }

    pub fn explore(&mut self, index: usize, context: &mut Context) -> Result<()> {
        if !self.is_unexplored(index) {
            return Ok(());
        }
        if self.is_cut_short() {
            return self.extend(2, context);
        }
        let choices =
            self.language.choices(Snippet::unplaced(&self.step(index).term.to_string()), context)?;
        self.add_choices(index, choices.unwrap_or_default());
        Ok(())
    }

    /// The note on the last step, if the run was given up there because it goes round in a circle.
    pub fn endless_repeat(&self) -> Option<&str> {
        let note = self.steps.steps.last()?.note.as_deref()?;
        (note.contains(" repeats step ") && self.steps.diagnostics.is_empty()).then_some(note)
    }

    pub fn is_circle_at(&self, index: usize) -> bool {
        self.endless_repeat().is_some() && index + 1 == self.steps.steps.len()
    }

    fn add_choices(&mut self, parent: usize, choices: Vec<Step>) {
        self.unexplored.remove(&parent);
        for choice in choices {
            self.successors[parent].push(self.steps.steps.len());
            self.unexplored.insert(self.steps.steps.len());
            self.successors.push(vec![]);
            self.steps.steps.push(Step { parent: Some(parent), ..choice });
        }
    }

    fn extend(&mut self, factor: usize, context: &mut Context) -> Result<()> {
        self.record(self.limit.unwrap_or(0).saturating_mul(factor).max(1), context)
    }

    /// Runs the program from its start. Changes nothing if it fails.
    fn record(&mut self, limit: usize, context: &mut Context) -> Result<()> {
        let (usual, (text, start)) = (limits::current(), &self.program);
        let mut host = Replay { host: &mut *context.host, input: &mut self.input, used: 0 };
        let mut context =
            Context { stack: context.stack.clone(), library: context.library, host: &mut host, ..*context };
        limits::set(Limits { steps: limit, ..usual });
        let steps = self.language.steps(Snippet::new(text, *start), &mut context);
        limits::set(usual);
        limits::poll()?;
        let mut steps = steps?;
        if steps.steps.is_empty() {
            return Err(steps.diagnostics.pop().unwrap_or_else(|| self.language.lacks("steps for this")));
        }
        (self.limit, self.successors, self.steps) = (Some(limit), steps.successors(), steps);
        self.unexplored = self.is_cut_short().then(|| self.steps.steps.len() - 1).into_iter().collect();
        if self.endless_repeat().is_some() {
            self.close_circle();
        }
        Ok(())
    }

    /// The last step goes on as the step that it repeats did.
    fn close_circle(&mut self) {
        let last = self.steps.steps.len() - 1;
        let earlier = std::iter::successors(self.step(last).parent, |index| self.step(*index).parent);
        let mut same_term = earlier.filter(|index| self.step(*index).term == self.step(last).term);
        let same_state = same_term.clone().find(|index| self.step(*index).state == self.step(last).state);
        if let Some(repeated) = same_state.or_else(|| same_term.next()) {
            self.successors[last] = self.successors[repeated].clone();
        }
    }
}

impl Steps {
    /// For each step, the indices of those that follow it.
    pub fn successors(&self) -> Vec<Vec<usize>> {
        let mut successors = vec![Vec::new(); self.steps.len()];
        for (index, step) in self.steps.iter().enumerate() {
            if let Some(parent) = step.parent.filter(|parent| *parent < index) {
                successors[parent].push(index);
            }
        }
        successors
    }
}

/// Asks the real host only for lines that no earlier run has read.
struct Replay<'a> {
    host: &'a mut dyn Host,
    input: &'a mut Vec<Option<String>>,
    used: usize,
}

impl Host for Replay<'_> {
    fn write(&mut self, _: &str) -> Result<()> {
        Ok(())
    }

    fn read_line(&mut self) -> Result<Option<String>> {
        if self.used == self.input.len() {
            self.input.push(self.host.read_line()?);
        }
        self.used += 1;
        Ok(self.input[self.used - 1].clone())
    }

    fn report(&mut self, _: Diagnostic) {}
}
