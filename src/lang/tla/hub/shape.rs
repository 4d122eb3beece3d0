//! What is left of a value once its processes, rounds and open values are taken out.

use crate::lang::tla::spec::Slot;
use crate::lang::tla::value::Value;

/// With so many different natural numbers in one place, that place is taken to hold rounds.
const MANY_NUMBERS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Process,
    /// A natural number.
    Round,
    /// A member of the set of values that this constant is. That set is not empty.
    Member(usize),
    /// What stands for a process where that is held as data.
    Identity,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Shape {
    /// Any value but a function.
    Literal(Value),
    Process,
    Round,
    Member(usize),
    Identity,
    /// A record or a tuple, sorted by its keys.
    Table(Vec<(Value, Shape)>),
    /// A set or a function that is not followed, but has this one of the types of fields.
    Typed(usize),
    /// A set whose elements have the shapes of this spot. That is a field, or a set of which it was a subset.
    Held(usize),
    /// A value that is not followed.
    Unknown,
}

impl From<Sort> for Shape {
    fn from(sort: Sort) -> Shape {
        match sort {
            Sort::Process => Shape::Process,
            Sort::Round => Shape::Round,
            Sort::Member(constant) => Shape::Member(constant),
            Sort::Identity => Shape::Identity,
        }
    }
}

impl Shape {
    /// Its parts that are no tables, from left to right.
    pub fn ends(&self) -> Vec<&Shape> {
        match self {
            Shape::Table(items) => items.iter().flat_map(|(_, item)| item.ends()).collect(),
            _ => vec![self],
        }
    }

    /// The same with what `image` gives for each end, by its position.
    fn map(&self, image: &impl Fn(usize, &Shape) -> Shape) -> Shape {
        fn from(shape: &Shape, next: &mut usize, image: &impl Fn(usize, &Shape) -> Shape) -> Shape {
            match shape {
                Shape::Table(items) => {
                    Shape::Table(items.iter().map(|(k, v)| (k.clone(), from(v, next, image))).collect())
                }
                _ => image(std::mem::replace(next, *next + 1), shape),
            }
        }
        from(self, &mut 0, image)
    }

    /// The same with an identity for each process but that in one leaf.
    pub fn with_identities(&self, kept: Option<usize>) -> Shape {
        let ends = self.ends();
        let kept = kept.and_then(|leaf| (0..ends.len()).filter(|&at| ends[at].sort().is_some()).nth(leaf));
        self.map(&|at, end| if *end == Shape::Process && Some(at) != kept { Shape::Identity } else { end.clone() })
    }

    fn is_natural(&self) -> bool {
        matches!(self, Shape::Literal(Value::Int(0..)))
    }

    /// The same with a round for each natural number. Two values can be equal only if their shapes have the same.
    pub fn outline(&self) -> Shape {
        self.map(&|_, end| if end.is_natural() { Shape::Round } else { end.clone() })
    }

    pub fn as_slot(&self) -> Option<Slot> {
        if let Shape::Literal(value) = self { Slot::of(value) } else { None }
    }

    /// Whether its leaves tell its values apart.
    pub fn is_known(&self) -> bool {
        let is_open = |end: &Shape| matches!(end, Shape::Typed(_) | Shape::Held(_) | Shape::Unknown);
        self.ends().iter().all(|end| !is_open(end) && end.as_slot() != Some(Slot::Another))
    }

    /// Whether each value of the other shape has this one.
    pub fn covers(&self, other: &Shape) -> bool {
        let covers = |(own, other): (&Shape, &Shape)| own == other || *own == Shape::Round;
        self.outline() == other.outline() && self.ends().into_iter().zip(other.ends()).all(covers)
    }

    /// The sorts of its ends that are no literals, from left to right.
    pub fn leaves(&self) -> Vec<Sort> {
        self.ends().into_iter().filter_map(Shape::sort).collect()
    }

    pub fn sort(&self) -> Option<Sort> {
        match *self {
            Shape::Process => Some(Sort::Process),
            Shape::Round => Some(Sort::Round),
            Shape::Identity => Some(Sort::Identity),
            Shape::Member(constant) => Some(Sort::Member(constant)),
            _ => None,
        }
    }

    /// The value that has these leaves, if all of it is known.
    pub fn value(&self, leaves: &mut impl Iterator<Item = Value>) -> Option<Value> {
        match self {
            Shape::Literal(value) => Some(value.clone()),
            Shape::Table(items) => items
                .iter()
                .map(|(key, item)| Some((key.clone(), item.value(leaves)?)))
                .collect::<Option<Vec<_>>>()
                .map(Value::map),
            Shape::Typed(_) | Shape::Held(_) | Shape::Unknown => None,
            _ => leaves.next(),
        }
    }

    /// The leaves of a value, if it has this shape.
    pub fn leaves_of(&self, value: &Value) -> Option<Vec<Value>> {
        match (self, value) {
            (Shape::Literal(own), _) => (own == value).then(Vec::new),
            (Shape::Table(items), Value::Map(entries)) if items.len() == entries.len() => items
                .iter()
                .map(|(key, item)| item.leaves_of(value.at(key)?))
                .collect::<Option<Vec<_>>>()
                .map(|it| it.concat()),
            (Shape::Table(_), _) => None,
            (Shape::Round, _) => matches!(value, Value::Int(0..)).then(|| vec![value.clone()]),
            (Shape::Typed(_) | Shape::Held(_) | Shape::Unknown, _) => Some(Vec::new()),
            _ => Some(vec![value.clone()]),
        }
    }

    /// Its literals, as words.
    pub fn label(&self) -> String {
        let words = self
            .ends()
            .into_iter()
            .filter_map(|end| if let Shape::Literal(it) = end { Some(it.label()) } else { None });
        words.collect::<Vec<_>>().join(" ")
    }

    pub fn depth(&self) -> usize {
        let Shape::Table(items) = self else { return 0 };
        1 + items.iter().map(|(_, item)| item.depth()).max().unwrap_or(0)
    }
}

/// Makes one of the shapes cover `new`, so that no value has two of them. Says whether that has changed them.
pub fn admit(shapes: &mut Vec<Shape>, new: &Shape) -> bool {
    if shapes.iter().any(|shape| shape.covers(new)) {
        return false;
    }
    shapes.push(new.clone());
    let outline = new.outline();
    let alike: Vec<Shape> = shapes.iter().filter(|shape| shape.outline() == outline).cloned().collect();
    let has_rounds = |at: usize| {
        let ends: std::collections::BTreeSet<&Shape> = alike.iter().map(|shape| shape.ends()[at]).collect();
        ends.contains(&Shape::Round) || ends.len() >= MANY_NUMBERS
    };
    let widened = shapes.iter().map(|shape| match shape.outline() == outline {
        true => shape.map(&|at, end| if has_rounds(at) { Shape::Round } else { end.clone() }),
        false => shape.clone(),
    });
    *shapes = widened.collect::<indexmap::IndexSet<_>>().into_iter().collect();
    true
}
