//! Where the user of `:step` has been, and where they can go next.

use semlab_semantics::classroom::Run;
use semlab_semantics::context::Context;
use semlab_semantics::language::Language;
use semlab_semantics::view::{Detour, DetourKind, Step, Steps};
use semlab_syntax::{Result, Snippet, Text, limits};

pub enum Way {
    /// The step of this index in the present run. There are several at a branch.
    Along(usize),
    /// Another redex, from which a new run starts.
    Aside(Detour),
}

struct Place {
    run: usize,
    index: usize,
    /// The redex by which it was reached, if that was not the strategy's.
    detour: Option<Detour>,
}

pub struct Walk<'a> {
    language: &'a dyn Language,
    runs: Vec<Run<'a>>,
    behind: Vec<Place>,
    here: Place,
}

impl<'a> Walk<'a> {
    pub fn new(language: &'a dyn Language, program: Snippet, context: &mut Context) -> Result<Self> {
        let runs = vec![Run::new(language, program, context)?];
        Ok(Walk { language, runs, behind: vec![], here: Place { run: 0, index: 0, detour: None } })
    }

    /// The number of steps taken.
    pub fn length(&self) -> usize {
        self.behind.len()
    }

    /// The strategy's own come first.
    pub fn ways(&self, context: &mut Context) -> Vec<Way> {
        let step = self.run().step(self.here.index);
        let mut ways: Vec<Way> =
            self.run().successors(self.here.index).iter().copied().map(Way::Along).collect();
        // A new run starts from the term alone, and would forget a store or a count.
        if step.state.is_empty() {
            let detours = self.language.detours(Snippet::unplaced(&step.term.to_string()), context);
            let is_other =
                |detour: &Detour| detour.kind == DetourKind::OtherRedex && detour.from != step.term;
            ways.extend(detours.into_iter().flatten().filter(is_other).map(Way::Aside));
        }
        ways
    }

    /// The term that a way leads to, and its rule.
    pub fn preview<'w>(&'w self, way: &'w Way) -> (&'w Text, &'w str) {
        match way {
            Way::Along(index) => (&self.run().step(*index).term, &self.run().step(*index).rule),
            Way::Aside(detour) => (&detour.to, &detour.rule),
        }
    }

    /// Whether taking `way` runs the program, which may be slow or read input.
    pub fn needs_running(&self, way: &Way) -> bool {
        !matches!(way, Way::Along(index) if !self.run().is_unexplored(*index))
    }

    pub fn take(&mut self, way: &Way, context: &mut Context) -> Result<()> {
        let next = match way {
            Way::Along(index) => {
                self.runs[self.here.run].explore(*index, context)?;
                Place { run: self.here.run, index: *index, detour: None }
            }
            Way::Aside(detour) => {
                self.runs.push(Run::new(self.language, Snippet::unplaced(&detour.to.to_string()), context)?);
                Place { run: self.here.run + 1, index: 0, detour: Some(detour.clone()) }
            }
        };
        self.behind.push(std::mem::replace(&mut self.here, next));
        Ok(())
    }

    /// Takes the first branch each time: to the end, to a repeat, or for as many steps as a view may show.
    pub fn run_on(&mut self, context: &mut Context) -> Result<()> {
        for _ in 0..limits::current().steps {
            let Some(next) = self.run().successors(self.here.index).first() else { break };
            self.take(&Way::Along(*next), context)?;
            if self.run().is_circle_at(self.here.index) {
                break;
            }
        }
        Ok(())
    }

    pub fn back(&mut self, steps: usize) {
        if let Some(earlier) = self.behind.drain(self.behind.len().saturating_sub(steps)..).next() {
            self.here = earlier;
        }
        self.runs.truncate(self.here.run + 1);
    }

    /// The last `most` terms, with the result if the run has ended. The redex of `chosen` is focused.
    pub fn trail(&self, most: usize, chosen: Option<&Way>) -> Steps {
        let places =
            self.behind.iter().skip((self.behind.len() + 1).saturating_sub(most)).chain([&self.here]);
        let mut steps: Vec<Step> = Vec::new();
        for place in places {
            let mut step =
                Step { parent: steps.len().checked_sub(1), ..self.runs[place.run].step(place.index).clone() };
            if let (Some(detour), Some(before)) = (&place.detour, steps.last_mut()) {
                (before.term, step.rule) = (detour.from.clone(), detour.rule.clone());
            }
            steps.push(step);
        }
        if let (Some(Way::Aside(detour)), Some(last)) = (chosen, steps.last_mut()) {
            last.term = detour.from.clone();
        }
        if !self.run().successors(self.here.index).is_empty() || self.run().is_cut_short() {
            return Steps { steps, ..Steps::default() };
        }
        let Steps { result, diagnostics, .. } = self.run().steps();
        Steps { steps, result: result.clone(), diagnostics: diagnostics.clone() }
    }

    fn run(&self) -> &Run<'a> {
        &self.runs[self.here.run]
    }
}
