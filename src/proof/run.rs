//! The file of a counterexample.

use crate::automaton::run::{Config, Run, Step};
use crate::automaton::{Automaton, RuleId};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A run as it is stored: the JSON report's counterexample, less its words.
#[derive(Serialize, Deserialize, PartialEq, Eq)]
#[serde(deny_unknown_fields)]
pub struct StoredRun {
    parameters: BTreeMap<String, i64>,
    initial: BTreeMap<String, i64>,
    steps: Vec<StoredStep>,
    loop_start: Option<usize>,
}

#[derive(Serialize, Deserialize, PartialEq, Eq)]
#[serde(deny_unknown_fields)]
struct StoredStep {
    rule: RuleId,
    from: String,
    to: String,
    times: i64,
}

impl StoredRun {
    /// The run's rules must be the automaton's.
    pub fn new(automaton: &Automaton, run: &Run) -> StoredRun {
        let step = |&Step { rule, times }: &Step| {
            let [from, to] = automaton.ends(rule).map(String::from);
            StoredStep { rule, from, to, times }
        };
        StoredRun {
            parameters: automaton.symbols.named(&run.params).into_iter().collect(),
            initial: run.initial.named(&automaton.symbols).filter(|&(_, n)| n != 0).collect(),
            steps: run.steps.iter().map(step).collect(),
            loop_start: run.loop_start,
        }
    }

    /// `None` if it names something that the automaton does not have.
    pub fn run(&self, automaton: &Automaton) -> Option<Run> {
        let symbols = &automaton.symbols;
        let values = |names: &[String]| names.iter().map(|name| self.initial.get(name).copied().unwrap_or(0)).collect();
        let step =
            |step: &StoredStep| automaton.rules.get(step.rule.0).map(|_| Step { rule: step.rule, times: step.times });
        let run = Run {
            params: symbols.params.iter().map(|name| self.parameters.get(name).copied()).collect::<Option<_>>()?,
            initial: Config { locations: values(&symbols.state.locations), counters: values(&symbols.state.counters) },
            steps: self.steps.iter().map(step).collect::<Option<_>>()?,
            loop_start: self.loop_start,
        };
        (StoredRun::new(automaton, &run) == *self).then_some(run)
    }
}
