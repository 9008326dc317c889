//! Small computations over an effect's operations, as `lambda` source, the shortest first.

use crate::effects::Operation;
use semlab_syntax::lexing::is_operator_char;

/// Computations, most of which give a number. `number` is a literal, or the variable of a continuation.
pub fn over(operations: &[&'static Operation], number: &str) -> Vec<String> {
    let pure = format!("return {number}");
    let mut simple = vec![pure.clone(), format!("return ({number} + 1)")];
    simple.extend(operations.iter().flat_map(|operation| uses(operation, number, &pure, "return 2")));
    let mut all = simple.clone();
    for inner in &simple[2..] {
        let enclosing = operations.iter().filter(|operation| operation.is_higher_order());
        all.extend(enclosing.flat_map(|operation| uses(operation, number, inner, &pure)));
        all.extend(simple[2..].iter().map(|next| format!("({inner}) >>= \\_ -> {next}")));
    }
    all.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    all.dedup();
    all
}

/// Ways to use one operation. `first` and `second` are computations for it to enclose.
fn uses(operation: &Operation, number: &str, first: &str, second: &str) -> Vec<String> {
    // Also on its own: a `>>=` that loses the work of its left side would hide it.
    let statement = |action: String| vec![format!("{action} >>= \\_ -> return {number}"), action];
    match operation.name {
        "amb" => vec![format!("amb ({first}) ({second})")],
        "catch" => vec![format!("catch ({first}) (\\_ -> {second})")],
        "local" => vec![format!("local (\\r -> r + {number}) ({first})")],
        "callcc" => vec![
            format!("callcc (\\exit -> ({first}) >>= exit)"),
            format!("callcc (\\exit -> exit {number} >>= \\_ -> {first})"),
        ],
        "modify" => statement(format!("modify (\\s -> s * 2 + {number})")),
        "choose" => vec![format!("choose [{number}, 3]")],
        "guard" => statement(format!("guard ({number} < 2)")),
        "tell" | "putStr" | "putStrLn" => statement(format!("{} (show {number})", operation.name)),
        "put" | "push" | "print" => statement(format!("{} {number}", operation.name)),
        "tick" => statement("tick".to_owned()),
        "wrong" => vec![format!("wrong (show {number})")],
        // A test must not wait for input, and these are no part of a program.
        "getLine" | "readLn" | "getContents" | "jump" | "getfrom" | "write" => vec![],
        name if name.starts_with(is_operator_char) => vec![format!("({first}) {name} ({second})")],
        name if operation.arity() == 0 => statement(name.to_owned()),
        // Nothing says what a user's operation takes. Those that go wrong are left out later.
        name => {
            let arguments = [
                number,
                "0",
                &format!("({first})"),
                "\"a\"",
                "'a'",
                &format!("[{number}, 3]"),
                "(\\_ -> True)",
            ];
            let calls = arguments
                .map(|argument| format!("{name}{}", format!(" {argument}").repeat(operation.arity())));
            calls.into_iter().flat_map(statement).collect()
        }
    }
}
