//! Drops each rule that two other rules can stand in for. Generated automata have a rule for every
//! combination of messages that a process can receive at once, and most go this way.

use super::goal::Case;
use super::group::{Group, Guards, weights};
use crate::automaton::{Automaton, Cond, LocationId};
use rustc_hash::FxHashMap;

/// A rule from A to C is dropped if a rule without updates leads from A to some B, one with its
/// updates leads from B to C, and its guard implies both of theirs. A run can take that detour, and
/// passes one more configuration, which no invariant tells from the one before.
///
/// A, B and C lie in three components, in that order. So a detour's rules span fewer components
/// than the rule that it replaces, and replacing comes to an end; and no rule of a loop is dropped.
pub fn drop_rules(automaton: &Automaton, case: &Case, component: &[usize], groups: &mut Vec<Group>) {
    // The invariant of the last cut binds no step before it.
    let invariant = case.cuts.iter().rev().nth(1).map_or(const { &Cond::TRUE }, |cut| &cut.invariant);
    let (weights, guards) = (weights(automaton, [invariant].into_iter()), Guards::new(groups));
    let mut silent = vec![Vec::new(); component.len()];
    let mut between: FxHashMap<(LocationId, LocationId), Vec<usize>> = FxHashMap::default();
    for (index, group) in groups.iter().enumerate() {
        for rule in group
            .rules
            .iter()
            .map(|&id| automaton.rule(id))
            .filter(|rule| component[rule.from.0] < component[rule.to.0])
        {
            between.entry((rule.from, rule.to)).or_default().push(index);
            if rule.updates.is_empty() && weights[rule.from.0] == weights[rule.to.0] {
                silent[rule.from.0].push((rule.to, index));
            }
        }
    }

    for (index, group) in groups.iter_mut().enumerate() {
        let completes = |&second: &usize| guards.can_replace(second, index);
        group.rules.retain(|&id| {
            let rule = automaton.rule(id);
            !silent[rule.from.0].iter().any(|&(via, first)| {
                guards.implies(index, first)
                    && between.get(&(via, rule.to)).is_some_and(|seconds| seconds.iter().any(completes))
            })
        });
    }
    groups.retain(|group| !group.rules.is_empty());
}
