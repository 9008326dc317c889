//! How `lambda` reads text: each case is a source and the one-line form that it must print as.

use semlab_syntax::Snippet;
use semlab_syntax::lambda::ast::{Declaration, Entry};
use semlab_syntax::lambda::{
    Fixities, is_incomplete, parse_algebra, parse_entry, parse_expression, print, split, views,
};

fn read(text: &str) -> String {
    let fixities = Fixities::default();
    let declarations = match parse_entry(Snippet::new(text, 1), &fixities) {
        Ok(Entry::Program(program)) => return print::expr(&program, &fixities).to_string(),
        Ok(Entry::Declarations(declarations)) => declarations,
        Err(error) => return format!("ERROR {} / {}", error.message, error.hints.join(" / ")),
    };
    let lines = |binding| print::binding(binding, &fixities).into_iter().map(|line| line.to_string());
    let shown = declarations.iter().flat_map(|declaration| match declaration {
        Declaration::Binding(binding) => lines(binding).collect(),
        Declaration::Data(data) => vec![print::data_type(data).to_string()],
        Declaration::Synonym { name, meaning, .. } => {
            vec![format!("type {name} = {}", print::type_(meaning))]
        }
        Declaration::Fixity(names, fixity) => vec![format!("{fixity} {}", names.join(", "))],
        Declaration::Effect(block) => {
            block.bindings.iter().flat_map(lines).map(|line| format!("{}: {line}", block.name)).collect()
        }
    });
    shown.collect::<Vec<_>>().join(" ;; ")
}

fn reads_as(cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter(|(text, expected)| read(text) != *expected);
    let wrong: Vec<_> =
        wrong.map(|(text, expected)| format!("{text}\n  gave {}\n  not  {expected}", read(text))).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn functions_have_many_spellings() {
    reads_as(&[
        (r"(\x. x + x) (10 + 11)", "(λx. x + x) (10 + 11)"),
        (r"\f.\x. f x", "λf. λx. f x"),
        (r"\x.x", "λx. x"),
        (r"\x.-x", "λx. -x"),
        (r"\x y->f.g", "λx y. f . g"),
        (r"λx → ¬ x ∧ 2 × 3 ≠ 4", "λx. not x && 2 * 3 /= 4"),
        (r"\(a, b) g@(c:_) Nothing.a", "λ(a, b) g@(c : _) Nothing. a"),
        (r"f λx. x", "f (λx. x)"),
    ]);
}

#[test]
fn operators_follow_their_fixities() {
    reads_as(&[
        ("((1 - 2) - 3) - (4 - 5)", "1 - 2 - 3 - (4 - 5)"),
        ("(2 ^ 3) ^ (4 ^ 5)", "(2 ^ 3) ^ 4 ^ 5"),
        ("(-7 `div` 2, (-7) `div` 2, -a + b, -(a + b))", "(-7 `div` 2, (-7) `div` 2, -a + b, -(a + b))"),
        ("8 / -2 * 2 - -1", "8 / (-2) * 2 - (-1)"),
        (
            "[(+), (+ 1), (1 -), (-1), (-), (`div` 2), (:), (,), (a + b +)]",
            "[(+), (+ 1), (1 -), -1, (-), (`div` 2), (:), (,), (a + b +)]",
        ),
        (r"m >>= \x -> n >>= \y -> k", "m >>= λx. n >>= λy. k"),
        ("Data.List.sort . Just.f $ x `Prelude.div` Lex.Number", "sort . Just . f $ x `div` Number"),
        ("[Red ..] ++ [1,3..9] ++ [A..B] ++ (a!i)", "[Red ..] ++ [1, 3 .. 9] ++ [A .. B] ++ a ! i"),
        ("let { infixr 0 #; a # b = a } in 1 + 2 # 3", "let a # b = a in (1 + 2) # 3"),
    ]);
}

#[test]
fn indentation_stands_for_braces() {
    reads_as(&[
        ("let a = 1\n    b = 2\nin a", "let { a = 1; b = 2 } in a"),
        ("let a = let b = 1 in b in a", "let a = let b = 1 in b in a"),
        ("do x <- a\n   let y = x\n       z = y\n   f z", "do { x <- a; let { y = x; z = y }; f z }"),
        ("do let y = 1\n   in y", "do { let y = 1 in y }"),
        ("do { let x = 1; y = 2; f x }", "do { let { x = 1; y = 2 }; f x }"),
        ("do if a\n   then do b\n           c\n   else d\n   e", "do { if a then do { b; c } else d; e }"),
        ("do a\n   b\n   <|> c", "(do { a; b }) <|> c"),
        ("(case a of B -> 1, do c)", "(case a of { B -> 1 }, do { c })"),
        ("case case a of B -> c of D -> e", "case case a of { B -> c } of { D -> e }"),
        ("(case a of B | x, y -> 1, 2)", "(case a of { B | x, y -> 1 }, 2)"),
        ("[y | x <- xs, let y = x, y > 0]", "[y | x <- xs, let { y = x }, y > 0]"),
        ("f = do\n  a\n  where a = 1", "f = do { a } where { a = 1 }"),
        (
            "f = case a of\n  B -> c\n    where c = 1\n  where a = 2",
            "f = case a of { B -> c where { c = 1 } } where { a = 2 }",
        ),
        (
            "f x | Just y <- x, let z = y, z = 1\n    | otherwise = 2",
            "f x | Just y <- x, let { z = y }, z = 1 | otherwise = 2",
        ),
        ("f = a where\n  a, b :: Int\n  a = 1", "f = a where { a, b :: Int; a = 1 }"),
        ("  f 0 = 1\n  f n = n", "f 0 = 1 ;; f n = n"),
        ("f x =\nx + 1", "f x = x + 1"),
        ("f 3 where f x = x", "let f x = x in f 3"),
    ]);
}

#[test]
fn declarations_of_every_kind() {
    reads_as(&[
        ("let x = 1", "x = 1"),
        ("a = 1 ; b = 2", "a = 1 ;; b = 2"),
        ("Just x `andThen` f = f x", "andThen (Just x) f = f x"),
        ("(x:xs) +++ ys = ys", "(x : xs) +++ ys = ys"),
        ("(f . g) x = f (g x)", "(.) f g x = f (g x)"),
        ("(>>=) = bind", "(>>=) = bind"),
        ("f (-1) !n ~(a, b) R { x = y } = n", "f (-1) !n ~(a, b) R { x = y } = n"),
        ("(a, b) = (1, 2)", "(a, b) = (1, 2)"),
        ("x : xs = ys", "x : xs = ys"),
        ("(<|>) :: forall a. (Eq a, Monad m) => m a -> (a -> [b]) -> ()", "(<|>) :: m a -> (a -> [b]) -> ()"),
        (
            "data T a = A | B !Int [a] | T a :+: T a\nderiving (Eq, Show)",
            "data T a = A | B Int [a] | T a :+: T a",
        ),
        ("data P ::= V String | P :&: P", "data P = V String | P :&: P"),
        ("newtype S = S { a, b :: !Int } deriving Show", "newtype S = S { a :: Int, b :: Int }"),
        ("type Env = [(Name, Value)]", "type Env = [(Name, Value)]"),
        ("infixl 1 >>=, `bind`", "infixl 1 >>=, bind"),
        ("{-# LANGUAGE X #-} module A.B (f, T(..)) where", ""),
        ("module A where\n  import B\n  data T = A | B\n  f = 1", "data T = A | B ;; f = 1"),
        ("import qualified Data.Map as M hiding ((!), x)", ""),
        ("effect e where\n  return a = a\n  G a >>= k = k a", "e: return a = a ;; e: G a >>= k = k a"),
        ("effect x = effect", "effect x = effect"),
        ("effect x", "effect x"),
    ]);
}

#[test]
fn mistakes_say_what_to_do() {
    let cases = [
        ("double (1 +)) 2", "found `)`"),
        ("if a then b", "always has an `else`"),
        ("if a b else c", "expected `then`"),
        ("1 + let x = 1", "expected `in`"),
        ("let a = 1\n     b = 2\nin a", "indentation"),
        ("let a = 1\n  b = 2\nin a", "in column 5"),
        ("f = do x <- a\n     b", "ends the `do` block above; to stay in it, start this line in column 8"),
        ("do { a; x <- b }", "last statement"),
        ("do\n  x = 1\n  x", "needs `let`"),
        ("do\n  let x <- a\n  x", "with no `let`"),
        ("f x:xs = 1", "needs brackets"),
        ("f (n + 1) = n", "cannot compute"),
        ("f : Int -> Int", "two colons"),
        ("data T = a | b", "expected a constructor"),
        ("type = 3", "is a keyword"),
        ("f = do\n  if a then b\n  c", "expected `else` before the next line"),
        ("1 < 2 < 3", "do not chain"),
        ("a + b <> c", "whether `+` or `<>`"),
        ("let { f 0 = 1; f a b = 2 } in f", "different numbers of arguments"),
        ("let { a = 1; a = 2 } in a", "defined twice"),
        ("f x x = x", "bound twice"),
        ("f x = if x = 1 then 2 else 3", "`==` compares"),
        ("case a of B = 1", "has `->`"),
        ("x := 1; y := 2", ":lang while"),
        ("instance Monad M where\n  return = M", "`effect NAME where`"),
        ("class C a where", "plain functions"),
        ("f if a then b else c", "needs brackets"),
        ("[1, 2, 3 .. 9]", "one or two values"),
        ("data t = A", "capital"),
    ];
    let wrong =
        cases.iter().map(|(text, part)| (read(text), part)).filter(|(report, part)| !report.contains(**part));
    assert_eq!(wrong.collect::<Vec<_>>(), []);
}

#[test]
fn only_unfinished_entries_ask_for_more() {
    let fixities = Fixities::default();
    for text in [
        "(1 +",
        "f x =",
        "if a then b",
        "case a of",
        "do",
        "do x <- a",
        "f x | x > 0",
        "data T =",
        "\\x.",
        "let",
        "f = 1 where",
        "effect e where",
    ] {
        assert!(is_incomplete(text, &fixities), "{text}");
    }
    for text in
        ["f x", "let x = 1", "1 +)", "do { x <- a }", "module A where", "x :: Int", "effect", "", "class A"]
    {
        assert!(!is_incomplete(text, &fixities), "{text}");
    }
}

#[test]
fn a_file_is_split_with_its_later_fixities_known() {
    let mut fixities = Fixities::default();
    let entries =
        split(Snippet::new("f 0 = 1\nf n =\n2\n  where a = 1\ninfixr 3 +++\nf 1", 1), &mut fixities);
    let texts: Vec<_> = entries.iter().map(|entry| entry.text).collect();
    assert_eq!(texts, ["f 0 = 1", "f n =\n2\n  where a = 1", "infixr 3 +++", "f 1"]);
    assert_eq!(fixities.get("+++").to_string(), "infixr 3");
}

#[test]
fn labels_of_an_algebra_may_be_capitals_or_keywords() {
    let source = Snippet::unplaced("algebra calc where\n  Add a b = a + b\n  if a b c = b\n  p1 = 0");
    let block = parse_algebra(source, &Fixities::default()).unwrap();
    let names: Vec<_> = block.bindings.iter().flat_map(|binding| binding.names()).collect();
    assert_eq!(names.join(" "), "Add if p1");
}

#[test]
fn views_use_the_words_of_the_lectures() {
    let source = Snippet::unplaced(r"(\x. x + x) (10 + 11)");
    let program = parse_expression(source, &Fixities::default()).unwrap();
    assert_eq!(
        views::ast(&program).unwrap().to_string(),
        r#"App (Lam "x" (Var "x" :+: Var "x")) (Con 10 :+: Con 11)"#
    );
    assert!(
        views::tokens(source).unwrap().to_string().starts_with(r#"[Lpar,Lambda,Name "x",Dot,Name "x",Plus,"#)
    );
}

/// Reading any of these twice at each level would not end.
#[test]
fn an_error_deep_inside_is_found_once() {
    let openings = [
        "(a + b * ",
        "(\\x. a + ",
        "(1 : 2 : ",
        "[x | ",
        "do { let { a = ",
        "do { (x, y) <- ",
        "f \\x. ",
        "(let a | ",
        "case a of { b | let { c = ",
    ];
    let reader = std::thread::Builder::new().stack_size(256 << 20).spawn(move || {
        openings
            .iter()
            .all(|opening| read(&format!("{}(f then", opening.repeat(60))).contains("found `then`"))
    });
    assert!(reader.unwrap().join().unwrap());
}
