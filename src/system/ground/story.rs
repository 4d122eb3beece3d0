//! Tells a run of a protocol in the protocol's own words.

use super::inspect::Vars;
use super::model::{Local, Move, Protocol, QuantityId, Trace, VarId, Variable};
use crate::logic::{Cond, Ltl};
use crate::system::story::{Delivery, Event, MAX_LISTED, Process, Story, Value, ending, listed, names};
use indexmap::IndexMap;
use std::collections::BTreeMap;

/// The story of a trace that has been replayed and [`condensed`], and breaks `formula`.
pub fn tell(protocol: &Protocol, trace: &Trace, formula: &Ltl<Cond<QuantityId>>) -> Story {
    let names = names(&trace.sizes);
    let name = |process: usize| names[process].clone();
    let vars = || (0..protocol.variables.len()).map(VarId);
    let inputs = || vars().filter(|&var| protocol.variables[var.0].initial.len() > 1 && Some(var) != protocol.leader);
    let process = |index: usize| {
        let initial = trace.initial.get(index).map(|local| bindings(protocol, local, inputs()).join(", "));
        Process {
            name: name(index),
            count: trace.sizes[index],
            faulty: initial.is_none(),
            initial: initial.unwrap_or_default(),
        }
    };
    let mut story = Story { loop_start: trace.loop_start, ..Story::default() };
    story.processes = (0..names.len()).map(process).collect();
    if let Some((var, leader)) = protocol.leader.zip(trace.leader) {
        let kind = if leader < trace.initial.len() { "" } else { ", which is Byzantine" };
        story.setting.push(format!("the {} is {}{kind}", protocol.variables[var.0].name, name(leader)));
    }
    for (choice, &value) in protocol.choices.iter().zip(&trace.choices) {
        story.setting.push(format!("{} is {}", choice.name, choice.values[value]));
    }

    let mut scene = Scene {
        protocol,
        trace,
        names: &names,
        locals: trace.initial.clone(),
        received: vec![BTreeMap::new(); trace.initial.len()],
    };
    story.states.push(scene.snapshot());
    for step in &trace.moves {
        story.events.push(event(protocol, &scene.locals[step.process], step));
        scene.take(step);
        story.states.push(scene.snapshot());
    }

    let quantities = formula.states().into_iter().flat_map(|cond| protocol.quantities_in(cond));
    let watched: Vars = quantities.flat_map(|quantity| protocol.vars_behind(quantity)).collect();
    let only_messages = watched.iter().all(|var| protocol.variables[var.0].is_message);
    let mut alike = IndexMap::<String, Vec<&str>>::new();
    for (index, local) in scene.locals.iter().enumerate() {
        // That a process is not the leader, or has not sent a message, goes without saying.
        let is_mark = |var: &VarId| protocol.leader == Some(*var) || protocol.variables[var.0].is_message;
        let telling = watched.iter().copied().filter(|var| only_messages || local[var.0] == 1 || !is_mark(var));
        alike.entry(bindings(protocol, local, telling).join(", ")).or_default().push(&names[index]);
    }
    for (state, names) in alike.iter().filter(|(state, _)| !state.is_empty()) {
        story.conclusion.push(format!("in the end, at {}: {state}", listed(names)));
    }
    story.conclusion.extend(trace.loop_start.map(|start| ending(start == trace.moves.len())));
    story
}

/// The same run, with each delivery put off until a rule counts it. Where the run halts, what is
/// then left of the reliable messages is not listed.
pub fn condensed(protocol: &Protocol, trace: &Trace) -> Trace {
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
    let mut event = Event { process: step.process, action: "receive".into(), received, ..Event::default() };
    if let Some(rule) = step.rule.map(|rule| &protocol.rules[rule]) {
        let (sent, changed): (Vec<_>, Vec<_>) = rule.changes(before).partition(|v| protocol.variables[v.0].is_message);
        event.action = rule.name.clone();
        event.sent = sent.into_iter().map(name).collect();
        event.changes = bindings(protocol, &rule.apply(before), changed.into_iter());
    }
    event
}

/// The correct processes at one moment of a trace.
struct Scene<'a> {
    protocol: &'a Protocol,
    trace: &'a Trace,
    names: &'a [String],
    locals: Vec<Local>,
    /// For each process and message, from how many senders it has that.
    received: Vec<BTreeMap<VarId, usize>>,
}

impl Scene<'_> {
    fn take(&mut self, step: &Move) {
        for &(sender, message) in &step.received {
            *self.received[step.process].entry(message).or_default() += self.trace.sizes[sender];
        }
        if let Some(rule) = step.rule {
            self.locals[step.process] = self.protocol.rules[rule].apply(&self.locals[step.process]);
        }
    }

    /// For each variable, how many processes have each of its values.
    fn tallies(&self) -> Vec<(String, Value)> {
        let tally = |(index, variable): (usize, &Variable)| {
            let having =
                |value| self.locals.iter().zip(&self.trace.sizes).filter(move |(local, _)| local[index] == value);
            let count = |value| Value::Int(having(value).map(|(_, &size)| size as i64).sum());
            let counts =
                variable.values.iter().enumerate().map(|(value, text)| (Value::Text(text.clone()), count(value)));
            (variable.name.clone(), Value::Map(counts.collect()))
        };
        self.protocol.variables.iter().enumerate().map(tally).collect()
    }

    /// Each variable as a map from the processes, the set that each has `sent`, and how many of each
    /// message it has `received`. Both words are keywords, so no variable has these names.
    fn snapshot(&self) -> Vec<(String, Value)> {
        if self.trace.sizes[..self.locals.len()].iter().sum::<usize>() > MAX_LISTED {
            return self.tallies();
        }
        let variables = || self.protocol.variables.iter().enumerate();
        let messages = || variables().filter(|(_, variable)| variable.is_message);
        let for_each = |value: &dyn Fn(usize) -> Value| {
            Value::Map(
                (0..self.locals.len())
                    .map(|process| (Value::Name(self.names[process].clone()), value(process)))
                    .collect(),
            )
        };
        let value = |text: &String| {
            text.parse()
                .map(Value::Bool)
                .or_else(|_| text.parse().map(Value::Int))
                .unwrap_or_else(|_| Value::Text(text.clone()))
        };
        let mut state = Vec::new();
        for (index, variable) in variables().filter(|(_, variable)| !variable.is_message) {
            state.push((
                variable.name.clone(),
                for_each(&|process| value(&variable.values[self.locals[process][index]])),
            ));
        }
        let sent = |process: usize| {
            let sent = messages().filter(|&(index, _)| self.locals[process][index] == 1);
            Value::Set(sent.map(|(_, message)| Value::Text(message.name.clone())).collect())
        };
        let received = |process: usize| {
            let count = |index| self.received[process].get(&VarId(index)).map_or(0, |&count| count as i64);
            Value::Map(
                messages()
                    .map(|(index, message)| (Value::Text(message.name.clone()), Value::Int(count(index))))
                    .collect(),
            )
        };
        state.extend([("sent".into(), for_each(&sent)), ("received".into(), for_each(&received))]);
        state
    }
}
