//! The state of one inference: what is assumed, what is known, and what has gone wrong.

use super::errors::{self, Constraint};
use super::store::{Scheme, Store, Type};
use super::trace::Trace;
use crate::effects::Stack;
use crate::languages::lambda::Library;
use rustc_hash::FxHashMap;
use semlab_syntax::lambda::ast::{self, Expr};
use semlab_syntax::lambda::desugar::{self, FreeVariables};
use semlab_syntax::{Diagnostic, Name, Result, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Program,
    /// Free variables are assumed, and not looked up.
    OpenTerm,
    /// A name may be defined later.
    Definitions,
    /// Nobody asked, so it gives up early and words no error.
    Printing,
}

/// Γ: the assumptions in scope, the innermost last.
#[derive(Default)]
pub struct Environment {
    pub entries: Vec<(Name, Scheme)>,
    places: FxHashMap<Name, Vec<usize>>,
}

impl Environment {
    pub fn assume(&mut self, name: Name, scheme: impl Into<Scheme>) {
        self.places.entry(name.clone()).or_default().push(self.entries.len());
        self.entries.push((name, scheme.into()));
    }

    pub fn get(&self, name: &str) -> Option<&Scheme> {
        self.places.get(name)?.last().map(|place| &self.entries[*place].1)
    }

    fn truncate(&mut self, length: usize) {
        for (name, _) in self.entries.drain(length..) {
            self.places.get_mut(&name).and_then(Vec::pop);
        }
    }
}

/// It goes on after a mistake, so that the rest of the program still gets its types.
pub struct Inference<'a> {
    pub library: &'a Library,
    pub stack: &'a Stack,
    pub purpose: Purpose,
    pub store: Store,
    pub environment: Environment,
    pub free_variables: FreeVariables,
    /// Of the built-in names met so far.
    pub signatures: FxHashMap<Name, Option<ast::Type>>,
    /// The type of the value that is shown or read at each place.
    pub shown: Vec<(Span, Type)>,
    /// Whether the built-in `return` or `>>=` has come up in this definition.
    pub sequences_effects: bool,
    pub mistakes: usize,
    pub first_mistake: Option<Diagnostic>,
    pub trace: Option<Trace>,
}

impl<'a> Inference<'a> {
    pub fn new(library: &'a Library, stack: &'a Stack, purpose: Purpose) -> Self {
        let mut store = Store::default();
        store.fuel = if purpose == Purpose::Printing { 20_000 } else { 500_000 };
        Inference {
            library,
            stack,
            purpose,
            store,
            environment: Environment::default(),
            free_variables: FreeVariables::default(),
            signatures: FxHashMap::default(),
            shown: Vec::new(),
            sequences_effects: false,
            mistakes: 0,
            first_mistake: None,
            trace: None,
        }
    }

    pub fn program(&mut self, expr: &Expr) -> Result<Type> {
        let plain = self.prepare(expr)?;
        self.expr(&plain)
    }

    /// Gives `expr` without its sugar, and assumes a type for what it uses.
    pub fn prepare(&mut self, expr: &Expr) -> Result<Expr> {
        let plain = desugar::expr(expr)?;
        let names = self.free_variables.of(&plain)?;
        if self.purpose == Purpose::OpenTerm {
            names.iter().for_each(|name| self.environment.assume(name.clone(), self.store.fresh()));
        } else {
            // The result is printed by the user's `show`, though the program does not name it.
            let show = (self.purpose == Purpose::Printing).then(|| Name::from("show"));
            self.definitions(names.iter().cloned().chain(show))?;
        }
        Ok(plain)
    }

    /// Each piece of the program brings some fuel, so that only a type far larger than its text runs out.
    pub fn refuel(&mut self) -> Result<()> {
        const FUEL_PER_PHRASE: usize = 200;
        self.store.fuel += FUEL_PER_PHRASE;
        self.store.spend()
    }

    /// States an equation and solves it.
    pub fn require(&mut self, constraint: Constraint) -> Result<()> {
        if let Some(trace) = &mut self.trace {
            trace.constrain(constraint);
        }
        if let Some(conflict) = self.store.unify(constraint.expected, constraint.found)? {
            self.mistake(|this| errors::mismatch(&this.store, constraint, conflict, this.sequences_effects));
        }
        Ok(())
    }

    /// Gives a type that fits anywhere, to go on with.
    pub fn mistake(&mut self, report: impl FnOnce(&Self) -> Diagnostic) -> Type {
        if self.mistakes == 0 && self.purpose != Purpose::Printing {
            self.first_mistake = Some(report(self));
        }
        self.mistakes += 1;
        self.store.fresh()
    }

    pub fn verdict(&mut self) -> Result<()> {
        self.first_mistake.take().map_or(Ok(()), Err)
    }

    /// What `work` assumes is forgotten afterwards.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.environment.entries.len();
        let result = work(self);
        self.environment.truncate(outer);
        result
    }
}
