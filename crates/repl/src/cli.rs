use crate::console::{Console, Format, input};
use crate::files::Files;
use crate::session::{Manner, Session, TimeLimit};
#[derive(Clone, clap::Parser)]
pub struct Arguments {
    files: Vec<String>,
    #[arg(short, allow_hyphen_values = true)]
    command: Vec<String>,
    #[arg(short, long)]
    lang: Option<String>,
    #[arg(short, long)]
    effect: Option<String>,
    #[arg(long)]
    color: Option<String>,
    #[arg(long)]
    ascii: bool,
    #[arg(long)]
    timeout: Option<f64>,
}
pub fn run(arguments: &Arguments) -> u8 {
    let mut session = Session::new(Console::new(Format::Text), Files::Disk);
    session.console.style.ascii = arguments.ascii;
    session.console.style.color = arguments.color.as_deref() == Some("always");
    if let Some(t) = arguments.timeout {
        session.time_limit = TimeLimit::PerEntry(std::time::Duration::from_secs_f64(t));
    }
    if let Some(name) = &arguments.lang {
        session.submit(&format!(":lang {name}"));
    }
    if let Some(name) = &arguments.effect {
        session.submit(&format!(":effect {name}"));
    }
    session.load_all(&arguments.files, |_, _| {});
    arguments.command.iter().for_each(|text| session.submit(text));
    if arguments.files.is_empty()
        && arguments.command.is_empty()
        && let Ok(text) = input::read_to_end("stdin")
    {
        session.in_manner(Manner { in_file: true, ..Manner::TYPED }, |s| s.submit(&text));
    }
    u8::from(session.console.errors > 0)
}
