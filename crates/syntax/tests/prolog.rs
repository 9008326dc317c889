//! What Prolog's printer writes, its parser reads back.

use fastrand::Rng;
use semlab_syntax::Snippet;
use semlab_syntax::prolog::{CONS, Notation, Operator, Style, Term, parse_term, print};

/// Operators of every shape, and names that need quotes or spaces.
const NAMES: [&str; 24] = [
    "a", "f", "-", "+", "*", "^", "=", ":-", ",", ";", "|", "->", "\\+", "mod", "is", "dynamic", "not",
    "done", CONS, "[]", "{}", "A b", "it's", "!",
];

fn random_term(rng: &mut Rng, depth: usize) -> Term {
    let name = NAMES[rng.usize(..NAMES.len())];
    match rng.usize(..if depth == 0 { 5 } else { 12 }) {
        0 => Term::Variable("X".into()),
        1 => Term::Integer(rng.i32(-2..3).into()),
        2 => [Term::Float(-0.5), Term::Float(1e22), Term::String("a\"\n".into())][rng.usize(..3)].clone(),
        3 | 4 => Term::atom(name),
        _ => {
            let arity = [1, 1, 2, 2, 2, 3][rng.usize(..6)];
            Term::compound(name, (0..arity).map(|_| random_term(rng, depth - 1)).collect::<Vec<_>>())
        }
    }
}

#[test]
fn a_printed_term_reads_back() {
    let (mut notation, mut rng) = (Notation::default(), Rng::with_seed(1));
    notation.define("not".into(), Operator::new(300, "fx").expect("a shape"));
    notation.define("done".into(), Operator::new(150, "xf").expect("a shape"));
    let canonical = Style { operators: false, ..Style::QUOTED };
    let in_a_view = Style { longest: usize::MAX, ..Style::BRIEF };
    for style in [Style::QUOTED, Style::ANSWER, canonical, in_a_view].repeat(2000) {
        let term = random_term(&mut rng, 3);
        let text = print(&term, &notation, style).expect("no alarm");
        assert_eq!(parse_term(Snippet::unplaced(&text), &notation), Ok(term), "{text}");
    }
}
