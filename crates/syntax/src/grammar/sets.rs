//! Sets of terminals, and the least solution of inclusions between them.

use crate::{Result, limits};

#[derive(Clone, Debug, Default)]
pub struct TerminalSet {
    bits: Vec<u64>,
}

impl TerminalSet {
    pub fn contains(&self, terminal: usize) -> bool {
        self.bits.get(terminal / 64).is_some_and(|word| word >> (terminal % 64) & 1 == 1)
    }

    pub fn insert(&mut self, terminal: usize) {
        self.bits.resize(self.bits.len().max(terminal / 64 + 1), 0);
        self.bits[terminal / 64] |= 1 << (terminal % 64);
    }

    /// Tells whether it grew.
    pub fn include(&mut self, other: &TerminalSet) -> bool {
        self.bits.resize(self.bits.len().max(other.bits.len()), 0);
        let mut grew = false;
        for (own, added) in self.bits.iter_mut().zip(&other.bits) {
            grew |= added & !*own != 0;
            *own |= added;
        }
        grew
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let words = self.bits.iter().enumerate().filter(|(_, word)| **word != 0);
        words.flat_map(|(index, _)| index * 64..(index + 1) * 64).filter(|terminal| self.contains(*terminal))
    }
}

/// Constraints on one set for each nonterminal. FIRST, FOLLOW, LEADING and TRAILING are all of this form.
pub(super) struct Inclusions {
    pub sets: Vec<TerminalSet>,
    supersets: Vec<Vec<usize>>,
}

impl Inclusions {
    pub fn new(nonterminals: usize) -> Self {
        Inclusions { sets: vec![TerminalSet::default(); nonterminals], supersets: vec![vec![]; nonterminals] }
    }

    pub fn require_subset(&mut self, subset: usize, superset: usize) {
        self.supersets[subset].push(superset);
    }

    pub fn solve(mut self) -> Result<Vec<TerminalSet>> {
        let mut changed: Vec<usize> = (0..self.sets.len()).collect();
        while let Some(subset) = changed.pop() {
            limits::poll()?;
            let members = self.sets[subset].clone();
            changed
                .extend(self.supersets[subset].iter().filter(|other| self.sets[**other].include(&members)));
        }
        Ok(self.sets)
    }
}
