//! Substitution in source, through every construct that binds a name.

use super::super::bindings::outermost;
use super::super::callee::Local;
use super::super::clauses::LATER_GUARDS;
use super::super::names::local_variable;
use super::super::substitution::Substitution;
use super::super::term::Style;
use super::resugar::list;
use super::{Naming, Walk, ellipsis, node};
use crate::languages::lambda::library::Scope;
use semlab_syntax::Name;
use semlab_syntax::lambda::ast::*;

/// A piece of source is closed by its substitution, so it sees only the binders from `first_binder` on.
#[derive(Clone, Copy)]
struct Within<'s> {
    substitution: &'s Substitution,
    first_binder: usize,
}

impl Walk<'_> {
    pub(super) fn source(&mut self, expr: &Expr, substitution: &Substitution) -> Expr {
        self.expr(expr, self.within(substitution))
    }

    pub(super) fn alternatives(&mut self, clauses: &[Clause], substitution: &Substitution) -> Vec<Clause> {
        self.clauses(clauses, self.within(substitution))
    }

    pub(super) fn local_function(&mut self, name: Name, local: &Local) -> Binding {
        let clauses =
            self.under_lambda(|walk| walk.alternatives(&local.definition.clauses, &local.substitution));
        Binding::Function(Function { name, clauses, span: local.definition.span })
    }

    fn within<'s>(&self, substitution: &'s Substitution) -> Within<'s> {
        Within { substitution, first_binder: self.binders.len() }
    }

    /// Closes the scopes that `walk` opens.
    fn scoped<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let outside = self.binders.len();
        let result = walk(self);
        self.binders.truncate(outside);
        result
    }

    fn under_lambda<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let was = std::mem::replace(&mut self.is_under_lambda, true);
        let result = self.scoped(walk);
        self.is_under_lambda = was;
        result
    }

    fn shown_name(&self, name: &Name, within: Within) -> Option<Name> {
        let binder = self.binders[within.first_binder..].iter().rfind(|(written, _)| written == name);
        binder.map(|(_, shown)| shown.clone())
    }

    fn expr(&mut self, expr: &Expr, within: Within) -> Expr {
        use ExprKind::*;
        if !self.has_room() {
            return ellipsis();
        }
        let is_canonical = self.naming == Naming::Canonical;
        node(match &*expr.kind {
            Var(name) => match (self.shown_name(name, within), local_variable(name, within.substitution)) {
                (Some(shown), _) => Var(shown),
                (None, Some(term)) => return self.term(&term),
                (None, None) if within.substitution.scope == Scope::Prelude => return self.built_in(name),
                (None, None) => return self.global(name),
            },
            Builtin(name) => return self.built_in(name),
            Literal(self::Literal::String(text)) if is_canonical && text.is_empty() => Con("[]".into()),
            Con(_) | Literal(_) => return expr.clone(),
            Apply(function, arguments) => {
                let function = self.expr(function, within);
                let arguments = self.all(arguments, within);
                return arguments
                    .into_iter()
                    .fold(function, |function, argument| self.apply(function, argument, Style::Prefix));
            }
            Binary(operator, left, right) => {
                let [operator, left, right] = [operator, left, right].map(|part| self.expr(part, within));
                return self.apply(self.apply(operator, left, Style::Prefix), right, Style::Infix);
            }
            Lambda(patterns, body) => {
                let (patterns, body) = self
                    .under_lambda(|walk| (walk.binding_patterns(patterns, within), walk.expr(body, within)));
                if is_canonical {
                    return patterns
                        .into_iter()
                        .rfold(body, |body, pattern| node(Lambda(vec![pattern], body)));
                }
                Lambda(patterns, body)
            }
            Let(bindings, body) => return self.scoped(|walk| walk.let_in(bindings, body, within)),
            If(test, yes, no) => If(self.expr(test, within), self.expr(yes, within), self.expr(no, within)),
            Case(subject, clauses) => Case(self.expr(subject, within), self.clauses(clauses, within)),
            Tuple(parts) => Tuple(self.all(parts, within)),
            List(items) => return list(self.all(items, within)),
            Record(record, fields) => {
                let record = self.expr(record, within);
                Record(
                    record,
                    fields.iter().map(|(name, value)| (name.clone(), self.expr(value, within))).collect(),
                )
            }
            Negate(operand) => Negate(self.expr(operand, within)),
            LeftSection(left, operator) => LeftSection(self.expr(left, within), self.expr(operator, within)),
            RightSection(operator, right) => {
                RightSection(self.expr(operator, within), self.expr(right, within))
            }
            Do(statements, last) if statements.is_empty() => return self.expr(last, within),
            Do(statements, last) => {
                self.scoped(|walk| Do(walk.statements(statements, within), walk.expr(last, within)))
            }
            Comprehension(element, qualifiers) => {
                let (qualifiers, element) = self.scoped(|walk| {
                    (
                        walk.statements(qualifiers, within),
                        walk.under_lambda(|walk| walk.expr(element, within)),
                    )
                });
                Comprehension(element, qualifiers)
            }
            Range { from, then, to } => {
                let from = self.expr(from, within);
                let [then, to] = [then, to].map(|bound| bound.as_ref().map(|bound| self.expr(bound, within)));
                Range { from, then, to }
            }
            Annotated(inner, _) => return self.expr(inner, within),
        })
    }

    /// As many as there is room for.
    fn all(&mut self, parts: &[Expr], within: Within) -> Vec<Expr> {
        let mut shown = Vec::new();
        for part in parts {
            shown.push(self.expr(part, within));
            if self.room == 0 {
                break;
            }
        }
        shown
    }

    fn let_in(&mut self, bindings: &[Binding], body: &Expr, within: Within) -> Expr {
        if let [Binding::Function(Function { name, clauses, .. })] = bindings
            && let (LATER_GUARDS, [Clause { bodies, .. }]) = (&**name, &clauses[..])
        {
            // Not recursive, and shown by a name that can be written.
            let later = self.expr(&bodies[0].body, within);
            let shown = self.bind(&"later".into());
            self.binders.push((name.clone(), shown.clone()));
            let binding = semlab_syntax::lambda::desugar::simple_binding(shown, later);
            return node(ExprKind::Let(vec![binding], self.expr(body, within)));
        }
        // One `let` of several bindings is the same term as a `let` for each.
        let nested = (self.naming == Naming::Canonical).then(|| outermost(bindings, body).ok()).flatten();
        let (bindings, body) = nested.as_ref().map_or((bindings, body), |first| (&first.group, &first.body));
        let (bindings, body) = (self.bindings(bindings, within), self.expr(body, within));
        if bindings.is_empty() { body } else { node(ExprKind::Let(bindings, body)) }
    }

    /// Opens their scope. Signatures are left out.
    fn bindings(&mut self, bindings: &[Binding], within: Within) -> Vec<Binding> {
        let bindings = &bindings[..bindings.len().min(self.room / 2 + 1)];
        bindings.iter().flat_map(Binding::names).for_each(|name| _ = self.bind(&name));
        let substituted = |binding: &Binding| match binding {
            Binding::Function(function) => {
                let name = self.shown_name(&function.name, within)?;
                let clauses = match function.arity() {
                    0 => self.clauses(&function.clauses, within),
                    _ => self.under_lambda(|walk| walk.clauses(&function.clauses, within)),
                };
                Some(Binding::Function(Function { name, clauses, span: function.span }))
            }
            Binding::Pattern(pattern, clause) => {
                Some(Binding::Pattern(self.pattern(pattern, within), self.clause(clause, within)))
            }
            Binding::Signature(..) => None,
        };
        bindings.iter().filter_map(substituted).collect()
    }

    fn clauses(&mut self, clauses: &[Clause], within: Within) -> Vec<Clause> {
        clauses.iter().map(|clause| self.clause(clause, within)).collect()
    }

    fn clause(&mut self, clause: &Clause, within: Within) -> Clause {
        self.scoped(|walk| {
            let patterns = walk.binding_patterns(&clause.patterns, within);
            let locals = walk.bindings(&clause.locals, within);
            let guarded = |Guarded { guard, body }: &Guarded| {
                walk.scoped(|walk| Guarded {
                    guard: walk.statements(guard, within),
                    body: walk.expr(body, within),
                })
            };
            Clause {
                patterns,
                bodies: clause.bodies.iter().map(guarded).collect(),
                locals,
                span: clause.span,
            }
        })
    }

    /// Opens the scopes of what they bind.
    fn statements(&mut self, statements: &[Statement], within: Within) -> Vec<Statement> {
        let substituted = |statement: &Statement| match statement {
            Statement::Expr(expr) => Statement::Expr(self.expr(expr, within)),
            Statement::Let(bindings) => Statement::Let(self.bindings(bindings, within)),
            Statement::Bind(pattern, action) => {
                let action = self.expr(action, within);
                pattern.variables().iter().for_each(|name| _ = self.bind(name));
                Statement::Bind(self.pattern(pattern, within), action)
            }
        };
        statements.iter().map(substituted).collect()
    }

    /// Opens the scopes of their variables.
    fn binding_patterns(&mut self, patterns: &[Pattern], within: Within) -> Vec<Pattern> {
        patterns.iter().flat_map(Pattern::variables).for_each(|name| _ = self.bind(&name));
        patterns.iter().map(|pattern| self.pattern(pattern, within)).collect()
    }

    fn pattern(&self, pattern: &Pattern, within: Within) -> Pattern {
        use PatternKind::*;
        let name = |name: &Name| self.shown_name(name, within).unwrap_or_else(|| name.clone());
        let one = |part| self.pattern(part, within);
        let all = |parts: &[Pattern]| parts.iter().map(|part| self.pattern(part, within)).collect();
        let kind = match &*pattern.kind {
            Wildcard | Literal(_) => return pattern.clone(),
            Var(variable) => Var(name(variable)),
            As(variable, inner) => As(name(variable), one(inner)),
            Con(constructor, parts) => Con(constructor.clone(), all(parts)),
            Tuple(parts) => Tuple(all(parts)),
            List(parts) => List(all(parts)),
            Record(constructor, fields) => Record(
                constructor.clone(),
                fields.iter().map(|(field, part)| (field.clone(), one(part))).collect(),
            ),
            Lazy(inner) => Lazy(one(inner)),
            Strict(inner) => Strict(one(inner)),
        };
        Pattern::new(kind, pattern.span)
    }
}
