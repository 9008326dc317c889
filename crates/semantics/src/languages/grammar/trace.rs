//! The operator-precedence table, and the shifts and reductions that build a tree from the bottom up.
//!
//! The moves are read off the tree, so every grammar has a trace. In an operator grammar each move is shown
//! with the entry of the table that calls for it.

use super::term::Term;
use crate::context::Host;
use crate::view::{Table, View};
use semlab_syntax::diagnostic::{counted, shortened};
use semlab_syntax::grammar::precedence::PrecedenceTable;
use semlab_syntax::grammar::{Symbol, WordParser, print};
use semlab_syntax::{Result, Role, Text, limits};

/// How much of the stack and of the input a row shows.
const MOST_SYMBOLS: usize = 40;
const LONGEST_VALUE: usize = 60;

pub fn table(parser: &WordParser) -> Result<View> {
    let table = PrecedenceTable::of(parser)?;
    let (mut rows, mut conflicts) = (Vec::new(), Vec::new());
    for (left, name) in table.operators.iter().enumerate() {
        limits::poll()?;
        let mut row = vec![Text::of(Role::Operator, name)];
        for (right, other) in table.operators.iter().enumerate() {
            let signs = table.signs(left, right);
            if signs.len() > 1 {
                conflicts.push(format!("`{name}` and `{other}`"));
            }
            row.push(Text::of(if signs.len() > 1 { Role::Bad } else { Role::Plain }, signs));
        }
        rows.push(row);
    }
    let header = [String::new()].into_iter().chain(table.operators.iter().cloned()).collect();
    let mut parts = vec![View::Table(Table { header, rows })];
    if let Some(first) = conflicts.first() {
        let count = counted(conflicts.len(), "conflict");
        let note =
            format!("{count}, as between {first}: add precedence levels with `>`, and `(left)` or `(right)`");
        parts.push(View::line(Text::of(Role::Bad, note)));
    }
    Ok(View::Parts(parts))
}

pub fn trace(parser: &WordParser, term: Term, host: &mut dyn Host) -> Result<View> {
    let table = PrecedenceTable::of(parser).ok();
    let operators = table.as_ref().map(|table| operators_of_tokens(table, term)).unwrap_or_default();
    let mut machine = Machine { term, table, operators, stack: vec![], shifted: 0, rows: vec![] };
    // For each node that is not yet reduced, the children that it still lacks.
    let mut open = vec![(0, term.tree.children(0))];
    while let Some((node, lacking)) = open.last_mut() {
        limits::poll()?;
        if machine.rows.len() >= limits::current().steps {
            host.report(limits::too_many_steps());
            return Ok(machine.view());
        }
        match lacking.next() {
            Some(child) if term.tree.production(child).is_some() => {
                open.push((child, term.tree.children(child)))
            }
            Some(token) => machine.shift(*node, token),
            None => {
                machine.reduce(*node);
                open.pop();
            }
        }
    }
    machine.record(Text::of(Role::Good, "accept"), false);
    Ok(machine.view())
}

fn operators_of_tokens(table: &PrecedenceTable, term: Term) -> Vec<usize> {
    let mut operators = vec![table.end(); term.parse.tokens.len() + 1];
    for node in 0..term.tree.size() {
        let Some(production) = term.tree.production(node) else { continue };
        for (index, child) in term.tree.children(node).enumerate() {
            if let Some(operator) = table.operator(&term.grammar.productions[production].body, index) {
                operators[term.tree.tokens(child).start] = operator;
            }
        }
    }
    operators
}

struct Machine<'a> {
    term: Term<'a>,
    /// Of an operator grammar.
    table: Option<PrecedenceTable>,
    /// The row of the table for each token, and last for the end.
    operators: Vec<usize>,
    stack: Vec<Entry>,
    shifted: usize,
    rows: Vec<Vec<Text>>,
}

struct Entry {
    text: Text,
    /// Its place in the word, if it is a token.
    token: Option<usize>,
    opens_handle: bool,
}

impl Machine<'_> {
    fn shift(&mut self, parent: usize, token: usize) {
        self.record(Text::of(Role::Keyword, "shift"), true);
        let text = shortened(self.term.text(token), LONGEST_VALUE).into();
        self.stack.push(Entry { text, token: Some(self.shifted), opens_handle: false });
        self.shifted += 1;
        let before = self.term.tree.children(parent).take_while(|child| *child != token).count();
        let first = self.stack.len() - 1 - before;
        self.stack[first].opens_handle = self.table.is_some();
    }

    fn reduce(&mut self, node: usize) {
        let Term { grammar, tree, .. } = self.term;
        let Some(production) = tree.production(node).map(|index| &grammar.productions[index]) else { return };
        let is_chain = matches!(production.body[..], [Symbol::Nonterminal(_)]);
        if is_chain && self.table.is_some() {
            // The table looks only at terminals, so a step such as `E ::= T` is no move of its own.
            return;
        }
        let head = print::symbol(grammar, Symbol::Nonterminal(production.head));
        let rule = if grammar.repeat_of(production).is_some() {
            head.clone()
        } else {
            print::production(grammar, production)
        };
        self.record(Text::of(Role::Keyword, "reduce").then(" ").then(rule), true);
        let handle = self.stack.split_off(self.stack.len() - tree.children(node).count());
        let text = if self.table.is_some() { Text::of(Role::Number, value(&handle)) } else { head };
        self.stack.push(Entry { text, token: None, opens_handle: false });
    }

    fn record(&mut self, action: Text, is_called_for: bool) {
        let mut row = vec![self.stack_text(), self.input_text(), action];
        if let Some(table) = self.table.as_ref().filter(|_| is_called_for) {
            let top = self.stack.iter().rev().find_map(|entry| entry.token);
            let (left, right) =
                (top.map_or(table.end(), |token| self.operators[token]), self.operators[self.shifted]);
            let signs = table.signs(left, right);
            let role = if signs.len() > 1 { Role::Bad } else { Role::Comment };
            row.push(Text::of(role, format!("{} {signs} {}", table.operators[left], table.operators[right])));
        }
        self.rows.push(row);
    }

    fn stack_text(&self) -> Text {
        let hidden = self.stack.len().saturating_sub(MOST_SYMBOLS);
        let bottom = Text::of(Role::Keyword, if hidden > 0 { "$ …" } else { "$" });
        let entries = self.stack[hidden..].iter().map(|entry| {
            Text::of(Role::Comment, if entry.opens_handle { "< " } else { "" }).then(entry.text.clone())
        });
        Text::join([bottom].into_iter().chain(entries), " ")
    }

    fn input_text(&self) -> Text {
        let rest = self.shifted..self.term.parse.tokens.len();
        let end = Text::of(Role::Keyword, if rest.len() > MOST_SYMBOLS { "… $" } else { "$" });
        let tokens = rest
            .take(MOST_SYMBOLS)
            .map(|token| shortened(self.term.parse.text(token..token + 1), LONGEST_VALUE));
        Text::join(tokens.map(Text::from).chain([end]), " ")
    }

    fn view(self) -> View {
        let columns = if self.table.is_some() { 4 } else { 3 };
        let header =
            ["stack", "input", "action", "because"].into_iter().take(columns).map(str::to_owned).collect();
        View::Table(Table { header, rows: self.rows })
    }
}

/// What a handle is reduced to: its text, in brackets that show how it was grouped.
fn value(handle: &[Entry]) -> String {
    let parts: Vec<String> = handle.iter().map(|entry| entry.text.to_string()).collect();
    let has_keyword =
        |(entry, part): (&Entry, &String)| entry.token.is_some() && part.starts_with(char::is_alphanumeric);
    let joined = parts.join(if handle.iter().zip(&parts).any(has_keyword) { " " } else { "" });
    match &parts[..] {
        [_] => joined,
        [open, inside, close] if open == "(" && close == ")" && inside.starts_with('(') => inside.clone(),
        [open, .., close] if open == "(" && close == ")" && handle[0].token.is_some() => joined,
        _ if joined.chars().count() > LONGEST_VALUE => "(…)".to_owned(),
        _ => format!("({joined})"),
    }
}
