//! Grammars as text that can be typed back in.

use super::model::{Grammar, Production, Symbol, TerminalKind};
use super::symbols::is_epsilon_alone;
use crate::{Role, Text};

/// As in a rule: in quotes, if it is a terminal that needs them.
pub fn symbol(grammar: &Grammar, symbol: Symbol) -> Text {
    let index = match symbol {
        Symbol::Nonterminal(index) => return Text::of(Role::Constructor, &grammar.nonterminals[index].name),
        Symbol::Terminal(index) => index,
    };
    match grammar.terminals.get(index) {
        None => Text::of(Role::Keyword, "$"),
        Some(terminal) if terminal.kind != TerminalKind::Literal => Text::of(Role::Keyword, &terminal.text),
        Some(terminal) if terminal.needs_quotes => {
            let quote = if terminal.text.contains('"') { '\'' } else { '"' };
            Text::of(Role::Quoted, format!("{quote}{}{quote}", terminal.text))
        }
        Some(terminal) => Text::of(Role::Plain, &terminal.text),
    }
}

pub fn empty_word() -> Text {
    Text::of(Role::Keyword, "ε")
}

pub fn body(grammar: &Grammar, production: &Production) -> Text {
    let text = Text::join(production.body.iter().map(|one| symbol(grammar, *one)), " ");
    match production.body[..] {
        [] => empty_word(),
        [Symbol::Terminal(_)] if is_epsilon_alone(&text.to_string()) => {
            Text::of(Role::Quoted, format!("\"{text}\""))
        }
        _ => text,
    }
}

/// `E ::= E + T`
pub fn production(grammar: &Grammar, production: &Production) -> Text {
    opening(grammar, production.head).then(body(grammar, production))
}

fn opening(grammar: &Grammar, head: usize) -> Text {
    symbol(grammar, Symbol::Nonterminal(head)).then(" ").with(Role::Operator, grammar.arrow).then(" ")
}

/// All the rules, those of the start first.
pub fn rules(grammar: &Grammar) -> Vec<Text> {
    let by_head = grammar.productions_by_head();
    let mut heads: Vec<usize> = grammar.operations().map(|production| production.head).collect();
    let mut seen = vec![false; by_head.len()];
    heads.insert(0, grammar.start);
    heads.retain(|head| !std::mem::replace(&mut seen[*head], true));
    heads.into_iter().flat_map(|head| rule(grammar, &by_head[head])).collect()
}

/// The productions of one nonterminal: a line for each precedence level, and one for each label.
pub fn rule(grammar: &Grammar, productions: &[usize]) -> Vec<Text> {
    let productions: Vec<&Production> =
        productions.iter().map(|index| &grammar.productions[*index]).collect();
    let mut lines = Vec::new();
    let mut level = None;
    for (label, group) in lines_of(&productions) {
        let mut line =
            label.map_or_else(Text::new, |label| Text::of(Role::Name, format!("[{label}]")).then(" "));
        match level.replace(group[0].level) {
            Some(previous) if previous < group[0].level => {
                let indent = opening(grammar, group[0].head).width() - 2;
                line.plain(" ".repeat(indent)).push(Role::Operator, ">").plain(" ")
            }
            _ => line.append(opening(grammar, group[0].head)),
        };
        lines.push(line.then(Text::join(group.iter().map(|one| alternative(grammar, one)), " | ")));
    }
    lines
}

fn alternative(grammar: &Grammar, production: &Production) -> Text {
    let body = body(grammar, production);
    match production.associativity {
        Some(side) => body.then(" ").with(Role::Keyword, side.spelling()),
        None => body,
    }
}

/// Neighbours share a line if they have no label, or labels that are numbered from 0.
fn lines_of<'a>(mut rest: &'a [&'a Production]) -> Vec<(Option<&'a str>, &'a [&'a Production])> {
    let mut lines = Vec::new();
    while let Some(first) = rest.first() {
        let stem = first.label.strip_suffix('0');
        let belongs = |(index, next): &(usize, &&Production)| {
            let is_numbered = || stem.is_some_and(|stem| *next.label == format!("{stem}{index}"));
            (next.level, next.is_labelled) == (first.level, first.is_labelled)
                && (!next.is_labelled || is_numbered())
        };
        let (group, after) = rest.split_at(rest.iter().enumerate().take_while(belongs).count().max(1));
        let label = if group.len() > 1 { stem } else { Some(&*first.label) };
        lines.push((label.filter(|_| first.is_labelled), group));
        rest = after;
    }
    lines
}

/// What goes between the tokens of a word: nothing, if every terminal is one character.
fn word_separator(grammar: &Grammar) -> &'static str {
    let is_single = |text: &str| text.chars().nth(1).is_none();
    if grammar.terminals.iter().all(|terminal| is_single(&terminal.text)) { "" } else { " " }
}

/// What goes between the symbols of a line of a derivation.
pub fn form_separator(grammar: &Grammar) -> &'static str {
    let is_single = |name: &str| name.trim_end_matches('\'').chars().nth(1).is_none();
    if grammar.nonterminals.iter().all(|one| is_single(&one.name)) { word_separator(grammar) } else { " " }
}

/// Words of terminals, each as a text that is read as those terminals.
pub fn words(grammar: &Grammar, words: &[Vec<usize>]) -> Vec<Text> {
    let spellings: Vec<String> =
        (0..grammar.terminals.len()).map(|terminal| sample(grammar, terminal)).collect();
    let separator = word_separator(grammar);
    let spell = |word: &Vec<usize>| match word.len() {
        0 => empty_word(),
        _ => word.iter().map(|terminal| &*spellings[*terminal]).collect::<Vec<_>>().join(separator).into(),
    };
    words.iter().map(spell).collect()
}

/// For `nat` and `id`, the first one that no literal takes.
fn sample(grammar: &Grammar, terminal: usize) -> String {
    let candidate = |index: usize| match grammar.terminals[terminal].kind {
        TerminalKind::Literal => None,
        TerminalKind::Number => Some((index + 1).to_string()),
        TerminalKind::Identifier => Some(if index == 0 { "x".to_owned() } else { format!("x{index}") }),
    };
    let is_free = |text: &String| grammar.terminals.iter().all(|other| *other.text != **text);
    (0..).map_while(candidate).find(is_free).unwrap_or_else(|| grammar.terminals[terminal].text.to_string())
}
