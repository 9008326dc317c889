//! The commands that open a program up.

use super::{Argument, Command};
use crate::interactive::{self, announcing_input};
use crate::session::{Session, State};
use semlab_semantics::context::{Context, Recorder};
use semlab_semantics::language::{About, Language, ViewKind};
use semlab_semantics::view::View;
use semlab_semantics::{classroom, laws};
use semlab_syntax::diagnostic::listed;
use semlab_syntax::{Diagnostic, Result, Snippet};

/// Shows what `make` gives for the command's argument, or for the last program if that is left out.
pub fn show(
    session: &mut Session,
    command: &Command,
    argument: Snippet,
    make: impl FnOnce(&mut Session, Snippet) -> Result<View>,
) -> Result<()> {
    require(&session.state, command)?;
    if !argument.text.is_empty() || !command.argument.is_code() {
        let view = make(session, argument);
        let is_reusable = command.argument == Argument::Program || command.name == "verify";
        if is_reusable && !view.as_ref().is_err_and(Diagnostic::is_syntax) {
            session.last_program = Some(argument.span());
        }
        return session.show(view?);
    }
    let last =
        session.last_program.and_then(|span| Some((span, session.console.sources.holding(span)?.clone())));
    let Some((span, source)) = last else {
        return Err(Diagnostic::error("there is no last program to show")
            .hint(format!("write one after the command, as in `{}`", command.example_line())));
    };
    let program = super::in_its_columns(source.snippet(), source.snippet().slice(source.bytes(span)));
    if !program.0.contains('\n') {
        // The entry that ran the program may not be saved, as when it was interrupted.
        session.console.journal.reword(format!(":{} {}", command.name, program.0));
    }
    let view = make(session, Snippet::new(&program.0, program.1))?;
    session.show(view)
}

/// Fails, naming the languages that have the command, unless the current one does.
fn require(state: &State, command: &Command) -> Result<()> {
    let Some(languages) = command.languages(state).filter(|names| !names.contains(&state.language)) else {
        return Ok(());
    };
    let message =
        format!("`{}` has no `:{}`; it works in {}", state.language, command.name, listed(&languages, "and"));
    let mut lack = Diagnostic::error(message);
    lack.hints.extend(languages.first().map(|other| format!("switch with `:lang {other}`")));
    Err(lack)
}

/// Whether the argument of a view that has a syntax of its own, such as a Hoare triple, needs another line.
pub fn is_incomplete(language: &dyn Language, kind: ViewKind, argument: &str, state: &State) -> bool {
    let (Ok(stack), mut library, mut host) = (state.stack(), state.library.clone(), Recorder::default())
    else {
        return false;
    };
    let mut context =
        Context { runs_programs: false, ..Context::new(stack, &state.settings, &mut library, &mut host) };
    language.about().views.contains(&kind)
        && language
            .view(kind, Snippet::unplaced(argument), &mut context)
            .is_err_and(|error| error.is_incomplete())
}

pub fn has_steps(about: &About) -> bool {
    about.views.contains(&ViewKind::Steps)
}

pub fn has_effects(about: &About) -> bool {
    about.has_effects
}

pub fn has_strategies(about: &About) -> bool {
    !about.strategies.is_empty()
}

pub fn of_language(session: &mut Session, kind: ViewKind, argument: Snippet) -> Result<View> {
    let at_terminal = session.console.at_terminal;
    session.with_current(|language, context| match at_terminal {
        true => announcing_input(context, |context| language.view(kind, argument, context)),
        false => language.view(kind, argument, context),
    })
}

pub fn compare(session: &mut Session, program: Snippet) -> Result<View> {
    session.with_current(|language, context| classroom::compare(language, program, context))
}

pub fn strategies(session: &mut Session, program: Snippet) -> Result<View> {
    session.with_current(|language, context| classroom::strategies(language, program, context))
}

pub fn justify(session: &mut Session, chain: Snippet) -> Result<View> {
    session.with_current(|language, context| classroom::justify(language, chain, context))
}

pub fn step(session: &mut Session, program: Snippet) -> Result<View> {
    if !session.console.at_terminal {
        return of_language(session, ViewKind::Steps, program);
    }
    let style = session.console.style;
    session.console.journal.stop_output();
    session.with_current(|language, context| {
        announcing_input(context, |context| interactive::step(language, program, context, &style))
    })
}

pub fn quiz(session: &mut Session, program: Snippet) -> Result<View> {
    let style = session.console.style;
    session.console.journal.stop_output();
    session.with_current(|language, context| interactive::quiz(language, program, context, &style))
}

pub fn laws(session: &mut Session, effect: Snippet) -> Result<()> {
    let effect = if effect.text.is_empty() { session.state.effect.clone() } else { effect.text.to_owned() };
    let view = session.with_current(|_, context| laws::check(&effect, context))?;
    session.show(view)
}
