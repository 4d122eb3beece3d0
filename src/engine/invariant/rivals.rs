//! Finds counters that are raised only once, or of which only one is, such as those of the proposals for one round.
//!
//! Flow reads the guard "no proposal yet" at the start of a segment, and so lets any number be made.

use crate::automaton::ConfigVar::Counter;
use crate::automaton::{Linear, Update, Var};
use crate::kernel::slice::Slice;
use std::collections::{BTreeMap, BTreeSet};

/// That a counter is at most 1, if it is its own rival. For each two other rivals, that one of them is 0.
pub fn clauses(slice: &Slice) -> Vec<Vec<Linear>> {
    // For each counter, those that are 0 before each step that raises it. All but itself stay 0 in that step.
    let mut silent: BTreeMap<Var, BTreeSet<Var>> = BTreeMap::new();
    for rule in &slice.automaton.rules {
        let raised = || rule.updates.iter().map(|(counter, update)| (Var::State(Counter(*counter)), update));
        for (counter, update) in raised().filter(|(counter, _)| slice.starts_zero.contains(counter)) {
            let is_rival = |&var: &Var| match var == counter {
                true => *update == Update::Add(1),
                false => raised().all(|(it, _)| it != var),
            };
            let zeros: BTreeSet<Var> = rule.guard.forced_zero().filter(is_rival).collect();
            silent.entry(counter).or_insert_with(|| zeros.clone()).retain(|var| zeros.contains(var));
        }
    }
    let at_most = |most: i64, counter: Var| Linear::from(counter).negated().with_constant(most);
    let pairs = silent.iter().flat_map(|(&own, others)| others.range(..=own).map(move |&other| [other, own]));
    pairs
        .filter(|[other, own]| silent.get(other).is_some_and(|others| others.contains(own)))
        .map(|[other, own]| if other == own { vec![at_most(1, own)] } else { vec![at_most(0, other), at_most(0, own)] })
        .collect()
}
