//! Exhaustive search of a specification at one size.

use super::behaviour::Behaviour;
use super::instance::{Duty, Env, Instance, State};
use super::step::Step;
use crate::lang::tla::expr::Expr;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::spec::{Constant, Spec};
use crate::logic::search::{Explored, GaveUp, Graph, Move, Size, search};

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

    fn moves(&self, state: &State) -> Result<Vec<Move<Self>>, GaveUp> {
        let explain = |problem: Problem| problem.report(&self.instance.spec.files);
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

    fn holds(&self, (predicate, env): &(Expr, Env), state: &State) -> Result<bool, GaveUp> {
        self.instance.holds(predicate, env, state).map_err(|problem| problem.report(&self.instance.spec.files).into())
    }
}

/// Looks for a behaviour that breaks the formula, under each choice of the distinguished processes.
pub fn explore<'a>(spec: &'a Spec, formula: &Expr, size: &Size) -> Explored<(Instance<'a>, Behaviour)> {
    let mut states = 0;
    let mut search_each = || {
        for instance in instances(spec, size).map_err(|problem| problem.report(&spec.files))? {
            let size = Size { max_states: size.max_states.saturating_sub(states), ..size.clone() };
            let explored = explore_one(&instance, formula, &size).map_err(|problem| problem.report(&spec.files))?;
            states += explored.states;
            if let Some(behaviour) = explored.found? {
                return Ok(Some((instance, behaviour)));
            }
        }
        Ok(None)
    };
    let found = search_each();
    Explored { states, found: size.budget.check().map_err(GaveUp::from).and(found) }
}

fn instances<'a>(spec: &'a Spec, size: &Size) -> Result<Vec<Instance<'a>>, Problem> {
    let mut instances = vec![Instance::new(spec, &size.params, &size.budget)?];
    for (c, (_, constant)) in spec.constants.iter().enumerate() {
        let Constant::Process(set) = constant else { continue };
        for mut instance in std::mem::take(&mut instances) {
            for process in instance.members(set, &Env::default())? {
                instance.constants[c] = process;
                instances.push(instance.clone());
            }
        }
    }
    Ok(instances)
}

fn explore_one(instance: &Instance, formula: &Expr, size: &Size) -> Result<Explored<Behaviour>, Problem> {
    let goal = instance.temporal(formula, &Env::default())?;
    let duties = if goal.is_liveness() { instance.duties()? } else { Vec::new() };
    if duties.len() > u128::BITS as usize {
        return Ok(Explored::gave_up(GaveUp::TooMany { what: "fairness conditions", limit: u128::BITS as usize }));
    }
    Ok(search(&Space { instance, duties }, instance.initial_states()?, &goal, size).and_then(|path| {
        let loop_start =
            path.loop_start.map(|start| path.steps[..start].iter().filter(|(label, _)| label.is_some()).count());
        let steps = path
            .steps
            .into_iter()
            .filter_map(|(label, state)| label.map(|Step { name, picks, .. }| Step { name, picks, state }));
        let behaviour = Behaviour { initial: path.initial, steps: steps.collect(), loop_start };
        // The search takes strong fairness as weak, so its loop may not be fair.
        instance.audit(&behaviour, formula).map_err(|problem| problem.report(&instance.spec.files))?;
        Ok(behaviour)
    }))
}
