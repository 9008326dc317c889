//! semlab: a REPL for teaching and learning what programs mean.

mod cli;
mod commands;
mod console;
mod decode;
mod editor;
mod examples;
mod export;
mod files;
mod interactive;
mod render;
mod session;
mod sources;
mod start;
mod transcript;
mod watchdog;

use clap::Parser;
use semlab_syntax::limits;
use std::process::{self, ExitCode};
use std::thread;

/// Address space, of which only the part that a deep tree needs is ever touched. The first that the system
/// grants is taken.
const STACK_SIZES: [usize; 4] = [2 << 30, 512 << 20, 64 << 20, 8 << 20];

fn main() -> ExitCode {
    let arguments = cli::Arguments::parse();
    for size in STACK_SIZES {
        let arguments = arguments.clone();
        let work = move || {
            // The other half is for recursion that cannot poll, such as dropping a tree.
            limits::guard_stack(size / 2);
            process::exit(start::run(&arguments) as i32)
        };
        if let Ok(worker) = thread::Builder::new().stack_size(size).spawn(work) {
            watchdog::watch(&worker);
            return ExitCode::FAILURE;
        }
    }
    eprintln!("Error: the system has no room for semlab's stack");
    ExitCode::FAILURE
}
