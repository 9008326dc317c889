//! The steps that the strategy does not take: at another redex, or with a substitution that captures.

use super::display::{self, Bindings, Naming};
use super::machine::{Machine, Move};
use super::program::Program;
use super::reduce::{Access, Demand, Sight};
use super::store::Store;
use super::substitution::Substitution;
use super::term::{Rule, Term};
use crate::context::{Context, Strategy};
use crate::languages::lambda::library::Scope;
use crate::stepping::Stop;
use crate::view::{Detour, DetourKind};
use semlab_syntax::lambda::ast::{Expr, ExprKind};
use semlab_syntax::{Result, limits};
use std::rc::Rc;

const MOST_PLACES: usize = 200;
/// A step that takes more moves than this is not offered.
const MOST_MOVES: usize = 20_000;

pub fn detours(whole: &Expr, context: &Context) -> Result<Vec<Detour>> {
    let mut programs = vec![Program::new(whole, context.strategy, context)];
    // With no effect to disturb, a function may be called before its argument is evaluated.
    if context.strategy == Strategy::Value && context.stack.name() == "identity" {
        programs.push(Program::new(whole, Strategy::Name, context));
    }
    let text = |expr: &Expr, focus| display::text(expr, focus, context.library);
    let (mut detours, mut known) = (Vec::new(), Vec::new());
    for (index, part) in places(whole).iter().enumerate() {
        for (is_own_strategy, program) in [true, false].into_iter().zip(&programs) {
            let Some((rule, machine, is_at_top)) = first_step(part, program)? else { continue };
            let picture = machine.picture(false);
            let careful = picture.draw(Bindings::All, Naming::Careful);
            let mut add = |kind: DetourKind, result: &Expr, is_offered: bool| {
                let to = text(&replace(whole, part, result), None);
                if !known.contains(&to.to_string()) {
                    known.push(to.to_string());
                    let from = text(whole, Some(part));
                    detours.extend(is_offered.then(|| Detour { kind, rule: rule.to_string(), from, to }));
                }
            };
            let is_strategys_step = index == 0 && is_own_strategy;
            if is_at_top || is_strategys_step {
                add(DetourKind::OtherRedex, &careful.expr, !is_strategys_step);
            }
            if let Some(captured) = careful.captured.filter(|_| is_at_top) {
                add(
                    DetourKind::Capture(captured.to_string()),
                    &picture.draw(Bindings::All, Naming::Careless).expr,
                    true,
                );
            }
        }
    }
    Ok(detours)
}

/// The first step of `expr`, if it makes no request, and whether it contracts `expr` itself.
fn first_step(expr: &Expr, program: &Rc<Program>) -> Result<Option<(Rule, Machine, bool)>> {
    let term = Term::code(expr, &Substitution::empty(Scope::User));
    let mut machine = Machine::new(program.clone(), Store::default(), term, Demand::Full, Sight::Shown);
    for _ in 0..MOST_MOVES {
        match machine.advance(Access::Withheld) {
            Ok((Move::Unseen, _)) => {}
            Ok((Move::Step(rule), _)) => {
                return Ok(Some((rule, machine.look_ahead().0, machine.is_at_head())));
            }
            Ok((Move::Finished, _)) | Err(Stop::Asking(_) | Stop::Error(_)) => break,
        }
    }
    limits::poll().map(|()| None)
}

/// The term and its parts that lie under no binder, the outermost first.
fn places(whole: &Expr) -> Vec<Expr> {
    let (mut places, mut pending) = (Vec::new(), vec![whole.clone()]);
    while let Some(expr) = pending.pop().filter(|_| places.len() < MOST_PLACES) {
        let mut parts = Vec::new();
        map_parts(&expr, &mut |part| {
            parts.push(part.clone());
            part.clone()
        });
        pending.extend(parts.into_iter().rev());
        places.push(expr);
    }
    places
}

fn replace(expr: &Expr, old: &Expr, new: &Expr) -> Expr {
    if Rc::ptr_eq(&expr.kind, &old.kind) {
        new.clone()
    } else {
        map_parts(expr, &mut |part| replace(part, old, new))
    }
}

fn map_parts(expr: &Expr, change: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
    use ExprKind::*;
    let kind = match &*expr.kind {
        Apply(function, arguments) => Apply(change(function), arguments.iter().map(change).collect()),
        Binary(operator, left, right) => Binary(operator.clone(), change(left), change(right)),
        If(test, yes, no) => If(change(test), change(yes), change(no)),
        Case(subject, alternatives) => Case(change(subject), alternatives.clone()),
        Tuple(parts) => Tuple(parts.iter().map(change).collect()),
        List(items) => List(items.iter().map(change).collect()),
        Negate(operand) => Negate(change(operand)),
        _ => return expr.clone(),
    };
    Expr::new(kind, expr.span)
}
