//! The reachable local states of each part of a process, and the steps between them.

use super::amount::Amount;
use super::slice::Slice;
use crate::automaton::ConfigVar::{self, Location};
use crate::automaton::LocationId;
use crate::logic::var::StateVar;
use crate::logic::{Cond, Linear, Overflow, Var};
use crate::source::{Budget, Error};
use crate::system::ground::inspect::Vars;
use crate::system::ground::model::{Local, Protocol, Quantity, QuantityId};
use indexmap::IndexSet;
use std::ops::Range;

/// The most local states of all parts together, before those that nothing tells apart are merged.
const MAX_STATES: usize = 2_000;

/// The most steps between them.
const MAX_EDGES: usize = 20_000;

/// Up to this many states, a process is kept whole: the automaton is easier to read, and closer to
/// the protocol.
const SMALL: usize = 16;

/// Local states by number. Until they are merged, state `i` is location `i`.
#[derive(Default)]
pub struct Space {
    pub parts: Vec<Part>,
    pub states: Vec<State>,
    pub edges: Vec<Edge>,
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
}

impl Space {
    pub fn new(
        protocol: &Protocol,
        slice: &Slice,
        observed: &[&Cond<QuantityId>],
        budget: &Budget,
    ) -> Result<Space, Error> {
        let whole = protocol.leader.map(|leader| [leader].into()).into_iter().chain([slice.vars.clone()]);
        Space::of(protocol, slice, whole.collect(), SMALL, budget)
            .or_else(|_| Space::of(protocol, slice, slice.parts(protocol, observed), MAX_STATES, budget))
    }

    fn of(protocol: &Protocol, slice: &Slice, parts: Vec<Vars>, limit: usize, budget: &Budget) -> Result<Space, Error> {
        let too_large = || {
            Error::new(format!("a process has too many local states: the limit is {limit}, with {MAX_EDGES} steps"))
                .with_help("use smaller types, or let fewer rules share variables")
        };
        let mut space = Space::default();
        for vars in parts {
            let within = |&rule: &usize| slice.touched(protocol, &protocol.rules[rule]).is_subset(&vars);
            let rules: Vec<usize> = slice.rules.iter().copied().filter(within).collect();
            let initial = protocol.initial_states(vars.iter().copied(), MAX_EDGES).ok_or_else(too_large)?;
            let excluded: Vec<&Cond<QuantityId>> =
                excluded(protocol).filter(|test| protocol.own_vars(test).is_subset(&vars)).collect();
            let allowed = |local: &Local| !excluded.iter().any(|test| protocol.test(test, local));
            let mut found: IndexSet<Local> = initial.into_iter().filter(allowed).collect();
            let (first, initial) = (space.states.len(), found.len());
            while let Some(local) = found.get_index(space.states.len() - first).cloned() {
                budget.check()?;
                let (from, first_edge) = (space.states.len(), space.edges.len());
                for &rule in &rules {
                    let mut next = local.clone();
                    let assigns = protocol.rules[rule].assigns.iter().filter(|(var, _)| vars.contains(var));
                    assigns.for_each(|&(var, value)| next[var.0] = value);
                    if next != local {
                        let guard = protocol.given(&protocol.rules[rule].guard, |var| Some(local[var.0]))?;
                        if guard != Cond::FALSE {
                            space.edges.push(Edge { from, to: first + found.insert_full(next).0, rule, guard });
                        }
                    }
                }
                if first + found.len() > limit || space.edges.len() > MAX_EDGES {
                    return Err(too_large());
                }
                let edges = first_edge..space.edges.len();
                space.states.push(State { part: space.parts.len(), local, initial: from < first + initial, edges });
            }
            space.parts.push(Part { vars, states: first..space.states.len() });
        }
        Ok(space)
    }

    /// The states that pass a test of `vars`, in the first part that has them all.
    pub fn select(&self, vars: &Vars, test: impl Fn(&Local) -> bool) -> Vec<usize> {
        let part = self.parts.iter().find(|part| vars.is_subset(&part.vars)).expect("each count is within a part");
        part.states.clone().filter(|&state| test(&self.states[state].local)).collect()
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
    protocol
        .inits
        .iter()
        .flat_map(Cond::conjuncts)
        .filter_map(|init| match init {
            Cond::Atom(term) if term.constant() == 0 => match term.terms() {
                &[(var, -1)] => protocol.quantity(var),
                _ => None,
            },
            _ => None,
        })
        .filter_map(|quantity| if let Quantity::Processes(test) = quantity { Some(test) } else { None })
}

pub fn location<S: From<LocationId>>(state: usize) -> Var<S> {
    Var::State(LocationId(state).into())
}

/// The number of processes in these states.
pub fn sum<S: StateVar + From<LocationId>>(states: &[usize]) -> Linear<S> {
    Linear::sum(states.iter().copied().map(location))
}
