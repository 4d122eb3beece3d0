//! A run of a system. Processes that do just the same are one group, so its length need not grow with theirs.

use super::block::Block;
use super::expr::{ChoiceId, MessageId};
use super::model::{CRASH, System};
use super::story::names;
use super::value::{Family, Sort, Value, applied, combinations};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default)]
pub struct Run {
    pub params: Vec<i64>,
    pub unknowns: Vec<i64>,
    pub groups: Vec<Group>,
    /// The group whose one member is the distinguished process, at each index that `leaders` leaves out.
    pub leader: Option<usize>,
    pub leaders: BTreeMap<Value, usize>,
    pub horizon: Horizon,
    /// What is not listed takes the first value that it can.
    pub choices: indexmap::IndexMap<Choosing, Value>,
    pub moves: Vec<Move>,
    /// For an infinite run, the first move of the part that repeats. It is the number of moves if the run halts.
    pub loop_start: Option<usize>,
}

impl Run {
    /// For each group: its role, or else the numbers of its members.
    pub fn names(&self, system: &System) -> Vec<String> {
        let role = |group: &Group| system.role_of(group.initial.as_ref()?);
        let ordinary = self.groups.iter().filter(|group| role(group).is_none()).map(|group| group.size);
        let mut numbered = names(&ordinary.collect::<Vec<_>>()).into_iter();
        self.groups.iter().filter_map(|group| role(group).or_else(|| numbered.next())).collect()
    }

    /// Each rule, with all its arguments within the horizon.
    pub fn actions<'a>(&'a self, system: &'a System) -> impl Iterator<Item = Action> + 'a {
        system.rules.iter().enumerate().flat_map(|(index, rule)| {
            let options = rule.parameters.iter().map(|parameter| self.horizon.members(&parameter.sort));
            combinations(options.collect()).map(move |arguments| Action::Rule(index, arguments))
        })
    }

    /// Makes the one member of a group the distinguished process, at each index that `leaders` leaves out.
    pub fn appoint(&mut self, system: &System, leader: usize) {
        self.leader = Some(leader);
        if let (Some(flag), Some(values)) = (system.leader, &mut self.groups[leader].initial) {
            values[flag.0] = Value::Bool(true);
        }
    }
}

/// The members of the open sorts that a run is about. There are always more, and a quantifier ranges over those too.
#[derive(Clone, Debug, Default)]
pub struct Horizon {
    pub rounds: usize,
    pub values: usize,
    /// Without the genesis block.
    pub blocks: Vec<Block>,
}

impl Horizon {
    /// The values of a sort that lie within it.
    pub fn members(&self, sort: &Sort) -> Vec<Value> {
        let open: Vec<Value> = match sort.family().filter(|_| sort.is_open()) {
            Some(Family::Rounds) => (0..self.rounds as i64).map(Value::Int).collect(),
            Some(family @ Family::Values(_)) => family.members(self.values).collect(),
            Some(Family::Blocks) => [Block::genesis()].iter().chain(&self.blocks).cloned().map(Value::Block).collect(),
            None => Vec::new(),
        };
        open.into_iter().filter(|value| sort.contains(value)).chain(sort.values().iter().cloned()).collect()
    }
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
    /// With its index, if it has one.
    Declared(ChoiceId, Option<Value>),
    /// What `choose` takes from these values, which are sorted by their text.
    Among(Sort),
    /// What it takes if no value of this sort passes its test.
    Failing(Sort),
}

impl Choosing {
    pub fn show(&self, system: &System) -> String {
        match self {
            Choosing::Declared(id, index) => applied(&system.choices[id.0].name, index.as_slice()),
            Choosing::Among(sort) => format!("the choice from {sort}"),
            Choosing::Failing(sort) => format!("the choice for none of {sort}"),
        }
    }

    pub fn among(mut values: Vec<Value>) -> Choosing {
        values.sort_by_cached_key(Value::to_string);
        Choosing::Among(values.into_iter().collect())
    }
}

/// A message with a value in each field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Payload {
    pub message: MessageId,
    pub fields: Vec<Value>,
}

impl Payload {
    /// Whether each field has a value of its sort.
    pub fn is_well_formed(&self, system: &System) -> bool {
        let sorts = &system.messages[self.message.0].fields;
        sorts.len() == self.fields.len() && sorts.iter().zip(&self.fields).all(|(sort, value)| sort.contains(value))
    }

    pub fn show(&self, system: &System) -> String {
        applied(&system.messages[self.message.0].name, &self.fields)
    }
}

/// A group, and a message from each of its members.
pub type Delivery = (usize, Payload);

/// The members of a group, one after another, each receive some messages and then take a step or none.
#[derive(Clone, Debug)]
pub struct Move {
    pub group: usize,
    pub received: Vec<Delivery>,
    pub action: Option<Action>,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// The rule with this index, and the values of its parameters.
    Rule(usize, Vec<Value>),
    Crash,
}

impl Action {
    pub fn show(&self, system: &System) -> String {
        match self {
            Action::Rule(rule, arguments) => applied(&system.rules[*rule].name, arguments),
            Action::Crash => CRASH.into(),
        }
    }
}
