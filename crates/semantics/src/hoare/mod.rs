//! Hoare logic for `while`: `:verify`, `:wp`, and `:derive` on a triple.
//!
//! | files | job |
//! | --- | --- |
//! | `logic/`, `meaning`, `program` | formulas, and what expressions and commands are in terms of them |
//! | `obligations`, `verdict`, `trial`, `findings`, `report`, `excerpt` | `:verify` |
//! | `rules`, `side_conditions`, `simplify`, `drawing` | `:wp` and `:derive` |
//! | `prover/`, `smt/` | the built-in prover, and external ones |

mod drawing;
mod excerpt;
mod findings;
mod logic;
mod meaning;
mod obligations;
mod program;
mod prover;
mod report;
mod rules;
mod side_conditions;
mod simplify;
mod smt;
mod trial;
mod verdict;

pub use smt::installed_solvers;

use crate::context::Context;
use crate::view::View;
use findings::Findings;
use program::{Assertion, Command, Triple};
use report::Report;
use rules::Rules;
use semlab_syntax::lexing::Lexer;
use semlab_syntax::while_::{DIALECT, parse_goal, parse_triple};
use semlab_syntax::{Name, Result, Snippet};
use side_conditions::SideConditions;
use std::collections::BTreeSet;
use verdict::Judge;

/// The answer when the shell only wants to know whether the text can be read.
const NOTHING: View = View::Parts(Vec::new());

/// `:verify {P} c {Q}`
pub fn verify(source: Snippet, context: &mut Context) -> Result<View> {
    let triple = parse_triple(source)?;
    if !context.runs_programs {
        return Ok(NOTHING);
    }
    let triple = Triple::new(&triple)?;
    let findings = Findings::of(&triple, &mut Judge::new(context.settings.solver))?;
    Report { source, triple: &triple, findings: &findings }.view()
}

/// `:wp c {Q}`
pub fn wp(source: Snippet, context: &mut Context) -> Result<View> {
    let (command, post) = parse_goal(source)?;
    if !context.runs_programs {
        return Ok(NOTHING);
    }
    let (command, post) = (Command::new(&command)?, Assertion::new(&post)?);
    let mut judge = Judge::new(context.settings.solver);
    let mut rules = Rules::new(SideConditions::new(&mut judge), names_in(source)).simplifying();
    let derivation = rules.before(&command, post.formula)?;
    let mut parts = vec![View::line(rules.for_reading(&derivation.pre)?.text())];
    let sides = rules.sides.finish()?;
    parts.extend(
        (!sides.is_empty()).then(|| drawing::side_table(&derivation, &sides).titled("provided that")),
    );
    parts.extend(drawing::legend(&rules.abbreviations));
    Ok(View::Parts(parts))
}

/// `:derive {P} c {Q}`
pub fn derive(source: Snippet, context: &mut Context) -> Result<View> {
    let triple = parse_triple(source)?;
    if !context.runs_programs {
        return Ok(NOTHING);
    }
    let triple = Triple::new(&triple)?;
    let mut judge = Judge::new(context.settings.solver);
    let findings = Findings::of(&triple, &mut judge)?;
    let report = Report { source, triple: &triple, findings: &findings };
    let (pre, post) = (triple.precondition.formula.clone(), triple.postcondition.formula.clone());
    let mut rules = Rules::new(SideConditions::of_triple(&mut judge, &triple, &findings), names_in(source));
    let derivation = rules.between(pre, &triple.command, post)?;
    let sides = rules.sides.finish()?;
    let mut parts = vec![
        View::line(report.headline()),
        drawing::tree(&derivation, &sides)?,
        drawing::outline(&derivation)?.titled("the program with its assertions"),
    ];
    parts.extend(
        (!sides.is_empty()).then(|| drawing::side_table(&derivation, &sides).titled("side conditions")),
    );
    parts.extend(drawing::legend(&rules.abbreviations));
    parts.push(report.script()?);
    Ok(View::Parts(parts))
}

/// Every token of `source`, whatever its role, so that a made-up name can differ from them all.
fn names_in(source: Snippet) -> BTreeSet<Name> {
    let lexemes = Lexer::new(source, &DIALECT).map_while(Result::ok);
    lexemes.map(|lexeme| source.text[lexeme.bytes].into()).collect()
}
