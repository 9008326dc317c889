//! Text to instructions. Commas, semicolons or line ends stand between them, and brackets around them are optional.

use super::ast::{Code, Form, Instruction, MNEMONICS, mnemonic};
use crate::arith::Literal;
use crate::arith::parser::{Level, SYMBOLS, literal, negative_number};
use crate::lexing::{self, Dialect, Lexeme, Token, lex};
use crate::parsing::{self, Rule, name, symbol};
use crate::{Diagnostic, Name, Result, Role, Snippet, Span};
use chumsky::prelude::*;
use std::ops::Range;

pub const DIALECT: Dialect =
    Dialect { keywords: &["true", "false"], operators: Some(SYMBOLS), spaced_comments: true };

/// An instruction before its mnemonic is looked up.
enum Line {
    Label(Name),
    Words { word: Name, place: Span, name: Option<Name>, value: Option<Literal> },
}

pub fn parse_code(source: Snippet) -> Result<Code> {
    let tokens = parsing::tokens(with_line_ends(lex(source, &DIALECT)?), &[",", ";"])?;
    let lines = parsing::parse(&lines(), &tokens, source).map_err(|error| match tokens.first() {
        Some((Token::Integer(_), _)) => {
            error.hint("write `PUSH 1, PUSH 2, ADD`; `1 + 2` belongs to `:lang arith`")
        }
        _ => error,
    })?;
    lines.into_iter().map(|(line, span)| Ok((instruction(line, span)?, span))).collect()
}

/// For highlighting: a mnemonic is a keyword.
pub fn roles(text: &str) -> Vec<(Range<usize>, Role)> {
    let with_keywords = |(bytes, role): (Range<usize>, Role)| match mnemonic(&text[bytes.clone()]) {
        Some(_) => (bytes, Role::Keyword),
        None => (bytes, role),
    };
    lexing::roles(text, &DIALECT).into_iter().map(with_keywords).collect()
}

/// Puts a comma wherever a line ends.
fn with_line_ends(lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
    let mut marked: Vec<Lexeme> = Vec::new();
    for lexeme in lexemes {
        if let Some(last) = marked.last().filter(|last| last.line != lexeme.line) {
            marked.push(Lexeme { token: Token::Symbol(",".into()), ..last.clone() });
        }
        marked.push(lexeme);
    }
    marked
}

fn lines<'t>() -> Rule<'t, Vec<(Line, Span)>> {
    let constant = negative_number(Level::While).or(literal(Level::While));
    let value = constant.clone().or(constant.delimited_by(symbol("("), symbol(")"))).labelled("a value");
    let word = name().map_with(|word, extra| (word, extra.span()));
    let words = group((word, name().or_not(), value.or_not()))
        .map(|((word, place), name, value)| Line::Words { word, place, name, value });

    let separator = symbol(",").or(symbol(";")).boxed();
    let line_end =
        choice((separator.clone().ignored(), symbol("]").ignored(), end())).labelled("`,`").rewind();
    let label = name().then_ignore(symbol(":")).map(Line::Label);
    let line = label.or(words.then_ignore(line_end)).map_with(|line, extra| (line, extra.span()));
    let separators = separator.repeated();
    let all = line.labelled("an instruction").then_ignore(separators.clone()).repeated().collect();
    let all = separators.ignore_then(all).boxed();
    all.clone().delimited_by(symbol("["), symbol("]")).or(all).boxed()
}

fn instruction(line: Line, span: Span) -> Result<Instruction> {
    let (word, place, name, value) = match line {
        Line::Label(label) => return Ok(Instruction::Label(label)),
        Line::Words { word, place, name, value } => (word, place, name, value),
    };
    let Some(&(mnemonic, form, _)) = mnemonic(&word) else {
        return Err(Diagnostic::syntax(format!("expected an instruction, found `{word}`"))
            .at(place, "there is no such instruction")
            .suggest(&word, MNEMONICS.iter().map(|(mnemonic, ..)| mnemonic)));
    };
    let count =
        |value: &Literal| if let Literal::Integer(n) = value { usize::try_from(n).ok() } else { None };
    Ok(match (form, name, value) {
        (Form::Bare(make), None, None) => make(),
        (Form::Value(make), None, Some(value)) => make(value),
        (Form::Value(_), None, None) if mnemonic == "PUSH" => Instruction::PushAccumulator,
        (Form::Variable(make), Some(variable), None) => make(variable),
        (Form::Label(jump), Some(label), None) => Instruction::Jump(jump, label),
        (Form::Operation, Some(operation), None) => Instruction::Call(operation, None),
        (Form::Operation, Some(operation), Some(value)) if count(&value).is_some() => {
            Instruction::Call(operation, count(&value))
        }
        (_, name, _) => return Err(wrong_operand(mnemonic, form, name, span)),
    })
}

fn wrong_operand(word: &str, form: Form, name: Option<Name>, span: Span) -> Diagnostic {
    let wanted = match form {
        Form::Bare(_) => "nothing",
        Form::Value(_) => "a value",
        Form::Variable(_) => "a variable",
        Form::Label(_) => "a label",
        Form::Operation => "the name of an operation",
    };
    let hint = match (form, name) {
        (_, Some(name)) if mnemonic(&name).is_some() => "put a comma between two instructions".to_owned(),
        (Form::Value(_), Some(name)) => format!("`FETCH {name}` gives the value of a variable"),
        (Form::Bare(_), _) => format!("`{word}` finds its operands in the machine"),
        _ => format!("it is written `{word}{}`", form.operand()),
    };
    Diagnostic::syntax(format!("expected {wanted} after `{word}`")).at(span, "in this instruction").hint(hint)
}
