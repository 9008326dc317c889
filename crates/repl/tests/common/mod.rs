//! Running the real binary in a folder of its own.

use std::fs;
use std::process::Command;
use tempfile::TempDir;

/// A temporary folder that is both the home and the working directory.
pub struct Folder(pub TempDir);

impl Folder {
    pub fn with(files: &[(&str, &[u8])]) -> Folder {
        let folder = TempDir::new().expect("a temporary folder");
        for (name, content) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().expect("a folder above the file")).expect("a new folder");
            fs::write(path, content).expect("a new file");
        }
        Folder(folder)
    }

    pub fn semlab(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_semlab"));
        command.args(arguments).current_dir(self.0.path()).env("HOME", self.0.path()).env("TERM", "xterm");
        for variable in ["NO_COLOR", "SEMLAB_HISTORY", "VISUAL", "EDITOR"] {
            command.env_remove(variable);
        }
        command
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).expect("a file that semlab wrote")
    }
}
