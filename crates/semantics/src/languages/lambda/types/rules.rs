//! The typing rules of expressions.

use super::errors::{Constraint, Reason};
use super::inference::Inference;
use super::store::Type;
use super::trace::Subject;
use semlab_syntax::lambda::ast::{Clause, Expr, ExprKind, Literal, Statement};
use semlab_syntax::lambda::desugar;
use semlab_syntax::{Result, Span};

impl Inference<'_> {
    /// Γ ⊢ e : τ
    pub fn expr(&mut self, expr: &Expr) -> Result<Type> {
        self.refuel()?;
        self.judge(|| Subject::Term(expr.clone()), |this| this.rule(expr))
    }

    fn rule(&mut self, expr: &Expr) -> Result<(&'static str, Type)> {
        let span = expr.span;
        Ok(match &*expr.kind {
            // x : ∀α. τ ∈ Γ  ⟹  Γ ⊢ x : τ[β/α], for fresh β
            ExprKind::Var(name) => ("var", self.variable(name, span)?),
            ExprKind::Builtin(name) => ("var", self.built_in(name, span)?),
            ExprKind::Con(name) => ("con", self.constructor(name, span)?),
            ExprKind::Literal(literal) => ("lit", self.literal(literal, span)),
            // Γ, x : σ ⊢ e : τ  ⟹  Γ ⊢ λx. e : σ -> τ
            ExprKind::Lambda(patterns, body) => self.scoped(|this| {
                let parameters = this.patterns(patterns)?;
                let result = this.expr(body)?;
                Ok(("abs", this.store.function(&parameters, result, span)))
            })?,
            // Γ ⊢ f : σ -> τ    Γ ⊢ e : σ  ⟹  Γ ⊢ f e : τ
            ExprKind::Apply(function, arguments) => ("app", self.application(function, arguments)?),
            ExprKind::Binary(operator, left, right) => ("app", self.application(operator, [left, right])?),
            // Γ, x : σ ⊢ e : σ    Γ, x : ∀α. σ ⊢ b : τ  ⟹  Γ ⊢ let x = e in b : τ, for the α not in Γ
            ExprKind::Let(bindings, body) => self.scoped(|this| {
                this.bindings(bindings)?;
                Ok(("let", this.expr(body)?))
            })?,
            // Γ ⊢ b : Bool    Γ ⊢ e₁ : τ    Γ ⊢ e₂ : τ  ⟹  Γ ⊢ if b then e₁ else e₂ : τ
            ExprKind::If(test, yes, no) => {
                self.test(test)?;
                let result = self.expr(yes)?;
                self.expect(result, no, Reason::Branches)?;
                ("if", result)
            }
            // Γ ⊢ e : σ    pᵢ : σ gives Γᵢ    Γ, Γᵢ ⊢ eᵢ : τ  ⟹  Γ ⊢ case e of { pᵢ -> eᵢ } : τ
            ExprKind::Case(subject, alternatives) => {
                let (subject, result) = (self.expr(subject)?, self.store.fresh());
                alternatives.iter().try_for_each(|clause| self.clause(clause, &[subject], result))?;
                ("case", result)
            }
            // Γ ⊢ eᵢ : τᵢ  ⟹  Γ ⊢ (e₁, .., eₙ) : (τ₁, .., τₙ)
            ExprKind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.expr(part)).collect::<Result<Vec<_>>>()?;
                ("tuple", self.store.tuple(&parts, span))
            }
            // Γ ⊢ eᵢ : τ  ⟹  Γ ⊢ [e₁, .., eₙ] : [τ]
            ExprKind::List(items) => {
                let element = match items.first() {
                    Some(first) => self.expr(first)?,
                    None => self.store.fresh(),
                };
                items.iter().skip(1).try_for_each(|item| self.expect(element, item, Reason::Elements))?;
                ("list", self.store.list(element, span))
            }
            // Γ ⊢ e : ν  ⟹  Γ ⊢ -e : ν, for a number ν
            ExprKind::Negate(operand) => {
                let number = self.store.number(span);
                self.expect(number, operand, Reason::Negation)?;
                ("neg", number)
            }
            // Γ ⊢ e : τ  ⟹  Γ ⊢ (e :: τ) : τ
            ExprKind::Annotated(inner, written) => {
                let declared = self.declared(written)?;
                self.expect(declared.type_, inner, Reason::Signature)?;
                self.check_generality(&declared, inner.span);
                ("ann", declared.type_)
            }
            ExprKind::Record(record, fields) => {
                match self.library.data_types().without_record(record, fields, span) {
                    Ok(plain) => ("record", self.rule(&plain)?.1),
                    Err(unknown) => ("record", self.mistake(|_| unknown)),
                }
            }
            ExprKind::LeftSection(..)
            | ExprKind::RightSection(..)
            | ExprKind::Do(..)
            | ExprKind::Comprehension(..)
            | ExprKind::Range { .. } => self.rule(&desugar::expr(expr)?)?,
        })
    }

    pub fn literal(&mut self, literal: &Literal, span: Span) -> Type {
        match literal {
            Literal::Integer(_) => self.store.number(span),
            Literal::Float(_) => self.store.constructor("Float", &[], span),
            Literal::Char(_) => self.store.constructor("Char", &[], span),
            Literal::String(_) => self.store.string(span),
        }
    }

    fn expect(&mut self, expected: Type, expr: &Expr, reason: Reason) -> Result<()> {
        let found = self.expr(expr)?;
        self.require(Constraint { expected, found, place: expr.span, reason })
    }

    fn test(&mut self, test: &Expr) -> Result<()> {
        let boolean = self.store.constructor("Bool", &[], test.span);
        self.expect(boolean, test, Reason::Test)
    }

    fn application<'e>(
        &mut self,
        function: &Expr,
        arguments: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Type> {
        let whole = self.expr(function)?;
        let (mut applied, mut so_far) = (whole, function.span);
        for argument in arguments {
            let (found, place) = (self.expr(argument)?, argument.span);
            let reason = Reason::Argument { function: function.span };
            applied = match self.store.as_function(applied) {
                Some((expected, result)) => {
                    self.require(Constraint { expected, found, place, reason })?;
                    result
                }
                None => {
                    let (result, reason) = (self.store.fresh(), Reason::Applied { function: so_far });
                    let used_as = self.store.function(&[found], result, so_far.to(place));
                    self.require(Constraint { expected: applied, found: used_as, place, reason })?;
                    result
                }
            };
            so_far = so_far.to(place);
        }
        self.map_over_container(function, whole)?;
        Ok(applied)
    }

    /// An equation or an alternative, which takes `parameters` and gives `result`.
    pub fn clause(&mut self, clause: &Clause, parameters: &[Type], result: Type) -> Result<()> {
        self.scoped(|this| {
            for (pattern, parameter) in clause.patterns.iter().zip(parameters) {
                this.matches(pattern, *parameter)?;
            }
            this.bindings(&clause.locals)?;
            clause.bodies.iter().try_for_each(|guarded| {
                this.scoped(|this| {
                    guarded.guard.iter().try_for_each(|part| this.guard(part))?;
                    this.expect(result, &guarded.body, Reason::Result)
                })
            })
        })
    }

    fn guard(&mut self, guard: &Statement) -> Result<()> {
        match guard {
            Statement::Expr(test) => self.test(test),
            Statement::Let(bindings) => self.bindings(bindings),
            Statement::Bind(pattern, subject) => {
                let subject = self.expr(subject)?;
                self.matches(pattern, subject)
            }
        }
    }
}
