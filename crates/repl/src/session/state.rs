//! What a session knows: its languages with their definitions, and what the user has chosen.

use semlab_semantics::context::{Settings, Strategy};
use semlab_semantics::definitions::{Definitions, Origin};
use semlab_semantics::effects::Stack;
use semlab_semantics::language::{About, Language};
use semlab_semantics::languages::{self, lambda::Library};
use semlab_syntax::diagnostic::listed;
use semlab_syntax::{Diagnostic, Result};

pub const FIRST_LANGUAGE: &str = "lambda";
pub const FIRST_EFFECT: &str = "identity";

#[derive(Clone)]
pub struct State {
    pub languages: Languages,
    pub library: Library,
    pub settings: Settings,
    pub language: String,
    pub effect: String,
    /// Languages with the same default strategy share the choice: these are the defaults, with the choices.
    strategies: Vec<(Strategy, Strategy)>,
    /// The strategy that `need` stands in for while a Haskell file is loaded.
    displaced_strategy: Option<Strategy>,
}

impl State {
    pub fn new() -> State {
        State {
            languages: Languages::new(),
            library: Library::default(),
            settings: Settings::default(),
            language: FIRST_LANGUAGE.to_owned(),
            effect: FIRST_EFFECT.to_owned(),
            strategies: Vec::new(),
            displaced_strategy: None,
        }
    }

    pub fn current(&self) -> Result<&dyn Language> {
        self.languages.named(&self.language)
    }

    pub fn stack(&self) -> Result<Stack> {
        Stack::new(&self.effect, &self.library)
    }

    /// The strategies to choose from in `language`. One that has none of its own may still call `lambda`.
    pub fn strategies_of(&self, language: &str) -> Vec<Strategy> {
        let own = |name| {
            Some(self.languages.named(name).ok()?.about().strategies.to_vec()).filter(|own| !own.is_empty())
        };
        own(language).or_else(|| own(FIRST_LANGUAGE)).unwrap_or_default()
    }

    pub fn strategy_of(&self, language: &str) -> Strategy {
        let default = self.default_strategy_of(language);
        self.strategies.iter().find(|(family, _)| *family == default).map_or(default, |(_, chosen)| *chosen)
    }

    pub fn choose_strategy(&mut self, language: &str, strategy: Strategy) {
        let default = self.default_strategy_of(language);
        self.strategies.retain(|(family, _)| *family != default);
        self.strategies.push((default, strategy));
        if default == self.default_strategy_of(FIRST_LANGUAGE) {
            self.displaced_strategy = None;
        }
    }

    fn default_strategy_of(&self, language: &str) -> Strategy {
        self.strategies_of(language).first().copied().unwrap_or_default()
    }

    pub fn be_lazy_until_next_load(&mut self) {
        let displaced = self.displaced_strategy.unwrap_or(self.strategy_of(FIRST_LANGUAGE));
        self.choose_strategy(FIRST_LANGUAGE, Strategy::Need);
        self.displaced_strategy = Some(displaced);
    }

    pub fn forget_loaded(&mut self) {
        self.library.forget_loaded();
        self.languages.forget_loaded();
        if let Some(strategy) = self.displaced_strategy {
            self.choose_strategy(FIRST_LANGUAGE, strategy);
        }
    }

    /// Keeps only what the user has chosen and set.
    pub fn forget_all(&mut self) {
        self.forget_loaded();
        (self.languages, self.library) = (Languages::new(), Library::default());
    }

    /// Leaves a language or an effect that is no longer defined, and says so.
    pub fn fall_back(&mut self) -> Vec<String> {
        let mut notices = Vec::new();
        if self.current().is_err() {
            let gone = std::mem::replace(&mut self.language, FIRST_LANGUAGE.to_owned());
            notices.push(format!("`{gone}` is no longer defined, so the language is `{FIRST_LANGUAGE}`"));
        }
        if self.stack().is_err() {
            let gone = std::mem::replace(&mut self.effect, FIRST_EFFECT.to_owned());
            notices.push(format!("`{gone}` is no longer defined, so the effect is `{FIRST_EFFECT}`"));
        }
        notices
    }
}

struct Forkable(Box<dyn Language>);

impl Clone for Forkable {
    fn clone(&self) -> Self {
        Forkable(self.0.fork())
    }
}

#[derive(Clone)]
pub struct Languages {
    built_in: Vec<Forkable>,
    /// By the user. One of these hides a shipped algebra of the same name.
    defined: Definitions<Forkable>,
}

impl Languages {
    fn new() -> Languages {
        let built_in =
            languages::built_in().into_iter().chain(languages::shipped_algebras()).map(Forkable).collect();
        Languages { built_in, defined: Definitions::default() }
    }

    pub fn all(&self) -> impl Iterator<Item = &dyn Language> {
        let shown = self.built_in.iter().filter(|each| self.defined.get(each.0.about().name).is_none());
        shown.chain(self.defined.iter().map(|(_, each)| each)).map(|each| &*each.0)
    }

    pub fn names_where(&self, wanted: impl Fn(&About) -> bool) -> Vec<String> {
        self.all().map(Language::about).filter(wanted).map(|about| about.name.to_owned()).collect()
    }

    pub fn defined_names(&self) -> Vec<String> {
        self.defined.iter().map(|(name, _)| name.to_string()).collect()
    }

    pub fn named(&self, name: &str) -> Result<&dyn Language> {
        let built_in = || self.built_in.iter().find(|each| each.0.about().name == name);
        self.defined.get(name).or_else(built_in).map(|each| &*each.0).ok_or_else(|| {
            let names = self.names_where(|_| true);
            Diagnostic::error(format!("there is no language named `{name}`"))
                .suggest(name, &names)
                .hint(format!("the languages are {}", listed(&names, "and")))
        })
    }

    pub fn named_mut(&mut self, name: &str) -> Result<&mut dyn Language> {
        self.named(name)?;
        let built_in = self.built_in.iter_mut().find(|each| each.0.about().name == name);
        match self.defined.get_mut(name).or(built_in) {
            Some(language) => Ok(&mut *language.0),
            None => Err(Diagnostic::error(format!("there is no language named `{name}`"))),
        }
    }

    pub fn for_extension(&self, extension: &str) -> Option<String> {
        let claims =
            |about: &About| about.name.to_lowercase() == extension || about.extensions.contains(&extension);
        self.names_where(claims).into_iter().next()
    }

    pub fn define(&mut self, language: Box<dyn Language>, origin: Origin) -> Result<String> {
        let name = language.about().name.to_owned();
        if languages::named(&name).is_some() {
            return Err(Diagnostic::error(format!("`{name}` is the name of a built-in language"))
                .hint("choose another name"));
        }
        self.defined.define(name.as_str().into(), Forkable(language), origin);
        Ok(name)
    }

    fn forget_loaded(&mut self) {
        self.defined.forget_loaded();
        self.built_in.iter_mut().for_each(|language| language.0.forget_loaded());
    }
}
