//! `:lang`, `:effect` and `:strategy`, each of which lists its choices when given none.

use super::list;
use crate::session::Session;
use semlab_semantics::context::Strategy;
use semlab_semantics::effects::{EFFECTS, Operation, Stack};
use semlab_syntax::diagnostic::listed;
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text};

pub fn language(session: &mut Session, name: Snippet) -> Result<()> {
    let state = &mut session.state;
    if name.text.is_empty() {
        let abouts = state.languages.all().map(|language| language.about());
        let rows =
            abouts.map(|about| choice(about.name, about.name == state.language, &[about.summary])).collect();
        return list(session, rows);
    }
    let lowercase = name.text.to_lowercase();
    let by_extension =
        || state.languages.for_extension(if lowercase == "haskell" { "hs" } else { &lowercase });
    state.language = match state.languages.named(name.text) {
        Ok(_) => name.text.to_owned(),
        Err(unknown) => by_extension().ok_or_else(|| unknown.at(name.span(), "not known"))?,
    };
    Ok(())
}

pub fn effect(session: &mut Session, name: Snippet) -> Result<()> {
    let state = &mut session.state;
    if name.text.is_empty() {
        let row = |name: &str, operations: &[&Operation], summary: &str| {
            choice(
                name,
                state.effect.split('+').any(|member| member == name),
                &[&usages(operations), summary],
            )
        };
        let mut rows: Vec<_> =
            EFFECTS.iter().map(|effect| row(effect.name, effect.operations, effect.summary)).collect();
        rows.extend(state.library.effects().iter().map(|own| row(&own.name, &own.operations, "your own")));
        list(session, rows)?;
        session.notice("effects stack with +, as in `:effect state+list`");
        return Ok(());
    }
    let stack = Stack::new(name.text, &state.library).map_err(|mut refusal| {
        let words: Vec<&str> = name.text.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        if Stack::new(&words.join("+"), &state.library).is_ok() {
            refusal.hints = vec![format!("a stack is written `{}`", words.join("+"))];
        }
        refusal.at(name.span(), "asked for here")
    });
    state.effect = stack?.name();
    if !state.current()?.about().has_effects {
        let notice = format!("`{}` has no effects; the other languages will use it", state.language);
        session.notice(&notice);
    }
    Ok(())
}

pub fn usages(operations: &[&Operation]) -> String {
    operations.iter().map(|operation| operation.usage()).collect::<Vec<_>>().join(", ")
}

pub fn strategy(session: &mut Session, name: Snippet) -> Result<()> {
    let state = &mut session.state;
    let language = state.language.clone();
    let strategies = state.strategies_of(&language);
    if name.text.is_empty() {
        let current = state.strategy_of(&language);
        let rows =
            strategies.iter().map(|each| choice(each.name(), *each == current, &[meaning(*each)])).collect();
        return list(session, rows);
    }
    let Some(strategy) = strategies.iter().find(|strategy| strategy.name() == name.text) else {
        let names: Vec<&str> = strategies.iter().map(|strategy| strategy.name()).collect();
        let owners =
            state.languages.names_where(|about| about.strategies.iter().any(|each| each.name() == name.text));
        let mut unknown = Diagnostic::error(format!("`{language}` has no strategy `{}`", name.text))
            .at(name.span(), format!("expected {}", listed(&names, "or")))
            .suggest(name.text, &names);
        unknown
            .hints
            .extend(owners.first().map(|owner| format!("`{owner}` has it: `:lang {owner}` switches")));
        return Err(unknown);
    };
    state.choose_strategy(&language, *strategy);
    if state.current()?.about().strategies.is_empty() {
        session.notice(&format!("`{language}` has no strategies; `lambda` will use it"));
    }
    Ok(())
}

fn meaning(strategy: Strategy) -> &'static str {
    match strategy {
        Strategy::Value => "an argument is evaluated once, before the call",
        Strategy::Name => "an argument is evaluated at each use",
        Strategy::Need => "an argument is evaluated at its first use, and remembered",
        Strategy::Normal => "the leftmost outermost redex first, also under a λ",
        Strategy::Applicative => "the leftmost innermost redex first, also under a λ",
    }
}

fn choice(name: &str, is_current: bool, details: &[&str]) -> Vec<Text> {
    let name =
        if is_current { Text::of(Role::Good, format!("* {name}")) } else { format!("  {name}").into() };
    [name].into_iter().chain(details.iter().map(|detail| Text::from(*detail))).collect()
}
