//! The laws of `arith`, `while` and `stack`, on random programs under random stacks of effects.

use fastrand::Rng;
use semlab_semantics::context::{Context, MachineKind, Recorder, Settings};
use semlab_semantics::effects::Stack;
use semlab_semantics::language::{Language, ViewKind};
use semlab_semantics::languages::{self, lambda::Library};
use semlab_semantics::view::View;
use semlab_syntax::limits::{self, Limits};
use semlab_syntax::while_::{parse_program, print};
use semlab_syntax::{Result, Snippet};

const BUILT_IN: [&str; 8] = ["maybe", "either", "list", "writer", "reader", "state", "stout", "cont"];
const DICE: &str = "effect dice where
  return a = [(a, 1)]
  m >>= k = [(b, p * q) | (a, p) <- m, (b, q) <- k a]
  amb m n = [(a, 2 * p) | (a, p) <- m] ++ n
  fail = []";

/// Writes programs that end, and that use only operations of one stack.
struct Writer {
    rng: Rng,
    effects: Vec<&'static str>,
    is_while: bool,
}

impl Writer {
    fn new(seed: u64, is_while: bool) -> Writer {
        let mut rng = Rng::with_seed(seed);
        let mut effects = BUILT_IN.to_vec();
        rng.shuffle(&mut effects);
        effects.truncate(rng.usize(..4));
        effects.push(["identity", "identity", "io", "dice"][rng.usize(..4)]);
        Writer { rng, effects, is_while }
    }

    fn has(&self, effects: &[&str]) -> bool {
        effects.iter().any(|effect| self.effects.contains(effect))
    }

    fn pick(&mut self, options: &[&str]) -> String {
        options[self.rng.usize(..options.len())].to_owned()
    }

    fn leaf(&mut self) -> String {
        match self.rng.usize(..40) {
            0 => self.pick(&["unknown", "9223372036854775807", "(-9223372036854775808)", "()"]),
            1 | 2 if self.is_while => self.pick(&["1.5", "(-0.25)", "\"s\"", "true", "false", "late"]),
            3 | 4 if self.has(&["state"]) => self.pick(&["count", "get"]),
            5 if self.has(&["reader"]) => "ask".to_owned(),
            6 if self.has(&["list", "maybe", "either", "dice"]) => "fail".to_owned(),
            7..=20 => self.pick(&["x", "y"]),
            _ => self.pick(&["0", "1", "1", "2", "3", "7", "(-4)"]),
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        if depth == 0 || self.rng.usize(..4) == 0 {
            return self.leaf();
        }
        let (left, right) = (self.expression(depth - 1), self.expression(depth - 1));
        match self.rng.usize(..20) {
            0 => format!("(-({left}))"),
            1 => format!("({left} ^ {})", self.pick(&["0", "2", "-1"])),
            2 | 3 if self.has(&["list", "dice"]) => format!("amb({left}, {right})"),
            4 if self.has(&["list"]) => format!("choose({left}, {right})"),
            5 | 6 if self.has(&["writer", "stout"]) => format!("out({left})"),
            7 if self.is_while => format!("(!{left})"),
            8..=11 if self.is_while => {
                format!("({left} {} {right})", self.pick(&["<", "=", ">=", "&&", "||"]))
            }
            _ => format!("({left} {} {right})", self.pick(&["+", "+", "-", "*", "*", "/", "%"])),
        }
    }

    fn test(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 3 } else { 6 }) {
            0 => self.expression(1),
            1 | 2 => {
                format!("({} {} {})", self.leaf(), self.pick(&["<", "<=", "!=", ">"]), self.expression(1))
            }
            3 => format!("(!{})", self.test(depth - 1)),
            _ => format!("({} {} {})", self.test(depth - 1), self.pick(&["&&", "||"]), self.test(depth - 1)),
        }
    }

    fn command(&mut self, depth: usize) -> String {
        let (name, value) = (self.pick(&["x", "y", "late"]), self.expression(2));
        if depth == 0 {
            return match self.rng.usize(..20) {
                0 => "skip".to_owned(),
                1..=3 => format!("print {value}"),
                4 if self.has(&["io"]) => format!("read {name}"),
                5 if self.has(&["maybe", "either", "list"]) => format!("throw {value}"),
                6 if self.has(&["state"]) => format!("put({value}); skip"),
                7 if self.has(&["list"]) => format!("guard({}); skip", self.test(1)),
                _ => format!("{name} := {value}"),
            };
        }
        let (first, second) = (self.command(depth - 1), self.command(depth - 1));
        match self.rng.usize(..9) {
            0 => format!("if {} then {{{first}}}", self.test(2)),
            1 => format!("if {} then {{{first}}} else {{{second}}}", self.test(2)),
            2 => format!("declare {name} = {value} in {{{first}}}"),
            3 => format!("declare k = 2 in while {} do {{k := k - 1; {first}}}", self.pick(&["k", "k > 0"])),
            4 | 5 if self.has(&["list", "dice"]) => format!("{{{first}}} or {{{second}}}"),
            6 => first,
            _ => format!("{first}; {{{second}}}"),
        }
    }

    fn program(&mut self) -> String {
        if self.is_while && self.rng.usize(..6) > 0 { self.command(3) } else { self.expression(3) }
    }
}

struct Session {
    library: Library,
    effects: String,
    machine: MachineKind,
}

fn language(name: &str) -> Box<dyn Language> {
    languages::named(name).expect("a language")
}

impl Session {
    fn new() -> Session {
        limits::set(Limits { steps: 100_000, ..Limits::DEFAULT });
        let mut session = Session {
            library: Library::default(),
            effects: "identity".to_owned(),
            machine: MachineKind::Stack,
        };
        session.enter(&mut *language("lambda"), DICE);
        session
    }

    fn enter(&mut self, language: &mut dyn Language, entry: &str) {
        self.with(|context| language.enter(Snippet::new(entry, 1), context));
    }

    /// The result of `work`, and what it wrote to the terminal.
    fn with<T>(&mut self, work: impl FnOnce(&mut Context) -> Result<T>) -> (T, String) {
        let settings = Settings { machine: self.machine, ..Settings::default() };
        let mut host = Recorder { input: ["5", "x", "2.5"].map(String::from).into(), ..Recorder::default() };
        let stack = Stack::new(&self.effects, &self.library).expect("a stack");
        let result = work(&mut Context::new(stack, &settings, &mut self.library, &mut host));
        (result.expect("no error"), host.output)
    }

    fn run(&mut self, language: &dyn Language, program: &str) -> Vec<String> {
        let (answer, output) = self.with(|context| language.run(Snippet::new(program, 1), context));
        output.lines().map(str::to_owned).chain(answer.lines).collect()
    }

    fn view(&mut self, language: &dyn Language, kind: ViewKind, program: &str) -> View {
        self.with(|context| language.view(kind, Snippet::new(program, 1), context)).0
    }
}

/// The text of a view of lines, or the result that a view of a run ends in.
fn outcome(view: &View) -> Vec<String> {
    match view {
        View::Lines(lines) => lines.iter().map(ToString::to_string).collect(),
        View::Steps(steps) => steps.result.clone(),
        View::Parts(parts) => parts.last().map(outcome).unwrap_or_default(),
        View::Proof(proof) => {
            let conclusion = proof.conclusion.to_string();
            conclusion.rsplit(" ⇓ ").take(1).map(str::to_owned).collect()
        }
        other => panic!("not the view of a run: {other:?}"),
    }
}

/// Checks `law` on random programs, each with its language and the result of its plain run.
fn for_programs(seeds: std::ops::Range<u64>, law: impl Fn(&mut Session, &dyn Language, &str, Vec<String>)) {
    let mut session = Session::new();
    let (mut arith, mut imperative) = (language("arith"), language("while"));
    session.enter(&mut *arith, "y = x * x - 1");
    session.enter(&mut *arith, "x = 1 + 2");
    session.enter(&mut *imperative, "x := 3; y := 8");
    for seed in seeds {
        let mut writer = Writer::new(seed, seed % 4 > 0);
        let (language, program) = (if writer.is_while { &*imperative } else { &*arith }, writer.program());
        session.effects = writer.effects.join("+");
        println!("{}: {program}", session.effects);
        let plain = session.run(language, &program);
        law(&mut session, language, &program, plain);
    }
}

#[test]
fn small_steps_agree_with_a_plain_run() {
    for_programs(0..400, |session, language, program, plain| {
        assert_eq!(outcome(&session.view(language, ViewKind::Steps, program)), plain);
    });
}

#[test]
fn a_derivation_agrees_with_a_plain_run() {
    for_programs(1000..1300, |session, language, program, plain| {
        assert_eq!(outcome(&session.view(language, ViewKind::Derive, program)), plain);
    });
}

#[test]
fn compiled_code_agrees_with_its_source_on_both_machines() {
    let stack = language("stack");
    for_programs(2000..2400, |session, language, program, plain| {
        for machine in [MachineKind::Stack, MachineKind::Accumulator] {
            session.machine = machine;
            let code = outcome(&session.view(language, ViewKind::Compile, program)).join("\n");
            assert_eq!(session.run(&*stack, &code), plain, "{code}");
        }
    });
}

#[test]
fn watched_code_agrees_with_its_source() {
    for_programs(3000..3200, |session, language, program, plain| {
        session.machine = [MachineKind::Stack, MachineKind::Accumulator][program.len() % 2];
        assert_eq!(outcome(&session.view(language, ViewKind::Exec, program)), plain);
    });
}

#[test]
fn a_printed_program_parses_back_to_itself() {
    let (mut session, imperative) = (Session::new(), language("while"));
    for seed in 0..400 {
        let written = Writer::new(seed, true).program();
        let printed = print::program(&parse_program(Snippet::unplaced(&written)).unwrap()).to_string();
        let mut tree = |text: &str| outcome(&session.view(&*imperative, ViewKind::Ast, text));
        assert_eq!(tree(&printed), tree(&written), "{printed}");
    }
}

#[test]
fn every_step_can_be_typed_back_in() {
    for_programs(4000..4080, |session, language, program, _| {
        let (steps, _) = session.with(|context| language.steps(Snippet::new(program, 1), context));
        for term in steps.steps.iter().take(40).map(|step| step.term.to_string()) {
            let read = language.normalise(Snippet::unplaced(&term), &session.library);
            assert!(read.is_ok(), "{term}: {read:?}");
        }
    });
}
