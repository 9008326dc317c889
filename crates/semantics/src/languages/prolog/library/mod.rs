//! The predicates that are written in Prolog. They are read when the language is first used.

use super::builtins;
use super::database::{Database, Module, Predicate};
use super::eval::Machine;
use crate::context::Recorder;
use crate::definitions::Origin;
use semlab_syntax::prolog::{parse_sentence, split};
use semlab_syntax::{Result, Snippet};

const SOURCES: [&str; 10] = [
    include_str!("control.pl"),
    include_str!("database.pl"),
    include_str!("solutions.pl"),
    include_str!("tabling.pl"),
    include_str!("lists.pl"),
    include_str!("apply.pl"),
    include_str!("collections.pl"),
    include_str!("terms.pl"),
    include_str!("text.pl"),
    include_str!("grammar.pl"),
];

/// The compiler or the views give these their meaning, so no program can.
const FIXED: &[&str] =
    &[",/2", ";/2", "|/2", "->/2", "*->/2", "\\+/1", "!/0", "true/0", "fail/0", "false/0", "findall/3"];

/// These are defined as in a textbook, and call no other predicate of the library.
const SHOWN: &[&str] =
    &["append/3", "member/2", "select/3", "once/1", "ignore/1", "not/1", "forall/2", "repeat/0"];

/// A database that holds the library and nothing else.
pub fn load() -> Result<Database> {
    let (mut database, mut host) = (Database::default(), Recorder::default());
    builtins::all().for_each(|builtin| database.add_builtin(builtin));
    database.transaction(|database| {
        let mut machine = Machine::new(database, &mut host, Origin::Typed, false);
        SOURCES.into_iter().flat_map(|source| split(Snippet::unplaced(source))).try_for_each(|text| {
            let sentence = parse_sentence(text, &machine.database.notation)?;
            machine.add_clause(Module::Library, &sentence).map(drop)
        })
    })?;
    Ok(database)
}

pub fn is_fixed(database: &Database, predicate: &Predicate) -> bool {
    match predicate.builtin {
        Some(builtin) => !builtin.is_replaceable,
        None => FIXED.contains(&database.indicator(predicate.functor).as_str()),
    }
}

/// Whether `:steps` and `clause/2` look inside it.
pub fn shows_clauses(database: &Database, predicate: &Predicate) -> bool {
    predicate.module == Module::User || SHOWN.contains(&database.indicator(predicate.functor).as_str())
}
