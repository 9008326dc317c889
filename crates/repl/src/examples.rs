//! The shipped examples: the files of `examples/`, inside the binary.

pub struct Example {
    pub file: &'static str,
    pub text: &'static str,
}

pub static EXAMPLES: &[Example] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

impl Example {
    pub fn name(&self) -> &'static str {
        self.file.split('.').next().unwrap_or(self.file)
    }

    /// Its first line, without the marks of a comment.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches(['-', '%', ' ']).trim_end()
    }
}

/// With its extension or without.
pub fn named(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name() == name || example.file == name)
}
