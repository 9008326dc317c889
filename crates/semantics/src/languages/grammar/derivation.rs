//! Derivations: α A β ⇒ α γ β, for a production A → γ.

use crate::context::Host;
use crate::view::{Detour, DetourKind, Step, Steps, View};
use rustc_hash::FxHashSet;
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::grammar::scan::Scanner;
use semlab_syntax::grammar::{Grammar, Parse, ParseTree, Production, Symbol, print};
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text, limits};

/// A symbol of a sentential form, by the part of the tree that it stands for.
#[derive(Clone, Copy)]
enum Part<'a> {
    Token(usize),
    /// The children of `node` from the one at `skipped` on. Only a repetition skips any: in a tree all its
    /// items hang from one node, but its productions make them one at a time.
    Nonterminal {
        production: &'a Production,
        node: usize,
        skipped: usize,
    },
}

impl<'a> Part<'a> {
    fn of(grammar: &'a Grammar, tree: &ParseTree, node: usize) -> Self {
        match tree.production(node) {
            Some(index) => Part::Nonterminal { production: &grammar.productions[index], node, skipped: 0 },
            None => Part::Token(node),
        }
    }

    /// The production that rewrites it, and what that gives.
    fn rewritten(self, grammar: &'a Grammar, tree: &ParseTree) -> Option<(&'a Production, Vec<Self>)> {
        let Part::Nonterminal { production, node, skipped } = self else { return None };
        let mut children = tree.children(node).skip(skipped).map(|child| Part::of(grammar, tree, child));
        let (Some(_), &[_, Symbol::Nonterminal(rest)]) =
            (grammar.repeat_of(production), &production.body[..])
        else {
            return Some((production, children.collect()));
        };
        let (item, is_last) = (children.next()?, children.next().is_none());
        let next =
            grammar.productions.iter().find(|one| one.head == rest && one.body.is_empty() == is_last)?;
        Some((production, vec![item, Part::Nonterminal { production: next, node, skipped: skipped + 1 }]))
    }
}

/// The leftmost derivation of a word, which rewrites the nodes of its tree in preorder.
pub fn steps(grammar: &Grammar, parse: &Parse) -> Result<Steps> {
    let tree = &parse.tree;
    let shown = |part: &Part| match *part {
        Part::Token(node) => parse.text(tree.tokens(node)).into(),
        Part::Nonterminal { production, .. } => print::symbol(grammar, Symbol::Nonterminal(production.head)),
    };
    let mut run = Steps::default();
    let (mut form, mut rule) = (vec![Part::of(grammar, tree, 0)], String::new());
    while run.steps.len() <= limits::current().steps {
        limits::poll()?;
        let leftmost =
            form.iter().enumerate().find_map(|(place, part)| Some((place, part.rewritten(grammar, tree)?)));
        let term = line(grammar, form.iter().map(shown), leftmost.as_ref().map(|(place, _)| *place));
        run.steps.push(Step { parent: run.steps.len().checked_sub(1), rule, term, ..Step::default() });
        let Some((place, (production, parts))) = leftmost else {
            run.result.push("accepted".to_owned());
            return Ok(run);
        };
        rule = rule_name(grammar, production);
        form.splice(place..=place, parts);
    }
    run.diagnostics.push(limits::too_many_steps());
    Ok(run)
}

pub fn view(grammar: &Grammar, parse: &Parse, host: &mut dyn Host) -> Result<View> {
    let Steps { steps, diagnostics, .. } = steps(grammar, parse)?;
    diagnostics.into_iter().for_each(|limit| host.report(limit));
    Ok(View::lines(steps.into_iter().map(|step| match step.parent {
        Some(_) => Text::of(Role::Operator, "⇒").then(" ").then(step.term),
        None => step.term,
    })))
}

/// A sentential form, with the symbol at `focus` focused.
fn line(grammar: &Grammar, symbols: impl ExactSizeIterator<Item = Text>, focus: Option<usize>) -> Text {
    const MOST_SYMBOLS: usize = 10_000;
    let (length, separator) = (symbols.len(), print::form_separator(grammar));
    let focused = symbols.take(MOST_SYMBOLS).enumerate().map(|(place, mut symbol)| {
        symbol.pieces.iter_mut().for_each(|piece| piece.focused = Some(place) == focus);
        symbol
    });
    let rest = (length > MOST_SYMBOLS).then(|| Text::of(Role::Comment, "…"));
    if length == 0 { print::empty_word() } else { Text::join(focused.chain(rest), separator) }
}

fn rule_name(grammar: &Grammar, production: &Production) -> String {
    let label = if production.is_labelled { format!("[{}] ", production.label) } else { String::new() };
    format!("{label}{}", print::production(grammar, production))
}

/// A line of a derivation, as a student wrote it.
struct Form<'a> {
    grammar: &'a Grammar,
    symbols: Vec<Symbol>,
}

impl<'a> Form<'a> {
    fn read(grammar: &'a Grammar, form: Snippet) -> Result<Self> {
        let symbols = Scanner::for_forms(grammar).scan(form.text)?.into_iter().map(|token| {
            token.symbol.ok_or_else(|| {
                let found = shortened(&form.text[token.bytes.clone()], 40);
                Diagnostic::syntax(format!("expected a symbol of the grammar, found `{found}`"))
                    .at(form.span_of(token.bytes), "this is neither a terminal nor a nonterminal")
            })
        });
        Ok(Form { grammar, symbols: symbols.collect::<Result<_>>()? })
    }

    fn show(&self, focus: Option<usize>) -> Text {
        let shown = self.symbols.iter().map(|symbol| match *symbol {
            Symbol::Terminal(terminal) => Text::from(&*self.grammar.terminals[terminal].text),
            nonterminal => print::symbol(self.grammar, nonterminal),
        });
        line(self.grammar, shown, focus)
    }

    /// Every step: where it is made, by which production, and what it gives.
    fn rewritings(&self) -> impl Iterator<Item = (usize, &Production, Form<'a>)> {
        self.symbols.iter().enumerate().take_while(|_| !limits::alarmed()).flat_map(move |(place, symbol)| {
            let own =
                self.grammar.productions.iter().filter(move |one| Symbol::Nonterminal(one.head) == *symbol);
            own.map(move |production| {
                let symbols = [&self.symbols[..place], &production.body, &self.symbols[place + 1..]].concat();
                (place, production, Form { grammar: self.grammar, symbols })
            })
        })
    }
}

/// Any number stands for `nat`, and any identifier for `id`.
pub fn normalise(grammar: &Grammar, form: Snippet) -> Result<String> {
    let symbols = Form::read(grammar, form)?.symbols;
    Ok(Text::join(symbols.into_iter().map(|symbol| print::symbol(grammar, symbol)), " ").to_string())
}

/// The steps that are not leftmost.
pub fn detours(grammar: &Grammar, form: Snippet) -> Result<Vec<Detour>> {
    let form = Form::read(grammar, form)?;
    let leftmost = form.symbols.iter().position(|symbol| symbol.nonterminal().is_some());
    let others = form.rewritings().filter(|(place, ..)| Some(*place) != leftmost);
    let detours = others.map(|(place, production, next)| Detour {
        kind: DetourKind::OtherRedex,
        rule: rule_name(grammar, production),
        from: form.show(Some(place)),
        to: next.show(None),
    });
    Ok(detours.collect())
}

/// Every step from a form that has a nonterminal, the leftmost first.
pub fn choices(grammar: &Grammar, form: Snippet) -> Result<Option<Vec<Step>>> {
    let form = Form::read(grammar, form)?;
    let step = |(_, production, next): (usize, &Production, Form)| Step {
        rule: rule_name(grammar, production),
        term: next.show(None),
        ..Step::default()
    };
    let is_word = form.symbols.iter().all(|symbol| symbol.terminal().is_some());
    // `E+E` gives `E+E+E` in two ways, which are one choice.
    let mut seen = FxHashSet::default();
    let distinct = form.rewritings().filter(|(.., next)| seen.insert(next.symbols.clone()));
    Ok((!is_word).then(|| distinct.map(step).collect()))
}
