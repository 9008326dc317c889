//! How tightly each operator binds, and to which side it groups.

use super::ast::{Associativity, Fixity};
use crate::Name;
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

/// Haskell's standard fixities, under those that the user declared. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Fixities {
    declared: Rc<HashMap<Name, Fixity>>,
}

impl Fixities {
    pub fn get(&self, operator: &str) -> Fixity {
        self.declared.get(operator).copied().unwrap_or_else(|| standard(operator))
    }

    pub fn declare(&mut self, operator: Name, fixity: Fixity) {
        if self.get(&operator) != fixity {
            Rc::make_mut(&mut self.declared).insert(operator, fixity);
        }
    }
}

fn standard(operator: &str) -> Fixity {
    use Associativity::{Left, None, Right};
    let (associativity, precedence) = match operator {
        "." => (Right, 9),
        "^" | "^^" | "**" => (Right, 8),
        "*" | "/" | "%" | "div" | "mod" | "quot" | "rem" | "divMod" | "quotRem" => (Left, 7),
        "shiftL" | "shiftR" => (Left, 8),
        ".&." => (Left, 7),
        "+" | "-" | "xor" => (Left, 6),
        ".|." => (Left, 5),
        "<>" => (Right, 6),
        ":" | "++" => (Right, 5),
        "\\\\" => (None, 5),
        "==" | "/=" | "!=" | "<" | "<=" | ">" | ">=" | "elem" | "notElem" => (None, 4),
        "<$>" | "<$" | "$>" | "<*>" | "<*" | "*>" | "<**>" => (Left, 4),
        "&&" => (Right, 3),
        "<|>" => (Left, 3),
        "||" => (Right, 2),
        ">>" | ">>=" | "&" | "<&>" => (Left, 1),
        "=<<" | ">=>" | "<=<" => (Right, 1),
        "$" | "$!" | "seq" => (Right, 0),
        "on" => (Left, 0),
        _ => (Left, 9),
    };
    Fixity { associativity, precedence }
}

impl Fixity {
    /// A leading minus binds as subtraction does.
    pub const NEGATION: Fixity = Fixity { associativity: Associativity::Left, precedence: 6 };
}

/// As it is declared: `infixl 6`.
impl fmt::Display for Fixity {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let keyword = match self.associativity {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::None => "infix",
        };
        write!(out, "{keyword} {}", self.precedence)
    }
}
