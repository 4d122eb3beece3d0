//! Decides whether a run is a fair run of a system that breaks a property. It shares no code with the
//! lowering, so every "violated" about a system rests on this.
//!
//! A group only shortens how a run is written. Each of its members takes its own step, in the state
//! that the others have left, and the property is read after each.

use super::eval::{Bindings, Local, View, temporal};
use super::expr::{Binder, Expr};
use super::fault::Fault;
use super::model::{Claim, System};
use super::run::{Action, Move, Payload, Run};
use super::scene::{Member, Scene};
use super::value::{Value, combinations};
use crate::source::Budget;

struct Replay<'a> {
    system: &'a System,
    run: &'a Run,
    budget: &'a Budget,
    scene: Scene,
    /// The parts of the property that are about one state, and their truths whenever one has changed.
    parts: Vec<(&'a Expr, Bindings)>,
    truths: Vec<Vec<bool>>,
}

/// For a witness, the run must satisfy the formula.
pub fn replay(system: &System, claim: &Claim, run: &Run, budget: &Budget) -> Result<(), Fault> {
    let mut parts = Vec::new();
    let formula = temporal(&claim.formula, &run.horizon, &mut Vec::new(), &mut parts);
    let formula = if claim.sought() { formula.negated() } else { formula };
    if formula.is_liveness() && run.loop_start.is_none() {
        return Err(Fault::Finite);
    } else if run.groups.iter().flat_map(|group| &group.initial).any(|values| values.len() != system.variables.len()) {
        return Err(Fault::NotInitial);
    }
    let mut replay = Replay { system, run, budget, scene: Scene::start(system, run), parts, truths: Vec::new() };
    if !replay.is_initial()? {
        return Err(Fault::NotInitial);
    }
    replay.truths.push(replay.observe(&replay.population(None))?);
    let (prefix, cycle) =
        run.moves.split_at_checked(run.loop_start.unwrap_or(run.moves.len())).ok_or(Fault::OpenLoop)?;
    prefix.iter().try_for_each(|step| replay.take(step))?;
    let back = replay.truths.len() - 1;
    if run.loop_start.is_some() {
        replay.go_round(cycle)?;
    }
    let truths = &replay.truths;
    if formula.on_lasso(truths.len(), back, &|&part, position| truths[position][part])[0] {
        Err(Fault::Satisfied)
    } else {
        Ok(())
    }
}

impl Replay<'_> {
    fn view<'v>(&'v self, population: &'v [(usize, &'v Local)]) -> View<'v> {
        View::of(self.system, self.run, population)
    }

    fn population(&self, without: Option<usize>) -> Vec<(usize, &Local)> {
        self.scene.population(self.run, without)
    }

    fn observe(&self, population: &[(usize, &Local)]) -> Result<Vec<bool>, Fault> {
        self.parts.iter().map(|(part, bound)| self.view(population).truth(part, &mut bound.clone())).collect()
    }

    fn is_initial(&self) -> Result<bool, Fault> {
        let (system, run, population) = (self.system, self.run, self.population(None));
        let (view, all): (_, usize) = (self.view(&population), run.groups.iter().map(|group| group.size).sum());
        let byzantine = all - population.iter().map(|(size, _)| size).sum::<usize>();
        let is_well_formed = (run.params.len(), run.unknowns.len()) == (system.params.len(), system.unknowns.len())
            && run.params.iter().all(|&value| value >= 0)
            && run.groups.iter().all(|group| group.size > 0);
        if !is_well_formed
            || view.whole(&system.processes)? != all as i64
            || system.faults.byzantine.as_ref().map_or(Ok(0), |number| view.whole(number))? != byzantine as i64
        {
            return Ok(false);
        }
        for (index, variable) in system.variables.iter().enumerate() {
            let fixed = variable.initial.as_ref().map(|value| view.value(value, &mut Vec::new())).transpose()?;
            let allows = |value: &Value| variable.sort.contains(value) && fixed.iter().all(|fixed| fixed == value);
            if !population.iter().all(|(_, local)| allows(&local.values[index])) {
                return Ok(false);
            }
        }
        let has_one_leader = system.leader.is_none_or(|flag| {
            let is_marked = |(group, member): (usize, &Member)| {
                member.local.values[flag.0] == Value::Bool(run.leader == Some(group))
            };
            let is_one = |leader: &usize| run.groups.get(*leader).is_some_and(|group| group.size == 1);
            run.leader.as_ref().is_some_and(is_one)
                && run.leaders.values().all(is_one)
                && self.scene.correct().all(is_marked)
        });
        system.inits.iter().try_fold(has_one_leader, |all, init| Ok(all && view.truth(init, &mut Vec::new())?))
    }

    /// Whether the members of a group can be the senders of a message.
    fn has_sent(&self, sender: usize, payload: &Payload) -> bool {
        match self.scene.0.get(sender) {
            Some(Some(member)) => member.local.sent.contains(payload),
            Some(None) => payload.is_well_formed(self.system) && self.system.can_forge(payload.message),
            None => false,
        }
    }

    fn take(&mut self, Move { group, received, action }: &Move) -> Result<(), Fault> {
        self.budget.check()?;
        let mut member = self.scene.0.get(*group).cloned().flatten().ok_or(Fault::NoValue)?;
        for (sender, payload) in received {
            if !self.has_sent(*sender, payload) {
                return Err(Fault::Unsent { message: payload.show(self.system) });
            }
            member.inbox.entry(payload.clone()).or_default().insert(*sender);
        }
        if let Some(action) = action {
            let (next, mut truths) = self.each_in_turn(*group, &member, action)?;
            truths.dedup();
            self.truths.extend(truths);
            member.local = next;
        }
        self.scene.0[*group] = Some(member);
        Ok(())
    }

    /// The state in which the action leaves every member, and the truths of the property's parts on the way.
    fn each_in_turn(&self, group: usize, member: &Member, action: &Action) -> Result<(Local, Vec<Vec<bool>>), Fault> {
        let (size, others) = (self.run.groups[group].size, self.population(Some(group)));
        let disabled = || Fault::Disabled { rule: action.show(self.system) };
        let next = self.step(&self.population(None), member, action)?.ok_or_else(disabled)?;
        let mut truths: Vec<Vec<bool>> = Vec::new();
        for moved in 1..=size {
            self.budget.check()?;
            let population = [&others[..], &[(moved, &next), (size - moved, &member.local)]].concat();
            truths.extend(Some(self.observe(&population)?).filter(|now| truths.last() != Some(now)));
            if moved < size && self.step(&population, member, action)?.as_ref() != Some(&next) {
                return Err(disabled());
            }
        }
        Ok((next, truths))
    }

    fn step(&self, population: &[(usize, &Local)], member: &Member, action: &Action) -> Result<Option<Local>, Fault> {
        self.view(population).act(&member.local, &member.inbox, action)
    }

    /// Takes the moves of the loop, which must lead back to their start and be fair.
    fn go_round(&mut self, cycle: &[Move]) -> Result<(), Fault> {
        let start = self.scene.0.clone();
        let moves = |group: usize| {
            cycle.iter().any(|step| step.group == group && matches!(step.action, Some(Action::Rule(..))))
        };
        let mut waiting =
            self.busy((0..start.len()).filter(|&group| self.system.is_fair && !moves(group)).collect())?;
        for step in cycle {
            self.take(step)?;
            waiting = self.busy(waiting)?;
        }
        if self.scene.0 != start {
            return Err(Fault::OpenLoop);
        }
        let correct = || self.scene.correct();
        let has_arrived = |(index, sender): (usize, &Member)| {
            let is_everywhere =
                |payload| correct().all(|(_, to)| to.inbox.get(payload).is_some_and(|from| from.contains(&index)));
            self.view(&[]).has_crashed(&sender.local) || sender.local.sent.iter().all(is_everywhere)
        };
        if waiting.is_empty() && correct().all(has_arrived) { Ok(()) } else { Err(Fault::Unfair) }
    }

    /// Those of the groups whose members have some rule enabled.
    fn busy(&self, groups: Vec<usize>) -> Result<Vec<usize>, Fault> {
        let (population, mut busy) = (self.population(None), Vec::new());
        for (group, member) in groups.into_iter().filter_map(|group| Some((group, self.scene.0[group].as_ref()?))) {
            self.budget.check()?;
            let mut actions = self.run.actions(self.system);
            let enabled = actions.find_map(|action| self.step(&population, member, &action).transpose()).transpose()?;
            if enabled.is_none() {
                self.check_beyond(&population, member)?;
            }
            busy.extend(enabled.map(|_| group));
        }
        Ok(busy)
    }

    /// Makes sure that no rule is enabled with an argument beyond the horizon.
    fn check_beyond(&self, population: &[(usize, &Local)], Member { local, inbox }: &Member) -> Result<(), Fault> {
        let (view, horizon) =
            (View { own: Some(local), inbox: Some(inbox), ..self.view(population) }, &self.run.horizon);
        for rule in self.system.rules.iter().filter(|_| self.system.is_open() && !view.has_crashed(local)) {
            // The members within the horizon come first in each range.
            let options = rule.parameters.iter().map(|Binder { id, sort, .. }| {
                let (within, range) = (horizon.members(sort).len(), horizon.range(*id, sort).into_iter());
                range.enumerate().map(|(at, datum)| (at >= within, (*id, datum))).collect()
            });
            for arguments in combinations(options.collect()) {
                self.budget.check()?;
                let (is_beyond, mut bound): (Vec<bool>, Bindings) = arguments.into_iter().unzip();
                if is_beyond.contains(&true) && view.truth(&rule.guard, &mut bound)? {
                    return Err(Fault::Undetermined);
                }
            }
        }
        Ok(())
    }
}
