//! `:help`. Its examples are run as they are shown, so what it says they print is true.

use super::{Command, GROUPS, SETTINGS, SHORT_FORMS, all, inspect, named, switch};
use crate::console::{Console, Format};
use crate::examples;
use crate::files::Files;
use crate::session::{Session, State};
use semlab_semantics::effects::{self, EFFECTS, Effect};
use semlab_semantics::language::About;
use semlab_semantics::view::{Table, View};
use semlab_syntax::diagnostic::listed;
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text, limits};

const MOST_LINES_PRINTED: usize = 16;

pub fn topics(state: &State) -> Vec<String> {
    let names = all().map(|command| command.name).chain(EFFECTS.iter().map(|effect| effect.name));
    let names = names.chain(SETTINGS.iter().map(|setting| setting.name)).map(str::to_owned);
    let own_effects = state.library.effects().into_iter().map(|effect| effect.name.to_string());
    names.chain(own_effects).chain(state.languages.names_where(|_| true)).collect()
}

pub fn help(session: &mut Session, topic: Snippet) -> Result<()> {
    let pages =
        if topic.text.is_empty() { vec![overview(&session.state)] } else { pages(session, topic.text) };
    limits::poll()?;
    if pages.is_empty() {
        return Err(Diagnostic::error(format!("there is no help on `{}`", topic.text))
            .at(topic.span(), "expected a command, a language, an effect or a setting")
            .suggest(topic.text.trim_start_matches(':'), topics(&session.state)));
    }
    for (index, page) in pages.iter().enumerate() {
        if index > 0 {
            session.console.line("")?;
        }
        session.console.view(page)?;
    }
    Ok(())
}

fn overview(state: &State) -> View {
    let mut rows = Vec::new();
    for group in GROUPS {
        rows.push(vec![Text::of(Role::Constructor, group.title)]);
        let row = |command: &Command| {
            vec![Text::from("  ").with(Role::Keyword, command.usage()), command.summary.into()]
        };
        rows.extend(group.commands.iter().map(row));
    }
    let effects: Vec<&str> = EFFECTS.iter().map(|effect| effect.name).collect();
    let closing = [
        format!("Languages: {}", state.languages.names_where(|_| true).join(" ")),
        format!("Effects: {}", effects.join(" ")),
        "The start of a command is enough, and Tab completes. A view with no PROGRAM shows the last one."
            .to_owned(),
        "`:help NAME` has an example of any command, language or effect.".to_owned(),
    ];
    View::Parts(vec![View::Table(Table { header: vec![], rows }), View::lines(closing)])
}

/// A name such as `state` or `grammar` can mean several things. With a colon, it is a command.
fn pages(session: &Session, topic: &str) -> Vec<View> {
    let mut pages = Vec::new();
    pages.extend(all().find(|command| command.name == topic).map(command_page));
    pages.extend(
        session
            .state
            .languages
            .named(topic)
            .ok()
            .map(|language| language_page(&language.about(), &session.state)),
    );
    pages.extend(effects::named(topic).map(effect_page));
    pages.extend(SETTINGS.iter().find(|setting| setting.name == topic).map(|setting| {
        vec![
            heading(&format!(":set {} VALUE", setting.name), setting.summary),
            format!("It takes {}.", setting.takes()).into(),
        ]
    }));
    if pages.is_empty() {
        let own_effect = session.state.library.effects().into_iter().find(|effect| &*effect.name == topic);
        let own_effect = own_effect
            .map(|own| vec![heading(topic, "an effect of your own"), operations_line(&own.operations)]);
        let example = || {
            Some(vec![
                heading(topic, examples::named(topic)?.summary()),
                format!("`:demo {topic}` plays it.").into(),
            ])
        };
        let singular =
            topic.trim_start_matches(':').replace("languages", "lang").replace("effects", "effect");
        let command = || named(&singular).ok().map(command_page);
        pages.extend(
            own_effect.or_else(|| inspect::operation(session, topic)).or_else(example).or_else(command),
        );
    }
    pages.into_iter().map(View::Lines).collect()
}

fn heading(name: &str, summary: &str) -> Text {
    Text::of(Role::Keyword, name).then(format!("  {summary}"))
}

fn command_page(command: &Command) -> Vec<Text> {
    let mut page = vec![heading(&command.usage(), command.summary)];
    let short_form = SHORT_FORMS.iter().find(|(_, name)| *name == command.name);
    page.extend(short_form.map(|(short, _)| format!("For short, :{short}").into()));
    if let Some(languages) = command.languages(&State::new()) {
        page.push(format!("It works in {}.", listed(&languages, "and")).into());
    }
    page.extend(example(command.example));
    page
}

fn language_page(about: &About, state: &State) -> Vec<Text> {
    let extensions: Vec<String> =
        [about.name].iter().chain(about.extensions).map(|each| format!(".{each}")).collect();
    let has_it = |command: &&Command| {
        command.languages(state).is_some_and(|names| names.iter().any(|name| name == about.name))
    };
    let views: Vec<String> = all().filter(has_it).map(|command| format!(":{}", command.name)).collect();
    let mut page =
        vec![heading(about.name, about.summary), format!("Files: {}", extensions.join(" ")).into()];
    if !about.strategies.is_empty() {
        let strategies: Vec<&str> = about.strategies.iter().map(|strategy| strategy.name()).collect();
        page.push(format!("Strategies: {}", strategies.join(" ")).into());
    }
    page.push(format!("Views: {}", views.join(" ")).into());
    if !state.languages.defined_names().iter().any(|name| name == about.name) {
        page.extend(example(&format!(":lang {}\n{}", about.name, about.example)));
    }
    page
}

fn effect_page(effect: &Effect) -> Vec<Text> {
    let mut page = vec![heading(effect.name, effect.summary)];
    page.extend((!effect.operations.is_empty()).then(|| operations_line(effect.operations)));
    page.extend(example(&format!(":effect {}\n{}", effect.name, effect.example)));
    page
}

fn operations_line(operations: &[&effects::Operation]) -> Text {
    format!("Operations: {}", switch::usages(operations)).into()
}

/// The entries, each with what it prints in a session of their own.
fn example(entries: &str) -> Vec<Text> {
    let users_limits = limits::current();
    let mut session = Session::new(Console::new(Format::Captured), Files::in_memory(None));
    let mut lines = vec![Text::new()];
    for entry in entries.lines() {
        lines.push(Text::of(Role::Good, "  > ").then(crate::editor::highlighted(
            entry,
            &session.state,
            None,
        )));
        if !super::needs_a_person(entry) {
            session.submit(entry);
        }
        let capture = std::mem::take(&mut session.console.capture);
        let reports: String = capture.diagnostics.iter().map(|each| session.console.rendered(each)).collect();
        let mut printed =
            capture.output.lines().chain(reports.lines()).map(|line| Text::from(format!("  {line}")));
        lines.extend(printed.by_ref().take(MOST_LINES_PRINTED));
        lines.extend(printed.next().map(|_| "  ...".into()));
    }
    limits::set(users_limits);
    lines
}
