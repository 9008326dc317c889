//! The meaning of `arith`.

use crate::language::Language;

pub fn languages() -> Vec<Box<dyn Language>> {
    vec![]
}
