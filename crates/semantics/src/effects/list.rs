//! `type M a = [a]`
//!
//! A choice clones its continuation. Each clone is resumed when the branch before it has ended.

use super::either::THROW;
use super::layer::{Inner, Interpreter, Next};
use super::{Effect, Operation};
use crate::answer::Answer;
use crate::chain::Chain;
use crate::computation::{Reply, Request, Rewind};
use crate::fault::Fault;
use crate::value::Value;
use semlab_syntax::diagnostic::Kind;
use semlab_syntax::{Result, limits};

pub static AMB: Operation = Operation::new("amb", &["a", "b"], "a -> a -> a");
pub static FAIL: Operation = Operation::new("fail", &[], "a");
pub static CHOOSE: Operation = Operation::new("choose", &["xs"], "[a] -> a");
pub static GUARD: Operation = Operation::new("guard", &["b"], "Bool -> ()");

pub static EFFECT: Effect = Effect {
    name: "list",
    summary: "nondeterminism: every answer, in order",
    example: r"(\x. x + x) (amb 1 2)",
    operations: &[&AMB, &FAIL, &CHOOSE, &GUARD],
    also_takes: &[],
    last_resort: &[&THROW],
    wrap: |layer, _| layer.with(List::default()),
};

/// The fault in a request whose argument is of the wrong kind.
#[inline]
pub fn misuse(request: &Request) -> Option<Fault> {
    match &request.argument {
        other if request.operation == &CHOOSE && !other.is_list() => Some(Fault::expected("list", &[other])),
        Value::Bool(_) => None,
        other => (request.operation == &GUARD).then(|| Fault::expected("boolean", &[other])),
    }
}

#[derive(Clone, Default)]
struct List {
    answers: Chain<Answer>,
    /// The branches not yet taken, the next one last.
    untried: Vec<(Inner, Alternative)>,
    /// A branch that has ended. The next choice reuses its memory.
    spare: Option<Inner>,
}

#[derive(Clone)]
enum Alternative {
    Second,
    OneOf(Value),
}

impl Interpreter for List {
    fn request(&mut self, request: Request, inner: &mut Inner) -> Result<Next> {
        if let Some(fault) = misuse(&request) {
            return Ok(Next::fault(fault, &request));
        }
        Ok(match (request.operation.name, &request.argument) {
            ("amb", _) if request.is_leaving() => Next::value(request.argument),
            ("amb", _) => {
                self.save(inner, Alternative::Second);
                Next::Resume(Reply::Branch(0))
            }
            ("choose", options) => self.choose(options, inner),
            ("guard", Value::Bool(true)) => Next::value(Value::Unit),
            _ => self.backtrack(inner),
        })
    }

    fn finish(&mut self, answer: Answer, inner: &mut Inner) -> Result<Next> {
        if self.answers.len() >= limits::current().answers {
            return Ok(Next::finish(self.all_answers(true)));
        }
        self.answers.push(answer);
        Ok(self.backtrack(inner))
    }

    /// A throw or a jump abandons choices, but not the answers already given.
    fn rewind(&mut self, saved: &Self, why: Rewind) {
        self.untried.clone_from(&saved.untried);
        if why == Rewind::Exactly {
            self.answers = saved.answers.clone();
        }
    }
}

impl List {
    fn save(&mut self, inner: &mut Inner, alternative: Alternative) {
        inner.share();
        let continuation = match self.spare.take() {
            Some(mut spare) => {
                spare.rewind(&**inner, Rewind::Exactly);
                spare
            }
            None => inner.copy(),
        };
        self.untried.push((continuation, alternative));
    }

    fn choose(&mut self, options: &Value, inner: &mut Inner) -> Next {
        let Value::Cons(options) = options else { return self.backtrack(inner) };
        if !options.tail.is_nil() {
            self.save(inner, Alternative::OneOf(options.tail.clone()));
        }
        Next::value(options.head.clone())
    }

    fn backtrack(&mut self, inner: &mut Inner) -> Next {
        let Some((continuation, alternative)) = self.untried.pop() else {
            return Next::finish(self.all_answers(false));
        };
        self.spare = Some(std::mem::replace(inner, continuation));
        match alternative {
            Alternative::Second => Next::Resume(Reply::Branch(1)),
            Alternative::OneOf(options) => self.choose(&options, inner),
        }
    }

    fn all_answers(&self, cut_short: bool) -> Answer {
        let (mut all, mut texts) = (Answer::default(), Vec::new());
        for answer in self.answers.oldest_first() {
            all.absorb(answer);
            texts.push(answer.inside());
        }
        if cut_short {
            let mut report = limits::too_many_answers();
            report.kind = Kind::Warning;
            all.diagnostics.push(report);
            texts.push("...".to_owned());
        }
        all.plain(format!("[{}]", texts.join(",")))
    }
}
