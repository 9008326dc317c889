//! `:set`, and the table of settings.

use super::list;
use crate::session::{FIRST_EFFECT, FIRST_LANGUAGE, Session};
use semlab_semantics::context::{MachineKind, Settings, Solver};
use semlab_semantics::effects::Stack;
use semlab_semantics::hoare;
use semlab_semantics::value::Value;
use semlab_syntax::diagnostic::listed;
use semlab_syntax::limits::{self, Limits};
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text};

pub struct Setting {
    pub name: &'static str,
    pub summary: &'static str,
    field: Field,
}

/// Where a setting is kept, and so what it can be set to.
enum Field {
    Switch(fn(&mut Settings) -> &mut bool),
    Value(fn(&mut Settings) -> &mut Value),
    Count(fn(&mut Limits) -> &mut usize),
    Size(fn(&mut Limits) -> &mut usize),
    Machine,
    Solver,
}

const fn setting(name: &'static str, summary: &'static str, field: Field) -> Setting {
    Setting { name, summary, field }
}

pub static SETTINGS: &[Setting] = &[
    setting("reader", "the environment of `reader`", Field::Value(|all| &mut all.initial.reader)),
    setting("state", "what the cell of `state` starts as", Field::Value(|all| &mut all.initial.state)),
    setting("typecheck", "whether a type error stops a run", Field::Switch(|all| &mut all.typecheck)),
    setting("occurs_check", "whether Prolog refuses X = f(X)", Field::Switch(|all| &mut all.occurs_check)),
    setting("machine", "the machine of :compile and :exec", Field::Machine),
    setting("solver", "the outside prover for :verify", Field::Solver),
    setting("memory", "the most memory that one entry may take", Field::Size(|all| &mut all.memory)),
    setting("answers", "the most answers of one program", Field::Count(|all| &mut all.answers)),
    setting("steps", "the most steps in a view", Field::Count(|all| &mut all.steps)),
    setting("source", "the longest file or entry", Field::Size(|all| &mut all.source)),
    setting("nesting", "the deepest nesting in a program's text", Field::Count(|all| &mut all.nesting)),
];

const SWITCH: &[(&str, bool)] = &[("on", true), ("off", false)];
const MACHINES: &[(&str, MachineKind)] =
    &[("stack", MachineKind::Stack), ("accumulator", MachineKind::Accumulator)];
const SOLVERS: &[(&str, Solver)] =
    &[("auto", Solver::Auto), ("builtin", Solver::BuiltIn), ("z3", Solver::Z3), ("cvc5", Solver::Cvc5)];

/// Below these, not even the `:set` that raises the limit again could run.
const LEAST_MEMORY: usize = 1 << 20;
const LEAST_SOURCE: usize = 64;

impl Setting {
    /// The words that it can be set to, if it takes a word.
    pub fn choices(&self) -> Vec<&'static str> {
        match self.field {
            Field::Switch(_) => words(SWITCH),
            Field::Machine => words(MACHINES),
            Field::Solver => words(SOLVERS),
            Field::Value(_) | Field::Count(_) | Field::Size(_) => vec![],
        }
    }

    pub fn takes(&self) -> String {
        match self.field {
            Field::Value(_) => "a `lambda` expression".to_owned(),
            Field::Count(_) => "a number from 1 up".to_owned(),
            Field::Size(_) => "a size such as 512 MiB".to_owned(),
            _ => listed(&self.choices(), "or"),
        }
    }

    fn details(&self) -> String {
        match self.field {
            Field::Solver => {
                let installed = Some(hoare::installed_solvers().join(", ")).filter(|names| !names.is_empty());
                format!("{} (installed: {})", self.summary, installed.as_deref().unwrap_or("none"))
            }
            _ => self.summary.to_owned(),
        }
    }

    pub fn shown(&self, settings: &mut Settings) -> String {
        match self.field {
            Field::Switch(field) => word_for(SWITCH, *field(settings)),
            Field::Value(field) => field(settings).brief(),
            Field::Count(field) => field(&mut limits::current()).to_string(),
            Field::Size(field) => limits::size(*field(&mut limits::current())),
            Field::Machine => word_for(MACHINES, settings.machine),
            Field::Solver => word_for(SOLVERS, settings.solver),
        }
    }

    fn change(&self, session: &mut Session, value: Snippet) -> Result<()> {
        let wrong = || {
            Diagnostic::error(format!("expected {} for `{}`", self.takes(), self.name))
                .at(value.span(), "not this")
        };
        let (mut settings, mut limits) = (session.state.settings.clone(), limits::current());
        match self.field {
            Field::Count(field) => *field(&mut limits) = count(value.text).ok_or_else(wrong)?,
            Field::Size(field) => *field(&mut limits) = size(value.text).ok_or_else(wrong)?,
            _ if !session.manner.runs_programs => {}
            Field::Switch(field) => *field(&mut settings) = chosen(SWITCH, value.text).ok_or_else(wrong)?,
            Field::Value(field) => *field(&mut settings) = evaluate(session, value)?.ok_or_else(wrong)?,
            Field::Machine => settings.machine = chosen(MACHINES, value.text).ok_or_else(wrong)?,
            Field::Solver => settings.solver = chosen(SOLVERS, value.text).ok_or_else(wrong)?,
        }
        if limits.memory < LEAST_MEMORY || limits.source < LEAST_SOURCE {
            let least = limits::size(if limits.memory < LEAST_MEMORY { LEAST_MEMORY } else { LEAST_SOURCE });
            return Err(Diagnostic::error(format!("`{}` must be at least {least}", self.name))
                .at(value.span(), "too small")
                .hint("a number with no unit counts bytes; the units are KiB, MiB and GiB"));
        }
        session.state.settings = settings;
        limits::set(limits);
        Ok(())
    }
}

pub fn set(session: &mut Session, argument: Snippet) -> Result<()> {
    let end = argument.text.find(|c: char| c.is_whitespace() || c == '=').unwrap_or(argument.text.len());
    let (name, rest) = (argument.slice(0..end), argument.slice(end..argument.text.len()).trim());
    let value = rest.slice(usize::from(rest.text.starts_with('='))..rest.text.len()).trim();
    let is_meant =
        |setting: &&Setting| argument.text.is_empty() || setting.name == name.text.replace('-', "_");
    let meant: Vec<&Setting> = SETTINGS.iter().filter(is_meant).collect();
    match meant[..] {
        [] => Err(unknown(name, value)),
        [setting] if !value.text.is_empty() => setting.change(session, value),
        _ => {
            let mut row = |setting: &&Setting| {
                let shown = setting.shown(&mut session.state.settings);
                vec![setting.name.into(), Text::of(Role::Number, shown), setting.details().into()]
            };
            let rows = meant.iter().map(&mut row).collect();
            list(session, rows)
        }
    }
}

fn unknown(name: Snippet, value: Snippet) -> Diagnostic {
    let unknown =
        Diagnostic::error(format!("there is no setting named `{}`", name.text)).at(name.span(), "not known");
    if matches!(name.text, "lang" | "effect" | "strategy") {
        return unknown.hint(format!("it has a command of its own: `:{} {}`", name.text, value.text));
    }
    let names: Vec<&str> = SETTINGS.iter().map(|setting| setting.name).collect();
    unknown.suggest(name.text, &names).hint(format!("the settings are {}", listed(&names, "and")))
}

fn evaluate(session: &mut Session, expression: Snippet) -> Result<Option<Value>> {
    let answer = session.with_language(FIRST_LANGUAGE, |lambda, context| {
        context.stack = Stack::new(FIRST_EFFECT, context.library)?;
        lambda.run(expression, context)
    })?;
    answer.diagnostics.into_iter().next().map_or(Ok(answer.values.into_iter().next()), Err)
}

fn words<T>(choices: &[(&'static str, T)]) -> Vec<&'static str> {
    choices.iter().map(|(word, _)| *word).collect()
}

fn word_for<T: PartialEq>(choices: &[(&str, T)], value: T) -> String {
    choices.iter().filter(|(_, choice)| *choice == value).map(|(word, _)| *word).collect()
}

fn chosen<T: Copy>(choices: &[(&str, T)], written: &str) -> Option<T> {
    choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(written)).map(|(_, choice)| *choice)
}

fn count(written: &str) -> Option<usize> {
    written.replace([',', '_'], "").parse().ok().filter(|count| *count > 0)
}

/// `4 GiB`, `1.5G`, `512mb`, or a number of bytes.
fn size(written: &str) -> Option<usize> {
    let (number, unit) = written.split_at(written.find(char::is_alphabetic).unwrap_or(written.len()));
    let shift = match unit.to_lowercase().trim_end_matches('b').trim_end_matches('i') {
        "" => 0,
        "k" => 10,
        "m" => 20,
        "g" => 30,
        "t" => 40,
        _ => return None,
    };
    let number: f64 = number.trim().replace('_', "").parse().ok()?;
    Some((number * 2f64.powi(shift)) as usize)
}
