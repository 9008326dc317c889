//! From the arguments to an exit status.

use crate::cli::{self, Arguments, Task};
use crate::console::{Console, Format, input, screen};
use crate::files::Files;
use crate::render::Style;
use crate::session::{FIRST_LANGUAGE, Halt, Manner, Session, TimeLimit};
use crate::{commands, editor, transcript, watchdog};
use semlab_syntax::Snippet;
use std::io::{self, IsTerminal};

#[derive(Clone, Copy)]
pub enum Status {
    Success = 0,
    Failure = 1,
    WrongUsage = 2,
}

impl Status {
    fn of(succeeded: bool) -> Status {
        if succeeded { Status::Success } else { Status::Failure }
    }
}

pub fn run(arguments: &Arguments) -> Status {
    // An old Windows console shows the codes of colours unless it is told what they are.
    #[cfg(windows)]
    let _ = colored::control::set_virtual_terminal(true);
    let style = Style { color: arguments.colors(&io::stdout()), ascii: arguments.ascii, width: usize::MAX };
    let print = |bytes: Vec<u8>| screen::print(&String::from_utf8_lossy(&bytes));
    let status = match &arguments.task {
        None => run_session(arguments, style),
        Some(Task::Check { paths }) => {
            Status::of(transcript::check(paths, arguments.timeout, arguments.json, &style))
        }
        Some(Task::Man) => Status::of(cli::man_page().map(print).is_ok()),
        Some(Task::Completions { shell }) => {
            print(cli::completions(*shell));
            Status::Success
        }
    };
    screen::flush();
    screen::failure().map_or(status, |failure| {
        screen::print_error(&format!("Error: cannot write the output: {failure}\n"));
        Status::Failure
    })
}

fn run_session(arguments: &Arguments, style: Style) -> Status {
    let mut console = Console::new(if arguments.json { Format::Json } else { Format::Text });
    console.attach(style, arguments.colors(&io::stderr()));
    // The session is never dropped: the system takes its memory back much faster.
    let session = Box::leak(Box::new(Session::new(console, Files::Disk)));
    session.time_limit = arguments.timeout.map_or(TimeLimit::None, TimeLimit::PerEntry);
    watchdog::catch_interrupts();

    if !choose_and_load(session, arguments) {
        return Status::WrongUsage;
    }
    arguments.texts.iter().for_each(|text| session.submit(text));
    let reads_input = arguments.interactive || (arguments.files.is_empty() && arguments.texts.is_empty());
    if reads_input && !session.has_ended() {
        if io::stdin().is_terminal() {
            return Status::of(editor::converse(session));
        }
        run_piped_input(session);
    }
    if session.console.at_terminal {
        session.console.fresh_line();
    }
    Status::of(session.console.errors == 0 && session.halt != Some(Halt::Interrupted))
}

/// Returns whether `--lang` and `--effect` made sense. They may name what the files define.
fn choose_and_load(session: &mut Session, arguments: &Arguments) -> bool {
    let language = arguments.language.as_ref().map(|name| format!(":lang {name}"));
    let effect = arguments.effect.as_ref().map(|name| format!(":effect {name}"));
    let mut pending: Vec<&String> = language.iter().chain(&effect).collect();
    if !arguments.files.is_empty() {
        pending.retain(|choice| !apply(session, choice, false) || Some(*choice) == language.as_ref());
        let mut is_haskell = false;
        session.load_all(&arguments.files, |_, script| is_haskell = script.extension == "hs");
        if !pending.drain(..).all(|choice| apply(session, choice, true)) {
            return false;
        }
        if is_haskell && session.halt.is_none() {
            run_main(session, effect.is_some());
        }
    }
    pending.into_iter().all(|choice| apply(session, choice, true))
}

/// Runs a command that the user did not type, and returns whether it worked.
fn apply(session: &mut Session, command: &str, complains: bool) -> bool {
    let mut result = Ok(());
    session.muted(|session| result = commands::run(session, Snippet::unplaced(command)));
    match &result {
        Ok(()) => session.console.journal.add_silent(command),
        Err(refusal) if complains => screen::print_error(&session.console.rendered(refusal)),
        Err(_) => {}
    }
    result.is_ok()
}

fn run_main(session: &mut Session, keeps_effect: bool) {
    let state = &session.state;
    let is_defined = |name: &String| name == "main";
    if state.language != FIRST_LANGUAGE
        || !state.current().is_ok_and(|lambda| lambda.names(&state.library).iter().any(is_defined))
    {
        return;
    }
    let effect = state.effect.clone();
    if !keeps_effect {
        apply(session, ":effect io", true);
    }
    session.submit("main");
    apply(session, &format!(":effect {effect}"), true);
}

fn run_piped_input(session: &mut Session) {
    const NAME: &str = "stdin";
    match input::read_to_end(NAME).and_then(|text| session.console.sources.add(NAME, text)) {
        Ok(source) => {
            let manner = Manner { in_file: true, ..Manner::TYPED };
            session.in_manner(manner, |session| session.run_text(source.snippet()));
        }
        Err(failure) => session.refuse(NAME, vec![failure]),
    }
}
