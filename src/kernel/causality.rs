//! Flow lets guards justify each other in a circle. Causality orders the flips within a segment.

use super::flow::Segment;
use super::frame::Frame;
use super::slice::{AtomIndex, Slice, Trend};
use crate::automaton::{Cond, Rule, abridged};
use crate::smt::{Prop, Sum, Sym, translate};
use indexmap::{IndexMap, IndexSet};

/// An atom in one segment.
struct Timed {
    at_start: Prop,
    at_end: Prop,
    /// The number of the step that flips it, if one of the segment does.
    stamp: Sym,
}

pub fn require(frame: &mut Frame, slice: &Slice, segment: &Segment) {
    stamps(frame, slice, segment);
    moments(frame, slice, segment);
}

fn stamps(frame: &mut Frame, slice: &Slice, segment: &Segment) {
    let (symbols, label) = (&slice.automaton.symbols, &segment.end.label);
    let read = segment.groups.iter().flat_map(|(rule, _)| rule.guard.atoms()).filter_map(|term| slice.atom_of(term));
    let moves = |&id: &AtomIndex| segment.groups.iter().any(|(rule, _)| rule.slope(&slice.atoms[id]) > 0);
    let mut timed = IndexMap::new();
    for id in read.collect::<IndexSet<_>>().into_iter().filter(moves) {
        let atom = &slice.atoms[id];
        let text = || abridged(&symbols.show_cond(&Cond::Atom(atom.clone())));
        frame.query.comment(|| {
            format!("Atom {id} is {}. flip.{id}@{label} is when it turns true in segment {label}.", text())
        });
        let (at_start, at_end) = (frame.atom(atom, &segment.start), frame.atom(atom, &segment.end));
        let at_start = frame.query.name(at_start, || format!("atom.{id}.before@{label}"));
        let at_end = frame.query.name(at_end, || format!("atom.{id}.after@{label}"));
        timed.insert(id, Timed { at_start, at_end, stamp: frame.query.integer(|| format!("flip.{id}@{label}")) });
    }
    for (&id, flip) in &timed {
        let atom = &slice.atoms[id];
        let earlier =
            |a: &Timed, b: &Timed| if a.stamp == b.stamp { false.into() } else { Sum::from(a.stamp).below(b.stamp) };
        frame.query.comment(|| format!("Only rules that can fire before atom {id} flips can flip it, and those that cannot fire after do not overshoot."));
        let start = frame.value(atom, &segment.start);
        let (mut by_flip, mut finished, mut largest) = (start.clone(), start, 0);
        for (index, (rule, total)) in segment.groups.iter().enumerate().filter(|(_, (rule, _))| rule.slope(atom) > 0) {
            // Up to and including the flipping step, a rising atom is true only if it flipped earlier.
            let early = translate(&rule.guard, &|term| match slice
                .atom_of(term)
                .and_then(|id| timed.get(&id))
                .map(|other| (slice.trend(term), other))
            {
                Some((Trend::Rising, other)) => {
                    Prop::any([other.at_start.clone(), Prop::all([other.at_end.clone(), earlier(other, flip)])])
                }
                _ => frame.atom(term, &segment.start),
            });
            // After that step, a falling atom is true only if it falls later, or not at all.
            let late = translate(&rule.guard, &|term| match slice
                .atom_of(term)
                .and_then(|id| timed.get(&id))
                .map(|other| (slice.trend(term), other))
            {
                Some((Trend::Falling, other)) => Prop::any([other.at_end.clone().negated(), earlier(flip, other)]),
                _ => true.into(),
            });
            let slope = rule.slope(atom);
            by_flip =
                by_flip.plus(slope, frame.query.when(early, total.clone(), || format!("early.{id}.{index}@{label}")));
            finished = finished
                .plus(slope, frame.query.when(late.negated(), total.clone(), || format!("done.{id}.{index}@{label}")));
            largest = largest.max(slope);
        }
        let flips = Prop::all([flip.at_start.clone().negated(), flip.at_end.clone()]);
        frame.query.require(flips.implies(Prop::all([by_flip.at_least(0), finished.plus(-largest, 1).below(0)])));
    }
}

/// A guard with rising and falling atoms holds whole at some moment, when part of the segment's
/// updates have been made.
fn moments(frame: &mut Frame, slice: &Slice, segment: &Segment) {
    let label = &segment.end.label;
    let mut updates: IndexMap<_, (&Rule, Sum)> = IndexMap::new();
    let mut guards: IndexMap<&Cond, Sum> = IndexMap::new();
    for (rule, total) in &segment.groups {
        updates.entry(&rule.updates).or_insert((rule, Sum::default())).1.terms.extend(&total.terms);
        if [Trend::Rising, Trend::Falling].iter().all(|&way| rule.guard.atoms().any(|term| slice.trend(term) == way)) {
            guards.entry(&rule.guard).or_default().terms.extend(&total.terms);
        }
    }
    for (index, (guard, fired)) in guards.into_iter().enumerate() {
        frame.query.comment(|| {
            format!("One moment at which all holds of {}", abridged(&frame.automaton.symbols.show_cond(guard)))
        });
        let mut made = Vec::new();
        for (rule, total) in updates.values().filter(|(rule, _)| guard.atoms().any(|term| rule.slope(term) != 0)) {
            let part = frame.query.natural(|| format!("moment.{index}.{}@{label}", made.len()));
            frame.query.require(total.clone().at_least(part));
            made.push((*rule, part));
        }
        let whole = translate(guard, &|term| {
            made.iter()
                .fold(frame.value(term, &segment.start), |sum, (rule, part)| sum.plus(rule.slope(term), *part))
                .at_least(0)
        });
        frame.query.require(fired.at_least(1).implies(whole));
    }
}
