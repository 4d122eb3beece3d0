//! A specification that goes to the hub, and what can be asked of it.

use super::concrete::instance::{Instance, Reach};
use super::concrete::{explore, hunt};
use super::extent;
use super::forget::{Forgetful, forgetting};
use super::hub::{self, Bounds, Goal, Machine, Plan, Written};
use super::problem::Problem;
use super::spec::Spec;
use crate::logic::Linear;
use crate::logic::search::{Explored, Size};
use crate::source::{Budget, Error, Stage, cached};
use crate::system::extent::Extent;
use crate::system::run::Run;
use crate::system::story::Story;
use crate::system::value::Sizes;
use std::collections::BTreeSet;
use std::sync::OnceLock;

/// A way to translate a property that gives proofs, and no runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    /// Each process that is held as data has an identity.
    Identities,
    /// What is said of each step is claimed of any two states in their order.
    Pairs,
    /// Less is kept of quorums, tallies, slots and sequences, and a step of a whole quorum is taken apart. Processes get
    /// identities if they need them.
    Forgetting,
    /// The same, where a set of replies is only known to be part of what has been sent.
    Sources,
}

type Planned = OnceLock<Result<(Machine, Plan), Error>>;

pub struct General {
    pub spec: Spec,
    machine: OnceLock<Result<Machine, Error>>,
    plans: Vec<OnceLock<Result<Plan, Error>>>,
    /// For each property and each device.
    devised: Vec<[Planned; 4]>,
    /// For each property, with the tallies rewritten and with them kept.
    forgetful: Vec<[OnceLock<Option<Forgetful>>; 2]>,
}

fn with_identities(
    spec: &Spec,
    machine: &Machine,
    goals: &[Goal],
    budget: &Budget,
) -> Result<(Machine, Plan), Problem> {
    let (machine, goals) = machine.with_identities(goals);
    Plan::new(spec, &machine, &goals, budget).map(|plan| (machine, plan))
}

impl General {
    pub fn new(spec: Spec) -> General {
        let (plans, devised, forgetful) =
            spec.checks.iter().map(|_| <(_, _, _)>::default()).collect::<(Vec<_>, Vec<_>, Vec<_>)>();
        General { machine: OnceLock::new(), plans, devised, forgetful, spec }
    }

    /// A result counts only if the budget has lasted.
    fn checked<T>(&self, result: Result<T, Problem>, budget: &Budget) -> Result<T, Error> {
        budget.check()?;
        result.map_err(|problem| problem.report(&self.spec.files))
    }

    fn machine(&self, budget: &Budget) -> Result<&Machine, Error> {
        budget.enter(Stage::Translating)?;
        cached(&self.machine, || self.checked(Machine::new(&self.spec, budget), budget))
    }

    fn plan(&self, property: usize, budget: &Budget) -> Result<(&Machine, &Plan), Error> {
        let (formula, machine) = (self.spec.formula(property)?, self.machine(budget)?);
        let plan = |goals| Plan::new(&self.spec, machine, &machine.ways(goals), budget);
        let plan = || self.checked(machine.goals(&self.spec, formula, budget).and_then(plan), budget);
        Ok((machine, cached(&self.plans[property], plan)?))
    }

    fn forgetful(&self, device: Device, property: usize) -> Option<&Forgetful> {
        let keeps_tallies = [Device::Forgetting, Device::Sources].iter().position(|it| *it == device)?;
        self.forgetful[property][keeps_tallies]
            .get_or_init(|| forgetting(&self.spec, property, keeps_tallies > 0))
            .as_ref()
    }

    /// The specification as a device has rewritten it, and its machine.
    fn rewritten(&self, device: Device, property: usize, budget: &Budget) -> Result<(&Spec, Machine), Error> {
        Ok(match self.forgetful(device, property) {
            Some(Forgetful { spec, .. }) => (spec, self.checked(Machine::new(spec, budget), budget)?),
            None => (&self.spec, self.machine(budget)?.clone()),
        })
    }

    /// It fails if the device does not suit the property.
    fn plan_with(&self, device: Device, property: usize, budget: &Budget) -> Result<(&Machine, &Plan), Error> {
        budget.enter(Stage::Translating)?;
        let make = || match device {
            Device::Identities => self.plan_identities(property, budget),
            Device::Pairs => self.plan_pairs(property, budget),
            Device::Forgetting => self.plan_forgetting(property, budget),
            Device::Sources => self.plan_sources(property, budget),
        };
        let (machine, plan) = cached(&self.devised[property][device as usize], make)?;
        Ok((machine, plan))
    }

    fn plan_identities(&self, property: usize, budget: &Budget) -> Result<(Machine, Plan), Error> {
        let ((machine, plan), formula) = (self.plan(property, budget)?, self.spec.formula(property)?);
        if !plan.storage.forgets_processes() {
            return Err(Error::new("no process is held as data"));
        }
        let goals = machine.goals(&self.spec, formula, budget);
        self.checked(goals.and_then(|goals| with_identities(&self.spec, machine, &goals, budget)), budget)
    }

    fn plan_pairs(&self, property: usize, budget: &Budget) -> Result<(Machine, Plan), Error> {
        let (formula, machine) = (self.spec.formula(property)?, self.machine(budget)?);
        let plan = |goals| Plan::new(&self.spec, machine, &machine.ways(goals), budget);
        let plan = self.checked(machine.goals_of_pairs(&self.spec, formula, budget).and_then(plan), budget)?;
        Ok((machine.clone(), plan))
    }

    fn plan_forgetting(&self, property: usize, budget: &Budget) -> Result<(Machine, Plan), Error> {
        let forgetful = self.forgetful(Device::Forgetting, property);
        let (spec, machine) = self.rewritten(Device::Forgetting, property, budget)?;
        let formula = spec.formula(property)?;
        let make = || {
            let new = machine.with_polls().or_else(|| forgetful.filter(|it| it.is_of_use).map(|_| machine.clone()));
            let new = new.ok_or_else(|| spec.next.problem("no step and no variable needs to be rewritten"))?;
            let goals = machine.goals(spec, formula, budget)?;
            let plan = Plan::new(spec, &new, &new.ways(goals.clone()), budget)?;
            let (new, plan) = if plan.storage.forgets_processes() {
                with_identities(spec, &new, &goals, budget)?
            } else {
                (new, plan)
            };
            Ok((new, if forgetful.is_some_and(|it| it.has_tally) { plan.with_counts_only() } else { plan }))
        };
        self.checked(make(), budget)
    }

    fn plan_sources(&self, property: usize, budget: &Budget) -> Result<(Machine, Plan), Error> {
        let (spec, machine) = self.rewritten(Device::Sources, property, budget)?;
        let formula = spec.formula(property)?;
        let make = || {
            if !machine.has_collection() {
                return Err(spec.next.problem("no process collects replies"));
            }
            let (new, goals) = machine.with_sources(machine.goals(spec, formula, budget)?);
            let plan = Plan::new(spec, &new, &new.ways(goals.clone()), budget)?;
            // Where there are values, they are what is pinned, and an identity would only add states.
            match plan.storage.forgets_processes() && !plan.storage.has_values() {
                true => with_identities(spec, &new, &goals, budget),
                false => Ok((new, plan)),
            }
        };
        self.checked(make(), budget)
    }

    /// A system with only the parameters and the assumptions, and what a proof covers beside those. `given` are the
    /// numbers of rounds and values that are fixed.
    pub fn outline(&self, given: Sizes, budget: &Budget) -> Result<(Written, Extent), Error> {
        let (spec, machine) = (&self.spec, Machine::bare(&self.spec, budget));
        let all = Linear::combine(spec.regions.iter().map(|region| (1, &region.size)))
            .ok()
            .filter(|_| !spec.regions.is_empty());
        let mut extent =
            extent::of(spec, &[], |sets| (sets.iter().map(|set| machine.size_of(spec, set, budget)).collect(), all));
        extent::add_families(&mut extent, spec, self.reach(given));
        self.checked(machine.check_assumptions(spec, budget).map(|()| (hub::constants(spec, &machine), extent)), budget)
    }

    /// Whether it has something that cannot be followed without [`Device::Forgetting`].
    pub fn needs_forgetting(&self, property: usize) -> bool {
        self.forgetful(Device::Forgetting, property).is_some_and(|it| it.is_needed)
    }

    /// What a proof of the property with this device leaves out.
    pub fn forgotten(&self, device: Device, property: usize) -> Option<String> {
        let variables = BTreeSet::from_iter(&self.forgetful(device, property)?.left_open);
        let names = Vec::from_iter(variables.into_iter().map(|&it| self.spec.variables[it].name.as_str()));
        (!names.is_empty()).then(|| format!("it is not checked that what is read of {} has a value", names.join(", ")))
    }

    /// The number of rounds in the example, if it has a last one.
    pub fn rounds(&self) -> Option<usize> {
        self.spec.last_round().map(|(least, example)| example.abs_diff(least) as usize + 1)
    }

    /// The most values that a set of the example has.
    pub fn values(&self) -> Option<usize> {
        self.spec.values().map(|(_, example)| example.len()).max()
    }

    fn reach(&self, sizes: Sizes) -> Reach {
        let last = self.spec.last_round().zip(sizes.rounds).map(|((least, _), rounds)| least + rounds as i64 - 1);
        Reach { last_round: last, values: sizes.values }
    }

    /// The system for one property. A search has a `limit` on the rounds that a run uses, and a proof has none.
    pub fn system(
        &self,
        property: usize,
        given: Sizes,
        limit: Option<usize>,
        budget: &Budget,
    ) -> Result<Written, Error> {
        Ok(self.write(self.plan(property, budget)?, property, given, limit))
    }

    /// The same for a proof with a device.
    pub fn system_with(
        &self,
        device: Device,
        property: usize,
        given: Sizes,
        budget: &Budget,
    ) -> Result<Written, Error> {
        Ok(self.write(self.plan_with(device, property, budget)?, property, given, None))
    }

    fn write(
        &self,
        (machine, plan): (&Machine, &Plan),
        property: usize,
        given: Sizes,
        limit: Option<usize>,
    ) -> Written {
        let reach = self.reach(given);
        let first = self.spec.last_round().map_or_else(|| plan.first_round(), |(least, _)| least) as usize;
        let rounds = match (reach.last_round, plan.is_confined, limit) {
            (Some(last), true, _) => Some(last as usize + 1),
            // A step can take a process past the last round, or ask about such a round.
            (last, _, limit) => limit.map(|limit| first + limit + usize::from(last.is_some())),
        };
        let bounds =
            Bounds { last_round: reach.last_round, sizes: Sizes { rounds, values: given.values, siblings: None } };
        hub::system(&self.spec, machine, (plan, property), bounds)
    }

    /// What has stood in the way of the translation of the property that got furthest, if one has been made.
    pub fn obstacles(&self, property: usize) -> Option<Vec<Error>> {
        let devised = [Device::Forgetting, Device::Sources].map(|it| &self.devised[property][it as usize]);
        let devised = devised.into_iter().filter_map(|it| Some(&it.get()?.as_ref().ok()?.1));
        let plans = self.plans[property].get().and_then(|it| it.as_ref().ok()).into_iter().chain(devised);
        let fewest = plans.map(|plan| plan.obstacles(&self.spec, property)).min_by_key(Vec::len)?;
        Some(fewest.into_iter().map(|problem| problem.report(&self.spec.files)).collect())
    }

    /// Whether the property has been translated, and no assumption has been left open on the way.
    pub fn is_translated(&self, property: usize) -> bool {
        let is_open = matches!(self.machine.get(), Some(Ok(machine)) if machine.assumed.has_doubt());
        self.obstacles(property).is_some() && !is_open
    }

    /// A behaviour that follows a run of that system, and breaks the property.
    pub fn replay(
        &self,
        property: usize,
        (written, given): (&Written, Sizes),
        run: &Run,
        budget: &Budget,
    ) -> Result<Story, Error> {
        let ((machine, plan), formula) = (self.plan(property, budget)?, self.spec.formula(property)?);
        budget.enter(Stage::Replaying)?;
        let found = Instance::new(&self.spec, &run.params, self.reach(given), budget).and_then(|mut instance| {
            instance.horizon = Some(run.horizon.rounds.max(1) as i64 - 1);
            hub::replay(&instance, (machine, plan, written), run, formula)
        });
        let (instance, behaviour) = self.checked(found, budget)?;
        Ok(instance.story(&behaviour, &instance.regions.concat()))
    }

    /// Looks for a deep run at some sizes with the evaluator.
    pub fn hunt(&self, property: usize, sizes: &[Size], given: Sizes) -> Option<(usize, Story)> {
        let (size, instance, behaviour) = hunt(&self.spec, property, sizes, self.reach(given))?;
        Some((size, instance.story(&behaviour, &instance.regions.concat())))
    }

    /// Searches one size with the evaluator.
    pub fn explore(&self, property: usize, size: &Size, given: Sizes) -> Explored<Story> {
        let explored = explore(&self.spec, property, size, self.reach(given));
        explored.and_then(|(instance, behaviour)| Ok(instance.story(&behaviour, &instance.regions.concat())))
    }
}
