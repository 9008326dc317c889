//! The prelude, read a function at a time so that it costs start-up nothing.

use super::{DataTypes, Definition, Scope};
use crate::definitions::Origin;
use rustc_hash::FxHashMap;
use semlab_syntax::lambda::ast::{Binding, DataType, Declaration, Entry, Function, Type, TypeKind, Variant};
use semlab_syntax::lambda::{Fixities, desugar, parse_entry, parse_type, split};
use semlab_syntax::{Diagnostic, Result, Snippet, Span};
use std::cell::{LazyCell, OnceCell};
use std::rc::Rc;

const SOURCE: &str = include_str!("prelude.hs");
const PRIVATE_PART: &str = "-- Private";

struct Item {
    signature: &'static str,
    equations: &'static str,
    is_private: bool,
    definition: OnceCell<Rc<Definition>>,
}

thread_local! {
    static ITEMS: LazyCell<FxHashMap<&'static str, Item>> = const { LazyCell::new(index) };
    static TYPES: LazyCell<Rc<DataTypes>> = const { LazyCell::new(standard_data_types) };
}

fn index() -> FxHashMap<&'static str, Item> {
    let mut items = FxHashMap::default();
    let mut is_private = false;
    let mut lines = SOURCE.split_inclusive('\n');
    let mut offset = 0;
    while let Some(line) = lines.next() {
        offset += line.len();
        is_private |= line.starts_with(PRIVATE_PART);
        if let Some((name, signature)) = line.split_once(" :: ") {
            let start = offset;
            offset += lines.clone().take_while(|line| !line.trim().is_empty()).map(str::len).sum::<usize>();
            lines = SOURCE[offset..].split_inclusive('\n');
            let (signature, equations) = (signature.trim_end(), &SOURCE[start..offset]);
            items.insert(
                name.trim_matches(['(', ')']),
                Item { signature, equations, is_private, definition: OnceCell::new() },
            );
        }
    }
    items
}

pub fn names() -> Vec<&'static str> {
    ITEMS.with(|items| items.iter().filter(|(_, item)| !item.is_private).map(|(name, _)| *name).collect())
}

/// The signature and the equations of a public function, as written.
pub fn source(name: &str) -> Option<(&'static str, &'static str)> {
    ITEMS.with(|items| {
        items.get(name).filter(|item| !item.is_private).map(|item| (item.signature, item.equations))
    })
}

pub fn signature(name: &str) -> Option<Type> {
    parse_type(Snippet::unplaced(ITEMS.with(|items| items.get(name).map(|item| item.signature))?)).ok()
}

pub fn definition(name: &str, private_too: bool) -> Result<Option<Rc<Definition>>> {
    ITEMS.with(|items| {
        let Some(item) = items.get(name).filter(|item| private_too || !item.is_private) else {
            return Ok(None);
        };
        if item.definition.get().is_none() {
            let function = read_function(item.equations)?;
            item.definition
                .get_or_init(|| Rc::new(Definition { function, written: vec![], scope: Scope::Prelude }));
        }
        Ok(item.definition.get().cloned())
    })
}

fn read_function(equations: &str) -> Result<Function> {
    let mut parts = Vec::new();
    for declaration in declarations(equations)? {
        if let Declaration::Binding(binding) = declaration
            && let Binding::Function(function) = desugar::binding(&binding)?
        {
            parts.push(function);
        }
    }
    let join = |mut whole: Function, part: Function| {
        whole.clauses.extend(part.clauses);
        whole
    };
    parts
        .into_iter()
        .reduce(join)
        .ok_or_else(|| Diagnostic::error("a function of the prelude has no equation"))
}

/// Of text that semlab ships.
pub fn declarations(source: &str) -> Result<Vec<Declaration>> {
    let mut fixities = Fixities::default();
    let mut all = Vec::new();
    for entry in split(Snippet::unplaced(source), &mut fixities) {
        if let Entry::Declarations(declarations) = parse_entry(entry, &fixities)? {
            all.extend(declarations);
        }
    }
    Ok(all)
}

pub fn data_types() -> Rc<DataTypes> {
    TYPES.with(|types| Rc::clone(types))
}

/// Built and not parsed, since an alarm must not leave the prelude without them.
fn standard_data_types() -> Rc<DataTypes> {
    let span = Span::NOWHERE;
    let variable = |name: &&str| Type { kind: Rc::new(TypeKind::Var((*name).into(), vec![])), span };
    let variant = |(name, fields): &(&str, &[&str])| Variant {
        name: (*name).into(),
        fields: fields.iter().map(variable).collect(),
        field_names: vec![],
        is_infix: false,
        span,
    };
    let mut types = DataTypes::default();
    let mut declare = |name: &str, parameters: &[&str], variants: &[(&str, &[&str])]| {
        let parameters = parameters.iter().map(|name| (*name).into()).collect();
        let variants = variants.iter().map(variant).collect();
        let data = DataType { name: name.into(), parameters, variants, is_newtype: false, span };
        types.declare(data, &Fixities::default(), Origin::Typed);
    };
    declare("Maybe", &["a"], &[("Nothing", &[]), ("Just", &["a"])]);
    declare("Either", &["a", "b"], &[("Left", &["a"]), ("Right", &["b"])]);
    declare("Ordering", &[], &[("LT", &[]), ("EQ", &[]), ("GT", &[])]);
    declare("Down", &["a"], &[("Down", &["a"])]);
    Rc::new(types)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_function_reads_and_has_its_own_name() {
        let names: Vec<&str> = ITEMS.with(|items| items.keys().copied().collect());
        assert_eq!(names.len(), SOURCE.matches(" :: ").count());
        for name in names {
            let definition =
                definition(name, true).unwrap_or_else(|error| panic!("{name}: {error:?}")).unwrap();
            assert_eq!(&*definition.function.name, name);
            assert!(signature(name).is_some(), "{name}");
        }
    }
}
