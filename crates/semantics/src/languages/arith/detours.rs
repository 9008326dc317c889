//! Sound steps that the left-to-right order does not take, so that a student who makes one can be told so.

use super::rules::{compute, redex, term, value};
use super::scope::Meaning;
use crate::value::Value;
use crate::view::{Detour, DetourKind};
use semlab_syntax::arith::print::Printer;
use semlab_syntax::arith::{Expr, ExprKind};
use semlab_syntax::{Result, Text, limits};
use std::rc::Rc;

type Lookup<'a> = &'a dyn Fn(&str) -> Option<Meaning>;

pub fn of_program(expr: &Rc<Expr>, meaning: Lookup) -> Result<Vec<Detour>> {
    detours(expr, meaning, |expr, focus| Printer::brief(Some(focus)).with(|printer| printer.expression(expr)))
}

/// The steps at other redexes than the leftmost. `show` prints a version of `whole` with a part in focus.
pub fn detours(
    whole: &Rc<Expr>,
    meaning: Lookup,
    show: impl Fn(&Rc<Expr>, &Expr) -> Text,
) -> Result<Vec<Detour>> {
    let mut found = Vec::new();
    let leftmost = redex(whole).map(std::ptr::from_ref);
    for other in whole.subterms().filter(|other| leftmost != Some(*other)) {
        limits::poll()?;
        let Some((rule, result)) = without_effects(other, meaning)? else { continue };
        let Some(next) = replaced(whole, other, &result) else { continue };
        let (from, to) = (show(whole, other), show(&next, &result));
        found.push(Detour { kind: DetourKind::OtherRedex, rule: rule.to_owned(), from, to });
        if found.len() >= limits::current().steps {
            break;
        }
    }
    Ok(found)
}

fn without_effects(expr: &Expr, meaning: Lookup) -> Result<Option<(&'static str, Rc<Expr>)>> {
    if let ExprKind::Variable(name) = &expr.kind {
        return Ok(match meaning(name) {
            Some(Meaning::Definition(body)) => Some(("unfold", body)),
            Some(Meaning::Value(value)) => Some(("var", term(value, expr.span))),
            _ => None,
        });
    }
    let operands: Vec<Value> = expr.parts().into_iter().map_while(|part| value(part)).collect();
    let computed = compute(expr, &operands, &mut 0)?;
    Ok(computed.and_then(|(rule, result)| Some((rule, term(result.ok()?, expr.span)))))
}

fn replaced(whole: &Expr, old: &Expr, new: &Rc<Expr>) -> Option<Rc<Expr>> {
    if std::ptr::eq(whole, old) {
        return Some(new.clone());
    }
    let mut parts = whole.parts().into_iter().enumerate();
    parts.find_map(|(index, part)| Some(whole.with_part(index, replaced(part, old, new)?)))
}
