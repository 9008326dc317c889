//! What an `instance` becomes: equations of `show`, `==` or another method that serve one type of the user's,
//! and leave every other type to the built-in meaning.

use super::{Definition, Library, Scope};
use crate::languages::lambda::types;
use semlab_syntax::lambda::ast::*;

use semlab_syntax::{Name, Result, Span};
use std::rc::Rc;

/// The user's `show`, by a name that no local variable can hide.
pub const OWN_SHOW: &str = "#show";

pub struct Method {
    pub name: &'static str,
    pub signature: &'static str,
    arity: usize,
    /// The parameter whose type picks the equations.
    subject: usize,
}

static METHODS: [Method; 16] = {
    const fn method(name: &'static str, signature: &'static str, arity: usize) -> Method {
        Method { name, signature, arity, subject: 0 }
    }
    [
        method("show", "a -> String", 1),
        method("==", "a -> a -> Bool", 2),
        method("/=", "a -> a -> Bool", 2),
        method("<", "a -> a -> Bool", 2),
        method("<=", "a -> a -> Bool", 2),
        method(">", "a -> a -> Bool", 2),
        method(">=", "a -> a -> Bool", 2),
        method("compare", "a -> a -> Ordering", 2),
        method("+", "a -> a -> a", 2),
        method("-", "a -> a -> a", 2),
        method("*", "a -> a -> a", 2),
        method("<>", "a -> a -> a", 2),
        method("negate", "a -> a", 1),
        method("abs", "a -> a", 1),
        method("signum", "a -> a", 1),
        Method { name: "fmap", signature: "(a -> b) -> c -> d", arity: 2, subject: 1 },
    ]
};

impl Method {
    pub fn named(name: &str) -> Option<&'static Method> {
        METHODS.iter().find(|method| method.name == name)
    }
}

pub struct Instance {
    type_name: Name,
    /// Then its constructor, as a pattern, fits any value.
    is_newtype: bool,
    /// Called `show for Value`, which no program can write.
    pub definition: Rc<Definition>,
}

/// A method with its instances.
pub struct Overloading {
    pub method: &'static Method,
    pub instances: Vec<Instance>,
    /// The equations of each instance, and a last one for the built-in meaning.
    pub(super) meaning: Rc<Definition>,
}

impl Library {
    /// `None` if the user has left `name` alone, or has redefined it for all types.
    pub fn overloading(&self, name: &str) -> Result<Option<Rc<Overloading>>> {
        let Some(method) = Method::named(name).filter(|_| self.functions.get(name).is_some()) else {
            return Ok(None);
        };
        if let Some(known) = self.overloadings.borrow().get(method.name) {
            return Ok(known.clone());
        }
        // Finding the types of the equations meets the method again, and needs only its signature.
        self.overloadings.borrow_mut().insert(method.name, Some(Overloading::new(method, vec![])));
        let instances = self.instances(method);
        self.overloadings.borrow_mut().remove(method.name);
        let found = Some(instances?).filter(|all| !all.is_empty()).map(|all| Overloading::new(method, all));
        self.overloadings.borrow_mut().insert(method.name, found.clone());
        Ok(found)
    }

    /// The latest for each type, as far back as the last definition that is for all types.
    fn instances(&self, method: &Method) -> Result<Vec<Instance>> {
        let mut instances: Vec<Instance> = Vec::new();
        let history = self.method_history.iter().rev().map(|(definition, _)| definition);
        for definition in history.filter(|definition| *definition.function.name == *method.name) {
            let mut found = self.by_type(method, definition)?;
            if found.is_empty() {
                break;
            }
            found.retain(|old| instances.iter().all(|new| new.type_name != old.type_name));
            instances.splice(..0, found);
        }
        Ok(instances)
    }

    /// An equation that fits any type, such as `_ == _ = False`, goes with the one before it.
    fn by_type(&self, method: &Method, definition: &Definition) -> Result<Vec<Instance>> {
        let mut instances: Vec<Instance> = Vec::new();
        let mut type_name = None;
        for (clause, written) in definition.function.clauses.iter().zip(&definition.written) {
            type_name = self.subject_type(method, clause)?.or(type_name);
            let Some(type_name) = type_name.as_ref().filter(|_| clause.patterns.len() <= method.arity) else {
                break;
            };
            let place = instances.iter().position(|instance| instance.type_name == *type_name);
            let place = place.unwrap_or_else(|| {
                let name = format!("{} for {type_name}", method.name).into();
                let function = Function { name, clauses: vec![], span: written.span };
                let definition = Rc::new(Definition { function, written: vec![], scope: Scope::User });
                let is_newtype =
                    self.data_types.named(type_name).is_some_and(|family| family.declaration.is_newtype);
                instances.push(Instance { type_name: type_name.clone(), is_newtype, definition });
                instances.len() - 1
            });
            let instance = Rc::make_mut(&mut instances[place].definition);
            instance.function.clauses.push(clause.clone());
            instance.written.push(written.clone());
        }
        Ok(instances)
    }

    fn subject_type(&self, method: &Method, clause: &Clause) -> Result<Option<Name>> {
        let type_name = match clause.patterns.get(method.subject).map(|pattern| &*pattern.kind) {
            Some(PatternKind::Con(name, _)) => {
                self.data_types.family_of(name).map(|(family, _)| family.declaration.name.clone())
            }
            _ => types::parameter_type(clause, method.subject, self)?,
        };
        Ok(type_name.filter(|name| self.data_types.is_declared(name)))
    }
}

impl Overloading {
    fn new(method: &'static Method, instances: Vec<Instance>) -> Rc<Overloading> {
        let arguments: Vec<Expr> = parameters(method).map(|name| unplaced(ExprKind::Var(name))).collect();
        let otherwise = match method.name {
            "show" => built_in("showWith", [type_names(&instances), variable("show"), arguments[0].clone()]),
            name => built_in(name, arguments.clone()),
        };
        let own = instances.iter().flat_map(|instance| instance.equations(method, &arguments));
        let clauses = own.chain([equation(method, vec![], otherwise)]).collect();
        let function = Function { name: method.name.into(), clauses, span: Span::NOWHERE };
        let meaning = Rc::new(Definition { function, written: vec![], scope: Scope::User });
        Rc::new(Overloading { method, instances, meaning })
    }

    /// For `show`: `value` with the user's text in place of each part that has one.
    pub(super) fn with_own_text(&self, value: Expr) -> Expr {
        built_in("withOwnText", [type_names(&self.instances), variable(OWN_SHOW), value])
    }
}

impl Instance {
    /// Equations that no other type can match.
    fn equations(&self, method: &Method, arguments: &[Expr]) -> Vec<Clause> {
        let own = &self.definition.function;
        let names_constructor = |clause: &Clause| {
            clause.patterns.len() == method.arity
                && matches!(
                    *clause.patterns[method.subject].kind,
                    PatternKind::Con(..) | PatternKind::Record(..)
                )
        };
        if !self.is_newtype && own.clauses.iter().all(names_constructor) {
            return own.clauses.clone();
        }
        // x == y | hasType x "T" = let the equations in (== for T) x y
        let test = built_in("hasType", [arguments[method.subject].clone(), string(&self.type_name)]);
        let call = unplaced(ExprKind::Apply(variable(&own.name), arguments.to_vec()));
        let body = unplaced(ExprKind::Let(vec![Binding::Function(own.clone())], call));
        vec![equation(method, vec![Statement::Expr(test)], body)]
    }
}

fn parameters(method: &Method) -> impl Iterator<Item = Name> {
    (0..method.arity).map(|index| format!("#argument{index}").into())
}

fn equation(method: &Method, guard: Vec<Statement>, body: Expr) -> Clause {
    let patterns = parameters(method).map(|name| Pattern::new(PatternKind::Var(name), Span::NOWHERE));
    Clause {
        patterns: patterns.collect(),
        bodies: vec![Guarded { guard, body }],
        locals: vec![],
        span: Span::NOWHERE,
    }
}

fn type_names(instances: &[Instance]) -> Expr {
    unplaced(ExprKind::List(instances.iter().map(|instance| string(&instance.type_name)).collect()))
}

fn string(text: &Name) -> Expr {
    unplaced(ExprKind::Literal(Literal::String(text.clone())))
}

fn built_in(name: &str, arguments: impl Into<Vec<Expr>>) -> Expr {
    unplaced(ExprKind::Apply(unplaced(ExprKind::Builtin(name.into())), arguments.into()))
}

fn variable(name: &str) -> Expr {
    unplaced(ExprKind::Var(name.into()))
}

fn unplaced(kind: ExprKind) -> Expr {
    Expr::new(kind, Span::NOWHERE)
}
