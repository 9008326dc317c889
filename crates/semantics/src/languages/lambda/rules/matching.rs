//! Patterns and comparisons, which evaluate a term only as far as they must.

use super::reduce::{Acted, Rules};
use super::source::embed;
use super::store::Progress;
use super::substitution::Substitution;
use super::term::{Form, Shape, Term};
use crate::languages::lambda::errors;
use crate::value::{Value, compare};
use semlab_syntax::lambda::ast::{Expr, ExprKind, Literal, Pattern, PatternKind};
use semlab_syntax::lambda::desugar::simple_clause;
use semlab_syntax::{Result, Span, limits};
use std::cmp::Ordering;

pub enum Match {
    Matched(Substitution),
    Failed,
    /// It depends on the part at this path, which is not evaluated yet.
    Needs(Vec<usize>),
}

impl Rules<'_, '_> {
    /// From left to right.
    pub fn match_all(
        &self,
        patterns: &[Pattern],
        terms: &[Term],
        substitution: &Substitution,
    ) -> Result<Match> {
        let mut substitution = substitution.clone();
        for (index, (pattern, term)) in patterns.iter().zip(terms).enumerate() {
            match self.match_one(pattern, term, substitution)? {
                Match::Matched(larger) => substitution = larger,
                Match::Failed => return Ok(Match::Failed),
                Match::Needs(path) => return Ok(Match::Needs([vec![index], path].concat())),
            }
        }
        Ok(Match::Matched(substitution))
    }

    fn match_one(&self, pattern: &Pattern, term: &Term, substitution: Substitution) -> Result<Match> {
        limits::poll()?;
        let data_types = self.program.library.data_types();
        let verdict =
            |holds: bool, substitution| if holds { Match::Matched(substitution) } else { Match::Failed };
        let fields = |name: &str, patterns: &[Pattern]| {
            self.match_data(name, patterns, term, &substitution, pattern.span)
        };
        match &*pattern.kind {
            PatternKind::Wildcard => Ok(Match::Matched(substitution)),
            PatternKind::Var(name) => Ok(Match::Matched(substitution.with(name.clone(), term.clone()))),
            PatternKind::As(name, inner) => {
                self.match_one(inner, term, substitution.with(name.clone(), term.clone()))
            }
            PatternKind::Lazy(inner) => self.match_lazily(inner, term, substitution).map(Match::Matched),
            _ if !term.is_evaluated() && self.is_newtype(pattern) => {
                let strict = Pattern::new(PatternKind::Strict(pattern.clone()), pattern.span);
                self.match_lazily(&strict, term, substitution).map(Match::Matched)
            }
            _ if !term.is_evaluated() => Ok(Match::Needs(vec![])),
            PatternKind::Strict(inner) => self.match_one(inner, term, substitution),
            PatternKind::Literal(Literal::String(text)) => {
                let character = |c| Pattern::new(PatternKind::Literal(Literal::Char(c)), pattern.span);
                self.match_list(&text.chars().map(character).collect::<Vec<_>>(), term, substitution)
            }
            PatternKind::Literal(literal) => {
                Ok(verdict(are_alike(&Value::from(literal), &term.outermost()), substitution))
            }
            PatternKind::List(items) => self.match_list(items, term, substitution),
            PatternKind::Tuple(parts) => {
                fields(&format!("({})", ",".repeat(parts.len().saturating_sub(1))), parts)
            }
            PatternKind::Con(name, parts) => fields(name, parts),
            PatternKind::Record(name, named) => {
                fields(name, &data_types.positional(name, named, pattern.span)?)
            }
        }
    }

    /// As in Haskell, matching the constructor of a `newtype` evaluates nothing.
    fn is_newtype(&self, pattern: &Pattern) -> bool {
        let PatternKind::Con(name, parts) = &*pattern.kind else { return false };
        let is_variable = |part: &Pattern| matches!(*part.kind, PatternKind::Var(_) | PatternKind::Wildcard);
        let family = self.program.library.data_types().family_of(name);
        parts.iter().all(is_variable) && family.is_some_and(|(family, _)| family.declaration.is_newtype)
    }

    fn match_data(
        &self,
        name: &str,
        patterns: &[Pattern],
        term: &Term,
        substitution: &Substitution,
        span: Span,
    ) -> Result<Match> {
        let fits = match (name, term.outermost()) {
            ("True" | "False", value) => matches!(value, Value::Bool(truth) if truth == (name == "True")),
            ("()", value) => matches!(value, Value::Unit),
            ("[]", value) => value.is_nil(),
            (":", value) => matches!(value, Value::Cons(_)),
            (_, value) => {
                let wanted = self.program.library.data_types().matched(name, patterns.len(), span)?;
                matches!(value, Value::Data(data) if data.constructor.key == wanted.key)
            }
        };
        match fits {
            true => self.match_all(
                patterns,
                &term.as_data().map(|(_, fields)| fields).unwrap_or_default(),
                substitution,
            ),
            false => Ok(Match::Failed),
        }
    }

    fn match_list(&self, items: &[Pattern], list: &Term, mut substitution: Substitution) -> Result<Match> {
        let (mut rest, mut path) = (list.clone(), Vec::new());
        for item in items {
            let Some((Shape::Cons, fields)) = rest.as_data() else {
                return Ok(if rest.is_evaluated() { Match::Failed } else { Match::Needs(path) });
            };
            match self.match_all(std::slice::from_ref(item), &fields, &substitution)? {
                Match::Matched(larger) => substitution = larger,
                Match::Failed => return Ok(Match::Failed),
                Match::Needs(within) => return Ok(Match::Needs([path, within].concat())),
            }
            rest = fields[1].clone();
            path.push(1);
        }
        Ok(match rest.as_value() {
            Some(end) if end.is_nil() => Match::Matched(substitution),
            _ if rest.is_evaluated() => Match::Failed,
            _ => Match::Needs(path),
        })
    }

    /// Never fails and evaluates nothing: each variable `x` is `case term of pattern -> x`.
    pub fn match_lazily(
        &self,
        pattern: &Pattern,
        term: &Term,
        substitution: Substitution,
    ) -> Result<Substitution> {
        if let Match::Matched(matched) = self.match_one(pattern, term, substitution.clone())? {
            return Ok(matched);
        }
        let (whole, within) = embed("#whole", term.clone(), Substitution::empty(substitution.scope));
        pattern.variables().into_iter().try_fold(substitution, |substitution, name| {
            let at = |kind| Expr::new(kind, pattern.span);
            let alternative = simple_clause(vec![pattern.clone()], at(ExprKind::Var(name.clone())));
            let projection = Term::code(&at(ExprKind::Case(whole.clone(), vec![alternative])), &within);
            Ok(substitution.with(name.clone(), self.delay(&projection, || name, false)?))
        })
    }

    pub fn no_match(&mut self, function: Option<&str>, terms: &[Term], span: Span) -> Acted {
        let values: Vec<Value> = terms.iter().map(|term| self.known_part(term)).collect();
        self.fault(errors::no_match(function, &Vec::from_iter(&values)), span)
    }

    /// For a message: as much of `term` as has been evaluated.
    pub fn known_part(&self, term: &Term) -> Value {
        self.known_within(term, &mut 100)
    }

    fn known_within(&self, term: &Term, room: &mut usize) -> Value {
        match term.form() {
            Form::Shared(cell) => match self.store.cell(cell.id) {
                Progress::Evaluated(value) => self.known_within(&value, room),
                _ => term.packed(),
            },
            Form::Data(shape) if *room > 0 => {
                *room -= 1;
                shape.with(term.parts().iter().map(|field| self.known_within(field, room)).collect())
            }
            _ => term.packed(),
        }
    }
}

fn are_alike(left: &Value, right: &Value) -> bool {
    left.compare_outermost(right) == Some(Ordering::Equal)
}

pub enum Difference {
    /// The first parts that are not equal, or two equal ones if there are none.
    Between(Value, Value),
    Needs(Vec<usize>),
}

/// The path starts at 0 for the left term and at 1 for the right one.
pub fn difference(left: &Term, right: &Term) -> Result<Difference> {
    let mut path = Vec::new();
    let mut pending = vec![(left.clone(), right.clone(), 0, None, false)];
    while let Some((left, right, depth, index, is_reversed)) = pending.pop() {
        limits::poll()?;
        path.truncate(depth);
        path.extend(index);
        if let Some(side) = [&left, &right].iter().position(|term| !term.is_evaluated()) {
            return Ok(Difference::Needs([vec![side], path].concat()));
        }
        let (first, second) = if is_reversed { (&right, &left) } else { (&left, &right) };
        let (this, that) = (first.outermost(), second.outermost());
        if left.as_value().is_some() && right.as_value().is_some() {
            if index.is_none() || compare(&this, &that)? != Some(Ordering::Equal) {
                return Ok(Difference::Between(this, that));
            }
        } else if let (true, Some((shape, these)), Some((_, those))) =
            (are_alike(&this, &that), left.as_data(), right.as_data())
        {
            // `Down` turns the order of what it holds around.
            let is_reversed = is_reversed != matches!(shape, Shape::Data(it) if &*it.type_name == "Down");
            let pairs = these.into_iter().zip(those).enumerate().rev();
            pending.extend(
                pairs.map(|(index, (this, that))| (this, that, path.len(), Some(index), is_reversed)),
            );
        } else {
            return Ok(Difference::Between(this, that));
        }
    }
    Ok(Difference::Between(Value::Unit, Value::Unit))
}
