//! An expression as a tree: `:ast`, `:tree`, `:rpn` and `:depth`.

use crate::language::ViewKind;
use crate::view::{Tree, View};
use semlab_syntax::arith::{Expr, ExprKind, Literal, Operator, Unary};
use semlab_syntax::{Result, Role, Text, limits};

/// The names of the constructors in which two languages differ.
pub struct Vocabulary {
    pub constant: &'static str,
    pub variable: &'static str,
    /// For `+ - * / % ^`.
    pub arithmetic: [&'static str; 6],
}

pub const ARITH: Vocabulary =
    Vocabulary { constant: "Num", variable: "Var", arithmetic: ["Add", "Sub", "Mul", "Div", "Mod", "Pow"] };

/// Operators at the nodes, numbers and names at the leaves.
pub fn tree(expr: &Expr) -> Result<Tree> {
    limits::poll()?;
    let label = match &expr.kind {
        ExprKind::Literal(literal) => Text::of(literal.role(), literal.to_string()),
        ExprKind::Variable(name) | ExprKind::Call(name, _) => Text::of(Role::Name, name),
        // In reverse Polish notation a `-` could not be told from subtraction.
        ExprKind::Unary(Unary::Negate, _) => Text::of(Role::Operator, "neg"),
        ExprKind::Unary(operator, _) => Text::of(Role::Operator, operator.symbol()),
        ExprKind::Binary(operator, ..) => Text::of(Role::Operator, operator.symbol()),
        ExprKind::Quantified(quantifier, name, _) => Text::from(format!("{} {name}", quantifier.keyword())),
        ExprKind::Chosen(branch) => return tree(branch),
    };
    Ok(Tree::new(label, expr.parts().into_iter().map(|part| tree(part)).collect::<Result<_>>()?))
}

/// `:tree`, `:rpn` or `:depth`.
pub fn view(kind: ViewKind, tree: Tree) -> View {
    match kind {
        ViewKind::Rpn => View::line(tree.reverse_polish()),
        ViewKind::Depth => View::line(Text::of(Role::Number, tree.depth().to_string())),
        _ => View::Trees(vec![tree]),
    }
}

/// Constructors at the nodes, their plain fields at the leaves.
pub fn constructors(expr: &Expr, names: &Vocabulary) -> Result<Tree> {
    limits::poll()?;
    let (name, field) = match &expr.kind {
        ExprKind::Literal(literal) => (names.constant, Some(constant(literal))),
        ExprKind::Variable(name) => (names.variable, Some(quoted(name))),
        ExprKind::Call(name, _) => ("Call", Some(quoted(name))),
        ExprKind::Unary(Unary::Negate, _) => ("Neg", None),
        ExprKind::Unary(Unary::Not, _) => ("Not", None),
        ExprKind::Binary(operator, ..) => (constructor(*operator, names), None),
        ExprKind::Quantified(_, name, _) => ("Quantified", Some(quoted(name))),
        ExprKind::Chosen(branch) => return constructors(branch, names),
    };
    let parts = expr.parts().into_iter().map(|part| constructors(part, names));
    Ok(node(name, field.map(Ok).into_iter().chain(parts).collect::<Result<_>>()?))
}

fn constructor(operator: Operator, names: &Vocabulary) -> &'static str {
    let [add, subtract, multiply, divide, modulo, power] = names.arithmetic;
    match operator {
        Operator::Add => add,
        Operator::Subtract => subtract,
        Operator::Multiply => multiply,
        Operator::Divide => divide,
        Operator::Modulo => modulo,
        Operator::Power => power,
        Operator::Equal => "Equal",
        Operator::Unequal => "Unequal",
        Operator::Less => "Less",
        Operator::AtMost => "AtMost",
        Operator::Greater => "Greater",
        Operator::AtLeast => "AtLeast",
        Operator::And => "And",
        Operator::Or => "Or",
        Operator::Implies => "Implies",
    }
}

fn constant(literal: &Literal) -> Tree {
    Tree::leaf(match literal {
        Literal::Bool(truth) => Text::of(Role::Number, u8::from(*truth).to_string()),
        _ if literal.is_negative() => Text::from("(").with(Role::Number, literal.to_string()).then(")"),
        _ => Text::of(literal.role(), literal.to_string()),
    })
}

pub fn node(constructor: &str, fields: Vec<Tree>) -> Tree {
    Tree::new(Text::of(Role::Constructor, constructor), fields)
}

pub fn quoted(name: &str) -> Tree {
    Tree::leaf(Text::of(Role::Quoted, format!("\"{name}\"")))
}

/// `Mul (Add (Num 1) (Num 2)) (Num 3)`
pub fn as_haskell(constructors: &Tree) -> Result<View> {
    fn write(tree: &Tree, text: &mut Text) -> Result<()> {
        limits::poll()?;
        if text.is_overlong() {
            return Ok(());
        }
        text.append(tree.label.clone());
        for field in &tree.children {
            let (open, close) = if field.children.is_empty() { (" ", "") } else { (" (", ")") };
            write(field, text.plain(open))?;
            text.plain(close);
        }
        Ok(())
    }
    let mut text = Text::new();
    write(constructors, &mut text)?;
    Ok(View::line(text.cut_short()))
}
