//! How long a class waits for an answer, start-up included.

use crate::measure::{self, semlab};
use std::io;

const FIB: &str = "fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)";

pub fn report(wanted: &str) -> io::Result<()> {
    let sum = ["n"; 100].join("+");
    let rows: [(&str, &[&str]); 5] = [
        ("`:steps` of `fib 7`, 183 steps", &[FIB, ":steps fib 7"]),
        ("the example `hoare-loops`, with no outside prover", &[":set solver builtin", ":load hoare-loops"]),
        ("counting the trees of a sum of 100 terms", &[":lang grammar", "E ::= E+E | n", &sum]),
        ("`pow 2 20` in `pure`", &[":lang pure", "pow 2 20"]),
        ("`sum [1 .. 1000000]`", &["sum [1 .. 1000000]"]),
    ];
    println!("| work | time |\n| --- | --: |");
    for (work, entries) in rows.iter().filter(|(work, _)| work.contains(wanted)) {
        let arguments: Vec<&str> = entries.iter().flat_map(|entry| ["-c", entry]).collect();
        let [run] = measure::best([semlab(&arguments)])?;
        println!("| {work} | {:.0} ms |", run.seconds * 1e3);
    }
    Ok(())
}
