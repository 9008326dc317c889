//! From terms to an image. Only what the program can reach is compiled.

mod binding;
mod builder;
mod call;
mod expression;
mod liveness;
mod operation;
mod pattern;
mod primitive;

use super::Setting;
use super::code::{Image, Index, Instruction, Routine, STUB_REGISTERS, STUBS, TopLevel};
use crate::computation::TICK;
use crate::context::Strategy;
use crate::effects::Operation;
use crate::fault::Fault;
use crate::languages::lambda::library::{Definition, Global, Scope, functions_of};
use builder::{Builder, Destination};
use rustc_hash::FxHashMap;
use semlab_syntax::lambda::ast::{Binding, Expr, ExprKind, Function};
use semlab_syntax::lambda::desugar::{self, FreeVariables};
use semlab_syntax::{Name, Result, Span};
use std::rc::Rc;

/// Equations that act as top-level definitions for one program. Calls of them count nothing.
#[derive(Clone, Default)]
pub struct Block {
    definitions: FxHashMap<Name, Rc<Definition>>,
    by_name: bool,
    has_free_calls: bool,
    shows_wrong: bool,
    /// Requests that only this program can make.
    operations: Vec<&'static Operation>,
}

impl Block {
    pub fn new(equations: &[Binding]) -> Result<Block> {
        let mut block = Block::default();
        let plain = equations.iter().map(desugar::binding).collect::<Result<Vec<_>>>()?;
        for function in functions_of(&plain) {
            let definition = Definition { function, written: vec![], scope: Scope::User };
            block.definitions.insert(definition.function.name.clone(), Rc::new(definition));
        }
        Ok(block)
    }

    pub fn taking_arguments_by_name(self) -> Block {
        Block { by_name: true, ..self }
    }

    /// Passing an argument to a λ counts nothing either, so that `k a` costs what `return a >>= k` does.
    pub fn with_free_calls(self) -> Block {
        Block { has_free_calls: true, ..self }
    }

    /// `show` gives the text of a `<wrong>`, where in a program it passes the fault on.
    pub fn showing_wrong(self) -> Block {
        Block { shows_wrong: true, ..self }
    }

    pub fn with_operation(mut self, operation: &'static Operation) -> Block {
        self.operations.push(operation);
        self
    }
}

/// Where a piece of code was written, which decides what its names mean and whether it counts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Home {
    Prelude,
    User,
    Block,
}

/// A routine that is called directly.
#[derive(Clone)]
struct Known {
    routine: Index,
    /// One for each parameter.
    passing: Rc<[Passing]>,
    is_free: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Passing {
    ByStrategy,
    ByName,
    /// The routine evaluates it first thing, so the caller may.
    Evaluated,
}

enum Resolved {
    Routine(Known),
    Primitive(&'static crate::languages::lambda::primitives::Primitive),
    Operation(&'static Operation),
}

struct Compiler<'a> {
    setting: Setting<'a>,
    image: Image,
    /// The routine being written.
    builder: Builder,
    free: FreeVariables,
    globals: FxHashMap<*const Definition, Known>,
    /// Reached, but not compiled yet.
    queue: Vec<(Rc<Definition>, Home, Known)>,
    unbound: FxHashMap<Name, Fault>,
    calls_values: bool,
}

pub fn image(program: &Expr, setting: Setting) -> Result<Image> {
    let home = if setting.block.is_some() { Home::Block } else { Home::User };
    let mut image = Image::default();
    (image.strategy, image.data_types) = (setting.strategy, setting.library.data_types().clone());
    (image.code, image.spans) = (STUBS.to_vec(), vec![Span::NOWHERE; STUBS.len()]);
    image.windows = vec![STUB_REGISTERS; STUBS.len()];
    let mut compiler = Compiler {
        setting,
        image,
        builder: Builder::new(home),
        free: FreeVariables::default(),
        globals: FxHashMap::default(),
        queue: vec![],
        unbound: FxHashMap::default(),
        calls_values: false,
    };
    compiler.program(program, home)?;
    compiler.drain()?;
    if compiler.calls_values {
        compiler.gateways()?;
        compiler.drain()?;
    }
    Ok(compiler.image)
}

impl Compiler<'_> {
    fn program(&mut self, program: &Expr, home: Home) -> Result<()> {
        let index = self.reserve_routine();
        self.routine(index, home, Routine::default(), |this| {
            let at = this.evaluated(program)?;
            this.deepen(at)?;
            this.emit(Instruction::Refine { at }, program.span);
            this.emit(Instruction::Finish { at }, program.span);
            Ok(())
        })
    }

    fn drain(&mut self) -> Result<()> {
        while let Some((definition, home, known)) = self.queue.pop() {
            let function = with_parameters(&definition.function);
            if function.arity() == 0 {
                self.top_level(&function, home, known.routine)?;
            } else {
                let shape =
                    Routine { arity: function.arity() as u32, is_free: known.is_free, ..Routine::default() };
                self.routine(known.routine, home, shape, |this| this.equations(&function, &known.passing))?;
            }
        }
        Ok(())
    }

    fn top_level(&mut self, function: &Function, home: Home, index: Index) -> Result<()> {
        let definition = self.image.definitions.len() as Index;
        self.image.definitions.push(TopLevel { name: function.name.clone(), ..TopLevel::default() });
        self.routine(index, home, Routine::default(), |this| {
            let (_requests_at_entry, from) = (this.builder.register(), this.builder.register());
            let recalled = this.emit(Instruction::Recall { definition, skip: 0 }, function.span);
            this.clauses(
                &function.clauses,
                &[],
                Some(&function.name),
                function.span,
                Destination::Into(from),
            )?;
            this.emit(Instruction::Remember { definition, from }, function.span);
            this.builder.land(recalled);
            this.deliver(from, Destination::Return);
            Ok(())
        })
    }

    /// Both take a function and its argument. See [`Image::call_outside`].
    fn gateways(&mut self) -> Result<()> {
        let shape = Routine { arity: 2, ..Routine::default() };
        (self.image.call_outside, self.image.answer_outside) =
            (self.reserve_routine(), self.reserve_routine());
        self.routine(self.image.call_outside, Home::Prelude, shape, |this| {
            this.deepen(2)?;
            this.emit(Instruction::ApplyOutside { at: 1 }, Span::NOWHERE);
            this.deliver(1, Destination::Return);
            Ok(())
        })?;
        self.routine(self.image.answer_outside, Home::Prelude, shape, |this| {
            this.emit(
                Instruction::Apply { counted: false, is_tail: false, at: 1, arguments: 2, count: 1 },
                Span::NOWHERE,
            );
            this.builder.free_from(2);
            this.deepen(1)?;
            this.deliver(1, Destination::Return);
            Ok(())
        })
    }

    fn reserve_routine(&mut self) -> Index {
        self.image.routines.push(Routine::default());
        self.image.routines.len() as Index - 1
    }

    /// Writes a routine, whose arguments and captured values have their registers when `body` starts.
    fn routine(
        &mut self,
        index: Index,
        home: Home,
        shape: Routine,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let outer = std::mem::replace(&mut self.builder, Builder::new(home));
        self.builder.registers(1 + shape.arity + shape.captured);
        let written = body(self);
        let (mut code, spans, registers) = std::mem::replace(&mut self.builder, outer).finish();
        liveness::mark_dead_registers(&mut code);
        self.image.routines[index as usize] =
            Routine { entry: self.image.code.len() as u32, registers, ..shape };
        self.image.code.extend(code);
        self.image.spans.extend(spans);
        self.image.windows.resize(self.image.code.len(), registers);
        written
    }

    fn resolve(&mut self, name: &str, home: Home) -> Result<Option<Resolved>> {
        if let Some(block) = self.setting.block.filter(|_| home == Home::Block) {
            if let Some(definition) = block.definitions.get(name) {
                return Ok(Some(Resolved::Routine(self.reach(definition, Home::Block))));
            }
            if let Some(operation) = block.operations.iter().find(|operation| operation.name == name) {
                return Ok(Some(Resolved::Operation(operation)));
            }
        }
        let scope = if home == Home::Prelude { Scope::Prelude } else { Scope::User };
        Ok(self.setting.library.resolve(name, scope, self.setting.stack)?.map(|global| match global {
            Global::Primitive(primitive) => Resolved::Primitive(primitive),
            Global::Operation(operation) => Resolved::Operation(operation),
            Global::Function(definition) => {
                let home = if definition.scope == Scope::Prelude { Home::Prelude } else { Home::User };
                Resolved::Routine(self.reach(&definition, home))
            }
        }))
    }

    fn reach(&mut self, definition: &Rc<Definition>, home: Home) -> Known {
        if let Some(known) = self.globals.get(&Rc::as_ptr(definition)) {
            return known.clone();
        }
        let all_by_name = home == Home::Block && self.setting.block.is_some_and(|block| block.by_name);
        let written_arity = definition.function.arity();
        let mut passing = binding::passing(&with_parameters(&definition.function));
        for (parameter, passing) in passing.iter_mut().enumerate().take(written_arity) {
            if all_by_name || definition.takes_by_name(parameter) {
                *passing = Passing::ByName;
            }
        }
        let known =
            Known { routine: self.reserve_routine(), passing: passing.into(), is_free: home == Home::Block };
        self.globals.insert(Rc::as_ptr(definition), known.clone());
        self.queue.push((definition.clone(), home, known.clone()));
        known
    }

    fn emit(&mut self, instruction: Instruction, span: Span) -> usize {
        self.builder.emit(instruction, span)
    }

    fn is_lazy(&self) -> bool {
        self.setting.strategy != Strategy::Value
    }

    fn is_counting(&self) -> bool {
        self.builder.home != Home::Prelude && self.setting.stack.takes(&TICK)
    }
}

/// `f = λx. e` as `f x = e`.
fn with_parameters(function: &Function) -> Function {
    if let [clause] = &function.clauses[..]
        && let ([], [only], []) = (&clause.patterns[..], &clause.bodies[..], &clause.locals[..])
        && let ([], ExprKind::Lambda(patterns, body)) = (&only.guard[..], &*only.body.kind)
        && patterns.iter().all(pattern::is_variable)
    {
        let clauses = vec![desugar::simple_clause(patterns.clone(), body.clone())];
        return Function { clauses, ..function.clone() };
    }
    function.clone()
}

/// Adds `item` to a table of the image.
fn intern<T>(table: &mut Vec<T>, item: T) -> Index {
    table.push(item);
    table.len() as Index - 1
}
