//! Repeats inside a count what a guard says of all the messages that are counted.
//!
//! "A quorum has promised, and no promise reports a vote after `c`" then has "a quorum has promised with no vote after
//! `c`" in it. That only gets truer as more is sent, so it is still known once rounds are merged.

use super::subsets::{if_member, renamed};
use super::term::{Atom, Predicate};
use super::types::{Formula, Node};
use std::collections::BTreeSet;

/// How many conjunctions of a guard may be rewritten, counting those that a split makes.
const MAX_CASES: usize = 24;

fn is_row(atom: &Atom) -> bool {
    matches!(atom.predicate, Predicate::Has(_))
}

/// The relations of which a row helps to make the formula true, or else to make it false.
fn relations(formula: &Formula, helping: bool) -> BTreeSet<usize> {
    let rows = formula.atoms().into_iter().filter(|(atom, helps)| is_row(atom) && *helps == helping);
    rows.filter_map(|(atom, _)| atom.relation()).collect()
}

/// A formula with the same truth.
pub fn with_limits_counted(guard: &Formula) -> Formula {
    limited(guard, &mut MAX_CASES.clone())
}

/// Whether it says something plain of all rows of some of these relations.
fn is_limit(formula: &Formula, counted: &BTreeSet<usize>) -> bool {
    let mut is_plain = matches!(formula.node(), Node::Forall(..)) && !formula.has_doubt();
    formula.walk(&mut |part, _| is_plain &= !matches!(part.node(), Node::Natural(_)));
    is_plain && relations(formula, true).is_empty() && !relations(formula, false).is_disjoint(counted)
}

/// The parts of a conjunction, a disjunction or an existential formula.
fn open_parts(formula: &Formula) -> Vec<(&Formula, bool)> {
    let is_open = matches!(formula.node(), Node::All(_) | Node::Any(_) | Node::Exists(..));
    if is_open { formula.node().parts() } else { Vec::new() }
}

fn has_limit(formula: &Formula, counted: &BTreeSet<usize>) -> bool {
    is_limit(formula, counted) || open_parts(formula).iter().any(|(part, _)| has_limit(part, counted))
}

fn limited(guard: &Formula, cases: &mut usize) -> Formula {
    let is_count = |part: &&Formula| matches!(part.node(), Node::Natural(_));
    let counted = BTreeSet::from_iter(guard.conjuncts().iter().filter(is_count).flat_map(|it| relations(it, true)));
    let has_limit = |part: &Formula| has_limit(part, &counted);
    if open_parts(guard).is_empty() || *cases == 0 {
        return guard.clone();
    } else if counted.is_empty() || !has_limit(guard) {
        return guard.with_parts(&mut |part, _| limited(part, cases));
    }
    *cases -= 1;
    if let Some((name, body)) = guard.open_at(|_, inner| has_limit(inner)) {
        return Formula::exists(name, limited(&body, cases));
    } else if let Some(split) = guard.split_at(|part| part.disjuncts().len() <= *cases && has_limit(part)) {
        return Formula::any(Vec::from_iter(split.iter().map(|case| limited(case, cases))));
    }
    let limits = Formula::all(guard.conjuncts().iter().filter(|part| is_limit(part, &counted)).cloned());
    let mut passing = |atom: &Atom, helps: bool| {
        let own = || Formula::atom(atom.predicate.clone(), atom.args.clone());
        (helps && is_row(atom)).then(|| own() & if_member(&renamed(&limits), atom, &is_row))
    };
    let image = |part: &Formula| match is_count(&part) && !limits.is(true) {
        true => renamed(part).map_atoms(&mut passing),
        false => part.clone(),
    };
    Formula::all(guard.conjuncts().iter().map(image))
}
