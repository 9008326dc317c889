//! From rules as written to a grammar.

use super::ast::{Alternative, Label, Piece, PieceKind, Repeat, Rule};
use super::model::{Grammar, Nonterminal, Production, Symbol, Terminal, TerminalKind};
use super::symbols::{Style, Written};
use super::{parser, scan};
use crate::lexing::is_name_char;
use crate::{Diagnostic, Name, Result, Snippet, Span, limits};
use rustc_hash::FxHashMap;

/// The grammar of `rules`. Its start is the nonterminal named `start`, or else the first.
pub fn resolve(rules: &[&Rule], start: Option<&str>) -> Result<Grammar> {
    let Some(first) = rules.first() else {
        return Err(Diagnostic::error("there is no grammar yet")
            .hint("type its rules first, such as `S ::= aSb | ε`, or load one: `:examples` lists them"));
    };
    let mut builder = Builder {
        style: Style::of(rules),
        grammar: Grammar {
            start: 0,
            nonterminals: vec![],
            terminals: vec![],
            productions: vec![],
            arrow: first.arrow,
        },
        nonterminals: FxHashMap::default(),
        terminals: FxHashMap::default(),
        labels: FxHashMap::default(),
    };
    let heads: Vec<usize> = rules.iter().map(|rule| builder.named(&rule.head.text, rule.head.span)).collect();
    let mut levels = vec![0; builder.grammar.nonterminals.len()];
    for (rule, &head) in rules.iter().zip(&heads) {
        builder.add_rule(rule, head, &mut levels[head])?;
    }
    builder.label_the_rest()?;
    let chosen = rules.iter().position(|rule| Some(&*rule.head.text) == start);
    Ok(Grammar { start: chosen.map_or(0, |index| heads[index]), ..builder.grammar })
}

/// The nonterminals that each rule mentions. Some of the rules may write `<name>` while others do not.
pub fn mentions(rules: &[&Rule]) -> Vec<Vec<Name>> {
    let bare: Vec<&Rule> = rules.iter().copied().filter(|rule| !rule.has_brackets()).collect();
    let styles = [Style::of(&bare), Style::of(rules)];
    let mentioned = |rule: &&Rule| {
        let style = &styles[usize::from(rule.has_brackets())];
        let names = rule.pieces().flat_map(|piece| style.read(piece, false));
        names
            .filter_map(|symbol| if let Written::Nonterminal(name, _) = symbol { Some(name) } else { None })
            .collect()
    };
    rules.iter().map(mentioned).collect()
}

struct Builder {
    style: Style,
    grammar: Grammar,
    nonterminals: FxHashMap<(Name, Option<Repeat>), usize>,
    terminals: FxHashMap<(TerminalKind, String), usize>,
    labels: FxHashMap<Name, Span>,
}

impl Builder {
    fn add_rule(&mut self, rule: &Rule, head: usize, level: &mut usize) -> Result<()> {
        let rule = self.with_bracketed_names(rule);
        for (alternative, label) in rule.alternatives.iter().zip(rule.labels()) {
            *level += usize::from(alternative.opens_level);
            if let Some(label) = &label
                && let Some(earlier) = self.labels.insert(label.name.clone(), label.span)
            {
                return Err(used_twice(label, earlier));
            }
            let body = self.body(alternative)?;
            self.grammar.productions.push(Production {
                head,
                body,
                is_labelled: label.is_some(),
                label: label.map(|label| label.name).unwrap_or_default(),
                level: *level,
                associativity: alternative.associativity,
                span: alternative.span,
            });
        }
        Ok(())
    }

    /// In `list ::= [items] rest`, what looked like a label is a nonterminal between two terminals.
    fn with_bracketed_names(&self, rule: &Rule) -> Rule {
        let mut rule = rule.clone();
        for alternative in &mut rule.alternatives {
            if let Some(label) = alternative.own_label.take_if(|label| self.style.is_bare_name(&label.name)) {
                let piece =
                    |text: &str| Piece { kind: PieceKind::Signs, text: text.into(), span: label.span };
                alternative.pieces.splice(0..0, ["[", &label.name, "]"].map(piece));
            }
        }
        rule
    }

    fn body(&mut self, alternative: &Alternative) -> Result<Vec<Symbol>> {
        let mut body = Vec::new();
        for piece in &alternative.pieces {
            for written in self.style.read(piece, alternative.pieces.len() == 1) {
                limits::poll()?;
                body.push(self.symbol(written, piece.span));
            }
        }
        Ok(body)
    }

    fn symbol(&mut self, written: Written, span: Span) -> Symbol {
        match written {
            Written::Nonterminal(name, None) => Symbol::Nonterminal(self.named(&name, span)),
            Written::Nonterminal(name, Some(repeat)) => {
                Symbol::Nonterminal(self.repeated(&name, repeat, span))
            }
            Written::Literal(text) => self.terminal(TerminalKind::Literal, text),
            Written::Number => self.terminal(TerminalKind::Number, "nat".into()),
            Written::Identifier => self.terminal(TerminalKind::Identifier, "id".into()),
        }
    }

    fn named(&mut self, name: &Name, span: Span) -> usize {
        self.nonterminal(name, None, span)
    }

    fn nonterminal(&mut self, name: &Name, repeat: Option<Repeat>, span: Span) -> usize {
        *self.nonterminals.entry((name.clone(), repeat)).or_insert_with(|| {
            let mut shown = if self.style.has_brackets { format!("<{name}>") } else { name.to_string() };
            shown.extend(repeat.map(Repeat::sign));
            self.grammar.nonterminals.push(Nonterminal { name: shown.into(), repeat, span });
            self.grammar.nonterminals.len() - 1
        })
    }

    // <a>? ::= <a> | ε        <a>* ::= <a> <a>* | ε        <a>+ ::= <a> <a>*
    fn repeated(&mut self, name: &Name, repeat: Repeat, span: Span) -> usize {
        if let Some(&known) = self.nonterminals.get(&(name.clone(), Some(repeat))) {
            return known;
        }
        let item = self.style.class_named(name).unwrap_or_else(|| Written::Nonterminal(name.clone(), None));
        let item = self.symbol(item, span);
        let head = self.nonterminal(name, Some(repeat), span);
        let bodies = match repeat {
            Repeat::AtMostOnce => vec![vec![item], vec![]],
            Repeat::AnyNumber => vec![vec![item, Symbol::Nonterminal(head)], vec![]],
            Repeat::AtLeastOnce => {
                vec![vec![item, Symbol::Nonterminal(self.repeated(name, Repeat::AnyNumber, span))]]
            }
        };
        let productions =
            bodies.into_iter().map(|body| Production { head, body, span, ..Default::default() });
        self.grammar.productions.extend(productions);
        head
    }

    fn terminal(&mut self, kind: TerminalKind, text: Name) -> Symbol {
        Symbol::Terminal(*self.terminals.entry((kind, scan::in_ascii(&text))).or_insert_with(|| {
            let needs_quotes = kind == TerminalKind::Literal && !reads_back(&text, &self.style);
            self.grammar.terminals.push(Terminal { kind, text, needs_quotes });
            self.grammar.terminals.len() - 1
        }))
    }

    /// A production with no label is named after its head: `E0`, `E1`...
    fn label_the_rest(&mut self) -> Result<()> {
        let mut seen = vec![0; self.grammar.nonterminals.len()];
        for production in &mut self.grammar.productions {
            limits::poll()?;
            let head = &self.grammar.nonterminals[production.head];
            if !production.is_labelled && head.repeat.is_none() {
                let stem = head.bare_name().replace(|c| !is_name_char(c), "_");
                let mut label = format!("{stem}{}", seen[production.head]);
                while self.labels.contains_key(&*label) {
                    label.push('\'');
                }
                production.label = label.into();
                self.labels.insert(production.label.clone(), production.span);
            }
            seen[production.head] += 1;
        }
        Ok(())
    }
}

/// Whether `text`, with no quotes, is read as that one terminal.
fn reads_back(text: &Name, style: &Style) -> bool {
    let Ok(Some(rule)) = parser::rule(Snippet::unplaced(&format!("S ::= {text}"))) else { return false };
    let [Alternative { pieces, .. }] = &rule.alternatives[..] else { return false };
    let is_mark = matches!(&**text, "\"" | "'") || text.starts_with("--");
    !is_mark && matches!(&pieces[..], [piece] if style.read(piece, false) == [Written::Literal(text.clone())])
}

fn used_twice(label: &Label, earlier: Span) -> Diagnostic {
    Diagnostic::error(format!("the label `{}` is used twice", label.name))
        .at(label.span, "here it is again")
        .at(earlier, "it is first used here")
        .hint("a label names one production, so give this one another")
}
