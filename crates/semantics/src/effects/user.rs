//! An effect written in `lambda`, as `effect NAME where`.

use super::Operation;
use super::layer::Layer;
use crate::computation::Computation;
use crate::languages::lambda::Library;
use semlab_syntax::{Diagnostic, Name, Result};

pub struct UserEffect {
    pub name: Name,
    /// The operations that it has an equation for.
    pub operations: Vec<&'static Operation>,
    /// Those that follow from them, such as `guard` from `fail`, and `tick` and `wrong`.
    pub also_takes: Vec<&'static Operation>,
    pub last_resort: Vec<&'static Operation>,
}

impl UserEffect {
    pub fn new(block: &semlab_syntax::lambda::ast::Block) -> Result<Self> {
        Ok(UserEffect {
            name: block.name.clone(),
            operations: vec![],
            also_takes: vec![],
            last_resort: vec![],
        })
    }

    pub(super) fn wrap(&self, _layer: Layer, _library: &Library) -> Result<Box<dyn Computation>> {
        Err(Diagnostic::error("effects of your own cannot run yet"))
    }
}
