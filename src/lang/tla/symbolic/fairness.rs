//! What the specification's `WF` and `SF` conditions say of the end of a behaviour.
//!
//! Messages are only added, and there are finitely many. So from some point on each process either
//! keeps one state, or changes some field for ever. If all keep their state, no fair action is
//! enabled. A process that changes for ever may satisfy a condition while the others wait: all of
//! them, unless each has a condition of its own. `SF` implies `WF`, and is read as that.

use super::hidden::Hidden;
use super::logic::{FieldId, Proposition, Who};
use super::machine::Machine;
use super::stop::Outcome;
use crate::lang::tla::expr::Op;
use crate::logic::bdd::Bdd;
use crate::logic::project::shadow::Shadow;
use petgraph::algo::has_path_connecting;
use petgraph::graphmap::DiGraphMap;
use std::collections::BTreeSet;

/// Formulas of which one holds, from some point on, in a fair behaviour.
pub struct Rest<'d> {
    /// A test of [`Who::Me`]: it has a fair step, whatever it holds.
    pub restless: Bdd<'d>,
    /// The same for steps of no process.
    pub unsettled: Bdd<'d>,
    /// A test of [`Who::Me`]: it may change for ever.
    pub spins: Bdd<'d>,
    /// Whether each process has its own fairness conditions.
    pub separate: bool,
}

impl<'d> Machine<'d> {
    /// Which values of a field follow which, and under what guards, while processes are `among` some states.
    pub fn changes(&self, field: FieldId, guards: &[Bdd<'d>], among: Bdd<'d>) -> DiGraphMap<usize, Bdd<'d>> {
        let (mut graph, who) = (DiGraphMap::new(), self.field(field).local.then_some(Who::Me));
        for (step, &guard) in self.moves.iter().zip(guards) {
            let known = self.shared & if step.acts { among & step.local } else { Bdd::TRUE };
            for &(_, to) in step.writes.iter().filter(|write| write.0 == field) {
                for from in (0..self.field(field).values.len()).filter(|&from| from != to) {
                    let when = guard & self.code(field, from, who);
                    if when & known != Bdd::FALSE {
                        let before = graph.edge_weight(from, to).copied().unwrap_or(Bdd::FALSE);
                        graph.add_edge(from, to, before | when);
                    }
                }
            }
        }
        graph
    }

    /// `guards` has the guard of each move, without messages.
    pub fn rest(&self, guards: &[Bdd<'d>]) -> Outcome<Rest<'d>> {
        // A specification is refused unless its shared fields settle, so only those of a process can change for ever.
        let joint = self.own_fields();
        let recurring = joint.recurring();
        let cycles = |&field: &FieldId| {
            let graph = self.changes(field, guards, recurring);
            let edges = graph.all_edges().filter(|&(from, to, _)| has_path_connecting(&graph, to, from, None));
            (field, edges.map(|(from, to, &when)| (from, to, when)).collect::<Vec<_>>())
        };
        let cycles: Vec<_> = joint.fields.iter().map(cycles).filter(|(_, edges)| !edges.is_empty()).collect();
        let cyclic: BTreeSet<FieldId> = cycles.iter().map(|&(field, _)| field).collect();
        // A count of a field that cycles may never settle, so nothing is claimed of it.
        let steady =
            |id: usize| matches!(self.atom(id), Proposition::Bit { .. }) || self.uses(id).fields.is_disjoint(&cyclic);
        let (mut own, mut other, mut separate) = (Bdd::FALSE, Bdd::FALSE, true);
        let now = self.state();
        for fairness in &self.spec.fairness {
            let bound = fairness.bounds.iter().map(|&(binder, _)| binder).collect::<Vec<_>>();
            let moving = fairness.action.with(Op::And, [fairness.subscript.unchanged().with(Op::Not, [])]);
            let moving =
                fairness.bounds.iter().rfold(moving, |body, (binder, set)| set.with(Op::Exists(*binder), [body]));
            for case in self.cases(&moving, &now)?.into_iter().filter(|case| case.guard.yes != Bdd::FALSE) {
                let owners = self.all_uses(case.guard.yes).owners;
                let named = owners.iter().filter(|who| matches!(who, Who::Named(_))).map(|&who| (who, None));
                let actor = case
                    .whos
                    .iter()
                    .copied()
                    .filter(|(who, _)| owners.contains(who))
                    .chain(named)
                    .chain(case.whos.iter().copied())
                    .next();
                self.actors.borrow_mut().extend(actor.and_then(|(_, binder)| binder));
                let case = actor.map_or_else(|| case.clone(), |(who, _)| self.taken_by(&case, who));
                separate &= actor.and_then(|(_, binder)| binder).is_some_and(|binder| bound.contains(&binder))
                    && self.effects(&case, true).is_ok();
                // To claim that a step is enabled, the elimination must err towards fewer states.
                let enabled = self.tidy(self.closed(&case, case.guard.yes));
                let enabled = self.eliminate(
                    enabled,
                    &Hidden { picks: self.all_uses(enabled).picks, owner: None },
                    Shadow::Dark,
                    &fairness.action,
                )?;
                // Two conditions may be disabled at different times, so each must be enabled throughout.
                let enabled = !(!self.anonymous(enabled)).project(steady);
                *(if actor.is_some() { &mut own } else { &mut other }) |= enabled;
            }
        }

        let lasting =
            |id: usize| steady(id) && (!self.is_bit_of(id, Who::Me) || self.uses(id).fields.is_disjoint(&self.written));
        // A field that changes for ever enters and leaves some value again and again.
        let mut spins = Bdd::FALSE;
        for (_, edges) in &cycles {
            let enabled = |keep: &dyn Fn(usize, usize) -> bool| {
                Bdd::any(edges.iter().filter(|edge| keep(edge.0, edge.1)).map(|edge| edge.2.project(lasting)))
            };
            spins |= Bdd::any(
                edges.iter().map(|&(value, ..)| enabled(&|from, _| from == value) & enabled(&|_, to| to == value)),
            );
        }
        let rests =
            |enabled: Bdd<'d>| self.settle(!enabled, Who::Me, &self.spec.next).map(|rests| rests.project(steady));
        Ok(Rest { restless: !rests(own)?, unsettled: !rests(other)?, spins, separate })
    }
}
