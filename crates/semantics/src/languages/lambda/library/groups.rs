//! The order in which the bindings of a `let` or a `where` are evaluated.

use super::equations::{functions_of, right_side};
use rustc_hash::FxHashMap;
use semlab_syntax::lambda::ast::{Binding, Expr, ExprKind, Function};
use semlab_syntax::lambda::desugar::{FreeVariables, projections, simple_binding};
use semlab_syntax::{Name, Result, limits};

/// Bindings that use each other.
pub struct Group {
    pub functions: Vec<Function>,
    pub is_recursive: bool,
}

/// Each group comes after those that it uses, and otherwise as written.
/// `(a, b) = e` becomes a binding of `e` to a name that no program can write, and one for each variable.
pub fn groups(bindings: &[Binding], free: &mut FreeVariables) -> Result<Vec<Group>> {
    let mut plain = Vec::new();
    for (index, binding) in bindings.iter().enumerate() {
        if let Binding::Pattern(pattern, clause) = binding {
            let whole = Name::from(format!("#pattern{index}"));
            plain.push(simple_binding(whole.clone(), right_side(clause)));
            plain.extend(projections(pattern, &Expr::new(ExprKind::Var(whole), pattern.span)));
        } else {
            plain.push(binding.clone());
        }
    }
    let functions = functions_of(&plain);
    let places: FxHashMap<&Name, usize> = functions.iter().map(|function| &function.name).zip(0..).collect();
    let mut uses = Vec::new();
    for function in &functions {
        let mut used: Vec<usize> =
            free.of_clauses(&function.clauses)?.iter().filter_map(|name| places.get(name).copied()).collect();
        used.sort_unstable();
        uses.push(used);
    }
    let group = |members: Vec<usize>| Group {
        is_recursive: members.len() > 1 || uses[members[0]].contains(&members[0]),
        functions: members.iter().map(|member| functions[*member].clone()).collect(),
    };
    Ok(strongly_connected(&uses)?.into_iter().map(group).collect())
}

/// Tarjan's algorithm. A component comes after those that it has edges to.
pub fn strongly_connected(edges: &[Vec<usize>]) -> Result<Vec<Vec<usize>>> {
    let mut search = Search { edges, lowest: vec![None; edges.len()], open: vec![], components: vec![] };
    (0..edges.len()).try_for_each(|node| search.visit(node).map(drop))?;
    Ok(search.components)
}

struct Search<'a> {
    edges: &'a [Vec<usize>],
    /// The lowest place in `open` that each node reaches; `usize::MAX` once its component is complete.
    lowest: Vec<Option<usize>>,
    open: Vec<usize>,
    components: Vec<Vec<usize>>,
}

impl Search<'_> {
    fn visit(&mut self, node: usize) -> Result<usize> {
        if let Some(lowest) = self.lowest[node] {
            return Ok(lowest);
        }
        limits::poll()?;
        let place = self.open.len();
        self.open.push(node);
        self.lowest[node] = Some(place);
        let mut lowest = place;
        for &next in &self.edges[node] {
            lowest = lowest.min(self.visit(next)?);
        }
        if lowest < place {
            self.lowest[node] = Some(lowest);
            return Ok(lowest);
        }
        let mut component = self.open.split_off(place);
        component.iter().for_each(|member| self.lowest[*member] = Some(usize::MAX));
        component.sort_unstable();
        self.components.push(component);
        Ok(usize::MAX)
    }
}
