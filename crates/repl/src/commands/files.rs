//! The commands that read and write files.

use crate::session::{Load, Manner, Session};
use semlab_syntax::{Diagnostic, Result, Snippet};

pub fn load(session: &mut Session, name: Snippet) -> Result<()> {
    load_all(session, &[name.text.to_owned()]);
    Ok(())
}

pub fn reload(session: &mut Session, _: Snippet) -> Result<()> {
    if session.last_load.is_empty() || session.is_reading_a_file() {
        return Err(Diagnostic::error("there is nothing to reload").hint("`:load FILE` loads a file"));
    }
    load_all(session, &session.last_load.clone());
    Ok(())
}

fn load_all(session: &mut Session, names: &[String]) {
    session.load_all(names, |session, script| session.notice(&format!("loaded {}", script.source.name)));
}

pub fn import(session: &mut Session, name: Snippet) -> Result<()> {
    let script = session.find(name.text)?;
    session.load(&script, Load::Importing);
    Ok(())
}

/// Takes the entry as it would be taken in a file.
pub fn add(session: &mut Session, entry: Snippet) -> Result<()> {
    let language = session.state.language.clone();
    let entries = session.with_current(|language, context| Ok(language.split(entry, context.library)))?;
    session.in_manner(Manner { in_file: true, ..session.manner }, |session| {
        entries.into_iter().try_for_each(|entry| session.enter(entry, &language))
    })
}
