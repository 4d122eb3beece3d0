//! Decides whether a run is a fair run of a system that breaks a property. It shares no code with the
//! lowering, so every "violated" about a system rests on this.
//!
//! A group only shortens how a run is written. Each of its members takes its own step, in the state
//! that the others have left, and the property is read after each.

use super::eval::{Bindings, Inbox, Local, View, temporal};
use super::expr::Expr;
use super::fault::Fault;
use super::model::{CRASH, Claim, System};
use super::run::{Action, Move, Payload, Run};
use super::value::{Value, applied};
use crate::logic::Role;
use crate::source::Budget;
use std::collections::BTreeSet;

#[derive(Clone, PartialEq, Eq)]
struct Member {
    local: Local,
    inbox: Inbox,
}

struct Replay<'a> {
    system: &'a System,
    run: &'a Run,
    budget: &'a Budget,
    /// The state that the members of each group have, unless they are Byzantine.
    groups: Vec<Option<Member>>,
    /// The parts of the property that are about one state, and their truths whenever one has changed.
    parts: Vec<(&'a Expr, Bindings)>,
    truths: Vec<Vec<bool>>,
}

/// For a witness, the run must satisfy the formula.
pub fn replay(system: &System, claim: &Claim, run: &Run, budget: &Budget) -> Result<(), Fault> {
    let mut parts = Vec::new();
    let formula = temporal(&claim.formula, &mut Vec::new(), &mut parts);
    let formula = if claim.role == Role::Witness { formula.negated() } else { formula };
    if formula.is_liveness() && run.loop_start.is_none() {
        return Err(Fault::Finite);
    }
    let first = |values: &Vec<Value>| Member {
        local: Local { values: values.clone(), sent: BTreeSet::new() },
        inbox: Inbox::new(),
    };
    let groups = run.groups.iter().map(|group| group.initial.as_ref().map(first)).collect();
    let mut replay = Replay { system, run, budget, groups, parts, truths: Vec::new() };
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
        View { system: self.system, run: self.run, population, own: None, inbox: None }
    }

    /// The correct processes, but for the members of one group.
    fn population(&self, without: Option<usize>) -> Vec<(usize, &Local)> {
        let groups = self.run.groups.iter().zip(&self.groups).enumerate().filter(|&(index, _)| Some(index) != without);
        groups.filter_map(|(_, (group, member))| Some((group.size, &member.as_ref()?.local))).collect()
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
            && run.groups.iter().all(|group| group.size > 0)
            && population.iter().all(|(_, local)| local.values.len() == system.variables.len());
        if !is_well_formed
            || view.whole(&system.processes)? != all as i64
            || system.faults.byzantine.as_ref().map_or(Ok(0), |number| view.whole(number))? != byzantine as i64
        {
            return Ok(false);
        }
        for (index, variable) in system.variables.iter().enumerate() {
            let fixed = variable.initial.as_ref().map(|value| view.value(value, &mut Vec::new())).transpose()?;
            let allowed = fixed.as_ref().map_or(variable.sort.values(), std::slice::from_ref);
            if !population.iter().all(|(_, local)| allowed.contains(&local.values[index])) {
                return Ok(false);
            }
        }
        let has_one_leader = system.leader.is_none_or(|flag| {
            let is_marked = |(index, member): (usize, &Option<Member>)| {
                member
                    .as_ref()
                    .is_none_or(|member| member.local.values[flag.0] == Value::Bool(run.leader == Some(index)))
            };
            run.leader.and_then(|leader| run.groups.get(leader)).is_some_and(|group| group.size == 1)
                && self.groups.iter().enumerate().all(is_marked)
        });
        system.inits.iter().try_fold(has_one_leader, |all, init| Ok(all && view.truth(init, &mut Vec::new())?))
    }

    /// Whether the members of a group can be the senders of a message.
    fn has_sent(&self, sender: usize, payload: &Payload) -> bool {
        match self.groups.get(sender) {
            Some(Some(member)) => member.local.sent.contains(payload),
            Some(None) => {
                let sorts = &self.system.messages[payload.message.0].fields;
                sorts.len() == payload.fields.len()
                    && sorts.iter().zip(&payload.fields).all(|(sort, value)| sort.values().contains(value))
            }
            None => false,
        }
    }

    fn take(&mut self, Move { group, received, action }: &Move) -> Result<(), Fault> {
        self.budget.check()?;
        let mut member = self.groups.get(*group).cloned().flatten().ok_or(Fault::NoValue)?;
        for (sender, payload) in received {
            if !self.has_sent(*sender, payload) {
                return Err(Fault::Unsent {
                    message: applied(&self.system.messages[payload.message.0].name, &payload.fields),
                });
            }
            member.inbox.entry(payload.clone()).or_default().insert(*sender);
        }
        if let Some(action) = action {
            let (next, mut truths) = self.each_in_turn(*group, &member, action)?;
            truths.dedup();
            self.truths.extend(truths);
            member.local = next;
        }
        self.groups[*group] = Some(member);
        Ok(())
    }

    /// The state in which the action leaves every member, and the truths of the property's parts on the way.
    fn each_in_turn(&self, group: usize, member: &Member, action: &Action) -> Result<(Local, Vec<Vec<bool>>), Fault> {
        let (size, others) = (self.run.groups[group].size, self.population(Some(group)));
        let disabled = || Fault::Disabled {
            rule: match action {
                Action::Rule(rule, arguments) => applied(&self.system.rules[*rule].name, arguments),
                Action::Crash => CRASH.into(),
            },
        };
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

    /// The state of one process after an action, if that is enabled.
    fn step(&self, population: &[(usize, &Local)], member: &Member, action: &Action) -> Result<Option<Local>, Fault> {
        let view = View { own: Some(&member.local), inbox: Some(&member.inbox), ..self.view(population) };
        match (action, &self.system.faults.crashes) {
            (Action::Rule(rule, arguments), _) => view.step(&self.system.rules[*rule], arguments),
            (Action::Crash, Some(crashes)) if !view.has_crashed(&member.local) => {
                let crashed: usize =
                    population.iter().filter(|(_, local)| view.has_crashed(local)).map(|(size, _)| size).sum();
                let mut next = member.local.clone();
                next.values[crashes.flag.0] = Value::Bool(true);
                Ok(((crashed as i64) < view.whole(&crashes.limit)?).then_some(next))
            }
            (Action::Crash, _) => Ok(None),
        }
    }

    /// Takes the moves of the loop, which must lead back to their start and be fair.
    fn go_round(&mut self, cycle: &[Move]) -> Result<(), Fault> {
        let start = self.groups.clone();
        let moves = |group: usize| {
            cycle.iter().any(|step| step.group == group && matches!(step.action, Some(Action::Rule(..))))
        };
        let mut waiting = self.busy((0..start.len()).filter(|&group| !moves(group)).collect())?;
        for step in cycle {
            self.take(step)?;
            waiting = self.busy(waiting)?;
        }
        if self.groups != start {
            return Err(Fault::OpenLoop);
        }
        let correct = || start.iter().enumerate().filter_map(|(index, member)| Some((index, member.as_ref()?)));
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
        for (group, member) in groups.into_iter().filter_map(|group| Some((group, self.groups[group].as_ref()?))) {
            self.budget.check()?;
            let rules = self.system.rules.iter().enumerate();
            let mut actions =
                rules.flat_map(|(index, rule)| rule.arguments().map(move |arguments| Action::Rule(index, arguments)));
            let enabled = actions.find_map(|action| self.step(&population, member, &action).transpose()).transpose()?;
            busy.extend(enabled.map(|_| group));
        }
        Ok(busy)
    }
}
