//! What a term does next. The small steps and the big steps both follow [`Rules::action`].

use super::program::Program;
use super::store::{Progress, Store};
use super::term::{Cell, Form, Rule, Term};
use crate::computation::{Reply, Request};
use crate::context::Strategy;
use crate::effects::io;
use crate::fault::Fault;
use crate::languages::lambda::errors;
use crate::stepping::{Effects, Stop};
use crate::value::Value;
use semlab_syntax::{Name, Span};
use std::rc::Rc;

pub enum Action {
    /// It is evaluated as far as was demanded.
    Done,
    /// The part at this path must be evaluated first.
    Need(Vec<usize>, Demand),
    /// It is the same term as this, as far as a reader can see.
    Silent(Term),
    Step(Rule, Term),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    /// Up to a number, a function or a constructor.
    Top,
    /// All through, as for printing.
    Full,
}

impl Demand {
    pub fn is_met_by(self, term: &Term) -> bool {
        match self {
            Demand::Top => term.is_evaluated(),
            Demand::Full => term.as_value().is_some(),
        }
    }
}

pub type Acted = Result<Action, Stop>;

pub fn step(rule: &'static str, next: Term) -> Acted {
    Ok(Action::Step(Rule::named(rule), next))
}

/// Asks for the first of `parts` that does not meet the demand.
pub fn need(parts: &[Term], demand: Demand) -> Option<Action> {
    parts.iter().position(|part| !demand.is_met_by(part)).map(|index| Action::Need(vec![index], demand))
}

/// Whether a place in a term is in view.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sight {
    Shown,
    /// Within what is stepped over, which is written here.
    Hidden(Span),
}

/// How the rules reach the effects.
pub enum Access<'a, 'e> {
    Live(&'a mut Effects<'e>),
    /// A request stops the rule.
    Withheld,
    /// The same, but for a look ahead: a `catch` or a `local` is entered unasked.
    Imagined,
}

pub struct Rules<'a, 'e> {
    pub program: &'a Program,
    pub store: &'a mut Store,
    pub access: Access<'a, 'e>,
    pub sight: Sight,
    /// Whether the action adds one to `Count`.
    pub ticks: bool,
}

impl Rules<'_, '_> {
    pub fn action(&mut self, term: &Term, demand: Demand) -> Acted {
        match (term.form(), term.parts()) {
            (Form::Data(_), fields) if demand == Demand::Full => {
                Ok(need(fields, demand).unwrap_or(Action::Done))
            }
            (Form::Code(expr, substitution), _) => self.open(expr, substitution),
            (Form::Apply(site), [function, argument]) => self.pass(function, argument, *site),
            (Form::Call(callee, site), _) => self.call(term, callee, *site),
            (Form::Local(span), [environment, body]) => self.local(environment, body, *span),
            (Form::Inside(operation, span), parts) => self.leave(operation, parts, *span),
            (Form::Let { pattern, body, substitution }, [bound]) => {
                self.bind(pattern, bound, body, substitution)
            }
            (Form::AfterBindings, [body, bindings @ ..]) => {
                Ok(match bindings.iter().position(|b| !b.is_evaluated()) {
                    Some(index) => Action::Need(vec![1 + index], Demand::Top),
                    None => Action::Silent(body.clone()),
                })
            }
            (Form::Shared(cell), _) => self.force(cell),

            (Form::If { .. } | Form::Forcing(..) | Form::Unfolding(..), [part]) if !part.is_evaluated() => {
                Ok(Action::Need(vec![0], Demand::Top))
            }
            (Form::If { yes, no, substitution, span }, [test]) => match test.outermost() {
                // if True then a else b → a
                Value::Bool(true) => step("if-true", Term::code(yes, substitution)),
                // if False then a else b → b
                Value::Bool(false) => step("if-false", Term::code(no, substitution)),
                other => self.fault(Fault::expected("boolean", &[&other]), *span),
            },
            // let x = v in ... x ... is let x = v in ... v ...
            (Form::Forcing(cell, terminal_uses), [value]) => {
                let is_kept =
                    self.program.strategy != Strategy::Name && *terminal_uses == self.store.terminal_uses;
                self.store.set_cell(cell.id, remembered(value, is_kept));
                Ok(Action::Silent(value.clone()))
            }
            (Form::Unfolding(name, requests), [value]) => {
                let is_kept = self.program.strategy == Strategy::Need && *requests == self.store.requests;
                self.store.set_definition(name, remembered(value, is_kept));
                Ok(Action::Silent(value.clone()))
            }
            (Form::SteppedOver { shown, rule, .. }, [work]) => {
                // [1 ..] → 1 : [2 ..], since all of it would never come
                let is_endless = rule.name == "range" && shown.parts().len() == 1;
                let demand = if is_endless { Demand::Top } else { demand };
                Ok(match demand.is_met_by(work) {
                    true => Action::Step(rule.clone(), work.clone()),
                    false => Action::Need(vec![0], demand),
                })
            }
            _ => Ok(Action::Done),
        }
    }

    fn force(&mut self, cell: &Rc<Cell>) -> Acted {
        match self.store.cell(cell.id) {
            Progress::Evaluated(value) => Ok(Action::Silent(value)),
            Progress::Running(requests) if requests == self.store.requests => {
                Err(self.needs_itself(&cell.name, span_of(cell)))
            }
            Progress::Running(_) | Progress::Waiting => {
                self.store.set_cell(cell.id, Progress::Running(self.store.requests));
                let forcing = Form::Forcing(cell.clone(), self.store.terminal_uses);
                Ok(Action::Silent(Term::new(forcing, vec![cell.start.clone()])))
            }
        }
    }

    pub fn needs_itself(&self, name: &Name, span: Span) -> Stop {
        errors::needs_itself(name, self.place(span), self.program.strategy == Strategy::Value).into()
    }

    /// Shows `work` as `shown`, and then as its value.
    pub fn step_over(&self, shown: &Term, work: Term, rule: Rule, span: Span) -> Acted {
        Ok(Action::Silent(match self.sight {
            Sight::Shown => Term::new(Form::SteppedOver { shown: shown.clone(), rule, span }, vec![work]),
            Sight::Hidden(_) => work,
        }))
    }

    /// The prelude has no place of its own, so its faults are laid at the call.
    pub fn place(&self, span: Span) -> Span {
        match self.sight {
            Sight::Hidden(call) if span.is_nowhere() => call,
            _ => span,
        }
    }

    pub fn ask(&mut self, request: Request) -> Result<Reply, Stop> {
        let uses_terminal = io::uses_terminal(request.operation);
        let Access::Live(effects) = &mut self.access else { return Err(Stop::Asking(request)) };
        let reply = effects.ask(request)?;
        self.store.requests += 1;
        self.store.terminal_uses += u64::from(uses_terminal);
        Ok(reply)
    }

    /// `e → <wrong>`, unless an effect takes the fault.
    pub fn fault(&mut self, mut fault: Fault, span: Span) -> Acted {
        if self.store.has_bound_container && fault.hint.is_none() {
            fault = fault.hint(errors::BOUND_A_CONTAINER);
        }
        let reply = self.ask(Request::fault(fault.at(self.place(span))))?;
        step("wrong", Term::value(reply.into_value()))
    }
}

fn remembered(value: &Term, is_kept: bool) -> Progress {
    if is_kept { Progress::Evaluated(value.clone()) } else { Progress::Waiting }
}

fn span_of(cell: &Cell) -> Span {
    if let Form::Code(expr, _) = cell.start.form() { expr.span } else { Span::NOWHERE }
}

impl Sight {
    /// The sight of a part of `parent`, which is in this one.
    pub fn within(self, parent: &Term) -> Sight {
        match parent.form() {
            Form::SteppedOver { span, .. } => Sight::Hidden(*span),
            Form::Forcing(cell, _) if cell.is_shown => Sight::Shown,
            _ => self,
        }
    }
}
