//! Reading a value back from its text, as Haskell's derived `Read` does.

use super::{Constructor, Notation, Value};
use crate::arithmetic::negate;
use semlab_syntax::lexing::{Dialect, Lexeme, Lexer, Token};
use semlab_syntax::{Snippet, limits};
use std::iter::Peekable;
use std::rc::Rc;

const LITERALS: Dialect = Dialect { keywords: &[], operators: None, spaced_comments: true };

type Constructors<'a> = &'a dyn Fn(&str) -> Option<Rc<Constructor>>;

/// Numbers, characters, strings, booleans, and lists, tuples and known constructors of those.
pub fn read(text: &str, constructor: Constructors) -> Option<Value> {
    Value::read_prefix(text, constructor).filter(|(_, rest)| rest.trim().is_empty()).map(|(value, _)| value)
}

impl Value {
    /// The value that `text` starts with, and what follows it.
    pub fn read_prefix<'t>(text: &'t str, constructor: Constructors) -> Option<(Value, &'t str)> {
        let lexemes = Lexer::new(Snippet::unplaced(text), &LITERALS).map_while(Result::ok).peekable();
        let mut reader = Reader { lexemes, end: 0, depth: 0, constructor };
        Some((reader.value(0)?, &text[reader.end..]))
    }
}

struct Reader<'a, L: Iterator> {
    lexemes: Peekable<L>,
    /// Where the last token ended.
    end: usize,
    depth: usize,
    constructor: Constructors<'a>,
}

impl<L: Iterator<Item = Lexeme>> Reader<'_, L> {
    /// With the infix constructors that bind at least as tightly as `precedence`.
    fn value(&mut self, precedence: u8) -> Option<Value> {
        let mut value = self.operand()?;
        while let Some(Lexeme { token: Token::Symbol(symbol), .. }) = self.lexemes.peek()
            && let Some(constructor) = (self.constructor)(symbol)
            && let Notation::Infix(own) = constructor.notation
            && own >= precedence
        {
            self.next();
            value = Value::data(constructor, [value, self.value(own + 1)?]);
        }
        Some(value)
    }

    fn operand(&mut self) -> Option<Value> {
        if limits::poll().is_err() || self.depth > limits::current().nesting {
            return None;
        }
        self.depth += 1;
        let value = match self.next()? {
            Token::Integer(number) => number.into(),
            Token::Float(number) => Value::Float(number),
            Token::Char(c) => Value::Char(c),
            Token::String(text) => Value::string(&text),
            Token::Name(name) if matches!(&*name, "True" | "False") => Value::Bool(&*name == "True"),
            Token::Name(name) => self.fields((self.constructor)(&name)?)?,
            token if token.is("-") => negate(&self.operand()?)?,
            token if token.is("[") => Value::list(self.items("]", |this| this.value(0))?),
            token if token.is("(") => match self.items(")", |this| this.value(0))? {
                items if items.len() > 1 => Value::tuple(items),
                mut items => items.pop().unwrap_or(Value::Unit),
            },
            _ => return None,
        };
        self.depth -= 1;
        Some(value)
    }

    fn fields(&mut self, constructor: Rc<Constructor>) -> Option<Value> {
        let fields = match &constructor.notation {
            Notation::Record(names) if self.skip("{") => {
                let mut names = names.iter();
                self.items("}", |this| {
                    let is_next = this.next()? == Token::Name(names.next()?.clone());
                    if is_next && this.skip("=") { this.value(0) } else { None }
                })?
            }
            _ => (0..constructor.arity).map(|_| self.operand()).collect::<Option<_>>()?,
        };
        (fields.len() == constructor.arity).then(|| Value::data(constructor, fields))
    }

    fn items(
        &mut self,
        closer: &str,
        mut item: impl FnMut(&mut Self) -> Option<Value>,
    ) -> Option<Vec<Value>> {
        let mut items = Vec::new();
        while !self.skip(closer) {
            if !items.is_empty() && !self.skip(",") {
                return None;
            }
            items.push(item(self)?);
        }
        Some(items)
    }

    fn skip(&mut self, symbol: &str) -> bool {
        self.lexemes.peek().is_some_and(|lexeme| lexeme.token.is(symbol)) && self.next().is_some()
    }

    fn next(&mut self) -> Option<Token> {
        let lexeme = self.lexemes.next()?;
        self.end = lexeme.bytes.end;
        Some(lexeme.token)
    }
}
