//! Merges the local states that have the same options.
//!
//! An automaton with a rule for every link has all runs of the product, however its nodes are merged. This way to
//! merge them adds no run that a safety property could tell from those.

use super::product::{FREE, Labels, Part};
use crate::source::{Budget, Exhausted};
use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxBuildHasher;

/// In place of a block, where the option is to rest.
const REST: usize = usize::MAX;

/// For each node, the number of its block. Nodes of different kinds stay apart, and no free step joins two such.
pub fn blocks(part: &Part, kinds: &[usize], labels: &Labels, budget: &Budget) -> Result<Vec<usize>, Exhausted> {
    // Nodes that free steps join both ways are alike. Each such group comes after those that it leads to.
    let links = || part.links.iter().enumerate().flat_map(|(from, links)| links.iter().map(move |link| (from, link)));
    let mut graph = DiGraph::<(), (), usize>::with_capacity(kinds.len(), 0);
    kinds.iter().for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(links().filter(|(_, link)| link.label == FREE).map(|(from, link)| (from, link.to)));
    let (groups, mut group) = (kosaraju_scc(&graph), vec![0; kinds.len()]);
    groups.iter().enumerate().for_each(|(at, nodes)| nodes.iter().for_each(|node| group[node.index()] = at));
    let mut options = vec![Vec::new(); groups.len()];
    links().for_each(|(from, link)| options[group[from]].push((link.label, group[link.to])));
    options.iter_mut().for_each(normalise);
    // To rest is an option too, and one that is always seen.
    let mut rests = vec![Vec::new(); groups.len()];
    part.rests.iter().enumerate().for_each(|(node, rest)| rests[group[node]].extend(rest.map(|guard| (guard, REST))));

    let mut block: Vec<usize> = groups.iter().map(|nodes| kinds[nodes[0].index()]).collect();
    let mut count = 0;
    loop {
        // A node has the options of all that it can reach by free steps.
        let mut reachable: Vec<Vec<(usize, usize)>> = Vec::with_capacity(groups.len());
        let (mut signatures, mut finer) = (IndexSet::<_, FxBuildHasher>::default(), Vec::new());
        for (at, own) in options.iter().enumerate() {
            budget.check()?;
            let mut all = rests[at].clone();
            for &(label, to) in own {
                match label {
                    FREE if to == at => {}
                    FREE => all.extend(&reachable[to]),
                    _ => all.push((label, block[to])),
                }
            }
            normalise(&mut all);
            let is_seen = |&&(label, to): &&(usize, usize)| to != block[at] || !labels.all[label].update.is_empty();
            finer.push(signatures.insert_full((block[at], Vec::from_iter(all.iter().filter(is_seen).copied()))).0);
            reachable.push(all);
        }
        block = finer;
        if std::mem::replace(&mut count, signatures.len()) == signatures.len() {
            break;
        }
    }
    let mut order = IndexSet::<usize, FxBuildHasher>::default();
    Ok(group.iter().map(|&at| order.insert_full(block[at]).0).collect())
}

fn normalise(options: &mut Vec<(usize, usize)>) {
    options.sort_unstable();
    options.dedup();
}
