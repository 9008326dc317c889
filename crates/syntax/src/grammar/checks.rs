//! The mistakes that leave a grammar without a language.

use super::analysis;
use super::model::{Grammar, Nonterminal};
use crate::{Diagnostic, Result};

impl Grammar {
    /// Fails if a nonterminal has no rule, or if the language has no word.
    pub fn check_usable(&self) -> Result<()> {
        self.check_defined()?;
        self.check_not_empty()
    }

    fn check_defined(&self) -> Result<()> {
        let Some(&missing) = self.undefined().first() else { return Ok(()) };
        let Nonterminal { name, span, .. } = &self.nonterminals[missing];
        let defined = self.operations().map(|production| &self.nonterminals[production.head].name);
        Err(Diagnostic::error(format!("the nonterminal `{name}` is undefined"))
            .at(*span, "it is used here, but has no rule")
            .suggest(name, defined)
            .hint(format!("give it a rule: `{name} {} ...`", self.arrow)))
    }

    fn check_not_empty(&self) -> Result<()> {
        let productive = analysis::productive(self);
        if productive[self.start] {
            return Ok(());
        }
        let start = &self.nonterminals[self.start];
        // Following dead nonterminals down from the start ends at one that needs itself.
        let by_head = self.productions_by_head();
        let (mut culprit, mut seen) = (self.start, vec![false; by_head.len()]);
        while !std::mem::replace(&mut seen[culprit], true) {
            let parts = by_head[culprit].iter().flat_map(|index| self.productions[*index].nonterminals());
            culprit =
                parts.filter(|part| !productive[*part]).min_by_key(|part| seen[*part]).unwrap_or(culprit);
        }
        let culprit = &self.nonterminals[culprit];
        Err(Diagnostic::error(format!("the language is empty: `{}` derives no word", start.name))
            .at(culprit.span, "no derivation from this ever ends")
            .hint(format!("give `{}` an alternative that is not recursive", culprit.name)))
    }
}
