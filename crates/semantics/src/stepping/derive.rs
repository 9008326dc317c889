//! `:derive`: a big-step semantics, run under the current effect. Each way in which the run ends has a proof.

use super::{Effects, Stop, abrupt_end, is_cut_short, is_landing, run_backstage};
use crate::answer::Answer;
use crate::computation::{Evaluator, Reply, Request, Signal, computation};
use crate::context::Context;
use crate::effects::Stack;
use crate::view::{Proof, View};
use semlab_syntax::diagnostic::shortened;
use semlab_syntax::{Diagnostic, Result, Role, Text, limits};
use std::cell::RefCell;
use std::rc::Rc;

/// A program that can be evaluated by rules that call [`Effects::judge`].
pub trait BigStep: 'static {
    fn evaluate(&self, effects: &mut Effects) -> Result<Answer, Stop>;
}

/// The end of a rule: its name, what stands after `⇓`, and what the rule that needed it gets.
pub struct Conclusion<T> {
    pub rule: String,
    pub shown: Text,
    pub result: T,
}

/// The proof under construction.
#[derive(Default)]
pub(super) struct Proofs<'a> {
    /// The premises so far of the innermost open judgement.
    premises: Vec<Proof>,
    /// The subjects of the open judgements, the outermost first, each with the number of replies before it.
    open: Vec<(Text, usize)>,
    judgements: usize,
    /// For each reply that is a throw or a jump landing, the proof that it cut short.
    landings: &'a [(usize, Proof)],
}

impl Proofs<'_> {
    /// A throw becomes a premise of the `catch` at which it lands.
    pub(super) fn note_reply(&mut self, index: usize) {
        let Some((_, cut_short)) = self.landings.iter().find(|(reply, _)| *reply == index) else { return };
        let mut spine = std::iter::successors(Some(cut_short), |proof| proof.premises.last());
        self.premises.extend(spine.nth(self.open.len()).cloned());
    }

    /// Why the proof has outgrown the `steps` limit: it may need itself, with no effect in between.
    fn too_large(&self) -> Diagnostic {
        // Twice may be a rule that only rearranges its term, but not three times.
        let comes_round = |judgement: &&(Text, usize)| {
            !is_cut_short(&judgement.0.to_string())
                && self.open.iter().filter(|other| other == judgement).count() > 2
        };
        let Some((subject, _)) = self.open.iter().find(comes_round) else { return limits::too_many_steps() };
        let subject = shortened(&subject.to_string(), 40);
        Diagnostic::error(format!("there is no derivation: `{subject}` repeats as a premise of itself"))
            .hint("the run never ends, and `:steps` shows how it goes round")
    }
}

impl Effects<'_> {
    /// Proves `subject ⇓ ...`. The judgements that `rule` makes are its premises.
    pub fn judge<T>(
        &mut self,
        subject: Text,
        rule: impl FnOnce(&mut Self) -> Result<Conclusion<T>, Stop>,
    ) -> Result<T, Stop> {
        limits::poll()?;
        self.proofs.judgements += 1;
        if self.proofs.judgements > limits::current().steps {
            return Err(self.proofs.too_large().into());
        }
        let siblings = std::mem::take(&mut self.proofs.premises);
        self.proofs.open.push((subject, self.used));
        let outcome = rule(self);
        let (subject, _) = self.proofs.open.pop().unwrap_or_default();
        let premises = std::mem::replace(&mut self.proofs.premises, siblings);
        match outcome {
            Ok(Conclusion { rule, shown, result }) => {
                let conclusion = subject.with(Role::Operator, " ⇓ ").then(shown);
                self.proofs.premises.push(Proof { premises, rule, conclusion });
                Ok(result)
            }
            Err(stop) => {
                if let Stop::Asking(request) = &stop
                    && let Some(end) = abrupt_end(request)
                {
                    let conclusion = subject.with(Role::Operator, " ⇑ ").with(Role::Bad, end);
                    self.proofs.premises.push(Proof { premises, rule: "abort".to_owned(), conclusion });
                }
                Err(stop)
            }
        }
    }
}

pub fn derive(program: impl BigStep, context: &mut Context) -> Result<View> {
    let ended = Rc::new(RefCell::new(Ended::default()));
    let deriver = Deriver {
        program: Rc::new(program),
        stack: context.stack.clone(),
        ended: ended.clone(),
        asked: None,
        replies: vec![],
        landings: vec![],
    };
    let (lines, answer) = run_backstage(computation(deriver), context, drop);
    let faults = answer?.diagnostics;
    let Ended { proofs, plain_result, .. } = ended.take();
    let branches = proofs.len();
    let show = |(index, proof)| match View::Proof(proof) {
        view if branches > 1 => view.titled(format!("branch {} of {branches}", index + 1)),
        view => view,
    };
    let mut parts = Vec::from_iter((!faults.is_empty()).then_some(View::Faults(faults)));
    parts.extend(proofs.into_iter().enumerate().map(show));
    if lines != plain_result {
        parts.push(View::lines(lines));
    }
    Ok(View::Parts(parts))
}

/// What all the branches of a run write to.
#[derive(Default)]
struct Ended {
    proofs: Vec<Proof>,
    /// What the last proof says of the result already.
    plain_result: Vec<String>,
    /// Whether the last proof stops at a request that may yet be answered or caught.
    is_provisional: bool,
    /// Of all proofs but the last.
    judgements: usize,
    last_judgements: usize,
}

impl Ended {
    fn add(&mut self, proofs: Proofs, is_provisional: bool) -> Result<()> {
        self.judgements += std::mem::replace(&mut self.last_judgements, proofs.judgements);
        if self.judgements + self.last_judgements > limits::current().steps {
            return Err(limits::too_many_steps());
        }
        self.is_provisional = is_provisional && !proofs.premises.is_empty();
        self.proofs.extend(proofs.premises);
        Ok(())
    }

    fn take_back(&mut self) -> Option<Proof> {
        if !std::mem::take(&mut self.is_provisional) {
            return None;
        }
        self.last_judgements = 0;
        self.proofs.pop()
    }
}

#[derive(Clone)]
struct Deriver {
    program: Rc<dyn BigStep>,
    stack: Stack,
    ended: Rc<RefCell<Ended>>,
    asked: Option<Request>,
    replies: Vec<Reply>,
    landings: Vec<(usize, Proof)>,
}

impl Evaluator for Deriver {
    fn resume(&mut self, reply: Reply) -> Result<Signal> {
        let mut ended = self.ended.borrow_mut();
        if let Some(request) = self.asked.take() {
            if is_landing(&request, &reply) {
                self.landings.extend(ended.take_back().map(|proof| (self.replies.len(), proof)));
            } else if abrupt_end(&request).is_some() {
                ended.take_back();
            }
            self.replies.push(reply);
        }
        let mut effects = Effects::new(&self.stack, &self.replies);
        effects.proofs.landings = &self.landings;
        let evaluated = self.program.evaluate(&mut effects);
        match evaluated.and_then(|answer| effects.send_ticks().map(|()| answer)) {
            Ok(answer) => {
                ended.add(effects.proofs, false)?;
                ended.plain_result.clone_from(&answer.lines);
                Ok(Signal::done(answer))
            }
            Err(Stop::Asking(request)) => {
                if abrupt_end(&request).is_some() {
                    ended.add(effects.proofs, true)?;
                }
                self.asked = Some(request.clone());
                Ok(Signal::Request(request))
            }
            Err(Stop::Error(error)) => Err(error),
        }
    }
}
