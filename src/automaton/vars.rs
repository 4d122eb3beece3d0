//! The variables of an automaton, and the terms and formulas over them.

use crate::logic;
use crate::logic::var::{StateVar, index_type};

index_type!(
    /// A shared counter.
    CounterId
);

index_type!(
    /// A location.
    LocationId
);

index_type!(
    /// A rule, by its position in the automaton.
    RuleId
);

/// A number in a configuration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ConfigVar {
    /// The number of processes in a location.
    Location(LocationId),
    Counter(CounterId),
}

/// What an automaton calls its locations and counters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ConfigNames {
    pub counters: Vec<String>,
    pub locations: Vec<String>,
}

impl StateVar for ConfigVar {
    type Names = ConfigNames;
}

impl From<LocationId> for ConfigVar {
    fn from(id: LocationId) -> Self {
        ConfigVar::Location(id)
    }
}

pub type Var = logic::Var<ConfigVar>;
pub type Linear = logic::Linear<ConfigVar>;
pub type Cond = logic::Cond<ConfigVar>;
pub type Ltl = logic::Ltl<Cond>;
pub type Symbols = logic::Symbols<ConfigVar>;
pub type Signature = logic::Signature<ConfigVar>;
pub type Derived = logic::Derived<ConfigVar>;
pub type Property = logic::Property<Cond>;
