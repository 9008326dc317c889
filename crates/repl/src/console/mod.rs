//! Where a session's results and diagnostics go, and where its programs' input comes from.

pub mod input;
mod json;
mod report;
pub mod screen;

use crate::render::{self, Style};
use crate::sources::Sources;
use crate::transcript::Journal;
use input::Input;
use semlab_semantics::context::Host;
use semlab_semantics::view::View;
use semlab_syntax::diagnostic::Kind;
use semlab_syntax::{Diagnostic, Result, Role, Span, Text, limits};
use std::io::{self, IsTerminal};

/// How output looks away from a terminal, and so in every transcript.
pub const PLAIN: Style = Style { color: false, ascii: false, width: usize::MAX };

/// In bytes. Ctrl-C is heard between the pieces of a long text.
const LONGEST_PIECE: usize = 4 << 10;
const MOST_FULL_REPORTS: usize = 1000;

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
    colors_errors: bool,
    pub at_terminal: bool,
    /// Whether the user decides on each further answer.
    pub asks_for_more: bool,
    pub input: Input,
    pub sources: Sources,
    pub capture: Capture,
    pub journal: Journal,
    /// The place of a diagnostic that names none.
    pub entry: Span,
    /// While there is one, diagnostics go here and nothing is shown.
    pub muted: Option<Vec<Diagnostic>>,
    pub errors: usize,
}

impl Console {
    /// With no colours and no input.
    pub fn new(format: Format) -> Console {
        Console {
            format,
            style: PLAIN,
            colors_errors: false,
            at_terminal: false,
            asks_for_more: false,
            input: Input::Script(Default::default()),
            sources: Sources::default(),
            capture: Capture::default(),
            journal: Journal::default(),
            entry: Span::NOWHERE,
            muted: None,
            errors: 0,
        }
    }

    /// Connects it to the standard streams of the process.
    pub fn attach(&mut self, style: Style, colors_errors: bool) {
        (self.style, self.colors_errors) = (style, colors_errors);
        self.input = Input::standard();
        self.at_terminal =
            self.format == Format::Text && io::stdin().is_terminal() && io::stdout().is_terminal();
        self.measure();
    }

    /// Notes the width of the terminal, which may have changed.
    pub fn measure(&mut self) {
        const USUAL_WIDTH: usize = 80;
        if self.format == Format::Text && io::stdout().is_terminal() {
            let columns = crossterm::terminal::size().ok().map(|(columns, _)| usize::from(columns));
            self.style.width = columns.filter(|columns| *columns > 0).unwrap_or(USUAL_WIDTH);
        }
    }

    /// Ends the line that a program left unfinished.
    pub fn fresh_line(&mut self) {
        if self.muted.is_some() {
            return;
        }
        self.journal.fresh_line();
        match self.format {
            Format::Text => screen::fresh_line(),
            _ if self.capture.output.ends_with(|last| last != '\n') => self.capture.output.push('\n'),
            _ => {}
        }
    }

    pub fn line(&mut self, line: &str) -> Result<()> {
        self.lines(|style| vec![render::plain(line, style)])
    }

    pub fn view(&mut self, view: &View) -> Result<()> {
        if self.format == Format::Json && self.muted.is_none() {
            self.capture.views.push(render::json(view));
        }
        self.lines(|style| render::view(view, style))
    }

    /// Prints what `draw` gives in this console's style. The journal gets the plain form.
    pub fn lines(&mut self, draw: impl Fn(&Style) -> Vec<String>) -> Result<()> {
        if self.muted.is_some() {
            return Ok(());
        }
        self.fresh_line();
        let lines = draw(&self.style);
        let is_plain = !self.style.color && !self.style.ascii && self.style.width == PLAIN.width;
        let redrawn = (!is_plain).then(|| draw(&PLAIN));
        limits::poll()?;
        for line in redrawn.as_ref().unwrap_or(&lines) {
            self.journal.add_output(line);
            self.journal.add_output("\n");
        }
        lines.iter().try_for_each(|line| self.emit(line).and_then(|()| self.emit("\n")))
    }

    /// A remark for a person. It is no part of the output.
    pub fn notice(&mut self, notice: &str) {
        if self.at_terminal && self.muted.is_none() {
            screen::fresh_line();
            screen::print(&(render::text(&Text::of(Role::Comment, notice), &self.style) + "\n"));
        }
    }

    fn emit(&mut self, mut text: &str) -> Result<()> {
        if self.format != Format::Text {
            // It is copied a few times on its way out.
            limits::reserve((self.capture.output.len() + text.len()).saturating_mul(16))?;
            self.capture.output.push_str(text);
            return limits::poll();
        }
        while !text.is_empty() {
            limits::poll()?;
            let end =
                (LONGEST_PIECE..text.len()).find(|end| text.is_char_boundary(*end)).unwrap_or(text.len());
            screen::print(&text[..end]);
            text = &text[end..];
        }
        if screen::is_broken() {
            Err(Diagnostic::new(Kind::Interrupted, "the output is closed"))
        } else {
            Ok(())
        }
    }

    /// Whether to go on. At a terminal the user says so with one of `keys`.
    pub fn confirms(&mut self, keys: input::Keys) -> bool {
        let goes_on = self.input.confirms(keys, self.at_terminal);
        self.journal.add_choice(goes_on);
        goes_on
    }

    pub fn rendered(&self, diagnostic: &Diagnostic) -> String {
        report::render(diagnostic, &self.sources, &Style { color: self.colors_errors, ..self.style })
    }

    pub fn end_json_entry(&mut self, text: &str, language: &str, effect: &str) {
        let capture = std::mem::take(&mut self.capture);
        screen::print(&format!("{}\n", json::entry(text, language, effect, &capture, &self.sources)));
    }
}

impl Host for Console {
    fn write(&mut self, text: &str) -> Result<()> {
        if self.muted.is_some() {
            return Ok(());
        }
        self.journal.add_output(text);
        self.emit(text)
    }

    fn read_line(&mut self) -> Result<Option<String>> {
        let line = if self.muted.is_some() { None } else { self.input.read_line()? };
        line.iter().for_each(|line| self.journal.add_input(line));
        Ok(line)
    }

    fn report(&mut self, mut diagnostic: Diagnostic) {
        // A report that quotes the entry would only be in the way of someone who pressed Ctrl-C.
        if diagnostic.labels.is_empty() && !(self.at_terminal && diagnostic.kind == Kind::Interrupted) {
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
        self.journal.add_diagnostic(&diagnostic);
        match self.format {
            Format::Text if self.at_terminal && diagnostic.kind == Kind::Interrupted => {
                // Over the `^C` that the terminal has echoed.
                screen::print_error(&format!("\r{}", self.rendered(&diagnostic)));
            }
            Format::Text
                if !self.at_terminal
                    && self.errors > MOST_FULL_REPORTS
                    && diagnostic.kind != Kind::Warning =>
            {
                screen::print_error(&report::brief(&diagnostic, &self.sources, &self.style));
            }
            Format::Text => screen::print_error(&self.rendered(&diagnostic)),
            _ => self.capture.diagnostics.push(diagnostic),
        }
    }

    fn wants_more(&mut self) -> bool {
        let goes_on = self.input.confirms(input::Keys::Answers, self.at_terminal && self.asks_for_more);
        self.journal.add_choice(goes_on);
        goes_on
    }
}
