//! The command line.

use clap::{ColorChoice, CommandFactory, Parser, Subcommand, ValueHint};
use clap_complete::Shell;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = r"Examples:
  semlab                                the REPL; try :help there
  semlab first-steps                    run a shipped example
  semlab -e list -c 'amb 1 2 * 10'      run one program under an effect
  semlab check --json submissions/      mark a folder of transcripts

The exit status is 0; 1 after an error or a failed check; 2 for wrong usage.";

/// A REPL for teaching and learning what programs mean.
///
/// With no FILE and no TEXT it starts the REPL, or runs piped input as a file.
#[derive(Clone, Parser)]
#[command(name = "semlab", version, after_help = EXAMPLES, disable_help_subcommand = true)]
pub struct Arguments {
    /// Files or shipped examples to run; the extension picks the language
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<String>,

    /// Run TEXT as if entered at the prompt, after any files; may be repeated
    #[arg(short = 'c', long = "command", value_name = "TEXT", allow_hyphen_values = true)]
    pub texts: Vec<String>,

    /// Stay in the REPL afterwards
    #[arg(short, long)]
    pub interactive: bool,

    /// The language to start in [default: lambda]
    #[arg(short, long = "lang", value_name = "NAME", overrides_with = "language")]
    pub language: Option<String>,

    /// The effect, or a stack such as state+list [default: identity]
    #[arg(short, long, value_name = "NAME", overrides_with = "effect")]
    pub effect: Option<String>,

    /// Print one JSON object a line: for each entry, or for each file checked
    #[arg(long, global = true)]
    pub json: bool,

    /// When to use colour; `auto` respects NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto", global = true, overrides_with = "color")]
    color: ColorChoice,

    /// Write \, -> and ASCII drawings in place of Unicode
    #[arg(long, global = true)]
    pub ascii: bool,

    /// Stop an entry, or a case being checked, after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, global = true)]
    pub timeout: Option<Duration>,

    #[command(subcommand)]
    pub task: Option<Task>,
}

#[derive(Clone, Subcommand)]
pub enum Task {
    /// Replay transcripts and report the differences
    Check {
        /// Transcripts, Markdown files with `semlab` blocks, or folders of them
        #[arg(value_name = "FILE", required = true)]
        paths: Vec<PathBuf>,
    },
    /// Print a completion script for a shell
    Completions { shell: Shell },
    /// Print the man page
    Man,
}

impl Arguments {
    pub fn colors(&self, stream: &impl IsTerminal) -> bool {
        let variable = |name| std::env::var_os(name).unwrap_or_default();
        let suits = || stream.is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb";
        !self.json && (self.color == ColorChoice::Always || (self.color == ColorChoice::Auto && suits()))
    }
}

fn seconds(written: &str) -> Result<Duration, &'static str> {
    let time = written.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "semlab", &mut script);
    script
}

pub fn man_page() -> io::Result<Vec<u8>> {
    let mut page = Vec::new();
    clap_mangen::Man::new(Arguments::command()).render(&mut page)?;
    Ok(page)
}
