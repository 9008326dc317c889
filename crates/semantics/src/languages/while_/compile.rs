//! A program as machine code. The invariant: the code of a command leaves the stack as it found it.

use super::setting::Setting;
use crate::context::Context;
use crate::languages::arith::compile::Compiler;
use crate::languages::arith::operators::literal_of;
use rustc_hash::FxHashSet;
use semlab_syntax::stack::{Code, Instruction, Jump};
use semlab_syntax::while_::{Command, CommandKind, Loop, Program};
use semlab_syntax::{Name, Result, Span, limits};
use std::rc::Rc;

/// The code stands alone: it starts by storing the globals of earlier entries that bear on its result.
pub fn compile(setting: &Setting, context: &Context) -> Result<Code> {
    let is_variable = |name: &str| setting.is_variable(name);
    let mut compiler = Compiler::new(context, &is_variable);
    let matters = bearing_on_result(&setting.program);
    for (name, value) in setting.globals.iter().filter(|(name, _)| matters(name)) {
        compiler.out.constant(literal_of(value.clone(), &value.show()?), Span::NOWHERE);
        compiler.out.emit(Instruction::Store(name.clone()), Span::NOWHERE);
    }
    match &setting.program {
        Program::Expression(expr) => compiler.expression(expr)?,
        Program::Command(whole) => {
            command(whole, &mut compiler)?;
            compiler.out.emit(Instruction::Globals, Span::NOWHERE);
        }
    }
    Ok(compiler.out.finish())
}

fn command(whole: &Command, compiler: &mut Compiler) -> Result<()> {
    limits::poll()?;
    let span = whole.span;
    if let Some(expr) = whole.expression().filter(|_| !matches!(whole.kind, CommandKind::While(_))) {
        compiler.expression(expr)?;
    }
    match &whole.kind {
        CommandKind::Skip => {}
        // x := e  ↦  e, STORE x
        CommandKind::Assign(name, _) => compiler.out.emit(Instruction::Store(name.clone()), span),
        // a; b  ↦  a, b
        CommandKind::Sequence(commands) => commands.iter().try_for_each(|part| command(part, compiler))?,
        // if e then a  ↦  e, JUMPF end, a, end:
        CommandKind::If(test, then, None) => {
            let [end] = compiler.out.labels(["end"]);
            compiler.out.jump(Jump::UnlessOne, &end, test.span);
            command(then, compiler)?;
            compiler.out.place(end);
        }
        // if e then a else b  ↦  e, JUMPF else, a, JUMP end, else: b, end:
        CommandKind::If(test, then, Some(otherwise)) => {
            let [second, end] = compiler.out.labels(["else", "end"]);
            compiler.out.jump(Jump::UnlessOne, &second, test.span);
            command(then, compiler)?;
            compiler.out.jump(Jump::Always, &end, span);
            compiler.out.place(second);
            command(otherwise, compiler)?;
            compiler.out.place(end);
        }
        // while e do c  ↦  loop: e, JUMPZ end, c, JUMP loop, end:
        CommandKind::While(Loop { test, body, .. }) => {
            let [start, end] = compiler.out.labels(["loop", "end"]);
            compiler.out.place(start.clone());
            compiler.expression(test)?;
            compiler.out.jump(Jump::IfZero, &end, test.span);
            command(body, compiler)?;
            compiler.out.jump(Jump::Always, &start, span);
            compiler.out.place(end);
        }
        // declare x = e in c  ↦  e, DECLARE x, c, UNDECLARE
        CommandKind::Declare(name, _, body) => {
            compiler.out.emit(Instruction::Declare(name.clone()), span);
            command(body, compiler)?;
            compiler.out.emit(Instruction::Undeclare, span);
        }
        // read x  ↦  READ, STORE x
        CommandKind::Read(name) => {
            compiler.out.emit(Instruction::Read, span);
            compiler.out.emit(Instruction::Store(name.clone()), span);
        }
        // a or b  ↦  FORK right, a, JUMP end, right: b, end: JOIN
        CommandKind::Choice(first, second) => {
            compiler.choice(Jump::Fork, span, |compiler, index| command([first, second][index], compiler))?;
        }
        CommandKind::Print(_) => compiler.out.emit(Instruction::Print, span),
        CommandKind::Fail => compiler.out.emit(Instruction::Fail, span),
        CommandKind::Throw(_) => compiler.out.emit(Instruction::Throw, span),
        CommandKind::Perform(_) => compiler.out.discard(span),
    }
    Ok(())
}

/// An expression depends on the globals that it reads. A command's value has them all, so it depends on all but
/// those that it is sure to assign before it reads them.
fn bearing_on_result(program: &Program) -> impl Fn(&Name) -> bool {
    let (mut read, mut overwritten) = (FxHashSet::default(), FxHashSet::default());
    let mut pending: Vec<&Rc<Command>> = Vec::new();
    match program {
        Program::Expression(expr) => read.extend(expr.variables()),
        Program::Command(whole) => pending.push(whole),
    }
    while let Some(next) = pending.pop() {
        if let CommandKind::Sequence(commands) = &next.kind {
            pending.extend(commands.iter().rev());
            continue;
        }
        read.extend(next.subcommands().filter_map(Command::expression).flat_map(|expr| expr.variables()));
        if let CommandKind::Assign(name, _) | CommandKind::Read(name) = &next.kind {
            overwritten.extend(Some(name).filter(|name| !read.contains(name)));
        }
    }
    let is_command = matches!(program, Program::Command(_));
    move |name| if is_command { !overwritten.contains(name) } else { read.contains(name) }
}
