//! Reading a value back from its text, for `read` and `readLn`.

use super::{Constructor, Value};
use crate::arithmetic::negate;
use semlab_syntax::lexing::{Dialect, Token, lex};
use semlab_syntax::{Snippet, limits};
use std::rc::Rc;

const LITERALS: Dialect = Dialect { keywords: &[], operators: Some(&["-"]), spaced_comments: true };

/// Numbers, characters, strings, booleans, and lists, tuples and known constructors of those.
pub fn read(text: &str, constructor: &dyn Fn(&str) -> Option<Rc<Constructor>>) -> Option<Value> {
    let lexemes = lex(Snippet::unplaced(text), &LITERALS).ok()?;
    let mut reader = Reader { tokens: lexemes.into_iter().rev().map(|l| l.token).collect(), constructor };
    reader.value().filter(|_| reader.tokens.is_empty())
}

struct Reader<'a> {
    /// The next one is last.
    tokens: Vec<Token>,
    constructor: &'a dyn Fn(&str) -> Option<Rc<Constructor>>,
}

impl Reader<'_> {
    fn value(&mut self) -> Option<Value> {
        limits::poll().ok()?;
        Some(match self.tokens.pop()? {
            Token::Integer(number) => number.into(),
            Token::Float(number) => Value::Float(number),
            Token::Char(c) => Value::Char(c),
            Token::String(text) => Value::string(&text),
            Token::Name(name) if matches!(&*name, "True" | "False") => Value::Bool(&*name == "True"),
            Token::Name(name) => {
                let constructor = (self.constructor)(&name)?;
                let fields = (0..constructor.arity).map(|_| self.value()).collect::<Option<Vec<_>>>()?;
                Value::data(constructor, fields)
            }
            token if token.is("-") => negate(&self.value()?)?,
            token if token.is("[") => Value::list(self.items("]")?),
            token if token.is("(") => match self.items(")")? {
                items if items.len() > 1 => Value::tuple(items),
                mut items => items.pop().unwrap_or(Value::Unit),
            },
            _ => return None,
        })
    }

    fn items(&mut self, closer: &str) -> Option<Vec<Value>> {
        let mut items = Vec::new();
        while !self.skip(closer) {
            if !items.is_empty() && !self.skip(",") {
                return None;
            }
            items.push(self.value()?);
        }
        Some(items)
    }

    fn skip(&mut self, symbol: &str) -> bool {
        self.tokens.pop_if(|token| token.is(symbol)).is_some()
    }
}
