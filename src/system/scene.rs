//! All processes at one moment of a run, and the step of one of them.

use super::eval::{Inbox, Local, View};
use super::fault::Fault;
use super::model::System;
use super::run::{Action, Delivery, Move, Run};
use super::value::Value;

/// The state of each member of a group of correct processes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Member {
    pub local: Local,
    pub inbox: Inbox,
}

/// For each group its state, unless its members are Byzantine.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Scene(pub Vec<Option<Member>>);

impl Scene {
    /// Before the first move. The run must have a value for each variable.
    pub fn start(system: &System, run: &Run) -> Scene {
        let first = |group: usize, values: &Vec<Value>| {
            let mut local = Local { values: values.clone(), ..Local::default() };
            for (flag, (index, &leader)) in
                system.leader.iter().flat_map(|flag| run.leaders.iter().map(move |it| (flag, it)))
            {
                local.store(*flag, index.clone(), Value::Bool(leader == group));
            }
            Member { local, inbox: Inbox::new() }
        };
        Scene(run.groups.iter().enumerate().map(|(at, group)| Some(first(at, group.initial.as_ref()?))).collect())
    }

    /// The groups of correct processes.
    pub fn correct(&self) -> impl Iterator<Item = (usize, &Member)> {
        self.0.iter().enumerate().filter_map(|(group, member)| Some((group, member.as_ref()?)))
    }

    /// After all the moves of a run that has been replayed.
    pub fn end(system: &System, run: &Run) -> Result<Scene, Fault> {
        let mut scene = Scene::start(system, run);
        run.moves.iter().try_for_each(|step| scene.take(system, run, step)).map(|()| scene)
    }

    /// Takes a move as one member of its group would. It does not check that what is received was sent.
    pub fn take(&mut self, system: &System, run: &Run, Move { group, received, action }: &Move) -> Result<(), Fault> {
        let mut member = self.0[*group].clone().ok_or(Fault::NoValue)?;
        receive(&mut member.inbox, received.iter());
        if let Some(action) = action {
            let next = View::of(system, run, &self.population(run, None)).act(&member.local, &member.inbox, action)?;
            member.local = next.ok_or_else(|| Fault::Disabled { rule: action.show(system) })?;
        }
        self.0[*group] = Some(member);
        Ok(())
    }

    /// Whether a fair run delivers the messages of a group, if nobody crashes from now on.
    pub fn is_reliable(&self, system: &System, group: usize) -> bool {
        let has_crashed =
            |it: &Member| system.faults.crashes.iter().any(|c| it.local.values[c.flag.0] == Value::Bool(true));
        self.0[group].as_ref().is_some_and(|member| !has_crashed(member))
    }

    /// What a fair run has yet to deliver to a process.
    pub fn owed(&self, system: &System, to: &Member) -> Vec<Delivery> {
        let senders = self.correct().filter(|&(group, _)| self.is_reliable(system, group));
        let all = senders.flat_map(|(group, sender)| sender.local.sent.iter().map(move |payload| (group, payload)));
        let new = all.filter(|(group, payload)| !to.inbox.get(payload).is_some_and(|from| from.contains(group)));
        new.map(|(group, payload)| (group, payload.clone())).collect()
    }

    /// The correct processes, but for the members of one group.
    pub fn population(&self, run: &Run, without: Option<usize>) -> Vec<(usize, &Local)> {
        let groups = self.correct().filter(|&(group, _)| Some(group) != without);
        groups.map(|(group, member)| (run.groups[group].size, &member.local)).collect()
    }
}

pub fn receive<'d>(inbox: &mut Inbox, received: impl Iterator<Item = &'d Delivery>) {
    received.for_each(|(sender, payload)| _ = inbox.entry(payload.clone()).or_default().insert(*sender));
}

impl<'a> View<'a> {
    /// That of nobody in particular.
    pub fn of(system: &'a System, run: &'a Run, population: &'a [(usize, &'a Local)]) -> View<'a> {
        View { system, run, population, own: None, inbox: None, is_fullest: false }
    }

    /// The state of one process after an action, if that is enabled.
    pub fn act(&self, local: &Local, inbox: &Inbox, action: &Action) -> Result<Option<Local>, Fault> {
        let view = View { own: Some(local), inbox: Some(inbox), ..*self };
        match (action, &self.system.faults.crashes) {
            (Action::Rule(rule, arguments), _) => view.step(&self.system.rules[*rule], arguments),
            (Action::Crash, Some(crashes))
                if !view.has_crashed(local) && self.system.uses(&local.values, crashes.flag) =>
            {
                let crashed = self.population.iter().filter(|(_, local)| view.has_crashed(local));
                let crashed: usize = crashed.map(|(size, _)| size).sum();
                let mut next = local.clone();
                next.values[crashes.flag.0] = Value::Bool(true);
                Ok(((crashed as i64) < view.whole(&crashes.limit)?).then_some(next))
            }
            (Action::Crash, _) => Ok(None),
        }
    }
}
