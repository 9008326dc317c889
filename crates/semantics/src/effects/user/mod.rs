//! `effect NAME where`: an effect that the user writes as a monad in `lambda`.

mod glue;
mod run;

use super::layer::Layer;
use super::{Operation, Stack, cont, stout};
use crate::computation::{Computation, FAULT, TICK};
use crate::languages::lambda::Library;
use crate::languages::lambda::library::functions_of;
use semlab_syntax::lambda::ast::{Binding, Block, Function};
use semlab_syntax::{Diagnostic, Name, Result};
use std::cell::RefCell;

/// The equations that are not operations.
const STRUCTURE: [&str; 7] = ["return", "pure", ">>=", ">>", "showM", "wrong", "tick"];

pub struct UserEffect {
    pub name: Name,
    pub equations: Vec<Binding>,
    /// Those that it has an equation for.
    pub operations: Vec<&'static Operation>,
    /// `tick` and `wrong`, and the operations that follow from its own, as `guard` does from `fail`.
    pub also_takes: Vec<&'static Operation>,
    pub last_resort: Vec<&'static Operation>,
}

impl UserEffect {
    pub fn new(block: &Block) -> Result<UserEffect> {
        let functions = functions_of(&block.bindings);
        let defines = |name: &str| functions.iter().any(|function| &*function.name == name);
        let report = |message: String| Diagnostic::error(message).at(block.span, "in this effect");
        if super::named(&block.name).is_some() {
            return Err(
                report(format!("`{}` is a built-in effect", block.name)).hint("give yours another name")
            );
        }
        for (required, example) in [("return", "return a = [a]"), (">>=", "m >>= k = concatMap k m")] {
            if !defines(required) {
                let hint = format!("every monad needs `return` and `>>=`; for lists it is `{example}`");
                return Err(report(format!("the effect `{}` has no equation for `{required}`", block.name))
                    .hint(hint));
            }
        }
        let own = functions.iter().filter(|function| !STRUCTURE.contains(&&*function.name));
        let operations: Vec<_> = own.map(operation_for).collect();
        let mut also_takes: Vec<_> =
            [&TICK, &FAULT].into_iter().filter(|request| defines(request.name)).collect();
        also_takes.extend(defines("callcc").then_some(&cont::JUMP));
        let last_resort = glue::derived(&defines).map(|derived| derived.operation).collect();
        Ok(UserEffect {
            name: block.name.clone(),
            equations: block.bindings.clone(),
            operations,
            also_takes,
            last_resort,
        })
    }

    pub fn defines(&self, name: &str) -> bool {
        self.equations.iter().flat_map(Binding::names).any(|defined| &*defined == name)
    }

    /// `is_alone` says that no other effect stands inside it.
    pub(super) fn wrap(
        &self,
        layer: Layer,
        is_alone: bool,
        stack: &Stack,
        library: &Library,
    ) -> Result<Box<dyn Computation>> {
        let monad = glue::start(self, &layer.takes, stack, library)?;
        Ok(run::interpret(self.name.clone(), monad, layer, is_alone))
    }
}

thread_local! {
    static OWN_OPERATIONS: RefCell<Vec<&'static Operation>> = RefCell::default();
}

/// The built-in operation of that name, or one that is made once and lasts as long as the built-in ones.
fn operation_for(function: &Function) -> &'static Operation {
    const PARAMETERS: [&str; 12] = ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"];
    let (name, arity) = (&*function.name, function.arity().min(PARAMETERS.len()));
    OWN_OPERATIONS.with_borrow_mut(|own| {
        let same = own.iter().copied().filter(|operation| operation.arity() == arity);
        let known = super::operations()
            .chain([&stout::GET_FROM, &stout::WRITE])
            .filter(|operation| !operation.signature.is_empty() || operation.arity() == arity);
        let found = known.chain(same).find(|operation| operation.name == name);
        found.unwrap_or_else(|| {
            own.push(Box::leak(Box::new(Operation::new(name.to_owned().leak(), &PARAMETERS[..arity], ""))));
            own[own.len() - 1]
        })
    })
}
