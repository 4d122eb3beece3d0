//! The values that variables, fields and parameters take, and their sorts.

use super::block::Block;
use crate::source::count;
use std::fmt;
use std::sync::Arc;

/// Two sorts that list the same value share it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Bool(bool),
    Int(i64),
    /// A value that is equal only to itself, such as `none`.
    Name(Arc<str>),
    /// A member of a type that is `values`: the number of that type, and its own from 0.
    Member(usize, usize),
    Block(Block),
}

impl Value {
    /// The value that a type with `?` has in addition.
    pub fn none() -> Value {
        Value::Name("none".into())
    }

    pub fn is_none(&self) -> bool {
        matches!(self, Value::Name(name) if **name == *"none")
    }

    /// Its place in the order that `<` follows. `none` is below every number that a type can have.
    pub fn rank(&self) -> Option<i64> {
        match self {
            Value::Int(number) => Some(*number),
            Value::Member(_, index) => Some(*index as i64),
            _ => self.is_none().then_some(-1),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bool(truth) => truth.fmt(f),
            Value::Int(number) => number.fmt(f),
            Value::Name(name) => name.fmt(f),
            Value::Member(_, index) => write!(f, "v{}", index + 1),
            Value::Block(block) => block.fmt(f),
        }
    }
}

/// The most rounds, and the most values, that can be asked for.
pub const MAX_SIZE: usize = 1_000;

/// The sizes at which the types that have none of their own are fixed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sizes {
    pub rounds: Option<usize>,
    pub values: Option<usize>,
    /// How many blocks have the same round and parent. It counts only beside a number of rounds.
    pub siblings: Option<usize>,
}

impl Sizes {
    /// Those of them that `given` leaves open.
    pub fn beyond(self, given: Sizes) -> Sizes {
        let (rounds, values) =
            (self.rounds.filter(|_| given.rounds.is_none()), self.values.filter(|_| given.values.is_none()));
        Sizes { rounds, values, siblings: None }
    }
}

/// As in `3 rounds with 2 values`.
impl fmt::Display for Sizes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounds = self.rounds.map(|rounds| count(rounds as u64, "round", "rounds"));
        let values = self.values.map(|values| count(values as u64, "value", "values"));
        f.write_str(&Vec::from_iter(rounds.into_iter().chain(values)).join(" with "))
    }
}

/// The three kinds of type that have no size of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Family {
    /// 0, 1, 2 and so on.
    Rounds,
    /// Any set that is not empty. The number tells such types apart.
    Values(usize),
    /// A tree, in which each block has a later round than its parent.
    Blocks,
}

impl Family {
    /// The first so many of a family of values.
    pub fn members(self, count: usize) -> impl Iterator<Item = Value> {
        (0..count).filter_map(
            move |number| if let Family::Values(own) = self { Some(Value::Member(own, number)) } else { None },
        )
    }

    /// As a model declares it.
    pub fn word(self) -> &'static str {
        match self {
            Family::Rounds => "rounds",
            Family::Values(_) => "values",
            Family::Blocks => "blocks",
        }
    }
}

/// A set of values, in the order of its declaration.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sort {
    listed: Arc<[Value]>,
    origin: Option<Arc<Origin>>,
}

/// The declaration of a sort that has no size of its own.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Origin {
    name: String,
    family: Family,
    /// Its members are not listed.
    is_open: bool,
    /// The rounds of its blocks are below this.
    rounds: Option<usize>,
}

impl Sort {
    pub fn boolean() -> Sort {
        [false, true].map(Value::Bool).into_iter().collect()
    }

    /// A member of a family. It is open unless `sizes` fix it.
    pub fn of(family: Family, name: &str, sizes: Sizes) -> Sort {
        let listed: Option<Vec<Value>> = match family {
            Family::Rounds => sizes.rounds.map(|rounds| (0..rounds as i64).map(Value::Int).collect()),
            Family::Values(_) => sizes.values.map(|values| family.members(values).collect()),
            Family::Blocks => (sizes.rounds.zip(sizes.siblings))
                .and_then(|(rounds, siblings)| Block::tree(rounds, siblings))
                .map(|tree| tree.into_iter().map(Value::Block).collect()),
        };
        let origin = Origin { name: name.into(), family, is_open: listed.is_none(), rounds: sizes.rounds };
        Sort { listed: listed.unwrap_or_default().into(), origin: Some(Arc::new(origin)) }
    }

    /// The same with `none`.
    pub fn optional(&self) -> Sort {
        let none = (!self.is_optional()).then(Value::none);
        Sort { listed: self.listed.iter().cloned().chain(none).collect(), origin: self.origin.clone() }
    }

    /// That of a variable. If the rounds are fixed, it can also hold the round after the last, which no message can.
    pub fn with_next_round(&self) -> Sort {
        let (none, mut listed): (Vec<_>, Vec<_>) = self.listed.iter().cloned().partition(Value::is_none);
        listed.extend(
            (self.family() == Some(Family::Rounds) && !self.is_open()).then_some(Value::Int(listed.len() as i64)),
        );
        Sort { listed: [listed, none].concat().into(), origin: self.origin.clone() }
    }

    /// Whether this value of a variable of this sort is that next round.
    pub fn is_past_the_last_round(&self, value: &Value) -> bool {
        let rounds = self.origin.as_ref().filter(|it| it.family == Family::Rounds).and_then(|it| it.rounds);
        rounds.is_some_and(|rounds| *value == Value::Int(rounds as i64))
    }

    pub fn is_optional(&self) -> bool {
        self.listed.last().is_some_and(Value::is_none)
    }

    pub fn is_boolean(&self) -> bool {
        *self.listed == [Value::Bool(false), Value::Bool(true)]
    }

    pub fn family(&self) -> Option<Family> {
        self.origin.as_ref().map(|origin| origin.family)
    }

    /// Whether it has more values than it lists.
    pub fn is_open(&self) -> bool {
        self.origin.as_ref().is_some_and(|origin| origin.is_open)
    }

    /// Those that it lists. If it is open, that is `none` at most.
    pub fn values(&self) -> &[Value] {
        &self.listed
    }

    pub fn contains(&self, value: &Value) -> bool {
        match (self.origin.as_deref().filter(|origin| origin.is_open), value) {
            (Some(Origin { family: Family::Rounds, .. }), Value::Int(round)) => *round >= 0,
            (Some(Origin { family: Family::Values(own), .. }), Value::Member(other, _)) => own == other,
            (Some(Origin { family: Family::Blocks, rounds, .. }), Value::Block(block)) => {
                rounds.zip(block.round()).is_none_or(|(rounds, round)| round < rounds as i64)
            }
            _ => self.listed.contains(value),
        }
    }

    pub fn first(&self) -> Value {
        match self.family() {
            Some(Family::Rounds) => Value::Int(0),
            Some(Family::Values(own)) => Value::Member(own, 0),
            Some(Family::Blocks) => Value::Block(Block::genesis()),
            None => self.listed[0].clone(),
        }
    }

    pub fn labels(&self) -> Vec<String> {
        self.listed.iter().map(Value::to_string).collect()
    }
}

impl FromIterator<Value> for Sort {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Sort {
        Sort { listed: values.into_iter().collect(), origin: None }
    }
}

/// As in `{a, b}`, or `Round?`.
impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.origin {
            Some(origin) => write!(f, "{}{}", origin.name, if self.is_optional() { "?" } else { "" }),
            None => write!(f, "{{{}}}", self.labels().join(", ")),
        }
    }
}

/// `name(a, b)`, or the bare name.
pub fn applied(name: &str, values: &[Value]) -> String {
    let labels: Vec<_> = values.iter().map(Value::to_string).collect();
    if labels.is_empty() { name.into() } else { format!("{name}({})", labels.join(", ")) }
}

/// The lists that have, at each place, a number below the radix there.
pub fn tuples(radices: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors((!radices.contains(&0)).then(|| vec![0; radices.len()]), move |list| {
        let at = (0..list.len()).rfind(|&at| list[at] + 1 < radices[at])?;
        Some([&list[..at], &[list[at] + 1], &vec![0; list.len() - at - 1]].concat())
    })
}

/// The lists that have, at each place, one of the options there.
pub fn combinations<T: Clone>(options: Vec<Vec<T>>) -> impl Iterator<Item = Vec<T>> {
    tuples(options.iter().map(Vec::len).collect())
        .map(move |picks| options.iter().zip(picks).map(|(each, pick)| each[pick].clone()).collect())
}

/// The non-decreasing lists of `len` numbers below `kinds`.
pub fn multisets(kinds: usize, len: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors((kinds > 0 || len == 0).then(|| vec![0; len]), move |list| {
        let at = list.iter().rposition(|&pick| pick + 1 < kinds)?;
        Some([&list[..at], &vec![list[at] + 1; len - at]].concat())
    })
}
