//! The `lambda` program that turns a computation into a value of the user's monad:
//!
//! ```text
//! run (Done v)            = return v
//! run (Request op args k) = op args >>= \x -> run (k x)
//! ```
//!
//! It is compiled with the effect's equations and runs by need, as Haskell would.

use super::UserEffect;
use crate::computation::Computation;
use crate::context::Strategy;
use crate::effects::{Operation, Stack, either, io, list, writer};
use crate::languages::lambda::Library;
use crate::languages::lambda::eval::{self, Block, Setting};
use crate::languages::lambda::library::prelude::declarations;
use semlab_syntax::lambda::ast::{Declaration, Expr};
use semlab_syntax::lambda::{Fixities, desugar, parse_expression};
use semlab_syntax::lexing::is_operator_char;
use semlab_syntax::{Result, Snippet};

/// `resume' k how x` goes on with a copy of the paused computation `k`, and gives `(n, argument, k')`:
/// the number of the operation that it stopped at, or [`RETURN`].
pub static RESUME: Operation = Operation::new("resume'", &["k", "how", "x"], "");

pub const RETURN: i64 = -1;

/// The values of `how`: the kinds of reply.
pub const VALUE: i64 = 0;
pub const BRANCH: i64 = 1;
pub const ENTER: i64 = 2;
pub const RECOVER: i64 = 3;

/// An operation that can be had from another.
pub struct Derived {
    pub operation: &'static Operation,
    needs: &'static [&'static str],
    /// In terms of its argument, `a`.
    meaning: &'static str,
}

static DERIVED: &[Derived] = &[
    Derived { operation: &list::GUARD, needs: &["fail"], meaning: "if a then return () else fail" },
    Derived {
        operation: &list::CHOOSE,
        needs: &["amb", "fail"],
        meaning: "if a == [] then fail else choices' a",
    },
    Derived { operation: &either::THROW, needs: &["fail"], meaning: "fail" },
    Derived { operation: &list::FAIL, needs: &["throw"], meaning: "throw \"fail\"" },
    Derived { operation: &list::FAIL, needs: &["wrong"], meaning: "wrong \"fail\"" },
    Derived {
        operation: &writer::OUT,
        needs: &["tell"],
        meaning: "tell (show a ++ \"; \") >>= \\_ -> return a",
    },
    Derived { operation: &io::PRINT, needs: &["out"], meaning: "out a >>= \\_ -> return ()" },
    Derived { operation: &io::PRINT, needs: &["tell"], meaning: "tell (show a ++ \"; \")" },
    Derived { operation: &io::PUT_STR, needs: &["tell"], meaning: "tell a" },
    Derived { operation: &io::PUT_STR_LN, needs: &["tell"], meaning: "tell (a ++ \"\\n\")" },
];

pub fn derived(defines: &impl Fn(&str) -> bool) -> impl Iterator<Item = &'static Derived> {
    DERIVED
        .iter()
        .filter(|derived| !defines(derived.operation.name) && derived.needs.iter().all(|name| defines(name)))
}

/// The monadic value for a request with argument `a` and continuation `k`.
fn action(operation: &'static Operation, effect: &UserEffect) -> String {
    if let Some(derived) =
        derived(&|name| effect.defines(name)).find(|derived| derived.operation == operation)
    {
        return derived.meaning.to_owned();
    }
    let name = if operation.name.starts_with(is_operator_char) {
        format!("({})", operation.name)
    } else {
        operation.name.to_owned()
    };
    match (operation.name, operation.arity()) {
        ("amb", _) => format!("amb (run' k {BRANCH} 0) (run' k {BRANCH} 1)"),
        ("catch", _) => format!("catch (run' k {ENTER} ()) (run' k {RECOVER})"),
        ("local", _) => format!("local (\\_ -> a) (run' k {ENTER} ())"),
        ("callcc", _) => format!("callcc (run' k {ENTER})"),
        ("jump", _) => "case a of { (c, v) -> c v }".to_owned(),
        ("wrong", _) | (_, 1) => format!("{name} a"),
        (_, 0) => name,
        (_, arity) => {
            let parts: Vec<String> = (0..arity).map(|index| format!("a'{index}")).collect();
            format!("case a of {{ ({}) -> {name} {} }}", parts.join(", "), parts.join(" "))
        }
    }
}

fn source(effect: &UserEffect, takes: &[&'static Operation]) -> String {
    let mut source = format!(
        "run' k' how' x' = case resume' k' how' x' of {{ (n', a', next') -> perform' n' a' next' }}\n\
         ticks' n' k' = case n' of {{ 0 -> run' k' {VALUE} (); _ -> tick >>= \\_ -> ticks' (n' - 1) k' }}\n\
         choices' xs' = case xs' of {{ [x'] -> return x'; x' : more' -> amb (return x') (choices' more') }}\n\
         perform' n' a k = case n' of {{ {RETURN} -> return a"
    );
    for (number, operation) in takes.iter().enumerate() {
        source += &match operation.name {
            "tick" => format!("; {number} -> ticks' a k"),
            _ => format!("; {number} -> ({}) >>= run' k {VALUE}", action(operation, effect)),
        };
    }
    source + " }"
}

/// A computation that makes `RESUME` requests, and ends with the text of the result.
pub fn start(
    effect: &UserEffect,
    takes: &[&'static Operation],
    stack: &Stack,
    library: &Library,
) -> Result<Box<dyn Computation>> {
    let glue =
        declarations(&source(effect, takes))?.into_iter().filter_map(|declaration| match declaration {
            Declaration::Binding(binding) => Some(binding),
            _ => None,
        });
    let block = Block::new(&glue.chain(effect.equations.iter().cloned()).collect::<Vec<_>>())?
        .with_operation(&RESUME)
        .showing_wrong();
    let program = effect.shown(&format!("run' () {VALUE} ()"))?;
    eval::start(&program, Setting { library, stack, strategy: Strategy::Need, block: Some(&block) })
}

impl UserEffect {
    /// A program, to be compiled with the equations, for the text of the monadic value that `source` denotes.
    pub fn shown(&self, source: &str) -> Result<Expr> {
        let text = format!("{} ({source})", if self.defines("showM") { "showM" } else { "show" });
        desugar::expr(&parse_expression(Snippet::unplaced(&text), &Fixities::default())?)
    }
}
