//! Two ways to write many alternatives at once: `0 | ... | 9` and `[ci] <digit> → i, i = 0, 9`.

use super::ast::{Alternative, Label, Piece, PieceKind};
use crate::{Diagnostic, Result, Span};

const LONGEST_RANGE: u32 = 10_000;

pub(super) fn expand(written: Vec<Alternative>) -> Result<Vec<Alternative>> {
    let mut expanded: Vec<Alternative> = Vec::new();
    let mut written = written.into_iter();
    while let Some(alternative) = written.next() {
        if is_ellipsis(&alternative) {
            let ends = expanded.pop().zip(written.next());
            let (first, last) = ends.ok_or_else(|| bad_range(alternative.span))?;
            expanded.extend(range(first, &last)?);
        } else {
            match instances(&alternative)? {
                Some(instances) => expanded.extend(instances),
                None => expanded.push(alternative),
            }
        }
    }
    Ok(expanded)
}

fn is_ellipsis(alternative: &Alternative) -> bool {
    alternative.pieces.iter().all(|piece| piece.kind == PieceKind::Signs)
        && matches!(&*alternative.spelling(), "..." | "…" | "⋯" | "···")
}

fn range(first: Alternative, last: &Alternative) -> Result<Vec<Alternative>> {
    let span = first.span.to(last.span);
    let ([from], [to]) = (&first.pieces[..], &last.pieces[..]) else { return Err(bad_range(span)) };
    let terminal = |text: String| vec![Piece { kind: PieceKind::Quoted, text: text.into(), span }];
    let mut alternatives: Vec<Alternative> = between(&from.text, &to.text, span)?
        .into_iter()
        .map(|text| Alternative { pieces: terminal(text), span, ..Alternative::default() })
        .collect();
    if let Some(lowest) = alternatives.first_mut() {
        *lowest = Alternative { pieces: std::mem::take(&mut lowest.pieces), ..first };
    }
    Ok(alternatives)
}

/// The numbers or the characters from one to the other.
fn between(from: &str, to: &str, span: Span) -> Result<Vec<String>> {
    let checked = |low: u32, high: u32| match high.checked_sub(low) {
        Some(0..LONGEST_RANGE) => Ok(low..=high),
        Some(_) => Err(Diagnostic::syntax(format!("a range has at most {LONGEST_RANGE} alternatives"))
            .at(span, "this one has more")
            .hint("`nat` matches any number")),
        None => Err(bad_range(span)),
    };
    if let (Ok(low), Ok(high)) = (from.parse::<u32>(), to.parse::<u32>()) {
        return Ok(checked(low, high)?.map(|number| number.to_string()).collect());
    }
    match (from.parse::<char>(), to.parse::<char>()) {
        (Ok(low), Ok(high)) if low.is_numeric() == high.is_numeric() => {
            Ok(checked(low.into(), high.into())?.filter_map(char::from_u32).map(String::from).collect())
        }
        _ => Err(bad_range(span)),
    }
}

fn bad_range(span: Span) -> Diagnostic {
    Diagnostic::syntax("expected a character or a number on each side of `...`, the smaller one first")
        .at(span, "this is no range")
        .hint("write `0 | ... | 9` or `a | ... | z`; in quotes, \"...\" is a terminal")
}

/// The alternatives that `i, i = 0, 9` stands for. A label that ends in `i` is filled in too.
fn instances(schema: &Alternative) -> Result<Option<Vec<Alternative>>> {
    let [body, comma, index, equals, from, dots, to] = &schema.pieces[..] else { return Ok(None) };
    let is_number = |piece: &Piece| piece.text.parse::<u32>().is_ok();
    let is_schema = body.text == index.text
        && index.kind == PieceKind::Letters
        && (&*comma.text, &*equals.text) == (",", "=")
        && matches!(&*dots.text, "," | ".." | "..." | "…")
        && is_number(from)
        && is_number(to);
    if !is_schema {
        return Ok(None);
    }
    let instance = |number: String| Alternative {
        shared_label: schema.shared_label.as_ref().map(|label| Label {
            name: format!("{}{number}", label.name.strip_suffix(&*index.text).unwrap_or(&label.name)).into(),
            span: label.span,
        }),
        pieces: vec![Piece { kind: PieceKind::Quoted, text: number.into(), span: body.span }],
        span: schema.span,
        ..Alternative::default()
    };
    Ok(Some(between(&from.text, &to.text, schema.span)?.into_iter().map(instance).collect()))
}
