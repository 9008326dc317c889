//! The evaluator for plain runs. What is left to do is a list of tasks, so it can stop at a request and be cloned.

use super::calls;
use super::operators::{self, cannot_run, value_of};
use super::scope::Defined;
use super::ticks::Counting;
use crate::answer::Answer;
use crate::computation::{Evaluator, Reply, Request, Signal};
use crate::effects::Stack;
use crate::effects::list::AMB;
use crate::value::Value;
use semlab_syntax::arith::{Expr, ExprKind};
use semlab_syntax::{Result, Span, limits};
use std::rc::Rc;

pub struct Machine {
    /// The next one is last.
    tasks: Vec<Task>,
    /// The operands that are waiting for their operator.
    values: Vec<Value>,
    ticks: u64,
    /// Only for the hint about a misspelt name: the program's definitions have been expanded.
    defined: Defined,
    stack: Stack,
}

#[derive(Clone)]
enum Task {
    Evaluate(Rc<Expr>),
    /// Its operands are the last of the values.
    Apply(Rc<Expr>),
    /// Take the branch of this `amb` that the reply names.
    Choose(Rc<Expr>),
    LeaveBranch(Span),
}

impl Machine {
    pub fn new(program: Rc<Expr>, defined: Defined, stack: Stack) -> Machine {
        Machine { tasks: vec![Task::Evaluate(program)], values: vec![], ticks: 0, defined, stack }
    }

    fn evaluate(&mut self, expr: Rc<Expr>) -> Option<Request> {
        match &expr.kind {
            ExprKind::Literal(literal) => self.values.push(value_of(literal, expr.span)),
            ExprKind::Variable(name) => {
                return Some(calls::free_name(name, expr.span, &self.stack, self.defined.names()));
            }
            ExprKind::Call(name, _) if calls::is_choice(name) => {
                self.tasks.push(Task::Choose(expr.clone()));
                return Some(calls::choose(expr.span));
            }
            _ => {
                self.tasks.push(Task::Apply(expr.clone()));
                self.tasks.extend(expr.parts().into_iter().rev().cloned().map(Task::Evaluate));
            }
        }
        None
    }

    fn apply(&mut self, expr: &Expr) -> Result<Option<Request>> {
        let computed = match &expr.kind {
            ExprKind::Unary(operator, _) => {
                operators::unary(*operator, &self.pop(), expr.span, &mut self.ticks)
            }
            ExprKind::Binary(operator, ..) => {
                let (right, left) = (self.pop(), self.pop());
                operators::binary(*operator, &left, &right, expr.span, &mut self.ticks)?
            }
            ExprKind::Call(name, arguments) => {
                let operation = calls::operation(name, arguments.len(), expr.span, &self.stack)?;
                let arguments = self.values.split_off(self.values.len() - arguments.len());
                return Ok(Some(calls::request(operation, arguments, expr.span)));
            }
            _ => return Err(cannot_run(expr.span)),
        };
        Ok(computed.map(|value| self.values.push(value)).err().map(Request::fault))
    }

    fn receive(&mut self, reply: Reply) {
        match (self.tasks.pop_if(|task| matches!(task, Task::Choose(_))), reply) {
            (Some(Task::Choose(choice)), Reply::Branch(index)) => {
                if self.stack.delimits(&AMB) {
                    self.tasks.push(Task::LeaveBranch(choice.span));
                }
                self.tasks.push(Task::Evaluate(choice.parts()[index].clone()));
            }
            (_, reply) => self.values.push(reply.into_value()),
        }
    }

    fn pop(&mut self) -> Value {
        self.values.pop().unwrap_or_default()
    }
}

impl Evaluator for Machine {
    fn resume(&mut self, reply: Reply) -> Result<Signal> {
        self.receive(reply);
        while let Some(task) = self.tasks.pop() {
            limits::poll()?;
            let request = match task {
                Task::Evaluate(expr) | Task::Choose(expr) => self.evaluate(expr),
                Task::Apply(expr) => self.apply(&expr)?,
                Task::LeaveBranch(span) => Some(calls::leave(Some(self.pop()), span)),
            };
            if let Some(request) = request {
                return Ok(Signal::Request(request));
            }
        }
        Ok(Signal::done(Answer::of(self.pop())?))
    }
}

impl Counting for Machine {
    fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.ticks)
    }
}

impl Clone for Machine {
    fn clone(&self) -> Self {
        let (tasks, values) = (self.tasks.clone(), self.values.clone());
        Machine { tasks, values, ticks: self.ticks, defined: self.defined.clone(), stack: self.stack.clone() }
    }

    /// Backtracking goes to a copy from the same run, and reuses the memory of this one.
    fn clone_from(&mut self, saved: &Self) {
        self.tasks.clone_from(&saved.tasks);
        self.values.clone_from(&saved.values);
        self.ticks = saved.ticks;
    }
}
