//! Entries and diagnostics as JSON.

use super::Capture;
use crate::sources::Sources;
use semlab_syntax::diagnostic::Kind;
use semlab_syntax::{Diagnostic, Span};
use serde_json::{Value, json};

pub fn entry(text: &str, language: &str, effect: &str, capture: &Capture, sources: &Sources) -> Value {
    json!({
        "entry": text,
        "language": language,
        "effect": effect,
        "ok": capture.diagnostics.iter().all(|diagnostic| diagnostic.kind == Kind::Warning),
        "output": capture.output.lines().collect::<Vec<_>>(),
        "diagnostics": capture.diagnostics.iter().map(|each| diagnostic(each, sources)).collect::<Vec<_>>(),
        "views": capture.views,
    })
}

fn diagnostic(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let kind = match diagnostic.kind {
        Kind::Error => "error",
        Kind::Warning => "warning",
        Kind::Syntax | Kind::Incomplete => "syntax",
        Kind::Limit(_) => "limit",
        Kind::Interrupted => "interrupted",
        Kind::Lacks(_) => "effect",
    };
    let places = diagnostic.labels.iter().filter_map(|(span, label)| place(*span, label, sources));
    json!({
        "severity": if diagnostic.kind == Kind::Warning { "warning" } else { "error" },
        "kind": kind,
        "message": diagnostic.message,
        "places": places.collect::<Vec<_>>(),
        "hints": diagnostic.hints,
    })
}

fn place(span: Span, label: &str, sources: &Sources) -> Option<Value> {
    let source = sources.holding(span)?;
    let bytes = source.bytes(span);
    let (start, end) = (source.position(bytes.start), source.position(bytes.end));
    Some(json!({
        "file": source.name,
        "line": start.line,
        "column": start.column,
        "end_line": end.line,
        "end_column": end.column,
        "label": label,
    }))
}
