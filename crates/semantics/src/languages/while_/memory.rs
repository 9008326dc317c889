//! The variables of a run, for the rules of `while` and for the two machines.

use crate::computation::Request;
use crate::effects::Stack;
use crate::effects::stout::{GET_FROM, POP, PUSH, WRITE};
use crate::languages::arith::scope::Meaning;
use crate::value::{Opaque, Value};
use rustc_hash::FxHashMap;
use semlab_syntax::{Name, Result, Span};
use std::rc::Rc;

/// How many variables a line of a view shows.
const VARIABLES_SHOWN: usize = 40;

#[derive(Clone)]
pub struct Memory {
    globals: Rc<FxHashMap<Name, Value>>,
    /// The declared variables, the innermost last.
    locals: Vec<(Name, Value)>,
    /// Whether an effect has a stack. Then the declared variables live on it, and their values here are copies.
    is_on_stack: bool,
}

impl Memory {
    pub fn new(effects: &Stack) -> Memory {
        Memory { globals: Rc::default(), locals: vec![], is_on_stack: effects.takes(&PUSH) }
    }

    pub fn with_globals(self, globals: &[(Name, Value)]) -> Memory {
        Memory { globals: Rc::new(globals.iter().cloned().collect()), ..self }
    }

    /// `None` for a variable that has no value.
    pub fn fetch(&self, name: &Name, span: Span) -> Option<Meaning> {
        let Some((place, (_, value))) =
            self.locals.iter().rev().enumerate().find(|(_, local)| local.0 == *name)
        else {
            return self.globals.get(name).cloned().map(Meaning::Value);
        };
        Some(if self.is_on_stack {
            Meaning::Request(Request::new(&GET_FROM, place.into(), span))
        } else {
            Meaning::Value(value.clone())
        })
    }

    /// Like `declare` and `undeclare`, it gives the request that does the same to the effect's stack, if any.
    pub fn assign(&mut self, name: &Name, value: Value, span: Span) -> Option<Request> {
        let Some((place, (_, local))) =
            self.locals.iter_mut().rev().enumerate().find(|(_, local)| local.0 == *name)
        else {
            Rc::make_mut(&mut self.globals).insert(name.clone(), value);
            return None;
        };
        *local = value.clone();
        self.is_on_stack.then(|| Request::new(&WRITE, Value::tuple([place.into(), value]), span))
    }

    pub fn declare(&mut self, name: &Name, value: Value, span: Span) -> Option<Request> {
        self.locals.push((name.clone(), value.clone()));
        self.is_on_stack.then(|| Request::new(&PUSH, value, span))
    }

    pub fn undeclare(&mut self, span: Span) -> Option<Request> {
        self.locals.pop();
        self.is_on_stack.then(|| Request::new(&POP, Value::Unit, span))
    }

    pub fn locals(&self) -> &[(Name, Value)] {
        &self.locals
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.locals.iter().map(|(name, _)| name).chain(self.globals.keys())
    }

    /// The value of a command.
    pub fn globals(&self) -> Value {
        Store::value(self.globals.iter().map(|(name, value)| (name.clone(), value.clone())).collect())
    }

    /// For a view: `{x = 1}`, or nothing while there are no globals.
    pub fn shown_globals(&self) -> Option<String> {
        (!self.globals.is_empty()).then(|| brief(self.globals.iter().collect()))
    }

    /// For a view: the variables in scope, where a declared one hides a global.
    pub fn shown_in_scope(&self) -> String {
        let locals = self.locals.iter().map(|(name, value)| (name, value));
        brief(self.globals.iter().chain(locals).collect::<FxHashMap<_, _>>().into_iter().collect())
    }

    /// For a view: the globals, then the declared variables, the innermost first.
    pub fn parts(&self) -> Vec<String> {
        let locals = bindings(self.locals.iter().rev().map(|(name, value)| (name, value)));
        self.shown_globals()
            .into_iter()
            .chain((!locals.is_empty()).then(|| format!("Locals: {locals}")))
            .collect()
    }
}

fn brief(mut variables: Vec<(&Name, &Value)>) -> String {
    if variables.len() > VARIABLES_SHOWN {
        variables.select_nth_unstable_by_key(VARIABLES_SHOWN, |(name, _)| *name);
        variables.truncate(VARIABLES_SHOWN + 1);
    }
    variables.sort_unstable_by_key(|(name, _)| *name);
    format!("{{{}}}", bindings(variables.into_iter()))
}

fn bindings<'a>(variables: impl Iterator<Item = (&'a Name, &'a Value)>) -> String {
    let show = |(index, (name, value)): (usize, (&Name, &Value))| match index {
        VARIABLES_SHOWN => "...".to_owned(),
        _ => format!("{name} = {}", value.brief()),
    };
    variables.take(VARIABLES_SHOWN + 1).enumerate().map(show).collect::<Vec<_>>().join(", ")
}

/// The globals at the end of a command, sorted by name.
pub struct Store(pub Vec<(Name, Value)>);

impl Store {
    /// `()` if there are none.
    pub fn value(mut globals: Vec<(Name, Value)>) -> Value {
        globals.sort_unstable_by(|(one, _), (other, _)| one.cmp(other));
        if globals.is_empty() { Value::Unit } else { Value::opaque(Store(globals)) }
    }

    pub fn text(&self) -> Result<String> {
        let bindings = self.0.iter().map(|(name, value)| Ok(format!("{name} = {}", value.show()?)));
        Ok(format!("{{{}}}", bindings.collect::<Result<Vec<_>>>()?.join(", ")))
    }
}

impl Opaque for Store {
    fn show(&self) -> String {
        self.text().unwrap_or_else(|_| "{...}".to_owned())
    }

    fn is_data(&self) -> bool {
        true
    }
}
