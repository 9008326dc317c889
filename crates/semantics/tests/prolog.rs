//! The laws of `prolog`, on random programs.

use fastrand::Rng;
use semlab_semantics::context::{Context, Recorder, Settings};
use semlab_semantics::effects::Stack;
use semlab_semantics::language::Language;
use semlab_semantics::languages::{self, lambda::Library};
use semlab_syntax::Snippet;
use std::collections::BTreeSet;

const PREDICATES: usize = 4;

fn pick(rng: &mut Rng, words: &[&str]) -> String {
    words[rng.usize(..words.len())].to_owned()
}

fn random_term(rng: &mut Rng, depth: usize) -> String {
    match rng.usize(..if depth == 0 { 7 } else { 10 }) {
        0..=4 => pick(rng, &["X", "Y", "Z", "W", "_"]),
        5 | 6 => pick(rng, &["a", "1", "2", "[]", "2.5"]),
        7 => format!("f({})", random_term(rng, depth - 1)),
        _ => format!("[{}|{}]", random_term(rng, depth - 1), random_term(rng, depth - 1)),
    }
}

/// It calls only the predicates numbered below `level`, so every search ends.
fn random_goal(rng: &mut Rng, level: usize, depth: usize) -> String {
    let (left, right) = (random_term(rng, 1), random_term(rng, 1));
    let kind = rng.usize(..if depth == 0 { 10 } else { 22 });
    let mut goal = || random_goal(rng, level, depth - 1);
    match kind {
        0..=3 if level > 0 => format!("p{}({left}, {right})", rng.usize(..level)),
        0..=4 => format!("{left} = {right}"),
        5 => format!("member({left}, [1, {right}, a])"),
        6 => pick(rng, &["!", "!", "true", "fail"]),
        7 => pick(rng, &["var(X)", "atom(Y)", "X == Y", "Z \\= a", "write(w)", "between(1, 2, N)"]),
        8 => "(integer(X) -> Y is X + 1, Y < 3 ; true)".to_owned(),
        9 => "!".to_owned(),
        10..=14 => format!("{}, {}", goal(), goal()),
        15 | 16 => format!("({} ; {})", goal(), goal()),
        17 | 18 => format!("({} -> {} ; {})", goal(), goal(), goal()),
        19 => format!("({} -> {})", goal(), goal()),
        20 => format!("\\+ ({})", goal()),
        _ => format!("call(({}))", goal()),
    }
}

fn random_program(rng: &mut Rng) -> String {
    let mut program = String::new();
    for level in 0..PREDICATES {
        for _ in 0..rng.usize(2..4) {
            let (left, right) = (random_term(rng, 2), random_term(rng, 1));
            let depth = rng.usize(..4);
            program += &format!("p{level}({left}, {right}) :- {}.\n", random_goal(rng, level, depth));
        }
    }
    program
}

struct Session(Box<dyn Language>);

impl Session {
    /// With the library read, which every program can then share.
    fn new() -> Session {
        let mut session = Session(languages::named("prolog").expect("a language"));
        session.enter("true.");
        session
    }

    fn with(&self, program: &str) -> Session {
        let mut session = Session(self.0.fork());
        session.enter(program);
        session
    }

    fn enter(&mut self, entry: &str) -> String {
        let (outcome, output) = with_context(|context| self.0.enter(Snippet::unplaced(entry), context).err());
        assert_eq!(outcome, None, "{entry}");
        output
    }

    /// What the rules answer, unless they reach the `steps` limit.
    fn by_the_rules(&self, query: &str) -> Option<String> {
        let steps = with_context(|context| self.0.steps(Snippet::unplaced(query), context)).0.expect("steps");
        steps.diagnostics.is_empty().then(|| steps.result.join("\n") + "\n")
    }
}

/// With the occurs check, since the rules have no cyclic terms. Gives also what was written.
fn with_context<T>(work: impl FnOnce(&mut Context) -> T) -> (T, String) {
    let settings = Settings { occurs_check: true, ..Settings::default() };
    let (mut library, mut host) = (Library::default(), Recorder::default());
    let stack = Stack::new("identity", &library).expect("a built-in effect");
    let result = work(&mut Context::new(stack, &settings, &mut library, &mut host));
    (result, host.output)
}

#[test]
fn the_rules_and_the_engine_give_the_same_answers() {
    let (empty, mut rng, mut with_several) = (Session::new(), Rng::with_seed(1), 0);
    for _ in 0..100 {
        let program = random_program(&mut rng);
        let mut session = empty.with(&program);
        let calls = (0..PREDICATES).map(|level| format!("p{level}(A, B)"));
        for query in calls.chain([random_goal(&mut rng, PREDICATES, 3)]) {
            let Some(expected) = session.by_the_rules(&query) else { continue };
            assert_eq!(session.enter(&query), expected, "{program}?- {query}.");
            with_several += usize::from(expected.contains(" ;"));
        }
    }
    assert!(with_several > 100, "{with_several}");
}

#[test]
fn collecting_garbage_changes_no_answer() {
    // Each call makes more garbage than the collector waits for.
    let litter = "litter :- functor(_, wide, 80000), sweep, sweep.\nsweep :- true.\n";
    let (empty, mut rng) = (Session::new().with(litter), Rng::with_seed(2));
    for _ in 0..15 {
        let program = random_program(&mut rng);
        let query = "dif(A, a), limit(3, p2(A, B))";
        let expected = empty.with(&program).enter(query);
        assert_eq!(empty.with(&program.replace(" :- ", " :- litter, ")).enter(query), expected, "{program}");
    }
}

#[test]
fn tabling_finds_the_transitive_closure() {
    const NODES: usize = 6;
    let recursions = ["path(X, Z), edge(Z, Y)", "edge(X, Z), path(Z, Y)", "path(X, Z), path(Z, Y)"];
    let (empty, mut rng) = (Session::new(), Rng::with_seed(3));
    for recursion in recursions.repeat(15) {
        let edges: Vec<_> = (0..8).map(|_| (rng.usize(..NODES), rng.usize(..NODES))).collect();
        let mut closure = BTreeSet::from_iter(edges.clone());
        for (middle, from, to) in (0..NODES.pow(3)).map(|n| (n / NODES / NODES, n / NODES % NODES, n % NODES))
        {
            if closure.contains(&(from, middle)) && closure.contains(&(middle, to)) {
                closure.insert((from, to));
            }
        }
        let facts: String = edges.iter().map(|(from, to)| format!("edge({from}, {to}) :- true.\n")).collect();
        let program =
            format!(":- table path/2.\npath(X, Y) :- {recursion}.\npath(X, Y) :- edge(X, Y).\n{facts}");
        let pairs: Vec<_> = closure.iter().map(|(from, to)| format!("{from}-{to}")).collect();
        let query = format!("findall(X-Y, (between(0, {NODES}, X), path(X, Y)), _All), msort(_All, Pairs)");
        assert_eq!(
            empty.with(&program).enter(&query),
            format!("Pairs = [{}].\n", pairs.join(", ")),
            "{program}"
        );
    }
}
