//! Sugar, rewritten into the smaller language beneath it.
//!
//! What comes out has no `do`, comprehension, range or section. Guards and `where` stay.

mod free;

use super::ast::{Binding, Clause, Expr, ExprKind, Function, Guarded, Pattern, PatternKind, Statement};
use crate::{Name, Result, Span, limits};

pub use free::{FreeVariables, Names};

pub fn expr(sugared: &Expr) -> Result<Expr> {
    Desugarer::default().expr(sugared)
}

pub fn clause(sugared: &Clause) -> Result<Clause> {
    Desugarer::default().clause(sugared)
}

/// Gives what stands in place of a variable, if anything does.
pub type Replace<'a> = &'a dyn Fn(&Expr) -> Option<Expr>;

/// Like [`clause`], with `replace` applied to each variable but those between two operands.
pub fn replacing(sugared: &Clause, replace: Replace) -> Result<Clause> {
    Desugarer { replace: Some(replace), ..Desugarer::default() }.clause(sugared)
}

pub fn binding(sugared: &Binding) -> Result<Binding> {
    Desugarer::default().binding(sugared)
}

/// `name = body`
pub fn simple_binding(name: Name, body: Expr) -> Binding {
    Binding::Function(Function { name, span: body.span, clauses: vec![simple_clause(vec![], body)] })
}

/// With no guard and no `where`.
pub fn simple_clause(patterns: Vec<Pattern>, body: Expr) -> Clause {
    Clause { patterns, span: body.span, bodies: vec![Guarded { guard: vec![], body }], locals: vec![] }
}

/// `(a, b) = whole` as `a = case whole of (a, b) -> a`, and so on for each variable.
pub fn projections(pattern: &Pattern, whole: &Expr) -> Vec<Binding> {
    let project = |name: Name| {
        let part = simple_clause(vec![pattern.clone()], Expr::new(ExprKind::Var(name.clone()), pattern.span));
        simple_binding(name, Expr::new(ExprKind::Case(whole.clone(), vec![part]), pattern.span))
    };
    pattern.variables().into_iter().map(project).collect()
}

#[derive(Default)]
struct Desugarer<'a> {
    free: FreeVariables,
    replace: Option<Replace<'a>>,
}

impl Desugarer<'_> {
    fn expr(&mut self, sugared: &Expr) -> Result<Expr> {
        use ExprKind::*;
        limits::poll()?;
        let span = sugared.span;
        let kind = match &*sugared.kind {
            Var(_) => {
                return Ok(self
                    .replace
                    .and_then(|replace| replace(sugared))
                    .unwrap_or_else(|| sugared.clone()));
            }
            Builtin(_) | Con(_) | Literal(_) => return Ok(sugared.clone()),
            Binary(map, function, input) if maps_input(map, input) => self.lifted(function, input, span)?,
            Apply(map, arguments) if matches!(&arguments[..], [_, input] if maps_input(map, input)) => {
                self.lifted(&arguments[0], &arguments[1], span)?
            }
            Apply(function, arguments) => Apply(self.expr(function)?, self.all(arguments)?),
            Binary(operator, left, right) => Binary(operator.clone(), self.expr(left)?, self.expr(right)?),
            Lambda(patterns, body) => Lambda(patterns.clone(), self.expr(body)?),
            Let(bindings, body) => Let(self.bindings(bindings)?, self.expr(body)?),
            If(test, yes, no) => If(self.expr(test)?, self.expr(yes)?, self.expr(no)?),
            Case(subject, clauses) => Case(self.expr(subject)?, self.clauses(clauses)?),
            Tuple(parts) => Tuple(self.all(parts)?),
            List(elements) => List(self.all(elements)?),
            Negate(operand) => Negate(self.expr(operand)?),
            Annotated(inner, annotation) => Annotated(self.expr(inner)?, annotation.clone()),
            Record(record, fields) => {
                let fields = fields.iter().map(|(name, value)| Ok((name.clone(), self.expr(value)?)));
                let fields = fields.collect::<Result<_>>()?;
                Record(self.expr(record)?, fields)
            }
            // (a +) = λx. a + x
            LeftSection(left, operator) => self.section(operator, left, span, |held, x| (held, x))?,
            // (+ b) = λx. x + b
            RightSection(operator, right) => self.section(operator, right, span, |held, x| (x, held))?,
            Do(statements, last) => {
                let last = self.expr(last)?;
                return statements.iter().try_rfold(last, |rest, statement| self.action(statement, rest));
            }
            Comprehension(element, qualifiers) => {
                let one = Expr::new(List(vec![self.expr(element)?]), span);
                let all =
                    qualifiers.iter().try_rfold(one, |rest, qualifier| self.qualifier(qualifier, rest))?;
                return Ok(Expr { span, ..all });
            }
            // [a, b .. c] = enumFromThenTo a b c
            Range { from, then, to } => {
                let name =
                    ["enumFrom", then.as_ref().map_or("", |_| "Then"), to.as_ref().map_or("", |_| "To")];
                let bounds: Vec<Expr> = [from].into_iter().chain(then).chain(to).cloned().collect();
                Apply(Expr::new(Builtin(name.concat().into()), span), self.all(&bounds)?)
            }
        };
        Ok(Expr::new(kind, span))
    }

    // fmap f getLine = liftM f getLine
    fn lifted(&mut self, function: &Expr, input: &Expr, span: Span) -> Result<ExprKind> {
        Ok(ExprKind::Apply(
            Expr::new(ExprKind::Builtin("liftM".into()), span),
            vec![self.expr(function)?, input.clone()],
        ))
    }

    fn action(&mut self, statement: &Statement, rest: Expr) -> Result<Expr> {
        let (pattern, action) = match statement {
            // do { let x = e; M } = let x = e in do { M }
            Statement::Let(bindings) => return self.let_in(bindings, rest),
            // do { x <- m; M } = m >>= λx. do { M }
            Statement::Bind(pattern, action) => (pattern.clone(), action),
            // do { m; M } = m >>= λ_. do { M }
            Statement::Expr(action) => (Pattern::new(PatternKind::Wildcard, Span::NOWHERE), action),
        };
        let span = pattern.span.to(action.span).to(rest.span);
        let bind = Expr::new(ExprKind::Var(">>=".into()), action.span);
        let next = Expr::new(ExprKind::Lambda(vec![pattern], rest), span);
        Ok(Expr::new(ExprKind::Binary(bind, self.expr(action)?, next), span))
    }

    fn qualifier(&mut self, qualifier: &Statement, rest: Expr) -> Result<Expr> {
        let span = rest.span;
        let at = |kind| Expr::new(kind, span);
        let nothing = at(ExprKind::List(vec![]));
        Ok(match qualifier {
            Statement::Let(bindings) => self.let_in(bindings, rest)?,
            // [e | b, Q] = if b then [e | Q] else []
            Statement::Expr(test) => at(ExprKind::If(self.expr(test)?, rest, nothing)),
            // [e | x <- xs, Q] = concatMap (λx. [e | Q]) xs
            Statement::Bind(pattern, list) => {
                let each = if always_matches(pattern) {
                    ExprKind::Lambda(vec![pattern.clone()], rest)
                } else {
                    let (binder, item) = self.fresh("item", &[&rest], span)?;
                    let other = Pattern::new(PatternKind::Wildcard, span);
                    let clauses =
                        vec![simple_clause(vec![pattern.clone()], rest), simple_clause(vec![other], nothing)];
                    ExprKind::Lambda(vec![binder], at(ExprKind::Case(item, clauses)))
                };
                at(ExprKind::Apply(
                    at(ExprKind::Builtin("concatMap".into())),
                    vec![at(each), self.expr(list)?],
                ))
            }
        })
    }

    /// An operand that has work to do is bound outside the function, so that it is done once.
    fn section(
        &mut self,
        operator: &Expr,
        operand: &Expr,
        span: Span,
        order: fn(Expr, Expr) -> (Expr, Expr),
    ) -> Result<ExprKind> {
        let operand = self.expr(operand)?;
        let (binder, argument) = self.fresh("x", &[operator, &operand], span)?;
        let function = |held| {
            let (left, right) = order(held, argument);
            ExprKind::Lambda(vec![binder], Expr::new(ExprKind::Binary(operator.clone(), left, right), span))
        };
        if matches!(*operand.kind, ExprKind::Literal(_) | ExprKind::Con(_)) {
            return Ok(function(operand));
        }
        let (held_binder, held) = self.fresh("y", &[operator, &operand], operand.span)?;
        let bindings = held_binder.variables().into_iter().map(|name| simple_binding(name, operand.clone()));
        Ok(ExprKind::Let(bindings.collect(), Expr::new(function(held), span)))
    }

    /// A variable that is free in none of `scope`, as a pattern and as a term.
    fn fresh(&mut self, stem: &str, scope: &[&Expr], span: Span) -> Result<(Pattern, Expr)> {
        let taken = scope.iter().map(|part| self.free.of(part)).collect::<Result<Vec<_>>>()?;
        let mut name = stem.to_owned();
        while taken.iter().any(|names| names.contains(name.as_str())) {
            name.push('\'');
        }
        let name: Name = name.into();
        Ok((Pattern::new(PatternKind::Var(name.clone()), span), Expr::new(ExprKind::Var(name), span)))
    }

    fn let_in(&mut self, bindings: &[Binding], body: Expr) -> Result<Expr> {
        let span = body.span;
        Ok(Expr::new(ExprKind::Let(self.bindings(bindings)?, body), span))
    }

    fn all(&mut self, sugared: &[Expr]) -> Result<Vec<Expr>> {
        sugared.iter().map(|part| self.expr(part)).collect()
    }

    fn bindings(&mut self, sugared: &[Binding]) -> Result<Vec<Binding>> {
        sugared.iter().map(|binding| self.binding(binding)).collect()
    }

    fn binding(&mut self, sugared: &Binding) -> Result<Binding> {
        Ok(match sugared {
            Binding::Function(Function { name, clauses, span }) => Binding::Function(Function {
                name: name.clone(),
                clauses: self.clauses(clauses)?,
                span: *span,
            }),
            Binding::Pattern(pattern, clause) => Binding::Pattern(pattern.clone(), self.clause(clause)?),
            Binding::Signature(..) => sugared.clone(),
        })
    }

    fn clauses(&mut self, sugared: &[Clause]) -> Result<Vec<Clause>> {
        sugared.iter().map(|clause| self.clause(clause)).collect()
    }

    fn clause(&mut self, sugared: &Clause) -> Result<Clause> {
        let mut bodies = Vec::new();
        for Guarded { guard, body } in &sugared.bodies {
            let guard = guard.iter().map(|part| self.guard(part)).collect::<Result<_>>()?;
            bodies.push(Guarded { guard, body: self.expr(body)? });
        }
        let locals = self.bindings(&sugared.locals)?;
        Ok(Clause { patterns: sugared.patterns.clone(), bodies, locals, span: sugared.span })
    }

    fn guard(&mut self, sugared: &Statement) -> Result<Statement> {
        Ok(match sugared {
            Statement::Bind(pattern, subject) => Statement::Bind(pattern.clone(), self.expr(subject)?),
            Statement::Let(bindings) => Statement::Let(self.bindings(bindings)?),
            Statement::Expr(test) => Statement::Expr(self.expr(test)?),
        })
    }
}

/// With no classes `fmap` goes by its argument's value, and would map over the characters of a line.
fn maps_input(function: &Expr, argument: &Expr) -> bool {
    let is_one_of =
        |expr: &Expr, names: &[&str]| matches!(&*expr.kind, ExprKind::Var(name) if names.contains(&&**name));
    is_one_of(function, &["fmap", "<$>"]) && is_one_of(argument, &["getLine", "readLn", "getContents"])
}

fn always_matches(pattern: &Pattern) -> bool {
    match &*pattern.kind {
        PatternKind::Wildcard | PatternKind::Var(_) | PatternKind::Lazy(_) => true,
        PatternKind::Tuple(parts) => parts.iter().all(always_matches),
        _ => false,
    }
}
