//! The views of a grammar as a whole.

use crate::context::Host;
use crate::view::{Table, View};
use semlab_syntax::diagnostic::{Kind, counted};
use semlab_syntax::grammar::analysis::{self, Conflict, Lookahead};
use semlab_syntax::grammar::{self, Grammar, Symbol, WordParser, print};
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text, limits};

const USUAL_WORDS: usize = 10;

/// `:grammar`
pub fn report(grammar: &Grammar) -> Result<View> {
    let lookahead = Lookahead::of(grammar)?;
    let everything = 0..grammar.nonterminals.len();
    let terminals =
        (0..grammar.terminals.len()).map(|terminal| print::symbol(grammar, Symbol::Terminal(terminal)));
    let symbols = vec![
        fact("start", name(grammar, grammar.start)),
        fact("nonterminals", names(grammar, everything.clone())),
        fact("terminals", Text::join(terminals, " ")),
        fact("nullable", names(grammar, everything.filter(|one| lookahead.nullable[*one]))),
    ];
    Ok(View::Parts(vec![
        View::Lines(print::rules(grammar)),
        View::lines([Text::new()].into_iter().chain(symbols)),
        sets(grammar, &lookahead)?,
        View::Lines(findings(grammar, &lookahead)?),
    ]))
}

fn fact(title: &str, content: Text) -> Text {
    let content = if content.is_empty() { Text::of(Role::Comment, "none") } else { content };
    Text::of(Role::Keyword, title).then(": ").then(content)
}

fn name(grammar: &Grammar, nonterminal: usize) -> Text {
    print::symbol(grammar, Symbol::Nonterminal(nonterminal))
}

fn names(grammar: &Grammar, nonterminals: impl IntoIterator<Item = usize>) -> Text {
    Text::join(nonterminals.into_iter().map(|one| name(grammar, one)), " ")
}

fn terminals(grammar: &Grammar, set: impl Iterator<Item = usize>) -> impl Iterator<Item = Text> {
    set.map(|terminal| print::symbol(grammar, Symbol::Terminal(terminal)))
}

fn sets(grammar: &Grammar, lookahead: &Lookahead) -> Result<View> {
    let row = |one: usize| {
        limits::poll()?;
        let empty = lookahead.nullable[one].then(print::empty_word);
        let first = Text::join(terminals(grammar, lookahead.first[one].iter()).chain(empty), " ");
        Ok(vec![name(grammar, one), first, Text::join(terminals(grammar, lookahead.follow[one].iter()), " ")])
    };
    let rows = (0..grammar.nonterminals.len()).map(row).collect::<Result<_>>()?;
    Ok(View::Table(Table { header: ["", "FIRST", "FOLLOW"].map(str::to_owned).into(), rows }))
}

fn findings(grammar: &Grammar, lookahead: &Lookahead) -> Result<Vec<Text>> {
    let (productive, recursion) = (analysis::productive(grammar), analysis::left_recursion(grammar)?);
    let reachable = analysis::reachable(&analysis::without_dead_ends(grammar));
    let those =
        |holds: &dyn Fn(usize) -> bool| (0..productive.len()).filter(|one| holds(*one)).collect::<Vec<_>>();
    let kinds = [
        ("undefined", grammar.undefined()),
        ("useless, derives no word", those(&|one| !productive[one])),
        ("useless, unreachable", those(&|one| productive[one] && !reachable[one])),
        ("left-recursive", those(&|one| recursion[one].is_some())),
    ];
    let found = kinds.into_iter().filter(|(_, found)| !found.is_empty());
    let mut lines: Vec<Text> = found.map(|(title, found)| fact(title, names(grammar, found))).collect();
    if !productive[grammar.start] {
        lines.push(Text::of(Role::Bad, "the language is empty"));
    }
    let conflicts = lookahead.conflicts(grammar)?;
    lines.push(match conflicts.len() {
        0 => fact("LL(1)", Text::of(Role::Good, "yes")),
        count => fact("LL(1)", Text::of(Role::Bad, format!("no, {}", counted(count, "conflict")))),
    });
    lines.extend(conflicts.iter().map(|one| conflict(grammar, one)));
    Ok(lines)
}

fn conflict(grammar: &Grammar, conflict: &Conflict) -> Text {
    let rivals = conflict.productions.iter().map(|one| &grammar.productions[*one]).enumerate();
    let rivals = rivals.map(|(index, rival)| match index {
        0 => print::production(grammar, rival),
        _ => print::body(grammar, rival),
    });
    let tokens = Text::join(terminals(grammar, conflict.terminals.iter().copied()), " ");
    Text::from("  ").then(Text::join(rivals, " | ")).with(Role::Comment, "   on ").then(tokens)
}

/// `:info`, of a nonterminal or a label.
pub fn describe(grammar: &Grammar, wanted: &str) -> Option<Vec<Text>> {
    let is_named =
        |one: &grammar::Nonterminal| one.repeat.is_none() && [&one.name, one.bare_name()].contains(&wanted);
    let productions = match grammar.nonterminals.iter().position(is_named) {
        Some(nonterminal) => grammar.productions_by_head().swap_remove(nonterminal),
        None => vec![grammar.productions.iter().position(|production| *production.label == *wanted)?],
    };
    Some(print::rule(grammar, &productions)).filter(|lines| !lines.is_empty())
}

/// `:signature`: the nonterminals are the sorts, and the productions are the operations.
pub fn signature(grammar: &Grammar) -> View {
    let sorts = (0..grammar.nonterminals.len()).filter(|one| grammar.nonterminals[*one].repeat.is_none());
    let operations = grammar.operations().map(|production| {
        let mut line = Text::of(Role::Name, &production.label).then(" : ");
        for argument in grammar.arguments(production) {
            line.append(print::symbol(grammar, argument)).plain(" ");
        }
        line.with(Role::Operator, "→").then(" ").then(name(grammar, production.head))
    });
    View::lines([fact("sorts", names(grammar, sorts))].into_iter().chain(operations))
}

/// `:unleft`
pub fn unleft(grammar: &Grammar) -> Result<View> {
    if analysis::left_recursion(grammar)?.iter().all(Option::is_none) {
        return Ok(View::Lines(print::rules(grammar)));
    }
    let note = Text::of(Role::Comment, "-- the precedence levels are left out");
    let rules = print::rules(&grammar::unleft(grammar)?);
    Ok(View::lines(rules.into_iter().chain(grammar.has_precedence().then_some(note))))
}

/// `:words N`
pub fn words(parser: &WordParser, count: Snippet, host: &mut dyn Host) -> Result<View> {
    let wanted = match count.text.trim() {
        "" => USUAL_WORDS,
        digits if digits.bytes().all(|byte| byte.is_ascii_digit()) => digits.parse().unwrap_or(usize::MAX),
        _ => {
            let error = Diagnostic::error("expected how many words to show, as in `:words 10`");
            return Err(error.at(count.span(), "this is no count"));
        }
    };
    let (grammar, most) = (&*parser.grammar, limits::current().answers);
    let mut words = grammar::shortest_words(parser, wanted.min(most.saturating_add(1)))?;
    if words.len() > most {
        words.truncate(most);
        let mut limit = limits::too_many_answers();
        limit.kind = Kind::Warning;
        host.report(limit);
    }
    Ok(View::Lines(print::words(grammar, &words)))
}

/// A short word of the language.
pub fn example(parser: &WordParser) -> Result<String> {
    let words = print::words(&parser.grammar, &grammar::shortest_words(parser, 1)?);
    Ok(words.first().map(Text::to_string).unwrap_or_default())
}
