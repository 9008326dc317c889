//! The free variables of terms without sugar.

use crate::lambda::ast::{Binding, Clause, Expr, ExprKind, Pattern, Statement};
use crate::{Name, Result, limits};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

pub type Names = BTreeSet<Name>;

/// Remembers its answers, so that asking about every part of a term costs little more than asking about it.
#[derive(Default)]
pub struct FreeVariables {
    /// The term is kept so that its address is not used again.
    known: HashMap<*const ExprKind, (Expr, Rc<Names>)>,
}

impl FreeVariables {
    pub fn of(&mut self, expr: &Expr) -> Result<Rc<Names>> {
        use ExprKind::*;
        limits::poll()?;
        if let Some((_, names)) = self.known.get(&Rc::as_ptr(&expr.kind)) {
            return Ok(names.clone());
        }
        let names = Rc::new(match &*expr.kind {
            // The built-in `>>` stands for the `>>=` in scope.
            Var(name) if &**name == ">>" => [name.clone(), ">>=".into()].into(),
            Var(name) => [name.clone()].into(),
            Apply(first, rest) => self.of_all([first].into_iter().chain(rest))?,
            Binary(first, second, third) | If(first, second, third) => self.of_all([first, second, third])?,
            Lambda(patterns, body) => without_patterns(self.of_all([body])?, patterns),
            Let(bindings, body) => self.of_all([body]).and_then(|inside| self.under(bindings, inside))?,
            Case(subject, clauses) => &self.of_clauses(clauses)? | &*self.of(subject)?,
            Tuple(parts) | List(parts) => self.of_all(parts)?,
            Record(record, fields) => self.of_all(fields.iter().map(|(_, value)| value).chain([record]))?,
            Negate(inner) | Annotated(inner, _) => return self.of(inner),
            _ => Names::new(),
        });
        self.known.insert(Rc::as_ptr(&expr.kind), (expr.clone(), names.clone()));
        Ok(names)
    }

    /// Of its right-hand sides, its own names included.
    pub fn of_binding(&mut self, binding: &Binding) -> Result<Names> {
        match binding {
            Binding::Function(function) => self.of_clauses(&function.clauses),
            Binding::Pattern(_, clause) => self.of_clauses(std::slice::from_ref(clause)),
            Binding::Signature(..) => Ok(Names::new()),
        }
    }

    pub fn of_clauses(&mut self, clauses: &[Clause]) -> Result<Names> {
        let mut names = Names::new();
        for clause in clauses {
            let mut inside = Names::new();
            for guarded in &clause.bodies {
                let body = self.of_all([&guarded.body])?;
                inside.extend(guarded.guard.iter().try_rfold(body, |rest, part| self.before(part, rest))?);
            }
            names.extend(without_patterns(self.under(&clause.locals, inside)?, &clause.patterns));
        }
        Ok(names)
    }

    fn before(&mut self, guard: &Statement, rest: Names) -> Result<Names> {
        Ok(match guard {
            Statement::Expr(test) => &rest | &*self.of(test)?,
            Statement::Let(bindings) => self.under(bindings, rest)?,
            Statement::Bind(pattern, subject) => {
                &without_patterns(rest, std::slice::from_ref(pattern)) | &*self.of(subject)?
            }
        })
    }

    fn under(&mut self, bindings: &[Binding], mut inside: Names) -> Result<Names> {
        for binding in bindings {
            inside.extend(self.of_binding(binding)?);
        }
        Ok(without(inside, bindings.iter().flat_map(Binding::names)))
    }

    fn of_all<'a>(&mut self, parts: impl IntoIterator<Item = &'a Expr>) -> Result<Names> {
        let mut names = Names::new();
        for part in parts {
            names.extend(self.of(part)?.iter().cloned());
        }
        Ok(names)
    }
}

fn without_patterns(names: Names, patterns: &[Pattern]) -> Names {
    without(names, patterns.iter().flat_map(Pattern::variables))
}

fn without(mut names: Names, bound: impl Iterator<Item = Name>) -> Names {
    for name in bound {
        names.remove(&name);
    }
    names
}
