//! Exhaustive search of any finite graph for a path that breaks a temporal formula.
//!
//! Each state is paired with the `[]` and `<>` subformulas that the rest of the path must satisfy.
//! A finite path is enough once none is left; a loop is enough if it puts off no `<>` for ever.

use super::temporal::Ltl;
use crate::source::{Budget, Error, Exhausted};
use indexmap::IndexSet;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::collections::VecDeque;
use std::hash::Hash;

/// A transition system. A path is infinite only if it keeps taking moves, so a system that may
/// halt offers a move that changes nothing.
pub trait Graph {
    type State: Clone + Eq + Hash;
    type Label: Clone;
    /// The state formulas.
    type Predicate;

    /// An error ends the search, and is its reason for giving up.
    fn moves(&self, state: &Self::State) -> Result<Vec<Move<Self>>, GaveUp>;

    fn holds(&self, atom: &Self::Predicate, state: &Self::State) -> Result<bool, GaveUp>;
}

pub struct Move<G: Graph + ?Sized> {
    pub label: G::Label,
    pub to: G::State,
    /// A bit for each weak fairness condition that is enabled before this move and is not taken by it.
    /// A loop is fair if no bit is set in all its moves.
    pub owes: u128,
}

/// A path that breaks the formula. In a lasso, the last step leads back to the state before step `loop_start`.
pub struct Path<G: Graph> {
    pub initial: G::State,
    pub steps: Vec<(G::Label, G::State)>,
    pub loop_start: Option<usize>,
}

/// The result of exhaustive search at one size.
#[derive(Clone, Debug)]
pub struct Explored<T> {
    pub states: usize,
    /// A run that breaks the formula, or `None` if there is none.
    pub found: Result<Option<T>, GaveUp>,
}

impl<T> Explored<T> {
    pub fn gave_up(reason: impl Into<GaveUp>) -> Self {
        Explored { states: 0, found: Err(reason.into()) }
    }

    /// Turns the run, if there is one, into something else.
    pub fn and_then<U>(self, convert: impl FnOnce(T) -> Result<U, GaveUp>) -> Explored<U> {
        Explored { states: self.states, found: self.found.and_then(|found| found.map(convert).transpose()) }
    }
}

/// Why a search stopped early.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GaveUp {
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
    #[error("there are more than {limit} {what}")]
    TooMany { what: &'static str, limit: usize },
    /// The model has no meaning in some state, or cannot be searched at this size.
    #[error(transparent)]
    Model(#[from] Error),
    #[error(transparent)]
    NoInitialState(Error),
}

/// The most ways in which one state can satisfy a formula.
const MAX_WAYS: usize = 10_000;

/// A set of temporal subformulas.
type Duties = u128;

/// The negation of the formula, with negations pushed in.
enum Goal<'a, A> {
    State(&'a A, bool),
    All(Vec<Goal<'a, A>>),
    Any(Vec<Goal<'a, A>>),
    /// An index into [`Tableau::temporal`].
    Temporal(usize),
}

struct Tableau<'a, A> {
    /// The operand of each temporal subformula, and whether it is a `<>`.
    temporal: Vec<(Goal<'a, A>, bool)>,
}

impl<'a, A> Tableau<'a, A> {
    fn goal(&mut self, formula: &'a Ltl<A>, positive: bool) -> Goal<'a, A> {
        let join = |all, parts| if all == positive { Goal::All(parts) } else { Goal::Any(parts) };
        match formula {
            Ltl::State(atom) => Goal::State(atom, positive),
            Ltl::Not(inner) => self.goal(inner, !positive),
            Ltl::And(parts) | Ltl::Or(parts) => {
                join(matches!(formula, Ltl::And(_)), parts.iter().map(|part| self.goal(part, positive)).collect())
            }
            Ltl::Implies(premise, rest) => join(false, vec![self.goal(premise, !positive), self.goal(rest, positive)]),
            Ltl::Always(inner) | Ltl::Eventually(inner) => {
                let operand = self.goal(inner, positive);
                self.temporal.push((operand, matches!(formula, Ltl::Eventually(_)) == positive));
                Goal::Temporal(self.temporal.len() - 1)
            }
        }
    }

    /// The ways to satisfy `goal` at a state: for each, what is left for the next state.
    fn ways(&self, goal: &Goal<A>, holds: &impl Fn(&A) -> Result<bool, GaveUp>) -> Result<Vec<Duties>, GaveUp> {
        let mut ways = Vec::new();
        match goal {
            Goal::State(atom, wanted) => ways.extend((holds(atom)? == *wanted).then_some(0)),
            Goal::Any(parts) => {
                for part in parts {
                    ways.extend(self.ways(part, holds)?);
                    if ways.contains(&0) {
                        break;
                    }
                }
            }
            Goal::All(parts) => {
                ways.push(0);
                for part in parts {
                    let more = self.ways(part, holds)?;
                    ways = least(ways.iter().flat_map(|a| more.iter().map(move |b| a | b)).collect())?;
                    if ways.is_empty() {
                        break;
                    }
                }
            }
            &Goal::Temporal(index) => {
                let (operand, eventually) = &self.temporal[index];
                ways = self.ways(operand, holds)?;
                if *eventually {
                    ways.push(1 << index);
                } else {
                    ways.iter_mut().for_each(|way| *way |= 1 << index);
                }
            }
        }
        least(ways)
    }
}

/// Drops each set that contains another: it asks more of the future, and puts off no less.
fn least(mut ways: Vec<Duties>) -> Result<Vec<Duties>, GaveUp> {
    if ways.len() > MAX_WAYS {
        return Err(GaveUp::TooMany { what: "cases of the formula", limit: MAX_WAYS });
    }
    ways.sort_by_key(|way| (way.count_ones(), *way));
    let mut kept: Vec<Duties> = Vec::new();
    for way in ways {
        if kept.iter().all(|other| other & !way != 0) {
            kept.push(way);
        }
    }
    Ok(kept)
}

/// The part of the product of graph and tableau that has been reached.
struct Product<G: Graph> {
    states: IndexSet<G::State, FxBuildHasher>,
    nodes: IndexSet<(usize, Duties), FxBuildHasher>,
    /// Each node has the edge by which it was first reached.
    graph: DiGraph<Option<EdgeIndex>, (G::Label, u128)>,
}

/// Looks for a path from one of `initial` that breaks `formula`: a shortest finite one for safety,
/// and a fair lasso for liveness.
pub fn search<G: Graph>(
    graph: &G,
    initial: impl IntoIterator<Item = G::State>,
    formula: &Ltl<G::Predicate>,
    size: &Size,
) -> Explored<Path<G>> {
    let mut product = Product { states: Default::default(), nodes: Default::default(), graph: DiGraph::new() };
    let path = product.search(graph, &mut initial.into_iter(), formula, size);
    Explored { states: product.states.len(), found: path }
}

impl<G: Graph> Product<G> {
    fn search(
        &mut self,
        graph: &G,
        initial: &mut dyn Iterator<Item = G::State>,
        formula: &Ltl<G::Predicate>,
        size: &Size,
    ) -> Result<Option<Path<G>>, GaveUp> {
        let mut tableau = Tableau { temporal: Vec::new() };
        let root = tableau.goal(formula, false);
        if tableau.temporal.len() > Duties::BITS as usize {
            return Err(GaveUp::TooMany { what: "temporal operators", limit: Duties::BITS as usize });
        }
        let liveness = formula.is_liveness();
        let mut stopped = None;
        let mut over_limit = |product: &Self| {
            let is_full = product.states.len() > size.max_states || product.nodes.len() / 8 > size.max_states;
            let too_many = is_full.then_some(GaveUp::TooMany { what: "states", limit: size.max_states });
            stopped = too_many.or_else(|| size.budget.check().err().map(GaveUp::from));
            stopped.is_some()
        };
        for state in initial {
            let ways = tableau.ways(&root, &|atom| graph.holds(atom, &state))?;
            self.reach(state, &ways, None, liveness);
            if over_limit(self) {
                break;
            }
        }
        let mut next = 0;
        while let Some(&(state, duties)) = self.nodes.get_index(next) {
            if duties == 0 && !liveness {
                return Ok(Some(self.path(NodeIndex::new(next), None)));
            } else if over_limit(self) {
                break;
            }
            let indices = (0..tableau.temporal.len()).filter(|index| duties >> index & 1 == 1);
            let goal = Goal::All(indices.map(Goal::Temporal).collect());
            for Move { label, to, owes } in graph.moves(&self.states[state])? {
                let ways = tableau.ways(&goal, &|atom| graph.holds(atom, &to))?;
                self.reach(to, &ways, Some((NodeIndex::new(next), (label, owes))), liveness);
            }
            next += 1;
        }
        let eventualities = tableau.temporal.iter().enumerate().map(|(i, (_, is))| Duties::from(*is) << i).sum();
        // The list of initial states may have been cut short, and a search for loops takes time of its own.
        let in_time = size.budget.check();
        let found = match liveness {
            true => in_time.ok().and_then(|()| self.lasso(eventualities)),
            false => self.nodes.iter().position(|&(_, duties)| duties == 0).map(|i| self.path(NodeIndex::new(i), None)),
        };
        match stopped.or(in_time.err().map(GaveUp::from)) {
            Some(reason) if found.is_none() => Err(reason),
            _ => Ok(found),
        }
    }

    /// Adds the nodes of `state`. Safety needs only the edge that first reaches a node.
    fn reach(&mut self, state: G::State, ways: &[Duties], by: Option<(NodeIndex, (G::Label, u128))>, all_edges: bool) {
        let state = self.states.insert_full(state).0;
        for &duties in ways {
            let (index, new) = self.nodes.insert_full((state, duties));
            let node = if new { self.graph.add_node(None) } else { NodeIndex::new(index) };
            if let Some((from, weight)) = by.as_ref().filter(|_| new || all_edges) {
                let edge = self.graph.add_edge(*from, node, weight.clone());
                if new {
                    self.graph[node] = Some(edge);
                }
            }
        }
    }

    fn ends(&self, edge: EdgeIndex) -> (NodeIndex, NodeIndex) {
        let edge = &self.graph.raw_edges()[edge.index()];
        (edge.source(), edge.target())
    }

    fn path(&self, mut node: NodeIndex, cycle: Option<Vec<EdgeIndex>>) -> Path<G> {
        let mut edges = Vec::new();
        while let Some(edge) = self.graph[node] {
            edges.push(edge);
            node = self.ends(edge).0;
        }
        edges.reverse();
        let loop_start = cycle.as_ref().map(|_| edges.len());
        let state = |node: NodeIndex| self.states[self.nodes[node.index()].0].clone();
        let step = |edge: EdgeIndex| (self.graph[edge].0.clone(), state(self.ends(edge).1));
        Path {
            initial: state(node),
            steps: edges.into_iter().chain(cycle.into_iter().flatten()).map(step).collect(),
            loop_start,
        }
    }

    fn lasso(&self, eventualities: Duties) -> Option<Path<G>> {
        let mut component = vec![0; self.nodes.len()];
        let mut components = petgraph::algo::kosaraju_scc(&self.graph);
        components.sort_by_cached_key(|nodes| nodes.iter().min().copied());
        for (index, nodes) in components.iter().enumerate() {
            nodes.iter().for_each(|node| component[node.index()] = index);
        }
        let inner = |node: NodeIndex| {
            let component = &component;
            self.graph
                .edges(node)
                .filter(move |e| component[e.target().index()] == component[node.index()])
                .map(|e| e.id())
        };
        // What an edge puts off: the eventualities, and the fairness conditions.
        let debts = |edge: EdgeIndex| (self.nodes[self.ends(edge).0.index()].1 & eventualities, self.graph[edge].1);
        let common = |a: (u128, u128), b: (u128, u128)| (a.0 & b.0, a.1 & b.1);
        let settles =
            |nodes: &&Vec<NodeIndex>| nodes.iter().flat_map(|&n| inner(n)).map(debts).reduce(common) == Some((0, 0));
        let start = *components.iter().find(settles)?.iter().min()?;

        // The shortest way within the component that ends with a wanted edge.
        let walk = |from: NodeIndex, wanted: &dyn Fn(EdgeIndex) -> bool| {
            let (mut queue, mut parent) = (VecDeque::from([from]), FxHashMap::from_iter([(from, None)]));
            while let Some(node) = queue.pop_front() {
                if let Some(last) = inner(node).find(|&edge| wanted(edge)) {
                    let mut edges: Vec<_> = std::iter::successors(Some(last), |&e| parent[&self.ends(e).0]).collect();
                    edges.reverse();
                    return Some(edges);
                }
                for edge in inner(node) {
                    parent.entry(self.ends(edge).1).or_insert_with(|| {
                        queue.push_back(self.ends(edge).1);
                        Some(edge)
                    });
                }
            }
            None
        };
        let (mut cycle, mut at, mut owed) = (Vec::new(), start, (u128::MAX, u128::MAX));
        if let Some(edge) = inner(start).find(|&edge| self.ends(edge).1 == start && debts(edge) == (0, 0)) {
            return Some(self.path(start, Some(vec![edge])));
        }
        while owed != (0, 0) {
            let edges = walk(at, &|edge| common(owed, debts(edge)) != owed)?;
            owed = edges.iter().map(|&edge| debts(edge)).fold(owed, common);
            at = self.ends(*edges.last()?).1;
            cycle.extend(edges);
        }
        if at != start {
            cycle.extend(walk(at, &|edge| self.ends(edge).1 == start)?);
        }
        Some(self.path(start, Some(cycle)))
    }
}

/// One size at which to search, and when to give up.
#[derive(Clone, Debug)]
pub struct Size {
    /// A value for each parameter. They satisfy the assumptions.
    pub params: Vec<i64>,
    /// A value for each unknown.
    pub unknowns: Vec<i64>,
    pub stuttering: bool,
    pub max_states: usize,
    pub budget: Budget,
}
