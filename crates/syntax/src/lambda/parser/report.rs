//! The words of a syntax error.

use super::input::{Stuck, Wanted};
use crate::diagnostic::{Kind, listed, shortened};
use crate::lambda::lexer::Word;
use crate::{Diagnostic, Span};

pub fn syntax_error(stuck: Option<&Stuck>, words: &[Word]) -> Diagnostic {
    let (index, wanted) = stuck.map_or((0, &[][..]), |stuck| (stuck.index, &stuck.wanted));
    let (before, rest) = words.split_at(index.min(words.len()));
    let scene = Scene { before, rest, wanted };
    let report = match rest.iter().find(|word| !word.token.is_layout()) {
        None => scene.ends_early(),
        Some(found) if matches!(found.token.reserved(), "class" | "instance") => return no_classes(found),
        Some(found) if rest[0].token.is_layout() && scene.starts_line(found) => scene.line_ends_early(found),
        Some(found) => scene.unexpected(found),
    };
    let report = match scene.unfinished() {
        Some((span, label)) => report.at(span, label),
        None => report,
    };
    match scene.other_language() {
        Some(hint) => report.hint(hint),
        None => report,
    }
}

fn no_classes(keyword: &Word) -> Diagnostic {
    Diagnostic::syntax(format!("`{}` is not supported: `lambda` has no type classes", keyword.token))
        .at(keyword.span, "here")
        .hint("for a monad, write its `return` and `>>=` as plain functions, or under `effect NAME where`")
        .hint("for any other class, drop this line and unindent its equations; `show`, `==` and `<` work on all data without any")
}

/// The tokens on both sides of the place where the parser stuck.
pub struct Scene<'a> {
    pub before: &'a [Word],
    pub rest: &'a [Word],
    wanted: &'a [Wanted],
}

impl Scene<'_> {
    fn expected(&self) -> String {
        let mut phrases = Vec::new();
        for wanted in self.wanted {
            let phrase = match wanted {
                Wanted::Token(spelling) => format!("`{spelling}`"),
                Wanted::Phrase(phrase) => (*phrase).to_owned(),
                Wanted::Unsaid => continue,
            };
            if !phrases.contains(&phrase) {
                phrases.push(phrase);
            }
        }
        // Text such as `f x +` could begin an equation too, but seldom does.
        if self.wants(Wanted::Phrase("an expression")) {
            phrases.retain(|phrase| phrase != "a pattern");
        }
        if phrases.is_empty() || phrases == ["`=`"] && !self.rest.is_empty() {
            phrases.insert(0, "an operator".to_owned());
            phrases.push("the end of the expression".to_owned());
        }
        listed(&phrases, "or")
    }

    pub fn wants(&self, wanted: Wanted) -> bool {
        self.wanted.contains(&wanted)
    }

    fn last_span(&self) -> Span {
        self.before.last().map_or(Span::NOWHERE, |word| word.span)
    }

    fn starts_line(&self, word: &Word) -> bool {
        self.before.last().is_some_and(|previous| previous.line < word.line)
    }

    fn ends_early(&self) -> Diagnostic {
        let report =
            Diagnostic::new(Kind::Incomplete, format!("expected {}, but the entry ends", self.expected()));
        self.with_missing_keyword(report.at(self.last_span(), "more must follow this"))
    }

    fn line_ends_early(&self, next: &Word) -> Diagnostic {
        let report = Diagnostic::syntax(format!("expected {} before the next line", self.expected()))
            .at(self.last_span(), "more must follow this")
            .at(next.span, "by its indentation, this starts something new");
        self.with_missing_keyword(report)
            .hint("a line that continues another must be indented further than it")
    }

    fn unexpected(&self, found: &Word) -> Diagnostic {
        let text = shortened(&found.token.to_string(), 40);
        let report = Diagnostic::syntax(format!("expected {}, found `{text}`", self.expected()))
            .at(found.span, "this cannot come here");
        match self.indentation(found).or_else(|| self.slip(found)) {
            Some(hint) => report.hint(hint),
            None => self.with_missing_keyword(report),
        }
    }

    fn with_missing_keyword(&self, report: Diagnostic) -> Diagnostic {
        let forms = [
            ("then", "the form is `if test then a else b`"),
            ("else", "an `if` always has an `else`; for an action with none, write `when test action`"),
            ("in", "the form is `let x = 1 in x + x`"),
            ("of", "the form is `case e of { Nothing -> a; Just x -> b }`"),
        ];
        match forms.iter().find(|(keyword, _)| self.wants(Wanted::Token(keyword))) {
            Some((_, hint)) => report.hint(*hint),
            None => report,
        }
    }

    /// The bracket or keyword whose other half is missing.
    fn unfinished(&self) -> Option<(Span, String)> {
        let pairs = [
            ("(", ")"),
            ("[", "]"),
            ("{", "}"),
            ("if", "then"),
            ("if", "else"),
            ("let", "in"),
            ("case", "of"),
        ];
        let (opening, closing) = pairs.into_iter().find(|(_, closing)| self.wants(Wanted::Token(closing)))?;
        let mut depth = 0;
        let opener = self.before.iter().rev().find(|word| {
            depth +=
                i32::from(word.token.reserved() == closing) - i32::from(word.token.reserved() == opening);
            depth < 0
        })?;
        (opener.span != self.last_span())
            .then(|| (opener.span, format!("this `{opening}` has no `{closing}` yet")))
    }
}
