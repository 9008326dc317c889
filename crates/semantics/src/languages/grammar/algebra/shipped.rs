//! The languages that ship as source files. Each is read when it is first used.

use super::equations::Algebra;
use super::{OwnLanguage, Source};
use crate::language::Language;
use crate::languages::grammar::notebook::remembered;
use semlab_syntax::grammar::{WordParser, entries, parser, resolve};
use semlab_syntax::lambda::{Fixities, parse_algebra};
use semlab_syntax::{Result, Snippet, Text};
use std::cell::OnceCell;
use std::rc::Rc;

pub struct File {
    name: &'static str,
    pub summary: &'static str,
    pub example: &'static str,
    /// Its rules, and then one algebra.
    text: &'static str,
}

static FILES: [File; 2] = [
    File {
        name: "digits",
        summary: "strings of digits and their numbers, as a grammar with an algebra",
        example: "25",
        text: include_str!("digits.bnf"),
    },
    File {
        name: "calc",
        summary: "a pocket calculator, as a grammar with an algebra",
        example: "ON 2+3 E M*M E OFF",
        text: include_str!("calc.bnf"),
    },
];

pub fn shipped() -> impl Iterator<Item = Box<dyn Language>> {
    FILES.iter().map(|file| -> Box<dyn Language> {
        let source = Source::Shipped(Shipped { file, algebra: Rc::default() });
        Box::new(OwnLanguage { name: file.name.into(), source })
    })
}

pub fn shipped_source(name: &str) -> Option<Vec<Text>> {
    FILES.iter().find(|file| file.name == name).map(|file| file.text.lines().map(Text::from).collect())
}

#[derive(Clone)]
pub struct Shipped {
    pub file: &'static File,
    algebra: Rc<OnceCell<Rc<Algebra>>>,
}

impl Shipped {
    pub fn algebra(&self) -> Result<Rc<Algebra>> {
        remembered(&self.algebra, || {
            let (blocks, rules): (Vec<Snippet>, Vec<Snippet>) =
                entries::split(Snippet::unplaced(self.file.text))
                    .into_iter()
                    .partition(|entry| entries::is_algebra(entry.text));
            let rules: Vec<_> =
                rules.into_iter().filter_map(|rule| parser::rule(rule).transpose()).collect::<Result<_>>()?;
            let parser = WordParser::new(Rc::new(resolve(&rules.iter().collect::<Vec<_>>(), None)?))?;
            let block = blocks.first().copied().unwrap_or(Snippet::unplaced(""));
            Algebra::new(Rc::new(parser), parse_algebra(block, &Fixities::default())?, block.text, &[])
        })
    }
}
