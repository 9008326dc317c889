//! Passing arguments, and calling a function once it has them all.

use super::callee::{Callee, Equations, Lambda, Partial};
use super::clauses::{clause_term, is_selector};
use super::matching::Match;
use super::reduce::{Acted, Action, Demand, Rules, Sight, step};
use super::source::{embed, lambda, wildcard};
use super::store::Progress;
use super::substitution::Substitution;
use super::term::{Form, Rule, Shape, Site, Style, Term};
use crate::context::Strategy;
use crate::fault::Fault;
use crate::languages::lambda::library::Scope;
use crate::value::Value;
use semlab_syntax::Name;

/// These only hand their arguments on. To step over one would hide the user's own work.
const STEPPED_INTO: &[&str] = &[
    ".", "&", "$!", "id", "const", "flip", "on", "curry", "uncurry", "maybe", "either", "when", "unless",
    "=<<", "fst", "snd", ">=>", "<=<",
];

impl Rules<'_, '_> {
    /// `f a`: first the function, then by value the argument.
    pub fn pass(&mut self, function: &Term, argument: &Term, site: Site) -> Acted {
        if !function.is_evaluated() {
            return Ok(Action::Need(vec![0], Demand::Top));
        }
        let partial = function.as_value().and_then(as_partial);
        if self.program.strategy == Strategy::Value && !site.passes_action && !argument.is_evaluated() {
            return Ok(Action::Need(vec![1], Demand::Top));
        }
        let Some(Partial { callee, mut arguments }) = partial else {
            return self.fault(Fault::expected("function", &[&self.known_part(function)]), site.span);
        };
        let parameter = arguments.len();
        self.ticks = site.counts && callee.counts(parameter);
        arguments.push(match site.passes_action {
            true => argument.clone(),
            false => self.delay(argument, || callee.parameter_name(parameter), false)?,
        });
        Ok(Action::Silent(match callee {
            _ if arguments.len() < callee.arity() => Term::function(callee, arguments),
            Callee::Constructor(shape) => Term::data(shape, arguments),
            _ => Term::new(Form::Call(callee, site), arguments),
        }))
    }

    pub fn call(&mut self, call: &Term, callee: &Callee, site: Site) -> Acted {
        match (callee, call.parts()) {
            (Callee::Lambda(lambda), arguments) => self.beta(lambda, arguments, site),
            (Callee::Equations(equations, tried), _) => self.call_equations(call, equations, *tried, site),
            // (a +) b → a + b, and (+ b) a → a + b
            (Callee::Section { operator, is_left }, [written, other]) => {
                let counts = matches!(operator.form(), Form::Code(_, within) if within.scope == Scope::User);
                let (left, right) = if *is_left { (written, other) } else { (other, written) };
                step(
                    "section",
                    Term::infix(
                        operator.clone(),
                        left.clone(),
                        right.clone(),
                        Site::new(site.span, counts).styled(Style::Infix),
                    ),
                )
            }
            // m >> n → m >>= λ_. n
            (Callee::Then(bind), [first, second]) => {
                let (body, substitution) = embed("#next", second.clone(), Substitution::empty(Scope::User));
                let next = lambda(vec![wildcard()], body, &substitution);
                step(
                    "then",
                    Term::infix(bind.clone(), first.clone(), next, site.plain().styled(Style::Infix)),
                )
            }
            (Callee::Primitive(primitive, scope), arguments) => {
                self.primitive(primitive, arguments, Site { counts: *scope == Scope::User, ..site })
            }
            (Callee::Operation(operation), arguments) => self.operation(operation, arguments, site),
            (Callee::Continuation(continuation), [argument]) => self.jump(continuation, argument, site),
            (Callee::Compiled(function), [argument]) => self.call_compiled(function, argument),
            _ => Ok(Action::Done),
        }
    }

    /// `(λx. e) a → e[a/x]`
    pub fn beta(&mut self, function: &Lambda, arguments: &[Term], site: Site) -> Acted {
        let (patterns, later) = function.patterns.split_at(arguments.len());
        match self.match_all(patterns, arguments, &function.substitution)? {
            Match::Matched(substitution) if later.is_empty() => {
                step("beta", Term::code(&function.body, &substitution))
            }
            Match::Matched(substitution) => {
                step("beta", lambda(later.to_vec(), function.body.clone(), &substitution))
            }
            Match::Needs(path) => Ok(Action::Need(path, Demand::Top)),
            Match::Failed => self.no_match(None, arguments, site.span),
        }
    }

    /// `f a → e[a/x]`, for the first equation `f x = e` that matches.
    fn call_equations(&mut self, call: &Term, equations: &Equations, tried: usize, site: Site) -> Acted {
        let arguments = call.parts();
        let name = equations.name().filter(|_| tried == 0);
        if let Some(name) = name.filter(|_| equations.is_prelude()) {
            if let Some(range) = self.unroll_range(name, call) {
                return step("range", range);
            }
            let is_stepped_into =
                STEPPED_INTO.contains(&&**name) && matches!(equations, Equations::Global(_));
            if self.sight == Sight::Shown && !is_stepped_into {
                let rule = if name.starts_with("enumFrom") {
                    Rule::named("range")
                } else {
                    Rule::about("prelude", name)
                };
                return self.step_over(call, call.clone(), rule, site.span);
            }
        }
        // Matching a `newtype` would put the argument off, only to need it at once.
        if let ([clause], [argument]) = (equations.clauses(), arguments)
            && is_selector(clause)
            && !argument.is_evaluated()
        {
            return Ok(Action::Need(vec![0], Demand::Top));
        }
        for (index, clause) in equations.clauses().iter().enumerate().skip(tried) {
            let body = match self.match_all(&clause.patterns, arguments, &equations.substitution())? {
                Match::Matched(substitution) => clause_term(equations, index, arguments, substitution, site),
                Match::Needs(path) => return Ok(Action::Need(path, Demand::Top)),
                Match::Failed => continue,
            };
            return match name {
                Some(name) if arguments.is_empty() => self.unfold(name, body, equations.is_prelude(), site),
                Some(name) => Ok(Action::Step(Rule::about("call", name), body)),
                None => step("case", body),
            };
        }
        self.no_match(equations.name().map(|name| &**name), arguments, site.span)
    }

    /// `x → e`, where `x = e` is a top-level definition.
    fn unfold(&mut self, name: &Name, body: Term, is_prelude: bool, site: Site) -> Acted {
        let (rule, term) = match self.store.definition(name) {
            _ if is_prelude => ("unfold", body),
            Progress::Evaluated(value) => ("recall", value),
            Progress::Running(requests) if requests == self.store.requests => {
                return Err(self.needs_itself(name, site.span));
            }
            Progress::Running(_) | Progress::Waiting => {
                self.store.set_definition(name, Progress::Running(self.store.requests));
                ("unfold", Term::new(Form::Unfolding(name.clone(), self.store.requests), vec![body]))
            }
        };
        Ok(Action::Step(Rule::about(rule, name), term))
    }

    /// `[1 .. 3] → 1 : [2 .. 3]`. The prelude's own equations mean the same, but would show its helpers.
    fn unroll_range(&self, name: &str, call: &Term) -> Option<Term> {
        let integers: Option<Vec<i64>> = call
            .parts()
            .iter()
            .map(|part| if let Some(Value::Int(bound)) = part.as_value() { Some(*bound) } else { None })
            .collect();
        let (from, is_last) = match (name, &integers?[..]) {
            _ if self.program.strategy == Strategy::Value || self.sight == Sight::Shown => return None,
            ("enumFrom", [from]) => (*from, false),
            ("enumFromTo", [from, to]) if from <= to => (*from, from == to),
            _ => return None,
        };
        let rest = match is_last {
            true => Term::value(Value::Nil),
            false => call.with_part_at(&[0], Term::value(Value::Int(from.checked_add(1)?))),
        };
        Some(Term::data(Shape::Cons, vec![Term::value(Value::Int(from)), rest]))
    }
}

/// The function that a value is, if it is one.
pub fn as_partial(value: &Value) -> Option<Partial> {
    let callee = match value {
        Value::Function(_) => Callee::Compiled(value.clone()),
        Value::Opaque(inside) if !inside.is_data() => match value.as_opaque::<Partial>() {
            Some(partial) => return Some(partial.clone()),
            None => Callee::Continuation(value.clone()),
        },
        _ => return None,
    };
    Some(Partial { callee, arguments: vec![] })
}
