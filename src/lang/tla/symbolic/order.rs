//! Puts the values of a shared field in an order in which no step goes back.

use super::logic::{FieldId, Who};
use super::machine::Machine;
use crate::logic::bdd::Bdd;
use petgraph::algo::toposort;

impl<'d> Machine<'d> {
    /// The values in such an order, each with whether a step can give it to the field. `guards` has
    /// the guard of each move, and `first` the values at which the field can start.
    pub fn order(&self, field: FieldId, guards: &[Bdd<'d>], first: &[usize]) -> Option<Vec<(usize, bool)>> {
        let sorted = |guards: &[Bdd<'d>]| {
            let mut changes = self.changes(field, guards, self.reachable.get());
            (0..self.field(field).values.len()).for_each(|value| _ = changes.add_node(value));
            let is_written = |value| changes.all_edges().any(|(_, to, _)| to == value);
            Some(toposort(&changes, None).ok()?.into_iter().map(|value| (value, is_written(value))).collect())
        };
        sorted(guards).or_else(|| {
            let mut narrowed = guards.to_vec();
            for value in (0..self.field(field).values.len()).filter(|value| !first.contains(value)) {
                let (states, here) = (self.states_at(field, value, guards), self.code(field, value, None));
                for (step, guard) in self.moves.iter().zip(&mut narrowed) {
                    let nobody = |id| self.existential(id, Who::Me).filter(|&test| test & states == Bdd::FALSE);
                    let possible = guard.substitute(|id| nobody(id).map(|_| Bdd::FALSE));
                    if possible & here == Bdd::FALSE || (step.acts && step.local & states == Bdd::FALSE) {
                        *guard &= !here;
                    }
                }
            }
            sorted(&narrowed)
        })
    }

    /// A test that every process passes once a step has given the field this value. Such a step may
    /// wait until no process is in some states, and no move may lead back to those.
    fn states_at(&self, field: FieldId, value: usize, guards: &[Bdd<'d>]) -> Bdd<'d> {
        let entries = self.moves.iter().zip(guards).filter(|(step, _)| step.writes.contains(&(field, value)));
        let left = |guard: Bdd<'d>| {
            let empty = guard
                .atoms()
                .into_iter()
                .filter(|&id| guard.implies(!self.diagrams.atom(id)) && self.uses(id).whos.is_empty());
            let tests = empty.filter_map(|id| self.existential(id, Who::Me));
            Bdd::all(
                tests.filter(|test| test.atoms().into_iter().all(|id| self.is_bit_of(id, Who::Me))).map(|test| !test),
            )
        };
        let before =
            entries.map(|(_, &guard)| guard & !self.code(field, value, None)).filter(|&guard| guard != Bdd::FALSE);
        self.closure(self.reachable.get() & Bdd::any(before.map(left)))
    }
}
