//! The `data` declarations in force, and records in terms of plain constructors.

use super::prelude;
use crate::definitions::{Definitions, Origin};
use crate::value::{Constructor, Notation};
use semlab_syntax::diagnostic::counted;
use semlab_syntax::lambda::Fixities;
use semlab_syntax::lambda::ast::{DataType, Expr, ExprKind, Literal, Pattern, PatternKind, Variant};
use semlab_syntax::lambda::desugar::simple_clause;
use semlab_syntax::{Diagnostic, Name, Result, Span};
use std::rc::Rc;

/// The user's. Looking a name up falls back on the prelude's `Maybe`, `Either`, `Ordering` and `Down`.
#[derive(Clone, Default)]
pub struct DataTypes {
    types: Definitions<Rc<Family>>,
    constructors: Definitions<(Rc<Family>, usize)>,
    /// The type of each field of a record.
    fields: Definitions<Rc<Family>>,
}

/// A type with its constructors, one for each variant.
pub struct Family {
    pub declaration: DataType,
    pub constructors: Vec<Rc<Constructor>>,
}

impl DataTypes {
    pub fn declare(&mut self, declaration: DataType, fixities: &Fixities, origin: Origin) {
        let constructor = |(index, variant): (usize, &Variant)| {
            let notation = match variant {
                Variant { is_infix: true, .. } => Notation::Infix(fixities.get(&variant.name).precedence),
                Variant { field_names, .. } if field_names.is_empty() => Notation::Prefix,
                Variant { field_names, .. } => Notation::Record(field_names.clone()),
            };
            Constructor::new(
                variant.name.clone(),
                variant.fields.len(),
                declaration.name.clone(),
                index,
                notation,
            )
        };
        let constructors = declaration.variants.iter().enumerate().map(constructor).collect();
        let family = Rc::new(Family { declaration, constructors });
        for (index, constructor) in family.constructors.iter().enumerate() {
            self.constructors.define(constructor.name.clone(), (family.clone(), index), origin);
        }
        for field in family.declaration.variants.iter().flat_map(|variant| &variant.field_names) {
            self.fields.define(field.clone(), family.clone(), origin);
        }
        self.types.define(family.declaration.name.clone(), family, origin);
    }

    pub(super) fn forget_loaded(&mut self) {
        self.types.forget_loaded();
        self.constructors.forget_loaded();
        self.fields.forget_loaded();
    }

    /// The user's own, in order.
    pub fn declared(&self) -> impl Iterator<Item = &Rc<Family>> {
        self.types.iter().map(|(_, family)| family)
    }

    pub fn is_declared(&self, type_name: &str) -> bool {
        self.types.get(type_name).is_some()
    }

    pub fn named(&self, type_name: &str) -> Option<Rc<Family>> {
        self.types.get(type_name).cloned().or_else(|| prelude::data_types().types.get(type_name).cloned())
    }

    /// A constructor's type, and its place there. Not for `True`, `()`, `[]`, `:` or tuples.
    pub fn family_of(&self, constructor: &str) -> Option<(Rc<Family>, usize)> {
        let own = self.constructors.get(constructor).cloned();
        own.or_else(|| prelude::data_types().constructors.get(constructor).cloned())
    }

    pub fn constructor(&self, name: &str) -> Option<Rc<Constructor>> {
        if name.starts_with("(,") {
            return Some(Constructor::tuple(name.len() - 1));
        }
        self.family_of(name).map(|(family, index)| family.constructors[index].clone())
    }

    pub fn constructor_names(&self) -> Vec<Name> {
        let standard = prelude::data_types();
        let declared = self.constructors.names().chain(standard.constructors.names()).cloned();
        declared.chain(["True".into(), "False".into()]).collect()
    }

    /// The constructor of a pattern that gives it `arity` arguments.
    pub fn matched(&self, name: &str, arity: usize, span: Span) -> Result<Rc<Constructor>> {
        let constructor = self.known(name, span)?;
        if constructor.arity != arity {
            let message = format!(
                "`{name}` takes {}, but this pattern gives it {arity}",
                counted(constructor.arity, "argument")
            );
            return Err(Diagnostic::error(message).at(span, "in this pattern"));
        }
        Ok(constructor)
    }

    fn known(&self, name: &str, span: Span) -> Result<Rc<Constructor>> {
        self.constructor(name).ok_or_else(|| {
            let report =
                Diagnostic::error(format!("unknown constructor {name}")).at(span, "no `data` declares this");
            report.suggest(name, self.constructor_names())
        })
    }

    /// The patterns of `C { a = p }`, one for each field of `C`.
    pub fn positional(&self, name: &str, fields: &[(Name, Pattern)], span: Span) -> Result<Vec<Pattern>> {
        arrange(&*self.known(name, span)?, fields, span, |_| Pattern::new(PatternKind::Wildcard, span))
    }

    /// `C { a = 1 }` as an application, and `r { a = 1 }` as a `case`.
    pub fn without_record(&self, record: &Expr, fields: &[(Name, Expr)], span: Span) -> Result<Expr> {
        let at = |kind| Expr::new(kind, span);
        let build = |constructor: &Constructor, missing: &dyn Fn(usize) -> Expr| {
            let arguments = arrange(constructor, fields, span, missing)?;
            let head = at(ExprKind::Con(constructor.name.clone()));
            Ok(if arguments.is_empty() { head } else { at(ExprKind::Apply(head, arguments)) })
        };
        if let ExprKind::Con(name) = &*record.kind {
            let message =
                at(ExprKind::Literal(Literal::String(format!("a field of {name} is missing").into())));
            let missing = at(ExprKind::Apply(at(ExprKind::Builtin("error".into())), vec![message]));
            return build(&*self.known(name, span)?, &|_| missing.clone());
        }
        let old = |index: usize| Name::from(format!("field'{index}"));
        let update = |constructor: &Rc<Constructor>| {
            let parts = (0..constructor.arity).map(|index| Pattern::new(PatternKind::Var(old(index)), span));
            let pattern = Pattern::new(PatternKind::Con(constructor.name.clone(), parts.collect()), span);
            Ok(simple_clause(vec![pattern], build(constructor, &|index| at(ExprKind::Var(old(index))))?))
        };
        let has_all = |constructor: &&Rc<Constructor>| {
            fields.iter().all(|(name, _)| constructor.field_index(name).is_some())
        };
        let family = fields.first().and_then(|(name, _)| self.fields.get(name));
        let candidates = family.iter().flat_map(|family| &family.constructors).filter(has_all);
        let clauses = candidates.map(update).collect::<Result<Vec<_>>>()?;
        if clauses.is_empty() {
            return Err(
                Diagnostic::error("no constructor has all of these fields").at(span, "in this update")
            );
        }
        Ok(at(ExprKind::Case(record.clone(), clauses)))
    }
}

fn arrange<T: Clone>(
    constructor: &Constructor,
    given: &[(Name, T)],
    span: Span,
    missing: impl Fn(usize) -> T,
) -> Result<Vec<T>> {
    let mut parts: Vec<T> = (0..constructor.arity).map(missing).collect();
    for (field, part) in given {
        let Some(index) = constructor.field_index(field) else {
            return Err(
                Diagnostic::error(format!("`{}` has no field `{field}`", constructor.name)).at(span, "here")
            );
        };
        parts[index] = part.clone();
    }
    Ok(parts)
}
