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
        folder: PathBuf,
    },
}

impl Files {
    pub fn exists(&self, path: &Path) -> bool {
        match self {
            Files::Disk => path.exists() && !path.is_dir(),
            Files::Case { own, folder } => {
                own.contains_key(&tidy(path)) || (stays_inside(path) && folder.join(path).is_file())
            }
        }
    }

    pub fn read(&self, path: &Path) -> Result<String> {
        match self {
            Files::Disk => read_from_disk(path),
            Files::Case { own, folder } => match own.get(&tidy(path)) {
                Some(text) => decode::text(text.as_bytes(), &path.to_string_lossy()),
                None if stays_inside(path) => read_from_disk(&folder.join(path)),
                None => Err(failure("read", path, &ErrorKind::NotFound.into())),
            },
        }
    }

    /// Leaves the whole new file or the old one, never a part.
    pub fn write(&mut self, path: &Path, text: &str) -> Result<()> {
        let written = match self {
            Files::Disk => replace_on_disk(path, text),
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
                let entries = fs::read_dir(folder_of(path)).into_iter().flatten().flatten();
                entries.take(MOST).map(|entry| path.with_file_name(entry.file_name())).collect()
            }
            Files::Case { own, .. } => own.keys().cloned().collect(),
        };
        paths.iter().map(|path| path.to_string_lossy().into_owned()).collect()
    }

    /// The same for every spelling of one file's path.
    pub fn identity(&self, path: &Path) -> PathBuf {
        match self {
            Files::Disk => path.canonicalize().unwrap_or_else(|_| tidy(path)),
            Files::Case { .. } => tidy(path),
        }
    }
}

/// A path as the user writes it: perhaps in quotes, perhaps with `~` for the home folder.
pub fn path(written: &str) -> PathBuf {
    let unquoted = |quote| written.strip_prefix(quote)?.strip_suffix(quote);
    let written = unquoted('"').or_else(|| unquoted('\'')).unwrap_or(written);
    // Completion and dragging a file into a terminal both escape spaces.
    let written = if cfg!(windows) { written.to_owned() } else { written.replace("\\ ", " ") };
    match (written.strip_prefix("~/"), std::env::home_dir()) {
        (Some(below), Some(home)) => home.join(below),
        _ => written.into(),
    }
}

/// In lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn stays_inside(path: &Path) -> bool {
    path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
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
