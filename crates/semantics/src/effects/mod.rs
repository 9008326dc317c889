//! Effects: interpreters of requests. Each has a file, and a line in [`EFFECTS`].

mod layer;
mod log;
mod scopes;
mod stack;

pub(crate) mod cont;
pub(crate) mod either;
pub(crate) mod identity;
pub(crate) mod io;
pub(crate) mod list;
pub(crate) mod maybe;
pub(crate) mod reader;
pub(crate) mod state;
pub(crate) mod stout;
pub(crate) mod user;
pub(crate) mod writer;

pub use scopes::Scopes;
pub use stack::Stack;

use crate::computation::Computation;
use crate::value::Value;
use layer::Layer;

pub static EFFECTS: &[&Effect] = &[
    &identity::EFFECT,
    &maybe::EFFECT,
    &either::EFFECT,
    &list::EFFECT,
    &writer::EFFECT,
    &reader::EFFECT,
    &state::EFFECT,
    &stout::EFFECT,
    &io::EFFECT,
    &cont::EFFECT,
];

pub struct Effect {
    pub name: &'static str,
    pub summary: &'static str,
    /// A `lambda` program that shows it at work.
    pub example: &'static str,
    /// The operations that it is known for.
    pub operations: &'static [&'static Operation],
    /// Other requests that it takes.
    pub also_takes: &'static [&'static Operation],
    /// Requests that it takes only if no other effect of the stack does.
    pub last_resort: &'static [&'static Operation],
    pub wrap: fn(Layer, &Initial) -> Box<dyn Computation>,
}

/// What `:set reader` and `:set state` have chosen.
#[derive(Clone, Debug)]
pub struct Initial {
    pub reader: Value,
    pub state: Value,
}

impl Default for Initial {
    fn default() -> Self {
        Initial { reader: Value::Int(0), state: Value::Int(0) }
    }
}

/// Something that a program can request. There is one of each, so they are compared by address.
#[derive(Debug)]
pub struct Operation {
    pub name: &'static str,
    /// A name for each argument, as in `catch e h`.
    pub parameters: &'static [&'static str],
    /// In `lambda`, where effects do not show in types. Empty if programs cannot name it.
    pub signature: &'static str,
}

impl Operation {
    pub const fn new(
        name: &'static str,
        parameters: &'static [&'static str],
        signature: &'static str,
    ) -> Self {
        Operation { name, parameters, signature }
    }

    pub const fn internal(name: &'static str) -> Self {
        Operation::new(name, &[], "")
    }

    pub fn arity(&self) -> usize {
        self.parameters.len()
    }

    /// Whether it takes a function or an action, for which a language needs a rule of its own.
    pub fn is_higher_order(&self) -> bool {
        [&list::AMB, &either::CATCH, &reader::LOCAL, &state::MODIFY, &cont::CALLCC].contains(&self)
    }

    /// `catch e h`
    pub fn usage(&self) -> String {
        [&[self.name], self.parameters].concat().join(" ")
    }
}

impl PartialEq for Operation {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

pub fn named(name: &str) -> Option<&'static Effect> {
    EFFECTS.iter().copied().find(|effect| effect.name == name)
}

/// The built-in operations that a program can name. One that several effects have comes up for each.
pub fn operations() -> impl Iterator<Item = &'static Operation> {
    EFFECTS.iter().flat_map(|effect| effect.operations).copied()
}
