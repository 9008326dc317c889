//! The types of variables, built-in functions and constructors.

use super::errors::{self, Constraint, Reason};
use super::inference::{Inference, Purpose};
use super::store::Type;
use crate::languages::lambda::library::Scope;
use semlab_syntax::{Name, Result, Span};

impl Inference<'_> {
    pub fn assume_variable(&mut self, name: &Name, type_: Type) {
        self.environment.assume(name.clone(), type_);
        if let Some(trace) = &mut self.trace {
            trace.assumed.push((name.clone(), type_));
        }
    }

    pub fn variable(&mut self, name: &Name, span: Span) -> Result<Type> {
        if let Some(scheme) = self.environment.get(name) {
            return self.store.instantiate(scheme, span);
        }
        if &**name == ">>" && self.environment.get(">>=").is_some() {
            return self.then_from_bind(span);
        }
        if !self.signatures.contains_key(name) {
            match self.library.resolve(name, Scope::User, self.stack)? {
                Some(global) => self.signatures.insert(name.clone(), self.library.signature(&global)),
                None if self.purpose == Purpose::Definitions => return Ok(self.store.fresh()),
                None => {
                    return Ok(
                        self.mistake(|this| errors::unbound(name, span, &this.environment, this.library))
                    );
                }
            };
        }
        // An operation of the user's own effect has no signature.
        let Some(signature) = self.signatures.get(name).cloned().flatten() else {
            return Ok(self.store.fresh());
        };
        let type_ = self.built_in_type(&signature, span)?;
        self.note_use(name, type_, span);
        Ok(type_)
    }

    /// The prelude's function, whatever the user has redefined.
    pub fn built_in(&mut self, name: &str, span: Span) -> Result<Type> {
        let global = self.library.resolve(name, Scope::Prelude, self.stack)?;
        match global.and_then(|global| self.library.signature(&global)) {
            Some(signature) => {
                self.built_in_type(&signature, span).inspect(|type_| self.note_use(name, *type_, span))
            }
            None => Ok(self.store.fresh()),
        }
    }

    fn note_use(&mut self, name: &str, type_: Type, span: Span) {
        let (parameter, result) = self.store.as_function(type_).unwrap_or((type_, type_));
        match name {
            "show" | "print" | "out" | "put" | "push" | "throw" => self.shown.push((span, parameter)),
            "read" | "readMaybe" | "readLn" | "reads" => self.shown.push((span, result)),
            "return" | "pure" | ">>=" | ">>" => self.sequences_effects = true,
            _ => {}
        }
    }

    /// m >> n = m >>= λ_. n
    fn then_from_bind(&mut self, span: Span) -> Result<Type> {
        let [first, ignored, second, result] = [(); 4].map(|()| self.store.fresh());
        let next = self.store.function(&[ignored], second, span);
        let expected = self.store.function(&[first, next], result, span);
        let found = self.variable(&">>=".into(), span)?;
        self.require(Constraint { expected, found, place: span, reason: Reason::Sequence })?;
        Ok(self.store.function(&[first, second], result, span))
    }

    pub fn constructor(&mut self, name: &str, span: Span) -> Result<Type> {
        let (fields, whole) = match (self.library.data_types().family_of(name), name) {
            (Some((family, index)), _) => {
                let data = &family.declaration;
                let arguments: Vec<Type> = data.parameters.iter().map(|_| self.store.fresh()).collect();
                (
                    self.field_types(data, index, &arguments)?,
                    self.store.constructor(data.name.clone(), &arguments, span),
                )
            }
            (None, "True" | "False") => (vec![], self.store.constructor("Bool", &[], span)),
            (None, "()") => (vec![], self.store.tuple(&[], span)),
            (None, "[]" | ":") => {
                let element = self.store.fresh();
                let list = self.store.list(element, span);
                (if name == ":" { vec![element, list] } else { vec![] }, list)
            }
            (None, _) if name.starts_with("(,") => {
                let parts: Vec<Type> = (1..name.len()).map(|_| self.store.fresh()).collect();
                (parts.clone(), self.store.tuple(&parts, span))
            }
            (None, _) if self.purpose == Purpose::Definitions => (vec![], self.store.fresh()),
            (None, _) => (vec![], self.mistake(|this| errors::unknown_constructor(name, span, this.library))),
        };
        Ok(self.store.function(&fields, whole, span))
    }
}
