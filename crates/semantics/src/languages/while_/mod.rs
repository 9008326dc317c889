//! The meaning of `while`.

use crate::language::Language;

pub fn languages() -> Vec<Box<dyn Language>> {
    vec![]
}
