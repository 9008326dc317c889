//! Gathering typed lines until they make an entry.

use crate::session::{FIRST_LANGUAGE, Session};
use semlab_syntax::Role;

#[derive(Default)]
pub struct Draft {
    lines: Vec<String>,
    /// Between `:{` and `:}`.
    is_fenced: bool,
    /// In a block whose end only a blank line can tell.
    is_in_block: bool,
}

impl Draft {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty() && !self.is_fenced
    }

    /// Takes a line, or many that were pasted, and returns whether the entry is complete.
    pub fn add(&mut self, typed: &str, session: &mut Session) -> bool {
        for line in typed.split('\n') {
            match line.trim() {
                ":{" => self.is_fenced = true,
                ":}" => self.is_fenced = false,
                _ => {}
            }
            self.lines.push(line.to_owned());
        }
        if self.is_fenced {
            return false;
        }
        let Some(last) =
            typed.lines().rfind(|line| !line.trim().is_empty()).filter(|last| last.trim() != ":}")
        else {
            return true;
        };
        self.is_in_block |= opens_block(last, self.lines.len() > 1 && !typed.contains('\n'), session);
        !self.is_in_block && !session.is_incomplete(&self.lines.join("\n"))
    }

    pub fn finish(mut self) -> String {
        // The second prompt sets the lines of a block off, so it is easy to forget to indent them.
        if let [first, block @ ..] = &mut self.lines[..]
            && self.is_in_block
            && ["where", "do", "of"].iter().any(|keyword| first.trim_end().ends_with(keyword))
            && block.first().is_some_and(|line| !line.starts_with(char::is_whitespace))
        {
            block.iter_mut().for_each(|line| line.insert_str(0, "  "));
        }
        self.lines.join("\n").trim_end().to_owned()
    }
}

fn opens_block(line: &str, continues_entry: bool, session: &Session) -> bool {
    let roles = session.state.current().map(|language| language.roles(line)).unwrap_or_default();
    let comment =
        roles.last().filter(|(_, role)| *role == Role::Comment).map_or(line.len(), |(bytes, _)| bytes.start);
    let words: Vec<&str> = line.get(..comment).unwrap_or(line).split_whitespace().collect();
    let has_layout = session.state.language == FIRST_LANGUAGE;
    match words[..] {
        ["effect" | "algebra", _, "where"] => true,
        [.., "where" | "do" | "of"] => has_layout,
        ["where" | "|", ..] => has_layout && continues_entry,
        _ => false,
    }
}
