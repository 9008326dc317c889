//! Laws of type inference.

use fastrand::Rng;
use semlab_semantics::context::{Context, Recorder, Settings};
use semlab_semantics::effects::Stack;
use semlab_semantics::languages::lambda::Library;
use semlab_semantics::languages::lambda::types::{Annotations, infer_view, type_of};
use semlab_semantics::value::Value;
use semlab_semantics::view::View;
use semlab_syntax::Snippet;
use semlab_syntax::lambda::ast::Expr;
use semlab_syntax::lambda::{Fixities, parse_expression};

fn parse(text: &str) -> Expr {
    parse_expression(Snippet::new(text, 1), &Fixities::default()).expect("the test's term is well formed")
}

fn in_session<T>(work: impl FnOnce(&mut Context) -> T) -> T {
    let (settings, mut library, mut host) = (Settings::default(), Library::default(), Recorder::default());
    let stack = Stack::new("identity", &library).expect("identity is an effect");
    work(&mut Context::new(stack, &settings, &mut library, &mut host))
}

fn type_text(text: &str) -> Option<String> {
    in_session(|context| type_of(&parse(text), context)).ok().map(|type_| type_.to_string())
}

/// A term whose free variables are among `v0` to `v(bound - 1)`.
fn term(rng: &mut Rng, depth: usize, bound: usize) -> String {
    let choice = if depth == 0 { 0 } else { rng.u8(..9) };
    let mut part = |bound| term(rng, depth - 1, bound);
    match choice {
        1 | 2 => format!("(\\v{bound}. {})", part(bound + 1)),
        3 | 4 => format!("({} {})", part(bound), part(bound)),
        5 => format!("(let v{bound} = {} in {})", part(bound), part(bound + 1)),
        6 => format!("({}, {})", part(bound), part(bound)),
        7 => format!("[{}, {}]", part(bound), part(bound)),
        _ if bound > 0 && rng.bool() => format!("v{}", rng.usize(..bound)),
        _ => ["1", "2.5", "[]", "id", "const", "fst", "map", "(+)", "Just"][rng.usize(..9)].to_owned(),
    }
}

fn terms() -> impl Iterator<Item = String> {
    (0..150).map(|seed| term(&mut Rng::with_seed(seed), 3, 0))
}

#[test]
fn naming_a_term_keeps_its_type() {
    assert!(terms().filter_map(|term| type_text(&term)).count() > 30);
    for term in terms() {
        assert_eq!(type_text(&format!("let it = {term} in it")), type_text(&term), "{term}");
    }
}

#[test]
fn a_term_has_its_own_type_as_a_signature() {
    for (term, type_) in terms().filter_map(|term| Some((term.clone(), type_text(&term)?))) {
        assert_eq!(type_text(&format!("{term} :: {type_}")), Some(type_), "{term}");
    }
}

/// The two share no code: one points variables at their values, the other rewrites equations.
#[test]
fn unification_on_paper_fails_just_when_inference_does() {
    for term in terms() {
        let Ok(View::Parts(parts)) = in_session(|context| infer_view(&parse(&term), context)) else {
            panic!("{term} has no view");
        };
        let is_failure = |part: &View| matches!(part, View::Titled(title, steps) if title == "Unification" && matches!(**steps, View::Parts(_)));
        assert_eq!(parts.iter().any(is_failure), type_text(&term).is_none(), "{term}");
    }
}

#[test]
fn a_long_list_is_refined_to_its_end() {
    let program = parse("[(1, tail \"a\"), (0.5, [])]");
    let annotations = in_session(|context| Annotations::new(&program, context.library, &context.stack));
    let pairs = Value::list((0..100_000).map(|number| Value::tuple([Value::Int(number), Value::Nil])));
    let refined = annotations.refine(program.span, pairs).unwrap();
    assert_eq!(refined.elements().last().unwrap().brief(), "(99999.0,\"\")");
}
