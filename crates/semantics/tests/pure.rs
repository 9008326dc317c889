//! The laws of `pure`, on random terms.

use fastrand::Rng;
use semlab_semantics::context::{Context, Recorder, Settings, Strategy};
use semlab_semantics::effects::Stack;
use semlab_semantics::language::{Language, ViewKind};
use semlab_semantics::languages::{self, lambda::Library};
use semlab_semantics::view::{DetourKind, View};
use semlab_syntax::limits::{self, Limits};
use semlab_syntax::{Result, Snippet};

const STRATEGIES: [Strategy; 4] = [Strategy::Normal, Strategy::Applicative, Strategy::Name, Strategy::Value];

/// Few names, some of them defined, so that captures and shadowing are common.
fn random_term(rng: &mut Rng, depth: usize) -> String {
    let binder = ["x", "y", "y'", "f", "true", "leaky"][rng.usize(..6)];
    match if depth == 0 { rng.usize(..3) } else { rng.usize(2..10) } {
        0 | 1 => binder.to_owned(),
        2 => ["K", "S", "not", "succ", "pair", "0", "2", "x"][rng.usize(..8)].to_owned(),
        3..=5 => format!("(\\{binder}. {})", random_term(rng, depth - 1)),
        6 => format!("(let {binder} = {} in {})", random_term(rng, depth - 1), random_term(rng, depth - 1)),
        _ => format!("({} {})", random_term(rng, depth - 1), random_term(rng, depth - 1)),
    }
}

struct Session(Box<dyn Language>);

impl Session {
    fn new() -> Session {
        limits::set(Limits { steps: 60, ..Limits::DEFAULT });
        let mut pure = languages::named("pure").expect("a language");
        for definition in ["leaky = \\f. f x y", "false = \\a. a"] {
            with_context(Strategy::Normal, |context| pure.enter(Snippet::unplaced(definition), context))
                .expect("defined");
        }
        Session(pure)
    }

    fn run(&self, term: &str, strategy: Strategy) -> String {
        let answer = with_context(strategy, |context| self.0.run(Snippet::unplaced(term), context));
        answer.expect("a run").one_line().split(" --").next().expect("a term").to_owned()
    }

    /// The last term of the steps, if they come to an end.
    fn stepped(&self, term: &str, strategy: Strategy) -> Option<String> {
        let steps =
            with_context(strategy, |context| self.0.steps(Snippet::unplaced(term), context)).expect("steps");
        let last = steps.steps.last()?.term.to_string();
        (!steps.result.is_empty() && !last.contains("...")).then_some(last)
    }

    fn view(&self, kind: ViewKind, term: &str, strategy: Strategy) -> Result<View> {
        with_context(strategy, |context| self.0.view(kind, Snippet::unplaced(term), context))
    }

    fn assert_alike(&self, left: &str, right: &str, source: &str) {
        let shape =
            |term| self.0.normalise(Snippet::unplaced(term), &Library::default()).expect("it reads back");
        assert_eq!(shape(left), shape(right), "{source} gave {left} and {right}");
    }
}

fn with_context<T>(strategy: Strategy, work: impl FnOnce(&mut Context) -> T) -> T {
    let (settings, mut library, mut host) = (Settings::default(), Library::default(), Recorder::default());
    let stack = Stack::new("identity", &library).expect("a built-in effect");
    work(&mut Context { strategy, ..Context::new(stack, &settings, &mut library, &mut host) })
}

#[test]
fn steps_derivation_and_plain_run_agree() {
    let (session, mut rng, mut checked) = (Session::new(), Rng::with_seed(1), 0);
    for strategy in STRATEGIES.repeat(100) {
        let term = random_term(&mut rng, 4);
        let Some(stepped) = session.stepped(&term, strategy) else { continue };
        let source = format!("{term} by {strategy:?}");
        session.assert_alike(&stepped, &session.run(&term, strategy), &source);
        let Ok(View::Parts(parts)) = session.view(ViewKind::Derive, &term, strategy) else { continue };
        let View::Proof(proof) = &parts[0] else { panic!("no proof for {source}") };
        session.assert_alike(&stepped, proof.conclusion.to_string().split_once(" ⇓ ").unwrap().1, &source);
        checked += 1;
    }
    assert!(checked > 300);
}

#[test]
fn every_redex_leads_to_the_same_normal_form() {
    let (session, mut rng, mut checked) = (Session::new(), Rng::with_seed(2), 0);
    for _ in 0..60 {
        let term = random_term(&mut rng, 4);
        let Some(normal_form) = session.stepped(&term, Strategy::Normal) else { continue };
        let detours =
            with_context(Strategy::Normal, |context| session.0.detours(Snippet::unplaced(&term), context));
        for detour in detours.unwrap().iter().filter(|detour| detour.kind == DetourKind::OtherRedex) {
            session.assert_alike(&normal_form, &session.run(&detour.to.to_string(), Strategy::Normal), &term);
            checked += 1;
        }
    }
    assert!(checked > 100);
}

#[test]
fn combinators_behave_as_the_term_they_translate() {
    let (session, mut rng, mut checked) = (Session::new(), Rng::with_seed(3), 0);
    for _ in 0..300 {
        let term = random_term(&mut rng, 4);
        // The translation uses η, so only results with no λ left in them must be the same.
        let applied = |term: &str| format!("({term}) a b c d e");
        let Some(expected) = session.stepped(&applied(&term), Strategy::Normal) else { continue };
        let Ok(View::Lines(lines)) = session.view(ViewKind::Ski, &term, Strategy::Normal) else {
            panic!("{term}")
        };
        let combinators = lines[0].to_string();
        assert!(!combinators.contains('λ'));
        if !expected.contains('λ') {
            assert_eq!(session.run(&applied(&combinators), Strategy::Normal), expected, "{term}");
            checked += 1;
        }
    }
    assert!(checked > 50);
}

#[test]
fn deep_terms_need_no_native_stack() {
    let session = Session::new();
    for strategy in [Strategy::Normal, Strategy::Applicative] {
        assert!(session.run("pow 2 16", strategy).contains("..."));
    }
    assert_eq!(session.run("100000 not true == true", Strategy::Normal), "True");
    assert!(session.run("100000 (\\a. a b) c", Strategy::Value).starts_with("c b b"));
}
