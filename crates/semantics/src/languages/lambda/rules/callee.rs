//! The things that can be called.

use super::substitution::Substitution;
use super::term::{Shape, Term};
use crate::effects::Operation;
use crate::effects::either::CATCH;
use crate::effects::list::AMB;
use crate::effects::reader::LOCAL;
use crate::languages::lambda::library::{Definition, Scope};
use crate::languages::lambda::primitives::{Meaning, Primitive};
use crate::value::{Opaque, Value};
use semlab_syntax::Name;
use semlab_syntax::lambda::ast::{Clause, Expr, ExprKind, Function, Pattern, PatternKind};
use std::rc::Rc;

#[derive(Clone)]
pub enum Callee {
    /// With the number of equations that have been tried, and whose guards failed.
    Equations(Equations, usize),
    Lambda(Rc<Lambda>),
    /// Takes the operand that is written, then the other.
    Section {
        operator: Term,
        is_left: bool,
    },
    Constructor(Shape),
    /// With the scope that named it: its work adds to `Count` if that is the user's, whoever calls it.
    Primitive(&'static Primitive, Scope),
    /// `>>`, with the user's own `>>=`.
    Then(Term),
    Operation(&'static Operation),
    /// What `callcc` gave.
    Continuation(Value),
    /// A function that the fast evaluator made, for an effect of the user's or for `:set reader`.
    Compiled(Value),
}

/// A function value: a callee with fewer arguments than it takes.
#[derive(Clone)]
pub struct Partial {
    pub callee: Callee,
    pub arguments: Vec<Term>,
}

impl Opaque for Partial {}

#[derive(Clone)]
pub enum Equations {
    Global(Rc<Definition>),
    Local(Local),
    /// The alternatives of this `case`.
    Case(Expr, Substitution),
}

/// A definition of a `let` or a `where`.
#[derive(Clone)]
pub struct Local {
    pub id: u64,
    pub definition: Rc<Function>,
    pub substitution: Substitution,
    pub is_shown: bool,
}

pub struct Lambda {
    pub patterns: Vec<Pattern>,
    pub body: Expr,
    pub substitution: Substitution,
}

impl Equations {
    pub fn clauses(&self) -> &[Clause] {
        match self {
            Equations::Global(definition) if !definition.written.is_empty() => &definition.written,
            Equations::Global(definition) => &definition.function.clauses,
            Equations::Local(local) => &local.definition.clauses,
            Equations::Case(case, _) => match &*case.kind {
                ExprKind::Case(_, alternatives) => alternatives,
                _ => &[],
            },
        }
    }

    pub fn name(&self) -> Option<&Name> {
        match self {
            Equations::Global(definition) => Some(&definition.function.name),
            Equations::Local(local) => Some(&local.definition.name),
            Equations::Case(..) => None,
        }
    }

    pub fn substitution(&self) -> Substitution {
        match self {
            Equations::Global(definition) => Substitution::empty(definition.scope),
            Equations::Local(Local { substitution, .. }) | Equations::Case(_, substitution) => {
                substitution.clone()
            }
        }
    }

    pub fn is_prelude(&self) -> bool {
        self.substitution().scope == Scope::Prelude
    }
}

impl Lambda {
    /// `λx y. e` takes one argument at a time. A pattern that can fail waits for the rest, as in Haskell.
    pub fn arity(&self) -> usize {
        match self.patterns.first().map(|first| &*first.kind) {
            Some(PatternKind::Var(_) | PatternKind::Wildcard) => 1,
            _ => self.patterns.len(),
        }
    }
}

impl Callee {
    pub fn arity(&self) -> usize {
        match self {
            Callee::Equations(equations, _) => {
                equations.clauses().first().map_or(0, |first| first.patterns.len())
            }
            Callee::Lambda(lambda) => lambda.arity(),
            Callee::Section { .. } | Callee::Then(_) => 2,
            Callee::Constructor(shape) => shape.arity(),
            Callee::Primitive(primitive, _) => primitive.arity,
            Callee::Operation(operation) => operation.arity(),
            Callee::Continuation(_) | Callee::Compiled(_) => 1,
        }
    }

    /// Whether this argument is an action, which no strategy evaluates or shares.
    pub fn takes_by_name(&self, parameter: usize) -> bool {
        match self {
            Callee::Equations(Equations::Global(definition), _) => definition.takes_by_name(parameter),
            Callee::Primitive(primitive, _) => matches!(primitive.meaning, Meaning::Control(_)),
            Callee::Then(_) => true,
            Callee::Operation(operation) => {
                [&AMB, &CATCH].contains(operation) || (*operation == &LOCAL && parameter == 1)
            }
            _ => false,
        }
    }

    /// Whether passing it this argument adds to `Count`.
    pub fn counts(&self, parameter: usize) -> bool {
        match self {
            Callee::Equations(..) | Callee::Lambda(_) | Callee::Continuation(_) | Callee::Compiled(_) => true,
            Callee::Section { .. } => parameter == 1,
            Callee::Primitive(primitive, _) => {
                matches!(primitive.meaning, Meaning::Shallow(_) | Meaning::Deep(_))
            }
            Callee::Constructor(_) | Callee::Then(_) | Callee::Operation(_) => false,
        }
    }

    /// What to call this argument, if it has to be shown by a name.
    pub fn parameter_name(&self, parameter: usize) -> Name {
        let name = |patterns: &[Pattern]| match &*patterns.get(parameter)?.kind {
            PatternKind::Var(name) | PatternKind::As(name, _) => Some(name.clone()),
            _ => None,
        };
        let written = match self {
            Callee::Equations(equations, _) => {
                equations.clauses().iter().find_map(|clause| name(&clause.patterns))
            }
            Callee::Lambda(lambda) => name(&lambda.patterns),
            _ => None,
        };
        written.unwrap_or_else(|| "x".into())
    }
}
