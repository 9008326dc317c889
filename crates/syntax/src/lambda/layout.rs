//! The layout rule: indentation becomes braces and semicolons.
//!
//! After `let`, `where`, `do` or `of`, the next token sets the column of a block. A line in that column starts an
//! item, and a line to the left of it ends the block. Haskell also ends a block wherever going on would be a
//! syntax error; here a stack of what is still open decides that, with no help from the parser.

use super::lexer::{Token, Word};
use crate::{Result, limits};

/// Something that has begun and not yet ended.
#[derive(Clone, Copy, PartialEq)]
enum Pending {
    Block(Block),
    /// `holds_statements` for the braces of a `do`.
    Bracket {
        holds_statements: bool,
    },
    /// An `if`, a `then`, a `case` or a `let`, waiting for this keyword.
    Awaiting(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
struct Block {
    keyword: &'static str,
    column: u32,
    part: Part,
}

/// How far the current equation or alternative has got.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Head,
    Guard,
    GuardedBody,
    Body,
}

/// `words` with [`Token::Open`], [`Token::Next`] and [`Token::Close`] put in.
pub fn resolve(words: &[Word]) -> Result<Vec<Word>> {
    let margin = words.first().map_or(0, |word| word.column);
    let mut layout = Layout { margin, pending: Vec::new(), output: Vec::with_capacity(words.len()) };
    let mut previous: Option<&Word> = None;
    for (index, word) in words.iter().enumerate() {
        let keyword = previous.map_or("", |previous| previous.token.reserved());
        let opened = opens_block(keyword) && layout.open_block(keyword, word);
        if !opened && let Some(previous) = previous.filter(|previous| previous.line < word.line) {
            layout.start_line(&previous.token, word);
        }
        layout.take(word, keyword, &words[index + 1..]);
        previous = Some(word);
        limits::poll()?;
        if layout.pending.len() / 2 > limits::current().nesting {
            return Err(limits::too_deep(word.span));
        }
    }
    layout.close_down_to(0);
    Ok(layout.output)
}

fn opens_block(keyword: &str) -> bool {
    matches!(keyword, "let" | "where" | "do" | "of")
}

struct Layout {
    /// The column of the entry's first token.
    margin: u32,
    pending: Vec<Pending>,
    output: Vec<Word>,
}

impl Layout {
    /// Whether `first` is the first token of the block.
    fn open_block(&mut self, keyword: &'static str, first: &Word) -> bool {
        if first.token.reserved() == "{" {
            return true;
        }
        self.insert(Token::Open);
        let is_outside =
            |outer: Block| first.column < outer.column || first.column == outer.column && keyword != "do";
        if self.innermost_block().is_some_and(|(_, outer)| is_outside(outer)) {
            self.insert(Token::Close);
            return false;
        }
        let part = if keyword == "do" { Part::Body } else { Part::Head };
        self.pending.push(Pending::Block(Block { keyword, column: first.column, part }));
        true
    }

    fn start_line(&mut self, previous: &Token, word: &Word) {
        // These end blocks by what they are, wherever they stand.
        if matches!(word.token.reserved(), "then" | "else" | "of" | "in" | ")" | "]" | "}") {
            return;
        }
        while let Some((depth, block)) = self.innermost_block() {
            if word.column > block.column {
                return;
            }
            if word.column == block.column && starts_item(&word.token) {
                self.close_down_to(depth + 1);
                return self.insert_next();
            }
            if word.column == block.column && matches!(word.token.reserved(), "|" | "=" | "->" | "," | ";") {
                return;
            }
            self.close_down_to(depth);
        }
        let in_brackets = || self.pending.iter().rev().any(|open| matches!(open, Pending::Bracket { .. }));
        if word.column <= self.margin && previous.can_end() && starts_item(&word.token) && !in_brackets() {
            self.close_down_to(0);
            self.insert(Token::Next);
        }
    }

    fn take(&mut self, word: &Word, previous: &str, ahead: &[Word]) {
        let spelling = word.token.reserved();
        match spelling {
            ")" | "]" | "}" => self.close_bracket(),
            "then" | "else" | "of" | "in" => self.close_awaiting(spelling),
            "," => self.close_blocks_while(|block| matches!(block.part, Part::Body | Part::GuardedBody)),
            "where" => self.close_blocks_while(|block| block.keyword == "do"),
            "|" => {
                // Under `module M where`, it may be the bar of a `data` declaration.
                self.close_blocks_while(|block| block.part == Part::Body && block.keyword != "where");
                self.advance(|_| Part::Guard);
            }
            "=" | "->" => self.advance(|block| match block.part {
                _ if (block.keyword == "of") != (spelling == "->") => block.part,
                Part::Head | Part::Body => Part::Body,
                Part::Guard | Part::GuardedBody => Part::GuardedBody,
            }),
            ";" => self.semicolon(ahead),
            _ => {}
        }
        self.output.push(word.clone());
        self.pending.extend(match spelling {
            "(" | "[" | "{" => Some(Pending::Bracket { holds_statements: previous == "do" }),
            "if" => Some(Pending::Awaiting("then")),
            "then" => Some(Pending::Awaiting("else")),
            "case" => Some(Pending::Awaiting("of")),
            "let" => Some(Pending::Awaiting("in")),
            _ => None,
        });
    }

    /// In `do { let x = 1; return x }` the semicolon ends the `let`, since no equation follows it.
    fn semicolon(&mut self, ahead: &[Word]) {
        if let [.., outer, Pending::Awaiting("in"), Pending::Block(Block { keyword: "let", .. })] =
            self.pending[..]
            && matches!(
                outer,
                Pending::Bracket { holds_statements: true } | Pending::Block(Block { keyword: "do", .. })
            )
            && !continues_let(ahead)
        {
            self.close_down_to(self.pending.len() - 2);
        }
        // A `let` statement has no `in` to wait for.
        self.pending.pop_if(|open| *open == Pending::Awaiting("in"));
        self.start_item();
    }

    /// The nearest block with its depth, unless a bracket is nearer: brackets suspend the rule.
    fn innermost_block(&self) -> Option<(usize, Block)> {
        let depth = self.pending.iter().rposition(|open| !matches!(open, Pending::Awaiting(_)))?;
        if let Pending::Block(block) = self.pending[depth] { Some((depth, block)) } else { None }
    }

    fn advance(&mut self, next_part: impl FnOnce(Block) -> Part) {
        if let Some((depth, block)) = self.innermost_block() {
            self.pending[depth] = Pending::Block(Block { part: next_part(block), ..block });
        }
    }

    fn start_item(&mut self) {
        self.advance(|block| if block.keyword == "do" { Part::Body } else { Part::Head });
    }

    fn insert_next(&mut self) {
        self.insert(Token::Next);
        self.start_item();
    }

    fn close_blocks_while(&mut self, ends: impl Fn(Block) -> bool) {
        while let Some((depth, _)) = self.innermost_block().filter(|(_, block)| ends(*block)) {
            self.close_down_to(depth);
        }
    }

    fn close_bracket(&mut self) {
        let bracket = self.pending.iter().rposition(|open| matches!(open, Pending::Bracket { .. }));
        self.close_down_to(bracket.unwrap_or(0));
    }

    fn close_awaiting(&mut self, keyword: &'static str) {
        let stops =
            |open: &Pending| *open == Pending::Awaiting(keyword) || matches!(open, Pending::Bracket { .. });
        match self.pending.iter().rposition(stops) {
            Some(depth) if self.pending[depth] == Pending::Awaiting(keyword) => self.close_down_to(depth),
            bracket => self.close_down_to(bracket.map_or(0, |depth| depth + 1)),
        }
    }

    fn close_down_to(&mut self, depth: usize) {
        while self.pending.len() > depth {
            if let Some(Pending::Block(_)) = self.pending.pop() {
                self.insert(Token::Close);
            }
        }
    }

    /// An inserted token shares the place of the token before it.
    fn insert(&mut self, token: Token) {
        if let Some(&Word { span, line, column, .. }) = self.output.last() {
            self.output.push(Word { token, span, line, column });
        }
    }
}

fn starts_item(token: &Token) -> bool {
    match token {
        Token::Operator(..) => token.is_operator("-"),
        _ => !matches!(
            token.reserved(),
            "|" | "=" | "->" | "<-" | "::" | "=>" | ".." | "," | ";" | "where" | "deriving"
        ),
    }
}

/// Whether `words` start with an equation, a signature or `in`.
fn continues_let(words: &[Word]) -> bool {
    let in_a_head =
        |spelling: &&str| matches!(*spelling, "" | "(" | ")" | "[" | "]" | "," | "_" | "@" | "!" | "~");
    let mut depth = 0;
    for spelling in words.iter().map(|word| word.token.reserved()) {
        if !in_a_head(&spelling) {
            return depth == 0 && matches!(spelling, "=" | "|" | "::" | "in");
        }
        depth += i32::from(matches!(spelling, "(" | "[")) - i32::from(matches!(spelling, ")" | "]"));
    }
    false
}
