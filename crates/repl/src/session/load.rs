//! Loading files. Each is first read on a copy of the session, so one with a syntax error changes nothing.

use super::{Halt, Manner, Session};
use crate::examples::{self, EXAMPLES};
use crate::sources::Source;
use crate::{commands, decode, files};
use semlab_semantics::definitions::Origin;
use semlab_syntax::diagnostic::{Kind, counted};
use semlab_syntax::{Diagnostic, Result, limits};
use std::path::{Path, PathBuf};
use std::rc::Rc;

const MOST_REPORTS: usize = 20;
const DEEPEST_LOAD: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Load {
    /// Runs the file, in place of the previous load.
    Replacing,
    /// Runs the file, as a further part of the previous load.
    Adding,
    /// Makes its definitions, and leaves all else as it is.
    Importing,
}

pub struct Script {
    pub source: Rc<Source>,
    /// Where it is on the disk. A shipped example is nowhere.
    pub path: Option<PathBuf>,
    identity: PathBuf,
    pub extension: String,
}

/// A script that is being run.
pub(super) struct Reading {
    path: Option<PathBuf>,
    identity: PathBuf,
    load: Load,
}

impl Session {
    /// The file or else the shipped example that `name` means.
    pub fn find(&mut self, name: &str) -> Result<Script> {
        let path = files::path(name);
        let (file, text, path) = match (self.locate(&path), examples::named(name)) {
            (Some(path), _) => (path.to_string_lossy().into_owned(), self.files.read(&path)?, Some(path)),
            (None, Some(example)) => {
                (example.file.to_owned(), decode::with_plain_line_ends(example.text), None)
            }
            (None, None) => return Err(self.not_found(name, &path)),
        };
        let identity = path
            .as_ref()
            .map_or_else(|| Path::new("<example>").join(&file), |path| self.files.identity(path));
        let extension = files::extension(file.as_ref());
        let source = self.console.sources.add(&file, text)?;
        if path.is_some() {
            self.console.journal.add_file(&source);
        }
        Ok(Script { source, path, identity, extension })
    }

    /// A file that is being read looks beside itself first. An extension may be left out, as in GHCi.
    fn locate(&self, path: &Path) -> Option<PathBuf> {
        let beside = self.reading.last().and_then(|file| Some(file.path.as_ref()?.parent()?.join(path)));
        let places: Vec<PathBuf> = beside.into_iter().chain([path.to_owned()]).collect();
        let mut candidates = places.clone();
        if path.extension().is_none() && examples::named(&path.to_string_lossy()).is_none() {
            for about in self.state.languages.all().map(|language| language.about()) {
                for extension in [about.name].iter().chain(about.extensions) {
                    candidates.extend(places.iter().map(|place| place.with_extension(extension)));
                }
            }
        }
        candidates.into_iter().find(|candidate| self.files.exists(candidate))
    }

    fn not_found(&self, name: &str, path: &Path) -> Diagnostic {
        if path.is_dir() {
            return files::failure("read", path, &std::io::ErrorKind::IsADirectory.into());
        }
        let examples = EXAMPLES.iter().map(|example| example.name().to_owned());
        Diagnostic::error(format!("there is no file or example named `{name}`"))
            .suggest(name, self.files.neighbours(path).into_iter().chain(examples))
            .hint("`:examples` lists the examples")
    }

    /// Returns whether the script was run. If not, the reasons have been reported.
    pub fn load(&mut self, script: &Script, load: Load) -> bool {
        self.load_by(script, load, Session::run_whole)
    }

    /// Loads the script, with `play` running its entries.
    pub fn play(&mut self, script: &Script, play: fn(&mut Session, &Script)) {
        self.load_by(
            script,
            Load::Replacing,
            if self.manner.runs_programs { play } else { Session::run_whole },
        );
    }

    fn run_whole(&mut self, script: &Script) {
        self.run_text(script.source.snippet());
    }

    fn load_by(&mut self, script: &Script, load: Load, run: fn(&mut Session, &Script)) -> bool {
        let load = if self.reading.iter().any(|outer| outer.load == Load::Importing) {
            Load::Importing
        } else {
            load
        };
        let objections = self.objections(script, load);
        if !objections.is_empty() {
            self.refuse(&script.source.name, objections);
            return false;
        }
        self.run_script(script, load, run);
        if self.reading.is_empty() {
            self.state.fall_back().iter().for_each(|notice| self.console.notice(notice));
            if load == Load::Adding || self.console.journal.was_interrupted() {
                self.save_as_import(script);
            }
        }
        true
    }

    /// For a load that no `:load` in a transcript could repeat.
    fn save_as_import(&mut self, script: &Script) {
        let (language, effect) = (&self.state.language, &self.state.effect);
        let strategy = self.state.strategy_of(language).name();
        let entries = format!(
            ":import {}\n:lang {language}\n:effect {effect}\n:strategy {strategy}",
            script.source.name
        );
        self.console.journal.replace(entries.lines().map(str::to_owned).collect());
    }

    fn objections(&mut self, script: &Script, load: Load) -> Vec<Diagnostic> {
        if self.reading.iter().any(|outer| outer.identity == script.identity)
            || self.reading.len() >= DEEPEST_LOAD
        {
            return vec![Diagnostic::syntax(format!("`{}` loads itself", script.source.name))];
        }
        // A file inside another was tried along with that.
        if !self.reading.is_empty() {
            return vec![];
        }
        let only_reading = Manner { runs_programs: false, ..self.manner };
        let mut errors = self.on_a_copy(|copy| {
            copy.in_manner(only_reading, |copy| copy.run_script(script, load, Session::run_whole))
        });
        errors.retain(|error| error.kind != Kind::Warning);
        if errors.is_empty() && self.halt.is_some() {
            return vec![Diagnostic::new(Kind::Interrupted, "interrupted")];
        }
        let is_unreadable = |error: &Diagnostic| {
            error.is_syntax() || matches!(error.kind, Kind::Limit(_) | Kind::Interrupted)
        };
        if !errors.iter().any(is_unreadable) {
            return vec![];
        }
        let count = counted(errors.len(), "error");
        errors.truncate(MOST_REPORTS);
        if let Some(last) = errors.last_mut() {
            last.hints.push(format!("`{}` has {count}, so none of it was loaded", script.source.name));
        }
        errors
    }

    /// Does `work` silently, undoes all that it did, and returns its diagnostics.
    pub(super) fn on_a_copy(&mut self, work: impl FnOnce(&mut Session)) -> Vec<Diagnostic> {
        let (state, limits) = (self.state.clone(), limits::current());
        let last = (self.last_program, self.last_view.take());
        let diagnostics = self.muted(work);
        self.state = state;
        (self.last_program, self.last_view) = last;
        limits::set(limits);
        diagnostics
    }

    fn run_script(&mut self, script: &Script, load: Load, run: fn(&mut Session, &Script)) {
        let before = (self.state.language.clone(), self.state.effect.clone());
        let manner = self.prepare_for(script, load);
        self.reading.push(Reading { path: script.path.clone(), identity: script.identity.clone(), load });
        self.in_manner(manner, |session| run(session, script));
        self.reading.pop();
        self.halt.take_if(|halt| *halt == Halt::EndOfFile);
        if load == Load::Importing {
            (self.state.language, self.state.effect) = before;
        }
    }

    /// Switches to the script's language, and returns how its entries are to be taken.
    fn prepare_for(&mut self, script: &Script, load: Load) -> Manner {
        // The language may be one that the previous load defined, which must then stay.
        let language = self.state.languages.for_extension(&script.extension);
        let is_users =
            self.state.languages.defined_names().contains(language.as_ref().unwrap_or(&self.state.language));
        if load == Load::Replacing && !(is_users && is_program_only(script)) {
            self.state.forget_loaded();
        }
        self.state.language = language.unwrap_or_else(|| self.state.language.clone());
        if load == Load::Importing {
            return Manner { in_file: true, runs_programs: false, ..self.manner };
        }
        if script.extension == "hs" {
            self.state.be_lazy_until_next_load();
        }
        // A file that loads others is a session written down: those loads must not undo its own definitions.
        let origin =
            if script.source.text.lines().any(commands::is_load) { Origin::Typed } else { Origin::Loaded };
        Manner { origin, in_file: true, ..self.manner }
    }

    pub fn is_reading_a_file(&self) -> bool {
        !self.reading.is_empty()
    }

    pub fn load_and_say(&mut self, names: &[String]) {
        self.load_all(names, |session, script| session.notice(&format!("loaded {}", script.source.name)));
    }

    /// Runs the files as one load, and calls `after_each` for those that could be run.
    pub fn load_all(&mut self, names: &[String], mut after_each: impl FnMut(&mut Session, &Script)) {
        let (mut load, is_from_command_line) = (Load::Replacing, self.depth == 0);
        for name in names {
            if !self.goes_on() {
                return;
            }
            if is_from_command_line {
                self.console.journal.begin(&format!(":load {name}"));
            }
            match self.guarded(|session| session.find(name)) {
                Ok(script) => {
                    if !self.is_reading_a_file() {
                        self.last_load = names.to_vec();
                    }
                    if self.load(&script, load) {
                        load = Load::Adding;
                        after_each(self, &script);
                    }
                }
                Err(failure) => self.refuse(name, vec![failure]),
            }
            if is_from_command_line {
                self.console.journal.end();
            }
        }
    }
}

/// Whether `script`, read in a language of the user's, is a program in it and not the file that defines it.
fn is_program_only(script: &Script) -> bool {
    !script.source.text.lines().any(|line| line.starts_with("algebra ") || line.starts_with(":lang"))
}
