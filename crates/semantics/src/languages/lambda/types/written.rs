//! Types as they are written, in signatures and `data` declarations.
//!
//! A part that makes no sense here, such as `m a` or a type from a library, is a hole that fits anything.

use super::errors;
use super::inference::Inference;
use super::store::{Scheme, Type};
use semlab_syntax::lambda::ast::{self, DataType, TypeKind};
use semlab_syntax::{Name, Result, Span};

/// A user's signature.
pub struct Declared {
    pub type_: Type,
    variables: Vec<(Name, Type)>,
    /// Whether it has no hole.
    pub is_understood: bool,
    span: Span,
}

/// How to read one written type.
#[derive(Default)]
struct Reading {
    variables: Vec<(Name, Type)>,
    /// For a built-in name, the place of its use. Its `n`, `n1` and `n2` are numbers, and it sees no synonym.
    built_in: Option<Span>,
    /// Those being expanded. One that comes up inside itself is a hole.
    synonyms: Vec<Name>,
    has_hole: bool,
}

impl Inference<'_> {
    pub fn declared(&mut self, written: &ast::Type) -> Result<Declared> {
        let mut reading = Reading::default();
        let type_ = self.read(written, &[], &mut reading)?;
        Ok(Declared {
            type_,
            variables: reading.variables,
            is_understood: !reading.has_hole,
            span: written.span,
        })
    }

    pub fn declared_scheme(&mut self, written: &ast::Type) -> Result<Scheme> {
        self.store.level += 1;
        let declared = self.declared(written);
        self.store.level -= 1;
        self.store.generalise(declared?.type_)
    }

    pub fn built_in_type(&mut self, signature: &ast::Type, place: Span) -> Result<Type> {
        self.read(signature, &[], &mut Reading { built_in: Some(place), ..Reading::default() })
    }

    /// Of one variant, where the type has these arguments.
    pub fn field_types(&mut self, data: &DataType, variant: usize, arguments: &[Type]) -> Result<Vec<Type>> {
        let variables = data.parameters.iter().cloned().zip(arguments.iter().copied()).collect();
        let mut reading = Reading { variables, ..Reading::default() };
        data.variants[variant].fields.iter().map(|field| self.read(field, &[], &mut reading)).collect()
    }

    /// The variables of a signature must still be distinct variables. One may have become a number, since a
    /// context such as `Integral a =>` is not kept.
    pub fn check_generality(&mut self, declared: &Declared, definition: Span) {
        let is_too_general = |(index, (_, variable)): &(usize, &(Name, Type))| {
            let is_same =
                |(_, earlier): &(Name, Type)| self.store.resolve(*earlier) == self.store.resolve(*variable);
            !self.store.is_number(*variable)
                && (self.store.name(*variable).is_some() || declared.variables[..*index].iter().any(is_same))
        };
        if let Some((index, _)) = declared.variables.iter().enumerate().find(is_too_general) {
            self.mistake(|this| {
                errors::too_general(&this.store, &declared.variables, index, declared.span, definition)
            });
        }
    }

    /// `more` are further arguments, for the right side of `type Parser = StateT String Maybe`.
    fn read(&mut self, written: &ast::Type, more: &[Type], reading: &mut Reading) -> Result<Type> {
        self.store.spend()?;
        let origin = reading.built_in.unwrap_or(written.span);
        let mut all = |this: &mut Self, parts: &[ast::Type]| {
            parts.iter().map(|part| this.read(part, &[], reading)).collect::<Result<Vec<_>>>()
        };
        Ok(match &*written.kind {
            TypeKind::Var(name, arguments) if arguments.is_empty() => self.type_variable(name, reading),
            TypeKind::Var(..) => self.hole(reading),
            TypeKind::Con(name, arguments) => {
                let arguments = [&all(self, arguments)?, more].concat();
                self.named_type(name, &arguments, origin, reading)?
            }
            TypeKind::Function(from, to) => {
                let parts = all(self, &[from.clone(), to.clone()])?;
                self.store.constructor("->", &parts, origin)
            }
            TypeKind::List(element) => {
                let element = self.read(element, &[], reading)?;
                self.store.list(element, origin)
            }
            TypeKind::Tuple(parts) => {
                let parts = all(self, parts)?;
                self.store.tuple(&parts, origin)
            }
        })
    }

    fn type_variable(&mut self, name: &Name, reading: &mut Reading) -> Type {
        if let Some((_, known)) = reading.variables.iter().find(|(known, _)| known == name) {
            return *known;
        }
        let variable = match reading.built_in {
            Some(place) if matches!(&**name, "n" | "n1" | "n2") => self.store.number(place),
            _ => self.store.fresh(),
        };
        reading.variables.push((name.clone(), variable));
        variable
    }

    fn named_type(
        &mut self,
        name: &Name,
        arguments: &[Type],
        origin: Span,
        reading: &mut Reading,
    ) -> Result<Type> {
        if let Some(synonym) = self.library.synonym(name).filter(|_| reading.built_in.is_none()) {
            let split = arguments.split_at_checked(synonym.parameters.len());
            let Some((own, more)) = split.filter(|_| !reading.synonyms.contains(name)) else {
                return Ok(self.hole(reading));
            };
            let inner = synonym.parameters.iter().cloned().zip(own.iter().copied()).collect();
            let outer = std::mem::replace(&mut reading.variables, inner);
            reading.synonyms.push(name.clone());
            let meaning = self.read(&synonym.meaning, more, reading);
            reading.synonyms.pop();
            reading.variables = outer;
            return meaning;
        }
        let declared_arity =
            self.library.data_types().named(name).map(|family| family.declaration.parameters.len());
        let is_tuple = name.starts_with("(,") && name.len() == arguments.len() + 1;
        Ok(match (&**name, arguments) {
            _ if declared_arity == Some(arguments.len()) || is_tuple => {
                self.store.constructor(name.clone(), arguments, origin)
            }
            ("Bool" | "Char" | "()", []) | ("[]", [_]) | ("->", [_, _]) => {
                self.store.constructor(name.clone(), arguments, origin)
            }
            (
                "Int" | "Integer" | "Natural" | "Int32" | "Int64" | "Word" | "Word8" | "Word32" | "Word64",
                [],
            ) => self.store.constructor("Int", &[], origin),
            ("Float" | "Double", []) => self.store.constructor("Float", &[], origin),
            ("String", []) => self.store.string(origin),
            ("IO", [result]) => *result,
            _ => self.hole(reading),
        })
    }

    fn hole(&mut self, reading: &mut Reading) -> Type {
        reading.has_hole = true;
        self.store.fresh()
    }
}
