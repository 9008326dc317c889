//! The words of `:verify`.

use super::excerpt::{quote, underlined};
use super::findings::{Findings, last_landmark, values};
use super::logic::{Danger, Formula, State};
use super::obligations::{Kind, Obligation, Place};
use super::program::Triple;
use super::prover::{self, Budget, answered};
use super::smt::Script;
use super::trial::{Decision, End, Lapse, Trial};
use super::verdict::{Verdict, denial, plainly_follows};
use crate::view::{Table, View};
use dashu_int::IBig;
use semlab_syntax::diagnostic::{listed, shortened};
use semlab_syntax::while_::CommandKind;
use semlab_syntax::{Result, Role, Snippet, Text, limits};

pub struct Report<'a> {
    pub source: Snippet<'a>,
    pub triple: &'a Triple,
    pub findings: &'a Findings,
}

impl Report<'_> {
    pub fn view(&self) -> Result<View> {
        const MOST_EXPLAINED: usize = 5;
        let mut opening = vec![self.headline()];
        let mut refuted = self.findings.refuted().take(MOST_EXPLAINED);
        if let Some((obligation, solution)) = refuted.next() {
            opening.extend(self.counterexample(obligation, solution)?);
        } else if let Some(Lapse { span, state, .. }) = self.findings.lapse() {
            opening.push(format!("counterexample: {}", shown(state)).into());
            opening.extend(underlined(self.source, *span, "fails here"));
        }
        let remarks = if self.findings.is_valid() { self.scope()? } else { self.diagnosis() };
        opening.extend(remarks.into_iter().map(Text::from));
        let mut parts = vec![View::Lines(opening), self.table()];
        for (obligation, solution) in refuted {
            let title = Text::from(format!("\"{}\" fails too", name(obligation.kind)));
            parts.push(View::lines([title].into_iter().chain(self.counterexample(obligation, solution)?)));
        }
        parts.push(self.script()?);
        Ok(View::Parts(parts))
    }

    pub fn headline(&self) -> Text {
        let refuted = self.findings.refuted().next().map(|(obligation, _)| obligation.kind);
        if let Some(kind) = refuted.or(self.findings.lapse().map(|lapse| lapse.kind)) {
            return Text::of(Role::Bad, "invalid").then(format!(": the obligation \"{}\" fails", name(kind)));
        }
        let unknown = self.findings.checked.iter().find_map(|(obligation, verdict)| match verdict {
            Verdict::Unknown(reason) => Some(format!(": {reason} (in \"{}\")", name(obligation.kind))),
            _ => None,
        });
        unknown.map_or(Text::of(Role::Good, "valid"), |why| Text::of(Role::Keyword, "unknown").then(why))
    }

    /// What `valid` does and does not say.
    fn scope(&self) -> Result<Vec<String>> {
        let (mut has_variants, mut lacks_variants, mut aborts) = (false, false, false);
        for command in self.triple.command.source.subcommands() {
            match &command.kind {
                CommandKind::While(repeat) if repeat.variant.is_some() => has_variants = true,
                CommandKind::While(_) => lacks_variants = true,
                CommandKind::Fail | CommandKind::Throw(_) => aborts = true,
                _ => {}
            }
        }
        let mut budget = Budget::SMALL;
        let is_vacuous = plainly_follows(&self.triple.precondition.formula, &Formula::FALSE, &mut budget)?;
        let notes = [
            (lacks_variants, "Only partial correctness was shown: a loop with no variant may run for ever."),
            (has_variants && !lacks_variants, "Total correctness was shown: every run terminates."),
            (aborts, "A run that fails or throws has no final state, so nothing is claimed of it."),
            (is_vacuous, "No state meets the precondition, so any postcondition would do."),
        ];
        Ok(notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.to_owned()).collect())
    }

    fn counterexample(&self, obligation: &Obligation, solution: &State) -> Result<Vec<Text>> {
        let mut budget = Budget::FULL;
        let (place, state) = match last_landmark(obligation, solution)? {
            Some(landmark) => (landmark.place, values(&landmark.store, solution)),
            None => (Place::Start, State::new()),
        };
        let when = match place {
            Place::Start => "at the start",
            Place::Test => "at the loop's test",
            Place::Body => "before the loop's body",
            Place::Exit => "after the loop",
        };
        let state = if state.is_empty() { "any values".to_owned() } else { shown(&state) };
        let mut lines = vec![Text::from(format!("counterexample: {state} {when}"))];
        for claim in &obligation.claims {
            if answered(prover::holds(&claim.formula, solution, &mut budget))? != Some(false) {
                continue;
            }
            let (mut now, mentioned) = (obligation.store.clone(), claim.formula.variables());
            now.retain(|_, version| version.variables().is_subset(&mentioned));
            let now = values(&now, solution);
            let when = if now.is_empty() { String::new() } else { format!(" when {}", bindings(&now)) };
            let mut value =
                |term| answered(prover::value(term, solution, &mut budget)).map(Option::unwrap_or_default);
            let label = match (&obligation.variant, claim.danger) {
                (Some([before, after]), _) => match (value(before)?, value(after)?) {
                    (before, _) if before < IBig::ZERO => {
                        format!("is {}, and must not be negative here", number(&before))
                    }
                    (before, after) => format!("goes from {} to {}", number(&before), number(&after)),
                },
                (None, Some(danger)) => format!("{}{when}", fault(danger)),
                (None, None) => format!("false{when}"),
            };
            lines.extend(underlined(self.source, claim.span, &label));
            break;
        }
        Ok(lines)
    }

    /// Whose fault it is: the program's, or an annotation's.
    fn diagnosis(&self) -> Vec<String> {
        const NOT_BROKEN: &str = "No run that was tried breaks the triple itself.";
        let Some((trial, lapse)) = self.findings.trial.as_ref().zip(self.findings.lapse()) else {
            let follows_loop = |(obligation, _): (&Obligation, _)| obligation.landmarks.len() > 1;
            let advice =
                "The invariant seems too weak: it allows this state, so add to it what rules the state out.";
            return if self.findings.refuted().any(follows_loop) {
                vec![advice.into(), NOT_BROKEN.into()]
            } else {
                vec![]
            };
        };
        let (run, state) = (described(trial), shown(&lapse.state));
        let finding = match lapse.kind {
            Kind::Postcondition => format!("The triple is false: {run} ends in {state}."),
            Kind::Avoids(danger) => {
                format!(
                    "The triple is false: {run} stops at `{}` with a {}.",
                    quote(self.source, lapse.span),
                    fault(danger)
                )
            }
            Kind::Entry => format!("The invariant is wrong: {run} comes to the loop in {state}."),
            Kind::Preserved => {
                format!("The invariant is wrong: {run} comes back to the loop's test in {state}.")
            }
            Kind::Decreases => {
                format!("The variant is wrong: {run} breaks it on the turn that ends in {state}.")
            }
        };
        match trial.end {
            End::Broken(_) => vec![finding],
            End::Harmless => vec![finding, NOT_BROKEN.into()],
            End::Unfinished => {
                vec![finding, "That run was still going when it was given up: it may never end.".into()]
            }
        }
    }

    fn table(&self) -> View {
        let rows = self.findings.checked.iter().map(|(obligation, verdict)| {
            let is_broken = self
                .findings
                .lapse()
                .is_some_and(|lapse| (lapse.kind, lapse.span) == (obligation.kind, obligation.span));
            let is_open = matches!(verdict, Verdict::Unknown(_));
            // A run may refute what no prover could decide.
            let mark = if is_broken && is_open { failure_mark() } else { mark(verdict) };
            vec![
                mark,
                name(obligation.kind).into(),
                Text::of(Role::Comment, quote(self.source, obligation.span)),
            ]
        });
        limited(rows)
    }

    /// For `:export F.smt2`. `(reset)` parts the questions, since cvc5 takes `(push)` only with a flag.
    pub fn script(&self) -> Result<View> {
        let mut questions = Vec::new();
        for (obligation, _) in &self.findings.checked {
            let script = Script::checking(&denial(&obligation.facts(), &obligation.goal()))?;
            let (name, place) = (name(obligation.kind), quote(self.source, obligation.span));
            questions.push(format!("\n; {name}: {place}\n{}", script.text()));
        }
        let opening = "; Each obligation is denied in turn, so `unsat` means that it holds.";
        let content = format!("{opening}\n{}", questions.join("(reset)\n"));
        Ok(View::Attachment { extension: "smt2", content })
    }
}

fn name(kind: Kind) -> &'static str {
    match kind {
        Kind::Entry => "the invariant holds on entry",
        Kind::Preserved => "the invariant is preserved",
        Kind::Decreases => "the variant decreases",
        Kind::Postcondition => "the program gives the postcondition",
        Kind::Avoids(Danger::DivisionByZero) => "no division by zero",
        Kind::Avoids(Danger::NegativeExponent) => "no negative exponent",
    }
}

fn fault(danger: Danger) -> &'static str {
    match danger {
        Danger::DivisionByZero => "division by zero",
        Danger::NegativeExponent => "negative exponent",
    }
}

pub fn mark(verdict: &Verdict) -> Text {
    match verdict {
        Verdict::Proved(None) => Text::of(Role::Good, "proved"),
        Verdict::Proved(Some(solver)) => Text::of(Role::Good, format!("proved by {solver}")),
        Verdict::Refuted(_) => failure_mark(),
        Verdict::Unknown(_) => Text::of(Role::Keyword, "unknown"),
    }
}

fn failure_mark() -> Text {
    Text::of(Role::Bad, "fails")
}

/// A table that stops at the `steps` limit.
pub fn limited(mut rows: impl Iterator<Item = Vec<Text>>) -> View {
    let table =
        View::Table(Table { header: vec![], rows: rows.by_ref().take(limits::current().steps).collect() });
    if rows.next().is_some() { View::Parts(vec![table, View::line(cut_notice())]) } else { table }
}

pub fn cut_notice() -> Text {
    let limit = limits::too_many_steps();
    Text::of(Role::Comment, format!("... {}; {}", limit.message, limit.hints.concat()))
}

/// `a run from {x = 1} that reads 5 and goes left at an or`
fn described(trial: &Trial) -> String {
    const MOST: usize = 6;
    let (mut inputs, mut sides) = (Vec::new(), Vec::new());
    for decision in &trial.decisions {
        match decision {
            Decision::Input(input) => inputs.push(number(input)),
            Decision::Side(side) => sides.push(if *side == 0 { "left" } else { "right" }.to_owned()),
        }
    }
    let deeds = [("reads", inputs, ""), ("goes", sides, " at `or`")]
        .into_iter()
        .filter(|(_, items, _)| !items.is_empty());
    let deeds: Vec<String> = deeds
        .map(|(verb, items, place)| {
            let more = if items.len() > MOST { ", ..." } else { "" };
            format!("{verb} {}{more}{place}", items[..items.len().min(MOST)].join(", "))
        })
        .collect();
    let from = if trial.start.is_empty() { String::new() } else { format!(" from {}", shown(&trial.start)) };
    format!("a run{from}{}{}", if deeds.is_empty() { "" } else { " that " }, listed(&deeds, "and"))
}

pub fn shown(state: &State) -> String {
    format!("{{{}}}", bindings(state))
}

fn bindings(state: &State) -> String {
    const MOST: usize = 100;
    let pairs = state.iter().take(MOST).map(|(name, value)| format!("{name} = {}", number(value)));
    pairs.chain((state.len() > MOST).then(|| "...".to_owned())).collect::<Vec<_>>().join(", ")
}

fn number(value: &IBig) -> String {
    shortened(&value.to_string(), 200)
}
