//! The meaning of `stack`.

use crate::language::Language;

pub fn languages() -> Vec<Box<dyn Language>> {
    vec![]
}
