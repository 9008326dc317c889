//! With a `show` of the user's, `print` and the result of a program use it too, at any depth of a value.

use super::Library;
use super::instances::{WITH_OWN_TEXT, call};
use crate::computation::TICK;
use crate::effects::Stack;
use crate::languages::lambda::types::Annotations;
use semlab_syntax::lambda::ast::{Expr, ExprKind, Pattern, PatternKind};
use semlab_syntax::lambda::desugar::{self, simple_clause};
use semlab_syntax::{Result, Span};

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
        if self.overloading("show")?.is_none() || stack.takes(&TICK) {
            return Ok(None);
        }
        // print = λx. print (#shown x)
        let replace = |variable: &Expr| {
            let at = |kind| Expr::new(kind, variable.span);
            let shower = match &*variable.kind {
                _ if !annotations.shows_at(variable.span) => return None,
                ExprKind::Var(name) if &**name == "show" => at(ExprKind::Builtin(name.clone())),
                ExprKind::Var(name) if &**name == "print" => variable.clone(),
                _ => return None,
            };
            let parameter = Pattern::new(PatternKind::Var("#value".into()), Span::NOWHERE);
            let value = call(WITH_OWN_TEXT, &[at(ExprKind::Var("#value".into()))]);
            Some(at(ExprKind::Lambda(vec![parameter], at(ExprKind::Apply(shower, vec![value])))))
        };
        let whole = desugar::replacing(&simple_clause(vec![], program.clone()), &replace)?;
        let shown = call(WITH_OWN_TEXT, &[super::right_side(&whole)]);
        Ok(Some((Expr { span: program.span, ..shown }, self.rewritten(&replace)?)))
    }
}
