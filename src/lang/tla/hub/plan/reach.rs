//! Which shapes the cells can have together, if all else may be true.
//!
//! That shows some rules never to be taken, and some messages never to be sent. And shared cells that each return to
//! a shape often never return to one *phase*, which is a shape for each of them. A guard then only has to ask whether
//! a phase has begun and whether it has ended, which is what the engine is best at.

use super::rules::Rule;
use super::storage::{Home, Storage};
use crate::lang::tla::hub::logic::{Atom, Finite, Formula, Node, Predicate, Sort, Term};
use crate::lang::tla::hub::meaning::Deed;
use crate::system::value::combinations;
use indexmap::IndexSet;
use petgraph::algo::is_cyclic_directed;
use petgraph::graphmap::DiGraphMap;
use std::collections::{BTreeMap, BTreeSet};

/// With more combinations than this, the cells of a process are not looked at, nor are the shared ones.
const MAX_LOCAL: usize = 2_000;
const MAX_SHARED: usize = 100;

/// Some cells with like indices, and the combinations of shapes that they can have at the same ones. The first state
/// has one of the first.
#[derive(Clone, Default)]
pub struct Joint {
    pub cells: Vec<usize>,
    pub states: IndexSet<Vec<usize>>,
}

impl Joint {
    fn new(storage: &Storage, cells: Vec<usize>, limit: usize) -> Joint {
        let firsts = |&cell: &usize| match &storage.cells[&cell].first {
            Some((shape, _)) => vec![*shape],
            None => (0..storage.layout[cell].shapes().len()).collect(),
        };
        Joint { states: combinations(cells.iter().map(firsts).collect()).take(limit + 1).collect(), cells }
    }

    /// The indices at which a rule writes these cells, with repeats.
    fn written<'r>(&self, storage: &Storage, rule: &'r Rule) -> Vec<Vec<&'r Term>> {
        let own = rule.writes.iter().filter(|it| matches!(it.deed, Deed::Set(cell, _) if self.cells.contains(&cell)));
        own.map(|it| it.terms[..storage.layout[it.deed.spot()].indices.len()].iter().flatten().collect()).collect()
    }

    /// The indices at which a rule is followed: those that it writes, or else the first that it reads.
    fn entry<'r>(&self, storage: &Storage, rule: &'r Rule) -> Option<Vec<&'r Term>> {
        let is_given =
            |index: &Term| index.as_var().is_some_and(|it| rule.actor == Some(it) || rule.parameters.contains(&it));
        self.written(storage, rule).pop().or_else(|| {
            let mut atoms = rule.guard.atoms().into_iter().map(|(atom, _)| atom);
            let read = atoms.find(|atom| self.position(atom).is_some() && atom.args.iter().all(is_given))?;
            Some(read.args.iter().collect())
        })
    }

    fn position(&self, atom: &Atom) -> Option<usize> {
        let Predicate::Among { of: Finite::Cell(cell), .. } = atom.predicate else { return None };
        self.cells.iter().position(|&other| other == cell)
    }

    /// The truth of an atom about these cells at this entry.
    fn decides(&self, state: &[usize], entry: &[&Term], atom: &Atom) -> Option<bool> {
        let (Predicate::Among { bits, .. }, at) = (&atom.predicate, self.position(atom)?) else { return None };
        atom.args.iter().eq(entry.iter().copied()).then(|| bits >> state[at] & 1 == 1)
    }

    fn after(&self, state: &[usize], rule: &Rule) -> Vec<usize> {
        let new = |(&cell, &old): (&usize, &usize)| {
            let mut writes = rule.writes.iter().rev();
            writes
                .find_map(|it| if let Deed::Set(own, shape) = it.deed { (own == cell).then_some(shape) } else { None })
                .unwrap_or(old)
        };
        self.cells.iter().zip(state).map(new).collect()
    }

    /// Adds the states that a rule leads to, and says whether it can be taken in any.
    fn take(&mut self, storage: &Storage, rule: &Rule, is_sent: &dyn Fn(&Atom) -> Option<bool>) -> bool {
        let entry = self.entry(storage, rule).unwrap_or_default();
        let is_enabled = |state: &&Vec<usize>| {
            may_hold(&rule.guard, &|atom| self.decides(state, &entry, atom).or_else(|| is_sent(atom)))
        };
        let next: Vec<_> = self.states.iter().filter(is_enabled).map(|state| self.after(state, rule)).collect();
        self.states.extend(next.iter().cloned());
        !next.is_empty()
    }
}

fn may_hold(formula: &Formula, decides: &dyn Fn(&Atom) -> Option<bool>) -> bool {
    match formula.node() {
        Node::Atom(atom, truth) => decides(atom).is_none_or(|decided| decided == *truth),
        Node::All(parts) => parts.iter().all(|part| may_hold(part, decides)),
        Node::Any(parts) => parts.iter().any(|part| may_hold(part, decides)),
        Node::Exists(_, body) => may_hold(body, decides),
        _ => true,
    }
}

/// What is left of some rules.
pub struct Reach {
    pub rules: Vec<Rule>,
    /// The relations that are messages, and that no rule sends.
    pub silent: BTreeSet<usize>,
    /// It has no cells if the phases are of no use.
    pub phases: Joint,
}

impl Reach {
    pub fn new(storage: &Storage, rules: Vec<Rule>) -> Reach {
        let cells = |test: &dyn Fn(usize, Home) -> bool| {
            let fits = |&&cell: &&usize| {
                storage.layout[cell].shapes().len() > 1
                    && test(storage.layout[cell].indices.len(), storage.cells[&cell].home)
            };
            storage.cells.keys().filter(fits).copied().collect::<Vec<_>>()
        };
        let mut shared = cells(&|indices, home| indices == 0 && home == Home::Shared);
        shared.retain(|cell| storage.cells[cell].can_change && storage.cells[cell].first.is_some());
        shared.retain(|&cell| storage.layout[cell].shapes().iter().all(|shape| shape.leaves().is_empty()));
        // A shared cell with an index, such as what the leader of each round knows, is like one of a process.
        let mut local = BTreeMap::<Vec<Sort>, Vec<usize>>::new();
        let indexed = cells(&|indices, home| indices > 0 && !matches!(home, Home::Lost(_)));
        for cell in indexed.into_iter().filter(|cell| !storage.cells[cell].is_history) {
            local.entry(storage.layout[cell].indices.iter().map(|index| index.sort).collect()).or_default().push(cell);
        }
        let local = local.into_values().map(|cells| (Joint::new(storage, cells, MAX_LOCAL), MAX_LOCAL));
        let has_one_entry =
            |joint: &Joint, rule: &Rule| joint.written(storage, rule).windows(2).all(|it| it[0] == it[1]);
        let local = local.filter(|(joint, _)| rules.iter().all(|rule| has_one_entry(joint, rule)));
        let mut joints = Vec::from_iter(local.chain([(Joint::new(storage, shared, MAX_SHARED), MAX_SHARED)]));
        let mut silent: BTreeSet<usize> =
            storage.relations.iter().filter(|(_, it)| it.flag.is_none()).map(|(&id, _)| id).collect();
        let (mut is_taken, mut before) = (vec![false; rules.len()], None);
        loop {
            for (joint, limit) in &mut joints {
                if joint.states.len() > *limit {
                    *joint = Joint::new(storage, Vec::new(), *limit);
                }
            }
            let sizes = Vec::from_iter(joints.iter().map(|(it, _)| (it.cells.len(), it.states.len())));
            if before.replace((sizes, silent.len())) == before {
                break;
            }
            for (rule, is_taken) in rules.iter().zip(&mut is_taken) {
                let is_sent = |atom: &Atom| {
                    matches!(atom.predicate, Predicate::Sent(id) if silent.contains(&id)).then_some(false)
                };
                *is_taken = joints
                    .iter_mut()
                    .all(|(joint, limit)| joint.states.len() <= *limit && joint.take(storage, rule, &is_sent));
                for write in rule.writes.iter().filter(|_| *is_taken) {
                    silent.retain(|&id| write.deed != Deed::Add(id));
                }
            }
        }
        let ((phases, _), mut is_taken) =
            (joints.pop().expect("the last is of the shared cells"), is_taken.into_iter());
        let mut reach = Reach { rules, silent, phases };
        reach.rules.retain(|_| is_taken.next() == Some(true));
        reach.split_by_phase();
        reach
    }

    /// A formula without the messages that are never sent. What has been received may be forged, and stays.
    pub fn without_silent(&self, formula: &Formula) -> Formula {
        formula.map(&mut |part, _| match part.node() {
            Node::Atom(Atom { predicate: Predicate::Sent(id), .. }, truth) => {
                self.silent.contains(id).then(|| (!truth).into())
            }
            Node::Natural(sum) if sum.has_received() => Some(part.clone()),
            _ => None,
        })
    }

    /// Gives each rule that changes the phase one phase to be taken in, if some cell returns to a shape and no
    /// phase returns.
    fn split_by_phase(&mut self) {
        let returns = |&cell: &usize| {
            let turns =
                self.rules.iter().flat_map(|rule| &rule.writes).filter_map(|write| match (write.deed, &write.old) {
                    (Deed::Set(own, new), Some((old, _))) if own == cell && new != *old => Some((*old, new)),
                    _ => None,
                });
            is_cyclic_directed(&DiGraphMap::<usize, ()>::from_edges(turns))
        };
        if self.phases.cells.len() < 2 || !self.phases.cells.iter().any(returns) {
            self.phases = Joint::default();
            return;
        }
        let (phases, mut split) = (&self.phases, Vec::new());
        for rule in &self.rules {
            if rule.writes.iter().all(|write| !matches!(write.deed, Deed::Set(cell, _) if phases.cells.contains(&cell)))
            {
                split.push(rule.clone());
                continue;
            }
            for (old, state) in phases.states.iter().enumerate() {
                let guard = rule.guard.map_atoms(&mut |atom, _| phases.decides(state, &[], atom).map(Formula::from));
                let new = phases.states.get_index_of(&phases.after(state, rule)).filter(|_| !guard.is(false));
                split.extend(new.map(|new| Rule { guard, phases: Some((old, new)), ..rule.clone() }));
            }
        }
        let turns = split.iter().filter_map(|rule| rule.phases).filter(|(old, new)| old != new);
        if is_cyclic_directed(&DiGraphMap::<usize, ()>::from_edges(turns)) {
            self.phases = Joint::default();
        } else {
            self.rules = split;
        }
    }
}
