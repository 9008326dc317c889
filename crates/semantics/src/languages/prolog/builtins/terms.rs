//! Testing, comparing, building and copying terms.

use super::{Builtin, fixed, replaceable, test};
use crate::languages::prolog::eval::{Machine, Outcome};
use crate::languages::prolog::terms::{Cell, Shape};
use rustc_hash::FxHashMap;
use semlab_syntax::limits;
use std::cmp::Ordering;

pub const TABLE: &[Builtin] = &[
    fixed("=", 2, |machine, [left, right, ..]| machine.unify(left, right)),
    test("\\=", 2, |machine, [left, right, ..]| Ok(!machine.heap.are_unifiable(left, right))),
    fixed("unify_with_occurs_check", 2, |machine, [left, right, ..]| {
        Ok(machine.heap.unify_finitely(left, right))
    }),
    replaceable("dif", 2, |machine, [left, right, ..]| Ok(machine.heap.keep_different(left, right))),
    test("var", 1, |_, [term, ..]| Ok(term.is_variable())),
    test("nonvar", 1, |_, [term, ..]| Ok(!term.is_variable())),
    test("atom", 1, |_, [term, ..]| Ok(term.as_atom().is_some() && term != Cell::NIL)),
    test("integer", 1, |machine, [term, ..]| machine.has_shape(term, &[Shape::Integer])),
    test("float", 1, |machine, [term, ..]| machine.has_shape(term, &[Shape::Float])),
    test("number", 1, |machine, [term, ..]| machine.has_shape(term, &[Shape::Integer, Shape::Float])),
    test("compound", 1, |machine, [term, ..]| machine.has_shape(term, &[Shape::Compound])),
    test("atomic", 1, |machine, [term, ..]| {
        Ok(!machine.has_shape(term, &[Shape::Variable, Shape::Compound])?)
    }),
    test("callable", 1, |machine, [term, ..]| Ok(machine.heap.functor(term).is_some() && term != Cell::NIL)),
    test("ground", 1, |machine, [term, ..]| Ok(machine.heap.variables(term).is_empty())),
    replaceable("string", 1, |machine, [term, ..]| machine.has_shape(term, &[Shape::String])),
    test("==", 2, |machine, [left, right, ..]| Ok(machine.order(left, right).is_eq())),
    test("\\==", 2, |machine, [left, right, ..]| Ok(machine.order(left, right).is_ne())),
    test("@<", 2, |machine, [left, right, ..]| Ok(machine.order(left, right).is_lt())),
    test("@>", 2, |machine, [left, right, ..]| Ok(machine.order(left, right).is_gt())),
    test("@=<", 2, |machine, [left, right, ..]| Ok(machine.order(left, right).is_le())),
    test("@>=", 2, |machine, [left, right, ..]| Ok(machine.order(left, right).is_ge())),
    replaceable("compare", 3, |machine, [sign, left, right, ..]| {
        let found = machine.atom(["<", "=", ">"][(machine.order(left, right) as isize + 1) as usize]);
        machine.unify(sign, found)
    }),
    fixed("functor", 3, functor),
    replaceable("$arg", 3, argument),
    fixed("=..", 2, univ),
    fixed("copy_term", 2, |machine, [term, copy, ..]| {
        let stored = machine.heap.store(term)?;
        let fresh = machine.heap.fetch(&stored);
        machine.unify(copy, fresh)
    }),
    fixed("term_variables", 2, |machine, [term, variables, ..]| {
        machine.unify_list(variables, &machine.heap.variables(term))
    }),
    replaceable("cyclic_term", 1, is_cyclic),
];

impl Machine<'_> {
    pub(super) fn order(&self, left: Cell, right: Cell) -> Ordering {
        self.heap.compare(left, right, &self.database.atoms)
    }
}

/// Depth first. A structure is open from its first visit until all below it is done.
fn is_cyclic(machine: &mut Machine, [term, ..]: [Cell; 5]) -> Outcome {
    let (mut is_open, mut pending) = (FxHashMap::default(), vec![(term, true)]);
    while let Some((term, is_entered)) = pending.pop() {
        limits::poll()?;
        match is_open.get(&term) {
            _ if !is_entered => _ = is_open.insert(term, false),
            Some(true) => return Ok(true),
            Some(false) => {}
            None => {
                is_open.insert(term, true);
                pending.push((term, false));
                pending.extend(machine.heap.arguments(term).map(|argument| (argument, true)));
            }
        }
    }
    Ok(false)
}

fn functor(machine: &mut Machine, [term, name, arity, ..]: [Cell; 5]) -> Outcome {
    if !term.is_variable() {
        let known = machine.heap.functor(term).map(|functor| (Cell::atom(functor.name()), functor.arity()));
        let (own_name, own_arity) = known.unwrap_or((term, 0));
        return Ok(machine.unify(name, own_name)? && machine.unify(arity, Cell::count(own_arity))?);
    }
    let arguments: Vec<Cell> = (0..machine.count(arity)?).map(|_| machine.heap.variable()).collect();
    let built = build(machine, name, &arguments)?;
    machine.unify(term, built)
}

fn build(machine: &mut Machine, name: Cell, arguments: &[Cell]) -> Outcome<Cell> {
    match (name.as_atom(), machine.heap.shape(name)) {
        _ if arguments.len() > Cell::MOST_ARGUMENTS => Err(limits::out_of_memory().into()),
        (Some(name), _) => Ok(machine.heap.compound(name, arguments)),
        (_, Shape::Variable | Shape::Compound) => Err(machine.type_error("atomic", name)),
        _ if arguments.is_empty() => Ok(name),
        _ => Err(machine.type_error("callable", name)),
    }
}

fn argument(machine: &mut Machine, [position, term, argument, ..]: [Cell; 5]) -> Outcome {
    let position = machine.integer(position)?;
    let arity = machine.heap.arguments(term).len() as i64;
    Ok((1..=arity).contains(&position)
        && machine.unify(argument, machine.heap.argument(term, position as usize - 1))?)
}

fn univ(machine: &mut Machine, [term, list, ..]: [Cell; 5]) -> Outcome {
    if term.is_variable() {
        let parts = machine.list(list)?;
        let (name, arguments) =
            parts.split_first().ok_or_else(|| machine.domain_error("non_empty_list", list))?;
        let built = build(machine, *name, arguments)?;
        return machine.unify(term, built);
    }
    let parts = match machine.heap.functor(term) {
        Some(functor) => {
            [Cell::atom(functor.name())].into_iter().chain(machine.heap.arguments(term)).collect()
        }
        None => vec![term],
    };
    machine.unify_list(list, &parts)
}
