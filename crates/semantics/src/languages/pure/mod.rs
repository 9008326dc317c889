//! The meaning of `pure`.

use crate::language::Language;

pub fn languages() -> Vec<Box<dyn Language>> {
    vec![]
}
