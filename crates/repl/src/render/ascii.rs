//! `--ascii`: the spellings of symbols. A folded term still parses.

use semlab_syntax::lexing::slides;

pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    text.chars().for_each(|c| push(&mut folded, c));
    folded
}

/// String and character literals are the user's, and stay as they are.
pub fn fold_outside_quotes(text: &str) -> String {
    text.split_inclusive('\n').map(fold_line).collect()
}

fn fold_line(mut rest: &str) -> String {
    let mut folded = String::with_capacity(rest.len());
    while let Some(first) = rest.chars().next() {
        let literal = literal_length(rest);
        match literal {
            Some(length) => folded.push_str(&rest[..length]),
            None if first == '"' => return folded + &fold(rest),
            None => push(&mut folded, first),
        }
        rest = &rest[literal.unwrap_or(first.len_utf8())..];
    }
    folded
}

/// The length in bytes of the literal with which `text` starts.
fn literal_length(text: &str) -> Option<usize> {
    let mut chars = text.char_indices();
    match chars.next()?.1 {
        '\'' => chars.nth(1).filter(|(_, c)| *c == '\'').map(|(end, _)| end + 1),
        '"' => loop {
            match chars.next()? {
                (end, '"') => return Some(end + 1),
                (_, '\\') => drop(chars.next()),
                _ => {}
            }
        },
        _ => None,
    }
}

fn push(folded: &mut String, c: char) {
    const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
    if c.is_ascii() {
        folded.push(c);
    } else if let Some(spelling) = spelling(c).or_else(|| greek_name(c)) {
        folded.push_str(spelling);
    } else if let Some(digit) = SUBSCRIPTS.chars().position(|subscript| subscript == c) {
        folded.push_str(&digit.to_string());
    } else {
        folded.push(c);
    }
}

fn spelling(c: char) -> Option<&'static str> {
    Some(match c {
        // A word needs a space before the name that follows it.
        '¬' => "not ",
        '∀' => "forall ",
        '∃' => "exists ",
        '⇓' => "=>",
        '⇑' => "=>!",
        '↦' => "|->",
        '⊢' => "|-",
        '⊨' => "|=",
        '⊥' => "_|_",
        '↑' | '▲' => "^",
        '↓' | '▼' => "v",
        '↔' => "<->",
        '⇔' | '⟺' => "<=>",
        '⟨' | '⋖' | '‹' => "<",
        '⟩' | '⋗' | '›' | '▸' | '▶' | '▷' => ">",
        '⟦' => "[[",
        '⟧' => "]]",
        '≐' | '═' => "=",
        '≟' => "=?",
        '≈' | '∼' => "~",
        '∅' => "{}",
        '∈' => "in",
        '∉' => "not in",
        '∪' => "U",
        '∞' => "inf",
        '□' | '◻' | '∎' => "[]",
        '✓' | '✔' => "ok",
        '✗' | '✘' => "x",
        '•' | '●' => "*",
        '…' | '⋯' => "...",
        '⋮' => ":",
        '′' | '‘' | '’' => "'",
        '“' | '”' => "\"",
        '─' | '—' => "-",
        '│' => "|",
        '└' | '╰' => "`",
        '┌' | '┐' | '┘' | '├' | '┤' | '┬' | '┴' | '┼' | '╭' | '╮' | '╯' => "+",
        _ => return slides::spelling(c),
    })
}

/// The name of a Greek letter, which is also its name in TeX.
pub fn greek_name(c: char) -> Option<&'static str> {
    const LETTERS: &str = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";
    const NAMES: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma \
                         tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega";
    NAMES.split(' ').nth(LETTERS.chars().position(|letter| letter == c)?)
}
