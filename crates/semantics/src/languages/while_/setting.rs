//! A program with all that its run starts from.

use super::memory::Memory;
use super::remarks::Remarks;
use crate::computation::Request;
use crate::effects::Stack;
use crate::languages::arith::calls;
use crate::languages::arith::scope::{Meaning, Scope};
use crate::value::Value;
use rustc_hash::FxHashSet;
use semlab_syntax::while_::{Command, ExprKind, Operator, Program};
use semlab_syntax::{Name, Result, Span, Text, limits};
use std::rc::Rc;

pub struct Setting {
    pub program: Program,
    /// What earlier entries have left.
    pub globals: Vec<(Name, Value)>,
    /// The names that the program assigns, reads into or declares.
    pub targets: FxHashSet<Name>,
    /// Those and the globals. Such a name never means an operation, even before it has a value.
    variables: FxHashSet<Name>,
    pub effects: Stack,
    pub remarks: Remarks,
}

impl Setting {
    /// Refuses a program with a call that means nothing.
    pub fn new(program: Program, globals: Vec<(Name, Value)>, effects: &Stack) -> Result<Setting> {
        for expr in program.expressions().flat_map(|expr| expr.subterms()) {
            limits::poll()?;
            calls::check(expr, effects)?;
        }
        let targets: FxHashSet<Name> = program.commands().filter_map(Command::target).cloned().collect();
        let variables = targets.iter().chain(globals.iter().map(|(name, _)| name)).cloned().collect();
        let remarks = Remarks::knowing(globals.iter().map(|(_, value)| value));
        Ok(Setting { program, globals, targets, variables, effects: effects.clone(), remarks })
    }

    pub fn is_variable(&self, name: &str) -> bool {
        self.variables.contains(name)
    }

    /// What comes of using a name that has no value.
    pub fn without_value(&self, name: &str, span: Span) -> Request {
        if self.is_variable(name) {
            calls::unbound(name, span, &self.effects, self.variables.iter())
        } else {
            calls::free_name(name, span, &self.effects, self.variables.iter())
        }
    }

    /// A hint for the program `x = 1`, when there is no `x` to compare.
    pub fn mistaken_assignment(&self) -> Option<String> {
        let Program::Expression(expr) = &self.program else { return None };
        let ExprKind::Binary(Operator::Equal, left, _) = &expr.kind else { return None };
        let ExprKind::Variable(name) = &left.kind else { return None };
        (!self.is_variable(name)).then(|| format!("`=` compares; to assign, write `{name} := ...`"))
    }
}

/// The σ of the rules.
#[derive(Clone)]
pub struct State {
    pub memory: Memory,
    pub setting: Rc<Setting>,
}

impl State {
    pub fn new(setting: &Rc<Setting>) -> State {
        State {
            memory: Memory::new(&setting.effects).with_globals(&setting.globals),
            setting: setting.clone(),
        }
    }
}

impl Scope for State {
    fn meaning(&self, name: &Name, span: Span, _: &Stack) -> Meaning {
        self.memory
            .fetch(name, span)
            .unwrap_or_else(|| Meaning::Request(self.setting.without_value(name, span)))
    }

    /// The declared variables are left out: a term shows them in its `declare`s.
    fn store(&self) -> Vec<String> {
        self.memory.shown_globals().into_iter().collect()
    }

    fn subject(&self, term: Text) -> Text {
        Text::from("⟨").then(term).then(format!(", {}⟩", self.memory.shown_in_scope()))
    }
}
