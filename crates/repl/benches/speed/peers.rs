//! The same work in semlab and in another tool. Both must print the same.

use crate::measure::{self, command, semlab};
use std::io;
use std::path::Path;
use std::process::Command;

const INTERPRETER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/speed/Interpreter.hs");
const SEARCH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/speed/search.pl");

const FIB: &str = "fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)";
const FIB_PYTHON: &str = "def fib(n): return n if n < 2 else fib(n - 1) + fib(n - 2)\nprint(fib(32))";
const FIB_LUA: &str =
    "local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end print(fib(32))";

const TRIANGLES: &str = "below n = if n < 1 then fail else amb n (below (n - 1))
do { c <- below 200; b <- below c; a <- below b; if a * a + b * b == c * c then c else fail }";

const LOOP: &str =
    "declare n = 10000000 in declare t = 0 in { while n > 0 do { t := t + n % 9; n := n - 1 }; print t }";
const LOOP_PYTHON: &str = "def go(n, t):\n while n > 0: t = t + n % 9; n = n - 1\n print(t)\ngo(10000000, 0)";
const LOOP_LUA: &str = "local n, t = 10000000, 0 while n > 0 do t = t + n % 9; n = n - 1 end print(t)";

type Row = (&'static str, &'static str, Command, Command);

fn rows(compiled: &str) -> Vec<Row> {
    let fib = |effect, n| semlab(&["-e", effect, "-c", FIB, "-c", &format!("fib {n}")]);
    let haskell = |effect, size| command(compiled, &[effect, size]);
    let counting = || semlab(&["-l", "while", "-c", LOOP]);
    let query = |goal| semlab(&[SEARCH, "-c", goal]);
    let swipl = |goal| command("swipl", &["-g", goal, "-g", "writeln('true.')", "-t", "halt", SEARCH]);
    vec![
        ("fib 32, `identity`", "`ghc -O2`", fib("identity", 32), haskell("identity", "32")),
        ("fib 32, `either`", "`ghc -O2`", fib("either", 32), haskell("either", "32")),
        ("fib 32, `state`", "`ghc -O2`", fib("state", 32), haskell("state", "32")),
        ("a search, `list`", "`ghc -O2`", semlab(&["-e", "list", "-c", TRIANGLES]), haskell("list", "200")),
        ("fib 25, `state`", "`runghc`", fib("state", 25), command("runghc", &[INTERPRETER, "state", "25"])),
        ("fib 32", "CPython", fib("identity", 32), command("python3", &["-c", FIB_PYTHON])),
        ("a `while` loop", "CPython", counting(), command("python3", &["-c", LOOP_PYTHON])),
        ("fib 32", "Lua", fib("identity", 32), command("lua5.4", &["-e", FIB_LUA])),
        ("a `while` loop", "Lua", counting(), command("lua5.4", &["-e", LOOP_LUA])),
        ("naive reverse", "SWI-Prolog", query("naive_reverse"), swipl("naive_reverse")),
        ("ten queens", "SWI-Prolog", query("queens"), swipl("queens")),
        ("start to first answer", "GHCi", semlab(&["-c", "6 * 7"]), command("ghc", &["-e", "6 * 7"])),
    ]
}

pub fn report(wanted: &str, folder: &Path) -> io::Result<()> {
    let compiled = folder.join("interpreter").to_string_lossy().into_owned();
    let mut ghc = command("ghc", &["-v0", "-O2", "-Wall", "-Werror", INTERPRETER, "-o", &compiled]);
    if !ghc.arg("-outputdir").arg(folder).status().is_ok_and(|status| status.success()) {
        eprintln!("The Haskell interpreter was not built: it needs ghc and mtl.");
    }
    println!("| work | beside | its time | semlab's | times as fast |\n| --- | --- | --: | --: | --: |");
    for (work, peer, own, theirs) in rows(&compiled) {
        if !work.contains(wanted) && !peer.contains(wanted) {
            continue;
        }
        match measure::best([theirs, own]) {
            Ok([theirs, own]) if theirs.output()? == own.output()? => println!(
                "| {work} | {peer} | {:.0} ms | {:.1} ms | {:.1} |",
                theirs.seconds * 1e3,
                own.seconds * 1e3,
                theirs.seconds / own.seconds
            ),
            Ok(_) => return Err(io::Error::other(format!("{work}: semlab and {peer} disagree"))),
            Err(error) if error.kind() == io::ErrorKind::NotFound => eprintln!("{work}: {peer} is missing"),
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
