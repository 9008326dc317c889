//! Types, and the declarations that name them.

use super::input::*;
use crate::lambda::ast::{DataType, Declaration, Type, TypeKind, Variant};
use crate::lambda::lexer::{Token, is_constructor};
use crate::{Name, Span};
use chumsky::prelude::*;
use std::rc::Rc;

const A_TYPE: Wanted = Wanted::Phrase("a type");

fn placed(kind: TypeKind, matched: &mut Matched) -> Type {
    Type { kind: Rc::new(kind), span: place(matched) }
}

/// A `forall` and a context are read and dropped.
pub fn whole_type() -> Rule<Type> {
    recursive(|whole| {
        let whole = whole.boxed();
        let forall = soft_keyword("forall").then(lower_name().repeated()).then(sign("."));
        let arrow = quiet("->").to(true).or(quiet("=>").to(false));
        let rest = arrow.then(whole.clone()).or_not();
        forall.or_not().ignore_then(application(atom(whole))).then(rest).labelled(A_TYPE).map_with(
            |(left, rest), matched| match rest {
                Some((true, result)) => placed(TypeKind::Function(left, result), matched),
                Some((false, constrained)) => constrained,
                None => left,
            },
        )
    })
    .boxed()
}

fn atom(whole: Rule<Type>) -> Rule<Type> {
    let constant = |name: &str| TypeKind::Con(name.into(), vec![]);
    let round = with_commas(whole.clone()).delimited_by(quiet("("), word(")"));
    let square = whole.or_not().delimited_by(quiet("["), word("]"));
    choice((
        lower_name().map(|name| TypeKind::Var(name, vec![])),
        constructor().map(move |name| constant(&name)),
        quiet("->").delimited_by(quiet("("), word(")")).to(constant("->")),
        round.map(move |parts| match &parts[..] {
            [] => constant("()"),
            [only] => (*only.kind).clone(),
            _ => TypeKind::Tuple(parts),
        }),
        square.map(move |element| element.map_or_else(|| constant("[]"), TypeKind::List)),
    ))
    .map_with(placed)
    .labelled(A_TYPE)
    .boxed()
}

fn application(atom: Rule<Type>) -> Rule<Type> {
    let arguments = atom.clone().labelled(Wanted::Unsaid).repeated().collect();
    atom.then(arguments).map_with(|(head, arguments), matched| applied(head, arguments, matched)).boxed()
}

fn applied(head: Type, arguments: Vec<Type>, matched: &mut Matched) -> Type {
    match &*head.kind {
        _ if arguments.is_empty() => head,
        TypeKind::Var(name, first) => {
            placed(TypeKind::Var(name.clone(), [first.clone(), arguments].concat()), matched)
        }
        TypeKind::Con(name, first) => {
            placed(TypeKind::Con(name.clone(), [first.clone(), arguments].concat()), matched)
        }
        _ => {
            note(matched, Err(super::mistakes::type_takes_no_arguments(head.span)));
            head
        }
    }
}

/// `data`, `newtype` or `type`.
pub fn type_declaration(whole: Rule<Type>) -> Rule<Declaration> {
    let context = application(atom(whole.clone())).ignore_then(quiet("=>"));
    let name = upper_name().labelled(Wanted::Phrase("a name that starts with a capital"));
    let head = name.then(lower_name().repeated().collect::<Vec<_>>()).boxed();
    let synonym = quiet("type").ignore_then(head.clone()).then_ignore(word("=")).then(whole.clone());

    // Slides sometimes write a data type as a grammar.
    let equals = word("=").or(sign("::="));
    let variants = equals.ignore_then(variant(whole).separated_by(word("|")).at_least(1).collect::<Vec<_>>());
    let class = upper_name().labelled(Wanted::Phrase("a class")).boxed();
    let classes = class.clone().ignored().or(with_commas(class).delimited_by(word("("), word(")")).ignored());
    let data = (quiet("data").to(false).or(quiet("newtype").to(true)))
        .then_ignore(context.clone().not().or(context))
        .then(head)
        .then(variants.or_not())
        .then_ignore(word("deriving").then(classes).repeated())
        .map_with(|((is_newtype, (name, parameters)), variants), matched| {
            let variants = variants.unwrap_or_default();
            let data = DataType { name, parameters, variants, is_newtype, span: place(matched) };
            note(matched, super::mistakes::check_constructors(&data));
            Declaration::Data(data)
        });
    let synonym =
        synonym.map(|((name, parameters), meaning)| Declaration::Synonym { name, parameters, meaning });
    data.boxed().or(synonym).boxed()
}

fn variant(whole: Rule<Type>) -> Rule<Variant> {
    let strict =
        token(|token: Token| (token.reserved() == "!" || token.is_operator("!")).then_some(())).or_not();
    let field = strict.clone().ignore_then(atom(whole.clone())).labelled(Wanted::Unsaid).boxed();
    let variant =
        |name, fields| Variant { name, fields, field_names: vec![], is_infix: false, span: Span::NOWHERE };

    let side = application(field.clone());
    let infix = (side.clone().then(operator(is_constructor)).then(side.labelled(A_TYPE))).map(
        move |((left, operator), right)| Variant {
            is_infix: true,
            ..variant(operator.name, vec![left, right])
        },
    );

    let names = variable().labelled(Wanted::Phrase("a field")).separated_by(word(",")).at_least(1);
    let typed = names.collect::<Vec<Name>>().then_ignore(word("::")).then(strict.ignore_then(whole));
    let record = constructor().then(with_commas(typed.boxed()).delimited_by(quiet("{"), word("}")));
    let record = record.map(move |(name, groups)| {
        let each =
            |(names, type_): (Vec<Name>, Type)| names.into_iter().map(move |name| (name, type_.clone()));
        let (field_names, fields) = groups.into_iter().flat_map(each).unzip();
        Variant { field_names, ..variant(name, fields) }
    });

    // A name with a small letter is read too, so that the report can say what is wrong with it.
    let plain = constructor()
        .or(lower_name())
        .then(field.repeated().collect())
        .map(move |(name, fields)| variant(name, fields));
    choice((infix.boxed(), record.boxed(), plain.boxed()))
        .map_with(|variant, matched| Variant { span: place(matched), ..variant })
        .labelled(Wanted::Phrase("a constructor"))
        .boxed()
}
