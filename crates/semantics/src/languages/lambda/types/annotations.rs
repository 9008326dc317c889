//! What types add to a run: an empty `String` prints as `""`, and a whole `Float` as `2.0`.

use super::inference::{Inference, Purpose};
use super::shapes::{Shape, ShapeId, Shapes};
use crate::effects::Stack;
use crate::languages::lambda::Library;
use crate::value::{Constructor, Value};
use rustc_hash::FxHashMap;
use semlab_syntax::lambda::ast::Expr;
use semlab_syntax::{Result, Span, limits};
use std::rc::Rc;

/// The types of the values that a program shows or reads.
#[derive(Default)]
pub struct Annotations {
    shapes: Shapes,
    sites: FxHashMap<Span, ShapeId>,
}

enum Task<'a> {
    Refine(&'a Value, ShapeId),
    /// Its parts are the latest results.
    BuildCons,
    BuildData(&'a Rc<Constructor>, usize),
}

impl Annotations {
    /// Where inference fails or gives up, there is no annotation.
    pub fn new(program: &Expr, library: &Library, stack: &Stack) -> Annotations {
        Self::infer(program, &mut Inference::new(library, stack, Purpose::Printing)).unwrap_or_default()
    }

    fn infer(program: &Expr, inference: &mut Inference) -> Result<Annotations> {
        let plain = inference.prepare(program)?;
        let earlier_mistakes = inference.mistakes;
        let result = inference.expr(&plain)?;
        if inference.mistakes == earlier_mistakes {
            inference.shown.push((program.span, result));
        }
        let Annotations { mut shapes, mut sites } = Annotations::default();
        for (site, type_) in std::mem::take(&mut inference.shown) {
            sites.insert(site, shapes.of(type_, inference)?);
        }
        shapes.prune();
        sites.retain(|site, _| !site.is_nowhere());
        Ok(Annotations { shapes, sites })
    }

    /// Whether a built-in name that shows or reads a value stands here.
    pub fn shows_at(&self, site: Span) -> bool {
        self.sites.contains_key(&site)
    }

    /// `value` as its type would have it. `site` is the whole program, or a name such as `show` where it is used.
    pub fn refine(&self, site: Span, value: Value) -> Result<Value> {
        let Some(&shape) = self.sites.get(&site) else { return Ok(value) };
        let (mut tasks, mut results) = (vec![Task::Refine(&value, shape)], Vec::new());
        while let Some(task) = tasks.pop() {
            limits::poll()?;
            let result = match task {
                Task::Refine(part, shape) => self.refine_outermost(part, shape, &mut tasks),
                Task::BuildCons => {
                    results.pop().zip(results.pop()).map(|(tail, head)| Value::cons(head, tail))
                }
                Task::BuildData(constructor, arity) => {
                    Some(Value::data(constructor.clone(), results.split_off(results.len() - arity)))
                }
            };
            results.extend(result);
        }
        Ok(results.pop().unwrap_or_default())
    }

    /// The new value, or else the tasks that will make it.
    fn refine_outermost<'a>(
        &self,
        value: &'a Value,
        shape: ShapeId,
        tasks: &mut Vec<Task<'a>>,
    ) -> Option<Value> {
        match (self.shapes.get(shape), value) {
            (Shape::Float, Value::Int(_) | Value::Big(_)) => value.as_float().map(Value::Float),
            (Shape::String, Value::Nil) => Some(Value::EmptyString),
            (Shape::List(element), Value::Cons(cell)) => {
                tasks.extend([
                    Task::BuildCons,
                    Task::Refine(&cell.tail, shape),
                    Task::Refine(&cell.head, *element),
                ]);
                None
            }
            (Shape::Data(variants), Value::Data(data)) => {
                let fits = |(name, fields): &&(_, Vec<_>)| {
                    *name == data.constructor.name && fields.len() == data.fields.len()
                };
                let Some((_, shapes)) = variants.iter().find(fits) else { return Some(value.clone()) };
                tasks.push(Task::BuildData(&data.constructor, shapes.len()));
                tasks.extend(
                    data.fields.iter().zip(shapes).rev().map(|(field, shape)| Task::Refine(field, *shape)),
                );
                None
            }
            _ => Some(value.clone()),
        }
    }
}
