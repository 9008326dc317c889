//! The words for what goes wrong in a run of `lambda`, the same in the fast evaluator and in the rules.

use super::Library;
use crate::fault::Fault;
use crate::value::Value;
use semlab_syntax::{Diagnostic, Name, Span};

const NO_MAPS: &str = "maps, sets and arrays are not in semlab's prelude: use a list of pairs and `lookup`";

/// Names of Haskell that semlab lacks, and what to do without them.
const MISSING: &[(&[&str], &str)] = &[
    (
        &["minBound", "maxBound", "toEnum"],
        "nothing is chosen by type here: write the value itself, as in `[Red ..]`, or use `chr`",
    ),
    (
        &[
            "traverse",
            "sequenceA",
            "fold",
            "liftA2",
            "join",
            "empty",
            "msum",
            "asum",
            "optional",
            "<*",
            "*>",
            "<$",
        ],
        "it needs type classes, which semlab does not have: define it for your own type",
    ),
    (
        &[
            "runState",
            "evalState",
            "execState",
            "runWriter",
            "runReader",
            "runExcept",
            "runCont",
            "lift",
            "liftIO",
        ],
        "define the monad yourself, with its own `return` and `>>=`, or choose a built-in one with `:effect`",
    ),
    (
        &["getChar", "readFile", "writeFile", "appendFile", "getArgs"],
        "the only input is by `getLine`, `readLn` and `getContents`, and the only output by `putStr`, `putStrLn` and `print`",
    ),
    (&["printf"], "it is not in semlab's prelude: use `show`, `showFFloat` and `++`"),
    (
        &["many", "many1", "some"],
        "it comes with your own `return`, `>>=` and `<|>`: define those, or this itself",
    ),
    (&["splitOn", "chunksOf"], "it is not in semlab's prelude: write it with `break` or `splitAt`"),
    (
        &["randomR", "randomRIO", "mkStdGen"],
        "there is no generator built in: `:load random-numbers` shows how to write one",
    ),
    (&["fromList", "toList", "insertWith", "fromListWith", "member", "listArray", "!"], NO_MAPS),
    (&[":="], "this is the assignment of `:lang while`; here a definition is `x = 1`"),
    (&["!="], "`lambda` writes this as `/=`"),
    (&["%"], "`lambda` writes the remainder as `mod`, between backticks"),
    (&["true", "false"], "`lambda` writes these with a capital: `True`, `False`"),
    (&["callCC"], "it is `callcc` here, under `:effect cont`"),
    (&["throwError", "catchError"], "they are `throw` and `catch` here, under `:effect either`"),
];

pub fn unbound(name: &str, locals: impl Iterator<Item = Name>, library: &Library) -> Fault {
    let fault = Fault::unbound(name, library.names().into_iter().chain(locals.map(|name| name.to_string())));
    match MISSING.iter().find(|(names, _)| names.contains(&name)) {
        _ if library.has_signature(name) => fault.hint("it has a signature, but no equation yet"),
        Some((_, advice)) => fault.hint(*advice),
        None if name.starts_with(char::is_uppercase) && name.contains('.') => fault.hint(NO_MAPS),
        None => fault,
    }
}

/// `function` is `None` for a `case`, a λ or a pattern in `let`.
pub fn no_match(function: Option<&str>, values: &[&Value]) -> Fault {
    let shown: Vec<String> = values.iter().map(|value| value.brief()).collect();
    let message = match (function, shown.join(", ")) {
        (Some(name), values) if values.is_empty() => format!("no guard of {name} holds"),
        (Some(name), values) => format!("no equation of {name} matches {values}"),
        (None, values) => format!("no pattern matches {values}"),
    };
    Fault::about(message, values)
}

/// For a fault that follows the built-in `>>=` on a `Just`, a `Right` or a list.
pub const BOUND_A_CONTAINER: &str = "the built-in `>>=` and `do` sequence the current effect, and do not look \
    inside a `Just`, a `Right` or a list: define your own `>>=` and `return`, or use `:effect maybe`, `either` or `list`";

pub fn is_container(value: &Value) -> bool {
    match value {
        Value::Data(data) => matches!(&*data.constructor.name, "Just" | "Nothing" | "Right" | "Left"),
        Value::Cons(cell) => !matches!(cell.head, Value::Char(_)),
        other => matches!(other, Value::Nil),
    }
}

const TRY_NEED: &str =
    "`:strategy need` evaluates only what is used, which allows endless lists and recursive values";

pub fn needs_itself(name: &str, span: Span, is_by_value: bool) -> Diagnostic {
    let report = Diagnostic::error(format!("`{name}` needs its own value in order to have one"))
        .at(span, "this never ends");
    if is_by_value { report.hint(TRY_NEED) } else { report }
}

pub fn binding_needs_itself(span: Span, is_by_value: bool) -> Diagnostic {
    let mut report = needs_itself("", span, is_by_value);
    report.message = "a local binding needs its own value in order to have one".to_owned();
    report
}

pub fn endless(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("by value, {what} never ends"))
        .at(span, "this is evaluated in full")
        .hint(TRY_NEED)
}
