//! What a normal form is known as: a numeral, a defined name, or a pair or a list of such things.

use super::eval::Normaliser;
use super::nameless::{Node, are_alike, as_application};
use super::rules::Order;
use super::scope::Scope;
use semlab_syntax::pure::Term;
use semlab_syntax::{Result, limits};

/// A definition that needs more work than this is taken to have no normal form.
const FUEL_PER_NAME: usize = 2000;
const MOST_NAMES: usize = 4;
/// The most nodes of a pair or a list that is spelt out.
const LARGEST_STRUCTURE: usize = 2000;

pub fn known_as(nodes: &[Node], scope: &Scope, normaliser: &mut Normaliser) -> Result<Vec<String>> {
    if !matches!(nodes, [Node::Lambda(_), ..]) {
        return Ok(vec![]);
    }
    let mut names = Vec::from_iter(encoded(nodes));
    for name in scope.familiar_names() {
        let form = normaliser.normalise_within(&Term::var(name.clone()), Order::NORMAL, FUEL_PER_NAME);
        limits::poll()?;
        if form.is_ok_and(|form| are_alike(&form, nodes)) {
            names.push(name.to_string());
        }
    }
    // Of the many names of one term, a boolean's is never the one to leave out.
    let mut seen = 0;
    names.retain(|name| {
        seen += 1;
        seen <= MOST_NAMES || name == "true" || name == "false"
    });
    Ok(names)
}

fn encoded(nodes: &[Node]) -> Option<String> {
    if let Some(number) = numeral(nodes) {
        return Some(number.to_string());
    }
    if nodes.len() > LARGEST_STRUCTURE {
        return None;
    }
    match nodes {
        // λc. λn. c a (c b n)
        [Node::Lambda(_), Node::Lambda(_), body @ ..] => {
            let (mut items, mut rest) = (Vec::new(), body);
            while rest != [Node::Bound(0)] {
                let (item, tail) = two_arguments(rest, 1)?;
                items.push(part(item)?);
                rest = tail;
            }
            Some(format!("[{}]", items.join(", ")))
        }
        // λs. s a b
        [Node::Lambda(_), body @ ..] => {
            let (first, second) = two_arguments(body, 0)?;
            Some(format!("({}, {})", part(first)?, part(second)?))
        }
        _ => None,
    }
}

fn part(nodes: &[Node]) -> Option<String> {
    match nodes {
        [Node::Lambda(_), Node::Lambda(_), Node::Bound(1)] => Some("true".to_owned()),
        _ => encoded(nodes),
    }
}

/// `λf. λx. f (f ... x)`
fn numeral(nodes: &[Node]) -> Option<usize> {
    let [Node::Lambda(_), Node::Lambda(_), calls @ .., Node::Bound(0)] = nodes else { return None };
    calls.chunks(2).all(|call| call == [Node::Apply(2), Node::Bound(1)]).then_some(calls.len() / 2)
}

/// `a` and `b` of `v a b`, where `v` is the variable with this index.
fn two_arguments(nodes: &[Node], index: u32) -> Option<(&[Node], &[Node])> {
    let (call, second) = as_application(nodes)?;
    let (function, first) = as_application(call)?;
    (function == [Node::Bound(index)]).then_some((first, second))
}
