//! What `:env` and `:info` say.

use super::library::{Definition, Global, Library, Scope, prelude};
use crate::context::Context;
use semlab_syntax::diagnostic::listed;
use semlab_syntax::lambda::ast::{Associativity, Binding, Function};
use semlab_syntax::lambda::print;
use semlab_syntax::lexing::is_operator_char;
use semlab_syntax::{Role, Text};
use std::rc::Rc;

pub fn definitions(library: &Library) -> Vec<Text> {
    let data_types = library.data_types().declared().map(|family| print::data_type(&family.declaration));
    let functions = library.functions().flat_map(|definition| equations(&definition.function.name, library));
    let effects = library.effects().into_iter().flat_map(|effect| {
        let heading =
            Text::of(Role::Keyword, "effect ").with(Role::Name, &effect.name).with(Role::Keyword, " where");
        let lines = effect.equations.iter().flat_map(|binding| print::binding(binding, library.fixities()));
        [heading].into_iter().chain(lines.map(|line| Text::from("  ").then(line))).collect::<Vec<_>>()
    });
    data_types.chain(functions).chain(effects).collect()
}

fn equations(name: &str, library: &Library) -> Vec<Text> {
    let lines = |definition: Rc<Definition>| {
        let written = Function {
            name: name.into(),
            clauses: definition.written.clone(),
            span: definition.function.span,
        };
        print::binding(&Binding::Function(written), library.fixities())
    };
    library.definitions_of(name).into_iter().flatten().flat_map(lines).collect()
}

pub fn name(name: &str, context: &Context) -> Option<Vec<Text>> {
    let (library, name) = (&*context.library, name.trim_matches(['(', ')', '`']));
    let types = library.data_types();
    if let Some(family) = types.named(name).or_else(|| types.family_of(name).map(|(family, _)| family)) {
        return Some(vec![print::data_type(&family.declaration)]);
    }
    if let Some(synonym) = library.synonym(name) {
        let head = [name].into_iter().chain(synonym.parameters.iter().map(|parameter| &**parameter));
        let head =
            Text::of(Role::Keyword, "type ").with(Role::Constructor, head.collect::<Vec<_>>().join(" "));
        return Some(vec![head.with(Role::Operator, " = ").then(print::type_(&synonym.meaning))]);
    }
    let global = library.resolve(name, Scope::User, &context.stack).ok()??;
    let signature = library
        .signature(&global)
        .map(|declared| print::name(name).with(Role::Operator, " :: ").then(print::type_(&declared)));
    let comment = |text: String| vec![Text::of(Role::Comment, format!("-- {text}"))];
    let meaning = match &global {
        Global::Function(definition) if definition.scope == Scope::Prelude => prelude::source(name)
            .into_iter()
            .flat_map(|(_, equations)| equations.lines().map(Text::from))
            .collect(),
        Global::Function(_) => match equations(name, library) {
            none if none.is_empty() => comment("a field of a record".to_owned()),
            lines => lines,
        },
        Global::Primitive(_) => comment("built in".to_owned()),
        Global::Operation(operation) => comment(format!(
            "`{}` is an operation of {}",
            operation.usage(),
            listed(&context.stack.effects_with(name), "and")
        )),
    };
    Some(signature.into_iter().chain(meaning).chain(fixity(name, library)).collect())
}

fn fixity(name: &str, library: &Library) -> Option<Text> {
    let fixity = library.fixities().get(name);
    let keyword = match fixity.associativity {
        Associativity::Left => "infixl",
        Associativity::Right => "infixr",
        Associativity::None => "infix",
    };
    name.starts_with(is_operator_char)
        .then(|| Text::of(Role::Keyword, keyword).with(Role::Plain, format!(" {} {name}", fixity.precedence)))
}
