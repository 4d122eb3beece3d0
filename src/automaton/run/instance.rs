//! An automaton at fixed parameters: evaluate conditions and fire rules.

use super::config::{Config, Step};
use crate::automaton::model::{Automaton, Rule, Update};
use crate::automaton::vars::ConfigVar::{Counter, Location};
use crate::automaton::vars::{Cond, Linear, Var};

pub struct Instance<'a> {
    pub automaton: &'a Automaton,
    pub params: Vec<i64>,
    derived: Vec<i64>,
}

impl<'a> Instance<'a> {
    /// `None` unless the parameters are natural numbers that satisfy the assumptions.
    pub fn new(automaton: &'a Automaton, params: &[i64]) -> Option<Self> {
        let symbols = &automaton.symbols;
        if params.len() != symbols.params.len() || params.iter().any(|&n| n < 0) || !symbols.unknowns.is_empty() {
            return None;
        }
        let instance = Instance { automaton, params: params.to_vec(), derived: symbols.derived_values(params, &[])? };
        automaton.assumptions.iter().all(|cond| instance.holds(cond, &Config::default())).then_some(instance)
    }

    pub fn value(&self, var: Var, config: &Config) -> i64 {
        match var {
            Var::State(Location(id)) => config.locations[id.0],
            Var::State(Counter(id)) => config.counters[id.0],
            Var::Param(id) => self.params[id.0],
            Var::Derived(id) => self.derived[id.0],
            Var::Unknown(_) => unreachable!("an instance has no unknowns"),
        }
    }

    pub fn eval(&self, term: &Linear, config: &Config) -> i128 {
        term.eval(|var| self.value(var, config))
    }

    pub fn holds(&self, cond: &Cond, config: &Config) -> bool {
        cond.holds(|var| self.value(var, config))
    }

    /// The configuration after `times` firings, with the guard not looked at. `None` if a number
    /// would be negative or too large. A rule that sets a counter must be fired once at a time.
    pub fn apply(&self, rule: &Rule, times: i64, config: &Config) -> Option<Config> {
        let mut next = config.clone();
        if config.locations[rule.from.0] < if rule.from == rule.to { 1 } else { times } {
            return None;
        } else if rule.from != rule.to {
            next.locations[rule.from.0] -= times;
            next.locations[rule.to.0] = next.locations[rule.to.0].checked_add(times)?;
        }
        for (counter, value) in self.new_values(rule, times, config) {
            next.counters[counter] = i64::try_from(value).ok().filter(|&value| value >= 0)?;
        }
        Some(next)
    }

    /// Each counter that the rule updates, with its value after so many firings.
    fn new_values(&self, rule: &Rule, times: i64, config: &Config) -> impl Iterator<Item = (usize, i128)> {
        rule.updates.iter().map(move |(counter, update)| match update {
            Update::Add(amount) => {
                (counter.0, i128::from(config.counters[counter.0]) + i128::from(*amount) * i128::from(times))
            }
            Update::Set(term) => (counter.0, self.eval(term, config)),
        })
    }

    pub fn is_enabled(&self, rule: &Rule, config: &Config) -> bool {
        config.locations[rule.from.0] > 0
            && self.holds(&rule.guard, config)
            && self.new_values(rule, 1, config).all(|(_, value)| value >= 0)
    }

    /// Fires the rule once, if it is enabled and no number grows too large.
    pub fn fire(&self, rule: &Rule, config: &Config) -> Option<Config> {
        if self.is_enabled(rule, config) { self.apply(rule, 1, config) } else { None }
    }

    /// The most firings, up to `most`, such that each starts where every atom is as it is in `config`.
    pub fn stretch<'t>(&self, rule: &Rule, most: i64, atoms: impl Iterator<Item = &'t Linear>, config: &Config) -> i64 {
        if most == 1 || rule.sets() {
            return 1;
        }
        let until_flip = |term| match (rule.slope(term), self.eval(term, config)) {
            (slope, value) if value >= 0 && slope < 0 => Some(value / -slope + 1),
            (slope, value) if value < 0 && slope > 0 => Some((-value - 1) / slope + 1),
            _ => None,
        };
        atoms.filter_map(until_flip).min().and_then(|n| i64::try_from(n).ok()).map_or(most, |n| n.min(most))
    }

    /// The configuration after a step of a replayed run.
    pub fn after(&self, step: Step, config: &Config) -> Option<Config> {
        let rule = self.automaton.rule(step.rule);
        if rule.sets() {
            (0..step.times).try_fold(config.clone(), |config, _| self.apply(rule, 1, &config))
        } else {
            self.apply(rule, step.times, config)
        }
    }
}
