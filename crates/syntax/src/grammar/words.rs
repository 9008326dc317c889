//! The shortest words of a language.
//!
//! Every nonterminal, and every prefix of a production, gets a list of its words in order. A word is never
//! smaller than its parts, so the smallest candidate of all can always be added to its list, as in Dijkstra's
//! algorithm. Cycles and ambiguity only make candidates that are there already.

use super::model::{Symbol, TerminalKind};
use super::word::WordParser;
use crate::{Result, limits};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// Terminals, by their place in alphabetical order.
type Word = Rc<[u32]>;

/// The words of `left` followed by those of `right` belong to `list`.
#[derive(Clone, Copy)]
struct Join {
    list: usize,
    left: usize,
    right: usize,
}

/// One word of each side of a join.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    join: usize,
    left: usize,
    right: usize,
}

#[derive(Default)]
struct List {
    words: Vec<Word>,
    /// The pairs that need its next word.
    waiting: Vec<Pair>,
}

#[derive(Default)]
struct Search {
    lists: Vec<List>,
    joins: Vec<Join>,
    candidates: BinaryHeap<Reverse<(usize, Word, Pair)>>,
}

/// Up to `wanted` words, as terminals: the shortest first, and those of one length in alphabetical order.
pub fn shortest_words(parser: &WordParser, wanted: usize) -> Result<Vec<Vec<usize>>> {
    let grammar = &parser.plain.grammar;
    let mut alphabet: Vec<usize> = (0..grammar.terminals.len()).collect();
    alphabet.sort_by_key(|index| {
        let terminal = &grammar.terminals[*index];
        (terminal.kind == TerminalKind::Literal, &terminal.text)
    });
    let mut search = Search::default();
    search.lists.resize_with(grammar.nonterminals.len(), List::default);
    let empty = search.add_list(vec![Rc::new([])]);
    let mut terminal_lists = vec![0; alphabet.len()];
    for (rank, terminal) in alphabet.iter().enumerate() {
        terminal_lists[*terminal] = search.add_list(vec![Rc::new([rank as u32])]);
    }
    for production in &grammar.productions {
        let mut prefix = empty;
        for symbol in &production.body {
            let right = match *symbol {
                Symbol::Terminal(terminal) => terminal_lists[terminal],
                Symbol::Nonterminal(nonterminal) => nonterminal,
            };
            let longer = search.add_list(vec![]);
            search.joins.push(Join { list: longer, left: prefix, right });
            prefix = longer;
        }
        search.joins.push(Join { list: production.head, left: prefix, right: empty });
    }
    search.run(grammar.start, wanted)?;
    let spell = |word: &Word| word.iter().map(|rank| alphabet[*rank as usize]).collect();
    Ok(search.lists[grammar.start].words.iter().map(spell).collect())
}

impl Search {
    fn add_list(&mut self, words: Vec<Word>) -> usize {
        self.lists.push(List { words, waiting: vec![] });
        self.lists.len() - 1
    }

    /// The first `wanted` words of a list are made of the first `wanted` of its parts, so none needs more.
    fn run(&mut self, goal: usize, wanted: usize) -> Result<()> {
        (0..self.joins.len()).for_each(|join| self.offer(Pair { join, left: 0, right: 0 }));
        while self.lists[goal].words.len() < wanted
            && let Some(Reverse((_, word, pair))) = self.candidates.pop()
        {
            limits::poll()?;
            let list = &mut self.lists[self.joins[pair.join].list];
            if list.words.len() == wanted {
                continue;
            }
            if list.words.last() != Some(&word) {
                list.words.push(word);
                std::mem::take(&mut list.waiting).into_iter().for_each(|pair| self.offer(pair));
            }
            self.offer(Pair { right: pair.right + 1, ..pair });
            if pair.right == 0 {
                self.offer(Pair { left: pair.left + 1, ..pair });
            }
        }
        Ok(())
    }

    fn offer(&mut self, pair: Pair) {
        let Join { left, right, .. } = self.joins[pair.join];
        match (self.lists[left].words.get(pair.left), self.lists[right].words.get(pair.right)) {
            (Some(first), Some(second)) => {
                let word: Word = first.iter().chain(second.iter()).copied().collect();
                self.candidates.push(Reverse((word.len(), word, pair)));
            }
            (None, _) => self.lists[left].waiting.push(pair),
            (_, None) => self.lists[right].waiting.push(pair),
        }
    }
}
