//! A specification, read and resolved: what the evaluators work on.

use super::expr::{Binder, Expr};
use super::text::syntax::{Place, Problem};
use super::value::Value;
use crate::frontend::Warning;
use crate::linear::Linear;
use crate::source::{Position, Source};

pub struct Spec {
    pub name: String,
    /// The first is the main module.
    pub files: Vec<Source>,
    pub params: Vec<String>,
    /// Those that the `.cfg` fixes have been replaced by their values.
    pub constants: Vec<(Declared, Constant)>,
    /// The constant sets of processes, cut into disjoint pieces.
    pub regions: Vec<Region>,
    /// The model values of the fixed constants.
    pub model_values: Vec<Value>,
    /// The elements that the `.cfg` gives the sets of processes. Proofs take processes to be unlike
    /// all other values, which covers that choice only if none of these is compared with a process.
    pub example_processes: Vec<Value>,
    pub variables: Vec<Declared>,
    pub assumptions: Vec<Expr>,
    /// It includes what is assumed of distinguished processes.
    pub init: Expr,
    pub next: Expr,
    pub fairness: Vec<Fairness>,
    pub checks: Vec<Check>,
    pub caveats: Vec<String>,
    pub warnings: Vec<Warning>,
}

#[derive(Clone)]
pub struct Declared {
    pub name: String,
    pub place: Place,
}

pub enum Constant {
    /// A natural number: this parameter.
    Number(usize),
    /// A set of processes, whose size is this parameter.
    Processes(usize),
    /// Any one process of this set.
    Process(Expr),
    Fixed,
}

pub struct Region {
    /// The constants that it is a subset of. It is disjoint from the others.
    pub inside: Vec<usize>,
    pub size: Linear,
}

/// `WF` or `SF`, for all values of some bound names.
pub struct Fairness {
    pub bounds: Vec<(Binder, Expr)>,
    pub action: Expr,
    pub subscript: Expr,
    pub strong: bool,
}

/// A property. An invariant stands under `[]`.
pub struct Check {
    pub name: String,
    pub place: Place,
    /// One that cannot be read does not stop the others.
    pub formula: Result<Expr, Problem>,
}

impl Spec {
    /// Whether the `.cfg` lists processes that are not model values, and so can be written down elsewhere.
    pub fn has_plain_processes(&self) -> bool {
        self.example_processes.iter().any(|example| !matches!(example, Value::Name(_)))
    }

    /// The position of a place in the main module.
    pub fn position(&self, place: Place) -> Option<Position> {
        place.position(&self.files)
    }

    /// A problem in one line, with its file and position.
    pub fn explain(&self, problem: Problem) -> String {
        problem.report(&self.files).to_string()
    }
}
