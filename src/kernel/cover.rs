//! Drops the rules that only narrow a process's options, in a way that a safety property cannot see.
//!
//! Location A *covers* B if the goal counts them alike, and for each rule from B there is one from A
//! to the same place, with the same updates and a guard that is no stronger. A process in A can then
//! do whatever one in B can. So it may as well stay in A instead of stepping to B without an update,
//! and step to A instead of B where both steps are open to it. Covering is transitive, so by
//! induction every run has a twin in which each process is in the same or a covering location, with
//! the same counters and the same value of every atom of the goal.

use super::goal::Case;
use super::group::{Group, Guards, weights};
use crate::automaton::{Automaton, LocationId};
use rustc_hash::FxHashMap;

pub fn drop_rules(automaton: &Automaton, case: &Case, groups: &mut Vec<Group>) {
    let weights = weights(automaton, case.cuts.iter().flat_map(|cut| [&cut.now, &cut.invariant]));
    let guards = Guards::new(groups);
    let mut exits: Vec<Vec<(LocationId, usize)>> = vec![Vec::new(); weights.len()];
    for (index, group) in groups.iter().enumerate() {
        group.rules.iter().map(|&id| automaton.rule(id)).for_each(|rule| exits[rule.from.0].push((rule.to, index)));
    }
    exits.iter_mut().for_each(|exits| exits.sort_unstable());

    let mut known = FxHashMap::default();
    let mut covers = |a: LocationId, b: LocationId| {
        let matched = |&(to, group): &(LocationId, usize)| {
            let from_a = &exits[a.0][exits[a.0].partition_point(|&(other, _)| other < to)..];
            from_a.iter().take_while(|&&(other, _)| other == to).any(|&(_, other)| guards.can_replace(other, group))
        };
        a == b || *known.entry((a, b)).or_insert_with(|| weights[a.0] == weights[b.0] && exits[b.0].iter().all(matched))
    };

    // A rule is dropped only for one that is still there, so each has a stand-in that stays.
    let mut kept = exits.clone();
    for (from, kept) in kept.iter_mut().enumerate() {
        kept.retain(|&(to, group)| !(groups[group].like.updates.is_empty() && covers(LocationId(from), to)));
        for index in (0..kept.len().min(MAX_EXITS)).rev() {
            let (to, group) = kept[index];
            let better = |&(other_to, other): &(LocationId, usize)| {
                (other_to, other) != (to, group) && guards.can_replace(other, group) && covers(other_to, to)
            };
            if kept.iter().take(MAX_EXITS).any(better) {
                kept.remove(index);
            }
        }
    }
    for (index, group) in groups.iter_mut().enumerate() {
        group
            .rules
            .retain(|&id| kept[automaton.rule(id).from.0].binary_search(&(automaton.rule(id).to, index)).is_ok());
    }
    groups.retain(|group| !group.rules.is_empty());
}

/// How many of a location's rules are compared with each other, which takes quadratic time.
const MAX_EXITS: usize = 500;
