//! Transcripts: entries with what they print. `:save` writes them, and `semlab check` replays them.

mod check;
mod compare;
mod journal;
mod read;
mod replay;

pub use check::check;
pub use journal::Journal;

/// What a line starts with says what it is. A line with none of these is printed output.
mod mark {
    pub const TITLE: &str = "# ";
    pub const FILE: &str = "@ ";
    pub const ENTRY: &str = "> ";
    pub const MORE: &str = "| ";
    pub const LITERAL: &str = "= ";
    pub const DIAGNOSTIC: &str = "! ";
    pub const ALL: [&str; 6] = [TITLE, FILE, ENTRY, MORE, LITERAL, DIAGNOSTIC];
}

/// Stands for any text, and alone on a line for any lines.
const ANYTHING: &str = "...";

/// The file of a case that its programs read as their input.
const INPUT_FILE: &str = "stdin";
