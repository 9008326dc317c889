//! The meaning of `grammar`: rules build up a context-free grammar, any other entry is a word to parse, and
//! an algebra turns the grammar into a language of its own.

mod algebra;
mod derivation;
mod hints;
mod notebook;
mod reports;
mod term;
mod trace;
mod views;

pub use algebra::shipped;

use crate::context::{Context, Outcome};
use crate::language::{About, Language, ViewKind};
use crate::languages::lambda::Library;
use crate::view::{Detour, Step, Steps, View};
use hints::{with_rule_hint, with_start_hint};
use notebook::Notebook;
use semlab_syntax::diagnostic::Kind;
use semlab_syntax::grammar::ast::{PieceKind, Rule};
use semlab_syntax::grammar::{Grammar, WordParser, entries, parser, print};
use semlab_syntax::{Result, Role, Snippet, Text};
use std::ops::Range;

#[derive(Clone, Default)]
pub struct Grammars {
    notebook: Notebook,
    /// Where the last entry of the text that is being read starts.
    last_entry: Option<u32>,
}

impl Language for Grammars {
    fn about(&self) -> About<'_> {
        About {
            name: "grammar",
            summary: "context-free grammars, parse trees, and languages of your own",
            example: "S ::= aSb | ε\naabb",
            extensions: &["bnf"],
            strategies: &[],
            views: views::ALL,
            has_effects: false,
        }
    }

    fn fork(&self) -> Box<dyn Language> {
        Box::new(self.clone())
    }

    fn split<'a>(&mut self, file: Snippet<'a>, _: &mut Library) -> Vec<Snippet<'a>> {
        let entries = entries::split(file);
        self.last_entry = entries.last().map(|entry| entry.start);
        entries
    }

    /// A word that ends too soon is rejected at once: that verdict is what it was typed for.
    fn is_incomplete(&self, entry: &str, library: &Library) -> bool {
        let entry = Snippet::unplaced(entry);
        if entries::is_algebra(entry.text) {
            let block = semlab_syntax::lambda::parse_algebra(entry, library.fixities());
            return !entry.text.trim_end().ends_with("where")
                && block.is_err_and(|error| error.is_incomplete());
        }
        entries::without_comments(entry).is_err()
    }

    fn enter(&mut self, entry: Snippet, context: &mut Context) -> Result<Outcome> {
        if entries::is_algebra(entry.text) {
            let language = algebra::define(entry, || self.notebook.parser(), context)?;
            self.notebook.mark_used();
            return Ok(Outcome::Language(language));
        }
        let text = entries::without_comments(entry)?;
        if let Some(names) = self.define(Snippet::new(&text, entry.start).trim(), context)? {
            if context.in_file && self.last_entry == Some(entry.start) {
                self.warn_if_unusable(context)?;
            }
            return Ok(Outcome::Defined(names));
        }
        if !context.runs_programs {
            self.notebook.mark_used();
            return Ok(Outcome::Defined(vec![]));
        }
        self.with_parser(entry, |parser| views::verdict(parser, entry)).map(Outcome::Shown)
    }

    fn view(&self, kind: ViewKind, argument: Snippet, context: &mut Context) -> Result<View> {
        if kind != ViewKind::Grammar {
            return self.with_parser(argument, |parser| views::view(kind, parser, argument, context.host));
        }
        // The report helps most with a grammar that cannot parse yet.
        let grammar = self.notebook.grammar()?;
        self.notebook.mark_used();
        reports::report(&grammar)
    }

    fn steps(&self, word: Snippet, _: &mut Context) -> Result<Steps> {
        self.with_parser(word, |parser| derivation::steps(&parser.grammar, &parser.parse(word, 1)?))
    }

    fn choices(&self, form: Snippet, _: &mut Context) -> Result<Option<Vec<Step>>> {
        derivation::choices(&*self.notebook.grammar()?, form)
    }

    fn normalise(&self, form: Snippet, _: &Library) -> Result<String> {
        derivation::normalise(&*self.notebook.grammar()?, form)
    }

    fn detours(&self, form: Snippet, _: &mut Context) -> Result<Vec<Detour>> {
        derivation::detours(&*self.notebook.grammar()?, form)
    }

    fn forget_loaded(&mut self) {
        self.notebook.forget_loaded();
    }

    fn definitions(&self, _: &Library) -> Vec<Text> {
        self.notebook.grammar().map(|grammar| print::rules(&grammar)).unwrap_or_default()
    }

    fn describe(&self, name: &str, _: &Context) -> Option<Vec<Text>> {
        let own = self.notebook.grammar().ok().and_then(|grammar| reports::describe(&grammar, name));
        own.or_else(|| algebra::shipped_source(name))
    }

    fn names(&self, _: &Library) -> Vec<String> {
        let mut names = ["algebra", "where", "start", "nat", "id"].map(str::to_owned).to_vec();
        if let Ok(grammar) = self.notebook.grammar() {
            names.extend(grammar.nonterminals.iter().map(|one| one.bare_name().to_owned()));
            names.extend(grammar.operations().map(|production| production.label.to_string()));
            names.extend(keywords(&grammar));
        }
        names
    }

    fn roles(&self, text: &str) -> Vec<(Range<usize>, Role)> {
        if entries::is_algebra(text) {
            return semlab_syntax::lexing::roles(text, &semlab_syntax::lambda::DIALECT);
        }
        entries::roles(text)
    }
}

impl Grammars {
    /// Gives what `entry` defines, or `None` if it is a word.
    fn define(&mut self, entry: Snippet, context: &Context) -> Result<Option<Vec<String>>> {
        if entry.text.is_empty() {
            return Ok(Some(vec![]));
        }
        let defined = if let Some(rule) = parser::rule(entry)?.filter(|rule| !self.is_word(rule, entry)) {
            self.notebook.add_rule(rule, context)?
        } else if let Some(name) = parser::start(entry).filter(|name| self.notebook.defines(name)) {
            self.notebook.set_start(name, context)?
        } else if let Some(alternatives) = parser::continuation(entry)?.filter(|_| self.can_continue(entry)) {
            self.notebook.extend_last_rule(alternatives, context)?
        } else {
            return Ok(None);
        };
        Ok(Some(vec![defined]))
    }

    /// At the prompt more rules may follow, but those of a file should make a language.
    fn warn_if_unusable(&self, context: &mut Context) -> Result<()> {
        let grammar = self.notebook.grammar()?;
        if let Err(mut flaw) = grammar.check_usable() {
            flaw.kind = Kind::Warning;
            context.host.report(flaw);
        }
        Ok(())
    }

    /// `a -> b` looks like a rule, but is a word of a grammar that has the arrow as a terminal.
    fn is_word(&self, rule: &Rule, entry: Snippet) -> bool {
        let is_plain = rule.arrow == "→" && rule.head.kind == PieceKind::Letters;
        let Some(parser) = self.notebook.parser_with_terminal("->").filter(|_| is_plain) else {
            return false;
        };
        let is_likely = parser.grammar.arrow != rule.arrow && parser.known_tokens(entry).is_ok();
        !self.notebook.defines(&rule.head.text) && (is_likely || parser.parse(entry, 1).is_ok())
    }

    /// Whether an entry that opens with `|` or `>` goes on with the last rule. `|x|` may be a word.
    fn can_continue(&self, entry: Snippet) -> bool {
        let sign = ["|", ">"].into_iter().find(|sign| entry.text.starts_with(sign));
        match sign.and_then(|sign| self.notebook.parser_with_terminal(sign)) {
            Some(parser) => !self.notebook.is_used() && parser.parse(entry, 1).is_err(),
            None => !self.notebook.is_empty(),
        }
    }

    /// Does `work` on a word. That a word is not in the language is an answer, and does not spoil its file.
    fn with_parser<T>(&self, word: Snippet, work: impl FnOnce(&WordParser) -> Result<T>) -> Result<T> {
        let parser = self.notebook.parser().map_err(|error| with_rule_hint(error, word))?;
        self.notebook.mark_used();
        work(&parser).map_err(|mut error| {
            if !error.is_syntax() {
                return error;
            }
            error.kind = Kind::Error;
            with_rule_hint(with_start_hint(error, &parser.grammar, word), word)
        })
    }
}

fn keywords(grammar: &Grammar) -> impl Iterator<Item = String> {
    let words = grammar.terminals.iter().filter(|terminal| terminal.text.chars().all(char::is_alphabetic));
    words.map(|terminal| terminal.text.to_string())
}
