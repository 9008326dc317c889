//! The time and memory of whole processes.

use std::io::{self, Read};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

const TURNS: usize = 5;

pub struct Measured {
    pub seconds: f64,
    pub peak_bytes: u64,
    pub output: String,
}

pub fn command(program: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

pub fn semlab(arguments: &[&str]) -> Command {
    command(env!("CARGO_BIN_EXE_semlab"), arguments)
}

/// The best run of each. They take turns, so that a busy moment hits both.
pub fn pair(mut first: Command, mut second: Command) -> io::Result<[Measured; 2]> {
    let mut best = [once(&mut first)?, once(&mut second)?];
    for _ in 1..TURNS {
        for (best, command) in best.iter_mut().zip([&mut first, &mut second]) {
            let run = once(command)?;
            if run.seconds < best.seconds {
                *best = run;
            }
        }
    }
    Ok(best)
}

fn once(command: &mut Command) -> io::Result<Measured> {
    let (start, mut output) = (Instant::now(), String::new());
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn()?;
    if let Some(mut printed) = child.stdout.take() {
        printed.read_to_string(&mut output)?;
    }
    let end = child.wait4()?;
    if !end.status.success() {
        return Err(io::Error::other(format!("{command:?} ended with {}", end.status)));
    }
    Ok(Measured { seconds: start.elapsed().as_secs_f64(), peak_bytes: end.rusage.maxrss, output })
}
