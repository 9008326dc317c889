//! How `while` programs, triples and assertions are read and printed.

use semlab_syntax::while_::{is_triple, parse_assertion, parse_goal, parse_program, parse_triple, print};
use semlab_syntax::{Diagnostic, Snippet};

fn placed(text: &str) -> Snippet<'_> {
    Snippet::new(text, 1)
}

fn reprinted(text: &str) -> String {
    print::program(&parse_program(placed(text)).expect("a program")).to_string()
}

fn refusal(text: &str) -> Diagnostic {
    parse_program(placed(text)).expect_err("a syntax error")
}

#[test]
fn only_needed_brackets_are_printed() {
    for (written, printed) in [
        ("((1 + 2)) * (3)", "(1 + 2) * 3"),
        ("(1 - 2) - (3 - 4)", "1 - 2 - (3 - 4)"),
        ("-(2 ^ (3 ^ 4)) + (-2) ^ 2 - -(3)", "-2 ^ 3 ^ 4 + (-2) ^ 2 - -(3)"),
        ("not x == 1 and (y ≠ 2 ∨ ¬z)", "!(x = 1) && (y != 2 || !z)"),
        ("{x := 1;} or {x := 2}; (skip; {})", "x := 1 or x := 2; { skip; skip }"),
        ("if a then { if b then skip } else fail", "if a then { if b then skip } else fail"),
        ("if a then { if b then skip else fail }", "if a then if b then skip else fail"),
        ("{ while a do skip } or put(1)", "{ while a do skip } or put(1)"),
    ] {
        assert_eq!(reprinted(written), printed);
    }
}

#[test]
fn a_triple_tells_its_assertions_from_blocks() {
    let text = "{-1 < x} while x > 0 invariant {x >= 0 ==> true} variant {x} do { x := x - 1; skip } {x = 0}";
    assert_eq!(print::triple(&parse_triple(placed(text)).unwrap()).to_string(), text);
    assert!(is_triple(placed(text)));
    assert!(!is_triple(placed("{x := 1}; y := 2")) && !is_triple(placed("{fail}")));
    let (command, goal) = parse_goal(placed("{x := 1}; {x > 0}")).unwrap();
    assert_eq!((command.to_string(), goal.to_string()), ("x := 1".to_owned(), "x > 0".to_owned()));
    assert!(parse_triple(placed("{true} x := 1;")).unwrap_err().is_incomplete());
}

#[test]
fn a_quantifier_reaches_as_far_as_it_can() {
    let assertion = parse_assertion(placed("a && ∀ x y. x < y ==> exists k. k = x")).unwrap();
    assert_eq!(assertion.to_string(), "a && (forall x. forall y. x < y ==> (exists k. k = x))");
}

#[test]
fn slips_get_hints() {
    for (written, hint) in [
        ("x = 1; y = 2", "x := "),
        ("x := 1; y = 2", "y := "),
        ("whlie x > 0 do skip", "`while`"),
        ("if x > 0 than skip", "`then`"),
        ("x := 1\ny := 2", "`;`"),
        ("if a then skip; else skip", "ends the `if`"),
        ("if a or b then skip", "`||`"),
        ("if 0 < a < 9 then skip", "chain"),
        ("while x > 0 { skip }", "while e do c"),
        ("x += 1", "in full"),
        ("{x = 1} skip {x = 1}", ":verify"),
    ] {
        let error = refusal(written);
        assert!(
            error.message.contains("expected") && error.hints.concat().contains(hint),
            "{written}: {error:?}"
        );
    }
}

#[test]
fn a_slip_deep_inside_brackets_is_found_at_once() {
    assert!(refusal(&"1 + 2 * (".repeat(30)).is_incomplete());
    assert!(refusal(&"1 + 2 * out(".repeat(30)).is_incomplete());
    assert!(refusal(&format!("{}x :=", "if a then if b then skip else skip or ".repeat(30))).is_incomplete());
}
