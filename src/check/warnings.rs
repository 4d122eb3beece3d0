//! The warnings that a proof deserves.

use super::job::Job;
use super::prepared::Prepared;
use super::results::show_params;
use crate::engine::vacuity;
use crate::logic::{Heading, Role};
use crate::source::{Budget, Warning};

impl Job {
    /// The same as [`Self::vacuity`] for a property that was lowered lazily. That automaton has lost the premises, so
    /// it takes the whole one, if it is small.
    pub(super) fn vacuity_of_whole(&self, index: usize, budget: &Budget) -> Option<Warning> {
        let frontend = Some(&self.model.frontend).filter(|it| it.is_small(index, budget))?;
        self.vacuity(index, &self.share(&frontend.compile(index, budget).ok()?).ok()?.0, budget)
    }

    /// Says so if the proof of a property means less than it seems to.
    pub(super) fn vacuity(&self, index: usize, prepared: &Prepared, budget: &Budget) -> Option<Warning> {
        let Heading { name, position, role, .. } = &self.headings[index];
        let (automaton, formula, stuttering) =
            (&*prepared.automaton, prepared.formula(), self.model.options.stuttering);
        if *role != Role::Claim {
            return None;
        }
        let is_trivial = || {
            let all = self.model.frontend.over_all_states(index, budget).and_then(|all| self.share(&all).ok());
            all.is_some_and(|(all, _)| vacuity::is_trivial(&all.automaton, all.formula(), budget))
        };
        let vacuous = match vacuity::unmet_premise(automaton, formula, stuttering, budget) {
            Some(premise) => Some(format!("is vacuous: no run meets its premise `{premise}`")),
            None if is_trivial() => Some("is vacuous: it is true in every configuration, whatever the rules do".into()),
            None => vacuity::waits_for_nothing(automaton, formula, budget)
                .then(|| "is vacuous: what it waits for is true at the start already".into()),
        };
        let halting =
            (!stuttering).then(|| vacuity::broken_by_halting(automaton, formula, budget)).flatten().map(|params| {
                let size = show_params(&automaton.symbols.named(&params));
                format!(
                    "holds only because a run that halts does not count: one breaks it at {size} (see --stuttering)"
                )
            });
        let findings: Vec<_> = vacuous.into_iter().chain(halting).collect();
        (!findings.is_empty())
            .then(|| Warning { position: *position, message: format!("`{name}` {}", findings.join(", and it ")) })
    }
}
