//! Finds the locations that no process reaches and the rules that never fire, for any parameters.

use super::question::{Outcome, Question, Want};
use crate::automaton::ConfigVar::Location;
use crate::automaton::run::Instance;
use crate::automaton::{Automaton, Cond, LocationId, Ltl, RuleId, Var};
use crate::source::Budget;

/// What is known of a location or a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Use {
    Used,
    Never,
    Unknown(String),
}

pub struct Usage {
    pub locations: Vec<Use>,
    pub rules: Vec<Use>,
}

/// Asks for a run that uses anything not yet seen in use, until there is none. One run shows many
/// things in use, and one proof settles all that are left.
pub fn usage(automaton: &Automaton, budget: &Budget) -> Usage {
    let occupied = |id: LocationId| Cond::all_zero([Var::State(Location(id))]).negated();
    let enabled = |id: RuleId| Cond::all([occupied(automaton.rule(id).from), automaton.rule(id).guard.clone()]);
    let count = automaton.symbols.state.locations.len();
    let conds: Vec<Cond> = (0..count).map(LocationId).map(occupied).chain(automaton.rule_ids().map(enabled)).collect();
    let mut uses: Vec<Option<Use>> = vec![None; conds.len()];
    while uses.contains(&None) {
        if let Err(exhausted) = budget.check() {
            uses.iter_mut().for_each(|known| _ = known.get_or_insert_with(|| Use::Unknown(exhausted.to_string())));
            break;
        }
        let unseen = conds.iter().zip(&uses).filter(|(_, known)| known.is_none()).map(|(cond, _)| cond.negated());
        let never = Ltl::State(Cond::all(unseen.take(BATCH))).always();
        let settled = match Question::new(automaton, &never, false, Want::Any).decide(budget) {
            Outcome::Holds(_) => Use::Never,
            Outcome::Unknown(reason) => Use::Unknown(reason.to_string()),
            Outcome::Violated { run, .. } => {
                let before = uses.iter().flatten().count();
                if let Some(instance) = Instance::new(automaton, &run.params) {
                    mark_used(&instance, &run, &conds, &mut uses);
                }
                if uses.iter().flatten().count() > before {
                    continue;
                }
                Use::Unknown("a run was found that shows nothing new".into())
            }
        };
        uses.iter_mut().filter(|known| known.is_none()).take(BATCH).for_each(|known| *known = Some(settled.clone()));
    }
    let mut locations: Vec<Use> = uses.into_iter().flatten().collect();
    Usage { rules: locations.split_off(count), locations }
}

/// How many locations and rules one question asks about.
const BATCH: usize = 200;

/// Marks what the run passes, and then fires whatever leads somewhere new, which needs no solver.
fn mark_used(instance: &Instance, run: &crate::automaton::run::Run, conds: &[Cond], uses: &mut [Option<Use>]) {
    let automaton = instance.automaton;
    let passed = run.steps.iter().scan(run.initial.clone(), |config, &step| {
        *config = instance.after(step, config)?;
        Some(config.clone())
    });
    let mut pending: Vec<_> = [run.initial.clone()].into_iter().chain(passed).collect();
    let first_rule = automaton.symbols.state.locations.len();
    while let Some(config) = pending.pop() {
        for (index, known) in uses.iter_mut().enumerate() {
            if *known != Some(Use::Used) && instance.holds(&conds[index], &config) {
                *known = Some(Use::Used);
                pending
                    .extend(index.checked_sub(first_rule).and_then(|id| instance.fire(&automaton.rules[id], &config)));
            }
        }
    }
}
