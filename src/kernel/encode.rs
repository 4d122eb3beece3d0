//! The query of a schema. Every run that fits the schema satisfies it, so `unsat` is a proof.

use super::flow::{Kind, Segment};
use super::frame::{Frame, Point};
use super::schema::{Mark, Schema};
use super::slice::{Slice, Trend};
use crate::automaton::ConfigVar::{Counter, Location};
use crate::automaton::{Cond, Linear, Rule, Var, abridged};
use crate::smt::{Prop, Query, Sum, translate};
use indexmap::IndexSet;

/// A run from the initial configuration, as segments of a query.
pub struct Encoding<'a, 's> {
    pub slice: &'s Slice<'a>,
    pub frame: Frame<'a>,
    pub initial: Point,
    pub segments: Vec<Segment<'a>>,
}

impl<'a, 's> Encoding<'a, 's> {
    /// The runs of the schema, by flow alone.
    pub fn of(slice: &'s Slice<'a>, schema: &Schema, query: Query) -> Self {
        let mut this = Encoding::start(slice, query);
        let mut invariant = &slice.case.cuts[0].invariant;
        for mark in &schema.marks {
            let segment = this.segment(Kind::Relaxed, invariant, |_| true);
            this.relax(segment, &|_| false);
            match mark {
                Mark::Cut(index) => invariant = this.cut(*index),
                Mark::Flip(atoms) => {
                    this.flip(&atoms.iter().map(|&id| &slice.atoms[id]).collect::<Vec<_>>(), invariant)
                }
            }
        }
        for atom in schema.steady.iter().map(|&id| &slice.atoms[id]) {
            this.comment_on("This atom does not flip:", &Cond::Atom(atom.clone()));
            let steady = this.frame.atom(atom, this.last()).implies(this.frame.atom(atom, &this.initial));
            this.frame.query.require(steady);
        }
        for atom in slice.stay_false.iter().map(|&id| Cond::Atom(slice.atoms[id].clone())) {
            this.require_here("This atom never flips, as another obligation shows:", &atom.negated());
        }
        this.close_loop();
        this
    }

    /// Only the initial configuration, and the first cut.
    pub fn start(slice: &'s Slice<'a>, query: Query) -> Self {
        let case = slice.case;
        let guards = slice.groups.iter().chain(&slice.idle).map(|group| &group.like.guard);
        let goal = case.cuts.iter().flat_map(|cut| [&cut.now, &cut.invariant]).chain(case.recurring.iter().flatten());
        // A slice that has lost rules keeps their atoms.
        let atoms: Vec<_> = slice.atoms.iter().cloned().map(Cond::Atom).collect();
        let mut frame = Frame::new(slice.automaton, query, guards.chain(goal).chain(&atoms));
        let initial = frame.initial(|var| slice.starts_zero.contains(&var));
        let mut this = Encoding { slice, frame, initial, segments: Vec::new() };
        this.cut(0);
        this
    }

    pub fn last(&self) -> &Point {
        self.segments.last().map_or(&self.initial, |segment| &segment.end)
    }

    fn comment_on(&mut self, words: &str, cond: &Cond) {
        let symbols = &self.slice.automaton.symbols;
        self.frame.query.comment(|| format!("{words} {}", abridged(&symbols.show_cond(cond))));
    }

    fn require_here(&mut self, words: &str, cond: &Cond) {
        if *cond != Cond::TRUE {
            self.comment_on(words, cond);
            let prop = self.frame.holds(cond, self.last());
            self.frame.query.require(prop);
        }
    }

    /// Requires a cut at the last configuration, and gives the invariant from there on.
    pub fn cut(&mut self, index: usize) -> &'a Cond {
        let cuts = &self.slice.case.cuts;
        self.require_here("To break the property, here:", &cuts[index].now);
        if index == 0 || cuts[index].invariant != cuts[index - 1].invariant {
            self.require_here("To break the property, from here on:", &cuts[index].invariant);
        }
        &cuts[index].invariant
    }

    /// A segment that follows the last. The caller adds its guards, and pushes it.
    pub fn segment(&mut self, kind: Kind, invariant: &'a Cond, allow: impl Fn(&Rule) -> bool) -> Segment<'a> {
        let (start, number) = (self.last().clone(), self.segments.len() + 1);
        self.frame.query.comment(|| {
            let what = match kind {
                Kind::Relaxed | Kind::Exact => "any number of steps",
                Kind::Step => "one step",
                Kind::Loop => "a part of the loop",
            };
            format!("Segment {number}: {what}. FROM->TO.i@{number} is how often rule i fires in it.")
        });
        Segment::declare(&mut self.frame, self.slice, (kind, &start, number.to_string()), invariant, allow)
    }

    /// Atoms are monotone. So when a rule fires, a falling atom of its guard was true at the start
    /// already, and a rising one is true at the end even without that firing. Those that
    /// `is_false` accepts are known to be false at every step.
    pub fn relax(&mut self, segment: Segment<'a>, is_false: &impl Fn(&Linear) -> bool) {
        let slice = self.slice;
        segment.guards(&mut self.frame, |frame, rule| {
            translate(&rule.guard, &|term| match slice.trend(term) {
                _ if is_false(term) => false.into(),
                Trend::Rising => segment.before_last(frame, term, rule),
                _ => frame.atom(term, &segment.start),
            })
        });
        super::invariant::within(&mut self.frame, slice, &segment);
        self.segments.push(segment);
    }

    /// One step that makes the atoms true. Its guard is read exactly, just before it.
    fn flip(&mut self, atoms: &[&Linear], invariant: &'a Cond) {
        let segment = self.segment(Kind::Step, invariant, |rule| atoms.iter().all(|atom| rule.slope(atom) > 0));
        self.frame.query.require(segment.total().equals(1));
        segment.guards(&mut self.frame, |frame, rule| frame.holds(&rule.guard, &segment.start));
        for &(id, count) in &segment.fired {
            let source = segment.start.sum(Var::State(Location(self.slice.automaton.rule(id).from)));
            self.frame.query.require(source.at_least(count));
        }
        for &atom in atoms {
            self.comment_on("This step makes true:", &Cond::Atom(atom.clone()));
            let flips = [self.frame.atom(atom, &segment.start).negated(), self.frame.atom(atom, &segment.end)];
            self.frame.query.require(Prop::all(flips));
        }
        self.segments.push(segment);
    }

    /// The part of an infinite run that goes on for ever.
    ///
    /// Take the last cut so late that every rule which still fires does so infinitely often, that
    /// every atom which ever settles has settled, that its locations' counts recur, and that the
    /// first recurring condition holds at it. From there, segments lead through the other recurring
    /// conditions and back to the same counts, over rules that lie on cycles.
    pub fn close_loop(&mut self) {
        let slice = self.slice;
        let (Some(recurring), Some(cut)) = (&slice.case.recurring, slice.case.cuts.last()) else { return };
        let (anchor, first) = (self.last().clone(), self.segments.len());
        let has_cycles = slice.needs_cycles
            && slice.groups.iter().flat_map(|group| &group.rules).any(|&id| slice.on_cycle(slice.automaton.rule(id)));
        for cond in recurring.iter().chain(recurring.is_empty().then_some(const { &Cond::TRUE })) {
            self.require_here("To break the property, again and again:", cond);
            if has_cycles {
                let segment = self.segment(Kind::Loop, &cut.invariant, |rule| slice.on_cycle(rule));
                segment.guards(&mut self.frame, |frame, rule| frame.holds(&rule.guard, &anchor));
                super::invariant::within(&mut self.frame, slice, &segment);
                self.segments.push(segment);
            }
        }
        let (frame, segments) = (&mut self.frame, &self.segments[first..]);
        if let Some(Segment { end, .. }) = segments.last() {
            frame.query.comment(|| {
                "The loop closes. A counter that grows in it grows for ever, so it has passed every threshold.".into()
            });
            for (before, after) in anchor.locations.iter().zip(&end.locations).filter(|(before, after)| before != after)
            {
                frame.query.require(Sum::from_iter(*before).equals(Sum::from_iter(*after)));
            }
            let guards = segments.iter().flat_map(|segment| &segment.groups).map(|(rule, _)| &rule.guard);
            let conds = guards.chain([&cut.invariant]).chain(recurring);
            for atom in conds.flat_map(Cond::atoms).filter_map(|term| slice.rising_form(term)).collect::<IndexSet<_>>()
            {
                let counters = atom.part(|var| matches!(var, Var::State(Counter(_))));
                if counters.vars().any(|var| anchor.get(var) != end.get(var)) {
                    let grows = frame.value(&counters, &anchor).below(frame.value(&counters, end));
                    let passed = Prop::all(segments.iter().map(|segment| frame.atom(&atom, &segment.start)));
                    frame.query.require(grows.implies(passed));
                }
            }
        }
        if !slice.stuttering {
            frame.query.comment(|| "The run does not halt: a self-loop is enabled, or a cycle turns.".into());
            let idles = slice.idle.iter().map(|group| {
                let sources = group.rules.iter().filter_map(|&id| anchor.locations[slice.automaton.rule(id).from.0]);
                Prop::all([sources.collect::<Sum>().at_least(1), frame.holds(&group.like.guard, &anchor)])
            });
            let goes_on = Prop::any(idles.chain(segments.iter().map(|segment| segment.total().at_least(1))));
            frame.query.require(goes_on);
        }
    }

    /// Tightens every relaxed segment with the order in which its atoms flip.
    pub fn add_causality(&mut self) {
        for segment in self.segments.iter().filter(|segment| segment.kind == Kind::Relaxed) {
            super::causality::require(&mut self.frame, self.slice, segment);
        }
    }
}
