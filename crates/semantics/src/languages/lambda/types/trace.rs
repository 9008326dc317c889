//! `:infer`: an inference as it is done on paper. First all the constraints, then their unification, then the
//! derivation with the solution filled in.

use super::errors::Constraint;
use super::inference::{Inference, Purpose};
use super::show::{self, Naming};
use super::store::{Form, Scheme, Store, Type};
use crate::context::Context;
use crate::unification::{Term, unify};
use crate::view::{Proof, Table, View};
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::lambda::ast::{self, Binding, Expr, ExprKind};
use semlab_syntax::lambda::{Fixities, print};
use semlab_syntax::{Name, Result, Role, Text, limits};

#[derive(Default)]
pub struct Trace {
    /// The unknown that each variable got where it was bound.
    pub assumed: Vec<(Name, Type)>,
    /// Each with the phrase whose rule stated it, once that rule has finished.
    constraints: Vec<(Constraint, Option<Subject>)>,
    /// The finished premises of the judgement in hand.
    premises: Vec<Judgement>,
    judged: usize,
    /// How many entries of the environment are the user's definitions, which Γ leaves out.
    hidden: usize,
}

#[derive(Clone)]
pub enum Subject {
    Term(Expr),
    Definition(Binding),
}

/// Γ ⊢ subject : type
struct Judgement {
    environment: Vec<(Name, Scheme)>,
    subject: Subject,
    type_: Type,
    rule: &'static str,
    premises: Vec<Judgement>,
}

impl Trace {
    pub fn constrain(&mut self, constraint: Constraint) {
        self.constraints.push((constraint, None));
    }
}

impl Inference<'_> {
    /// Applies a rule, and keeps the judgement if there is a trace.
    pub fn judge(
        &mut self,
        subject: impl FnOnce() -> Subject,
        rule: impl FnOnce(&mut Self) -> Result<(&'static str, Type)>,
    ) -> Result<Type> {
        let Some(trace) = &mut self.trace else { return Ok(rule(self)?.1) };
        trace.judged += 1;
        if trace.judged > limits::current().steps {
            return Err(limits::too_many_steps().hint("`:type` gives the type alone"));
        }
        let (first_premise, environment) =
            (trace.premises.len(), self.environment.entries[trace.hidden..].to_vec());
        let first_constraint = trace.constraints.len();
        let (rule, type_) = rule(self)?;
        if let Some(trace) = &mut self.trace {
            let (subject, premises) = (subject(), trace.premises.split_off(first_premise));
            for (_, source) in &mut trace.constraints[first_constraint..] {
                source.get_or_insert_with(|| subject.clone());
            }
            trace.premises.push(Judgement { environment, subject, type_, rule, premises });
        }
        Ok(type_)
    }
}

pub fn view(expr: &Expr, purpose: Purpose, context: &mut Context) -> Result<View> {
    let (library, mut inference) =
        (&*context.library, Inference::new(context.library, &context.stack, purpose));
    // For the name of a definition, what there is to see is how the definition gets its type.
    let definition = match (&*expr.kind, purpose) {
        (ExprKind::Var(name), Purpose::Program) if library.overloading(name)?.is_none() => {
            library.function(name)
        }
        _ => None,
    };
    let plain = inference.prepare(expr)?;
    if definition.is_none() {
        inference.verdict()?;
    }
    let assumed = inference.environment.entries.iter().map(|(name, scheme)| (name.clone(), scheme.body));
    inference.trace = Some(match purpose {
        Purpose::OpenTerm => Trace { assumed: assumed.collect(), ..Trace::default() },
        _ => Trace { hidden: assumed.len(), ..Trace::default() },
    });
    match definition {
        Some(definition) => inference.bindings(&inference.as_bindings(definition))?,
        None => drop(inference.expr(&plain)?),
    }
    let (verdict, trace) = (inference.verdict(), inference.trace.take().unwrap_or_default());
    let parts = parts(&trace, &mut inference.store, verdict.is_ok(), library.fixities())?;
    verdict.unwrap_or_else(|mistake| context.host.report(mistake));
    Ok(View::Parts(parts))
}

fn parts(trace: &Trace, store: &mut Store, has_type: bool, fixities: &Fixities) -> Result<Vec<View>> {
    const LONGEST_SOURCE: usize = 20;
    let Some(root) = trace.premises.last() else { return Ok(vec![]) };
    let mut unknowns = Unknowns { store, numbered: Vec::new() };
    let has = |subject: Text, term: &Term<Name>| subject.with(Role::Operator, " : ").then(term_text(term));
    let mut lines = Vec::new();
    for (name, type_) in &trace.assumed {
        lines.push(has(print::name(name), &unknowns.term(*type_)?));
    }
    let (mut equations, mut rows) = (Vec::new(), Vec::new());
    for (constraint, source) in &trace.constraints {
        let (left, right) = (unknowns.term(constraint.expected)?, unknowns.term(constraint.found)?);
        let equation = term_text(&left).with(Role::Operator, " = ").then(term_text(&right));
        let source = source.as_ref().map(|source| source.text(fixities).to_string()).unwrap_or_default();
        let reason = Text::of(Role::Comment, constraint.reason.text());
        rows.push(vec![equation, shortened(&source, LONGEST_SOURCE).into(), reason]);
        equations.push((left, right));
    }
    if let Subject::Term(_) = root.subject {
        lines.push(has(root.subject.text(fixities), &unknowns.term(root.type_)?));
    }

    let mut parts = vec![View::Lines(lines).titled("Types, with unknowns")];
    if !equations.is_empty() {
        let header = ["equation", "from", "because"].map(String::from).into();
        parts.push(View::Table(Table { header, rows }).titled("Constraints"));
        parts.push(unify(equations)?.view(&term_text).titled("Unification"));
    }
    if has_type {
        let mut derivation =
            Derivation { store, fixities, naming: Naming::default(), environments: Vec::new() };
        let type_ = derivation.naming.solved(store, root.type_);
        let proof = View::Proof(derivation.proof(root));
        let legend = View::lines(derivation.environments.into_iter().map(|(_, line)| line));
        parts.push(View::Parts(vec![proof, legend]).titled("Derivation"));
        parts.push(View::line(root.subject.text(fixities).with(Role::Operator, " :: ").then(type_)));
    }
    Ok(parts)
}

impl Subject {
    fn text(&self, fixities: &Fixities) -> Text {
        match self {
            Subject::Term(expr) => print::expr(expr, fixities),
            Subject::Definition(Binding::Pattern(pattern, _)) => print::pattern(pattern, fixities),
            Subject::Definition(binding) => {
                Text::join(binding.names().iter().map(|name| print::name(name)), ", ")
            }
        }
    }
}

/// Types as they were before anything was solved.
struct Unknowns<'a> {
    store: &'a mut Store,
    numbered: Vec<Type>,
}

impl Unknowns<'_> {
    fn term(&mut self, type_: Type) -> Result<Term<Name>> {
        self.store.spend()?;
        Ok(match self.store.form(type_).clone() {
            // On paper a number has a type from the start.
            Form::Variable { is_number: true, .. } => {
                Term::apply(self.store.name(type_).unwrap_or("Int").into(), [])
            }
            Form::Variable { .. } => Term::Variable(self.number(type_)),
            Form::Constructor(name, arguments) => Term::Apply(
                name,
                arguments.iter().map(|argument| self.term(*argument)).collect::<Result<_>>()?,
            ),
        })
    }

    fn number(&mut self, variable: Type) -> usize {
        self.numbered.iter().position(|known| *known == variable).unwrap_or_else(|| {
            self.numbered.push(variable);
            self.numbered.len() - 1
        })
    }
}

fn term_text(term: &Term<Name>) -> Text {
    fn written(term: &Term<Name>) -> ast::Type {
        match term {
            Term::Variable(number) => show::variable(format!("t{}", number + 1).into()),
            Term::Apply(..) if limits::alarmed() => show::variable("…".into()),
            Term::Apply(name, arguments) => {
                show::applied(name.clone(), arguments.iter().map(written).collect())
            }
        }
    }
    print::type_(&written(term))
}

struct Derivation<'a> {
    store: &'a Store,
    fixities: &'a Fixities,
    naming: Naming,
    /// The assumptions of Γ1, Γ2 and so on, each with the line that explains it.
    environments: Vec<(Vec<Text>, Text)>,
}

impl Derivation<'_> {
    fn proof(&mut self, judgement: &Judgement) -> Proof {
        let conclusion = (self.environment(&judgement.environment).with(Role::Operator, "⊢ "))
            .then(judgement.subject.text(self.fixities))
            .with(Role::Operator, " : ")
            .then(self.naming.solved(self.store, judgement.type_));
        let premises = judgement.premises.iter().map(|premise| self.proof(premise)).collect();
        Proof { premises, rule: judgement.rule.to_owned(), conclusion }
    }

    /// Its name, which is defined from the longest earlier one that it extends.
    fn environment(&mut self, entries: &[(Name, Scheme)]) -> Text {
        let mut assumption = |(name, scheme): &(Name, Scheme)| {
            print::name(name).with(Role::Operator, " : ").then(self.naming.scheme(self.store, scheme))
        };
        let assumptions: Vec<Text> = entries.iter().map(&mut assumption).collect();
        let name = |index: usize| Text::from(format!("Γ{}", index + 1));
        let known =
            self.environments.iter().enumerate().filter(|(_, (known, _))| assumptions.starts_with(known));
        let (base, shared) = match known.map(|(index, (known, _))| (known.len(), index)).max() {
            Some((length, index)) if length == assumptions.len() => return name(index).then(" "),
            Some((length, index)) => (Some(name(index)), length),
            None if assumptions.is_empty() => return Text::new(),
            None => (None, 0),
        };
        let own = name(self.environments.len());
        let meaning = Text::join(base.into_iter().chain(assumptions[shared..].iter().cloned()), ", ");
        self.environments.push((assumptions, own.clone().with(Role::Operator, " = ").then(meaning)));
        own.then(" ")
    }
}
