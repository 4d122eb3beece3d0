//! Locations, shared counters, and the rules that move processes.

use super::vars::ConfigVar::{Counter, Location};
use super::vars::{Cond, ConfigNames, CounterId, Linear, LocationId, Property, RuleId, Symbols, Var};
use crate::source::Position;
use rustc_hash::FxHashSet;

/// A threshold automaton and its properties.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Automaton {
    pub name: String,
    pub symbols: Symbols,
    /// Conditions on the parameters (and unknowns).
    pub assumptions: Vec<Cond>,
    /// Conditions on the first configuration. What they leave open is open.
    pub inits: Vec<Cond>,
    pub rules: Vec<Rule>,
    pub properties: Vec<Property>,
    /// If it was compiled, what its locations and counters count, in the words of the model.
    pub phrases: Option<ConfigNames>,
}

impl Automaton {
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.0]
    }

    /// The locations and counters that `inits` plainly keeps at 0.
    pub fn starts_zero(&self) -> FxHashSet<Var> {
        self.inits.iter().flat_map(Cond::forced_zero).collect()
    }

    /// The names of a rule's source and target.
    pub fn ends(&self, id: RuleId) -> [&str; 2] {
        [self.rule(id).from, self.rule(id).to].map(|end| self.symbols.state.locations[end.0].as_str())
    }

    /// The symbols as a message to the user has them.
    pub fn spoken(&self) -> Symbols {
        Symbols { state: self.phrases.as_ref().unwrap_or(&self.symbols.state).clone(), ..self.symbols.clone() }
    }

    /// Names a rule in a message.
    pub fn show_rule(&self, id: RuleId) -> String {
        let line = self.rule(id).position.map(|position| format!(" on line {}", position.line)).unwrap_or_default();
        match &self.rule(id).label {
            Some(label) => format!("the rule `{label}`{line}"),
            None => format!("the rule {}{line}", self.ends(id).join(" -> ")),
        }
    }

    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId)
    }
}

/// Moves one process if the guard holds, and updates counters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub from: LocationId,
    pub to: LocationId,
    pub guard: Cond,
    /// Sorted by counter, one at most for each, and without `Add(0)`.
    pub updates: Vec<(CounterId, Update)>,
    /// Where the rule is written.
    pub position: Option<Position>,
    /// What a compiled rule stands for. It is printed as a comment.
    pub label: Option<String>,
}

impl Rule {
    /// What one firing adds to `var`. A counter that the rule sets counts as unchanged.
    pub fn change(&self, var: Var) -> i64 {
        match var {
            Var::State(Location(id)) => i64::from(id == self.to) - i64::from(id == self.from),
            Var::State(Counter(id)) => match self.updates.iter().find(|(counter, _)| *counter == id) {
                Some((_, Update::Add(amount))) => *amount,
                _ => 0,
            },
            _ => 0,
        }
    }

    /// What one firing adds to `term`.
    pub fn slope(&self, term: &Linear) -> i128 {
        let of = |id| i128::from(term.coefficient(Var::State(Location(id))));
        of(self.to) - of(self.from) + self.counter_slope(term)
    }

    /// What the updates of one firing add to `term`.
    pub fn counter_slope(&self, term: &Linear) -> i128 {
        let added = |(counter, update): &(CounterId, Update)| match update {
            Update::Add(amount) => i128::from(term.coefficient(Var::State(Counter(*counter)))) * i128::from(*amount),
            Update::Set(_) => 0,
        };
        self.updates.iter().map(added).sum()
    }

    /// Whether the rule changes nothing.
    pub fn is_idle(&self) -> bool {
        self.from == self.to && self.updates.is_empty()
    }

    /// Whether the rule gives some counter a value that is not its old one plus a number.
    pub fn sets(&self) -> bool {
        self.updates.iter().any(|(_, update)| matches!(update, Update::Set(_)))
    }
}

/// What a rule does to one counter. A rule that would make a counter negative is not enabled.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Update {
    Add(i64),
    /// Takes the value that the term had before the step. A reset is `Set(0)`.
    Set(Linear),
}

impl Update {
    /// The update `counter' == value`.
    pub fn to(counter: CounterId, value: Linear) -> Update {
        if value.terms() == [(Var::State(Counter(counter)), 1)] {
            Update::Add(value.constant())
        } else {
            Update::Set(value)
        }
    }
}
