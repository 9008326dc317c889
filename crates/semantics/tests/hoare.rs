//! Hoare logic against the evaluator, on generated triples.
//!
//! Their preconditions confine `x` and `y` to a few values, so one run under `list` tries every start.

use fastrand::Rng;
use semlab_semantics::context::{Context, Recorder, Settings, Solver};
use semlab_semantics::effects::Stack;
use semlab_semantics::hoare;
use semlab_semantics::languages::{self, lambda::Library};
use semlab_semantics::view::View;
use semlab_syntax::{Result, Snippet};

const SMALL: &str = "-2 <= x && x <= 2 && -2 <= y && y <= 2";

fn with_context<T>(work: impl FnOnce(&mut Context) -> Result<T>) -> T {
    let settings = Settings { solver: Solver::BuiltIn, ..Settings::default() };
    let (mut library, mut host) = (Library::default(), Recorder::default());
    let stack = Stack::new("list+either", &library).expect("built-in effects");
    work(&mut Context::new(stack, &settings, &mut library, &mut host)).expect("well-formed text")
}

fn lines(view: &View) -> Vec<String> {
    match view {
        View::Lines(lines) => lines.iter().map(ToString::to_string).collect(),
        View::Table(table) => table.rows.iter().map(|row| format!("{} {}", row[0], row[1])).collect(),
        View::Parts(parts) => parts.iter().flat_map(lines).collect(),
        View::Titled(_, inner) => lines(inner),
        _ => vec![],
    }
}

fn ask(command: fn(Snippet, &mut Context) -> Result<View>, text: &str) -> Vec<String> {
    lines(&with_context(|context| command(Snippet::new(text, 1), context)))
}

/// Whether every run from a small state that meets `pre` keeps clear of faults and meets `post`.
fn runs_agree(pre: &str, command: &str, post: &str) -> bool {
    let any = |name| (-2..=2).map(|value| format!("{name} := {value}")).collect::<Vec<_>>().join(" or ");
    let (x, y) = (any("x"), any("y"));
    let program = format!("{x}; {y}; if !({pre}) then fail; {command}; if !!({post}) then fail");
    let language = languages::named("while").expect("while");
    with_context(|context| language.run(Snippet::unplaced(&program), context)).one_line() == "Success: []"
}

struct Generator(Rng);

impl Generator {
    fn pick(&mut self, words: &[&'static str]) -> &'static str {
        words[self.0.usize(..words.len())]
    }

    fn leaf(&mut self) -> &'static str {
        self.pick(&["x", "y", "x", "y", "0", "1", "2", "(-1)"])
    }

    /// It may fault only if `is_risky`.
    fn term(&mut self, depth: u8, is_risky: bool) -> String {
        if depth == 0 {
            return self.leaf().to_owned();
        }
        let left = self.term(depth - 1, is_risky);
        match self.0.u8(..16) {
            0..=3 => left,
            4..=8 => format!("({left} {} {})", self.pick(&["+", "-"]), self.term(depth - 1, is_risky)),
            9..=12 => format!("({left} {} {})", self.pick(&["*", "/", "%"]), self.pick(&["2", "3", "(-2)"])),
            13 | 14 if is_risky => {
                format!("({} {} {})", self.leaf(), self.pick(&["*", "/", "%"]), self.leaf())
            }
            _ => format!("({})", self.test(depth - 1, is_risky)),
        }
    }

    fn test(&mut self, depth: u8, is_risky: bool) -> String {
        match self.0.u8(..10) {
            0..=2 if depth > 0 => {
                let (left, right) = (self.test(depth - 1, is_risky), self.test(depth - 1, is_risky));
                format!("({left}) {} ({right})", self.pick(&["&&", "||", "||"]))
            }
            3 if depth > 0 => format!("!({})", self.test(depth - 1, is_risky)),
            4 => self.term(depth, is_risky),
            _ => {
                let comparison = self.pick(&["<", "<=", "=", "!=", "!=", ">=", ">"]);
                format!("{} {comparison} {}", self.term(depth, is_risky), self.leaf())
            }
        }
    }

    fn command(&mut self, depth: u8, has_loops: bool) -> String {
        let name = self.pick(&["x", "y"]);
        if depth == 0 {
            return match self.0.u8(..20) {
                0 => "fail".to_owned(),
                1 => format!("{name} := 2 ^ ({} % 3 - {})", self.leaf(), self.pick(&["0", "1"])),
                _ => format!("{name} := {}", self.term(1, true)),
            };
        }
        let (first, second) = (self.command(depth - 1, has_loops), self.command(depth - 1, has_loops));
        match self.0.u8(..if has_loops { 9 } else { 6 }) {
            0 | 1 => format!("{first}; {second}"),
            2 | 3 => format!("if {} then {{ {first} }} else {{ {second} }}", self.test(1, true)),
            4 => format!("{{ {first} }} or {{ {second} }}"),
            5 => format!("declare {name} = {} in {{ {first} }}", self.term(1, true)),
            _ => {
                let invariant = if self.0.bool() { self.test(0, false) } else { "true".to_owned() };
                let annotations = format!("invariant {{i >= 0 && ({invariant})}} variant {{i}}");
                format!("declare i = 2 in while i {annotations} do {{ i := i - 1; {first} }}")
            }
        }
    }

    fn triple(&mut self, has_loops: bool) -> (String, String, String) {
        (self.test(1, false), self.command(2, has_loops), self.test(1, true))
    }
}

#[test]
fn without_loops_a_triple_is_valid_exactly_when_its_runs_agree() {
    let (mut generator, mut counts) = (Generator(Rng::with_seed(1)), [0, 0]);
    for _ in 0..150 {
        let (pre, command, post) = generator.triple(false);
        let triple = format!("{{{SMALL} && ({pre})}} {command} {{{post}}}");
        let answer = ask(hoare::verify, &triple);
        let is_true = runs_agree(&pre, &command, &post);
        assert!(answer[0].starts_with(if is_true { "valid" } else { "invalid" }), "{triple}\n{answer:#?}");
        counts[usize::from(is_true)] += 1;
        if !is_true {
            let run = answer.iter().find_map(|line| line.strip_prefix("The triple is false: a run from {"));
            let start = run.and_then(|run| run.split_once('}')).expect(&triple).0.replace(',', " &&");
            assert!(!runs_agree(&format!("{start} && ({pre})"), &command, &post), "{triple}\n{answer:#?}");
        }
    }
    assert!(counts.iter().all(|count| *count > 25), "{counts:?}");
}

#[test]
fn no_run_breaks_a_valid_triple_with_loops_and_its_derivation_has_no_gap() {
    let (mut generator, mut proved) = (Generator(Rng::with_seed(2)), 0);
    for _ in 0..100 {
        let (pre, command, post) = generator.triple(true);
        let triple = format!("{{{SMALL} && ({pre})}} {command} {{{post}}}");
        let answer = ask(hoare::derive, &triple);
        let has = |verdict| answer[1..].iter().any(|line| line.starts_with(verdict));
        if answer[0] == "valid" {
            assert!(runs_agree(&pre, &command, &post), "{triple}");
            assert!(!has("fails"), "{triple}\n{answer:#?}");
            proved += usize::from(command.contains("while"));
        } else {
            assert!(has("fails") || has("unknown"), "{triple}\n{answer:#?}");
        }
    }
    assert!(proved > 5, "{proved}");
}

#[test]
fn the_weakest_precondition_holds_exactly_where_the_runs_agree() {
    let mut generator = Generator(Rng::with_seed(3));
    for _ in 0..60 {
        let (command, post) = (generator.command(1, false), generator.test(1, true));
        let weakest = &ask(hoare::wp, &format!("{command} {{{post}}}"))[0];
        for _ in 0..4 {
            let start = format!("x = {} && y = {}", generator.0.i8(-2..=2), generator.0.i8(-2..=2));
            let holds = ask(hoare::verify, &format!("{{{start}}} skip {{{weakest}}}"))[0] == "valid";
            assert_eq!(
                holds,
                runs_agree(&start, &command, &post),
                "{start}: {command} {{{post}}}: {weakest}"
            );
        }
    }
}

#[test]
fn a_quantifier_over_a_range_says_what_its_instances_say() {
    let mut generator = Generator(Rng::with_seed(4));
    for _ in 0..60 {
        let body = generator.test(2, false);
        let instances: Vec<String> =
            (-1..=2).map(|value| format!("({})", body.replace('y', &format!("({value})")))).collect();
        let (quantified, spelt_out) = if generator.0.bool() {
            (format!("exists y. -1 <= y && y <= 2 && ({body})"), instances.join(" || "))
        } else {
            (format!("forall y. -1 <= y && y <= 2 ==> ({body})"), instances.join(" && "))
        };
        let triple = format!("{{true}} skip {{({quantified}) = ({spelt_out})}}");
        assert_eq!(ask(hoare::verify, &triple)[0], "valid", "{triple}");
    }
}

#[test]
fn a_long_precondition_is_not_mixed_up_with_that_of_a_dead_branch() {
    let post: Vec<String> = (1..=40).map(|n| format!("x != y{n}")).collect();
    let weakest = ask(hoare::wp, &format!("skip or {{ fail; x := z }}; skip {{{}}}", post.join(" && ")));
    assert_eq!(weakest[0], post.join(" && "));
}

#[test]
fn thirty_ifs_in_a_row_stay_small() {
    let thirty =
        |command: &str| (1..=30).map(|n| command.replace('#', &n.to_string())).collect::<Vec<_>>().join("; ");
    for (pre, command, post) in [
        ("x = 0", "if b# > 0 then x := x + 1 else x := x + 2", "30 <= x && x <= 60"),
        ("x = 0 && y = 0", "if b# then x := x + 1 else y := y + 1", "x + y = 30"),
        ("x = 0", "if b# then x := x + 2 ^ #", "x >= 0 && x % 2 = 0"),
        ("x > 0", "if x % 2 = 0 then x := x / 2 else x := 3 * x + #", "x > 0"),
    ] {
        let answer = ask(hoare::derive, &format!("{{{pre}}} {} {{{post}}}", thirty(command)));
        assert_eq!(answer[0], "valid", "{command}");
        assert!(!answer.iter().any(|line| line.starts_with("unknown")), "{command}");
        assert!(answer.concat().len() < 100_000, "{command}");
    }
    let weakest = ask(hoare::wp, &format!("{} {{x > 0}}", thirty("if b# then x := x + x else x := x - #")));
    assert!(weakest.concat().len() < 20_000);
}
