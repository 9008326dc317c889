//! The rules of the operations. They only make requests: what one means is up to the effect.

use super::callee::Callee;
use super::reduce::{Access, Acted, Action, Demand, Rules, need, step};
use super::term::{Form, Site, Term};
use crate::computation::{Manner, Reply, Request};
use crate::effects::Operation;
use crate::effects::cont::{CALLCC, JUMP};
use crate::effects::either::CATCH;
use crate::effects::list::AMB;
use crate::effects::reader::{ASK, LOCAL};
use crate::effects::state::{GET, MODIFY, PUT};
use crate::stepping::Stop;
use crate::value::Value;
use semlab_syntax::Span;

/// An effect with `get` and `put` can serve `modify`.
fn first_request(operation: &'static Operation) -> &'static Operation {
    if operation == &MODIFY { &GET } else { operation }
}

impl Rules<'_, '_> {
    pub fn operation(&mut self, operation: &'static Operation, arguments: &[Term], site: Site) -> Acted {
        let span = site.span;
        let apply = |function: &Term, value| Term::apply(function.clone(), Term::value(value), site.plain());
        match arguments {
            // amb a b → a, and amb a b → b
            [first, second] if operation == &AMB => match self.request(&AMB, Value::Unit, span)? {
                Reply::Branch(0) => step("amb-left", self.body(&AMB, first.clone(), span)),
                Reply::Branch(_) => step("amb-right", self.body(&AMB, second.clone(), span)),
                whole => step("amb", Term::value(whole.into_value())),
            },
            [_, handler] if operation == &CATCH => match self.enter(&CATCH, Value::Unit, span)? {
                Reply::Enter(_) => {
                    Ok(Action::Silent(Term::new(Form::Inside(&CATCH, span), arguments.to_vec())))
                }
                // catch (... throw v ...) h → h v
                Reply::Recover(thrown) => step("catch", self.body(&CATCH, apply(handler, thrown), span)),
                whole => step("catch", Term::value(whole.into_value())),
            },
            // The error for a missing effect must name the operation that the program used.
            _ if operation.is_higher_order() && !self.program.stack.takes(first_request(operation)) => {
                self.perform(operation, Value::Unit, span)
            }
            [function, ..] if operation.is_higher_order() && !function.is_evaluated() => {
                Ok(Action::Need(vec![0], Demand::Top))
            }
            // local f e → local (const (f r)) e, in the environment r
            [change, body] if operation == &LOCAL => {
                let environment = self.request(&ASK, Value::Unit, span)?.into_value();
                step("local", Term::new(Form::Local(span), vec![apply(change, environment), body.clone()]))
            }
            // modify f → put (f s), in the state s
            [change] if operation == &MODIFY => {
                let state = self.request(&GET, Value::Unit, span)?.into_value();
                let changed = Term::apply(change.clone(), Term::value(state), Site::new(span, false));
                step("modify", Term::new(Form::Call(Callee::Operation(&PUT), site.plain()), vec![changed]))
            }
            [function] if operation == &CALLCC => match self.request(&CALLCC, Value::Unit, span)? {
                // ... (callcc f) ... → ... (f k) ..., where k is this context
                Reply::Enter(continuation) => {
                    step("callcc", self.body(&CALLCC, apply(function, continuation), span))
                }
                // k v → ... v ..., in the context that k is
                landed => step("jump", Term::value(landed.into_value())),
            },
            // op v → what the effect replies
            _ => match need(arguments, Demand::Full) {
                Some(action) => Ok(action),
                None => {
                    let mut values = self.exported(operation, arguments)?;
                    let argument = if values.len() > 1 {
                        Value::tuple(values)
                    } else {
                        values.pop().unwrap_or_default()
                    };
                    self.perform(operation, self.program.refine(site.name, argument)?, span)
                }
            },
        }
    }

    pub fn local(&mut self, environment: &Term, body: &Term, span: Span) -> Acted {
        let Some(value) = environment.as_value() else { return Ok(Action::Need(vec![0], Demand::Full)) };
        match self.enter(&LOCAL, value.clone(), span)? {
            Reply::Enter(_) => Ok(Action::Silent(Term::new(
                Form::Inside(&LOCAL, span),
                vec![body.clone(), environment.clone()],
            ))),
            whole => step("local", Term::value(whole.into_value())),
        }
    }

    /// `catch v h → v`, and `local f v → v`
    pub fn leave(&mut self, operation: &'static Operation, parts: &[Term], span: Span) -> Acted {
        // An effect of the user's looks at the value in its own code.
        let demand = if self.program.stack.delimits(operation) { Demand::Full } else { Demand::Top };
        if let Some(action) = need(&parts[..1], demand) {
            return Ok(action);
        }
        let request = Request::new(operation, parts[0].packed(), self.place(span)).with(Manner::Leaving);
        let result = Term::value(self.ask(request)?.into_value());
        match (operation.name, parts) {
            ("catch", [_, _]) => step("catch-value", result),
            ("local", _) => step("local-value", result),
            _ => Ok(Action::Silent(result)),
        }
    }

    pub fn jump(&mut self, continuation: &Value, argument: &Term, site: Site) -> Acted {
        match argument.as_value() {
            Some(value) => {
                self.perform(&JUMP, Value::tuple([continuation.clone(), value.clone()]), site.span)
            }
            None => Ok(Action::Need(vec![0], Demand::Full)),
        }
    }

    /// A branch of `amb`, a handler, or the body of `callcc`. Only an effect of the user's must hear of its end.
    fn body(&self, operation: &'static Operation, body: Term, span: Span) -> Term {
        if self.program.stack.delimits(operation) {
            Term::new(Form::Inside(operation, span), vec![body])
        } else {
            body
        }
    }

    fn perform(&mut self, operation: &'static Operation, argument: Value, span: Span) -> Acted {
        let result = self.request(operation, argument, span)?.into_value();
        step(operation.name, Term::value(result))
    }

    fn enter(&mut self, operation: &'static Operation, argument: Value, span: Span) -> Result<Reply, Stop> {
        match self.access {
            Access::Imagined => Ok(Reply::Enter(Value::Unit)),
            _ => self.request(operation, argument, span),
        }
    }

    fn request(&mut self, operation: &'static Operation, argument: Value, span: Span) -> Result<Reply, Stop> {
        self.ask(Request::new(operation, argument, self.place(span)))
    }
}
