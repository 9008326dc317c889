//! The likely cause of a syntax error, guessed from the tokens around it.

use super::input::Wanted;
use super::report::Scene;
use crate::lambda::lexer::{Token, Word, is_constructor};

impl Scene<'_> {
    pub fn indentation(&self, found: &Word) -> Option<String> {
        let earlier_lines = self.before.iter().rposition(|word| word.line < found.line)?;
        let (above, line) = self.before.split_at(earlier_lines + 1);
        let last = above.last()?;
        if last.token == Token::Close && line.is_empty() {
            let (keyword, first) = open_block(&above[..earlier_lines])?;
            return Some(format!(
                "the indentation ends the `{}` block above; to stay in it, start this line in column {}",
                keyword.token,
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

    pub fn slip(&self, found: &Word) -> Option<String> {
        let previous = self.before.iter().rev().map(|word| &word.token).find(|token| !token.is_layout());
        let has = |spelling| self.item().any(|token| token.reserved() == spelling);
        let hint = match (previous.map_or("", Token::reserved), found.token.reserved()) {
            ("\\", "case") => "write `\\x -> case x of ...`",
            ("if", "|") => "guards belong to an equation or to an alternative of a `case`",
            (keyword @ ("type" | "data" | "newtype" | "module" | "import"), "=")
            | (_, keyword @ ("type" | "data" | "newtype" | "module" | "import")) => {
                return Some(format!("`{keyword}` is a keyword, and cannot be the name of anything"));
            }
            (_, "=") => self.stray_equals(),
            (_, "|") if has("=") && !has("[") => {
                "guards come before the `=`, as in `f x | x > 0 = 1`; \"or\" is `||`"
            }
            (_, "->") if self.item().any(|token| token.is_operator(":")) => {
                "a signature has two colons: `f :: a -> b`"
            }
            (_, "->") if self.wants(Wanted::Token("=")) => {
                "a function is `\\x -> e`, and an equation is `f x = e`"
            }
            (_, "=>") => "a function is written `\\x -> e`",
            (_, "<-") if self.block_keyword() == "let" => {
                "write `x <- action` with no `let`, or `let x = value`"
            }
            (_, "<-") => {
                "`<-` belongs in a `do` block or a comprehension; \"less than minus\" needs a space: `< -`"
            }
            (_, "!") => "\"not\" is written `not`",
            (_, "_") => "`_` can only be a pattern",
            (_, "`") => "backticks go on both sides of one name, as in 7 `div` 2",
            (_, "..") => "a range has square brackets, as in `[1 .. 9]`",
            (_, keyword @ ("if" | "let" | "case")) if previous.is_some_and(Token::can_end) => {
                return Some(format!("as an argument, this `{keyword}` needs brackets around it"));
            }
            (_, "where") if has("data") => "list the constructors after `=`, as in `data T = A | B Int`",
            (_, "where") => "`where` follows an equation; inside an expression, use `let`",
            (_, ";") if !self.wants(Wanted::Token("else")) && previous.is_some_and(Token::can_end) => {
                "to run one action after another, write `do { a; b }`"
            }
            _ => return None,
        };
        Some(hint.to_owned())
    }

    fn stray_equals(&self) -> &'static str {
        let is_head =
            self.item().all(|token| matches!(token.reserved(), "" | "(" | ")" | "[" | "]" | "," | "_" | "@"));
        let has_operator = |is_wanted: fn(&str) -> bool| {
            self.item().any(|token| matches!(token, Token::Operator(name, _) if is_wanted(name)))
        };
        if self.wants(Wanted::Token("->")) {
            "an alternative of a `case` has `->`, not `=`"
        } else if is_head && self.block_keyword() == "do" {
            "in a `do` block a definition needs `let`, as in `let x = 1`"
        } else if is_head && has_operator(|name| !is_constructor(name)) {
            "a pattern holds only constructors, variables and literals: it cannot compute; `==` compares two values"
        } else if is_head && has_operator(is_constructor) {
            "a pattern with parts needs brackets around it, as in `f (x:xs) = ...`"
        } else {
            "`==` compares two values; `=` defines a name, after the name and its patterns, or in a `let`"
        }
    }

    pub fn other_language(&self) -> Option<&'static str> {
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

    /// What has been read of the statement, equation or alternative in hand, backwards.
    fn item(&self) -> impl Iterator<Item = &Token> {
        let tokens = self.before.iter().rev().map(|word| &word.token);
        tokens.take_while(|token| !matches!(token, Token::Open | Token::Next | Token::Reserved("{" | ";")))
    }

    fn block_keyword(&self) -> &'static str {
        open_block(self.before).map_or("", |(keyword, _)| keyword.token.reserved())
    }
}

/// The keyword and the first token of the innermost block that is open at the end of `words`.
fn open_block(words: &[Word]) -> Option<(&Word, &Word)> {
    let mut depth = 0;
    let open = words.iter().rposition(|word| {
        depth += match word.token {
            Token::Close | Token::Reserved("}") => 1,
            Token::Open | Token::Reserved("{") => -1,
            _ => 0,
        };
        depth < 0
    })?;
    Some((words[..open].last()?, words.get(open + 1)?))
}
