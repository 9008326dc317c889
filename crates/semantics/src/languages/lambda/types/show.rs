//! Types as text.

use super::store::{Form, Scheme, Store, Type};
use rustc_hash::FxHashMap;
use semlab_syntax::lambda::ast::{self, TypeKind};
use semlab_syntax::lambda::print;
use semlab_syntax::{Name, Role, Span, Text};
use std::rc::Rc;

/// Calls variables `a`, `b`, `c` in the order in which it meets them.
#[derive(Default)]
pub struct Naming {
    names: FxHashMap<Type, Name>,
    next: usize,
}

impl Naming {
    /// With the names that the user chose.
    pub fn keeping(store: &Store, variables: &[(Name, Type)]) -> Naming {
        let names = variables.iter().rev().map(|(name, variable)| (store.resolve(*variable), name.clone()));
        Naming { names: names.collect(), next: 0 }
    }

    /// With all that is known of its variables. An undecided number is `Int`.
    pub fn solved(&mut self, store: &Store, type_: Type) -> Text {
        const MOST_PARTS: usize = 2000;
        print::type_(&self.written(store, type_, &mut { MOST_PARTS }))
    }

    pub fn scheme(&mut self, store: &Store, scheme: &Scheme) -> Text {
        let quantified = scheme.quantified.iter().filter(|variable| !store.is_number(**variable));
        let quantified = Text::join(quantified.map(|variable| self.solved(store, *variable)), " ");
        let body = self.solved(store, scheme.body);
        if quantified.is_empty() {
            body
        } else {
            Text::of(Role::Keyword, "∀").then(quantified).then(". ").then(body)
        }
    }

    fn written(&mut self, store: &Store, type_: Type, room: &mut usize) -> ast::Type {
        let type_ = store.resolve(type_);
        *room = room.saturating_sub(1);
        match store.form(type_) {
            _ if *room == 0 => variable("…".into()),
            Form::Variable { is_number: true, .. } => applied("Int".into(), vec![]),
            Form::Variable { .. } => variable(self.name(type_)),
            Form::Constructor(name, arguments) => applied(
                name.clone(),
                arguments.iter().map(|argument| self.written(store, *argument, room)).collect(),
            ),
        }
    }

    fn name(&mut self, variable: Type) -> Name {
        while !self.names.contains_key(&variable) {
            let (letter, round) = (char::from(b'a' + (self.next % 26) as u8), self.next / 26);
            let name: Name = if round == 0 { letter.to_string() } else { format!("{letter}{round}") }.into();
            self.next += 1;
            if !self.names.values().any(|taken| *taken == name) {
                self.names.insert(variable, name);
            }
        }
        self.names[&variable].clone()
    }
}

pub fn variable(name: Name) -> ast::Type {
    ast::Type { kind: Rc::new(TypeKind::Var(name, vec![])), span: Span::NOWHERE }
}

/// A constructor with its arguments, in the notation that it has.
pub fn applied(name: Name, arguments: Vec<ast::Type>) -> ast::Type {
    let is_char = |element: &ast::Type| matches!(&*element.kind, TypeKind::Con(name, _) if &**name == "Char");
    let kind = match (&*name, &arguments[..]) {
        ("->", [from, to]) => TypeKind::Function(from.clone(), to.clone()),
        ("[]", [element]) if is_char(element) => TypeKind::Con("String".into(), vec![]),
        ("[]", [element]) => TypeKind::List(element.clone()),
        _ if name.starts_with("(,") => TypeKind::Tuple(arguments),
        _ => TypeKind::Con(name, arguments),
    };
    ast::Type { kind: Rc::new(kind), span: Span::NOWHERE }
}
