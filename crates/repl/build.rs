//! Lists the files of `examples/`, so that the binary can hold them.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=examples");
    let mut names = Vec::new();
    for entry in fs::read_dir("examples")? {
        names.extend(entry?.file_name().into_string().ok().filter(|name| !name.starts_with('.')));
    }
    names.sort();
    let row = |name: &String| {
        format!(
            r#"Example {{ file: {name:?}, text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/", {name:?})) }},"#
        )
    };
    let folder = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo did not set OUT_DIR"))?;
    fs::write(
        PathBuf::from(folder).join("examples.rs"),
        format!("&[{}]", names.iter().map(row).collect::<String>()),
    )
}
