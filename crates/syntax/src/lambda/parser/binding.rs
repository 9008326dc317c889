//! Equations, the alternatives of a `case`, and statements: the parts of an expression that bind names.

use super::input::*;
use super::mistakes;
use super::pattern::Patterns;
use crate::Name;
use crate::lambda::ast::*;
use crate::lambda::lexer::{Token, associativity, is_constructor};
use chumsky::prelude::*;

/// The rules that all the larger ones are made of.
#[derive(Clone)]
pub struct Parts {
    pub expr: Rule<Expr>,
    pub patterns: Patterns,
    pub type_: Rule<Type>,
}

/// What stands before the `=` of an equation.
enum Head {
    Function(Name, Vec<Pattern>),
    Pattern(Pattern),
}

impl Parts {
    /// The block after `let` or `where`.
    pub fn locals(&self) -> Rule<Vec<Binding>> {
        recursive(|locals| bindings(self.binding(variable(), locals.boxed()))).boxed()
    }

    /// A signature, or one equation of a function called `name`.
    pub fn binding(&self, name: Rule<Name>, locals: Rule<Vec<Binding>>) -> Rule<Binding> {
        let names = name.clone().separated_by(quiet(",")).at_least(1).collect();
        let signature = names.then_ignore(quiet("::")).then(self.type_.clone());
        let equation =
            self.head(name).then(self.right_side("=", locals)).map_with(|(head, clause), matched| {
                let span = place(matched);
                match head {
                    Head::Function(name, patterns) => {
                        note(matched, mistakes::check_variables(&patterns));
                        Binding::Function(Function {
                            name,
                            clauses: vec![Clause { patterns, span, ..clause }],
                            span,
                        })
                    }
                    Head::Pattern(pattern) => {
                        note(matched, mistakes::check_variables(std::slice::from_ref(&pattern)));
                        Binding::Pattern(pattern, Clause { span, ..clause })
                    }
                }
            });
        signature.map(|(names, type_)| Binding::Signature(names, type_)).or(equation).boxed()
    }

    /// Trying these in turn stays linear, because no equation can be inside a pattern.
    fn head(&self, name: Rule<Name>) -> Rule<Head> {
        let Patterns { whole, atom } = self.patterns.clone();
        let parameters = atom.labelled(Wanted::Unsaid).repeated().collect::<Vec<_>>().boxed();
        let infix = (whole.clone().then(operator(|name| !is_constructor(name))).then(whole.clone()))
            .map(|((left, operator), right)| (operator.name, vec![left, right]))
            .boxed();
        let prefix = name.then(parameters.clone()).boxed();
        // (f . g) x = ...
        let nested = (infix.clone().or(prefix.clone()).delimited_by(quiet("("), quiet(")")).then(parameters))
            .map(|((name, first), more)| (name, [first, more].concat()));
        let ends = word("=").or(quiet("|")).rewind().boxed();
        let function = |head: Rule<(Name, Vec<Pattern>)>| {
            head.then_ignore(ends.clone()).map(|(name, patterns)| Head::Function(name, patterns)).boxed()
        };
        let pattern = whole.then_ignore(ends.clone()).map(Head::Pattern).boxed();
        choice([function(prefix), function(infix), function(nested.boxed()), pattern]).boxed()
    }

    /// `= e` or `| guard = e ...`, and perhaps a `where`, as a clause with no patterns.
    fn right_side(&self, sign: &'static str, locals: Rule<Vec<Binding>>) -> Rule<Clause> {
        let body = word(sign).ignore_then(self.expr.clone());
        let guard = self.statement(locals.clone()).separated_by(quiet(",")).at_least(1).collect();
        let guarded =
            quiet("|").ignore_then(guard).then(body.clone()).map(|(guard, body)| Guarded { guard, body });
        let plain = body.map(|body| vec![Guarded { guard: vec![], body }]);
        (plain.or(guarded.repeated().at_least(1).collect()).then(quiet("where").ignore_then(locals).or_not()))
            .map_with(|(bodies, locals), matched| Clause {
                patterns: vec![],
                bodies,
                locals: locals.unwrap_or_default(),
                span: place(matched),
            })
            .boxed()
    }

    /// `pattern -> e`
    pub fn alternative(&self, locals: Rule<Vec<Binding>>) -> Rule<Clause> {
        (self.patterns.whole.clone().then(self.right_side("->", locals)))
            .map_with(|(pattern, clause), matched| {
                let patterns = vec![pattern];
                note(matched, mistakes::check_variables(&patterns));
                Clause { patterns, span: place(matched), ..clause }
            })
            .boxed()
    }

    /// `pattern <- e`, `let ...` or `e`
    pub fn statement(&self, locals: Rule<Vec<Binding>>) -> Rule<Statement> {
        let bind = self.patterns.whole.clone().then_ignore(quiet("<-")).then(self.expr.clone());
        let bind = bind.map_with(|(pattern, value), matched| {
            note(matched, mistakes::check_variables(std::slice::from_ref(&pattern)));
            Statement::Bind(pattern, value)
        });
        let let_ = quiet("let").ignore_then(locals).then(quiet("in").ignore_then(self.expr.clone()).or_not());
        let let_ = let_.map_with(|(bindings, body), matched| match body {
            Some(body) => Statement::Expr(Expr::new(ExprKind::Let(bindings, body), place(matched))),
            None => Statement::Let(bindings),
        });
        // A `let` that failed above is not read again.
        let expr = quiet("let").not().ignore_then(self.expr.clone()).map(Statement::Expr);
        choice((bind.boxed(), let_.boxed(), expr.boxed())).labelled(Wanted::Phrase("an expression")).boxed()
    }
}

/// A block of bindings, with the equations of each function gathered.
pub fn bindings(binding: Rule<Binding>) -> Rule<Vec<Binding>> {
    // The lexer has already taken note of a fixity.
    let item = binding.map(Some).or(fixity().to(None)).labelled(Wanted::Phrase("a definition"));
    block(item.boxed(), "a definition", 0)
        .map_with(|items, matched| {
            let mut gathered = Vec::new();
            for binding in items.into_iter().flatten() {
                let separate = gather(gathered.last_mut(), binding, matched);
                gathered.extend(separate);
            }
            note(matched, mistakes::check_definitions(&gathered));
            gathered
        })
        .boxed()
}

/// Adds an equation to the function before it, or gives it back if it starts another.
pub fn gather(previous: Option<&mut Binding>, binding: Binding, matched: &mut Matched) -> Option<Binding> {
    match (previous, binding) {
        (Some(Binding::Function(function)), Binding::Function(next))
            if function.name == next.name && function.arity() + next.arity() > 0 =>
        {
            note(matched, mistakes::check_arity(function, &next));
            function.span = function.span.to(next.span);
            function.clauses.extend(next.clauses);
            None
        }
        (_, binding) => Some(binding),
    }
}

/// `infixl 6 +, -`
pub fn fixity() -> Rule<Declaration> {
    let level = token(|token| match token {
        Token::Literal(Literal::Integer(level)) => u8::try_from(level).ok().filter(|level| *level <= 9),
        _ => None,
    });
    let name = operator(|_| true).map(|operator| operator.name).labelled(Wanted::Phrase("an operator"));
    token(|token| associativity(token.reserved()))
        .then(level.labelled(Wanted::Phrase("a precedence from 0 to 9")).or_not())
        .then(name.separated_by(word(",")).at_least(1).collect())
        .map(|((associativity, level), names)| {
            Declaration::Fixity(names, Fixity { associativity, precedence: level.unwrap_or(9) })
        })
        .boxed()
}
