//! Rules in groups that have the same guard and the same updates.

use crate::automaton::ConfigVar::Location;
use crate::automaton::{Automaton, Cond, Rule, RuleId, Var};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

/// Rules with the same guard and the same updates.
#[derive(Clone)]
pub struct Group<'a> {
    /// Any of them, for its guard and updates.
    pub like: &'a Rule,
    pub rules: Vec<RuleId>,
}

/// Groups the rules, and drops each that repeats another.
pub fn group<'a>(automaton: &'a Automaton, rules: &[RuleId], merge: bool) -> Vec<Group<'a>> {
    let mut groups: IndexMap<_, Group, FxBuildHasher> = IndexMap::default();
    let mut seen = FxHashSet::default();
    for &id in rules {
        let rule = automaton.rule(id);
        let entry = groups.entry((&rule.guard, &rule.updates, (!merge).then_some(id)));
        if seen.insert((entry.index(), rule.from, rule.to)) {
            entry.or_insert(Group { like: rule, rules: Vec::new() }).rules.push(id);
        }
    }
    groups.into_values().collect()
}

/// The groups' guards and updates, numbered so that they are quick to compare.
pub struct Guards {
    conjuncts: Vec<Vec<usize>>,
    updates: Vec<usize>,
}

impl Guards {
    pub fn new(groups: &[Group]) -> Guards {
        let (mut parts, mut updates) =
            (IndexSet::<_, FxBuildHasher>::default(), IndexSet::<_, FxBuildHasher>::default());
        let conjuncts = groups
            .iter()
            .map(|group| group.like.guard.conjuncts().iter().map(|part| parts.insert_full(part).0).collect());
        Guards {
            conjuncts: conjuncts.collect(),
            updates: groups.iter().map(|group| updates.insert_full(&group.like.updates).0).collect(),
        }
    }

    /// Whether the guard of one group has all the conjuncts of another's.
    pub fn implies(&self, stronger: usize, weaker: usize) -> bool {
        self.conjuncts[weaker].iter().all(|part| self.conjuncts[stronger].contains(part))
    }

    /// Whether a group has the updates of `original`, and its guard holds whenever that one's does.
    pub fn can_replace(&self, group: usize, original: usize) -> bool {
        self.updates[group] == self.updates[original] && self.implies(original, group)
    }
}

/// For each location, its coefficient in each atom of `conds` that has it.
pub fn weights<'a>(automaton: &Automaton, conds: impl Iterator<Item = &'a Cond>) -> Vec<Vec<(usize, i64)>> {
    let mut weights = vec![Vec::new(); automaton.symbols.state.locations.len()];
    for (index, term) in conds.flat_map(Cond::atoms).enumerate() {
        for &(var, c) in term.terms() {
            if let Var::State(Location(id)) = var {
                weights[id.0].push((index, c));
            }
        }
    }
    weights
}
