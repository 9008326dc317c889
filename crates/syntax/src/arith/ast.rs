//! The abstract syntax of expressions. Subtrees are shared, so that a step copies only the path to its redex.

use crate::{Name, Span};
use dashu_int::IBig;
use std::any::Any;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Entry {
    /// `name = e`
    Definition(Name, Rc<Expr>),
    Program(Rc<Expr>),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    /// Or an operation with no arguments, such as `count`.
    Variable(Name),
    Unary(Unary, Rc<Expr>),
    Binary(Operator, Rc<Expr>, Rc<Expr>),
    /// An operation of an effect: `amb(1, 2)`.
    Call(Name, Vec<Rc<Expr>>),
    /// Only in assertions.
    Quantified(Quantifier, Name, Rc<Expr>),
    /// Never parsed: the branch of an `amb` that a run is inside.
    Chosen(Rc<Expr>),
}

#[derive(Clone, Debug)]
pub enum Literal {
    /// A minus sign before a number is a part of it.
    Integer(IBig),
    Float(f64),
    String(Name),
    Bool(bool),
    /// `()` and `<wrong>` can be written so that any step of a run can be typed back in.
    Unit,
    Wrong,
    /// Never parsed: a value that a step has put in the term.
    Computed {
        shown: Name,
        value: Rc<dyn Any>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Rounds down.
    Divide,
    /// Has the sign of the divisor.
    Modulo,
    Power,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// `&&` and `||` look at their right operand only if the left one leaves the answer open.
    And,
    Or,
    /// Only in assertions.
    Implies,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Forall,
    Exists,
}

/// How tightly a form binds, from loose to tight. The parser and the printer both go by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Quantifier,
    Implication,
    Disjunction,
    Conjunction,
    Not,
    Comparison,
    Sum,
    Product,
    Negation,
    Power,
    Atom,
}

impl Operator {
    /// The first is the one that is printed.
    pub fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Add => &["+"],
            Self::Subtract => &["-"],
            Self::Multiply => &["*"],
            Self::Divide => &["/"],
            Self::Modulo => &["%"],
            Self::Power => &["^"],
            Self::Equal => &["=", "=="],
            Self::Unequal => &["!=", "/=", "<>"],
            Self::Less => &["<"],
            Self::AtMost => &["<="],
            Self::Greater => &[">"],
            Self::AtLeast => &[">="],
            Self::And => &["&&", "and"],
            Self::Or => &["||"],
            Self::Implies => &["==>", "=>", "->"],
        }
    }

    pub fn symbol(self) -> &'static str {
        self.spellings()[0]
    }

    pub fn precedence(self) -> Precedence {
        match self {
            Self::Power => Precedence::Power,
            Self::Multiply | Self::Divide | Self::Modulo => Precedence::Product,
            Self::Add | Self::Subtract => Precedence::Sum,
            Self::And => Precedence::Conjunction,
            Self::Or => Precedence::Disjunction,
            Self::Implies => Precedence::Implication,
            _ => Precedence::Comparison,
        }
    }

    pub fn is_comparison(self) -> bool {
        self.precedence() == Precedence::Comparison
    }
}

impl Unary {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Negate => "-",
            Self::Not => "!",
        }
    }
}

impl Quantifier {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Forall => "forall",
            Self::Exists => "exists",
        }
    }
}

impl ExprKind {
    pub fn at(self, span: Span) -> Rc<Expr> {
        Rc::new(Expr { kind: self, span })
    }
}

impl Expr {
    /// From left to right.
    pub fn parts(&self) -> Vec<&Rc<Expr>> {
        match &self.kind {
            ExprKind::Literal(_) | ExprKind::Variable(_) => vec![],
            ExprKind::Unary(_, part) | ExprKind::Quantified(.., part) | ExprKind::Chosen(part) => vec![part],
            ExprKind::Binary(_, left, right) => vec![left, right],
            ExprKind::Call(_, arguments) => arguments.iter().collect(),
        }
    }

    /// A copy with `part` in place of the one at `index` of [`Expr::parts`].
    pub fn with_part(&self, index: usize, part: Rc<Expr>) -> Rc<Expr> {
        let mut kind = self.kind.clone();
        match &mut kind {
            ExprKind::Literal(_) | ExprKind::Variable(_) => {}
            ExprKind::Unary(_, old) | ExprKind::Quantified(.., old) | ExprKind::Chosen(old) => *old = part,
            ExprKind::Binary(_, left, right) => *(if index == 0 { left } else { right }) = part,
            ExprKind::Call(_, arguments) => arguments[index] = part,
        }
        kind.at(self.span)
    }

    /// Itself and everything inside it, in the order of the text.
    pub fn subterms(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts().into_iter().rev().map(Rc::as_ref));
            Some(next)
        })
    }

    /// Every use of a variable, bound or free.
    pub fn variables(&self) -> impl Iterator<Item = &Name> {
        self.subterms().filter_map(|term| match &term.kind {
            ExprKind::Variable(name) => Some(name),
            _ => None,
        })
    }
}
