use super::{Style, json, plain, text, view};
use semlab_semantics::view::{Proof, Step, Steps, Table, Tree, View};
use semlab_syntax::{Role, Text};
use unicode_width::UnicodeWidthStr;

const PIPE: Style = Style { color: false, ascii: false, width: usize::MAX };
const ASCII: Style = Style { ascii: true, ..PIPE };

fn terminal(width: usize) -> Style {
    Style { width, ..PIPE }
}

#[track_caller]
fn assert_drawn(shown: &View, style: Style, picture: &str) {
    let drawn = view(shown, &style).join("\n");
    assert!(drawn == picture.trim_start_matches('\n'), "it was drawn as\n{drawn}");
}

fn node(label: &str, children: impl Into<Vec<Tree>>) -> Tree {
    Tree::new(label, children.into())
}

fn by(rule: &str, premises: impl Into<Vec<Proof>>, conclusion: &str) -> Proof {
    Proof { premises: premises.into(), rule: rule.to_owned(), conclusion: conclusion.into() }
}

fn step(parent: Option<usize>, term: &str, rule: &str) -> Step {
    Step { parent, rule: rule.to_owned(), term: term.into(), ..Step::default() }
}

fn table(header: &[&str], rows: &[&[&str]]) -> View {
    let rows = rows.iter().map(|row| row.iter().map(|cell| Text::from(*cell)).collect()).collect();
    View::Table(Table { header: header.iter().map(|title| title.to_string()).collect(), rows })
}

fn product() -> Tree {
    node("*", [node("+", [node("1", []), node("2", [])]), node("3", [])])
}

fn product_proof() -> Proof {
    let sum = by("add", [by("num", [], "1 ⇓ 1"), by("num", [], "2 ⇓ 2")], "1 + 2 ⇓ 3");
    by("mul", [sum, by("num", [], "3 ⇓ 3")], "(1 + 2) * 3 ⇓ 9")
}

fn branching_run() -> View {
    let fails = Step { note: Some("this branch fails".to_owned()), ..step(Some(0), "1 + fail", "amb") };
    let counted = Step { state: vec!["Count: 1".to_owned()], ..step(Some(2), "3", "add") };
    let steps = vec![step(None, "1 + amb fail 2", ""), fails, step(Some(0), "1 + 2", "amb"), counted];
    View::Steps(Steps { steps, result: vec!["[3]".to_owned()], diagnostics: vec![] })
}

#[test]
fn steps_branch_and_line_up() {
    let picture = "
1 + amb fail 2
├─→ 1 + fail    amb
│   this branch fails
└─→ 1 + 2       amb
  → 3           add  Count: 1
[3]";
    assert_drawn(&branching_run(), PIPE, picture);
}

#[test]
fn a_proof_has_premises_over_bars() {
    let picture = "
───── num   ───── num
1 ⇓ 1       2 ⇓ 2
───────────────── add   ───── num
    1 + 2 ⇓ 3           3 ⇓ 3
    ───────────────────────── mul
         (1 + 2) * 3 ⇓ 9";
    assert_drawn(&View::Proof(product_proof()), PIPE, picture);
}

#[test]
fn a_wide_proof_names_a_subtree_and_ends_in_its_conclusion() {
    let picture = "
         ───── num
  D1     3 ⇓ 3
─────────────── mul
(1 + 2) * 3 ⇓ 9

where D1 is
───── num   ───── num
1 ⇓ 1       2 ⇓ 2
───────────────── add
    1 + 2 ⇓ 3

(1 + 2) * 3 ⇓ 9";
    assert_drawn(&View::Proof(product_proof()), terminal(24), picture);
}

#[test]
fn trees_stand_side_by_side_with_their_edge_labels() {
    let labelled = node("p(X)", [Tree { edge: "X = a".into(), ..node("yes", []) }]);
    let picture = "
   *          p(X)
 ┌─┴──┐        │
 +    3      X = a
┌┴─┐           │
1  2          yes";
    assert_drawn(&View::Trees(vec![product(), labelled]), PIPE, picture);
}

#[test]
fn a_wide_tree_becomes_an_outline() {
    let wide = node("root", [node("first child", [node("leaf", [])]), node("second child", [])]);
    assert_drawn(&View::Trees(vec![wide]), terminal(20), "root\n├─ first child\n│  └─ leaf\n└─ second child");
}

#[test]
fn a_table_wraps_only_on_a_terminal() {
    let wide = table(&["effect", "result"], &[&["writer", "one two three four five"], &["list", "[1]"]]);
    assert_drawn(&wide, PIPE, "effect  result\nwriter  one two three four five\nlist    [1]");
    assert_drawn(
        &wide,
        terminal(22),
        "effect  result\nwriter  one two three\n        four five\nlist    [1]",
    );
}

#[test]
fn a_long_line_breaks_between_phrases_and_hangs() {
    let line = View::line("first := 1; second := 2 + 3; third := 4");
    assert_drawn(&line, PIPE, "first := 1; second := 2 + 3; third := 4");
    assert_drawn(&line, terminal(22), "first := 1;\n  second := 2 + 3;\n  third := 4");
}

#[test]
fn a_table_of_many_columns_repeats_its_first_in_each_band() {
    let wide = table(&[], &[&["row", "aaaaaa", "bbbbbb", "cccccc"]]);
    assert_drawn(&wide, terminal(20), "row  aaaaaa  bbbbbb\n\nrow  cccccc");
}

#[test]
fn random_views_fit_any_terminal_and_lose_no_label() {
    fn grow(random: &mut fastrand::Rng, depth: usize, labels: &mut usize) -> (Tree, Proof) {
        *labels += 1;
        let label = format!("@{}", "word ".repeat(random.usize(..4) * random.usize(..5)).trim_end());
        let count = if depth == 0 { 0 } else { random.usize(..4) };
        let (children, premises): (Vec<_>, Vec<_>) =
            (0..count).map(|_| grow(random, depth - 1, labels)).unzip();
        (node(&label, children), by(if random.bool() { "rule" } else { "" }, premises, &label))
    }
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let (mut labels, width) = (0, random.usize(20..120));
        let (tree, proof) = grow(&mut random, 4, &mut labels);
        for shown in [View::Trees(vec![tree]), View::Proof(proof)] {
            let lines = view(&shown, &terminal(width));
            let drawn = lines.join("\n");
            assert!(lines.iter().all(|line| line.width() <= width), "wider than {width}:\n{drawn}");
            assert_eq!(drawn.matches('@').count(), labels + usize::from(drawn.contains("where")), "{drawn}");
        }
    }
}

#[test]
fn huge_trees_and_proofs_are_cut_short() {
    let work = || {
        let deep_tree = (0..10_000).fold(node("x", []), |below, _| node("f", [node("a", []), below]));
        let deep_proof =
            (0..10_000).fold(by("", [], "x"), |above, _| by("r", [by("a", [], "a"), above], "x"));
        let wide_tree = node("f", vec![node("x", []); 20_000]);
        let wide_proof = by("r", vec![by("axiom", [], "x"); 20_000], "x");
        let trees = [deep_tree, wide_tree].map(|tree| View::Trees(vec![tree]));
        for shown in trees.into_iter().chain([deep_proof, wide_proof].map(View::Proof)) {
            let lines = view(&shown, &terminal(80));
            assert!(lines.iter().any(|line| line.contains("cut short")));
            assert!(lines.iter().all(|line| line.width() <= 80));
        }
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn ascii_leaves_literals_alone() {
    assert_eq!(
        plain(r#"λx. x ≤ "λ \" →" ∧ ¬b 'λ' → f' λ"#, &ASCII),
        r#"\x. x <= "λ \" →" && not b 'λ' -> f' \"#
    );
    assert_eq!(text(&Text::of(Role::Quoted, "λ").then(" ⇓ σ₁"), &ASCII), "λ => sigma1");
    let all = View::Parts(vec![branching_run(), View::Proof(product_proof()), View::Trees(vec![product()])]);
    assert!(view(&all, &ASCII).concat().is_ascii());
}

#[test]
fn control_characters_are_spelt_out() {
    let hostile = "a\u{1b}[2J\r\u{7}\u{9b}\u{202E}";
    let views =
        [View::line(hostile), table(&[hostile], &[&[hostile]]), View::Proof(by(hostile, [], hostile))];
    let drawn = view(&View::Parts(views.into()).titled(hostile), &PIPE).concat() + &plain(hostile, &PIPE);
    assert!(drawn.chars().all(|c| c == '─' || c == ' ' || c.is_ascii_graphic()), "{drawn:?}");
    assert_eq!(plain("a\tb\nc", &PIPE), "a\tb\nc");
}

#[test]
fn the_redex_is_underlined_and_has_a_place_in_json() {
    let mut term = Text::from("λ ");
    term.focus(|term| {
        term.plain("1 + 2");
    });
    assert_eq!(text(&term, &PIPE), "λ 1 + 2");
    assert_eq!(text(&term, &Style { color: true, ..PIPE }), "λ \u{1b}[1;4m1 + 2\u{1b}[0m");
    let run = View::Steps(Steps { steps: vec![Step { term, ..Step::default() }], ..Steps::default() });
    assert_eq!(json(&run)["steps"][0]["redex"], serde_json::json!([2, 7]));
}
