//! The time and memory of whole processes.

use std::fs::File;
use std::io::{self, Seek};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

const TURNS: usize = 5;

pub struct Measured {
    pub seconds: f64,
    pub peak_bytes: u64,
    /// Kept on disk, because Linux counts this process's peak memory as that of each child it starts.
    output: File,
}

impl Measured {
    pub fn output(&self) -> io::Result<String> {
        (&self.output).rewind()?;
        io::read_to_string(&self.output)
    }
}

pub fn command(program: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

pub fn semlab(arguments: &[&str]) -> Command {
    command(env!("CARGO_BIN_EXE_semlab"), arguments)
}

/// The best run of each. They take turns, so that a busy moment hits them all.
pub fn best<const N: usize>(mut commands: [Command; N]) -> io::Result<[Measured; N]> {
    let mut best = commands.iter_mut().map(once).collect::<io::Result<Vec<_>>>()?;
    for _ in 1..TURNS {
        for (best, command) in best.iter_mut().zip(&mut commands) {
            let run = once(command)?;
            if run.seconds < best.seconds {
                *best = run;
            }
        }
    }
    best.try_into().map_err(|_| io::Error::other("a command has no run"))
}

fn once(command: &mut Command) -> io::Result<Measured> {
    let output = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(output.try_clone()?);
    let start = Instant::now();
    let end = command.spawn()?.wait4()?;
    if !end.status.success() {
        return Err(io::Error::other(format!("{command:?} ended with {}", end.status)));
    }
    Ok(Measured { seconds: start.elapsed().as_secs_f64(), peak_bytes: end.rusage.maxrss, output })
}
