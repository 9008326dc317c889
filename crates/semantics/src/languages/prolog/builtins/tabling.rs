//! What `library/tabling.pl` needs of the engine. A table is known to Prolog by its number.

use super::{Builtin, control, replaceable};
use crate::languages::prolog::database::{Cursor, Status};
use crate::languages::prolog::eval::{Machine, Next, Outcome};
use crate::languages::prolog::terms::Cell;
use semlab_syntax::prolog::Style;

pub const TABLE: &[Builtin] = &[
    replaceable("$declare_tabled", 1, |machine, [head, ..]| {
        let id = machine.definable(head)?;
        machine.database.set_status(id, Status::Tabled(machine.origin));
        Ok(true)
    }),
    control("$call_clauses", 1, call_clauses),
    replaceable("$new_table", 1, |machine, [table, ..]| {
        let id = machine.tables.create();
        machine.unify(table, Cell::count(id))
    }),
    replaceable("$table_for", 2, |machine, [goal, table, ..]| {
        let id = machine.tables.for_call(machine.lettered_text(goal, Style::QUOTED)?);
        machine.unify(table, Cell::count(id))
    }),
    replaceable("$begin_round", 1, |machine, [table, ..]| {
        let choices = machine.choice_count();
        Ok(machine.tables.begin_round(table.index(), choices))
    }),
    replaceable("$needs_another_round", 0, |machine, _| Ok(machine.tables.end_round())),
    replaceable("$add_answer", 2, |machine, [table, answer, ..]| {
        let text = machine.lettered_text(answer, Style::QUOTED)?;
        Ok(machine.tables.add_answer(table.index(), text, machine.heap.store(answer)?))
    }),
    replaceable("$answer_count", 2, |machine, [table, count, ..]| {
        machine.unify(count, Cell::count(machine.tables.answers(table.index()).len()))
    }),
    replaceable("$answer", 3, |machine, [table, position, answer, ..]| {
        let stored = machine.tables.answers(table.index()).get(position.index());
        stored.map(|stored| machine.heap.fetch(stored)).map_or(Ok(false), |copy| machine.unify(answer, copy))
    }),
];

/// Resolves a goal with the clauses of its predicate, and so passes its table by.
fn call_clauses(machine: &mut Machine) -> Outcome<Next> {
    let goal = machine.heap.resolve(machine.arguments[0]);
    let predicate = machine.definable(goal)?;
    machine.arguments = machine.heap.arguments(goal).collect();
    machine.resolve(predicate, Cursor::start(machine.database.generation))
}
