//! The definitions of `lambda`.

use crate::effects::user::UserEffect;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Library {
    effects: Vec<Rc<UserEffect>>,
}

impl Library {
    pub fn effects(&self) -> Vec<Rc<UserEffect>> {
        self.effects.clone()
    }

    /// Drops the definitions of the previous `:load`.
    pub fn forget_loaded(&mut self) {
        self.effects.clear();
    }
}
