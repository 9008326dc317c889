//! Changing and inspecting the program: clauses, declarations, operators and flags.

use super::{Builtin, control, fixed, replaceable};
use crate::definitions::Origin;
use crate::languages::prolog::database::{Cursor, Keys, Module, PredicateId, Status};
use crate::languages::prolog::eval::{Machine, Next, Outcome, Purpose, compile};
use crate::languages::prolog::library;
use crate::languages::prolog::terms::{Atom, Cell};
use semlab_syntax::prolog::{DoubleQuotes, Operator, listing};

pub const TABLE: &[Builtin] = &[
    fixed("assertz", 1, |machine, [clause, ..]| assert(machine, clause, false)),
    fixed("asserta", 1, |machine, [clause, ..]| assert(machine, clause, true)),
    replaceable("assert", 1, |machine, [clause, ..]| assert(machine, clause, false)),
    control("clause", 2, clause),
    control("retract", 1, retract),
    replaceable("$changeable", 1, |machine, [head, ..]| machine.changeable(head).map(|_| true)),
    replaceable("$dynamic", 1, |machine, [head, ..]| {
        let id = machine.definable(head)?;
        machine.database.set_status(id, Status::Dynamic(machine.origin));
        Ok(true)
    }),
    replaceable("$status", 3, status),
    replaceable("$predicates", 1, |machine, [list, ..]| {
        let functors: Vec<Cell> = machine.database.user_predicates().iter().map(|own| own.functor).collect();
        let indicators: Vec<Cell> = functors.into_iter().map(|functor| machine.indicator(functor)).collect();
        machine.unify_list(list, &indicators)
    }),
    replaceable("$listing", 1, write_listing),
    replaceable("$undefine", 1, |machine, [head, ..]| {
        let id = machine.changeable(head)?;
        machine.database.set_status(id, Status::Undefined);
        Ok(true)
    }),
    fixed("op", 3, define_operators),
    replaceable("$operators", 1, operators),
    replaceable("set_prolog_flag", 2, set_flag),
    replaceable("$flags", 3, flags),
];

impl Machine<'_> {
    /// A fact has the body `true`.
    pub fn head_and_body(&self, clause: Cell) -> (Cell, Cell) {
        if self.heap.key(clause) == Cell::functor(Atom::NECK, 2) {
            (self.heap.argument(clause, 0), self.heap.argument(clause, 1))
        } else {
            (clause, Cell::TRUE)
        }
    }

    /// The user's predicate for `head`, unless that belongs to the language itself.
    pub fn definable(&mut self, head: Cell) -> Outcome<PredicateId> {
        let functor = self.callable(head)?;
        let id = self.database.link(Module::User, functor);
        match self.database[id].fallback {
            Some(own) if library::is_fixed(self.database, &self.database[own]) => {
                Err(self.static_procedure(functor))
            }
            _ => Ok(id),
        }
    }

    /// The same, if a running program may change it. It is dynamic from now on.
    fn changeable(&mut self, head: Cell) -> Outcome<PredicateId> {
        self.console.confirm()?;
        let id = self.definable(head)?;
        match self.database[id].status {
            Status::Static | Status::Tabled(_) => {
                return Err(self.static_procedure(self.database[id].functor));
            }
            Status::Undefined | Status::Typed => self.database.set_status(id, Status::Dynamic(self.origin)),
            Status::Dynamic(_) => {}
        }
        Ok(id)
    }
}

fn assert(machine: &mut Machine, clause: Cell, is_first: bool) -> Outcome {
    let (head, body) = machine.head_and_body(clause);
    let id = machine.changeable(head)?;
    let mut clause = compile(machine, Module::User, head, body)?;
    // What a loaded program keeps in its own predicates goes when the program does.
    if machine.database[id].status == Status::Dynamic(Origin::Loaded) {
        clause.origin = Origin::Loaded;
    }
    machine.database.add(id, clause, Keys::of(&machine.heap, machine.heap.arguments(head)), is_first);
    Ok(true)
}

fn clause(machine: &mut Machine) -> Outcome<Next> {
    let functor = machine.callable(machine.heap.resolve(machine.arguments[0]))?;
    let Some(predicate) = machine.database.meaning(functor) else { return Ok(Next::Backtrack) };
    if !library::shows_clauses(machine.database, predicate) {
        let indicator = machine.indicator(functor);
        return Err(machine.error("permission_error", &["access", "private_procedure"], &[indicator]));
    }
    let id = machine.database.link(predicate.module, functor);
    machine.inspect(id, Cursor::start(machine.database.generation), Purpose::Inspect)
}

fn retract(machine: &mut Machine) -> Outcome<Next> {
    let (head, body) = machine.head_and_body(machine.heap.resolve(machine.arguments[0]));
    let id = machine.definable(head)?;
    if machine.database[id].status == Status::Undefined {
        return Ok(Next::Backtrack);
    }
    machine.changeable(head)?;
    machine.arguments = vec![head, body];
    machine.inspect(id, Cursor::start(machine.database.generation), Purpose::Retract)
}

fn status(machine: &mut Machine, [head, status, count, ..]: [Cell; 5]) -> Outcome {
    let functor = machine.callable(head)?;
    let Some(predicate) = machine.database.meaning(functor) else { return Ok(false) };
    let clauses = Cell::count(predicate.clauses.count());
    let own = machine.atom(match predicate.status {
        _ if predicate.module == Module::Library => "built_in",
        Status::Dynamic(_) => "dynamic",
        _ => "static",
    });
    Ok(machine.unify(status, own)? && machine.unify(count, clauses)?)
}

fn write_listing(machine: &mut Machine, [head, ..]: [Cell; 5]) -> Outcome {
    let functor = machine.callable(head)?;
    let Some(predicate) = machine.database.meaning(functor) else { return Ok(false) };
    let clauses: Vec<_> = predicate.clauses.iter().map(|entry| entry.clause.clone()).collect();
    if let Some(declaration) = predicate.declaration() {
        machine.console.write(&format!(":- {declaration} {}.\n\n", machine.database.indicator(functor)))?;
    }
    for clause in clauses {
        let source = clause.source(&machine.database.atoms)?;
        machine.console.write(&listing(&source, &machine.database.notation)?)?;
    }
    machine.console.write("\n").map(|()| true)
}

fn define_operators(machine: &mut Machine, [priority, shape, names, ..]: [Cell; 5]) -> Outcome {
    let Ok(number @ 0..=1200) = u16::try_from(machine.integer(priority)?) else {
        return Err(machine.domain_error("operator_priority", priority));
    };
    let operator = Operator::new(number, &machine.name(shape)?)
        .ok_or_else(|| machine.domain_error("operator_specifier", shape))?;
    machine.console.confirm()?;
    for atom in if names.as_atom().is_some() { vec![names] } else { machine.list(names)? } {
        let name = machine.name(atom)?;
        if matches!(&*name, "," | "|") {
            return Err(machine.error("permission_error", &["modify", "operator"], &[atom]));
        }
        machine.database.change_notation(machine.origin, |notation| notation.define(name.clone(), operator));
    }
    Ok(true)
}

fn operators(machine: &mut Machine, [list, ..]: [Cell; 5]) -> Outcome {
    let mut all = Vec::new();
    for (name, operator) in machine.database.notation.clone().operators() {
        let arguments =
            [Cell::count(operator.priority.into()), machine.atom(operator.shape), machine.atom(name)];
        all.push(machine.term("op", &arguments));
    }
    machine.unify_list(list, &all)
}

const DOUBLE_QUOTES: [(&str, DoubleQuotes); 4] = [
    ("string", DoubleQuotes::String),
    ("codes", DoubleQuotes::Codes),
    ("chars", DoubleQuotes::Chars),
    ("atom", DoubleQuotes::Atom),
];

/// Any other flag is accepted, and does nothing.
fn set_flag(machine: &mut Machine, [flag, value, ..]: [Cell; 5]) -> Outcome {
    let origin = machine.origin;
    match &*machine.name(flag)? {
        "double_quotes" => {
            let name = machine.name(value)?;
            let Some((_, meaning)) = DOUBLE_QUOTES.into_iter().find(|(known, _)| *known == &*name) else {
                return Err(machine.domain_error("double_quotes", value));
            };
            machine.database.change_notation(origin, |notation| notation.double_quotes = meaning);
        }
        "occurs_check" => {
            let is_on = &*machine.name(value)? != "false";
            machine.database.change_flags(origin, |flags| flags.occurs_check = is_on);
            machine.heap.set_occurs_check(is_on);
        }
        "unknown" => {
            let fails = &*machine.name(value)? != "error";
            machine.database.change_flags(origin, |flags| flags.unknown_fails = fails);
        }
        _ => {}
    }
    Ok(true)
}

fn flags(machine: &mut Machine, [double_quotes, occurs_check, unknown, ..]: [Cell; 5]) -> Outcome {
    let meaning =
        DOUBLE_QUOTES.into_iter().find(|(_, known)| *known == machine.database.notation.double_quotes);
    let values = [
        (double_quotes, meaning.map_or("", |(name, _)| name)),
        (occurs_check, if machine.heap.checks_occurrences() { "true" } else { "false" }),
        (unknown, if machine.database.flags.unknown_fails { "fail" } else { "error" }),
    ];
    Ok(values.into_iter().all(|(flag, name)| {
        let value = machine.atom(name);
        machine.heap.unify(flag, value)
    }))
}
