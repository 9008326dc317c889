//! The small steps, the derivation and the fast evaluator of `lambda` agree on random programs.

use fastrand::Rng;
use semlab_semantics::context::{Context, Recorder, Settings, Strategy};
use semlab_semantics::effects::Stack;
use semlab_semantics::language::Language;
use semlab_semantics::languages::lambda::{Lambda, Library, STRATEGIES, rules};
use semlab_semantics::view::{DetourKind, Steps, View};
use semlab_syntax::diagnostic::Kind;
use semlab_syntax::lambda::ast::Expr;
use semlab_syntax::lambda::parse_expression;
use semlab_syntax::limits::{self, Limits};
use semlab_syntax::{Result, Snippet};

const DEFINITIONS: &str = "
data Tree = Leaf | Node Tree Int Tree
data Point = Point { across :: Int, down :: Int }
newtype Box = Box Int
twice f x = f (f x)
three = 1 + 2
sign n | n < 0 = -1
       | n == half = 0
       | otherwise = 1
  where half = n `div` 2
clip 0 = 1
clip n | n > 3 = 3
total [] = 0
total (x : xs) = x + total xs
size Leaf = 0
size (Node l x r) = size l + x + size r
unbox (Box n) = n
effect chance where
  return a = [(a, 1.0)]
  m >>= k = [(b, p * q) | (a, p) <- m, (b, q) <- k a]
  amb m n = [(a, p / 2) | (a, p) <- m ++ n]
  fail = []
  probe f = [(f 2, 1.0)]
";

/// In a template, `N` is a number, `B` a boolean, `L` a list and `F` a function.
/// `<xy>` is a number that may use the variables `x` and `y`, and `<>` one that uses none.
#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "N + N", "N - N", "N * N", "N `div` N", "negate N", "F N", "F $ N", "if B then N else N", "three",
    "let x = <> in <x>", "let (x, y) = (<>, <>) in <xy>", "let { y = x + <>; x = <> } in <xy>", "(\\x y -> <xy>) N N",
    "let go k = if k < 1 then N else go (k - 1) in go 2", "twice F N", "sign N", "clip N", "total L", "unbox (Box N)",
    "size (Node Leaf N (Node Leaf N Leaf))", "case L of { [] -> N; x : _ -> <x> }", "case (N, N) of (x, y) -> <xy>",
    "case N of { x | Just y <- lookup x [(1, 2)], y > x -> <xy> | B -> N; _ -> N }", "across ((Point N N) { down = N })",
    "down (Point { down = N, across = N })", "sum L", "length L", "head L", "max N N", "fst (N, N)", "foldr (+) N L",
    "foldl (\\x y -> <xy>) N L", "maybe N F (Just N)", "length (show L)", "seq N N", "N >> N", "N >>= F",
    "do { x <- N; N; let { y = 2 }; return <xy> }", "(when B N >> N)",
];
const BOOLEANS: &[&str] =
    &["N < N", "N == N", "B && B", "B || B", "not B", "even N", "L == L", "null L", "(N, N) < (N, N)"];
#[rustfmt::skip]
const LISTS: &[&str] = &[
    "[N, N]", "N : L", "map F L", "filter (\\x -> <x> > 1) L", "L ++ L", "[1 .. min 3 N]", "take N L", "reverse L",
    "[<x> | x <- L, x /= 2]", "sort L", "mapM F L", "zipWith (+) L L", "replicateM 2 N",
];
const FUNCTIONS: &[&str] =
    &["\\x -> <x>", "\\y -> <y>", "(+ N)", "(N -)", "F . F", "twice F", "const N", "(*) N", "sign"];
/// Each goes wrong.
const FAULTS: &[&str] = &["z", "N N", "N + True", "if N then N else N", "let Just x = Nothing in <x>"];

const EFFECTS: &[(&str, &[&str])] = &[
    ("maybe", &["catch N (\\_ -> N)", "throw N", "fail"]),
    ("either", &["catch N (\\_ -> N)", "catch (throw N) F", "catch N $ const N", "throw N"]),
    ("list", &["amb N N", "amb N fail", "choose L", "guard B >> N", "foldr1 amb [N, 1, 2]"]),
    ("writer", &["out N", "tell \"a\" >> N"]),
    ("reader", &["ask", "local F N"]),
    ("state", &["count", "get", "put N >> N", "modify F >> N"]),
    ("stout", &["out N", "push N >> N", "pop"]),
    ("cont", &["callcc (\\k -> N + k N)", "callcc (\\k -> N)"]),
];
const LAST_EFFECTS: &[(&str, &[&str])] =
    &[("io", &["print N >> N"]), ("chance", &["amb N N", "amb N fail", "probe (\\x -> x + 1)"])];

struct Generator {
    rng: Rng,
    operations: Vec<&'static str>,
    has_faults: bool,
}

impl Generator {
    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.rng.usize(..options.len())]
    }

    fn stack(&mut self) -> String {
        let mut effects = self.rng.choose_multiple(EFFECTS, 3);
        self.rng.shuffle(&mut effects);
        effects.truncate(self.rng.usize(1..=3));
        effects.extend(LAST_EFFECTS.get(self.rng.usize(..8)));
        self.operations = effects.iter().flat_map(|(_, operations)| *operations).copied().collect();
        effects.iter().map(|(name, _)| *name).collect::<Vec<_>>().join("+")
    }

    fn term(&mut self, sort: char, depth: usize, scope: &str) -> String {
        let template = match sort {
            'N' if depth == 0 || self.rng.usize(..8) == 0 => {
                let variable = scope.chars().nth(self.rng.usize(..=scope.len()));
                return variable.unwrap_or(self.rng.char('0'..='4')).to_string();
            }
            'N' if !self.operations.is_empty() && self.rng.usize(..3) == 0 => {
                self.pick(&self.operations.clone())
            }
            'N' if self.has_faults && self.rng.usize(..25) == 0 => self.pick(FAULTS),
            'N' => self.pick(NUMBERS),
            'B' => self.pick(if depth == 0 { &["True", "False"] } else { BOOLEANS }),
            'L' => self.pick(if depth == 0 { &["[]", "[1, 2]", "[N]"] } else { LISTS }),
            _ => self.pick(if depth == 0 { &["id", "(+ 1)"] } else { FUNCTIONS }),
        };
        format!("({})", self.fill(template, depth.saturating_sub(1), scope))
    }

    fn fill(&mut self, template: &str, depth: usize, scope: &str) -> String {
        let words = template.split_inclusive(|c: char| !c.is_alphabetic() && !"<>".contains(c));
        let fill = |piece: &str| {
            let word = piece.trim_end_matches(|c: char| !c.is_alphabetic() && c != '>');
            let filled = match (word, word.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'))) {
                ("N" | "B" | "L" | "F", _) => self.term(word.chars().next().expect("a sort"), depth, scope),
                (_, Some("")) => self.term('N', depth, ""),
                (_, Some(bound)) => self.term('N', depth, &format!("{scope}{bound}")),
                _ => word.to_owned(),
            };
            filled + &piece[word.len()..]
        };
        words.map(fill).collect()
    }
}

struct Session {
    library: Library,
    stack: String,
    strategy: Strategy,
}

impl Session {
    fn new() -> Session {
        limits::set(Limits { steps: 300, ..Limits::DEFAULT });
        let mut session =
            Session { library: Library::default(), stack: "identity".to_owned(), strategy: Strategy::Value };
        for entry in Lambda.split(Snippet::unplaced(DEFINITIONS), &mut session.library) {
            session
                .with(|context| Lambda.enter(entry, &mut Context { in_file: true, ..context }))
                .0
                .expect("a definition");
        }
        session
    }

    /// Also gives what was written to the terminal.
    fn with<T>(&mut self, work: impl FnOnce(Context) -> T) -> (T, String) {
        let (settings, mut host) = (Settings::default(), Recorder::default());
        let stack = Stack::new(&self.stack, &self.library).expect("a stack");
        let context = Context::new(stack, &settings, &mut self.library, &mut host);
        (work(Context { strategy: self.strategy, ..context }), host.output)
    }

    fn parse(&self, program: &str) -> Expr {
        parse_expression(Snippet::unplaced(program), self.library.fixities())
            .unwrap_or_else(|error| panic!("{program}: {error:?}"))
    }

    fn run(&mut self, program: &str) -> Result<Vec<String>> {
        let (answer, output) = self.with(|mut context| Lambda.run(Snippet::unplaced(program), &mut context));
        Ok(output.lines().map(str::to_owned).chain(answer?.lines).collect())
    }

    /// `None` if they are too many.
    fn steps(&mut self, program: &str) -> Option<Steps> {
        let program = self.parse(program);
        let steps = self.with(|mut context| rules::steps(&program, &mut context)).0.expect("steps");
        (!steps.diagnostics.iter().any(|report| report.kind == Kind::Limit("steps"))).then_some(steps)
    }

    fn derived(&mut self, program: &str) -> Option<Vec<String>> {
        let program = self.parse(program);
        let View::Parts(parts) = self.with(|mut context| rules::derive(&program, &mut context)).0.ok()?
        else {
            return None;
        };
        Some(match parts.last()? {
            View::Lines(lines) => lines.iter().map(ToString::to_string).collect(),
            View::Proof(proof) => vec![proof.conclusion.to_string().rsplit(" ⇓ ").next()?.to_owned()],
            _ => return None,
        })
    }
}

fn cases(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("SEMLAB_CASES").ok().and_then(|count| count.parse().ok()).unwrap_or(usual)
}

/// A message shows `_` for what has not been evaluated, and the fast evaluator does some work early.
fn outline(lines: &[String]) -> String {
    let text = lines.join("\n");
    let text = if text.contains("Expected") || text.contains("matches") {
        text.replace(|c: char| !c.is_alphabetic(), "")
    } else {
        text
    };
    text.replace(' ', "")
}

#[test]
fn steps_derivation_and_plain_run_agree() {
    let (mut session, mut checked) = (Session::new(), 0);
    for seed in cases(600) {
        let mut generator = Generator { rng: Rng::with_seed(seed), operations: vec![], has_faults: true };
        (session.stack, session.strategy) = (generator.stack(), STRATEGIES[seed as usize % 3]);
        let sort = ['N', 'N', 'N', 'L'][generator.rng.usize(..4)];
        let program = generator.term(sort, 3, "");
        let Some(steps) = session.steps(&program) else { continue };
        let case = format!("{program} under {} by {:?}", session.stack, session.strategy);
        let Ok(expected) = session.run(&program) else {
            assert!(!steps.diagnostics.is_empty(), "only the plain run fails on {case}");
            continue;
        };
        assert_eq!(outline(&steps.result), outline(&expected), "the steps of {case}");
        let Some(derived) = session.derived(&program) else { continue };
        assert_eq!(outline(&derived), outline(&expected), "the derivation of {case}");
        checked += 1;
    }
    assert!(checked > 400);
}

#[test]
fn every_step_can_be_typed_back_in() {
    let (mut session, mut checked) = (Session::new(), 0);
    for seed in cases(150) {
        let mut generator = Generator { rng: Rng::with_seed(seed), operations: vec![], has_faults: false };
        session.strategy = STRATEGIES[seed as usize % 3];
        let program = generator.term('N', 3, "");
        let Some(steps) = session.steps(&program) else { continue };
        let terms: Vec<String> = steps.steps.iter().map(|step| step.term.to_string()).collect();
        let parsed = session.parse(&program);
        let detours = session.with(|mut context| rules::detours(&parsed, &mut context)).0.unwrap();
        let sound = detours.iter().filter(|detour| detour.kind == DetourKind::OtherRedex);
        // These have no syntax.
        if terms.iter().any(|term| term.contains("<wrong>") || term.contains('…')) {
            continue;
        }
        for term in terms.into_iter().chain(sound.map(|detour| detour.to.to_string())) {
            assert_eq!(
                session.run(&term).ok().as_ref(),
                Some(&steps.result),
                "{term}, from {program} by {:?}",
                session.strategy
            );
            checked += 1;
        }
    }
    assert!(checked > 1000);
}
