//! Primitives, each with all of its arguments.

use super::builder::{Destination, Holds};
use super::expression::{Test, literal_value};
use super::{Compiler, Home, Resolved, intern};
use crate::arithmetic::{Arithmetic, Comparison};
use crate::languages::lambda::eval::code::{Instruction, Mistake, Register};
use crate::languages::lambda::primitives::{Control, Meaning, Primitive};
use crate::value::Value;
use Destination::{Into, Return};
use semlab_syntax::lambda::ast::{Expr, ExprKind, Pattern, PatternKind};
use semlab_syntax::lambda::desugar::simple_clause;
use semlab_syntax::{Result, Span};

/// Where a built-in's name stands, and where its whole application does.
#[derive(Clone, Copy)]
pub struct Site {
    pub name: Span,
    pub whole: Span,
}

impl Compiler<'_> {
    pub(super) fn primitive(
        &mut self,
        primitive: &Primitive,
        arguments: &[Expr],
        site: Site,
        destination: Destination,
    ) -> Result<()> {
        if let Meaning::Control(form) = primitive.meaning {
            return self.control(form, arguments, site, destination);
        }
        let (at, cost, span) = (self.workplace(destination), u8::from(self.is_counting()), site.whole);
        match (primitive.meaning, arguments) {
            (Meaning::Arithmetic(operator), [left, right]) => {
                self.arithmetic(operator, left, right, at, span)?
            }
            (Meaning::Comparison(operator), [left, right]) => {
                self.builder.free_from(at);
                let (left, right) = (self.operand(left)?, self.operand(right)?);
                self.compare(operator, left, right, at, span)?;
            }
            (Meaning::Negate, [operand]) => {
                self.evaluate(operand, Into(at))?;
                self.emit(Instruction::Negate { cost, at }, span);
            }
            (Meaning::Shallow(mut apply) | Meaning::Deep(mut apply), _) => {
                self.builder.free_from(at);
                // A delayed argument is counted when it is passed, before the primitive asks for its value.
                let counts = self.is_counting() && !self.builder.is_wrapper;
                let (before, after) = (counts && self.is_lazy(), counts && !self.is_lazy());
                arguments.iter().filter(|_| before).for_each(|_| _ = self.emit(Instruction::Tick, span));
                for argument in arguments {
                    let register = self.evaluated(argument)?;
                    if let Meaning::Deep(_) = primitive.meaning {
                        self.deepen(register)?;
                    }
                    if after {
                        self.emit(Instruction::Tick, span);
                    }
                }
                if primitive.name == "show" {
                    self.emit(Instruction::Refine { at }, site.name);
                    if self.setting.block.is_some_and(|block| block.shows_wrong) {
                        apply = |value, _| Ok(Ok(Value::string(&value[0].show()?)));
                    }
                }
                let index = intern(&mut self.image.primitives, apply);
                self.emit(
                    Instruction::Primitive { arity: primitive.arity as u8, at, primitive: index },
                    span,
                );
                if matches!(primitive.name, "read" | "readMaybe") {
                    self.emit(Instruction::Refine { at }, site.name);
                }
            }
            _ => {}
        }
        self.deliver(at, destination);
        Ok(())
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        left: &Expr,
        right: &Expr,
        to: Register,
        span: Span,
    ) -> Result<()> {
        let cost = u8::from(self.is_counting());
        self.builder.free_from(to);
        let left = self.operand(left)?;
        let instruction = match (operator, small_literal(right)) {
            (Arithmetic::Add, Some(right)) => Instruction::AddInteger { cost, to, left, right },
            (Arithmetic::Subtract, Some(right)) => Instruction::SubtractInteger { cost, to, left, right },
            (Arithmetic::Add, _) => Instruction::Add { cost, to, left, right: self.operand(right)? },
            (Arithmetic::Multiply, _) => {
                Instruction::Multiply { cost, to, left, right: self.operand(right)? }
            }
            _ => Instruction::Calculate { cost, operator, to, left, right: self.operand(right)? },
        };
        self.emit(instruction, span);
        Ok(())
    }

    /// Lazy values are first evaluated up to the place where they differ.
    fn compare(
        &mut self,
        operator: Comparison,
        mut left: Register,
        mut right: Register,
        to: Register,
        span: Span,
    ) -> Result<()> {
        if self.is_lazy() {
            let at = self.builder.first_free();
            self.copy_all(&[left, right]);
            (left, right) = (at, at + 1);
            let flat = self.emit(Instruction::UnlessCompound { at, skip: 0 }, span);
            self.call_prelude("difference", at, 2)?;
            self.emit(Instruction::Unpack { subject: at, parts: at, count: 2 }, span);
            self.builder.land(flat);
        }
        self.emit(
            Instruction::Compare { cost: u8::from(self.is_counting()), operator, to, left, right },
            span,
        );
        Ok(())
    }

    /// The primitive that a binary expression applies, with its operands.
    fn binary<'e>(&mut self, expr: &'e Expr) -> Result<Option<(Meaning, &'e Expr, &'e Expr)>> {
        if let ExprKind::Binary(operator, left, right) = &*expr.kind
            && let ExprKind::Var(name) = &*operator.kind
            && self.builder.local(name).is_none()
            && let Some(Resolved::Primitive(primitive)) = self.resolve(name, self.builder.home)?
        {
            return Ok(Some((primitive.meaning, left, right)));
        }
        Ok(None)
    }

    pub(super) fn test(&mut self, test: &Expr) -> Result<Test> {
        let (register, span) = (self.builder.register(), test.span);
        let mut shortcut = None;
        if let Some((Meaning::Comparison(operator), left, right)) = self.binary(test)? {
            let (cost, left) = (u8::from(self.is_counting()), self.operand(left)?);
            let right = if let Some(small) = small_literal(right) {
                let quick =
                    Instruction::ShortcutInteger { cost, operator, general: 0, left, right: small, skip: 0 };
                shortcut = Some(self.emit(quick, span));
                self.operand(right)?
            } else {
                let right = self.operand(right)?;
                shortcut =
                    Some(self.emit(
                        Instruction::Shortcut { cost, operator, general: 0, left, right, skip: 0 },
                        span,
                    ));
                right
            };
            self.compare(operator, left, right, register, span)?;
        } else {
            self.evaluate(test, Into(register))?;
        }
        let branch = self.emit(Instruction::Branch { test: register, skip: 0 }, span);
        shortcut.inspect(|shortcut| self.builder.end_general(*shortcut));
        self.builder.free_from(register);
        Ok(Test { register, if_false: shortcut.into_iter().chain([branch]).collect(), span })
    }

    /// `n + 1` needs no thunk if `n` turns out to be a number already, and nobody counts.
    /// Gives the jump past the making of the thunk.
    pub(super) fn speculate(&mut self, expr: &Expr, at: Register) -> Result<Option<usize>> {
        let Some((Meaning::Arithmetic(operator), left, right)) = self.binary(expr)? else { return Ok(None) };
        let is_at_hand =
            |operand: &Expr| self.variable(operand).is_some() || small_literal(operand).is_some();
        if self.is_counting() || !is_at_hand(left) || !is_at_hand(right) {
            return Ok(None);
        }
        self.delay(left, false, at)?;
        let second = self.builder.register();
        self.delay(right, false, second)?;
        self.builder.free_from(second);
        Ok(Some(self.emit(Instruction::Speculate { operator, at, skip: 0 }, Span::NOWHERE)))
    }

    fn control(
        &mut self,
        form: Control,
        arguments: &[Expr],
        site: Site,
        destination: Destination,
    ) -> Result<()> {
        let at = |kind| Expr::new(kind, site.whole);
        let truth = |name: &str| at(ExprKind::Con(name.into()));
        match (form, arguments) {
            (Control::And, [left, right]) => self.conditional(left, right, &truth("False"), destination),
            (Control::Or, [left, right]) => self.conditional(left, &truth("True"), right, destination),
            (Control::Bind, [action, next]) => self.bind(action, next, site.whole, destination),
            (Control::Then, [first, second]) => {
                let next = at(ExprKind::Lambda(
                    vec![Pattern::new(PatternKind::Wildcard, site.whole)],
                    second.clone(),
                ));
                self.application(
                    &Expr::new(ExprKind::Var(">>=".into()), site.name),
                    &[first.clone(), next],
                    destination,
                )
            }
            (Control::Seq, [first, second]) => {
                let register = self.evaluated(first)?;
                self.builder.free_from(register);
                self.evaluate(second, destination)
            }
            (Control::Endless, [what]) if !self.is_lazy() => {
                let (at, mistake) =
                    (self.evaluated(what)?, intern(&mut self.image.mistakes, Mistake::Endless));
                self.emit(Instruction::Fault { at, mistake, count: 1 }, site.whole);
                self.deliver(at, destination);
                Ok(())
            }
            (Control::Return, [result]) => self.evaluate(result, destination),
            _ => self.evaluate(&truth("()"), destination),
        }
    }

    /// Before a λ, `>>=` is a `case` on a value, and makes no function.
    fn bind(&mut self, action: &Expr, next: &Expr, span: Span, destination: Destination) -> Result<()> {
        let value = self.evaluated(action)?;
        let lambda = if let ExprKind::Lambda(patterns, body) = &*next.kind {
            patterns.split_first().zip(Some(body))
        } else {
            None
        };
        let is_ignored =
            lambda.is_some_and(|((pattern, _), _)| matches!(*pattern.kind, PatternKind::Wildcard));
        if self.builder.home != Home::Prelude && !is_ignored {
            self.emit(Instruction::NoteBound { at: value }, span);
        }
        match lambda {
            Some(((_, []), body)) if is_ignored => {
                self.builder.free_from(value);
                self.evaluate(body, destination)
            }
            Some(((pattern, []), body)) => {
                let clause = simple_clause(vec![pattern.clone()], body.clone());
                self.clauses(&[clause], &[(value, Holds::Value)], None, pattern.span, destination)
            }
            _ => {
                let function = self.evaluated(next)?;
                self.copy_all(&[value]);
                self.apply_registers(function, 1, false, destination == Return, span);
                self.deliver(function, destination);
                Ok(())
            }
        }
    }
}

fn small_literal(expr: &Expr) -> Option<i32> {
    if matches!(&*expr.kind, ExprKind::Literal(semlab_syntax::lambda::ast::Literal::String(_))) {
        return None;
    }
    let Value::Int(small) = literal_value(expr)? else { return None };
    i32::try_from(small).ok()
}
