//! Printing a term of `lambda` and reading it again gives the same tree.

use fastrand::Rng;
use semlab_syntax::lambda::ast::*;
use semlab_syntax::lambda::{Fixities, parse_entry, parse_expression, parse_type, print, views};
use semlab_syntax::{Name, Snippet, Span};

const OPERATORS: [&str; 14] = ["+", "-", "*", "^", ":", "++", "<>", "==", "&&", "$", ">>=", ".", "div", "!"];

struct Generator {
    rng: Rng,
    names_made: usize,
}

fn term(kind: ExprKind) -> Expr {
    Expr::new(kind, Span::NOWHERE)
}

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> Name {
        choices[self.rng.usize(..choices.len())].into()
    }

    /// No name is bound twice.
    fn binder(&mut self) -> Name {
        self.names_made += 1;
        format!("v{}", self.names_made).into()
    }

    fn several<T>(&mut self, fewest: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..fewest + self.rng.usize(..2)).map(|_| make(self)).collect()
    }

    fn literal(&mut self) -> Literal {
        match self.rng.u8(..4) {
            0 => Literal::Integer(self.rng.i8(-3..9).into()),
            1 => Literal::Float([0.5, -2.0, 1e-9, 1e30][self.rng.usize(..4)]),
            2 => Literal::Char(['a', '\'', '\n', 'λ'][self.rng.usize(..4)]),
            _ => Literal::String(self.pick(&["", "a\"b", "-- {- \\"])),
        }
    }

    fn operator(&mut self, choices: &[&str]) -> Expr {
        let name = self.pick(choices);
        term(if &*name == ":" { ExprKind::Con(name) } else { ExprKind::Var(name) })
    }

    fn pattern(&mut self, depth: usize) -> Pattern {
        let inner = |this: &mut Self| this.pattern(depth - 1);
        let kind = match self.rng.u8(..if depth == 0 { 4 } else { 12 }) {
            0 => PatternKind::Wildcard,
            1 => PatternKind::Var(self.binder()),
            2 => PatternKind::Literal(self.literal()),
            3 => PatternKind::Con(self.pick(&["[]", "()", "Nothing"]), vec![]),
            4 => PatternKind::Con("Node".into(), self.several(1, inner)),
            5 => PatternKind::Con(self.pick(&[":", ":+:"]), vec![inner(self), inner(self)]),
            6 => PatternKind::Tuple(self.several(2, inner)),
            7 => PatternKind::List(self.several(1, inner)),
            8 => PatternKind::As(self.binder(), inner(self)),
            9 => PatternKind::Lazy(inner(self)),
            10 => PatternKind::Strict(inner(self)),
            _ => PatternKind::Record("Rect".into(), vec![("width".into(), inner(self))]),
        };
        Pattern::new(kind, Span::NOWHERE)
    }

    fn statement(&mut self, depth: usize) -> Statement {
        match self.rng.u8(..4) {
            0 => Statement::Bind(self.pattern(1), self.expr(depth)),
            1 => Statement::Let(self.several(1, |this| this.binding(depth))),
            _ => Statement::Expr(self.expr(depth)),
        }
    }

    fn clause(&mut self, arity: usize, depth: usize) -> Clause {
        let patterns = (0..arity).map(|_| self.pattern(2)).collect();
        let guarded = |this: &mut Self| Guarded {
            guard: this.several(1, |this| this.statement(depth - 1)),
            body: this.expr(depth),
        };
        let bodies = match depth > 0 && self.rng.u8(..3) == 0 {
            true => self.several(1, guarded),
            false => vec![Guarded { guard: vec![], body: self.expr(depth) }],
        };
        let locals = if depth > 0 { self.several(0, |this| this.binding(depth - 1)) } else { vec![] };
        Clause { patterns, bodies, locals, span: Span::NOWHERE }
    }

    fn binding(&mut self, depth: usize) -> Binding {
        let arity = self.rng.usize(..4);
        if arity == 3 {
            let pair = PatternKind::Tuple(self.several(2, |this| this.pattern(1)));
            return Binding::Pattern(Pattern::new(pair, Span::NOWHERE), self.clause(0, depth));
        }
        let count = if arity == 0 { 1 } else { self.rng.usize(1..3) };
        let clauses = (0..count).map(|_| self.clause(arity, depth)).collect();
        Binding::Function(Function { name: self.binder(), clauses, span: Span::NOWHERE })
    }

    fn expr(&mut self, depth: usize) -> Expr {
        use ExprKind::*;
        let inner = |this: &mut Self| this.expr(depth - 1);
        term(match self.rng.u8(..if depth == 0 { 3 } else { 23 }) {
            0 => Var(self.pick(&["x", "f'", "+", "-", "effect"])),
            1 => Con(self.pick(&["Just", "()", "[]", ":", "(,)"])),
            2 => Literal(self.literal()),
            3 => Apply(inner(self), self.several(1, inner)),
            4 => Lambda(self.several(1, |this| this.pattern(2)), inner(self)),
            5 => Let(self.several(1, |this| this.binding(depth - 1)), inner(self)),
            6 => If(inner(self), inner(self), inner(self)),
            7 => Case(inner(self), self.several(1, |this| this.clause(1, depth - 1))),
            8 => Tuple(self.several(2, inner)),
            9 => List(self.several(1, inner)),
            10 => Record(inner(self), vec![("width".into(), inner(self))]),
            11 => match inner(self) {
                number if matches!(*number.kind, Literal(_)) => return number,
                operand => Negate(operand),
            },
            12 => LeftSection(inner(self), self.operator(&OPERATORS)),
            13 => RightSection(self.operator(&OPERATORS[2..]), inner(self)),
            14 => Do(self.several(0, |this| this.statement(depth - 1)), inner(self)),
            15 => Comprehension(inner(self), self.several(1, |this| this.statement(depth - 1))),
            16 => Range {
                from: inner(self),
                then: self.several(0, inner).pop(),
                to: self.several(0, inner).pop(),
            },
            17 => Annotated(
                inner(self),
                parse_type(Snippet::unplaced("(a -> b) -> Maybe [a]")).expect("a type"),
            ),
            _ => Binary(self.operator(&OPERATORS), inner(self), inner(self)),
        })
    }
}

fn printed(seed: u64) -> (Expr, String) {
    let tree = Generator { rng: Rng::with_seed(seed), names_made: 0 }.expr(3);
    let text = print::expr(&tree, &Fixities::default()).to_string();
    (tree, text)
}

#[test]
fn a_printed_term_reads_back() {
    for (tree, text) in (0..800).map(printed).filter(|(_, text)| !text.contains('…')) {
        let read = parse_expression(Snippet::unplaced(&text), &Fixities::default());
        let read = read.unwrap_or_else(|error| panic!("{text}\n{error:?}"));
        assert_eq!(views::ast(&read).unwrap().to_string(), views::ast(&tree).unwrap().to_string(), "{text}");
    }
}

#[test]
fn damaged_text_is_read_or_reported_at_a_place() {
    let mut rng = Rng::with_seed(0);
    for (_, text) in (0..800).map(printed).filter(|(_, text)| text.len() < 300) {
        let mut words: Vec<&str> = text.split(' ').collect();
        let place = rng.usize(..words.len());
        words[place] =
            rng.choice(["\n", "\n  ", "where", "do", "(", "]", "=", "|", ",", "\\", "`", "in"]).unwrap();
        if let Err(error) = parse_entry(Snippet::new(&words.join(" "), 1), &Fixities::default()) {
            assert!(error.is_syntax() && !error.labels.is_empty(), "{words:?}\n{error:?}");
        }
    }
}

#[test]
fn a_huge_term_is_cut_short() {
    let mut huge = term(ExprKind::Var("x".into()));
    for _ in 0..100 {
        huge = term(ExprKind::Tuple(vec![huge.clone(), huge]));
    }
    let text = print::expr(&huge, &Fixities::default()).to_string();
    assert!(text.len() < 11_000 && text.ends_with('…'));
}

#[test]
fn only_the_first_use_of_a_shared_term_is_focused() {
    let fixities = Fixities::default();
    let sum = parse_expression(Snippet::unplaced("1 + 2"), &fixities).unwrap();
    let product = term(ExprKind::Binary(term(ExprKind::Var("*".into())), sum.clone(), sum.clone()));
    let pieces = print::expr_focused(&product, &sum, &fixities).pieces;
    let focused: String = pieces.into_iter().filter(|piece| piece.focused).map(|piece| piece.text).collect();
    assert_eq!(focused, "1 + 2");
}
