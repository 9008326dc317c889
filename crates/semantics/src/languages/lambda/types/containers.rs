//! `fmap`, `<$>` and `<*>` look at the constructor of their argument, which no signature can say without classes.
//! So a call gets its result type once the argument's type is known.

use super::errors::{Constraint, Reason};
use super::inference::Inference;
use super::store::{Form, Type};
use semlab_syntax::Result;
use semlab_syntax::lambda::ast::{Expr, ExprKind};

impl Inference<'_> {
    /// Γ ⊢ f : σ -> τ    Γ ⊢ e : F σ  ⟹  Γ ⊢ fmap f e : F τ, where F is a list, `Maybe` or `Either ρ`
    pub fn map_over_container(&mut self, function: &Expr, type_: Type) -> Result<()> {
        let ExprKind::Var(name) = &*function.kind else { return Ok(()) };
        let is_mapping = matches!(&**name, "fmap" | "<$>" | "<*>") && self.environment.get(name).is_none();
        let Some((mapper, rest)) = self.store.as_function(type_).filter(|_| is_mapping) else {
            return Ok(());
        };
        let Some((container, result)) = self.store.as_function(rest) else { return Ok(()) };
        let Form::Constructor(functor, arguments) = self.store.form(self.store.resolve(container)).clone()
        else {
            return Ok(());
        };
        let (Some((&element, others)), "[]" | "Maybe" | "Either") = (arguments.split_last(), &*functor)
        else {
            return Ok(());
        };
        let (place, mapped) = (function.span, self.store.fresh());
        let mut wanted = self.store.function(&[element], mapped, place);
        let mut holding =
            |inside| self.store.constructor(functor.clone(), &[others, &[inside]].concat(), place);
        if &**name == "<*>" {
            wanted = holding(wanted);
        }
        [(wanted, mapper), (holding(mapped), result)].into_iter().try_for_each(|(expected, found)| {
            self.require(Constraint { expected, found, place, reason: Reason::Mapping })
        })
    }
}
