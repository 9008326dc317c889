//! `:export`: a view as a whole document.

mod dot;
mod html;
mod markup;
mod svg;
#[cfg(test)]
mod tests;
mod tex;
mod tex_text;

use crate::render::{Style, prepare};
use semlab_semantics::view::View;
use semlab_syntax::diagnostic::listed;
use semlab_syntax::{Diagnostic, Result, limits};

type Writer = fn(&View) -> String;

const FORMATS: [(&str, Writer); 4] =
    [("svg", svg::document), ("dot", dot::document), ("tex", tex::document), ("html", html::document)];

/// The contents of a file with this extension, which has no dot.
pub fn document(view: &View, extension: &str) -> Result<String> {
    let attachments = attachments(view);
    if let Some((_, content)) = attachments.iter().find(|(known, _)| known.eq_ignore_ascii_case(extension)) {
        return Ok((*content).to_owned());
    }
    let Some((_, write)) = FORMATS.iter().find(|(known, _)| known.eq_ignore_ascii_case(extension)) else {
        let known = FORMATS.iter().map(|(known, _)| known).chain(attachments.iter().map(|(known, _)| known));
        let known = listed(&known.map(|known| format!("`.{known}`")).collect::<Vec<_>>(), "or");
        let found = if extension.is_empty() { String::new() } else { format!(", not `.{extension}`") };
        return Err(Diagnostic::error(format!("the file's name must end in {known}{found}")));
    };
    let document = write(&prepare::view(view, &page(usize::MAX)));
    limits::poll()?;
    Ok(document)
}

/// A document has the real symbols, whatever the terminal can show.
fn page(width: usize) -> Style {
    Style { color: false, ascii: false, width }
}

fn attachments(view: &View) -> Vec<(&str, &str)> {
    match view {
        View::Attachment { extension, content } => vec![(extension, content)],
        View::Parts(parts) => parts.iter().flat_map(attachments).collect(),
        View::Titled(_, inner) => attachments(inner),
        _ => vec![],
    }
}
