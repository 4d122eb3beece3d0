//! The reachable local states of each part of a process, and the steps between them.

use super::amount::Amount;
use super::cost::Growth;
use super::memory::{Memory, forgettable};
use super::slice::Slice;
use crate::automaton::ConfigVar::{self, Location};
use crate::automaton::LocationId;
use crate::logic::var::StateVar;
use crate::logic::{Cond, Linear, Overflow, Var};
use crate::source::{Budget, Error};
use crate::system::ground::inspect::Vars;
use crate::system::ground::model::{Local, Protocol, Quantity, QuantityId, VarId};
use indexmap::IndexSet;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A process with more local states than this forgets the messages that it has sent, once they cannot matter to it.
const FORGETFUL: usize = 300;

/// The most states in which one part of a process can start.
const MAX_STARTS: usize = 1_000_000;

/// Up to this many states, a process is kept whole: the automaton is easier to read, and closer to
/// the protocol.
const SMALL: usize = 16;

/// Local states by number. Until they are merged, state `i` is location `i`.
#[derive(Default)]
pub struct Space {
    pub parts: Vec<Part>,
    pub states: Vec<State>,
    pub edges: Vec<Edge>,
    /// The flags that some states leave out.
    pub forgotten: Vars,
    /// The numbers of processes that are counted on edges, each as the edges that raise it.
    crossings: Mutex<IndexSet<Vec<usize>>>,
}

pub struct Part {
    pub vars: Vars,
    pub states: Range<usize>,
}

pub struct State {
    pub part: usize,
    /// Variables outside the part are 0.
    pub local: Local,
    pub initial: bool,
    /// The edges that leave it.
    pub edges: Range<usize>,
}

/// A rule that changes the local state.
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub rule: usize,
    /// What is left of the rule's guard in this state.
    pub guard: Cond<QuantityId>,
    /// The flags that are set after the step, and that its target leaves out.
    pub dropped: Vec<VarId>,
}

/// What a [`Space`] is made of.
struct Plan<'a> {
    protocol: &'a Protocol,
    slice: &'a Slice,
    budget: &'a Budget,
}

impl Plan<'_> {
    /// `None` if there are more states than the limit.
    fn space(&self, parts: Vec<Vars>, forgettable: &[Vars], limit: usize) -> Result<Option<Space>, Error> {
        let (protocol, slice) = (self.protocol, self.slice);
        let (mut space, mut growth) = (Space::default(), Growth::default());
        for vars in parts {
            let within = |&rule: &usize| slice.touched(protocol, &protocol.rules[rule]).is_subset(&vars);
            let rules: Vec<usize> = slice.rules.iter().copied().filter(within).collect();
            let Some(initial) = protocol.initial_states(vars.iter().copied(), MAX_STARTS) else { return Ok(None) };
            let excluded: Vec<&Cond<QuantityId>> =
                excluded(protocol).filter(|test| protocol.own_vars(test).is_subset(&vars)).collect();
            let allowed = |local: &Local| !excluded.iter().any(|test| protocol.test(test, local));
            let mut found: IndexSet<Local> = initial.into_iter().filter(allowed).collect();
            let own: Vec<&Vars> = forgettable.iter().filter(|group| group.is_subset(&vars)).collect();
            let memory = Memory::new(protocol, (&vars, &rules), own, found.iter(), self.budget)?;
            let (first, initial) = (space.states.len(), found.len());
            while let Some(local) = found.get_index(space.states.len() - first).cloned() {
                let names = || vars.iter().map(|var| (protocol.variables[var.0].name.as_str(), var.0));
                growth.check(self.budget, found.len(), names, |at, var| found[at][var])?;
                let (from, first_edge) = (space.states.len(), space.edges.len());
                for &rule in &rules {
                    let mut next = local.clone();
                    let assigns = protocol.rules[rule].assigns.iter().filter(|(var, _)| vars.contains(var));
                    assigns.for_each(|&(var, value)| next[var.0] = value);
                    if next != local {
                        let guard = protocol.given(&protocol.rules[rule].guard, |var| Some(local[var.0]))?;
                        if guard != Cond::FALSE {
                            let dropped = memory.forget(&mut next);
                            space.edges.push(Edge {
                                from,
                                to: first + found.insert_full(next).0,
                                rule,
                                guard,
                                dropped,
                            });
                        }
                    }
                }
                if first + found.len() > limit {
                    return Ok(None);
                }
                let edges = first_edge..space.edges.len();
                space.states.push(State { part: space.parts.len(), local, initial: from < first + initial, edges });
            }
            space.parts.push(Part { vars, states: first..space.states.len() });
        }
        let dropped: Vars = space.edges.iter().flat_map(|edge| &edge.dropped).copied().collect();
        space.forgotten = forgettable.iter().filter(|group| !group.is_disjoint(&dropped)).flatten().copied().collect();
        Ok(Some(space))
    }
}

impl Space {
    /// `None` if a process has more states than the limit, as long as it forgets nothing.
    pub fn within(
        protocol: &Protocol,
        slice: &Slice,
        observed: &[&Cond<QuantityId>],
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<Space>, Error> {
        let (plan, leader) = (Plan { protocol, slice, budget }, protocol.leader.map(|leader| [leader].into()));
        let whole = plan.space(leader.into_iter().chain([slice.vars.clone()]).collect(), &[], SMALL)?;
        whole.map_or_else(|| plan.space(slice.parts(protocol, observed), &[], limit), |whole| Ok(Some(whole)))
    }

    pub fn new(
        protocol: &Protocol,
        slice: &Slice,
        observed: &[&Cond<QuantityId>],
        budget: &Budget,
    ) -> Result<Space, Error> {
        if let Some(space) = Space::within(protocol, slice, observed, FORGETFUL, budget)? {
            return Ok(space);
        }
        let (parts, groups) = (slice.parts(protocol, observed), forgettable(protocol, slice, observed));
        let space = Plan { protocol, slice, budget }.space(parts, &groups, usize::MAX)?;
        space.ok_or_else(|| Error::new(format!("a process can start in more than {MAX_STARTS} states")))
    }

    /// How many processes pass a test of `vars`. If some of those are forgotten, the test must ask only for flags
    /// that are set and for the leader's, so that it stays true once it is. The edges that make it true then count.
    pub fn number(&self, vars: &Vars, test: impl Fn(&Local) -> bool) -> Linear<Amount> {
        if vars.is_disjoint(&self.forgotten) {
            return sum(&self.select(vars, test));
        }
        let states = self.part_with(vars).states.clone();
        let crosses = |(_, edge): &(usize, &Edge)| {
            let mut after = self.states[edge.to].local.clone();
            edge.dropped.iter().for_each(|flag| after[flag.0] = 1);
            states.contains(&edge.from) && !test(&self.states[edge.from].local) && test(&after)
        };
        let edges: Vec<usize> = self.edges.iter().enumerate().filter(crosses).map(|(index, _)| index).collect();
        if edges.is_empty() {
            return 0.into();
        }
        Var::State(Amount::Crossed(self.crossings().insert_full(edges).0)).into()
    }

    pub fn crossings(&self) -> MutexGuard<'_, IndexSet<Vec<usize>>> {
        self.crossings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn part_with(&self, vars: &Vars) -> &Part {
        self.parts.iter().find(|part| vars.is_subset(&part.vars)).expect("each count is within a part")
    }

    /// The states that pass a test of `vars`, in the first part that has them all.
    pub fn select(&self, vars: &Vars, test: impl Fn(&Local) -> bool) -> Vec<usize> {
        self.part_with(vars).states.clone().filter(|&state| test(&self.states[state].local)).collect()
    }

    /// `cond` with each count of processes as a sum of locations.
    pub fn count_processes(&self, protocol: &Protocol, cond: &Cond<QuantityId>) -> Result<Cond<Amount>, Overflow> {
        cond.translate(|id| match &protocol.quantities[id.0] {
            Quantity::Processes(test) => {
                sum(&self.select(&protocol.own_vars(test), |local| protocol.test(test, local)))
            }
            _ => Var::State(Amount::Quantity(id)).into(),
        })
    }

    /// What `cond` says of the first configuration, in which only initial states are occupied.
    pub fn at_start(&self, cond: &Cond<ConfigVar>) -> Result<Cond<ConfigVar>, Overflow> {
        let empty = |var| matches!(var, Var::State(Location(id)) if !self.states[id.0].initial).then(Linear::default);
        cond.try_map(&mut |term| term.substitute(empty).map(Cond::atom))
    }

    /// For each state, lower bounds on receive counts that every path to it has passed. They still
    /// hold there, because a process never forgets a message.
    pub fn lower_bounds(&self, protocol: &Protocol) -> Vec<Vec<Cond<QuantityId>>> {
        let lasts = |cond: &&Cond<QuantityId>| {
            protocol.bounded(cond).is_empty()
                && !protocol.quantities_in(cond).any(|quantity| matches!(quantity, Quantity::Processes(_)))
        };
        let mut known: Vec<Option<Vec<Cond<QuantityId>>>> =
            self.states.iter().map(|state| state.initial.then(Vec::new)).collect();
        let mut pending: Vec<usize> = (0..known.len()).filter(|&state| known[state].is_some()).collect();
        while let Some(from) = pending.pop() {
            for edge in &self.edges[self.states[from].edges.clone()] {
                let passed = known[from].iter().flatten().chain(edge.guard.conjuncts().iter().filter(lasts));
                let passed: IndexSet<&Cond<QuantityId>> = passed.collect();
                let common: Vec<Cond<QuantityId>> = match &known[edge.to] {
                    Some(old) => old.iter().filter(|cond| passed.contains(cond)).cloned().collect(),
                    None => passed.into_iter().cloned().collect(),
                };
                if known[edge.to].as_ref() != Some(&common) {
                    known[edge.to] = Some(common);
                    pending.push(edge.to);
                }
            }
        }
        known.into_iter().map(Option::unwrap_or_default).collect()
    }
}

/// The local conditions that no process satisfies at the start.
fn excluded(protocol: &Protocol) -> impl Iterator<Item = &Cond<QuantityId>> {
    protocol.inits.iter().flat_map(Cond::conjuncts).filter_map(|init| protocol.passed_by_none(init))
}

pub fn location<S: From<LocationId>>(state: usize) -> Var<S> {
    Var::State(LocationId(state).into())
}

/// The number of processes in these states.
pub fn sum<S: StateVar + From<LocationId>>(states: &[usize]) -> Linear<S> {
    Linear::sum(states.iter().copied().map(location))
}
