//! Putting applications together as a reader would write them: `a + b`, `[1, 2]`, `(a, b)`, `do { ... }`.

use super::super::term::Style;
use super::{ELLIPSIS, Naming, Walk, node};
use crate::value::Notation;
use semlab_syntax::lambda::ast::{Expr, ExprKind, Literal, PatternKind, Statement};
use semlab_syntax::lexing::is_operator_char;
use std::rc::Rc;

impl Walk<'_> {
    /// The focus must stay a node of its own, so nothing is merged with it.
    fn mergeable<'e>(&self, expr: &'e Expr) -> Option<&'e ExprKind> {
        self.focus.as_ref().is_none_or(|focus| !Rc::ptr_eq(&focus.kind, &expr.kind)).then_some(&*expr.kind)
    }

    pub(super) fn apply(&self, function: Expr, argument: Expr, style: Style) -> Expr {
        if is_ellipsis(&function) && is_ellipsis(&argument) {
            return function;
        }
        let (head, mut arguments) = match self.mergeable(&function) {
            Some(ExprKind::Apply(head, arguments)) => (head.clone(), arguments.clone()),
            _ => (function.clone(), vec![]),
        };
        arguments.push(argument);
        self.sugared(&head, &arguments, style).unwrap_or_else(|| node(ExprKind::Apply(head, arguments)))
    }

    fn sugared(&self, head: &Expr, arguments: &[Expr], style: Style) -> Option<Expr> {
        let (ExprKind::Var(name) | ExprKind::Con(name)) = &*head.kind else { return None };
        let range = |from: &Expr, then: Option<&Expr>, to: Option<&Expr>| {
            let is_built_in = self.picture.library.function(name).is_none();
            is_built_in
                .then(|| node(ExprKind::Range { from: from.clone(), then: then.cloned(), to: to.cloned() }))
        };
        let constructor = self
            .picture
            .library
            .data_types()
            .constructor(name)
            .filter(|known| known.arity == arguments.len());
        let is_infix =
            name.starts_with(is_operator_char) || (style == Style::Infix && self.naming != Naming::Canonical);
        match (&**name, arguments, constructor.as_ref().map(|constructor| &constructor.notation)) {
            (_, _, Some(Notation::Tuple)) => Some(node(ExprKind::Tuple(arguments.to_vec()))),
            (_, _, Some(Notation::Record(fields))) => Some(node(ExprKind::Record(
                head.clone(),
                fields.iter().cloned().zip(arguments.to_vec()).collect(),
            ))),
            (":", [item, rest], _) => Some(self.prepend(vec![item.clone()], rest.clone())),
            (">>=", [action, next], _) if style == Style::Do && self.naming != Naming::Canonical => {
                self.do_block(action, next)
            }
            ("enumFrom", [from], _) => range(from, None, None),
            ("enumFromTo", [from, to], _) => range(from, None, Some(to)),
            ("enumFromThen", [from, then], _) => range(from, Some(then), None),
            ("enumFromThenTo", [from, then, to], _) => range(from, Some(then), Some(to)),
            _ => None,
        }
        .or_else(|| match arguments {
            // One `…` stands for any number of operands.
            [left, right] if is_infix && is_ellipsis(right) && ends_in_ellipsis(left) => Some(left.clone()),
            [left, right] if is_infix => {
                Some(node(ExprKind::Binary(head.clone(), left.clone(), right.clone())))
            }
            _ => None,
        })
    }

    fn do_block(&self, action: &Expr, next: &Expr) -> Option<Expr> {
        let ExprKind::Lambda(patterns, rest) = &*next.kind else { return None };
        let first = match &patterns[..] {
            [pattern] if matches!(*pattern.kind, PatternKind::Wildcard) => Statement::Expr(action.clone()),
            [pattern] => Statement::Bind(pattern.clone(), action.clone()),
            _ => return None,
        };
        Some(node(match &*rest.kind {
            ExprKind::Do(others, last) => ExprKind::Do([&[first], &others[..]].concat(), last.clone()),
            _ => ExprKind::Do(vec![first], rest.clone()),
        }))
    }

    /// `a : b : rest`, as a list or a string if the rest is one.
    pub(super) fn prepend(&self, mut items: Vec<Expr>, rest: Expr) -> Expr {
        let character = |c| node(ExprKind::Literal(Literal::Char(c)));
        match self.mergeable(&rest) {
            _ if items.is_empty() => return rest,
            Some(ExprKind::Con(name)) if &**name == "[]" => {}
            Some(ExprKind::List(more)) => items.extend(more.iter().cloned()),
            Some(ExprKind::Literal(Literal::String(text)))
                if text.is_empty() || items.iter().all(|item| as_char(item).is_some()) =>
            {
                items.extend(text.chars().map(character));
            }
            _ => {
                let cons = |rest, item| node(ExprKind::Binary(node(ExprKind::Con(":".into())), item, rest));
                return items.into_iter().rfold(rest, cons);
            }
        }
        list(items)
    }
}

pub(super) fn list(items: Vec<Expr>) -> Expr {
    node(match items.iter().map(as_char).collect::<Option<String>>() {
        Some(text) => ExprKind::Literal(Literal::String(text.into())),
        None => ExprKind::List(items),
    })
}

fn is_ellipsis(expr: &Expr) -> bool {
    matches!(&*expr.kind, ExprKind::Var(name) if &**name == ELLIPSIS)
}

fn ends_in_ellipsis(expr: &Expr) -> bool {
    is_ellipsis(if let ExprKind::Binary(_, _, right) = &*expr.kind { right } else { expr })
}

fn as_char(expr: &Expr) -> Option<char> {
    if let ExprKind::Literal(Literal::Char(character)) = *expr.kind { Some(character) } else { None }
}
