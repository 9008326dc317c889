//! Each form of term, as the source that means the same.

use super::super::callee::{Callee, Equations, Partial};
use super::super::calls::as_partial;
use super::super::source::embed;
use super::super::store::Progress;
use super::super::term::{Cell, Form, Shape, Style, Term};
use super::{Definition, ELLIPSIS, Naming, UNWRITABLE, Walk, ellipsis, node};
use crate::languages::lambda::library::Scope;
use crate::value::Value;
use dashu_int::ops::BitTest;
use semlab_syntax::lambda::ast::{Binding, Clause, Expr, ExprKind, Literal, Pattern, PatternKind};
use semlab_syntax::lambda::desugar::{simple_binding, simple_clause};

/// In bits: about a thousand digits.
const LONGEST_NUMBER: usize = 3400;

impl Walk<'_> {
    pub(super) fn term(&mut self, term: &Term) -> Expr {
        if !self.has_room() {
            return ellipsis();
        }
        match (term.form(), term.parts()) {
            (Form::Value(value), _) => self.value(value, term),
            (Form::Data(_), _) => self.data(term),
            (Form::Code(expr, substitution), _) => self.source(expr, substitution),
            (Form::Apply(site), [function, argument]) => match function.as_value().and_then(as_partial) {
                Some(Partial { callee, arguments }) => {
                    self.call(&callee, &[arguments, vec![argument.clone()]].concat(), site.style)
                }
                None => {
                    let (function, argument) = (self.term(function), self.term(argument));
                    self.apply(function, argument, site.style)
                }
            },
            (Form::Call(callee, site), arguments) => self.call(callee, arguments, site.style),
            (Form::If { yes, no, substitution, .. }, [test]) => node(ExprKind::If(
                self.term(test),
                self.source(yes, substitution),
                self.source(no, substitution),
            )),
            (Form::Let { pattern, body, substitution }, [bound]) => {
                let (hole, substitution) = embed("#bound", bound.clone(), substitution.clone());
                let first = match &*pattern.kind {
                    PatternKind::Var(name) => simple_binding(name.clone(), hole),
                    _ => Binding::Pattern(pattern.clone(), simple_clause(vec![], hole)),
                };
                self.source(&node(ExprKind::Let(vec![first], body.clone())), &substitution)
            }
            (Form::Shared(cell) | Form::Forcing(cell, _), _) => self.cell(cell),
            (Form::SteppedOver { shown, .. }, _) => self.term(shown),
            (Form::Local(_), [environment, body]) => self.local(environment, body),
            (Form::Inside(operation, _), [body, environment]) if operation.name == "local" => {
                self.local(environment, body)
            }
            (Form::Inside(operation, _), parts @ [_, _]) => {
                self.call(&Callee::Operation(operation), parts, Style::Prefix)
            }
            (Form::Focus, [redex]) => {
                let expr = node(ExprKind::clone(&self.term(redex).kind));
                self.focus.insert(expr).clone()
            }
            (Form::AfterBindings, [body, bindings @ ..]) => {
                bindings.iter().for_each(|binding| _ = self.term(binding));
                self.term(body)
            }
            (_, parts) => parts.first().map_or_else(ellipsis, |only| self.term(only)),
        }
    }

    fn local(&mut self, environment: &Term, body: &Term) -> Expr {
        let change = node(ExprKind::Apply(self.built_in("const"), vec![self.term(environment)]));
        node(ExprKind::Apply(self.built_in("local"), vec![change, self.term(body)]))
    }

    /// Written out where that loses no sharing, and otherwise by name.
    fn cell(&mut self, cell: &Cell) -> Expr {
        let (content, is_evaluated) = match self.picture.store.cell(cell.id) {
            Progress::Evaluated(value) => (value, true),
            _ => (self.picture.contents.get(&cell.id).unwrap_or(&cell.start).clone(), false),
        };
        let is_shared =
            !is_evaluated && (cell.is_let || self.is_under_lambda || !self.inlined.insert(cell.id));
        if is_shared || self.inside.contains(&cell.id) || self.knowledge.named.contains_key(&cell.id) {
            return self.reference(cell.id, &cell.name, Definition::Value(content));
        }
        self.inside.push(cell.id);
        let expr = self.term(&content);
        self.inside.pop();
        expr
    }

    fn value(&mut self, value: &Value, term: &Term) -> Expr {
        let literal = |literal| node(ExprKind::Literal(literal));
        match value {
            Value::Big(big) if big.bit_len() > LONGEST_NUMBER && self.naming == Naming::Careful => {
                unwritable(&format!("<{ELLIPSIS} {} bits {ELLIPSIS}>", big.bit_len()))
            }
            Value::Int(_) | Value::Big(_) => {
                literal(Literal::Integer(value.as_integer().unwrap_or_default()))
            }
            Value::Float(number) => literal(Literal::Float(*number)),
            Value::Char(character) => literal(Literal::Char(*character)),
            Value::EmptyString => literal(Literal::String("".into())),
            Value::Unit | Value::Bool(_) | Value::Nil => node(ExprKind::Con(value.brief().into())),
            Value::Cons(_) | Value::Data(_) => self.data(term),
            _ => match as_partial(value) {
                Some(Partial { callee, arguments }) => self.call(&callee, &arguments, Style::Prefix),
                None => unwritable(&value.brief()),
            },
        }
    }

    fn data(&mut self, term: &Term) -> Expr {
        let (mut items, mut rest) = (Vec::new(), term.clone());
        while let Some((Shape::Cons, fields)) = rest.as_data() {
            if self.room == 0 {
                items.push(ellipsis());
                return node(ExprKind::List(items));
            }
            items.push(self.term(&fields[0]));
            rest = fields[1].clone();
        }
        let end = match rest.as_data() {
            Some((shape, fields)) => self.call(&Callee::Constructor(shape), &fields, Style::Prefix),
            None => self.term(&rest),
        };
        self.prepend(items, end)
    }

    fn call(&mut self, callee: &Callee, arguments: &[Term], style: Style) -> Expr {
        let (head, arguments) = match (callee, arguments) {
            (Callee::Equations(equations @ Equations::Case(..), tried), _)
            | (Callee::Equations(equations, tried @ 1..), _) => {
                return self.case(equations, *tried, arguments);
            }
            (Callee::Section { operator, is_left }, [operand, rest @ ..]) => {
                let (operator, operand) = (self.term(operator), self.term(operand));
                (
                    node(if *is_left {
                        ExprKind::LeftSection(operand, operator)
                    } else {
                        ExprKind::RightSection(operator, operand)
                    }),
                    rest,
                )
            }
            (Callee::Primitive(..), [operand]) if style == Style::Infix => {
                return node(ExprKind::Negate(self.term(operand)));
            }
            _ => (self.callee(callee), arguments),
        };
        arguments.iter().enumerate().fold(head, |function, (index, argument)| {
            let argument = self.term(argument);
            self.apply(function, argument, if index + 1 == arguments.len() { style } else { Style::Prefix })
        })
    }

    fn callee(&mut self, callee: &Callee) -> Expr {
        match callee {
            Callee::Equations(Equations::Local(local), _) => {
                self.reference(local.id, &local.definition.name, Definition::Function(local.clone()))
            }
            Callee::Equations(Equations::Global(definition), _) if definition.scope == Scope::Prelude => {
                self.built_in(&definition.function.name)
            }
            Callee::Equations(equations, _) => {
                equations.name().map_or_else(ellipsis, |name| self.global(name))
            }
            Callee::Lambda(lambda) => self.source(
                &node(ExprKind::Lambda(lambda.patterns.clone(), lambda.body.clone())),
                &lambda.substitution,
            ),
            Callee::Section { operator, .. } => self.term(operator),
            Callee::Constructor(Shape::Cons) => node(ExprKind::Con(":".into())),
            Callee::Constructor(Shape::Data(constructor)) => node(ExprKind::Con(constructor.name.clone())),
            Callee::Primitive(primitive, _) => self.built_in(primitive.name),
            Callee::Then(_) => self.global(&">>".into()),
            Callee::Operation(operation) => self.global(&operation.name.into()),
            Callee::Continuation(_) => unwritable("<continuation>"),
            Callee::Compiled(_) => unwritable("<function>"),
        }
    }

    /// The equations that are still to be tried, as a `case` on the arguments.
    fn case(&mut self, equations: &Equations, tried: usize, arguments: &[Term]) -> Expr {
        let left = equations.clauses().get(tried..).unwrap_or_default();
        if left.is_empty() {
            return self.built_in("undefined");
        }
        let mut subjects: Vec<Expr> = arguments.iter().map(|argument| self.term(argument)).collect();
        let subject = if subjects.len() > 1 {
            node(ExprKind::Tuple(subjects))
        } else {
            subjects.pop().unwrap_or_else(ellipsis)
        };
        let alternative = |clause: &Clause| match &clause.patterns[..] {
            [_] => clause.clone(),
            several => Clause {
                patterns: vec![Pattern::new(PatternKind::Tuple(several.to_vec()), clause.span)],
                ..clause.clone()
            },
        };
        let alternatives: Vec<Clause> = left.iter().map(alternative).collect();
        node(ExprKind::Case(subject, self.alternatives(&alternatives, &equations.substitution())))
    }
}

fn unwritable(shown: &str) -> Expr {
    node(ExprKind::Con(format!("{UNWRITABLE}{shown}").into()))
}
