//! What an `instance` becomes: equations of `show`, `==` or another method that serve one type of the user's,
//! and leave every other type to the built-in meaning.

use super::{Definition, Library, Scope};
use crate::languages::lambda::types;
use semlab_syntax::lambda::ast::*;
use semlab_syntax::lambda::desugar::{self, simple_clause};
use semlab_syntax::{Name, Result, Span};
use std::rc::Rc;

/// The function that puts the text of the user's `show` in place of each part of a value that has one.
pub const WITH_OWN_TEXT: &str = "#shown";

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
    /// Called `show for Value`, which no program can write.
    pub definition: Rc<Definition>,
}

/// A method with its instances.
pub struct Overloading {
    pub method: &'static Method,
    pub instances: Vec<Instance>,
    /// Picks the instance for its argument. That of `show` is [`WITH_OWN_TEXT`].
    pub(super) by_type: Rc<Definition>,
    /// What the method's name stands for.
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
            let Some(type_name) = &type_name else { break };
            let place = instances.iter().position(|instance| instance.type_name == *type_name);
            let place = place.unwrap_or_else(|| {
                let name = format!("{} for {type_name}", method.name).into();
                let function = Function { name, clauses: vec![], span: written.span };
                let definition = Rc::new(Definition { function, written: vec![], scope: Scope::User });
                instances.push(Instance { type_name: type_name.clone(), definition });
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

    /// A copy in which `replace` has had its way with each variable, and [`WITH_OWN_TEXT`] is a plain function.
    pub fn rewritten(&self, replace: desugar::Replace) -> Result<Library> {
        let mut copy = self.clone();
        let mut definitions = Vec::from_iter(self.own(WITH_OWN_TEXT)?);
        for definition in self.functions() {
            definitions.extend(self.own(&definition.function.name)?);
        }
        copy.method_history.clear();
        copy.overloadings.take();
        for definition in definitions {
            let clauses =
                definition.function.clauses.iter().map(|clause| desugar::replacing(clause, replace));
            let function =
                Function { clauses: clauses.collect::<Result<_>>()?, ..definition.function.clone() };
            let rewritten = Rc::new(Definition { function, written: vec![], scope: Scope::User });
            copy.functions.define(definition.function.name.clone(), rewritten, super::Origin::Typed);
        }
        Ok(copy)
    }
}

impl Overloading {
    fn new(method: &'static Method, instances: Vec<Instance>) -> Rc<Overloading> {
        let by_type = match method.name {
            // #shown x | hasType x "T" = verbatim ((show for T) x) | otherwise = mapParts #shown x
            "show" => function(WITH_OWN_TEXT, 1, |x| {
                let as_text = |text| built_in("verbatim", [text]);
                let own = instances.iter().map(|instance| instance.case(method, x, as_text));
                own.chain([always(built_in("mapParts", [variable(WITH_OWN_TEXT), x[0].clone()]))]).collect()
            }),
            // x == y | hasType x "T" = (== for T) x y | otherwise = the built-in (==) x y
            name => function(name, method.arity, |arguments| {
                let own = instances.iter().map(|instance| instance.case(method, arguments, |result| result));
                own.chain([always(built_in(name, arguments.to_vec()))]).collect()
            }),
        };
        let meaning = match method.name {
            // show x = the built-in show (#shown x)
            "show" => function("show", 1, |x| vec![always(built_in("show", [call(WITH_OWN_TEXT, x)]))]),
            _ => by_type.clone(),
        };
        Rc::new(Overloading { method, instances, by_type, meaning })
    }
}

impl Instance {
    fn case(&self, method: &Method, arguments: &[Expr], finish: impl Fn(Expr) -> Expr) -> Guarded {
        let type_name = unplaced(ExprKind::Literal(Literal::String(self.type_name.clone())));
        let test = built_in("hasType", [arguments[method.subject].clone(), type_name]);
        let own = &self.definition.function;
        let result = ExprKind::Let(vec![Binding::Function(own.clone())], call(&own.name, arguments));
        Guarded { guard: vec![Statement::Expr(test)], body: finish(unplaced(result)) }
    }
}

/// Its arguments are evaluated once, although each guard looks at them.
fn function(name: &str, arity: usize, bodies: impl FnOnce(&[Expr]) -> Vec<Guarded>) -> Rc<Definition> {
    let names: Vec<Name> = (0..arity).map(|index| format!("#argument{index}").into()).collect();
    let pattern = |kind| Pattern::new(kind, Span::NOWHERE);
    let patterns =
        names.iter().map(|name| pattern(PatternKind::Strict(pattern(PatternKind::Var(name.clone())))));
    let bodies = bodies(&Vec::from_iter(names.iter().map(|name| variable(name))));
    let clause = Clause { bodies, ..simple_clause(patterns.collect(), variable(name)) };
    let function = Function { name: name.into(), clauses: vec![clause], span: Span::NOWHERE };
    Rc::new(Definition { function, written: vec![], scope: Scope::User })
}

fn always(body: Expr) -> Guarded {
    Guarded { guard: vec![], body }
}

fn built_in(name: &str, arguments: impl Into<Vec<Expr>>) -> Expr {
    unplaced(ExprKind::Apply(unplaced(ExprKind::Builtin(name.into())), arguments.into()))
}

pub fn call(name: &str, arguments: &[Expr]) -> Expr {
    unplaced(ExprKind::Apply(variable(name), arguments.to_vec()))
}

fn variable(name: &str) -> Expr {
    unplaced(ExprKind::Var(name.into()))
}

fn unplaced(kind: ExprKind) -> Expr {
    Expr::new(kind, Span::NOWHERE)
}
