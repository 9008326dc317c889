//! The operations of effects, written as calls: `amb(1, 2)`, `out(3)`, `count`.

use super::operators::truth;
use crate::computation::{Manner, Request};
use crate::effects::list::AMB;
use crate::effects::{self, Operation, Stack};
use crate::fault::Fault;
use crate::languages::lambda::Library;
use crate::value::Value;
use semlab_syntax::arith::{Expr, ExprKind};
use semlab_syntax::diagnostic::{counted, listed};
use semlab_syntax::{Diagnostic, Name, Result, Role, Span, Text};

/// How many names are searched for the one that a misspelt name should have been.
const MOST_SUGGESTIONS: usize = 200;

/// The operation that a call with `count` arguments means.
pub fn operation(name: &str, count: usize, span: Span, stack: &Stack) -> Result<&'static Operation> {
    let refuse = |message: String| Err(Diagnostic::error(message).at(span, "called here"));
    match stack.operation(name) {
        None => refuse(format!("there is no operation named `{name}`")).map_err(|error| {
            let known = stack.operations().filter(|known| can_call(known)).map(|known| known.name);
            error
                .suggest(name, known)
                .hint("`:effect` lists the operations; for functions, use `:lang lambda`")
        }),
        Some(operation) if !can_call(operation) => {
            refuse(format!("`{name}` takes a function, which only `:lang lambda` has"))
        }
        Some(operation) if count != operation.arity() && !takes_list(operation) => {
            refuse(format!("`{name}` takes {}, not {count}", counted(operation.arity(), "argument")))
                .map_err(|error| error.hint(format!("it is written `{}`", usage(operation))))
        }
        Some(operation) => Ok(operation),
    }
}

/// Refuses, before anything has run, a call that means nothing.
pub fn check(expr: &Expr, stack: &Stack) -> Result<()> {
    match &expr.kind {
        ExprKind::Call(name, arguments) => operation(name, arguments.len(), expr.span, stack).map(drop),
        _ => Ok(()),
    }
}

/// `amb` is the one operation whose arguments are not evaluated first.
pub fn is_choice(name: &str) -> bool {
    name == AMB.name
}

fn can_call(operation: &Operation) -> bool {
    operation == &AMB || !operation.is_higher_order()
}

/// These languages have no lists, so such an operation takes the elements: `choose(1, 2, 3)`.
pub fn takes_list(operation: &Operation) -> bool {
    operation.signature.starts_with("[a] ->")
}

pub fn request(operation: &'static Operation, mut arguments: Vec<Value>, span: Span) -> Request {
    let argument = match arguments.as_slice() {
        [list] if takes_list(operation) && list.is_list() => list.clone(),
        _ if takes_list(operation) => Value::list(arguments),
        [test] if operation.signature.starts_with("Bool ->") && test.is_number() => {
            Value::Bool(matches!(truth(test, span), Ok(Value::Int(1))))
        }
        [] | [_] => arguments.pop().unwrap_or(Value::Unit),
        _ => Value::tuple(arguments),
    };
    Request::new(operation, argument, span)
}

/// Asks which branch to take.
pub fn choose(span: Span) -> Request {
    Request::new(&AMB, Value::Unit, span)
}

/// Tells an effect that delimits branches that one has ended: that of an expression with its value, or that of a
/// command, which may have changed the store.
pub fn leave(value: Option<Value>, span: Span) -> Request {
    match value {
        Some(value) => Request::new(&AMB, value, span).with(Manner::LeavingNoTrace),
        None => choose(span).with(Manner::Leaving),
    }
}

/// The operation that a name stands for on its own, as `count` and `fail` do.
pub fn constant(name: &str, stack: &Stack) -> Option<&'static Operation> {
    stack.operation(name).filter(|operation| operation.arity() == 0)
}

/// What comes of using a name that the user has given no meaning.
pub fn free_name<'a>(
    name: &str,
    span: Span,
    stack: &Stack,
    known: impl Iterator<Item = &'a Name>,
) -> Request {
    match constant(name, stack) {
        Some(operation) => Request::new(operation, Value::Unit, span),
        None => unbound(name, span, stack, known),
    }
}

pub fn unbound<'a>(name: &str, span: Span, stack: &Stack, known: impl Iterator<Item = &'a Name>) -> Request {
    let fault = Fault::unbound(name, known.take(MOST_SUGGESTIONS)).at(span);
    Request::fault(match stack.operation(name).filter(|known| can_call(known) && known.arity() > 0) {
        Some(operation) => fault.hint(format!("the operation is written `{}`", usage(operation))),
        None => fault,
    })
}

/// `amb(a, b)`
fn usage(operation: &Operation) -> String {
    match operation.parameters {
        [] => operation.name.to_owned(),
        _ if takes_list(operation) => format!("{}(a, b, ...)", operation.name),
        parameters => format!("{}({})", operation.name, parameters.join(", ")),
    }
}

/// For `:info`.
pub fn describe(name: &str, stack: &Stack) -> Option<Vec<Text>> {
    let operation = stack.operation(name).filter(|operation| can_call(operation))?;
    let note = format!("  -- an operation of {}", listed(&stack.effects_with(name), "and"));
    Some(vec![Text::of(Role::Name, usage(operation)).with(Role::Comment, note)])
}

/// For completion.
pub fn names(library: &Library) -> Vec<String> {
    let defined: Vec<_> = library.effects().iter().flat_map(|effect| effect.operations.clone()).collect();
    effects::operations()
        .chain(defined)
        .filter(|known| can_call(known))
        .map(|known| known.name.to_owned())
        .collect()
}
