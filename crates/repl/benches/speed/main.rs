//! `just bench [TEXT]`: semlab beside its peers, beside itself on ten times the input, and as a class waits for it.
//!
//! With `TEXT`, only the rows whose names have it. The tables are those of `docs/limits.md`.

mod growth;
mod measure;
mod peers;
mod waiting;

use std::{env, io};

fn main() -> io::Result<()> {
    let wanted = env::args().skip(1).find(|argument| !argument.starts_with("--")).unwrap_or_default();
    let folder = tempfile::tempdir()?;
    peers::report(&wanted, folder.path())?;
    println!();
    growth::report(&wanted, folder.path())?;
    println!();
    waiting::report(&wanted)
}
