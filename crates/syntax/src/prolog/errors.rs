//! The words of a syntax error, and guesses at what was meant.

use super::ast::Sentence;
use super::lexer::{Lexeme, Token};
use super::operators::{Fixity, Notation};
use crate::diagnostic::{Diagnostic, Kind, Result, shortened};
use crate::{Snippet, Span};
use std::ops::Range;

/// The place at which the parser is stuck.
pub(super) struct Mistake<'a> {
    pub source: Snippet<'a>,
    pub notation: &'a Notation,
    pub before: &'a [Lexeme],
    pub after: &'a [Lexeme],
    /// The innermost bracket that is open.
    pub open: Option<Span>,
}

impl Mistake<'_> {
    pub fn report(&self, expected: &str) -> Diagnostic {
        let previous = self.before.last();
        let Some(found) = self.after.first() else {
            let report =
                Diagnostic::new(Kind::Incomplete, format!("expected {expected}, but the entry ends"));
            return self.with_causes(
                report.at(previous.map_or(self.source.span(), |last| last.span), "more must follow this"),
            );
        };
        if let Some(previous) = previous
            && self.open.is_none()
            && self.source.text[previous.bytes.end..found.bytes.start].contains('\n')
            && !matches!(found.token, Token::FullStop | Token::Punctuation(')' | ']' | '}' | ','))
        {
            let is_indented = !self.source.text[..found.bytes.start].ends_with('\n');
            return self.with_causes(missing_full_stop(previous.span, is_indented));
        }
        let message = format!("expected {expected}, found `{}`", shortened(self.spelling(found), 40));
        let mut report = Diagnostic::syntax(message).at(found.span, "this cannot come here");
        report.hints.extend(previous.and_then(|previous| self.hint(previous, found)));
        self.with_causes(report)
    }

    fn spelling(&self, lexeme: &Lexeme) -> &str {
        &self.source.text[lexeme.bytes.clone()]
    }

    /// Points also at what, further back, may be the real mistake.
    fn with_causes(&self, report: Diagnostic) -> Diagnostic {
        let report = with_runaway_quote(report, self.source, self.before);
        let is_at_end = self
            .after
            .first()
            .is_none_or(|found| matches!(found.token, Token::FullStop | Token::Punctuation(')' | ']' | '}')));
        match self.open.filter(|open| is_at_end && report.labels.iter().all(|(span, _)| span != open)) {
            Some(open) => report.at(open, "this bracket is still open"),
            None => report,
        }
    }

    fn hint(&self, previous: &Lexeme, found: &Lexeme) -> Option<String> {
        let hint = match (&previous.token, self.spelling(found)) {
            (Token::Variable(_), "(") => {
                "a name starts in lower case; to call a variable, write `call(P, X)`"
            }
            (Token::Atom(_) | Token::QuotedAtom(_), "(") => "no space may stand between a name and its `(`",
            (Token::Punctuation('('), ")") => "a predicate with no arguments has no brackets",
            (Token::Punctuation(','), ".") => "the last goal has no comma after it",
            (_, ".") if found.token != Token::FullStop => "a full stop needs a space or a new line after it",
            (_, "<=") => "`=<` is less than or equal",
            (_, "=>") => "`>=` is greater than or equal, and `->` is if-then",
            (_, "!" | "/=" | "<>")
                if self.after.get(1).is_some_and(|next| next.touches) || self.spelling(found) != "!" =>
            {
                "`\\=` says that terms do not unify, and `=\\=` that numbers differ"
            }
            (_, "&" | "&&" | "and") => "`,` is and",
            (_, "or") => "`;` is or",
            (_, "<-" | "if") => "a rule is written `head :- body.`",
            (_, "#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" | "ins") => {
                "there are no constraints over integers: use `is` and `between/3`"
            }
            (Token::Atom(name), _) if &**name == "not" => "negation is written `\\+ goal` or `not(goal)`",
            (Token::Atom(name), _) if matches!(&**name, "--" | "//" | "#") => "a comment starts with `%`",
            (_, name)
                if self.notation.operator(name, Fixity::Infix).is_some() && name != "," && name != "|" =>
            {
                return Some(format!(
                    "`{name}` cannot take the operation before it as its operand without brackets"
                ));
            }
            (_, name)
                if matches!(found.token, Token::Atom(_))
                    && !self.after.get(1).is_some_and(|next| next.touches) =>
            {
                return Some(format!(
                    "a comma may be missing; to make an operator, `:- op(700, xfx, {}).`",
                    shortened(name, 40)
                ));
            }
            _ => return None,
        };
        Some(hint.to_owned())
    }
}

/// A quote that runs over the end of its line puts the error further on, so this points back at it.
pub(super) fn with_runaway_quote(report: Diagnostic, source: Snippet, before: &[Lexeme]) -> Diagnostic {
    let first_line = |quoted: &Lexeme| {
        let Range { start, end } = quoted.bytes;
        source.text[start..end].find('\n').map(|length| start..start + length)
    };
    match before.iter().find_map(first_line) {
        Some(bytes) => report.at(source.span_of(bytes), "this quote is not closed on its line"),
        None => report,
    }
}

fn missing_full_stop(last: Span, may_be_comma: bool) -> Diagnostic {
    let expected = if may_be_comma { "`,` before the next goal, or a full stop" } else { "a full stop" };
    Diagnostic::syntax(format!("expected {expected} `.` at the end of this clause"))
        .at(last, "it is missing after this")
}

impl Sentence {
    pub fn require_full_stop(&self) -> Result<()> {
        self.unfinished.map_or(Ok(()), |last| Err(missing_full_stop(last, false)))
    }
}
