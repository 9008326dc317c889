//! The page `docs/commands.md`, made from the tables of commands and settings.

use super::{Command, GROUPS, SETTINGS, SHORT_FORMS};
use crate::session::State;
use std::path::Path;
use std::{env, fs};

const INTRODUCTION: &str = "# Commands

<!-- Made from crates/repl/src/commands/table.rs by `SEMLAB_BLESS=1 cargo test -p semlab manual`. -->

A command starts with a colon, at the prompt or in a file. Any start of its name that no other command shares is enough.
An argument in brackets may be left out: a view then shows the last program, and a choice lists what there is to choose.
`:help NAME` runs the example below and shows what it prints.
";

fn page() -> String {
    let mut state = State::new();
    let short_forms: Vec<String> =
        SHORT_FORMS.iter().map(|(short, name)| format!("`:{short}` for `:{name}`")).collect();
    let mut page =
        format!("{INTRODUCTION}\nAs in GHCi, there is {}, and `:?` for `:help`.\n", short_forms.join(", "));
    for group in GROUPS {
        page += &format!(
            "\n## {}\n\n| command | what it does or shows | languages | example |\n| --- | --- | --- | --- |\n",
            group.title
        );
        page.extend(group.commands.iter().map(|command| row(command, &state)));
    }
    page += "\n## Settings\n\n| `:set` | meaning | takes | starts as |\n| --- | --- | --- | --- |\n";
    for setting in SETTINGS {
        let start = setting.shown(&mut state.settings);
        page += &format!("| `{}` | {} | {} | {start} |\n", setting.name, setting.summary, setting.takes());
    }
    page
}

fn row(command: &Command, state: &State) -> String {
    let languages = command.languages(state).map_or("all".to_owned(), |names| names.join(", "));
    let example: Vec<String> =
        command.example.lines().map(|entry| format!("`{}`", entry.replace('|', "\\|"))).collect();
    format!("| `{}` | {} | {languages} | {} |\n", command.usage(), command.summary, example.join("<br>"))
}

#[test]
fn the_manual_agrees_with_the_table() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    if env::var_os("SEMLAB_BLESS").is_some() {
        fs::write(docs.join("commands.md"), page()).unwrap();
    }
    // A packaged crate comes without the manual.
    if docs.is_dir() {
        let written = fs::read_to_string(docs.join("commands.md")).unwrap_or_default().replace("\r\n", "\n");
        assert!(
            written == page(),
            "docs/commands.md is stale: run `SEMLAB_BLESS=1 cargo test -p semlab manual`"
        );
    }
}
