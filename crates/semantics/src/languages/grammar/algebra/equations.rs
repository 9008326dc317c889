//! Matching the equations of an algebra with the productions of its grammar.

use dashu_int::IBig;
use rustc_hash::FxHashMap;
use semlab_syntax::diagnostic::{counted, listed};
use semlab_syntax::grammar::{Grammar, Production, WordParser, analysis, print};
use semlab_syntax::lambda::DIALECT;
use semlab_syntax::lambda::ast::{Binding, Block, Function};
use semlab_syntax::lexing::{self, Lexer, Token};
use semlab_syntax::{Diagnostic, Name, Result, Snippet, Span, Text, limits};
use std::rc::Rc;

pub struct Algebra {
    pub name: Name,
    span: Span,
    pub parser: Rc<WordParser>,
    pub written: Vec<Binding>,
    /// The same, under the names by which terms call them.
    pub equations: Vec<Binding>,
    /// One for each production.
    pub operations: Vec<Operation>,
}

/// What a production means.
pub enum Operation {
    /// The equation of this name.
    Equation(Name),
    /// Its only argument.
    PassOn,
    /// Its only terminal.
    Number(IBig),
    Missing,
}

impl Algebra {
    /// `text` is that of the block, and `outer_names` are those that its equations can use besides their own.
    pub fn new(parser: Rc<WordParser>, block: Block, text: &str, outer_names: &[String]) -> Result<Algebra> {
        let grammar = &*parser.grammar;
        let mut operations: Vec<Operation> =
            grammar.productions.iter().map(|one| implied(grammar, one)).collect();
        let labels: FxHashMap<&str, usize> =
            grammar.productions.iter().enumerate().map(|(index, one)| (&*one.label, index)).collect();
        let uses = uses_of_names(text);
        let mut equations = block.bindings.clone();
        for binding in &mut equations {
            limits::poll()?;
            let Binding::Function(function) = binding else { continue };
            let Some(&index) = labels.get(&*function.name) else {
                check_is_helper(function, &uses, grammar)?;
                continue;
            };
            check_arity(function, grammar, &grammar.productions[index])?;
            // In `div a b = div a b` the right side means the prelude's, so the equation steps aside.
            if outer_names.iter().any(|outer| *outer == *function.name) {
                function.name = format!("[{}]", function.name).into();
            }
            operations[index] = Operation::Equation(function.name.clone());
        }
        Ok(Algebra {
            name: block.name,
            span: block.span,
            parser,
            written: block.bindings,
            equations,
            operations,
        })
    }

    /// An algebra may lack equations while it is being written. Only a word that needs one is refused.
    pub fn warning(&self) -> Option<Diagnostic> {
        const MOST_NAMED: usize = 8;
        let grammar = &*self.parser.grammar;
        let reachable = analysis::reachable(grammar);
        let missing: Vec<&Production> = (grammar.productions.iter().zip(&self.operations))
            .filter(|(production, operation)| {
                matches!(operation, Operation::Missing) && reachable[production.head]
            })
            .map(|(production, _)| production)
            .collect();
        let mut labels: Vec<String> =
            missing.iter().take(MOST_NAMED).map(|one| format!("`{}`", one.label)).collect();
        labels.extend((missing.len() > MOST_NAMED).then(|| format!("{} more", missing.len() - MOST_NAMED)));
        let warning =
            Diagnostic::warning(self.lack(&listed(&labels, "and"))).at(self.span, "in this algebra");
        Some(warning.hint(how_to_write(grammar, missing.first()?)))
    }

    pub fn missing(&self, production: usize, place: Span) -> Diagnostic {
        let production = &self.parser.grammar.productions[production];
        Diagnostic::error(self.lack(&format!("`{}`", production.label)))
            .at(place, "this needs it")
            .hint(how_to_write(&self.parser.grammar, production))
    }

    fn lack(&self, labels: &str) -> String {
        format!("the algebra `{}` has no equation for {labels}", self.name)
    }
}

/// The meaning of a production that has no equation.
fn implied(grammar: &Grammar, production: &Production) -> Operation {
    let terminals = production.body.iter().filter_map(|symbol| symbol.terminal());
    let text: String = terminals.map(|terminal| &*grammar.terminals[terminal].text).collect();
    match grammar.arguments(production).len() {
        arguments if arguments == 1 || grammar.repeat_of(production).is_some() => Operation::PassOn,
        0 if text.bytes().all(|byte| byte.is_ascii_digit()) => {
            lexing::integer(&text, 10).map_or(Operation::Missing, Operation::Number)
        }
        _ => Operation::Missing,
    }
}

fn how_to_write(grammar: &Grammar, production: &Production) -> String {
    let parameters = (b'a'..=b'z').take(grammar.arguments(production).len());
    let parameters: String = parameters.flat_map(|letter| [' ', char::from(letter)]).collect();
    format!(
        "for `{}`, write `{}{parameters} = ...`",
        print::production(grammar, production),
        production.label
    )
}

fn check_arity(function: &Function, grammar: &Grammar, production: &Production) -> Result<()> {
    let arguments = grammar.arguments(production);
    if function.arity() == arguments.len() {
        return Ok(());
    }
    let (wanted, given) = (counted(arguments.len(), "argument"), function.arity());
    let symbols = Text::join(arguments.iter().map(|symbol| print::symbol(grammar, *symbol)), " ");
    let error =
        Diagnostic::error(format!("`{}` takes {wanted}, but its equation has {given}", function.name))
            .at(function.span, format!("this has {given}"))
            .at(
                production.span,
                format!("its arguments are: {}", if symbols.is_empty() { "none".into() } else { symbols }),
            )
            .hint(how_to_write(grammar, production));
    let is_curried = given > arguments.len();
    Err(if is_curried {
        error.hint("a meaning that is a function is written `... = \\m -> ...`")
    } else {
        error
    })
}

/// How often each name stands in `text`.
fn uses_of_names(text: &str) -> FxHashMap<Name, usize> {
    let mut uses = FxHashMap::default();
    for lexeme in Lexer::new(Snippet::unplaced(text), &DIALECT).flatten() {
        if let Token::Name(name) | Token::Symbol(name) = lexeme.token {
            *uses.entry(name).or_default() += 1;
        }
    }
    uses
}

/// An equation that is for no label is a helper if something calls it, and else a mistake.
fn check_is_helper(function: &Function, uses: &FxHashMap<Name, usize>, grammar: &Grammar) -> Result<()> {
    const MOST_NAMED: usize = 20;
    if uses.get(&function.name).is_some_and(|count| *count > function.clauses.len()) {
        return Ok(());
    }
    let labels: Vec<&str> = grammar.operations().map(|production| &*production.label).collect();
    let mut named: Vec<String> = labels.iter().take(MOST_NAMED).map(|label| format!("`{label}`")).collect();
    named.extend((labels.len() > MOST_NAMED).then(|| "the others in `:signature`".to_owned()));
    Err(Diagnostic::error(format!("the grammar has no label `{}`", function.name))
        .at(function.span, "no production has this label, and no equation calls it")
        .suggest(&function.name, &labels)
        .hint(format!("the labels are {}", listed(&named, "and"))))
}
