//! Tells a run of a system in the system's own words.

use super::eval::Local;
use super::eval::View;
use super::expr::{Expr, ExprKind, VariableId};
use super::fault::Fault;
use super::model::{Claim, System};
use super::reasons::annotate;
use super::run::{Action, Move, Payload, Run};
use super::scene::{Member, Scene, receive};
use super::story::{self, Delivery, Event, MAX_LISTED, Process, Story, ending, listed};
use super::value::{Value, applied};
use super::{stuck, tidy};
use crate::source::{Budget, Source};
use indexmap::IndexMap;
use std::collections::{BTreeMap, BTreeSet};

/// The story of a run that has been replayed.
pub fn tell(system: &System, source: &Source, claim: &Claim, run: &Run, budget: &Budget) -> Result<Story, Fault> {
    let run = &tidy::rearranged(run, &tidy::order(system, claim, run, budget));
    let (waits, run) = (stuck::explain(system, claim, run)?, &condensed(system, run)?);
    let (teller, mut scene) = (Teller { system, run, names: run.names(system) }, Scene::start(system, run));
    let is_input = |id: &VariableId| system.variables[id.0].initial.is_none() && system.leader != Some(*id);
    let process = |(group, member): (usize, &Option<Member>)| Process {
        name: teller.names[group].clone(),
        count: run.groups[group].size,
        faulty: member.is_none(),
        initial: member
            .iter()
            .map(|it| teller.bindings(&it.local, teller.variables().filter(is_input)).join(", "))
            .collect(),
    };
    let processes = scene.0.iter().enumerate().map(process).collect();
    let mut story =
        Story { processes, setting: teller.setting(), states: vec![teller.snapshot(&scene)], ..Story::default() };
    for step in &run.moves {
        story.events.push(teller.take(&mut scene, step)?);
        story.states.push(teller.snapshot(&scene));
    }
    annotate(system, source, run, &mut story.events)?;
    story.conclusion = teller.conclusion(claim, &scene);
    story.loop_start = run.loop_start;
    story.conclusion.extend(run.loop_start.map(|start| ending(start == run.moves.len())));
    story.conclusion.extend(waits);
    Ok(story)
}

/// The same run without the deliveries that every fair run has in the end, unless a later step may count them.
fn condensed(system: &System, run: &Run) -> Result<Run, Fault> {
    let Some(loop_start) = run.loop_start else { return Ok(run.clone()) };
    let (end, mut moves, mut waiting) = (Scene::end(system, run)?, Vec::new(), vec![Vec::new(); run.groups.len()]);
    for step in &run.moves[..loop_start] {
        waiting[step.group].extend(step.received.iter().cloned());
        let Some(action) = &step.action else { continue };
        let counts = |(_, payload): &mut (usize, Payload)| match action {
            Action::Rule(rule, _) => system.rules[*rule].counts(payload.message),
            Action::Crash => false,
        };
        moves.push(Move { received: waiting[step.group].extract_if(.., counts).collect(), ..step.clone() });
    }
    for (group, mut received) in waiting.into_iter().enumerate() {
        let goes_on = run.moves[loop_start..].iter().any(|step| step.group == group);
        received.retain(|&(sender, _)| goes_on || !end.is_reliable(system, sender));
        moves.extend((!received.is_empty()).then_some(Move { group, received, action: None }));
    }
    Ok(Run { loop_start: Some(moves.len()), moves: [&moves[..], &run.moves[loop_start..]].concat(), ..run.clone() })
}

struct Teller<'a> {
    system: &'a System,
    run: &'a Run,
    /// Of the groups.
    names: Vec<String>,
}

impl Teller<'_> {
    fn variables(&self) -> impl Iterator<Item = VariableId> + use<> {
        (0..self.system.variables.len()).map(VariableId)
    }

    fn setting(&self) -> Vec<String> {
        let (system, run, mut lines) = (self.system, self.run, Vec::new());
        if let Some((variable, leader)) = system.leader.map(|flag| &system.variables[flag.0]).zip(run.leader) {
            let line = |title: String, leader: usize| {
                let kind = if run.groups[leader].initial.is_some() { "" } else { ", which is Byzantine" };
                format!("{title} is {}{kind}", self.names[leader])
            };
            let each = run.leaders.iter().map(|(at, &it)| line(applied(&variable.name, std::slice::from_ref(at)), it));
            lines.extend(each);
            let rest = match (&variable.index, run.leaders.len()) {
                (None, _) => Some(format!("the {}", variable.name)),
                (Some(_), 0) => Some(format!("every {}", variable.name)),
                (Some(sort), listed) if listed >= run.horizon.members(sort).len() => None,
                _ => Some(format!("every other {}", variable.name)),
            };
            lines.extend(rest.map(|title| line(title, leader)));
        }
        lines.extend(run.choices.iter().map(|(choosing, value)| format!("{} is {value}", choosing.show(system))));
        lines
    }

    /// Such as `x = 1`. A variable with an index has one for each entry that has changed.
    fn bindings(&self, local: &Local, variables: impl Iterator<Item = VariableId>) -> Vec<String> {
        let mut found = Vec::new();
        let is_title = |id| self.system.roles.as_ref().is_some_and(|roles| roles.names(id));
        for id in variables.filter(|&id| self.system.uses(&local.values, id) && !is_title(id)) {
            let variable = &self.system.variables[id.0];
            let entries = local.entries.iter().filter(|((other, _), _)| *other == id);
            found.extend(entries.map(|((_, index), value)| format!("{}({index}) = {value}", variable.name)));
            found.extend(variable.index.is_none().then(|| format!("{} = {}", variable.name, local.values[id.0])));
        }
        found
    }

    fn take(&self, scene: &mut Scene, Move { group, received, action }: &Move) -> Result<Event, Fault> {
        let (system, mut member) = (self.system, scene.0[*group].clone().ok_or(Fault::NoValue)?);
        receive(&mut member.inbox, received.iter());
        let mut senders = BTreeMap::new();
        receive(&mut senders, received.iter());
        let delivery = |(payload, from): (&Payload, &BTreeSet<usize>)| Delivery {
            message: payload.show(system),
            from: from.iter().copied().collect(),
        };
        let received = senders.iter().map(delivery).collect();
        let Some(action) = action else {
            scene.0[*group] = Some(member);
            return Ok(Event { process: *group, action: "receive".into(), received, ..Event::default() });
        };
        let population = scene.population(self.run, None);
        let after = View::of(system, self.run, &population).act(&member.local, &member.inbox, action)?;
        let (before, after) = (&member.local, after.ok_or(Fault::NoValue)?);
        let sent = after.sent.difference(&before.sent).map(|payload| payload.show(system)).collect();
        let (old, mut changes) = (self.bindings(before, self.variables()), self.bindings(&after, self.variables()));
        changes.retain(|binding| !old.contains(binding));
        let restored = before.entries.keys().filter(|key| !after.entries.contains_key(key));
        changes.extend(
            restored.map(|(id, index)| format!("{}({index}) = {}", system.variables[id.0].name, after.values[id.0])),
        );
        scene.0[*group] = Some(Member { local: after, ..member });
        Ok(Event { process: *group, action: action.show(system), received, sent, changes, ..Event::default() })
    }

    /// What the processes have in the end of all that the property reads.
    fn conclusion(&self, claim: &Claim, scene: &Scene) -> Vec<String> {
        let (mut variables, mut messages) = (BTreeSet::new(), BTreeSet::new());
        for Expr { kind, .. } in claim.formula.all() {
            match &**kind {
                ExprKind::Variable(id) | ExprKind::Entry(id, _) if self.system.leader != Some(*id) => {
                    _ = variables.insert(*id)
                }
                ExprKind::Sent(patterns) => messages.extend(patterns.iter().map(|pattern| pattern.message)),
                _ => {}
            }
        }
        let mut alike = IndexMap::<String, Vec<&str>>::new();
        for (group, Member { local, .. }) in scene.correct() {
            let sent = local.sent.iter().filter(|payload| messages.contains(&payload.message));
            let mut words = self.bindings(local, variables.iter().copied());
            words.extend(sent.map(|payload| format!("has sent {}", payload.show(self.system))));
            alike.entry(words.join(", ")).or_default().push(&self.names[group]);
        }
        let telling = alike.iter().filter(|(state, _)| !state.is_empty());
        telling.map(|(state, names)| format!("in the end, at {}: {state}", listed(names))).collect()
    }

    /// Each variable as a map from the processes, the set that each has `sent`, and how many of each message it has
    /// `received`. With many processes, each variable says only how many have each value.
    fn snapshot(&self, scene: &Scene) -> Vec<(String, story::Value)> {
        use story::Value::{Int, Map, Name, Set, Text};
        let (system, size) = (self.system, |group: &usize| self.run.groups[*group].size);
        let is_large = scene.correct().map(|(group, _)| size(&group)).sum::<usize>() > MAX_LISTED;
        let for_each = |value: &dyn Fn(&Member) -> story::Value| {
            if !is_large {
                return Map(scene.correct().map(|(group, it)| (Name(self.names[group].clone()), value(it))).collect());
            }
            let mut tallies = BTreeMap::<_, i64>::new();
            scene.correct().for_each(|(group, it)| *tallies.entry(value(it)).or_default() += size(&group) as i64);
            Map(tallies.into_iter().map(|(value, count)| (value, Int(count))).collect())
        };
        let variable = |id: VariableId, local: &Local| match &system.variables[id.0].index {
            None => plain(&local.values[id.0]),
            Some(sort) => {
                let at = |index: Value| plain(local.entries.get(&(id, index)).unwrap_or(&local.values[id.0]));
                Map(self.run.horizon.members(sort).into_iter().map(|index| (plain(&index), at(index))).collect())
            }
        };
        let each =
            self.variables().map(|id| (system.variables[id.0].name.clone(), for_each(&|it| variable(id, &it.local))));
        let sent = |it: &Member| Set(it.local.sent.iter().map(|payload| Text(payload.show(system))).collect());
        let received = |it: &Member| {
            let count = |from: &BTreeSet<usize>| Int(from.iter().map(size).sum::<usize>() as i64);
            Map(it.inbox.iter().map(|(payload, from)| (Text(payload.show(system)), count(from))).collect())
        };
        each.chain([("sent".into(), for_each(&sent)), ("received".into(), for_each(&received))]).collect()
    }
}

fn plain(value: &Value) -> story::Value {
    match value {
        Value::Bool(truth) => story::Value::Bool(*truth),
        Value::Int(number) => story::Value::Int(*number),
        other => story::Value::Text(other.to_string()),
    }
}
