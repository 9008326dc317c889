//! External solvers, played by shell scripts.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs, process};

/// The built-in prover gives up on it at once. It is false when `x` is a small square.
const HARD: &str = ":verify {true} skip {(exists k. 0 <= k && k < 10 && k * k = x) = 0}";

/// A folder that is the whole PATH.
struct Folder(PathBuf);

impl Folder {
    fn with(case: &str, solvers: &[(&str, &str)]) -> Folder {
        let folder = env::temp_dir().join(format!("semlab-solvers-{}-{case}", process::id()));
        fs::create_dir_all(&folder).expect("a temporary folder");
        for (name, script) in solvers {
            let path = folder.join(name);
            fs::write(&path, format!("#!/bin/sh\nPATH=/bin:/usr/bin\n{script}\n")).expect("a script");
            fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).expect("permissions");
        }
        Folder(folder)
    }

    fn semlab(&self, options: &[&str], entries: &[&str]) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_semlab"));
        command.env("PATH", &self.0).current_dir(&self.0).args(["--lang", "while"]).args(options);
        let output =
            command.args(entries.iter().flat_map(|entry| ["-c", entry])).output().expect("semlab runs");
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).ok();
    }
}

fn answer_with(case: &str, z3: &str) -> String {
    Folder::with(case, &[("z3", z3)]).semlab(&[], &[HARD])
}

fn offering(value: &str) -> String {
    format!("if grep -q get-value; then echo 'sat ((x@0 {value}))'; else echo sat; fi")
}

#[test]
fn a_proof_is_credited_to_the_solver() {
    let answer = answer_with("proof", "echo unsat");
    assert!(answer.starts_with("valid") && answer.contains("proved by z3"), "{answer}");
}

#[test]
fn a_counterexample_is_checked_before_it_is_shown() {
    let answer = answer_with("true-witness", &offering("49"));
    assert!(answer.starts_with("invalid") && answer.contains("counterexample: {x = 49}"), "{answer}");
    let answer = answer_with("false-witness", &offering("(- 49)"));
    assert!(!answer.starts_with("valid") && !answer.contains("-49"), "{answer}");
}

/// No run breaks it, so only a solver could settle it.
const OPEN: &str = ":verify {true} skip {(exists k. 0 <= k && k < 10 && k * k = x) <= 1}";

#[test]
fn a_solver_that_misbehaves_proves_nothing() {
    let lie = offering("5");
    for (case, script, reason) in [
        ("dies", "kill -9 $$", "z3 died"),
        ("dies-late", "echo unsat; exit 1", "z3 died"),
        ("silent", "", "z3 printed nothing"),
        ("nonsense", "printf 'unsatisfying \\377'", "which is no answer"),
        ("error", "echo '(error \"no\")'; echo unsat", "which is no answer"),
        ("no-values", "echo sat", "which is no answer"),
        ("floods", "exec yes unsat", "z3 died"),
        ("shrugs", "echo unknown", "z3 gave up"),
        ("lies", &lie, "a counterexample that is none"),
        ("hangs", "exec sleep 60", "z3 gave no answer within"),
    ] {
        let answer = Folder::with(case, &[("z3", script)]).semlab(&[], &[OPEN]);
        assert!(answer.starts_with("unknown: ") && answer.contains(reason), "{case}: {answer}");
    }
}

#[test]
fn an_interrupt_kills_the_solver_and_keeps_the_session() {
    let folder = Folder::with("interrupt", &[("z3", "echo $$ > pid; exec sleep 60")]);
    let answer = folder.semlab(&["--timeout", "1"], &[OPEN, "6 * 7"]);
    assert!(answer.contains("timeout"), "{answer}");
    let pid = fs::read_to_string(folder.0.join("pid")).unwrap();
    let probe = Command::new("sh").args(["-c", &format!("kill -0 {pid}")]).stderr(Stdio::null()).status();
    assert!(!probe.unwrap().success(), "the solver is still running");
}

#[test]
fn the_setting_picks_the_solver() {
    let both = Folder::with("both", &[("z3", "echo unsat"), ("cvc5", "echo unsat")]);
    assert!(both.semlab(&[], &[OPEN]).contains("proved by z3"));
    assert!(both.semlab(&[], &[":set solver cvc5", OPEN]).contains("proved by cvc5"));
    assert!(both.semlab(&[], &[":set solver builtin", OPEN]).contains("unknown: "));
    let none = Folder::with("none", &[]);
    assert!(none.semlab(&[], &[OPEN]).contains("neither z3 nor cvc5 is on the PATH"));
    assert!(none.semlab(&[], &[":set solver z3", OPEN]).contains("z3 is not on the PATH"));
}

#[test]
fn the_obligations_export_as_smt_lib() {
    let folder = Folder::with("export", &[]);
    folder.semlab(&[], &[":verify {x > 0} y := 1 / x {y >= 0}", ":export obligations.smt2"]);
    let script = fs::read_to_string(folder.0.join("obligations.smt2")).unwrap();
    let questions: Vec<&str> = script.split("(reset)").collect();
    assert_eq!(questions.len(), 2, "{script}");
    assert!(questions.iter().all(|one| one.contains("(set-logic ALL)") && one.ends_with("(check-sat)\n")));
    assert!(questions[1].contains("(define-fun floor-div"), "{script}");
    assert!(questions[1].contains("(assert (= y@1 (floor-div 1 x@0)))"), "{script}");
}
