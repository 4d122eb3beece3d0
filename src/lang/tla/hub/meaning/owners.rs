//! Decides whose each entry and each row is, where it names several processes.
//!
//! Any choice is sound. Only owners can be counted, so the column that the text counts is the best.

use super::effects::Deed;
use super::goal::Goal;
use super::layout::{Kind, Layout};
use super::machine::Machine;
use crate::lang::tla::hub::logic::{Finite, Formula, Node, Predicate, Sort, Term, Var};
use std::collections::{BTreeMap, BTreeSet};

/// How often a column has a name that is counted, one that is asked of all processes, and one that takes the step.
type Signs = [usize; 3];

/// A spot, one of its shapes if it is a set, and a column.
type Column = (usize, Option<usize>, usize);

#[derive(Default)]
struct Usage(BTreeMap<Column, Signs>);

impl Usage {
    fn note(&mut self, (spot, shape): (usize, Option<usize>), terms: &[Term], names: &BTreeSet<Var>, sign: usize) {
        for (at, _) in terms.iter().enumerate().filter(|(_, it)| it.as_var().is_some_and(|it| names.contains(&it))) {
            self.0.entry((spot, shape, at)).or_default()[sign] += 1;
        }
    }

    fn read(&mut self, formula: &Formula) {
        let (mut counted, mut universal) = (BTreeSet::new(), BTreeSet::new());
        formula.walk(&mut |part, helps| match part.node() {
            Node::Natural(sum) => counted.extend(sum.counts().flat_map(|(count, _)| &count.vars)),
            Node::Atom(atom, _) if matches!(atom.predicate, Predicate::In(..)) => {
                counted.extend(atom.args.iter().filter_map(Term::as_var))
            }
            Node::Forall(var, _) if helps => _ = universal.insert(*var),
            _ => {}
        });
        for (atom, helps) in formula.atoms() {
            if let Some(relation) = atom.relation() {
                self.note(row_of(relation), &atom.args, &counted, 0);
                helps.then(|| self.note(row_of(relation), &atom.args, &universal, 1));
            } else if let Predicate::Among { of: Finite::Cell(cell), .. } = atom.predicate {
                self.note((cell, None), &atom.args, &counted, 0);
            }
        }
    }

    /// The best of the columns of processes, and the first of several that are as good.
    fn best(&self, (spot, shape): (usize, Option<usize>), sorts: &[Sort]) -> Option<usize> {
        let columns = (0..sorts.len()).filter(|&at| sorts[at] == Sort::Process);
        columns.rev().max_by_key(|&at| self.0.get(&(spot, shape, at)))
    }
}

fn row_of(relation: usize) -> (usize, Option<usize>) {
    let spot = Layout::spot_of(relation);
    (spot, Some(relation - Layout::relation(spot, 0)))
}

/// The layout in which each entry and each row has at most one process, and an identity for each other.
pub fn with_one_owner(machine: &Machine, goals: &[Goal]) -> Layout {
    let mut usage = Usage::default();
    goals.iter().flat_map(Goal::formulas).for_each(|formula| usage.read(formula));
    for it in &machine.moves {
        usage.read(&it.guard);
        let actor = it.first_actor(&machine.layout).into_iter().collect();
        for change in &it.changes {
            usage.read(&change.cond);
            if let Deed::Add(relation) = change.deed {
                usage.note(row_of(relation), &change.terms, &actor, 2);
            }
        }
    }
    let mut layout = machine.layout.clone();
    for (at, spot) in layout.spots.iter_mut().enumerate() {
        let indices: Vec<Sort> = spot.indices.iter().map(|index| index.sort).collect();
        let mut owner = usage.best((at, None), &indices);
        match &mut spot.kind {
            // A process that is chosen once for the whole run holds an office, which the hub follows as it is.
            Kind::Cell(_) if indices.is_empty() && !machine.can_change(at) => {}
            Kind::Cell(shapes) => shapes.iter_mut().for_each(|shape| *shape = shape.with_identities(None)),
            Kind::Set(shapes) => {
                let best =
                    |shape: usize| usage.best((at, Some(shape)), &[&indices[..], &shapes[shape].leaves()].concat());
                let best: Vec<Option<usize>> = (0..shapes.len()).map(best).collect();
                // The shapes share the indices, so those keep a process only if it is the owner for all.
                owner = best.iter().flatten().copied().max().filter(|&column| column < indices.len());
                for (shape, column) in shapes.iter_mut().zip(best) {
                    let leaf = column.and_then(|it| it.checked_sub(indices.len()));
                    *shape = shape.with_identities(leaf);
                }
            }
            _ => {}
        }
        for (column, index) in spot.indices.iter_mut().enumerate() {
            if index.sort == Sort::Process && Some(column) != owner {
                *index = Var::new(Sort::Identity);
            }
        }
    }
    layout
}
