//! Types, and the solution of equations between them.
//!
//! A variable is solved by pointing it at its value, so no substitution is ever applied. Its level is the depth of
//! the outermost `let` that can see it, which tells what to generalise with no search of the environment.

use super::errors;
use rustc_hash::FxHashMap;
use semlab_syntax::{Name, Result, Span, limits};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(usize);

#[derive(Clone)]
pub enum Form {
    Variable {
        level: u32,
        is_number: bool,
    },
    /// `->`, `[]` and `(,)` are constructors like any other.
    Constructor(Name, Rc<[Type]>),
}

struct Node {
    form: Form,
    solution: Option<Type>,
    /// The text that it came from, for an error to point at.
    origin: Span,
    /// The last walk that came by. Types share their parts, and a walk takes each once.
    visit: usize,
}

/// `∀ quantified. body`
#[derive(Clone)]
pub struct Scheme {
    pub quantified: Vec<Type>,
    pub body: Type,
}

impl From<Type> for Scheme {
    fn from(body: Type) -> Self {
        Scheme { quantified: vec![], body }
    }
}

/// The innermost parts of two types that cannot be made equal.
#[derive(Clone, Copy)]
pub enum Conflict {
    Clash { expected: Type, found: Type },
    Infinite { variable: Type, within: Type },
}

#[derive(Default)]
pub struct Store {
    nodes: Vec<Node>,
    /// The depth of `let`s at which new variables are made.
    pub level: u32,
    /// The steps left. A type can be exponentially larger than its program.
    pub fuel: usize,
    walks: usize,
    /// What stands for a quantified variable at each use of its definition.
    uses: FxHashMap<Type, Vec<Type>>,
}

impl Store {
    fn add(&mut self, form: Form, origin: Span) -> Type {
        self.nodes.push(Node { form, solution: None, origin, visit: 0 });
        Type(self.nodes.len() - 1)
    }

    pub fn fresh(&mut self) -> Type {
        self.add(Form::Variable { level: self.level, is_number: false }, Span::NOWHERE)
    }

    /// A variable that can only become `Int` or `Float`.
    pub fn number(&mut self, origin: Span) -> Type {
        self.add(Form::Variable { level: self.level, is_number: true }, origin)
    }

    pub fn constructor(&mut self, name: impl Into<Name>, arguments: &[Type], origin: Span) -> Type {
        self.add(Form::Constructor(name.into(), arguments.into()), origin)
    }

    pub fn function(&mut self, parameters: &[Type], result: Type, origin: Span) -> Type {
        parameters
            .iter()
            .rfold(result, |result, parameter| self.constructor("->", &[*parameter, result], origin))
    }

    pub fn list(&mut self, element: Type, origin: Span) -> Type {
        self.constructor("[]", &[element], origin)
    }

    pub fn string(&mut self, origin: Span) -> Type {
        let character = self.constructor("Char", &[], origin);
        self.list(character, origin)
    }

    pub fn tuple(&mut self, parts: &[Type], origin: Span) -> Type {
        self.constructor(format!("({})", ",".repeat(parts.len().saturating_sub(1))), parts, origin)
    }

    /// What it was made as, whatever has been learnt since.
    pub fn form(&self, type_: Type) -> &Form {
        &self.nodes[type_.0].form
    }

    pub fn origin(&self, type_: Type) -> Span {
        self.nodes[type_.0].origin
    }

    /// A constructor, or a variable that is still unsolved.
    pub fn resolve(&self, mut type_: Type) -> Type {
        while let Some(solution) = self.nodes[type_.0].solution {
            type_ = solution;
        }
        type_
    }

    /// `resolve`, leaving a short cut for the next time.
    fn shorten(&mut self, mut type_: Type) -> Type {
        let end = self.resolve(type_);
        while type_ != end {
            type_ = self.nodes[type_.0].solution.replace(end).unwrap_or(end);
        }
        end
    }

    pub fn as_function(&self, type_: Type) -> Option<(Type, Type)> {
        match self.form(type_) {
            Form::Constructor(name, parts) if &**name == "->" && parts.len() == 2 => {
                Some((parts[0], parts[1]))
            }
            _ => None,
        }
    }

    /// Its outermost constructor, as far as it is solved.
    pub fn name(&self, type_: Type) -> Option<&str> {
        if let Form::Constructor(name, _) = self.form(self.resolve(type_)) { Some(name) } else { None }
    }

    pub fn is_number(&self, type_: Type) -> bool {
        matches!(self.form(self.resolve(type_)), Form::Variable { is_number: true, .. })
            || matches!(self.name(type_), Some("Int" | "Float"))
    }

    pub fn spend(&mut self) -> Result<()> {
        self.fuel = self.fuel.checked_sub(1).ok_or_else(errors::too_large)?;
        limits::poll()
    }

    /// Makes the two equal, as far as they can be.
    pub fn unify(&mut self, expected: Type, found: Type) -> Result<Option<Conflict>> {
        self.spend()?;
        let (expected, found) = (self.shorten(expected), self.shorten(found));
        match (self.form(expected).clone(), self.form(found).clone()) {
            _ if expected == found => Ok(None),
            (Form::Variable { level, is_number: false }, _) => self.solve(expected, level, found),
            (_, Form::Variable { level, is_number: false }) => self.solve(found, level, expected),
            (Form::Variable { level, .. }, Form::Constructor(..)) if self.is_number(found) => {
                self.solve(expected, level, found)
            }
            (_, Form::Variable { level, .. }) if self.is_number(expected) => {
                self.solve(found, level, expected)
            }
            (Form::Constructor(this, these), Form::Constructor(that, those))
                if this == that && these.len() == those.len() =>
            {
                for (this, that) in these.iter().zip(those.iter()) {
                    if let Some(conflict) = self.unify(*this, *that)? {
                        return Ok(Some(conflict));
                    }
                }
                Ok(None)
            }
            _ => Ok(Some(Conflict::Clash { expected, found })),
        }
    }

    fn solve(&mut self, variable: Type, level: u32, value: Type) -> Result<Option<Conflict>> {
        let inside = self.variables(value)?;
        if inside.contains(&variable) {
            return Ok(Some(Conflict::Infinite { variable, within: value }));
        }
        // Whatever could see the variable can now see these.
        for other in inside {
            if let Form::Variable { level: deeper, .. } = &mut self.nodes[other.0].form {
                *deeper = level.min(*deeper);
            }
        }
        self.nodes[variable.0].solution = Some(value);
        Ok(None)
    }

    /// Those that are unsolved, from left to right.
    fn variables(&mut self, type_: Type) -> Result<Vec<Type>> {
        self.walks += 1;
        let (mut variables, mut pending) = (Vec::new(), vec![type_]);
        while let Some(part) = pending.pop() {
            self.spend()?;
            let part = self.shorten(part);
            if std::mem::replace(&mut self.nodes[part.0].visit, self.walks) != self.walks {
                match self.form(part) {
                    Form::Variable { .. } => variables.push(part),
                    Form::Constructor(_, arguments) => pending.extend(arguments.iter().rev()),
                }
            }
        }
        Ok(variables)
    }

    /// Quantifies the variables that nothing at the current level can see.
    pub fn generalise(&mut self, body: Type) -> Result<Scheme> {
        let mut quantified = self.variables(body)?;
        quantified.retain(
            |variable| matches!(self.form(*variable), Form::Variable { level, .. } if *level > self.level),
        );
        Ok(Scheme { quantified, body })
    }

    /// Keeps the undecided numbers of a type from being quantified.
    pub fn keep_numbers(&mut self, type_: Type) -> Result<()> {
        for variable in self.variables(type_)? {
            if let Form::Variable { level, is_number: true } = &mut self.nodes[variable.0].form {
                *level = self.level.min(*level);
            }
        }
        Ok(())
    }

    pub fn uses(&self, variable: Type) -> &[Type] {
        self.uses.get(&variable).map_or(&[], Vec::as_slice)
    }

    pub fn instantiate(&mut self, scheme: &Scheme, place: Span) -> Result<Type> {
        if scheme.quantified.is_empty() {
            return Ok(scheme.body);
        }
        let mut copies = FxHashMap::default();
        for &variable in &scheme.quantified {
            let copy = if self.is_number(variable) { self.number(place) } else { self.fresh() };
            copies.insert(variable, copy);
            self.uses.entry(variable).or_default().push(copy);
        }
        self.copy(scheme.body, &mut copies)
    }

    fn copy(&mut self, type_: Type, copies: &mut FxHashMap<Type, Type>) -> Result<Type> {
        self.spend()?;
        let type_ = self.shorten(type_);
        if let Some(copy) = copies.get(&type_) {
            return Ok(*copy);
        }
        let Form::Constructor(name, arguments) = self.form(type_).clone() else { return Ok(type_) };
        let arguments =
            arguments.iter().map(|argument| self.copy(*argument, copies)).collect::<Result<_>>()?;
        let copy = self.add(Form::Constructor(name, arguments), self.origin(type_));
        copies.insert(type_, copy);
        Ok(copy)
    }
}
