//! `just bench [TEXT]`: semlab beside its peers, and beside itself on ten times the input.
//!
//! With `TEXT`, only the rows whose names have it. The tables are those of `docs/limits.md`.

mod growth;
mod measure;
mod peers;

use std::{env, io};

fn main() -> io::Result<()> {
    let wanted = env::args().skip(1).find(|argument| !argument.starts_with("--")).unwrap_or_default();
    let folder = tempfile::tempdir()?;
    peers::report(&wanted, folder.path())?;
    println!();
    growth::report(&wanted, folder.path())
}
