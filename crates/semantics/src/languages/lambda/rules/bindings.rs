//! `let`: its bindings are taken a group at a time, each after those that it uses.

use super::callee::Local;
use super::clauses::LATER_GUARDS;
use super::matching::Match;
use super::names::{local_variable, right_side};
use super::reduce::{Acted, Action, Demand, Rules, Sight, step};
use super::source::{embed, variable};
use super::substitution::Substitution;
use super::term::{Cell, Form, Shape, Term, fresh_ids};
use crate::context::Strategy;
use crate::languages::lambda::library::{functions_of, strongly_connected};
use crate::value::{Constructor, Value};
use rustc_hash::FxHashMap;
use semlab_syntax::lambda::ast::{Binding, Clause, Expr, ExprKind, Function, Pattern, PatternKind};
use semlab_syntax::lambda::desugar::{self, FreeVariables};
use semlab_syntax::{Name, Result};
use std::rc::Rc;

impl Rules<'_, '_> {
    pub fn open_let(&mut self, bindings: &[Binding], body: &Expr, substitution: &Substitution) -> Acted {
        if let [Binding::Function(Function { name, clauses, .. })] = bindings
            && &**name == LATER_GUARDS
        {
            let later = definiens(name, clauses, substitution);
            return Ok(Action::Silent(Term::code(body, &substitution.clone().with(name.clone(), later))));
        }
        let Outermost { group, is_recursive, body } = outermost(bindings, body)?;
        let (pattern, bound) = match &group[..] {
            [] => return Ok(Action::Silent(Term::code(&body, substitution))),
            [Binding::Function(function @ Function { name, clauses, span })]
                if !is_recursive && function.arity() == 0 =>
            {
                (Pattern::new(PatternKind::Var(name.clone()), *span), definiens(name, clauses, substitution))
            }
            [Binding::Pattern(pattern, clause)] if !is_recursive => {
                (pattern.clone(), definiens(&"a pattern".into(), std::slice::from_ref(clause), substitution))
            }
            _ => return self.open_recursive(&group, &body, substitution),
        };
        Ok(Action::Silent(Term::new(
            Form::Let { pattern, body, substitution: substitution.clone() },
            vec![bound],
        )))
    }

    /// `... (let f x = a in e) ... → let f x = a in ... e ...`
    fn open_recursive(&mut self, group: &[Binding], body: &Expr, substitution: &Substitution) -> Acted {
        let definitions: Vec<Rc<Function>> = group.iter().flat_map(named_definitions).map(Rc::new).collect();
        let substitution = substitution.clone().with_recursive(
            definitions.clone(),
            self.sight == Sight::Shown && self.program.strategy == Strategy::Need,
        );
        let body = Term::code(body, &substitution);
        let values = definitions
            .iter()
            .filter(|definition| definition.arity() == 0 && self.program.strategy == Strategy::Value);
        let values: Vec<Term> =
            values.filter_map(|definition| local_variable(&definition.name, &substitution)).collect();
        step(
            FLOAT,
            if values.is_empty() {
                body
            } else {
                Term::new(Form::AfterBindings, [vec![body], values].concat())
            },
        )
    }

    pub fn bind(
        &mut self,
        pattern: &Pattern,
        bound: &Term,
        body: &Expr,
        substitution: &Substitution,
    ) -> Acted {
        if self.program.strategy == Strategy::Value {
            if !bound.is_evaluated() {
                return Ok(Action::Need(vec![0], Demand::Top));
            }
            // let x = v in e → e[v/x]
            if let Match::Matched(substitution) =
                self.match_all(std::slice::from_ref(pattern), std::slice::from_ref(bound), substitution)?
            {
                return step("let", Term::code(body, &substitution));
            }
            // Each variable of a pattern that does not match goes wrong by itself.
            let (whole, substitution) = embed("#whole", bound.clone(), substitution.clone());
            let parts = ExprKind::Let(desugar::projections(pattern, &whole), body.clone());
            return step("let", Term::code(&Expr::new(parts, body.span), &substitution));
        }
        // By name, let x = a in e → e[a/x]. By need the `let` stays, around the whole term.
        let name = if let PatternKind::Var(name) = &*pattern.kind { Some(name.clone()) } else { None };
        let delayed = self.delay(bound, || name.clone().unwrap_or_else(|| "whole".into()), true)?;
        let stays = name.is_some()
            && matches!(delayed.form(), Form::Shared(cell) if cell.is_let && Some(&cell.name) == name.as_ref());
        let substitution = self.match_lazily(pattern, &delayed, substitution.clone())?;
        step(if stays { FLOAT } else { "let" }, Term::code(body, &substitution))
    }

    /// An argument, a field or a binding as a lazy strategy holds it: by need, in a cell.
    pub fn delay(&self, term: &Term, name: impl FnOnce() -> Name, is_let: bool) -> Result<Term> {
        let term = self.without_indirection(term)?;
        if let Form::Code(expr, substitution) = term.form()
            && let Some(data) = self.construction(expr, substitution)?
        {
            return Ok(data);
        }
        if self.program.strategy != Strategy::Need
            || term.is_evaluated()
            || matches!(term.form(), Form::Shared(_))
        {
            return Ok(term);
        }
        let cell = Cell {
            id: fresh_ids(1),
            name: name(),
            start: term,
            is_shown: self.sight == Sight::Shown,
            is_let,
        };
        Ok(Term::new(Form::Shared(Rc::new(cell)), vec![]))
    }

    /// A constructor with all its fields has no work to put off but theirs.
    fn construction(&self, expr: &Expr, substitution: &Substitution) -> Result<Option<Term>> {
        let field = |field: &Expr| self.delay(&Term::code(field, substitution), || "x".into(), false);
        let shape = |head: &Expr| match &*head.kind {
            ExprKind::Con(name) if &**name == ":" => Some(Shape::Cons),
            ExprKind::Con(name) => self.program.library.data_types().constructor(name).map(Shape::Data),
            _ => None,
        };
        let (shape, fields) = match &*expr.kind {
            ExprKind::List(items) => {
                let items = items.iter().map(field).collect::<Result<Vec<_>>>()?;
                let cons = |tail, head| Term::data(Shape::Cons, vec![head, tail]);
                return Ok(Some(items.into_iter().rfold(Term::value(Value::Nil), cons)));
            }
            ExprKind::Tuple(parts) => {
                (Some(Shape::Data(Constructor::tuple(parts.len()))), Vec::from_iter(parts))
            }
            ExprKind::Apply(head, arguments) => (shape(head), Vec::from_iter(arguments)),
            ExprKind::Binary(head, left, right) => (shape(head), vec![left, right]),
            _ => return Ok(None),
        };
        let Some(shape) = shape.filter(|shape| shape.arity() == fields.len()) else { return Ok(None) };
        Ok(Some(Term::data(shape, fields.into_iter().map(field).collect::<Result<_>>()?)))
    }
}

/// The rule by which a `let` moves out to the top. It is no step for one that is there already.
pub const FLOAT: &str = "let-float";

/// The right side of `name = ...`, with its guards and its `where`.
fn definiens(name: &Name, clauses: &[Clause], substitution: &Substitution) -> Term {
    let span = clauses.first().map(|clause| clause.span).unwrap_or_default();
    let definition = Rc::new(Function { name: name.clone(), clauses: clauses.to_vec(), span });
    right_side(Local { id: 0, definition, substitution: substitution.clone(), is_shown: false })
}

/// `(a, b) = e` as `whole = e; a = case whole of (a, b) -> a; b = ...`
fn named_definitions(binding: &Binding) -> Vec<Function> {
    match binding {
        Binding::Pattern(pattern, clause) => {
            let name = format!("whole'{}", pattern.variables().join("'"));
            let parts = functions_of(&desugar::projections(pattern, &variable(&name, pattern.span)));
            [vec![Function { name: name.into(), clauses: vec![clause.clone()], span: pattern.span }], parts]
                .concat()
        }
        _ => functions_of(std::slice::from_ref(binding)),
    }
}

/// `let a; b in e` as `let a in let b in e`.
pub struct Outermost {
    pub group: Vec<Binding>,
    is_recursive: bool,
    pub body: Expr,
}

pub fn outermost(bindings: &[Binding], body: &Expr) -> Result<Outermost> {
    let bindings: Vec<&Binding> =
        bindings.iter().filter(|binding| !matches!(binding, Binding::Signature(..))).collect();
    let (members, is_recursive) = first_group(&bindings)?;
    let (mut group, mut others) = (Vec::new(), Vec::new());
    for (index, binding) in bindings.into_iter().enumerate() {
        if members.contains(&index) { &mut group } else { &mut others }.push(binding.clone());
    }
    let body = if others.is_empty() {
        body.clone()
    } else {
        Expr::new(ExprKind::Let(others, body.clone()), body.span)
    };
    Ok(Outermost { group, is_recursive, body })
}

/// The indices of the bindings to take first, and whether they use themselves.
fn first_group(bindings: &[&Binding]) -> Result<(Vec<usize>, bool)> {
    if matches!(bindings, [Binding::Function(function)] if function.arity() > 0) {
        return Ok((vec![0], true));
    }
    let owned =
        |(index, binding): (usize, &&Binding)| binding.names().into_iter().map(move |name| (name, index));
    let owners: FxHashMap<Name, usize> = bindings.iter().enumerate().flat_map(owned).collect();
    let mut uses = Vec::new();
    for binding in bindings {
        let free = FreeVariables::default().of_binding(&desugar::binding(binding)?)?;
        let mut used: Vec<usize> = free.iter().filter_map(|name| owners.get(name).copied()).collect();
        if used.is_empty() && uses.is_empty() {
            return Ok((vec![0], false));
        }
        used.sort_unstable();
        uses.push(used);
    }
    let group = strongly_connected(&uses)?.into_iter().next().unwrap_or_default();
    let is_recursive = group.iter().any(|member| !uses[*member].is_empty());
    Ok((group, is_recursive))
}
