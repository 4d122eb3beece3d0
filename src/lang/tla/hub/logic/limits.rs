//! Repeats inside a count what a guard says of all the messages that are counted.
//!
//! "A quorum has promised, and no promise reports a vote after `c`" then has "a quorum has promised with no vote after
//! `c`" in it. That only gets truer as more is sent, so it is still known once rounds are merged.

use super::subsets::{if_member, renamed};
use super::term::{Atom, Predicate, Sort};
use super::types::{Formula, Node};
use std::collections::BTreeSet;

/// How many conjunctions of a guard may be rewritten, counting those that a split makes.
const MAX_CASES: usize = 24;

/// The most nodes of a guard that is rewritten.
const MAX_SIZE: usize = 300;

fn is_row(atom: &Atom) -> bool {
    matches!(atom.predicate, Predicate::Has(_))
}

/// The relations of which a row helps to make the formula true, or else to make it false.
fn relations(formula: &Formula, helping: bool) -> BTreeSet<usize> {
    let rows = formula.atoms().into_iter().filter(|(atom, helps)| is_row(atom) && *helps == helping);
    rows.filter_map(|(atom, _)| atom.relation()).collect()
}

/// A formula with the same truth. One about a set is left as it is, since to get rid of that does the same.
pub fn with_limits_counted(guard: &Formula) -> Formula {
    let is_left = guard.size() > MAX_SIZE || guard.has_atom(|atom| atom.set().is_some());
    if is_left { guard.clone() } else { limited(guard, &mut MAX_CASES.clone()) }
}

/// Whether it says something plain of the rows of all senders, in some of these relations.
fn is_limit(formula: &Formula, counted: &BTreeSet<usize>) -> bool {
    let mut is_plain = matches!(formula.node(), Node::Forall(..)) && !formula.has_doubt();
    let mut is_of_all = false;
    formula.walk(&mut |part, _| {
        is_plain &= !matches!(part.node(), Node::Natural(_));
        is_of_all |= matches!(part.node(), Node::Forall(var, _) if var.sort == Sort::Process);
    });
    is_plain && is_of_all && relations(formula, true).is_empty() && !relations(formula, false).is_disjoint(counted)
}

/// The parts of a conjunction, a disjunction or an existential formula.
fn open_parts(formula: &Formula) -> Vec<(&Formula, bool)> {
    let is_open = matches!(formula.node(), Node::All(_) | Node::Any(_) | Node::Exists(..));
    if is_open { formula.node().parts() } else { Vec::new() }
}

fn has_limit(formula: &Formula, counted: &BTreeSet<usize>) -> bool {
    is_limit(formula, counted) || open_parts(formula).iter().any(|(part, _)| has_limit(part, counted))
}

/// The relations that its counts are of.
fn counted(formula: &Formula) -> BTreeSet<usize> {
    match formula.node() {
        Node::Natural(_) => relations(formula, true),
        _ => open_parts(formula).into_iter().flat_map(|(part, _)| counted(part)).collect(),
    }
}

fn limited(guard: &Formula, cases: &mut usize) -> Formula {
    let counted = counted(guard);
    let has_limit = |part: &Formula| has_limit(part, &counted);
    if *cases == 0 || !has_limit(guard) {
        return guard.clone();
    } else if !matches!(guard.node(), Node::All(_)) {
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
    // No quantifier of a copy hides a name that the limits read.
    let mut image = |part: &Formula| {
        renamed(part).map(&mut |part, _| match part.node() {
            Node::Natural(_) => Some(part.map_atoms(&mut passing)),
            _ => open_parts(part).is_empty().then(|| part.clone()),
        })
    };
    let has_count = |part: &Formula| !self::counted(part).is_empty();
    Formula::all(guard.conjuncts().iter().map(|part| if has_count(part) { image(part) } else { part.clone() }))
}
