//! Where a session's results and diagnostics go, and where its programs' input comes from.

pub mod input;
mod json;
mod report;
pub mod screen;

use crate::render::{self, Style};
use crate::sources::Sources;
use semlab_semantics::context::Host;
use semlab_semantics::view::View;
use semlab_syntax::diagnostic::Kind;
use semlab_syntax::{Diagnostic, Result, Role, Span, Text, limits};

/// How views are laid out away from a terminal, and so in every transcript.
pub const PLAIN: Style = Style { color: false, ascii: false, width: usize::MAX };

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    /// Nothing is printed: the caller reads the [`Capture`].
    Captured,
}

/// What one entry gave.
#[derive(Default)]
pub struct Capture {
    pub output: String,
    pub diagnostics: Vec<Diagnostic>,
    views: Vec<serde_json::Value>,
}

pub struct Console {
    pub format: Format,
    pub style: Style,
    pub colors_errors: bool,
    pub sources: Sources,
    pub input: input::PipedLines,
    pub at_terminal: bool,
    pub capture: Capture,
    /// The place of a diagnostic that names none.
    pub entry: Span,
    /// While there is one, diagnostics go here and nothing is shown.
    pub muted: Option<Vec<Diagnostic>>,
    pub errors: usize,
    mid_line: bool,
}

impl Console {
    pub fn new(format: Format) -> Console {
        Console {
            format,
            style: PLAIN,
            colors_errors: false,
            sources: Sources::default(),
            input: Default::default(),
            at_terminal: false,
            capture: Capture::default(),
            entry: Span::NOWHERE,
            muted: None,
            errors: 0,
            mid_line: false,
        }
    }

    fn emit(&mut self, text: &str) {
        if self.muted.is_some() || text.is_empty() {
            return;
        }
        self.mid_line = !text.ends_with('\n');
        match self.format {
            Format::Text => screen::print(text),
            _ => self.capture.output.push_str(text),
        }
    }

    pub fn fresh_line(&mut self) {
        if self.mid_line {
            self.emit("\n");
        }
    }

    pub fn line(&mut self, line: &str) -> Result<()> {
        self.fresh_line();
        self.write(&render::plain(line, &self.style))?;
        self.write("\n")
    }

    pub fn view(&mut self, view: &View) -> Result<()> {
        self.fresh_line();
        if self.format == Format::Json {
            self.capture.views.push(render::json(view));
        }
        render::view(view, &self.style).into_iter().try_for_each(|line| self.write(&(line + "\n")))
    }

    pub fn notice(&mut self, notice: &str) {
        if self.at_terminal {
            self.fresh_line();
            self.emit(&(render::text(&Text::of(Role::Comment, notice), &self.style) + "\n"));
        }
    }

    pub fn rendered(&self, diagnostic: &Diagnostic) -> String {
        report::render(diagnostic, &self.sources, &Style { color: self.colors_errors, ..self.style })
    }

    pub fn end_json_entry(&mut self, text: &str, language: &str, effect: &str) {
        self.fresh_line();
        let capture = std::mem::take(&mut self.capture);
        screen::print(&format!("{}\n", json::entry(text, language, effect, &capture, &self.sources)));
    }
}

impl Host for Console {
    fn write(&mut self, text: &str) -> Result<()> {
        limits::poll()?;
        self.emit(text);
        if screen::is_broken() {
            Err(Diagnostic::new(Kind::Interrupted, "the output is closed"))
        } else {
            Ok(())
        }
    }

    fn read_line(&mut self) -> Result<Option<String>> {
        screen::flush();
        screen::note_line_end();
        self.input.next()
    }

    fn report(&mut self, mut diagnostic: Diagnostic) {
        if diagnostic.labels.is_empty() {
            diagnostic = diagnostic.at(self.entry, "in this entry");
        }
        if let Some(muted) = &mut self.muted {
            return muted.push(diagnostic);
        }
        if screen::is_broken() {
            return;
        }
        self.errors += usize::from(diagnostic.kind != Kind::Warning);
        self.fresh_line();
        match self.format {
            Format::Text => screen::print_error(&self.rendered(&diagnostic)),
            _ => self.capture.diagnostics.push(diagnostic),
        }
    }
}
