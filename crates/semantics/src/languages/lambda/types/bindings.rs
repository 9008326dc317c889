//! Let-polymorphism. The user's definitions are typed as one `let` around the program.

use super::errors::{self, Constraint, Reason};
use super::inference::{Inference, Purpose};
use super::store::{Scheme, Type};
use super::trace::Subject;
use super::written::Declared;
use crate::languages::lambda::library::{Definition, Global, strongly_connected};
use rustc_hash::{FxHashMap, FxHashSet};
use semlab_syntax::lambda::ast::{self, Binding};
use semlab_syntax::{Name, Result, Span};
use std::rc::Rc;

type Signatures<'b> = FxHashMap<&'b Name, &'b ast::Type>;

/// A name of the group in hand.
struct Member {
    /// Its place in the environment.
    entry: usize,
    type_: Type,
    /// Its signature, and the same as a scheme.
    declared: Option<(Declared, Scheme)>,
    span: Span,
}

impl Inference<'_> {
    /// Assumes a type for each definition that `names` lead to.
    pub fn definitions(&mut self, names: impl Iterator<Item = Name>) -> Result<()> {
        let (mut pending, mut seen, mut reached) = (Vec::from_iter(names), FxHashSet::default(), Vec::new());
        while let Some(name) = pending.pop() {
            if !seen.insert(name.clone()) {
                continue;
            }
            for definition in self.library.definitions_of(&name)? {
                pending.extend(self.free_variables.of_clauses(&definition.function.clauses)?);
                reached.extend(self.as_bindings(&definition));
            }
        }
        self.in_groups(&reached, Self::top_level_group)
    }

    /// Its equations, and its signature if it has one.
    pub fn as_bindings(&self, definition: &Rc<Definition>) -> Vec<Binding> {
        let signature = self.library.signature(&Global::Function(definition.clone()));
        let signature =
            signature.map(|type_| Binding::Signature(vec![definition.function.name.clone()], type_));
        signature.into_iter().chain([Binding::Function(definition.function.clone())]).collect()
    }

    /// Assumes a type for each name of a `let` or a `where`.
    pub fn bindings(&mut self, bindings: &[Binding]) -> Result<()> {
        self.in_groups(bindings, Self::group)
    }

    /// A name is polymorphic only outside its own group, so the groups are as small as can be.
    fn in_groups(
        &mut self,
        bindings: &[Binding],
        infer: fn(&mut Self, &[&Binding], &Signatures) -> Result<()>,
    ) -> Result<()> {
        let (mut signatures, mut places) = (Signatures::default(), FxHashMap::default());
        for (place, binding) in bindings.iter().enumerate() {
            places.extend(binding.names().into_iter().map(|name| (name, place)));
            if let Binding::Signature(names, type_) = binding {
                signatures.extend(names.iter().map(|name| (name, type_)));
            }
        }
        let mut uses = Vec::new();
        for binding in bindings {
            let names = self.free_variables.of_binding(binding)?;
            uses.push(names.iter().filter_map(|name| places.get(name).copied()).collect());
        }
        for group in strongly_connected(&uses)? {
            infer(self, &group.into_iter().map(|place| &bindings[place]).collect::<Vec<_>>(), &signatures)?;
        }
        Ok(())
    }

    fn top_level_group(&mut self, group: &[&Binding], signatures: &Signatures) -> Result<()> {
        let was_sound = self.mistakes == 0;
        self.group(group, signatures)?;
        self.sequences_effects = false;
        if was_sound && let Some(mistake) = self.first_mistake.take() {
            let names: Vec<Name> = group.iter().flat_map(|binding| binding.names()).collect();
            self.first_mistake = Some(errors::in_definition(mistake, &names));
        }
        Ok(())
    }

    fn group(&mut self, group: &[&Binding], signatures: &Signatures) -> Result<()> {
        let earlier_mistakes = self.mistakes;
        self.store.level += 1;
        let (mut assumed, mut members) = (Vec::new(), Vec::new());
        for binding in group {
            let first = self.environment.entries.len();
            let Some((type_, span)) = self.assume(binding)? else { continue };
            assumed.push((*binding, type_));
            for entry in first..self.environment.entries.len() {
                members.push(self.member(entry, span, signatures)?);
            }
        }
        for (binding, type_) in assumed {
            self.judge(|| Subject::Definition(binding.clone()), |this| this.right_sides(binding, type_))?;
        }
        for Member { declared, span, .. } in &members {
            declared.iter().for_each(|(declared, _)| self.check_generality(declared, *span));
        }
        self.store.level -= 1;
        // GHC's monomorphism restriction: a local constant is one number, which all its uses print alike.
        let is_constant =
            |binding: &&Binding| !matches!(binding, Binding::Function(function) if function.arity() > 0);
        if self.purpose == Purpose::Printing && self.store.level > 0 && group.iter().all(is_constant) {
            members.iter().try_for_each(|member| self.store.keep_numbers(member.type_))?;
        }

        let is_sound = self.mistakes == earlier_mistakes;
        for Member { entry, type_, declared, .. } in members {
            // An ill-typed definition must not spoil the types of those that use it.
            self.environment.entries[entry].1 = match declared {
                _ if is_sound || self.trace.is_some() => self.store.generalise(type_)?,
                Some((_, scheme)) => scheme,
                None => {
                    let anything = self.store.fresh();
                    Scheme { quantified: vec![anything], body: anything }
                }
            };
        }
        Ok(())
    }

    /// Gives its names the types that they have inside their group.
    fn assume(&mut self, binding: &Binding) -> Result<Option<(Type, Span)>> {
        Ok(match binding {
            Binding::Function(function) => {
                let parameters: Vec<Type> = (0..function.arity()).map(|_| self.store.fresh()).collect();
                let result = self.store.fresh();
                let type_ = self.store.function(&parameters, result, function.span);
                self.assume_variable(&function.name, type_);
                Some((type_, function.span))
            }
            Binding::Pattern(pattern, _) => Some((self.pattern(pattern)?, pattern.span)),
            Binding::Signature(..) => None,
        })
    }

    fn member(&mut self, entry: usize, span: Span, signatures: &Signatures) -> Result<Member> {
        let (name, Scheme { body: type_, .. }) = self.environment.entries[entry].clone();
        let Some(written) = signatures.get(&name) else {
            return Ok(Member { entry, type_, declared: None, span });
        };
        let (declared, scheme) = (self.declared(written)?, self.declared_scheme(written)?);
        self.require(Constraint {
            expected: declared.type_,
            found: type_,
            place: span,
            reason: Reason::Signature,
        })?;
        // With a signature, even a recursive call may be at another type. Printing must see every use, though.
        if declared.is_understood && self.purpose != Purpose::Printing {
            self.environment.entries[entry].1 = scheme.clone();
        }
        Ok(Member { entry, type_, declared: Some((declared, scheme)), span })
    }

    fn right_sides(&mut self, binding: &Binding, type_: Type) -> Result<(&'static str, Type)> {
        match binding {
            Binding::Function(function) => {
                let (mut parameters, mut result) = (Vec::new(), type_);
                while let Some((parameter, rest)) = self.store.as_function(result) {
                    parameters.push(parameter);
                    result = rest;
                }
                function.clauses.iter().try_for_each(|clause| self.clause(clause, &parameters, result))?;
            }
            Binding::Pattern(_, clause) => self.clause(clause, &[], type_)?,
            Binding::Signature(..) => {}
        }
        Ok(("def", type_))
    }
}
