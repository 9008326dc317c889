//! SLD resolution, rule by rule: the leftmost goal, the clauses in order, depth first.
//!
//! `G` stands for the goals after the first. Each `!` knows the node of the tree that it cuts back to, and
//! if-then-else and negation are made of such cuts.

use super::goals::{self, Formula, Renaming, Substitution, atom, parts};
use super::search::{End, Search};
use crate::unification::{Rule, unify};
use semlab_syntax::prolog::Term;
use semlab_syntax::{Diagnostic, Result, limits};

#[derive(Clone)]
pub struct Goal {
    pub formula: Formula,
    cuts_to: usize,
}

#[derive(Clone)]
pub struct Resolvent {
    pub goals: Vec<Goal>,
    /// What the variables of the query have become.
    pub answer: Vec<Formula>,
    /// The pairs that `dif/2` keeps apart.
    pub different: Vec<[Formula; 2]>,
}

/// One way on from a node: its first goal is replaced by `goals`, under `unifier`.
pub struct Branch {
    pub rule: String,
    pub unifier: Substitution,
    pub goals: Vec<Goal>,
}

/// How the search comes back up from a node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flow {
    Stop,
    /// No other branch is tried, up to and including those of this node.
    Cut(usize),
    Backtrack,
}

/// The goals of a conjunction. A variable among them is called.
pub fn body(formula: &Formula, cuts_to: usize) -> Vec<Goal> {
    let (mut goals, mut pending) = (Vec::new(), vec![formula]);
    while let Some(formula) = pending.pop() {
        match (parts(formula), formula) {
            (Some((",", [first, rest])), _) => pending.extend([rest, first]),
            (Some(("true", [])), _) => {}
            (_, Formula::Variable(_)) => goals.push(applied("call", formula)),
            _ => goals.push(formula.clone()),
        }
    }
    goals.into_iter().map(|formula| Goal { formula, cuts_to }).collect()
}

fn applied(name: &str, argument: &Formula) -> Formula {
    Formula::apply(Term::atom(name), [argument.clone()])
}

fn branch(rule: &str, goals: Vec<Goal>) -> Branch {
    Branch { rule: rule.to_owned(), unifier: vec![], goals }
}

impl Search<'_> {
    pub fn solve(&mut self, node: usize, resolvent: &Resolvent) -> Result<Flow> {
        let Some(goal) = resolvent.goals.first() else { return self.succeed(node, resolvent) };
        let inner = |formula: &Formula| body(formula, goal.cuts_to);
        let commit = |condition| [body(condition, self.next_node()), body(&atom("!"), node)].concat();
        let branches = match parts(&goal.formula).unwrap_or_default() {
            // !, G → G, and the branches not yet tried since its clause was chosen are pruned
            ("!", []) => {
                self.last_cut = self.next_node();
                return Ok(self.follow(node, resolvent, branch("cut", vec![]))?.min(Flow::Cut(goal.cuts_to)));
            }
            // (C -> T ; E), G → C, !, T, G   or else   E, G
            // (A ; B), G → A, G   or else   B, G
            (";" | "|", [left, right]) => match parts(left) {
                Some(("->", [condition, then])) => {
                    vec![
                        branch("if", [commit(condition), inner(then)].concat()),
                        branch("else", inner(right)),
                    ]
                }
                // (C *-> T ; E), G → (C *-> T), G   or else   \+ C, E, G
                Some(("*->", [condition, _])) => {
                    let otherwise = [inner(&applied("\\+", condition)), inner(right)].concat();
                    vec![branch("if", inner(left)), branch("else", otherwise)]
                }
                _ => vec![branch("left of ;", inner(left)), branch("right of ;", inner(right))],
            },
            // (C -> T), G → C, !, T, G
            ("->", [condition, then]) => vec![branch("if", [commit(condition), inner(then)].concat())],
            // (C *-> T), G → call(C), T, G
            ("*->", [condition, then]) => {
                vec![branch("soft cut", [inner(&applied("call", condition)), inner(then)].concat())]
            }
            // \+ A, G → A, !, fail, G   or else   G
            ("\\+", [negated]) => {
                let refutation = [commit(negated), inner(&atom("fail"))].concat();
                vec![branch("try to prove it", refutation), branch("negation as failure", vec![])]
            }
            // call(p(s), t), G → p(s, t), G
            ("call", [Formula::Apply(name @ Term::Atom(_), own), extra @ ..]) => {
                vec![branch(
                    "call",
                    body(&Formula::apply(name.clone(), own.iter().chain(extra).cloned()), node),
                )]
            }
            // s = t, G → Gθ   where θ = mgu(s, t)
            ("=", [left, right]) => Vec::from_iter(
                self.unifier(left, right)?.map(|unifier| Branch { unifier, ..branch("unify", vec![]) }),
            ),
            // dif(s, t), G → G, which fails from the step that makes s and t the same
            ("dif", [left, right]) if self.is_built_in(&goal.formula) => {
                self.events += 1;
                let mut constrained = resolvent.clone();
                constrained.different.push([left.clone(), right.clone()]);
                return self.explore(node, &constrained, [branch("dif/2", vec![])].into_iter(), |_, only| {
                    Ok(Some(only))
                });
            }
            // phrase(B, S, R), G → the body B as a goal from S to R, G
            ("phrase", [grammar @ Formula::Apply(..), lists @ ..]) if self.is_built_in(&goal.formula) => {
                vec![branch("phrase", body(&self.grammar_goal(grammar, lists)?, node))]
            }
            _ => {
                let Some(clauses) = self.clauses(&goal.formula)? else {
                    return self.ask_engine(node, resolvent);
                };
                return self.explore(node, resolvent, clauses.into_iter(), |search, clause| {
                    let clause = clause.source(&search.machine.database.atoms)?;
                    search.resolve(node, &goal.formula, &clause)
                });
            }
        };
        self.explore(node, resolvent, branches.into_iter(), |_, branch| Ok(Some(branch)))
    }

    /// A, G → (B, G)θ   where H :- B is a clause with fresh variables, and θ = mgu(H, A)
    fn resolve(&mut self, node: usize, goal: &Formula, clause: &Term) -> Result<Option<Branch>> {
        let clause = self.variables.read(clause, &mut Renaming::default(), &self.suffix(node))?;
        let Some((_, [head, tail])) = parts(&clause) else { return Ok(None) };
        let Some(unifier) = self.unifier(head, goal)? else { return Ok(None) };
        Ok(Some(Branch { rule: self.clause_text(&clause), unifier, goals: body(tail, node) }))
    }

    fn unifier(&self, left: &Formula, right: &Formula) -> Result<Option<Substitution>> {
        match unify(vec![(left.clone(), right.clone())])?.outcome {
            Err(failure) if failure.rule == Rule::OccursCheck && !self.machine.heap.checks_occurrences() => {
                Err(cyclic_term())
            }
            outcome => Ok(outcome.ok()),
        }
    }

    /// Follows the branch that each candidate gives, if it gives one, until a cut prunes the rest.
    fn explore<T>(
        &mut self,
        node: usize,
        resolvent: &Resolvent,
        mut candidates: impl Iterator<Item = T>,
        make: impl Fn(&mut Self, T) -> Result<Option<Branch>>,
    ) -> Result<Flow> {
        const MOST_PRUNED_SHOWN: usize = 12;
        let mut flow = Flow::Backtrack;
        while flow == Flow::Backtrack
            && let Some(candidate) = candidates.next()
        {
            if let Some(branch) = make(self, candidate)? {
                flow = self.follow(node, resolvent, branch)?;
            }
        }
        for candidate in candidates.take(if flow == Flow::Stop { 0 } else { MOST_PRUNED_SHOWN }) {
            if let Ok(Some(branch)) = make(self, candidate) {
                self.prune(node, resolvent, &branch)?;
            }
        }
        Ok(self.leave(node, resolvent, flow))
    }

    pub fn follow(&mut self, node: usize, resolvent: &Resolvent, branch: Branch) -> Result<Flow> {
        limits::poll()?;
        let next = resolvent.after(&branch)?;
        let child = self.record(Some(node), &branch, &next)?;
        if next.different.iter().any(|[left, right]| left == right) {
            self.nodes[child].end = Some(End::Failure("`dif/2` forbids it".to_owned()));
            return Ok(Flow::Backtrack);
        }
        if self.goes_round(child) { Ok(Flow::Stop) } else { self.solve(child, &next) }
    }
}

impl Resolvent {
    pub fn after(&self, branch: &Branch) -> Result<Resolvent> {
        let mut next = Resolvent { goals: [&branch.goals[..], &self.goals[1..]].concat(), ..self.clone() };
        goals::occurrences(branch.unifier.iter().map(|(_, value)| value))?;
        let goals = next.goals.iter_mut().map(|goal| &mut goal.formula);
        for formula in goals.chain(&mut next.answer).chain(next.different.iter_mut().flatten()) {
            *formula = formula.substitute(&branch.unifier)?;
            goals::occurrences([&*formula].into_iter())?;
        }
        Ok(next)
    }
}

pub fn cyclic_term() -> Diagnostic {
    Diagnostic::error("the next step makes a cyclic term, which a view cannot show")
        .hint("with `:set occurs_check on` such a unification fails")
}
