//! One property of a machine, in terms of processes that have variables, send messages and count.
//!
//! `storage` decides where each cell and relation is kept, and `settle` rewrites the formulas to read them there.
//! `separate` turns each quantifier over processes into a census. `rules` makes steps of one process out of the moves,
//! `witness` weakens their guards, and `reach` drops those that are never taken.

mod confined;
mod reach;
mod rules;
mod separate;
mod settle;
mod storage;
mod witness;

use super::logic::{Doubt, Formula, Node, Sort, Sum};
use super::meaning::{Goal, Machine};
use crate::lang::tla::problem::Problem;
use crate::lang::tla::spec::Spec;
use crate::source::Budget;
pub use reach::Joint;
use reach::Reach;
pub use rules::{Rule, Write};
use separate::Separator;
use std::collections::BTreeSet;
pub use storage::{Cell, Home, Storage};

/// An assumption about all sets of sets of processes can take very long to become one about their numbers.
const WORK_FOR_AN_ASSUMPTION: usize = 5_000;

/// No formula of it has a doubt.
pub struct Plan {
    pub storage: Storage,
    pub init: Formula,
    pub rules: Vec<Rule>,
    /// The shared cells that are kept together.
    pub phases: Joint,
    /// Each run that breaks the property, or has a step with no value, reaches one of these.
    pub goals: Vec<Goal>,
    /// No step and no goal needs a round past the last.
    pub is_confined: bool,
    /// What had to be left open.
    pub doubts: BTreeSet<Doubt>,
}

impl Plan {
    /// Whoever calls this checks the budget before it believes the result.
    pub fn new(spec: &Spec, machine: &Machine, goals: &[Goal], budget: &Budget) -> Result<Plan, Problem> {
        let (storage, mut doubts) = (Storage::new(spec, machine, goals), BTreeSet::new());
        let is_confined = confined::is_confined(machine, goals);
        let mut finish = |formula: Formula| {
            doubts.extend(formula.doubts());
            machine.known.clone().simplify(&formula.may())
        };
        let global = |formula: &Formula| Separator::new(&storage, None).separate(&storage.settle(formula));
        let goals: Vec<Goal> = goals.iter().map(|goal| goal.map(&mut |formula| finish(global(formula)))).collect();
        let mut rules = Vec::new();
        for it in machine.moves.iter().take_while(|_| budget.check().is_ok()) {
            tracing::trace!(guard = %it.guard, "move {}", it.name);
            it.changes.iter().for_each(|change| tracing::trace!(cond = %change.cond, "change {:?}", change.deed));
            rules.extend(storage.rules(it)?.into_iter().map(|rule| Rule { guard: finish(rule.guard.clone()), ..rule }));
        }
        let mut reach = Reach::new(&storage, rules);
        let goals = goals.iter().map(|goal| goal.map(&mut |formula| reach.without_silent(formula))).collect();
        let mut rules = std::mem::take(&mut reach.rules);
        rules.iter_mut().for_each(|rule| rule.guard = reach.without_silent(&rule.guard));
        rules.retain(|rule| !rule.guard.is(false));
        let init = global(&storage.open_part(&machine.init).may()).may();
        let plan = Plan { storage, init, rules, phases: reach.phases, goals, is_confined, doubts };
        plan.log();
        Ok(plan)
    }

    /// The same where a guard takes for granted all that it asks of some other process, or of each. What a process
    /// does with its own vote decides an election, and it takes many facts to follow who has asked for that vote.
    pub fn with_counts_only(mut self) -> Plan {
        for rule in &mut self.rules {
            rule.guard = rule.guard.map(&mut |part, helps| match part.node() {
                Node::Exists(var, _) | Node::Forall(var, _) if var.sort == Sort::Process => Some(helps.into()),
                _ => None,
            });
        }
        self
    }

    fn log(&self) {
        for (&spot, cell) in &self.storage.cells {
            let spot = (spot, &self.storage.layout[spot]);
            tracing::trace!(shapes = ?spot.1.shapes(), home = ?cell.home, "cell{} is {}", spot.0, spot.1.name);
        }
        for (&id, it) in &self.storage.relations {
            tracing::trace!(shape = ?self.storage.layout.shape_of(id), floor = %it.floor, ceiling = %it.ceiling, "relation {id}");
        }
        self.rules.iter().for_each(|rule| tracing::trace!(guard = %rule.guard, "rule {}", rule.name));
        self.goals.iter().flat_map(Goal::formulas).for_each(|goal| tracing::trace!(%goal));
    }

    /// Whether some process must be correct: to take the steps that are nobody's, as the hub has a leader, or as
    /// there must be an identity.
    pub fn needs_a_process(&self) -> bool {
        let has_identities =
            self.storage.layout.spots.iter().flat_map(|it| it.shapes()).any(|it| it.sort() == Some(Sort::Identity));
        has_identities || self.storage.office.is_some() || self.rules.iter().any(|rule| rule.actor.is_none())
    }

    /// The greatest round that a cell starts with.
    pub fn first_round(&self) -> i64 {
        let leaves = self.storage.cells.values().flat_map(|cell| &cell.first).flat_map(|(_, leaves)| leaves);
        leaves.map(|leaf| leaf.split().1).max().unwrap_or(0)
    }

    /// The constructs that could not be translated, in the order of the text.
    pub fn obstacles(&self, spec: &Spec, property: usize) -> Vec<Problem> {
        let unread = spec.unread(property);
        let obstacle = |doubt: &Doubt| {
            let (place, reason) = doubt.obstacle?;
            let reason = unread.get(&place).filter(|_| reason.is_empty()).map_or(reason, String::as_str);
            // What a rewriting has left open is not in the text.
            (!reason.is_empty()).then_some(())?;
            let variable = spec.variables.iter().find(|it| it.place == place);
            Some(place.problem(variable.map_or(reason.into(), |it| format!("`{}`: {reason}", it.name))))
        };
        self.doubts.iter().filter_map(obstacle).collect()
    }
}

/// What the assumptions and the regions say of the parameters.
pub fn assumed(spec: &Spec, machine: &Machine) -> Formula {
    let (storage, mut parts) = (Storage::new(spec, machine, &[]), Vec::new());
    for assumption in machine.assumed.conjuncts() {
        let separator = Separator::new(&storage, None).within(WORK_FOR_AN_ASSUMPTION);
        parts.push(separator.separate(&storage.settle(assumption)));
    }
    parts.extend(machine.sizes.iter().map(Sum::is_natural));
    for (set, param) in spec.sets() {
        let inside = spec.regions.iter().zip(&machine.sizes).filter(|(region, _)| region.inside.contains(&set));
        let excess = inside.fold(Sum::from(super::logic::Part::Param(param)), |rest, (_, size)| rest.plus(-1, size));
        parts.extend([excess.is_natural(), excess.times(-1).is_natural()]);
    }
    Formula::all(parts).may()
}
