//! `while`: commands over a store.

mod memory;
mod remarks;

pub(super) use memory::Memory;
pub(super) use remarks::{Remarks, Test};

use crate::language::Language;
use semlab_syntax::Snippet;
use semlab_syntax::lexing::{Dialect, Lexer, Token};

pub fn languages() -> Vec<Box<dyn Language>> {
    vec![]
}

/// A file is one program, unless it has nothing but comments.
pub(super) fn whole_file<'a>(file: Snippet<'a>, dialect: &Dialect) -> Vec<Snippet<'a>> {
    let has_code = Lexer::new(file, dialect).any(|lexeme| !lexeme.is_ok_and(|it| it.token == Token::Comment));
    if has_code { vec![file.trim()] } else { vec![] }
}
