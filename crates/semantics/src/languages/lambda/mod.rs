//! The λ-calculus with integers, grown into the Haskell of the slides.

mod describe;
pub(crate) mod errors;
pub(crate) mod eval;
pub(crate) mod library;
pub(crate) mod primitives;
pub mod rules;
mod to_arith;
mod tree;
pub mod types;

pub use library::Library;

use super::{arith, stack};
use crate::answer::Answer;
use crate::context::{Context, Outcome, Strategy};
use crate::language::{About, Language, ViewKind};
use crate::view::{Detour, Steps, View};
use eval::{Block, Setting};
use semlab_syntax::lambda::ast::{Binding, Declaration, Entry, Expr};
use semlab_syntax::lambda::{self as syntax, DIALECT, desugar, print, views};
use semlab_syntax::{Result, Role, Snippet, Text, lexing};
use std::ops::Range;
use to_arith::to_arith;
use tree::tree;
use types::Annotations;

/// Its definitions are in the [`Library`], where effects and algebras can use them too.
#[derive(Clone)]
pub struct Lambda;

pub const STRATEGIES: &[Strategy] = &[Strategy::Value, Strategy::Name, Strategy::Need];

impl Language for Lambda {
    fn about(&self) -> About<'_> {
        use ViewKind::*;
        About {
            name: "lambda",
            summary: "the λ-calculus with integers, grown into Haskell",
            example: "twice f x = f (f x)\ntwice (\\n. n * 3) 7",
            extensions: &["hs"],
            strategies: STRATEGIES,
            views: &[Tokens, Ast, Tree, Desugar, Rpn, Depth, Steps, Derive, Compile, Exec, Type, Infer],
            has_effects: true,
        }
    }

    fn fork(&self) -> Box<dyn Language> {
        Box::new(Lambda)
    }

    fn split<'a>(&mut self, file: Snippet<'a>, library: &mut Library) -> Vec<Snippet<'a>> {
        library.close_file();
        syntax::split(file, library.fixities_mut())
    }

    fn is_incomplete(&self, entry: &str, library: &Library) -> bool {
        syntax::is_incomplete(entry, library.fixities())
    }

    fn enter(&mut self, entry: Snippet, context: &mut Context) -> Result<Outcome> {
        match syntax::parse_entry(entry, context.library.fixities())? {
            Entry::Declarations(declarations) => declare(declarations, context).map(Outcome::Defined),
            Entry::Program(program) => {
                context.library.close();
                if context.runs_programs {
                    run(&program, context).map(Outcome::Answered)
                } else {
                    Ok(Outcome::Defined(vec![]))
                }
            }
        }
    }

    fn run(&self, program: Snippet, context: &mut Context) -> Result<Answer> {
        run(&syntax::parse_expression(program, context.library.fixities())?, context)
    }

    fn view(&self, kind: ViewKind, argument: Snippet, context: &mut Context) -> Result<View> {
        if kind == ViewKind::Tokens {
            return views::tokens(argument).map(View::line);
        }
        let program = syntax::parse_expression(argument, context.library.fixities())?;
        Ok(match kind {
            ViewKind::Ast => View::line(views::ast(&program)?),
            ViewKind::Tree => View::Trees(vec![tree(&program)?]),
            ViewKind::Rpn => View::line(tree(&program)?.reverse_polish()),
            ViewKind::Depth => View::line(tree(&program)?.depth().to_string()),
            ViewKind::Desugar => {
                View::line(print::expr(&desugar::expr(&program)?, context.library.fixities()))
            }
            ViewKind::Steps => View::Steps(rules::steps(&program, context)?),
            ViewKind::Derive => rules::derive(&program, context)?,
            ViewKind::Compile => stack::listing(&arith::compile(&*to_arith(&program, context)?, context)?),
            ViewKind::Exec => stack::exec(arith::compile(&*to_arith(&program, context)?, context)?, context)?,
            ViewKind::Type => {
                let term = print::expr(&program, context.library.fixities());
                View::line(term.with(Role::Operator, " :: ").then(types::type_of(&program, context)?))
            }
            ViewKind::Infer => types::infer_view(&program, context)?,
            _ => return Err(self.lacks("such view")),
        })
    }

    fn steps(&self, program: Snippet, context: &mut Context) -> Result<Steps> {
        rules::steps(&syntax::parse_expression(program, context.library.fixities())?, context)
    }

    fn normalise(&self, term: Snippet, library: &Library) -> Result<String> {
        Ok(rules::normalise(&syntax::parse_expression(term, library.fixities())?, library))
    }

    fn detours(&self, term: Snippet, context: &mut Context) -> Result<Vec<Detour>> {
        rules::detours(&syntax::parse_expression(term, context.library.fixities())?, context)
    }

    fn definitions(&self, library: &Library) -> Vec<Text> {
        describe::definitions(library)
    }

    fn describe(&self, name: &str, context: &Context) -> Option<Vec<Text>> {
        describe::name(name, context)
    }

    fn names(&self, library: &Library) -> Vec<String> {
        library
            .names()
            .into_iter()
            .chain(DIALECT.keywords.iter().map(|keyword| (*keyword).to_owned()))
            .collect()
    }

    fn roles(&self, text: &str) -> Vec<(Range<usize>, Role)> {
        lexing::roles(text, &DIALECT)
    }
}

fn declare(declarations: Vec<Declaration>, context: &mut Context) -> Result<Vec<String>> {
    // In a file a function may be unfinished, so it is checked when a program uses it.
    let checked = (context.settings.typecheck && !context.in_file).then(|| context.library.clone());
    let mut names = Vec::new();
    for declaration in declarations {
        names.extend(context.library.declare(declaration, context.origin, context.in_file)?);
    }
    names.dedup();
    if let Some(before) = checked
        && let Err(mistake) = types::check_definitions(&names, context)
    {
        *context.library = before;
        return Err(mistake);
    }
    Ok(names.iter().map(ToString::to_string).collect())
}

fn run(program: &Expr, context: &mut Context) -> Result<Answer> {
    if context.settings.typecheck {
        types::check(program, context)?;
    }
    let annotations = Annotations::new(program, context.library, &context.stack);
    let plain = Expr { span: program.span, ..desugar::expr(program)? };
    let own_show = context.library.using_own_show(&plain, &annotations, &context.stack)?;
    let (plain, library) =
        own_show.as_ref().map_or((&plain, &*context.library), |(plain, library)| (plain, library));
    let computation = eval::start_annotated(plain, annotations, Setting { library, ..Setting::of(context) })?;
    context.run(computation)
}

/// The meaning of `term` in an algebra, whose equations take their arguments by name.
pub fn interpret(equations: &[Binding], term: &Expr, context: &mut Context) -> Result<Answer> {
    let block = Block::new(equations)?.taking_arguments_by_name();
    let computation = eval::start(term, Setting { block: Some(&block), ..Setting::of(context) })?;
    context.run(computation)
}
