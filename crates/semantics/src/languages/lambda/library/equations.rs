//! How equations become functions.

use super::instances::Method;
use super::{Definition, Library, Scope};
use crate::definitions::Origin;
use semlab_syntax::diagnostic::counted;
use semlab_syntax::lambda::ast::*;
use semlab_syntax::lambda::desugar::{self, projections, simple_clause};
use semlab_syntax::{Diagnostic, Result};
use std::rc::Rc;

impl Library {
    /// With `adds`, the equations go on from those that the function has.
    pub(super) fn add_equations(
        &mut self,
        new: Function,
        adds: bool,
        origin: Origin,
        in_file: bool,
    ) -> Result<()> {
        let plain = new.clauses.iter().map(desugar::clause).collect::<Result<Vec<_>>>()?;
        match self.functions.get_mut(&new.name).filter(|_| adds) {
            Some(whole) if whole.function.arity() == new.arity() && new.arity() > 0 => {
                let history = self.method_history.pop_if(|(latest, _)| Rc::ptr_eq(latest, whole));
                let history = history.map(|(_, origin)| origin);
                let old = Rc::make_mut(whole);
                for (written, plain) in new.clauses.into_iter().zip(plain) {
                    let twin = if in_file {
                        None
                    } else {
                        old.written.iter().position(|old| replaces(&written, old))
                    };
                    match twin {
                        Some(twin) => (old.written[twin], old.function.clauses[twin]) = (written, plain),
                        None => {
                            old.written.push(written);
                            old.function.clauses.push(plain);
                        }
                    }
                }
                self.method_history.extend(history.map(|origin| (whole.clone(), origin)));
            }
            Some(old)
                if old.function.arity() != new.arity() && in_file && Method::named(&new.name).is_none() =>
            {
                return Err(unlike(&old.function, &new));
            }
            _ => {
                let function = Function { name: new.name, clauses: plain, span: new.span };
                self.define(Definition { function, written: new.clauses, scope: Scope::User }, origin);
            }
        }
        Ok(())
    }

    /// Slides give a function a few equations at a time, with its helpers in between. So in a file an equation
    /// goes on from earlier ones that leave its case open.
    pub(super) fn goes_on(&self, new: &Function) -> bool {
        let Some(old) = self.functions.get(&new.name).filter(|_| self.unfinished.contains(&new.name)) else {
            return false;
        };
        let is_taken = |new: &Clause| {
            let takes_all = |old: &Clause| old.patterns.iter().all(is_variable);
            old.written.iter().any(|old| takes_all(old) || all_alike(&new.patterns, &old.patterns))
        };
        old.function.arity() == new.arity()
            && Method::named(&new.name).is_none()
            && !new.clauses.iter().any(is_taken)
    }
}

fn is_variable(pattern: &Pattern) -> bool {
    alike(pattern, &Pattern::new(PatternKind::Wildcard, pattern.span))
}

fn unlike(old: &Function, new: &Function) -> Diagnostic {
    Diagnostic::syntax(format!(
        "expected every equation of `{}` to have as many arguments as the first",
        new.name
    ))
    .at(new.span, format!("this has {}", counted(new.arity(), "argument")))
    .at(old.span, format!("this has {}", old.arity()))
}

/// An equation replaces one with the same patterns, unless that has guards which may all fail: then the new
/// one is its next case. The same guard twice is a correction again.
fn replaces(new: &Clause, old: &Clause) -> bool {
    let first_guard = |clause: &Clause| match clause.bodies.first().map(|body| &body.guard[..]) {
        Some([Statement::Expr(test)]) => Some(semlab_syntax::lambda::print::expr(test, &Default::default())),
        _ => None,
    };
    let always_applies = old.bodies.last().is_some_and(|last| match &last.guard[..] {
        [Statement::Expr(test)] => matches!(&*test.kind, ExprKind::Var(name) | ExprKind::Con(name) if matches!(&**name, "otherwise" | "True")),
        guard => guard.is_empty(),
    });
    all_alike(&new.patterns, &old.patterns) && (always_applies || first_guard(new) == first_guard(old))
}

fn all_alike(these: &[Pattern], those: &[Pattern]) -> bool {
    these.len() == those.len() && these.iter().zip(those).all(|(this, that)| alike(this, that))
}

/// Whether they are the same but for the names of variables.
fn alike(this: &Pattern, that: &Pattern) -> bool {
    use PatternKind::*;
    match (&*this.kind, &*that.kind) {
        (As(_, inner) | Lazy(inner) | Strict(inner), _) => alike(inner, that),
        (_, As(..) | Lazy(_) | Strict(_)) => alike(that, this),
        (Wildcard | Var(_), Wildcard | Var(_)) => true,
        (Literal(this), Literal(that)) => this == that,
        (Con(this, these), Con(that, those)) => this == that && all_alike(these, those),
        (Tuple(these), Tuple(those)) | (List(these), List(those)) => all_alike(these, those),
        (Record(this, these), Record(that, those)) => {
            let same =
                |(this, that): (&(_, Pattern), &(_, Pattern))| this.0 == that.0 && alike(&this.1, &that.1);
            this == that && these.len() == those.len() && these.iter().zip(those).all(same)
        }
        _ => false,
    }
}

/// The functions that top-level bindings define. Each variable of `(a, b) = e` is a definition of its own.
pub fn functions_of(bindings: &[Binding]) -> Vec<Function> {
    let mut functions = Vec::new();
    for binding in bindings {
        match binding {
            Binding::Function(function) => functions.push(function.clone()),
            Binding::Pattern(pattern, clause) => {
                functions.extend(functions_of(&projections(pattern, &right_side(clause))))
            }
            Binding::Signature(..) => {}
        }
    }
    functions
}

/// A clause with no pattern, as an expression.
pub fn right_side(clause: &Clause) -> Expr {
    let at = |kind| Expr::new(kind, clause.span);
    match &clause.bodies[..] {
        [Guarded { guard, body }] if guard.is_empty() && clause.locals.is_empty() => body.clone(),
        _ => {
            let anything = Pattern::new(PatternKind::Wildcard, clause.span);
            at(ExprKind::Case(
                at(ExprKind::Con("()".into())),
                vec![Clause { patterns: vec![anything], ..clause.clone() }],
            ))
        }
    }
}

/// `width (Rect width _) = width`, for each field and each constructor that has it.
pub(super) fn selectors(data: &DataType) -> Vec<Function> {
    let mut selectors: Vec<Function> = Vec::new();
    for Variant { name, field_names, span, .. } in &data.variants {
        for (index, field) in field_names.iter().enumerate() {
            let part =
                |place| if place == index { PatternKind::Var(field.clone()) } else { PatternKind::Wildcard };
            let parts = (0..field_names.len()).map(|place| Pattern::new(part(place), *span)).collect();
            let pattern = Pattern::new(PatternKind::Con(name.clone(), parts), *span);
            let clause = simple_clause(vec![pattern], Expr::new(ExprKind::Var(field.clone()), *span));
            match selectors.iter_mut().find(|selector| selector.name == *field) {
                Some(selector) => selector.clauses.push(clause),
                None => selectors.push(Function { name: field.clone(), clauses: vec![clause], span: *span }),
            }
        }
    }
    selectors
}
