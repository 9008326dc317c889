//! The commands that open a program up.

use super::{Argument, Command};
use crate::session::Session;
use semlab_semantics::context::Context;
use semlab_semantics::language::{About, Language, ViewKind};
use semlab_semantics::view::View;
use semlab_syntax::diagnostic::listed;
use semlab_syntax::{Diagnostic, Result, Snippet};

pub fn of_language(
    session: &mut Session,
    command: &Command,
    kind: ViewKind,
    argument: Snippet,
) -> Result<()> {
    require(session, command.name, |about| about.views.contains(&kind))?;
    let make = |language: &dyn Language, argument: Snippet, context: &mut Context| {
        language.view(kind, argument, context)
    };
    let view = if command.argument.is_code() {
        of_program(session, argument, make)?
    } else {
        session.with_current(|language, context| make(language, argument, context))?
    };
    if command.argument == Argument::Program && !argument.text.is_empty() {
        session.last_program = Some(argument.span());
    }
    session.show(view)
}

/// Fails, naming the languages that have the command, unless the current one does.
fn require(session: &Session, command: &str, has_it: impl Fn(&About) -> bool) -> Result<()> {
    let about = session.state.current()?.about();
    if has_it(&about) {
        return Ok(());
    }
    let others = session.state.languages.names_where(has_it);
    let mut lack = Diagnostic::error(format!(
        "`{}` has no `:{command}`; it works in {}",
        about.name,
        listed(&others, "and")
    ));
    lack.hints.extend(others.first().map(|other| format!("switch with `:lang {other}`")));
    Err(lack)
}

/// The view of `argument`, or of the last program if that is empty.
fn of_program(
    session: &mut Session,
    argument: Snippet,
    make: impl FnOnce(&dyn Language, Snippet, &mut Context) -> Result<View>,
) -> Result<View> {
    if !argument.text.is_empty() {
        return session.with_current(|language, context| make(language, argument, context));
    }
    let last =
        session.last_program.and_then(|span| Some((span, session.console.sources.holding(span)?.clone())));
    let Some((span, source)) = last else {
        return Err(Diagnostic::error("there is no last program to show")
            .hint("write a program after the command, or run one first"));
    };
    session
        .with_current(|language, context| make(language, source.snippet().slice(source.bytes(span)), context))
}
