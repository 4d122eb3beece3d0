//! Configurations, and runs through them.

use crate::automaton::vars::{RuleId, Symbols};

/// The number of processes in each location, and the value of each counter.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Config {
    pub locations: Vec<i64>,
    pub counters: Vec<i64>,
}

impl Config {
    /// The locations and then the counters, each with its value.
    pub fn named(&self, symbols: &Symbols) -> impl Iterator<Item = (String, i64)> {
        let names = symbols.state.locations.iter().chain(&symbols.state.counters).cloned();
        names.zip(self.locations.iter().chain(&self.counters).copied())
    }
}

/// One rule, fired `times` times in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub rule: RuleId,
    pub times: i64,
}

/// A run of an automaton, finite or a lasso.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub params: Vec<i64>,
    pub initial: Config,
    pub steps: Vec<Step>,
    /// For an infinite run, the first step of the part that repeats. It is the number of steps if
    /// the run halts for ever.
    pub loop_start: Option<usize>,
}

impl Run {
    /// A run of `prefix` and then, if it is infinite, `cycle` for ever, with repeats of a rule joined.
    pub fn new(params: Vec<i64>, initial: Config, prefix: &[Step], cycle: Option<&[Step]>) -> Run {
        let joined = |steps: &[Step]| -> Vec<Step> {
            let runs = steps.chunk_by(|a, b| a.rule == b.rule);
            runs.map(|same| Step { rule: same[0].rule, times: same.iter().map(|step| step.times).sum() }).collect()
        };
        let mut steps = joined(prefix);
        let loop_start = cycle.map(|_| steps.len());
        steps.extend(cycle.map(joined).unwrap_or_default());
        Run { params, initial, steps, loop_start }
    }

    /// Whether the run stops for ever after its last step.
    pub fn halts(&self) -> bool {
        self.loop_start == Some(self.steps.len())
    }
}
