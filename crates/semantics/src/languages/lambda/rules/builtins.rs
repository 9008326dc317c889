//! The rules of the primitives.

use super::callee::{Callee, Partial};
use super::matching::{Difference, Match, difference};
use super::reduce::{Acted, Action, Demand, Rules, need, step};
use super::source::embed;
use super::term::{Form, Rule, Shape, Site, Term};
use crate::arithmetic::{Arithmetic, Comparison, Computed};
use crate::context::Strategy;
use crate::fault::Fault;
use crate::languages::lambda::errors;
use crate::languages::lambda::library::Scope;
use crate::languages::lambda::primitives::{Control, Meaning, Primitive, negated};
use crate::value::{Value, compare};
use semlab_syntax::lambda::ast::{Expr, ExprKind};
use std::cmp::Ordering;

impl Rules<'_, '_> {
    pub fn primitive(&mut self, primitive: &'static Primitive, arguments: &[Term], site: Site) -> Acted {
        let demand = match primitive.meaning {
            Meaning::Control(control) => return self.control(control, arguments, site),
            Meaning::Deep(_) => Demand::Full,
            _ => Demand::Top,
        };
        if let Some(action) = need(arguments, demand) {
            return Ok(action);
        }
        let mut values: Vec<Value> = arguments.iter().map(|argument| self.known_part(argument)).collect();
        if let ("show", [shown]) = (primitive.name, &mut values[..]) {
            *shown = self.program.refine(site.name, shown.take())?;
        }
        match (primitive.meaning, &values[..]) {
            // m + n → their sum
            (Meaning::Arithmetic(operator), [left, right]) => {
                self.counted(rule_name(operator), operator.apply(left, right)?, site)
            }
            (Meaning::Negate, [operand]) => self.counted("neg", negated(operand), site),
            (Meaning::Comparison(operator), _) => self.compare(primitive, operator, arguments, site),
            (Meaning::Shallow(apply) | Meaning::Deep(apply), _) => {
                match apply(&values, self.program.library.data_types())? {
                    Ok(value) => {
                        let value = if primitive.name.starts_with("read") {
                            self.program.refine(site.name, value)?
                        } else {
                            value
                        };
                        Ok(Action::Step(Rule::about("prelude", primitive.name), Term::value(value)))
                    }
                    Err(fault) => self.fault(fault, site.span),
                }
            }
            _ => Ok(Action::Done),
        }
    }

    fn counted(&mut self, rule: &'static str, computed: Computed, site: Site) -> Acted {
        match computed {
            Ok(value) => {
                self.ticks = site.counts;
                step(rule, Term::value(value))
            }
            Err(fault) => self.fault(fault, site.span),
        }
    }

    fn compare(
        &mut self,
        primitive: &'static Primitive,
        operator: Comparison,
        arguments: &[Term],
        site: Site,
    ) -> Acted {
        let [left, right] = arguments else { return Ok(Action::Done) };
        // x : xs == x : ys is xs == ys, which keeps a comparison of lazy lists linear.
        if let (Some((Shape::Cons, these)), Some((Shape::Cons, those))) = (left.as_data(), right.as_data())
            && let (Some(this), Some(that)) = (these[0].as_value(), those[0].as_value())
            && need(arguments, Demand::Full).is_some()
            && compare(this, that)? == Some(Ordering::Equal)
        {
            let tails = vec![these[1].clone(), those[1].clone()];
            let scope = if site.counts { Scope::User } else { Scope::Prelude };
            return Ok(Action::Silent(Term::new(
                Form::Call(Callee::Primitive(primitive, scope), site),
                tails,
            )));
        }
        match difference(left, right)? {
            Difference::Between(this, that) => self.counted("compare", operator.apply(&this, &that)?, site),
            Difference::Needs(path) => Ok(Action::Need(path, Demand::Top)),
        }
    }

    fn control(&mut self, control: Control, arguments: &[Term], site: Site) -> Acted {
        match (control, arguments) {
            // return e → e
            (Control::Return, [result]) => step("return", result.clone()),
            // f $ a → f a
            (Control::Dollar, [function, argument]) => step(
                "apply",
                match function.form() {
                    Form::Code(written, substitution) => {
                        let (argument, substitution) =
                            embed("#argument", argument.clone(), substitution.clone());
                        Term::code(
                            &Expr::new(ExprKind::Apply(written.clone(), vec![argument]), site.span),
                            &substitution,
                        )
                    }
                    _ => Term::apply(function.clone(), argument.clone(), site.plain()),
                },
            ),
            (_, [first, ..]) if !first.is_evaluated() => Ok(Action::Need(vec![0], Demand::Top)),
            (Control::Bind, [_, next]) if !next.is_evaluated() => Ok(Action::Need(vec![1], Demand::Top)),
            (Control::Bind, [result, next]) => self.bind_result(result, next, site),
            // v >> e → e
            (Control::Then, [_, next]) => step("then", next.clone()),
            (Control::Seq, [_, next]) => step("seq", next.clone()),
            (Control::And | Control::Or, [first, second]) => match (control, first.outermost()) {
                // True && e → e, and False && e → False
                (Control::And, Value::Bool(truth)) => step("and", if truth { second } else { first }.clone()),
                // True || e → True, and False || e → e
                (_, Value::Bool(truth)) => step("or", if truth { first } else { second }.clone()),
                (_, other) => self.fault(Fault::expected("boolean", &[&other]), site.span),
            },
            (Control::Endless, [what]) if self.program.strategy == Strategy::Value => {
                Err(errors::endless(&what.outermost().show_verbatim()?, self.place(site.span)).into())
            }
            _ => Ok(Action::Silent(Term::value(Value::Unit))),
        }
    }

    /// `v >>= λx. e → e[v/x]`
    fn bind_result(&mut self, result: &Term, next: &Term, site: Site) -> Acted {
        self.store.has_bound_container |= site.counts && errors::is_container(&result.outermost());
        if let Some(Partial { callee: Callee::Lambda(lambda), .. }) =
            next.as_value().and_then(Value::as_opaque)
            && lambda.patterns.len() == 1
            && let Match::Matched(substitution) =
                self.match_all(&lambda.patterns, std::slice::from_ref(result), &lambda.substitution)?
        {
            return step("bind", Term::code(&lambda.body, &substitution));
        }
        step("bind", Term::apply(next.clone(), result.clone(), Site::new(site.span, false)))
    }
}

fn rule_name(operator: Arithmetic) -> &'static str {
    match operator {
        Arithmetic::Add => "add",
        Arithmetic::Subtract => "sub",
        Arithmetic::Multiply => "mul",
        Arithmetic::Divide | Arithmetic::Ratio => "div",
        Arithmetic::Modulo => "mod",
        Arithmetic::Quotient => "quot",
        Arithmetic::Remainder => "rem",
        Arithmetic::Power => "pow",
    }
}
