//! `:laws`: the three monad laws, tested on generated computations.
//!
//! A built-in stack is tested by running both sides of a law under it. A user's effect is tested on its own
//! `return` and `>>=`, since a run only ever nests `>>=` to the right and so would hide a broken law.

mod actions;

use crate::computation::{FAULT, TICK};
use crate::context::{Context, Recorder, Strategy};
use crate::effects::user::UserEffect;
use crate::effects::{Operation, Stack};
use crate::languages::lambda::Library;
use crate::languages::lambda::eval::{self, Block, Setting};
use crate::view::View;
use semlab_syntax::diagnostic::counted;
use semlab_syntax::lambda::{Fixities, desugar, parse_expression};
use semlab_syntax::{Diagnostic, Result, Role, Snippet, Text, limits};

const TRIALS: usize = 200;
/// If even this shows as a function, no computation can be compared.
const SIMPLEST: &str = "return 1";

struct Law {
    name: &'static str,
    statement: &'static str,
    /// The variables that it is about, among `a`, `m`, `k` and `h`.
    variables: &'static str,
    sides: [&'static str; 2],
}

const LAWS: [Law; 3] = [
    Law {
        name: "left identity",
        statement: "return a >>= k  =  k a",
        variables: "ak",
        sides: ["return a >>= k", "k a"],
    },
    Law {
        name: "right identity",
        statement: "m >>= return  =  m",
        variables: "m",
        sides: ["m >>= return", "m"],
    },
    Law {
        name: "associativity",
        statement: "(m >>= k) >>= h  =  m >>= (λx. k x >>= h)",
        variables: "mkh",
        sides: ["(m >>= k) >>= h", "m >>= (\\x -> k x >>= h)"],
    },
];

/// Gives the text of a computation's result, or `None` if the computation makes no sense in this monad.
type Observe<'a> = Box<dyn FnMut(&str) -> Result<Option<String>> + 'a>;

struct Subject<'a> {
    observe: Observe<'a>,
    computations: Vec<String>,
    continuations: Vec<String>,
}

/// For the stack of this name, such as `state+list`.
pub fn check(name: &str, context: &mut Context) -> Result<View> {
    let stack = Stack::new(name, context.library)?;
    let library = context.library.clone();
    let mut subjects = Vec::new();
    if let Some(effect) = stack.user_effect() {
        let block = Block::new(&effect.equations)?;
        let (library, stack) = (&library, &stack);
        let requests = [&TICK, &FAULT].into_iter().filter(|request| effect.defines(request.name));
        let operations: Vec<_> = effect.operations.iter().copied().chain(requests).collect();
        let observe = move |source: &str| {
            in_own_terms(
                effect,
                source,
                Setting { library, stack, strategy: Strategy::Need, block: Some(&block) },
            )
        };
        subjects.push(Subject::new(&operations, Box::new(observe))?);
    }
    if stack.user_effect().is_none() || name.contains('+') {
        let operations: Vec<_> = stack.operations().filter(|operation| stack.takes(operation)).collect();
        subjects.push(Subject::new(&operations, Box::new(|source| by_running(source, &stack, context)))?);
    }
    let mut lines = Vec::new();
    for law in &LAWS {
        lines.extend(verdict(law, &mut subjects)?);
    }
    Ok(View::Lines(lines))
}

fn in_own_terms(effect: &UserEffect, source: &str, setting: Setting) -> Result<Option<String>> {
    let Some(shown) = or_none(eval::value_of(&effect.shown(source)?, setting))? else { return Ok(None) };
    let text = shown.as_string().filter(|text| !text.contains("<wrong>"));
    if text.as_ref().is_some_and(|text| text.contains("<function>")) {
        if source != SIMPLEST {
            return Ok(None);
        }
        return Err(Diagnostic::error(format!(
            "the computations of `{}` are functions, which cannot be compared",
            effect.name
        ))
        .hint("give the effect a `showM` that runs one and shows what it does"));
    }
    Ok(text)
}

fn by_running(source: &str, stack: &Stack, context: &mut Context) -> Result<Option<String>> {
    let program = desugar::expr(&parse_expression(Snippet::unplaced(source), &Fixities::default())?)?;
    // The user's own `>>=`, if there is one, is not the effect's.
    let (library, block) = (Library::default(), Block::default().with_free_calls());
    let setting = Setting { library: &library, stack, strategy: Strategy::Value, block: Some(&block) };
    let wrapped = stack.wrap(eval::start(&program, setting)?, &context.settings.initial, context.library)?;
    let mut host = Recorder::default();
    Ok(or_none(stack.run(wrapped, &mut host))?.map(|answer| host.output + &answer.one_line()))
}

/// An error is the computation's own, unless the whole test has been stopped.
fn or_none<T>(result: Result<T>) -> Result<Option<T>> {
    limits::poll()?;
    Ok(result.ok())
}

impl<'a> Subject<'a> {
    fn new(operations: &[&'static Operation], mut observe: Observe<'a>) -> Result<Self> {
        const MOST: usize = 60;
        let mut usable = |candidates: Vec<String>, form: fn(&str) -> String| {
            let mut kept = Vec::new();
            for candidate in candidates {
                if kept.len() < MOST && observe(&form(&candidate))?.is_some() {
                    kept.push(candidate);
                }
            }
            Ok::<_, Diagnostic>(kept)
        };
        let computations = usable(actions::over(operations, "1"), str::to_owned)?;
        let functions = actions::over(operations, "x").iter().map(|body| format!("\\x -> {body}")).collect();
        let continuations = usable(functions, |function| format!("({function}) 1"))?;
        Ok(Subject { observe, computations, continuations })
    }

    /// A choice of source for each variable, the shortest choices first.
    fn instances(&self, law: &Law) -> Vec<Vec<(char, String)>> {
        let numbers = ["1".to_owned(), "2".to_owned()];
        let mut instances = vec![vec![]];
        for variable in law.variables.chars() {
            let sources = match variable {
                'a' => &numbers[..],
                'm' => &self.computations,
                _ => &self.continuations,
            };
            let extend = |chosen: Vec<_>| {
                sources.iter().map(move |source| [&chosen[..], &[(variable, source.clone())]].concat())
            };
            instances = thinned(instances.into_iter().flat_map(extend).collect());
        }
        instances
    }
}

/// The smallest half of the trials, and the rest spread over the larger instances.
fn thinned(mut instances: Vec<Vec<(char, String)>>) -> Vec<Vec<(char, String)>> {
    let size =
        |instance: &Vec<(char, String)>| instance.iter().map(|(_, source)| source.len()).sum::<usize>();
    instances.sort_by_key(size);
    if instances.len() > TRIALS {
        fastrand::Rng::with_seed(0).shuffle(&mut instances[TRIALS / 2..]);
        instances.truncate(TRIALS);
        instances.sort_by_key(size);
    }
    instances
}

/// A side of a law with its variables written out.
fn instantiate(side: &str, instance: &[(char, String)]) -> String {
    let words = side.split_inclusive(|c: char| !c.is_alphabetic()).map(|word| {
        let (name, after) = word.split_at(word.trim_end_matches(|c: char| !c.is_alphabetic()).len());
        let chosen = instance.iter().find(|(variable, _)| name.chars().eq([*variable]));
        chosen.map_or_else(|| word.to_owned(), |(_, source)| format!("({source}){after}"))
    });
    words.collect()
}

fn verdict(law: &Law, subjects: &mut [Subject]) -> Result<Vec<Text>> {
    let heading = |role, word: &str| Text::from(format!("{}: ", law.name)).with(role, word);
    let mut tested = 0;
    for subject in subjects {
        for instance in subject.instances(law) {
            let [left, right] = law.sides.map(|side| (subject.observe)(&instantiate(side, &instance)));
            let (left, right) = (left?, right?);
            if left == right {
                tested += usize::from(left.is_some());
                continue;
            }
            let mut lines =
                vec![heading(Role::Bad, "fails").with(Role::Comment, format!("   {}", law.statement))];
            lines.extend(
                instance.iter().map(|(variable, source)| Text::from(format!("  {variable} = {source}"))),
            );
            for (side, result) in law.sides.iter().zip([left, right]) {
                let result = result.unwrap_or_else(|| "<wrong>".to_owned()).replace('\n', ", ");
                lines.push(Text::from(format!("  {side}  gives  {result}")));
            }
            return Ok(lines);
        }
    }
    Ok(vec![match tested {
        0 => heading(Role::Bad, "unknown")
            .with(Role::Plain, ", since every computation that was tried went wrong"),
        _ => heading(Role::Good, "holds").with(Role::Plain, format!(" in {}", counted(tested, "test"))),
    }])
}
