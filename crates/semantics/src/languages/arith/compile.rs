//! An expression as machine code. The invariant: running the code of `e` puts the value of `e` on top.

use super::calls;
use super::operators::{cannot_run, is_logical};
use crate::context::Context;
use crate::effects::Stack;
use crate::languages::stack::Emitter;
use semlab_syntax::arith::{Expr, ExprKind, Operator};
use semlab_syntax::stack::{Code, Instruction, Jump};
use semlab_syntax::{Result, Span, limits};

/// For the machine that `:set machine` has chosen. `expr` uses no definition.
pub fn compile(expr: &Expr, context: &Context) -> Result<Code> {
    let mut compiler = Compiler::new(context, &|_| false);
    compiler.expression(expr)?;
    Ok(compiler.out.finish())
}

pub struct Compiler<'a> {
    pub out: Emitter,
    stack: &'a Stack,
    /// A variable hides the operation of the same name.
    is_variable: &'a dyn Fn(&str) -> bool,
}

impl<'a> Compiler<'a> {
    pub fn new(context: &'a Context, is_variable: &'a dyn Fn(&str) -> bool) -> Self {
        Compiler { out: Emitter::new(context.settings.machine), stack: &context.stack, is_variable }
    }

    pub fn expression(&mut self, expr: &Expr) -> Result<()> {
        limits::poll()?;
        let span = expr.span;
        match &expr.kind {
            // n  ↦  PUSH n
            ExprKind::Literal(literal) => self.out.constant(literal.clone(), span),
            ExprKind::Variable(name)
                if (self.is_variable)(name) || calls::constant(name, self.stack).is_none() =>
            {
                self.out.emit(Instruction::Fetch(name.clone()), span);
            }
            ExprKind::Variable(name) => self.out.emit(Instruction::Call(name.clone(), None), span),
            // -a  ↦  a, NEG
            ExprKind::Unary(operator, _) => self.apply(expr, Instruction::Unary(*operator))?,
            // a && b  ↦  a, ANDTHEN end, b, BOOL, end:
            ExprKind::Binary(operator, left, right) if is_logical(*operator) => {
                let [end] = self.out.labels(["end"]);
                self.expression(left)?;
                self.out.jump(
                    if *operator == Operator::Or { Jump::OrElse } else { Jump::AndThen },
                    &end,
                    span,
                );
                self.expression(right)?;
                self.out.emit(Instruction::Bool, span);
                self.out.place(end);
            }
            // a + b  ↦  a, b, ADD
            ExprKind::Binary(operator, ..) => self.apply(expr, Instruction::Binary(*operator))?,
            ExprKind::Call(name, arguments) => {
                let operation = calls::operation(name, arguments.len(), span, self.stack)?;
                let count = calls::takes_list(operation).then_some(arguments.len());
                if calls::is_choice(name) {
                    self.choice(Jump::Amb, expr.span, |compiler, index| {
                        compiler.expression(&arguments[index])
                    })?;
                } else {
                    // out(a)  ↦  a, CALL out
                    self.apply(expr, Instruction::Call(name.clone(), count))?;
                }
            }
            ExprKind::Quantified(..) | ExprKind::Chosen(_) => return Err(cannot_run(span)),
        }
        Ok(())
    }

    /// The operands in order, then the instruction that takes them.
    fn apply(&mut self, expr: &Expr, instruction: Instruction) -> Result<()> {
        for (index, operand) in expr.parts().into_iter().enumerate() {
            if index > 0 {
                self.out.keep_operand(operand.span);
            }
            self.expression(operand)?;
        }
        self.out.emit(instruction, expr.span);
        Ok(())
    }

    /// amb(a, b)  ↦  AMB right, a, JUMP end, right: b, end: JOIN
    pub fn choice(
        &mut self,
        both_ways: Jump,
        span: Span,
        branch: impl Fn(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        let [right, end] = self.out.labels(["right", "end"]);
        self.out.jump(both_ways, &right, span);
        branch(self, 0)?;
        self.out.jump(Jump::Always, &end, span);
        self.out.place(right);
        branch(self, 1)?;
        self.out.place(end);
        self.out.emit(Instruction::Join, span);
        Ok(())
    }
}
