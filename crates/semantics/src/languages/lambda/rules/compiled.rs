//! Where the rules meet the fast evaluator, which runs the effects that users write.

use super::callee::Partial;
use super::display::{Bindings, Naming, Picture};
use super::reduce::{Acted, Action, Demand, Rules, step};
use super::term::Term;
use crate::effects::{self, Operation};
use crate::languages::lambda::eval;
use crate::value::Value;
use semlab_syntax::lambda::desugar;
use semlab_syntax::{Result, limits};

impl Rules<'_, '_> {
    /// A function that an effect made has no term to step through.
    pub fn call_compiled(&mut self, function: &Value, argument: &Term) -> Acted {
        let Some(argument) = argument.as_value() else { return Ok(Action::Need(vec![0], Demand::Full)) };
        let result = eval::call(function, &self.compiled(argument)?, self.program.setting())?;
        step("call", Term::value(result))
    }

    /// An operation of the user's may call the functions that it is given.
    pub fn exported(&self, operation: &'static Operation, arguments: &[Term]) -> Result<Vec<Value>> {
        let is_built_in = effects::operations().any(|known| known == operation);
        let export = |argument: &Term| {
            if is_built_in { Ok(argument.packed()) } else { self.compiled(&argument.packed()) }
        };
        arguments.iter().map(export).collect()
    }

    /// With each function in it compiled.
    fn compiled(&self, value: &Value) -> Result<Value> {
        limits::poll()?;
        let all = |parts: Vec<&Value>| {
            parts.into_iter().map(|part| self.compiled(part)).collect::<Result<Vec<_>>>()
        };
        Ok(match value {
            Value::Cons(_) if value.as_string().is_none() => Value::list(all(value.elements().collect())?),
            Value::Data(data) => Value::data(data.constructor.clone(), all(data.fields.iter().collect())?),
            _ if value.as_opaque::<Partial>().is_some() => {
                let picture = Picture::of(Term::value(value.clone()), self.store, &self.program.library);
                let source = picture.draw(Bindings::All, Naming::Exact).expr;
                eval::value_of(&desugar::expr(&source)?, self.program.setting())?
            }
            _ => value.clone(),
        })
    }
}
