//! What Tab offers.

use crate::commands::{self, Argument, SETTINGS};
use crate::examples::EXAMPLES;
use crate::session::State;
use rustyline::completion::{FilenameCompleter, Pair};
use semlab_semantics::effects::EFFECTS;
use semlab_syntax::lexing::is_name_char;

/// Where the word that ends `line` starts, and what it could become.
pub fn candidates(line: &str, state: &State) -> (usize, Vec<Pair>) {
    let current = line.rsplit('\n').next().unwrap_or(line).trim_start();
    if current.is_empty() {
        return (line.len(), vec![pair("  ")]);
    }
    if current.starts_with(':') && !current.contains(char::is_whitespace) {
        let names = commands::all().map(|command| match command.argument {
            Argument::Nothing => format!(":{}", command.name),
            _ => format!(":{} ", command.name),
        });
        return matching(line, |c| !c.is_whitespace(), names.collect());
    }
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    let Some((command, argument)) = commands::recognise(current) else { return in_scope(line, state) };
    let words = match command.argument {
        Argument::Language => state.languages.names_where(|_| true),
        Argument::Effect => effects(state),
        Argument::Strategy => {
            state.strategies_of(&state.language).iter().map(|each| each.name().to_owned()).collect()
        }
        Argument::Setting => settings(argument, line.ends_with(' ')),
        Argument::Topic => commands::topics(state),
        Argument::Script | Argument::OptionalScript => return files(line, true),
        Argument::File => return files(line, false),
        Argument::Name | Argument::Program | Argument::Code(_) => return in_scope(line, state),
        Argument::Nothing | Argument::Text | Argument::Count => vec![],
    };
    matching(line, is_in_word, words)
}

fn in_scope(line: &str, state: &State) -> (usize, Vec<Pair>) {
    if !line.ends_with(is_name_char) {
        return (line.len(), vec![]);
    }
    let mut names = Vec::new();
    if let Ok(language) = state.current() {
        names = language.names(&state.library);
        if let Some(stack) = state.stack().ok().filter(|_| language.about().has_effects) {
            let usable = stack.operations().filter(|operation| stack.takes(operation));
            names.extend(usable.map(|operation| operation.name.to_owned()));
        }
    }
    matching(line, is_name_char, names)
}

fn effects(state: &State) -> Vec<String> {
    let own = state.library.effects().into_iter().map(|effect| effect.name.to_string());
    EFFECTS.iter().map(|effect| effect.name.to_owned()).chain(own).collect()
}

fn settings(argument: &str, after_space: bool) -> Vec<String> {
    let name = argument.split_whitespace().next().filter(|name| after_space || *name != argument);
    match name {
        None => SETTINGS.iter().map(|setting| format!("{} ", setting.name)).collect(),
        Some(name) => {
            let named = SETTINGS.iter().filter(|setting| setting.name == name);
            named.flat_map(|setting| setting.choices()).map(str::to_owned).collect()
        }
    }
}

fn files(line: &str, with_examples: bool) -> (usize, Vec<Pair>) {
    let (start, mut found) =
        FilenameCompleter::new().complete_path(line, line.len()).unwrap_or((line.len(), vec![]));
    let typed = &line[start..];
    found.retain(|file| {
        !file.display.starts_with('.') || typed.rsplit('/').next().is_some_and(|name| name.starts_with('.'))
    });
    let examples =
        EXAMPLES.iter().map(|example| example.name()).filter(|name| with_examples && name.starts_with(typed));
    found.extend(examples.map(pair));
    (start, found)
}

fn matching(line: &str, is_in_word: impl Fn(char) -> bool, mut words: Vec<String>) -> (usize, Vec<Pair>) {
    let start = line.trim_end_matches(is_in_word).len();
    words.retain(|word| word.starts_with(&line[start..]));
    words.sort();
    words.dedup();
    (start, words.iter().map(|word| pair(word)).collect())
}

fn pair(word: &str) -> Pair {
    Pair { display: word.trim_end().to_owned(), replacement: word.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn completed(line: &str) -> Vec<String> {
        let (start, found) = candidates(line, &State::new());
        found.iter().map(|pair| format!("{}{}", &line[..start], pair.replacement)).collect()
    }

    #[test]
    fn each_kind_of_argument_has_its_own_words() {
        assert_eq!(completed(":eff"), [":effect "]);
        assert_eq!(completed(":effect state+li"), [":effect state+list"]);
        assert_eq!(completed(":lang p"), [":lang prolog", ":lang pure"]);
        assert_eq!(completed(":strategy n"), [":strategy name", ":strategy need"]);
        assert_eq!(completed(":set mach"), [":set machine "]);
        assert_eq!(completed(":set machine "), [":set machine accumulator", ":set machine stack"]);
        assert_eq!(completed(":l first-st"), [":l first-steps"]);
        assert_eq!(completed(":load Cargo.t"), [":load Cargo.toml"]);
        assert_eq!(completed(":help wri"), [":help writer"]);
        assert_eq!(completed(":t (λx. takeWh"), [":t (λx. takeWhile"]);
    }
}
