//! The binary as a script uses it: arguments, pipes, files and exit statuses.

mod common;

use common::Folder;
use serde_json::{Value, json};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

struct Run {
    output: String,
    errors: String,
    status: i32,
}

impl Run {
    fn objects(&self) -> Vec<Value> {
        self.output.lines().map(|line| serde_json::from_str(line).expect("a line of JSON")).collect()
    }
}

fn feed(mut command: Command, input: &[u8]) -> Run {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("semlab starts");
    child.stdin.take().expect("a pipe").write_all(input).expect("semlab takes its input");
    let ended = child.wait_with_output().expect("semlab ends");
    let text = |bytes| String::from_utf8(bytes).expect("UTF-8");
    Run {
        output: text(ended.stdout),
        errors: text(ended.stderr),
        status: ended.status.code().expect("no signal"),
    }
}

fn run_in(folder: &Folder, arguments: &[&str]) -> Run {
    feed(folder.semlab(arguments), b"")
}

fn run(arguments: &[&str]) -> Run {
    run_in(&Folder::with(&[]), arguments)
}

fn piped(input: &str) -> Run {
    feed(Folder::with(&[]).semlab(&[]), input.as_bytes())
}

#[test]
fn the_status_tells_success_from_error_from_wrong_usage() {
    let fine = run(&["-l", "arith", "-e", "list", "-c", "-amb(1, 2)"]);
    assert_eq!((&*fine.output, &*fine.errors, fine.status), ("[-1,-2]\n", "", 0));
    let failed = run(&["-c", "1 +)", "-c", "2"]);
    assert_eq!((&*failed.output, failed.status), ("2\n", 1));
    assert_eq!(run(&["missing.lambda"]).status, 1);
    for wrong in [&["--nope"][..], &["-l", "cobol"], &["-e", "lsit"], &["--timeout", "0"], &["check"]] {
        assert_eq!(run(wrong).status, 2, "{wrong:?}");
    }
}

#[test]
fn results_and_reports_keep_their_order_in_one_pipe() {
    let (mut reader, writer) = io::pipe().unwrap();
    let folder = Folder::with(&[]);
    let mut command =
        folder.semlab(&["-c", "putStr \"one\"", "-c", "two", "-c", "do { putStr \"three\"; return 4 }"]);
    let mut child = command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
    drop(command);
    let mut both = String::new();
    reader.read_to_string(&mut both).unwrap();
    child.wait().unwrap();
    assert!(both.starts_with("one\n<wrong>\nError: unbound variable two\n"), "{both}");
    assert!(both.ends_with("╯\nthree\n4\n"), "{both}");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with(&[]);
    let mut command = folder.semlab(&["-l", "while", "-c", "while 1 do print 7"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((&*first.unwrap().unwrap(), ended.stderr.len(), ended.status.code()), ("7", 0, Some(0)));
}

#[test]
fn piped_input_is_a_file_that_goes_on_after_errors() {
    let run = piped("f x =\n  x + 1\n\n1 +)\nf 1\n:lang while\nx := 1;\ny := 2\n:quit\nz := 3\n");
    assert_eq!((&*run.output, run.status), ("2\n{x = 1, y = 2}\n", 1));
    assert!(run.errors.contains("stdin:4:4") && run.errors.contains(" 4 │ 1 +)"), "{}", run.errors);
}

#[test]
fn a_haskell_file_runs_its_main_on_standard_input() {
    let program = b"main = do\n  line <- getLine\n  putStrLn (take 3 (cycle line))\n";
    let folder = Folder::with(&[("Echo.HS", program)]);
    assert_eq!(feed(folder.semlab(&["Echo.HS"]), b"ab\r\n").output, "aba\n");
}

#[test]
fn several_files_are_one_load_and_may_define_the_effect() {
    let effect =
        b"effect box where\n  return a = [a]\n  m >>= k = concatMap k m\n  showM m = \"box \" ++ show m\n";
    let folder = Folder::with(&[("a.lambda", b"one = 1\n"), ("b.lambda", effect)]);
    assert_eq!(run_in(&folder, &["-e", "box", "a.lambda", "b.lambda", "-c", "one"]).output, "box [1]\n");
}

#[test]
fn a_file_means_the_same_in_any_encoding() {
    let text = "-- café\r\nf x =\r\n\tx × 2\r\nf (length “é”)\r\n";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        mark.encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect::<Vec<u8>>()
    };
    let variants = [
        format!("\u{feff}{text}").into_bytes(),
        text.replace("\r\n", "\r").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
        b"-- caf\xe9\r\nf x =\r\n\tx \xd7 2\r\nf (length \x93\xe9\x94)\r\n".to_vec(),
        [b"-- \xff\n", text.as_bytes()].concat(),
    ];
    for bytes in variants {
        let folder = Folder::with(&[("f.lambda", &bytes)]);
        assert_eq!(run_in(&folder, &["f.lambda"]).output, "2\n", "{bytes:?}");
        assert_eq!(feed(folder.semlab(&[]), &bytes).output, "2\n", "{bytes:?}");
    }
    let picture = Folder::with(&[("f.lambda", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR and so on, and so on")]);
    assert!(run_in(&picture, &["f.lambda"]).errors.contains("is not text"));
}

#[test]
fn a_report_quotes_only_a_window_of_a_long_line() {
    let run = piped(&format!("\n\n[{}1 +]", "1, ".repeat(10_000)));
    assert!(run.errors.len() < 1000 && run.errors.contains("stdin:3:30005"), "{}", run.errors);
}

#[test]
fn json_gives_an_object_for_each_entry() {
    let objects =
        run(&["--json", "-e", "state", "-c", "x = 1\nx + 1", "-c", " y", "-c", ":tree 1"]).objects();
    let outputs: Vec<&Value> = objects.iter().map(|object| &object["output"]).collect();
    assert_eq!(json!(outputs), json!([[], ["2", "Count: 1"], ["<wrong>", "Count: 0"], ["1"]]));
    assert_eq!((&objects[1]["ok"], &objects[2]["ok"]), (&json!(true), &json!(false)));
    let fault = &objects[2]["diagnostics"][0];
    assert_eq!((&fault["message"], &fault["places"][0]["column"]), (&json!("unbound variable y"), &json!(2)));
    assert_eq!(objects[3]["views"][0]["kind"], "trees");
}

#[test]
fn colour_and_unicode_follow_the_flags() {
    let entries = ["-l", "pure", "-c", ":steps (\\x. x) y", "-c", "(a))"];
    let with = |flags: &[&str]| {
        let run = run(&[flags, &entries].concat());
        [run.output, run.errors]
    };
    assert!(with(&[]).iter().all(|text| !text.contains('\x1b') && !text.is_ascii()));
    assert!(with(&["--color", "always"]).iter().all(|text| text.contains('\x1b')));
    assert!(with(&["--ascii"]).iter().all(|text| text.is_ascii()));
}

#[test]
fn the_timeout_stops_one_entry() {
    let run = run(&["--timeout", "1", "-l", "while", "-c", "while 1 do skip", "-c", "2"]);
    assert_eq!((&*run.output, run.status), ("2\n", 1));
    assert!(run.errors.contains("timeout"));
}

#[test]
fn check_gives_each_file_of_a_folder_a_verdict() {
    let folder = Folder::with(&[
        ("in/ann/work.txt", b"# sums\n> :load mine.lambda\n> two\n2\n"),
        ("in/ann/mine.lambda", b"two = 1 + 1\n"),
        ("in/bob.txt", b"# loops\n> :lang while\n> while 1 do skip\n# goes on\n> 1\n1\n"),
        (
            "in/cat.md",
            b"Text.\n\n```sh\n> no\n```\n\n```semlab\n> 1 + 1\n3\n> :nope\n> 1\n1\n! missing\n```\n",
        ),
        ("in/dan.txt", b""),
    ]);
    let run = run_in(&folder, &["check", "--json", "--timeout", "3", "in"]);
    let summary = |file: &Value| {
        let reasons: Vec<&Value> =
            file["failures"].as_array().unwrap().iter().map(|each| &each["reason"]).collect();
        json!([file["verdict"], file["passed"], reasons])
    };
    let expected = json!([
        ["pass", 1, []],
        ["fail", 1, ["timeout"]],
        ["fail", 0, ["output", "error", "diagnostic"]],
        ["error", 0, []]
    ]);
    assert_eq!((run.objects().iter().map(summary).collect::<Value>(), run.status), (expected, 1));
    assert!(run_in(&folder, &["check", "in/cat.md"]).output.starts_with("FAIL in/cat.md:8\n  > 1 + 1\n"));
    assert_eq!(run_in(&folder, &["check", "in/ann"]).status, 0);
}

#[test]
fn a_checked_case_keeps_to_itself() {
    let case = b"@ ../made.lambda\n| 1\n> :load ../made.lambda\n1\n> :save out.txt\n> :load ../other.lambda\n! no file\n";
    let folder = Folder::with(&[("in/case.txt", case), ("other.lambda", b"2\n")]);
    assert_eq!(run_in(&folder, &["check", "in"]).status, 0);
    assert!(["made.lambda", "out.txt", "in/out.txt"].iter().all(|name| !folder.0.path().join(name).exists()));
}

#[test]
fn a_saved_session_passes_the_check_somewhere_else() {
    let folder =
        Folder::with(&[("lib/a.lambda", b":import b.lambda\n\nf = g + 1\n"), ("lib/b.lambda", b"g = 1\n")]);
    let entries = [
        "f",
        "h x =\n  x",
        ":echo # marks\n:echo = and ...",
        "oops",
        "1 +)",
        "loop = loop",
        "length (let r n = r n in r 1)",
        ":ast",
        "getLine",
        ":lang pure",
        ":steps K a b",
        ":export steps.svg",
        ":demo first-steps",
        ":save saved.txt",
    ];
    let mut arguments = vec!["--ascii", "--color", "always", "--timeout", "3", "-e", "io", "lib/a.lambda"];
    arguments.extend(entries.iter().flat_map(|entry| ["-c", entry]));
    feed(folder.semlab(&arguments), b"a line\n");
    let saved = folder.read("saved.txt");
    assert!(saved.contains("> getLine\n\"a line\"\n") && saved.contains("= = and ..."), "{saved}");
    let check = run_in(&Folder::with(&[("saved.txt", saved.as_bytes())]), &["check", "saved.txt"]);
    assert_eq!(check.status, 0, "{}", check.output);
}

#[test]
fn every_example_of_the_help_runs_without_an_error() {
    let overview = run(&["-c", ":help"]).output;
    let commands = overview.lines().filter_map(|line| line.strip_prefix("  :")?.split(' ').next());
    let lists = overview
        .lines()
        .filter_map(|line| line.strip_prefix("Languages: ").or(line.strip_prefix("Effects: ")));
    let entries: Vec<String> =
        commands.chain(lists.flat_map(str::split_whitespace)).map(|topic| format!(":help {topic}")).collect();
    let pages = run(&["--json", "-c", &entries.join("\n")]).objects();
    assert!(pages.len() == entries.len() && pages.len() > 60);
    for page in pages {
        let text = page["output"].to_string();
        assert!(page["ok"] == true && text.contains("  > ") && !text.contains("╭─["), "{page:#}");
    }
}

#[cfg(unix)]
#[test]
fn edit_opens_a_copy_of_an_example_and_loads_it() {
    let folder = Folder::with(&[]);
    let mut command = folder.semlab(&["-c", ":edit first-steps", "-c", "mine"]);
    command.env("EDITOR", "echo 'mine = 7' >>");
    assert!(feed(command, b"").output.ends_with("[2,4]\n7\n"));
    assert!(folder.read("first-steps.lambda").starts_with("-- "));
}

#[test]
fn completions_and_the_man_page_know_the_flags() {
    assert!(run(&["completions", "bash"]).output.contains("--timeout"));
    assert!(run(&["man"]).output.contains(r"\-\-timeout"));
}

#[test]
fn a_report_quotes_its_lines_once_and_in_order() {
    let report = run(&["-c", "let x = 1\n y = 2"]).errors;
    assert_eq!(report.matches("input:").count(), 1, "{report}");
    assert!(report.contains("input:2:2") && report.find("let x") < report.find(" y = 2"), "{report}");
}

#[test]
fn another_language_is_suggested_only_for_its_own_code() {
    assert!(run(&["-c", "S -> a S b | c"]).errors.contains(":lang grammar"));
    assert!(!run(&["-c", "f x = case x of\n  1 -> 2\n 3 -> 4"]).errors.contains(":lang"));
}
