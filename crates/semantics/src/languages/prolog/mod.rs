//! The meaning of `prolog`.

use crate::language::Language;

pub fn languages() -> Vec<Box<dyn Language>> {
    vec![]
}
