//! The reference semantics of `lambda`, which drives its views.
//!
//! The rules are written once, and followed both in small steps and in big ones.
//!
//! | file | holds |
//! | --- | --- |
//! | `term`, `callee`, `substitution` | what the rules rewrite |
//! | `program`, `store` | what stays the same in a run, and what it remembers |
//! | `reduce` | what a term does next: the place to start |
//! | `calls`, `bindings`, `builtins`, `operations` | the rules of calls, `let`, primitives and effects |
//! | `source`, `names`, `clauses`, `matching` | what takes no step: looking into source, names, guards, patterns |
//! | `machine`, `proof` | `:steps` and `:derive` |
//! | `display`, `detours` | a term as source again, and other steps for `:justify` |
//! | `compiled` | where the rules meet the fast evaluator |

mod bindings;
mod builtins;
mod callee;
mod calls;
mod clauses;
mod compiled;
mod detours;
mod display;
mod machine;
mod matching;
mod names;
mod operations;
mod program;
mod proof;
mod reduce;
mod source;
mod store;
mod substitution;
mod term;

use super::Library;
use super::library::Scope;
use crate::context::Context;
use crate::stepping;
use crate::view::{Detour, Steps, View};
use display::{Bindings, Naming, Picture};
use machine::Machine;
use program::Program;
use proof::Derivation;
use reduce::{Demand, Sight};
use semlab_syntax::Result;
use semlab_syntax::lambda::ast::Expr;
use store::Store;
use substitution::Substitution;
use term::Term;

pub fn steps(expr: &Expr, context: &mut Context) -> Result<Steps> {
    let program = Program::new(expr, context.strategy, context);
    stepping::steps(Machine::new(program, Store::default(), start(expr), Demand::Full, Sight::Shown), context)
}

pub fn derive(expr: &Expr, context: &mut Context) -> Result<View> {
    stepping::derive(
        Derivation { program: Program::new(expr, context.strategy, context), term: start(expr) },
        context,
    )
}

/// The same text for two terms that differ only in layout and the names of bound variables.
pub fn normalise(expr: &Expr, library: &Library) -> String {
    let store = Store::default();
    let picture = Picture::of(start(expr), &store, library);
    display::text(&picture.draw(Bindings::All, Naming::Canonical).expr, None, library).to_string()
}

pub fn detours(expr: &Expr, context: &mut Context) -> Result<Vec<Detour>> {
    detours::detours(expr, context)
}

fn start(expr: &Expr) -> Term {
    Term::code(expr, &Substitution::empty(Scope::User))
}
