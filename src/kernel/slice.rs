//! The part of an automaton that one case needs, with its rules in groups.

use super::goal::Case;
use super::group::{Group, group};
use super::uncovered::Uncovered;
use crate::automaton::ConfigVar::Location;
use crate::automaton::{Automaton, Cond, Graph, Linear, LocationId, Rule, RuleId, Update, Var, abridged};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

/// An index into [`Slice::atoms`].
pub type AtomIndex = usize;

/// The ways to do with fewer rules and cuts. Obligations use all; the engine's tests turn each off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reductions {
    pub slice: bool,
    pub group: bool,
    pub cover: bool,
    pub detours: bool,
    /// Do without the cuts of conditions that stay true.
    pub merge_cuts: bool,
}

impl Reductions {
    pub const ALL: Reductions = Reductions { slice: true, group: true, cover: true, detours: true, merge_cuts: true };
}

/// How the value of a term can change along a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trend {
    Constant,
    Rising,
    Falling,
    /// It reads a location, or some rules raise it and others lower it.
    Erratic,
}

#[derive(Clone)]
pub struct Slice<'a> {
    pub automaton: &'a Automaton,
    pub case: &'a Case,
    pub stuttering: bool,
    /// The locations and counters that are 0 at the start.
    pub starts_zero: FxHashSet<Var>,
    /// The rules that change something.
    pub groups: Vec<Group<'a>>,
    /// The self-loops that change nothing. They matter only to keep an infinite run going.
    pub idle: Vec<Group<'a>>,
    /// Whether an infinite run may need rules other than those.
    pub needs_cycles: bool,
    /// A rule for each different update.
    pub(super) updates: Vec<&'a Rule>,
    /// The strongly connected component of each location, in topological order.
    pub component: Vec<usize>,
    /// The monotone atoms of the guards and invariants, each in its rising form.
    pub atoms: IndexSet<Linear, FxBuildHasher>,
    /// The atoms that are known to be false throughout every run that fits the case.
    pub stay_false: Vec<AtomIndex>,
}

impl<'a> Slice<'a> {
    /// An error says why the arguments for monotone automata do not cover the rules that are left.
    pub fn new(
        automaton: &'a Automaton,
        case: &'a Case,
        stuttering: bool,
        reductions: Reductions,
    ) -> Result<Self, Uncovered> {
        let first = &case.cuts[0];
        let at_start = automaton.inits.iter().chain([&first.now, &first.invariant]);
        let starts_zero: FxHashSet<Var> = at_start.flat_map(Cond::forced_zero).filter(|var| var.is_state()).collect();
        let mut rules: Vec<RuleId> = automaton.rule_ids().collect();
        let mut reached = vec![true; automaton.symbols.state.locations.len()];
        let reach = |rules: Vec<RuleId>, starts_zero: &FxHashSet<Var>| {
            let all = (0..automaton.symbols.state.locations.len()).map(LocationId);
            Graph::new(automaton, rules).reachable(all.filter(|&id| !starts_zero.contains(&Var::State(Location(id)))))
        };
        if reductions.slice {
            // A rule that enters a location which stays empty never fires; nor does one that nobody reaches.
            let stays_zero: FxHashSet<Var> = first.invariant.forced_zero().collect();
            rules.retain(|&id| {
                automaton.rule(id).guard != Cond::FALSE
                    && !stays_zero.contains(&Var::State(Location(automaton.rule(id).to)))
            });
            reached = reach(rules.clone(), &starts_zero);
            rules.retain(|&id| reached[automaton.rule(id).from.0]);
        }
        let (idle, rules): (Vec<_>, Vec<_>) = rules.into_iter().partition(|&id| automaton.rule(id).is_idle());
        let groups = group(automaton, &rules, reductions.group);

        // With at most one recurring condition, a run may as well stay at a configuration where it holds.
        for rule in idle.iter().map(|&id| automaton.rule(id)).filter(|rule| rule.guard == Cond::TRUE) {
            reached[rule.from.0] = false;
        }
        let may_stay = stuttering || (reductions.slice && !reached.contains(&true));
        let needs_cycles = case.recurring.as_ref().is_some_and(|recurring| recurring.len() > 1 || !may_stay);

        let updates: IndexMap<_, _, FxBuildHasher> =
            groups.iter().map(|group| (&group.like.updates, group.like)).collect();
        let (updates, atoms) = (updates.into_values().collect(), IndexSet::default());
        let component = Graph::new(automaton, rules).components();
        let idle = if case.recurring.is_some() { group(automaton, &idle, reductions.group) } else { Vec::new() };
        let mut slice = Slice {
            automaton,
            case,
            stuttering,
            starts_zero,
            groups,
            idle,
            needs_cycles,
            updates,
            component,
            atoms,
            stay_false: Vec::new(),
        };
        let firsts = || slice.groups.iter().map(|group| group.rules[0]);
        let (fault, mut seen) = (firsts().find_map(|id| Some((id, slice.bad_update(id)?))), FxHashSet::default());
        if let Some((id, deed)) = fault.or_else(|| firsts().find_map(|id| Some((id, slice.bad_guard(id, &mut seen)?))))
        {
            return Err(Uncovered::NotMonotone { rule: automaton.show_rule(id), deed });
        }
        if reductions.cover && case.recurring.is_none() {
            super::cover::drop_rules(automaton, case, &mut slice.groups);
            let reached =
                reach(slice.groups.iter().flat_map(|group| group.rules.clone()).collect(), &slice.starts_zero);
            slice = slice.restricted(|id| reached[automaton.rule(id).from.0]);
        }
        if reductions.detours {
            super::detour::drop_rules(automaton, case, &slice.component, &mut slice.groups);
        }
        tracing::debug!(rules = slice.rule_count(), groups = slice.groups.len(), cuts = case.cuts.len(), "sliced");
        let conds =
            slice.groups.iter().map(|group| &group.like.guard).chain(case.cuts.iter().map(|cut| &cut.invariant));
        let terms: IndexSet<&Linear, FxBuildHasher> = conds.flat_map(Cond::atoms).collect();
        let monotone = terms.into_iter().filter(|term| slice.trend(term) != Trend::Erratic);
        slice.atoms = monotone.filter_map(|term| slice.rising_form(term)).collect();
        Ok(slice)
    }

    fn bad_update(&self, id: RuleId) -> Option<String> {
        self.automaton.rule(id).updates.iter().find_map(|(counter, update)| {
            let verb = match update {
                Update::Add(amount) if *amount >= 0 => return None,
                Update::Add(_) => "decrements",
                Update::Set(value) if value.as_number().is_some() => "resets",
                Update::Set(_) => "assigns to",
            };
            Some(format!("{verb} `{}`", self.automaton.symbols.state.counters[counter.0]))
        })
    }

    /// The atoms that have been `seen` are passed over.
    fn bad_guard(&self, id: RuleId, seen: &mut FxHashSet<&'a Linear>) -> Option<String> {
        let mut new = self.automaton.rule(id).guard.atoms().filter(|&term| seen.insert(term));
        let term = new.find(|term| self.trend(term) == Trend::Erratic)?;
        let why = match self.counter_trend(term) {
            Trend::Erratic => "has counters on both sides",
            _ if self.automaton.phrases.is_some() => {
                "counts processes that can leave (count only what never shrinks, such as those at or past a phase)"
            }
            _ => "reads a location (count only what never shrinks, such as the processes at or past a phase)",
        };
        let text = abridged(&self.automaton.spoken().show_cond(&Cond::Atom(term.clone())));
        Some(format!("has the guard `{text}`, which {why}"))
    }

    pub fn trend(&self, term: &Linear) -> Trend {
        if term.vars().any(|var| matches!(var, Var::State(Location(_)))) {
            Trend::Erratic
        } else {
            self.counter_trend(term)
        }
    }

    /// The trend with the locations held still.
    fn counter_trend(&self, term: &Linear) -> Trend {
        let moves = |sign| self.updates.iter().any(|rule| rule.counter_slope(term).signum() == sign);
        match (moves(1), moves(-1)) {
            (false, false) => Trend::Constant,
            (true, false) => Trend::Rising,
            (false, true) => Trend::Falling,
            (true, true) => Trend::Erratic,
        }
    }

    /// The atom, or its negation, whichever the updates push towards being true.
    pub fn rising_form(&self, term: &Linear) -> Option<Linear> {
        match self.counter_trend(term) {
            Trend::Rising => Some(term.clone()),
            Trend::Falling => Some(term.complement()),
            Trend::Constant | Trend::Erratic => None,
        }
    }

    pub fn rule_count(&self) -> usize {
        self.groups.iter().map(|group| group.rules.len()).sum()
    }

    pub fn on_cycle(&self, rule: &Rule) -> bool {
        self.component[rule.from.0] == self.component[rule.to.0]
    }

    /// The atom that `term` or its negation is, if it is one of those that flip once.
    pub fn atom_of(&self, term: &Linear) -> Option<AtomIndex> {
        match self.trend(term) {
            Trend::Rising => self.atoms.get_index_of(term),
            Trend::Falling => self.atoms.get_index_of(&term.complement()),
            Trend::Constant | Trend::Erratic => None,
        }
    }

    /// The slice with only some of its rules.
    pub fn restricted(&self, keep: impl Fn(RuleId) -> bool) -> Slice<'a> {
        let mut slice = self.clone();
        slice.groups.iter_mut().for_each(|group| group.rules.retain(|&id| keep(id)));
        slice.groups.retain(|group| !group.rules.is_empty());
        slice
    }
}
