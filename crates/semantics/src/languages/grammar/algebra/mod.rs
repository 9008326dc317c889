//! Languages of the user's own: a grammar, and an algebra that gives its words a meaning.
//!
//! A word is parsed to a term of the initial algebra, and the one homomorphism takes it from there.

mod equations;
mod homomorphism;
mod shipped;

pub use shipped::{shipped, shipped_source};

use super::term::Term;
use super::{derivation, hints, reports, views};
use crate::answer::Answer;
use crate::context::{Context, Outcome};
use crate::language::{About, Language, ViewKind};
use crate::languages::lambda::{Library, STRATEGIES};
use crate::view::{Detour, Step, Steps, View};
use equations::Algebra;
use semlab_syntax::diagnostic::Kind;
use semlab_syntax::grammar::{Parse, WordParser, entries, parser, print};
use semlab_syntax::lambda::ast::Block;
use semlab_syntax::lambda::{self, parse_algebra};
use semlab_syntax::lexing::is_name_char;
use semlab_syntax::{Diagnostic, Name, Result, Role, Snippet, Text};
use shipped::Shipped;
use std::ops::Range;
use std::rc::Rc;

/// The language that the block `algebra NAME where` makes of a grammar.
pub fn define(
    block: Snippet,
    parser: impl FnOnce() -> Result<Rc<WordParser>>,
    context: &mut Context,
) -> Result<Box<dyn Language>> {
    let equations = match block.text.split_whitespace().collect::<Vec<_>>()[..] {
        // Every production may do without an equation.
        [_, name, _] if name.chars().all(is_name_char) => {
            Block { name: name.into(), bindings: vec![], span: block.span() }
        }
        _ => parse_algebra(block, context.library.fixities())?,
    };
    let algebra = Algebra::new(parser()?, equations, block.text, &context.library.names())?;
    algebra.warning().into_iter().for_each(|warning| context.host.report(warning));
    let example = reports::example(&algebra.parser)?;
    Ok(Box::new(OwnLanguage {
        name: algebra.name.clone(),
        source: Source::Defined(Rc::new(algebra), example),
    }))
}

#[derive(Clone)]
struct OwnLanguage {
    name: Name,
    source: Source,
}

#[derive(Clone)]
enum Source {
    /// With a word of the language.
    Defined(Rc<Algebra>, String),
    Shipped(Shipped),
}

impl Language for OwnLanguage {
    fn about(&self) -> About<'_> {
        let (summary, example) = match &self.source {
            Source::Defined(_, example) => ("a language of your own: a grammar with an algebra", &**example),
            Source::Shipped(shipped) => (shipped.file.summary, shipped.file.example),
        };
        About {
            name: &self.name,
            summary,
            example,
            extensions: &[],
            strategies: STRATEGIES,
            views: views::ALL,
            has_effects: true,
        }
    }

    fn fork(&self) -> Box<dyn Language> {
        Box::new(self.clone())
    }

    /// A word runs on over lines while it is incomplete, or the next line can only continue it.
    fn split<'a>(&mut self, file: Snippet<'a>, _: &mut Library) -> Vec<Snippet<'a>> {
        // Each try reads the word from its start, so one that runs on for longer takes all the rest.
        const MOST_TRIES: usize = 100;
        let kind = |bytes: Range<usize>| self.objection(&file.text[bytes]);
        let can_start = |bytes| kind(bytes) != Some(Kind::Syntax);
        let runs_on = |word: &Range<usize>, lines: &Range<usize>| match kind(word.clone()) {
            None => !can_start(lines.clone()) && can_start(word.start..lines.end),
            Some(kind) => kind == Kind::Incomplete,
        };
        let mut words: Vec<Range<usize>> = Vec::new();
        let mut tries = 0;
        for lines in entries::ranges(file.text) {
            match words.last_mut() {
                Some(word) if tries > MOST_TRIES || runs_on(word, &lines) => {
                    (word.end, tries) = (lines.end, tries + 1);
                }
                _ => {
                    words.push(lines);
                    tries = 0;
                }
            }
        }
        words.into_iter().map(|word| file.slice(word)).collect()
    }

    fn is_incomplete(&self, entry: &str, _: &Library) -> bool {
        self.objection(entry) == Some(Kind::Incomplete)
    }

    fn enter(&mut self, entry: Snippet, context: &mut Context) -> Result<Outcome> {
        if context.runs_programs {
            return self.run(entry, context).map(Outcome::Answered);
        }
        only_parse(&*self.algebra()?, entry).map(|_| Outcome::Defined(vec![]))
    }

    fn run(&self, word: Snippet, context: &mut Context) -> Result<Answer> {
        let algebra = self.algebra()?;
        let parse = only_parse(&algebra, word)?;
        homomorphism::meaning(&algebra, Term::of(&algebra.parser.grammar, &parse), 0, context)
    }

    fn view(&self, kind: ViewKind, argument: Snippet, context: &mut Context) -> Result<View> {
        let algebra = self.algebra()?;
        match kind {
            ViewKind::Derive => {
                let parse = only_parse(&algebra, argument)?;
                homomorphism::derive(&algebra, Term::of(&algebra.parser.grammar, &parse), context)
            }
            // As in any language, the result comes last.
            ViewKind::Steps => {
                let trace = views::view(kind, &algebra.parser, argument, context.host)?;
                let Answer { lines, diagnostics, .. } = self.run(argument, context)?;
                Ok(View::Parts(vec![trace, View::lines(lines), View::Faults(diagnostics)]))
            }
            _ => views::view(kind, &algebra.parser, argument, context.host),
        }
    }

    fn steps(&self, word: Snippet, _: &mut Context) -> Result<Steps> {
        let parser = &self.algebra()?.parser;
        derivation::steps(&parser.grammar, &parser.parse(word, 1)?)
    }

    fn choices(&self, form: Snippet, _: &mut Context) -> Result<Option<Vec<Step>>> {
        derivation::choices(&self.algebra()?.parser.grammar, form)
    }

    fn normalise(&self, form: Snippet, _: &Library) -> Result<String> {
        derivation::normalise(&self.algebra()?.parser.grammar, form)
    }

    fn detours(&self, form: Snippet, _: &mut Context) -> Result<Vec<Detour>> {
        derivation::detours(&self.algebra()?.parser.grammar, form)
    }

    fn definitions(&self, library: &Library) -> Vec<Text> {
        let Ok(algebra) = self.algebra() else { return vec![] };
        let mut lines = print::rules(&algebra.parser.grammar);
        lines.push(
            Text::of(Role::Keyword, "algebra").then(format!(" {} ", self.name)).with(Role::Keyword, "where"),
        );
        let equations =
            algebra.written.iter().flat_map(|one| lambda::print::binding(one, library.fixities()));
        lines.extend(equations.map(|line| Text::from("  ").then(line)));
        lines
    }

    fn describe(&self, name: &str, context: &Context) -> Option<Vec<Text>> {
        if *self.name == *name {
            return Some(match self.source {
                Source::Shipped(_) => shipped_source(name)?,
                Source::Defined(..) => self.definitions(context.library),
            });
        }
        let algebra = self.algebra().ok()?;
        let own = algebra.written.iter().filter(|binding| binding.names().iter().any(|one| **one == *name));
        let mut lines = reports::describe(&algebra.parser.grammar, name).unwrap_or_default();
        lines.extend(own.flat_map(|binding| lambda::print::binding(binding, context.library.fixities())));
        Some(lines).filter(|lines| !lines.is_empty())
    }

    fn names(&self, _: &Library) -> Vec<String> {
        self.algebra().map(|algebra| super::keywords(&algebra.parser.grammar).collect()).unwrap_or_default()
    }

    fn roles(&self, text: &str) -> Vec<(Range<usize>, Role)> {
        let tokens = self.algebra().and_then(|algebra| algebra.parser.tokens(Snippet::unplaced(text)));
        let role = |token: &str| match token.chars().next() {
            Some('0'..='9') => Role::Number,
            Some(first) if first.is_alphabetic() => Role::Name,
            _ => Role::Operator,
        };
        let known = tokens.into_iter().flatten().filter(|token| token.symbol.is_some());
        let mut roles = entries::comment_roles(text);
        roles.extend(known.map(|token| (token.bytes.clone(), role(&text[token.bytes]))));
        roles.sort_by_key(|(bytes, _)| bytes.start);
        roles
    }
}

impl OwnLanguage {
    /// Why `text` is no word, if it is none.
    fn objection(&self, text: &str) -> Option<Kind> {
        let parse = self.algebra().and_then(|algebra| algebra.parser.parse(Snippet::unplaced(text), 1));
        parse.err().map(|error| error.kind.clone())
    }

    fn algebra(&self) -> Result<Rc<Algebra>> {
        match &self.source {
            Source::Defined(algebra, _) => Ok(algebra.clone()),
            Source::Shipped(shipped) => shipped.algebra(),
        }
    }
}

/// A word has a meaning only if it has exactly one tree.
fn only_parse<'a>(algebra: &Algebra, word: Snippet<'a>) -> Result<Parse<'a>> {
    const MOST_QUOTED: usize = 30;
    let grammar = &algebra.parser.grammar;
    let parse = algebra.parser.parse(word, 2).map_err(|error| match parser::arrow_of(word.text) {
        _ if !error.is_syntax() => error,
        Some(arrow) if arrow == grammar.arrow => {
            error.hint("rules belong in `:lang grammar`; enter the algebra again after changing them")
        }
        _ => hints::with_start_hint(error, grammar, word),
    })?;
    let Some(other) = parse.others.first() else { return Ok(parse) };
    let node = parse.tree.first_difference(other);
    let readings: Vec<String> = Term::of(grammar, &parse)
        .readings()
        .map(|term| format!("`{}`", term.show(node, MOST_QUOTED)))
        .collect();
    Err(Diagnostic::error(format!("this word is {}, so it has no one meaning", views::ambiguity(&parse)))
        .at(views::ambiguous_part(&parse), "this has several trees")
        .hint(format!("it can be read as {}", readings.join(" or as ")))
        .hint("precedence levels and `(left)` or `(right)` in the grammar choose one"))
}
