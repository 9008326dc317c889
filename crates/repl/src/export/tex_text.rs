//! Text for pdflatex, which gives some ASCII characters a meaning and knows little of Unicode.

use super::markup::{stretches, tint};
use crate::render::ascii;
use semlab_syntax::Text;
use semlab_syntax::text::Piece;

/// In the typewriter font, with its colours and its redex.
pub fn code(text: &Text) -> String {
    let piece = |piece: &Piece| match tint(piece.role) {
        Some(tint) => format!("\\textcolor{{{}}}{{{}}}", tint.name, escape(&piece.text)),
        None => escape(&piece.text),
    };
    let stretch = |(is_focused, pieces): (bool, &[Piece])| {
        let words: String = pieces.iter().map(piece).collect();
        if is_focused { format!("\\redex{{{words}}}") } else { words }
    };
    format!("\\texttt{{{}}}", stretches(text).map(stretch).collect::<String>())
}

pub fn escape(text: &str) -> String {
    text.chars().map(character).collect()
}

fn character(c: char) -> String {
    if let Some(name) = text_command(c) {
        return format!("\\{name}{{}}");
    }
    if let Some(name) = math_command(c).or_else(|| ascii::greek_name(c)) {
        return format!("\\ensuremath{{\\{name}}}");
    }
    match c {
        ' ' | '{' | '}' | '$' | '&' | '#' | '%' | '_' => format!("\\{c}"),
        // Two of these would be joined into one sign.
        '-' | '<' | '>' | ',' => format!("{c}{{}}"),
        '₀'..='₉' => format!("\\textsubscript{{{}}}", ascii::fold(&c.to_string())),
        _ if c.is_ascii() || is_in_font(c) => c.to_string(),
        _ => match ascii::fold(&c.to_string()) {
            spelling if spelling.is_ascii() => escape(&spelling),
            _ => format!("\\fbox{{\\tiny\\strut U+{:04X}}}", u32::from(c)),
        },
    }
}

/// The accented letters that the T1 encoding can set.
fn is_in_font(c: char) -> bool {
    ('À'..='ž').contains(&c) && !"ĦħĸĿŀŉŦŧ".contains(c)
}

fn text_command(c: char) -> Option<&'static str> {
    Some(match c {
        '\\' => "textbackslash",
        '^' => "textasciicircum",
        '~' => "textasciitilde",
        '`' => "textasciigrave",
        '\'' => "textquotesingle",
        '"' => "textquotedbl",
        '│' => "strokedown",
        '─' => "strokeacross",
        '├' => "strokefork",
        '└' => "strokelast",
        _ => return None,
    })
}

fn math_command(c: char) -> Option<&'static str> {
    Some(match c {
        'ε' => "varepsilon",
        '→' | '⟶' => "rightarrow",
        '←' | '⟵' => "leftarrow",
        '⇒' | '⟹' => "Rightarrow",
        '⇔' | '⟺' => "Leftrightarrow",
        '⇓' => "Downarrow",
        '⇑' => "Uparrow",
        '↦' => "mapsto",
        '⊢' => "vdash",
        '⊨' => "vDash",
        '⊥' => "bot",
        '⟨' => "langle",
        '⟩' => "rangle",
        '≤' | '⩽' => "leq",
        '≥' | '⩾' => "geq",
        '≠' => "neq",
        '≡' => "equiv",
        '≐' => "doteq",
        '⋖' => "lessdot",
        '⋗' => "gtrdot",
        '∧' => "wedge",
        '∨' => "vee",
        '¬' => "neg",
        '∀' => "forall",
        '∃' => "exists",
        '∈' => "in",
        '∉' => "notin",
        '∪' => "cup",
        '∅' => "emptyset",
        '∞' => "infty",
        '×' => "times",
        '÷' => "div",
        '·' | '⋅' => "cdot",
        '∘' => "circ",
        '•' => "bullet",
        '□' | '◻' => "square",
        '✓' | '✔' => "checkmark",
        '…' | '⋯' => "ldots",
        _ => return None,
    })
}
