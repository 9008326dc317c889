//! `consult/1` and its kin. A program reads no file itself: it names the files, and the shell loads them.

use super::database::{Database, Module};
use semlab_syntax::prolog::{CONS, NIL, Term};
use std::path::Path;

/// The files to load, if that is all that `goal` asks for. Within one load, only `include/1` reads a file again.
pub fn requested(goal: &Term, database: &mut Database, in_file: bool) -> Option<Vec<String>> {
    let (name, arguments) = goal.parts()?;
    let files = match (name, arguments) {
        (CONS, [_, _]) => goal,
        ("consult" | "ensure_loaded" | "include", [files]) | ("use_module", [files] | [files, _]) => files,
        _ => return None,
    };
    if database.visible().any(|known| known.module == Module::User && database.name(known) == name) {
        return None;
    }
    let files = files.operands(CONS).into_iter().filter(|file| !file.is_atom(NIL));
    let mut paths: Vec<String> = files.map(path).collect::<Option<_>>()?;
    if in_file && name != "include" {
        paths.retain(|path| database.consulted.insert(path.clone()));
    }
    Some(paths)
}

/// `family`, `'family.pl'` or `lab/family`.
fn path(file: &Term) -> Option<String> {
    let parts = file.operands("/").into_iter().map(|part| match part {
        Term::Atom(name) | Term::String(name) => Some(&**name),
        _ => None,
    });
    let path = parts.collect::<Option<Vec<_>>>()?.join("/");
    Some(if Path::new(&path).extension().is_some() { path } else { path + ".pl" })
}
