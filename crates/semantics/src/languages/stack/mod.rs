//! `stack`: the code that `:compile` prints, as a language. It runs on a stack machine or an accumulator machine.

mod assemble;
mod emit;
mod eval;
mod rules;
mod trace;

pub(super) use emit::Emitter;

use super::arith::{calls, ticks};
use super::lambda::Library;
use super::while_::whole_file;
use crate::answer::Answer;
use crate::context::{Context, Outcome};
use crate::language::{About, Language, ViewKind};
use crate::stepping;
use crate::view::{Steps, View};
use assemble::assemble;
use semlab_syntax::arith::tokens::token_list;
use semlab_syntax::stack::ast::{MNEMONICS, mnemonic};
use semlab_syntax::stack::{Code, DIALECT, parse_code, print, roles};
use semlab_syntax::{Result, Role, Snippet, Text};
use std::ops::Range;
use std::rc::Rc;
use trace::{Shown, Trace};

/// What `:compile` shows.
pub fn listing(code: &Code) -> View {
    View::Lines(print::listing(code))
}

/// What `:exec` shows.
pub fn exec(code: Code, context: &mut Context) -> Result<View> {
    watch(code, Shown::Instruction, context).map(View::Steps)
}

fn watch(code: Code, shown: Shown, context: &mut Context) -> Result<Steps> {
    let program = Rc::new(assemble(code, &context.stack)?);
    program.remarks.reported(context, |context| stepping::steps(Trace::new(program.clone(), shown), context))
}

pub struct StackCode;

impl Language for StackCode {
    fn about(&self) -> About<'_> {
        About {
            name: "stack",
            summary: "code for a stack machine, or with LOAD for an accumulator machine",
            example: "PUSH 1, PUSH 2, ADD, PUSH 3, MUL",
            extensions: &[],
            strategies: &[],
            views: &[ViewKind::Tokens, ViewKind::Steps, ViewKind::Compile, ViewKind::Exec],
            has_effects: true,
        }
    }

    fn fork(&self) -> Box<dyn Language> {
        Box::new(StackCode)
    }

    fn split<'a>(&mut self, file: Snippet<'a>, _: &mut Library) -> Vec<Snippet<'a>> {
        whole_file(file, &DIALECT)
    }

    fn is_incomplete(&self, entry: &str, _: &Library) -> bool {
        parse_code(Snippet::unplaced(entry)).is_err_and(|error| error.is_incomplete())
    }

    fn enter(&mut self, entry: Snippet, context: &mut Context) -> Result<Outcome> {
        if context.runs_programs {
            self.run(entry, context).map(Outcome::Answered)
        } else {
            parse_code(entry).map(|_| Outcome::Defined(vec![]))
        }
    }

    fn run(&self, program: Snippet, context: &mut Context) -> Result<Answer> {
        let program = Rc::new(assemble(parse_code(program)?, &context.stack)?);
        let computation = ticks::counted(eval::Run::new(program.clone()), &context.stack);
        program.remarks.reported(context, |context| context.run(computation))
    }

    fn view(&self, kind: ViewKind, argument: Snippet, context: &mut Context) -> Result<View> {
        match kind {
            ViewKind::Tokens => Ok(View::line(token_list(argument, &DIALECT)?)),
            ViewKind::Steps => self.steps(argument, context).map(View::Steps),
            ViewKind::Compile => Ok(listing(&parse_code(argument)?)),
            ViewKind::Exec => exec(parse_code(argument)?, context),
            _ => Err(self.lacks("such view")),
        }
    }

    fn steps(&self, program: Snippet, context: &mut Context) -> Result<Steps> {
        watch(parse_code(program)?, Shown::Rest, context)
    }

    fn normalise(&self, term: Snippet, _: &Library) -> Result<String> {
        Ok(print::instructions(&parse_code(term)?).to_string())
    }

    fn describe(&self, name: &str, context: &Context) -> Option<Vec<Text>> {
        let Some((mnemonic, form, summary)) = mnemonic(name) else {
            return calls::describe(name, &context.stack);
        };
        let usage = Text::of(Role::Keyword, mnemonic).then(form.operand());
        Some(vec![usage.with(Role::Comment, format!("  -- {summary}"))])
    }

    fn names(&self, library: &Library) -> Vec<String> {
        MNEMONICS.iter().map(|(mnemonic, ..)| (*mnemonic).to_owned()).chain(calls::names(library)).collect()
    }

    fn roles(&self, text: &str) -> Vec<(Range<usize>, Role)> {
        roles(text)
    }
}
