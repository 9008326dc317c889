//! What ten times the input costs.

use crate::measure::{self, semlab};
use std::path::Path;
use std::{fs, io};

struct Work {
    name: &'static str,
    size: usize,
    /// The text of a file, for a size.
    file: fn(usize) -> String,
}

const WORKS: &[Work] = &[
    Work { name: "a file of programs", size: 5_000, file: |n| each(n, |i| format!("(\\x. x + {i}) 2\n")) },
    Work {
        name: "definitions, all used",
        size: 5_000,
        file: |n| each(n, |i| format!("f{} x = f{i} x + 1\n", i + 1)) + &format!("f0 x = x\nf{n} 0"),
    },
    Work { name: "a list literal", size: 20_000, file: |n| format!("sum [{}0]", "1, ".repeat(n)) },
    Work { name: "`foldr` over a list", size: 200_000, file: |n| format!("foldr (+) 0 [1 .. {n}]") },
    Work {
        name: "a log under `writer`",
        size: 200_000,
        file: |n| format!(":effect writer\nmapM_ out [1 .. {n}]"),
    },
    Work {
        name: "a stream by `need`",
        size: 500_000,
        file: |n| format!(":strategy need\nfilter even [1 ..] !! {n}"),
    },
    Work {
        name: "a `while` loop",
        size: 5_000_000,
        file: |n| format!(":lang while\nn := {n}; while n > 0 do n := n - 1"),
    },
    Work {
        name: "Prolog facts",
        size: 10_000,
        file: |n| format!(":lang prolog\n{}?- next(7, X).", each(n, |i| format!("next({i}, {}).\n", i + 1))),
    },
    Work {
        name: "tokens of an expression",
        size: 10_000,
        file: |n| {
            let grammar = "E ::= E + T | T\nT ::= T * F | F\nF ::= ( E ) | nat";
            format!(":lang grammar\n{grammar}\n{}1", "1 + 2 * ".repeat(n / 4))
        },
    },
];

fn each(count: usize, line: fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

pub fn report(wanted: &str, folder: &Path) -> io::Result<()> {
    println!("| work | size | time | memory | ten times the size: time | memory |");
    println!("| --- | --: | --: | --: | --: | --: |");
    for work in WORKS.iter().filter(|work| work.name.contains(wanted)) {
        let run = |size: usize| {
            let path = folder.join(format!("{size}.lambda"));
            fs::write(&path, (work.file)(size)).map(|()| semlab(&[&path.to_string_lossy()]))
        };
        let [small, large] = measure::best([run(work.size)?, run(10 * work.size)?])?;
        println!(
            "| {} | {} | {:.0} ms | {} MiB | {:.1}× | {:.1}× |",
            work.name,
            work.size,
            small.seconds * 1e3,
            small.peak_bytes >> 20,
            large.seconds / small.seconds,
            large.peak_bytes as f64 / small.peak_bytes as f64
        );
    }
    Ok(())
}
