//! A tree as a value of the lecture's data type, extended to the rest of the language.
//!
//! ```haskell
//! data Term = Var Name | Con Integer | Term :+: Term | Lam Name Term | App Term Term | ...
//! ```

use super::quoted;
use crate::lambda::ast::*;
use crate::lambda::lexer::is_symbolic;
use crate::lambda::print;
use crate::{Name, Result, Role, Text, limits};

pub fn ast(expr: &Expr) -> Result<Text> {
    let mut text = Text::new();
    term(expr).write(0, &mut text);
    limits::poll().map(|()| text.cut_short())
}

/// A Haskell value.
enum Node {
    Atom(Text),
    Prefix(&'static str, Vec<Node>),
    Infix(String, Box<[Node; 2]>),
    Bracketed(&'static str, Vec<Node>, &'static str),
}

use Node::Prefix;

const OPERAND: u8 = 1;
const ARGUMENT: u8 = 2;

impl Node {
    /// As a derived `Show` writes it.
    fn write(self, position: u8, text: &mut Text) {
        if text.is_overlong() {
            return;
        }
        let needs_brackets = match &self {
            Prefix(_, fields) => position == ARGUMENT && !fields.is_empty(),
            Node::Infix(..) => position >= OPERAND,
            Node::Atom(atom) => atom.pieces.first().is_some_and(|piece| piece.text.starts_with('-')),
            Node::Bracketed(..) => false,
        };
        text.plain(if needs_brackets { "(" } else { "" });
        match self {
            Node::Atom(atom) => drop(text.append(atom)),
            Prefix(name, fields) => {
                text.push(Role::Constructor, name);
                fields.into_iter().for_each(|field| field.write(ARGUMENT, text.plain(" ")));
            }
            Node::Infix(name, operands) => {
                let [left, right] = *operands;
                left.write(OPERAND, text);
                right.write(OPERAND, text.plain(" ").push(Role::Constructor, name).plain(" "));
            }
            Node::Bracketed(open, items, close) => {
                text.plain(open);
                for (index, item) in items.into_iter().enumerate() {
                    item.write(0, text.plain(if index == 0 { "" } else { "," }));
                }
                text.plain(close);
            }
        }
        text.plain(if needs_brackets { ")" } else { "" });
    }
}

fn string(text: &str) -> Node {
    Node::Atom(quoted(text))
}

fn list<T>(items: &[T], each: impl Fn(&T) -> Node) -> Node {
    Node::Bracketed("[", items.iter().map(each).collect(), "]")
}

fn fields<T>(fields: &[(Name, T)], each: impl Fn(&T) -> Node) -> Node {
    list(fields, |(name, value)| Node::Bracketed("(", vec![string(name), each(value)], ")"))
}

fn optional(expr: Option<&Expr>) -> Node {
    expr.map_or(Prefix("Nothing", vec![]), |expr| Prefix("Just", vec![term(expr)]))
}

fn constant(literal: &Literal) -> Node {
    let name = match literal {
        Literal::Integer(_) => "Con",
        Literal::Float(_) => "Float",
        Literal::Char(_) => "Char",
        Literal::String(_) => "Str",
    };
    Prefix(name, vec![Node::Atom(print::literal(literal))])
}

fn applied<'a>(function: &Expr, arguments: impl IntoIterator<Item = &'a Expr>) -> Node {
    arguments
        .into_iter()
        .fold(term(function), |function, argument| Prefix("App", vec![function, term(argument)]))
}

fn curried(parameters: &[Pattern], body: &Expr) -> Node {
    parameters.iter().rfold(term(body), |body, parameter| match &*parameter.kind {
        PatternKind::Var(name) => Prefix("Lam", vec![string(name), body]),
        PatternKind::Wildcard => Prefix("Lam", vec![string("_"), body]),
        _ => Prefix("LamPattern", vec![pattern(parameter), body]),
    })
}

fn term(expr: &Expr) -> Node {
    match &*expr.kind {
        _ if limits::alarmed() => Node::Atom(Text::new()),
        ExprKind::Var(name) | ExprKind::Builtin(name) => Prefix("Var", vec![string(name)]),
        ExprKind::Con(name) => Prefix("Constructor", vec![string(name)]),
        ExprKind::Literal(literal) => constant(literal),
        ExprKind::Apply(function, arguments) => applied(function, arguments),
        ExprKind::Binary(operator, left, right) => match &*operator.kind {
            ExprKind::Var(name) | ExprKind::Builtin(name) | ExprKind::Con(name) if is_symbolic(name) => {
                Node::Infix(format!(":{name}:"), Box::new([term(left), term(right)]))
            }
            _ => applied(operator, [left, right]),
        },
        ExprKind::Lambda(parameters, body) => curried(parameters, body),
        ExprKind::Let(bindings, body) => match &bindings[..] {
            [only] => match plain_function(only) {
                Some((name, value)) => Prefix("Let", vec![string(name), value, term(body)]),
                None => Prefix("Letrec", vec![list(bindings, binding), term(body)]),
            },
            _ => Prefix("Letrec", vec![list(bindings, binding), term(body)]),
        },
        ExprKind::If(test, yes, no) => Prefix("If", vec![term(test), term(yes), term(no)]),
        ExprKind::Case(subject, alternatives) => {
            Prefix("Case", vec![term(subject), list(alternatives, clause)])
        }
        ExprKind::Tuple(parts) => Prefix("Tuple", vec![list(parts, term)]),
        ExprKind::List(items) => Prefix("List", vec![list(items, term)]),
        ExprKind::Record(record, values) => Prefix("Record", vec![term(record), fields(values, term)]),
        ExprKind::Negate(operand) => Prefix("Neg", vec![term(operand)]),
        ExprKind::LeftSection(left, operator) => Prefix("LeftSection", vec![term(left), term(operator)]),
        ExprKind::RightSection(operator, right) => Prefix("RightSection", vec![term(operator), term(right)]),
        ExprKind::Do(statements, last) => Prefix("Do", vec![list(statements, statement), term(last)]),
        ExprKind::Comprehension(element, qualifiers) => {
            Prefix("Comprehension", vec![term(element), list(qualifiers, statement)])
        }
        ExprKind::Range { from, then, to } => {
            Prefix("Range", vec![term(from), optional(then.as_ref()), optional(to.as_ref())])
        }
        ExprKind::Annotated(inner, type_) => Prefix("Typed", vec![term(inner), written_type(type_)]),
    }
}

fn written_type(type_: &Type) -> Node {
    string(&print::type_(type_).to_string())
}

/// One equation with no guard and no `where`, as its name and a term.
fn plain_function(binding: &Binding) -> Option<(&Name, Node)> {
    let Binding::Function(Function { name, clauses, .. }) = binding else { return None };
    let [Clause { patterns, bodies, locals, .. }] = &clauses[..] else { return None };
    let [Guarded { guard, body }] = &bodies[..] else { return None };
    (guard.is_empty() && locals.is_empty()).then(|| (name, curried(patterns, body)))
}

fn binding(binding: &Binding) -> Node {
    if let Some((name, value)) = plain_function(binding) {
        return Prefix("Def", vec![string(name), value]);
    }
    match binding {
        Binding::Function(function) => {
            Prefix("Fun", vec![string(&function.name), list(&function.clauses, clause)])
        }
        Binding::Pattern(left, right) => Prefix("Match", vec![pattern(left), right_side(right)]),
        Binding::Signature(names, type_) => {
            Prefix("Sig", vec![list(names, |name| string(name)), written_type(type_)])
        }
    }
}

fn clause(clause: &Clause) -> Node {
    Prefix("Clause", vec![list(&clause.patterns, pattern), right_side(clause)])
}

fn right_side(clause: &Clause) -> Node {
    let guarded = |Guarded { guard, body }: &Guarded| {
        Node::Bracketed("(", vec![list(guard, statement), term(body)], ")")
    };
    let body = match &clause.bodies[..] {
        [Guarded { guard, body }] if guard.is_empty() => term(body),
        bodies => Prefix("Guards", vec![list(bodies, guarded)]),
    };
    if clause.locals.is_empty() { body } else { Prefix("Where", vec![body, list(&clause.locals, binding)]) }
}

fn statement(statement: &Statement) -> Node {
    match statement {
        Statement::Bind(left, value) => Prefix("Bind", vec![pattern(left), term(value)]),
        Statement::Let(bindings) => Prefix("Local", vec![list(bindings, binding)]),
        Statement::Expr(expr) => Prefix("Then", vec![term(expr)]),
    }
}

fn pattern(whole: &Pattern) -> Node {
    match &*whole.kind {
        PatternKind::Wildcard => Prefix("PAny", vec![]),
        PatternKind::Var(name) => Prefix("PVar", vec![string(name)]),
        PatternKind::Literal(literal) => Prefix("PLit", vec![constant(literal)]),
        PatternKind::Con(name, parts) => Prefix("PCon", vec![string(name), list(parts, pattern)]),
        PatternKind::Tuple(parts) => Prefix("PTuple", vec![list(parts, pattern)]),
        PatternKind::List(items) => Prefix("PList", vec![list(items, pattern)]),
        PatternKind::Record(name, parts) => Prefix("PRecord", vec![string(name), fields(parts, pattern)]),
        PatternKind::As(name, inner) => Prefix("PAs", vec![string(name), pattern(inner)]),
        PatternKind::Lazy(inner) => Prefix("PLazy", vec![pattern(inner)]),
        PatternKind::Strict(inner) => Prefix("PStrict", vec![pattern(inner)]),
    }
}
