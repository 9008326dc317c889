//! Why an entry that was taken for a word may have been rejected.

use semlab_syntax::grammar::{Grammar, Symbol, WordParser, analysis, print};
use semlab_syntax::{Diagnostic, Snippet};
use std::rc::Rc;

/// For a word that was meant to be a rule or an algebra.
pub fn with_rule_hint(error: Diagnostic, word: Snippet) -> Diagnostic {
    let mut words = word.text.split_whitespace();
    let (first, second) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    let is_name = first.starts_with(|c: char| c.is_uppercase() || c == '<');
    if first == "algebra" {
        error.hint("an algebra opens with `algebra NAME where`, and its equations are indented")
    } else if first == "start" {
        error.hint("`start NAME` needs a name that has a rule")
    } else if word.text.contains("::=") || (is_name && ["=", ":=", ":", "=>", "⇒"].contains(&second)) {
        error.hint("a rule is one name, `::=` or `->`, and its alternatives, as in `S ::= aSb | ε`")
    } else {
        error
    }
}

/// For a word of a nonterminal that the start does not reach, as when the rules were written bottom up.
pub fn with_start_hint(error: Diagnostic, grammar: &Grammar, word: Snippet) -> Diagnostic {
    const MOST_TRIES: usize = 8;
    let reachable = analysis::reachable(grammar);
    let accepts = |start: &usize| {
        let parser = WordParser::new(Rc::new(Grammar { start: *start, ..grammar.clone() }));
        parser.is_ok_and(|parser| parser.parse(word, 1).is_ok())
    };
    let others = (0..reachable.len())
        .rev()
        .filter(|one| !reachable[*one] && grammar.nonterminals[*one].repeat.is_none());
    let Some(other) = others.take(MOST_TRIES).find(accepts) else { return error };
    let [other, start] = [other, grammar.start].map(|one| print::symbol(grammar, Symbol::Nonterminal(one)));
    error.hint(format!(
        "`{other}` derives this word, but the start is `{start}`; `start {other}` changes that"
    ))
}
