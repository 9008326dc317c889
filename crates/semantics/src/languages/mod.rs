//! The languages. Each has a folder, and a line in [`built_in`].

mod arith;
mod grammar;
pub mod lambda;
mod prolog;
mod pure;
mod stack;
mod while_;

pub use grammar::shipped as shipped_algebras;

use crate::language::Language;

pub fn built_in() -> Vec<Box<dyn Language>> {
    vec![
        Box::new(lambda::Lambda),
        Box::new(arith::Arith::default()),
        Box::new(while_::While::default()),
        Box::new(stack::StackCode),
        Box::new(pure::Pure::default()),
        Box::new(prolog::Prolog::default()),
        Box::new(grammar::Grammars::default()),
    ]
}

pub fn named(name: &str) -> Option<Box<dyn Language>> {
    built_in().into_iter().find(|language| language.about().name == name)
}
