//! The trees of `lambda`, with all their sugar.
//!
//! Every kind of data is a constructor by name: `True`, `()`, `[]`, `:`, and `(,)` for a pair.

use crate::{Name, Span};
use dashu_int::IBig;
use std::rc::Rc;

/// Cheap to clone, so that terms can share their parts.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Rc<ExprKind>,
    pub span: Span,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Expr { kind: Rc::new(kind), span }
    }
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A variable, or an operator in brackets.
    Var(Name),
    /// A function of the prelude that sugar stands for, whatever the user has redefined.
    Builtin(Name),
    Con(Name),
    Literal(Literal),
    /// A function and one or more arguments.
    Apply(Expr, Vec<Expr>),
    /// `a + b` or ``a `div` b``: the operator, which is a `Var` or a `Con`, and its operands.
    Binary(Expr, Expr, Expr),
    Lambda(Vec<Pattern>, Expr),
    Let(Vec<Binding>, Expr),
    If(Expr, Expr, Expr),
    /// Each clause has one pattern.
    Case(Expr, Vec<Clause>),
    /// Of two or more.
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    /// `C { a = 1 }` on a `Con`; on anything else an update.
    Record(Expr, Vec<(Name, Expr)>),
    Negate(Expr),

    // The rest is sugar.
    /// `(a +)`: the operand and the operator.
    LeftSection(Expr, Expr),
    /// `(+ b)`: the operator and the operand.
    RightSection(Expr, Expr),
    Do(Vec<Statement>, Expr),
    Comprehension(Expr, Vec<Statement>),
    Range {
        from: Expr,
        then: Option<Expr>,
        to: Option<Expr>,
    },
    Annotated(Expr, Type),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Integer(IBig),
    Float(f64),
    Char(char),
    String(Name),
}

/// A line of a `do`, a qualifier of a comprehension, or a part of a guard.
#[derive(Clone, Debug)]
pub enum Statement {
    Bind(Pattern, Expr),
    Let(Vec<Binding>),
    Expr(Expr),
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: Rc<PatternKind>,
    pub span: Span,
}

impl Pattern {
    pub fn new(kind: PatternKind, span: Span) -> Self {
        Pattern { kind: Rc::new(kind), span }
    }

    /// The variables that it binds, from left to right.
    pub fn variables(&self) -> Vec<Name> {
        let mut names = Vec::new();
        let mut pending = vec![self];
        while let Some(pattern) = pending.pop() {
            match &*pattern.kind {
                PatternKind::Wildcard | PatternKind::Literal(_) => {}
                PatternKind::Var(name) => names.push(name.clone()),
                PatternKind::As(name, inner) => {
                    names.push(name.clone());
                    pending.push(inner);
                }
                PatternKind::Lazy(inner) | PatternKind::Strict(inner) => pending.push(inner),
                PatternKind::Con(_, parts) | PatternKind::Tuple(parts) | PatternKind::List(parts) => {
                    pending.extend(parts.iter().rev());
                }
                PatternKind::Record(_, fields) => pending.extend(fields.iter().rev().map(|(_, part)| part)),
            }
        }
        names
    }
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wildcard,
    Var(Name),
    Literal(Literal),
    /// Infix constructors too: `x : xs`.
    Con(Name, Vec<Pattern>),
    Tuple(Vec<Pattern>),
    List(Vec<Pattern>),
    Record(Name, Vec<(Name, Pattern)>),
    /// `name@pattern`
    As(Name, Pattern),
    /// `~pattern`
    Lazy(Pattern),
    /// `!pattern`
    Strict(Pattern),
}

/// An equation without its name, or an alternative of a `case`.
#[derive(Clone, Debug)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    /// Tried in order. A plain `= e` is one body with no guard.
    pub bodies: Vec<Guarded>,
    /// What follows `where`.
    pub locals: Vec<Binding>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Guarded {
    pub guard: Vec<Statement>,
    pub body: Expr,
}

/// Neighbouring equations of one name, all with as many patterns. `x = 1` has one clause and no pattern.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    pub clauses: Vec<Clause>,
    pub span: Span,
}

impl Function {
    pub fn arity(&self) -> usize {
        self.clauses.first().map_or(0, |clause| clause.patterns.len())
    }
}

#[derive(Clone, Debug)]
pub enum Binding {
    Function(Function),
    /// `(a, b) = e`. The clause has no pattern of its own.
    Pattern(Pattern, Clause),
    Signature(Vec<Name>, Type),
}

impl Binding {
    /// The names that it defines.
    pub fn names(&self) -> Vec<Name> {
        match self {
            Binding::Function(function) => vec![function.name.clone()],
            Binding::Pattern(pattern, _) => pattern.variables(),
            Binding::Signature(..) => vec![],
        }
    }
}

/// A type as written, without its class constraints.
#[derive(Clone, Debug)]
pub struct Type {
    pub kind: Rc<TypeKind>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    /// A variable with its arguments: `a`, `m a`.
    Var(Name, Vec<Type>),
    /// A constructor with its arguments: `Int`, `Maybe a`, `()`.
    Con(Name, Vec<Type>),
    Function(Type, Type),
    List(Type),
    Tuple(Vec<Type>),
}

#[derive(Clone, Debug)]
pub struct DataType {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub variants: Vec<Variant>,
    pub is_newtype: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: Name,
    pub fields: Vec<Type>,
    /// One for each field of a record, else none.
    pub field_names: Vec<Name>,
    /// Declared between its two fields.
    pub is_infix: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub associativity: Associativity,
    /// From 0 to 9.
    pub precedence: u8,
}

/// `effect NAME where` or `algebra NAME where`, with its equations.
#[derive(Clone, Debug)]
pub struct Block {
    pub name: Name,
    pub bindings: Vec<Binding>,
    /// Of the name.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Declaration {
    Binding(Binding),
    Data(DataType),
    Synonym { name: Name, parameters: Vec<Name>, meaning: Type },
    Fixity(Vec<Name>, Fixity),
    Effect(Block),
}

#[derive(Clone, Debug)]
pub enum Entry {
    /// None for `module`, `import` or a comment; several where `;` separates them.
    Declarations(Vec<Declaration>),
    Program(Expr),
}
