//! The variables of a specification, cut into parts that have a few shapes.

use crate::lang::tla::expr::{Expr, Level, Op};
use crate::lang::tla::hub::logic::{Finite, Formula, Payload, Term, Var};
use crate::lang::tla::hub::shape::{Shape, admit};
use crate::lang::tla::spec::Spec;
use crate::lang::tla::value::Value;
use std::collections::{BTreeMap, BTreeSet};

/// The most shapes of a cell, and of the elements of a set. Any more are not followed, nor is a deeper one.
const MAX_OF_CELL: usize = 40;
const MAX_OF_SET: usize = 256;
const MAX_DEPTH: usize = 4;

/// No set is followed in any more fields than these.
const MAX_FIELDS: usize = 100;

/// The least number that is followed. A value that falls for ever soon passes it.
const LEAST_NUMBER: i64 = -3;

#[derive(Clone, Debug)]
pub enum Kind {
    /// Nothing has been stored yet.
    Empty,
    /// A function or a record, with a spot for each shape of key.
    Function(Vec<usize>),
    /// A set, with a *relation* for each shape of element. A row has the indices, and then the element's leaves.
    Set(Vec<Shape>),
    /// Always this one of its own indices, as where a process has its name in its record.
    Index(usize),
    /// Any other value.
    Cell(Vec<Shape>),
}

/// A variable, or a part of one.
#[derive(Clone, Debug)]
pub struct Spot {
    pub name: String,
    pub variable: usize,
    /// The keys that lead to it.
    pub keys: Vec<Shape>,
    /// A name for each leaf of those.
    pub indices: Vec<Var>,
    /// For which indices its last key is in the domain, and for which all keys are.
    pub entry: Formula,
    pub domain: Formula,
    pub kind: Kind,
    /// It is a set that has no indices, and no step is known to take anything out of it.
    pub only_grows: bool,
}

/// What a value needs of the layout.
pub enum Demand {
    /// With the shape of each key, names for its leaves, and when it is in the domain.
    Function(Vec<(Shape, Vec<Var>, Formula)>),
    Set,
    Index(usize),
    Cell,
    Shape(Shape),
    Shrink,
}

/// Each with its spot.
pub type Demands = Vec<(usize, Demand)>;

/// The first spots are the variables. After them comes one for each key of a record or a tuple that the actions make.
/// Such a *field* has no rows, and its shapes are those of the elements of the sets that it has held.
#[derive(Clone)]
pub struct Layout {
    pub spots: Vec<Spot>,
    /// The spot of each field, by its key.
    pub fields: BTreeMap<Value, usize>,
}

impl std::ops::Index<usize> for Layout {
    type Output = Spot;

    fn index(&self, spot: usize) -> &Spot {
        &self.spots[spot]
    }
}

/// The key of each field that has one, with its type.
pub fn field_types(spec: &Spec) -> Vec<(Value, Expr)> {
    let mut found: Vec<(Value, Expr)> = Vec::new();
    for formula in spec.checks.iter().flat_map(|check| &check.formula) {
        formula.walk(&mut |part| {
            let Op::Tables(keys) = &part.op else { return };
            for (key, set) in keys.iter().zip(&part.args) {
                let is_type = matches!(set.op, Op::Powerset | Op::Functions) && set.level == Level::Constant;
                if is_type && found.iter().all(|(other, _)| other != key) && set.free().is_empty() {
                    found.push((key.clone(), set.clone()));
                }
            }
        });
    }
    found
}

/// The keys of the records and tuples that the actions make.
fn field_keys(spec: &Spec) -> Vec<Value> {
    let mut keys = BTreeSet::new();
    for root in [&spec.init, &spec.next] {
        root.walk(&mut |part| {
            if let Op::Table(own) | Op::Tables(own) = &part.op {
                keys.extend(own.iter().cloned());
            }
        });
    }
    keys.into_iter().take(MAX_FIELDS).collect()
}

impl Spot {
    /// One that no key leads to.
    pub fn new(name: String, variable: usize, kind: Kind) -> Spot {
        let (keys, indices, entry, domain) = (Vec::new(), Vec::new(), true.into(), true.into());
        Spot { name, variable, keys, indices, entry, domain, kind, only_grows: false }
    }

    pub fn shapes(&self) -> &[Shape] {
        if let Kind::Set(shapes) | Kind::Cell(shapes) = &self.kind { shapes } else { &[] }
    }

    fn has_room_for(&self, new: &Shape) -> bool {
        let is_too_low = |end: &&Shape| matches!(end, Shape::Literal(Value::Int(number)) if *number < LEAST_NUMBER);
        let limit = if matches!(self.kind, Kind::Set(_)) { MAX_OF_SET } else { MAX_OF_CELL };
        self.shapes().len() + 1 < limit && new.depth() <= MAX_DEPTH && !new.ends().iter().any(is_too_low)
    }

    /// The shape that a value of this shape is stored with, unless that is still to be added.
    pub fn place_for(&self, shape: &Shape) -> Option<usize> {
        let find = |shape: &Shape| self.shapes().iter().position(|it| it.covers(shape));
        find(shape).or_else(|| find(&Shape::Unknown).filter(|_| !self.has_room_for(shape)))
    }

    pub fn terms(&self) -> Vec<Term> {
        self.indices.iter().map(|&var| var.into()).collect()
    }
}

impl Layout {
    pub fn new(spec: &Spec) -> Layout {
        let spot = |(variable, name): (usize, &String)| Spot::new(name.clone(), variable, Kind::Empty);
        let (mut spots, keys) =
            (Vec::from_iter(spec.variables.iter().map(|it| &it.name).enumerate().map(spot)), field_keys(spec));
        let fields = keys.iter().cloned().zip(spots.len()..).collect();
        spots.extend(keys.iter().map(|key| Spot::new(key.label(), 0, Kind::Set(Vec::new()))));
        Layout { spots, fields }
    }

    /// The number of the relation for one shape of a set.
    pub fn relation(spot: usize, shape: usize) -> usize {
        spot * MAX_OF_SET + shape
    }

    pub fn spot_of(relation: usize) -> usize {
        relation / MAX_OF_SET
    }

    pub fn shape_of(&self, relation: usize) -> &Shape {
        &self[Layout::spot_of(relation)].shapes()[relation % MAX_OF_SET]
    }

    /// A new name for each column of a relation.
    pub fn columns(&self, relation: usize) -> Vec<Var> {
        let indices = self[Layout::spot_of(relation)].indices.iter().map(|index| index.sort);
        indices.chain(self.shape_of(relation).leaves()).map(Var::new).collect()
    }

    /// That a cell has this one of its shapes.
    pub fn has_shape(&self, cell: usize, shape: usize, indices: &[Term]) -> Formula {
        Formula::among(Finite::Cell(cell), 1 << shape, self[cell].shapes().len(), indices.to_vec())
    }

    pub fn payloads(&self, cell: usize, shape: usize) -> Vec<Payload> {
        let (leaves, shapes) = (self[cell].shapes()[shape].leaves().into_iter(), self[cell].shapes().len());
        leaves.enumerate().map(|(leaf, sort)| Payload { cell, shape, shapes, leaf, sort }).collect()
    }

    /// Whether some value is known to be a subset of what this spot has.
    pub fn has_subsets(&self, spot: usize) -> bool {
        self[spot].only_grows
            && self.spots.iter().flat_map(Spot::shapes).any(|it| it.ends().contains(&&Shape::Held(spot)))
    }

    /// Meets a demand, and says whether that has changed anything. A spot that must be of two kinds becomes a cell.
    pub fn meet(&mut self, at: usize, demand: Demand) -> bool {
        let (next, parent) = (self.spots.len(), self.spots[at].clone());
        match (&mut self.spots[at].kind, demand) {
            (kind @ Kind::Empty, Demand::Function(keys)) => {
                *kind = Kind::Function((next..next + keys.len()).collect());
                self.spots.extend(keys.into_iter().map(|(key, vars, entry)| {
                    let name =
                        if vars.is_empty() { format!("{}.{}", parent.name, key.label()) } else { parent.name.clone() };
                    let (keys, indices) = ([&parent.keys[..], &[key]].concat(), [&parent.indices[..], &vars].concat());
                    Spot {
                        name,
                        keys,
                        indices,
                        domain: parent.domain.clone() & entry.clone(),
                        entry,
                        kind: Kind::Empty,
                        ..parent.clone()
                    }
                }));
            }
            (kind @ Kind::Empty, Demand::Set) => {
                *kind = Kind::Set(Vec::new());
                self.spots[at].only_grows = parent.indices.is_empty();
            }
            (_, Demand::Shrink) => self.spots[at].only_grows = false,
            (kind @ Kind::Empty, Demand::Index(index)) => *kind = Kind::Index(index),
            (kind @ (Kind::Empty | Kind::Function(_) | Kind::Set(_) | Kind::Index(_)), Demand::Cell) => {
                *kind = Kind::Cell(Vec::new())
            }
            (Kind::Set(shapes) | Kind::Cell(shapes), Demand::Shape(new)) => {
                let is_followed = parent.has_room_for(&new) || shapes.iter().any(|it| it.covers(&new));
                return admit(shapes, if is_followed { &new } else { &Shape::Unknown });
            }
            _ => return false,
        }
        true
    }
}
