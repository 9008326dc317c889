//! What the names of `lambda` mean: the user's definitions, then the prelude, the primitives and the operations.

mod data_types;
mod defaults;
mod equations;
mod groups;
mod instances;
mod own_show;
pub mod prelude;

pub use data_types::DataTypes;
pub use equations::{functions_of, right_side};
pub use groups::{Group, groups, strongly_connected};

use super::primitives::{self, Primitive};
use crate::definitions::{Definitions, Origin};
use crate::effects::user::UserEffect;
use crate::effects::{Operation, Stack};
use instances::{Method, OWN_SHOW, Overloading};
use rustc_hash::{FxHashMap, FxHashSet};
use semlab_syntax::lambda::ast::{Binding, Clause, Declaration, Function, PatternKind, Type};
use semlab_syntax::lambda::{Fixities, parse_type};
use semlab_syntax::{Name, Result, Snippet};
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Library {
    functions: Definitions<Rc<Definition>>,
    signatures: Definitions<Signature>,
    synonyms: Definitions<Rc<Synonym>>,
    data_types: Rc<DataTypes>,
    effects: Definitions<Rc<UserEffect>>,
    fixities: Fixities,
    /// The fixities that a new load starts from.
    typed_fixities: Fixities,
    /// The function that the next equation may add to, and whether it stands in a file.
    open: Option<(Name, bool)>,
    /// The functions of this file that a later equation may still add to.
    unfinished: FxHashSet<Name>,
    /// Each definition of `show`, `==` and the other methods, since one for another type does not replace it.
    method_history: Vec<(Rc<Definition>, Origin)>,
    /// Worked out when first needed, and forgotten at the next declaration.
    overloadings: RefCell<FxHashMap<&'static str, Option<Rc<Overloading>>>>,
}

#[derive(Clone)]
pub struct Definition {
    /// Without sugar.
    pub function: Function,
    /// The equations as the user wrote them. None for a field of a record.
    pub written: Vec<Clause>,
    pub scope: Scope,
}

impl Definition {
    pub fn takes_by_name(&self, parameter: usize) -> bool {
        let pattern = self.function.clauses.first().and_then(|clause| clause.patterns.get(parameter));
        self.scope == Scope::Prelude
            && pattern.is_some_and(|pattern| matches!(*pattern.kind, PatternKind::Lazy(_)))
    }
}

/// Where a name is written. The prelude does not see the user's definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    User,
    Prelude,
}

#[derive(Clone)]
struct Signature {
    declared: Type,
    /// Whether its function has come. If that is defined afresh, the signature goes.
    is_used: bool,
}

pub struct Synonym {
    pub parameters: Vec<Name>,
    pub meaning: Type,
}

#[derive(Clone)]
pub enum Global {
    Function(Rc<Definition>),
    Primitive(&'static Primitive),
    Operation(&'static Operation),
}

impl Library {
    /// For a `Builtin`, resolve in the prelude's scope.
    pub fn resolve(&self, name: &str, scope: Scope, stack: &Stack) -> Result<Option<Global>> {
        if scope == Scope::User {
            if let Some(definition) = self.own(name)? {
                return Ok(Some(Global::Function(definition)));
            }
            if let Some(operation) = stack.operation(name).filter(|operation| stack.takes(operation)) {
                return Ok(Some(Global::Operation(operation)));
            }
        }
        let private_too = scope == Scope::Prelude;
        if let Some(primitive) =
            primitives::named(name).filter(|primitive| private_too || !primitive.is_private)
        {
            return Ok(Some(Global::Primitive(primitive)));
        }
        let function = prelude::definition(name, private_too)?.map(Global::Function);
        Ok(function.or_else(|| stack.operation(name).map(Global::Operation)))
    }

    /// The user's definition, or one that follows from the user's.
    fn own(&self, name: &str) -> Result<Option<Rc<Definition>>> {
        if let Some(overloading) = self.overloading(name)? {
            return Ok(Some(overloading.meaning.clone()));
        }
        match self.functions.get(name) {
            None if name == OWN_SHOW => self.own("show"),
            None => self.by_default(name),
            defined => Ok(defined.cloned()),
        }
    }

    /// The equations behind a name: for a method, those of each instance.
    pub fn definitions_of(&self, name: &str) -> Result<Vec<Rc<Definition>>> {
        Ok(match self.overloading(name)? {
            Some(overloading) => overloading.instances.iter().map(|one| one.definition.clone()).collect(),
            None => Vec::from_iter(self.own(name)?),
        })
    }

    pub fn has_signature(&self, name: &str) -> bool {
        self.signatures.get(name).is_some()
    }

    /// The declared type. Everything but a user's function or operation has one.
    pub fn signature(&self, global: &Global) -> Option<Type> {
        match global {
            Global::Function(definition) if definition.scope == Scope::Prelude => {
                prelude::signature(&definition.function.name)
            }
            Global::Function(definition) => match self.overloading(&definition.function.name).ok()? {
                Some(overloading) => parse_type(Snippet::unplaced(overloading.method.signature)).ok(),
                None => self.signatures.get(&definition.function.name).map(|s| s.declared.clone()),
            },
            Global::Primitive(primitive) => parse_type(Snippet::unplaced(primitive.signature)).ok(),
            Global::Operation(operation) => parse_type(Snippet::unplaced(operation.signature)).ok(),
        }
    }

    /// The user's function of this name.
    pub fn function(&self, name: &str) -> Option<&Rc<Definition>> {
        self.functions.get(name)
    }

    pub fn functions(&self) -> impl Iterator<Item = &Rc<Definition>> {
        self.functions.iter().map(|(_, definition)| definition)
    }

    pub fn data_types(&self) -> &Rc<DataTypes> {
        &self.data_types
    }

    pub fn synonym(&self, name: &str) -> Option<&Rc<Synonym>> {
        self.synonyms.get(name)
    }

    pub fn fixities(&self) -> &Fixities {
        &self.fixities
    }

    pub(super) fn fixities_mut(&mut self) -> &mut Fixities {
        &mut self.fixities
    }

    pub fn effects(&self) -> Vec<Rc<UserEffect>> {
        self.effects.iter().map(|(_, effect)| effect.clone()).collect()
    }

    /// Every function, constructor and operation that a program can name.
    pub fn names(&self) -> Vec<String> {
        let own_operations = self.effects().into_iter().flat_map(|effect| effect.operations.clone());
        let operations = crate::effects::operations().chain(own_operations).map(|operation| operation.name);
        let built_in =
            prelude::names().into_iter().chain(primitives::names()).chain(operations).map(str::to_owned);
        let declared = self.functions.names().cloned().chain(self.data_types.constructor_names());
        built_in.chain(declared.map(|name| name.to_string())).collect()
    }

    /// Gives the names that it defines.
    pub fn declare(&mut self, declaration: Declaration, origin: Origin, in_file: bool) -> Result<Vec<Name>> {
        let open = self.open.take();
        self.overloadings.take();
        Ok(match declaration {
            Declaration::Binding(Binding::Function(function)) => {
                let name = function.name.clone();
                let adds = open == Some((name.clone(), in_file)) || in_file && self.goes_on(&function);
                self.open = open;
                self.add_equations(function, adds, origin, in_file)?;
                self.open = Some((name.clone(), in_file));
                self.unfinished.extend(in_file.then(|| name.clone()));
                vec![name]
            }
            Declaration::Binding(Binding::Signature(names, declared)) => {
                for name in names {
                    self.unfinished.remove(&name);
                    self.signatures.define(
                        name,
                        Signature { declared: declared.clone(), is_used: false },
                        origin,
                    );
                }
                vec![]
            }
            Declaration::Binding(pattern) => {
                for function in functions_of(std::slice::from_ref(&pattern)) {
                    self.add_equations(function, false, origin, in_file)?;
                }
                pattern.names()
            }
            Declaration::Data(data) => {
                for selector in equations::selectors(&data) {
                    self.define(
                        Definition { function: selector, written: vec![], scope: Scope::User },
                        origin,
                    );
                }
                let name = data.name.clone();
                Rc::make_mut(&mut self.data_types).declare(data, &self.fixities, origin);
                vec![name]
            }
            Declaration::Synonym { name, parameters, meaning } => {
                self.synonyms.define(name.clone(), Rc::new(Synonym { parameters, meaning }), origin);
                vec![name]
            }
            Declaration::Fixity(names, fixity) => {
                for name in names {
                    if origin == Origin::Typed {
                        self.typed_fixities.declare(name.clone(), fixity);
                    }
                    self.fixities.declare(name, fixity);
                }
                vec![]
            }
            Declaration::Effect(block) => {
                let effect = UserEffect::new(&block)?;
                self.effects.define(block.name.clone(), Rc::new(effect), origin);
                vec![block.name]
            }
        })
    }

    fn define(&mut self, definition: Definition, origin: Origin) {
        let name = definition.function.name.clone();
        match self.signatures.get_mut(&name) {
            Some(signature) if !signature.is_used => signature.is_used = true,
            _ => self.signatures.remove(&name),
        }
        let definition = Rc::new(definition);
        if Method::named(&name).is_some() {
            self.method_history.push((definition.clone(), origin));
        }
        self.functions.define(name, definition, origin);
    }

    /// After this, an equation starts its function afresh.
    pub(super) fn close(&mut self) {
        self.open = None;
        self.unfinished = FxHashSet::default();
    }

    /// A new file adds nothing to the last function of the one before.
    pub(super) fn close_file(&mut self) {
        self.open.take_if(|(_, in_file)| *in_file);
        self.unfinished = FxHashSet::default();
    }

    /// Drops the definitions of the previous `:load`.
    pub fn forget_loaded(&mut self) {
        self.functions.forget_loaded();
        self.method_history.retain(|(_, origin)| *origin == Origin::Typed);
        self.overloadings.take();
        self.signatures.forget_loaded();
        self.synonyms.forget_loaded();
        self.effects.forget_loaded();
        Rc::make_mut(&mut self.data_types).forget_loaded();
        self.fixities = self.typed_fixities.clone();
        self.close();
    }
}
