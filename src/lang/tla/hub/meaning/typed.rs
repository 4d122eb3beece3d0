//! Keeps the type of a field that is not followed, such as a set of votes inside a message.
//!
//! The types are the sets of sets and of functions that the properties give to such fields. Whether a value has its type
//! is asked when it is stored, so whatever is read from a field with that shape has it.

use super::eval::Evaluator;
use super::sym::{Env, Sym};
use crate::lang::tla::expr::Op;
use crate::lang::tla::hub::logic::{Doubt, Formula, Term};
use crate::lang::tla::hub::shape::Shape;
use crate::lang::tla::problem::Place;
use crate::lang::tla::value::Value;

impl Evaluator<'_> {
    /// The shapes that a set or a function can have in this field, each with when it has it.
    pub fn typed(&self, key: &Value, value: &Sym, place: Place) -> Vec<(Formula, Shape)> {
        let Some(at) = self.types.iter().position(|(other, _)| other == key) else {
            return vec![(true.into(), Shape::Unknown)];
        };
        let fits = self.contains(&self.eval(&self.types[at].1, &Env::default()), value, place);
        let fits = self.known().simplify(&fits.without_faults());
        vec![(fits.clone(), Shape::Typed(at)), (!fits, Shape::Unknown)]
    }

    /// The value of a shape that has these leaves.
    pub fn of_shape(&self, shape: &Shape, leaves: &mut dyn Iterator<Item = Term>, doubt: Doubt) -> Sym {
        match shape {
            Shape::Literal(value) => value.into(),
            Shape::Table(items) => {
                Sym::Table(items.iter().map(|(key, it)| (key.clone(), self.of_shape(it, leaves, doubt))).collect())
            }
            Shape::Unknown => Sym::Unknown(doubt),
            &Shape::Typed(at) => {
                let set = &self.types[at].1;
                let part = |at: usize| self.eval(&set.args[at], &Env::default()).without_faults();
                match set.op {
                    Op::Powerset => Sym::Lazy(Op::Intersection, [part(0), Sym::Unknown(doubt)].into(), None),
                    _ => Sym::Mapping([part(0), part(1)].into(), doubt),
                }
            }
            _ => leaves.next().expect("there is a term for each leaf").into(),
        }
    }
}
