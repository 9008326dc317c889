//! A clause laid out a goal a line, as `listing/1` shows it.

use super::ast::Term;
use super::operators::Notation;
use super::print::{Style, print};
use crate::{Result, limits};

const INDENT: usize = 4;

/// With its full stop and its line end.
pub fn listing(clause: &Term, notation: &Notation) -> Result<String> {
    let layout = Layout { notation };
    Ok(match clause.parts() {
        Some((":-", [head, body])) if body.is_atom("true") => layout.goal(head, 0)? + ".\n",
        Some((":-", [head, body])) => {
            format!("{} :-\n    {}.\n", layout.goal(head, 0)?, layout.body(body, INDENT)?)
        }
        _ => print(clause, notation, Style::SOURCE)? + ".\n",
    })
}

struct Layout<'a> {
    notation: &'a Notation,
}

impl Layout<'_> {
    /// Its first line starts at `column`, and is not indented.
    fn body(&self, body: &Term, column: usize) -> Result<String> {
        let goals: Result<Vec<_>> =
            body.operands(",").into_iter().map(|goal| self.goal(goal, column)).collect();
        Ok(goals?.join(&format!(",\n{}", " ".repeat(column))))
    }

    fn goal(&self, goal: &Term, column: usize) -> Result<String> {
        limits::poll()?;
        let margin = " ".repeat(column);
        match goal.parts() {
            Some((";" | "->" | "*->", [_, _])) => {
                let branches = goal.operands(";").into_iter().map(|branch| self.branch(branch, column));
                let branches = branches.collect::<Result<Vec<_>>>()?.join(&format!("\n{margin};   "));
                Ok(format!("(   {branches}\n{margin})"))
            }
            Some(("\\+", [negated])) if matches!(negated.parts(), Some((",", [_, _]))) => {
                Ok(format!("\\+ ( {}\n{margin}   )", self.body(negated, column + 5)?))
            }
            Some(("\\+", [negated])) => Ok(format!("\\+ {}", self.goal(negated, column + 3)?)),
            _ => print(goal, self.notation, Style::SOURCE.at(999)),
        }
    }

    fn branch(&self, branch: &Term, column: usize) -> Result<String> {
        let body = |part| self.body(part, column + INDENT);
        match branch.parts() {
            Some((arrow @ ("->" | "*->"), [condition, then])) => {
                Ok(format!("{}\n{}{arrow:INDENT$}{}", body(condition)?, " ".repeat(column), body(then)?))
            }
            _ => body(branch),
        }
    }
}
