//! Calling terms, exceptions, and collecting solutions.

use super::{Builtin, control, fixed, replaceable};
use crate::languages::prolog::database::Module;
use crate::languages::prolog::eval::{Alternative, Exception, Machine, Next, Outcome};
use crate::languages::prolog::terms::{Atom, Cell};

pub const TABLE: &[Builtin] = &[
    control("call", 1, call),
    control("call", 2, call),
    control("call", 3, call),
    control("call", 4, call),
    control("call", 5, call),
    control("call", 6, call),
    control("call", 7, call),
    control("call", 8, call),
    control("catch", 3, catch),
    fixed("throw", 1, |machine, [ball, ..]| {
        Err(if ball.is_variable() { machine.unbound() } else { Exception::Ball(ball) })
    }),
    fixed("halt", 0, |_, _| Err(Exception::Halt)),
    fixed("halt", 1, |_, _| Err(Exception::Halt)),
    replaceable("$choices", 1, |machine, [count, ..]| {
        machine.unify(count, Cell::count(machine.choice_count()))
    }),
    replaceable("$cut", 1, |machine, [count, ..]| {
        machine.cut_to(count.index());
        Ok(true)
    }),
    replaceable("$leave_catch", 2, leave_catch),
    replaceable("$open_bag", 1, |machine, [bag, ..]| {
        machine.bags.push(vec![]);
        machine.unify(bag, Cell::count(machine.bags.len() - 1))
    }),
    replaceable("$add_to_bag", 2, |machine, [bag, solution, ..]| {
        let solution = machine.heap.store(solution)?;
        Ok(machine.bags.get_mut(bag.index()).map(|bag| bag.push(solution)).is_some())
    }),
    replaceable("$close_bag", 2, close_bag),
];

/// The arguments after the first are added to the goal's own.
fn call(machine: &mut Machine) -> Outcome<Next> {
    let mut goal = machine.heap.resolve(machine.arguments[0]);
    // There is only one module, so `lists:append` is `append`.
    if let Some([_, unqualified]) = machine.heap.pair(goal, Cell::functor(Atom::COLON, 2)) {
        goal = machine.heap.resolve(unqualified);
    }
    if machine.arguments.len() == 1
        && let Some(next) = machine.call_by_outline(goal)?
    {
        return Ok(next);
    }
    let name = machine.callable(goal)?.name();
    machine.arguments.splice(..1, machine.heap.arguments(goal));
    Ok(Next::Call(machine.database.link(Module::User, Cell::functor(name, machine.arguments.len()))))
}

fn catch(machine: &mut Machine) -> Outcome<Next> {
    let (goal, has_left) = (machine.arguments[0], machine.heap.variable());
    let choices = Cell::count(machine.choice_count());
    machine.arguments.push(has_left);
    machine.push_choice(Alternative::Catch);
    Ok(machine.library_call("$guarded", &[goal, choices, has_left]))
}

/// If the goal may be re-entered, its `catch/3` stays, and backtracking into the goal makes it count again.
fn leave_catch(machine: &mut Machine, [choices, has_left, ..]: [Cell; 5]) -> Outcome {
    if machine.choice_count() > choices.index() + 1 {
        return machine.unify(has_left, Cell::TRUE);
    }
    machine.cut_to(choices.index());
    Ok(true)
}

/// Bags opened later were left by exceptions.
fn close_bag(machine: &mut Machine, [bag, list, ..]: [Cell; 5]) -> Outcome {
    machine.bags.truncate(bag.index() + 1);
    let solutions = machine.bags.pop().unwrap_or_default();
    let solutions: Vec<Cell> = solutions.into_iter().map(|solution| machine.heap.fetch(&solution)).collect();
    machine.unify_list(list, &solutions)
}
