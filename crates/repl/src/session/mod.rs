//! A session: entries go in, and each is run so that nothing it does can end the process.

mod chunks;
mod guard;
mod hints;
mod load;
mod state;

pub use load::{Load, Script};
pub use state::{FIRST_EFFECT, FIRST_LANGUAGE, State};

use crate::commands;
use crate::console::{Console, Format, screen};
use crate::decode;
use crate::files::Files;
use crate::sources::TYPED;
use chunks::Chunk;
use semlab_semantics::answer::Answer;
use semlab_semantics::context::{Context, Host, Outcome};
use semlab_semantics::definitions::Origin;
use semlab_semantics::effects::Stack;
use semlab_semantics::language::Language;
use semlab_semantics::view::View;
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::{Diagnostic, Result, Snippet, Span, limits};
use std::time::{Duration, Instant};

/// How entries are taken just now. The fields are those of a [`Context`].
#[derive(Clone, Copy)]
pub struct Manner {
    pub origin: Origin,
    pub in_file: bool,
    pub runs_programs: bool,
}

impl Manner {
    pub const TYPED: Manner = Manner { origin: Origin::Typed, in_file: false, runs_programs: true };
}

#[derive(Clone, Copy)]
pub enum TimeLimit {
    None,
    PerEntry(Duration),
    Until(Instant),
}

/// Why no more entries are run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    /// Until the user enters something else.
    Interrupted,
    TimedOut,
    /// By `:quit` in a file, until that file is left.
    EndOfFile,
    Quit,
}

/// Entries with the name of their language, or one command.
type Entries<'a> = (Vec<Snippet<'a>>, Option<String>);

pub struct Session {
    pub state: State,
    pub console: Console,
    pub files: Files,
    pub manner: Manner,
    pub time_limit: TimeLimit,
    pub halt: Option<Halt>,
    pub last_program: Option<Span>,
    pub last_view: Option<View>,
    /// What `:reload` loads, even if it failed to load before.
    pub last_load: Vec<String>,
    /// The files being read, the outermost first.
    reading: Vec<load::Reading>,
    /// How many entries are running, one inside the other.
    depth: usize,
}

impl Session {
    pub fn new(console: Console, files: Files) -> Session {
        limits::set(limits::Limits::DEFAULT);
        Session {
            state: State::new(),
            console,
            files,
            manner: Manner::TYPED,
            time_limit: TimeLimit::None,
            halt: None,
            last_program: None,
            last_view: None,
            last_load: Vec::new(),
            reading: Vec::new(),
            depth: 0,
        }
    }

    pub fn has_ended(&self) -> bool {
        self.halt == Some(Halt::Quit) || screen::is_broken()
    }

    /// Runs what was entered at the prompt: any number of entries.
    pub fn submit(&mut self, text: &str) {
        self.halt = self.halt.filter(|halt| *halt == Halt::Quit);
        let text = decode::with_plain_line_ends(text.trim_start_matches('\u{feff}'));
        let fits = if text.len() > limits::current().source { Err(limits::too_long()) } else { Ok(()) };
        match fits.and_then(|()| self.console.sources.add(TYPED, text)) {
            Ok(source) => self.run_text(source.snippet()),
            Err(refusal) => self.refuse("", vec![refusal]),
        }
    }

    pub fn run_text(&mut self, text: Snippet) {
        let was_busy = screen::set_busy(true);
        self.for_each_entry(text, |session, entry, language| {
            session.run_entry(entry, language);
            true
        });
        screen::set_busy(was_busy);
    }

    /// Gives `run` each entry of `text` with its language, which is `None` for a command, while it returns true.
    pub fn for_each_entry(
        &mut self,
        mut text: Snippet,
        mut run: impl FnMut(&mut Session, Snippet, Option<&str>) -> bool,
    ) {
        while self.goes_on() && !text.text.is_empty() {
            let (entries, language) = match self.guarded(|session| session.take_entries(&mut text)) {
                Ok(Some(next)) => next,
                Ok(None) => return,
                Err(failure) => return self.refuse("", vec![failure]),
            };
            if !entries.into_iter().all(|entry| self.goes_on() && run(self, entry, language.as_deref())) {
                return;
            }
        }
    }

    /// Whether the prompt should ask for another line after `text`.
    pub fn is_incomplete(&mut self, text: &str) -> bool {
        self.guarded(|session| Ok(chunks::is_incomplete(text, &session.state))).unwrap_or(false)
    }

    fn goes_on(&self) -> bool {
        self.halt.is_none() && !screen::is_broken()
    }

    fn take_entries<'a>(&mut self, text: &mut Snippet<'a>) -> Result<Option<Entries<'a>>> {
        let entries = match chunks::take(text, &self.state) {
            None => None,
            Some(Chunk::Command(command)) => Some((vec![command], None)),
            Some(Chunk::Code(code, language)) => {
                let entries = self.state.languages.named_mut(&language)?.split(code, &mut self.state.library);
                Some((entries, Some(language)))
            }
        };
        limits::poll().map(|()| entries)
    }

    pub fn run_entry(&mut self, entry: Snippet, language: Option<&str>) {
        self.console.fresh_line();
        self.console.journal.begin(entry.text.trim_end());
        let outer = std::mem::replace(&mut self.console.entry, entry.trim().span());
        self.depth += 1;
        let result = self.guarded(|session| match language {
            Some(language) => session.enter(entry, language),
            None => commands::run(session, entry),
        });
        if let Err(failure) = result {
            self.console.report(failure);
        }
        self.depth -= 1;
        self.console.entry = outer;
        // A transcript's entries are typed, and a fact typed in Prolog is a query.
        if self.manner.in_file && language == Some("prolog") && !entry.text.trim_start().starts_with("?-") {
            self.console.journal.reword(format!(":add {}", entry.text.trim()));
        }
        self.console.journal.end();
        self.end_entry(entry.text.trim());
    }

    /// Reports why the input with this name could not be run at all.
    pub fn refuse(&mut self, name: &str, reasons: Vec<Diagnostic>) {
        reasons.into_iter().for_each(|reason| self.console.report(reason));
        self.end_entry(name);
    }

    fn end_entry(&mut self, text: &str) {
        if self.depth == 0 && self.console.format == Format::Json && self.console.muted.is_none() {
            self.console.end_json_entry(text, &self.state.language, &self.state.effect);
        }
    }

    pub fn in_manner<T>(&mut self, manner: Manner, work: impl FnOnce(&mut Session) -> T) -> T {
        let outer = std::mem::replace(&mut self.manner, manner);
        let asked_for_more = self.console.asks_for_more;
        self.console.asks_for_more &= !manner.in_file;
        let result = work(self);
        (self.manner, self.console.asks_for_more) = (outer, asked_for_more);
        result
    }

    /// Does `work` without showing anything, and returns its diagnostics.
    pub fn muted(&mut self, work: impl FnOnce(&mut Session)) -> Vec<Diagnostic> {
        let outer = self.console.muted.replace(Vec::new());
        work(self);
        std::mem::replace(&mut self.console.muted, outer).unwrap_or_default()
    }

    /// Calls `work` with the named language and all that it needs from the session.
    pub fn with_language<T>(
        &mut self,
        name: &str,
        work: impl FnOnce(&mut dyn Language, &mut Context) -> Result<T>,
    ) -> Result<T> {
        // While a file is being loaded again, the effect that it defines is missing for a moment.
        let stack = self.state.stack().or_else(|_| Stack::new(FIRST_EFFECT, &self.state.library))?;
        let Manner { origin, in_file, runs_programs } = self.manner;
        let strategy = self.state.strategy_of(name);
        let State { languages, library, settings, .. } = &mut self.state;
        let host = &mut self.console;
        let mut context =
            Context { stack, strategy, settings, library, host, origin, in_file, runs_programs };
        work(languages.named_mut(name)?, &mut context)
    }

    pub fn with_current<T>(
        &mut self,
        work: impl FnOnce(&mut dyn Language, &mut Context) -> Result<T>,
    ) -> Result<T> {
        self.with_language(&self.state.language.clone(), work)
    }

    /// Makes a definition or runs a program.
    pub fn enter(&mut self, entry: Snippet, language: &str) -> Result<()> {
        let outcome = self.with_language(language, |language, context| language.enter(entry, context));
        let was_program = match &outcome {
            Ok(outcome) => !matches!(outcome, Outcome::Defined(_) | Outcome::Language(_) | Outcome::Load(_)),
            Err(failure) => !failure.is_syntax(),
        };
        if was_program && self.manner.runs_programs {
            self.last_program = Some(entry.span());
        }
        match outcome.map_err(|failure| self.with_hints(failure, entry, language))? {
            Outcome::Defined(names) if names.is_empty() => {}
            Outcome::Defined(names) => self.notice(&format!("defined {}", shortened(&names.join(", "), 200))),
            Outcome::Language(language) => {
                let name = self.state.languages.define(language, self.manner.origin)?;
                self.notice(&format!("defined the language {name}; `:lang {name}` switches to it"));
            }
            Outcome::Answered(answer) => self.answer(answer, entry, language)?,
            Outcome::Shown(view) => self.show(view)?,
            Outcome::Written => {}
            Outcome::Load(names) if self.is_reading_a_file() => {
                for name in names {
                    let script = self.find(&name)?;
                    self.load(&script, Load::Adding);
                }
            }
            Outcome::Load(names) if self.manner.runs_programs => self.load_and_say(&names),
            Outcome::Load(_) => {}
        }
        Ok(())
    }

    fn answer(&mut self, answer: Answer, entry: Snippet, language: &str) -> Result<()> {
        answer.lines.iter().try_for_each(|line| self.console.line(line))?;
        for diagnostic in answer.diagnostics {
            let diagnostic = self.with_hints(diagnostic, entry, language);
            self.console.report(diagnostic);
        }
        Ok(())
    }

    /// Prints `view`, and keeps it for `:export`.
    pub fn show(&mut self, view: View) -> Result<()> {
        let view = self.last_view.insert(view);
        self.console.view(view)?;
        view.diagnostics().into_iter().for_each(|each| self.console.report(each));
        Ok(())
    }

    /// A remark on what the user just typed. The entries of a file get none.
    pub fn notice(&mut self, notice: &str) {
        if self.reading.is_empty() {
            self.console.notice(notice);
        }
    }
}
