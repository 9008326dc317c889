//! `:export`, through the binary.

mod common;

use common::Folder;
use std::fs;

/// Runs the entries, which must all succeed.
fn run(folder: &Folder, entries: &[&str]) {
    let arguments: Vec<&str> = entries.iter().flat_map(|entry| ["-c", entry]).collect();
    let output = folder.semlab(&arguments).output().expect("semlab starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn the_picture_in_the_readme_is_what_semlab_exports() {
    let entries = [":effect state+list", r":steps (\x. x + x) (amb 1 (10 + 11))", ":export steps.svg"];
    let folder = Folder::with(&[]);
    run(&folder, &entries);
    let shown = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/pictures/steps.svg"));
    let shown = shown.expect("the picture").replace("\r\n", "\n");
    assert!(shown == folder.read("steps.svg"), "export it again, in docs/pictures, with {entries:?}");
}

#[test]
fn the_views_of_every_language_reach_every_format() {
    let views: [(&[&str], &str); 8] = [
        (&[":effect list", ":steps amb 1 2"], "amb-right"),
        (&[":derive if 1 < 2 then 3 else 4"], "if-true"),
        (&[":compare 1"], "Success"),
        (&[":infer not"], "Bool"),
        (&[":lang while", ":tree while x do skip"], "skip"),
        (&[":lang stack", ":exec PUSH 1, NEG"], "NEG"),
        (&[":lang prolog", ":add wet :- rain.", ":add rain.", ":derive wet"], "rain"),
        (&[":lang grammar", "Sum ::= Sum + Sum | nat", "1 + 2 + 3"], "Sum"),
    ];
    let files = ["view.svg", "view.html", "view.dot", "view.tex"];
    let exports = files.map(|file| format!(":export {file}"));
    for (entries, word) in views {
        let folder = Folder::with(&[]);
        run(&folder, &[entries, &exports.each_ref().map(String::as_str)].concat());
        for file in files {
            // TeX keeps a hyphen out of ligatures with `{}`.
            assert!(folder.read(file).replace("{}", "").contains(word), "no {word} in {file} of {entries:?}");
        }
    }
}
