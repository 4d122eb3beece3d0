//! Merges the locations that nothing tells apart.

use crate::automaton::ConfigVar::Location;
use crate::automaton::{Automaton, Cond, Linear, LocationId, Rule, Var};
use crate::logic::Overflow;
use indexmap::{IndexMap, IndexSet};
use std::collections::BTreeSet;
use std::hash::Hash;

/// How a merged automaton came from the original.
pub struct Merged {
    /// For each location, the original ones that it stands for.
    pub locations: Vec<Vec<usize>>,
    /// For each rule, the original ones that it stands for.
    pub rules: Vec<Vec<usize>>,
}

/// Numbers equal keys equally, in the order in which they first appear.
fn classify<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut seen = IndexSet::new();
    keys.map(|key| seen.insert_full(key).0).collect()
}

/// Replaces the automaton by its quotient under bisimulation. Two locations are merged if they have
/// the same kind and the same weight in every atom, and rules with the same guards and updates lead
/// to merged locations. Then either automaton can copy each run of the other, step by step.
pub fn merge(automaton: &mut Automaton, kinds: &[impl Hash + Eq]) -> Result<Merged, Overflow> {
    let Automaton { inits, rules, properties, .. } = automaton;
    let states = properties.iter().flat_map(|property| property.formula.states());
    let conds = inits.iter().chain(rules.iter().map(|rule| &rule.guard)).chain(states);
    let mut weights = vec![Vec::new(); kinds.len()];
    for (index, atom) in conds.flat_map(Cond::atoms).collect::<IndexSet<_>>().into_iter().enumerate() {
        for &(var, weight) in atom.terms() {
            if let Var::State(Location(id)) = var {
                weights[id.0].push((index, weight));
            }
        }
    }
    let effects = classify(rules.iter().map(|rule| (&rule.guard, &rule.updates)));
    let mut class = classify(kinds.iter().zip(weights));
    loop {
        let mut exits = vec![BTreeSet::new(); kinds.len()];
        for (rule, effect) in rules.iter().zip(&effects) {
            exits[rule.from.0].insert((effect, class[rule.to.0]));
        }
        let finer = classify(class.iter().zip(exits));
        if finer == class {
            break;
        }
        class = finer;
    }

    let mut locations = vec![Vec::new(); class.iter().max().map_or(0, |last| last + 1)];
    class.iter().enumerate().for_each(|(old, &new)| locations[new].push(old));
    let image = |var| {
        let Var::State(Location(LocationId(old))) = var else { return None };
        Some(if locations[class[old]][0] == old {
            Var::State(Location(LocationId(class[old]))).into()
        } else {
            Linear::default()
        })
    };
    let rename = |cond: &Cond| cond.try_map(&mut |atom| atom.substitute(image).map(Cond::atom));
    let mut same = IndexMap::<_, Vec<usize>>::new();
    for (index, (rule, effect)) in rules.iter().zip(&effects).enumerate() {
        same.entry((class[rule.from.0], class[rule.to.0], effect)).or_default().push(index);
    }
    let merged = |(&(from, to, _), old): (&(usize, usize, _), &Vec<usize>)| {
        let rule = rules[old[0]].clone();
        Ok(Rule { from: LocationId(from), to: LocationId(to), guard: rename(&rule.guard)?, ..rule })
    };
    *rules = same.iter().map(merged).collect::<Result<_, Overflow>>()?;
    *inits = inits.iter().map(rename).collect::<Result<_, _>>()?;
    for property in properties {
        property.formula = property.formula.try_map(&mut |cond| rename(cond))?;
    }
    Ok(Merged { locations, rules: same.into_values().collect() })
}
