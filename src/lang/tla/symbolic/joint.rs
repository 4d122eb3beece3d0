//! How some fields change together. Each can return to a value, as the `pc` of a loop does, while all at once never do.

use super::logic::{FieldId, Proposition, Who};
use super::machine::{Machine, Move};
use crate::logic::bdd::Bdd;
use std::collections::BTreeSet;

/// The steps that change some fields, if all else may be true.
#[derive(Clone)]
pub struct Joint<'d> {
    pub fields: BTreeSet<FieldId>,
    /// The combinations of values that they can have.
    pub states: Bdd<'d>,
    steps: Vec<JointStep<'d>>,
}

#[derive(Clone)]
struct JointStep<'d> {
    /// The states in which it can be taken, and changes something.
    guard: Bdd<'d>,
    /// The new values, and all atoms about the fields that it writes.
    written: Bdd<'d>,
    atoms: BTreeSet<usize>,
}

impl<'d> Machine<'d> {
    /// The fields of one process.
    pub fn own_fields(&self) -> Joint<'d> {
        let fields = self.written.iter().copied().filter(|&field| self.field(field).local).collect();
        let steps = self.moves.iter().filter(|step| step.acts).map(|step| (step, step.local));
        self.joint(fields, self.reachable.get(), steps, Some(Who::Me))
    }

    /// The shared fields that no process writes. `guards` has the guard of each move.
    pub fn environment_fields(&self, guards: &[Bdd<'d>]) -> Joint<'d> {
        let is_theirs = |field| self.moves.iter().any(|step| step.acts && step.writes.iter().any(|it| it.0 == field));
        let moved = self.moves.iter().flat_map(|step| &step.writes).map(|&(field, _)| field);
        let fields: BTreeSet<FieldId> = moved.filter(|&field| !is_theirs(field)).collect();
        let is_its = |id: usize| matches!(self.atom(id), Proposition::Bit { field, .. } if fields.contains(&field));
        let steps = self.moves.iter().zip(guards).map(|(step, guard)| (step, guard.project(is_its)));
        let mut joint = self.joint(fields.clone(), self.shared.project(is_its), steps, None);
        joint.states = joint.closure(joint.states);
        joint
    }

    fn joint<'m>(
        &self,
        fields: BTreeSet<FieldId>,
        states: Bdd<'d>,
        moves: impl Iterator<Item = (&'m Move<'d>, Bdd<'d>)>,
        who: Option<Who>,
    ) -> Joint<'d>
    where
        'd: 'm,
    {
        let step = |(step, guard): (&Move<'d>, Bdd<'d>)| {
            let writes = step.writes.iter().filter(|(field, _)| fields.contains(field));
            let written = Bdd::all(writes.map(|&(field, value)| self.code(field, value, who)));
            JointStep { guard: guard & !written, written, atoms: written.atoms().into_iter().collect() }
        };
        Joint { steps: moves.map(step).collect(), fields, states }
    }
}

impl<'d> Joint<'d> {
    fn after(&self, states: Bdd<'d>) -> Bdd<'d> {
        Bdd::any(self.steps.iter().map(|it| (states & it.guard).project(|id| !it.atoms.contains(&id)) & it.written))
    }

    fn before(&self, states: Bdd<'d>) -> Bdd<'d> {
        Bdd::any(self.steps.iter().map(|it| (states & it.written).project(|id| !it.atoms.contains(&id)) & it.guard))
    }

    fn closure(&self, states: Bdd<'d>) -> Bdd<'d> {
        fixpoint(states, |states| states | self.after(states))
    }

    /// Some states, among which are all those on a cycle. If the fields change for ever, they end up in these.
    pub fn recurring(&self) -> Bdd<'d> {
        fixpoint(self.states, |states| states & self.after(states) & self.before(states))
    }

    /// Pairs of sets of states that no step leaves. A state passes the test just if it is in the first of some pair,
    /// and not in the second. No state may be [recurring](Self::recurring).
    pub fn layers(&self, test: Bdd<'d>) -> Vec<[Bdd<'d>; 2]> {
        let (mut layers, mut later) = (Vec::new(), self.states);
        while later & test != Bdd::FALSE {
            let entered = self.closure(later & test);
            later = self.closure(entered & !test);
            layers.push([entered, later]);
        }
        layers
    }
}

fn fixpoint<'d>(mut states: Bdd<'d>, next: impl Fn(Bdd<'d>) -> Bdd<'d>) -> Bdd<'d> {
    loop {
        let new = next(states);
        if std::mem::replace(&mut states, new) == new {
            return states;
        }
    }
}
