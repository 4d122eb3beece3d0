//! Derives what is true from some point on in every fair run.
//!
//! From some point on nothing is sent or received, and each process either rests or goes round a
//! cycle of local states. One that rests holds messages that disable all its fair rules.

use super::amount::Amount;
use super::counters::Counters;
use super::receive::{Moment, Receiver};
use super::space::{Space, location};
use crate::automaton::ConfigVar;
use crate::logic::normal::tidy;
use crate::logic::{Cond, Linear};
use crate::source::Error;
use crate::system::ground::model::Protocol;
use indexmap::IndexMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

/// How many steps to spend on listing the cycles through one state.
const CYCLE_STEPS: usize = 64;

/// A condition on the configuration. `guards` has the eliminated guard of each edge.
pub fn settled(
    protocol: &Protocol,
    space: &Space,
    guards: &[Cond<Amount>],
    receiver: &mut Receiver,
    counters: &mut Counters,
) -> Result<Cond<ConfigVar>, Error> {
    let cycles = Cycles::new(space, guards);
    let mut rests = Vec::new();
    let mut spins = Vec::new();
    for part in &space.parts {
        let (mut resting, mut spinning) =
            (IndexMap::<Cond<ConfigVar>, Vec<_>>::new(), IndexMap::<Cond<ConfigVar>, Vec<_>>::new());
        for state in part.states.clone() {
            let fair = space.edges[space.states[state].edges.clone()].iter().filter(|e| protocol.rules[e.rule].fair);
            let disabled = Cond::all(fair.map(|edge| edge.guard.negated()));
            let rest = receiver.possible(state, &disabled, Moment::InTheEnd)?;
            let rest = counters.monotone(&cycles.steady(&rest), &receiver.symbols)?;
            let spin = counters.monotone(&cycles.steady(&cycles.through(state)), &receiver.symbols)?;
            resting.entry(tidy(&Cond::any([rest, spin.clone()]))).or_default().push(location(state));
            spinning.entry(spin).or_default().push(location(state));
        }
        rests.push(Cond::all(resting.into_iter().map(|(rest, states)| Cond::any([Cond::all_zero(states), rest]))));
        let occupied = |states| Cond::all_zero(states).negated();
        spins.push(Cond::any(spinning.into_iter().map(|(spin, states)| Cond::all([occupied(states), spin]))));
    }
    // A process that spins in one part is fair, whatever its other parts could do.
    Ok(Cond::all(rests.into_iter().enumerate().map(|(part, rest)| {
        let elsewhere = spins.iter().enumerate().filter(|&(other, _)| other != part).map(|(_, spin)| spin.clone());
        Cond::any([rest].into_iter().chain(elsewhere))
    })))
}

/// The steps that lie on cycles of local states, with their guards.
struct Cycles(DiGraphMap<usize, Cond<Amount>>);

impl Cycles {
    fn new(space: &Space, guards: &[Cond<Amount>]) -> Cycles {
        let edges = || space.edges.iter().zip(guards).filter(|(_, guard)| **guard != Cond::FALSE);
        let graph: DiGraphMap<usize, ()> = edges().map(|(edge, _)| (edge.from, edge.to)).collect();
        let mut component = vec![0; space.states.len()];
        for (index, states) in kosaraju_scc(&graph).into_iter().enumerate() {
            states.into_iter().for_each(|state| component[state] = index);
        }
        let mut cycles = DiGraphMap::new();
        for (edge, guard) in edges().filter(|(edge, _)| component[edge.from] == component[edge.to]) {
            let parallel = cycles.edge_weight(edge.from, edge.to).cloned();
            cycles.add_edge(edge.from, edge.to, Cond::any(parallel.into_iter().chain([guard.clone()])));
        }
        Cycles(cycles)
    }

    /// True if every step of some cycle through `state` is enabled. A process that visits the state
    /// again and again has such a cycle. Where there are too many to list, only their starts count.
    fn through(&self, state: usize) -> Cond<Amount> {
        self.back_to_start(&mut vec![state], &mut { CYCLE_STEPS })
    }

    fn back_to_start(&self, path: &mut Vec<usize>, steps: &mut usize) -> Cond<Amount> {
        let mut ways = Vec::new();
        for (_, next, guard) in self.0.edges(path[path.len() - 1]) {
            if next == path[0] || *steps == 0 {
                ways.push(guard.clone());
            } else if !path.contains(&next) {
                *steps -= 1;
                path.push(next);
                ways.push(Cond::all([guard.clone(), self.back_to_start(path, steps)]));
                path.pop();
            }
        }
        Cond::any(ways)
    }

    /// Weakens `cond` by the atoms that a cycle can change. What is left settles, so it is true for
    /// ever if `cond` is true again and again.
    fn steady(&self, cond: &Cond<Amount>) -> Cond<Amount> {
        let flickers = |atom: &Linear<Amount>| {
            self.0.all_edges().any(|(from, to, _)| atom.coefficient(location(from)) != atom.coefficient(location(to)))
        };
        cond.map(|atom| if flickers(atom) { Cond::TRUE } else { Cond::Atom(atom.clone()) })
    }
}
