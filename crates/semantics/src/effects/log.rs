//! The output that `writer` and `stout` collect.

use crate::chain::Chain;
use crate::value::Value;
use semlab_syntax::diagnostic::shortened;

/// Kept in short pieces, so that a branch shares what was written before it.
#[derive(Clone, Default)]
pub struct Log {
    earlier: Chain<String>,
    latest: String,
    /// The first value written that holds a `<wrong>`.
    pub spoiled: Value,
}

const PIECE: usize = 200;

impl Log {
    pub fn write(&mut self, text: &str) {
        self.latest.push_str(text);
        if self.latest.len() > PIECE {
            self.earlier.push(std::mem::take(&mut self.latest));
        }
    }

    pub fn text(&self) -> String {
        self.earlier.oldest_first().chain([&self.latest]).map(String::as_str).collect()
    }

    /// Its end, short enough to stand beside a step.
    pub fn tail(&self) -> String {
        const MOST: usize = 40;
        let recent = self.earlier.top().into_iter().chain([&self.latest]);
        let backwards: String = recent.flat_map(|piece| piece.chars()).rev().take(MOST + 1).collect();
        shortened(&backwards, MOST).chars().rev().collect()
    }
}
