//! What a language gets from the shell for one entry.

use crate::answer::Answer;
use crate::computation::Computation;
use crate::definitions::Origin;
use crate::effects::{Initial, Stack};
use crate::language::Language;
use crate::languages::lambda::Library;
use semlab_syntax::{Diagnostic, Result};
use std::collections::VecDeque;

/// The world outside a program.
pub trait Host {
    /// Fails when nobody reads the output any more.
    fn write(&mut self, text: &str) -> Result<()>;

    /// Without its line end. `None` at the end of the input.
    fn read_line(&mut self) -> Result<Option<String>>;

    /// A diagnostic that does not end the entry.
    fn report(&mut self, diagnostic: Diagnostic);

    /// Whether to look for another answer. At a terminal the user decides.
    fn wants_more(&mut self) -> bool {
        true
    }

    /// A stepper has made a step, and this is what the effects hold.
    fn paused(&mut self, _status: Vec<String>) {}
}

/// A host that keeps what it is given.
#[derive(Debug, Default)]
pub struct Recorder {
    pub input: VecDeque<String>,
    pub output: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Host for Recorder {
    fn write(&mut self, text: &str) -> Result<()> {
        self.output.push_str(text);
        Ok(())
    }

    fn read_line(&mut self) -> Result<Option<String>> {
        Ok(self.input.pop_front())
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    #[default]
    Value,
    Name,
    Need,
    Normal,
    Applicative,
}

impl Strategy {
    pub fn name(self) -> &'static str {
        match self {
            Strategy::Value => "value",
            Strategy::Name => "name",
            Strategy::Need => "need",
            Strategy::Normal => "normal",
            Strategy::Applicative => "applicative",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MachineKind {
    #[default]
    Stack,
    Accumulator,
}

/// Where proof obligations go when the built-in prover cannot decide them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Solver {
    /// The first of `z3` and `cvc5` that is on the PATH.
    #[default]
    Auto,
    BuiltIn,
    Z3,
    Cvc5,
}

/// What `:set` changes, but for the limits.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub initial: Initial,
    pub typecheck: bool,
    pub occurs_check: bool,
    pub machine: MachineKind,
    pub solver: Solver,
}

pub struct Context<'a> {
    pub stack: Stack,
    pub strategy: Strategy,
    pub settings: &'a Settings,
    /// The definitions of `lambda`, which effects and algebras build on.
    pub library: &'a mut Library,
    pub host: &'a mut dyn Host,
    pub origin: Origin,
    /// Whether the entry stands in a file (or follows `:add`), and was not typed at the prompt.
    pub in_file: bool,
    /// When false, definitions are made but a program is only read: for `:import`, and to check a file.
    pub runs_programs: bool,
}

impl<'a> Context<'a> {
    /// For an entry at the prompt, by value.
    pub fn new(
        stack: Stack,
        settings: &'a Settings,
        library: &'a mut Library,
        host: &'a mut dyn Host,
    ) -> Self {
        let (strategy, origin) = (Strategy::Value, Origin::Typed);
        Context { stack, strategy, settings, library, host, origin, in_file: false, runs_programs: true }
    }

    /// The same, talking to another host.
    pub fn with_host<'b>(&'b mut self, host: &'b mut dyn Host) -> Context<'b> {
        Context { stack: self.stack.clone(), library: self.library, host, ..*self }
    }

    /// Runs `program` under the current effect.
    pub fn run(&mut self, program: Box<dyn Computation>) -> Result<Answer> {
        let wrapped = self.stack.wrap(program, &self.settings.initial, self.library)?;
        self.stack.run(wrapped, self.host)
    }
}

/// What became of an entry.
pub enum Outcome {
    /// It defined these names, or was only read.
    Defined(Vec<String>),
    /// It defined a language, such as an algebra.
    Language(Box<dyn Language>),
    Answered(Answer),
    Shown(crate::view::View),
    /// It was a program that gave its answers to the host as it found them.
    Written,
    /// It asks for these files to be loaded, as Prolog's `consult/1` does.
    Load(Vec<String>),
}
