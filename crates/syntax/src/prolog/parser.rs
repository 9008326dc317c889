//! Precedence climbing over the table of operators.
//!
//! It is written by hand: the table changes from one clause to the next, and in it decides even whether a
//! token is an operator or an operand.

use super::ast::{NIL, Sentence, Term};
use super::errors::Mistake;
use super::lexer::{Lexeme, Token, lex};
use super::operators::{DoubleQuotes, Fixity, Notation, Operator};
use crate::{Name, Result, Snippet, Span, limits};

const LOOSEST: u16 = 1200;
/// A body of many goals nests to the right, so an operator counts for less than a bracket.
const OPERATORS_PER_BRACKET: usize = 10;

/// One term, with or without a full stop.
pub fn parse_sentence(source: Snippet, notation: &Notation) -> Result<Sentence> {
    let lexemes = lex(source)?;
    let mut parser =
        Parser { source, notation, lexemes: &lexemes, next: 0, open: vec![], depth: 0, variables: vec![] };
    let term = parser.term(LOOSEST)?;
    let last = lexemes[parser.next - 1].span;
    let unfinished = if parser.take(&Token::FullStop) { None } else { Some(last) };
    if parser.peek().is_some() {
        return Err(parser.mistake(if unfinished.is_some() {
            "an operator or `.`"
        } else {
            "only one term"
        }));
    }
    Ok(Sentence { term, span: lexemes[0].span.to(last), variables: parser.variables, unfinished })
}

pub fn parse_term(source: Snippet, notation: &Notation) -> Result<Term> {
    parse_sentence(source, notation).map(|sentence| sentence.term)
}

struct Parser<'a> {
    source: Snippet<'a>,
    notation: &'a Notation,
    lexemes: &'a [Lexeme],
    next: usize,
    /// The brackets around this place, and whether commas separate the items in each.
    open: Vec<(Span, bool)>,
    depth: usize,
    variables: Vec<(Name, Span)>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a Lexeme> {
        self.lexemes.get(self.next)
    }

    fn take(&mut self, token: &Token) -> bool {
        let found = self.peek().is_some_and(|lexeme| lexeme.token == *token);
        self.next += usize::from(found);
        found
    }

    fn mistake(&self, expected: &str) -> crate::Diagnostic {
        let (before, after) = self.lexemes.split_at(self.next);
        let open = self.open.last().map(|(span, _)| *span);
        Mistake { source: self.source, notation: self.notation, before, after, open }.report(expected)
    }

    /// A term whose outermost operator has at most the priority `most`.
    fn term(&mut self, most: u16) -> Result<Term> {
        limits::poll()?;
        let nesting = limits::current().nesting;
        if self.open.len() > nesting || self.depth / OPERATORS_PER_BRACKET > nesting {
            return Err(limits::too_deep(self.peek().map_or(Span::NOWHERE, |lexeme| lexeme.span)));
        }
        let outer_depth = self.depth;
        self.depth += 1;
        let (mut left, mut priority) = self.operand(most)?;
        while let Some((name, operator)) = self.operator_after(priority, most) {
            self.next += 1;
            left = match operator.fixity() {
                Fixity::Infix => Term::compound(name, [left, self.term(operator.right())?]),
                _ => Term::compound(name, [left]),
            };
            priority = operator.priority;
            self.depth += 1;
        }
        self.depth = outer_depth;
        Ok(left)
    }

    /// The next token, if it is an operator that can take an operand of `priority` on its left.
    fn operator_after(&self, priority: u16, most: u16) -> Option<(Name, Operator)> {
        let among_items = self.open.last().is_some_and(|(_, has_items)| *has_items);
        let name = match &self.peek()?.token {
            Token::Atom(name) | Token::QuotedAtom(name) => name.clone(),
            Token::Punctuation(mark @ (',' | '|')) if !among_items => mark.to_string().into(),
            _ => return None,
        };
        let fitting = |fixity| {
            let operator = self.notation.operator(&name, fixity)?;
            (operator.priority <= most && priority <= operator.left()).then_some(operator)
        };
        let postfix = fitting(Fixity::Postfix);
        let infix = fitting(Fixity::Infix).filter(|_| postfix.is_none() || self.starts_term(self.next + 1));
        Some((name.clone(), infix.or(postfix)?))
    }

    /// With its priority.
    fn operand(&mut self, most: u16) -> Result<(Term, u16)> {
        let Some(lexeme) = self.peek() else { return Err(self.mistake("a term")) };
        self.next += 1;
        let term = match &lexeme.token {
            Token::Integer(integer) => Term::Integer(integer.clone()),
            Token::Float(float) => Term::Float(*float),
            Token::Variable(name) => {
                self.variables.push((name.clone(), lexeme.span));
                Term::Variable(name.clone())
            }
            Token::String(text) => quoted_text(text, self.notation.double_quotes),
            Token::Codes(text) => quoted_text(text, DoubleQuotes::Codes),
            Token::Atom(name) => return self.after_name(name, most),
            Token::QuotedAtom(name) => self.atom_or_compound(name.clone())?,
            Token::Punctuation('(') => self.bracketed(')', false, |parser| parser.term(LOOSEST))?,
            Token::Punctuation('[') if self.take(&Token::Punctuation(']')) => {
                self.atom_or_compound(NIL.into())?
            }
            Token::Punctuation('[') => self.bracketed(']', true, Self::list)?,
            Token::Punctuation('{') if self.take(&Token::Punctuation('}')) => {
                self.atom_or_compound("{}".into())?
            }
            Token::Punctuation('{') => {
                Term::compound("{}", [self.bracketed('}', false, |parser| parser.term(LOOSEST))?])
            }
            Token::Punctuation(_) | Token::FullStop | Token::Comment => {
                self.next -= 1;
                return Err(self.mistake("a term"));
            }
        };
        Ok((term, 0))
    }

    /// A name starts a negative number, a prefix operation, a compound term, or is an atom.
    fn after_name(&mut self, name: &Name, most: u16) -> Result<(Term, u16)> {
        let negative = match self.peek().filter(|next| next.touches && &**name == "-").map(|next| &next.token)
        {
            Some(Token::Integer(integer)) => Some(Term::Integer(-integer)),
            Some(Token::Float(float)) => Some(Term::Float(-float)),
            _ => None,
        };
        if let Some(number) = negative {
            self.next += 1;
            return Ok((number, 0));
        }
        match self.notation.operator(name, Fixity::Prefix) {
            Some(operator) if !self.opens_arguments(self.next) && self.starts_term(self.next) => {
                let operand = self.term(operator.right().min(most))?;
                Ok((Term::compound(name.clone(), [operand]), operator.priority.min(most)))
            }
            _ => Ok((self.atom_or_compound(name.clone())?, 0)),
        }
    }

    fn opens_arguments(&self, at: usize) -> bool {
        self.lexemes.get(at).is_some_and(|lexeme| lexeme.touches && lexeme.token == Token::Punctuation('('))
    }

    /// In `- = x` the `-` is an atom, because `=` starts no term.
    fn starts_term(&self, at: usize) -> bool {
        let has = |name, fixity| self.notation.operator(name, fixity).is_some();
        match self.lexemes.get(at).map(|lexeme| &lexeme.token) {
            Some(Token::Atom(name)) if has(name, Fixity::Infix) && !has(name, Fixity::Prefix) => {
                self.opens_arguments(at + 1) || self.lexemes.get(at + 1).is_none_or(ends_term)
            }
            Some(_) => !ends_term(&self.lexemes[at]),
            None => false,
        }
    }

    fn atom_or_compound(&mut self, name: Name) -> Result<Term> {
        if !self.opens_arguments(self.next) {
            return Ok(Term::Atom(name));
        }
        self.next += 1;
        Ok(Term::compound(name, self.bracketed(')', true, Self::items)?))
    }

    /// What stands between the bracket just read and `closer`.
    fn bracketed<T>(
        &mut self,
        closer: char,
        has_items: bool,
        inside: fn(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.open.push((self.lexemes[self.next - 1].span, has_items));
        let content = inside(self)?;
        if !self.take(&Token::Punctuation(closer)) {
            return Err(self.mistake(&format!("an operator, `,` or `{closer}`")));
        }
        self.open.pop();
        Ok(content)
    }

    fn items(&mut self) -> Result<Vec<Term>> {
        let mut items = vec![self.term(LOOSEST)?];
        while self.take(&Token::Punctuation(',')) {
            items.push(self.term(LOOSEST)?);
        }
        Ok(items)
    }

    fn list(&mut self) -> Result<Term> {
        let items = self.items()?;
        let tail = if self.take(&Token::Punctuation('|')) { self.term(LOOSEST)? } else { Term::atom(NIL) };
        Ok(Term::list(items, tail))
    }
}

fn ends_term(lexeme: &Lexeme) -> bool {
    matches!(lexeme.token, Token::FullStop | Token::Punctuation(')' | ']' | '}' | ',' | '|'))
}

fn quoted_text(text: &Name, meaning: DoubleQuotes) -> Term {
    let list = |element: fn(char) -> Term| Term::list(text.chars().map(element), Term::atom(NIL));
    match meaning {
        DoubleQuotes::String => Term::String(text.clone()),
        DoubleQuotes::Atom => Term::Atom(text.clone()),
        DoubleQuotes::Codes => list(|c| Term::Integer(u32::from(c).into())),
        DoubleQuotes::Chars => list(|c| Term::atom(&c.to_string())),
    }
}
