//! `arith`: expressions on whole numbers. It is the smallest language, and the one to read first.
//!
//! | file | holds |
//! | --- | --- |
//! | `operators`, `calls` | what an operator and a call do with values |
//! | `rules`, `big_step` | the semantics as on the slides, for `:steps` and `:derive` |
//! | `eval`, `ticks` | the evaluator for plain runs |
//! | `scope` | what names stand for |
//! | `trees`, `compile`, `detours` | the stages of reading, machine code, and other steps for `:justify` |
//!
//! `while` has the same expressions and a few more, so the rules here cover those too.

pub(super) mod big_step;
pub(super) mod calls;
pub(super) mod compile;
pub(super) mod detours;
mod eval;
pub(super) mod operators;
pub(super) mod rules;
pub(super) mod scope;
pub(super) mod ticks;
pub(super) mod trees;

pub use compile::compile;

use super::lambda::Library;
use super::stack;
use crate::answer::Answer;
use crate::context::{Context, Outcome};
use crate::language::{About, Language, ViewKind};
use crate::stepping;
use crate::view::{Detour, Steps, View};
use scope::{Defined, Meaning};
use semlab_syntax::arith::print::{self, Printer};
use semlab_syntax::arith::tokens::token_list;
use semlab_syntax::arith::{DIALECT, Entry, Expr, parse_entry, parse_expression};
use semlab_syntax::{Result, Role, Snippet, Text, entries, lexing};
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Arith {
    defined: Defined,
}

impl Arith {
    /// Reads a program, and refuses it if its calls or the definitions that it uses cannot run.
    fn checked(&self, program: Snippet, context: &Context) -> Result<Rc<Expr>> {
        let expr = parse_expression(program)?;
        self.defined.expand(&expr, &context.stack)?;
        Ok(expr)
    }

    fn evaluate(&self, expr: &Rc<Expr>, context: &mut Context) -> Result<Answer> {
        let closed = self.defined.expand(expr, &context.stack)?;
        let machine = eval::Machine::new(closed, self.defined.clone(), context.stack.clone());
        context.run(ticks::counted(machine, &context.stack))
    }
}

impl Language for Arith {
    fn about(&self) -> About<'_> {
        use ViewKind::*;
        About {
            name: "arith",
            summary: "whole numbers with + - * / % ^, and definitions: name = e",
            example: "side = 1 + 2\nside * side",
            extensions: &[],
            strategies: &[],
            views: &[Tokens, Ast, Tree, Desugar, Rpn, Depth, Steps, Derive, Compile, Exec],
            has_effects: true,
        }
    }

    fn fork(&self) -> Box<dyn Language> {
        Box::new(self.clone())
    }

    fn split<'a>(&mut self, file: Snippet<'a>, _: &mut Library) -> Vec<Snippet<'a>> {
        entries::split(file, &DIALECT, ends_in_operator)
    }

    fn is_incomplete(&self, entry: &str, _: &Library) -> bool {
        parse_entry(Snippet::unplaced(entry)).is_err_and(|error| error.is_incomplete())
    }

    fn enter(&mut self, entry: Snippet, context: &mut Context) -> Result<Outcome> {
        match parse_entry(entry)? {
            Entry::Definition(name, body) => {
                self.defined.define(name.clone(), body, context.origin);
                Ok(Outcome::Defined(vec![name.to_string()]))
            }
            Entry::Program(expr) if context.runs_programs => {
                self.evaluate(&expr, context).map(Outcome::Answered)
            }
            Entry::Program(_) => Ok(Outcome::Defined(vec![])),
        }
    }

    fn run(&self, program: Snippet, context: &mut Context) -> Result<Answer> {
        self.evaluate(&parse_expression(program)?, context)
    }

    fn view(&self, kind: ViewKind, argument: Snippet, context: &mut Context) -> Result<View> {
        let expr = || parse_expression(argument);
        let code = |context: &Context| compile(&*self.defined.expand(&expr()?, &context.stack)?, context);
        match kind {
            ViewKind::Tokens => Ok(View::line(token_list(argument, &DIALECT)?)),
            ViewKind::Ast => trees::as_haskell(&trees::constructors(&*expr()?, &trees::ARITH)?),
            ViewKind::Tree | ViewKind::Rpn | ViewKind::Depth => {
                Ok(trees::view(kind, trees::tree(&*expr()?)?))
            }
            ViewKind::Desugar => {
                let expr = expr()?;
                Ok(View::line(Printer::explicit().with(|printer| printer.expression(&expr))))
            }
            ViewKind::Steps => self.steps(argument, context).map(View::Steps),
            ViewKind::Derive => {
                let expr = self.checked(argument, context)?;
                stepping::derive(rules::Term { expr, scope: self.defined.clone() }, context)
            }
            ViewKind::Compile => Ok(stack::listing(&code(context)?)),
            ViewKind::Exec => stack::exec(code(context)?, context),
            _ => Err(self.lacks("such view")),
        }
    }

    fn steps(&self, program: Snippet, context: &mut Context) -> Result<Steps> {
        let expr = self.checked(program, context)?;
        stepping::steps(rules::Term { expr, scope: self.defined.clone() }, context)
    }

    fn normalise(&self, term: Snippet, _: &Library) -> Result<String> {
        Ok(parse_expression(term)?.to_string())
    }

    fn detours(&self, term: Snippet, _: &mut Context) -> Result<Vec<Detour>> {
        detours::of_program(&parse_expression(term)?, &|name| {
            self.defined.get(name).cloned().map(Meaning::Definition)
        })
    }

    fn forget_loaded(&mut self) {
        self.defined.forget_loaded();
    }

    fn definitions(&self, _: &Library) -> Vec<Text> {
        self.defined.iter().map(|(name, body)| definition(name, body)).collect()
    }

    fn describe(&self, name: &str, context: &Context) -> Option<Vec<Text>> {
        match self.defined.get(name) {
            Some(body) => Some(vec![definition(name, body)]),
            None => calls::describe(name, &context.stack),
        }
    }

    fn names(&self, library: &Library) -> Vec<String> {
        self.defined.names().map(ToString::to_string).chain(calls::names(library)).collect()
    }

    fn roles(&self, text: &str) -> Vec<(Range<usize>, Role)> {
        lexing::roles(text, &DIALECT)
    }
}

fn definition(name: &str, body: &Expr) -> Text {
    Text::of(Role::Name, name).with(Role::Operator, " = ").then(print::expression(body))
}

/// Outside brackets, that is the only way to be incomplete, and it can be told without parsing.
fn ends_in_operator(entry: Snippet) -> bool {
    let ascii = |c| lexing::slides::spelling(c).unwrap_or_default();
    let is_operator = |c| lexing::is_operator_char(c) || ascii(c).starts_with(lexing::is_operator_char);
    entry.text.ends_with(is_operator) && !entry.text.ends_with("<wrong>")
}
