//! A segment of a run as a flow: how often each rule fires, in no particular order.

use super::frame::{Frame, Point};
use super::group::Group;
use super::slice::Slice;
use crate::automaton::ConfigVar::{Counter, Location};
use crate::automaton::{Cond, Linear, LocationId, Rule, RuleId, Var, abridged};
use crate::smt::{Prop, Sum, Sym};
use rustc_hash::{FxHashMap, FxHashSet};

/// What is known of the steps of a segment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Any number of steps.
    Relaxed,
    /// Exactly one step.
    Step,
    /// Steps whose guards hold throughout.
    Exact,
    /// A part of the loop of an infinite run.
    Loop,
}

pub struct Segment<'a> {
    pub kind: Kind,
    pub start: Point,
    pub end: Point,
    /// Holds at every configuration of the segment.
    pub invariant: &'a Cond,
    /// How often each rule fires.
    pub fired: Vec<(RuleId, Sym)>,
    /// A rule of each group that may fire, and how often the group does.
    pub groups: Vec<(&'a Rule, Sum)>,
}

impl<'a> Segment<'a> {
    /// Declares a segment from `start` over the rules that `allow` accepts, and its end. The guards
    /// are left to the caller.
    pub fn declare(
        frame: &mut Frame<'a>,
        slice: &Slice<'a>,
        (kind, start, label): (Kind, &Point, String),
        invariant: &'a Cond,
        allow: impl Fn(&Rule) -> bool,
    ) -> Segment<'a> {
        let automaton = slice.automaton;
        let symbols = &automaton.symbols;
        let query = &mut frame.query;
        // A rule that enters a location which the invariant empties would break the invariant.
        let empty: FxHashSet<Var> = invariant.forced_zero().collect();
        let may_fire = |rule: &Rule| allow(rule) && !empty.contains(&Var::State(Location(rule.to)));
        let (mut fired, mut groups) = (Vec::new(), Vec::new());
        let mut changes = vec![Sum::default(); symbols.state.locations.len() + symbols.state.counters.len()];
        for (index, Group { like, rules }) in slice.groups.iter().enumerate() {
            let mut total = Sum::default();
            for (id, rule) in rules.iter().map(|&id| (id, automaton.rule(id))).filter(|(_, rule)| may_fire(rule)) {
                let (from, to) = (rule.from.0, rule.to.0);
                let count = query.natural(|| {
                    format!("{}->{}.{}@{label}", symbols.state.locations[from], symbols.state.locations[to], id.0)
                });
                fired.push((id, count));
                total.terms.push((count, 1));
                if from != to {
                    changes[from].terms.push((count, -1));
                    changes[to].terms.push((count, 1));
                }
            }
            if !total.terms.is_empty() {
                let total = query.define(total, || format!("group.{index}@{label}"));
                for &(counter, _) in &like.updates {
                    let change = &mut changes[symbols.state.locations.len() + counter.0];
                    *change =
                        std::mem::take(change).plus(like.change(Var::State(Counter(counter))).into(), total.clone());
                }
                groups.push((*like, total));
            }
        }

        query.comment(|| {
            format!("Configuration {label} is configuration {} plus the effects of those rules.", start.label)
        });
        let mut end = Point { label, ..start.clone() };
        let names = symbols.state.locations.iter().chain(&symbols.state.counters);
        for ((sym, change), name) in end.locations.iter_mut().chain(&mut end.counters).zip(changes).zip(names) {
            if !change.terms.is_empty() {
                let after = query.natural(|| format!("{name}@{}", end.label));
                query.require(Sum::from(after).equals(Sum::from_iter(sym.replace(after)).plus(1, change)));
            }
        }
        let segment = Segment { kind, start: start.clone(), end, invariant, fired, groups };
        segment.connect(frame, slice);
        frame.require(invariant, &segment.end);
        segment
    }

    /// Flow alone lets a cycle turn with nobody on it. The source of a rule that fires was occupied
    /// at the start, or entered from a location that was occupied earlier; ranks order those moments.
    /// Outside the loop an empty cycle matters only if it has updates.
    fn connect(&self, frame: &mut Frame<'a>, slice: &Slice<'a>) {
        let automaton = slice.automaton;
        let rules = || self.fired.iter().map(|&(id, count)| (automaton.rule(id), count));
        let matters = |rule: &Rule| slice.on_cycle(rule) && (self.kind == Kind::Loop || !rule.updates.is_empty());
        let components: FxHashSet<_> =
            rules().filter(|(rule, _)| matters(rule)).map(|(rule, _)| slice.component[rule.from.0]).collect();
        if components.is_empty() {
            return;
        }
        frame.query.comment(|| "A rule on a cycle fires only where a process has been.".into());
        let count = automaton.symbols.state.locations.len();
        let (mut leaving, mut entering) = (vec![Sum::default(); count], vec![Vec::new(); count]);
        let mut ranks = FxHashMap::default();
        for (rule, count) in rules().filter(|(rule, _)| components.contains(&slice.component[rule.to.0])) {
            let mut rank = |id: LocationId| {
                let name = || format!("{}.rank@{}", automaton.symbols.state.locations[id.0], self.end.label);
                Sum::from(*ranks.entry(id).or_insert_with(|| frame.query.integer(name)))
            };
            if slice.on_cycle(rule) {
                leaving[rule.from.0].terms.push((count, 1));
            }
            if rule.from != rule.to {
                let earlier = if slice.on_cycle(rule) { rank(rule.from).below(rank(rule.to)) } else { true.into() };
                entering[rule.to.0].push(Prop::all([Sum::from(count).at_least(1), earlier]));
            }
        }
        for (index, (leaving, entering)) in leaving.into_iter().zip(entering).enumerate() {
            let occupied = self.start.sum(Var::State(Location(LocationId(index)))).at_least(1);
            frame.query.require(leaving.at_least(1).implies(Prop::any([occupied].into_iter().chain(entering))));
        }
    }

    /// Requires the guard of each group that fires, as `read` gives it.
    pub fn guards(&self, frame: &mut Frame<'a>, read: impl Fn(&Frame, &Rule) -> Prop) {
        for (rule, total) in self.groups.iter().filter(|(rule, _)| rule.guard != Cond::TRUE) {
            frame.query.comment(|| format!("The guard {}", abridged(&frame.automaton.symbols.show_cond(&rule.guard))));
            let guard = read(frame, rule);
            frame.query.require(total.clone().at_least(1).implies(guard));
        }
    }

    /// The atom at the end of the segment, less one firing of `rule`.
    pub fn before_last(&self, frame: &Frame, term: &Linear, rule: &Rule) -> Prop {
        frame.value(term, &self.end).plus(-rule.slope(term), 1).at_least(0)
    }

    /// What the firings that move `term` in the direction of `sign` add to it.
    pub fn movement(&self, frame: &Frame, term: &Linear, sign: i128) -> Sum {
        let slopes = self.fired.iter().map(|&(id, count)| (count, frame.automaton.rule(id).slope(term)));
        Sum { terms: slopes.filter(|(_, slope)| slope.signum() == sign).collect(), constant: 0 }
    }

    pub fn total(&self) -> Sum {
        self.fired.iter().map(|&(_, count)| count).collect()
    }
}
