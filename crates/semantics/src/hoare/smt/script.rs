//! Formulas as SMT-LIB scripts.

use crate::hoare::logic::{Comparison, Formula, Operator, Term};
use dashu_int::IBig;
use semlab_syntax::{Name, Result, limits};

/// SMT-LIB's own `div` and `mod` keep the remainder positive, and it has no power of integers.
const DEFINITIONS: [(&str, &str); 3] = [
    (
        "(floor-div ",
        "(define-fun floor-div ((a Int) (b Int)) Int\n  (ite (> b 0) (div a b) (ite (< b 0) (div (- a) (- b)) 0)))\n",
    ),
    (
        "(floor-mod ",
        "(define-fun floor-mod ((a Int) (b Int)) Int\n  (ite (> b 0) (mod a b) (ite (< b 0) (- (mod (- a) (- b))) a)))\n",
    ),
    (
        "(power ",
        "(define-fun-rec power ((b Int) (e Int)) Int\n  (ite (< e 0) 0 (ite (= e 0) 1 (* b (power b (- e 1))))))\n",
    ),
];

/// One question for a solver.
pub struct Script {
    commands: String,
}

impl Script {
    /// Asks whether `formula` has a solution.
    pub fn checking(formula: &Formula) -> Result<Script> {
        let mut script = Script { commands: String::new() };
        for name in formula.variables() {
            script.line(&format!("(declare-const {} Int)", symbol(&name)));
        }
        for conjunct in formula.conjuncts() {
            script.apply("assert", [conjunct], Script::formula)?;
            script.line("");
        }
        script.line("(check-sat)");
        Ok(script)
    }

    pub fn ask_for_values<'a>(&mut self, names: impl IntoIterator<Item = &'a Name>) {
        let symbols: Vec<String> = names.into_iter().map(|name| symbol(name)).collect();
        self.line(&format!("(get-value ({}))", symbols.join(" ")));
    }

    pub fn text(&self) -> String {
        let used = DEFINITIONS.iter().filter(|(call, _)| self.commands.contains(call));
        let definitions: String = used.map(|(_, definition)| *definition).collect();
        format!("(set-option :produce-models true)\n(set-logic ALL)\n{definitions}{}", self.commands)
    }

    fn line(&mut self, line: &str) {
        self.commands.push_str(line);
        self.commands.push('\n');
    }

    fn write(&mut self, text: &str) -> Result<()> {
        self.commands.push_str(text);
        limits::poll()
    }

    fn apply<T>(
        &mut self,
        function: &str,
        arguments: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Script, T) -> Result<()>,
    ) -> Result<()> {
        self.write(&format!("({function}"))?;
        for argument in arguments {
            self.write(" ")?;
            write(self, argument)?;
        }
        self.write(")")
    }

    fn formula(&mut self, formula: &Formula) -> Result<()> {
        match formula {
            Formula::Constant(truth) => self.write(&truth.to_string()),
            Formula::Compare(comparison, left, right) => {
                self.apply(relation(*comparison), [left, right], Script::term)
            }
            Formula::Not(inner) => self.apply("not", [&**inner], Script::formula),
            Formula::And(parts) => self.apply("and", parts.iter(), Script::formula),
            Formula::Or(parts) => self.apply("or", parts.iter(), Script::formula),
            Formula::Implies(premise, conclusion) => {
                self.apply("=>", [&**premise, conclusion], Script::formula)
            }
            Formula::Quantified(quantifier, name, body) => self.apply(
                &format!("{} (({} Int))", quantifier.keyword(), symbol(name)),
                [&**body],
                Script::formula,
            ),
            Formula::Named(abbreviation, substitution) if substitution.is_empty() => {
                self.formula(&abbreviation.formula)
            }
            Formula::Named(abbreviation, substitution) => {
                self.write("(let (")?;
                substitution
                    .iter()
                    .try_for_each(|(name, term)| self.apply(&symbol(name), [term], Script::term))?;
                self.write(") ")?;
                self.formula(&abbreviation.formula)?;
                self.write(")")
            }
        }
    }

    fn term(&mut self, term: &Term) -> Result<()> {
        match term {
            Term::Number(value) if *value < IBig::ZERO => self.write(&format!("(- {})", -value)),
            Term::Number(value) => self.write(&value.to_string()),
            Term::Variable(name) => self.write(&symbol(name)),
            Term::Negate(operand) => self.apply("-", [&**operand], Script::term),
            Term::Truth(formula) => {
                self.write("(ite ")?;
                self.formula(formula)?;
                self.write(" 1 0)")
            }
            Term::Binary(operator, left, right) => self.binary(*operator, left, right),
        }
    }

    fn binary(&mut self, operator: Operator, left: &Term, right: &Term) -> Result<()> {
        let number = if let Term::Number(number) = right { u64::try_from(number).ok() } else { None };
        let function = match (operator, number) {
            (Operator::Add, _) => "+",
            (Operator::Subtract, _) => "-",
            (Operator::Multiply, _) => "*",
            (Operator::Divide, Some(1..)) => "div",
            (Operator::Divide, _) => "floor-div",
            (Operator::Modulo, Some(1..)) => "mod",
            (Operator::Modulo, _) => "floor-mod",
            (Operator::Power, Some(exponent @ 2..=16)) => {
                self.write("(let (")?;
                self.apply("b", [left], Script::term)?;
                return self.write(&format!(") (*{}))", " b".repeat(exponent as usize)));
            }
            (Operator::Power, _) => "power",
        };
        self.apply(function, [left, right], Script::term)
    }
}

fn relation(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Less => "<",
        Comparison::AtMost => "<=",
        Comparison::Equal => "=",
        Comparison::Unequal => "distinct",
        Comparison::AtLeast => ">=",
        Comparison::Greater => ">",
    }
}

/// Every symbol has an `@`, so that a variable called `mod` or `assert` means nothing to the solver.
fn symbol(name: &str) -> String {
    let spell = |letter: char| match letter {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '@' => letter.to_string(),
        _ => format!("${:x}$", u32::from(letter)),
    };
    name.chars().map(spell).chain((!name.contains('@')).then(|| "@".to_owned())).collect()
}
