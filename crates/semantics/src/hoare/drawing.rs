//! A derivation as views: a proof tree, and the program with its assertions filled in.

use super::excerpt::cut_short;
use super::logic::{Abbreviation, Formula};
use super::program::Action;
use super::report::{cut_notice, limited, mark, shown};
use super::rules::{CONSEQUENCE, Derivation, Premise};
use super::side_conditions::SideCondition;
use super::verdict::Verdict;
use crate::view::{Proof, View};
use semlab_syntax::arith::print::Printer;
use semlab_syntax::while_::{CommandKind, print};
use semlab_syntax::{Result, Role, Text, limits};
use std::rc::Rc;

fn braced(formula: &Formula) -> Text {
    Text::from("{").then(cut_short(formula.text(), 1000)).then("}")
}

fn implication(side: &SideCondition) -> Text {
    cut_short(side.formula().text(), 2000)
}

pub fn tree(derivation: &Derivation, sides: &[SideCondition]) -> Result<View> {
    let mut room = limits::current().steps;
    Ok(View::Proof(proof(derivation, sides, &mut room)?))
}

fn proof(derivation: &Derivation, sides: &[SideCondition], room: &mut usize) -> Result<Proof> {
    limits::poll()?;
    *room = room.saturating_sub(1);
    let mut premises = Vec::new();
    for premise in &derivation.premises {
        let bare = |conclusion| Proof { conclusion, ..Proof::default() };
        match premise {
            Premise::Side(index) => premises.push(bare(implication(&sides[*index]))),
            Premise::Triple(inner) if *room > 0 => premises.push(proof(inner, sides, room)?),
            Premise::Triple(_) => {
                premises.push(bare(Text::of(Role::Comment, "...")));
                break;
            }
        }
    }
    let command =
        cut_short(Printer::brief(None).with(|printer| printer.command(&derivation.command.source)), 160);
    let conclusion = Text::join([braced(&derivation.pre), command, braced(&derivation.post)], " ");
    Ok(Proof { premises, rule: derivation.rule.to_owned(), conclusion })
}

/// Where two assertions follow one another, the first implies the second.
pub fn outline(derivation: &Derivation) -> Result<View> {
    let mut outline =
        Outline { lines: vec![], last: None, depth: 0, room: limits::current().steps, is_cut: false };
    outline.triple(derivation, "")?;
    outline.lines.extend(outline.is_cut.then(cut_notice));
    Ok(View::Lines(outline.lines))
}

struct Outline {
    lines: Vec<Text>,
    /// The assertion on the last line, if there is one.
    last: Option<Formula>,
    depth: usize,
    room: usize,
    is_cut: bool,
}

impl Outline {
    /// `end` is the `;` that may follow the command.
    fn triple(&mut self, derivation: &Derivation, end: &str) -> Result<()> {
        limits::poll()?;
        self.is_cut |= self.room == 0;
        if self.is_cut {
            return Ok(());
        }
        self.room -= 1;
        let inner: Vec<&Derivation> = derivation
            .premises
            .iter()
            .filter_map(|premise| if let Premise::Triple(inner) = premise { Some(inner) } else { None })
            .collect();
        self.assertion(&derivation.pre);
        if derivation.rule == CONSEQUENCE || matches!(derivation.command.action, Action::Sequence(_)) {
            for (index, part) in inner.iter().enumerate() {
                self.triple(part, if index + 1 < inner.len() { ";" } else { end })?;
            }
        } else if inner.is_empty() {
            self.line(print::command(&derivation.command.source).then(end));
        } else {
            for (opening, block) in openings(&derivation.command.source.kind).into_iter().zip(inner) {
                self.line(opening.then("{"));
                self.depth += 1;
                self.triple(block, "")?;
                self.depth -= 1;
            }
            self.line(Text::from("}").then(end));
        }
        self.assertion(&derivation.post);
        Ok(())
    }

    fn assertion(&mut self, formula: &Formula) {
        if self.last.as_ref() != Some(formula) {
            self.line(Text::of(Role::Comment, braced(formula).to_string()));
            self.last = Some(formula.clone());
        }
    }

    fn line(&mut self, text: Text) {
        self.last = None;
        if !self.is_cut {
            self.lines.push(Text::from("  ".repeat(self.depth)).then(text));
        }
    }
}

/// What stands before each block of a command.
fn openings(command: &CommandKind) -> Vec<Text> {
    let keyword = |word| Text::of(Role::Keyword, word);
    match command {
        CommandKind::If(test, ..) => {
            vec![
                keyword("if ").then(print::expression(test)).then(keyword(" then ")),
                Text::from("} ").then(keyword("else ")),
            ]
        }
        CommandKind::While(repeat) => {
            vec![keyword("while ").then(print::expression(&repeat.test)).then(keyword(" do "))]
        }
        CommandKind::Declare(name, value, _) => {
            let start = keyword("declare ").with(Role::Name, name).with(Role::Operator, " = ");
            vec![start.then(print::expression(value)).then(keyword(" in "))]
        }
        _ => vec![Text::new(), Text::from("} ").then(keyword("or "))],
    }
}

pub fn side_table(derivation: &Derivation, sides: &[SideCondition]) -> View {
    limited(derivation.sides().into_iter().filter_map(|index| {
        let side = &sides[index];
        let verdict = side.verdict.as_ref()?;
        let why = match verdict {
            Verdict::Refuted(state) if !state.is_empty() => format!("  -- not in {}", shown(state)),
            Verdict::Unknown(reason) => format!("  -- {reason}"),
            Verdict::Proved(_) | Verdict::Refuted(_) => String::new(),
        };
        Some(vec![mark(verdict), implication(side).with(Role::Comment, why)])
    }))
}

/// Each is defined by way of those below it.
pub fn legend(abbreviations: &[Rc<Abbreviation>]) -> Option<View> {
    let rows = abbreviations.iter().rev().map(|abbreviation| {
        vec![Text::of(Role::Name, &abbreviation.name), Text::from("is ").then(abbreviation.formula.text())]
    });
    (!abbreviations.is_empty()).then(|| limited(rows).titled("where"))
}
