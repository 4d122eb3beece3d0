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

pub struct Hunter<'a> {
    budget: &'a Budget,

    /// The least parameters that satisfy the assumptions, in order.
    listed: Vec<Vec<i64>>,
    /// So many of them have no run.
    cleared: usize,
}

impl<'a> Hunter<'a> {
    /// For automata that have the parameters and the assumptions of this one.
    pub fn new(like: &Automaton, budget: &'a Budget) -> Self {
        let candidates = order::all(like.symbols.params.len()).take(MAX_CANDIDATES);
        let listed = candidates.filter(|params| Instance::new(like, params).is_some()).take(MAX_SIZES).collect();
        Hunter { budget, listed, cleared: 0 }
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
        let cases = goal::cases(automaton, formula, true).ok()?;
        let mut quarries: Vec<(Vec<RuleId>, Vec<&Cond>)> = Vec::new();
        for case in &cases {
            let is_plain = case.recurring.is_none() && case.cuts.iter().all(|cut| cut.invariant == Cond::TRUE);
            let slice = Slice::new(automaton, case, false, Reductions::ALL).ok().filter(|_| is_plain)?;
            let mut rules: Vec<RuleId> = slice.groups.into_iter().flat_map(|group| group.rules).collect();
            rules.sort_unstable();
            quarries.push((rules, case.cuts.iter().map(|cut| &cut.now).collect()));
        }
        let (budget, before) = (self.budget, states);
        while let Some(params) =
            self.listed.get(self.cleared).filter(|next| limit.is_none_or(|limit| order::key(next) < order::key(limit)))
        {
            for (instance, (rules, goals)) in
                Instance::new(automaton, params).iter().flat_map(|it| quarries.iter().map(move |q| (it, q)))
            {
                match hunt(instance, rules, goals, &mut states, budget) {
                    Hunted::Run(run) => {
                        tracing::debug!(?params, states = before - states, "hunted down");
                        return replay(automaton, formula, &run, false).is_ok().then_some(run);
                    }
                    Hunted::Clear => tracing::debug!(?params, states = before - states, "cleared"),
                    Hunted::GaveUp => return None,
                }
            }
            (self.cleared, states) = (self.cleared + 1, states.saturating_sub(COST_OF_A_SIZE));
        }
        None
    }
}
