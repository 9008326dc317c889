//! `:strategies`: one program under every strategy of its language.

use super::Run;
use super::trial::{Ending, Muted, Trials};
use crate::context::Context;
use crate::language::{Language, ViewKind};
use crate::view::{Table, View};
use semlab_syntax::diagnostic::counted;
use semlab_syntax::{Result, Role, Snippet, Text, limits};
use std::time::Duration;

const TIME_TO_COUNT: Duration = Duration::from_secs(1);
const LATER_PATIENCE: Duration = Duration::from_secs(1);

pub fn strategies(language: &dyn Language, program: Snippet, context: &mut Context) -> Result<View> {
    let strategies = language.about().strategies;
    if strategies.len() < 2 {
        return Err(language.lacks("strategies to compare"));
    }
    // The steps of a language made from a grammar derive the word, whatever the strategy.
    let has_steps = !language.about().views.contains(&ViewKind::Grammar);
    let mut host = Muted::default();
    let mut context = context.with_host(&mut host);
    let mut trials = Trials::new(language, program, LATER_PATIENCE);
    let (mut rows, mut errors) = (Vec::new(), Vec::new());
    for strategy in strategies {
        context.strategy = *strategy;
        let stepped = || Run::new(language, program, &mut context).ok();
        let run = if has_steps { limits::within(TIME_TO_COUNT, stepped).flatten() } else { None };
        limits::poll()?;
        let name = Text::of(Role::Keyword, strategy.name());
        if let Some(repeat) = run.as_ref().and_then(Run::endless_repeat) {
            rows.push(vec![name, Text::of(Role::Bad, "does not end"), Text::of(Role::Comment, repeat)]);
            continue;
        }
        let ending = trials.run(&mut context)?;
        errors.extend(ending.error().cloned());
        let count = run.filter(|_| matches!(ending, Ending::Result(_))).map(|run| number_of_steps(&run));
        rows.push(vec![name, ending.text(), count.unwrap_or_default().into()]);
    }
    if errors.len() == rows.len() {
        return Err(errors.swap_remove(0));
    }
    let header = ["strategy", "result"].into_iter().chain(has_steps.then_some("steps"));
    Ok(View::Table(Table { header: header.map(str::to_owned).collect(), rows }))
}

fn number_of_steps(run: &Run) -> String {
    let made = counted(run.steps().steps.len().saturating_sub(1), "step");
    if run.is_cut_short() { format!("over {made}") } else { made }
}
