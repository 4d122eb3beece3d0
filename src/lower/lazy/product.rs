//! The local states of each part of a process: the states of its strands, with the flags that still matter.
//!
//! Strands that share no flag are different parts. Each part counts all correct processes by itself, which forgets
//! only which of its states belong together with which of another.

use super::control::Control;
use super::may::class::Slot;
use super::may::fact::{Cond, FactId};
use super::may::interpreter::Interpreter;
use super::tracking::{Flag, Flags, Tracking};
use crate::logic::normal::tidy;
use crate::lower::cost::Growth;
use crate::source::Error;
use crate::system::model::CRASH;
use crate::system::value::{combinations, tuples};
use indexmap::{IndexMap, IndexSet};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::sync::Arc;

/// A tracked number of processes.
pub struct Census {
    pub fact: FactId,
    /// The control graph that has the variables of its test.
    pub home: usize,
    /// For each state of that, when a process counts.
    pub counts: Arc<Vec<Cond>>,
    pub at_start: bool,
}

/// What the automaton sees of a step.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Label {
    /// An index into [`Labels::guards`].
    pub guard: usize,
    /// What it adds to each fact, in their order.
    pub update: Vec<(FactId, i64)>,
}

/// The label of a step that has no guard and no update is the first.
pub struct Labels {
    pub guards: IndexSet<Cond, FxBuildHasher>,
    pub all: IndexSet<Label, FxBuildHasher>,
    /// For a guard of the catalogue and the flags that it reads, what is left of it unless that is false.
    left: FxHashMap<(usize, Flags), Option<usize>>,
}

pub const FREE: usize = 0;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Node {
    /// The state of each control graph of the part that has several.
    pub states: Vec<usize>,
    pub flags: Flags,
}

pub struct Link {
    pub to: usize,
    pub label: usize,
    /// A control graph, a state of it, and one of the edges there.
    pub origin: (usize, usize, usize),
}

pub struct Start {
    pub node: usize,
    /// The offices that the process holds, also those that it has no use for.
    pub offices: Flags,
    /// For each census of the part, whether it counts the process.
    pub counted: Vec<bool>,
}

#[derive(Default)]
pub struct Part {
    /// Its control graphs, each with its place in [`Node::states`] if it has one.
    pub members: Vec<(usize, Option<usize>)>,
    pub censuses: Vec<usize>,
    /// The flags that it gives out at the start: those of offices, and that of the processes which will crash.
    pub offices: Vec<usize>,
    pub nodes: IndexSet<Node, FxBuildHasher>,
    /// For each node, and each census of the part, whether that counts it.
    pub counted: Vec<Vec<bool>>,
    pub starts: Vec<Start>,
    pub links: Vec<Vec<Link>>,
    /// For liveness, and for each node: the guard under which a process may stay there for good, unless it is false.
    pub rests: Vec<Option<usize>>,
}

impl Part {
    /// The guards of the catalogue under which a process may stay in a node for good.
    pub fn rest_guards<'p>(&'p self, controls: &'p [Arc<Control>], node: &'p Node) -> impl Iterator<Item = usize> + 'p {
        self.members
            .iter()
            .filter_map(|&(member, at)| controls[member].rests.get(at.map_or(0, |at| node.states[at])).copied())
    }

    pub fn state(&self, node: &Node, control: usize) -> usize {
        self.members
            .iter()
            .find(|(member, _)| *member == control)
            .and_then(|(_, at)| *at)
            .map_or(0, |at| node.states[at])
    }
}

pub struct Product {
    pub controls: Vec<Arc<Control>>,
    pub censuses: Vec<Census>,
    pub tracking: Tracking,
    pub labels: Labels,
    pub parts: Vec<Part>,
}

impl Product {
    /// There must be a control graph for each census, and one more.
    pub fn new(
        interpreter: &Interpreter,
        controls: Vec<Arc<Control>>,
        censuses: Vec<Census>,
        tracking: Tracking,
    ) -> Result<Product, Error> {
        let (guards, all) =
            ([Cond::TRUE].into_iter().collect(), [Label { guard: 0, update: Vec::new() }].into_iter().collect());
        let mut labels = Labels { guards, all, left: FxHashMap::default() };
        let tested: Vec<Flags> = tracking.guards.iter().map(|guard| tracking.tested(guard)).collect();
        let builder = Builder { interpreter, controls: &controls, censuses: &censuses, tracking: &tracking, tested };
        let live = controls.iter().map(|control| builder.live(control)).collect::<Result<Vec<_>, _>>()?;
        let mut parts = builder.parts();
        parts.iter_mut().try_for_each(|part| builder.fill(part, &live, &mut labels))?;
        Ok(Product { controls, censuses, tracking, labels, parts })
    }

    /// The variables that a node knows, each with its slot.
    pub fn slots<'p>(&'p self, part: &'p Part, node: &'p Node) -> impl Iterator<Item = (usize, &'p Slot)> {
        let states =
            part.members.iter().map(|&(member, at)| &self.controls[member].states[at.map_or(0, |at| node.states[at])]);
        states.flat_map(|slots| slots.iter().enumerate()).filter(|(_, slot)| **slot != Slot::Unknown)
    }
}

struct Builder<'p, 'a> {
    interpreter: &'p Interpreter<'a>,
    controls: &'p [Arc<Control>],
    censuses: &'p [Census],
    tracking: &'p Tracking,
    /// For each guard, the flags that it reads.
    tested: Vec<Flags>,
}

impl Builder<'_, '_> {
    /// For each state, the flags that some path from it reads. No other can matter any more.
    fn live(&self, control: &Control) -> Result<Vec<Flags>, Error> {
        let mut live = vec![self.tracking.set([]); control.states.len()];
        let mut sources = vec![Vec::new(); live.len()];
        for (state, edges) in control.edges.iter().enumerate() {
            control.rests.get(state).into_iter().for_each(|&rest| live[state].union_with(&self.tested[rest]));
            for edge in edges {
                live[state].union_with(&self.tested[edge.guard]);
                live[state].union_with(&self.tracking.impacts[edge.effect].reads);
                sources[edge.to].push(state);
            }
        }
        let mut pending: Vec<usize> = (0..live.len()).collect();
        while let Some(state) = pending.pop() {
            self.interpreter.budget.check()?;
            let own = live[state].clone();
            for &source in &sources[state] {
                if !own.is_subset(&live[source]) {
                    live[source].union_with(&own);
                    pending.push(source);
                }
            }
        }
        Ok(live)
    }

    fn census_flags(&self, census: &Census) -> Flags {
        self.tracking.set(census.counts.iter().flat_map(Cond::vars).filter_map(|var| self.tracking.flag(var)))
    }

    /// Joins the control graphs that share a flag. Those with one state and no flag are one part too.
    fn parts(&self) -> Vec<Part> {
        let (controls, flags) = (self.controls.len(), self.tracking.flags.len());
        let (mut sets, plain) = (UnionFind::new(controls + flags), controls - 1);
        for (at, control) in self.controls.iter().enumerate() {
            let mut touched = self.tracking.set([]);
            for edge in control.edges.iter().flatten() {
                let impact = &self.tracking.impacts[edge.effect];
                [&self.tested[edge.guard], &impact.reads, &impact.sets]
                    .into_iter()
                    .for_each(|it| touched.union_with(it));
            }
            control.rests.iter().for_each(|&rest| touched.union_with(&self.tested[rest]));
            self.censuses.iter().filter(|it| it.home == at).for_each(|it| touched.union_with(&self.census_flags(it)));
            touched.ones().for_each(|flag| _ = sets.union(at, controls + flag));
            if touched.is_clear() && control.states.len() == 1 {
                sets.union(at, plain);
            }
        }
        let mut parts = IndexMap::<usize, Part>::new();
        for (at, control) in self.controls.iter().enumerate() {
            let part = parts.entry(sets.find(at)).or_default();
            let place = (control.states.len() > 1).then(|| part.members.iter().filter(|(_, it)| it.is_some()).count());
            part.members.push((at, place));
        }
        for (at, census) in self.censuses.iter().enumerate() {
            parts[&sets.find(census.home)].censuses.push(at);
        }
        for (at, _) in self.tracking.flags.iter().enumerate().filter(|(_, flag)| !matches!(flag, Flag::Sent(_))) {
            parts.entry(sets.find(controls + at)).or_default().offices.push(at);
        }
        parts.into_values().collect()
    }

    fn counted(&self, part: &Part, node: &Node) -> Vec<bool> {
        let is_set = |var| self.tracking.flag(var).is_some_and(|flag| node.flags[flag]).into();
        let censuses = part.censuses.iter().map(|&at| &self.censuses[at]);
        censuses.map(|census| census.counts[part.state(node, census.home)].holds(is_set)).collect()
    }

    /// Finds the nodes that a process can reach.
    fn fill(&self, part: &mut Part, live: &[Vec<Flags>], labels: &mut Labels) -> Result<(), Error> {
        let mut lasting = self.tracking.set([]);
        part.censuses.iter().for_each(|&at| lasting.union_with(&self.census_flags(&self.censuses[at])));
        let members = part.members.clone();
        let reach = |part: &mut Part, mut node: Node| {
            let mut matters = lasting.clone();
            members
                .iter()
                .for_each(|&(member, at)| matters.union_with(&live[member][at.map_or(0, |at| node.states[at])]));
            node.flags.intersect_with(&matters);
            let (index, is_new) = part.nodes.insert_full(node);
            if is_new {
                part.counted.push(self.counted(part, &part.nodes[index]));
            }
            index
        };
        let starts = members.iter().filter(|(_, at)| at.is_some()).map(|&(member, _)| self.controls[member].starts);
        for states in tuples(starts.collect()) {
            for held in combinations(part.offices.iter().map(|&flag| vec![None, Some(flag)]).collect()) {
                self.interpreter.budget.check()?;
                let offices = self.tracking.set(held.into_iter().flatten());
                let node = reach(part, Node { states: states.clone(), flags: offices.clone() });
                part.starts.push(Start { node, offices, counted: part.counted[node].clone() });
            }
        }
        let mut growth = Growth::default();
        while let Some(node) = part.nodes.get_index(part.links.len()).cloned() {
            self.watch(&mut growth, part)?;
            let (from, mut links) = (part.links.len(), Vec::new());
            for &(member, place) in &members {
                let state = place.map_or(0, |at| node.states[at]);
                for (at, edge) in self.controls[member].edges[state].iter().enumerate() {
                    let Some(guard) = self.left(edge.guard, &node.flags, labels) else { continue };
                    let (impact, mut next) = (&self.tracking.impacts[edge.effect], node.clone());
                    place.into_iter().for_each(|at| next.states[at] = edge.to);
                    next.flags.union_with(&impact.sets);
                    let to = reach(part, next);
                    let rises =
                        impact.rises.iter().filter(|it| it.needs.iter().all(|&(flag, is)| node.flags[flag] == is));
                    let mut update: Vec<_> = rises.map(|rise| (rise.fact, rise.amount)).collect();
                    for (at, census) in part.censuses.iter().map(|&it| &self.censuses[it]).enumerate() {
                        let change = i64::from(part.counted[to][at]) - i64::from(part.counted[from][at]);
                        update.extend((change != 0 && !census.at_start).then_some((census.fact, change)));
                    }
                    if to != from || !update.is_empty() {
                        update.sort_unstable();
                        links.push(Link {
                            to,
                            label: labels.all.insert_full(Label { guard, update }).0,
                            origin: (member, state, at),
                        });
                    }
                }
            }
            part.links.push(links);
            if self.interpreter.is_liveness {
                let each = part.rest_guards(self.controls, &node).map(|guard| self.left(guard, &node.flags, labels));
                let all = each
                    .collect::<Option<Vec<_>>>()
                    .map(|all| Cond::all(all.iter().map(|&it| labels.guards[it].clone())));
                part.rests.push(all.map(|rest| labels.guards.insert_full(rest).0));
            }
        }
        Ok(())
    }

    fn left(&self, guard: usize, flags: &Flags, labels: &mut Labels) -> Option<usize> {
        let Labels { guards, left, .. } = labels;
        *left.entry((guard, flags & &self.tested[guard])).or_insert_with(|| {
            let left = tidy(&self.tracking.given(&self.tracking.guards[guard], flags));
            (left != Cond::FALSE).then(|| guards.insert_full(left).0)
        })
    }

    /// Checks the budget, and notes the variables and flags that have most values.
    fn watch(&self, growth: &mut Growth, part: &Part) -> Result<(), Error> {
        let system = self.interpreter.system;
        let names = || {
            let variables = part.members.iter().flat_map(|&(member, _)| {
                let known =
                    self.controls[member].states[0].iter().enumerate().filter(|(_, slot)| **slot != Slot::Unknown);
                known.map(move |(id, _)| (system.variables[id].name.as_str(), Ok((member, id))))
            });
            variables.chain(self.tracking.flags.iter().enumerate().map(|(at, flag)| match flag {
                Flag::Sent(messages) => (system.messages[messages.shapes[0].message.0].name.as_str(), Err(at)),
                Flag::Leads(_) => (system.leader.map_or("", |flag| &system.variables[flag.0].name), Err(at)),
                Flag::Doomed => (CRASH, Err(at)),
            }))
        };
        let value = |at: usize, key: Result<(usize, usize), usize>| {
            let node = &part.nodes[at];
            key.map(|(member, id)| &self.controls[member].states[part.state(node, member)][id])
                .map_err(|flag| node.flags[flag])
        };
        Ok(growth.check(&self.interpreter.budget, part.nodes.len(), names, value)?)
    }
}
