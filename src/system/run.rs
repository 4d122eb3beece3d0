//! A run of a system. Processes that do just the same are one group, so its length need not grow with theirs.

use super::expr::{ChoiceId, MessageId};
use super::value::{Sort, Value};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, Default)]
pub struct Run {
    pub params: Vec<i64>,
    pub unknowns: Vec<i64>,
    pub groups: Vec<Group>,
    /// The group whose one member is the distinguished process.
    pub leader: Option<usize>,
    /// What is not listed takes the first value that it can.
    pub choices: FxHashMap<Choosing, Value>,
    pub moves: Vec<Move>,
    /// For an infinite run, the first move of the part that repeats. It is the number of moves if the run halts.
    pub loop_start: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Group {
    pub size: usize,
    /// The first value of each variable, or `None` if its members are Byzantine.
    pub initial: Option<Vec<Value>>,
}

/// Something that a run settles once, for all processes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Choosing {
    Declared(ChoiceId),
    /// What `choose` takes from these values, which are sorted by their text.
    Among(Sort),
    /// What it takes if no value of this sort passes its test.
    Failing(Sort),
}

impl Choosing {
    pub fn among(mut values: Vec<Value>) -> Choosing {
        values.sort_by_cached_key(Value::to_string);
        Choosing::Among(values.into_iter().collect())
    }
}

/// A message with a value in each field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Payload {
    pub message: MessageId,
    pub fields: Vec<Value>,
}

/// The members of a group, one after another, each receive some messages and then take a step or none.
#[derive(Clone, Debug)]
pub struct Move {
    pub group: usize,
    /// Each of these comes from every member of the group that is named with it.
    pub received: Vec<(usize, Payload)>,
    pub action: Option<Action>,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// The rule with this index, and the values of its parameters.
    Rule(usize, Vec<Value>),
    Crash,
}
