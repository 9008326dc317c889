//! No input ends a session or spoils its transcript. The entries of the transcripts, mangled, are put through every view.
//!
//! For a long run: `SEMLAB_FUZZ=100..9000 cargo test --test fuzz`, with a range of seeds.

mod common;

use common::Folder;
use fastrand::Rng;
use std::ops::Range;
use std::process::Stdio;
use std::{env, fs};

const VIEWS: &str = "tokens ast tree desugar rpn depth steps step derive compile exec type infer verify wp ski \
                     debruijn unify justify quiz compare strategies info help words table unleft grammar";
const CHOICES: &[&str] = &[
    ":effect state+list",
    ":effect cont+writer+either",
    ":effect list+reader+stout+maybe",
    ":strategy name",
    ":strategy need",
    ":set machine accumulator",
    ":set typecheck on",
    ":lang while",
    ":lang pure",
    ":lang prolog",
    ":lang grammar",
    ":lang calc",
];
#[rustfmt::skip]
const ODDITIES: &[&str] = &[
    "(", ")", "[", "]", "{", "}", "\"", "'", "\\", "`", "\n", "\n  ", "\t", "\r", "{-", "--", "/*", "%", "λ", "→", "é", "漢",
    "\u{301}", "\u{feff}", "0", "-1", "9223372036854775807", "-9223372036854775808", "99999999999999999999", "1e999", "_",
    "..", "...", "=>", "|", ";", ",", ".", "=", "fail", "amb", "where", "do", "ε",
];

/// The entries of each case.
fn cases() -> Vec<Vec<String>> {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/transcripts"));
    let mut paths: Vec<_> = folder.expect("the transcripts").flatten().map(|entry| entry.path()).collect();
    paths.sort();
    let all: String = paths.iter().flat_map(fs::read_to_string).collect();
    all.split("\n# ").map(entries).filter(|entries| !entries.is_empty()).collect()
}

fn entries(case: &str) -> Vec<String> {
    let joined = case.replace("\n| ", "\0");
    joined.lines().filter_map(|line| Some(line.strip_prefix("> ")?.replace('\0', "\n"))).collect()
}

fn pick<'a, T>(rng: &mut Rng, items: &'a [T]) -> &'a T {
    &items[rng.usize(..items.len())]
}

fn words(text: &str) -> Vec<&str> {
    text.split_inclusive(|c: char| !c.is_alphanumeric()).chain([""]).collect()
}

fn mangled(rng: &mut Rng, entry: &str, other: &str) -> String {
    let (mut own, other) = (words(entry), words(other));
    for _ in 0..rng.usize(..3) {
        let (here, there) = (rng.usize(..own.len()), rng.usize(..own.len()));
        match rng.usize(..6) {
            0 => own[here] = "",
            1 => own[here] = own[there],
            2 => own[here] = *pick(rng, &other),
            3 => own.insert(here, *pick(rng, ODDITIES)),
            4 => own.swap(here, there),
            _ => own.truncate(here + 1),
        }
    }
    own.concat()
}

fn session(rng: &mut Rng, cases: &[Vec<String>]) -> Vec<String> {
    const MOST_ENTRIES: usize = 12;
    let views: Vec<&str> = VIEWS.split(' ').collect();
    let mut session = vec![":set memory 64 MiB".to_owned(), ":set steps 40".to_owned()];
    for entry in pick(rng, cases).iter().take(MOST_ENTRIES) {
        let other = pick(rng, cases).concat();
        session.push(entry.clone());
        session.extend((rng.usize(..8) == 0).then(|| (*pick(rng, CHOICES)).to_owned()));
        session.push(mangled(rng, entry, &other));
        session.push(format!(":{} {}", pick(rng, &views), mangled(rng, entry, &other)));
    }
    let leaves_the_session = |entry: &String| {
        [":q", ":sa", ":ed", ":exp", ":e "].iter().any(|start| entry.replace(":quiz", "").contains(start))
    };
    session.retain(|entry| !leaves_the_session(entry) && entry.trim() != ":e");
    session.push(format!(":export view.{}", pick(rng, &["svg", "dot", "tex", "html"])));
    session
}

fn seeds() -> Range<u64> {
    let given = env::var("SEMLAB_FUZZ").unwrap_or_else(|_| "0..30".to_owned());
    let (first, end) = given.split_once("..").expect("a range of seeds");
    first.parse().expect("a number")..end.parse().expect("a number")
}

#[test]
fn a_session_survives_mangled_entries_and_saves_as_it_went() {
    let (cases, mut failures) = (cases(), Vec::new());
    for seed in seeds() {
        let (session, folder) = (session(&mut Rng::with_seed(seed), &cases), Folder::with(&[]));
        let mut semlab = folder.semlab(&["--timeout", "1"]);
        semlab.args(session.iter().flat_map(|entry| ["-c", entry])).args(["-c", ":save session.txt"]);
        let run = semlab.args(["-c", ":echo still here"]).stdin(Stdio::null()).output().unwrap();
        let reports = String::from_utf8_lossy(&run.stderr);
        if let Some(start) = reports.find("internal error") {
            failures.push(format!(
                "seed {seed}: {}",
                reports[start..].lines().take(6).collect::<Vec<_>>().join("\n")
            ));
        } else if !run.stdout.ends_with(b"still here\n") || folder.read("session.txt").is_empty() {
            failures.push(format!("seed {seed}: {} in {session:?}", run.status));
        } else if !reports.contains("timeout") && !reports.contains("`memory` limit") {
            // Only a run that was cut short may go another way the next time.
            let check = folder.semlab(&["check", "session.txt"]).output().unwrap();
            if !check.status.success() {
                failures.push(format!("seed {seed}: {}", String::from_utf8_lossy(&check.stdout)));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}
