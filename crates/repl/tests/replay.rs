//! Every transcript, and every `semlab` block of the manual, through `semlab check`.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{fs, thread};

const CRATE: &str = env!("CARGO_MANIFEST_DIR");

fn files_below(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] }).collect()
}

fn text(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_default()
}

fn transcripts() -> Vec<PathBuf> {
    let root = Path::new(CRATE).join("../..");
    let mut pages = files_below(&root.join("docs"));
    pages.push(root.join("README.md"));
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.retain(|page| text(page).contains("```semlab"));
    [files_below(&Path::new(CRATE).join("tests/transcripts")), pages].concat()
}

/// The report of the check, if it fails.
fn failure(transcript: &Path) -> Option<String> {
    let mut check = Command::new(env!("CARGO_BIN_EXE_semlab"));
    let run = check.args(["check", "--timeout", "600"]).arg(transcript).output().expect("semlab starts");
    let report = String::from_utf8_lossy(&[run.stdout, run.stderr].concat()).into_owned();
    (!run.status.success()).then(|| format!("{} ({})\n{report}", transcript.display(), run.status))
}

#[test]
fn every_transcript_replays() {
    const MOST_AT_ONCE: usize = 4;
    let waiting = Mutex::new(transcripts());
    assert!(!waiting.lock().unwrap().is_empty());
    let next = || waiting.lock().unwrap().pop();
    let work = || std::iter::from_fn(next).filter_map(|path| failure(&path)).collect::<String>();
    let workers = thread::available_parallelism().map_or(1, NonZero::get).min(MOST_AT_ONCE);
    let failures: String = thread::scope(|scope| {
        let running: Vec<_> = (0..workers).map(|_| scope.spawn(work)).collect();
        running.into_iter().map(|worker| worker.join().unwrap()).collect()
    });
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn every_example_has_a_summary_and_a_transcript() {
    let all: String = transcripts().iter().map(|path| text(path)).collect();
    let mut names = Vec::new();
    for example in files_below(&Path::new(CRATE).join("examples")) {
        let [name, file] =
            [example.file_stem(), example.file_name()].map(|part| part.unwrap().to_string_lossy());
        let runs_it = |line: &str| {
            let argument = line.strip_prefix("> :load ").or_else(|| line.strip_prefix("> :demo "));
            argument.is_some_and(|argument| argument == name || argument == file)
        };
        assert!(all.lines().any(runs_it), "no transcript has `> :load {name}`");
        assert!(text(&example).starts_with(['-', '%']), "{file} does not start with a comment");
        assert!(!names.contains(&name.to_string()), "two examples are named {name}");
        names.push(name.into_owned());
    }
}
