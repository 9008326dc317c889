//! The work on lists that would be slow in Prolog: measuring, searching and sorting.

use super::{Builtin, replaceable};
use crate::languages::prolog::eval::{Machine, Outcome};
use crate::languages::prolog::terms::{Atom, Cell};
use semlab_syntax::{Result, limits};
use std::cmp::Ordering;

pub const TABLE: &[Builtin] = &[
    replaceable("is_list", 1, |machine, [term, ..]| Ok(machine.heap.skip_list(term).1 == Cell::NIL)),
    replaceable("$skip_list", 3, |machine, [list, length, tail, ..]| {
        let (count, end) = machine.heap.skip_list(list);
        Ok(machine.unify(length, Cell::count(count))? && machine.unify(tail, end)?)
    }),
    replaceable("memberchk", 2, memberchk),
    replaceable("sort", 2, |machine, [list, sorted, ..]| sort(machine, 0, "@<", list, sorted)),
    replaceable("msort", 2, |machine, [list, sorted, ..]| sort(machine, 0, "@=<", list, sorted)),
    replaceable("sort", 4, |machine, [key, direction, list, sorted, ..]| {
        let (position, name) = (machine.count(key)?, machine.name(direction)?);
        if !matches!(&*name, "@<" | "@=<" | "@>" | "@>=") {
            return Err(machine.domain_error("order", direction));
        }
        sort(machine, position, &name, list, sorted)
    }),
    replaceable("keysort", 2, |machine, [list, sorted, ..]| {
        let pair = Cell::functor(machine.atom("-").name(), 2);
        match machine.list(list)?.into_iter().find(|item| machine.heap.key(*item) != pair) {
            Some(culprit) => Err(machine.type_error("pair", culprit)),
            None => sort(machine, 1, "@=<", list, sorted),
        }
    }),
];

/// A list with an open end gets the element added.
fn memberchk(machine: &mut Machine, [wanted, whole, ..]: [Cell; 5]) -> Outcome {
    let (heap, mut list) = (&mut machine.heap, whole);
    // Only a cyclic list is longer than the heap.
    for _ in 0..heap.cells.len() {
        let Some([head, tail]) = heap.pair(list, Cell::CONS) else { break };
        limits::poll()?;
        let head = heap.resolve(head);
        let may_unify = head.is_variable() || wanted.is_variable() || heap.key(head) == heap.key(wanted);
        if may_unify && heap.are_unifiable(head, wanted) {
            return Ok(heap.unify(head, wanted));
        }
        list = heap.resolve(tail);
    }
    if !list.is_variable() {
        return if list == Cell::NIL { Ok(false) } else { Err(machine.type_error("list", whole)) };
    }
    let rest = heap.variable();
    let longer = heap.compound(Atom::CONS, &[wanted, rest]);
    Ok(heap.unify(list, longer))
}

/// By the argument at `position`, or by the whole term if that is 0. `@<` and `@>` drop duplicates.
fn sort(machine: &mut Machine, position: usize, direction: &str, list: Cell, sorted: Cell) -> Outcome {
    let mut keyed = Vec::new();
    for item in machine.list(list)? {
        keyed.push(match machine.heap.functor(item) {
            _ if position == 0 => (item, item),
            Some(functor) if position <= functor.arity() => (machine.heap.argument(item, position - 1), item),
            _ => return Err(machine.type_error("compound", item)),
        });
    }
    let wrong_way = if direction.contains('<') { Ordering::Greater } else { Ordering::Less };
    let mut keyed = merge_sort(keyed, |first, second| machine.order(first.0, second.0) != wrong_way)?;
    if !direction.contains('=') {
        keyed.dedup_by(|this, that| machine.order(this.0, that.0).is_eq());
    }
    machine.unify_list(sorted, &keyed.into_iter().map(|(_, item)| item).collect::<Vec<_>>())
}

/// Stable. Unlike the standard library's sort, it can be interrupted.
fn merge_sort<T: Copy>(mut items: Vec<T>, in_order: impl Fn(T, T) -> bool) -> Result<Vec<T>> {
    let (mut merged, mut run) = (Vec::with_capacity(items.len()), 1);
    while run < items.len() {
        for two_runs in items.chunks(2 * run) {
            let (mut left, mut right) = two_runs.split_at(run.min(two_runs.len()));
            while let (Some(first), Some(second)) = (left.first(), right.first()) {
                limits::poll()?;
                let side = if in_order(*first, *second) { &mut left } else { &mut right };
                merged.extend(side.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut items, &mut merged);
        merged.clear();
        run *= 2;
    }
    Ok(items)
}
