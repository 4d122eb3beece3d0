//! The graph of the variables of one strand. Its edges have all their guards, whatever is tracked.

use super::may::class::{Class, Slot};
use super::may::fact::{Cond, Fact, Place, Sending, Side, Test};
use super::may::interpreter::Interpreter;
use super::may::pace::Pace;
use super::may::steps::{Event, Excerpt, Step};
use super::slice::{Slice, Strand};
use crate::logic::Relation;
use crate::lower::cost::Growth;
use crate::source::Error;
use crate::system::expr::VariableId;
use crate::system::roles::Roles;
use crate::system::value::{Value, combinations};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::sync::Arc;

/// What a step does beside changing variables.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Effect {
    pub sent: Vec<Sending>,
    pub is_pinned: bool,
    pub pace: Pace,
    /// Certificates that the process holds from then on.
    pub held: Vec<Sending>,
}

/// The guards and effects of one case. Edges name them by their indices.
#[derive(Default)]
pub struct Catalogue {
    pub guards: IndexSet<Cond, FxBuildHasher>,
    pub effects: IndexSet<Effect, FxBuildHasher>,
}

/// The index of a rule and the classes of its arguments, or a crash.
pub type Deed = Option<(usize, Arc<[Class]>)>;

#[derive(Clone)]
pub struct Edge {
    pub to: usize,
    pub guard: usize,
    pub effect: usize,
    /// One of those that have this guard and effect here.
    pub deed: Deed,
}

pub struct Control {
    /// Each has a slot for every variable of the system.
    pub states: IndexSet<Vec<Slot>, FxBuildHasher>,
    /// So many of the first states are initial.
    pub starts: usize,
    /// For each state.
    pub edges: Vec<Vec<Edge>>,
    /// For liveness, and for each state: the guard under which a process may stay there for good.
    pub rests: Vec<usize>,
}

/// What a rule does, wherever the variables that it touches have certain values.
struct Outcome {
    /// For those variables.
    slots: Vec<Slot>,
    edge: Edge,
}

impl Control {
    /// One state, and these loops on it.
    pub fn still(variables: usize, edges: Vec<Edge>) -> Control {
        Control {
            states: [vec![Slot::Unknown; variables]].into_iter().collect(),
            starts: 1,
            edges: vec![edges],
            rests: Vec::new(),
        }
    }

    /// Of a graph with one state, a graph for each edge and for each conjunct of its rest.
    pub fn split(mut self, catalogue: &mut Catalogue) -> Vec<Control> {
        let width = self.states[0].len();
        let conjuncts = self.rests.iter().flat_map(|&rest| catalogue.guards[rest].conjuncts().to_vec());
        let rests = Vec::from_iter(conjuncts)
            .into_iter()
            .map(|it| Control { rests: vec![catalogue.guards.insert_full(it).0], ..Control::still(width, Vec::new()) });
        self.edges.remove(0).into_iter().map(|edge| Control::still(width, vec![edge])).chain(rests).collect()
    }

    pub fn new<'a>(
        interpreter: &mut Interpreter<'a>,
        catalogue: &mut Catalogue,
        (slice, strand): (&Slice, &Strand),
        events: &[Event<'a>],
    ) -> Result<Control, Error> {
        let (system, mut states) = (interpreter.system, starts(interpreter, strand)?);
        let (is_kept, starts) = (|statement| slice.keeps(statement, events), states.len());
        let mut rules = Vec::new();
        for &index in &strand.rules {
            let rule = &system.rules[index];
            let is_own = |event: &&Event| rule.statements().into_iter().any(|it| event.statement == Place(it));
            let touched = Vec::from_iter(slice.touched(interpreter, rule, events).unwrap_or_default());
            let excerpt = Excerpt { rule, is_kept: &is_kept, events: events.iter().filter(is_own).collect() };
            rules.push((index, excerpt, touched, FxHashMap::<Vec<Slot>, Vec<Outcome>>::default()));
        }
        let crash = slice.crash_flag(interpreter).filter(|flag| strand.variables.contains(flag));
        let crash = crash.map(|flag| crash_edge(interpreter, catalogue).map(|edge| (flag, edge))).transpose()?;
        let (mut edges, mut growth, crashed) = (Vec::new(), Growth::default(), Slot::Item(Value::Bool(true).into()));
        while let Some(state) = states.get_index(edges.len()).cloned() {
            let names = || strand.variables.iter().map(|id| (system.variables[id.0].name.as_str(), id.0));
            growth.check(&interpreter.budget, states.len(), names, |at, variable| &states[at][variable])?;
            let (mut out, mut seen) = (Vec::new(), FxHashSet::default());
            let mut add = |touched: &[VariableId], slots: &[Slot], edge: &Edge| {
                let mut next = state.clone();
                touched.iter().zip(slots).for_each(|(id, slot)| next[id.0] = slot.clone());
                let to = states.insert_full(next).0;
                out.extend(seen.insert((to, edge.guard, edge.effect)).then(|| Edge { to, ..edge.clone() }));
            };
            if crash.as_ref().is_none_or(|(flag, _)| state[flag.0] != crashed) {
                for (index, excerpt, touched, known) in &mut rules {
                    let project = |slots: &[Slot]| touched.iter().map(|id| slots[id.0].clone()).collect::<Vec<_>>();
                    let key = project(&state);
                    if !known.contains_key(&key) {
                        let outcome = |Step { arguments, guard, slots, sent, is_pinned, pace, held }| {
                            let guard = catalogue.guards.insert_full(guard).0;
                            let effect = catalogue.effects.insert_full(Effect { sent, is_pinned, pace, held }).0;
                            Outcome {
                                slots: project(&slots),
                                edge: Edge { to: 0, guard, effect, deed: Some((*index, arguments.into())) },
                            }
                        };
                        known.insert(
                            key.clone(),
                            interpreter.steps(excerpt, &state)?.into_iter().map(outcome).collect(),
                        );
                    }
                    known[&key].iter().for_each(|outcome| add(touched, &outcome.slots, &outcome.edge));
                }
                let can_crash = system.roles.iter().all(|roles| match &state[roles.variable.0] {
                    Slot::Item(role) => *role == Roles::ordinary().into(),
                    _ => true,
                });
                crash
                    .iter()
                    .filter(|_| can_crash)
                    .for_each(|(flag, edge)| add(&[*flag], std::slice::from_ref(&crashed), edge));
            }
            edges.push(out);
        }
        Ok(Control { states, starts, edges, rests: Vec::new() })
    }
}

fn starts(interpreter: &mut Interpreter, strand: &Strand) -> Result<IndexSet<Vec<Slot>, FxBuildHasher>, Error> {
    let mut options = vec![vec![Slot::Unknown]; interpreter.system.variables.len()];
    for &id in &strand.variables {
        options[id.0] = match interpreter.system.variables[id.0].index {
            Some(_) => vec![Slot::Table(Arc::default())],
            None => interpreter.first_values(id)?.into_iter().map(|class| interpreter.slot(id, class)).collect(),
        };
    }
    combinations(options).map(|state| Ok(interpreter.budget.check().map(|()| state)?)).collect()
}

fn crash_edge(interpreter: &mut Interpreter, catalogue: &mut Catalogue) -> Result<Edge, Error> {
    let limit = interpreter.size(&interpreter.system.faults.crashes.as_ref().expect("processes can crash").limit)?;
    let crashed = interpreter.term(Fact::Processes { test: Test::Crashed(None), side: Side::Least, at_start: false });
    let is_doomed = interpreter.is_liveness.then(|| interpreter.is_set(Fact::Doomed, true));
    let guard = Cond::all([Cond::compare(&crashed, Relation::Lt, &limit)?].into_iter().chain(is_doomed));
    let guard = catalogue.guards.insert_full(guard).0;
    Ok(Edge { to: 0, guard, effect: catalogue.effects.insert_full(Effect::default()).0, deed: None })
}
