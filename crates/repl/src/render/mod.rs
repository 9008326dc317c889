//! Views on a terminal and as JSON.
//!
//! A view is first made safe to show (`prepare`), then laid out on a grid (`layout`), then painted
//! (`terminal`). The exports share the first two stages.

pub mod ascii;
mod colors;
mod json;
pub mod layout;
pub mod prepare;
mod terminal;
#[cfg(test)]
mod tests;

pub use json::json;
pub use terminal::paint;

use semlab_semantics::view::View;
use semlab_syntax::Text;

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub color: bool,
    pub ascii: bool,
    /// In columns. `usize::MAX` where lines may be of any length, as in a pipe.
    pub width: usize,
}

/// One line, in the colours of its roles.
pub fn text(text: &Text, style: &Style) -> String {
    colors::painted(&prepare::line(text, style), style)
}

/// Text that has no roles, such as a result. It keeps its line ends and tabs.
pub fn plain(text: &str, style: &Style) -> String {
    let visible = prepare::visible(text, &['\n', '\t']);
    if style.ascii { ascii::fold_outside_quotes(&visible) } else { visible }
}

/// The lines that show a view, without line ends.
pub fn view(view: &View, style: &Style) -> Vec<String> {
    paint(&layout::view(&prepare::view(view, style), style), style)
}
