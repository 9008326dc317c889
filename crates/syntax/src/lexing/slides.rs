//! The characters that text pasted from slides has in place of ASCII.

/// The ASCII spelling of a symbol.
pub fn spelling(c: char) -> Option<&'static str> {
    Some(match c {
        'λ' => "\\",
        '→' | '⟶' => "->",
        '←' | '⟵' => "<-",
        '⇒' => "=>",
        '⟹' => "==>",
        '−' | '–' | '‐' | '‑' => "-",
        '×' | '·' | '⋅' | '∗' => "*",
        '÷' => "/",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "/=",
        '≡' => "==",
        '∧' => "&&",
        '∨' => "||",
        '¬' => "not",
        '∘' => ".",
        '∷' => "::",
        '≔' => ":=",
        '∀' => "forall",
        '∃' => "exists",
        '…' => "..",
        _ => return None,
    })
}

pub fn is_dash(c: char) -> bool {
    matches!(c, '-' | '−' | '–' | '‐' | '‑' | '—')
}

pub fn undashed(c: char) -> char {
    if is_dash(c) { '-' } else { c }
}

/// Zero-width spaces, and a byte-order mark in the middle of a text.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

pub fn is_space(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}
