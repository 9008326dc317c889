//! The words of a syntax error, and the likely cause.

use super::input::{Stuck, Wanted};
use crate::diagnostic::{Kind, listed, shortened};
use crate::lambda::lexer::{Token, Word};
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
        .hint("for any other class, write plain functions; `show`, `==` and `<` already work on all data")
}

/// The tokens on both sides of the place where the parser stuck.
struct Scene<'a> {
    before: &'a [Word],
    rest: &'a [Word],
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

    fn wants(&self, wanted: Wanted) -> bool {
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

    fn indentation(&self, found: &Word) -> Option<String> {
        let earlier_lines = self.before.iter().rposition(|word| word.line < found.line)?;
        let (above, line) = self.before.split_at(earlier_lines + 1);
        let last = above.last()?;
        if last.token == Token::Close && line.is_empty() {
            let (keyword, first) = closed_block(above)?;
            return Some(format!(
                "the indentation ends the `{}` block above; to stay in it, start this line under `{}`, in column {}",
                keyword.token,
                first.token,
                first.column + 1
            ));
        }
        let starts_item = matches!(found.token.reserved(), "=" | "<-" | "->" | "::" | "let");
        let follows_keyword =
            line.iter().any(|word| matches!(word.token.reserved(), "=" | "if" | "|" | "in"));
        let continues = !matches!(last.token, Token::Open | Token::Next);
        (starts_item && continues && !follows_keyword).then(|| {
            let cause = match line.first().unwrap_or(found).column > self.before[0].column {
                true => "check its indentation: the items of a block start in one column",
                false => "something above is unfinished",
            };
            format!("this line was read as more of the line above; {cause}")
        })
    }

    fn slip(&self, found: &Word) -> Option<String> {
        let previous = self.before.iter().rev().find(|word| !word.token.is_layout()).map(|word| &word.token);
        let hint = match (previous.map_or("", Token::reserved), found.token.reserved()) {
            ("\\", "case") => "write `\\x -> case x of ...`",
            (_, "=") if self.wants(Wanted::Token("->")) => "an alternative of a `case` has `->`, not `=`",
            (_, "=") if previous.is_some_and(|token| token.reserved() == "|" || token.is_operator("!")) => {
                return None;
            }
            (_, "=") => {
                "`==` compares two values; `=` defines a name, after the name and its patterns, or in a `let`"
            }
            (_, "|") if self.before.iter().any(|word| word.token.reserved() == "=") => {
                "guards come before the `=`, as in `f x | x > 0 = 1`; \"or\" is `||`"
            }
            (_, "->") if self.wants(Wanted::Token("=")) => {
                "a function is `\\x -> e`, and an equation is `f x = e`"
            }
            (_, "=>") => "a function is written `\\x -> e`",
            (_, "<-") => {
                "`<-` belongs in a `do` block or a comprehension; \"less than minus\" needs a space: `< -`"
            }
            (_, "!") => "\"not\" is written `not`",
            (_, "_") => "`_` can only be a pattern",
            (_, "`") => "backticks go on both sides of one name, as in 7 `div` 2",
            (_, "..") => "a range has square brackets, as in `[1 .. 9]`",
            (_, "if" | "let" | "case") if self.wanted.len() <= 2 && previous.is_some_and(ends_operand) => {
                return Some(format!("as an argument, this `{}` needs brackets around it", found.token));
            }
            (_, "where") => "`where` follows an equation; inside an expression, use `let`",
            (_, "data" | "type" | "newtype" | "module" | "import") => {
                return Some(format!("`{}` is a keyword, which can only start an entry", found.token));
            }
            (_, ";") if !self.wanted.iter().any(|wanted| matches!(wanted, Wanted::Token("else" | "in"))) => {
                "to run one action after another, write `do { a; b }`"
            }
            _ => return None,
        };
        Some(hint.to_owned())
    }

    fn other_language(&self) -> Option<&'static str> {
        let has = |operator| self.before.iter().chain(self.rest).any(|word| word.token.is_operator(operator));
        if has(":=") {
            Some("`:=` is the assignment of `:lang while`; here a definition is `x = 1`")
        } else if has(":-") || has("?-") {
            Some("this looks like Prolog, which is `:lang prolog`")
        } else if has("::=") {
            Some("this looks like a grammar, which is `:lang grammar`")
        } else {
            None
        }
    }
}

fn ends_operand(token: &Token) -> bool {
    !matches!(token, Token::Operator(..)) && matches!(token.reserved(), "" | ")" | "]")
}

/// The keyword and the first token of the block whose end is the last of `words`.
fn closed_block(words: &[Word]) -> Option<(&Word, &Word)> {
    let mut depth = 0;
    let open = words.iter().rposition(|word| {
        depth += i32::from(word.token == Token::Close) - i32::from(word.token == Token::Open);
        depth == 0
    })?;
    Some((words[..open].last()?, words.get(open + 1).filter(|first| !first.token.is_layout())?))
}
