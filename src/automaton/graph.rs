//! The graph of locations and rules.

use super::model::Automaton;
use super::vars::{LocationId, RuleId};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

/// The locations of an automaton, joined by some of its rules.
pub struct Graph(DiGraph<(), ()>);

impl Graph {
    pub fn new(automaton: &Automaton, rules: impl IntoIterator<Item = RuleId>) -> Graph {
        let mut graph = DiGraph::new();
        for _ in &automaton.symbols.state.locations {
            graph.add_node(());
        }
        for rule in rules.into_iter().map(|id| automaton.rule(id)) {
            graph.add_edge(NodeIndex::new(rule.from.0), NodeIndex::new(rule.to.0), ());
        }
        Graph(graph)
    }

    /// For each location, whether a path leads to it from one of `start`.
    pub fn reachable(&self, start: impl IntoIterator<Item = LocationId>) -> Vec<bool> {
        let mut search = Dfs::empty(&self.0);
        search.stack.extend(start.into_iter().map(|id| NodeIndex::new(id.0)));
        let mut reached = vec![false; self.0.node_count()];
        while let Some(node) = search.next(&self.0) {
            reached[node.index()] = true;
        }
        reached
    }

    /// For each location, the number of its strongly connected component. Rules never lower it.
    pub fn components(&self) -> Vec<usize> {
        let mut numbers = vec![0; self.0.node_count()];
        for (number, nodes) in petgraph::algo::kosaraju_scc(&self.0).into_iter().rev().enumerate() {
            nodes.into_iter().for_each(|node| numbers[node.index()] = number);
        }
        numbers
    }
}
