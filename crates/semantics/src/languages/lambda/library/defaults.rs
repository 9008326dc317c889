//! The functions of `defaults.hs`, which are there once the user has defined what they are made of.

use super::instances::Method;
use super::{Definition, Library, Scope, prelude};
use rustc_hash::FxHashMap;
use semlab_syntax::lambda::ast::{Binding, Declaration};
use semlab_syntax::lambda::desugar;
use semlab_syntax::{Name, Result};
use std::cell::{LazyCell, OnceCell};
use std::rc::Rc;

const SOURCE: &str = include_str!("defaults.hs");

struct Paragraph {
    given: Vec<&'static str>,
    equations: &'static str,
    /// Read when a program first has all that is given.
    definitions: OnceCell<FxHashMap<Name, Rc<Definition>>>,
}

thread_local! {
    static PARAGRAPHS: LazyCell<Vec<Paragraph>> = const { LazyCell::new(paragraphs) };
}

fn paragraphs() -> Vec<Paragraph> {
    let paragraph = |text: &'static str| {
        let (given, equations) = text.split_once('\n')?;
        Some(Paragraph { given: given.split(' ').collect(), equations, definitions: OnceCell::new() })
    };
    SOURCE.split("\n-- given ").skip(1).filter_map(paragraph).collect()
}

impl Paragraph {
    fn definition(&self, name: &str) -> Result<Option<Rc<Definition>>> {
        if self.definitions.get().is_none() {
            let mut definitions = FxHashMap::default();
            for declaration in prelude::declarations(self.equations)? {
                if let Declaration::Binding(Binding::Function(mut function)) = declaration {
                    let written = std::mem::take(&mut function.clauses);
                    function.clauses = written.iter().map(desugar::clause).collect::<Result<_>>()?;
                    let name = function.name.clone();
                    definitions.insert(name, Rc::new(Definition { function, written, scope: Scope::User }));
                }
            }
            self.definitions.get_or_init(|| definitions);
        }
        Ok(self.definitions.get().and_then(|definitions| definitions.get(name).cloned()))
    }
}

impl Library {
    pub(super) fn by_default(&self, name: &str) -> Result<Option<Rc<Definition>>> {
        PARAGRAPHS.with(|paragraphs| {
            for paragraph in paragraphs.iter() {
                if paragraph.given.iter().all(|given| self.functions.get(given).is_some())
                    && let Some(definition) = paragraph.definition(name)?
                    && self.can_build_on(&paragraph.given)?
                {
                    return Ok(Some(definition));
                }
            }
            Ok(None)
        })
    }

    /// A `compare` for all types is likely to be made of `<`, which then cannot be made of it.
    fn can_build_on(&self, given: &[&str]) -> Result<bool> {
        match given {
            [name] if *name != "fmap" && Method::named(name).is_some() => {
                Ok(self.overloading(name)?.is_some())
            }
            _ => Ok(true),
        }
    }
}
