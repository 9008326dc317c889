//! The operator-precedence table of a grammar, after Floyd.
//!
//! For the terminal `a` on top of the stack and the next token `b`: `a < b` if `b` starts a new handle, `a = b` if
//! both are in one production, and `a > b` if the handle of `a` is complete.

use super::model::{Grammar, Production, Symbol};
use super::print;
use super::sets::{Inclusions, TerminalSet};
use super::word::WordParser;
use crate::{Diagnostic, Result, limits};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Relation {
    Yields,
    Equal,
    Takes,
}

impl Relation {
    fn sign(self) -> &'static str {
        match self {
            Relation::Yields => "<",
            Relation::Equal => "=",
            Relation::Takes => ">",
        }
    }
}

pub struct PrecedenceTable {
    /// The names of the rows and columns. A sign that is both prefix and infix has two: `0-` and `-`.
    pub operators: Vec<String>,
    /// By terminal, and whether it opens its production.
    numbers: FxHashMap<(usize, bool), usize>,
    relations: FxHashSet<(usize, usize, Relation)>,
}

impl PrecedenceTable {
    /// Fails unless it is an operator grammar.
    pub fn of(parser: &WordParser) -> Result<PrecedenceTable> {
        let plain = &parser.plain;
        let mut used = plain.sources.clone();
        used.sort_unstable();
        let written: Vec<&Production> =
            used.iter().map(|index| &parser.grammar.productions[*index]).collect();
        written.iter().try_for_each(|production| check_operator_form(production, &parser.grammar))?;
        let mut table = PrecedenceTable::with_operators(&written, &parser.grammar);
        table.fill(&plain.grammar)?;
        Ok(table)
    }

    /// `$`, which stands at both ends of the word.
    pub fn end(&self) -> usize {
        self.operators.len() - 1
    }

    /// The operator of the terminal at `index` of a body.
    pub fn operator(&self, body: &[Symbol], index: usize) -> Option<usize> {
        self.numbers.get(&(body.get(index)?.terminal()?, index == 0)).copied()
    }

    /// More than one sign is a conflict. With none, the two are never next to each other.
    pub fn signs(&self, left: usize, right: usize) -> String {
        let all = [Relation::Yields, Relation::Equal, Relation::Takes];
        all.into_iter()
            .filter(|relation| self.relations.contains(&(left, right, *relation)))
            .map(Relation::sign)
            .collect()
    }

    fn with_operators(productions: &[&Production], grammar: &Grammar) -> PrecedenceTable {
        let pairs = productions.iter().flat_map(|production| production.body.windows(2));
        let after_operand: FxHashSet<usize> =
            pairs.filter_map(|pair| pair[0].nonterminal().and(pair[1].terminal())).collect();
        let (mut operators, mut numbers, mut named) =
            (Vec::new(), FxHashMap::default(), FxHashMap::default());
        for (index, symbol) in productions.iter().flat_map(|production| production.body.iter().enumerate()) {
            let Symbol::Terminal(terminal) = *symbol else { continue };
            let is_prefix = index == 0 && after_operand.contains(&terminal);
            let number = *named.entry((terminal, is_prefix)).or_insert_with(|| {
                operators.push(format!(
                    "{}{}",
                    if is_prefix { "0" } else { "" },
                    grammar.terminals[terminal].text
                ));
                operators.len() - 1
            });
            numbers.insert((terminal, index == 0), number);
        }
        operators.push("$".to_owned());
        PrecedenceTable { operators, numbers, relations: FxHashSet::default() }
    }

    /// The operators that can be the first (LEADING) or the last (TRAILING) in what each nonterminal derives.
    fn outermost(&self, grammar: &Grammar, from_left: bool) -> Result<Vec<TerminalSet>> {
        let mut sets = Inclusions::new(grammar.nonterminals.len());
        for Production { head, body, .. } in &grammar.productions {
            for step in 0..body.len() {
                let index = if from_left { step } else { body.len() - 1 - step };
                body[index].nonterminal().into_iter().for_each(|part| sets.require_subset(part, *head));
                if let Some(operator) = self.operator(body, index) {
                    sets.sets[*head].insert(operator);
                    break;
                }
            }
        }
        sets.solve()
    }

    fn fill(&mut self, grammar: &Grammar) -> Result<()> {
        let (leading, trailing) = (self.outermost(grammar, true)?, self.outermost(grammar, false)?);
        let mut relations = FxHashSet::default();
        // Two operators, or an operator and an edge of the body, with the nonterminal that stands between them.
        let mut relate = |left: Option<usize>, between: Option<usize>, right: Option<usize>| {
            if let (Some(left), Some(part)) = (left, between) {
                relations.extend(leading[part].iter().map(|first| (left, first, Relation::Yields)));
            }
            if let (Some(part), Some(right)) = (between, right) {
                relations.extend(trailing[part].iter().map(|last| (last, right, Relation::Takes)));
            }
            relations.extend(left.zip(right).map(|(left, right)| (left, right, Relation::Equal)));
        };
        relate(Some(self.end()), Some(grammar.start), None);
        relate(None, Some(grammar.start), Some(self.end()));
        for Production { body, .. } in &grammar.productions {
            let (mut left, mut between) = (None, None);
            for (index, symbol) in body.iter().enumerate() {
                limits::poll()?;
                match self.operator(body, index) {
                    Some(operator) => relate(left.replace(operator), between.take(), Some(operator)),
                    None => between = symbol.nonterminal(),
                }
            }
            relate(left, between, None);
        }
        self.relations = relations;
        Ok(())
    }
}

fn check_operator_form(production: &Production, grammar: &Grammar) -> Result<()> {
    let has_neighbours =
        production.body.windows(2).any(|pair| pair.iter().all(|one| one.terminal().is_none()));
    let fault = match grammar.repeat_of(production) {
        Some(_) => format!("`{}` is a repetition", grammar.nonterminals[production.head].name),
        None if production.body.is_empty() => {
            format!("`{}` is empty", print::production(grammar, production))
        }
        None if has_neighbours => {
            format!("`{}` has two nonterminals side by side", print::production(grammar, production))
        }
        None => return Ok(()),
    };
    Err(Diagnostic::error(format!("this is not an operator grammar: {fault}"))
        .at(production.span, "in this alternative")
        .hint("an operator grammar has no empty production, and a terminal between any two nonterminals"))
}
