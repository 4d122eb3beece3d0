//! Which atoms can flip: an induction over the moments at which guards open.
//!
//! Call a rising atom of a guard *shut* if it is not in a given set. In a run that makes a shut atom
//! true, there is a first configuration at which one is, and all steps before it did without them. If no
//! run that goes on to the last cut has such a configuration, all shut atoms stay false in those runs.

use super::encode::Encoding;
use super::flow::Kind;
use super::frame::Point;
use super::slice::{AtomIndex, Slice, Trend};
use crate::automaton::{Cond, Linear, Rule};
use crate::smt::{Prop, Query};
use std::collections::BTreeSet;

/// The rising atoms of the guards that are not among the `open` ones.
pub fn shut(slice: &Slice, open: &[AtomIndex]) -> BTreeSet<AtomIndex> {
    let terms = slice.groups.iter().flat_map(|group| group.like.guard.atoms());
    terms.filter_map(|term| rising(slice, term)).filter(|atom| !open.contains(atom)).collect()
}

fn rising(slice: &Slice, term: &Linear) -> Option<AtomIndex> {
    slice.atom_of(term).filter(|_| slice.trend(term) == Trend::Rising)
}

/// A guard has no negations, so while the shut atoms are false it can hold only if this does.
fn can_do_without(slice: &Slice, shut: &BTreeSet<AtomIndex>, rule: &Rule) -> bool {
    rule.guard.decide(&|term| rising(slice, term).is_none_or(|atom| !shut.contains(&atom)))
}

/// The runs of a finite case in which a shut atom becomes true, and the first configuration at which one is.
/// The cuts between the first and the last are left out, since they may fall on either side of it.
pub fn first_flip<'a, 's>(slice: &'s Slice<'a>, shut: &BTreeSet<AtomIndex>, query: Query) -> (Encoding<'a, 's>, Point) {
    let (mut encoding, anything) = (Encoding::start(slice, query), const { &Cond::TRUE });
    let prefix = encoding.segment(Kind::Relaxed, anything, |rule| can_do_without(slice, shut, rule));
    let moment = prefix.end.clone();
    encoding.relax(prefix, &|term| rising(slice, term).is_some_and(|atom| shut.contains(&atom)));
    encoding.frame.query.comment(|| "Here an atom is true that no step so far has relied on.".into());
    let flips = Prop::any(shut.iter().map(|&atom| encoding.frame.atom(&slice.atoms[atom], &moment)));
    encoding.frame.query.require(flips);
    let rest = encoding.segment(Kind::Relaxed, anything, |_| true);
    encoding.relax(rest, &|_| false);
    encoding.cut(slice.case.cuts.len() - 1);
    (encoding, moment)
}

/// The slice for the runs in which the shut atoms stay false.
pub fn without<'a>(slice: &Slice<'a>, shut: &BTreeSet<AtomIndex>) -> Slice<'a> {
    let rest = slice.restricted(|id| can_do_without(slice, shut, slice.automaton.rule(id)));
    Slice { stay_false: shut.iter().copied().collect(), ..rest }
}
