//! The typing rules of patterns. Each assumes a type for the variables that it binds.

use super::errors::{self, Constraint, Reason};
use super::inference::Inference;
use super::store::Type;
use semlab_syntax::lambda::ast::{Pattern, PatternKind};
use semlab_syntax::{Result, Span};

impl Inference<'_> {
    pub fn patterns(&mut self, patterns: &[Pattern]) -> Result<Vec<Type>> {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect()
    }

    /// `pattern` is matched against a value of the type `expected`.
    pub fn matches(&mut self, pattern: &Pattern, expected: Type) -> Result<()> {
        match &*pattern.kind {
            PatternKind::Wildcard => {}
            PatternKind::Var(name) => self.assume_variable(name, expected),
            _ => {
                let found = self.pattern(pattern)?;
                self.require(Constraint { expected, found, place: pattern.span, reason: Reason::Pattern })?;
            }
        }
        Ok(())
    }

    pub fn pattern(&mut self, pattern: &Pattern) -> Result<Type> {
        self.refuel()?;
        let span = pattern.span;
        Ok(match &*pattern.kind {
            PatternKind::Wildcard | PatternKind::Var(_) => {
                let anything = self.store.fresh();
                self.matches(pattern, anything)?;
                anything
            }
            PatternKind::Literal(literal) => self.literal(literal, span),
            PatternKind::Con(name, parts) => self.constructor_pattern(name, parts, span)?,
            PatternKind::Tuple(parts) => {
                let parts = self.patterns(parts)?;
                self.store.tuple(&parts, span)
            }
            PatternKind::List(items) => {
                let element = self.store.fresh();
                items.iter().try_for_each(|item| self.matches(item, element))?;
                self.store.list(element, span)
            }
            PatternKind::Record(name, fields) => {
                match self.library.data_types().positional(name, fields, span) {
                    Ok(parts) => self.constructor_pattern(name, &parts, span)?,
                    Err(unknown) => {
                        fields.iter().try_for_each(|(_, part)| self.pattern(part).map(drop))?;
                        self.mistake(|_| unknown)
                    }
                }
            }
            PatternKind::As(name, inner) => {
                let whole = self.pattern(inner)?;
                self.assume_variable(name, whole);
                whole
            }
            PatternKind::Lazy(inner) | PatternKind::Strict(inner) => self.pattern(inner)?,
        })
    }

    /// C : σ₁ -> .. -> σₙ -> τ    pᵢ : σᵢ  ⟹  C p₁ .. pₙ : τ
    fn constructor_pattern(&mut self, name: &str, parts: &[Pattern], span: Span) -> Result<Type> {
        let (mut fields, mut whole) = (Vec::new(), self.constructor(name, span)?);
        while let Some((field, rest)) = self.store.as_function(whole) {
            fields.push(field);
            whole = rest;
        }
        if fields.len() != parts.len() {
            self.patterns(parts)?;
            return Ok(self.mistake(|_| errors::pattern_arity(name, fields.len(), parts.len(), span)));
        }
        parts.iter().zip(fields).try_for_each(|(part, field)| self.matches(part, field))?;
        Ok(whole)
    }
}
