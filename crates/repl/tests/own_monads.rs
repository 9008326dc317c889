//! The six monads of the example `own-monads` agree with the built-in effects on random programs.

use fastrand::Rng;
use std::process::Command;

const PROGRAMS: usize = 30;

/// Each `N` stands for a smaller program. Some of these go wrong, on purpose.
#[rustfmt::skip]
const PURE: &[&str] = &[
    "N + N", "N * N", "N `div` N", "if N < N then N else N", "(\\x. N) N", "case N of x -> N", "N >> N",
    "(\\f. f (f N)) (\\x. N)", "sum [N, N]", "N + True",
];
const PAIRS: &[(&str, &str, &[&str])] = &[
    ("maybe", "myMaybe", &["fail", "throw N", "catch N (\\_. N)"]),
    ("either", "myEither", &["fail", "throw N", "catch N (\\x. N)"]),
    ("list", "myList", &["fail", "amb N N", "choose [N, 2]", "guard (N < N) >> N"]),
    ("writer", "myWriter", &["out N", "tell \"a\" >> N", "print N >> N"]),
    ("reader", "myReader", &["ask", "local (\\x. N) N"]),
    ("state", "myState", &["count", "get", "put N >> N", "modify (\\x. N) >> N"]),
];

fn program(rng: &mut Rng, operations: &[&str], depth: usize) -> String {
    if depth == 0 {
        return ["0", "1", "2", "3", "x"][rng.usize(..5)].to_owned();
    }
    let templates = if rng.usize(..3) == 0 { operations } else { PURE };
    let template = templates[rng.usize(..templates.len())];
    let fill = |c: char| if c == 'N' { program(rng, operations, depth - 1) } else { c.to_string() };
    format!("({})", template.chars().map(fill).collect::<String>())
}

fn output(effect: &str, strategy: &str, programs: &[String]) -> Vec<String> {
    let mut semlab = Command::new(env!("CARGO_BIN_EXE_semlab"));
    let start = format!(":import own-monads\n:effect {effect}\n:strategy {strategy}\nx = 5");
    semlab.args(["-c", &start]).args(programs.iter().flat_map(|program| ["-c", program, "-c", ":echo next"]));
    let run = semlab.output().expect("semlab starts");
    String::from_utf8_lossy(&run.stdout).split_terminator("next\n").map(str::to_owned).collect()
}

#[test]
fn own_monads_agree_with_the_built_in_ones() {
    let mut rng = Rng::with_seed(1);
    for (built_in, own, operations) in PAIRS {
        for strategy in ["value", "name", "need"] {
            let programs: Vec<String> = (0..PROGRAMS).map(|_| program(&mut rng, operations, 3)).collect();
            let [expected, actual] = [built_in, own].map(|effect| output(effect, strategy, &programs));
            assert_eq!((expected.len(), actual.len()), (PROGRAMS, PROGRAMS));
            for ((program, expected), actual) in programs.iter().zip(expected).zip(actual) {
                assert!(!expected.is_empty(), "{program} did not run");
                assert_eq!(actual, expected, "{program} under {own}, by {strategy}");
            }
        }
    }
}
