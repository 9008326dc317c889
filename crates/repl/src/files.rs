//! The files that a session reads and writes: the real ones, or those of a transcript's case.

use crate::decode;
use semlab_syntax::{Diagnostic, Result, limits};
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Component, Path, PathBuf};

pub enum Files {
    Disk,
    /// Kept in memory, so that checking a transcript changes nothing on the disk. What the case lacks is
    /// read from the transcript's folder.
    Case {
        own: HashMap<PathBuf, String>,
        folder: Option<PathBuf>,
    },
}

impl Files {
    pub fn in_memory(folder: Option<&Path>) -> Files {
        Files::Case { own: HashMap::new(), folder: folder.map(Path::to_owned) }
    }

    /// Gives a case one of its files.
    pub fn provide(&mut self, path: &Path, text: &str) {
        if let Files::Case { own, .. } = self {
            own.insert(tidy(path), text.to_owned());
        }
    }

    pub fn exists(&self, path: &Path) -> bool {
        match self {
            Files::Disk => fs::metadata(on_disk(path)).is_ok_and(|found| !found.is_dir()),
            Files::Case { own, folder } => {
                own.contains_key(&tidy(path))
                    || below(folder.as_deref(), path).is_some_and(|path| path.is_file())
            }
        }
    }

    pub fn read(&self, path: &Path) -> Result<String> {
        match self {
            Files::Disk => read_from_disk(&on_disk(path)),
            Files::Case { own, folder } => match own.get(&tidy(path)) {
                Some(text) => decode::text(text.as_bytes(), &path.to_string_lossy()),
                None => match below(folder.as_deref(), path) {
                    Some(path) => read_from_disk(&path),
                    None => Err(failure("read", path, &ErrorKind::NotFound.into())),
                },
            },
        }
    }

    /// Leaves the whole new file or the old one, never a part.
    pub fn write(&mut self, path: &Path, text: &str) -> Result<()> {
        let written = match self {
            Files::Disk => replace_on_disk(&on_disk(path), text),
            Files::Case { own, .. } => {
                let path = tidy(path);
                let folder = path.parent().unwrap_or(&path);
                if folder.as_os_str().is_empty() || own.keys().any(|known| known.starts_with(folder)) {
                    own.insert(path, text.to_owned());
                    Ok(())
                } else {
                    Err(ErrorKind::NotFound.into())
                }
            }
        };
        written.map_err(|error| failure("write", path, &error))
    }

    /// The files in the folder of `path`, spelt as `path` is.
    pub fn neighbours(&self, path: &Path) -> Vec<String> {
        const MOST: usize = 2000;
        let paths: Vec<PathBuf> = match self {
            Files::Disk => {
                let entries = fs::read_dir(on_disk(folder_of(path))).into_iter().flatten().flatten();
                entries.take(MOST).map(|entry| path.with_file_name(entry.file_name())).collect()
            }
            Files::Case { own, .. } => own.keys().cloned().collect(),
        };
        paths.iter().map(|path| path.to_string_lossy().into_owned()).collect()
    }

    /// The same for every spelling of one file's path.
    pub fn identity(&self, path: &Path) -> PathBuf {
        match self {
            Files::Disk => on_disk(path).canonicalize().unwrap_or_else(|_| tidy(path)),
            Files::Case { .. } => tidy(path),
        }
    }
}

/// A path as the user writes it: perhaps in quotes.
pub fn path(written: &str) -> PathBuf {
    let unquoted = |quote| written.strip_prefix(quote)?.strip_suffix(quote);
    let written = unquoted('"').or_else(|| unquoted('\'')).unwrap_or(written);
    // Completion and dragging a file into a terminal both escape spaces.
    if cfg!(windows) { written.into() } else { written.replace("\\ ", " ").into() }
}

/// With the home folder in place of `~`. Elsewhere the `~` stays, so that a saved session names no home.
pub fn on_disk(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(below), Some(home)) => home.join(below),
        _ => path.to_owned(),
    }
}

pub fn is_markdown(path: &Path) -> bool {
    matches!(&*extension(path), "md" | "markdown")
}

/// In lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `path` in `folder`, unless it leads out of there, by `..` or by a link.
fn below(folder: Option<&Path>, path: &Path) -> Option<PathBuf> {
    let folder = folder?.canonicalize().ok()?;
    folder.join(path).canonicalize().ok().filter(|found| found.starts_with(&folder))
}

fn read_from_disk(path: &Path) -> Result<String> {
    let (owned, limit) = (path.to_owned(), limits::current().source);
    let read = move || decode::read_bounded(File::open(owned)?, limit);
    // A pipe or a device may never answer, and Ctrl-C must still work.
    let bytes = if path.is_file() { read() } else { limits::aside(read)? };
    decode::text(&bytes.map_err(|error| failure("read", path, &error))?, &path.to_string_lossy())
}

fn replace_on_disk(path: &Path, text: &str) -> io::Result<()> {
    // A link stays a link, and a file keeps its permissions.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    match &old {
        Some(old) if old.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        Some(old) if old.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let mut draft = tempfile::Builder::new()
        .prefix(".semlab")
        .make_in(folder_of(&path), |path| File::create_new(path))?;
    draft.write_all(text.as_bytes())?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(path).map(drop).map_err(|failed| failed.error)
}

pub fn failure(verb: &str, path: &Path, error: &io::Error) -> Diagnostic {
    let reason = match error.kind() {
        ErrorKind::NotFound if verb == "write" => "its folder does not exist".to_owned(),
        ErrorKind::NotFound => "there is no such file".to_owned(),
        ErrorKind::IsADirectory => "it is a folder".to_owned(),
        ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        _ => error.to_string(),
    };
    Diagnostic::error(format!("cannot {verb} `{}`: {reason}", path.display()))
}
