//! Exhaustive search of a specification at one size.

use super::step::Step;
use super::{Behaviour, Duty, Env, Instance, State};
use crate::lang::tla::expr::Expr;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::spec::Constant;
use crate::logic::search::{Graph, Move, search};
use std::time::Instant;

struct Space<'a> {
    instance: &'a Instance<'a>,
    /// Empty for a safety property.
    duties: Vec<Duty<'a>>,
}

impl Graph for Space<'_> {
    type State = State;
    /// The name and the picks of a step, or none if it stutters.
    type Label = Option<Step<()>>;
    type Predicate = (Expr, Env);

    fn moves(&self, state: &State) -> Result<Vec<Move<Self>>, String> {
        let explain = |problem| self.instance.spec.explain(problem);
        let fair = self.duties.iter().map(|duty| self.instance.fair_steps(duty, state, None));
        let fair = fair.collect::<Result<Vec<_>, _>>().map_err(explain)?;
        let steps = self.instance.steps(state, None).map_err(explain)?.into_iter();
        let steps = steps.map(|Step { name, picks, state }| (Some(Step { name, picks, state: () }), state));
        let with_debts = |(label, to): (_, State)| {
            let owed = fair
                .iter()
                .enumerate()
                .filter(|(_, steps)| !steps.is_empty() && !steps.iter().any(|step| step.allows(&to)));
            Move { label, owes: owed.map(|(bit, _)| 1 << bit).sum(), to }
        };
        Ok(steps.chain([(None, state.clone())]).map(with_debts).collect())
    }

    fn holds(&self, (predicate, env): &(Expr, Env), state: &State) -> Result<bool, String> {
        self.instance.holds(predicate, env, state).map_err(|problem| self.instance.spec.explain(problem))
    }
}

/// A behaviour that breaks a formula, with the instance that it belongs to. An error is the reason
/// for giving up.
pub type Outcome<'a> = Result<Option<(Instance<'a>, Behaviour)>, String>;

/// Searches under each choice of the distinguished processes. Returns the number of states too.
pub fn explore<'a>(
    instance: Instance<'a>,
    formula: &Expr,
    max_states: usize,
    deadline: Instant,
) -> Result<(usize, Outcome<'a>), Problem> {
    let spec = instance.spec;
    let mut instances = vec![instance];
    for (c, (_, constant)) in spec.constants.iter().enumerate() {
        let Constant::Process(set) = constant else { continue };
        for mut instance in std::mem::take(&mut instances) {
            for process in instance.members(set, &Env::default())? {
                instance.constants[c] = process;
                instances.push(instance.clone());
            }
        }
    }
    let mut states = 0;
    for instance in instances {
        let goal = instance.temporal(formula, &Env::default())?;
        let duties = if goal.is_liveness() { instance.duties()? } else { Vec::new() };
        if duties.len() > u128::BITS as usize {
            return Ok((states, Err(format!("there are more than {} fairness conditions", u128::BITS))));
        }
        let initial = match instance.initial_states() {
            Ok(initial) => initial,
            Err(problem) => return Ok((states, Err(spec.explain(problem)))),
        };
        let searched =
            search(&Space { instance: &instance, duties }, initial, &goal, max_states.saturating_sub(states), deadline);
        states += searched.states;
        let path = match searched.path {
            Ok(Some(path)) => path,
            Ok(None) => continue,
            Err(reason) => return Ok((states, Err(reason))),
        };
        let loop_start =
            path.loop_start.map(|start| path.steps[..start].iter().filter(|(label, _)| label.is_some()).count());
        let steps = path
            .steps
            .into_iter()
            .filter_map(|(label, state)| label.map(|Step { name, picks, .. }| Step { name, picks, state }));
        let behaviour = Behaviour { initial: path.initial, steps: steps.collect(), loop_start };
        // The search takes strong fairness as weak, so its loop may not be fair.
        let audit = instance.audit(&behaviour, formula).map_err(|problem| spec.explain(problem));
        return Ok((states, audit.map(|()| Some((instance, behaviour)))));
    }
    Ok((states, Ok(None)))
}
