//! Running `z3` or `cvc5`. Whatever the process does, the session goes on.

use super::Script;
use crate::context::Solver;
use crate::hoare::logic::{Formula, State};
use dashu_int::IBig;
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::{Result, limits};
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

const SECONDS_A_QUESTION: u64 = 3;
/// After this many questions with no answer, the rest of the entry does without the solver.
const MOST_FAILURES: usize = 2;
const MOST_OUTPUT: u64 = 1 << 20;

/// Each solver gets a time limit of its own too, in case semlab is killed while it waits.
const KNOWN: [(Solver, &str, &[&str]); 2] = [
    (Solver::Z3, "z3", &["-smt2", "-in", "-T:5"]),
    (Solver::Cvc5, "cvc5", &["--lang=smt2", "--quiet", "--tlimit=5000"]),
];

/// The solvers on the PATH, in the order in which `auto` prefers them.
pub fn installed_solvers() -> Vec<&'static str> {
    KNOWN.iter().map(|(_, name, _)| *name).filter(|name| locate(name).is_some()).collect()
}

fn locate(name: &str) -> Option<PathBuf> {
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(&file)).find(|path| path.is_file())
}

pub enum Reply {
    NoSolution,
    /// Not yet checked.
    Solution(State),
    /// What the solver did instead: `ran out of time`.
    Failure(String),
}

pub struct External {
    pub name: &'static str,
    arguments: &'static [&'static str],
    failures: Vec<String>,
}

impl External {
    pub fn chosen(setting: Solver) -> Option<External> {
        let is_chosen =
            |solver, name| solver == setting || (setting == Solver::Auto && locate(name).is_some());
        let (_, name, arguments) = KNOWN.into_iter().find(|(solver, name, _)| is_chosen(*solver, name))?;
        Some(External { name, arguments, failures: vec![] })
    }

    pub fn satisfy(&mut self, formula: &Formula) -> Result<Reply> {
        if let Some(failure) = self.failures.get(MOST_FAILURES - 1) {
            return Ok(Reply::Failure(format!("was not asked again after it {failure}")));
        }
        let reply = self.ask(formula)?;
        if let Reply::Failure(failure) = &reply {
            self.failures.push(failure.clone());
        }
        Ok(reply)
    }

    /// The values are asked for in a second run: asking in the first would be an error after `unsat`, and
    /// only a run with no error at all counts as a proof.
    fn ask(&self, formula: &Formula) -> Result<Reply> {
        let mut script = Script::checking(formula)?;
        let names = formula.variables();
        let output = match self.run(script.text())?.as_deref().map(str::trim) {
            Ok("unsat") => return Ok(Reply::NoSolution),
            Ok("sat") if names.is_empty() => return Ok(Reply::Solution(State::new())),
            Ok("sat") => {
                script.ask_for_values(&names);
                self.run(script.text())?
            }
            Ok("unknown" | "timeout") => Err("gave up".to_owned()),
            Ok(other) => Err(nonsense(other)),
            Err(failure) => Err(failure.clone()),
        };
        Ok(match output.map(|output| (values(&output), output)) {
            Ok((Some(values), _)) if values.len() == names.len() => {
                Reply::Solution(names.into_iter().zip(values).collect())
            }
            Ok((_, output)) => Reply::Failure(nonsense(&output)),
            Err(failure) => Reply::Failure(failure),
        })
    }

    /// What it printed, or how it failed.
    fn run(&self, script: String) -> Result<Result<String, String>> {
        let Some(path) = locate(self.name) else { return Ok(Err("is not on the PATH".to_owned())) };
        let mut command = Command::new(path);
        command.args(self.arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = match command.spawn() {
            Ok(child) => Process(child),
            Err(error) => return Ok(Err(format!("could not be started ({})", error.kind()))),
        };
        // Both pipes can block, so each gets a thread that nobody has to wait for.
        let (input, output) = (process.0.stdin.take(), process.0.stdout.take());
        let writer =
            thread::Builder::new().spawn(move || input.map(|mut pipe| pipe.write_all(script.as_bytes())));
        let reader = thread::Builder::new().spawn(move || {
            let mut bytes = Vec::new();
            output?.take(MOST_OUTPUT).read_to_end(&mut bytes).ok()?;
            Some(String::from_utf8_lossy(&bytes).into_owned())
        });
        let (Ok(_), Ok(reader)) = (writer, reader) else { return Err(limits::out_of_memory()) };
        let deadline = Instant::now() + Duration::from_secs(SECONDS_A_QUESTION);
        while Instant::now() < deadline {
            thread::sleep(Duration::from_millis(1));
            limits::poll()?;
            if let Ok(Some(status)) = process.0.try_wait()
                && reader.is_finished()
            {
                let output = reader.join().ok().flatten().unwrap_or_default();
                return Ok(if status.success() { Ok(output) } else { Err(format!("died ({status})")) });
            }
        }
        Ok(Err(format!("gave no answer within {SECONDS_A_QUESTION} seconds")))
    }
}

/// Killed on every way out, Ctrl-C included.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        if self.0.kill().is_ok() {
            self.0.wait().ok();
        }
    }
}

fn nonsense(output: &str) -> String {
    let words: Vec<&str> = output
        .split(|letter: char| letter.is_whitespace() || letter.is_control())
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() {
        return "printed nothing".to_owned();
    }
    format!("printed `{}`, which is no answer", shortened(&words.join(" "), 40))
}

/// The numbers in `sat ((x 1) (y (- 2)))`.
fn values(output: &str) -> Option<Vec<IBig>> {
    let spaced = output.replace(['(', ')'], " ");
    let mut words = spaced.split_whitespace();
    words.next().filter(|word| *word == "sat")?;
    let mut values = Vec::new();
    while let Some(_name) = words.next() {
        values.push(match words.next()? {
            "-" => -words.next()?.parse::<IBig>().ok()?,
            digits => digits.parse().ok()?,
        });
    }
    Some(values)
}
