//! Tells a run of a protocol in the protocol's own words.

use super::inspect::Vars;
use super::model::{Local, Move, Protocol, QuantityId, Trace, VarId, Variable};
use super::world::{Instance, World};
use crate::logic::{Cond, Ltl};
use crate::system::fault::Fault;
use crate::system::story::{Delivery, Event, Process, Story, Value};
use indexmap::IndexMap;
use std::collections::BTreeMap;

/// With more correct processes, a state says only how many have each value of each variable.
const MAX_LISTED: usize = 64;

/// The story of a trace that breaks `formula`.
pub fn tell(instance: &Instance, trace: &Trace, formula: &Ltl<Cond<QuantityId>>) -> Result<Story, Fault> {
    let (protocol, trace) = (instance.protocol, &condensed(instance.protocol, trace));
    let vars = || (0..protocol.variables.len()).map(VarId);
    let inputs = || vars().filter(|&var| protocol.variables[var.0].initial.len() > 1 && Some(var) != protocol.leader);
    let process = |index: usize| {
        let initial = trace.initial.get(index).map(|local| bindings(protocol, local, inputs()).join(", "));
        Process { name: name(index), faulty: initial.is_none(), initial: initial.unwrap_or_default() }
    };
    let mut story = Story { loop_start: trace.loop_start, ..Story::default() };
    story.processes = (0..instance.correct + instance.byzantine).map(process).collect();
    if let Some((var, leader)) = protocol.leader.zip(trace.leader) {
        let kind = if leader < instance.correct { "" } else { ", which is Byzantine" };
        story.setting.push(format!("the {} is {}{kind}", protocol.variables[var.0].name, name(leader)));
    }
    for (choice, &value) in protocol.choices.iter().zip(&trace.choices) {
        story.setting.push(format!("{} is {}", choice.name, choice.values[value]));
    }

    let mut world = instance.start(trace.initial.clone(), trace.choices.clone());
    story.states.push(snapshot(instance, &world));
    for step in &trace.moves {
        story.events.push(event(protocol, &world.locals[step.process], step));
        instance.take(&mut world, step)?;
        story.states.push(snapshot(instance, &world));
    }

    let quantities = formula.states().into_iter().flat_map(|cond| protocol.quantities_in(cond));
    let watched: Vars = quantities.flat_map(|quantity| protocol.vars_behind(quantity)).collect();
    let only_messages = watched.iter().all(|var| protocol.variables[var.0].is_message);
    let mut alike = IndexMap::<String, Vec<String>>::new();
    for (index, local) in world.locals.iter().enumerate() {
        // That a process is not the leader, or has not sent a message, goes without saying.
        let is_mark = |var: &VarId| protocol.leader == Some(*var) || protocol.variables[var.0].is_message;
        let telling = watched.iter().copied().filter(|var| only_messages || local[var.0] == 1 || !is_mark(var));
        alike.entry(bindings(protocol, local, telling).join(", ")).or_default().push(name(index));
    }
    for (state, names) in alike.iter().filter(|(state, _)| !state.is_empty()) {
        story.conclusion.push(format!("in the end, at {}: {state}", names.join(", ")));
    }
    story.conclusion.extend(trace.loop_start.map(|start| match start == trace.moves.len() {
        true => "all other messages from correct processes arrive too, and oblige nobody to take a step".into(),
        false => "the loop repeats for ever, and that is fair: each process moves in it, or need not".to_owned(),
    }));
    Ok(story)
}

/// The same run, with each delivery put off until a rule counts it. Where the run halts, what is
/// then left of the reliable messages is not listed.
fn condensed(protocol: &Protocol, trace: &Trace) -> Trace {
    let (prefix, cycle) = trace.moves.split_at(trace.loop_start.unwrap_or(trace.moves.len()));
    let (mut moves, mut locals) = (Vec::new(), trace.initial.clone());
    let mut waiting = vec![Vec::new(); locals.len()];
    for step in prefix {
        waiting[step.process].extend(&step.received);
        if let Some(rule) = step.rule.map(|rule| &protocol.rules[rule]) {
            let counted = protocol.counted(&rule.guard);
            let received = waiting[step.process].extract_if(.., |(_, message)| counted.contains(message)).collect();
            moves.push(Move { received, ..*step });
            locals[step.process] = rule.apply(&locals[step.process]);
        }
    }
    let is_reliable = |sender: usize| locals.get(sender).is_some_and(|local| protocol.test(&protocol.reliable, local));
    for (process, mut received) in waiting.into_iter().enumerate() {
        received.retain(|&(sender, _)| !cycle.is_empty() || !is_reliable(sender));
        moves.extend((!received.is_empty()).then_some(Move { process, received, rule: None }));
    }
    let loop_start = trace.loop_start.map(|_| moves.len());
    Trace { moves: [&moves[..], cycle].concat(), loop_start, ..trace.clone() }
}

fn name(process: usize) -> String {
    format!("p{}", process + 1)
}

fn bindings(protocol: &Protocol, local: &Local, vars: impl Iterator<Item = VarId>) -> Vec<String> {
    let binding = |var: VarId| match (&protocol.variables[var.0], local[var.0]) {
        (message, 0) if message.is_message => format!("has not sent {}", message.name),
        (message, _) if message.is_message => format!("has sent {}", message.name),
        (variable, value) => format!("{} = {}", variable.name, variable.values[value]),
    };
    vars.map(binding).collect()
}

fn event(protocol: &Protocol, before: &Local, step: &Move) -> Event {
    let mut senders = BTreeMap::<VarId, Vec<usize>>::new();
    step.received.iter().for_each(|&(sender, message)| senders.entry(message).or_default().push(sender));
    senders.values_mut().for_each(|from| from.sort_unstable());
    let name = |var: VarId| protocol.variables[var.0].name.clone();
    let received = senders.into_iter().map(|(message, from)| Delivery { message: name(message), from }).collect();
    let mut event = Event { process: step.process, action: "receive".into(), received, sent: vec![], changes: vec![] };
    if let Some(rule) = step.rule.map(|rule| &protocol.rules[rule]) {
        let (sent, changed): (Vec<_>, Vec<_>) = rule.changes(before).partition(|v| protocol.variables[v.0].is_message);
        event.action = rule.name.clone();
        event.sent = sent.into_iter().map(name).collect();
        event.changes = bindings(protocol, &rule.apply(before), changed.into_iter());
    }
    event
}

/// Each variable as a map from the processes, the set that each has `sent`, and how many of each
/// message it has `received`. Both words are keywords, so no variable has these names.
fn snapshot(instance: &Instance, world: &World) -> Vec<(String, Value)> {
    let variables = || instance.protocol.variables.iter().enumerate();
    if instance.correct > MAX_LISTED {
        let tally = |(index, variable): (usize, &Variable)| {
            let count = |value| Value::Int(world.locals.iter().filter(|local| local[index] == value).count() as i64);
            let counts =
                variable.values.iter().enumerate().map(|(value, text)| (Value::Text(text.clone()), count(value)));
            (variable.name.clone(), Value::Map(counts.collect()))
        };
        return variables().map(tally).collect();
    }
    let messages = || variables().filter(|(_, variable)| variable.is_message);
    let for_each = |value: &dyn Fn(usize) -> Value| {
        Value::Map((0..instance.correct).map(|process| (Value::Name(name(process)), value(process))).collect())
    };
    let value = |text: &String| {
        text.parse()
            .map(Value::Bool)
            .or_else(|_| text.parse().map(Value::Int))
            .unwrap_or_else(|_| Value::Text(text.clone()))
    };
    let mut state = Vec::new();
    for (index, variable) in variables().filter(|(_, variable)| !variable.is_message) {
        state.push((variable.name.clone(), for_each(&|p| value(&variable.values[world.locals[p][index]]))));
    }
    let sent = |process: usize| {
        let sent = messages().filter(|&(index, _)| world.locals[process][index] == 1);
        Value::Set(sent.map(|(_, message)| Value::Text(message.name.clone())).collect())
    };
    let received = |process: usize| {
        let count = |bit: usize| world.inboxes[process].iter().filter(|&set| set >> bit & 1 == 1).count() as i64;
        let counts = messages().enumerate().map(|(bit, (_, m))| (Value::Text(m.name.clone()), Value::Int(count(bit))));
        Value::Map(counts.collect())
    };
    state.extend([("sent".into(), for_each(&sent)), ("received".into(), for_each(&received))]);
    state
}
