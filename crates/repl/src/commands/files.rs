//! The commands that read and write files.

use crate::console::input::{Keys, waiting_for_user};
use crate::examples::EXAMPLES;
use crate::files::{self, Files};
use crate::render::{self, Style};
use crate::session::{Load, Manner, Script, Session};
use crate::{editor, export};
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text, limits};
use std::path::Path;
use std::{env, io, process};

pub fn load(session: &mut Session, name: Snippet) -> Result<()> {
    session.load_and_say(&[name.text.to_owned()]);
    Ok(())
}

pub fn reload(session: &mut Session, _: Snippet) -> Result<()> {
    if session.last_load.is_empty() || session.is_reading_a_file() {
        return Err(Diagnostic::error("there is nothing to reload").hint("`:load FILE` loads a file"));
    }
    session.load_and_say(&session.last_load.clone());
    Ok(())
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

pub fn examples(session: &mut Session, _: Snippet) -> Result<()> {
    let language = |file: &str| session.state.languages.for_extension(&files::extension(file.as_ref()));
    let mut rows: Vec<_> =
        EXAMPLES.iter().map(|example| (language(example.file).unwrap_or_default(), example)).collect();
    let order = session.state.languages.names_where(|_| true);
    rows.sort_by_key(|(language, _)| order.iter().position(|known| known == language));
    let rows = rows.into_iter().map(|(language, example)| {
        vec![Text::of(Role::Keyword, example.name()), language.into(), example.summary().into()]
    });
    super::list(session, rows.collect())?;
    session.notice("`:load NAME` runs one, and `:demo NAME` plays it an entry at a time");
    Ok(())
}

/// Loads a script, showing each entry with the comments above it before it is run.
pub fn demo(session: &mut Session, name: Snippet) -> Result<()> {
    let script = session.find(name.text)?;
    session.notice("Enter runs the next entry, and q leaves the demo");
    session.play(&script, play);
    Ok(())
}

fn play(session: &mut Session, script: &Script) {
    let (source, mut shown, mut goes_on) = (&script.source, 0, true);
    session.for_each_entry(source.snippet(), |session, entry, language| {
        let bytes = source.bytes(entry.span());
        let comments = source.text.get(shown..bytes.start).unwrap_or_default();
        shown = bytes.end;
        goes_on = announce(session, comments, entry.text).is_ok() && session.console.confirms(Keys::Demo);
        if goes_on {
            session.run_entry(entry, language);
        }
        goes_on
    });
    if goes_on && announce(session, &source.text[shown..], "").is_ok() {
        session.console.notice("the demo is over");
    }
}

fn announce(session: &mut Session, comments: &str, entry: &str) -> Result<()> {
    // The first line is what is left of the entry before.
    let comments = comments.strip_prefix('\n').unwrap_or(comments);
    let mut lines: Vec<Text> = comments.lines().map(|line| Text::of(Role::Comment, line)).collect();
    for (index, line) in entry.trim_end().lines().enumerate() {
        let prompt = editor::prompt(&session.state, if index == 0 { '>' } else { '|' });
        lines.push(prompt.then(editor::highlighted(line, &session.state, None)));
    }
    session.console.lines(|style: &Style| lines.iter().map(|line| render::text(line, style)).collect())
}

pub fn edit(session: &mut Session, name: Snippet) -> Result<()> {
    let name =
        Some(name.text.to_owned()).filter(|name| !name.is_empty()).or(session.last_load.last().cloned());
    let name = name.ok_or_else(|| {
        Diagnostic::error("there is no file to edit").hint("`:edit notes.lambda` starts one")
    })?;
    if !matches!(session.files, Files::Disk) || session.is_reading_a_file() {
        return Err(Diagnostic::error("`:edit` works only at the prompt"));
    }
    session.console.journal.replace(vec![]);
    let path = match session.find(&name) {
        Ok(Script { path: Some(path), .. }) => path,
        Ok(Script { source, .. }) => {
            if !session.files.exists(source.name.as_ref()) {
                session.files.write(source.name.as_ref(), &source.text)?;
                session.notice(&format!("copied the example to {}", source.name));
            }
            source.name.clone().into()
        }
        Err(_) => files::path(&name),
    };
    run_editor(&files::on_disk(&path), session.console.at_terminal)?;
    // A Ctrl-C in the editor was the editor's.
    limits::clear_alarm();
    if session.files.exists(&path) {
        let name = path.to_string_lossy().into_owned();
        let names =
            if session.last_load.contains(&name) { session.last_load.clone() } else { vec![name.clone()] };
        session.console.journal.start_over(&format!(":load {name}"));
        session.load_and_say(&names);
    }
    Ok(())
}

fn run_editor(path: &Path, at_terminal: bool) -> Result<()> {
    let usual: &[&str] = if cfg!(windows) { &["notepad"] } else { &["nano", "vi"] };
    let chosen = ["VISUAL", "EDITOR"]
        .iter()
        .filter_map(|name| env::var(name).ok())
        .find(|editor| !editor.trim().is_empty());
    let status = waiting_for_user(|| match &chosen {
        Some(editor) => editor_command(editor).arg(path).status(),
        None => {
            let mut runs = usual
                .iter()
                .filter(|_| at_terminal)
                .map(|editor| process::Command::new(editor).arg(path).status());
            runs.find(Result::is_ok).unwrap_or_else(|| Err(io::Error::other("none is chosen")))
        }
    });
    let failure = match status {
        Ok(status) if status.success() => return Ok(()),
        Ok(status) => format!("the editor failed ({status}), so nothing was loaded"),
        Err(error) => format!("cannot start an editor: {error}"),
    };
    Err(Diagnostic::error(failure).hint("the variable EDITOR names the editor"))
}

/// The variable may hold options too, as in `code --wait`.
fn editor_command(editor: &str) -> process::Command {
    let mut command = process::Command::new(if cfg!(windows) { "cmd" } else { "sh" });
    if cfg!(windows) {
        command.arg("/C").args(editor.split_whitespace());
    } else {
        command.args(["-c", &format!("{editor} \"$@\""), "sh"]);
    }
    command
}

pub fn save(session: &mut Session, name: Snippet) -> Result<()> {
    session.console.journal.replace(vec![]);
    let path = files::path(name.text);
    if session.state.languages.for_extension(&files::extension(&path)).is_some() {
        return Err(Diagnostic::error(format!(
            "`{}` is the name of a program, and `:save` writes a transcript",
            path.display()
        ))
        .hint(format!("try `:save {}`", path.with_extension("txt").display())));
    }
    let title = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut transcript = session.console.journal.transcript(&title);
    if files::is_markdown(&path) {
        transcript = format!("````semlab\n{transcript}````\n");
    }
    session.files.write(&path, &transcript)?;
    session.notice(&format!("saved the session in {0}; `semlab check {0}` replays it", path.display()));
    Ok(())
}

pub fn export(session: &mut Session, name: Snippet) -> Result<()> {
    session.console.journal.replace(vec![]);
    let path = files::path(name.text);
    let Some(view) = &session.last_view else {
        return Err(Diagnostic::error("there is no view to export yet")
            .hint("show one first, as with `:derive 1 + 2`"));
    };
    let document = export::document(view, &files::extension(&path))?;
    limits::poll()?;
    session.files.write(&path, &document)?;
    session.notice(&format!("wrote {}", path.display()));
    Ok(())
}
