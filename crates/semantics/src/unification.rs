//! Unification of first-order terms, rule by rule, for `:unify` and `:infer`.

use crate::view::{Table, View};
use semlab_syntax::{Result, Role, Text, limits};
use std::collections::VecDeque;
use std::rc::Rc;

/// `F` is a function symbol: a functor in Prolog, a type constructor in type inference.
#[derive(Clone, Debug, PartialEq)]
pub enum Term<F> {
    Variable(usize),
    Apply(F, Rc<[Term<F>]>),
}

pub type Equation<F> = (Term<F>, Term<F>);
/// No variable that it binds occurs in any of its terms.
pub type Substitution<F> = Vec<(usize, Term<F>)>;

impl<F: Clone + PartialEq> Term<F> {
    pub fn apply(symbol: F, arguments: impl IntoIterator<Item = Term<F>>) -> Self {
        Term::Apply(symbol, arguments.into_iter().collect())
    }

    pub fn substitute(&self, substitution: &[(usize, Term<F>)]) -> Result<Self> {
        limits::poll()?;
        Ok(match self {
            Term::Variable(variable) => {
                let binding = substitution.iter().find(|(bound, _)| bound == variable);
                binding.map_or(self, |(_, value)| value).clone()
            }
            Term::Apply(symbol, arguments) => {
                let arguments = arguments.iter().map(|argument| argument.substitute(substitution));
                Term::Apply(symbol.clone(), arguments.collect::<Result<_>>()?)
            }
        })
    }

    fn contains(&self, variable: usize) -> bool {
        match self {
            Term::Variable(other) => *other == variable,
            Term::Apply(_, arguments) => arguments.iter().any(|argument| argument.contains(variable)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Delete,
    Decompose,
    Orient,
    Eliminate,
    Clash,
    OccursCheck,
}

impl Rule {
    fn for_equation<F: Clone + PartialEq>((left, right): &Equation<F>) -> Rule {
        match (left, right) {
            // {t = t} ∪ E → E
            _ if left == right => Rule::Delete,
            // {f(s₁..sₙ) = f(t₁..tₙ)} ∪ E → {s₁ = t₁, .., sₙ = tₙ} ∪ E
            (Term::Apply(f, these), Term::Apply(g, those)) if f == g && these.len() == those.len() => {
                Rule::Decompose
            }
            // {f(..) = g(..)} ∪ E → fail
            (Term::Apply(..), Term::Apply(..)) => Rule::Clash,
            // {f(..) = x} ∪ E → {x = f(..)} ∪ E
            (Term::Apply(..), Term::Variable(_)) => Rule::Orient,
            // {x = f(..x..)} ∪ E → fail
            (Term::Variable(variable), _) if right.contains(*variable) => Rule::OccursCheck,
            // {x = t} ∪ E → E[t/x], and x is solved
            (Term::Variable(_), _) => Rule::Eliminate,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Rule::Delete => "delete",
            Rule::Decompose => "decompose",
            Rule::Orient => "orient",
            Rule::Eliminate => "eliminate",
            Rule::Clash => "clash",
            Rule::OccursCheck => "occurs check",
        }
    }
}

/// The equation that has no solution, and the rule that says so.
#[derive(Clone, Debug)]
pub struct Failure<F> {
    pub rule: Rule,
    pub equation: Equation<F>,
}

#[derive(Clone, Debug)]
struct State<F> {
    /// The next rule works on the first.
    unsolved: VecDeque<Equation<F>>,
    solved: Substitution<F>,
}

#[derive(Clone, Debug)]
pub struct Unification<F> {
    /// The most general unifier.
    pub outcome: Result<Substitution<F>, Failure<F>>,
    start: State<F>,
    /// Each rule with the state after it, as far as the `steps` limit.
    trace: Vec<(Rule, State<F>)>,
    is_cut_short: bool,
}

pub fn unify<F: Clone + PartialEq>(equations: Vec<Equation<F>>) -> Result<Unification<F>> {
    let start = State { unsolved: equations.into(), solved: vec![] };
    let (mut state, mut trace, mut is_cut_short) = (start.clone(), vec![], false);
    let outcome = loop {
        limits::poll()?;
        let Some(equation) = state.unsolved.pop_front() else { break Ok(state.solved) };
        let rule = Rule::for_equation(&equation);
        match (rule, equation) {
            (Rule::Clash | Rule::OccursCheck, equation) => break Err(Failure { rule, equation }),
            (Rule::Decompose, (Term::Apply(_, these), Term::Apply(_, those))) => {
                let pairs = these.iter().cloned().zip(those.iter().cloned());
                pairs.rev().for_each(|pair| state.unsolved.push_front(pair));
            }
            (Rule::Orient, (left, right)) => state.unsolved.push_front((right, left)),
            (Rule::Eliminate, (Term::Variable(variable), value)) => state.eliminate(variable, value)?,
            _ => {}
        }
        is_cut_short = trace.len() >= limits::current().steps;
        if !is_cut_short {
            trace.push((rule, state.clone()));
        }
    };
    Ok(Unification { outcome, start, trace, is_cut_short })
}

impl<F: Clone + PartialEq> State<F> {
    fn eliminate(&mut self, variable: usize, value: Term<F>) -> Result<()> {
        let binding = [(variable, value)];
        let sides = self.unsolved.iter_mut().flat_map(|(left, right)| [left, right]);
        for term in sides.chain(self.solved.iter_mut().map(|(_, term)| term)) {
            *term = term.substitute(&binding)?;
        }
        self.solved.extend(binding);
        Ok(())
    }
}

type Printer<'a, F> = &'a dyn Fn(&Term<F>) -> Text;

impl<F> Unification<F> {
    /// The table, and then why it fails, if it does.
    pub fn view(&self, print: Printer<F>) -> View {
        match &self.outcome {
            Ok(_) => self.table(print),
            Err(failure) => View::Parts(vec![self.table(print), View::line(failure.text(print))]),
        }
    }

    /// A row per rule, with the equations that it leaves and those that are solved.
    pub fn table(&self, print: Printer<F>) -> View {
        let row = |rule: &str, state: &State<F>| {
            vec![Text::of(Role::Keyword, rule), state.unsolved_text(print), solved_text(&state.solved, print)]
        };
        let mut rows = vec![row("start", &self.start)];
        rows.extend(self.trace.iter().map(|(rule, state)| row(rule.name(), state)));
        if self.is_cut_short {
            rows.push(vec!["...".into(), limits::too_many_steps().message.as_str().into(), Text::new()]);
        }
        View::Table(Table { header: ["rule", "to solve", "solved"].map(String::from).into(), rows })
    }
}

impl<F> Failure<F> {
    pub fn text(&self, print: Printer<F>) -> Text {
        let (left, right) = &self.equation;
        let relation = if self.rule == Rule::Clash { " can never equal " } else { " occurs in " };
        let rule = Text::of(Role::Bad, self.rule.name()).then(": ");
        rule.then(print(left)).then(relation).then(print(right))
    }
}

impl<F> State<F> {
    fn unsolved_text(&self, print: Printer<F>) -> Text {
        const MOST_SHOWN: usize = 8;
        let mut text = Text::from("{");
        for (index, (left, right)) in self.unsolved.iter().take(MOST_SHOWN).enumerate() {
            let equation = equation_text(left, right, print);
            if index == 0 {
                text.focus(|text| _ = text.append(equation));
            } else {
                text.plain(", ").append(equation);
            }
        }
        text.then(if self.unsolved.len() > MOST_SHOWN { ", ...}" } else { "}" })
    }
}

/// `X = a, Y = g(b)`.
pub fn solved_text<F>(substitution: &[(usize, Term<F>)], print: Printer<F>) -> Text {
    let bindings =
        substitution.iter().map(|(variable, value)| equation_text(&Term::Variable(*variable), value, print));
    Text::join(bindings, ", ")
}

fn equation_text<F>(left: &Term<F>, right: &Term<F>, print: Printer<F>) -> Text {
    print(left).with(Role::Operator, " = ").then(print(right))
}
