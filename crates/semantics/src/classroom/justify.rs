//! `:justify a => b => c`: the rule of each step, up to the first that is wrong.

use super::{Exercise, Verdict};
use crate::context::Context;
use crate::language::Language;
use crate::view::{Step, View};
use semlab_syntax::diagnostic::counted;
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text};
use std::ops::Range;

pub fn justify(language: &dyn Language, chain: Snippet, context: &mut Context) -> Result<View> {
    let (start, rest) = terms(chain)?;
    let mut exercise = Exercise::new(language, start, context)?;
    let mut lines = Vec::new();
    for (index, term) in rest.iter().enumerate() {
        let verdict = exercise.attempt(*term, context)?;
        lines.push(Text::from(format!("step {}: ", index + 1)).then(verdict.text()));
        if let Verdict::Wrong(_) = verdict {
            let expected = exercise.expected(context)?;
            lines.extend(correction(exercise.present(), &expected));
            return Ok(View::Lines(lines));
        }
    }
    let is_over = exercise.expected(context)?.is_empty();
    let whole = if exercise.run().is_derivation() { "derivation" } else { "run" };
    let end = if is_over { "ends here" } else { "goes on" };
    lines.push(
        Text::of(Role::Good, format!("{} right", counted(rest.len(), "step")))
            .then(format!(", and the {whole} {end}")),
    );
    Ok(View::Lines(lines))
}

/// The term before a wrong step, and each that would have been right.
fn correction(from: &Step, expected: &[Step]) -> Vec<Text> {
    let Some(widest) = expected.iter().map(|step| step.term.width()).max() else { return vec![] };
    let line = |label: &str, step: &Step, rule: &str| {
        let term = step.term.clone().then(" ".repeat(widest.saturating_sub(step.term.width())));
        let parts = [term, Text::of(Role::Keyword, rule), step.state.join(", ").into()];
        let parts = parts.into_iter().filter(|part| !part.is_empty());
        Text::of(Role::Comment, format!("  {label:10}")).then(Text::join(parts, "  "))
    };
    let labels = std::iter::once("expected").chain(std::iter::repeat("or"));
    let right = labels.zip(expected).map(|(label, step)| line(label, step, &step.rule));
    std::iter::once(line("from", from, "")).chain(right).collect()
}

/// The first term, and those that follow it.
fn terms(chain: Snippet) -> Result<(Snippet, Vec<Snippet>)> {
    let (mut arrows, thin_arrows) = arrows(chain.text);
    if arrows.is_empty() {
        arrows = thin_arrows;
    }
    let example = "write the terms with `=>` between them, as in `:justify (1 + 2) * 3 => 3 * 3 => 9`";
    let Some(first) = arrows.first() else {
        return Err(Diagnostic::syntax("expected `=>` and a next term")
            .at(chain.span(), "one term")
            .hint(example));
    };
    let term = |bytes: Range<usize>, arrow: &Range<usize>, side| match chain.slice(bytes).trim() {
        term if term.text.is_empty() => {
            let missing = Diagnostic::syntax(format!("expected a term {side} the arrow"));
            Err(missing.at(chain.span_of(arrow.clone()), "this arrow").hint(example))
        }
        term => Ok(term),
    };
    let ends = arrows.iter().skip(1).map(|next| next.start).chain([chain.text.len()]);
    let rest = arrows.iter().zip(ends).map(|(arrow, end)| term(arrow.end..end, arrow, "after"));
    Ok((term(0..first.start, first, "before")?, rest.collect::<Result<_>>()?))
}

/// The places of `=>`, and of each `->` that is no part of a term: not in brackets, a `λ` or a `case`.
fn arrows(text: &str) -> (Vec<Range<usize>>, Vec<Range<usize>>) {
    let (mut thick, mut thin) = (Vec::new(), Vec::new());
    let (mut at, mut depth, mut term_wants_arrow) = (0, 0usize, false);
    while let Some(first) = text[at..].chars().next() {
        let (before, rest) = text.split_at(at);
        let mut length = first.len_utf8();
        if let Some(arrow) = arrow_length(before, rest, &["=>", "⇒"]) {
            length = arrow;
            thick.push(at..at + length);
        } else if let Some(arrow) = arrow_length(before, rest, &["->", "→", "⟶"]) {
            length = arrow;
            if !std::mem::take(&mut term_wants_arrow) && depth == 0 {
                thin.push(at..at + length);
            }
        } else {
            match first {
                '"' => length = string_length(rest),
                '\'' if rest.starts_with("'\"'") => length = 3,
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                '\\' | 'λ' => term_wants_arrow = true,
                ' ' if before.ends_with(" of") && !rest.trim_start().starts_with('{') => {
                    term_wants_arrow = true
                }
                '.' => term_wants_arrow = false,
                _ => {}
            }
        }
        at += length;
    }
    (thick, thin)
}

/// An arrow inside a longer operator, such as `==>` or `>=>`, is none. One may carry a rule's letter: `→β`.
fn arrow_length(before: &str, rest: &str, spellings: &[&str]) -> Option<usize> {
    let after = spellings.iter().find_map(|arrow| rest.strip_prefix(arrow))?;
    let is_alone = !before.ends_with(['=', '<', '>']) && !after.starts_with(['=', '>']);
    let after = ["α ", "β ", "δ "].iter().find_map(|letter| after.strip_prefix(letter)).unwrap_or(after);
    is_alone.then_some(rest.len() - after.len())
}

/// With its quotes, or to the end of the text.
fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let closing = text.find(|c| {
        let was_escaped = std::mem::take(&mut is_escaped);
        is_escaped = c == '\\' && !was_escaped;
        c == '"' && !was_escaped
    });
    closing.map_or(text.len(), |quote| quote + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(chain: &str) -> Vec<&str> {
        let (start, rest) = terms(Snippet::unplaced(chain)).expect("a chain of terms");
        [start].iter().chain(&rest).map(|term| term.text).collect()
    }

    #[test]
    fn operators_and_strings_hold_no_arrows() {
        assert_eq!(cut(r#"a ==> b >=> c=>"\"=>" >= '"' ⇒ d"#), ["a ==> b >=> c", r#""\"=>" >= '"'"#, "d"]);
    }

    #[test]
    fn a_thin_arrow_separates_only_where_no_term_wants_it() {
        assert_eq!(cut(r"(\x -> x) a →β \y → y -> λz. z → b"), [r"(\x -> x) a", r"\y → y", "λz. z", "b"]);
        assert_eq!(cut("case 1 of n -> n → 1"), ["case 1 of n -> n", "1"]);
        assert_eq!(cut("a -> b => c"), ["a -> b", "c"]);
    }
}
