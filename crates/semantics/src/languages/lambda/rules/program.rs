//! What stays the same throughout a run.

use super::term::Term;
use crate::answer::Answer;
use crate::context::{Context, Strategy};
use crate::effects::Stack;
use crate::languages::lambda::Library;
use crate::languages::lambda::eval::Setting;
use crate::languages::lambda::library::{Global, Scope};
use crate::languages::lambda::types::Annotations;
use crate::value::Value;
use rustc_hash::FxHashMap;
use semlab_syntax::lambda::ast::Expr;
use semlab_syntax::{Name, Result, Span};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

pub struct Program {
    pub library: Library,
    pub stack: Stack,
    pub strategy: Strategy,
    source: Expr,
    annotations: OnceCell<Annotations>,
    globals: RefCell<FxHashMap<(Name, Scope), Option<Global>>>,
}

impl Program {
    pub fn new(source: &Expr, strategy: Strategy, context: &Context) -> Rc<Program> {
        Rc::new(Program {
            library: context.library.clone(),
            stack: context.stack.clone(),
            strategy,
            source: source.clone(),
            annotations: OnceCell::new(),
            globals: RefCell::default(),
        })
    }

    pub fn setting(&self) -> Setting<'_> {
        Setting { library: &self.library, stack: &self.stack, strategy: self.strategy, block: None }
    }

    pub fn resolve(&self, name: &Name, scope: Scope) -> Result<Option<Global>> {
        let key = (name.clone(), scope);
        if let Some(known) = self.globals.borrow().get(&key) {
            return Ok(known.clone());
        }
        let global = self.library.resolve(name, scope, &self.stack)?;
        self.globals.borrow_mut().insert(key, global.clone());
        Ok(global)
    }

    /// `value` as the type at `site` would have it printed: `""` for `[]`, `2.0` for `2`.
    pub fn refine(&self, site: Span, value: Value) -> Result<Value> {
        self.annotations
            .get_or_init(|| Annotations::new(&self.source, &self.library, &self.stack))
            .refine(site, value)
    }

    pub fn answer(&self, result: &Term) -> Result<Answer> {
        Answer::of(self.refine(self.source.span, result.packed())?)
    }
}
