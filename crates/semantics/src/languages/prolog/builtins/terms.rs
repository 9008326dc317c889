//! Testing, comparing, sorting, building and copying terms.

use super::{Builtin, fixed, replaceable, test};
use crate::languages::prolog::eval::{Machine, Outcome};
use crate::languages::prolog::terms::{Cell, Shape};
use semlab_syntax::{Result, limits};
use std::cmp::Ordering;

pub const TABLE: &[Builtin] = &[
    fixed("=", 2, |machine, [left, right, ..]| machine.unify(left, right)),
    test("\\=", 2, |machine, [left, right, ..]| {
        Ok(!machine.heap.tentatively(|heap, _| heap.unify(left, right) && heap.constraints_hold()))
    }),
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
    replaceable("is_list", 1, |machine, [term, ..]| Ok(machine.heap.elements(term).1 == Cell::NIL)),
    test("==", 2, |machine, [left, right, ..]| Ok(order(machine, left, right).is_eq())),
    test("\\==", 2, |machine, [left, right, ..]| Ok(order(machine, left, right).is_ne())),
    test("@<", 2, |machine, [left, right, ..]| Ok(order(machine, left, right).is_lt())),
    test("@>", 2, |machine, [left, right, ..]| Ok(order(machine, left, right).is_gt())),
    test("@=<", 2, |machine, [left, right, ..]| Ok(order(machine, left, right).is_le())),
    test("@>=", 2, |machine, [left, right, ..]| Ok(order(machine, left, right).is_ge())),
    replaceable("compare", 3, |machine, [sign, left, right, ..]| {
        let found = machine.atom(["<", "=", ">"][(order(machine, left, right) as isize + 1) as usize]);
        machine.unify(sign, found)
    }),
    replaceable("sort", 4, sort),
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
    replaceable("$skip_list", 3, |machine, [list, length, tail, ..]| {
        let (elements, end) = machine.heap.elements(list);
        Ok(machine.unify(length, Cell::count(elements.len()))? && machine.unify(tail, end)?)
    }),
];

fn order(machine: &Machine, left: Cell, right: Cell) -> Ordering {
    machine.heap.compare(left, right, &machine.database.atoms)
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

/// `sort(Key, Order, List, Sorted)`: by the argument `Key`, or by the whole term if that is 0.
fn sort(machine: &mut Machine, [key, direction, list, sorted, ..]: [Cell; 5]) -> Outcome {
    let (position, name) = (machine.count(key)?, machine.name(direction)?);
    if !matches!(&*name, "@<" | "@=<" | "@>" | "@>=") {
        return Err(machine.domain_error("order", direction));
    }
    let mut keyed = Vec::new();
    for item in machine.list(list)? {
        keyed.push(match machine.heap.functor(item) {
            _ if position == 0 => (item, item),
            Some(functor) if position <= functor.arity() => (machine.heap.argument(item, position - 1), item),
            _ => return Err(machine.type_error("compound", item)),
        });
    }
    let wrong_way = if name.contains('<') { Ordering::Greater } else { Ordering::Less };
    let mut keyed = merge_sort(&keyed, &|first, second| order(machine, first.0, second.0) != wrong_way)?;
    if !name.contains('=') {
        keyed.dedup_by(|this, that| order(machine, this.0, that.0).is_eq());
    }
    machine.unify_list(sorted, &keyed.into_iter().map(|(_, item)| item).collect::<Vec<_>>())
}

/// Stable. Unlike the standard library's sort, it can be interrupted.
fn merge_sort<T: Copy>(items: &[T], in_order: &impl Fn(T, T) -> bool) -> Result<Vec<T>> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let mut right = merge_sort(right, in_order)?.into_iter().peekable();
    let mut merged = Vec::with_capacity(items.len());
    for item in merge_sort(left, in_order)? {
        limits::poll()?;
        merged.extend(std::iter::from_fn(|| right.next_if(|other| !in_order(item, *other))));
        merged.push(item);
    }
    merged.extend(right);
    Ok(merged)
}
