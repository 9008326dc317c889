//! Hints for the usual slips in a command.

use super::DIALECT;
use crate::arith::hints::{Surroundings, common};
use crate::diagnostic::nearest;
use crate::lexing::Token;
use crate::{Diagnostic, Span};

const COMPARISONS: &[&str] = &["=", "==", "!=", "/=", "<>", "<", "<=", ">", ">="];
const COMMAND_WORDS: &[&str] = &["skip", "if", "while", "declare", "print", "read", "throw", "{"];

pub fn for_while(mut error: Diagnostic, tokens: &[(Token, Span)]) -> Diagnostic {
    let Some(place) = Surroundings::of(&error, tokens) else { return error };
    let expects = |word: &str| error.message.split(", found").next().is_some_and(|all| all.contains(word));
    let hint = assignment_with_equals(&place, &expects)
        .or_else(|| misspelt_keyword(&place, &expects))
        .or_else(|| slip(&place, &expects).map(str::to_owned))
        .or_else(|| common(&place));
    error.hints.extend(hint);
    error
}

pub fn for_triple(mut error: Diagnostic) -> Diagnostic {
    error.hints = vec!["a triple is checked by `:verify {P} c {Q}`".to_owned()];
    error
}

/// `x = 1` is a comparison, so as the first command it goes wrong only at what follows it.
fn assignment_with_equals(place: &Surroundings, expects: &dyn Fn(&str) -> bool) -> Option<String> {
    let name = match (place.before, place.found?) {
        ([.., (Token::Name(name), _)], found) if (found.is("=") || found.is("<-")) && expects("`:=`") => name,
        ([(Token::Name(name), _), (sign, _), ..], _) if sign.is("=") => name,
        _ => return None,
    };
    Some(format!("`=` compares; to assign, write `{name} := ...`"))
}

fn misspelt_keyword(place: &Surroundings, expects: &dyn Fn(&str) -> bool) -> Option<String> {
    let near = |token: Option<&Token>, is_wanted: &dyn Fn(&str) -> bool| {
        let Some(Token::Name(name)) = token else { return None };
        nearest(name, DIALECT.keywords.iter().filter(|keyword| is_wanted(keyword)))
    };
    let starts_command = place.before.len() == 1 || expects("`:=`");
    let keyword = near(place.back(1), &|keyword| starts_command && COMMAND_WORDS.contains(&keyword))
        .or_else(|| near(place.found, &|keyword| expects(&format!("`{keyword}`"))))?;
    Some(format!("did you mean `{keyword}`?"))
}

fn slip(place: &Surroundings, expects: &dyn Fn(&str) -> bool) -> Option<&'static str> {
    let found = place.found?;
    let is_back = |places, spelling| place.back(places).is_some_and(|token| token.is(spelling));
    let starts_command =
        COMMAND_WORDS.iter().any(|word| found.is(word)) || place.next.is_some_and(|t| t.is(":="));
    let is_word =
        |token: Option<&Token>, words: &[&str]| token.is_some_and(|t| words.contains(&&*t.to_string()));
    let closers = ["fi", "od", "end", "done", "begin", "endif", "endwhile"];
    Some(match found.spelling().unwrap_or("") {
        "else" if place.before.is_empty() => {
            "put `else` on the line of its `if`, or both between `:{` and `:}`"
        }
        "else" if is_back(1, ";") => "a `;` ends the `if`: leave it out, or put the commands in `{ ... }`",
        "else" if expects("`;`") => "to have several commands after `then`, put them in `{ ... }`",
        "or" if !expects("a command") => "`or` chooses between commands; between tests, write `||`",
        "&" | "|" => "the logical operators are `&&`, `||` and `!`",
        "+=" | "-=" | "*=" => "write the assignment in full: `x := x + 1`",
        "+" | "-" if is_back(1, "+") || is_back(1, "-") => "write the assignment in full: `x := x + 1`",
        ":" if place.next.is_some_and(|next| next.is("=")) => "`:=` has no space in it",
        ":=" if expects("`then`") || expects("`do`") => "`:=` assigns; to compare, write `=`",
        "==>" | "forall" | "exists" => "this belongs in an assertion: `:verify {P} c {Q}`",
        "invariant" => "a loop is written `while e invariant {I} variant {e} do c`",
        symbol if COMPARISONS.contains(&symbol) && place.follows_operand() && !expects("`:=`") => {
            "comparisons do not chain: write `0 <= i && i < n`"
        }
        _ if is_word(place.found, &closers) || is_word(place.back(1), &closers) => {
            "commands are grouped by braces: `while e do { c; c }`"
        }
        _ if is_word(place.back(1), &["for", "repeat"]) => "the only loop is `while e do c`",
        _ if is_word(place.back(1), &["var", "int", "let"]) => {
            "`x := 1` makes a global variable, and `declare x = 1 in c` a local one"
        }
        _ if matches!(found, Token::Keyword(_)) && place.next.is_some_and(|next| next.is(":=")) => {
            "a keyword cannot be the name of a variable"
        }
        _ if starts_command && expects("`;`") => "a `;` is needed between two commands",
        _ if starts_command && expects("`do`") => "a loop is written `while e do c`",
        _ if starts_command && expects("`then`") => "a conditional is written `if e then c else c`",
        ";" if expects("`in`") => "a declaration is written `declare x = e in c`",
        _ => return None,
    })
}
