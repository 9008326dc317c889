//! Hindley-Milner type inference.
//!
//! Each rule in `rules` states equations between types, which `store` solves as they come. A definition is
//! generalised once its equations are solved. Effects do not show in types, and the one constraint on a
//! variable is that it is a number.

mod annotations;
mod bindings;
mod containers;
mod errors;
mod inference;
mod names;
mod patterns;
mod rules;
mod shapes;
mod show;
mod store;
mod trace;
mod written;

pub use annotations::Annotations;

use super::Library;
use crate::context::Context;
use crate::effects::Stack;
use crate::view::View;
use inference::{Inference, Purpose};
use semlab_syntax::lambda::ast::{Binding, Clause, Expr, ExprKind, Function};
use semlab_syntax::{Name, Result, Text, limits};
use show::Naming;

/// The principal type.
pub fn type_of(expr: &Expr, context: &Context) -> Result<Text> {
    principal_type(expr, Purpose::Program, context)
}

/// The same for a term that uses no definition: each of its free variables has a type of its own.
pub fn type_of_open(expr: &Expr, context: &Context) -> Result<Text> {
    principal_type(expr, Purpose::OpenTerm, context)
}

fn principal_type(expr: &Expr, purpose: Purpose, context: &Context) -> Result<Text> {
    let mut inference = Inference::new(context.library, &context.stack, purpose);
    let type_ = inference.program(expr)?;
    inference.verdict()?;
    Ok(Naming::default().solved(&inference.store, type_))
}

/// The name of the type that a parameter of an equation must have, if there is one.
pub fn parameter_type(equation: &Clause, parameter: usize, library: &Library) -> Result<Option<Name>> {
    let (name, span) = (Name::from("#equation"), equation.span);
    let function = Binding::Function(Function { name: name.clone(), clauses: vec![equation.clone()], span });
    let term = Expr::new(ExprKind::Let(vec![function], Expr::new(ExprKind::Var(name), span)), span);
    let stack = Stack::new("identity", library)?;
    let mut inference = Inference::new(library, &stack, Purpose::Printing);
    let (type_, store) = (inference.program(&term).ok(), &inference.store);
    limits::poll()?;
    let split = |type_| store.as_function(store.resolve(type_));
    let mut parameters = std::iter::successors(type_.and_then(split), |(_, rest)| split(*rest));
    Ok(parameters.nth(parameter).and_then(|(type_, _)| store.name(type_)).map(Name::from))
}

/// The constraints, their unification and the derivation. If there is no type, the host is told why.
pub fn infer_view(expr: &Expr, context: &mut Context) -> Result<View> {
    trace::view(expr, Purpose::Program, context)
}

pub fn infer_view_open(expr: &Expr, context: &mut Context) -> Result<View> {
    trace::view(expr, Purpose::OpenTerm, context)
}

pub fn check(expr: &Expr, context: &Context) -> Result<()> {
    type_of(expr, context).map(drop)
}

/// They may use names that have no definition yet.
pub fn check_definitions(names: &[Name], context: &Context) -> Result<()> {
    let mut inference = Inference::new(context.library, &context.stack, Purpose::Definitions);
    inference.definitions(names.iter().cloned())?;
    inference.verdict()
}
