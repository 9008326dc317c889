//! Where the floats and the strings are in the values of a type.

use super::inference::Inference;
use super::store::{Form, Type};
use rustc_hash::FxHashMap;
use semlab_syntax::{Name, Result};

/// An index among [`Shapes`], so that a shape can contain itself.
pub type ShapeId = usize;

const PLAIN: ShapeId = 0;
const FLOAT: ShapeId = 1;
const STRING: ShapeId = 2;
const CHAR: ShapeId = 3;

pub enum Shape {
    /// With nothing in it that its type would print differently.
    Plain,
    Float,
    String,
    List(ShapeId),
    /// The fields of each constructor.
    Data(Vec<(Name, Vec<ShapeId>)>),
}

pub struct Shapes {
    shapes: Vec<Shape>,
    by_constructor: FxHashMap<(Name, Vec<ShapeId>), ShapeId>,
    by_variable: FxHashMap<Type, ShapeId>,
}

impl Default for Shapes {
    fn default() -> Self {
        let shapes = vec![Shape::Plain, Shape::Float, Shape::String, Shape::Plain];
        Shapes { shapes, by_constructor: FxHashMap::default(), by_variable: FxHashMap::default() }
    }
}

impl Shapes {
    pub fn get(&self, id: ShapeId) -> &Shape {
        &self.shapes[id]
    }

    pub fn of(&mut self, type_: Type, inference: &mut Inference) -> Result<ShapeId> {
        // `data Nest a = Nest a (Nest [a])` has shapes without end.
        const MOST_SHAPES: usize = 300;
        inference.store.spend()?;
        let Form::Constructor(name, arguments) = inference.store.form(inference.store.resolve(type_)).clone()
        else {
            return self.of_variable(inference.store.resolve(type_), inference);
        };
        if &*name == "->" || self.shapes.len() >= MOST_SHAPES {
            return Ok(PLAIN);
        }
        let key = (name.clone(), self.of_all(&arguments, inference)?);
        match (&*name, &key.1[..], self.by_constructor.get(&key)) {
            ("Float", [], _) => return Ok(FLOAT),
            ("Char", [], _) => return Ok(CHAR),
            ("[]", [CHAR], _) => return Ok(STRING),
            (_, _, Some(known)) => return Ok(*known),
            _ => {}
        }
        let (id, parts) = (self.shapes.len(), key.1.clone());
        self.shapes.push(Shape::Plain);
        self.by_constructor.insert(key, id);
        self.shapes[id] = match (inference.library.data_types().named(&name), &parts[..]) {
            (Some(family), _) => {
                let mut variants = Vec::new();
                for (index, variant) in family.declaration.variants.iter().enumerate() {
                    inference.refuel()?;
                    let fields = inference.field_types(&family.declaration, index, &arguments)?;
                    variants.push((variant.name.clone(), self.of_all(&fields, inference)?));
                }
                Shape::Data(variants)
            }
            (None, [element]) => Shape::List(*element),
            (None, _) => Shape::Data(vec![(name, parts)]),
        };
        Ok(id)
    }

    /// Inside a polymorphic definition, a variable has the shape that all uses of the definition give it.
    fn of_variable(&mut self, variable: Type, inference: &mut Inference) -> Result<ShapeId> {
        if let Some(known) = self.by_variable.get(&variable) {
            return Ok(*known);
        }
        self.by_variable.insert(variable, PLAIN);
        let uses = inference.store.uses(variable).to_vec();
        let shape = match &self.of_all(&uses, inference)?[..] {
            [first, others @ ..] if others.iter().all(|other| other == first) => *first,
            _ => PLAIN,
        };
        self.by_variable.insert(variable, shape);
        Ok(shape)
    }

    fn of_all(&mut self, types: &[Type], inference: &mut Inference) -> Result<Vec<ShapeId>> {
        types.iter().map(|type_| self.of(*type_, inference)).collect()
    }

    /// Makes plain every shape that leads to no float and no string, so that its values are never walked.
    pub fn prune(&mut self) {
        let mut matters = vec![false; self.shapes.len()];
        let has_part_that_matters = |shape: &Shape, matters: &[bool]| match shape {
            Shape::Plain => false,
            Shape::Float | Shape::String => true,
            Shape::List(element) => matters[*element],
            Shape::Data(variants) => {
                variants.iter().flat_map(|(_, fields)| fields).any(|field| matters[*field])
            }
        };
        while let Some(id) =
            (0..matters.len()).find(|id| !matters[*id] && has_part_that_matters(&self.shapes[*id], &matters))
        {
            matters[id] = true;
        }
        self.shapes
            .iter_mut()
            .zip(matters)
            .filter(|(_, matters)| !matters)
            .for_each(|(shape, _)| *shape = Shape::Plain);
    }
}
