//! Looks for the least run of a safety property with no solver, one small size after another.
//!
//! Where an abstraction is refined, most questions have a run, and a size that one automaton has cleared need not be
//! searched in the next.

use super::order;
use crate::automaton::run::{Hunted, Instance, Run, hunt, replay};
use crate::automaton::{Automaton, Cond, Ltl, RuleId};
use crate::kernel::goal;
use crate::kernel::slice::{Reductions, Slice};

use crate::source::Budget;

/// No more sizes than this are searched, and they are sought among so many of the least parameters.
const MAX_SIZES: usize = 64;
const MAX_CANDIDATES: usize = 20_000;

/// Each size counts as so many configurations, since few runs need a large size if the small ones are quick to clear.
const COST_OF_A_SIZE: usize = 150;

/// How many sizes are tried from one that cannot be cleared on, and the configurations for each in one round after
/// another. A size that has had a run in a coarser automaton goes first, with more.
const FURTHER_SIZES: usize = 4;
const FURTHER_STATES: [usize; 2] = [10_000, 100_000];
const LUCKY_STATES: usize = 400_000;

pub struct Hunter<'a> {
    budget: &'a Budget,

    /// The least parameters that satisfy the assumptions, in order.
    listed: Vec<Vec<i64>>,
    /// So many of them have no run.
    cleared: usize,
    /// The size at which [`Self::run_further`] has last found a run.
    lucky: Option<usize>,
}

impl<'a> Hunter<'a> {
    /// For automata that have the parameters and the assumptions of this one.
    pub fn new(like: &Automaton, budget: &'a Budget) -> Self {
        let candidates = order::all(like.symbols.params.len()).take(MAX_CANDIDATES);
        let listed = candidates.filter(|params| Instance::new(like, params).is_some()).take(MAX_SIZES).collect();
        Hunter { budget, listed, cleared: 0, lucky: None }
    }

    /// Forgets which sizes are cleared, for a question that is no refinement of the last.
    pub fn start_over(&mut self) {
        self.cleared = 0;
    }

    /// Whether all sizes below this one have been cleared.
    pub fn has_cleared(&self, params: &[i64]) -> bool {
        self.listed.get(self.cleared).is_some_and(|next| order::key(next) >= order::key(params))
    }

    /// A run that has been replayed, at the least size that has one, if it is found among so many configurations.
    /// It stops short of the size `limit`.
    pub fn run(
        &mut self,
        automaton: &Automaton,
        formula: &Ltl,
        mut states: usize,
        limit: Option<&[i64]>,
    ) -> Option<Run> {
        let quarry = Quarry::new(automaton, formula)?;
        while let Some(params) =
            self.listed.get(self.cleared).filter(|next| limit.is_none_or(|limit| order::key(next) < order::key(limit)))
        {
            match quarry.hunt(params, &mut states, self.budget) {
                Hunted::Run(run) => return Some(run),
                Hunted::Clear => (self.cleared, states) = (self.cleared + 1, states.saturating_sub(COST_OF_A_SIZE)),
                Hunted::GaveUp => return None,
            }
        }
        None
    }

    /// The same at the first size that is not cleared, or at one of the next few. A size with no faulty process can be too
    /// large to clear, where the next has a run.
    pub fn run_further(&mut self, automaton: &Automaton, formula: &Ltl) -> Option<Run> {
        let (quarry, sizes) = (Quarry::new(automaton, formula)?, (self.cleared..self.listed.len()).take(FURTHER_SIZES));
        let rounds = FURTHER_STATES.into_iter().flat_map(|states| sizes.clone().map(move |size| (size, states)));
        let mut tries = self.lucky.map(|size| (size, LUCKY_STATES)).into_iter().chain(rounds);
        tries.find_map(|(size, mut states)| {
            let Hunted::Run(run) = quarry.hunt(&self.listed[size], &mut states, self.budget) else { return None };
            self.lucky = Some(size);
            Some(run)
        })
    }
}

/// The runs that break a formula.
struct Quarry<'a> {
    automaton: &'a Automaton,
    formula: &'a Ltl,
    /// For each case, the rules that it needs and the goals that it meets in turn.
    cases: Vec<(Vec<RuleId>, Vec<Cond>)>,
}

impl<'a> Quarry<'a> {
    fn new(automaton: &'a Automaton, formula: &'a Ltl) -> Option<Self> {
        let mut cases = Vec::new();
        for case in goal::cases(automaton, formula, true).ok()? {
            let is_plain = case.recurring.is_none() && case.cuts.iter().all(|cut| cut.invariant == Cond::TRUE);
            let slice = Slice::new(automaton, &case, false, Reductions::ALL).ok().filter(|_| is_plain)?;
            let mut rules: Vec<RuleId> = slice.groups.into_iter().flat_map(|group| group.rules).collect();
            rules.sort_unstable();
            cases.push((rules, case.cuts.into_iter().map(|cut| cut.now).collect()));
        }
        Some(Quarry { automaton, formula, cases })
    }

    /// A run that it gives has been replayed.
    fn hunt(&self, params: &[i64], states: &mut usize, budget: &Budget) -> Hunted {
        let before = *states;
        if budget.check().is_err() {
            return Hunted::GaveUp;
        }
        let Some(instance) = Instance::new(self.automaton, params) else { return Hunted::Clear };
        for (rules, goals) in &self.cases {
            match hunt(&instance, rules, &Vec::from_iter(goals), states, budget) {
                Hunted::Run(run) if replay(self.automaton, self.formula, &run, false).is_ok() => {
                    tracing::debug!(?params, states = before - *states, "hunted down");
                    return Hunted::Run(run);
                }
                Hunted::Clear => tracing::debug!(?params, states = before - *states, "cleared"),
                _ => {
                    tracing::debug!(?params, states = before - *states, "gave up the hunt");
                    return Hunted::GaveUp;
                }
            }
        }
        Hunted::Clear
    }
}
