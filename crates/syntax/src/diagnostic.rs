//! Errors and warnings, as data.

use crate::Span;

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// What the shell needs to know about a diagnostic besides its words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Error,
    Warning,
    /// Text that cannot be read. A file with one is not loaded.
    Syntax,
    /// A syntax error that more lines could mend.
    Incomplete,
    /// The named limit was reached.
    Limit(&'static str),
    /// Ctrl-C or a timeout.
    Interrupted,
    /// The program asked for the named operation, which the current effect lacks.
    Lacks(String),
}

/// Boxed, so that a `Result` stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details {
    pub kind: Kind,
    pub message: String,
    /// The first is the main place. With none, the shell points at the whole entry.
    pub labels: Vec<(Span, String)>,
    pub hints: Vec<String>,
}

impl Diagnostic {
    pub fn new(kind: Kind, message: impl Into<String>) -> Self {
        Diagnostic(Box::new(Details { kind, message: message.into(), labels: vec![], hints: vec![] }))
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Kind::Error, message)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Kind::Warning, message)
    }

    pub fn syntax(message: impl Into<String>) -> Self {
        Self::new(Kind::Syntax, message)
    }

    pub fn at(mut self, span: Span, label: impl Into<String>) -> Self {
        if !span.is_nowhere() {
            self.labels.push((span, label.into()));
        }
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// Adds "did you mean", if one of `known` is close to `name`.
    pub fn suggest(self, name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        match nearest(name, known) {
            Some(near) => self.hint(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    pub fn is_syntax(&self) -> bool {
        matches!(self.kind, Kind::Syntax | Kind::Incomplete)
    }

    pub fn is_incomplete(&self) -> bool {
        self.kind == Kind::Incomplete
    }
}

impl std::ops::Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl std::ops::DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

/// The known name that `name` is most likely a misspelling of.
pub fn nearest(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    const LONGEST_NAME: usize = 100;
    let length = name.chars().count();
    let allowed = length / 3;
    let lowercase = name.to_lowercase();
    known
        .into_iter()
        .filter(|other| other.as_ref() != name && length <= LONGEST_NAME)
        .filter(|other| other.as_ref().chars().count().abs_diff(length) <= allowed)
        .map(|other| {
            (strsim::osa_distance(&lowercase, &other.as_ref().to_lowercase()), other.as_ref().to_owned())
        })
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, other)| other)
}

/// `a`, `a or b`, `a, b or c`.
pub fn listed(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, [])) => (*last).to_owned(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
        None => String::new(),
    }
}

/// `1 argument`, `2 arguments`.
pub fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// At most `most` characters of `text`, for a message that quotes it.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
