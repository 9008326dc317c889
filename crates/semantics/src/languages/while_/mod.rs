//! `while`: commands over a store, with the expressions of `arith`.
//!
//! | file | holds |
//! | --- | --- |
//! | `setting`, `memory`, `remarks` | what a run starts from, its variables, and its warnings |
//! | `rules`, `big_step` | the semantics as on the slides, for `:steps` and `:derive` |
//! | `registers`, `allocate`, `lower`, `eval` | the evaluator for plain runs, and the code that it runs |
//! | `trees`, `compile`, `detours` | the stages of reading, machine code, and other steps for `:justify` |

mod allocate;
mod big_step;
mod compile;
mod detours;
mod eval;
mod lower;
mod memory;
mod registers;
mod remarks;
mod rules;
mod setting;
mod trees;

pub(super) use memory::Memory;
pub(super) use remarks::{Remarks, Test};

use super::arith::rules::Term;
use super::arith::{big_step::shown, calls, ticks};
use super::lambda::Library;
use super::stack;
use crate::answer::Answer;
use crate::context::{Context, Outcome};
use crate::definitions::{Definitions, Origin};
use crate::hoare;
use crate::language::{About, Language, ViewKind};
use crate::stepping;
use crate::value::Value;
use crate::view::{Detour, Steps, View};
use memory::Store;
use semlab_syntax::arith::tokens::token_list;
use semlab_syntax::lexing::{self, Dialect, Lexer, Token};
use semlab_syntax::while_::{DIALECT, Program, is_triple, parse_program, print};
use semlab_syntax::{Result, Role, Snippet, Text};
use setting::{Setting, State};
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct While {
    globals: Rc<Definitions<Value>>,
}

impl While {
    fn setting(&self, program: Snippet, context: &Context) -> Result<Rc<Setting>> {
        let globals = self.globals.iter().map(|(name, value)| (name.clone(), value.clone()));
        Setting::new(parse_program(program)?, globals.collect(), &context.stack).map(Rc::new)
    }

    /// What a command assigned stays for the next entry, if its run ended in exactly one store.
    fn keep(&mut self, setting: &Setting, answer: &Answer, origin: Origin) {
        let [only] = answer.values.as_slice() else { return };
        let Some(Store(globals)) = only.as_opaque() else { return };
        for (name, value) in globals.iter().filter(|(name, _)| setting.targets.contains(name)) {
            Rc::make_mut(&mut self.globals).define(name.clone(), value.clone(), origin);
        }
    }

    fn derive(&self, program: Snippet, context: &mut Context) -> Result<View> {
        let setting = self.setting(program, context)?;
        let state = State::new(&setting);
        setting.remarks.reported(context, |context| match setting.program.clone() {
            Program::Expression(expr) => stepping::derive(Term { expr, scope: state }, context),
            Program::Command(command) => stepping::derive(big_step::Start { command, state }, context),
        })
    }
}

fn evaluate(setting: &Rc<Setting>, context: &mut Context) -> Result<Answer> {
    let machine = eval::Machine::new(lower::lower(setting)?, setting.clone());
    let computation = ticks::counted(machine, &context.stack);
    let mut answer = setting.remarks.reported(context, |context| context.run(computation))?;
    if let Some(fault) = answer.diagnostics.first_mut() {
        fault.hints.extend(setting.mistaken_assignment());
    }
    Ok(answer)
}

impl Language for While {
    fn about(&self) -> About<'_> {
        use ViewKind::*;
        About {
            name: "while",
            summary: "commands over a store: x := e, if, while, declare, print; and Hoare logic",
            example: "n := 5; f := 1; while n > 0 do { f := f * n; n := n - 1 }",
            extensions: &["imp"],
            strategies: &[],
            views: &[Tokens, Ast, Tree, Desugar, Rpn, Depth, Steps, Derive, Compile, Exec, Verify, Wp],
            has_effects: true,
        }
    }

    fn fork(&self) -> Box<dyn Language> {
        Box::new(self.clone())
    }

    fn split<'a>(&mut self, file: Snippet<'a>, _: &mut Library) -> Vec<Snippet<'a>> {
        whole_file(file, &DIALECT)
    }

    fn is_incomplete(&self, entry: &str, _: &Library) -> bool {
        parse_program(Snippet::unplaced(entry)).is_err_and(|error| error.is_incomplete())
    }

    fn enter(&mut self, entry: Snippet, context: &mut Context) -> Result<Outcome> {
        if !context.runs_programs {
            return parse_program(entry).map(|_| Outcome::Defined(vec![]));
        }
        let setting = self.setting(entry, context)?;
        let answer = evaluate(&setting, context)?;
        self.keep(&setting, &answer, context.origin);
        Ok(Outcome::Answered(answer))
    }

    fn run(&self, program: Snippet, context: &mut Context) -> Result<Answer> {
        evaluate(&self.setting(program, context)?, context)
    }

    fn view(&self, kind: ViewKind, argument: Snippet, context: &mut Context) -> Result<View> {
        let code = |context: &Context| compile::compile(&*self.setting(argument, context)?, context);
        match kind {
            ViewKind::Tokens => Ok(View::line(token_list(argument, &DIALECT)?)),
            ViewKind::Ast | ViewKind::Tree | ViewKind::Desugar | ViewKind::Rpn | ViewKind::Depth => {
                trees::view(kind, &parse_program(argument)?)
            }
            ViewKind::Steps => self.steps(argument, context).map(View::Steps),
            ViewKind::Derive if is_triple(argument) => hoare::derive(argument, context),
            ViewKind::Derive => self.derive(argument, context),
            ViewKind::Compile => Ok(stack::listing(&code(context)?)),
            ViewKind::Exec => stack::exec(code(context)?, context),
            ViewKind::Verify => hoare::verify(argument, context),
            ViewKind::Wp => hoare::wp(argument, context),
            _ => Err(self.lacks("such view")),
        }
    }

    fn steps(&self, program: Snippet, context: &mut Context) -> Result<Steps> {
        let setting = self.setting(program, context)?;
        let state = State::new(&setting);
        setting.remarks.reported(context, |context| match setting.program.clone() {
            Program::Expression(expr) => stepping::steps(Term { expr, scope: state }, context),
            Program::Command(command) => stepping::steps(rules::Configuration::new(command, state), context),
        })
    }

    fn normalise(&self, term: Snippet, _: &Library) -> Result<String> {
        Ok(print::program(&trees::desugar(&parse_program(term)?)?).to_string())
    }

    fn detours(&self, term: Snippet, _: &mut Context) -> Result<Vec<Detour>> {
        detours::detours(&parse_program(term)?, &self.globals)
    }

    fn forget_loaded(&mut self) {
        Rc::make_mut(&mut self.globals).forget_loaded();
    }

    fn definitions(&self, _: &Library) -> Vec<Text> {
        let mut globals: Vec<_> = self.globals.iter().collect();
        globals.sort_unstable_by_key(|(name, _)| *name);
        globals.into_iter().map(|(name, value)| binding(name, value)).collect()
    }

    fn describe(&self, name: &str, context: &Context) -> Option<Vec<Text>> {
        match self.globals.get(name) {
            Some(value) => Some(vec![binding(name, value)]),
            None => calls::describe(name, &context.stack),
        }
    }

    fn names(&self, library: &Library) -> Vec<String> {
        let keywords = DIALECT.keywords.iter().map(|keyword| (*keyword).to_owned());
        keywords.chain(self.globals.names().map(ToString::to_string)).chain(calls::names(library)).collect()
    }

    fn roles(&self, text: &str) -> Vec<(Range<usize>, Role)> {
        lexing::roles(text, &DIALECT)
    }
}

fn binding(name: &str, value: &Value) -> Text {
    Text::of(Role::Name, name).with(Role::Operator, " = ").then(shown(value))
}

/// A file is one program, from its first token to its last.
pub(super) fn whole_file<'a>(file: Snippet<'a>, dialect: &Dialect) -> Vec<Snippet<'a>> {
    let mut code: Option<Range<usize>> = None;
    for lexeme in Lexer::new(file, dialect) {
        match lexeme {
            Ok(lexeme) if lexeme.token == Token::Comment => {}
            Ok(lexeme) => code.get_or_insert(lexeme.bytes.clone()).end = lexeme.bytes.end,
            // The parser will report it.
            Err(_) => return vec![file.trim()],
        }
    }
    code.into_iter().map(|bytes| file.slice(bytes)).collect()
}
