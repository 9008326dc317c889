//! The one trait between a language and the shell.

use crate::answer::Answer;
use crate::context::{Context, Outcome, Strategy};
use crate::languages::lambda::Library;
use crate::view::{Detour, Step, Steps, View};
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text};
use std::ops::Range;

/// The views that a language makes itself. Each is the command of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViewKind {
    Tokens,
    Ast,
    Tree,
    Desugar,
    Rpn,
    Depth,
    Steps,
    Derive,
    Compile,
    Exec,
    Type,
    Infer,
    Verify,
    Wp,
    Ski,
    DeBruijn,
    Unify,
    Grammar,
    Table,
    Signature,
    Unleft,
    Words,
}

#[derive(Clone, Copy, Debug)]
pub struct About<'a> {
    pub name: &'a str,
    pub summary: &'a str,
    /// An entry a line, the last of them a program.
    pub example: &'a str,
    /// Besides its name.
    pub extensions: &'a [&'a str],
    /// The default comes first.
    pub strategies: &'a [Strategy],
    pub views: &'a [ViewKind],
    /// Whether its programs run under the effects.
    pub has_effects: bool,
}

/// A language with the definitions made in it. One that fails or is interrupted leaves them as they were.
pub trait Language {
    fn about(&self) -> About<'_>;

    fn fork(&self) -> Box<dyn Language>;

    /// Cuts a file, or a part of one between commands, into entries. It may note what they need in order to
    /// be read, such as fixities.
    fn split<'a>(&mut self, file: Snippet<'a>, library: &mut Library) -> Vec<Snippet<'a>>;

    /// Whether the prompt should ask for another line.
    fn is_incomplete(&self, entry: &str, library: &Library) -> bool;

    /// Makes a definition or runs a program.
    fn enter(&mut self, entry: Snippet, context: &mut Context) -> Result<Outcome>;

    /// Runs a program and changes no definition. For languages with effects or strategies.
    fn run(&self, _program: Snippet, _context: &mut Context) -> Result<Answer> {
        Err(self.lacks("plain runs"))
    }

    /// One of `about().views`.
    fn view(&self, kind: ViewKind, argument: Snippet, context: &mut Context) -> Result<View>;

    /// For `:step`, `:justify`, `:quiz` and `:strategies`. Every term in it can be typed back in.
    fn steps(&self, _program: Snippet, _context: &mut Context) -> Result<Steps> {
        Err(self.lacks("small steps"))
    }

    /// A text that is the same for two terms that differ only in layout and the names of bound variables.
    fn normalise(&self, term: Snippet, _library: &Library) -> Result<String> {
        Ok(term.text.split_whitespace().collect())
    }

    /// The steps from `term` that its strategy does not take.
    fn detours(&self, _term: Snippet, _context: &mut Context) -> Result<Vec<Detour>> {
        Ok(vec![])
    }

    /// Where the user picks the rule, as in a derivation: every step that `term` can make. `:justify` prefers it.
    fn choices(&self, _term: Snippet, _context: &mut Context) -> Result<Option<Vec<Step>>> {
        Ok(None)
    }

    /// Drops the definitions of the previous `:load`.
    fn forget_loaded(&mut self) {}

    /// The user's definitions, for `:env`.
    fn definitions(&self, _library: &Library) -> Vec<Text> {
        vec![]
    }

    /// For `:info`.
    fn describe(&self, _name: &str, _context: &Context) -> Option<Vec<Text>> {
        None
    }

    /// Keywords and the names in scope, for completion.
    fn names(&self, library: &Library) -> Vec<String>;

    /// For highlighting while the user types.
    fn roles(&self, text: &str) -> Vec<(Range<usize>, Role)>;

    fn lacks(&self, what: &str) -> Diagnostic {
        Diagnostic::error(format!("`{}` has no {what}", self.about().name))
    }
}
