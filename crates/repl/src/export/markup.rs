//! What the documents share: the colours of roles, and text made safe for XML.

use semlab_syntax::text::Piece;
use semlab_syntax::{Role, Text};

pub const INK: &str = "1F2328";
pub const STROKE: &str = "6E7781";
pub const REDEX: &str = "FFE9A8";

pub struct Tint {
    pub role: Role,
    pub name: &'static str,
    pub on_light: &'static str,
    pub on_dark: &'static str,
}

/// The roles that are not written in plain ink.
pub const TINTS: [Tint; 8] = [
    Tint { role: Role::Keyword, name: "keyword", on_light: "8250DF", on_dark: "D2A8FF" },
    Tint { role: Role::Constructor, name: "constructor", on_light: "0550AE", on_dark: "79C0FF" },
    Tint { role: Role::Number, name: "number", on_light: "096B72", on_dark: "76E3EA" },
    Tint { role: Role::Quoted, name: "quoted", on_light: "116329", on_dark: "7EE787" },
    Tint { role: Role::Operator, name: "operator", on_light: "953800", on_dark: "FFA657" },
    Tint { role: Role::Comment, name: "comment", on_light: "656D76", on_dark: "9198A1" },
    Tint { role: Role::Good, name: "good", on_light: "116329", on_dark: "7EE787" },
    Tint { role: Role::Bad, name: "bad", on_light: "CF222E", on_dark: "FF7B72" },
];

pub fn tint(role: Role) -> Option<&'static Tint> {
    TINTS.iter().find(|tint| tint.role == role)
}

/// The stretches of `text` that are focused, or not, throughout.
pub fn stretches(text: &Text) -> impl Iterator<Item = (bool, &[Piece])> {
    text.pieces.chunk_by(|left, right| left.focused == right.focused).map(|run| (run[0].focused, run))
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
