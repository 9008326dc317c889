//! The commands about the session itself.

use super::help;
use crate::session::{Halt, Session};
use semlab_semantics::view::View;
use semlab_syntax::diagnostic::listed;
use semlab_syntax::{Diagnostic, Result, Snippet, Text};

pub fn environment(session: &mut Session, _: Snippet) -> Result<()> {
    let state = &session.state;
    let definitions = state.current()?.definitions(&state.library);
    if definitions.is_empty() {
        let notice = format!("nothing is defined in `{}` yet", state.language);
        session.notice(&notice);
        return Ok(());
    }
    session.console.view(&View::Lines(definitions))
}

pub fn info(session: &mut Session, name: Snippet) -> Result<()> {
    let described = session.with_current(|language, context| {
        let bare = name.text.strip_prefix('(').and_then(|name| name.strip_suffix(')')).unwrap_or(name.text);
        Ok(language.describe(name.text, context).or_else(|| language.describe(bare, context)))
    })?;
    if let Some(lines) = described.or_else(|| operation(session, name.text)) {
        return session.console.view(&View::Lines(lines));
    }
    let state = &session.state;
    if help::topics(state).iter().any(|topic| topic == name.text) {
        return help::help(session, name);
    }
    Err(Diagnostic::error(format!("`{}` is not defined in `{}`", name.text, state.language))
        .at(name.span(), "not known")
        .suggest(name.text, state.current()?.names(&state.library)))
}

pub fn operation(session: &Session, name: &str) -> Option<Vec<Text>> {
    let stack = session.state.stack().ok()?;
    let usage = stack.operation(name)?.usage();
    Some(vec![format!("{usage} is an operation of {}", listed(&stack.effects_with(name), "and")).into()])
}

pub fn reset(session: &mut Session, _: Snippet) -> Result<()> {
    session.state.forget_all();
    (session.last_program, session.last_view) = (None, None);
    session.notice("all definitions are gone");
    session.state.fall_back().iter().for_each(|notice| session.console.notice(notice));
    Ok(())
}

pub fn echo(session: &mut Session, text: Snippet) -> Result<()> {
    session.console.line(text.text)
}

/// In a file, it ends only the file, so that loading one never costs the session.
pub fn quit(session: &mut Session, _: Snippet) -> Result<()> {
    session.console.journal.replace(vec![]);
    session.halt = Some(if session.is_reading_a_file() { Halt::EndOfFile } else { Halt::Quit });
    Ok(())
}
