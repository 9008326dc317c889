//! With a `show` of the user's, `print` and the result of a program use it too, at any depth of a value.

use super::{Definition, Library, Scope};
use crate::computation::TICK;
use crate::definitions::Origin;
use crate::effects::Stack;
use crate::languages::lambda::types::Annotations;
use semlab_syntax::lambda::ast::{Expr, ExprKind, Function, Pattern, PatternKind};
use semlab_syntax::lambda::desugar::{self, Replace, simple_clause};
use semlab_syntax::{Result, Span};
use std::rc::Rc;

impl Library {
    /// The program and the library to run in place of these, if they differ. `program` has no sugar.
    ///
    /// Each `show` and `print` stays at its place, where `annotations` know its type. Where calls are counted
    /// nothing is changed, since the count must be the program's own.
    pub fn using_own_show(
        &self,
        program: &Expr,
        annotations: &Annotations,
        stack: &Stack,
    ) -> Result<Option<(Expr, Library)>> {
        let Some(show) = self.overloading("show")?.filter(|_| !stack.takes(&TICK)) else { return Ok(None) };
        // print = λx. print (withOwnText types show x)
        let replace = |variable: &Expr| {
            let at = |kind| Expr::new(kind, variable.span);
            let shower = match &*variable.kind {
                _ if !annotations.shows_at(variable.span) => return None,
                ExprKind::Var(name) if &**name == "show" => at(ExprKind::Builtin(name.clone())),
                ExprKind::Var(name) if &**name == "print" => variable.clone(),
                _ => return None,
            };
            let parameter = Pattern::new(PatternKind::Var("#value".into()), Span::NOWHERE);
            let value = show.with_own_text(at(ExprKind::Var("#value".into())));
            Some(at(ExprKind::Lambda(vec![parameter], at(ExprKind::Apply(shower, vec![value])))))
        };
        let whole = desugar::replacing(&simple_clause(vec![], program.clone()), &replace)?;
        let shown = show.with_own_text(super::right_side(&whole));
        Ok(Some((Expr { span: program.span, ..shown }, self.rewritten(&replace)?)))
    }

    /// A copy with `replace` applied all through, in which each method is a plain function.
    fn rewritten(&self, replace: Replace) -> Result<Library> {
        let mut copy = Library { method_history: vec![], overloadings: Default::default(), ..self.clone() };
        for name in self.functions.names() {
            let Some(definition) = self.own(name)? else { continue };
            let clauses =
                definition.function.clauses.iter().map(|clause| desugar::replacing(clause, replace));
            let function = Function {
                name: name.clone(),
                clauses: clauses.collect::<Result<_>>()?,
                span: definition.function.span,
            };
            let rewritten = Definition { function, written: vec![], scope: Scope::User };
            copy.functions.define(name.clone(), Rc::new(rewritten), Origin::Typed);
        }
        Ok(copy)
    }
}
