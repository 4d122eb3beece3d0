//! Rewrites the guards that ask whether all processes are in a middle phase, so that they read counters.
//!
//! The number of processes outside that phase falls and then rises, so schemas do not cover a guard that reads it. But
//! it is 0 just if all have left the early locations and none has entered the late ones, and each of those flips once.

use crate::automaton::ConfigVar::{Counter, Location};
use crate::automaton::{Automaton, Cond, CounterId, Graph, Linear, LocationId, Update, Var};
use crate::logic::Relation;
use crate::lower::names::Names;
use crate::lower::space::sum;
use crate::source::Error;
use indexmap::{IndexMap, IndexSet};
use std::collections::BTreeSet;

type Locations = BTreeSet<usize>;

/// The locations of which the atom says that they are empty, if it says just that.
fn emptied(atom: &Linear) -> Option<Locations> {
    let location = |&(var, factor): &(Var, i64)| match var {
        Var::State(Location(id)) if factor < 0 && atom.constant() == 0 => Some(id.0),
        _ => None,
    };
    atom.terms().iter().map(location).collect()
}

/// `total` is the sum of all locations, which no rule changes.
pub fn count_phases(automaton: &mut Automaton, names: &mut Names, total: &Linear) -> Result<(), Error> {
    let atoms = automaton.rules.iter().flat_map(|rule| rule.guard.atoms());
    let tested: IndexSet<_> = atoms.filter_map(|atom| emptied(atom).or_else(|| emptied(&atom.complement()))).collect();
    let mut tests = IndexMap::new();
    for locations in tested {
        if let Some([early, late]) = split(automaton, &locations) {
            let count = |locations: &Locations| sum(&Vec::from_iter(locations.iter().copied()));
            let has_left = |from, to| early.contains(&from) && !early.contains(&to);
            let past_early = add_counter(automaton, names, "past", &total.minus(&count(&early))?, &has_left)?;
            let has_entered = |from, to| !late.contains(&from) && late.contains(&to);
            let in_late = add_counter(automaton, names, "late", &count(&late), &has_entered)?;
            tests.insert(locations, Cond::all([past_early.minus(total)?, in_late.negated()].map(Cond::atom)));
        }
    }
    let rewritten = |atom: &Linear| {
        let test = |atom: &Linear| tests.get(&emptied(atom)?).cloned();
        test(atom).or_else(|| Some(test(&atom.complement())?.negated())).unwrap_or_else(|| Cond::Atom(atom.clone()))
    };
    automaton.rules.iter_mut().filter(|_| !tests.is_empty()).for_each(|rule| rule.guard = rule.guard.map(rewritten));
    Ok(())
}

/// The locations as early ones, which no process enters from elsewhere, and late ones, which none leaves.
fn split(automaton: &Automaton, locations: &Locations) -> Option<[Locations; 2]> {
    let graph = Graph::new(automaton, automaton.rule_ids().collect::<Vec<_>>());
    let outside = (0..automaton.symbols.state.locations.len()).filter(|at| !locations.contains(at));
    let is_late = graph.reachable(outside.map(LocationId));
    let (late, early): (Locations, Locations) = locations.iter().partition(|&&at| is_late[at]);
    let leaves_late = automaton.rules.iter().any(|rule| late.contains(&rule.from.0) && !late.contains(&rule.to.0));
    (!leaves_late).then_some([early, late])
}

/// A counter that starts at `first`, and rises with each rule whose two locations pass the test.
fn add_counter(
    automaton: &mut Automaton,
    names: &mut Names,
    phase: &str,
    first: &Linear,
    is_counted: &dyn Fn(usize, usize) -> bool,
) -> Result<Linear, Error> {
    let id = CounterId(automaton.symbols.state.counters.len());
    let (term, name) = (Linear::from(Var::State(Counter(id))), names.fresh("n", phase));
    automaton.phrases.iter_mut().for_each(|phrases| phrases.counters.push(name.clone()));
    automaton.symbols.state.counters.push(name);
    automaton.inits.push(Cond::compare(&term, Relation::Eq, first)?);
    let counted = automaton.rules.iter_mut().filter(|rule| is_counted(rule.from.0, rule.to.0));
    counted.for_each(|rule| rule.updates.push((id, Update::Add(1))));
    Ok(term)
}
