//! The binary as a person uses it, in a pseudo-terminal.
#![cfg(unix)]

mod common;

use common::Folder;
use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::sys::termios::{Termios, tcgetattr};
use nix::unistd::Pid;
use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const CTRL_A: &str = "\x01";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
/// The editor turns bracketed paste on whenever it starts to read a line.
const READY: &str = "\x1b[?2004h";

struct Terminal {
    semlab: Child,
    keyboard: File,
    device: OwnedFd,
    modes_before: Termios,
    screen: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Terminal {
    fn start(mut command: Command) -> Terminal {
        let size = Winsize { ws_row: 40, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 };
        let pty = openpty(&size, None).expect("a pseudo-terminal");
        let modes_before = tcgetattr(&pty.slave).expect("the terminal's modes");
        let end = || pty.slave.try_clone().expect("another handle");
        let semlab = command.stdin(end()).stdout(end()).stderr(end()).spawn().expect("semlab starts");
        let keyboard = File::from(pty.master);
        let mut display = keyboard.try_clone().expect("another handle");
        let (sender, screen) = mpsc::channel();
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while display
                .read(&mut bytes)
                .is_ok_and(|length| length > 0 && sender.send(bytes[..length].to_vec()).is_ok())
            {}
        });
        let mut terminal =
            Terminal { semlab, keyboard, device: pty.slave, modes_before, screen, unread: vec![] };
        terminal.sees("lists the commands").sees(READY);
        terminal
    }

    fn plain(folder: &Folder) -> Terminal {
        let mut command = folder.semlab(&[]);
        command.env("NO_COLOR", "1");
        Terminal::start(command)
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).expect("the terminal takes keys");
        self
    }

    /// Waits for `text`, and passes over all up to its end.
    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        let wanted = text.replace('\n', "\r\n").into_bytes();
        loop {
            if let Some(start) = self.unread.windows(wanted.len()).position(|window| window == wanted) {
                self.unread.drain(..start + wanted.len());
                return self;
            }
            match self.screen.recv_timeout(PATIENCE) {
                Ok(bytes) => self.unread.extend(bytes),
                Err(_) => panic!("expected {text:?} in {:?}", String::from_utf8_lossy(&self.unread)),
            }
        }
    }

    #[track_caller]
    fn answers(&mut self, keys: &str, answer: &str) -> &mut Self {
        self.types(keys).sees(&format!("\n{answer}\n")).sees(READY)
    }

    /// What Ctrl-C does while no line is being edited.
    fn interrupts(&mut self) -> &mut Self {
        kill(Pid::from_raw(self.semlab.id() as i32), Signal::SIGINT).expect("semlab is running");
        self
    }

    #[track_caller]
    fn leaves(&mut self) {
        self.types(CTRL_D);
        assert!(self.semlab.wait().expect("semlab ends").success());
        let modes = tcgetattr(&self.device).expect("the terminal's modes");
        assert_eq!(
            (modes.local_flags, modes.input_flags),
            (self.modes_before.local_flags, self.modes_before.input_flags)
        );
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.semlab.kill().and_then(|()| self.semlab.wait());
    }
}

#[test]
fn the_prompt_follows_the_language_and_the_effect() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::plain(&folder);
    terminal.sees("lambda/identity> ").answers("f x = x\r", "defined f");
    terminal.types(":effect state+list\r:lang arith\r").sees("arith/state+list> ").leaves();
}

#[test]
fn a_line_can_be_edited_completed_and_cancelled() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::plain(&folder);
    terminal.answers(&format!("2 + 3{CTRL_A}10 * \r"), "23");
    terminal.answers("doubled x = 2 * x\r", "defined doubled").answers("doub\t 4\r", "8");
    terminal
        .types(&format!("nonsense{CTRL_C}"))
        .sees(READY)
        .answers(":eff\teith\t\r1\r", "Success: 1")
        .leaves();
}

#[test]
fn an_entry_may_take_several_lines() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::plain(&folder);
    terminal.types("(1 +\r").sees("lambda/identity| ").answers("2)\r", "3");
    terminal.answers("f = a + b where\r  a = 1\r  b = 2\r\r", "defined f").answers("f\r", "3");
    terminal.answers("do\rx <- return 4\rreturn (x + 1)\r\r", "5");
    terminal.answers(":{\rg x\r  | x > 0 = 1\r\r  | otherwise = 2\r:}\r", "defined g").answers("g 0\r", "2");
    terminal.types("(1 +\r\r").sees("Error: expected").sees(READY);
    terminal.answers(":lang while\r:verify {x = 1}\rx := x + 1\r{x = 2}\r", "valid").leaves();
}

#[test]
fn a_paste_is_taken_whole() {
    let folder = Folder::with(&[]);
    let paste = "\x1b[200~sign x\r  | x < 0 = -1\r\r  | otherwise = one\r  where\r\tone = 1\rsign 5 + 41\r\x1b[201~\r";
    Terminal::plain(&folder).answers(paste, "defined sign\n42").leaves();
}

#[test]
fn ctrl_c_stops_a_long_run_and_keeps_the_definitions() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::plain(&folder);
    terminal.answers("loop n = if n < 0 then 7 else loop n\r", "defined loop");
    terminal.types("loop 0\r").sees("running: ").interrupts().sees("interrupted").sees(READY);
    terminal.answers("loop (-1)\r", "7").types(":save s.txt\r").sees("saved").sees(READY).leaves();
    assert_eq!(folder.read("s.txt"), "# s\n> loop n = if n < 0 then 7 else loop n\n> loop (-1)\n7\n");
}

#[test]
fn a_program_reads_lines_until_ctrl_c() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::plain(&folder);
    terminal.answers(":effect io\rzero = 0\r", "defined zero");
    terminal.answers("do { s <- getLine; return (length s) }\rthree\r", "5");
    terminal.types(&format!("getLine\r{CTRL_C}")).sees("interrupted").sees(READY).leaves();
}

#[test]
fn prolog_gives_its_answers_one_at_a_time() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::plain(&folder);
    terminal.types(":lang prolog\rbetween(1, inf, X).\r").sees("X = 1").types(";").sees("X = 2").types(".");
    terminal.sees(READY).types(":save s.txt\r").sees("saved").sees(READY).leaves();
    assert!(!folder.read("s.txt").contains("X = 3"));
    assert!(folder.semlab(&["check", "s.txt"]).output().unwrap().status.success());
}

#[test]
fn a_demo_waits_for_enter() {
    let folder = Folder::with(&[("tour.arith", b"-- First.\n6 * 7\n-- Second.\n1 + 1\n")]);
    let mut terminal = Terminal::plain(&folder);
    terminal.types(":demo tour.arith\r").sees("-- First.\narith/identity> 6 * 7\n");
    terminal.types("\r").sees("42\n-- Second.\narith/identity> 1 + 1\n").types("q").sees(READY).leaves();
}

#[test]
fn a_file_that_changed_is_saved_in_both_forms() {
    let folder = Folder::with(&[("a.arith", b"1\n")]);
    let mut terminal = Terminal::plain(&folder);
    terminal.answers(":load a.arith\r", "1\nloaded a.arith");
    std::fs::write(folder.0.path().join("a.arith"), "2\n").unwrap();
    terminal.answers(":r\r", "2\nloaded a.arith").types(":save s.txt\r").sees("saved").sees(READY).leaves();
    assert!(folder.semlab(&["check", "s.txt"]).output().unwrap().status.success());
}

#[test]
fn two_sessions_share_a_history_that_survives_them() {
    let folder = Folder::with(&[]);
    let (mut first, mut second) = (Terminal::plain(&folder), Terminal::plain(&folder));
    first.answers("(1 +\r10)\r", "11");
    second.answers("2 + 20\r", "22").leaves();
    first.answers("3 + 30\r", "33").leaves();
    let mut third = Terminal::plain(&folder);
    third.answers(&format!("{UP}{UP}\r"), "22").leaves();
    assert!(folder.read(".semlab_history").contains("(1 +\\n10)\n2 + 20\n3 + 30\n"));
}

#[test]
fn a_home_that_cannot_be_written_is_fine() {
    let folder = Folder::with(&[("not-a-folder", b"")]);
    let mut command = folder.semlab(&["--color", "never"]);
    command.env("HOME", folder.0.path().join("not-a-folder"));
    Terminal::start(command).answers("1 + 1\r", "2").answers(&format!("{UP}\r"), "2").leaves();
}

#[test]
fn typing_is_highlighted() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::start(folder.semlab(&[]));
    terminal.types("if (x)").sees("\x1b[35mif\x1b[0m \x1b[1;4m(\x1b[0mx\x1b[1;4m)");
    terminal.types(CTRL_C).sees(READY).leaves();
}

#[test]
fn step_goes_forward_and_back_and_picks_a_branch() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::plain(&folder);
    terminal.types(":effect list\r").sees("lambda/list>");
    terminal.types(":step amb 1 2 + 10\r").sees("branch 2 of 2").sees("step 0:");
    terminal.types("\r").sees("→ 1 + 10").sees("step 1:");
    terminal.types("b").sees("step 0:").types("2").sees("→ 2 + 10").sees("step 1:");
    terminal.types("r").sees("[11,12]").sees("the end").types("q").sees(READY);
    terminal.types(":effect io\r").sees("lambda/io>");
    terminal.types(":step readLn + 1\r").sees("the program reads a line: ").types("41\r").sees("step 0:");
    terminal.types("r").sees("→ 42").sees("the end").types("q").sees(READY).leaves();
}
